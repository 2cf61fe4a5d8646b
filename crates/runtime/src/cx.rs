//! A visit to a heap: what a builtin works through.

use std::any::Any;
use std::cell::RefMut;
use std::marker::PhantomData;
use std::ops::Range;

use crate::fault::{Fault, Result};
use crate::handle::Handle;
use crate::heap::{Epochs, Heap};
use crate::layout::{Header, Kind, Object};
use crate::value::{Brand, Value};
use crate::word::Word;

/// How many elements one pass over an array covers before a stop can take effect.
pub(crate) const PIECE: usize = 1 << 18;

/// The heap being visited. It makes values and accounts for work.
///
/// Allocation never collects. What takes a size returns a [`Result`], having checked the memory
/// limit and charged fuel. What is small, such as [`Cx::cons`], cannot fail, so a loop that
/// allocates must call [`Cx::charge`], which also notices when memory has run out.
#[derive(Clone, Copy)]
pub struct Cx<'h>(pub(crate) &'h Heap, Brand<'h>);

/// The dynamic state, which continuations save and restore. Each starts as the empty list.
#[derive(Clone, Copy)]
pub enum Dynamic {
    /// The exception handlers, innermost first.
    Handlers,
    /// The `dynamic-wind`s that control is within, innermost first.
    Winders,
    /// An association list from parameter objects to their values.
    Parameters,
}

impl Dynamic {
    /// Every register.
    pub const ALL: [Dynamic; 3] = [Dynamic::Handlers, Dynamic::Winders, Dynamic::Parameters];
}

impl<'h> Cx<'h> {
    /// Spends fuel. A unit is about the work of a call, or of a few nanoseconds.
    ///
    /// Fails when the fuel, the time or the memory has run out, or on an interrupt.
    #[inline]
    pub fn charge(self, units: usize) -> Result<()> {
        if self.0.meter.spend(units as u64) { self.0.poll(units as u64) } else { Ok(()) }
    }

    /// Checks that `bytes` more would fit in the memory limit: for Rust buffers that a script sizes.
    ///
    /// When this fails, the VM collects and calls the builtin again, unless it has had an
    /// [effect](Cx::note_effect).
    #[inline]
    pub fn reserve(self, bytes: usize) -> Result<()> {
        if bytes < 1024 { Ok(()) } else { self.0.reserve(bytes) }
    }

    /// Says that the running builtin has done something that must not be done twice, such as
    /// reading from a port. [`Cx::state`] and the setters of objects do not imply this.
    #[inline]
    pub fn note_effect(self) {
        self.0.had_effect.set(true);
    }

    /// This heap's one `T`, made on first use. Freezing leaves it with the heap.
    ///
    /// # Panics
    /// If that `T` is already borrowed.
    #[doc(hidden)]
    pub fn state<T: Any + Send + Default>(self) -> RefMut<'h, T> {
        self.0.state()
    }

    /// Keeps `value` alive beyond this visit.
    #[inline]
    pub fn root(self, value: Value<'h>) -> Handle {
        self.0.root(value.word())
    }

    /// The value that `handle` keeps, unless it belongs to another heap.
    #[inline]
    pub fn value(self, handle: &Handle) -> Result<Value<'h>> {
        let word = self.0.rooted(handle).ok_or_else(Fault::foreign_value)?;
        // SAFETY: a handle keeps its value live, and it is this heap's or an ancestor's.
        Ok(unsafe { Value::from_word(word) })
    }

    /// Whether `value` is an object of a snapshot.
    #[inline]
    pub fn is_frozen(self, value: Value<'h>) -> bool {
        // SAFETY: the value is live.
        value.word().is_pointer() && unsafe { self.0.is_frozen(value.word()) }
    }

    /// Fails if `value` is an object of a snapshot.
    #[inline]
    pub fn check_mutable(self, value: Value<'h>) -> Result<()> {
        if self.is_frozen(value) { Err(Fault::frozen(self, value)) } else { Ok(()) }
    }

    /// An object of a few fields.
    #[inline]
    pub(crate) fn small_object<const N: usize>(self, kind: Kind, fields: [Word; N]) -> Value<'h> {
        let object = self.0.allocate_small(kind, N);
        // SAFETY: the object is fresh and has `N` fields, which our callers fill to suit its kind.
        unsafe {
            object.slot(0).cast::<[Word; N]>().write(fields);
            self.finish(object, kind)
        }
    }

    /// Uninitialised room for an object of any size.
    #[inline]
    pub(crate) fn sized_object(self, kind: Kind, fields: usize) -> Result<Object> {
        if fields > 64 {
            self.0.reserve(fields.saturating_mul(size_of::<Word>()))?;
            self.charge(fields / 8)?;
        }
        // SAFETY: our callers fill it.
        unsafe { self.0.allocate(kind, fields) }
    }

    /// An object of any size whose fields are all values. `fill` is given a piece of them at a time.
    ///
    /// # Safety
    /// `fill` initialises those fields to suit `kind`.
    #[inline(always)]
    pub(crate) unsafe fn filled_object(
        self,
        kind: Kind,
        fields: usize,
        fill: impl Fn(Object, Range<usize>),
    ) -> Result<Value<'h>> {
        let object = self.sized_object(kind, fields)?;
        let filled = self.in_pieces(fields, move |piece| fill(object, piece));
        // SAFETY: the object is fresh. If it was stopped half filled, it is large and so pinned; as
        // bytes that nothing points at, it is never looked into.
        unsafe {
            let abandoned = Header::new(Kind::Bytes, fields).with(Header::PINNED);
            filled.inspect_err(|_| object.set_header(abandoned))?;
            Ok(self.finish(object, kind))
        }
    }

    /// The value of a new object.
    ///
    /// # Safety
    /// `object` is this heap's, of that kind, and all its fields are filled in.
    #[inline]
    pub(crate) unsafe fn finish(self, object: Object, kind: Kind) -> Value<'h> {
        // SAFETY: as the caller promises.
        unsafe { Value::from_word(Word::pointer(object.0, kind.tag())) }
    }
}

/// What exposes the machine, and so is no part of the stable API.
#[doc(hidden)]
impl<'h> Cx<'h> {
    /// Visits `heap` without [`Heap::enter`].
    ///
    /// # Safety
    /// No value of another heap is given the lifetime `'h`.
    #[inline(always)]
    pub unsafe fn new(heap: &'h Heap) -> Self {
        Cx(heap, PhantomData)
    }

    /// Does `work` on `0..count`, which has been charged for, a piece at a time, so that a timeout
    /// or an interrupt need not wait for all of it.
    #[inline(always)]
    pub fn in_pieces(self, count: usize, mut work: impl FnMut(Range<usize>)) -> Result<()> {
        if count > PIECE {
            return self.in_many_pieces(count, work);
        }
        work(0..count);
        Ok(())
    }

    /// As [`Cx::in_pieces`], for a copy to `at` from `start` of what may be the same array. `copy`
    /// is given the two indexes and the length of each piece.
    #[inline(always)]
    pub(crate) fn copy_in_pieces(
        self,
        (at, start, count): (usize, usize, usize),
        copy: impl Fn(usize, usize, usize),
    ) -> Result<()> {
        if count <= PIECE {
            copy(at, start, count);
            return Ok(());
        }
        self.in_many_pieces(count, move |piece| {
            let offset = if at <= start { piece.start } else { count - piece.end };
            copy(at + offset, start + offset, piece.len());
        })
    }

    #[cold]
    #[inline(never)]
    fn in_many_pieces(self, count: usize, mut work: impl FnMut(Range<usize>)) -> Result<()> {
        self.for_each_piece(count, &mut work)
    }

    #[inline(never)]
    fn for_each_piece(self, count: usize, work: &mut dyn FnMut(Range<usize>)) -> Result<()> {
        for start in (0..count).step_by(PIECE) {
            self.0.meter.check(0)?;
            work(start..count.min(start + PIECE));
        }
        Ok(())
    }

    /// The heap itself, for the evaluator.
    #[inline(always)]
    pub fn heap(self) -> &'h Heap {
        self.0
    }

    /// The content of a register.
    #[inline]
    pub fn register(self, register: Dynamic) -> Value<'h> {
        // SAFETY: the registers are roots.
        unsafe { Value::from_word(self.0.registers[register as usize].get()) }
    }

    /// Changes a register.
    #[inline]
    pub fn set_register(self, register: Dynamic, value: Value<'h>) {
        self.0.registers[register as usize].set(value.word());
    }

    /// How many collections there have been.
    #[inline]
    pub fn epochs(self) -> Epochs {
        self.0.epochs
    }
}
