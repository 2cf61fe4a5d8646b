//! The machine's side of the native tier: when to compile, and how to get in and out of machine code.
//!
//! ```text
//!                 a slice in 256                       hot
//!   interpreter ─────────────────▶ observer ────────────────────▶ Compiler
//!     │    ▲                          ▲                               │
//!     │    │ anything rare            │ a guess has failed            │
//!     ▼    │                          │                               ▼
//!   machine code ─────────────────────┘◀───────────────────── for a body or a loop
//! ```
//!
//! Machine code keeps its registers in the processor's, and calls on the processor's stack. For
//! anything rare, be it a collection, an error or a continuation, it *departs*: each of its calls writes
//! the frame that the interpreter would have had, and returns. So all the rest of the machine meets
//! only the interpreter's frames, and no machine code is under way while it works.

mod observer;
mod policy;
mod transition;

use std::any::Any;
use std::cell::Cell;
use std::mem::offset_of;

use osier_runtime::word::Word;

use super::Machine;
use super::interpreter::Exit;
use super::stack::HEADROOM;
use crate::bytecode::Register;
use crate::{Code, Loader};
pub use transition::helpers;

/// What machine code returns in the place of a value when it departs.
pub const DEPARTED: Word = Word(u64::MAX);
/// The most bytes of the processor's stack that one call of machine code may take.
pub const LARGEST_NATIVE_FRAME: usize = 4096;
/// How far above its own frame machine code may have those of the procedures that it has inlined.
pub const INLINED_REGISTERS: Register = 96;
/// Code with more instructions is never compiled, since a limit would have to wait for that.
pub const LONGEST: usize = 1000;
/// The most words that machine code allocates at once.
pub const LARGEST_ALLOCATION: usize = 64;

/// Makes machine code.
///
/// # Safety
/// The code does just what the interpreter would, or else [departs](Departure) before it has done
/// anything that the interpreter cannot do again.
pub unsafe trait Compiler: Sync {
    /// Machine code for `job`, unless it is too large or the system has no memory to run it in.
    fn compile<'h>(&self, job: &Job<'_, 'h>) -> Option<Compiled<'h>>;

    /// What it would hand to its back end for `job`, as text.
    fn describe(&self, job: &Job<'_, '_>) -> Option<String>;

    /// The way into any code that it has made.
    fn gateway(&self) -> Option<Gateway>;
}

/// Runs the machine code at an address on a frame, with some fuel. It leaves the fuel at [`offsets::FUEL`].
pub type Gateway = unsafe extern "C" fn(*mut Machine, u64, *mut Word, i64) -> Word;

/// What to compile.
pub struct Job<'a, 'h> {
    /// The heap, and the builtins that the instructions name.
    pub loader: &'a Loader<'a, 'h>,
    /// The procedure.
    pub code: Code<'h>,
    /// The instruction to start at.
    pub start: usize,
    /// Whether to guess the opposite of what has been seen.
    pub is_contrary: bool,
}

/// Machine code.
pub struct Compiled<'h> {
    /// Where it starts.
    pub address: u64,
    /// It lives as long as this.
    pub owner: Box<dyn Any + Send + Sync>,
    /// How much memory that takes up.
    pub bytes: usize,
    /// The other code that it has inlined, or whose address it holds.
    pub sources: Vec<Code<'h>>,
}

/// How one call of machine code becomes the interpreter's frames, after it has stored what it had in
/// the processor's registers.
pub struct Departure {
    /// The code and the instruction that the machine code was made for.
    pub entrance: (Word, usize),
    /// The instruction to go on with and the start of its frame, unless a callee or a helper has told.
    pub resume: Option<(Word, Register)>,
    /// What else to do to registers.
    pub fixups: Vec<(Register, Fixup)>,
}

/// What a register needs at a [`Departure`].
#[derive(Clone, Copy)]
pub enum Fixup {
    /// It is to hold this.
    Word(Word),
    /// It holds the bits of a float.
    Float,
    /// It is to hold the procedure of the lowest frame.
    Callee,
}

/// Where in a [`Machine`] machine code finds things, in bytes.
pub mod offsets {
    use super::{Machine, offset_of};

    /// The heap.
    pub const HEAP: usize = offset_of!(Machine, heap);
    /// The address that no frame of machine code may reach.
    pub const FRAME_LIMIT: usize = offset_of!(Machine, frame_limit);
    /// The address on the processor's stack below which machine code makes no call.
    pub const STACK_LIMIT: usize = offset_of!(Machine, tier.stack_limit);
    /// The fuel, on the way to and from Rust.
    pub const FUEL: usize = offset_of!(Machine, parked.2);
    /// The era of new variables.
    pub const ERA: usize = offset_of!(Machine, eras.current);
    /// The oldest era whose variables may be assigned.
    pub const ERA_FLOOR: usize = offset_of!(Machine, eras.floor);
}

/// When to compile. All but the first are for tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Once it is hot.
    Hot,
    /// Before it first runs.
    AtOnce,
    /// After it has run a little, and so with feedback.
    Early,
    /// Before it first runs, and with guesses that fail.
    Contrary,
}

/// How a machine runs machine code.
#[derive(Clone, Copy)]
pub struct Settings {
    /// What makes it.
    pub compiler: &'static dyn Compiler,
    /// When.
    pub mode: Mode,
}

/// A machine's state for the native tier.
pub(super) struct Tier {
    pub settings: Option<Settings>,
    /// How many registers a stack needs beyond those of the largest frame.
    pub slack: Register,
    /// The machine code to go to, at [`Exit::Native`].
    pub address: u64,
    /// The frame at which the machine code that is under way was entered, or null.
    pub entered_at: *mut Word,
    /// How many more instructions the interpreter runs for machine code in this slice.
    help_left: u32,
    gateway: Option<Gateway>,
    /// See [`offsets::STACK_LIMIT`]. It is zero until machine code first runs in a slice.
    stack_limit: usize,
    /// How much more the interpreter may spend before a sample starts or ends, beyond what it holds.
    clock: i64,
    /// The fuel of the slice that is held back from the interpreter, for machine code.
    reserve: i64,
    is_sampling: bool,
    /// The heat that the next instruction of a sample stands for, beyond its own.
    extra_heat: Cell<u32>,
    /// Whether the sample is to find out why a guess has failed.
    is_learning: bool,
    /// The fuel that machine code has spent since it last departed for something unusual.
    calm: u64,
    /// Fuel that was taken from machine code to make it depart soon.
    unspent: i64,
    /// Why machine code is departing, and the innermost that does.
    exit: Exit,
    culprit: Option<(Word, usize)>,
    /// What a helper has panicked with, on its way past the frames of machine code.
    panic: Option<Box<dyn Any + Send>>,
}

impl Tier {
    pub fn new(settings: Option<Settings>) -> Tier {
        thread_local! {
            static PHASE: Cell<i64> = const { Cell::new(0) };
        }
        // Engines that each live for one request must not all end before their first sample.
        let clock = PHASE.replace((PHASE.get() + 3163) % observer::PERIOD);
        Tier {
            settings,
            slack: if settings.is_some() { INLINED_REGISTERS + HEADROOM as Register } else { 0 },
            address: 0,
            entered_at: std::ptr::null_mut(),
            help_left: 0,
            gateway: None,
            stack_limit: 0,
            clock: observer::PERIOD - clock,
            reserve: 0,
            is_sampling: false,
            extra_heat: Cell::new(0),
            is_learning: false,
            calm: u64::MAX,
            unspent: 0,
            exit: Exit::Collect,
            culprit: None,
            panic: None,
        }
    }
}

/// Machine code may spend all of a slice, and the interpreter only what is on the clock. So the samples
/// fall evenly on what is still interpreted.
impl Tier {
    /// The interpreter's share of the `fuel` of a slice.
    #[inline]
    fn share(&mut self, fuel: i64) -> i64 {
        let share = fuel.min(self.clock.max(0));
        (self.clock, self.reserve) = (self.clock - share, fuel - share);
        share
    }

    /// The fuel of the slice, given what is left of that `share`.
    #[inline]
    fn pool(&mut self, share: i64) -> i64 {
        self.clock += share.max(0);
        share.max(0) + std::mem::take(&mut self.reserve)
    }
}

impl Default for Tier {
    fn default() -> Tier {
        Tier::new(None)
    }
}

impl Machine {
    /// Turns the native tier on or off.
    pub fn set_native(&mut self, settings: Option<Settings>) {
        self.tier = Tier::new(settings);
    }

    /// What makes its machine code, if it runs any.
    pub fn native_compiler(&self) -> Option<&'static dyn Compiler> {
        self.tier.settings.map(|settings| settings.compiler)
    }
}
