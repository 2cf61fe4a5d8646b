//! The elements of numeric vectors (SRFI 4 and 160), and how they are packed into bytes.

use std::fmt;

use crate::{Number, Real};

/// The type of a numeric vector's elements. Saved data holds these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each variant is named after its tag")]
#[rustfmt::skip]
pub enum Element { U8, S8, U16, S16, U32, S32, U64, S64, F32, F64, C64, C128 }

/// A number on its way into or out of a numeric vector.
#[derive(Clone, Copy)]
pub enum Scalar {
    /// An exact integer.
    Integer(i128),
    /// An inexact real number.
    Float(f64),
    /// The real and the imaginary part of an inexact number.
    Complex(f64, f64),
}

impl Element {
    /// Every type, at the index of its number.
    pub const ALL: [Element; 12] = {
        use Element::*;
        [U8, S8, U16, S16, U32, S32, U64, S64, F32, F64, C64, C128]
    };

    /// What stands for it in names and literals, such as `f64`.
    pub fn tag(self) -> &'static str {
        ["u8", "s8", "u16", "s16", "u32", "s32", "u64", "s64", "f32", "f64", "c64", "c128"]
            [self as usize]
    }

    /// The type whose tag is in `name`, as in `make-f64vector` and `#F64(`.
    pub fn within(name: &str) -> Option<Element> {
        let start = name.bytes().position(|byte| byte.is_ascii_digit())?.checked_sub(1)?;
        let digits = name.bytes().skip(start + 1).take_while(u8::is_ascii_digit).count();
        let tag = name.get(start..=start + digits)?;
        Element::ALL.into_iter().find(|element| element.tag().eq_ignore_ascii_case(tag))
    }

    /// How many bytes an element takes.
    #[inline]
    pub fn size(self) -> usize {
        1 << [0, 0, 1, 1, 2, 2, 3, 3, 2, 3, 3, 4][self as usize]
    }

    /// Whether the elements are exact integers.
    #[inline]
    pub fn is_exact(self) -> bool {
        self as u8 <= Element::S64 as u8
    }

    /// The least and the greatest element of an exact type.
    #[inline]
    fn range(self) -> (i128, i128) {
        let count = 1 << (8 * self.size());
        let is_signed = matches!(self, Element::S8 | Element::S16 | Element::S32 | Element::S64);
        if is_signed { (-count / 2, count / 2 - 1) } else { (0, count - 1) }
    }

    /// What can be stored, in a user's words.
    pub fn expected(self) -> String {
        match self {
            Element::F32 | Element::F64 => "a real number".into(),
            Element::C64 | Element::C128 => "a number".into(),
            _ => format!("an exact integer from {} to {}", self.range().0, self.range().1),
        }
    }

    /// `scalar` in the first [`size`](Element::size) bytes, least significant first, if it can be
    /// stored. All NaNs become one, so that equal vectors have equal bytes.
    #[inline]
    pub fn pack(self, scalar: Scalar) -> Option<[u8; 16]> {
        let single = |x: f64| u128::from(if x.is_nan() { f32::NAN } else { x as f32 }.to_bits());
        let double = |x: f64| u128::from(if x.is_nan() { f64::NAN } else { x }.to_bits());
        let (real, imaginary) = match scalar {
            Scalar::Integer(n) if self.is_exact() => {
                let (least, greatest) = self.range();
                return (least..=greatest).contains(&n).then(|| n.to_le_bytes());
            }
            Scalar::Integer(n) => (n as f64, None),
            Scalar::Float(x) => (x, None),
            Scalar::Complex(x, y) => (x, Some(y)),
        };
        let bits = match (self, imaginary) {
            (Element::F32, None) => single(real),
            (Element::F64, None) => double(real),
            (Element::C64, _) => single(real) | single(imaginary.unwrap_or(0.0)) << 32,
            (Element::C128, _) => double(real) | double(imaginary.unwrap_or(0.0)) << 64,
            _ => return None,
        };
        Some(bits.to_le_bytes())
    }

    /// The element at `index` of `bytes`, if there are that many.
    #[inline]
    pub fn unpack(self, bytes: &[u8], index: usize) -> Option<Scalar> {
        let mut padded = [0; 16];
        padded[..self.size()].copy_from_slice(bytes.chunks_exact(self.size()).nth(index)?);
        let bits = u128::from_le_bytes(padded);
        let single = |bits: u128| f64::from(f32::from_bits(bits as u32));
        let double = |bits: u128| f64::from_bits(bits as u64);
        Some(match self {
            Element::F32 => Scalar::Float(single(bits)),
            Element::F64 => Scalar::Float(double(bits)),
            Element::C64 => Scalar::Complex(single(bits), single(bits >> 32)),
            Element::C128 => Scalar::Complex(double(bits), double(bits >> 64)),
            _ => {
                let ((least, greatest), n) = (self.range(), bits as i128);
                Scalar::Integer(if n > greatest { n + 2 * least } else { n })
            }
        })
    }

    /// All the elements in `bytes`.
    pub fn unpack_all(self, bytes: &[u8]) -> impl Iterator<Item = Scalar> {
        (0..).map_while(move |index| self.unpack(bytes, index))
    }
}

impl From<&Number> for Scalar {
    fn from(number: &Number) -> Scalar {
        match number {
            Number::Real(Real::Int(n)) => Scalar::Integer((*n).into()),
            Number::Real(Real::Big(n)) if let Ok(n) = i128::try_from(&**n) => Scalar::Integer(n),
            Number::Real(real) => Scalar::Float(real.to_f64()),
            Number::Complex(parts) => Scalar::Complex(parts[0].to_f64(), parts[1].to_f64()),
        }
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Scalar::Integer(n) => n.fmt(f),
            Scalar::Float(x) => Number::Real(Real::Float(x)).fmt(f),
            Scalar::Complex(x, y) => Number::rectangular(Real::Float(x), Real::Float(y)).fmt(f),
        }
    }
}
