//! Scheme as a [`Program`], and the services that its lowerer needs: limits, files and macros.

use std::fs::File;
use std::io::{self, Read};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::{Path, PathBuf};
use std::vec;

use osier_ast::{Environment, Exp, Host, Lowerer};
use osier_reader::{Datum, Diagnostic, Opaque, Options, Reader, Sexp, Source, Span};
use osier_runtime::{Cx, Fault, Handle, Reservation, Result, datum};
use osier_stdlib::Grant;

use crate::context::Context;
use crate::task::Program;
use crate::{errors, system};

/// About how many bytes a unit of the lowerer's work takes up.
pub(crate) const UNIT_BYTES: usize = 80;
/// How many copies of a file there are while it is decoded.
const TEXT_COPIES: usize = 3;

/// Forms of Scheme. As many as can be are lowered before any of them runs.
pub struct Script {
    forms: vec::IntoIter<Sexp>,
    lowered: vec::IntoIter<Exp>,
    /// What the lowerer has yet to be told.
    start: Option<Start>,
    environment: Option<Environment>,
    vet: Option<Box<Vet>>,
    /// The memory of `forms`, from the time that lowering starts.
    reservation: Option<Reservation>,
}

type Vet = dyn Fn(&Lowerer, &[Exp]) -> Result<(), Diagnostic> + Send;

#[derive(PartialEq)]
enum Start {
    Program,
    Addition,
}

impl Script {
    /// A whole program. If it starts with `import`, it sees only what it imports.
    pub fn program(forms: Vec<Sexp>) -> Script {
        Script { start: Some(Start::Program), ..Script::addition(forms) }
    }

    /// Forms that add to what has been evaluated so far, as at a REPL.
    pub fn addition(forms: Vec<Sexp>) -> Script {
        let (forms, lowered) = (forms.into_iter(), Vec::new().into_iter());
        Script {
            forms,
            lowered,
            start: Some(Start::Addition),
            environment: None,
            vet: None,
            reservation: None,
        }
    }

    /// Has `vet` look at the trees before they run. What it refuses leaves no trace.
    pub fn vetted(
        self,
        vet: impl Fn(&Lowerer, &[Exp]) -> Result<(), Diagnostic> + Send + 'static,
    ) -> Script {
        Script { vet: Some(Box::new(vet)), ..self }
    }

    pub(crate) fn within(self, environment: Option<Environment>) -> Script {
        Script { environment, ..self }
    }

    /// The tree of the next form.
    pub fn next_tree(&mut self, context: &mut Context<'_>) -> Result<Option<Exp>, Diagnostic> {
        if let (0, forms @ [first, ..]) = (self.lowered.len(), self.forms.as_slice()) {
            context.speak(None);
            if self.reservation.is_none() {
                self.reservation = Some(
                    context
                        .reservation(forms.iter().map(Sexp::size_in_bytes).sum(), &first.span)?,
                );
            }
            let (start, environment) = (self.start.take(), &self.environment);
            let trees = context.with_lowerer(|lowerer, host| {
                if let Some(environment) = environment {
                    return lowerer.lower_in(environment, first, host).map(|tree| vec![tree]);
                }
                if start == Some(Start::Program) {
                    lowerer.begin_program(forms);
                }
                let announced = start.map(|_| lowerer.scan_definitions(forms)).unwrap_or_default();
                let vet = self.vet.as_deref().unwrap_or(&|_, _| Ok(()));
                let trees = lowerer.lower_vetted_batch(forms, host, vet);
                trees.inspect_err(|_| lowerer.retract(&announced))
            })?;
            let lowered =
                self.forms.by_ref().take(trees.len()).map(|form| form.size_in_bytes()).sum();
            self.reservation.iter_mut().for_each(|reservation| reservation.release(lowered));
            self.lowered = trees.into_iter();
        }
        Ok(self.lowered.next())
    }
}

impl Program for Script {
    fn next_step(&mut self, context: &mut Context<'_>) -> Result<Option<Handle>, Diagnostic> {
        self.next_tree(context)?.map(|tree| context.compile(&keep_frame(tree))).transpose()
    }
}

/// Takes a statement out of tail position, as `(or statement #f)`. Its frame then stays on the
/// stack, so that an error has a place even when all the calls since were tail calls.
pub fn keep_frame(statement: Exp) -> Exp {
    if let Exp::Def { .. } = statement {
        return statement;
    }
    let span = statement.span().clone();
    let otherwise = Exp::Literal(Sexp::new(Datum::Bool(false), span.clone()));
    Exp::Or { operands: vec![statement, otherwise], span }
}

impl Context<'_> {
    /// Reads all of `source`, within the limits.
    pub fn read(&mut self, source: &Source, options: Options) -> Result<Vec<Sexp>, Diagnostic> {
        let mut bytes = source.text().len();
        self.evaluate(|context| {
            Reader::new(source, options).read_all_paying(|cost| {
                bytes += cost.bytes;
                let paid = context.charge_and_reserve(cost.work, bytes);
                paid.map_err(|error| {
                    error.at(source.span(cost.offset..cost.offset), "while reading this")
                })
            })
        })
    }

    /// Spends `fuel`, and checks that `bytes` fit in the memory limit.
    pub(crate) fn charge_and_reserve(
        &mut self,
        fuel: usize,
        bytes: usize,
    ) -> Result<(), Diagnostic> {
        self.enter(|cx| cx.charge(fuel)).map_err(|fault| self.diagnose(fault))?;
        self.with_room(|cx| cx.reserve(bytes))
    }

    /// Claims memory for the code at `span`.
    pub(crate) fn reservation(
        &mut self,
        bytes: usize,
        span: &Span,
    ) -> Result<Reservation, Diagnostic> {
        self.with_room(|cx| cx.reservation(bytes))
            .map_err(|error| error.at(span, "while expanding this"))
    }

    /// Tries `claim` again after a collection, since garbage must not make it fail.
    fn with_room<T>(&mut self, claim: impl Fn(Cx<'_>) -> Result<T>) -> Result<T, Diagnostic> {
        self.enter(&claim).or_else(|_| {
            self.collect_garbage()?;
            self.enter(&claim).map_err(|fault| self.diagnose(fault))
        })
    }

    /// Has `lower` use the lowerer of Scheme, with this environment's limits, files and evaluator.
    /// Within a pure evaluation, whatever it defines is forgotten.
    pub fn with_lowerer<T>(
        &mut self,
        lower: impl FnOnce(&mut Lowerer, &mut dyn Host) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        self.evaluate(|context| {
            let is_pure = context.is_pure();
            let held = &mut context.machine.settings.lowerer;
            // A clone would have to copy its tables at every definition.
            let lowerer = if is_pure { held.clone() } else { held.take() };
            let mut lowerer = lowerer.unwrap_or_else(system::lowerer);
            let mut host = LoweringHost { context: context.reborrow(), units: 0 };
            // A host's form may panic, and the program's macros must outlast that.
            let outcome = catch_unwind(AssertUnwindSafe(|| lower(&mut lowerer, &mut host)));
            if !is_pure {
                context.machine.settings.lowerer = Some(lowerer);
            }
            outcome.unwrap_or_else(|payload| resume_unwind(payload))
        })
    }
}

struct LoweringHost<'a> {
    context: Context<'a>,
    /// The work that has been done for the trees that are being made.
    units: usize,
}

impl Host for LoweringHost<'_> {
    fn charge(&mut self, units: u64, span: &Span) -> Result<(), Diagnostic> {
        let units = usize::try_from(units).unwrap_or(usize::MAX);
        self.units = self.units.saturating_add(units);
        let bytes = self.units.saturating_mul(UNIT_BYTES);
        self.context
            .charge_and_reserve(units, bytes)
            .map_err(|error| error.at(span, "while expanding this"))
    }

    fn retain(&mut self, units: u64) -> Result<Opaque, Diagnostic> {
        let units = usize::try_from(units).unwrap_or(usize::MAX);
        self.units = self.units.saturating_sub(units);
        let bytes = units.saturating_mul(UNIT_BYTES);
        self.context.with_room(|cx| cx.reservation(bytes)).map(Opaque::new)
    }

    fn read_file(&mut self, path: &Path) -> Result<Option<Source>, Diagnostic> {
        self.context.enter(|cx| read_source(cx, path)).map_err(|fault| self.context.diagnose(fault))
    }

    fn library_path(&self) -> Vec<PathBuf> {
        self.context.machine.settings.library_path.clone()
    }

    fn transformer(&mut self, procedure: &Exp) -> Result<Opaque, Diagnostic> {
        self.context.eval(procedure).map(Opaque::new)
    }

    fn transform(&mut self, transformer: &Opaque, form: &Sexp) -> Result<Sexp, Diagnostic> {
        let (Some(procedure), Datum::List(items)) = (transformer.downcast_ref(), &form.datum)
        else {
            let message = "a use of a macro must be a proper list";
            return Err(
                Diagnostic::error("osier::syntax::malformed", message).at(&form.span, "here")
            );
        };
        let _operands =
            self.context.reservation(self.units.saturating_mul(UNIT_BYTES), &form.span)?;
        let expansion = self.context.call_with(
            procedure,
            |cx, row| {
                let mut operands = items.iter().skip(1);
                operands.try_for_each(|operand| datum::to_value(cx, operand).map(|v| row.push(v)))
            },
            |cx, expansion| datum::to_sexp(cx, expansion, &form.span),
        );
        expansion.map_err(|error| match error.span() {
            Some(_) => error.also(&form.span, "while expanding this"),
            None => error,
        })
    }
}

/// The text of a file of code, if files are granted and there is one at `path`.
pub fn read_source(cx: Cx<'_>, path: &Path) -> Result<Option<Source>> {
    Grant::Files.require(cx)?;
    let name = path.display().to_string();
    let unreadable =
        |error: io::Error| -> Fault { errors::unreadable(&name, &error.kind().to_string()) };
    let mut file = match File::open(path) {
        Ok(file) => file,
        Err(error)
            if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) =>
        {
            return Ok(None);
        }
        Err(error) => return Err(unreadable(error)),
    };
    // A device may have no end, so the limits are checked along the way.
    let mut bytes = Vec::new();
    while (&mut file).take(1 << 16).read_to_end(&mut bytes).map_err(unreadable)? > 0 {
        cx.charge(64)?;
        cx.reserve(bytes.len().saturating_mul(TEXT_COPIES))?;
    }
    Ok(Some(Source::decode(&name, &bytes)?.with_path(path)))
}
