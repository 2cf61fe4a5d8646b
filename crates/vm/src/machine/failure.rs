//! What becomes of a fault: an object for the script's handler, or a diagnostic for the host.

use osier_reader::{Diagnostic, ErrorKind, Span};
use osier_runtime::{Cause, Condition, Cx, Dynamic, ErrorObject, Fault, Result, Value};

use super::{Escape, Machine, Upcalls};
use crate::bytecode::Op;
use crate::code::visit;
use crate::{Loader, errors};

/// What an error object remembers, so that it is reported well if it is raised again and escapes.
pub enum Origin {
    /// It was raised with that code and that help, at that place.
    Raised(&'static str, Option<String>, Span),
    /// It stands for that diagnostic.
    Diagnosed(Diagnostic),
}

impl Origin {
    /// About how many bytes it keeps alive.
    fn size_in_bytes(&self) -> usize {
        match self {
            Origin::Raised(_, help, _) => 224 + help.as_ref().map_or(0, String::len),
            Origin::Diagnosed(diagnostic) => 768 + 3 * diagnostic.message().len(),
        }
    }
}

impl Machine {
    /// Hands `fault` to the script's handler if it may have it, and else ends the run.
    #[cold]
    pub(super) fn fail(&mut self, above: &mut dyn Upcalls, fault: Fault) -> Result<(), Diagnostic> {
        let cx = visit(&self.heap);
        let is_catchable = match fault.cause() {
            Cause::Limit(_) | Cause::Exit(_) => false,
            Cause::Diagnosed(_, diagnostic) => {
                !matches!(diagnostic.kind(), ErrorKind::Limit | ErrorKind::Exit(_))
                    && diagnostic.code() != errors::ESCAPE
            }
            Cause::Error(_) | Cause::Raise(_) => true,
        };
        if is_catchable && !cx.register(Dynamic::Handlers).is_null() {
            let signalled = self.signal(above, fault);
            return signalled
                .map_err(|fault| self.locate(above.diagnose(visit(&self.heap), fault)));
        }
        // A handler beyond the host's function may still want the very object.
        let is_raised = matches!(fault.cause(), Cause::Raise(_) | Cause::Error(_));
        if is_raised && !self.suspended.is_empty() {
            let object = self.raised_object(cx, fault).map_err(|f| above.diagnose(cx, f))?;
            let diagnostic = self.locate(above.diagnose(cx, Fault::raise(cx, object)));
            let escape = Escape::Raise { object: cx.root(object), diagnostic: diagnostic.clone() };
            self.report_if_uncaught(above, &diagnostic);
            self.escape = Some(escape);
            return Err(diagnostic);
        }
        let diagnostic = self.locate(above.diagnose(cx, fault));
        if is_catchable {
            self.report_if_uncaught(above, &diagnostic);
        }
        Err(diagnostic)
    }

    fn report_if_uncaught(&mut self, above: &mut dyn Upcalls, error: &Diagnostic) {
        let cx = visit(&self.heap);
        if self.suspended.iter().all(|it| it.saved_register(cx, Dynamic::Handlers).is_null()) {
            above.uncaught(self, error);
        }
    }

    /// Calls the current handler.
    fn signal(&mut self, above: &mut dyn Upcalls, fault: Fault) -> Result<()> {
        let cx = visit(&self.heap);
        cx.charge(8)?;
        let object = self.raised_object(cx, fault)?;
        let signal = above.procedure(Loader { cx, tables: &mut self.tables }, "%signal")?;
        match self.stack.instr().op() {
            Op::Underflow | Op::Resume => return Err(Fault::raise(cx, object)),
            op if op.is_entry() => {}
            _ => self.stack.interrupt(),
        }
        self.stack.replace_frame(&self.heap, signal, &[object])
    }

    fn raised_object<'h>(&self, cx: Cx<'h>, fault: Fault) -> Result<Value<'h>> {
        let raised = |code, help| Origin::Raised(code, help, self.current_span());
        let (error, origin) = match fault.into_cause() {
            Cause::Raise(object) => match cx.value(&object)?.cast::<ErrorObject<'h>>() {
                Some(error) if !error.origin().is_true() => (error, raised(errors::ERROR, None)),
                _ => return cx.value(&object),
            },
            Cause::Error(Condition { code, class, message, irritants, help, .. }) => {
                let irritants = irritants.iter().map(|irritant| cx.value(irritant));
                let irritants = cx.list(&irritants.collect::<Result<Vec<_>>>()?)?;
                (
                    cx.error_object(class, cx.string(&message)?.value(), irritants),
                    raised(code, help),
                )
            }
            Cause::Diagnosed(class, mut diagnostic) => {
                let message = cx.string(diagnostic.message())?.value();
                if diagnostic.span().is_none() {
                    diagnostic = diagnostic.at(self.current_span(), "raised here");
                }
                (cx.error_object(class, message, Value::NULL), Origin::Diagnosed(diagnostic))
            }
            other => return Err(other.into()),
        };
        let bytes = origin.size_in_bytes();
        let origin = cx.shared_native("origin", origin)?;
        origin.set_reserved(cx, bytes)?;
        error.set_origin(cx, origin.value());
        Ok(error.value())
    }
}
