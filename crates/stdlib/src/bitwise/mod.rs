//! SRFI 151: exact integers as endless rows of bits, in two's complement.

pub(crate) mod booleans;
pub(crate) mod fields;

use num_bigint::BigInt;
use osier_runtime::number::{self, expect_exact_integer, small_integer};
use osier_runtime::{Bignum, Cx, Result, Value, builtins};

use crate::numbers::predicates::is_negative;
use crate::numbers::{ExactInteger, RealNumber};

/// Declares an operation on two exact integers.
macro_rules! operation {
    ($($name:ident = $operator:tt;)*) => {$(
        #[inline]
        fn $name<'h>(cx: Cx<'h>, i: Value<'h>, j: Value<'h>) -> Result<Value<'h>> {
            match (small_integer(i), small_integer(j)) {
                (Some(i), Some(j)) => Ok(cx.wide_integer(i $operator j)),
                _ => cx.big_integer(&(expect_exact_integer(cx, i)? $operator expect_exact_integer(cx, j)?)),
            }
        }
    )*};
}

operation! {
    and_in_full = &;
    or = |;
    xor = ^;
}

/// A product that is cut down to 64 bits, as hashes and generators do it, needs only its lowest digit.
#[inline]
fn and<'h>(cx: Cx<'h>, i: Value<'h>, j: Value<'h>) -> Result<Value<'h>> {
    let masked = |long: Value<'h>, mask: Value<'h>| {
        let long = long.cast::<Bignum<'h>>().filter(|it| !it.is_negative())?;
        Some(long.digits().first()? & u64::try_from(small_integer(mask)?).ok()?)
    };
    match masked(i, j).or_else(|| masked(j, i)) {
        Some(bits) => Ok(cx.wide_integer(bits.into())),
        None => and_in_full(cx, i, j),
    }
}

#[inline]
fn not<'h>(cx: Cx<'h>, i: Value<'h>) -> Result<Value<'h>> {
    xor(cx, i, cx.integer(-1))
}

#[inline]
fn shift_left<'h>(cx: Cx<'h>, i: Value<'h>, count: usize) -> Result<Value<'h>> {
    match small_integer(i) {
        Some(0) => Ok(i),
        Some(i) if count < i.unsigned_abs().leading_zeros() as usize => {
            Ok(cx.wide_integer(i << count))
        }
        _ => {
            let i = expect_exact_integer(cx, i)?;
            number::reserve_bits(cx, i.bits().saturating_add(count as u64))?;
            cx.big_integer(&(i << count))
        }
    }
}

#[inline]
fn shift_right<'h>(cx: Cx<'h>, i: Value<'h>, count: usize) -> Result<Value<'h>> {
    match small_integer(i) {
        Some(i) => Ok(cx.wide_integer(i >> count.min(127))),
        None => cx.big_integer(&(expect_exact_integer(cx, i)? >> count)),
    }
}

#[inline(always)]
fn fold<'h>(
    cx: Cx<'h>,
    operands: &[Value<'h>],
    identity: i64,
    operation: impl Fn(Cx<'h>, Value<'h>, Value<'h>) -> Result<Value<'h>>,
) -> Result<Value<'h>> {
    let (first, others) = match operands {
        [first, others @ ..] if !others.is_empty() => (*first, others),
        all => (cx.integer(identity), all),
    };
    others.iter().try_fold(first, |i, &j| operation(cx, i, j))
}

/// `i`, or its complement if it is negative: the bits that differ from its sign.
fn significant_bits<'h>(cx: Cx<'h>, i: Value<'h>) -> Result<BigInt> {
    expect_exact_integer(cx, i).map(|i| if i < BigInt::ZERO { !i } else { i })
}

/// The index of the lowest one, which is the same in a magnitude and in its negation.
fn lowest_one(cx: Cx<'_>, i: Bignum<'_>) -> Result<usize> {
    let zeros = i.digits().iter().take_while(|&&digit| digit == 0).count();
    cx.charge(zeros / 8)?;
    Ok(zeros * 64 + i.digits().get(zeros).map_or(0, |digit| digit.trailing_zeros() as usize))
}

builtins!(
    /// The bits of `i`, each inverted.
    #[name = "bitwise-not"]
    fn bitwise_not<'h>(cx: Cx<'h>, i: Value<'h>) -> Result<Value<'h>> {
        not(cx, i)
    }

    /// The bits that are set in all of the integers.
    #[name = "bitwise-and"]
    fn bitwise_and<'h>(cx: Cx<'h>, i: &[Value<'h>]) -> Result<Value<'h>> {
        fold(cx, i, -1, and)
    }

    /// The bits that are set in any of the integers.
    #[name = "bitwise-ior"]
    fn bitwise_or<'h>(cx: Cx<'h>, i: &[Value<'h>]) -> Result<Value<'h>> {
        fold(cx, i, 0, or)
    }

    /// The bits that are set in an odd number of the integers.
    #[name = "bitwise-xor"]
    fn bitwise_xor<'h>(cx: Cx<'h>, i: &[Value<'h>]) -> Result<Value<'h>> {
        fold(cx, i, 0, xor)
    }

    /// The bits that are clear in an even number of the integers.
    #[name = "bitwise-eqv"]
    fn bitwise_eqv<'h>(cx: Cx<'h>, i: &[Value<'h>]) -> Result<Value<'h>> {
        i.iter().try_fold(cx.integer(-1), |i, &j| not(cx, xor(cx, i, j)?))
    }

    /// The bits that are not set in both `i` and `j`.
    #[name = "bitwise-nand"]
    fn nand<'h>(cx: Cx<'h>, i: Value<'h>, j: Value<'h>) -> Result<Value<'h>> {
        not(cx, and(cx, i, j)?)
    }

    /// The bits that are set in neither `i` nor `j`.
    #[name = "bitwise-nor"]
    fn nor<'h>(cx: Cx<'h>, i: Value<'h>, j: Value<'h>) -> Result<Value<'h>> {
        not(cx, or(cx, i, j)?)
    }

    /// The bits that are clear in `i` and set in `j`.
    #[name = "bitwise-andc1"]
    fn and_not_first<'h>(cx: Cx<'h>, i: Value<'h>, j: Value<'h>) -> Result<Value<'h>> {
        and(cx, not(cx, i)?, j)
    }

    /// The bits that are set in `i` and clear in `j`.
    #[name = "bitwise-andc2"]
    fn and_not<'h>(cx: Cx<'h>, i: Value<'h>, j: Value<'h>) -> Result<Value<'h>> {
        and(cx, i, not(cx, j)?)
    }

    /// The bits that are clear in `i` or set in `j`.
    #[name = "bitwise-orc1"]
    fn or_not_first<'h>(cx: Cx<'h>, i: Value<'h>, j: Value<'h>) -> Result<Value<'h>> {
        or(cx, not(cx, i)?, j)
    }

    /// The bits that are set in `i` or clear in `j`.
    #[name = "bitwise-orc2"]
    fn or_not<'h>(cx: Cx<'h>, i: Value<'h>, j: Value<'h>) -> Result<Value<'h>> {
        or(cx, i, not(cx, j)?)
    }

    /// The bits of `i` where `mask` is set, and those of `j` where it is clear.
    #[name = "bitwise-if"]
    fn merge<'h>(cx: Cx<'h>, mask: Value<'h>, i: Value<'h>, j: Value<'h>) -> Result<Value<'h>> {
        xor(cx, j, and(cx, mask, xor(cx, i, j)?)?)
    }

    /// `i` shifted left by `count` bits, or right if that is negative.
    #[name = "arithmetic-shift"]
    fn shift<'h>(cx: Cx<'h>, i: Value<'h>, count: ExactInteger<'h>) -> Result<Value<'h>> {
        let distance = count.0.as_fixnum().and_then(|count| count.unsigned_abs().try_into().ok());
        match is_negative(RealNumber(count.0)) {
            true => shift_right(cx, i, distance.unwrap_or(usize::MAX)),
            false => shift_left(cx, i, distance.unwrap_or(usize::MAX)),
        }
    }

    /// The number of ones in `i`, or of zeros if it is negative.
    #[name = "bit-count"]
    fn bit_count<'h>(cx: Cx<'h>, i: Value<'h>) -> Result<usize> {
        match i.as_fixnum() {
            Some(i) => Ok(i.max(!i).count_ones() as usize),
            None => Ok(significant_bits(cx, i)?.magnitude().count_ones() as usize),
        }
    }

    /// The number of bits that `i` needs, not counting one for its sign.
    #[name = "integer-length"]
    fn integer_length<'h>(cx: Cx<'h>, i: Value<'h>) -> Result<usize> {
        match i.as_fixnum() {
            Some(i) => Ok((i64::BITS - i.max(!i).leading_zeros()) as usize),
            None => Ok(significant_bits(cx, i)?.bits() as usize),
        }
    }

    /// The index of the lowest bit that is set in `i`, or -1 for zero.
    #[name = "first-set-bit"]
    fn first_set_bit<'h>(cx: Cx<'h>, i: ExactInteger<'h>) -> Result<i64> {
        match i.0.as_fixnum() {
            Some(0) => Ok(-1),
            Some(i) => Ok(i.trailing_zeros().into()),
            None => Ok(lowest_one(cx, cx.expect(i.0)?)? as i64),
        }
    }

    /// Whether the bit at `index` is set in `i`.
    #[name = "bit-set?"]
    fn is_set<'h>(cx: Cx<'h>, index: usize, i: ExactInteger<'h>) -> Result<bool> {
        if let Some(i) = i.0.as_fixnum() {
            return Ok(i >> index.min(63) & 1 == 1);
        }
        let i: Bignum<'h> = cx.expect(i.0)?;
        let in_magnitude =
            i.digits().get(index / 64).is_some_and(|digit| digit >> (index % 64) & 1 == 1);
        // Negation inverts every bit above the lowest one.
        Ok(in_magnitude != (i.is_negative() && index > lowest_one(cx, i)?))
    }

    /// `i` with the bit at `index` set if `bit` is #t, and clear if it is #f.
    #[name = "copy-bit"]
    fn copy_bit<'h>(cx: Cx<'h>, index: usize, i: ExactInteger<'h>, bit: bool) -> Result<Value<'h>> {
        if is_set(cx, index, i)? == bit {
            return Ok(i.0);
        }
        xor(cx, i.0, shift_left(cx, Value::count(1), index)?)
    }

    /// `i` with the bits at the two indexes exchanged.
    #[name = "bit-swap"]
    fn swap<'h>(
        cx: Cx<'h>,
        index1: usize,
        index2: usize,
        i: ExactInteger<'h>,
    ) -> Result<Value<'h>> {
        let half_done = copy_bit(cx, index1, i, is_set(cx, index2, i)?)?;
        copy_bit(cx, index2, ExactInteger(half_done), is_set(cx, index1, i)?)
    }

    /// Whether any bit that is set in `mask` is set in `i`.
    #[name = "any-bit-set?"]
    fn any_set<'h>(cx: Cx<'h>, mask: Value<'h>, i: Value<'h>) -> Result<bool> {
        Ok(and(cx, mask, i)?.as_fixnum() != Some(0))
    }

    /// Whether every bit that is set in `mask` is set in `i`.
    #[name = "every-bit-set?"]
    fn every_set<'h>(cx: Cx<'h>, mask: Value<'h>, i: Value<'h>) -> Result<bool> {
        Ok(and_not(cx, mask, i)?.as_fixnum() == Some(0))
    }
);
