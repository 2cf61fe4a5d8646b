//! Lists and vectors, and what all collections have in common.

use osier_eval::builtin::{Cx, Fault, ListBuilder, Result, Value, builtins};

use crate::data::{Shape, Vector, entries, items, not_a_collection, to_list, to_map};

/// The item at `index`, or else the length of the collection.
fn item_at<'h>(
    cx: Cx<'h>,
    collection: Value<'h>,
    index: usize,
) -> Result<Result<Value<'h>, usize>> {
    Ok(match Shape::of(collection) {
        Shape::List(list) => {
            let mut length = 0;
            for item in cx.elements(list) {
                if length == index {
                    return item.map(Ok);
                }
                length = item.map(|_| length + 1)?;
            }
            Err(length)
        }
        Shape::Vector(vector) => vector.get(index).ok_or(vector.len()),
        Shape::Text(text) if index < text.len() => {
            Ok(cx.substring(text, index..index + 1)?.value())
        }
        Shape::Text(text) => Err(text.len()),
        _ => {
            let items = items(cx, collection)?;
            items.get(index).copied().ok_or(items.len())
        }
    })
}

/// What `conj` adds to a map: a `[key value]`, or all of another map.
fn additions<'h>(cx: Cx<'h>, item: Value<'h>) -> Result<Vec<[Value<'h>; 2]>> {
    match Shape::of(item) {
        Shape::Vector(entry) if entry.len() == 2 => Ok(entry.items(cx)?.as_chunks().0.to_vec()),
        shape if shape.is_map() => entries(cx, item),
        _ => Err(Fault::wrong_type(cx, "a [key value] or a map", item)),
    }
}

builtins!(
    /// Whether x is a list.
    #[name = "zlisp/list?"]
    fn is_list<'h>(x: Value<'h>) -> bool {
        matches!(Shape::of(x), Shape::List(_))
    }

    /// Whether x is a vector.
    #[name = "zlisp/vector?"]
    fn is_vector<'h>(x: Value<'h>) -> bool {
        matches!(Shape::of(x), Shape::Vector(_))
    }

    /// Whether x is a list or a vector.
    #[name = "zlisp/sequential?"]
    fn is_sequential<'h>(x: Value<'h>) -> bool {
        Shape::of(x).is_sequential()
    }

    /// A vector of the items.
    #[name = "zlisp/vector"]
    fn vector<'h>(cx: Cx<'h>, item: &[Value<'h>]) -> Result<Value<'h>> {
        Vector::new(cx, item)?.value(cx)
    }

    /// A vector of the items of collection.
    #[name = "zlisp/vec"]
    fn to_vector<'h>(cx: Cx<'h>, collection: Value<'h>) -> Result<Value<'h>> {
        vector(cx, &items(cx, collection)?)
    }

    /// A list of the items of collection.
    #[name = "zlisp/%list"]
    fn as_list<'h>(cx: Cx<'h>, collection: Value<'h>) -> Result<Value<'h>> {
        to_list(cx, collection)
    }

    /// A list of the items of collection, or nil if it has none.
    #[name = "zlisp/seq"]
    fn seq<'h>(cx: Cx<'h>, collection: Value<'h>) -> Result<Value<'h>> {
        to_list(cx, collection).map(|list| if list.is_null() { Value::NIL } else { list })
    }

    /// How many items collection has.
    #[name = "zlisp/count"]
    fn count<'h>(cx: Cx<'h>, collection: Value<'h>) -> Result<usize> {
        match Shape::of(collection) {
            Shape::Nil => Ok(0),
            Shape::List(list) => cx.pairs(list).try_fold(0, |count, pair| pair.map(|_| count + 1)),
            Shape::Vector(vector) => Ok(vector.len()),
            Shape::Map(map) => Ok(map.len()),
            Shape::Table(table) => Ok(table.len()),
            Shape::Text(text) => Ok(text.len()),
            Shape::Other => Err(not_a_collection(cx, collection)),
        }
    }

    /// Whether collection has no items.
    #[name = "zlisp/empty?"]
    fn is_empty<'h>(cx: Cx<'h>, collection: Value<'h>) -> Result<bool> {
        match Shape::of(collection) {
            Shape::List(list) => Ok(list.is_null()),
            _ => Ok(count(cx, collection)? == 0),
        }
    }

    /// The first item of collection, or nil.
    #[name = "zlisp/first"]
    fn first<'h>(cx: Cx<'h>, collection: Value<'h>) -> Result<Value<'h>> {
        Ok(item_at(cx, collection, 0)?.unwrap_or(Value::NIL))
    }

    /// A list of all the items of collection but the first.
    #[name = "zlisp/rest"]
    fn rest<'h>(cx: Cx<'h>, collection: Value<'h>) -> Result<Value<'h>> {
        Ok(to_list(cx, collection)?.as_pair().map_or(Value::NULL, |pair| pair.cdr()))
    }

    /// The item of collection at index, counted from 0.
    #[name = "zlisp/nth"]
    fn nth<'h>(cx: Cx<'h>, collection: Value<'h>, index: usize) -> Result<Value<'h>> {
        item_at(cx, collection, index)?.map_err(|length| Fault::out_of_range(index, length))
    }

    /// A list of item and then the items of collection.
    #[name = "zlisp/cons"]
    fn cons<'h>(cx: Cx<'h>, item: Value<'h>, collection: Value<'h>) -> Result<Value<'h>> {
        Ok(cx.cons(item, to_list(cx, collection)?).value())
    }

    /// A list of the items of all the collections.
    #[name = "zlisp/concat"]
    fn concat<'h>(cx: Cx<'h>, collection: &[Value<'h>]) -> Result<Value<'h>> {
        let Some((&last, earlier)) = collection.split_last() else { return Ok(Value::NULL) };
        let mut list = ListBuilder::new(cx);
        for &collection in earlier {
            for item in items(cx, collection)? {
                cx.charge(1)?;
                list.push(item);
            }
        }
        Ok(list.finish_with(to_list(cx, last)?))
    }

    /// collection with the items added: at the front of a list, and at the end of a vector or a map.
    #[name = "zlisp/conj"]
    fn conj<'h>(cx: Cx<'h>, collection: Value<'h>, item: &[Value<'h>]) -> Result<Value<'h>> {
        let mut added = item.iter().copied();
        match Shape::of(collection) {
            Shape::Nil | Shape::List(_) => added
                .try_fold(to_list(cx, collection)?, |list, item| {
                    cx.charge(1).map(|()| cx.cons(item, list).value())
                }),
            Shape::Vector(vector) => added
                .try_fold(vector, |vector, item| vector.with(cx, vector.len(), item))?
                .value(cx),
            Shape::Map(_) | Shape::Table(_) => {
                let mut map = to_map(cx, collection)?;
                for item in added {
                    for [key, value] in additions(cx, item)? {
                        map = map.with(cx, key, value)?;
                    }
                }
                map.value(cx)
            }
            _ => Err(Fault::wrong_type(cx, "a list, a vector or a map", collection)),
        }
    }

    /// A list of the integers from start, which is 0 if only one bound is given, up to but not end.
    #[name = "zlisp/range"]
    fn range<'h>(cx: Cx<'h>, start: i64, end: Option<i64>) -> Result<Value<'h>> {
        let mut range = end.map_or(0..start, |end| start..end);
        range.try_rfold(Value::NULL, |list, integer| {
            cx.charge(1).map(|()| cx.cons(cx.integer(integer), list).value())
        })
    }

    /// The arguments that `apply` passes on: all but the last, and then the items of the last.
    #[name = "zlisp/%spread"]
    fn spread<'h>(cx: Cx<'h>, arguments: Value<'h>) -> Result<Value<'h>> {
        let mut arguments = items(cx, arguments)?;
        let last = arguments.pop().unwrap_or(Value::NULL);
        concat(cx, &[cx.list(&arguments)?, last])
    }
);
