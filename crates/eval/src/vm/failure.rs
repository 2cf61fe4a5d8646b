//! What becomes of a fault: an object for the script's handler, or a diagnostic for the host.

use std::fmt::Write;

use osier_reader::{Diagnostic, ErrorKind, Span};
use osier_runtime::{
    Cause, Condition, Cx, ErrorObject, Fault, Heap, Native, Register as Dynamic, Result, Str, Value,
};

use super::{Escape, Loader, Machine};
use crate::bytecode::Op;
use crate::image::Linker;
use crate::{errors, language, limits};

/// How many characters of a message, and how many irritants, a diagnostic shows.
const LONGEST_MESSAGE: usize = 1000;
const MOST_IRRITANTS: usize = 12;

/// What an error object remembers, so that it is reported well if it is raised again and escapes.
enum Origin {
    Raised { code: &'static str, help: Option<String>, span: Span },
    Diagnosed(Diagnostic),
}

impl Origin {
    /// About how many bytes it keeps alive. A diagnostic may be all that holds a text that was read.
    fn size_in_bytes(&self) -> usize {
        match self {
            Origin::Raised { help, .. } => 224 + help.as_ref().map_or(0, String::len),
            Origin::Diagnosed(diagnostic) => {
                let source = diagnostic.span().and_then(Span::source);
                let data = source.filter(|source| source.name() == "<json>");
                768 + 3 * diagnostic.message().len() + data.map_or(0, |data| data.text().len())
            }
        }
    }
}

/// Puts the name of the procedure that failed in front of its condition.
pub fn name_culprit(fault: Fault, name: &str) -> Fault {
    let name = crate::system::unprefixed(name);
    match fault.into_cause() {
        Cause::Error(condition) if !name.starts_with('%') => {
            let message = format!("{name}: {}", condition.message);
            Cause::Error(Condition { message, ..condition }).into()
        }
        cause => cause.into(),
    }
}

/// Describes `fault`. The diagnostic has a place only if the fault brought one.
pub(crate) fn diagnose(heap: &Heap, fault: Fault) -> Diagnostic {
    let cx = Loader::new(heap).cx;
    match fault.into_cause() {
        Cause::Limit(limit) => limits::reached(limit),
        Cause::Exit(status) => errors::exit(status),
        Cause::Diagnosed(_, diagnostic) => diagnostic,
        Cause::Error(Condition { code, message, irritants, help, .. }) => {
            let irritants = irritants.iter().filter_map(|irritant| cx.value(irritant).ok());
            with_help(Diagnostic::error(code, recite(cx, message.chars(), irritants)), &help)
        }
        Cause::Raise(object) => match cx.value(&object) {
            Ok(object) => uncaught(cx, object),
            Err(fault) => diagnose(heap, fault),
        },
    }
}

fn with_help(diagnostic: Diagnostic, help: &Option<String>) -> Diagnostic {
    help.iter().fold(diagnostic, Diagnostic::with_help)
}

fn recite<'h>(
    cx: Cx<'h>,
    mut message: impl Iterator<Item = char>,
    mut irritants: impl Iterator<Item = Value<'h>>,
) -> String {
    let mut text: String = message.by_ref().take(LONGEST_MESSAGE).collect();
    text.extend(message.next().map(|_| '…'));
    for irritant in irritants.by_ref().take(MOST_IRRITANTS) {
        _ = write!(text, " {}", language::brief(cx, irritant));
    }
    text.extend(irritants.next().map(|_| " …"));
    text
}

fn uncaught<'h>(cx: Cx<'h>, object: Value<'h>) -> Diagnostic {
    let Some(error) = object.cast::<ErrorObject<'h>>() else {
        return errors::uncaught(&language::brief(cx, object));
    };
    let pairs = std::iter::successors(error.irritants().as_pair(), |pair| pair.cdr().as_pair());
    let irritants = pairs.map(|pair| pair.car());
    let message = match error.message().cast::<Str<'h>>() {
        Some(text) => recite(cx, text.chars(), irritants),
        None => recite(cx, language::brief(cx, error.message()).chars(), irritants),
    };
    match error.origin().cast::<Native<'h>>().and_then(Native::get) {
        Some(Origin::Diagnosed(diagnostic)) => diagnostic.clone(),
        Some(Origin::Raised { code, help, span }) => {
            with_help(Diagnostic::error(code, message), help).at(span, "raised here")
        }
        None => Diagnostic::error(errors::ERROR, message),
    }
}

impl Machine {
    /// Hands `fault` to the script's handler if it may have it, and else ends the run.
    #[cold]
    pub(super) fn fail(&mut self, fault: Fault) -> Result<(), Diagnostic> {
        let (cx, fault) = (Loader::new(&self.heap).cx, self.blame_operator(fault));
        let is_catchable = match fault.cause() {
            Cause::Limit(_) | Cause::Exit(_) => false,
            Cause::Diagnosed(_, diagnostic) => {
                !matches!(diagnostic.kind(), ErrorKind::Limit | ErrorKind::Exit(_))
                    && diagnostic.code() != errors::ESCAPE
            }
            Cause::Error(_) | Cause::Raise(_) => true,
        };
        if is_catchable && !cx.register(Dynamic::Handlers).is_null() {
            return self.signal(fault).map_err(|fault| self.locate(diagnose(&self.heap, fault)));
        }
        // A handler beyond the host's function may still want the very object.
        let is_raised = matches!(fault.cause(), Cause::Raise(_) | Cause::Error(_));
        if is_raised && !self.suspended.is_empty() {
            let object = self.raised_object(cx, fault).map_err(|f| diagnose(&self.heap, f))?;
            let diagnostic = self.locate(uncaught(cx, object));
            let escape = Escape::Raise { object: cx.root(object), diagnostic: diagnostic.clone() };
            self.escape = Some(escape);
            return Err(diagnostic);
        }
        Err(self.locate(diagnose(&self.heap, fault)))
    }

    /// Operands are evaluated first, so those of an unknown keyword are run as if they were code.
    /// But in `(defnie x 1)` the fault is not with `x`.
    fn blame_operator(&self, fault: Fault) -> Fault {
        let may_be_syntax = match fault.cause() {
            Cause::Error(condition) => condition.code == errors::NOT_A_PROCEDURE,
            Cause::Diagnosed(_, diagnostic) => diagnostic.code() == errors::UNBOUND,
            _ => false,
        };
        let (cx, lowerer) = (Loader::new(&self.heap).cx, self.settings.lowerer.as_ref());
        let call = may_be_syntax.then(|| self.unknown_call_around()).flatten();
        call.map_or(fault, |call| errors::unbound(cx, call, &self.image.globals, lowerer))
    }

    /// Calls the current handler.
    fn signal(&mut self, fault: Fault) -> Result<()> {
        let loader = Loader::new(&self.heap);
        loader.cx.charge(8)?;
        let object = self.raised_object(loader.cx, fault)?;
        let signal = Linker::new(loader, &mut self.image).system_procedure("%signal")?;
        match self.stack.instr().op {
            Op::Underflow | Op::Resume => return Err(Fault::raise(loader.cx, object)),
            op if op.is_entry() => {}
            _ => self.stack.interrupt(),
        }
        self.stack.replace_frame(&self.heap, signal, &[object])
    }

    fn raised_object<'h>(&self, cx: Cx<'h>, fault: Fault) -> Result<Value<'h>> {
        let raised = |code, help| Origin::Raised { code, help, span: self.current_span() };
        let (error, origin) = match fault.into_cause() {
            Cause::Raise(object) => match cx.value(&object)?.cast::<ErrorObject<'h>>() {
                Some(error) if !error.origin().is_true() => (error, raised(errors::ERROR, None)),
                _ => return cx.value(&object),
            },
            Cause::Error(Condition { code, class, message, irritants, help }) => {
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
