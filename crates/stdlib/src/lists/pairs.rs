//! Pairs: R7RS 6.4 and SRFI 1.

use osier_runtime::{Cx, Pair, Result, Value, builtins};

builtins!(
    /// Whether obj is anything but a pair.
    #[name = "not-pair?"]
    fn is_not_pair<'h>(obj: Value<'h>) -> bool {
        obj.as_pair().is_none()
    }

    /// A new pair of obj1 and obj2.
    #[name = "cons"]
    /// A new pair of obj1 and obj2, as `cons` makes.
    #[name = "pair"]
    fn cons<'h>(cx: Cx<'h>, obj1: Value<'h>, obj2: Value<'h>) -> Pair<'h> {
        cx.cons(obj1, obj2)
    }

    /// A new pair of obj2 and obj1: `cons` with its arguments exchanged.
    #[name = "xcons"]
    fn xcons<'h>(cx: Cx<'h>, obj1: Value<'h>, obj2: Value<'h>) -> Pair<'h> {
        cx.cons(obj2, obj1)
    }

    /// The first part of pair.
    #[name = "car"]
    fn car<'h>(pair: Pair<'h>) -> Value<'h> {
        pair.car()
    }

    /// The second part of pair.
    #[name = "cdr"]
    fn cdr<'h>(pair: Pair<'h>) -> Value<'h> {
        pair.cdr()
    }

    /// All of list but its first element.
    #[name = "rest"]
    fn rest<'h>(list: Pair<'h>) -> Value<'h> {
        list.cdr()
    }

    /// Two values: the car and the cdr of pair.
    #[name = "car+cdr"]
    fn car_and_cdr<'h>(cx: Cx<'h>, pair: Pair<'h>) -> Result<Value<'h>> {
        cx.values(&[pair.car(), pair.cdr()])
    }

    /// Stores obj as the first part of pair.
    #[name = "set-car!"]
    fn set_car<'h>(cx: Cx<'h>, pair: Pair<'h>, obj: Value<'h>) -> Result<()> {
        pair.set_car(cx, obj)
    }

    /// Stores obj as the second part of pair.
    #[name = "set-cdr!"]
    fn set_cdr<'h>(cx: Cx<'h>, pair: Pair<'h>, obj: Value<'h>) -> Result<()> {
        pair.set_cdr(cx, obj)
    }
);
