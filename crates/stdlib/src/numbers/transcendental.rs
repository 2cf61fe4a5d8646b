//! Exponentials, logarithms and trigonometry.
//!
//! Each function is exact at the one exact point where its value is rational, and gives a complex
//! result outside its real domain.

use std::cmp::Ordering;
use std::f64::consts::{FRAC_PI_2, LN_2, PI};

use num_complex::Complex64;
use osier_reader::{Number, Real};
use osier_runtime::number::{self, Fraction, complex, natural, real};
use osier_runtime::{Complex, Cx, Result, Value, builtins};

use super::exactness::to_float;
use super::predicates::{is_real, sign};
use super::{AnyNumber, RealNumber, elementary};

/// The natural logarithm of `|x|`, also where `x` itself is beyond the range of floats.
pub(super) fn log_of_magnitude(x: &Real) -> f64 {
    let nearest = x.to_f64();
    match Fraction::of(x).filter(|_| real::is_exact(x) && !nearest.is_normal()) {
        None => nearest.abs().ln(),
        Some(Fraction { numerator, denominator }) => {
            (natural::log2(numerator.magnitude()) - natural::log2(denominator.magnitude())) * LN_2
        }
    }
}

/// The principal natural logarithm.
pub(super) fn complex_log(z: &Number) -> Complex64 {
    match z {
        Number::Real(x) if real::sign(x) == Some(Ordering::Less) => {
            Complex64::new(log_of_magnitude(x), PI)
        }
        Number::Real(Real::Float(x)) if *x == 0.0 && x.is_sign_negative() => {
            Complex64::new(f64::NEG_INFINITY, PI)
        }
        Number::Real(x) => log_of_magnitude(x).into(),
        Number::Complex(_) => elementary::log(complex::to_floats(z)),
    }
}

fn natural_log<'h>(cx: Cx<'h>, z: Value<'h>) -> Result<Value<'h>> {
    match (z.as_float(), z.as_fixnum()) {
        (Some(x), _) if x > 0.0 => Ok(cx.float(x.ln())),
        (_, Some(1)) => Ok(Value::count(0)),
        _ => {
            let log = complex_log(&number::expect_number(cx, z)?);
            let is_real = is_real(z) && log.im == 0.0;
            Ok(if is_real { cx.float(log.re) } else { number::inexact_complex(cx, log) })
        }
    }
}

/// A function whose value at the exact integer `at` is the exact integer `value`.
#[inline(always)]
fn evaluate<'h>(
    cx: Cx<'h>,
    AnyNumber(z): AnyNumber<'h>,
    (at, value): (i64, usize),
    of_real: impl FnOnce(f64) -> Value<'h>,
    of_complex: fn(Complex64) -> Complex64,
) -> Result<Value<'h>> {
    match z.cast::<Complex<'h>>() {
        None if z.as_fixnum() == Some(at) => Ok(Value::count(value)),
        None => Ok(of_real(to_float(cx, z)?)),
        Some(z) => {
            let z = Complex64::new(to_float(cx, z.real())?, to_float(cx, z.imaginary())?);
            Ok(number::inexact_complex(cx, of_complex(z)))
        }
    }
}

/// The arcsine of a real number beyond ±1, on the side of the cut that the report's formula takes.
fn arcsine_on_cut(x: f64) -> Complex64 {
    Complex64::new(FRAC_PI_2, -x.abs().acosh()) * x.signum()
}

/// The angle of the point (`x`, `y`).
pub(super) fn angle_of<'h>(cx: Cx<'h>, y: Value<'h>, x: Value<'h>) -> Result<Value<'h>> {
    let (rise, run) = (to_float(cx, y)?, to_float(cx, x)?);
    if y.as_float().is_some() || x.as_float().is_some() {
        return Ok(cx.float(rise.atan2(run)));
    }
    Ok(match (sign(y), sign(x)) {
        (Some(Ordering::Equal), Some(Ordering::Equal | Ordering::Greater)) => Value::count(0),
        (_, Some(Ordering::Equal)) => cx.float(FRAC_PI_2.copysign(rise)),
        _ if rise.is_normal() && run.is_normal() => cx.float(rise.atan2(run)),
        // The slope may be within the range of floats though the coordinates are not.
        _ => {
            let slope = to_float(cx, number::divide(cx, y, x)?)?;
            cx.float(slope.copysign(rise).atan2(run.signum()))
        }
    })
}

builtins!(
    /// The number e to the power `z`.
    #[name = "exp"]
    fn exp<'h>(cx: Cx<'h>, z: AnyNumber<'h>) -> Result<Value<'h>> {
        evaluate(cx, z, (0, 1), |x| cx.float(x.exp()), elementary::exp)
    }

    /// The logarithm of `z`: to `base`, or else the natural one.
    #[name = "log"]
    fn log<'h>(cx: Cx<'h>, z: AnyNumber<'h>, base: Option<AnyNumber<'h>>) -> Result<Value<'h>> {
        let Some(AnyNumber(base)) = base else { return natural_log(cx, z.0) };
        if is_real(z.0) && is_real(base) {
            // A quotient of logarithms would miss the powers of these bases by a rounding error.
            match (to_float(cx, z.0)?, to_float(cx, base)?) {
                (x @ f64::MIN_POSITIVE..=f64::MAX, 2.0) => return Ok(cx.float(x.log2())),
                (x @ f64::MIN_POSITIVE..=f64::MAX, 10.0) => return Ok(cx.float(x.log10())),
                _ => {}
            }
        }
        number::divide(cx, natural_log(cx, z.0)?, natural_log(cx, base)?)
    }

    /// The sine of `z` radians.
    #[name = "sin"]
    pub(super) fn sin<'h>(cx: Cx<'h>, z: AnyNumber<'h>) -> Result<Value<'h>> {
        evaluate(cx, z, (0, 0), |x| cx.float(x.sin()), elementary::sin)
    }

    /// The cosine of `z` radians.
    #[name = "cos"]
    pub(super) fn cos<'h>(cx: Cx<'h>, z: AnyNumber<'h>) -> Result<Value<'h>> {
        evaluate(cx, z, (0, 1), |x| cx.float(x.cos()), elementary::cos)
    }

    /// The tangent of `z` radians.
    #[name = "tan"]
    fn tan<'h>(cx: Cx<'h>, z: AnyNumber<'h>) -> Result<Value<'h>> {
        evaluate(cx, z, (0, 0), |x| cx.float(x.tan()), elementary::tan)
    }

    /// The arcsine of `z`, in radians.
    #[name = "asin"]
    fn asin<'h>(cx: Cx<'h>, z: AnyNumber<'h>) -> Result<Value<'h>> {
        let of_real = |x: f64| match x.abs() > 1.0 {
            true => number::inexact_complex(cx, arcsine_on_cut(x)),
            false => cx.float(x.asin()),
        };
        evaluate(cx, z, (0, 0), of_real, elementary::asin)
    }

    /// The arccosine of `z`, in radians.
    #[name = "acos"]
    fn acos<'h>(cx: Cx<'h>, z: AnyNumber<'h>) -> Result<Value<'h>> {
        let of_real = |x: f64| match x.abs() > 1.0 {
            true => number::inexact_complex(cx, FRAC_PI_2 - arcsine_on_cut(x)),
            false => cx.float(x.acos()),
        };
        evaluate(cx, z, (1, 0), of_real, elementary::acos)
    }

    /// The arctangent of `y`; or the angle of the point (`x`, `y`), from -π to π.
    #[name = "atan"]
    fn atan<'h>(cx: Cx<'h>, y: AnyNumber<'h>, x: Option<RealNumber<'h>>) -> Result<Value<'h>> {
        match x {
            Some(x) => angle_of(cx, y.0, x.0),
            None => evaluate(cx, y, (0, 0), |y| cx.float(y.atan()), elementary::atan),
        }
    }
);
