//! How long a list is, and how it ends: R7RS 6.4 and SRFI 1.

use osier_runtime::{Cx, Fault, Pair, Result, Symbol, Value, builtins};

use crate::checks::blame;

/// Fuel is charged, and a cycle sought, once for this many pairs.
const STRIDE: usize = 32;

/// A chain of pairs that ends.
pub(crate) struct Chain<'h> {
    pub(crate) length: usize,
    pub(crate) last: Option<Pair<'h>>,
    /// The last cdr.
    pub(crate) end: Value<'h>,
}

/// Follows the cdrs of `list`. A circular one gives `None`.
#[inline]
pub(crate) fn measure<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<Option<Chain<'h>>> {
    let mut chain = Chain { length: 0, last: None, end: list };
    let mut landmark = None;
    while let Some(pair) = chain.end.as_pair() {
        chain = Chain { length: chain.length + 1, last: Some(pair), end: pair.cdr() };
        if chain.length.is_multiple_of(STRIDE) {
            cx.charge(STRIDE / 2)?;
            if chain.last == landmark {
                return Ok(None);
            }
            if chain.length.is_power_of_two() {
                landmark = chain.last;
            }
        }
    }
    Ok(Some(chain))
}

/// Follows the cdrs of `list`, which may be dotted but not circular.
#[inline]
pub(crate) fn finite<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<Chain<'h>> {
    measure(cx, list)?.ok_or_else(|| Fault::wrong_type(cx, "a list that is not circular", list))
}

/// Follows the cdrs of `list`, which must be proper.
#[inline]
pub(crate) fn proper<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<Chain<'h>> {
    let chain = finite(cx, list)?;
    if chain.end.is_null() { Ok(chain) } else { Err(Fault::wrong_type(cx, "a list", list)) }
}

builtins!(
    /// Whether obj is the empty list.
    #[name = "null?"]
    fn is_null<'h>(obj: Value<'h>) -> bool {
        obj.is_null()
    }

    /// Whether list, which must be a pair or the empty list, is the empty list.
    #[name = "null-list?"]
    fn is_null_list<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<bool> {
        if list.is_null() || list.as_pair().is_some() {
            return Ok(list.is_null());
        }
        Err(Fault::wrong_type(cx, "a list", list))
    }

    /// Whether obj is a chain of pairs that ends in the empty list.
    #[name = "list?"]
    /// Whether obj is a list, as `list?` tells.
    #[name = "proper-list?"]
    pub fn is_list<'h>(cx: Cx<'h>, obj: Value<'h>) -> Result<bool> {
        Ok(measure(cx, obj)?.is_some_and(|chain| chain.end.is_null()))
    }

    /// A list of the items of obj if it is a host object that has any, and else obj.
    #[name = "%listed"]
    fn listed<'h>(cx: Cx<'h>, obj: Value<'h>) -> Result<Value<'h>> {
        Ok(if obj.as_pair().is_some() {
            obj
        } else {
            cx.overloaded("%listed", &[obj])?.unwrap_or(obj)
        })
    }

    /// obj, if it is a proper list; or the items of a host object.
    #[name = "%check-list"]
    fn check_list<'h>(cx: Cx<'h>, who: Symbol<'h>, obj: Value<'h>) -> Result<Value<'h>> {
        if is_list(cx, obj)? {
            return Ok(obj);
        }
        cx.overloaded("%listed", &[obj])?.ok_or_else(|| blame(cx, who, "a list", obj))
    }

    /// Whether obj is a chain of pairs, perhaps of none, that ends in other than the empty list.
    #[name = "dotted-list?"]
    fn is_dotted_list<'h>(cx: Cx<'h>, obj: Value<'h>) -> Result<bool> {
        Ok(measure(cx, obj)?.is_some_and(|chain| !chain.end.is_null()))
    }

    /// Whether obj is a chain of pairs that never ends.
    #[name = "circular-list?"]
    fn is_circular_list<'h>(cx: Cx<'h>, obj: Value<'h>) -> Result<bool> {
        Ok(measure(cx, obj)?.is_none())
    }

    /// The number of elements of list.
    #[name = "length"]
    fn length<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<Value<'h>> {
        Ok(Value::count(proper(cx, list)?.length))
    }

    /// The number of elements of list, or `#f` if it is circular.
    #[name = "length+"]
    fn length_unless_circular<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<Option<usize>> {
        match measure(cx, list)? {
            Some(chain) if !chain.end.is_null() => Err(Fault::wrong_type(cx, "a list", list)),
            chain => Ok(chain.map(|chain| chain.length)),
        }
    }
);
