//! The parts that a value unfolds into.

use std::iter::{empty, successors};
use std::ops::Range;

use osier_runtime::{Cx, Result, Symbol, Value, View, print};

use crate::object::members;

/// About how many bytes a part takes up once it is named and rooted.
const PART_BYTES: usize = 128;

/// An element, or an entry with its key.
type Item<'h> = (Option<Value<'h>>, Value<'h>);

pub(super) struct Parts<'h> {
    /// How many items there are.
    pub count: usize,
    items: Box<dyn Iterator<Item = Item<'h>> + 'h>,
    pub fields: Vec<(String, Value<'h>)>,
}

impl<'h> Parts<'h> {
    fn elements(count: usize, all: impl Iterator<Item = Value<'h>> + 'h) -> Parts<'h> {
        Parts { count, items: Box::new(all.take(count).map(|it| (None, it))), fields: Vec::new() }
    }

    fn fields(fields: impl IntoIterator<Item = (impl Into<String>, Value<'h>)>) -> Parts<'h> {
        let fields = fields.into_iter().map(|(name, value)| (name.into(), value)).collect();
        Parts { fields, ..Parts::elements(0, empty()) }
    }

    pub fn within(self, cx: Cx<'h>, range: Range<usize>) -> Result<Vec<(String, Value<'h>)>> {
        let mut found = Vec::new();
        for (index, (key, value)) in self.items.enumerate().take(range.end).skip(range.start) {
            cx.charge(1)?;
            cx.reserve(found.len() * PART_BYTES)?;
            found.push((key.map_or_else(|| index.to_string(), |key| print::brief(cx, key)), value));
        }
        let fields = (self.count..).zip(self.fields).filter(|(index, _)| range.contains(index));
        found.extend(fields.map(|(_, field)| field));
        Ok(found)
    }
}

pub(super) fn of<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<Parts<'h>> {
    #[cfg(feature = "dialects")]
    let value = match value.view() {
        View::Record(_) => osier_eval::Language::export(&osier_zlisp::ZLisp, cx, value)?,
        _ => value,
    };
    Ok(match value.view() {
        View::Pair(pair) if osier_stdlib::is_list(cx, value)? => {
            let pairs = successors(Some(pair), |pair| pair.cdr().as_pair());
            Parts::elements(pairs.clone().count(), pairs.map(|pair| pair.car()))
        }
        View::Pair(pair) => Parts::fields([("car", pair.car()), ("cdr", pair.cdr())]),
        View::Vector(vector) => Parts::elements(vector.len(), vector.iter()),
        View::Values(values) => Parts::elements(values.iter().count(), values.iter()),
        View::Bytevector(bytes) => {
            let all = (0..).map_while(move |index| bytes.get(index));
            Parts::elements(bytes.len(), all.map(|byte| Value::count(byte.into())))
        }
        View::Table(table) => {
            let items = Box::new(table.entries().map(|(key, value)| (Some(key), value)));
            Parts { count: table.len(), items, fields: Vec::new() }
        }
        View::Record(record) => {
            let names = record.record_type().field_names().iter();
            let name = |it: Value<'h>| it.cast::<Symbol<'h>>().map_or("", Symbol::name);
            Parts::fields(names.map(name).zip(record.fields()))
        }
        View::Error(error) => {
            Parts::fields([("message", error.message()), ("irritants", error.irritants())])
        }
        _ => Parts::fields(members::attributes(cx, value)),
    })
}
