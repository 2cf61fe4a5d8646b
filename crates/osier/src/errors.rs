//! The errors of the border between host and script.

use osier_reader::{Diagnostic, Span};
use osier_runtime::{Arity, Fault};

pub(crate) fn undefined(name: &str, advice: Option<String>) -> Diagnostic {
    let error = Diagnostic::error("osier::run::unbound", format!("`{name}` is not defined"));
    advice.into_iter().fold(error, Diagnostic::with_help)
}

/// Places an error in converting a script's result at the code that gave it.
pub(crate) fn in_result(error: Diagnostic, place: &Span) -> Diagnostic {
    if error.span().is_some() {
        return error;
    }
    error.at(place, "the host cannot take the result of this")
}

pub(crate) fn not_lent(type_name: &str) -> Diagnostic {
    Diagnostic::error("osier::host::not_lent", format!("the host has lent no `{type_name}`"))
        .with_help("make the call through `Engine::lend`")
}

pub(crate) fn in_use(class: &str) -> Fault {
    let message = format!("this {class} cannot be changed while it is in use elsewhere");
    Fault::new("osier::host::in_use", message)
}

pub(crate) fn copy_of_field(class: &str) -> Fault {
    Fault::new(
        "osier::host::copy",
        format!("this {class} is a copy of a field, and cannot be changed"),
    )
    .with_help("assign through the owner, as in (set! owner.field.part value)")
}

pub(crate) fn too_deep(most: usize) -> Fault {
    Fault::new(
        "osier::host::too_deep",
        format!("the data is circular, or nests more than {most} deep"),
    )
}

pub(crate) fn call_ended() -> Diagnostic {
    Diagnostic::error("osier::host::task_ended", "the call that this context belongs to has ended")
}

pub(crate) fn task_ended() -> Diagnostic {
    Diagnostic::error("osier::host::task_ended", "this task has ended already")
}

pub(crate) fn unreadable(name: &str, error: std::io::Error) -> Diagnostic {
    let reason = match error.kind() {
        std::io::ErrorKind::NotFound => "there is no such file".into(),
        other => other.to_string(),
    };
    Diagnostic::error("osier::host::file", format!("cannot read `{name}`: {reason}"))
        .with_cause(std::sync::Arc::new(error))
}

pub(crate) fn wrong_count(name: &str, arity: Arity, noun: &str, given: usize) -> String {
    osier_vm::wrong_count(&format!("`{name}`"), &[arity], noun, given)
}

/// The first few of `names`, as a list in prose.
pub(crate) fn some_of(mut names: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<String> = names.by_ref().take(12).collect();
    shown.extend(names.next().map(|_| "…".into()));
    shown.join(", ")
}
