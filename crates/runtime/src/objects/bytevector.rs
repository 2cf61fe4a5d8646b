//! Bytevectors.

use std::ops::Range;

use super::{check_copy, check_range};
use crate::cx::Cx;
use crate::fault::{Fault, Result};
use crate::layout::Kind;
use crate::word::Word;

typed_value!(
    /// A bytevector.
    Bytevector,
    "a bytevector",
    Bytes
);

impl<'h> Bytevector<'h> {
    #[inline(always)]
    pub(crate) fn start(self) -> *mut u8 {
        self.object().slot(1).cast()
    }

    /// How many bytes there are.
    #[inline(always)]
    pub fn len(self) -> usize {
        // SAFETY: the first field is the length.
        unsafe { self.object().field(0) }.index()
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The byte at `index`.
    #[inline(always)]
    pub fn get(self, index: usize) -> Option<u8> {
        // SAFETY: the index was checked.
        (index < self.len()).then(|| unsafe { self.start().add(index).read() })
    }

    /// Replaces the byte at `index`.
    #[inline]
    pub fn set(self, cx: Cx<'h>, index: usize, byte: u8) -> Result<()> {
        let length = self.len();
        self.modify(cx, |bytes| bytes.get_mut(index).map(|slot| *slot = byte))?
            .ok_or_else(|| Fault::out_of_range(index, length))
    }

    /// Lends the bytes. `reader` is `Send` so that it cannot hold a value, and change them.
    #[inline]
    pub fn read<R>(self, reader: impl FnOnce(&[u8]) -> R + Send) -> R {
        // SAFETY: the bytes are initialised, and nothing can reach the heap while they are lent.
        reader(unsafe { std::slice::from_raw_parts(self.start(), self.len()) })
    }

    /// Lends the bytes for writing. `writer` is `Send` for the same reason as in [`Self::read`].
    #[inline]
    pub fn modify<R>(self, cx: Cx<'h>, writer: impl FnOnce(&mut [u8]) -> R + Send) -> Result<R> {
        cx.check_mutable(self.0)?;
        // SAFETY: no other thread has the bytes, and nothing can reach the heap while they are lent.
        Ok(writer(unsafe { std::slice::from_raw_parts_mut(self.start(), self.len()) }))
    }

    /// Whether both have the same bytes.
    pub fn same_bytes(self, other: Self) -> bool {
        // SAFETY: the bytes are initialised, and the comparison does not change them.
        let others = unsafe { std::slice::from_raw_parts(other.start(), other.len()) };
        self.read(|bytes| bytes == others)
    }

    /// Copies `range` of `from` to `at` in this bytevector. The two may overlap.
    pub fn copy_from(self, cx: Cx<'h>, at: usize, from: Self, range: Range<usize>) -> Result<()> {
        let count = check_copy(self.len(), at, from.len(), &range)?;
        cx.charge(count / 64)?;
        cx.check_mutable(self.0)?;
        // SAFETY: both ranges were checked, and this bytevector is not frozen.
        unsafe { self.copy(cx, at, from.start().add(range.start), count) }
    }

    /// # Safety
    /// This is not frozen and has room at `at` for the `count` bytes at `from`.
    #[inline]
    unsafe fn copy(self, cx: Cx<'h>, at: usize, from: *const u8, count: usize) -> Result<()> {
        let to = self.start().wrapping_add(at);
        cx.copy_in_pieces((to.addr(), from.addr(), count), move |at, start, count| {
            // SAFETY: as the caller promises.
            unsafe { to.with_addr(at).copy_from(from.with_addr(start), count) }
        })
    }
}

impl<'h> Cx<'h> {
    /// A new bytevector of `length` times `fill`.
    pub fn make_bytevector(self, length: usize, fill: u8) -> Result<Bytevector<'h>> {
        let bytevector = self.uninitialised_bytes(length)?;
        self.in_pieces(length, |piece| {
            // SAFETY: there is room for `length` bytes.
            unsafe { bytevector.start().add(piece.start).write_bytes(fill, piece.len()) }
        })?;
        Ok(bytevector)
    }

    /// A new bytevector of `bytes`.
    pub fn bytevector(self, bytes: &[u8]) -> Result<Bytevector<'h>> {
        let bytevector = self.uninitialised_bytes(bytes.len())?;
        // SAFETY: there is room for these bytes.
        unsafe { bytevector.copy(self, 0, bytes.as_ptr(), bytes.len()) }?;
        Ok(bytevector)
    }

    /// A new bytevector of `range` of `from`.
    #[doc(hidden)]
    pub fn subbytes(self, from: Bytevector<'h>, range: Range<usize>) -> Result<Bytevector<'h>> {
        let length = check_range(&range, from.len())?;
        let bytevector = self.uninitialised_bytes(length)?;
        // SAFETY: the range was checked, and there is room for it.
        unsafe { bytevector.copy(self, 0, from.start().add(range.start), length) }?;
        Ok(bytevector)
    }

    /// The caller fills the bytes before anything reads them.
    fn uninitialised_bytes(self, length: usize) -> Result<Bytevector<'h>> {
        let object = self.sized_object(Kind::Bytes, 1 + length.div_ceil(size_of::<Word>()))?;
        // SAFETY: the object is fresh, and the collector looks at no field.
        unsafe {
            object.init(0, Word::count(length));
            Ok(Bytevector(self.finish(object, Kind::Bytes)))
        }
    }
}
