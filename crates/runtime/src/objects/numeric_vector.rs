//! Numeric vectors: bytevectors that are read as numbers of one type.

use osier_reader::Datum;
use osier_reader::packed::{Element, Scalar};

use super::Bytevector;
use crate::convert::FromValue;
use crate::cx::Cx;
use crate::fault::{Fault, Result};
use crate::layout::Kind;
use crate::value::Value;
use crate::word::Word;

/// A vector of SRFI 4 or 160. One of [`Element::U8`] is a plain bytevector.
#[derive(Clone, Copy)]
pub struct NumericVector<'h> {
    value: Value<'h>,
    /// The type of its elements.
    pub element: Element,
    /// The elements, packed.
    pub bytes: Bytevector<'h>,
}

impl<'h> FromValue<'h> for NumericVector<'h> {
    const EXPECTED: &'static str = "a numeric vector";

    #[inline]
    fn from_value(value: Value<'h>) -> Option<Self> {
        let Some(object) = value.object(Kind::NumericVector) else {
            return Some(NumericVector { value, element: Element::U8, bytes: value.cast()? });
        };
        // SAFETY: the fields are the number of a type and a live bytevector.
        let (number, bytes) = unsafe { (object.field(0), Value::from_word(object.field(1))) };
        Some(NumericVector {
            value,
            element: Element::ALL[number.index()],
            bytes: Bytevector(bytes),
        })
    }
}

impl<'h> NumericVector<'h> {
    /// The vector whose storage is `bytes`.
    pub fn new(cx: Cx<'h>, element: Element, bytes: Bytevector<'h>) -> Self {
        let fields = [Word::count(element as usize), bytes.0.word()];
        let value = match element {
            Element::U8 => bytes.0,
            _ => cx.small_object(Kind::NumericVector, fields),
        };
        NumericVector { value, element, bytes }
    }

    /// This as a value of any type.
    #[inline]
    pub fn value(self) -> Value<'h> {
        self.value
    }

    /// How many elements there are.
    #[inline]
    pub fn length(self) -> usize {
        self.bytes.len() >> self.element.size().trailing_zeros()
    }

    /// The element at `index`.
    #[inline]
    pub fn get(self, cx: Cx<'h>, index: usize) -> Result<Value<'h>> {
        let element = self.element;
        Ok(match self.bytes.read(|bytes| element.unpack(bytes, index)) {
            Some(Scalar::Integer(n)) => cx.wide_integer(n),
            Some(Scalar::Float(x)) => cx.float(x),
            Some(Scalar::Complex(x, y)) => cx.complex(cx.float(x), cx.float(y)),
            None => return Err(Fault::out_of_range(index, self.length())),
        })
    }

    /// The elements in order.
    pub fn iter(
        self,
        cx: Cx<'h>,
    ) -> impl DoubleEndedIterator<Item = Value<'h>> + ExactSizeIterator {
        (0..self.length()).map(move |index| self.get(cx, index).unwrap_or(Value::FALSE))
    }

    /// Replaces the element at `index`.
    #[inline]
    pub fn set(self, cx: Cx<'h>, index: usize, value: Value<'h>) -> Result<()> {
        let (packed, size) = (Self::pack(cx, self.element, value)?, self.element.size());
        cx.check_mutable(self.value)?;
        let store = |bytes: &mut [u8]| {
            bytes.chunks_exact_mut(size).nth(index).map(|it| it.copy_from_slice(&packed[..size]))
        };
        self.bytes.modify(cx, store)?.ok_or_else(|| Fault::out_of_range(index, self.length()))
    }

    /// As [`Element::pack`], or else the error that says what was expected.
    #[inline]
    pub fn pack(cx: Cx<'h>, element: Element, value: Value<'h>) -> Result<[u8; 16]> {
        let packed = match (value.as_fixnum(), value.as_float()) {
            (Some(n), _) => element.pack(Scalar::Integer(n.into())),
            (_, Some(x)) => element.pack(Scalar::Float(x)),
            _ => Self::scalar(cx, value)?.and_then(|scalar| element.pack(scalar)),
        };
        packed.ok_or_else(|| Fault::wrong_type(cx, &element.expected(), value))
    }

    /// Any number, paid for by its size.
    fn scalar(cx: Cx<'h>, value: Value<'h>) -> Result<Option<Scalar>> {
        let Some(number) = value.to_number() else { return Ok(None) };
        let scalar = Scalar::from(&number);
        cx.charge(8 + Datum::Number(number).own_size() / 8).map(|()| Some(scalar))
    }
}
