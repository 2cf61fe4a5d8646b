//! zLisp's values.
//!
//! Numbers, strings, symbols, keywords, lists and functions are Scheme's own. Vectors, maps, atoms
//! and macros are records. Scheme's vectors and hash tables read as vectors and maps.

mod equal;
mod export;
mod map;
mod object;
pub(crate) mod print;
pub(crate) mod syntax;
mod vector;

use osier_eval::builtin::Table;
use osier_eval::builtin::{Cx, Fault, Result, Str, Value, View};

pub(crate) use self::equal::equal;
pub(crate) use self::export::export;
pub(crate) use self::map::Map;
pub(crate) use self::object::{Atom, Macro, Type};
pub(crate) use self::vector::Vector;

/// A value, as the functions on collections see it.
#[derive(Clone, Copy)]
pub(crate) enum Shape<'h> {
    Nil,
    /// A pair or the empty list, without any metadata.
    List(Value<'h>),
    Vector(Vector<'h>),
    Map(Map<'h>),
    /// A hash table of Scheme's or of the host's, such as a JSON object.
    Table(Table<'h>),
    Text(Str<'h>),
    Other,
}

impl<'h> Shape<'h> {
    pub fn of(value: Value<'h>) -> Shape<'h> {
        let shape = match value.view() {
            View::Nil => Some(Shape::Nil),
            View::Null | View::Pair(_) => Some(Shape::List(value)),
            View::String(text) => Some(Shape::Text(text)),
            View::Vector(vector) => Some(Shape::Vector(Vector::flat(vector))),
            View::Table(_) => {
                value.cast().filter(|&table| !Table::is_custom(table)).map(Shape::Table)
            }
            View::Record(record) => match Type::of(record) {
                Some(Type::Vector) => Vector::from_record(record).map(Shape::Vector),
                Some(Type::Map) => Map::from_record(record).map(Shape::Map),
                Some(Type::List) => record.get(1).map(Shape::List),
                _ => None,
            },
            _ => None,
        };
        shape.unwrap_or(Shape::Other)
    }

    pub fn is_sequential(self) -> bool {
        matches!(self, Shape::List(_) | Shape::Vector(_))
    }

    pub fn is_map(self) -> bool {
        matches!(self, Shape::Map(_) | Shape::Table(_))
    }
}

/// The items of a collection. Those of a map are `[key value]`, and those of a string are strings.
pub(crate) fn items<'h>(cx: Cx<'h>, collection: Value<'h>) -> Result<Vec<Value<'h>>> {
    match Shape::of(collection) {
        Shape::Nil => Ok(Vec::new()),
        Shape::List(list) => cx.elements(list).collect(),
        Shape::Vector(vector) => vector.items(cx),
        Shape::Map(_) | Shape::Table(_) => {
            let entry = |entry: &[Value<'h>; 2]| Vector::new(cx, entry)?.value(cx);
            entries(cx, collection)?.iter().map(entry).collect()
        }
        Shape::Text(text) => {
            reserve_items(cx, text.len())?;
            let letter = |index| cx.charge(2).and(cx.substring(text, index..index + 1));
            (0..text.len()).map(|index| letter(index).map(Value::from)).collect()
        }
        Shape::Other => Err(not_a_collection(cx, collection)),
    }
}

/// The keys and values of a map, oldest first.
pub(crate) fn entries<'h>(cx: Cx<'h>, map: Value<'h>) -> Result<Vec<[Value<'h>; 2]>> {
    match Shape::of(map) {
        Shape::Nil => Ok(Vec::new()),
        Shape::Map(map) => map.entries(cx),
        Shape::Table(table) => {
            reserve_items(cx, 2 * table.len())?;
            Ok(table.entries().map(<[Value<'h>; 2]>::from).collect())
        }
        _ => Err(Fault::wrong_type(cx, "a map", map)),
    }
}

/// The items of a collection as a list, which is shared if it is one already.
pub(crate) fn to_list<'h>(cx: Cx<'h>, collection: Value<'h>) -> Result<Value<'h>> {
    match Shape::of(collection) {
        Shape::List(list) => Ok(list),
        _ => cx.list(&items(cx, collection)?),
    }
}

/// A map to add to or take from. `nil` is an empty one.
pub(crate) fn to_map<'h>(cx: Cx<'h>, map: Value<'h>) -> Result<Map<'h>> {
    match Shape::of(map) {
        Shape::Map(map) => Ok(map),
        _ => Map::new(cx, &entries(cx, map)?),
    }
}

pub(crate) fn is_truthy(value: Value<'_>) -> bool {
    value != Value::FALSE && value != Value::NIL
}

pub(crate) fn not_a_collection<'h>(cx: Cx<'h>, value: Value<'h>) -> Fault {
    Fault::wrong_type(cx, "a collection", value)
}

/// Pays for a buffer of `count` values.
fn reserve_items(cx: Cx<'_>, count: usize) -> Result<()> {
    cx.reserve(count.saturating_mul(size_of::<Value<'_>>()))?;
    cx.charge(count)
}
