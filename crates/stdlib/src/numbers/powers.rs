//! Powers and square roots. A result is exact when the arguments are, and it can be.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_complex::Complex64;
use num_rational::BigRational;
use num_traits::Zero;
use osier_reader::{Number, Real};
use osier_runtime::number::{self, Fraction, complex, natural, real};
use osier_runtime::{Cx, Ratio, Result, Value, builtins};

use super::arithmetic::abs;
use super::exactness::to_float;
use super::predicates::{is_exact, is_exact_integer, is_negative, is_odd, is_zero, sign};
use super::transcendental::{complex_log, log_of_magnitude};
use super::{AnyNumber, Integer, Natural, RealNumber, elementary};

/// The square root of an exact number that is not negative, if that is a fraction.
fn exact_real_root(cx: Cx<'_>, x: &Real) -> Result<Option<Real>> {
    let Some(fraction) = Fraction::of(x) else { return Ok(None) };
    let root = |n: &BigInt| -> Result<Option<BigInt>> {
        let (root, rest) = natural::square_root(cx, n.magnitude())?;
        Ok(rest.is_zero().then(|| root.into()))
    };
    let Some(numerator) = root(&fraction.numerator)? else { return Ok(None) };
    let denominator = root(&fraction.denominator)?;
    Ok(denominator.map(|denominator| BigRational::new_raw(numerator, denominator).into()))
}

/// The square root of an exact number, if that is exact: `√((|z| + re)/2) ± i·√((|z| − re)/2)`.
fn exact_root(cx: Cx<'_>, z: &Number) -> Result<Option<Number>> {
    let (re, im) = complex::parts(z);
    let magnitude = match z {
        Number::Real(x) => Some(real::abs(x.clone())),
        Number::Complex(_) => exact_real_root(cx, &complex::norm(cx, z)?)?,
    };
    let Some(magnitude) = magnitude else { return Ok(None) };
    let root_of_half = |x: Real| exact_real_root(cx, &real::divide(cx, &x, &Real::Int(2))?);
    let root_re = root_of_half(real::add(cx, &magnitude, re)?)?;
    let root_im = root_of_half(real::subtract(cx, &magnitude, re)?)?;
    let is_below = real::sign(im) == Some(Ordering::Less);
    let signed = |im| if is_below { real::negate(im) } else { im };
    Ok(root_re.zip(root_im).map(|(re, im)| Number::rectangular(re, signed(im))))
}

/// The square root of `|x|`, also where `x` itself is beyond the range of floats.
fn inexact_real_root(x: &Real) -> f64 {
    let nearest = x.to_f64();
    match Fraction::of(x).filter(|_| real::is_exact(x) && !nearest.is_normal()) {
        None => nearest.abs().sqrt(),
        Some(Fraction { numerator, denominator }) => {
            let fours = (numerator.bits() as i64 - denominator.bits() as i64) / 2;
            let scaled = BigRational::new_raw(
                &*numerator << (-2 * fours).max(0),
                &*denominator << (2 * fours).max(0),
            );
            Real::from(scaled).to_f64().abs().sqrt() * (fours as f64).exp2()
        }
    }
}

/// The root with a positive real part, or else with an imaginary part that is not negative.
fn inexact_complex_root(z: Complex64) -> Complex64 {
    let root = elementary::sqrt(z);
    if root.re == 0.0 { Complex64::new(0.0, root.im.abs()) } else { root }
}

/// The square root of any number.
pub(super) fn root(cx: Cx<'_>, z: &Number) -> Result<Number> {
    if complex::is_exact(z)
        && let Some(root) = exact_root(cx, z)?
    {
        return Ok(root);
    }
    Ok(match z {
        Number::Real(x) if real::sign(x) == Some(Ordering::Less) => {
            complex::from_floats(Complex64::new(0.0, inexact_real_root(x)))
        }
        Number::Real(x) => inexact_real_root(x).into(),
        Number::Complex(_) => complex::from_floats(inexact_complex_root(complex::to_floats(z))),
    })
}

/// `base` to the power of an exact integer.
fn integer_power<'h>(cx: Cx<'h>, base: Value<'h>, exponent: Value<'h>) -> Result<Value<'h>> {
    if let Some(x) = base.as_float() {
        // As a float, a large exponent has lost its last bit, which decides the sign.
        let magnitude = x.abs().powf(to_float(cx, exponent)?);
        return Ok(cx.float(if is_odd(Integer(exponent)) {
            magnitude.copysign(x)
        } else {
            magnitude
        }));
    }
    let count = abs(cx, RealNumber(exponent))?;
    let z = number::expect_number(cx, base)?;
    let count = match count.as_fixnum() {
        Some(count) => count as u64,
        None if !complex::is_exact(&z) => return inexact_power(cx, base, exponent),
        // The powers of 0, ±1 and ±i repeat, and those of any other number fit no memory.
        None => u64::MAX - 3 + to_float(cx, number::modulo(cx, count, Value::count(4))?)? as u64,
    };
    let power = cx.number(&complex::power(cx, &z, count)?)?;
    if is_negative(RealNumber(exponent)) {
        number::divide(cx, Value::count(1), power)
    } else {
        Ok(power)
    }
}

fn inexact_power<'h>(cx: Cx<'h>, base: Value<'h>, exponent: Value<'h>) -> Result<Value<'h>> {
    let (z, w) = (number::expect_number(cx, base)?, number::expect_number(cx, exponent)?);
    if let (Number::Real(x), Number::Real(y)) = (&z, &w) {
        let (nearest, y) = (x.to_f64(), y.to_f64());
        let is_positive = real::sign(x) == Some(Ordering::Greater);
        if is_positive && real::is_exact(x) && !nearest.is_normal() {
            return Ok(cx.float((y * log_of_magnitude(x)).exp()));
        }
        if real::sign(x) != Some(Ordering::Less) || !y.is_finite() || y.fract() == 0.0 {
            return Ok(cx.float(nearest.powf(y)));
        }
    }
    if is_zero(AnyNumber(base)) {
        return match sign(number::parts(cx, exponent)?.0) {
            Some(Ordering::Greater) => Ok(base),
            _ if is_zero(AnyNumber(exponent)) => Ok(cx.float(1.0)),
            _ => Err(number::division_by_zero()),
        };
    }
    let log = complex::multiply(cx, &w, &complex::from_floats(complex_log(&z)))?;
    cx.number(&complex::from_floats(elementary::exp(complex::to_floats(&log))))
}

builtins!(
    /// `base` to the power `exponent`.
    #[name = "expt"]
    fn expt<'h>(cx: Cx<'h>, base: AnyNumber<'h>, exponent: AnyNumber<'h>) -> Result<Value<'h>> {
        if let (Some(n), Some(count @ 0..128)) = (base.0.as_fixnum(), exponent.0.as_fixnum())
            && let Some(power) = i128::from(n).checked_pow(count as u32)
        {
            return Ok(cx.wide_integer(power));
        }
        if let (Some(x @ 0.0..), Some(y)) = (base.0.as_float(), exponent.0.as_float()) {
            return Ok(cx.float(x.powf(y)));
        }
        if is_exact_integer(exponent.0) {
            return integer_power(cx, base.0, exponent.0);
        }
        if let Some(ratio) = exponent.0.cast::<Ratio<'h>>()
            && ratio.denominator().as_fixnum() == Some(2)
            && is_exact(base)
            && let Some(root) = exact_root(cx, &number::expect_number(cx, base.0)?)?
        {
            return integer_power(cx, cx.number(&root)?, ratio.numerator());
        }
        inexact_power(cx, base.0, exponent.0)
    }

    /// The principal square root of `z`: exact if `z` is an exact square.
    #[name = "sqrt"]
    fn sqrt<'h>(cx: Cx<'h>, z: Value<'h>) -> Result<Value<'h>> {
        match (z.as_float(), z.as_fixnum()) {
            (Some(x @ 0.0..), _) => Ok(cx.float(x.sqrt())),
            (_, Some(n @ 0..)) => {
                let root = (n as f64).sqrt();
                let whole = (root + 0.5) as i64;
                Ok(if whole * whole == n { cx.integer(whole) } else { cx.float(root) })
            }
            _ => cx.number(&root(cx, &number::expect_number(cx, z)?)?),
        }
    }

    /// Two values: the greatest integer whose square is at most `k`, and how much `k` exceeds that square.
    #[name = "exact-integer-sqrt"]
    fn exact_integer_sqrt<'h>(cx: Cx<'h>, k: Natural<'h>) -> Result<Value<'h>> {
        cx.values(&number::integer_square_root(cx, k.0)?)
    }
);
