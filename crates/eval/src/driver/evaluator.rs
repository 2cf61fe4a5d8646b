//! An environment while it is in use.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use osier_ast::{Exp, Global, Home};
use osier_compile::{LinkTables, Linker, Listing};
use osier_reader::{Diagnostic, ErrorKind, Name};
use osier_runtime::{Budget, Collection, Cx, Fault, Handle, Limit, Result, Value};
use osier_stdlib::Io;
use osier_vm::{Arguments, HostHeader, Loader, Machine, Reply, refusal};

use super::registry::Registry;
use super::upcalls::Above;
use super::{Language, Modules, STANDARD, Services, SourceLoader, SystemModule, wording};
use crate::limits::{self, Limits};

type Resolver = dyn Fn(&mut Evaluator<'_>, &str) -> Result<Option<Handle>> + Send + Sync;

/// The code of a host's function.
pub(super) type HostCode = Box<dyn Fn(&mut Evaluator<'_>) -> Result<Reply> + Send + Sync>;

/// All that an environment has beside its machine. A snapshot passes it on.
#[derive(Clone)]
pub(crate) struct EnvData {
    pub links: LinkTables,
    pub modules: Modules,
    pub languages: Registry,
    pub limits: Limits,
    pub resolver: Option<Arc<Resolver>>,
    pub library_path: Vec<PathBuf>,
    pub loader: SourceLoader,
    /// How long a debugger has kept runs stopped, in all.
    pub time_stopped: Duration,
}

/// An environment, with the state that its host has lent.
///
/// Within a host's function it belongs to the evaluation under way: what is run through it is a
/// nested run, and counts against that evaluation's limits. Otherwise each run is an evaluation.
pub struct Evaluator<'a> {
    pub(crate) machine: &'a mut Machine,
    pub(crate) data: &'a mut EnvData,
    /// What the host has lent.
    pub state: &'a mut dyn Any,
}

impl EnvData {
    pub fn new(language: &'static dyn Language) -> EnvData {
        EnvData {
            links: LinkTables::default(),
            modules: Modules([&[&STANDARD], language.modules()].concat()),
            languages: Registry::new(language),
            limits: Limits::default(),
            resolver: None,
            library_path: Vec::new(),
            loader: SourceLoader::default(),
            time_stopped: Duration::ZERO,
        }
    }

    /// Has diagnostics worded in `language` from now on, and adds its library.
    pub fn switch_to(&mut self, language: &'static dyn Language) {
        language.modules().iter().for_each(|module| self.modules.add(module));
        self.languages.current = language;
    }

    pub fn linker<'i, 'h>(&'i mut self, loader: Loader<'i, 'h>) -> Linker<'i, 'h> {
        Linker { loader, tables: &mut self.links, system: &self.modules }
    }
}

pub(super) fn host_function<'h>(
    loader: &Loader<'_, 'h>,
    header: HostHeader<'_>,
    run: impl Fn(&mut Evaluator<'_>) -> Result<Reply> + Send + Sync + 'static,
) -> Result<Value<'h>> {
    loader.host_function(header, Box::new(run) as HostCode)
}

/// Values.
impl Evaluator<'_> {
    /// This evaluator, for a shorter while.
    #[inline]
    pub fn reborrow(&mut self) -> Evaluator<'_> {
        Evaluator { machine: self.machine, data: self.data, state: self.state }
    }

    /// This evaluator, with `state` in the place of what the host has lent.
    pub fn lending<'b>(&'b mut self, state: &'b mut dyn Any) -> Evaluator<'b> {
        Evaluator { state, ..self.reborrow() }
    }

    /// Visits the heap.
    #[inline]
    pub fn enter<T>(&self, visit: impl for<'h> FnOnce(Cx<'h>) -> T) -> T {
        self.machine.heap().enter(visit)
    }

    /// Visits the heap, and puts a fault into words.
    #[inline]
    pub fn visit<T>(
        &self,
        visit: impl for<'h> FnOnce(Cx<'h>) -> Result<T>,
    ) -> Result<T, Diagnostic> {
        self.enter(visit).map_err(|fault| self.diagnose(fault))
    }

    /// As [`Evaluator::visit`], and once more after a collection if garbage may have been in the way.
    pub fn visit_with_room<T>(
        &mut self,
        mut visit: impl for<'h> FnMut(Cx<'h>) -> Result<T>,
    ) -> Result<T, Diagnostic> {
        let spent = self.machine.heap().meter.spent();
        match self.visit(&mut visit) {
            Err(error) if error.code().ends_with("memory") => {
                let meter = &self.machine.heap().meter;
                meter.refund(meter.spent() - spent);
                self.collect_garbage().and_then(|()| self.visit(visit))
            }
            outcome => outcome,
        }
    }

    /// As [`Evaluator::visit`], for a conversion that the host asks for. Unless it is part of an
    /// evaluation it has the limits of one, but `fuel_spent` goes on telling of the last.
    #[inline]
    pub fn convert<T>(
        &mut self,
        visit: impl for<'h> FnOnce(Cx<'h>) -> Result<T>,
    ) -> Result<T, Diagnostic> {
        self.aside(|this| this.visit(visit))
    }

    /// As [`Evaluator::evaluate`], but `fuel_spent` goes on telling of the last evaluation.
    #[inline]
    pub fn aside<T>(
        &mut self,
        work: impl FnOnce(&mut Evaluator<'_>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let last = self.machine.fuel_spent();
        let outcome = self.evaluate(work);
        self.machine.set_fuel_spent(last);
        outcome
    }

    /// Visits the heap, and the arguments of the host's function that is running.
    #[inline]
    pub fn arguments<T>(&self, read: impl for<'h> FnOnce(Cx<'h>, &[Value<'h>]) -> T) -> T {
        self.machine.arguments(read)
    }

    /// As [`Evaluator::arguments`], to make the function's result. It must be the last thing done.
    #[inline]
    pub fn reply(
        &mut self,
        make: impl for<'h> FnOnce(Cx<'h>, &[Value<'h>]) -> Result<Value<'h>>,
    ) -> Result<Reply> {
        self.machine.reply(make)
    }

    /// Puts `fault` into words.
    #[cold]
    pub fn diagnose(&self, fault: Fault) -> Diagnostic {
        self.enter(|cx| wording::diagnose(self.data.languages.current, cx, fault))
    }

    /// Collects if that is due. A host that makes many values without running anything calls this.
    #[inline]
    pub fn collect_if_due(&mut self) -> Result<(), Diagnostic> {
        if !self.machine.heap().wants_collection() {
            return Ok(());
        }
        self.machine.collect(Collection::Due).map_err(|fault| self.diagnose(fault))
    }

    /// Frees all that nothing refers to, and drops the Rust values among it.
    pub fn collect_garbage(&mut self) -> Result<(), Diagnostic> {
        self.machine.collect(Collection::Full).map_err(|fault| self.diagnose(fault))
    }

    /// Makes a procedure of a Rust function.
    pub fn function(
        &mut self,
        header: HostHeader<'_>,
        run: impl Fn(&mut Evaluator<'_>) -> Result<Reply> + Send + Sync + 'static,
    ) -> Result<Handle, Diagnostic> {
        self.link(|linker| Ok(linker.cx().root(host_function(&linker.loader, header, run)?)))
    }
}

/// Globals and code.
impl Evaluator<'_> {
    pub(crate) fn link<T>(
        &mut self,
        visit: impl for<'h> FnOnce(&mut Linker<'_, 'h>) -> Result<T>,
    ) -> Result<T, Diagnostic> {
        self.collect_if_due()?;
        let linked = self.machine.load(|loader| visit(&mut self.data.linker(loader)));
        linked.map_err(|fault| self.diagnose(fault))
    }

    /// Adds the names of `module` to the system namespace, unless they are there.
    pub fn add_module(&mut self, module: &'static SystemModule) {
        self.data.modules.add(module);
    }

    /// The value of `global`, if it has one.
    pub fn global(&mut self, global: &Global) -> Result<Option<Handle>, Diagnostic> {
        match self.linked_value(global)? {
            None => self.forwarded(global),
            found => Ok(found),
        }
    }

    fn linked_value(&mut self, global: &Global) -> Result<Option<Handle>, Diagnostic> {
        self.link(|linker| Ok(linker.value(global)?.map(|value| linker.cx().root(value))))
    }

    /// The value of what stands in for `global`, if that belongs to a named environment.
    pub(super) fn forwarded(&mut self, global: &Global) -> Result<Option<Handle>, Diagnostic> {
        let origin = self.data.links.globals.origin(global);
        if !matches!(origin.home, Home::Environment(_)) {
            return Ok(None);
        }
        let origin = origin.clone();
        let other = (0..self.data.languages.all.len()).find_map(|index| {
            let language = self.data.languages.all[index];
            language.stand_in(&origin, &mut Services::new(self))
        });
        other.map_or(Ok(None), |other| self.linked_value(&other))
    }

    /// Whether the host gives undefined names a meaning.
    pub fn has_resolver(&self) -> bool {
        self.data.resolver.is_some()
    }

    /// The variables that the program and the host have defined, newest first.
    pub fn defined_names(&self) -> Vec<Name> {
        self.enter(|cx| {
            self.data.links.globals.definitions(cx).into_iter().map(|it| it.0).collect()
        })
    }

    /// Binds `global` to `value`.
    pub fn define_global(&mut self, global: &Global, value: &Handle) -> Result<(), Diagnostic> {
        if self.machine.is_pure() {
            return Err(self.diagnose(refusal::impure_definition()));
        }
        self.link(|linker| linker.define(global, linker.cx().value(value)?))
    }

    /// A procedure of no arguments that evaluates `exp`.
    pub fn compile(&mut self, exp: &Exp) -> Result<Handle, Diagnostic> {
        self.link(|linker| Ok(linker.cx().root(osier_compile::thunk(linker, exp)?)))
    }

    /// As [`Env::disassemble`](crate::Env::disassemble).
    pub fn disassemble(&mut self, program: &[Exp]) -> Result<Vec<Listing>, Diagnostic> {
        let native = self.machine.native_compiler();
        self.evaluate(|this| {
            this.link(|linker| osier_compile::disassemble(linker, program, native))
        })
    }
}

/// Evaluations.
impl Evaluator<'_> {
    /// Does `work` as one evaluation, with one budget, unless it is part of another.
    #[inline]
    pub fn evaluate<T>(
        &mut self,
        work: impl FnOnce(&mut Evaluator<'_>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        if !self.is_evaluating() {
            return self.metered(self.data.limits.budget(Duration::ZERO), 0, work);
        }
        let Evaluator { machine, data, state } = self.reborrow();
        machine.guarded(|machine| work(&mut Evaluator { machine, data, state }))
    }

    /// Does `work` as the rest of an evaluation that has spent so much fuel.
    #[inline]
    pub(super) fn metered<T>(
        &mut self,
        budget: Budget,
        spent: u64,
        work: impl FnOnce(&mut Evaluator<'_>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let Evaluator { machine, data, state } = self.reborrow();
        // A host's function may have swallowed or reworded the error of a limit.
        match machine
            .evaluate(budget, spent, |machine| work(&mut Evaluator { machine, data, state }))
        {
            (outcome, None) => outcome,
            (Err(error), Some(limit))
                if limit != Limit::Interrupt || error.code() == limits::INTERRUPTED =>
            {
                Err(error)
            }
            (_, Some(limit)) => Err(limits::reached(limit)),
        }
    }

    /// Does `work` as [`eval_exp`](crate::eval_exp) would: no binding that exists can change.
    pub fn purely<T>(
        &mut self,
        work: impl FnOnce(&mut Evaluator<'_>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        self.evaluate(|this| {
            let Evaluator { machine, data, state } = this.reborrow();
            machine.purely(|machine| work(&mut Evaluator { machine, data, state }))
        })
    }

    /// Does `work`, and has the languages forget all that they learnt in it unless it is to be kept.
    pub fn tentatively<T>(
        &mut self,
        work: impl FnOnce(&mut Evaluator<'_>) -> T,
        is_kept: impl FnOnce(&T) -> bool,
    ) -> T {
        let before = self.data.languages.clone();
        let outcome = catch_unwind(AssertUnwindSafe(|| work(self)));
        if !outcome.as_ref().is_ok_and(is_kept) {
            self.data.languages = before;
        }
        outcome.unwrap_or_else(|payload| resume_unwind(payload))
    }

    /// Gives `outcome`, after writing out what scripts have printed.
    pub fn flushed<T>(&self, outcome: Result<T, Diagnostic>) -> Result<T, Diagnostic> {
        match (outcome, self.visit(Io::flush)) {
            (Err(error), _) if !matches!(error.kind(), ErrorKind::Exit(_)) => Err(error),
            (outcome, flushed) => flushed.and(outcome),
        }
    }

    /// Whether an evaluation is under way.
    #[inline]
    pub fn is_evaluating(&self) -> bool {
        self.machine.is_evaluating()
    }

    /// Calls `procedure`.
    pub fn call(&mut self, procedure: &Handle, args: &[Handle]) -> Result<Handle, Diagnostic> {
        self.call_with(
            procedure,
            |cx, row| args.iter().try_for_each(|arg| cx.value(arg).map(|value| row.push(value))),
            |cx, result| Ok(cx.root(result)),
        )
    }

    /// Calls `procedure` with the values that `arguments` gathers, and has `read` take the result.
    #[inline]
    pub fn call_with<T>(
        &mut self,
        procedure: &Handle,
        arguments: impl for<'h> FnOnce(Cx<'h>, &mut Arguments<'h>) -> Result<()>,
        read: impl for<'h> FnOnce(Cx<'h>, Value<'h>) -> Result<T>,
    ) -> Result<T, Diagnostic> {
        self.evaluate(|Evaluator { machine, data, state }| {
            machine.call(&mut Above { data, state: *state }, procedure, arguments, read)
        })
    }

    /// Evaluates `exp`.
    pub fn eval(&mut self, exp: &Exp) -> Result<Handle, Diagnostic> {
        self.evaluate(|this| this.compile(exp).and_then(|thunk| this.call(&thunk, &[])))
    }
}
