//! zLisp's collections as Scheme's, for Scheme procedures, JSON and hosts.

use osier_eval::builtin::{Cx, Fault, Keyword, Record, Result, Value};
use osier_eval::builtin::{Equivalence, Table};
use osier_reader::{Options, grow_stack};

use super::{Shape, items};

/// About how much stack a level of nesting takes.
const LEVEL_BYTES: usize = 512;

/// `value` with Scheme's vectors for vectors, hash tables for maps, and strings for keywords.
pub(crate) fn export<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<Value<'h>> {
    convert(cx, value, 0)
}

fn convert<'h>(cx: Cx<'h>, value: Value<'h>, depth: usize) -> Result<Value<'h>> {
    cx.charge(8)?;
    cx.reserve(depth * LEVEL_BYTES)?;
    if depth > Options::DEFAULT_MAX_DEPTH {
        let limit = Options::DEFAULT_MAX_DEPTH;
        let message = format!("a value that nests more than {limit} deep cannot be converted");
        return Err(Fault::new("osier::run::out_of_range", message));
    }
    let part = |part| grow_stack(|| convert(cx, part, depth + 1));
    let parts = || items(cx, value)?.into_iter().map(part).collect::<Result<Vec<_>>>();
    match Shape::of(value) {
        Shape::List(_) => cx.list(&parts()?),
        Shape::Vector(_) if value.cast::<Record<'h>>().is_some() => {
            Ok(cx.vector(&parts()?)?.value())
        }
        Shape::Map(map) => {
            let table = Table::new(cx, Equivalence::Equal)?;
            for [key, value] in map.entries(cx)? {
                table.set(cx, part(key)?, part(value)?)?;
            }
            Ok(table.value())
        }
        _ => match value.cast::<Keyword<'h>>() {
            Some(keyword) => Ok(cx.string(keyword.name())?.value()),
            None => Ok(value),
        },
    }
}
