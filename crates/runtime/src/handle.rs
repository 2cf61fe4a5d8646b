//! Values that outlive a visit to their heap.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::word::Word;

/// A value that the host holds. It keeps the value alive, and is cheap to clone and to send.
///
/// A handle works in the environment that made it and, once that is frozen, in every environment on
/// top of the snapshot. Anywhere else it is an error. Booleans, characters and most numbers belong
/// to no environment.
#[derive(Clone)]
pub struct Handle(pub(crate) Held);

#[derive(Clone)]
pub(crate) enum Held {
    Immediate(Word),
    Rooted(Arc<Root>),
}

/// A slot that the collector updates for as long as a handle shares it.
pub(crate) struct Root {
    pub(crate) heap: HeapId,
    word: AtomicU64,
}

/// Tells heaps apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct HeapId(u64);

impl HeapId {
    pub(crate) fn fresh() -> HeapId {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        HeapId(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

// Only the thread that has the heap touches the word until the heap is frozen, after which nothing
// writes it; passing the heap or the snapshot between threads is what synchronises.
impl Root {
    pub(crate) fn new(heap: HeapId, word: Word) -> Root {
        Root { heap, word: AtomicU64::new(word.0) }
    }

    pub(crate) fn get(&self) -> Word {
        Word(self.word.load(Ordering::Relaxed))
    }

    pub(crate) fn set(&self, word: Word) {
        self.word.store(word.0, Ordering::Relaxed);
    }
}

impl Handle {
    /// The result of a form that has none to give.
    pub const UNSPECIFIED: Handle = Handle(Held::Immediate(Word::UNSPECIFIED));

    /// The absent value of hosts, JSON and other dialects. It is neither `#f` nor `()`.
    pub const NIL: Handle = Handle(Held::Immediate(Word::NIL));

    /// Whether the value is in no heap.
    #[doc(hidden)]
    #[inline]
    pub fn is_immediate(&self) -> bool {
        matches!(self.0, Held::Immediate(_))
    }

    /// Whether this is [`Handle::NIL`].
    pub fn is_nil(&self) -> bool {
        matches!(self.0, Held::Immediate(Word::NIL))
    }

    /// Whether this is anything but `#f`.
    pub fn is_true(&self) -> bool {
        !matches!(self.0, Held::Immediate(Word::FALSE))
    }

    /// Whether this is the result of a form that has none to give, such as `define`.
    pub fn is_unspecified(&self) -> bool {
        matches!(self.0, Held::Immediate(Word::UNSPECIFIED))
    }
}

osier_reader::opaque_debug!(Handle);
