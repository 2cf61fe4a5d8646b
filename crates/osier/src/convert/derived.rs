//! What the derived conversions call. None of it is stable.

use osier_reader::grow_stack;
use osier_runtime::table::{Equivalence, Table};
use osier_runtime::{Cx, Fault, Result, Value as Raw, View};

use super::spelling::nearest;
use super::{FromValue, Intake, IntoValue, path};
use crate::errors;

/// A part of a value that is being given. The host's data may be of any depth.
pub fn part(cx: Cx<'_>, value: impl IntoValue) -> Result<Raw<'_>> {
    cx.charge(1)?;
    grow_stack(|| value.into_value(cx))
}

/// A hash table with strings as keys.
pub fn table<'h>(cx: Cx<'h>, entries: &[(&str, Raw<'h>)]) -> Result<Raw<'h>> {
    let table = Table::new(cx, Equivalence::Equal)?;
    entries.iter().try_for_each(|&(key, value)| table.set(cx, cx.string(key)?.into(), value))?;
    Ok(table.into())
}

/// Which of `names` is meant by `given`, in which `_` may stand for `-`.
fn position(names: &[&str], given: &str) -> Option<usize> {
    let is_spelt = |name: &&str| {
        name.len() == given.len()
            && name.bytes().zip(given.bytes()).all(|two| two.0 == two.1 || two == (b'-', b'_'))
    };
    names.iter().position(is_spelt)
}

fn unknown(kind: &str, given: &str, help: String) -> Fault {
    let given: String = given.chars().take(64).collect();
    Fault::new("osier::host::serde", format!("unknown {kind} `{given}`")).with_help(help)
}

/// The entries of `value` for the fields `names`, as far as it has them. Other keys are passed over, unless one looks
/// like a slip for a field that is missing, or the type `is_strict`.
pub fn fields<'h, const N: usize>(
    value: Raw<'h>,
    intake: &Intake<'h>,
    names: [&'static str; N],
    is_strict: bool,
) -> Result<[Option<(Raw<'h>, Raw<'h>)>; N]> {
    let (mut found, mut others) = ([None; N], Vec::new());
    for (key, value) in intake.entries(value)? {
        let text = intake.text(key).map_err(|fault| path::in_key(intake.cx, fault, key))?;
        match position(&names, &text) {
            Some(index) => found[index] = Some((key, value)),
            None => others.push((key, text)),
        }
    }
    let missing = || names.iter().zip(&found).filter(|it| it.1.is_none()).map(|it| *it.0);
    for (key, text) in others {
        intake.cx.charge(4 * N)?;
        let all =
            || format!("the fields are {}", errors::some_of(names.iter().map(ToString::to_string)));
        if let Some(advice) = nearest(&text, missing()).or_else(|| is_strict.then(all)) {
            return Err(path::in_key(intake.cx, unknown("field", &text, advice), key));
        }
    }
    Ok(found)
}

/// The field `name`, which is `found` or else has a `default`.
pub fn field<'h, T: FromValue>(
    found: Option<(Raw<'h>, Raw<'h>)>,
    intake: &Intake<'h>,
    name: &str,
    default: Option<fn() -> T>,
) -> Result<T> {
    match (found, default.or(T::OMITTED)) {
        (Some((key, value)), _) => intake.entry(key, value),
        (None, Some(default)) => Ok(default()),
        (None, None) => Err(Fault::new("osier::host::serde", format!("missing field `{name}`"))),
    }
}

/// Has `take` convert the content of `value`, given which of the variants that is. Each has a name, and
/// whether it has just one field, which then stands for all of the content.
pub fn variant<'h, T>(
    value: Raw<'h>,
    intake: &Intake<'h>,
    variants: &[(&'static str, bool)],
    take: impl FnOnce(usize, Raw<'h>) -> Result<T>,
) -> Result<T> {
    let value = intake.plain(value)?;
    let (tag, content) = match value.view() {
        View::Symbol(_) | View::String(_) | View::Keyword(_) => (value, Raw::NULL),
        View::Pair(pair) => (pair.car(), pair.cdr()),
        View::Table(table)
            if table.len() == 1
                && let Some(entry) = table.entries().next() =>
        {
            entry
        }
        _ => {
            return Err(
                intake.refuse("a variant, as a symbol, a list or a table of one entry", value)
            );
        }
    };
    let (tag, names) = (intake.text(tag)?, Vec::from_iter(variants.iter().map(|it| it.0)));
    let index = position(&names, &tag).ok_or_else(|| {
        let all = || {
            format!("the variants are {}", errors::some_of(names.iter().map(ToString::to_string)))
        };
        unknown("variant", &tag, nearest(&tag, names.iter().copied()).unwrap_or_else(all))
    })?;
    let is_wrapped = variants[index].1 && value.cast::<Table<'h>>().is_none();
    let content = if is_wrapped { intake.exactly::<1>(content)?[0] } else { content };
    take(index, content).map_err(|fault| path::in_variant(intake.cx, fault, value, is_wrapped))
}
