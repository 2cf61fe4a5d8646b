//! How numbers are stored. The arithmetic is in `number`.

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use osier_reader::{Number, Real};

use crate::cx::Cx;
use crate::fault::Result;
use crate::layout::Kind;
use crate::value::{Value, View};
use crate::word::Word;

typed_value!(
    /// An integer that is no fixnum.
    Bignum,
    "a large integer",
    Bignum
);

typed_value!(
    /// A fraction in lowest terms, with a denominator above 1.
    Ratio,
    "a fraction",
    Ratio
);

typed_value!(
    /// A number whose imaginary part is not an exact zero.
    Complex,
    "a complex number",
    Complex
);

impl<'h> Bignum<'h> {
    /// Whether it is below zero.
    #[inline]
    pub fn is_negative(self) -> bool {
        // SAFETY: the first field is the sign.
        unsafe { self.object().field(0) == Word::TRUE }
    }

    /// The magnitude, least significant digit first, with no leading zero.
    #[doc(hidden)]
    #[inline]
    pub fn digits(self) -> &'h [u64] {
        // SAFETY: the digits fill the other fields and never change.
        unsafe {
            let count = self.object().header().fields() - 1;
            std::slice::from_raw_parts(self.object().slot(1).cast(), count)
        }
    }

    /// A copy to compute with.
    #[doc(hidden)]
    pub fn to_bigint(self) -> BigInt {
        let sign = if self.is_negative() { Sign::Minus } else { Sign::Plus };
        let halves = self.digits().iter().flat_map(|&digit| [digit as u32, (digit >> 32) as u32]);
        BigInt::new(sign, halves.collect())
    }
}

impl<'h> Ratio<'h> {
    field_readers! {
        /// The integer above the line.
        numerator = 0;
        /// The integer below the line.
        denominator = 1;
    }
}

impl<'h> Complex<'h> {
    field_readers! {
        /// The real part.
        real = 0;
        /// The imaginary part.
        imaginary = 1;
    }
}

impl Value<'_> {
    /// A copy of this exact integer to compute with.
    #[doc(hidden)]
    pub fn to_bigint(self) -> Option<BigInt> {
        match self.view() {
            View::Fixnum(integer) => Some(integer.into()),
            View::Bignum(bignum) => Some(bignum.to_bigint()),
            _ => None,
        }
    }

    /// A copy of this real number to compute with.
    pub fn to_real(self) -> Option<Real> {
        match self.view() {
            View::Fixnum(integer) => Some(Real::Int(integer)),
            View::Float(float) => Some(Real::Float(float)),
            View::Bignum(bignum) => Some(bignum.to_bigint().into()),
            View::Ratio(ratio) => Some(Real::Ratio(Box::new(BigRational::new_raw(
                ratio.numerator().to_bigint()?,
                ratio.denominator().to_bigint()?,
            )))),
            _ => None,
        }
    }

    /// A copy of this number to compute with.
    #[doc(hidden)]
    pub fn to_number(self) -> Option<Number> {
        let Some(complex) = self.cast::<Complex<'_>>() else {
            return self.to_real().map(Number::Real);
        };
        Some(Number::Complex(Box::new([complex.real().to_real()?, complex.imaginary().to_real()?])))
    }
}

impl<'h> Cx<'h> {
    /// The float.
    #[inline]
    pub fn float(self, float: f64) -> Value<'h> {
        match Word::flonum(float) {
            // SAFETY: a flonum belongs to no heap.
            Some(word) => unsafe { Value::from_word(word) },
            None => self.small_object(Kind::Float, [Word(float.to_bits())]),
        }
    }

    /// The integer.
    #[inline]
    pub fn integer(self, integer: i64) -> Value<'h> {
        Value::fixnum(integer).unwrap_or_else(|| self.wide_integer(integer.into()))
    }

    /// The integer.
    #[inline]
    #[doc(hidden)]
    pub fn wide_integer(self, integer: i128) -> Value<'h> {
        if let Some(fixnum) = i64::try_from(integer).ok().and_then(Value::fixnum) {
            return fixnum;
        }
        let (sign, magnitude) = (Word::boolean(integer < 0), integer.unsigned_abs());
        match (Word(magnitude as u64), Word((magnitude >> 64) as u64)) {
            (low, Word::ZERO) => self.small_object(Kind::Bignum, [sign, low]),
            (low, high) => self.small_object(Kind::Bignum, [sign, low, high]),
        }
    }

    /// The integer.
    #[doc(hidden)]
    pub fn big_integer(self, integer: &BigInt) -> Result<Value<'h>> {
        if let Ok(small) = i128::try_from(integer) {
            return Ok(self.wide_integer(small));
        }
        let digits = integer.iter_u64_digits();
        let object = self.sized_object(Kind::Bignum, 1 + digits.len())?;
        // SAFETY: the sign and the digits fill the fresh object.
        unsafe {
            object.init(0, Word::boolean(integer.sign() == Sign::Minus));
            digits.enumerate().for_each(|(index, digit)| object.init(1 + index, Word(digit)));
            Ok(self.finish(object, Kind::Bignum))
        }
    }

    /// The integer with this sign and these digits, as [`Bignum::digits`] has them.
    pub(crate) fn integer_of_digits(self, is_negative: bool, digits: &[u64]) -> Result<Value<'h>> {
        if digits.len() <= 1 {
            let magnitude = digits.first().map_or(0, |&digit| i128::from(digit));
            return Ok(self.wide_integer(if is_negative { -magnitude } else { magnitude }));
        }
        let object = self.sized_object(Kind::Bignum, 1 + digits.len())?;
        // SAFETY: the sign and the digits fill the fresh object.
        unsafe {
            object.init(0, Word::boolean(is_negative));
            object.slot(1).cast::<u64>().copy_from_nonoverlapping(digits.as_ptr(), digits.len());
            Ok(self.finish(object, Kind::Bignum))
        }
    }

    /// The fraction of two integers that are already as a [`Ratio`] has them.
    #[doc(hidden)]
    #[inline]
    pub fn ratio(self, numerator: Value<'h>, denominator: Value<'h>) -> Value<'h> {
        self.small_object(Kind::Ratio, [numerator.word(), denominator.word()])
    }

    /// The number with these real numbers as its parts.
    #[inline]
    #[doc(hidden)]
    pub fn complex(self, real: Value<'h>, imaginary: Value<'h>) -> Value<'h> {
        if imaginary.as_fixnum() == Some(0) {
            return real;
        }
        self.small_object(Kind::Complex, [real.word(), imaginary.word()])
    }

    /// The real number.
    #[doc(hidden)]
    pub fn real(self, real: &Real) -> Result<Value<'h>> {
        Ok(match real {
            Real::Int(integer) => self.integer(*integer),
            Real::Float(float) => self.float(*float),
            Real::Big(integer) => self.big_integer(integer)?,
            Real::Ratio(ratio) => {
                self.ratio(self.big_integer(ratio.numer())?, self.big_integer(ratio.denom())?)
            }
        })
    }

    /// The number.
    #[doc(hidden)]
    pub fn number(self, number: &Number) -> Result<Value<'h>> {
        match number {
            Number::Real(real) => self.real(real),
            Number::Complex(parts) => {
                Ok(self.complex(self.real(&parts[0])?, self.real(&parts[1])?))
            }
        }
    }
}
