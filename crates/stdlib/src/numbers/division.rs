//! Division of integers, and their common divisors and multiples.

use num_integer::Integer as _;
use osier_runtime::number::{self, Rounding, natural};
use osier_runtime::{Cx, Result, Value, builtins};

use super::arithmetic::abs;
use super::exactness::{exact, inexact};
use super::{AnyNumber, Integer, RealNumber};

/// Folds an operation on exact integers over any integers. The result is inexact if one of them is.
fn fold_exactly<'h>(
    cx: Cx<'h>,
    identity: usize,
    integers: &[Value<'h>],
    operation: impl Fn(Cx<'h>, Value<'h>, Value<'h>) -> Result<Value<'h>>,
) -> Result<Value<'h>> {
    let (mut result, mut is_inexact) = (Value::count(identity), false);
    for &n in integers {
        let Integer(n) = cx.expect(n)?;
        is_inexact |= n.as_float().is_some();
        result = operation(cx, result, exact(cx, AnyNumber(n))?)?;
    }
    if is_inexact { inexact(cx, AnyNumber(result)) } else { Ok(result) }
}

fn gcd_of_two<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<Value<'h>> {
    match (a.as_fixnum(), b.as_fixnum()) {
        (Some(a), Some(b)) => Ok(cx.integer(a.gcd(&b))),
        (Some(0), _) => abs(cx, RealNumber(b)),
        _ => {
            let a = number::expect_exact_integer(cx, a)?;
            let b = number::expect_exact_integer(cx, b)?;
            cx.big_integer(&natural::gcd(cx, a.magnitude(), b.magnitude())?.into())
        }
    }
}

fn lcm_of_two<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<Value<'h>> {
    if b.as_fixnum() == Some(0) {
        return Ok(b);
    }
    let missing = number::quotient(cx, b, gcd_of_two(cx, a, b)?)?;
    abs(cx, RealNumber(number::multiply(cx, a, missing)?))
}

builtins!(
    /// Two values: `n` over `d` rounded down, and the remainder, which has the sign of `d`.
    #[name = "floor/"]
    fn floor_divide<'h>(cx: Cx<'h>, n: Value<'h>, d: Value<'h>) -> Result<Value<'h>> {
        cx.values(&number::divide_integers(cx, n, d, Rounding::Floor)?)
    }

    /// `n` over `d`, rounded down.
    #[name = "floor-quotient"]
    pub(super) fn floor_quotient<'h>(cx: Cx<'h>, n: Value<'h>, d: Value<'h>) -> Result<Value<'h>> {
        number::divide_integers(cx, n, d, Rounding::Floor).map(|[quotient, _]| quotient)
    }

    /// The remainder of `n` over `d` that has the sign of `d`.
    #[name = "floor-remainder"]
    /// The remainder of `n` over `d` that has the sign of `d`. The same as `floor-remainder`.
    #[name = "modulo"]
    fn floor_remainder<'h>(cx: Cx<'h>, n: Value<'h>, d: Value<'h>) -> Result<Value<'h>> {
        number::modulo(cx, n, d)
    }

    /// Two values: `n` over `d` rounded towards zero, and the remainder, which has the sign of `n`.
    #[name = "truncate/"]
    fn truncate_divide<'h>(cx: Cx<'h>, n: Value<'h>, d: Value<'h>) -> Result<Value<'h>> {
        cx.values(&number::divide_integers(cx, n, d, Rounding::Truncate)?)
    }

    /// `n` over `d`, rounded towards zero.
    #[name = "truncate-quotient"]
    /// `n` over `d`, rounded towards zero. The same as `truncate-quotient`.
    #[name = "quotient"]
    fn truncate_quotient<'h>(cx: Cx<'h>, n: Value<'h>, d: Value<'h>) -> Result<Value<'h>> {
        number::quotient(cx, n, d)
    }

    /// The remainder of `n` over `d` that has the sign of `n`.
    #[name = "truncate-remainder"]
    /// The remainder of `n` over `d` that has the sign of `n`. The same as `truncate-remainder`.
    #[name = "remainder"]
    fn truncate_remainder<'h>(cx: Cx<'h>, n: Value<'h>, d: Value<'h>) -> Result<Value<'h>> {
        number::remainder(cx, n, d)
    }

    /// The greatest common divisor of the integers, which is never negative.
    #[name = "gcd"]
    fn gcd<'h>(cx: Cx<'h>, n: &[Value<'h>]) -> Result<Value<'h>> {
        fold_exactly(cx, 0, n, gcd_of_two)
    }

    /// The least common multiple of the integers, which is never negative.
    #[name = "lcm"]
    fn lcm<'h>(cx: Cx<'h>, n: &[Value<'h>]) -> Result<Value<'h>> {
        fold_exactly(cx, 1, n, lcm_of_two)
    }
);
