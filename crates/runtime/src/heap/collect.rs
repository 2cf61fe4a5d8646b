//! The collector: Cheney's copying scan, for minor and major collections alike.

use std::mem;

use super::ephemerons::{self, Ephemerons};
use super::region::visit_slots;
use super::{CROWDED, Heap, Pinned, Region, SMALLEST_REGION, is_dropped};
use crate::layout::{Header, Object};
use crate::word::{Tag, Word};
use crate::{Fault, Limit, Result};

/// The nursery grows to this many words in any case: it then fits a second-level cache.
const CACHED_NURSERY: usize = 64 << 10;
/// The nursery grows to this many words if much of it survives.
const LARGEST_NURSERY: usize = 1 << 20;
/// The most words of an emptied region that is kept for the next major collection.
const LARGEST_SPARE: usize = 4 << 20;
/// Up to this many words, a plain loop is quicker than a call of `memcpy`.
const SHORT_OBJECT: usize = 8;

/// How much to collect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Collection {
    /// The nursery alone. If a [major one](Heap::major_is_due) is then due, it must follow.
    Young,
    /// As much as is due.
    Due,
    /// Everything.
    Full,
}

impl Heap {
    /// Frees all that no handle or register keeps alive.
    pub fn collect_garbage(&mut self) -> Result<()> {
        // SAFETY: there are no other roots.
        unsafe { self.collect(Collection::Full, &mut []) }
    }

    /// Collects, keeping alive and updating `stack` as well. Fails if the memory limit is reached,
    /// with the heap intact.
    ///
    /// # Safety
    /// Every word of `stack` is a live value of this heap.
    pub unsafe fn collect(
        &mut self,
        collection: Collection,
        stack: &mut [&mut [Word]],
    ) -> Result<()> {
        let (young, old) = (self.young_words(), self.accounts.old_words());
        // Checking a large heap at every allocation would take quadratic time.
        let audit =
            self.stress && self.epochs.all.is_multiple_of(1 + self.footprint() as u64 / 1024);
        let may_be_major = collection != Collection::Young;
        let mut major = collection == Collection::Full || may_be_major && self.starts_major()?;
        if !major {
            // SAFETY: as the caller promises.
            unsafe { self.minor(stack) }?;
            self.resize_nursery(young, self.accounts.old_words() - old);
            if !may_be_major && self.major_is_due() {
                return Ok(());
            }
            major = may_be_major && self.starts_major()?;
        }
        if audit {
            self.verify(stack);
        }
        if major || audit {
            // SAFETY: as the caller promises.
            let dead = unsafe { self.major(stack) }?;
            if self.stress {
                self.verify(stack);
            }
            // A host object's `Drop` may panic, so it runs when the heap is whole again.
            drop(dead);
            return self.check_headroom();
        }
        self.reserve(0)
    }

    /// Moves the nursery's survivors to the old regions.
    unsafe fn minor(&mut self, stack: &mut [&mut [Word]]) -> Result<()> {
        let mut old = mem::take(self.old.get_mut());
        let Some(top) = self.region_with_room(&mut old, self.young_words()).map(|to| to.top) else {
            *self.old.get_mut() = old;
            return Err(Fault::limit(Limit::SystemMemory));
        };
        if self.has_forgotten.get() {
            old.iter_mut().for_each(|region| region.scanned = region.start);
            self.pinned_scanned = 0;
        }
        let unscanned: Option<Vec<_>> = (self.ephemerons.get() == Ephemerons::Young)
            .then(|| old.iter().map(|region| region.scanned..region.top).collect());
        let mut copier = Copier::<false> { heap: self, top, marked: Vec::new() };
        // SAFETY: all these hold live values, and the last region has room for the whole nursery.
        unsafe {
            copier.roots(stack, self.roots_scanned);
            self.remembered.borrow().iter().for_each(|&slot| copier.update(slot));
            for fresh in &self.pinned.borrow()[self.pinned_scanned..] {
                copier.scan(fresh.object().0);
            }
            if let [earlier @ .., last] = &mut old[..] {
                for region in earlier {
                    while region.scanned < region.top {
                        region.scanned = region.scanned.add(copier.scan(region.scanned));
                    }
                }
                copier.drain(last.scanned);
                if let Some(unscanned) = unscanned {
                    let promoted = top..copier.top;
                    ephemerons::trace(&mut copier, unscanned.into_iter().chain([promoted]));
                    self.ephemerons.set(Ephemerons::Old);
                }
                self.accounts.add_old(copier.top.offset_from_unsigned(top));
                (last.top, last.scanned) = (copier.top, copier.top);
            }
        }
        *self.old.get_mut() = old;
        self.finish_collection();
        Ok(())
    }

    /// Moves every survivor to one new region, and gives the pinned objects that died.
    pub(super) unsafe fn major(&mut self, stack: &mut [&mut [Word]]) -> Result<Vec<Pinned>> {
        self.meter.observer.get().inspect(|observer| observer(true));
        let mut to = self.destination().ok_or_else(|| Fault::limit(Limit::SystemMemory))?;
        let mut copier = Copier::<true> { heap: self, top: to.start, marked: Vec::new() };
        // SAFETY: the roots hold live values, and the region has room for everything.
        unsafe {
            copier.roots(stack, 0);
            copier.drain(to.start);
            if self.ephemerons.get() != Ephemerons::None {
                let survivors = to.start..copier.top;
                let remain = ephemerons::trace(&mut copier, [survivors]);
                self.ephemerons.set(if remain { Ephemerons::Old } else { Ephemerons::None });
            }
        }
        (to.top, to.scanned) = (copier.top, copier.top);
        self.accounts.clear_old();
        self.accounts.add_old(to.used());
        let emptied = mem::replace(self.old.get_mut(), vec![to]);
        let largest_spare = LARGEST_SPARE.min(self.memory_limit() / size_of::<Word>() / 8);
        self.spare = emptied.into_iter().next().filter(|r| r.capacity() <= largest_spare);
        let dead = self.sweep();
        self.epochs.major += 1;
        self.finish_collection();
        self.schedule_major();
        Ok(dead)
    }

    fn destination(&mut self) -> Option<Region> {
        let words = self.accounts.old_words() + self.young_words();
        if let Some(mut spare) = self.spare.take().filter(|spare| spare.capacity() >= words) {
            spare.clear();
            return Some(spare);
        }
        let rounded = if words < LARGEST_SPARE { words.next_power_of_two() } else { words };
        Region::with_capacity(rounded.max(SMALLEST_REGION))
    }

    fn sweep(&mut self) -> Vec<Pinned> {
        // SAFETY: the table holds pinned objects, and none is freed yet.
        let is_marked =
            |symbol: &mut Word| unsafe { Object(symbol.address()).header() }.has(Header::MARKED);
        self.symbols.get_mut().retain(is_marked);
        let is_dead = |pinned: &mut Pinned| {
            let header = pinned.header();
            pinned.set_header(header.without(Header::MARKED));
            !header.has(Header::MARKED)
        };
        let dead: Vec<Pinned> = self.pinned.get_mut().extract_if(.., is_dead).collect();
        dead.iter().for_each(|pinned| self.release(pinned));
        dead
    }

    pub(super) fn release(&self, pinned: &Pinned) {
        let reserved = pinned.payload().map_or(0, |payload| payload.reserved.get());
        self.accounts.release_pinned(pinned.size() + reserved);
    }

    fn finish_collection(&mut self) {
        if self.stress {
            // SAFETY: the nursery has this many words, and they are dead.
            unsafe { self.nursery.start.write_bytes(0xDB, self.young_words()) };
        }
        self.empty_nursery();
        self.remembered.get_mut().clear();
        self.remembered.get_mut().shrink_to(2 * CROWDED);
        self.has_forgotten.set(false);
        self.pinned_scanned = self.pinned.get_mut().len();
        self.roots_scanned = self.roots.get_mut().len();
        self.wants_collection.set(false);
        self.epochs.all += 1;
    }

    /// Grows the empty nursery, given that `survivors` of its `young` words were promoted.
    fn resize_nursery(&mut self, young: usize, survivors: usize) {
        let capacity = self.nursery.capacity();
        let largest = if survivors > young / 32 { LARGEST_NURSERY } else { CACHED_NURSERY };
        let allowed = self.memory_limit() / size_of::<Word>() / 16;
        let wanted = (capacity * 2).min(largest).min(allowed);
        if young > capacity / 2
            && wanted > capacity
            && let Some(larger) = Region::with_capacity(wanted)
        {
            self.nursery = larger;
            self.empty_nursery();
        }
    }
}

/// One collection. A minor one moves only what is in the nursery.
pub(super) struct Copier<'a, const MAJOR: bool> {
    pub(super) heap: &'a Heap,
    /// Where the next survivor goes.
    pub(super) top: *mut Word,
    /// Pinned objects that are marked but not scanned yet.
    pub(super) marked: Vec<Object>,
}

/// The methods are unsafe for one reason: every slot and value that they are given is live, and
/// `top` has room for all that survives.
impl<const MAJOR: bool> Copier<'_, MAJOR> {
    /// Updates the stack, the registers and the handles from `first_handle` on.
    unsafe fn roots(&mut self, stack: &mut [&mut [Word]], first_handle: usize) {
        let heap = self.heap;
        let mut handles = heap.roots.borrow_mut();
        handles.extract_if(first_handle.., |root| is_dropped(root)).for_each(drop);
        // SAFETY: roots are live.
        unsafe {
            stack.iter_mut().flat_map(|words| words.iter_mut()).for_each(|slot| self.update(slot));
            heap.registers.iter().for_each(|register| self.update(register.as_ptr()));
            for root in &handles[first_handle..] {
                let mut word = root.get();
                self.update(&raw mut word);
                root.set(word);
            }
        }
    }

    /// Scans from `next` until every survivor has been scanned.
    unsafe fn drain(&mut self, mut next: *mut Word) {
        // SAFETY: survivors lie from `next` to `top` with no gap.
        unsafe {
            loop {
                while next < self.top {
                    next = next.add(self.scan(next));
                }
                let Some(pinned) = self.marked.pop() else { return };
                self.scan(pinned.0);
            }
        }
    }

    #[inline(always)]
    unsafe fn scan(&mut self, address: *mut Word) -> usize {
        // SAFETY: a live pair or object holds live values.
        unsafe {
            visit_slots(
                address,
                #[inline(always)]
                |slot| self.update(slot),
            )
        }
    }

    #[inline(always)]
    pub(super) unsafe fn update(&mut self, slot: *mut Word) {
        // SAFETY: the slot holds a live value.
        unsafe {
            let word = slot.read();
            if !(MAJOR || self.heap.in_nursery(word.0)) {
                return;
            }
            if word.has_tag(Tag::Pair) {
                slot.write(self.move_pair(word));
            } else if word.is_pointer() {
                slot.write(self.move_object(word));
            }
        }
    }

    #[inline(always)]
    unsafe fn move_pair(&mut self, pair: Word) -> Word {
        if MAJOR && self.heap.is_frozen_pair(pair) {
            return pair;
        }
        let from = pair.untag(Tag::Pair).cast::<[Word; 2]>();
        // SAFETY: the pair is live or has been moved, and there is room for it.
        unsafe {
            let [car, cdr] = from.read();
            if car == Word::MOVED {
                return cdr;
            }
            let moved = Word::pointer(self.top, Tag::Pair);
            self.top.cast::<[Word; 2]>().write([car, cdr]);
            self.top = self.top.add(2);
            from.write([Word::MOVED, moved]);
            moved
        }
    }

    #[inline(always)]
    unsafe fn move_object(&mut self, pointer: Word) -> Word {
        let object = Object(pointer.address());
        // SAFETY: the object is live or has been moved, and there is room for it.
        unsafe {
            // A moved object has its new address in place of its header.
            let first = object.0.read();
            let Some(header) = Header::from_word(first) else { return first };
            if MAJOR && header.has(Header::FROZEN | Header::PINNED) {
                if !header.has(Header::FROZEN | Header::MARKED) {
                    object.set_header(header.with(Header::MARKED));
                    self.marked.push(object);
                }
                return pointer;
            }
            let size = 1 + header.fields();
            let moved = Word(Word::foreign(self.top).0 | pointer.0 & 7);
            if size <= SHORT_OBJECT {
                (0..size).for_each(|i| self.top.add(i).write_volatile(object.0.add(i).read()));
            } else {
                self.top.copy_from_nonoverlapping(object.0, size);
            }
            self.top = self.top.add(size);
            object.0.write(moved);
            moved
        }
    }
}
