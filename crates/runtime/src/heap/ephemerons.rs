//! The last phase of a collection: what only ephemerons keep alive, and which of them break.
//!
//! The ordinary scan copies an ephemeron without looking into it, so it pays nothing for them, and
//! this phase runs only in a heap that has some. It walks over the survivors to find them. One
//! whose key has been reached is *ready*: its datum is traced. Any other *waits* in a table, under
//! its key. Each object that is reached from then on is looked up there, and makes its waiters
//! ready. So an ephemeron is handled at most twice, in whatever order a chain of them lies. Those
//! that still wait at the end are broken.
//!
//! A list of ready or waiting ephemerons is linked through their third fields.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Heap;
use super::collect::Copier;
use super::region::{contents, tag_and_size, visit_slots};
use crate::layout::{Header, Kind, Object};
use crate::word::{Tag, Word};

const KEY: usize = 0;
const DATUM: usize = 1;
/// Outside this phase, whether the ephemeron is broken.
const LINK: usize = 2;
/// The end of a list.
const END: Word = Word::NULL;

/// Which collections have ephemerons to see to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ephemerons {
    None,
    /// Only a major one: ephemerons never change, so an old one holds nothing young.
    Old,
    /// Any.
    Young,
}

impl Heap {
    pub(crate) fn note_ephemeron(&self) {
        self.ephemerons.set(Ephemerons::Young);
    }
}

/// As [`visit_slots`], with the slots of an ephemeron too.
///
/// # Safety
/// `word` is a live pair or object.
pub(super) unsafe fn visit_all_slots(word: Word, visit: impl FnMut(*mut Word)) {
    // SAFETY: as the caller promises.
    unsafe {
        match Object::of_kind(word, Kind::Ephemeron) {
            Some(it) => [KEY, DATUM, LINK].map(|field| it.slot(field)).into_iter().for_each(visit),
            None => _ = visit_slots(word.address(), visit),
        }
    }
}

/// Ends a collection whose ordinary scan is done, and tells whether it met an ephemeron that is
/// still whole.
///
/// # Safety
/// The ranges of `scanned` hold all the pairs and movable objects that the scan went over.
#[cold]
pub(super) unsafe fn trace<const MAJOR: bool>(
    copier: &mut Copier<'_, MAJOR>,
    scanned: impl IntoIterator<Item = Range<*mut Word>>,
) -> bool {
    let mut next = copier.top;
    let mut tracer = Tracer { copier, ready: END, waiting: FxHashMap::default() };
    let mut is_any_whole = false;
    // SAFETY: the survivors are live, and the new ones lie from `next` to `top` with no gap.
    unsafe {
        for range in scanned {
            contents(range).for_each(|survivor| tracer.meet(survivor));
        }
        loop {
            if next < tracer.copier.top {
                tracer.meet(Word::pointer(next, tag_and_size(next).0));
                next = next.add(visit_slots(next, |slot| tracer.update(slot)));
            } else if let Some(pinned) = tracer.copier.marked.pop() {
                visit_slots(pinned.0, |slot| tracer.update(slot));
            } else if let Some(ephemeron) = pop(&mut tracer.ready) {
                ephemeron.init(LINK, Word::FALSE);
                tracer.update(ephemeron.slot(KEY));
                tracer.update(ephemeron.slot(DATUM));
                is_any_whole = true;
            } else {
                break;
            }
        }
        for mut list in tracer.waiting.into_values() {
            while let Some(ephemeron) = pop(&mut list) {
                ephemeron.slot(KEY).cast::<[Word; 3]>().write([
                    Word::FALSE,
                    Word::FALSE,
                    Word::TRUE,
                ]);
            }
        }
    }
    is_any_whole
}

/// # Safety
/// `ephemeron` is live, and in no list.
unsafe fn push(list: &mut Word, ephemeron: Object) {
    // SAFETY: as the caller promises.
    unsafe { ephemeron.init(LINK, *list) };
    *list = Word::pointer(ephemeron.0, Tag::Object);
}

/// # Safety
/// `list` was made by [`push`] in this collection.
unsafe fn pop(list: &mut Word) -> Option<Object> {
    let first = (*list != END).then(|| Object(list.address()))?;
    // SAFETY: as the caller promises.
    *list = unsafe { first.field(LINK) };
    Some(first)
}

struct Tracer<'c, 'a, const MAJOR: bool> {
    copier: &'c mut Copier<'a, MAJOR>,
    ready: Word,
    /// By the key, as it was before the collection.
    waiting: FxHashMap<Word, Word>,
}

/// The methods are unsafe for the same reason as those of [`Copier`].
impl<const MAJOR: bool> Tracer<'_, '_, MAJOR> {
    /// Puts `survivor` in a list, if it is an ephemeron that is not broken.
    unsafe fn meet(&mut self, survivor: Word) {
        // SAFETY: the survivor is live, and its key has not been freed yet.
        unsafe {
            let ephemeron = Object::of_kind(survivor, Kind::Ephemeron);
            let Some(ephemeron) = ephemeron.filter(|it| it.field(LINK) == Word::FALSE) else {
                return;
            };
            let key = ephemeron.field(KEY);
            // If the system has no room for the table, the key lives until another collection.
            if self.is_reached(key) || self.waiting.try_reserve(1).is_err() {
                push(&mut self.ready, ephemeron);
            } else {
                push(self.waiting.entry(key).or_insert(END), ephemeron);
            }
        }
    }

    unsafe fn is_reached(&self, key: Word) -> bool {
        let heap = self.copier.heap;
        if !key.is_pointer() || !(MAJOR || heap.in_nursery(key.0)) {
            return true;
        }
        // SAFETY: the key has been moved, or else is still where it was.
        let first = unsafe { key.address().read() };
        if key.has_tag(Tag::Pair) {
            return first == Word::MOVED || heap.is_frozen_pair(key);
        }
        Header::from_word(first).is_none_or(|header| header.has(Header::FROZEN | Header::MARKED))
    }

    /// As [`Copier::update`], and makes ready all that waited for the value in `slot`.
    unsafe fn update(&mut self, slot: *mut Word) {
        // SAFETY: the slot holds a live value.
        unsafe {
            let word = slot.read();
            let waiters = word.is_pointer().then(|| self.waiting.remove(&word));
            let mut waiters = waiters.flatten().unwrap_or(END);
            while let Some(ephemeron) = pop(&mut waiters) {
                push(&mut self.ready, ephemeron);
            }
            self.copier.update(slot);
        }
    }
}
