//! From values to what arithmetic works on.

use num_bigint::BigInt;
use num_complex::Complex64;
use osier_reader::{Number, Real};

use super::reserve_bits;
use crate::{Bignum, Complex, Cx, Fault, Ratio, Result, Value, View};

/// Two operands that fit machine registers. An exact number beside a float has become a float.
pub(super) enum Small {
    Integers(i128, i128),
    Ratios([i128; 2], [i128; 2]),
    Floats(f64, f64),
    Complexes(Complex64, Complex64),
    ComplexAndReal(Complex64, f64),
    RealAndComplex(f64, Complex64),
}

impl Small {
    #[inline(always)]
    pub(super) fn of(a: Value<'_>, b: Value<'_>) -> Option<Small> {
        if let (Some(m), Some(n)) = (small_integer(a), small_integer(b)) {
            return Some(Small::Integers(m, n));
        }
        if let (Some(p), Some(q)) = (small_ratio(a), small_ratio(b)) {
            return Some(Small::Ratios(p, q));
        }
        Some(match (small_real(a), small_real(b)) {
            (Some(x), Some(y)) => a.as_float().or(b.as_float()).and(Some(Small::Floats(x, y)))?,
            (Some(x), None) => Small::RealAndComplex(x, inexact_complex(b)?),
            (None, Some(y)) => Small::ComplexAndReal(inexact_complex(a)?, y),
            (None, None) => Small::Complexes(inexact_complex(a)?, inexact_complex(b)?),
        })
    }
}

/// An exact integer of at most 127 bits. It is never `i128::MIN`, so dividing it cannot overflow.
#[inline(always)]
pub fn small_integer(value: Value<'_>) -> Option<i128> {
    if let Some(n) = value.as_fixnum() {
        return Some(n.into());
    }
    let bignum = value.cast::<Bignum<'_>>()?;
    let magnitude = match *bignum.digits() {
        [low] => i128::from(low),
        [low, high] => i128::from(i64::try_from(high).ok()?) << 64 | i128::from(low),
        _ => return None,
    };
    Some(if bignum.is_negative() { -magnitude } else { magnitude })
}

/// A numerator and a denominator that are fixnums, so that a sum of two products cannot overflow.
#[inline(always)]
pub(super) fn small_ratio(value: Value<'_>) -> Option<[i128; 2]> {
    match value.cast::<Ratio<'_>>() {
        Some(q) => Some([q.numerator().as_fixnum()?.into(), q.denominator().as_fixnum()?.into()]),
        None => Some([value.as_fixnum()?.into(), 1]),
    }
}

/// The nearest float, where one conversion or one division gives it.
#[inline(always)]
fn small_real(value: Value<'_>) -> Option<f64> {
    let fixnum = || value.as_fixnum().map(|n| n as f64);
    let ratio = || {
        let terms = small_ratio(value)?.map(|term| i32::try_from(term).ok().map(f64::from));
        Some(terms[0]? / terms[1]?)
    };
    value
        .as_float()
        .or_else(fixnum)
        .or_else(|| small_integer(value).map(|n| n as f64))
        .or_else(ratio)
}

#[inline(always)]
fn inexact_complex(value: Value<'_>) -> Option<Complex64> {
    let z = value.cast::<Complex<'_>>()?;
    Some(Complex64::new(z.real().as_float()?, z.imaginary().as_float()?))
}

/// The bits of all the bignums in a number.
fn big_bits(value: Value<'_>) -> u64 {
    match value.view() {
        View::Bignum(n) => n.digits().len() as u64 * 64,
        View::Ratio(q) => big_bits(q.numerator()) + big_bits(q.denominator()),
        View::Complex(z) => big_bits(z.real()) + big_bits(z.imaginary()),
        _ => 0,
    }
}

#[inline]
fn copy_out<'h, T>(
    cx: Cx<'h>,
    value: Value<'h>,
    expected: &str,
    copy: impl FnOnce(Value<'h>) -> Option<T>,
) -> Result<T> {
    reserve_bits(cx, big_bits(value))?;
    copy(value).ok_or_else(|| Fault::wrong_type(cx, expected, value))
}

/// A copy of a number, paid for by its size.
#[inline]
pub fn expect_number<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<Number> {
    copy_out(cx, value, "a number", Value::to_number)
}

/// A copy of a real number, paid for by its size.
#[inline]
pub fn expect_real<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<Real> {
    copy_out(cx, value, "a real number", Value::to_real)
}

/// A copy of an integer, exact or not, paid for by its size.
#[inline]
pub fn expect_integer<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<Real> {
    copy_out(cx, value, "an integer", |value| {
        value.to_real().filter(|x| match x {
            Real::Int(_) | Real::Big(_) => true,
            Real::Ratio(_) => false,
            Real::Float(x) => x.fract() == 0.0,
        })
    })
}

/// A copy of an exact integer, paid for by its size.
#[inline]
pub fn expect_exact_integer<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<BigInt> {
    copy_out(cx, value, "an exact integer", Value::to_bigint)
}
