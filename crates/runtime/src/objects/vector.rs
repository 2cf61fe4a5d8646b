//! Vectors, and the other objects that are a row of values.

use std::ops::Range;

use super::{check_copy, check_range};
use crate::cx::Cx;
use crate::fault::{Fault, Result};
use crate::layout::Kind;
use crate::value::Value;
use crate::word::Word;

typed_value!(
    /// A vector.
    Vector,
    "a vector",
    Vector
);

typed_value!(
    /// Several values, or none, on their way to a continuation.
    Values,
    "multiple values",
    Values
);

typed_value!(
    /// A hash table. See [`table`](crate::table).
    Table,
    "a hash table",
    |value| value.object(Kind::Table).is_some()
);

macro_rules! row_of_values {
    ($($name:ident),*) => {$(
        impl<'h> $name<'h> {
            /// How many values there are.
            #[inline(always)]
            pub fn len(self) -> usize {
                // SAFETY: the object is live.
                unsafe { self.object().header() }.fields()
            }

            /// Whether there are none.
            #[inline]
            pub fn is_empty(self) -> bool {
                self.len() == 0
            }

            /// The value at `index`.
            #[inline(always)]
            pub fn get(self, index: usize) -> Option<Value<'h>> {
                // SAFETY: every field holds a live value.
                (index < self.len()).then(|| unsafe { Value::from_word(self.object().field(index)) })
            }

            /// The values in order.
            #[inline]
            pub fn iter(self) -> impl DoubleEndedIterator<Item = Value<'h>> + ExactSizeIterator + Clone {
                // SAFETY: every field holds a live value.
                (0..self.len()).map(move |i| unsafe { Value::from_word(self.object().field(i)) })
            }

            /// Replaces the value at `index`.
            #[inline(always)]
            pub fn set(self, cx: Cx<'h>, index: usize, value: Value<'h>) -> Result<()> {
                if index >= self.len() {
                    return Err(Fault::out_of_range(index, self.len()));
                }
                cx.check_mutable(self.0)?;
                // SAFETY: the slot is in a live object that is not frozen.
                unsafe { cx.0.store(self.object().slot(index), value.word()) };
                Ok(())
            }
        }
    )*};
}

row_of_values!(Vector, Values);

impl<'h> Vector<'h> {
    /// Stores `value` throughout `range`.
    pub fn fill(self, cx: Cx<'h>, range: Range<usize>, value: Value<'h>) -> Result<()> {
        let count = check_range(&range, self.len())?;
        cx.charge(count / 4)?;
        cx.check_mutable(self.0)?;
        // SAFETY: the slot is in a live vector that is not frozen.
        let store =
            move |i| unsafe { cx.0.store(self.object().slot(range.start + i), value.word()) };
        cx.in_pieces(count, move |piece| piece.for_each(store))
    }

    /// Copies `range` of `from` to `at` in this vector. The two may overlap.
    pub fn copy_from(self, cx: Cx<'h>, at: usize, from: Self, range: Range<usize>) -> Result<()> {
        let count = check_copy(self.len(), at, from.len(), &range)?;
        cx.charge(count / 4)?;
        cx.check_mutable(self.0)?;
        cx.copy_in_pieces((at, range.start, count), move |at, start, count| {
            // SAFETY: both ranges were checked, and this vector is not frozen.
            let copy = |offset: usize| unsafe {
                cx.0.store(self.object().slot(at + offset), from.object().field(start + offset));
            };
            if at <= start { (0..count).for_each(copy) } else { (0..count).rev().for_each(copy) }
        })
    }
}

impl<'h> Cx<'h> {
    /// A new vector of `length` times `fill`.
    #[inline]
    pub fn make_vector(self, length: usize, fill: Value<'h>) -> Result<Vector<'h>> {
        self.filled(Kind::Vector, length, fill).map(Vector)
    }

    /// A new vector of `items`.
    #[inline]
    pub fn vector(self, items: &[Value<'h>]) -> Result<Vector<'h>> {
        self.row(Kind::Vector, items).map(Vector)
    }

    /// A new vector of `range` of `from`.
    #[doc(hidden)]
    pub fn subvector(self, from: Vector<'h>, range: Range<usize>) -> Result<Vector<'h>> {
        let length = check_range(&range, from.len())?;
        // SAFETY: the range was checked.
        unsafe { self.copied(Kind::Vector, from.object().slot(range.start), length) }.map(Vector)
    }

    /// What `values` returns: the value itself if there is one, else a [`Values`].
    #[inline]
    pub fn values(self, items: &[Value<'h>]) -> Result<Value<'h>> {
        match items {
            [one] => Ok(*one),
            _ => self.row(Kind::Values, items),
        }
    }

    #[inline]
    pub(crate) fn filled(self, kind: Kind, length: usize, fill: Value<'h>) -> Result<Value<'h>> {
        // SAFETY: the loop fills the fields with a value.
        unsafe {
            self.filled_object(kind, length, move |object, piece| {
                piece.for_each(|index| object.init(index, fill.word()));
            })
        }
    }

    #[inline]
    fn row(self, kind: Kind, items: &[Value<'h>]) -> Result<Value<'h>> {
        // SAFETY: a value is a word.
        unsafe { self.copied(kind, items.as_ptr().cast(), items.len()) }
    }

    /// # Safety
    /// There are `length` live values at `from`.
    #[inline]
    unsafe fn copied(self, kind: Kind, from: *const Word, length: usize) -> Result<Value<'h>> {
        // SAFETY: the copy fills the fields with those values.
        unsafe {
            self.filled_object(kind, length, move |object, piece| {
                object
                    .slot(piece.start)
                    .copy_from_nonoverlapping(from.add(piece.start), piece.len());
            })
        }
    }
}
