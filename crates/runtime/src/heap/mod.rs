//! The heap: where objects are allocated, and what keeps them alive.
//!
//! ```text
//!            nursery                         old regions              pinned objects
//! ┌───────────────┬──────────┬─────┐     ┌─────────────┬──────┐     ┌───┐ ┌───────┐ ┌─┐
//! │ young objects │          │slack│     │ survivors   │      │     │   │ │       │ │ │
//! └───────────────┴──────────┴─────┘     └─────────────┴──────┘     └───┘ └───────┘ └─┘
//!               next    threshold
//!         └──────── minor: copy ────────▶ major: copy to a new region   major: mark, sweep
//! ```
//!
//! Allocation bumps `next` and never collects. Passing the threshold only asks for a collection,
//! which the VM runs when its instruction is done; so builtins hold values without rooting them.
//! What no longer fits in the nursery goes straight to an old region, and is scanned at the next
//! minor collection as if it had been remembered.
//!
//! A snapshot's objects lie outside the heap, which points at them but never writes or traces them.

mod allocator;
mod collect;
mod ephemerons;
mod freeze;
mod memory;
mod pinned;
mod region;
mod reservation;
mod verify;

use std::alloc::{Layout, handle_alloc_error};
use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell, RefMut};
use std::ops::Range;
use std::sync::{Arc, LazyLock};

pub use allocator::return_memory_eagerly;
pub use collect::Collection;
use ephemerons::Ephemerons;
pub use freeze::{Frozen, Unshareable};
use hashbrown::DefaultHashBuilder;
use memory::Accounts;
pub use memory::DEFAULT_MEMORY_LIMIT;
use pinned::Pinned;
use region::Region;
pub use reservation::Reservation;

use crate::cx::Cx;
use crate::handle::{Handle, HeapId, Held, Root};
use crate::layout::{Header, Kind, Object};
use crate::meter::Meter;
use crate::objects::Symbols;
use crate::word::{Tag, Word};
use crate::{Fault, Limit, Result};

/// An object of more words than this is pinned, so that it is never copied.
const LARGE_OBJECT: usize = 4096;
/// The words of a new heap's nursery: few, so that an engine is cheap.
const FIRST_NURSERY: usize = 2048;
/// The words of the smallest old region.
const SMALLEST_REGION: usize = 8192;
/// With this many remembered slots or young handles, a minor collection is due.
const CROWDED: usize = 1 << 16;

/// Seeded at random, so that nobody can choose names or keys that collide. It is one for the whole
/// process, since heaps share frozen tables.
static HASHER: LazyLock<DefaultHashBuilder> = LazyLock::new(DefaultHashBuilder::default);

/// The objects of one engine.
pub struct Heap {
    next: Cell<*mut Word>,
    threshold: Cell<*mut Word>,
    nursery: Region,
    wants_collection: Cell<bool>,
    alarm: Cell<memory::Alarm>,
    /// Covers the pairs of all `ancestors`, to rule most addresses out at once.
    frozen_hull: Range<usize>,
    /// Slots outside the nursery that may point into it.
    remembered: RefCell<Vec<*mut Word>>,
    /// Whether `remembered` has given up, so that the next collection has to look at every slot.
    has_forgotten: Cell<bool>,
    old: RefCell<Vec<Region>>,
    /// The region that the last major collection emptied, kept to save page faults.
    spare: Option<Region>,
    pinned: RefCell<Vec<Pinned>>,
    /// How many of `pinned` there were at the last collection.
    pinned_scanned: usize,
    roots: RefCell<Vec<Arc<Root>>>,
    /// How many of `roots` there were at the last collection.
    roots_scanned: usize,
    ephemerons: Cell<Ephemerons>,
    id: HeapId,
    accounts: Accounts,
    stress: bool,
    states: OnceCell<Box<State>>,
    pub(crate) ancestors: Vec<Arc<Frozen>>,
    pub(crate) symbols: RefCell<Symbols>,
    pub(crate) hasher: DefaultHashBuilder,
    pub(crate) registers: [Cell<Word>; 3],
    pub(crate) epochs: Epochs,
    pub(crate) had_effect: Cell<bool>,
    /// The fuel and the time of the evaluation under way.
    pub meter: Meter,
}

// SAFETY: the heap owns all that its pointers reach, but for frozen objects, which are immutable;
// what it holds of Rust values is `Send`.
unsafe impl Send for Heap {}

/// Where in a [`Heap`] machine code finds what it needs to allocate and to store, in bytes.
pub mod offsets {
    use std::mem::offset_of;

    use super::Heap;

    /// The address of the next object.
    pub const NEXT: usize = offset_of!(Heap, next);
    /// The address that no object may pass.
    pub const THRESHOLD: usize = offset_of!(Heap, threshold);
    /// The nursery's address, and its size in words.
    pub const NURSERY: [usize; 2] =
        [offset_of!(Heap, nursery.start), offset_of!(Heap, nursery.capacity)];
    /// The start and the end of the addresses that frozen pairs may have.
    pub const FROZEN: [usize; 2] =
        [offset_of!(Heap, frozen_hull.start), offset_of!(Heap, frozen_hull.end)];
}

/// One of the Rust values that [`Cx::state`] keeps. They form a list that only grows.
struct State {
    value: Box<dyn Any + Send>,
    next: OnceCell<Box<State>>,
}

/// How many collections a heap has had.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Epochs {
    /// Of either kind. Young objects move when this changes.
    pub all: u64,
    /// Old objects move when this changes.
    pub major: u64,
}

impl Default for Heap {
    fn default() -> Heap {
        Heap::new()
    }
}

impl Heap {
    /// An empty heap.
    pub fn new() -> Heap {
        let mut heap = Heap {
            next: Cell::default(),
            threshold: Cell::default(),
            nursery: Region::with_capacity(FIRST_NURSERY).unwrap_or_else(Region::empty),
            wants_collection: Cell::new(false),
            alarm: Cell::default(),
            frozen_hull: 0..0,
            remembered: RefCell::default(),
            has_forgotten: Cell::new(false),
            old: RefCell::default(),
            spare: None,
            pinned: RefCell::default(),
            pinned_scanned: 0,
            roots: RefCell::default(),
            roots_scanned: 0,
            ephemerons: Cell::new(Ephemerons::None),
            id: HeapId::fresh(),
            accounts: Accounts::default(),
            stress: false,
            states: OnceCell::new(),
            ancestors: Vec::new(),
            symbols: RefCell::default(),
            hasher: HASHER.clone(),
            registers: [const { Cell::new(Word::NULL) }; 3],
            epochs: Epochs::default(),
            had_effect: Cell::new(false),
            meter: Meter::default(),
        };
        heap.empty_nursery();
        heap
    }

    /// Visits the heap. No value can leave `visit` but in a [`Handle`].
    #[inline]
    pub fn enter<R>(&self, visit: impl for<'h> FnOnce(Cx<'h>) -> R) -> R {
        // SAFETY: `visit` works for any lifetime, so it cannot give this one to other values.
        visit(unsafe { Cx::new(self) })
    }

    /// Asks for a collection after every allocation from now on, and verifies the heap.
    pub fn enable_stress(&mut self) {
        self.stress = true;
        self.threshold.set(self.nursery.start);
    }

    /// Whether [`Heap::enable_stress`] was called.
    pub fn is_stressed(&self) -> bool {
        self.stress
    }

    /// Whether a collection is due.
    #[inline(always)]
    pub fn wants_collection(&self) -> bool {
        self.wants_collection.get()
    }

    /// Whether a builtin has noted an effect since this was last asked.
    #[inline(always)]
    pub fn take_effect(&self) -> bool {
        self.had_effect.replace(false)
    }

    /// Room for `words` below the threshold.
    ///
    /// # Safety
    /// The caller fills all of it with pairs or an object before the next collection.
    #[inline(always)]
    pub unsafe fn try_bump(&self, words: usize) -> Option<*mut Word> {
        let room = self.next.get();
        let next = room.wrapping_add(words);
        (next <= self.threshold.get()).then(|| {
            self.next.set(next);
            room
        })
    }

    /// Whether [`Heap::try_bump`] would find room for `words`.
    pub fn has_room(&self, words: usize) -> bool {
        self.next.get().wrapping_add(words) <= self.threshold.get()
    }

    /// Room for a few `words`.
    ///
    /// # Safety
    /// As for [`Heap::try_bump`].
    #[inline(always)]
    pub unsafe fn bump(&self, words: usize) -> *mut Word {
        // SAFETY: as the caller promises.
        unsafe { self.try_bump(words) }.unwrap_or_else(|| self.overflow(words))
    }

    #[cold]
    fn overflow(&self, words: usize) -> *mut Word {
        self.wants_collection.set(true);
        let room = self.next.get();
        if words <= self.nursery.capacity() - self.young_words() {
            self.next.set(room.wrapping_add(words));
            return room;
        }
        let mut old = self.old.borrow_mut();
        // The memory limit stops a script well before this can fail; see `Heap::reserve`.
        let region = self
            .region_with_room(&mut old, words)
            .unwrap_or_else(|| handle_alloc_error(Layout::new::<[Word; SMALLEST_REGION]>()));
        let room = region.top;
        region.top = room.wrapping_add(words);
        self.accounts.add_old(words);
        room
    }

    /// The last of `old`, after making sure that it has room for `words`.
    fn region_with_room<'r>(
        &self,
        old: &'r mut Vec<Region>,
        words: usize,
    ) -> Option<&'r mut Region> {
        if old.last().is_none_or(|region| region.room() < words) {
            let generous = (self.accounts.old_words() / 4).max(4 * words).max(SMALLEST_REGION);
            old.push(Region::with_capacity(generous).or_else(|| Region::with_capacity(words))?);
        }
        old.last_mut()
    }

    /// An object with a few fields, which the caller fills.
    #[inline(always)]
    pub(crate) fn allocate_small(&self, kind: Kind, fields: usize) -> Object {
        // SAFETY: there is room for the header, and our callers fill the fields.
        unsafe {
            let object = Object(self.bump(1 + fields));
            object.set_header(Header::new(kind, fields));
            object
        }
    }

    /// An object of any size. The caller checks the memory limit.
    ///
    /// # Safety
    /// The caller fills the fields to suit `kind`, before the heap is collected or dropped.
    #[inline]
    pub unsafe fn allocate(&self, kind: Kind, fields: usize) -> Result<Object> {
        if fields < LARGE_OBJECT {
            Ok(self.allocate_small(kind, fields))
        } else {
            // SAFETY: as the caller promises.
            unsafe { self.allocate_pinned(kind, fields) }
        }
    }

    /// As [`Heap::allocate`], for an object that never moves.
    ///
    /// # Safety
    /// As for [`Heap::allocate`].
    pub unsafe fn allocate_pinned(&self, kind: Kind, fields: usize) -> Result<Object> {
        let pinned = Pinned::new(kind, fields).ok_or_else(|| Fault::limit(Limit::SystemMemory))?;
        let object = pinned.object();
        self.add_pinned(pinned.size());
        self.pinned.borrow_mut().push(pinned);
        Ok(object)
    }

    fn young_words(&self) -> usize {
        (self.next.get().addr() - self.nursery.start.addr()) / size_of::<Word>()
    }

    fn empty_nursery(&mut self) {
        let capacity = self.nursery.capacity();
        let threshold = if self.stress { 0 } else { capacity - capacity / 16 };
        self.next.set(self.nursery.start);
        self.threshold.set(self.nursery.start.wrapping_add(threshold));
    }

    /// Whether `address`, tagged or not, lies in the nursery.
    #[inline(always)]
    pub fn in_nursery(&self, address: u64) -> bool {
        address.wrapping_sub(self.nursery.start.addr() as u64)
            < (self.nursery.capacity() * size_of::<Word>()) as u64
    }

    /// Whether storing `value` in `slot` has to go through [`Heap::store`]. It errs towards yes.
    ///
    /// # Safety
    /// `slot` is a field of a live pair or object.
    #[inline(always)]
    pub unsafe fn needs_remembering(&self, slot: *mut Word, value: Word) -> bool {
        // A slot that holds a young pointer is remembered already.
        let is_remembered = |held: Word| held.is_pointer() && self.in_nursery(held.0);
        self.in_nursery(value.0)
            && !self.in_nursery(slot.addr() as u64)
            // SAFETY: as the caller promises.
            && !is_remembered(unsafe { slot.read() })
    }

    /// The write barrier: stores `value`, and remembers an old slot that comes to hold a young one.
    ///
    /// # Safety
    /// `slot` is a field of a live pair or object of this heap that is not frozen, and `value` is
    /// live.
    #[inline(always)]
    pub unsafe fn store(&self, slot: *mut Word, value: Word) {
        // SAFETY: as the caller promises.
        unsafe {
            if self.needs_remembering(slot, value) {
                self.remember(slot);
            }
            slot.write(value);
        }
    }

    /// No collection runs within a builtin, and one can store in any number of slots. So the set
    /// stops growing at a small share of the footprint, from where on it is little more work to scan
    /// the whole heap.
    #[inline(never)]
    fn remember(&self, slot: *mut Word) {
        let mut remembered = self.remembered.borrow_mut();
        if remembered.len() == remembered.capacity()
            && remembered.len() > CROWDED
            && size_of_val(&remembered[..]) > self.footprint() / 32
        {
            return self.has_forgotten.set(true);
        }
        remembered.push(slot);
        if remembered.len() >= CROWDED {
            self.wants_collection.set(true);
        }
    }

    /// Whether the pair might belong to a snapshot.
    #[inline(always)]
    pub fn may_be_frozen_pair(&self, pair: Word) -> bool {
        let offset = (pair.0 as usize).wrapping_sub(self.frozen_hull.start);
        offset < self.frozen_hull.end - self.frozen_hull.start
    }

    #[inline(always)]
    fn is_frozen_pair(&self, pair: Word) -> bool {
        self.may_be_frozen_pair(pair) && self.ancestors.iter().any(|frozen| frozen.holds(pair))
    }

    /// # Safety
    /// `pointer` is a live pair or object.
    #[inline(always)]
    pub(crate) unsafe fn is_frozen(&self, pointer: Word) -> bool {
        if pointer.has_tag(Tag::Pair) {
            return self.is_frozen_pair(pointer);
        }
        // SAFETY: as the caller promises.
        unsafe { Object(pointer.address()).header() }.is_frozen()
    }

    #[inline]
    pub(crate) fn root(&self, word: Word) -> Handle {
        Handle(if word.is_pointer() {
            Held::Rooted(self.new_root(word))
        } else {
            Held::Immediate(word)
        })
    }

    fn new_root(&self, word: Word) -> Arc<Root> {
        let mut roots = self.roots.borrow_mut();
        // Most handles are dropped soon after they are made. That keeps the list short, and gives a
        // slot to use again.
        let mut spare = None;
        while roots.len() > self.roots_scanned
            && let Some(last) = roots.pop_if(|last| is_dropped(last))
        {
            spare = Some(last);
        }
        let root = spare
            .inspect(|root| root.set(word))
            .unwrap_or_else(|| Arc::new(Root::new(self.id, word)));
        roots.push(Arc::clone(&root));
        if roots.len() - self.roots_scanned >= CROWDED {
            self.wants_collection.set(true);
        }
        root
    }

    #[inline]
    pub(crate) fn rooted(&self, handle: &Handle) -> Option<Word> {
        match &handle.0 {
            Held::Immediate(word) => Some(*word),
            Held::Rooted(root) => {
                let inherited = || self.ancestors.iter().any(|frozen| frozen.id == root.heap);
                (root.heap == self.id || inherited()).then(|| root.get())
            }
        }
    }

    pub(crate) fn state<T: Any + Send + Default>(&self) -> RefMut<'_, T> {
        let mut link = &self.states;
        loop {
            let state = link.get_or_init(|| {
                Box::new(State { value: Box::<RefCell<T>>::default(), next: OnceCell::new() })
            });
            match state.value.downcast_ref::<RefCell<T>>() {
                Some(found) => return found.borrow_mut(),
                None => link = &state.next,
            }
        }
    }
}

/// Whether only the heap still has `root`.
fn is_dropped(root: &Arc<Root>) -> bool {
    Arc::strong_count(root) == 1
}
