//! Putting the machine's faults into the words of the current language.

use std::fmt::Write;

use osier_compile::global_of;
use osier_reader::{Diagnostic, ErrorKind, Opaque};
use osier_runtime::{Cause, Condition, Cx, ErrorObject, Fault, Native, Str, Value};
use osier_vm::bytecode::{Place, Subject};
use osier_vm::{ERROR, Misuse, Origin, not_a_procedure};

use super::{Evaluator, Language, Services};
use crate::limits;

/// How many characters of a message, and how many irritants, a diagnostic shows.
const LONGEST_MESSAGE: usize = 1000;
const MOST_IRRITANTS: usize = 12;

/// Describes `fault`. The diagnostic has a place only if the fault brought one.
pub(super) fn diagnose(language: &dyn Language, cx: Cx<'_>, fault: Fault) -> Diagnostic {
    match fault.into_cause() {
        Cause::Limit(limit) => limits::reached(limit),
        Cause::Exit(status) => Diagnostic::error(
            "osier::run::exit",
            format!("the program exited with status {status}"),
        )
        .with_kind(ErrorKind::Exit(status)),
        Cause::Diagnosed(_, diagnostic) => diagnostic,
        Cause::Error(Condition { code, message, irritants, help, .. }) => {
            let irritants = irritants.iter().filter_map(|irritant| cx.value(irritant).ok());
            let error = Diagnostic::error(code, recite(language, cx, message.chars(), irritants));
            help.into_iter().fold(error, Diagnostic::with_help)
        }
        Cause::Raise(object) => match cx.value(&object) {
            Ok(object) => uncaught(language, cx, object),
            Err(fault) => diagnose(language, cx, fault),
        },
    }
}

fn recite<'h>(
    language: &dyn Language,
    cx: Cx<'h>,
    mut message: impl Iterator<Item = char>,
    mut irritants: impl Iterator<Item = Value<'h>>,
) -> String {
    let mut text: String = message.by_ref().take(LONGEST_MESSAGE).collect();
    text.extend(message.next().map(|_| '…'));
    for irritant in irritants.by_ref().take(MOST_IRRITANTS) {
        _ = write!(text, " {}", language.brief(cx, irritant));
    }
    text.extend(irritants.next().map(|_| " …"));
    text
}

fn uncaught<'h>(language: &dyn Language, cx: Cx<'h>, object: Value<'h>) -> Diagnostic {
    let raised = || Opaque::new(cx.root(object));
    let Some(error) = object.cast::<ErrorObject<'h>>() else {
        let message = format!("uncaught exception: {}", language.brief(cx, object));
        return Diagnostic::error("osier::run::uncaught", message).with_raised(raised());
    };
    let pairs = std::iter::successors(error.irritants().as_pair(), |pair| pair.cdr().as_pair());
    let irritants = pairs.map(|pair| pair.car());
    let message = match error.message().cast::<Str<'h>>() {
        Some(text) => recite(language, cx, text.chars(), irritants),
        None => recite(language, cx, language.brief(cx, error.message()).chars(), irritants),
    };
    match error.origin().cast::<Native<'h>>().and_then(Native::get) {
        Some(Origin::Diagnosed(diagnostic)) => diagnostic.clone(),
        Some(Origin::Raised(code, help, span)) => {
            let error = Diagnostic::error(code, message).at(span, "raised here");
            help.iter().fold(error, Diagnostic::with_help).with_raised(raised())
        }
        None => Diagnostic::error(ERROR, message).with_raised(raised()),
    }
}

pub(super) fn explain(evaluator: &mut Evaluator<'_>, misuse: Misuse) -> Option<Fault> {
    let language = evaluator.data.languages.current;
    let place = match misuse {
        Misuse::ArgumentCount(signature, count) => {
            return Some(evaluator.data.modules.refuse(&signature, count).into());
        }
        _ if let Some(call) = unknown_call_around(evaluator) => call,
        Misuse::Unbound => evaluator.machine.place()?.clone(),
        Misuse::NotAnOperator(value) => {
            return evaluator.enter(|cx| {
                let value = cx.value(&value).ok()?;
                let advice = language.advise_on_call(value);
                Some(advice.into_iter().fold(not_a_procedure(cx, value), Fault::with_help))
            });
        }
    };
    let Subject::Global(global, span) = &place.subject else { return None };
    let (global, services) = (global_of(global)?, &mut Services::new(evaluator));
    let error = language.unbound(&global.name).at(span, "used here");
    let advice = match error.help() {
        Some(_) => None,
        None if language.binds(global, services) => {
            Some("it is used before its definition has run".into())
        }
        None => language.advise(global, span, services),
    };
    Some(advice.into_iter().fold(error, Diagnostic::with_help).into())
}

/// The outermost call around the running instruction whose operator nothing defines.
///
/// Operands are evaluated first, so those of an unknown keyword are run as if they were code. But in
/// `(defnie x 1)` the fault is not with `x`.
fn unknown_call_around(evaluator: &mut Evaluator<'_>) -> Option<Place> {
    // A resolver may yet supply the operator.
    if evaluator.data.resolver.is_some() {
        return None;
    }
    let (language, calls) = (evaluator.data.languages.current, evaluator.machine.calls_around());
    let is_unknown = |call: &Place| {
        call.global().and_then(global_of).is_some_and(|global| {
            evaluator.enter(|cx| evaluator.data.links.globals.value(cx, global).is_none())
                && !language.binds(global, &mut Services::new(evaluator))
        })
    };
    calls.into_iter().filter(is_unknown).min_by_key(|call| call.span.range().start)
}
