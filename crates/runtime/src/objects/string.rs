//! Strings: mutable, with constant-time indexing.
//!
//! A string holds a byte for each character while all are Latin-1. The first character beyond that
//! moves the text to a separate array of four bytes each, which the string then points at.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;

use super::{Bytevector, check_copy, check_range};
use crate::cx::{Cx, PIECE};
use crate::fault::{Fault, Result};
use crate::layout::Kind;
use crate::value::Value;
use crate::word::Word;

const LENGTH: usize = 0;
const WIDE: usize = 1;
const NARROW: usize = 2;

typed_value!(
    /// A string.
    Str,
    "a string",
    String
);

/// Where a string's characters are.
#[derive(Clone, Copy)]
enum Text {
    Narrow(*mut u8),
    Wide(*mut char),
}

impl<'h> Str<'h> {
    #[inline(always)]
    fn text(self) -> Text {
        // SAFETY: the field holds `#f` or live bytes.
        match unsafe { Value::from_word(self.object().field(WIDE)) } {
            Value::FALSE => Text::Narrow(self.object().slot(NARROW).cast()),
            wide => Text::Wide(Bytevector(wide).start().cast()),
        }
    }

    /// How many characters there are.
    #[inline(always)]
    pub fn len(self) -> usize {
        // SAFETY: every string has this field.
        unsafe { self.object().field(LENGTH) }.index()
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The character at `index`.
    #[inline(always)]
    pub fn get(self, index: usize) -> Option<char> {
        // SAFETY: the index was checked.
        (index < self.len()).then(|| unsafe { self.text().read(index) })
    }

    /// The characters in order.
    #[inline]
    pub fn chars(self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator + Clone {
        self.chars_in(0..self.len())
    }

    /// The characters of as much of `range` as there is.
    #[inline]
    pub fn chars_in(
        self,
        range: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator + Clone {
        // SAFETY: the range was cut to the length, which never changes.
        (range.start..range.end.min(self.len())).map(move |i| unsafe { self.text().read(i) })
    }

    /// Lends the text as Latin-1, if it is stored so: a fast path beside [`Str::chars`].
    /// `reader` is `Send` so that it cannot hold a value, and change the text.
    #[doc(hidden)]
    #[inline(always)]
    pub fn read_narrow<R>(self, reader: impl FnOnce(&[u8]) -> R + Send) -> Option<R> {
        let Text::Narrow(start) = self.text() else { return None };
        // SAFETY: the bytes are initialised, and nothing can reach the heap while they are lent.
        Some(reader(unsafe { std::slice::from_raw_parts(start, self.len()) }))
    }

    /// Appends the text to `out`.
    pub fn push_to(self, out: &mut String) {
        let ascii = |bytes: &[u8]| {
            str::from_utf8(bytes).ok().filter(|text| text.is_ascii()).map(|text| out.push_str(text))
        };
        if self.read_narrow(ascii).flatten().is_none() {
            out.extend(self.chars());
        }
    }

    /// Orders by code points.
    pub fn compare(self, other: Self) -> Ordering {
        match (self.text(), other.text()) {
            // SAFETY: the bytes are initialised, and the comparison does not change them.
            (Text::Narrow(left), Text::Narrow(right)) => unsafe {
                std::slice::from_raw_parts(left, self.len())
                    .cmp(std::slice::from_raw_parts(right, other.len()))
            },
            _ => self.chars().cmp(other.chars()),
        }
    }

    /// Replaces the character at `index`.
    #[inline]
    pub fn set(self, cx: Cx<'h>, index: usize, character: char) -> Result<()> {
        if index >= self.len() {
            return Err(Fault::out_of_range(index, self.len()));
        }
        let text = self.writable(cx, is_wide(character))?;
        // SAFETY: the index was checked, and the text is wide enough.
        unsafe { text.write(index, character) };
        Ok(())
    }

    /// Stores `character` throughout `range`.
    pub fn fill(self, cx: Cx<'h>, range: Range<usize>, character: char) -> Result<()> {
        let count = check_range(&range, self.len())?;
        cx.charge(count / 16)?;
        let text = self.writable(cx, is_wide(character))?;
        // SAFETY: the range was checked, and the text is wide enough.
        let write = move |index| unsafe { text.write(range.start + index, character) };
        cx.in_pieces(count, move |piece| piece.for_each(write))
    }

    /// Copies `range` of `from` to `at` in this string. The two may overlap.
    pub fn copy_from(self, cx: Cx<'h>, at: usize, from: Self, range: Range<usize>) -> Result<()> {
        let count = check_copy(self.len(), at, from.len(), &range)?;
        cx.charge(count / 16)?;
        let text = self.writable(cx, from.needs_wide(range.clone()))?;
        // SAFETY: both ranges were checked, and the text is wide enough.
        unsafe { text.copy(cx, at, from.text(), range.start, count) }
    }

    fn needs_wide(self, range: Range<usize>) -> bool {
        matches!(self.text(), Text::Wide(_)) && self.chars_in(range).any(is_wide)
    }

    #[inline]
    fn writable(self, cx: Cx<'h>, wide: bool) -> Result<Text> {
        cx.check_mutable(self.0)?;
        if wide && let narrow @ Text::Narrow(_) = self.text() {
            let array = cx.wide_array(self.len())?;
            // SAFETY: the string is not frozen, and both texts have its length.
            unsafe {
                Text::Wide(array.start().cast()).copy(cx, 0, narrow, 0, self.len())?;
                cx.0.store(self.object().slot(WIDE), array.0.word());
            }
        }
        Ok(self.text())
    }
}

impl fmt::Display for Str<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.push_to(&mut text);
        formatter.write_str(&text)
    }
}

#[inline(always)]
fn is_wide(character: char) -> bool {
    character > '\u{FF}'
}

/// Indexes must be in range, and what is written to narrow text must be Latin-1.
impl Text {
    #[inline(always)]
    unsafe fn read(self, index: usize) -> char {
        // SAFETY: the index is in range.
        unsafe {
            match self {
                Text::Narrow(start) => start.add(index).read().into(),
                Text::Wide(start) => start.add(index).read(),
            }
        }
    }

    #[inline(always)]
    unsafe fn write(self, index: usize, character: char) {
        // SAFETY: the index is in range.
        unsafe {
            match self {
                Text::Narrow(start) => start.add(index).write(character as u8),
                Text::Wide(start) => start.add(index).write(character),
            }
        }
    }

    #[inline(always)]
    unsafe fn copy(
        self,
        cx: Cx<'_>,
        at: usize,
        from: Text,
        start: usize,
        count: usize,
    ) -> Result<()> {
        // SAFETY: the ranges are in range, and texts of different widths cannot overlap.
        cx.copy_in_pieces((at, start, count), move |at, start, count| unsafe {
            match (self, from) {
                (Text::Narrow(to), Text::Narrow(from)) => {
                    to.add(at).copy_from(from.add(start), count)
                }
                (Text::Wide(to), Text::Wide(from)) => to.add(at).copy_from(from.add(start), count),
                _ => (0..count).for_each(|i| self.write(at + i, from.read(start + i))),
            }
        })
    }
}

impl<'h> Cx<'h> {
    /// A new string of `text`.
    #[inline]
    pub fn string(self, text: &str) -> Result<Str<'h>> {
        if !text.is_ascii() {
            return self.non_ascii_string(text);
        }
        self.latin1_string(text.as_bytes())
    }

    #[inline(never)]
    fn non_ascii_string(self, text: &str) -> Result<Str<'h>> {
        self.string_from_chars(text.chars())
    }

    /// A new string with a character for each byte.
    #[inline]
    #[doc(hidden)]
    pub fn latin1_string(self, bytes: &[u8]) -> Result<Str<'h>> {
        let string = self.uninitialised_string(bytes.len(), false)?;
        let from = Text::Narrow(bytes.as_ptr().cast_mut());
        // SAFETY: both texts have this length, and the source is only read.
        unsafe { string.text().copy(self, 0, from, 0, bytes.len()) }?;
        Ok(string)
    }

    /// A new string of `chars`, which are walked twice.
    pub fn string_from_chars(
        self,
        mut chars: impl Iterator<Item = char> + Clone,
    ) -> Result<Str<'h>> {
        let measure = |(length, wide), character| (length + 1, wide | is_wide(character));
        let (length, wide) = chars.clone().fold((0, false), measure);
        self.charge(length / 4)?;
        let string = self.blank_string(length, wide)?;
        let text = string.text();
        self.in_pieces(length, |piece| {
            for (index, character) in piece.zip(&mut chars) {
                // SAFETY: the index is in range; were the second walk wider, a byte would be cut.
                unsafe { text.write(index, character) };
            }
        })?;
        Ok(string)
    }

    /// A new string of `length` times `fill`.
    pub fn make_string(self, length: usize, fill: char) -> Result<Str<'h>> {
        let string = self.blank_string(length, is_wide(fill))?;
        string.fill(self, 0..length, fill)?;
        Ok(string)
    }

    /// A new string of `range` of `from`.
    #[inline]
    pub fn substring(self, from: Str<'h>, range: Range<usize>) -> Result<Str<'h>> {
        let length = check_range(&range, from.len())?;
        let string = self.uninitialised_string(length, from.needs_wide(range.clone()))?;
        // SAFETY: the range was checked, and the new text is wide enough.
        unsafe { string.text().copy(self, 0, from.text(), range.start, length) }?;
        Ok(string)
    }

    /// A new string of all of `parts`, each of which must be a string.
    #[inline]
    pub fn concatenate(self, parts: &[Value<'h>]) -> Result<Str<'h>> {
        let (mut length, mut wide) = (0_usize, false);
        for &part in parts {
            let part: Str<'h> = self.expect(part)?;
            length = length.saturating_add(part.len());
            wide |= matches!(part.text(), Text::Wide(_));
        }
        let string = self.uninitialised_string(length, wide)?;
        let mut at = 0;
        for part in parts.iter().map(|&part| Str(part)) {
            if length > PIECE {
                // A stop is also looked for between parts that are each short.
                self.charge(part.len() / 64)?;
            }
            // SAFETY: the parts were checked and measured above.
            unsafe { string.text().copy(self, at, part.text(), 0, part.len()) }?;
            at += part.len();
        }
        Ok(string)
    }

    fn blank_string(self, length: usize, wide: bool) -> Result<Str<'h>> {
        let string = self.uninitialised_string(length, wide)?;
        if let Text::Narrow(start) = string.text() {
            // SAFETY: there is room for `length` bytes.
            self.in_pieces(length, |piece| unsafe {
                start.add(piece.start).write_bytes(0, piece.len())
            })?;
        }
        Ok(string)
    }

    /// The caller fills narrow text before anything reads it.
    #[inline]
    fn uninitialised_string(self, length: usize, wide: bool) -> Result<Str<'h>> {
        let (array, inline) = match wide {
            true => (self.wide_array(length)?.0, 0),
            false => (Value::FALSE, length.div_ceil(size_of::<Word>())),
        };
        let object = self.sized_object(Kind::String, NARROW + inline)?;
        // SAFETY: the object is fresh, and the collector looks at no other field.
        unsafe {
            object.init(LENGTH, Word::count(length));
            object.init(WIDE, array.word());
            Ok(Str(self.finish(object, Kind::String)))
        }
    }

    fn wide_array(self, length: usize) -> Result<Bytevector<'h>> {
        self.make_bytevector(length.saturating_mul(size_of::<char>()), 0)
    }
}
