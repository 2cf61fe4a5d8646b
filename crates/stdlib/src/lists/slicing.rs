//! The parts of a list by position: R7RS 6.4 and SRFI 1.

use osier_runtime::{Cx, Fault, ListBuilder, Pair, Result, Value, builtins};

use super::shape::finite;

/// Passes the first `count` pairs of `list` to `visit`, and gives what follows them.
#[inline]
fn advance<'h>(
    cx: Cx<'h>,
    list: Value<'h>,
    count: usize,
    mut visit: impl FnMut(Pair<'h>),
) -> Result<Value<'h>> {
    (0..count).try_fold(list, |rest, passed| {
        if passed % 32 == 31 {
            cx.charge(32)?;
        }
        let pair = rest.as_pair().ok_or_else(|| too_short(cx, list, count, passed))?;
        visit(pair);
        Ok(pair.cdr())
    })
}

#[cold]
fn too_short<'h>(cx: Cx<'h>, list: Value<'h>, index: usize, length: usize) -> Fault {
    if list.is_null() || list.as_pair().is_some() {
        return Fault::out_of_range(index, length);
    }
    Fault::wrong_type(cx, "a list", list)
}

fn pair_at<'h>(cx: Cx<'h>, list: Value<'h>, index: usize) -> Result<Pair<'h>> {
    list_tail(cx, list, index)?.as_pair().ok_or_else(|| too_short(cx, list, index, index))
}

/// A copy of the first `count` elements of `list`, and what follows them.
pub(super) fn copy_prefix<'h>(
    cx: Cx<'h>,
    list: Value<'h>,
    count: usize,
) -> Result<(ListBuilder<'h>, Value<'h>)> {
    let mut prefix = ListBuilder::new(cx);
    let rest = advance(cx, list, count, |pair| prefix.push(pair.car()))?;
    Ok((prefix, rest))
}

/// Ends `list` after `count` elements, and gives both parts.
fn cut<'h>(cx: Cx<'h>, list: Value<'h>, count: usize) -> Result<[Value<'h>; 2]> {
    let mut last = None;
    let rest = advance(cx, list, count, |pair| last = Some(pair))?;
    let Some(last) = last else { return Ok([Value::NULL, rest]) };
    last.set_cdr(cx, Value::NULL).map(|()| [list, rest])
}

/// How many elements of `list` come before its last `count`.
fn all_but<'h>(cx: Cx<'h>, list: Value<'h>, count: usize) -> Result<usize> {
    let length = finite(cx, list)?.length;
    length.checked_sub(count).ok_or_else(|| too_short(cx, list, count, length))
}

builtins!(
    /// What follows the first count elements of list.
    #[name = "list-tail"]
    /// What follows the first count elements of list.
    #[name = "drop"]
    fn list_tail<'h>(cx: Cx<'h>, list: Value<'h>, count: usize) -> Result<Value<'h>> {
        advance(cx, list, count, |_| {})
    }

    /// The element of list at index, counting from 0.
    #[name = "list-ref"]
    fn list_ref<'h>(cx: Cx<'h>, list: Value<'h>, index: usize) -> Result<Value<'h>> {
        pair_at(cx, list, index).map(Pair::car)
    }

    /// Stores obj as the element of list at index.
    #[name = "list-set!"]
    fn list_set<'h>(cx: Cx<'h>, list: Value<'h>, index: usize, obj: Value<'h>) -> Result<()> {
        pair_at(cx, list, index)?.set_car(cx, obj)
    }

    /// A new list of the first count elements of list.
    #[name = "take"]
    fn take<'h>(cx: Cx<'h>, list: Value<'h>, count: usize) -> Result<Value<'h>> {
        Ok(copy_prefix(cx, list, count)?.0.finish())
    }

    /// Like `take`, but ends list itself after count elements.
    #[name = "take!"]
    fn take_in_place<'h>(cx: Cx<'h>, list: Value<'h>, count: usize) -> Result<Value<'h>> {
        Ok(cut(cx, list, count)?[0])
    }

    /// The tail of list that has its last count elements.
    #[name = "take-right"]
    fn take_right<'h>(cx: Cx<'h>, list: Value<'h>, count: usize) -> Result<Value<'h>> {
        list_tail(cx, list, all_but(cx, list, count)?)
    }

    /// A new list of all but the last count elements of list.
    #[name = "drop-right"]
    fn drop_right<'h>(cx: Cx<'h>, list: Value<'h>, count: usize) -> Result<Value<'h>> {
        take(cx, list, all_but(cx, list, count)?)
    }

    /// Like `drop-right`, but ends list itself earlier.
    #[name = "drop-right!"]
    fn drop_right_in_place<'h>(cx: Cx<'h>, list: Value<'h>, count: usize) -> Result<Value<'h>> {
        take_in_place(cx, list, all_but(cx, list, count)?)
    }

    /// Two values: a new list of the first count elements of list, and what follows them.
    #[name = "split-at"]
    fn split_at<'h>(cx: Cx<'h>, list: Value<'h>, count: usize) -> Result<Value<'h>> {
        let (prefix, rest) = copy_prefix(cx, list, count)?;
        cx.values(&[prefix.finish(), rest])
    }

    /// Like `split-at`, but ends list itself after count elements.
    #[name = "split-at!"]
    fn split_at_in_place<'h>(cx: Cx<'h>, list: Value<'h>, count: usize) -> Result<Value<'h>> {
        cx.values(&cut(cx, list, count)?)
    }

    /// The last pair of list.
    #[name = "last-pair"]
    fn last_pair<'h>(cx: Cx<'h>, list: Pair<'h>) -> Result<Pair<'h>> {
        Ok(finite(cx, list.into())?.last.unwrap_or(list))
    }

    /// The last element of list.
    #[name = "last"]
    fn last_element<'h>(cx: Cx<'h>, list: Pair<'h>) -> Result<Value<'h>> {
        last_pair(cx, list).map(Pair::car)
    }
);
