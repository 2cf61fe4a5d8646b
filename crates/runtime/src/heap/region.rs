//! Stretches of memory that fill from the bottom.

use std::alloc::{self, Layout};
use std::ops::Range;
use std::ptr::NonNull;

use crate::layout::{Header, Object};
use crate::word::{Tag, Word};

/// A stretch of memory. From `start` to `top` it holds pairs and objects with no gap.
pub(crate) struct Region {
    pub(crate) start: *mut Word,
    pub(crate) top: *mut Word,
    /// What lies below this is known to hold no young pointer that is not remembered.
    pub(crate) scanned: *mut Word,
    pub(super) capacity: usize,
}

impl Region {
    /// A region with room for nothing.
    pub(crate) fn empty() -> Region {
        Region::at(NonNull::dangling().as_ptr(), 0)
    }

    /// A region with room for `words`, if the system has that much.
    pub(crate) fn with_capacity(words: usize) -> Option<Region> {
        let capacity = words.max(1);
        // SAFETY: the size is not zero.
        let start = unsafe { alloc::alloc(Layout::array::<Word>(capacity).ok()?) };
        (!start.is_null()).then(|| Region::at(start.cast(), capacity))
    }

    fn at(start: *mut Word, capacity: usize) -> Region {
        Region { start, top: start, scanned: start, capacity }
    }

    /// Its size, in words.
    pub(crate) fn capacity(&self) -> usize {
        self.capacity
    }

    /// How many words are filled.
    pub(crate) fn used(&self) -> usize {
        (self.top.addr() - self.start.addr()) / size_of::<Word>()
    }

    /// How many words are left.
    pub(crate) fn room(&self) -> usize {
        self.capacity - self.used()
    }

    pub(crate) fn addresses(&self) -> Range<usize> {
        self.start.addr()..self.top.addr()
    }

    pub(crate) fn clear(&mut self) {
        (self.top, self.scanned) = (self.start, self.start);
    }

    /// Every pair and object in it.
    ///
    /// # Safety
    /// No collection is under way.
    pub(crate) unsafe fn contents(&self) -> impl Iterator<Item = Word> + use<> {
        // SAFETY: as the caller promises.
        unsafe { contents(self.start..self.top) }
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        if let Ok(layout) = Layout::array::<Word>(self.capacity)
            && self.capacity > 0
        {
            // SAFETY: it was allocated with this layout.
            unsafe { alloc::dealloc(self.start.cast(), layout) };
        }
    }
}

/// Every pair and object in `range`.
///
/// # Safety
/// They lie there with no gap, and none has been moved away.
pub(crate) unsafe fn contents(mut range: Range<*mut Word>) -> impl Iterator<Item = Word> {
    std::iter::from_fn(move || {
        let address = (!range.is_empty()).then_some(range.start)?;
        // SAFETY: a pair or an object starts here.
        let (tag, size) = unsafe { tag_and_size(address) };
        range.start = address.wrapping_add(size);
        Some(Word::pointer(address, tag))
    })
}

/// # Safety
/// A live pair or object starts at `address`.
pub(crate) unsafe fn tag_and_size(address: *mut Word) -> (Tag, usize) {
    // SAFETY: as the caller promises.
    match Header::from_word(unsafe { address.read() }) {
        Some(header) => (header.kind().tag(), 1 + header.fields()),
        None => (Tag::Pair, 2),
    }
}

/// Calls `visit` with each slot of a pair or an object that holds a value, and gives its size.
///
/// # Safety
/// A live pair or object starts at `address`.
#[inline(always)]
pub(crate) unsafe fn visit_slots(address: *mut Word, mut visit: impl FnMut(*mut Word)) -> usize {
    // SAFETY: as the caller promises.
    let Some(header) = Header::from_word(unsafe { address.read() }) else {
        visit(address);
        visit(address.wrapping_add(1));
        return 2;
    };
    let object = Object(address);
    // SAFETY: as the caller promises.
    let [first, second] = unsafe { object.value_fields(header) };
    for field in first {
        visit(object.slot(field));
    }
    for field in second {
        visit(object.slot(field));
    }
    1 + header.fields()
}
