//! Vectors: making, reading, changing and converting them.

pub(crate) mod rearranging;

use std::ops::Range;

use osier_runtime::{Bounds, Cx, Fault, Result, Value, Vector, builtins};

use crate::sequence::{list_elements, list_length, reversed_list};

/// A new vector of the first `length` of `elements`.
#[inline]
pub(crate) fn collect_vector<'h>(
    cx: Cx<'h>,
    length: usize,
    elements: impl Iterator<Item = Value<'h>>,
) -> Result<Vector<'h>> {
    let vector = cx.make_vector(length, Value::FALSE)?;
    cx.charge(length / 2)?;
    (0..length).zip(elements).try_for_each(|(index, element)| vector.set(cx, index, element))?;
    Ok(vector)
}

/// The elements in a range that has been checked.
#[inline]
pub(crate) fn elements(
    vector: Vector<'_>,
    range: Range<usize>,
) -> impl DoubleEndedIterator<Item = Value<'_>> + ExactSizeIterator + Clone {
    range.map(move |index| vector.get(index).unwrap_or(Value::FALSE))
}

builtins!(
    /// Whether `vector` has no elements.
    #[name = "vector-empty?"]
    fn is_empty<'h>(vector: Vector<'h>) -> bool {
        vector.is_empty()
    }

    /// A new vector of `length` times `fill`, or of zeros.
    #[name = "make-vector"]
    fn make_vector<'h>(cx: Cx<'h>, length: usize, fill: Option<Value<'h>>) -> Result<Vector<'h>> {
        cx.make_vector(length, fill.unwrap_or(Value::count(0)))
    }

    /// A new vector of the arguments.
    #[name = "vector"]
    fn vector<'h>(cx: Cx<'h>, obj: &[Value<'h>]) -> Result<Vector<'h>> {
        cx.vector(obj)
    }

    /// The number of elements in `vector`.
    #[name = "vector-length"]
    fn length<'h>(vector: Vector<'h>) -> Value<'h> {
        Value::count(vector.len())
    }

    /// The element at `index`, counting from zero.
    #[name = "vector-ref"]
    fn get<'h>(vector: Vector<'h>, index: usize) -> Result<Value<'h>> {
        vector.get(index).ok_or_else(|| Fault::out_of_range(index, vector.len()))
    }

    /// Replaces the element at `index`.
    #[name = "vector-set!"]
    fn set<'h>(cx: Cx<'h>, vector: Vector<'h>, index: usize, obj: Value<'h>) -> Result<()> {
        vector.set(cx, index, obj)
    }

    /// A new vector of the elements of `vector`, or of those from `start` up to `end`.
    #[name = "vector-copy"]
    fn copy<'h>(cx: Cx<'h>, vector: Vector<'h>, range: Bounds) -> Result<Vector<'h>> {
        cx.subvector(vector, range.within(vector.len())?)
    }

    /// A new vector of the elements from `start` up to `end`.
    #[name = "subvector"]
    fn subvector<'h>(
        cx: Cx<'h>,
        vector: Vector<'h>,
        start: usize,
        end: usize,
    ) -> Result<Vector<'h>> {
        cx.subvector(vector, start..end)
    }

    /// Copies elements of `from` into `to`, beginning at the index `at`. The two may overlap.
    #[name = "vector-copy!"]
    fn copy_into<'h>(
        cx: Cx<'h>,
        to: Vector<'h>,
        at: usize,
        from: Vector<'h>,
        range: Bounds,
    ) -> Result<()> {
        to.copy_from(cx, at, from, range.within(from.len())?)
    }

    /// Stores `fill` throughout `vector`, or from `start` up to `end`.
    #[name = "vector-fill!"]
    fn fill<'h>(cx: Cx<'h>, vector: Vector<'h>, fill: Value<'h>, range: Bounds) -> Result<()> {
        vector.fill(cx, range.within(vector.len())?, fill)
    }

    /// A list of the elements of `vector`.
    #[name = "vector->list"]
    fn to_list<'h>(cx: Cx<'h>, vector: Vector<'h>, range: Bounds) -> Result<Value<'h>> {
        reversed_list(cx, elements(vector, range.within(vector.len())?).rev())
    }

    /// A new vector of the elements of `list`.
    #[name = "list->vector"]
    fn from_list<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<Vector<'h>> {
        collect_vector(cx, list_length(cx, list)?, list_elements(list))
    }
);
