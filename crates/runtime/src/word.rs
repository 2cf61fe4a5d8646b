//! The value word.
//!
//! ```text
//!  63                                       3   2 1 0
//! ┌──────────────────────────────────────────────┬───┐
//! │ integer, 62 bits                             │0 0│  fixnum
//! │ float, rotated                               │1 0│  flonum
//! ├────────────────────────────────────────────┬─┴───┤
//! │ address of a car and a cdr                 │0 0 1│  pair
//! │ address of a header                        │0 1 1│  object
//! │ address of a header                        │1 0 1│  procedure
//! ├──────────────────────────────────┬─────────┴─────┤
//! │ which one                        │0 0 0 0 0 1 1 1│  #f, #t, (), ...
//! │ code point                       │0 0 0 0 1 1 1 1│  character
//! │ see `layout`                     │1 1 1 1 1 1 1 1│  header, never a value
//! └──────────────────────────────────┴───────────────┘
//! ```
//!
//! Floats tag themselves. Two exponent bits are predictable for zero, the infinities, NaN and all
//! magnitudes from 6e-39 to 6e38, so a rotation moves those bits into the tag and loses nothing.
//! The rare float outside these ranges is boxed. Unlike NaN-boxing, this leaves integers 62 bits,
//! lets the processor detect their overflow, and assumes nothing about addresses.
//!
//! An aligned address that is not in the heap, such as a return address, reads as a fixnum, so the
//! collector passes over it.

/// An unchecked value. Making and testing one is safe; following its address is not.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
#[repr(transparent)]
pub struct Word(pub u64);

/// What the address in a word points at.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Tag {
    /// Two words with no header.
    Pair = 0b001,
    /// A header and what it describes.
    Object = 0b011,
    /// An object whose first field is its code.
    Procedure = 0b101,
}

/// The two lowest bits of a flonum.
pub const FLONUM: u64 = 0b10;
/// What is added to the bits of a float before they are rotated.
pub const FLONUM_BIAS: u64 = (1 << 59) + (FLONUM << 60);
/// The lowest byte of a character.
pub const CHARACTER: u64 = 0x0F;

impl Word {
    /// `#f`.
    pub const FALSE: Word = Word::constant(0);
    /// `#t`.
    pub const TRUE: Word = Word::constant(1);
    /// `nil`.
    pub const NIL: Word = Word::constant(2);
    /// `()`.
    pub const NULL: Word = Word::constant(3);
    /// The unspecified value.
    pub const UNSPECIFIED: Word = Word::constant(4);
    /// The end-of-file object.
    pub const EOF: Word = Word::constant(5);
    /// What a variable holds before its definition has run.
    pub const UNDEFINED: Word = Word::constant(6);
    /// The car of a pair that the collector has moved.
    pub(crate) const MOVED: Word = Word::constant(7);
    /// The fixnum 0, which fresh memory is filled with.
    pub const ZERO: Word = Word(0);

    const fn constant(index: u64) -> Word {
        Word(index << 8 | 0x07)
    }

    /// `#t` or `#f`.
    #[inline(always)]
    pub const fn boolean(truth: bool) -> Word {
        Word::constant(truth as u64)
    }

    /// The integer, if it fits.
    #[inline(always)]
    pub const fn fixnum(integer: i64) -> Option<Word> {
        match integer.checked_mul(4) {
            Some(shifted) => Some(Word(shifted as u64)),
            None => None,
        }
    }

    /// A length or an index, which always fits.
    #[inline(always)]
    pub const fn count(count: usize) -> Word {
        Word((count as u64) << 2)
    }

    /// The float, if it needs no box.
    #[inline(always)]
    pub const fn flonum(float: f64) -> Option<Word> {
        let word = Word(float.to_bits().wrapping_add(FLONUM_BIAS).rotate_left(4));
        if word.is_flonum() { Some(word) } else { None }
    }

    /// The character.
    #[inline(always)]
    pub const fn character(character: char) -> Word {
        Word((character as u64) << 8 | CHARACTER)
    }

    /// A tagged address.
    #[inline(always)]
    pub fn pointer(address: *mut Word, tag: Tag) -> Word {
        Word(address.expose_provenance() as u64 + tag as u64)
    }

    /// An address outside the heap, aligned so that it reads as a fixnum.
    #[inline(always)]
    pub fn foreign<T>(address: *const T) -> Word {
        const { assert!(align_of::<T>() >= 4) };
        Word(address.expose_provenance() as u64)
    }

    /// Whether this is a fixnum.
    #[inline(always)]
    pub const fn is_fixnum(self) -> bool {
        self.0 & 3 == 0
    }

    /// Whether this is an unboxed float.
    #[inline(always)]
    pub const fn is_flonum(self) -> bool {
        self.0.wrapping_sub(FLONUM) & 3 == 0
    }

    /// Whether both are unboxed floats.
    #[inline(always)]
    pub const fn are_flonums(x: Word, y: Word) -> bool {
        (x.0.wrapping_sub(FLONUM) | y.0.wrapping_sub(FLONUM)) & 3 == 0
    }

    /// Whether this is a character.
    #[inline(always)]
    pub const fn is_character(self) -> bool {
        self.0 & 0xFF == CHARACTER
    }

    /// Whether this is an address with that tag.
    #[inline(always)]
    pub const fn has_tag(self, tag: Tag) -> bool {
        self.0.wrapping_sub(tag as u64) & 7 == 0
    }

    /// Whether this is an address in a heap.
    #[inline(always)]
    pub const fn is_pointer(self) -> bool {
        self.0 & 1 == 1 && self.0 & 7 != 7
    }

    /// The integer of a fixnum.
    #[inline(always)]
    pub const fn integer(self) -> i64 {
        self.0 as i64 >> 2
    }

    /// The count of a fixnum. A negative one comes out larger than any length.
    #[inline(always)]
    pub const fn index(self) -> usize {
        let index = self.0 >> 2;
        if index > usize::MAX as u64 { usize::MAX } else { index as usize }
    }

    /// The float of a flonum.
    #[inline(always)]
    pub const fn float(self) -> f64 {
        f64::from_bits(self.0.rotate_right(4).wrapping_sub(FLONUM_BIAS))
    }

    /// The code point of a character.
    #[inline(always)]
    pub const fn code_point(self) -> u32 {
        (self.0 >> 8) as u32
    }

    /// The address of a pointer whose tag is known.
    #[inline(always)]
    pub fn untag(self, tag: Tag) -> *mut Word {
        std::ptr::with_exposed_provenance_mut(self.0.wrapping_sub(tag as u64) as usize)
    }

    /// The address of any pointer.
    #[inline(always)]
    pub fn address(self) -> *mut Word {
        std::ptr::with_exposed_provenance_mut((self.0 & !7) as usize)
    }

    /// The address given to [`Word::foreign`].
    #[inline(always)]
    pub fn as_foreign<T>(self) -> *const T {
        std::ptr::with_exposed_provenance(self.0 as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::Word;

    #[test]
    fn a_value_is_one_word() {
        assert_eq!(size_of::<crate::Value<'_>>(), 8);
    }

    #[test]
    fn everyday_floats_need_no_box() {
        for float in [0.0, -0.0, 1.0, -2.5, 1e-38, 6e38, f64::INFINITY, f64::NAN, f64::MAX] {
            assert_eq!(Word::flonum(float).unwrap().float().to_bits(), float.to_bits());
        }
        assert_eq!(Word::flonum(1e-39), None);
        assert_eq!(Word::flonum(1e39), None);
    }

    #[test]
    fn fixnums_have_62_bits() {
        let largest = (1 << 61) - 1;
        assert_eq!(Word::fixnum(largest).unwrap().integer(), largest);
        assert_eq!(Word::fixnum(-largest - 1).unwrap().integer(), -largest - 1);
        assert_eq!(Word::fixnum(largest + 1), None);
    }
}
