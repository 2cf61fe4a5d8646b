//! What the lowerer of Scheme needs of the environment: limits, files and procedural macros.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::{Path, PathBuf};

use osier_ast::{Exp, Host, Lowerer, Observation};
use osier_reader::{Datum, Diagnostic, Opaque, Sexp, Source, Span};
use osier_runtime::datum;

use super::SchemeState;
use crate::driver::{Services, globals_in, read_source};

impl Services<'_> {
    /// Has `lower` use the lowerer of Scheme. Within a pure evaluation, what it defines is forgotten.
    pub(crate) fn with_lowerer<T>(
        &mut self,
        lower: impl FnOnce(&mut Lowerer, &mut dyn Host) -> T,
    ) -> T {
        // A dry run's later steps need it, and the driver forgets it afterwards.
        let is_pure = self.evaluator.machine.is_pure() && self.will_run();
        let held = &mut self.evaluator.scheme().lowerer;
        // A clone would have to copy its tables at every definition.
        let lowerer = if is_pure { held.clone() } else { held.take() };
        let mut lowerer = lowerer.unwrap_or_else(Lowerer::standard);
        // A host's form may panic, and the program's macros must outlast that.
        let outcome =
            catch_unwind(AssertUnwindSafe(|| lower(&mut lowerer, &mut Lowering(self, None))));
        if !is_pure {
            self.evaluator.scheme().lowerer = Some(lowerer);
        }
        outcome.unwrap_or_else(|payload| resume_unwind(payload))
    }
}

/// The services, and the lowerer that has been lent for the next run of a macro.
struct Lowering<'s, 'a>(&'s mut Services<'a>, Option<Lowerer>);

impl Lowering<'_, '_> {
    /// Has any `eval` within `run` see the program as it stands. What it defines there is no syntax.
    fn lending<T>(
        &mut self,
        run: impl FnOnce(&mut Services<'_>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let mut state = SchemeState { lowerer: self.1.take(), ..self.0.evaluator.scheme().clone() };
        self.0.swap_state(&mut state);
        let outcome = run(self.0);
        self.0.swap_state(&mut state);
        outcome.map_err(|error| self.0.qualify(error))
    }
}

impl Host for Lowering<'_, '_> {
    fn charge(&mut self, units: u64, span: &Span) -> Result<(), Diagnostic> {
        self.0.charge(units.try_into().unwrap_or(usize::MAX), span)
    }

    fn retain(&mut self, units: u64) -> Result<Opaque, Diagnostic> {
        self.0.retain(units.try_into().unwrap_or(usize::MAX)).map(Opaque::new)
    }

    fn read_file(&mut self, path: &Path) -> Result<Option<Source>, Diagnostic> {
        self.0.evaluator.visit(|cx| read_source(cx, path))
    }

    fn library_path(&self) -> Vec<PathBuf> {
        let data = &self.0.evaluator.data;
        // The loader's root is searched wherever the script itself has come from.
        let root = data.loader.has_root().then(PathBuf::new);
        data.library_path.iter().cloned().chain(root).collect()
    }

    fn lend(&mut self, lowerer: &dyn Any) {
        self.1 = lowerer.downcast_ref().cloned();
    }

    fn run_early(&mut self, definition: &Exp) -> Result<Option<Opaque>, Diagnostic> {
        // A dump has no sandbox to run it in.
        let may_run = self.0.will_run() || self.0.findings().is_some();
        may_run.then(|| self.transformer(definition)).transpose()
    }

    fn warn(&mut self, warning: Diagnostic) {
        if let Some(findings) = self.0.findings() {
            return findings.errors.push(warning);
        }
        let call = |name, args| Exp::call_system(name, args, Span::unknown());
        let text = Exp::Literal(Datum::String(format!("{warning:#}\n").into()).into());
        // A script that has no error port goes without.
        _ = self.0.eval(&call("write-string", vec![text, call("current-error-port", Vec::new())]));
    }

    fn transformer(&mut self, procedure: &Exp) -> Result<Opaque, Diagnostic> {
        self.lending(|services| {
            // Any expression may stand in a definition, so none runs early but in a check's sandbox.
            if services.findings().is_some() {
                services.need(globals_in(procedure))?;
            }
            services.eval(procedure).map(Opaque::new)
        })
    }

    fn transform(&mut self, transformer: &Opaque, form: &Sexp) -> Result<Sexp, Diagnostic> {
        let (Some(procedure), Datum::List(items)) = (transformer.downcast_ref(), &form.datum)
        else {
            let message = "a use of a macro must be a proper list";
            return Err(
                Diagnostic::error("osier::syntax::malformed", message).at(&form.span, "here")
            );
        };
        self.lending(|services| {
            services.expand(
                procedure,
                &form.span,
                |cx| items.iter().skip(1).map(|operand| datum::to_value(cx, operand)).collect(),
                |cx, expansion| datum::to_sexp(cx, expansion, &form.span),
            )
        })
    }

    fn is_observing(&mut self) -> bool {
        self.0.notes().is_some()
    }

    fn observe(&mut self, observation: Observation<'_>) {
        if let Some(notes) = self.0.notes() {
            notes.add(observation);
        }
    }
}
