//! Following a path of keys and indexes into nested data.

use osier_runtime::table::{Equivalence, Table};
use osier_runtime::{Cx, Fault, Record, Result, Value, View, builtins, print};

/// How many steps of a path, or keys of a table, a message lists.
const MOST_SHOWN: usize = 8;

builtins!(
    /// What is found by following each key in turn from value. A string or a symbol selects from a
    /// hash table, a record or a host's object, and an index from a vector or a list. A step that is missing is an error.
    #[name = "get"]
    fn get<'h>(cx: Cx<'h>, value: Value<'h>, key: &[Value<'h>]) -> Result<Value<'h>> {
        let mut found = value;
        for (taken, &step) in key.iter().enumerate() {
            found =
                select(cx, found, step)?.ok_or_else(|| missing(cx, found, step, &key[..taken]))?;
        }
        Ok(found)
    }

    /// Like `get`, but gives default if a step is missing.
    #[name = "get-or"]
    fn get_or<'h>(
        cx: Cx<'h>,
        default: Value<'h>,
        value: Value<'h>,
        key: &[Value<'h>],
    ) -> Result<Value<'h>> {
        let mut found = value;
        for &step in key {
            let Some(next) = select(cx, found, step)? else { return Ok(default) };
            found = next;
        }
        Ok(found)
    }
);

/// What `from` has under `key`.
pub fn select<'h>(cx: Cx<'h>, from: Value<'h>, key: Value<'h>) -> Result<Option<Value<'h>>> {
    if let Some(table) = from.cast::<Table<'h>>() {
        if let View::Symbol(symbol) = key.view()
            && let Some(found) = table.get(cx, cx.string(symbol.name())?.into())?
        {
            return Ok(Some(found));
        }
        let is_possible =
            table.equivalence() != Equivalence::String || matches!(key.view(), View::String(_));
        return if is_possible { table.get(cx, key) } else { Ok(None) };
    }
    match (from.view(), key.cast::<usize>()) {
        (View::Native(_), _) => cx.overloaded("get", &[from, key]),
        (View::Record(record), _) if is_public(record) => {
            let names = record.record_type().field_names();
            cx.charge(names.len() / 16)?;
            Ok(names.iter().position(|name| name == key).and_then(|index| record.get(index)))
        }
        (View::Vector(vector), Some(index)) => Ok(vector.get(index)),
        (View::Pair(_), Some(index)) => cx
            .elements(from)
            .take(index + 1)
            .enumerate()
            .try_fold(None, |_, (at, item)| item.map(|item| (at == index).then_some(item))),
        _ => Ok(None),
    }
}

/// The records of the standard library and of other languages are not the program's business.
pub(super) fn is_public(record: Record<'_>) -> bool {
    !record.record_type().name().contains('%')
}

#[cold]
fn missing<'h>(cx: Cx<'h>, from: Value<'h>, key: Value<'h>, taken: &[Value<'h>]) -> Fault {
    let (step, place) = (print::brief(cx, key), describe(cx, taken));
    let fault = |message: String| Fault::new("osier::run::missing_key", message);
    match from.view() {
        View::Table(table) if table.is_empty() => {
            fault(format!("the object{place} has no key {step}")).with_help("it is empty")
        }
        View::Table(table) => {
            let keys = list(cx, table.entries().map(|(key, _)| key), ", ");
            fault(format!("the object{place} has no key {step}"))
                .with_help(format!("its keys are {keys}; `get-or` takes a default"))
        }
        View::Vector(vector) => fault(format!("the array{place} has no item {step}"))
            .with_help(format!("its length is {}, and indexes start at 0", vector.len())),
        _ => fault(format!("there is no {step} in {}{place}", print::brief(cx, from))),
    }
}

/// Words such as ` at (order lines 0)`, or none for the empty path.
pub(super) fn describe<'h>(cx: Cx<'h>, steps: &[Value<'h>]) -> String {
    match steps {
        [] => String::new(),
        _ => format!(" at ({})", list(cx, steps.iter().copied(), " ")),
    }
}

fn list<'h>(cx: Cx<'h>, mut values: impl Iterator<Item = Value<'h>>, separator: &str) -> String {
    let first = values.by_ref().take(MOST_SHOWN);
    let mut shown: Vec<_> = first.map(|value| print::brief(cx, value)).collect();
    shown.extend(values.next().map(|_| "…".to_owned()));
    shown.join(separator)
}
