//! Between exact and inexact numbers, and the parts of a fraction.

use osier_reader::Real;
use osier_runtime::number::{self, Fraction};
use osier_runtime::{Complex, Cx, Fault, Ratio, Result, Value, builtins};

use super::{AnyNumber, Rational};

/// The float nearest to a real number.
#[inline]
pub(super) fn to_float<'h>(cx: Cx<'h>, x: Value<'h>) -> Result<f64> {
    match (x.as_float(), x.as_fixnum()) {
        (Some(x), _) => Ok(x),
        (_, Some(n)) => Ok(n as f64),
        _ => Ok(number::expect_real(cx, x)?.to_f64()),
    }
}

#[inline]
fn exact_real<'h>(cx: Cx<'h>, x: Value<'h>) -> Result<Value<'h>> {
    let Some(float) = x.as_float() else { return Ok(x) };
    let whole = float as i64;
    if whole as f64 == float && whole != i64::MAX {
        return Ok(cx.integer(whole));
    }
    match Fraction::of(&Real::Float(float)) {
        Some(fraction) => cx.real(&fraction.into_real()),
        None => Err(Fault::wrong_type(cx, "a finite number", x)),
    }
}

/// Converts each part of a number.
#[inline(always)]
fn map_parts<'h>(
    cx: Cx<'h>,
    z: AnyNumber<'h>,
    convert: impl Fn(Value<'h>) -> Result<Value<'h>>,
) -> Result<Value<'h>> {
    match z.0.cast::<Complex<'h>>() {
        Some(z) => Ok(cx.complex(convert(z.real())?, convert(z.imaginary())?)),
        None => convert(z.0),
    }
}

/// The numerator or the denominator, as exact as `q` is.
fn term<'h>(
    cx: Cx<'h>,
    q: Rational<'h>,
    pick: fn([Value<'h>; 2]) -> Value<'h>,
) -> Result<Value<'h>> {
    let exact = exact_real(cx, q.0)?;
    let term = pick(match exact.cast::<Ratio<'h>>() {
        Some(ratio) => [ratio.numerator(), ratio.denominator()],
        None => [exact, Value::count(1)],
    });
    if exact == q.0 { Ok(term) } else { inexact(cx, AnyNumber(term)) }
}

builtins!(
    /// The exact number with the value of `z`.
    #[name = "exact"]
    /// The older name of `exact`.
    #[name = "inexact->exact"]
    pub(super) fn exact<'h>(cx: Cx<'h>, z: AnyNumber<'h>) -> Result<Value<'h>> {
        map_parts(cx, z, |x| exact_real(cx, x))
    }

    /// The inexact number nearest to `z`.
    #[name = "inexact"]
    /// The older name of `inexact`.
    #[name = "exact->inexact"]
    pub(super) fn inexact<'h>(cx: Cx<'h>, z: AnyNumber<'h>) -> Result<Value<'h>> {
        map_parts(cx, z, |x| Ok(cx.float(to_float(cx, x)?)))
    }

    /// The numerator of `q` in lowest terms.
    #[name = "numerator"]
    fn numerator<'h>(cx: Cx<'h>, q: Rational<'h>) -> Result<Value<'h>> {
        term(cx, q, |[numerator, _]| numerator)
    }

    /// The denominator of `q` in lowest terms, which is positive.
    #[name = "denominator"]
    fn denominator<'h>(cx: Cx<'h>, q: Rational<'h>) -> Result<Value<'h>> {
        term(cx, q, |[_, denominator]| denominator)
    }
);
