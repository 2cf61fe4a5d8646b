//! The roundings of integer division that SRFI 141 adds to those of R7RS.

use std::cmp::Ordering::{Equal, Greater, Less};

use osier_runtime::number::{self, Rounding};
use osier_runtime::{Cx, Result, Value, builtins};

enum Rule {
    Ceiling,
    Round,
    Euclidean,
    Balanced,
}

/// The quotient and the remainder. Each rule takes the floor of `n / d`, or the integer above it.
fn divide<'h>(cx: Cx<'h>, n: Value<'h>, d: Value<'h>, rule: Rule) -> Result<[Value<'h>; 2]> {
    let sign = |x| number::compare(cx, x, Value::count(0));
    let [floor, remainder] = number::divide_integers(cx, n, d, Rounding::Floor)?;
    let is_positive = sign(d)? == Some(Greater);
    let against_half = || -> Result<_> {
        let order = number::compare(cx, remainder, number::subtract(cx, d, remainder)?)?;
        Ok(order.map(|order| if is_positive { order } else { order.reverse() }))
    };
    let goes_up = sign(remainder)? != Some(Equal)
        && match rule {
            Rule::Ceiling => true,
            Rule::Euclidean => !is_positive,
            Rule::Round | Rule::Balanced => match (against_half()?, rule) {
                (Some(Less), _) => false,
                (Some(Equal), Rule::Balanced) => is_positive,
                (Some(Equal), _) => {
                    sign(number::modulo(cx, floor, Value::count(2))?)? != Some(Equal)
                }
                _ => true,
            },
        };
    if !goes_up {
        return Ok([floor, remainder]);
    }
    Ok([number::add(cx, floor, Value::count(1))?, number::subtract(cx, remainder, d)?])
}

/// Declares the three procedures of each rule.
macro_rules! divisions {
    ($($rule:ident $how:literal, $both:ident $b:literal, $quotient:ident $q:literal, $remainder:ident $r:literal;)*) => {
        builtins!($(
            /// Two values: the quotient and the remainder of `n` over `d`. The quotient is
            #[doc = $how]
            #[name = $b]
            fn $both<'h>(cx: Cx<'h>, n: Value<'h>, d: Value<'h>) -> Result<Value<'h>> {
                cx.values(&divide(cx, n, d, Rule::$rule)?)
            }

            /// `n` over `d`,
            #[doc = $how]
            #[name = $q]
            fn $quotient<'h>(cx: Cx<'h>, n: Value<'h>, d: Value<'h>) -> Result<Value<'h>> {
                Ok(divide(cx, n, d, Rule::$rule)?[0])
            }

            /// What remains of `n` when its quotient by `d` is
            #[doc = $how]
            #[name = $r]
            fn $remainder<'h>(cx: Cx<'h>, n: Value<'h>, d: Value<'h>) -> Result<Value<'h>> {
                Ok(divide(cx, n, d, Rule::$rule)?[1])
            }
        )*);
    };
}

divisions! {
    Ceiling "rounded up.",
        ceiling "ceiling/", ceiling_quotient "ceiling-quotient", ceiling_remainder "ceiling-remainder";
    Round "rounded to the nearest integer, or to the even one of two.",
        round "round/", round_quotient "round-quotient", round_remainder "round-remainder";
    Euclidean "rounded so that the remainder is not negative.",
        euclidean "euclidean/", euclidean_quotient "euclidean-quotient", euclidean_remainder "euclidean-remainder";
    Balanced "rounded so that the remainder is nearest to zero, or the negative one of two.",
        balanced "balanced/", balanced_quotient "balanced-quotient", balanced_remainder "balanced-remainder";
}
