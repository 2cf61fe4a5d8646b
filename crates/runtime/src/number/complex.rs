//! Arithmetic on any two numbers, in terms of that on their real and imaginary parts.
//!
//! A real operand is not widened with a zero, which would turn an infinite part into NaN and lose
//! the sign of a zero one.

use num_complex::Complex64;
use osier_reader::{Number, Real};

use super::rational::Fraction;
use super::real;
use crate::{Cx, Result};

/// The real and the imaginary part.
pub fn parts(z: &Number) -> (&Real, &Real) {
    match z {
        Number::Real(x) => (x, &Real::Int(0)),
        Number::Complex(parts) => (&parts[0], &parts[1]),
    }
}

/// Whether neither part is a float.
pub fn is_exact(z: &Number) -> bool {
    let (re, im) = parts(z);
    real::is_exact(re) && real::is_exact(im)
}

/// The nearest pair of floats.
pub fn to_floats(z: &Number) -> Complex64 {
    let (re, im) = parts(z);
    Complex64::new(re.to_f64(), im.to_f64())
}

/// The number with these inexact parts.
pub fn from_floats(z: Complex64) -> Number {
    Number::rectangular(Real::Float(z.re), Real::Float(z.im))
}

/// `z + w`.
pub fn add(cx: Cx<'_>, z: &Number, w: &Number) -> Result<Number> {
    let ((a, b), (c, d)) = (parts(z), parts(w));
    let im = match (b, d) {
        (im, Real::Int(0)) | (Real::Int(0), im) => im.clone(),
        _ => real::add(cx, b, d)?,
    };
    Ok(Number::rectangular(real::add(cx, a, c)?, im))
}

/// `z − w`.
pub fn subtract(cx: Cx<'_>, z: &Number, w: &Number) -> Result<Number> {
    let ((a, b), (c, d)) = (parts(z), parts(w));
    let im = match b {
        Real::Int(0) => real::negate(d.clone()),
        _ => real::subtract(cx, b, d)?,
    };
    Ok(Number::rectangular(real::subtract(cx, a, c)?, im))
}

/// `z · w`.
pub fn multiply(cx: Cx<'_>, z: &Number, w: &Number) -> Result<Number> {
    if let (z, Number::Real(x)) | (Number::Real(x), z) = (z, w) {
        return scale(cx, z, x, real::multiply);
    }
    let ((a, b), (c, d)) = (parts(z), parts(w));
    let (ac, bd) = (real::multiply(cx, a, c)?, real::multiply(cx, b, d)?);
    let (ad, bc) = (real::multiply(cx, a, d)?, real::multiply(cx, b, c)?);
    Ok(Number::rectangular(real::subtract(cx, &ac, &bd)?, real::add(cx, &ad, &bc)?))
}

/// `z / w`.
pub fn divide(cx: Cx<'_>, z: &Number, w: &Number) -> Result<Number> {
    if let Number::Real(x) = w {
        return scale(cx, z, x, real::divide);
    }
    if !(is_exact(z) && is_exact(w)) {
        return Ok(from_floats(divide_floats(to_floats(z), to_floats(w))));
    }
    let (c, d) = parts(w);
    let conjugate = Number::rectangular(c.clone(), real::negate(d.clone()));
    let (numerator, denominator) = (multiply(cx, z, &conjugate)?, norm(cx, w)?);
    scale(cx, &numerator, &denominator, real::divide)
}

/// The square of the magnitude.
pub fn norm(cx: Cx<'_>, z: &Number) -> Result<Real> {
    let (re, im) = parts(z);
    let squares = (real::multiply(cx, re, re)?, real::multiply(cx, im, im)?);
    real::add(cx, &squares.0, &squares.1)
}

/// `z` to a natural power, by repeated squaring.
pub fn power(cx: Cx<'_>, z: &Number, exponent: u64) -> Result<Number> {
    if let Number::Real(x) = z
        && real::is_exact(x)
        && let Some(fraction) = Fraction::of(x)
    {
        return fraction.power(cx, exponent).map(Number::Real);
    }
    let mut result = Number::from(1);
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        result = multiply(cx, &result, &result)?;
        if exponent >> bit & 1 == 1 {
            result = multiply(cx, &result, z)?;
        }
    }
    Ok(result)
}

fn scale<'h>(
    cx: Cx<'h>,
    z: &Number,
    x: &Real,
    operation: impl Fn(Cx<'h>, &Real, &Real) -> Result<Real>,
) -> Result<Number> {
    Ok(match z {
        Number::Real(re) => Number::Real(operation(cx, re, x)?),
        Number::Complex(parts) => {
            Number::rectangular(operation(cx, &parts[0], x)?, operation(cx, &parts[1], x)?)
        }
    })
}

/// Smith's method: the textbook formula overflows as soon as `|w|²` does.
pub(super) fn divide_floats(z: Complex64, w: Complex64) -> Complex64 {
    if w.re.is_infinite() && w.im.is_infinite() {
        z * Complex64::new(w.re.recip(), -w.im.recip())
    } else if w.re.abs() >= w.im.abs() {
        let ratio = w.im / w.re;
        Complex64::new(z.re + z.im * ratio, z.im - z.re * ratio) / (w.re + w.im * ratio)
    } else {
        let ratio = w.re / w.im;
        Complex64::new(z.re * ratio + z.im, z.im * ratio - z.re) / (w.re * ratio + w.im)
    }
}
