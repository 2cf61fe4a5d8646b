//! What strings, vectors and bytevectors have in common: conversion to and from lists.

use osier_runtime::{Cx, Result, Value};

/// A list of `elements`, the last one first.
#[inline]
pub(crate) fn reversed_list<'h>(
    cx: Cx<'h>,
    mut elements: impl ExactSizeIterator<Item = Value<'h>>,
) -> Result<Value<'h>> {
    // A young pair needs room for the copy that the collector will make.
    cx.reserve(elements.len().saturating_mul(4 * size_of::<Value<'h>>()))?;
    elements.try_fold(Value::NULL, |tail, element| {
        cx.charge(1)?;
        Ok(cx.cons(element, tail).into())
    })
}

/// The length of a proper list.
#[inline]
pub(crate) fn list_length<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<usize> {
    cx.pairs(list).try_fold(0, |length, pair| pair.map(|_| length + 1))
}

/// The elements of a list that is known to be proper.
#[inline]
pub(crate) fn list_elements(list: Value<'_>) -> impl Iterator<Item = Value<'_>> + Clone {
    std::iter::successors(list.as_pair(), |pair| pair.cdr().as_pair()).map(|pair| pair.car())
}
