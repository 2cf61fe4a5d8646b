//! Making, copying, joining and reversing lists: R7RS 6.4 and SRFI 1.

use osier_runtime::{Cx, ListBuilder, Pair, Result, Symbol, Value, builtins};

use super::shape::{finite, proper};
use super::slicing::copy_prefix;
use crate::checks::blame;

/// The bytes by which a pair counts against the memory limit once it is old.
pub(crate) const PAIR_BYTES: usize = 32;

/// The elements of a proper list, as if they were arguments.
fn spread<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<Vec<Value<'h>>> {
    cx.reserve(proper(cx, list)?.length * size_of::<Value<'h>>())?;
    cx.elements(list).collect()
}

builtins!(
    /// A new list of the arguments.
    #[name = "list"]
    fn make_list_of<'h>(cx: Cx<'h>, obj: &[Value<'h>]) -> Result<Value<'h>> {
        cx.list(obj)
    }

    /// Like `list`, but the last argument is the tail of the list.
    #[name = "cons*"]
    fn cons_all<'h>(cx: Cx<'h>, obj1: Value<'h>, obj2: &[Value<'h>]) -> Result<Value<'h>> {
        let Some((&tail, middle)) = obj2.split_last() else { return Ok(obj1) };
        cx.charge(middle.len())?;
        let rest = middle.iter().rfold(tail, |rest, &item| cx.cons(item, rest).into());
        Ok(cx.cons(obj1, rest).into())
    }

    /// A new list of count elements, each of them fill.
    #[name = "make-list"]
    fn make_list<'h>(cx: Cx<'h>, count: usize, fill: Option<Value<'h>>) -> Result<Value<'h>> {
        cx.reserve(count.saturating_mul(PAIR_BYTES))?;
        let fill = fill.unwrap_or(Value::UNSPECIFIED);
        (0..count)
            .try_fold(Value::NULL, |rest, _| cx.charge(1).map(|()| cx.cons(fill, rest).into()))
    }

    /// Fails at once if a list of count elements cannot fit in the memory limit.
    #[name = "%reserve-list"]
    fn reserve_list<'h>(cx: Cx<'h>, count: usize) -> Result<()> {
        cx.reserve(count.saturating_mul(PAIR_BYTES))
    }

    /// A new list that repeats the arguments without end.
    #[name = "circular-list"]
    fn circular_list<'h>(cx: Cx<'h>, obj: &[Value<'h>]) -> Result<Value<'h>> {
        let list = cx.list(obj)?;
        finite(cx, list)?.last.map_or(Ok(()), |last| last.set_cdr(cx, list))?;
        Ok(list)
    }

    /// A copy of the pairs of obj, with the same elements and the same last cdr.
    #[name = "list-copy"]
    fn list_copy<'h>(cx: Cx<'h>, obj: Value<'h>) -> Result<Value<'h>> {
        let (copy, end) = copy_prefix(cx, obj, finite(cx, obj)?.length)?;
        Ok(copy.finish_with(end))
    }

    /// The elements of the lists in order. The last one is shared, and may be any object.
    #[name = "append"]
    fn append<'h>(cx: Cx<'h>, list: &[Value<'h>]) -> Result<Value<'h>> {
        let Some((&tail, lists)) = list.split_last() else { return Ok(Value::NULL) };
        let mut joined = ListBuilder::new(cx);
        for &list in lists {
            cx.charge(8)?;
            for pair in cx.pairs(list) {
                joined.push(pair?.car());
            }
        }
        Ok(joined.finish_with(tail))
    }

    /// Like `append`, but links the lists by changing the last cdr of each.
    #[name = "append!"]
    fn append_in_place<'h>(cx: Cx<'h>, list: &[Value<'h>]) -> Result<Value<'h>> {
        let Some((&tail, lists)) = list.split_last() else { return Ok(Value::NULL) };
        lists.iter().try_rfold(tail, |rest, &list| {
            let Some(last) = proper(cx, list)?.last else { return Ok(rest) };
            cx.note_effect();
            last.set_cdr(cx, rest).map(|()| list)
        })
    }

    /// The result of `append` on the elements of lists.
    #[name = "concatenate"]
    fn concatenate<'h>(cx: Cx<'h>, lists: Value<'h>) -> Result<Value<'h>> {
        append(cx, &spread(cx, lists)?)
    }

    /// The result of `append!` on the elements of lists.
    #[name = "concatenate!"]
    fn concatenate_in_place<'h>(cx: Cx<'h>, lists: Value<'h>) -> Result<Value<'h>> {
        append_in_place(cx, &spread(cx, lists)?)
    }

    /// A new list of the elements of list, last first.
    #[name = "reverse"]
    /// The same as `reverse`. It leaves list as it is.
    #[name = "reverse!"]
    fn reverse<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<Value<'h>> {
        append_reverse(cx, list, Value::NULL)
    }

    /// The elements of list, last first, in front of tail.
    #[name = "append-reverse"]
    /// The same as `append-reverse`. It leaves list as it is.
    #[name = "append-reverse!"]
    fn append_reverse<'h>(cx: Cx<'h>, list: Value<'h>, tail: Value<'h>) -> Result<Value<'h>> {
        cx.pairs(list).try_fold(tail, |rest, pair| Ok(cx.cons(pair?.car(), rest).into()))
    }

    /// The first elements of lists in front of tail, or `#f` if one of the lists is empty.
    #[name = "%cars"]
    fn cars<'h>(
        cx: Cx<'h>,
        who: Symbol<'h>,
        lists: Value<'h>,
        tail: Value<'h>,
    ) -> Result<Option<Value<'h>>> {
        let mut cars = ListBuilder::new(cx);
        for list in cx.elements(lists) {
            match list? {
                Value::NULL => return Ok(None),
                list => match list.as_pair() {
                    Some(pair) => cars.push(pair.car()),
                    None => return Err(blame(cx, who, "a list", list)),
                },
            }
        }
        Ok(Some(cars.finish_with(tail)))
    }

    /// The list of the cdrs of pairs.
    #[name = "%cdrs"]
    fn cdrs<'h>(cx: Cx<'h>, pairs: Value<'h>) -> Result<Value<'h>> {
        let mut cdrs = ListBuilder::new(cx);
        for pair in cx.elements(pairs) {
            cdrs.push(cx.expect::<Pair<'h>>(pair?)?.cdr());
        }
        Ok(cdrs.finish())
    }
);
