//! The elementary functions of a pair of floats.
//!
//! The textbook formulas lose a tiny part beside 1, overflow on the way to a finite result, and
//! multiply zero by infinity. These follow Kahan's "Branch Cuts for Complex Elementary Functions".
//! On a cut, the inverse functions take the side of the report's formulas, whatever a zero's sign.

use std::f64::consts::{FRAC_PI_2, LN_2};

use num_complex::Complex64;

/// Beyond this, 1 is nothing beside a number, and its square is about to overflow.
const HUGE: f64 = 1e150;
/// Beyond this, `exp` is about to overflow.
const LARGEST_EXPONENT: f64 = 700.0;

/// The power of 4 by which `z` is best scaled, so that its magnitude is a normal float.
fn scale_of(z: Complex64) -> i32 {
    match z.re.abs().max(z.im.abs()) {
        HUGE.. => -1,
        ..1e-290 => 54,
        _ => 0,
    }
}

fn is_huge(z: Complex64) -> bool {
    z.re.abs().max(z.im.abs()) > HUGE
}

/// `factor · function(x)`, for a function that is `±eˣ` or half of it where `x` is large.
fn grown(factor: f64, function: fn(f64) -> f64, x: f64) -> f64 {
    match function(x) {
        value if factor == 0.0 => factor * 1f64.copysign(value),
        value if value.is_infinite() => {
            let rest = ((x.abs() - LARGEST_EXPONENT) / 2.0).exp();
            factor * function(LARGEST_EXPONENT.copysign(x)) * rest * rest
        }
        value => factor * value,
    }
}

pub(super) fn sqrt(z: Complex64) -> Complex64 {
    if z.im.is_infinite() {
        return Complex64::new(f64::INFINITY, z.im);
    }
    let scale = scale_of(z);
    let scaled = z * 4f64.powi(scale);
    let larger = ((scaled.re.abs() + scaled.norm()) / 2.0).sqrt() / 2f64.powi(scale);
    let smaller = if larger == 0.0 { 0.0 } else { z.im.abs() / (2.0 * larger) };
    let (re, im) = if z.re >= 0.0 { (larger, smaller) } else { (smaller, larger) };
    Complex64::new(re, im.copysign(z.im))
}

pub(super) fn exp(z: Complex64) -> Complex64 {
    if z.re.is_infinite() && !z.im.is_finite() {
        return if z.re < 0.0 { 0.0.into() } else { Complex64::new(z.re, f64::NAN) };
    }
    Complex64::new(grown(z.im.cos(), f64::exp, z.re), grown(z.im.sin(), f64::exp, z.re))
}

pub(super) fn log(z: Complex64) -> Complex64 {
    let (larger, smaller) = (z.re.abs().max(z.im.abs()), z.re.abs().min(z.im.abs()));
    let re = if (0.75..1.25).contains(&z.norm()) {
        smaller.mul_add(smaller, (larger - 1.0) * (larger + 1.0)).ln_1p() / 2.0
    } else {
        let scale = scale_of(z);
        (z * 4f64.powi(scale)).norm().ln() - f64::from(2 * scale) * LN_2
    };
    Complex64::new(re, z.arg())
}

pub(super) fn sin(z: Complex64) -> Complex64 {
    Complex64::new(grown(z.re.sin(), f64::cosh, z.im), grown(z.re.cos(), f64::sinh, z.im))
}

pub(super) fn cos(z: Complex64) -> Complex64 {
    Complex64::new(grown(z.re.cos(), f64::cosh, z.im), grown(-z.re.sin(), f64::sinh, z.im))
}

pub(super) fn tan(z: Complex64) -> Complex64 {
    if z.im.abs() > 20.0 {
        let wave = if z.re.is_finite() { 4.0 * z.re.sin() * z.re.cos() } else { 0.0 };
        return Complex64::new(wave * (-2.0 * z.im.abs()).exp(), z.im.signum());
    }
    let (tangent, sinh) = (z.re.tan(), z.im.sinh());
    let secant_squared = 1.0 + tangent * tangent;
    Complex64::new(tangent, secant_squared * z.im.cosh() * sinh)
        / (1.0 + secant_squared * sinh * sinh)
}

/// `√(1 − z)` and `√(1 + z)`, and the imaginary part of the arcsine.
fn arc_parts(z: Complex64) -> (Complex64, Complex64, f64) {
    let z = if z.im == 0.0 && z.re.abs() > 1.0 {
        Complex64::new(z.re, 0f64.copysign(-z.re))
    } else {
        z
    };
    let below = sqrt(Complex64::new(1.0 - z.re, -z.im));
    let above = sqrt(Complex64::new(1.0 + z.re, z.im));
    let height = if is_huge(z) { log(z).re + LN_2 } else { (below.conj() * above).im.asinh() };
    (below, above, height.copysign(z.im))
}

pub(super) fn asin(z: Complex64) -> Complex64 {
    let (below, above, height) = arc_parts(z);
    let run = if is_huge(z) { z.im } else { (below * above).re };
    Complex64::new(z.re.atan2(run.abs()), height)
}

pub(super) fn acos(z: Complex64) -> Complex64 {
    let (below, above, height) = arc_parts(z);
    let re = if is_huge(z) { z.im.abs().atan2(z.re) } else { 2.0 * below.re.atan2(above.re) };
    Complex64::new(re, -height)
}

pub(super) fn atan(z: Complex64) -> Complex64 {
    let y = z.im.abs();
    let x = if z.re == 0.0 && y > 1.0 { 0f64.copysign(z.im) } else { z.re };
    if is_huge(z) {
        let half = (z / 2.0).norm();
        let im = if half.is_infinite() { 0.0 } else { y / 4.0 / half / half };
        return Complex64::new(FRAC_PI_2 * x.signum(), im.copysign(z.im));
    }
    let im = match x.hypot(1.0 - y) {
        to_pole @ ..1e-100 => (LN_2 - to_pole.ln()) / 2.0,
        to_pole => (4.0 * y / to_pole / to_pole).ln_1p() / 4.0,
    };
    Complex64::new((2.0 * x).atan2((1.0 - y) * (1.0 + y) - x * x) / 2.0, im.copysign(z.im))
}
