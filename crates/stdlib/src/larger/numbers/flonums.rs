//! The procedures of SRFI 144 that are not generic ones under another name.

use osier_runtime::{Cx, Fault, FromValue, Result, Value, builtins, number};

use crate::numbers::AnyNumber;

/// The work of a Bessel function grows with its order, and cannot be interrupted.
const HIGHEST_ORDER: u64 = 100_000;

#[derive(Clone, Copy)]
struct Flonum(f64);

impl FromValue<'_> for Flonum {
    const EXPECTED: &'static str = "a flonum";

    #[inline(always)]
    fn from_value(value: Value<'_>) -> Option<Self> {
        value.as_float().map(Flonum)
    }
}

/// Takes any numbers, as the instructions do that `fl+` and `fl*` are compiled to.
fn combine<'h>(
    cx: Cx<'h>,
    identity: f64,
    operands: &[Value<'h>],
    operation: fn(Cx<'h>, Value<'h>, Value<'h>) -> Result<Value<'h>>,
) -> Result<Value<'h>> {
    let Some((&first, others)) = operands.split_first() else { return Ok(cx.float(identity)) };
    let AnyNumber(first) = cx.expect(first)?;
    others.iter().try_fold(first, |result, &next| operation(cx, result, next))
}

fn extreme<'h>(
    cx: Cx<'h>,
    of_none: f64,
    all: &[Value<'h>],
    pick: fn(f64, f64) -> f64,
) -> Result<f64> {
    let start = if all.is_empty() { of_none } else { f64::NAN };
    all.iter().try_fold(start, |best, &next| Ok(pick(best, cx.expect::<Flonum>(next)?.0)))
}

/// The least `n` for which `x` times 2^`n` is whole.
fn fraction_bits(x: f64) -> i32 {
    if !x.is_finite() || x.fract() == 0.0 {
        return 0;
    }
    let (fraction, exponent) = libm::frexp(x);
    let digits = f64::MANTISSA_DIGITS as i32;
    digits - exponent - (libm::ldexp(fraction, digits) as i64).trailing_zeros() as i32
}

fn bessel(cx: Cx<'_>, n: i64, x: Flonum, function: fn(i32, f64) -> f64) -> Result<f64> {
    if n.unsigned_abs() > HIGHEST_ORDER {
        let message = format!("the order {n} is beyond {HIGHEST_ORDER}");
        return Err(Fault::new("osier::run::out_of_range", message));
    }
    cx.charge(32 + 4 * n.unsigned_abs() as usize)?;
    Ok(function(n as i32, x.0))
}

/// Declares the functions from flonums to a flonum, and then any other builtins.
macro_rules! functions {
    ($($(#[doc = $doc:literal])+ $name:literal $function:ident($($x:ident),+) = $body:expr;)* { $($others:tt)* }) => {
        builtins!(
            $($(#[doc = $doc])+
            #[name = $name]
            fn $function($($x: Flonum),+) -> f64 {
                $(let Flonum($x) = $x;)+
                $body
            })*
            $($others)*
        );
    };
}

functions! {
    /// The flonum next to `x` in the direction of `y`.
    "fladjacent" adjacent(x, y) = if x == y { x } else { libm::nextafter(x, y) };
    /// The flonum with the magnitude of `x` and the sign of `y`.
    "flcopysign" copy_sign(x, y) = x.copysign(y);
    /// The binary exponent of `x`, as a flonum.
    "flexponent" exponent(x) =
        if x.is_finite() && x != 0.0 { libm::ilogb(x).into() } else { x.abs().ln() };
    /// `x * y + z`, rounded once.
    "fl+*" multiply_add(x, y, z) = x.mul_add(y, z);
    /// The magnitude of `x - y`.
    "flabsdiff" absolute_difference(x, y) = (x - y).abs();
    /// `x - y`, or zero if that is negative.
    "flposdiff" positive_difference(x, y) = libm::fdim(x, y);
    /// One, with the sign of `x`.
    "flsgn" sign(x) = 1_f64.copysign(x);
    /// The numerator of `x` in lowest terms. That of an infinity is itself.
    "flnumerator" numerator(x) = libm::ldexp(x, fraction_bits(x));
    /// The denominator of `x` in lowest terms. That of an infinity is one.
    "fldenominator" denominator(x) = if x.is_nan() { x } else { libm::ldexp(1.0, fraction_bits(x)) };
    /// Two to the power `x`.
    "flexp2" exp2(x) = x.exp2();
    /// e to the power `x`, less one. It is accurate for a small `x`.
    "flexp-1" exp_less_one(x) = x.exp_m1();
    /// The square root of `x`, or NaN if `x` is negative.
    "flsqrt" square_root(x) = x.sqrt();
    /// The cube root of `x`.
    "flcbrt" cube_root(x) = libm::cbrt(x);
    /// The length of the hypotenuse of a right triangle with the sides `x` and `y`.
    "flhypot" hypotenuse(x, y) = x.hypot(y);
    /// `x` to the power `y`, or NaN if that is not real.
    "flexpt" power(x, y) = x.powf(y);
    /// The natural logarithm of `x`, or NaN if `x` is negative.
    "fllog" log(x) = x.ln();
    /// The natural logarithm of `x + 1`. It is accurate for a small `x`.
    "fllog1+" log_one_plus(x) = x.ln_1p();
    /// The logarithm of `x` to base 2.
    "fllog2" log2(x) = x.log2();
    /// The logarithm of `x` to base 10.
    "fllog10" log10(x) = x.log10();
    /// The arcsine of `x`, or NaN if that is not real.
    "flasin" asin(x) = x.asin();
    /// The arccosine of `x`, or NaN if that is not real.
    "flacos" acos(x) = x.acos();
    /// The hyperbolic sine of `x`.
    "flsinh" sinh(x) = x.sinh();
    /// The hyperbolic cosine of `x`.
    "flcosh" cosh(x) = x.cosh();
    /// The hyperbolic tangent of `x`.
    "fltanh" tanh(x) = x.tanh();
    /// The inverse hyperbolic sine of `x`.
    "flasinh" asinh(x) = libm::asinh(x);
    /// The inverse hyperbolic cosine of `x`.
    "flacosh" acosh(x) = if x < 1.0 { f64::NAN } else { libm::acosh(x) };
    /// The inverse hyperbolic tangent of `x`.
    "flatanh" atanh(x) = libm::atanh(x);
    /// `x` over `y`, rounded towards zero.
    "flquotient" quotient(x, y) = match ((x - x % y) / y).round() {
        // Rounding `x / y` first could reach the next integer.
        whole if whole.is_finite() => whole.copysign(x / y),
        _ => x / y,
    };
    /// The remainder of `x` over `y` that has the sign of `x`.
    "flremainder" remainder(x, y) = x % y;
    /// The gamma function of `x`.
    "flgamma" gamma(x) = libm::tgamma(x);
    /// The error function of `x`.
    "flerf" erf(x) = libm::erf(x);
    /// One less the error function of `x`. It is accurate for a large `x`.
    "flerfc" erfc(x) = libm::erfc(x);

    {
        /// The flonum nearest to the real number `x`.
        #[name = "flonum"]
        fn flonum<'h>(cx: Cx<'h>, x: Value<'h>) -> Result<f64> {
            Ok(number::expect_real(cx, x)?.to_f64())
        }

        /// `x` times two to the power of the exact integer `n`.
        #[name = "make-flonum"]
        fn make_flonum(x: Flonum, n: i64) -> f64 {
            libm::ldexp(x.0, n.clamp(-10_000, 10_000) as i32)
        }

        /// Two values: the whole part of `x`, and its fraction.
        #[name = "flinteger-fraction"]
        fn integer_fraction<'h>(cx: Cx<'h>, x: Flonum) -> Result<Value<'h>> {
            let (fraction, whole) = libm::modf(x.0);
            cx.values(&[cx.float(whole), cx.float(fraction)])
        }

        /// The binary exponent of `x`, as an exact integer.
        #[name = "flinteger-exponent"]
        fn integer_exponent(x: Flonum) -> i64 {
            libm::ilogb(x.0).into()
        }

        /// Two values: a fraction of a magnitude from 0.5 up to 1, and the power of two that makes it `x`.
        #[name = "flnormalized-fraction-exponent"]
        fn fraction_exponent<'h>(cx: Cx<'h>, x: Flonum) -> Result<Value<'h>> {
            let (fraction, exponent) = libm::frexp(x.0);
            cx.values(&[cx.float(fraction), cx.integer(exponent.into())])
        }

        /// 1 if `x` is negative or `-0.0`, and else 0.
        #[name = "flsign-bit"]
        fn sign_bit(x: Flonum) -> u8 {
            x.0.is_sign_negative().into()
        }

        /// Whether `obj` is an inexact real number.
        #[name = "flonum?"]
        fn is_flonum<'h>(obj: Value<'h>) -> bool {
            obj.as_float().is_some()
        }

        /// Whether `x` or `y` is NaN.
        #[name = "flunordered?"]
        fn are_unordered(x: Flonum, y: Flonum) -> bool {
            x.0.is_nan() || y.0.is_nan()
        }

        /// Whether `x` is finite, and neither zero nor denormalized.
        #[name = "flnormalized?"]
        fn is_normalized(x: Flonum) -> bool {
            x.0.is_normal()
        }

        /// Whether `x` is too small to have full precision, but not zero.
        #[name = "fldenormalized?"]
        fn is_denormalized(x: Flonum) -> bool {
            x.0.is_subnormal()
        }

        /// The greatest of the flonums. It is NaN only if all are.
        #[name = "flmax"]
        fn max<'h>(cx: Cx<'h>, x: &[Value<'h>]) -> Result<f64> {
            extreme(cx, f64::NEG_INFINITY, x, f64::max)
        }

        /// The least of the flonums. It is NaN only if all are.
        #[name = "flmin"]
        fn min<'h>(cx: Cx<'h>, x: &[Value<'h>]) -> Result<f64> {
            extreme(cx, f64::INFINITY, x, f64::min)
        }

        /// The sum of the flonums.
        #[name = "fl+"]
        fn add<'h>(cx: Cx<'h>, x: &[Value<'h>]) -> Result<Value<'h>> {
            combine(cx, 0.0, x, number::add)
        }

        /// The product of the flonums.
        #[name = "fl*"]
        fn multiply<'h>(cx: Cx<'h>, x: &[Value<'h>]) -> Result<Value<'h>> {
            combine(cx, 1.0, x, number::multiply)
        }

        /// Two values: the remainder of `x` over `y` that is nearest to zero, and the low 31 bits of
        /// the quotient, with its sign.
        #[name = "flremquo"]
        fn remainder_quotient<'h>(cx: Cx<'h>, x: Flonum, y: Flonum) -> Result<Value<'h>> {
            cx.charge(64)?;
            let (remainder, quotient) = libm::remquo(x.0, y.0);
            cx.values(&[cx.float(remainder), cx.integer(quotient.into())])
        }

        /// Two values: the logarithm of the magnitude of the gamma function of `x`, and its sign.
        #[name = "flloggamma"]
        fn log_gamma<'h>(cx: Cx<'h>, x: Flonum) -> Result<Value<'h>> {
            let (logarithm, sign) = libm::lgamma_r(x.0);
            cx.values(&[cx.float(logarithm), cx.float(sign.into())])
        }

        /// The Bessel function of the first kind and of order `n`, which is at most 100,000.
        #[name = "flfirst-bessel"]
        fn first_bessel<'h>(cx: Cx<'h>, n: i64, x: Flonum) -> Result<f64> {
            bessel(cx, n, x, libm::jn)
        }

        /// The Bessel function of the second kind and of order `n`, which is at most 100,000.
        #[name = "flsecond-bessel"]
        fn second_bessel<'h>(cx: Cx<'h>, n: i64, x: Flonum) -> Result<f64> {
            bessel(cx, n, x, libm::yn)
        }
    }
}
