//! The machine's own errors. It adds the place to those that have none.

use std::any::Any;
use std::fmt::Display;

use osier_reader::Diagnostic;
use osier_runtime::{Cx, Fault, Record, RecordType, Value};

use crate::bytecode::{Place, Subject};

/// The code of what `error` raises.
pub const ERROR: &str = "osier::run::error";
/// The code of the error that a host gets in place of a jump past it.
pub const ESCAPE: &str = "osier::run::escape";
/// The code of a use of a global that has no value.
pub const UNBOUND: &str = "osier::run::unbound";

/// Why a binding may not change.
pub mod refusal {
    use osier_runtime::Fault;

    /// The variable `name` belongs to a snapshot.
    pub fn frozen(name: &str) -> Fault {
        Fault::new("osier::run::frozen", format!("cannot change the frozen variable `{name}`"))
            .with_help("what a snapshot holds is shared, so it is immutable; use another name")
    }

    /// A pure evaluation may not do `what`, such as "load a file".
    pub fn impure(what: &str) -> Fault {
        Fault::new("osier::run::impure", format!("cannot {what} here"))
            .with_help("a pure evaluation leaves every binding as it was")
    }

    /// A pure evaluation may not define.
    pub fn impure_definition() -> Fault {
        impure("define or import")
    }
}

pub(crate) fn name_of(place: &Place) -> &str {
    match &place.subject {
        Subject::Global(global, _) => &global.name,
        Subject::Local(name) => name,
        Subject::None => "a variable",
    }
}

pub(crate) fn uninitialised(place: &Place) -> Fault {
    let message = format!("`{}` is used before its definition has run", name_of(place));
    Fault::new("osier::run::uninitialised", message)
}

/// `value` is called, and is no procedure.
pub fn not_a_procedure<'h>(cx: Cx<'h>, value: Value<'h>) -> Fault {
    Fault::new("osier::run::not_a_procedure", "only a procedure can be called, not").with(cx, value)
}

/// `record` is not of the `expected` type, or else it is frozen.
pub(crate) fn record_misuse<'h>(
    cx: Cx<'h>,
    who: Option<&str>,
    expected: Value<'h>,
    record: Value<'h>,
) -> Fault {
    let Some(expected) = expected.cast::<RecordType<'h>>() else { return internal() };
    let fault = match record.cast::<Record<'h>>() {
        Some(found) if found.record_type() == expected => Fault::frozen(cx, record),
        _ => Fault::wrong_type(cx, &format!("a record of type {}", expected.name()), record),
    };
    who.into_iter().fold(fault, Fault::in_procedure)
}

pub(crate) fn escape() -> Fault {
    Diagnostic::error(ESCAPE, "a continuation is leaving through the host's function")
        .with_help("return this error from the function, and the jump goes on")
        .into()
}

pub(crate) fn dead_continuation() -> Fault {
    let message = "this continuation leads into a call of the host's that has returned, or out of an async one";
    Fault::new("osier::run::dead_continuation", message)
}

pub(crate) fn cannot_wait(name: &str, is_nested: bool) -> Fault {
    let message = format!("`{name}` is asynchronous, and cannot be awaited here");
    cannot_stop(message, is_nested, "evaluate asynchronously")
}

pub(crate) fn cannot_yield(is_nested: bool) -> Fault {
    let message = "`yield` cannot suspend the program here".into();
    cannot_stop(message, is_nested, "the host must run this as a task")
}

fn cannot_stop(message: String, is_nested: bool, remedy: &'static str) -> Fault {
    let nested = "a host's function is under way, and its frame cannot be set aside";
    let help = if is_nested { nested } else { remedy };
    Fault::new("osier::run::cannot_wait", message).with_help(help)
}

/// The error that stands for a panic of the host's code.
pub fn host_panic(payload: &(dyn Any + Send)) -> Fault {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
    Fault::new("osier::run::host_panic", format!("the host's function panicked: {text}"))
}

/// No script may catch this, or a test could pass over it.
pub(crate) fn flawed(flaw: impl Display) -> Fault {
    panic!("the compiler wrote wrong bytecode: {flaw}")
}

/// Something that Osier takes for granted does not hold.
#[cold]
#[track_caller]
pub fn internal() -> Fault {
    let message = format!("Osier has a fault of its own at {}", std::panic::Location::caller());
    Fault::new("osier::run::internal", message)
}
