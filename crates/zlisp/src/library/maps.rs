//! Maps, and vectors as maps from their indexes.

use osier_eval::builtin::{Cx, Fault, Result, Value, builtins};

use crate::data::{Shape, entries, to_map};

fn look_up<'h>(cx: Cx<'h>, map: Value<'h>, key: Value<'h>) -> Result<Option<Value<'h>>> {
    match Shape::of(map) {
        Shape::Nil => Ok(None),
        Shape::Map(map) => map.get(cx, key),
        Shape::Table(table) => table.get(cx, key),
        Shape::Vector(vector) => Ok(key.cast().and_then(|index| vector.get(index))),
        _ => Err(Fault::wrong_type(cx, "a map or a vector", map)),
    }
}

/// A list of the keys of `map`, or of its values.
fn column<'h>(cx: Cx<'h>, map: Value<'h>, index: usize) -> Result<Value<'h>> {
    cx.list(&entries(cx, map)?.iter().map(|entry| entry[index]).collect::<Vec<_>>())
}

builtins!(
    /// Whether x is a map.
    #[name = "zlisp/map?"]
    fn is_map<'h>(x: Value<'h>) -> bool {
        Shape::of(x).is_map()
    }

    /// A map of each key to the value after it.
    #[name = "zlisp/hash-map"]
    fn hash_map<'h>(cx: Cx<'h>, key_value: &[Value<'h>]) -> Result<Value<'h>> {
        assoc(cx, Value::NIL, key_value)
    }

    /// map with each key mapped to the value after it.
    #[name = "zlisp/assoc"]
    fn assoc<'h>(cx: Cx<'h>, map: Value<'h>, key_value: &[Value<'h>]) -> Result<Value<'h>> {
        let (changes, unpaired) = key_value.as_chunks();
        if let [key] = unpaired {
            return Err(Fault::new("osier::run::arity", "no value follows the key").with(cx, *key));
        }
        let mut changes = changes.iter().copied();
        match Shape::of(map) {
            Shape::Vector(vector) => changes
                .try_fold(vector, |vector, [index, item]| vector.with(cx, cx.expect(index)?, item))?
                .value(cx),
            _ => changes.try_fold(to_map(cx, map)?, |map, [k, v]| map.with(cx, k, v))?.value(cx),
        }
    }

    /// map without the keys.
    #[name = "zlisp/dissoc"]
    fn dissoc<'h>(cx: Cx<'h>, map: Value<'h>, key: &[Value<'h>]) -> Result<Value<'h>> {
        key.iter().try_fold(to_map(cx, map)?, |map, &key| map.without(cx, key))?.value(cx)
    }

    /// The value of key in map, or else default, or else nil.
    #[name = "zlisp/get"]
    fn get<'h>(
        cx: Cx<'h>,
        map: Value<'h>,
        key: Value<'h>,
        default: Option<Value<'h>>,
    ) -> Result<Value<'h>> {
        Ok(look_up(cx, map, key)?.or(default).unwrap_or(Value::NIL))
    }

    /// Whether map has key.
    #[name = "zlisp/contains?"]
    fn contains<'h>(cx: Cx<'h>, map: Value<'h>, key: Value<'h>) -> Result<bool> {
        Ok(look_up(cx, map, key)?.is_some())
    }

    /// A list of the keys of map, oldest first.
    #[name = "zlisp/keys"]
    fn keys<'h>(cx: Cx<'h>, map: Value<'h>) -> Result<Value<'h>> {
        column(cx, map, 0)
    }

    /// A list of the values of map, in the order of its keys.
    #[name = "zlisp/vals"]
    fn vals<'h>(cx: Cx<'h>, map: Value<'h>) -> Result<Value<'h>> {
        column(cx, map, 1)
    }
);
