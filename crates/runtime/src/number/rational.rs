//! Exact integers and fractions of any size.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{Float, One, Signed, Zero};
use osier_reader::Real;

use super::{Rounding, cost, natural};
use crate::{Cx, Result};

/// A fraction in lowest terms with a positive denominator, which may be one.
#[derive(Clone)]
pub struct Fraction<'a> {
    /// The numerator, which has the sign.
    pub numerator: Cow<'a, BigInt>,
    /// The denominator.
    pub denominator: Cow<'a, BigInt>,
}

impl<'a> Fraction<'a> {
    pub(super) fn new(numerator: BigInt, denominator: BigInt) -> Self {
        Fraction { numerator: Cow::Owned(numerator), denominator: Cow::Owned(denominator) }
    }

    fn whole(n: Cow<'a, BigInt>) -> Self {
        Fraction { numerator: n, denominator: Cow::Owned(BigInt::one()) }
    }

    /// The exact value of a number, unless that is an infinity or NaN.
    pub fn of(x: &'a Real) -> Option<Self> {
        Some(match x {
            Real::Int(n) => Fraction::whole(Cow::Owned((*n).into())),
            Real::Big(n) => Fraction::whole(Cow::Borrowed(n)),
            Real::Ratio(n) => Fraction {
                numerator: Cow::Borrowed(n.numer()),
                denominator: Cow::Borrowed(n.denom()),
            },
            Real::Float(x) if !x.is_finite() => return None,
            Real::Float(x) if *x == 0.0 => Fraction::whole(Cow::Owned(BigInt::ZERO)),
            Real::Float(x) => {
                let (mantissa, exponent, sign) = x.integer_decode();
                let twos = mantissa.trailing_zeros();
                let odd = BigInt::from((mantissa >> twos) as i64 * i64::from(sign));
                let exponent = i32::from(exponent) + twos as i32;
                Fraction::new(odd << exponent.max(0), BigInt::one() << (-exponent).max(0))
            }
        })
    }

    /// The number with this value.
    pub fn into_real(self) -> Real {
        BigRational::new_raw(self.numerator.into_owned(), self.denominator.into_owned()).into()
    }

    fn is_whole(&self) -> bool {
        self.denominator.is_one()
    }

    /// One over a fraction that is not zero.
    pub(super) fn inverse(self) -> Self {
        if self.numerator.is_negative() {
            Fraction::new(-self.denominator.into_owned(), -self.numerator.into_owned())
        } else {
            Fraction { numerator: self.denominator, denominator: self.numerator }
        }
    }

    /// The sum or the difference, according to what `combine` does with two integers.
    ///
    /// Here and in a product, common factors are sought in the operands and not in the result,
    /// which is twice as long (Knuth, section 4.5.1).
    pub(super) fn sum(
        &self,
        cx: Cx<'_>,
        other: &Fraction,
        combine: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Result<Real> {
        if self.is_whole() && other.is_whole() {
            cost::reserve_bits(cx, self.numerator.bits().max(other.numerator.bits()))?;
            return Ok(combine(&self.numerator, &other.numerator).into());
        }
        let common = gcd(cx, &self.denominator, &other.denominator)?;
        let own_rest = cancel(cx, &self.denominator, &common)?;
        let other_rest = cancel(cx, &other.denominator, &common)?;
        let numerator = combine(
            &multiply(cx, &self.numerator, &other_rest)?,
            &multiply(cx, &other.numerator, &own_rest)?,
        );
        let common = gcd(cx, &numerator, &common)?;
        let other_rest = cancel(cx, &other.denominator, &common)?;
        let denominator = multiply(cx, &own_rest, &other_rest)?;
        Ok(Fraction::new(cancel(cx, &numerator, &common)?.into_owned(), denominator).into_real())
    }

    pub(super) fn product(&self, cx: Cx<'_>, other: &Fraction) -> Result<Real> {
        if self.is_whole() && other.is_whole() {
            return Ok(multiply(cx, &self.numerator, &other.numerator)?.into());
        }
        let (a, d) = lowest_terms(cx, &self.numerator, &other.denominator)?;
        let (c, b) = lowest_terms(cx, &other.numerator, &self.denominator)?;
        Ok(Fraction::new(multiply(cx, &a, &c)?, multiply(cx, &b, &d)?).into_real())
    }

    pub(super) fn compare(&self, cx: Cx<'_>, other: &Fraction) -> Result<Ordering> {
        if self.denominator == other.denominator || self.numerator.sign() != other.numerator.sign()
        {
            return Ok(self.numerator.cmp(&other.numerator));
        }
        let left = multiply(cx, &self.numerator, &other.denominator)?;
        Ok(left.cmp(&multiply(cx, &other.numerator, &self.denominator)?))
    }

    pub(super) fn power(&self, cx: Cx<'_>, exponent: u64) -> Result<Real> {
        let sign = if exponent % 2 == 1 { self.numerator.sign() } else { Sign::Plus };
        let numerator = natural::power(cx, self.numerator.magnitude(), exponent)?;
        let denominator = natural::power(cx, self.denominator.magnitude(), exponent)?;
        Ok(Fraction::new(BigInt::from_biguint(sign, numerator), denominator.into()).into_real())
    }
}

fn multiply(cx: Cx<'_>, a: &BigInt, b: &BigInt) -> Result<BigInt> {
    let magnitude = natural::multiply(cx, a.magnitude(), b.magnitude())?;
    Ok(BigInt::from_biguint(a.sign() * b.sign(), magnitude))
}

/// The quotient and the remainder. The divisor is not zero.
pub(super) fn divide(
    cx: Cx<'_>,
    n: &BigInt,
    d: &BigInt,
    rounding: Rounding,
) -> Result<(BigInt, BigInt)> {
    let (quotient, rest) = natural::divide(cx, n.magnitude(), d.magnitude())?;
    let quotient = BigInt::from_biguint(n.sign() * d.sign(), quotient);
    let rest = BigInt::from_biguint(n.sign(), rest);
    Ok(if rounding == Rounding::Floor && !rest.is_zero() && n.sign() != d.sign() {
        (quotient - 1, rest + d)
    } else {
        (quotient, rest)
    })
}

fn gcd(cx: Cx<'_>, a: &BigInt, b: &BigInt) -> Result<BigInt> {
    if b.is_one() {
        return Ok(BigInt::one());
    }
    Ok(natural::gcd(cx, a.magnitude(), b.magnitude())?.into())
}

/// `n` without one of its factors.
fn cancel<'a>(cx: Cx<'_>, n: &'a BigInt, factor: &BigInt) -> Result<Cow<'a, BigInt>> {
    if factor.is_one() {
        return Ok(Cow::Borrowed(n));
    }
    Ok(Cow::Owned(divide(cx, n, factor, Rounding::Truncate)?.0))
}

fn lowest_terms<'a>(
    cx: Cx<'_>,
    n: &'a BigInt,
    d: &'a BigInt,
) -> Result<(Cow<'a, BigInt>, Cow<'a, BigInt>)> {
    let common = gcd(cx, n, d)?;
    Ok((cancel(cx, n, &common)?, cancel(cx, d, &common)?))
}
