//! The procedures of SRFI 143 that are not generic ones under another name.

use osier_runtime::{Cx, Result, Value, builtins, number};

/// `fx-width`.
const WIDTH: u32 = 62;

/// Two values: the fixnum that `n` wraps round to, and what that leaves of it, over 2^`WIDTH`.
fn carry(cx: Cx<'_>, n: i128) -> Result<Value<'_>> {
    let carried = (n + (1 << (WIDTH - 1))) >> WIDTH;
    cx.values(&[n - (carried << WIDTH), carried].map(|part| cx.wide_integer(part)))
}

builtins!(
    /// Whether `obj` is an exact integer from `fx-least` to `fx-greatest`.
    #[name = "fixnum?"]
    fn is_fixnum<'h>(obj: Value<'h>) -> bool {
        obj.as_fixnum().is_some()
    }

    /// The negative of `i`.
    #[name = "fxneg"]
    fn negate<'h>(cx: Cx<'h>, i: Value<'h>) -> Result<Value<'h>> {
        number::negate(cx, i)
    }

    /// `i` shifted to the right by `count` bits.
    #[name = "fxarithmetic-shift-right"]
    fn shift_right(i: i64, count: usize) -> i64 {
        i >> count.min(WIDTH as usize)
    }

    /// Two fixnums: `i + j + k` wrapped round, and the carry.
    #[name = "fx+/carry"]
    fn add<'h>(cx: Cx<'h>, i: i64, j: i64, k: i64) -> Result<Value<'h>> {
        carry(cx, (i + j + k).into())
    }

    /// Two fixnums: `i - j - k` wrapped round, and the carry.
    #[name = "fx-/carry"]
    fn subtract<'h>(cx: Cx<'h>, i: i64, j: i64, k: i64) -> Result<Value<'h>> {
        carry(cx, (i - j - k).into())
    }

    /// Two fixnums: `i * j + k` wrapped round, and the carry.
    #[name = "fx*/carry"]
    fn multiply<'h>(cx: Cx<'h>, i: i64, j: i64, k: i64) -> Result<Value<'h>> {
        carry(cx, i128::from(i) * i128::from(j) + i128::from(k))
    }
);
