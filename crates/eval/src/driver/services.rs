//! What a front end may ask of the environment.

use osier_ast::{Exp, Global, Home, Mention, Observation, Sense};
use osier_reader::{Diagnostic, Name, Sexp, Span};
use osier_runtime::{Cx, Handle, Reservation, Result, Value, datum};
use osier_vm::{Machine, Reply};

use super::translation::defined_names;
use super::wording::diagnose;
use super::{DryRun, EnvData, Evaluator, Findings, Language, Notes, dry_run};

/// About how many bytes a unit of a front end's work takes up.
pub(super) const UNIT_BYTES: usize = 80;
/// What a node of a tree is charged as, and the stack for a level of nesting that is new.
const UNITS_PER_NODE: usize = 3;
const UNITS_PER_LEVEL: usize = 24;

/// What a front end may ask of the environment. All of it counts against the limits.
pub struct Services<'a> {
    pub(crate) evaluator: Evaluator<'a>,
    dry_run: Option<&'a mut DryRun>,
    /// The work that has been done for the tree that is being made.
    units: usize,
    deepest: usize,
    /// For the program that is being parsed.
    pub(super) reservations: Vec<Reservation>,
}

/// For lowering.
impl Services<'_> {
    /// Accounts for `units` nodes of syntax made at `span`, or fails if a limit is reached.
    pub fn charge(&mut self, units: usize, span: &Span) -> Result<(), Diagnostic> {
        self.units = self.units.saturating_add(units);
        let charged = self.charge_and_reserve(units, self.units.saturating_mul(UNIT_BYTES));
        charged.map_err(|error| error.at(span, "while expanding this"))
    }

    /// Accounts for a node at `span` that has `depth` others around it, and for the stack that
    /// [recurring](osier_reader::grow_stack) so deep takes. Fails if code may not nest so deep.
    pub fn descend(&mut self, depth: usize, span: &Span) -> Result<(), Diagnostic> {
        if depth >= osier_ast::MAX_DEPTH {
            return Err(osier_ast::too_deep(span));
        }
        let is_new = depth >= self.deepest;
        self.deepest = self.deepest.max(depth + 1);
        self.charge(if is_new { UNITS_PER_LEVEL } else { UNITS_PER_NODE }, span)
    }

    /// The value of `global`, if it has one.
    pub fn global(&mut self, global: &Global) -> Result<Option<Handle>, Diagnostic> {
        self.in_runner(|runner| runner.global(global))
    }

    /// Whether a definition of `global` has run, in any language. A default value is none.
    pub fn is_defined(&self, global: &Global) -> bool {
        self.runner().1.links.globals.is_defined(global)
    }

    /// Evaluates `exp` now, as a procedural macro needs.
    pub fn eval(&mut self, exp: &Exp) -> Result<Handle, Diagnostic> {
        self.in_runner(|runner| runner.eval(exp))
    }

    /// Has the program's definitions of `globals` evaluated, with all that they use, even if it
    /// [will not run](Services::will_run): the earlier ones now, and the later ones as they come.
    /// This is for a macro, and for what it may call.
    pub fn need<'g>(
        &mut self,
        globals: impl IntoIterator<Item = &'g Global>,
    ) -> Result<(), Diagnostic> {
        self.dry_run.as_mut().map_or(Ok(()), |it| it.need(&mut self.evaluator, globals.into_iter()))
    }

    /// Calls the macro `procedure` on the values that `operands` makes, and has `read` take the
    /// expansion. An error is told to have come from the use at `span`.
    pub fn expand<T>(
        &mut self,
        procedure: &Handle,
        span: &Span,
        operands: impl for<'h> FnOnce(Cx<'h>) -> Result<Vec<Value<'h>>>,
        read: impl for<'h> FnOnce(Cx<'h>, Value<'h>) -> Result<T>,
    ) -> Result<T, Diagnostic> {
        let _operands = self.reservation(self.units.saturating_mul(UNIT_BYTES), span)?;
        let call = |it: &mut Evaluator<'_>| {
            it.call_with(procedure, |cx, row| operands(cx).map(|all| row.extend(all)), read)
        };
        // The macros that the environment had before a check are not the sandbox's.
        let expansion = match self.enter(|cx| cx.value(procedure).map(drop)) {
            Ok(()) => self.in_runner(call),
            Err(_) => self.evaluator.purely(call),
        };
        expansion.map_err(|error| match error.span() {
            Some(place) if place == span => error,
            Some(_) => error.also(span, "while expanding this"),
            None => error.at(span, "while expanding this"),
        })
    }

    /// `value` as an S-expression at `span`. What has no written form is
    /// [opaque](osier_reader::Datum::Opaque), and stands for itself in a literal.
    pub fn datum(&mut self, value: &Handle, span: &Span) -> Result<Sexp, Diagnostic> {
        self.enter(|cx| datum::to_sexp(cx, cx.value(value)?, span))
    }

    /// Whether each tree runs before the next is asked for. It does not for a dump or a check.
    pub fn will_run(&self) -> bool {
        self.dry_run.is_none()
    }

    /// Tells a check that the identifier at `name` is a keyword or a macro, which no tree shows.
    pub fn note_syntax(&mut self, name: &Span, definition: Option<&Span>) {
        if let Some(notes) = self.notes() {
            let sense = Sense::Syntax(name.text().into(), definition.cloned());
            notes.add(Observation::Name { place: name, sense, mention: Mention::Use });
        }
    }

    /// Visits the heap.
    pub fn enter<T>(
        &self,
        visit: impl for<'h> FnOnce(Cx<'h>) -> Result<T>,
    ) -> Result<T, Diagnostic> {
        let (machine, data) = self.runner();
        machine.heap().enter(|cx| visit(cx).map_err(|it| diagnose(data.languages.current, cx, it)))
    }
}

/// For an [`Intrinsic`](crate::builtin::Intrinsic).
impl Services<'_> {
    /// Visits the heap, and the arguments of the call.
    #[inline]
    pub fn arguments<T>(&self, read: impl for<'h> FnOnce(Cx<'h>, &[Value<'h>]) -> T) -> T {
        self.evaluator.arguments(read)
    }

    /// As [`Services::arguments`], to make the result. It must be the last thing done.
    #[inline]
    pub fn reply(
        &mut self,
        make: impl for<'h> FnOnce(Cx<'h>, &[Value<'h>]) -> Result<Value<'h>>,
    ) -> Result<Reply> {
        self.evaluator.reply(make)
    }

    /// The innermost place in the user's code that is being run.
    pub fn call_span(&self) -> Span {
        self.evaluator.machine.current_span()
    }

    /// A procedure of no arguments that evaluates `exp`. If code of the library calls that, and not
    /// the intrinsic, then tail calls, continuations and pauses work across it.
    pub fn compile(&mut self, exp: &Exp) -> Result<Handle, Diagnostic> {
        self.in_runner(|runner| runner.compile(exp))
    }
}

impl<'a> Services<'a> {
    #[inline]
    pub(crate) fn new(evaluator: &'a mut Evaluator<'_>) -> Services<'a> {
        Services {
            evaluator: evaluator.reborrow(),
            dry_run: None,
            units: 0,
            deepest: 0,
            reservations: Vec::new(),
        }
    }

    pub(crate) fn dry(evaluator: &'a mut Evaluator<'_>, dry_run: &'a mut DryRun) -> Services<'a> {
        Services { dry_run: Some(dry_run), ..Services::new(evaluator) }
    }

    #[doc(hidden)]
    #[inline]
    pub fn evaluator(&mut self) -> &mut Evaluator<'a> {
        &mut self.evaluator
    }

    /// Where the program's macros run.
    fn runner(&self) -> (&Machine, &EnvData) {
        let sandbox = self.dry_run.as_ref().and_then(|it| it.sandbox.as_ref());
        sandbox.map_or((self.evaluator.machine, self.evaluator.data), |it| (&it.machine, &it.data))
    }

    pub(super) fn sandbox(&mut self) -> Option<&mut dry_run::Sandbox> {
        self.dry_run.as_mut()?.sandbox.as_mut()
    }

    /// The `error` of a macro, with what a check has left undone that may be its cause.
    pub(crate) fn qualify(&self, error: Diagnostic) -> Diagnostic {
        self.dry_run.iter().fold(error, |error, it| it.qualify(error))
    }

    /// Where to note what is found, if this is a check.
    pub(crate) fn findings(&mut self) -> Option<&mut Findings> {
        self.dry_run.as_mut().filter(|it| it.sandbox.is_some()).map(|it| &mut it.findings)
    }

    /// Where to note what an editor needs, if one is asking.
    pub(crate) fn notes(&mut self) -> Option<&mut Notes> {
        self.findings()?.notes.as_mut()
    }

    /// Exchanges `state` with that of the environment where the program's macros run.
    pub(crate) fn swap_state<T: std::any::Any + Clone + Default + Send + Sync>(
        &mut self,
        state: &mut T,
    ) {
        let sandbox = self.dry_run.as_mut().and_then(|it| it.sandbox.as_mut());
        let data = sandbox.map_or(&mut *self.evaluator.data, |it| &mut it.data);
        std::mem::swap(data.languages.state(), state);
    }

    /// Pays for work that is done already. The next charge finds out if that was too much.
    pub(crate) fn spend(&self, fuel: usize) {
        self.evaluator.machine.heap().meter.spend(fuel as u64);
    }

    /// Does `work` where the program's macros run.
    fn in_runner<T>(
        &mut self,
        work: impl FnOnce(&mut Evaluator<'_>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let sandbox = self.dry_run.as_mut().and_then(|it| it.sandbox.as_mut());
        dry_run::run(sandbox, &mut self.evaluator, work)
    }

    /// Spends `fuel`, and checks that `bytes` fit in the memory limit.
    pub(super) fn charge_and_reserve(
        &mut self,
        fuel: usize,
        bytes: usize,
    ) -> Result<(), Diagnostic> {
        self.evaluator.visit(|cx| cx.charge(fuel))?;
        self.evaluator.visit_with_room(|cx| cx.reserve(bytes))
    }

    /// Reserves memory for the code at `span`.
    pub(crate) fn reservation(
        &mut self,
        bytes: usize,
        span: &Span,
    ) -> Result<Reservation, Diagnostic> {
        let made = self.evaluator.visit_with_room(|cx| cx.reservation(bytes));
        made.map_err(|error| error.at(span, "while expanding this"))
    }

    /// Reserves the memory of `units` that have been charged, and that outlast their tree.
    pub(crate) fn retain(&mut self, units: usize) -> Result<Reservation, Diagnostic> {
        self.units = self.units.saturating_sub(units);
        self.evaluator.visit_with_room(|cx| cx.reservation(units.saturating_mul(UNIT_BYTES)))
    }

    /// The variables that are defined, or that would be if the program ran.
    pub(super) fn defined_names(&self) -> Vec<Name> {
        let pending = self.dry_run.iter().flat_map(|it| &it.trees).flat_map(defined_names);
        pending.cloned().chain(self.evaluator.defined_names()).collect()
    }

    /// The names that are visible at the top level of `home`, sorted.
    pub(crate) fn names(&mut self, language: &dyn Language, home: &Home) -> Vec<Name> {
        let mut names = language.visible_names(home, self);
        names.extend(if *home == Home::Program { self.defined_names() } else { Vec::new() });
        osier_reader::sort_compactly(&mut names, Ord::cmp);
        names.dedup();
        names
    }
}

osier_reader::opaque_debug!(Services<'_>);
