//! What kind of number a value is.

use std::cmp::Ordering;

use osier_runtime::{Bignum, Complex, Ratio, Value, View, builtins};

use super::{AnyNumber, Integer, RealNumber};

/// How a real number compares with zero; `None` for NaN.
#[inline]
pub(crate) fn sign(x: Value<'_>) -> Option<Ordering> {
    let of_integer = |n: Value<'_>| match n.cast::<Bignum<'_>>() {
        Some(n) if n.is_negative() => Some(Ordering::Less),
        Some(_) => Some(Ordering::Greater),
        None => n.as_fixnum().map(|n| n.cmp(&0)),
    };
    match x.as_float() {
        Some(x) => x.partial_cmp(&0.0),
        None => of_integer(x.cast().map_or(x, Ratio::numerator)),
    }
}

/// Whether `test` holds for the real or the imaginary part, being a float.
#[inline]
fn any_float(z: AnyNumber<'_>, test: impl Fn(f64) -> bool) -> bool {
    let holds = |part: Value<'_>| part.as_float().is_some_and(&test);
    match z.0.cast::<Complex<'_>>() {
        Some(z) => holds(z.real()) || holds(z.imaginary()),
        None => holds(z.0),
    }
}

builtins!(
    /// Whether `obj` is a number.
    #[name = "number?"]
    /// Whether `obj` is a complex number, as every number is.
    #[name = "complex?"]
    fn is_number<'h>(obj: Value<'h>) -> bool {
        obj.is_number()
    }

    /// Whether `obj` is a number whose imaginary part is an exact zero.
    #[name = "real?"]
    pub(super) fn is_real<'h>(obj: Value<'h>) -> bool {
        obj.is_number() && obj.cast::<Complex<'h>>().is_none()
    }

    /// Whether `obj` is a real number other than an infinity or NaN.
    #[name = "rational?"]
    pub(super) fn is_rational<'h>(obj: Value<'h>) -> bool {
        is_exact_rational(obj) || obj.as_float().is_some_and(f64::is_finite)
    }

    /// Whether `obj` is a whole number, exact or not.
    #[name = "integer?"]
    pub(super) fn is_integer<'h>(obj: Value<'h>) -> bool {
        is_exact_integer(obj) || obj.as_float().is_some_and(|x| x.fract() == 0.0)
    }

    /// Whether `obj` is an exact whole number.
    #[name = "exact-integer?"]
    pub(super) fn is_exact_integer<'h>(obj: Value<'h>) -> bool {
        obj.as_fixnum().is_some() || obj.cast::<Bignum<'h>>().is_some()
    }

    /// Whether `obj` is an exact whole number that is not below zero.
    #[name = "exact-nonnegative-integer?"]
    pub(super) fn is_natural<'h>(obj: Value<'h>) -> bool {
        is_exact_integer(obj) && sign(obj) != Some(Ordering::Less)
    }

    /// Whether `obj` is an exact whole number or an exact fraction.
    #[name = "exact-rational?"]
    fn is_exact_rational<'h>(obj: Value<'h>) -> bool {
        is_exact_integer(obj) || obj.cast::<Ratio<'h>>().is_some()
    }

    /// Whether `z` is exact.
    #[name = "exact?"]
    pub(super) fn is_exact<'h>(z: AnyNumber<'h>) -> bool {
        !is_inexact(z)
    }

    /// Whether a part of `z` is inexact.
    #[name = "inexact?"]
    fn is_inexact<'h>(z: AnyNumber<'h>) -> bool {
        any_float(z, |_| true)
    }

    /// Whether no part of `z` is an infinity or NaN.
    #[name = "finite?"]
    fn is_finite<'h>(z: AnyNumber<'h>) -> bool {
        !any_float(z, |x| !x.is_finite())
    }

    /// Whether a part of `z` is an infinity.
    #[name = "infinite?"]
    fn is_infinite<'h>(z: AnyNumber<'h>) -> bool {
        any_float(z, f64::is_infinite)
    }

    /// Whether a part of `z` is NaN.
    #[name = "nan?"]
    fn is_nan<'h>(z: AnyNumber<'h>) -> bool {
        any_float(z, f64::is_nan)
    }

    /// Whether `z` is zero, exact or not.
    #[name = "zero?"]
    pub(super) fn is_zero<'h>(z: AnyNumber<'h>) -> bool {
        let is_zero = |part| sign(part) == Some(Ordering::Equal);
        match z.0.cast::<Complex<'h>>() {
            Some(z) => is_zero(z.real()) && is_zero(z.imaginary()),
            None => is_zero(z.0),
        }
    }

    /// Whether `x` is above zero.
    #[name = "positive?"]
    fn is_positive<'h>(x: RealNumber<'h>) -> bool {
        sign(x.0) == Some(Ordering::Greater)
    }

    /// Whether `x` is below zero.
    #[name = "negative?"]
    pub(crate) fn is_negative<'h>(x: RealNumber<'h>) -> bool {
        sign(x.0) == Some(Ordering::Less)
    }

    /// Whether the integer `n` is odd.
    #[name = "odd?"]
    pub(super) fn is_odd<'h>(n: Integer<'h>) -> bool {
        match n.0.view() {
            View::Fixnum(n) => n & 1 == 1,
            View::Bignum(n) => n.digits().first().is_some_and(|lowest| lowest & 1 == 1),
            _ => n.0.as_float().is_some_and(|n| n % 2.0 != 0.0),
        }
    }

    /// Whether the integer `n` is even.
    #[name = "even?"]
    fn is_even<'h>(n: Integer<'h>) -> bool {
        !is_odd(n)
    }
);
