//! The stress mode's check that every pointer leads to a live object.

use rustc_hash::FxHashSet;

use super::Heap;
use super::ephemerons::visit_all_slots;
use crate::word::Word;

impl Heap {
    /// Panics if the collector or the barrier has a fault. It looks only at an empty nursery.
    pub(super) fn verify(&self, stack: &[&mut [Word]]) {
        if self.young_words() > 0 {
            return;
        }
        let (old, pinned, roots) = (self.old.borrow(), self.pinned.borrow(), self.roots.borrow());
        // SAFETY: no collection is under way.
        let movable = old.iter().flat_map(|region| unsafe { region.contents() });
        let live: FxHashSet<Word> = movable.chain(pinned.iter().map(|p| p.word())).collect();
        let check = |word: Word| {
            // SAFETY: a pointer that leads nowhere is the fault that this is here to find.
            let is_frozen = || !self.in_nursery(word.0) && unsafe { self.is_frozen(word) };
            let sound = !word.is_pointer() || live.contains(&word) || is_frozen();
            assert!(sound, "the heap holds the dangling pointer {:#x}", word.0);
        };
        stack.iter().flat_map(|words| words.iter()).for_each(|&word| check(word));
        self.registers.iter().for_each(|register| check(register.get()));
        roots.iter().for_each(|root| check(root.get()));
        for object in &live {
            // SAFETY: the object is live, and so are its slots.
            unsafe { visit_all_slots(*object, |slot| check(slot.read())) };
        }
    }
}
