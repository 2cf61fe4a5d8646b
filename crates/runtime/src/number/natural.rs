//! The arithmetic on natural numbers that takes more than linear time.
//!
//! A call into `num-bigint` cannot be interrupted, so long work is cut into steps of a few
//! milliseconds, each paid for before it is taken. The greatest common divisor and the square root
//! use better algorithms than that crate's, which go a bit at a time and at full precision.

use std::mem;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::cost::{self, STEP, words};
use crate::{Cx, Result};

/// Up to this many words in the divisor, long division is the quickest.
const LONG_DIVISION_WORDS: u64 = 64;

/// `n` divided by `2^bits`, and the remainder.
fn split(n: &BigUint, bits: u64) -> (BigUint, BigUint) {
    (n >> bits, n & ((BigUint::one() << bits) - 1u8))
}

/// `a · b`.
pub fn multiply(cx: Cx<'_>, a: &BigUint, b: &BigUint) -> Result<BigUint> {
    let (long, short) = if a.bits() < b.bits() { (b, a) } else { (a, b) };
    cost::reserve_bits(cx, long.bits() + short.bits())?;
    let work = cost::product(words(long), words(short));
    if work <= STEP || words(short) <= 1 {
        cost::spend(cx, work)?;
        return Ok(long * short);
    }
    let half = words(long) / 2 * 64;
    let (long_high, long_low) = split(long, half);
    if short.bits() <= half {
        return Ok((multiply(cx, &long_high, short)? << half) + multiply(cx, &long_low, short)?);
    }
    // Karatsuba's three products.
    let (short_high, short_low) = split(short, half);
    let high = multiply(cx, &long_high, &short_high)?;
    let low = multiply(cx, &long_low, &short_low)?;
    let middle = multiply(cx, &(long_high + long_low), &(short_high + short_low))? - &high - &low;
    Ok((((high << half) + middle) << half) + low)
}

/// The quotient and the remainder. The divisor is not zero.
pub(super) fn divide(cx: Cx<'_>, n: &BigUint, d: &BigUint) -> Result<(BigUint, BigUint)> {
    cost::reserve_bits(cx, n.bits())?;
    let quotient_bits = n.bits().saturating_sub(d.bits());
    let work = words(d).saturating_mul(quotient_bits / 64 + 1);
    if words(d) <= 1 || (words(d) <= LONG_DIVISION_WORDS && work <= STEP) {
        cost::spend(cx, work)?;
        return Ok(n.div_rem(d));
    }
    if d.bits() > quotient_bits + 128 {
        // The leading bits alone give a quotient that is at most one too great.
        let cut = d.bits() - quotient_bits - 64;
        let ((n_high, n_low), (d_high, d_low)) = (split(n, cut), split(d, cut));
        let (quotient, rest) = divide(cx, &n_high, &d_high)?;
        let (rest, owed) = ((rest << cut) + n_low, multiply(cx, &quotient, &d_low)?);
        return Ok(if rest < owed {
            (quotient - 1u8, rest + d - owed)
        } else {
            (quotient, rest - owed)
        });
    }
    let half = quotient_bits / 2;
    let (n_high, n_low) = split(n, half);
    let (high, rest) = divide(cx, &n_high, d)?;
    let (low, rest) = divide(cx, &((rest << half) + n_low), d)?;
    Ok(((high << half) + low, rest))
}

/// The logarithm to base 2, also of a number too great for a float.
pub fn log2(n: &BigUint) -> f64 {
    let dropped = n.bits().saturating_sub(64);
    (n >> dropped).to_f64().unwrap_or(f64::INFINITY).log2() + dropped as f64
}

/// `base` to the power `exponent`.
pub fn power(cx: Cx<'_>, base: &BigUint, exponent: u64) -> Result<BigUint> {
    cost::reserve_bits(cx, (log2(base) * exponent as f64) as u64)?;
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd = base >> twos;
    let mut result = BigUint::one();
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        result = multiply(cx, &result, &result)?;
        if exponent >> bit & 1 == 1 {
            result = multiply(cx, &result, &odd)?;
        }
    }
    Ok(result << (twos * exponent))
}

/// The greatest `s` with `s² ≤ n`, and `n − s²`, by Zimmermann's Karatsuba square root.
pub fn square_root(cx: Cx<'_>, n: &BigUint) -> Result<(BigUint, BigUint)> {
    if let Some(n) = n.to_u128() {
        let root = n.isqrt();
        return Ok((root.into(), (n - root * root).into()));
    }
    cost::reserve_bits(cx, n.bits())?;
    let quarter = (n.bits() - 1) / 4;
    let (high, low) = split(n, 2 * quarter);
    let (second, lowest) = split(&low, quarter);
    let (root, rest) = square_root(cx, &high)?;
    let (digit, rest) = divide(cx, &((rest << quarter) + second), &(&root << 1))?;
    let (rest, owed) = ((rest << quarter) + lowest, multiply(cx, &digit, &digit)?);
    let root = (root << quarter) + digit;
    Ok(if rest < owed {
        let rest = rest + (&root << 1) - 1u8 - owed;
        (root - 1u8, rest)
    } else {
        (root, rest - owed)
    })
}

/// The greatest common divisor, by Lehmer's algorithm.
pub fn gcd(cx: Cx<'_>, a: &BigUint, b: &BigUint) -> Result<BigUint> {
    cost::reserve_bits(cx, a.bits().max(b.bits()))?;
    let (mut a, mut b) = (BigInt::from(a.max(b).clone()), BigInt::from(a.min(b).clone()));
    while !b.is_zero() {
        if let (Some(a), Some(b)) = (a.to_u64(), b.to_u64()) {
            return Ok(a.gcd(&b).into());
        }
        cost::spend(cx, 8 * words(a.magnitude()))?;
        if let Some([[p, q], [r, s]]) = leading_steps(&a, &b) {
            (a, b) = (&a * p + &b * q, a * r + b * s);
        } else {
            let (_, rest) = divide(cx, a.magnitude(), b.magnitude())?;
            a = mem::replace(&mut b, rest.into());
        }
    }
    Ok(a.into_parts().1)
}

/// The matrix of those steps of Euclid's algorithm that the leading bits of `a ≥ b` decide, if any.
fn leading_steps(a: &BigInt, b: &BigInt) -> Option<[[i64; 2]; 2]> {
    let dropped = a.bits() - 62;
    let (mut x, mut y) = ((a >> dropped).to_i64()?, (b >> dropped).to_i64()?);
    let [[mut p, mut q], [mut r, mut s]] = [[1, 0], [0, 1]];
    while y + r != 0 && y + s != 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        (p, r) = (r, p - quotient * r);
        (q, s) = (s, q - quotient * s);
        (x, y) = (y, x - quotient * y);
    }
    (q != 0).then_some([[p, q], [r, s]])
}
