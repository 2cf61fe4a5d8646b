//! The memory limit, and when a major collection is due.
//!
//! Fuel is *charged*, and memory is *reserved*. The heap counts its own objects. Whatever else a
//! script can make large, such as a Rust buffer or a syntax tree, reserves its bytes first, in one
//! of four ways that differ only in how long the bytes count:
//!
//! | The memory lives | Use |
//! |---|---|
//! | Until the builtin returns | [`Cx::reserve`](crate::Cx::reserve), which only checks that it fits |
//! | As long as a Rust value | A [`Reservation`](super::Reservation) in that value |
//! | As long as a native object | [`Native::set_reserved`](crate::Native::set_reserved) |
//! | As long as the machine says | [`Heap::update_reserved`] |
//!
//! The sum of it all is the [footprint](Heap::footprint). What does not fit fails with
//! [`Limit::Memory`]; the VM then collects, and tries once more.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use super::{Heap, Region, allocator};
use crate::clock::Instant;
use crate::word::Word;
use crate::{Fault, Limit, Result};

const MEGABYTE: usize = 1 << 20;
/// The memory limit of a new heap: 4 GiB, or half of a smaller address space.
pub const DEFAULT_MEMORY_LIMIT: usize =
    if usize::BITS > 32 { 4096_usize.saturating_mul(MEGABYTE) } else { 2048 * MEGABYTE };
/// The least growth between two major collections.
const LEAST_GROWTH: usize = 8 * MEGABYTE;
/// What a major collection takes if everything survives, with a margin.
const MAJOR_NANOS_PER_BYTE: u64 = 2;
/// How long after the deadline a major collection may end.
const TOLERATED_DELAY: Duration = Duration::from_millis(20);
/// Trimming visits the memory of the whole process, which a smaller heap is not worth.
const LEAST_TRIMMED: usize = 24 * MEGABYTE;

/// A heap's sizes, in bytes.
pub(super) struct Accounts {
    /// Whether this is within [`Heap::beyond_limit`].
    may_exceed: Cell<bool>,
    /// Whether more than the limit has been wanted since the last major collection.
    is_short: Cell<bool>,
    old: Cell<usize>,
    /// Pinned objects, and what Rust values declare.
    pinned: Cell<usize>,
    /// The sum of all [`Reservation`](super::Reservation).
    pub(super) reserved: Arc<AtomicUsize>,
    limit: usize,
    next_major: usize,
    /// The deadline for whose sake the major collection is overdue.
    put_off_past: Option<Instant>,
    /// The footprint that the system is known to have room for.
    probed: Cell<usize>,
    /// The footprint at which freed memory is next given back to the system.
    next_trim: Cell<usize>,
}

impl Default for Accounts {
    fn default() -> Accounts {
        Accounts {
            may_exceed: Cell::new(false),
            is_short: Cell::new(false),
            old: Cell::new(0),
            pinned: Cell::new(0),
            reserved: Arc::default(),
            limit: DEFAULT_MEMORY_LIMIT,
            next_major: LEAST_GROWTH,
            put_off_past: None,
            probed: Cell::new(4 * MEGABYTE),
            next_trim: Cell::new(DEFAULT_MEMORY_LIMIT / 2),
        }
    }
}

impl Accounts {
    pub(super) fn old_words(&self) -> usize {
        self.old.get() / size_of::<Word>()
    }

    pub(super) fn add_old(&self, words: usize) {
        self.old.set(self.old.get() + words * size_of::<Word>());
    }

    pub(super) fn clear_old(&self) {
        self.old.set(0);
    }

    pub(super) fn release_pinned(&self, bytes: usize) {
        self.pinned.set(self.pinned.get() - bytes);
    }
}

impl Heap {
    /// Sets the most bytes that the heap may take up.
    pub fn set_memory_limit(&mut self, bytes: usize) {
        // So that the sums of the accounts cannot overflow a 32-bit size.
        self.accounts.limit =
            if usize::BITS > 32 { bytes } else { bytes.min(DEFAULT_MEMORY_LIMIT) };
        self.schedule_major();
    }

    /// The most bytes that the heap may take up.
    pub fn memory_limit(&self) -> usize {
        self.accounts.limit
    }

    /// The bytes that count against the limit. Old objects count twice, since a major collection
    /// needs room to copy them.
    pub fn footprint(&self) -> usize {
        let nursery = self.nursery.capacity() * size_of::<Word>();
        let reserved = self.accounts.reserved.load(Ordering::Relaxed);
        nursery + 2 * self.accounts.old.get() + self.accounts.pinned.get() + reserved
    }

    /// Fails unless `bytes` more fit in the limit and in the process.
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        let wanted = self.footprint().saturating_add(bytes);
        if wanted > self.accounts.limit && !self.tolerates(wanted) {
            return Err(Fault::limit(Limit::Memory(self.accounts.limit)));
        }
        if wanted > self.accounts.next_trim.get() {
            self.accounts.next_trim.set(wanted.saturating_add(self.accounts.limit / 8));
            allocator::trim();
        }
        if wanted > self.accounts.probed.get() { self.probe(wanted) } else { Ok(()) }
    }

    /// Whether the footprint may be `wanted`, which is beyond the limit. Either way a major collection
    /// is due, since garbage may be the cause.
    #[cold]
    fn tolerates(&self, wanted: usize) -> bool {
        self.accounts.is_short.set(true);
        self.wants_collection.set(true);
        self.accounts.may_exceed.get() && wanted / 2 <= self.accounts.limit
    }

    /// Lets `make` use up to twice the limit, which the collection that follows then enforces. This
    /// is for a host's values: unlike a builtin's, they cannot be made again after a collection.
    #[inline]
    pub fn beyond_limit<T>(&self, make: impl FnOnce() -> T) -> T {
        struct Restore<'a>(&'a Cell<bool>, bool);
        impl Drop for Restore<'_> {
            fn drop(&mut self) {
                self.0.set(self.1);
            }
        }
        let allowed = &self.accounts.may_exceed;
        let _restore = Restore(allowed, allowed.replace(true));
        make()
    }

    /// Asks the system, ahead of need, for what the heap may grow by. Where the address space is
    /// limited, this is what fails, and not an allocation that has no way to.
    #[cold]
    fn probe(&self, wanted: usize) -> Result<()> {
        let target = wanted.saturating_add(wanted / 4);
        let held = self.footprint() - self.accounts.old.get();
        let extra = (target - held).saturating_add(target / 2).saturating_add(16 * MEGABYTE);
        let trial = Region::with_capacity(extra / size_of::<Word>());
        std::hint::black_box(trial).ok_or_else(|| Fault::limit(Limit::SystemMemory))?;
        self.accounts.probed.set(target);
        Ok(())
    }

    /// Counts memory outside the heap, which took up `before` bytes and is to take up `after`.
    pub fn update_reserved(&self, before: usize, after: usize) -> Result<()> {
        if after > before {
            self.reserve(after - before)?;
            self.add_pinned(after - before);
        } else {
            self.accounts.pinned.set(self.accounts.pinned.get().saturating_sub(before - after));
        }
        Ok(())
    }

    pub(super) fn add_pinned(&self, bytes: usize) {
        self.accounts.pinned.set(self.accounts.pinned.get() + bytes);
        if self.major_is_due() || self.stress {
            self.wants_collection.set(true);
        }
    }

    /// Checks every limit, with `upcoming` units of work about to be done.
    #[cold]
    pub fn poll(&self, upcoming: u64) -> Result<()> {
        self.meter.check(upcoming)?;
        if matches!(self.alarm.get(), Alarm::At(fuel) if self.meter.spent() >= fuel) {
            self.alarm.set(Alarm::Rung { was_due: self.wants_collection.replace(true) });
        }
        self.reserve(0)
    }

    /// Has the machine stop after the builtin whose charge brings the meter to `fuel`, for a profiler.
    /// It poses as a collection that is due, since that is tested after each builtin anyway.
    #[inline]
    pub fn set_alarm(&self, fuel: u64) {
        self.alarm.set(Alarm::At(fuel));
    }

    /// Turns the alarm off, and tells whether it has rung.
    #[inline]
    pub fn take_alarm(&self) -> bool {
        let Alarm::Rung { was_due } = self.alarm.take() else { return false };
        // A full nursery or a crowded table asks again at its next use.
        self.wants_collection.set(was_due || self.major_is_due() || self.stress);
        true
    }

    /// Whether the heap has grown so much that all of it is to be collected.
    pub fn major_is_due(&self) -> bool {
        self.footprint() >= self.accounts.next_major || self.accounts.is_short.get()
    }

    /// Whether a major collection is to run now.
    ///
    /// Nothing can stop one, so one that might end after the deadline is left to the next
    /// evaluation. If the heap then fills up, this evaluation's time is over.
    pub(super) fn starts_major(&mut self) -> Result<bool> {
        let is_due = self.major_is_due();
        let Some((deadline, allowed)) = self.meter.budget().deadline.filter(|_| is_due) else {
            return Ok(is_due);
        };
        let longest = Duration::from_nanos(self.accounts.old.get() as u64 * MAJOR_NANOS_PER_BYTE);
        let has_time = longest.saturating_sub(TOLERATED_DELAY)
            <= deadline.saturating_duration_since(Instant::now());
        let later = self.footprint() + LEAST_GROWTH;
        let has_room = later < self.accounts.limit / 8 * 7;
        match self.accounts.put_off_past {
            _ if has_time || self.accounts.is_short.get() => Ok(true),
            Some(earlier) if earlier != deadline => Ok(true),
            _ if has_room => {
                (self.accounts.next_major, self.accounts.put_off_past) = (later, Some(deadline));
                Ok(false)
            }
            Some(_) => Err(Fault::limit(Limit::Timeout(allowed))),
            None => Ok(true),
        }
    }

    /// Lets the heap double, but use only half of what the limit leaves.
    pub(super) fn schedule_major(&mut self) {
        let live = self.footprint();
        self.accounts.next_trim.set((self.accounts.limit / 2).max(LEAST_TRIMMED));
        let headroom = self.accounts.limit.saturating_sub(live);
        self.accounts.next_major = live + live.max(LEAST_GROWTH).min(headroom / 2);
        self.accounts.is_short.set(false);
        self.accounts.put_off_past = None;
    }

    /// Fails if so little is free after a major collection that the next would follow at once.
    pub(super) fn check_headroom(&self) -> Result<()> {
        self.reserve((self.footprint() / 16).min(16 * MEGABYTE))
    }
}

/// See [`Heap::set_alarm`].
#[derive(Clone, Copy, Default)]
pub(super) enum Alarm {
    #[default]
    Off,
    At(u64),
    Rung {
        was_due: bool,
    },
}
