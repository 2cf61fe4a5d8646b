//! The way from a value to the part of it that is at fault.
//!
//! Nothing is noted on the way in. As a fault passes outwards, each conversion adds its step.

use osier_runtime::table::Table;
use osier_runtime::{Cause, Cx, Fault, Handle, Value as Raw, View, print};

/// How many steps of a path a message shows.
pub(crate) const LONGEST_PATH: usize = 8;

/// Keys are told apart by no more than this many characters.
const LONGEST_KEY: usize = 256;

/// One step from a value to a part of it.
#[derive(Clone)]
pub(crate) enum Step {
    /// To an item of a sequence.
    Item(usize),
    /// To the value of that key, in a table, a record or an association list.
    Entry(String),
    /// To that key itself.
    Key(String),
    /// To all of a list but its first item.
    Rest,
}

/// The steps to a fault.
#[derive(Clone, Default)]
pub(crate) struct Path {
    /// Innermost first.
    pub steps: Vec<Step>,
    /// What the steps lead to.
    pub culprit: Option<Handle>,
    /// What the message calls the steps, innermost first. Some have no name there.
    names: Vec<String>,
}

impl Path {
    /// The path that `fault` has gathered.
    fn of(fault: &Fault) -> Option<&Path> {
        let Cause::Error(condition) = fault.cause() else { return None };
        condition.detail.as_ref()?.downcast_ref()
    }

    /// The whole path of `fault`, with which converting `value` has failed.
    #[cold]
    pub fn starting_at<'h>(cx: Cx<'h>, value: Raw<'h>, fault: &Fault) -> Box<Path> {
        let mut path = Box::new(Path::of(fault).cloned().unwrap_or_default());
        path.culprit.get_or_insert_with(|| cx.root(value));
        path
    }

    /// What stands in front of the message.
    fn prefix(&self) -> String {
        let mut names = self.names.iter().rev().map(String::as_str);
        let mut shown = Vec::from_iter(names.by_ref().take(LONGEST_PATH));
        shown.extend(names.next().map(|_| "…"));
        if shown.is_empty() { String::new() } else { format!("at `{}`: ", shown.join(".")) }
    }
}

/// The message of `fault` without its path; `None` if it is no error of the data, but a limit, say.
pub(crate) fn bare_message(fault: &Fault) -> Option<&str> {
    let Cause::Error(condition) = fault.cause() else { return None };
    let prefix = Path::of(fault).map(Path::prefix).unwrap_or_default();
    Some(condition.message.strip_prefix(&prefix).unwrap_or(&condition.message))
}

/// `fault` is with `part`, or within it, which is reached by `step`.
#[cold]
fn within<'h>(
    cx: Cx<'h>,
    fault: Fault,
    (step, name): (Step, Option<String>),
    part: Raw<'h>,
) -> Fault {
    let message = bare_message(&fault).unwrap_or_default().to_owned();
    let mut cause = fault.into_cause();
    if let Cause::Error(condition) = &mut cause {
        let known = condition.detail.take().and_then(|detail| detail.downcast::<Path>().ok());
        let mut path = known.unwrap_or_default();
        path.steps.push(step);
        path.names.extend(name);
        path.culprit.get_or_insert_with(|| cx.root(part));
        condition.message = path.prefix() + &message;
        condition.detail = Some(path);
    }
    cause.into()
}

/// `fault` is with `item`, which stands at `index`.
#[cold]
pub(crate) fn in_item<'h>(cx: Cx<'h>, fault: Fault, index: usize, item: Raw<'h>) -> Fault {
    within(cx, fault, (Step::Item(index), Some(index.to_string())), item)
}

/// `fault` is with the value of `key`.
#[cold]
pub(crate) fn in_entry<'h>(cx: Cx<'h>, fault: Fault, (key, value): (Raw<'h>, Raw<'h>)) -> Fault {
    let name = print::brief(cx, key).trim_matches('"').into();
    within(cx, fault, (Step::Entry(key_text(cx, key)), Some(name)), value)
}

/// `fault` is with the field `name` of a Rust value, which has not become a script's.
#[cold]
#[cfg(feature = "serde")]
pub(crate) fn in_field(cx: Cx<'_>, fault: Fault, name: &str) -> Fault {
    within(cx, fault, (Step::Entry(name.into()), Some(name.into())), Raw::UNSPECIFIED)
}

/// `fault` is with `key` itself.
#[cold]
pub(crate) fn in_key<'h>(cx: Cx<'h>, fault: Fault, key: Raw<'h>) -> Fault {
    within(cx, fault, (Step::Key(key_text(cx, key)), None), key)
}

/// `fault` is with the content of `variant`, which is a list or a table of one entry. If the variant
/// `is_newtype`, the content of a list is its second item, and otherwise all but the first.
#[cold]
pub(crate) fn in_variant<'h>(
    cx: Cx<'h>,
    fault: Fault,
    variant: Raw<'h>,
    is_newtype: bool,
) -> Fault {
    let entry = variant.cast::<Table<'h>>().and_then(|table| table.entries().next());
    let rest = variant.as_pair().map(|pair| pair.cdr());
    let (step, content) = match (entry, rest, rest.and_then(Raw::as_pair)) {
        (Some((name, content)), ..) => (Step::Entry(key_text(cx, name)), content),
        (_, _, Some(second)) if is_newtype => (Step::Item(1), second.car()),
        (_, Some(rest), _) => (Step::Rest, rest),
        _ => return fault,
    };
    within(cx, fault, (step, None), content)
}

/// A key as a step has it. A string, a symbol and a keyword of one name are alike.
pub(crate) fn key_text<'h>(cx: Cx<'h>, key: Raw<'h>) -> String {
    match key.view() {
        View::String(string) => string.chars().take(LONGEST_KEY).collect(),
        View::Symbol(symbol) => symbol.name().chars().take(LONGEST_KEY).collect(),
        View::Keyword(keyword) => keyword.name().chars().take(LONGEST_KEY).collect(),
        _ => print::brief(cx, key),
    }
}
