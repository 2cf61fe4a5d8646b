//! Freezing: a heap's objects become immutable, and other heaps may point at them.

use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ephemerons::visit_all_slots;
use super::{Heap, Pinned, Region};
use crate::cx::Cx;
use crate::fault::Result;
use crate::handle::{Handle, HeapId};
use crate::layout::{Header, Kind, Object};
use crate::objects::Symbols;
use crate::value::Value;
use crate::word::{Tag, Word};

/// The objects of a heap that was frozen.
pub struct Frozen {
    pub(super) id: HeapId,
    region: Region,
    _pinned: Vec<Pinned>,
    pub(crate) symbols: Symbols,
    ancestors: Vec<Arc<Frozen>>,
}

// SAFETY: nothing writes a frozen object, and its Rust values were checked to be `Send + Sync`.
unsafe impl Send for Frozen {}
// SAFETY: as above.
unsafe impl Sync for Frozen {}

impl Frozen {
    pub(super) fn holds(&self, pair: Word) -> bool {
        self.region.addresses().contains(&(pair.0 as usize))
    }
}

/// Something that cannot be shared between threads.
pub struct Unshareable {
    /// What it is, such as "port".
    pub type_name: &'static str,
    /// The object itself.
    pub object: Handle,
}

impl Heap {
    /// An empty heap that can use the objects of `frozen`.
    pub fn on_top_of(frozen: &Arc<Frozen>) -> Heap {
        let mut heap = Heap::new();
        heap.inherit(frozen);
        heap
    }

    fn inherit(&mut self, frozen: &Arc<Frozen>) {
        self.ancestors = frozen.ancestors.iter().chain([frozen]).cloned().collect();
        let ranges = self.ancestors.iter().map(|ancestor| ancestor.region.addresses());
        let hull = ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        self.frozen_hull = hull.unwrap_or_default();
    }

    /// As [`Heap::freeze`]. `settle` is given each object after its last move, and must not allocate.
    pub(crate) fn freeze_with(
        &mut self,
        settle: for<'h> fn(Cx<'h>, Value<'h>) -> Result<()>,
    ) -> Result<Result<Arc<Frozen>, Unshareable>> {
        // What dies may have held handles, so go on until no more Rust values die.
        // SAFETY: there are no other roots.
        while unsafe { self.major(&mut []) }?.iter().any(|dead| dead.payload().is_some()) {}
        let objects = self.objects();
        if let Some(unshareable) = objects.iter().find_map(|&object| self.refuse(object)) {
            return Ok(Err(unshareable));
        }
        self.enter(|cx| {
            // SAFETY: the objects are this heap's, and live.
            let mut values = objects.iter().map(|&object| unsafe { Value::from_word(object) });
            values.try_for_each(|value| settle(cx, value))
        })?;
        assert_eq!(self.young_words(), 0, "settling must not allocate");
        for object in objects.into_iter().map(|word| Object(word.address())) {
            // SAFETY: the object is live, and no other thread has it yet.
            unsafe { object.set_header(object.header().with(Header::FROZEN)) };
        }
        Ok(Ok(self.hand_over()))
    }

    /// Collects, and gives those of the live objects that are `wanted`.
    pub fn find(&mut self, wanted: impl Fn(Value<'_>) -> bool) -> Result<Vec<Handle>> {
        self.collect_garbage()?;
        // SAFETY: the objects are this heap's, and live.
        let is_wanted = |object: &Word| wanted(unsafe { Value::from_word(*object) });
        Ok(self.objects().into_iter().filter(is_wanted).map(|object| self.root(object)).collect())
    }

    /// Everything that has a header, just after a major collection.
    fn objects(&self) -> Vec<Word> {
        let (old, pinned) = (self.old.borrow(), self.pinned.borrow());
        // SAFETY: no collection is under way.
        let movable = old.iter().flat_map(|region| unsafe { region.contents() });
        movable
            .filter(|word| !word.has_tag(Tag::Pair))
            .chain(pinned.iter().map(Pinned::word))
            .collect()
    }

    fn refuse(&self, word: Word) -> Option<Unshareable> {
        let object = Object(word.address());
        // SAFETY: the object is live, and a native one holds the address of its payload.
        let type_name = unsafe {
            match object.header().kind() {
                Kind::Continuation => "continuation",
                Kind::Native => {
                    let payload: &crate::objects::Payload = &*object.field(0).as_foreign();
                    (!payload.is_shareable()).then_some(payload.type_name)?
                }
                _ => return None,
            }
        };
        Some(Unshareable { type_name, object: self.root(word) })
    }

    fn hand_over(&mut self) -> Arc<Frozen> {
        let pinned = mem::take(self.pinned.get_mut());
        pinned.iter().for_each(|pinned| self.release(pinned));
        self.accounts.clear_old();
        self.accounts.reserved = Arc::default();
        self.roots.get_mut().clear();
        self.remembered.get_mut().clear();
        (self.pinned_scanned, self.roots_scanned) = (0, 0);
        let frozen = Arc::new(Frozen {
            id: mem::replace(&mut self.id, HeapId::fresh()),
            region: self.old.get_mut().pop().unwrap_or_else(Region::empty),
            _pinned: pinned,
            symbols: mem::take(self.symbols.get_mut()),
            ancestors: mem::take(&mut self.ancestors),
        });
        self.inherit(&frozen);
        self.schedule_major();
        frozen
    }

    /// The index of the first of `candidates` from which `target` can be reached.
    pub fn first_to_reach<'a>(
        &self,
        candidates: impl IntoIterator<Item = &'a Handle>,
        target: &Handle,
    ) -> Option<usize> {
        let target = self.rooted(target)?;
        let mut seen = FxHashSet::default();
        candidates.into_iter().position(|candidate| {
            let mut pending = Vec::from_iter(self.rooted(candidate));
            while let Some(word) = pending.pop() {
                if word == target {
                    return true;
                }
                // SAFETY: what a handle reaches is live.
                unsafe {
                    // Code refers to globals that are candidates in their own right.
                    let is_code = || Object::of_kind(word, Kind::Code).is_some();
                    if word.is_pointer() && !is_code() && seen.insert(word) {
                        visit_all_slots(word, |slot| pending.push(slot.read()));
                    }
                }
            }
            false
        })
    }
}
