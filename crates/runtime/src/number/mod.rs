//! Arithmetic over the whole numeric tower.
//!
//! The functions of this module take values, and try three ways in turn. Operands that fit machine
//! registers are dealt with there. Integers of moderate size are read where they lie. Any others are
//! copied out as the reader's [`Number`]. Each submodule computes in terms of the next:
//!
//! ```text
//! integer ──▶ digits
//! complex ──▶ real ──▶ rational ──▶ natural ──▶ num-bigint
//! ```
//!
//! Work on big numbers is charged, and its memory reserved, before it is done.

pub mod complex;
mod cost;
mod digits;
mod integer;
pub mod natural;
mod operand;
mod rational;
pub mod real;
#[cfg(test)]
mod tests;
pub mod text;

use std::cmp::Ordering;

use num_complex::Complex64;
use num_integer::Integer as _;
use osier_reader::Number;

pub use cost::reserve_bits;
use integer::Integer;
use operand::{Small, small_ratio};
pub use operand::{
    expect_exact_integer, expect_integer, expect_number, expect_real, small_integer,
};
pub use rational::Fraction;

use crate::{Cx, Fault, Result, Value};

/// Which way an integer division rounds its quotient.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// Down, so that the remainder has the sign of the divisor.
    Floor,
    /// Towards zero, so that the remainder has the sign of the dividend.
    Truncate,
}

/// The error of dividing by zero.
#[cold]
pub fn division_by_zero() -> Fault {
    Fault::new("osier::run::division_by_zero", "division by zero")
}

/// `a + b`.
pub fn add<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<Value<'h>> {
    match Small::of(a, b) {
        Some(Small::Integers(m, n)) if let Some(sum) = m.checked_add(n) => Ok(cx.wide_integer(sum)),
        Some(Small::Ratios([n, d], [m, e])) => Ok(reduced(cx, n * e + m * d, d * e)),
        Some(Small::Floats(x, y)) => Ok(cx.float(x + y)),
        Some(Small::Complexes(z, w)) => Ok(inexact_complex(cx, z + w)),
        Some(Small::ComplexAndReal(z, x) | Small::RealAndComplex(x, z)) => {
            Ok(inexact_complex(cx, z + x))
        }
        _ if let Some((m, n)) = Integer::both(a, b) => m.add(cx, n),
        _ => in_general(cx, a, b, complex::add),
    }
}

/// `a − b`.
pub fn subtract<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<Value<'h>> {
    match Small::of(a, b) {
        Some(Small::Integers(m, n)) if let Some(rest) = m.checked_sub(n) => {
            Ok(cx.wide_integer(rest))
        }
        Some(Small::Ratios([n, d], [m, e])) => Ok(reduced(cx, n * e - m * d, d * e)),
        Some(Small::Floats(x, y)) => Ok(cx.float(x - y)),
        Some(Small::Complexes(z, w)) => Ok(inexact_complex(cx, z - w)),
        Some(Small::ComplexAndReal(z, x)) => Ok(inexact_complex(cx, z - x)),
        Some(Small::RealAndComplex(x, z)) => Ok(inexact_complex(cx, -z + x)),
        _ if let Some((m, n)) = Integer::both(a, b) => m.add(cx, n.negated()),
        _ => in_general(cx, a, b, complex::subtract),
    }
}

/// `a · b`.
pub fn multiply<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<Value<'h>> {
    match Small::of(a, b) {
        Some(Small::Integers(m, n)) if let Some(product) = m.checked_mul(n) => {
            Ok(cx.wide_integer(product))
        }
        Some(Small::Ratios([n, d], [m, e])) => Ok(reduced(cx, n * m, d * e)),
        Some(Small::Floats(x, y)) => Ok(cx.float(x * y)),
        Some(Small::Complexes(z, w)) => Ok(inexact_complex(cx, z * w)),
        Some(Small::ComplexAndReal(z, x) | Small::RealAndComplex(x, z)) => {
            Ok(inexact_complex(cx, z * x))
        }
        _ if let Some((m, n)) = Integer::both(a, b)
            && m.suits_product(n) =>
        {
            m.multiply(cx, n)
        }
        _ => in_general(cx, a, b, complex::multiply),
    }
}

/// `a / b`. An exact zero as divisor is an error, whatever the dividend.
pub fn divide<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<Value<'h>> {
    match Small::of(a, b).filter(|_| b.as_fixnum() != Some(0)) {
        Some(Small::Integers(n, d)) => Ok(reduced(cx, n, d)),
        Some(Small::Ratios([n, d], [m, e])) => Ok(reduced(cx, n * e, d * m)),
        Some(Small::Floats(x, y)) => Ok(cx.float(x / y)),
        Some(Small::Complexes(z, w)) => Ok(inexact_complex(cx, complex::divide_floats(z, w))),
        Some(Small::ComplexAndReal(z, x)) => Ok(inexact_complex(cx, z / x)),
        Some(Small::RealAndComplex(x, z)) => {
            Ok(inexact_complex(cx, complex::divide_floats(x.into(), z)))
        }
        _ => in_general(cx, a, b, complex::divide),
    }
}

/// `−z`, which for an inexact zero is not `0 − z`.
pub fn negate<'h>(cx: Cx<'h>, z: Value<'h>) -> Result<Value<'h>> {
    multiply(cx, cx.integer(-1), z)
}

/// The number with these inexact parts.
#[inline]
pub fn inexact_complex(cx: Cx<'_>, z: Complex64) -> Value<'_> {
    cx.complex(cx.float(z.re), cx.float(z.im))
}

/// `n / d` in lowest terms. Neither is `i128::MIN`, and `d` is not zero.
fn reduced(cx: Cx<'_>, n: i128, d: i128) -> Value<'_> {
    let (top, bottom) = (n.unsigned_abs(), d.unsigned_abs());
    let (top, bottom) = match (u64::try_from(top), u64::try_from(bottom)) {
        (Ok(top), Ok(bottom)) => {
            // One step of Euclid's saves the binary method many, where the sizes differ.
            let common = bottom.gcd(&(top % bottom));
            ((top / common).into(), (bottom / common).into())
        }
        _ => {
            let common = bottom.gcd(&(top % bottom));
            (top / common, bottom / common)
        }
    };
    let numerator = cx.wide_integer(top as i128 * n.signum() * d.signum());
    if bottom == 1 { numerator } else { cx.ratio(numerator, cx.wide_integer(bottom as i128)) }
}

#[inline(never)]
fn in_general<'h>(
    cx: Cx<'h>,
    a: Value<'h>,
    b: Value<'h>,
    operation: fn(Cx<'h>, &Number, &Number) -> Result<Number>,
) -> Result<Value<'h>> {
    cx.number(&operation(cx, &expect_number(cx, a)?, &expect_number(cx, b)?)?)
}

/// The quotient of two integers, rounded towards zero.
pub fn quotient<'h>(cx: Cx<'h>, n: Value<'h>, d: Value<'h>) -> Result<Value<'h>> {
    divide_integers(cx, n, d, Rounding::Truncate).map(|[quotient, _]| quotient)
}

/// The remainder of two integers, with the sign of `n`.
pub fn remainder<'h>(cx: Cx<'h>, n: Value<'h>, d: Value<'h>) -> Result<Value<'h>> {
    divide_integers(cx, n, d, Rounding::Truncate).map(|[_, remainder]| remainder)
}

/// The remainder of two integers, with the sign of `d`.
pub fn modulo<'h>(cx: Cx<'h>, n: Value<'h>, d: Value<'h>) -> Result<Value<'h>> {
    divide_integers(cx, n, d, Rounding::Floor).map(|[_, remainder]| remainder)
}

/// The quotient and the remainder of two integers, exact or not.
pub fn divide_integers<'h>(
    cx: Cx<'h>,
    n: Value<'h>,
    d: Value<'h>,
    rounding: Rounding,
) -> Result<[Value<'h>; 2]> {
    fn in_registers<T: num_integer::Integer>(n: T, d: T, rounding: Rounding) -> [T; 2] {
        match rounding {
            Rounding::Floor => n.div_mod_floor(&d).into(),
            Rounding::Truncate => n.div_rem(&d).into(),
        }
    }
    if let (Some(n), Some(d @ (..=-1 | 1..))) = (n.as_fixnum(), d.as_fixnum()) {
        return Ok(in_registers(n, d, rounding).map(|result| cx.integer(result)));
    }
    if let (Some(n), Some(d @ (..=-1 | 1..))) = (small_integer(n), small_integer(d)) {
        return Ok(in_registers(n, d, rounding).map(|result| cx.wide_integer(result)));
    }
    if let Some((n, d)) = Integer::both(n, d)
        && n.suits_division(d)
    {
        return n.divide(cx, d, rounding);
    }
    let (n, d) = (expect_integer(cx, n)?, expect_integer(cx, d)?);
    let (quotient, remainder) = real::divide_integers(cx, &n, &d, rounding)?;
    Ok([cx.real(&quotient)?, cx.real(&remainder)?])
}

/// The greatest `s` with `s² ≤ |n|`, and `|n| − s²`, for an exact integer.
pub fn integer_square_root<'h>(cx: Cx<'h>, n: Value<'h>) -> Result<[Value<'h>; 2]> {
    if let Some(n) = n.as_fixnum().map(i64::abs) {
        let root = n.isqrt();
        return Ok([root, n - root * root].map(|result| cx.integer(result)));
    }
    if let Some(n) = Integer::of(n).filter(|n| n.is_short()) {
        return n.square_root(cx);
    }
    let (root, rest) = natural::square_root(cx, expect_exact_integer(cx, n)?.magnitude())?;
    Ok([cx.big_integer(&root.into())?, cx.big_integer(&rest.into())?])
}

/// The order of the exact values of two real numbers; `None` if one is NaN.
pub fn compare<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<Option<Ordering>> {
    match (a.as_fixnum(), a.as_float(), b.as_fixnum(), b.as_float()) {
        (Some(m), _, Some(n), _) => Ok(Some(m.cmp(&n))),
        (_, Some(x), _, Some(y)) => Ok(x.partial_cmp(&y)),
        (Some(n), _, _, Some(x)) => Ok(real::compare_mixed(n, x)),
        (_, Some(x), Some(n), _) => Ok(real::compare_mixed(n, x).map(Ordering::reverse)),
        _ if let Some((m, n)) = Integer::both(a, b) => m.compare(cx, n).map(Some),
        _ if let (Some([n, d]), Some([m, e])) = (small_ratio(a), small_ratio(b)) => {
            Ok(Some((n * e).cmp(&(m * d))))
        }
        _ => real::compare(cx, &expect_real(cx, a)?, &expect_real(cx, b)?),
    }
}

/// Whether two numbers are `=`.
pub fn equal<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<bool> {
    let ((a_re, a_im), (b_re, b_im)) = (parts(cx, a)?, parts(cx, b)?);
    let same = |x, y| Ok(compare(cx, x, y)? == Some(Ordering::Equal));
    if same(a_re, b_re)? { same(a_im, b_im) } else { Ok(false) }
}

/// The real and the imaginary part of a number.
#[inline]
pub fn parts<'h>(cx: Cx<'h>, z: Value<'h>) -> Result<(Value<'h>, Value<'h>)> {
    match z.cast::<crate::Complex<'h>>() {
        Some(z) => Ok((z.real(), z.imaginary())),
        None if z.is_number() => Ok((z, Value::count(0))),
        None => Err(Fault::wrong_type(cx, "a number", z)),
    }
}
