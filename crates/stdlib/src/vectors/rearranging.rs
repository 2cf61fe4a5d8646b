//! Joining and reversing vectors.

use std::ops::Range;

use osier_runtime::{Bounds, Cx, Fault, Result, Value, Vector, builtins};

use super::{collect_vector, elements, get};
use crate::sequence::{list_elements, list_length, reversed_list};

type Part<'h> = (Vector<'h>, Range<usize>);

fn whole<'h>(cx: Cx<'h>, vector: Value<'h>) -> Result<Part<'h>> {
    cx.expect(vector).map(|vector: Vector<'h>| (vector, 0..vector.len()))
}

fn join<'h>(
    cx: Cx<'h>,
    parts: impl Iterator<Item = Result<Part<'h>>> + Clone,
) -> Result<Vector<'h>> {
    let mut length = 0_usize;
    for part in parts.clone() {
        length = length.saturating_add(part?.1.len());
    }
    let (joined, mut at) = (cx.make_vector(length, Value::FALSE)?, 0);
    for part in parts {
        let (vector, range) = part?;
        joined.copy_from(cx, at, vector, range.clone())?;
        at += range.len();
    }
    Ok(joined)
}

builtins!(
    /// A new vector of the elements of all the vectors.
    #[name = "vector-append"]
    fn append<'h>(cx: Cx<'h>, vector: &[Value<'h>]) -> Result<Vector<'h>> {
        join(cx, vector.iter().map(|&vector| whole(cx, vector)))
    }

    /// A new vector of the elements of all the vectors in the list.
    #[name = "vector-concatenate"]
    fn concatenate<'h>(cx: Cx<'h>, vectors: Value<'h>) -> Result<Vector<'h>> {
        list_length(cx, vectors)?;
        join(cx, list_elements(vectors).map(|vector| whole(cx, vector)))
    }

    /// A new vector of parts of vectors, each given by three arguments: a vector, a start and an end.
    #[name = "vector-append-subvectors"]
    fn append_subvectors<'h>(cx: Cx<'h>, vector_start_end: &[Value<'h>]) -> Result<Vector<'h>> {
        let part = |arguments: &[Value<'h>]| {
            let &[vector, start, end] = arguments else {
                return Err(Fault::wrong_type(
                    cx,
                    "a vector, a start and an end",
                    cx.list(arguments)?,
                ));
            };
            let vector: Vector<'h> = cx.expect(vector)?;
            Ok((
                vector,
                Bounds(Some(cx.expect(start)?), Some(cx.expect(end)?)).within(vector.len())?,
            ))
        };
        join(cx, vector_start_end.chunks(3).map(part))
    }

    /// Exchanges the elements at the indexes `i` and `j`.
    #[name = "vector-swap!"]
    fn swap<'h>(cx: Cx<'h>, vector: Vector<'h>, i: usize, j: usize) -> Result<()> {
        let (at_i, at_j) = (get(vector, i)?, get(vector, j)?);
        vector.set(cx, i, at_j)?;
        vector.set(cx, j, at_i)
    }

    /// Reverses the elements of `vector` in place, or those from `start` up to `end`.
    #[name = "vector-reverse!"]
    fn reverse<'h>(cx: Cx<'h>, vector: Vector<'h>, range: Bounds) -> Result<()> {
        let mut range = range.within(vector.len())?;
        cx.charge(range.len() / 2)?;
        while let (Some(low), Some(high)) = (range.next(), range.next_back()) {
            swap(cx, vector, low, high)?;
        }
        Ok(())
    }

    /// A new vector of the elements in reverse order.
    #[name = "vector-reverse-copy"]
    fn reverse_copy<'h>(cx: Cx<'h>, vector: Vector<'h>, range: Bounds) -> Result<Vector<'h>> {
        let range = range.within(vector.len())?;
        collect_vector(cx, range.len(), elements(vector, range).rev())
    }

    /// Like `vector-copy!`, but the elements arrive in reverse order.
    #[name = "vector-reverse-copy!"]
    fn reverse_copy_into<'h>(
        cx: Cx<'h>,
        to: Vector<'h>,
        at: usize,
        from: Vector<'h>,
        range: Bounds,
    ) -> Result<()> {
        let range = range.within(from.len())?;
        to.copy_from(cx, at, from, range.clone())?;
        cx.note_effect();
        reverse(cx, to, Bounds(Some(at), Some(at + range.len())))
    }

    /// A list of the elements of `vector`, the last one first.
    #[name = "reverse-vector->list"]
    fn to_reversed_list<'h>(cx: Cx<'h>, vector: Vector<'h>, range: Bounds) -> Result<Value<'h>> {
        reversed_list(cx, elements(vector, range.within(vector.len())?))
    }

    /// A new vector of the elements of `list`, the last one first.
    #[name = "reverse-list->vector"]
    fn from_reversed_list<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<Vector<'h>> {
        let vector = cx.make_vector(list_length(cx, list)?, Value::FALSE)?;
        for (index, element) in (0..vector.len()).rev().zip(list_elements(list)) {
            vector.set(cx, index, element)?;
        }
        Ok(vector)
    }
);
