//! What has been seen of running code, and the machine code that has been made of it.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{MutexGuard, PoisonError, Weak};

use osier_runtime::Reservation;
use osier_runtime::layout::{Object, code};

use super::CodeInfo;

/// The kinds of value that have been seen somewhere, as a set.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Seen(u8);

impl Seen {
    /// A fixnum.
    pub const FIXNUM: Seen = Seen(1);
    /// A float, boxed or not.
    pub const FLOAT: Seen = Seen(2);
    /// A vector.
    pub const VECTOR: Seen = Seen(4);
    /// Anything else.
    pub const OTHER: Seen = Seen(8);

    /// Whether it has any of `kinds`.
    pub fn has(self, kinds: Seen) -> bool {
        self.0 & kinds.0 != 0
    }

    /// Adds `kinds`, and tells whether that is news.
    pub fn add(&mut self, kinds: Seen) -> bool {
        let before = std::mem::replace(self, Seen(self.0 | kinds.0));
        before != *self
    }
}

/// What has been seen of one instruction.
#[derive(Clone, Default)]
pub struct Feedback {
    /// How often it was seen to run.
    pub runs: u32,
    /// Whether all its operands have been fixnums at once.
    pub was_exact: bool,
    /// What each operand has been at other times.
    pub operands: [Seen; 2],
    /// Whether its fast path has ever failed to apply.
    pub has_missed: bool,
    /// What it has called.
    pub target: Target,
}

/// What a call has been seen to call.
#[derive(Clone, Default)]
pub enum Target {
    /// Nothing yet.
    #[default]
    Unknown,
    /// Always that code: a closure's, or that of the clause with that number of a `case-lambda`.
    One(Weak<CodeInfo>, Option<u8>),
    /// Several, or no closure.
    Many,
}

/// What has been seen of a procedure.
#[derive(Clone, Default)]
pub struct Observations {
    /// For each instruction.
    pub instrs: Vec<Feedback>,
    /// For each instruction that a loop starts at, what each register has held there.
    pub loops: BTreeMap<usize, Vec<Seen>>,
}

/// All that the native tier keeps for one piece of code.
#[derive(Default)]
pub struct Profile {
    pub(crate) observations: Observations,
    /// How many times the observations have grown.
    pub(crate) version: u32,
    /// How many of its instructions have been observed since any of it was compiled.
    pub(crate) heat: u32,
    /// By the number of the instruction that they start at.
    pub(crate) entrances: BTreeMap<usize, Entrance>,
    /// What [`code::NATIVE_TABLE`] points at.
    pub(crate) table: Box<[AtomicU64]>,
    /// Machine code of a snapshot that has been replaced, and that another thread may still be running.
    pub(crate) retired: Vec<Unit>,
    /// The code whose machine code includes this.
    pub(crate) inliners: Vec<Weak<CodeInfo>>,
    pub(crate) _reservation: Reservation,
}

/// A place where machine code can take over: the start of the body, or of a loop.
#[derive(Default)]
pub(crate) struct Entrance {
    pub visits: u32,
    /// How many times it has been compiled.
    pub attempts: u8,
    pub unit: Option<Unit>,
}

/// The machine code for one entrance.
pub(crate) struct Unit {
    /// It owns the memory.
    pub _code: Box<dyn Any + Send + Sync>,
    /// The code that it was made from, and the sum of their versions then.
    pub sources: Vec<Weak<CodeInfo>>,
    pub version: u32,
    pub surprises: u32,
    /// Rises while it keeps giving way to the interpreter.
    pub futility: u32,
    pub _reservation: Reservation,
}

impl CodeInfo {
    pub(crate) fn profile(&self) -> Option<MutexGuard<'_, Profile>> {
        Some(self.profile.get()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// What has been seen of it so far.
    pub fn observations(&self) -> Option<Observations> {
        self.profile().map(|profile| profile.observations.clone())
    }

    /// Has the interpreter enter the machine code at `address`, or none for zero, at instruction `start`.
    pub(crate) fn publish(&self, profile: &Profile, start: usize, address: u64) {
        let Some(object) = self.code.get().map(|word| Object(word.address())) else { return };
        // SAFETY: the code lives as long as its info, and these two fields are only accessed atomically.
        let field = |index| unsafe { AtomicU64::from_ptr(object.slot(index).cast()) };
        profile.table[start].store(address, Ordering::Release);
        field(code::NATIVE_TABLE)
            .store(profile.table.as_ptr().expose_provenance() as u64, Ordering::Release);
        if start == 1 {
            field(code::NATIVE).store(address, Ordering::Release);
        }
    }

    /// Frees all machine code that was made of this code, which is not frozen and is about to change.
    pub(crate) fn discard_machine_code(&self) {
        let inliners = self.profile().map(|mut profile| std::mem::take(&mut profile.inliners));
        let inliners = Vec::from_iter(inliners.iter().flatten().filter_map(Weak::upgrade));
        for info in inliners.iter().map(|info| &**info).chain([self]) {
            let Some(mut profile) = info.profile() else { continue };
            for start in Vec::from_iter(profile.entrances.keys().copied()) {
                info.publish(&profile, start, 0);
            }
            profile.entrances.values_mut().for_each(|entrance| entrance.unit = None);
        }
    }
}
