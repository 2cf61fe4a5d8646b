//! Exact integers read where they lie in the heap: signs and costs around `digits`.

use std::cmp::Ordering;

use super::{Rounding, cost, digits};
use crate::{Bignum, Cx, Result, Value};

/// Up to this many digits in the shorter operand, nothing beats the schoolbook methods.
const SCHOOLBOOK_DIGITS: usize = 40;

/// An exact integer, as a sign and a magnitude.
#[derive(Clone, Copy)]
pub(super) struct Integer<'h> {
    is_negative: bool,
    magnitude: Magnitude<'h>,
}

#[derive(Clone, Copy)]
enum Magnitude<'h> {
    Fixnum(u64),
    Bignum(&'h [u64]),
}

impl<'h> Integer<'h> {
    #[inline]
    pub(super) fn of(value: Value<'h>) -> Option<Self> {
        let (is_negative, magnitude) = match value.as_fixnum() {
            Some(n) => (n < 0, Magnitude::Fixnum(n.unsigned_abs())),
            None => {
                let n = value.cast::<Bignum<'h>>()?;
                (n.is_negative(), Magnitude::Bignum(n.digits()))
            }
        };
        Some(Integer { is_negative, magnitude })
    }

    #[inline]
    pub(super) fn both(a: Value<'h>, b: Value<'h>) -> Option<(Self, Self)> {
        Integer::of(a).zip(Integer::of(b))
    }

    fn digits(&self) -> &[u64] {
        match &self.magnitude {
            Magnitude::Fixnum(0) => &[],
            Magnitude::Fixnum(digit) => std::slice::from_ref(digit),
            Magnitude::Bignum(digits) => digits,
        }
    }

    pub(super) fn negated(self) -> Self {
        Integer { is_negative: !self.is_negative, ..self }
    }

    pub(super) fn compare(self, cx: Cx<'h>, other: Self) -> Result<Ordering> {
        cost::spend(cx, self.digits().len().min(other.digits().len()) as u64)?;
        let order = digits::compare(self.digits(), other.digits());
        let order = if self.is_negative { order.reverse() } else { order };
        Ok(other.is_negative.cmp(&self.is_negative).then(order))
    }

    pub(super) fn add(self, cx: Cx<'h>, other: Self) -> Result<Value<'h>> {
        let (a, b) = (self.digits(), other.digits());
        cost::reserve_bits(cx, a.len().max(b.len()) as u64 * 64)?;
        if self.is_negative == other.is_negative {
            cx.integer_of_digits(self.is_negative, &digits::add(a, b))
        } else if digits::compare(a, b).is_lt() {
            cx.integer_of_digits(other.is_negative, &digits::subtract(b, a))
        } else {
            cx.integer_of_digits(self.is_negative, &digits::subtract(a, b))
        }
    }

    /// Whether it is short enough for [`Integer::square_root`].
    pub(super) fn is_short(self) -> bool {
        self.digits().len() <= 4 * SCHOOLBOOK_DIGITS
    }

    /// Whether it is best multiplied by `other` here.
    pub(super) fn suits_product(self, other: Self) -> bool {
        is_schoolbook(self.digits().len(), other.digits().len())
    }

    /// Whether it can be divided by `divisor`, and best here.
    pub(super) fn suits_division(self, divisor: Self) -> bool {
        let (n, d) = (self.digits().len(), divisor.digits().len());
        d > 0 && is_schoolbook(n.saturating_sub(d) + 1, d)
    }

    pub(super) fn multiply(self, cx: Cx<'h>, other: Self) -> Result<Value<'h>> {
        let (a, b) = (self.digits(), other.digits());
        pay_for_rows(cx, a.len(), b.len())?;
        cx.integer_of_digits(self.is_negative != other.is_negative, &digits::multiply(a, b))
    }

    pub(super) fn divide(
        self,
        cx: Cx<'h>,
        divisor: Self,
        rounding: Rounding,
    ) -> Result<[Value<'h>; 2]> {
        let (n, d) = (self.digits(), divisor.digits());
        pay_for_rows(cx, n.len().saturating_sub(d.len()) + 1, d.len())?;
        let signs_differ = self.is_negative != divisor.is_negative;
        let (mut quotient, mut rest) = digits::divide(n, d);
        let rounds_away = rounding == Rounding::Floor && signs_differ && !rest.is_empty();
        if rounds_away {
            (quotient, rest) = (digits::add(&quotient, &[1]), digits::subtract(d, &rest));
        }
        Ok([
            cx.integer_of_digits(signs_differ, &quotient)?,
            cx.integer_of_digits(self.is_negative != rounds_away, &rest)?,
        ])
    }

    pub(super) fn square_root(self, cx: Cx<'h>) -> Result<[Value<'h>; 2]> {
        pay_for_rows(cx, self.digits().len(), self.digits().len())?;
        let (root, rest) = digits::square_root(self.digits());
        Ok([cx.integer_of_digits(false, &root)?, cx.integer_of_digits(false, &rest)?])
    }
}

fn is_schoolbook(rows: usize, columns: usize) -> bool {
    rows.min(columns) <= SCHOOLBOOK_DIGITS && rows.saturating_mul(columns) as u64 <= cost::STEP
}

fn pay_for_rows(cx: Cx<'_>, rows: usize, columns: usize) -> Result<()> {
    cost::reserve_bits(cx, (rows + columns) as u64 * 64)?;
    cost::spend(cx, (rows * columns) as u64)
}
