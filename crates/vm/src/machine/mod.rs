//! The machine.
//!
//! [`dispatch`] runs the fast paths of instructions. All that is rare comes back to the loop in
//! [`Machine::drive`]: a [slow path](slow_path), a collection, a look at the limits, a [failure].
//! So the collector runs only between instructions, and Rust's stack never grows with a script's.

mod calls;
mod control;
pub mod debugging;
mod dispatch;
mod evaluation;
mod failure;
mod host;
mod interpreter;
mod numbers;
mod objects;
mod overloading;
mod pruning;
mod sampling;
mod slow_path;
mod stack;
#[cfg(switched)]
mod switched;
#[cfg(threaded)]
mod threaded;
pub mod tier;
mod trace;
mod upcalls;

use std::any::Any;
use std::sync::Arc;

use evaluation::Eras;
pub use failure::Origin;
use host::Escape;
pub use host::{Arguments, Reply, Start, catching_panics};
use interpreter::Exit;
use osier_reader::Diagnostic;
use osier_runtime::word::Word;
use osier_runtime::{Collection, Fault, Frozen, Handle, Heap, POLL_INTERVAL, Result, Unshareable};
use smallvec::SmallVec;
use stack::Stack;
pub use upcalls::{Misuse, Store, Upcalls};

use crate::bytecode::{Instr, Op};
use crate::code::visit;
use crate::loader::{CodeTables, Loader};

/// A heap with code in it, and a stack to run that on.
#[derive(Default)]
pub struct Machine {
    heap: Heap,
    tables: CodeTables,
    eras: Eras,
    /// Whether the meter is counting an evaluation.
    is_evaluating: bool,
    /// What the last evaluation spent.
    fuel_spent: u64,
    /// How much fuel an outermost run may have spent before it pauses.
    pause_at: Option<u64>,
    stack: Stack,
    /// Whether `stack` holds a run.
    is_running: bool,
    /// The runs that wait for a host's function, outermost first.
    suspended: Vec<Stack>,
    spare_stacks: Vec<Stack>,
    nested_runs: usize,
    escape: Option<Escape>,
    tier: tier::Tier,
    sampler: Option<Box<sampling::Sampler>>,
    // The rest is for the interpreter.
    frame_limit: *mut Word,
    parked: (*const Instr, *mut Word, i64),
    pair_of_arguments: [Word; 2],
    /// The fuel that had been spent when the running builtin began.
    spent_before_builtin: u64,
    /// What a builtin failed with, and the fuel that it had spent.
    fault: Option<(Fault, u64)>,
}

// SAFETY: the raw pointers lead into the machine's own heap and stack, or to immutable code.
unsafe impl Send for Machine {}

/// All that a machine held, immutable and shared.
pub struct FrozenMachine {
    objects: Arc<Frozen>,
    tables: CodeTables,
    native: Option<tier::Settings>,
}

/// Why a run gave control back.
pub enum Stop {
    /// It has ended, and its result is ready.
    Done,
    /// Its slice of fuel is spent. It goes on with that continuation.
    Paused(Handle),
    /// It has yielded its result, and goes on with that continuation.
    Yielded(Handle),
    /// A host's function will [reply later](Reply::later), to that continuation.
    Waiting(Handle, Box<dyn Any + Send>),
}

impl Machine {
    /// A fresh machine that shares the objects and the code of `frozen`.
    pub fn on_top_of(FrozenMachine { objects, tables, native }: &FrozenMachine) -> Machine {
        let (heap, eras) = (Heap::on_top_of(objects), Eras::starting_at(tables.era));
        Machine {
            heap,
            eras,
            tables: tables.clone(),
            tier: tier::Tier::new(*native),
            ..Machine::default()
        }
    }

    /// The heap.
    #[inline]
    pub fn heap(&self) -> &Heap {
        &self.heap
    }

    /// The heap, with nothing but handles keeping objects alive. No run may be under way.
    pub fn idle_heap(&mut self) -> &mut Heap {
        assert!(!self.is_running);
        let stack = std::mem::take(&mut self.stack);
        self.spare_stacks.drain(..).chain([stack]).for_each(|stack| stack.release(&self.heap));
        self.escape = None;
        self.clear_dynamic_state();
        &mut self.heap
    }

    /// Sets the most bytes that the heap and the stack may take up.
    pub fn set_memory_limit(&mut self, bytes: usize) {
        self.heap.set_memory_limit(bytes);
    }

    /// Has `work` add code to the heap. No value can leave it but in a handle.
    #[inline]
    pub fn load<T>(&mut self, work: impl for<'h> FnOnce(Loader<'_, 'h>) -> T) -> T {
        work(Loader { cx: visit(&self.heap), tables: &mut self.tables })
    }

    /// Collects garbage.
    pub fn collect(&mut self, collection: Collection) -> Result<()> {
        // Stress mode is to find a register that is cleared wrongly, too.
        if collection == Collection::Due && !self.heap.major_is_due() && !self.heap.is_stressed() {
            self.collect_stacks(Collection::Young)?;
            if !self.heap.major_is_due() {
                return Ok(());
            }
        }
        let (cx, mut pruner) = (visit(&self.heap), pruning::Pruner::default());
        let stacks = self.suspended.iter_mut().chain([&mut self.stack]);
        stacks.for_each(|stack| stack.prune(cx, &mut pruner));
        self.collect_stacks(collection)
    }

    fn collect_stacks(&mut self, collection: Collection) -> Result<()> {
        let stacks = self.suspended.iter_mut().chain(&mut self.spare_stacks);
        let mut roots: SmallVec<[_; 4]> =
            stacks.chain([&mut self.stack]).flat_map(Stack::roots).collect();
        // SAFETY: every word of a stack is a live value.
        unsafe { self.heap.collect(collection, &mut roots) }
    }

    /// Makes all that handles reach immutable, and goes on on top of it. All its code must have been
    /// compiled, since frozen code cannot be replaced.
    pub fn freeze(&mut self) -> Result<Result<FrozenMachine, Unshareable>> {
        Ok(self.idle_heap().freeze()?.map(|objects| {
            self.tables.era = self.eras.next();
            self.eras = Eras::starting_at(self.tables.era);
            FrozenMachine { objects, tables: self.tables.clone(), native: self.tier.settings }
        }))
    }

    /// Runs from where the stack stands.
    #[inline(never)]
    fn drive(&mut self, above: &mut dyn Upcalls) -> Result<Stop, Diagnostic> {
        if self.sampler.is_some() {
            self.sample_at_start();
        }
        loop {
            match self.advance(above) {
                Ok(None) => {}
                Ok(Some(stop)) => return Ok(stop),
                Err(fault) => self.fail(above, fault)?,
            }
        }
    }

    /// Runs instructions until one exits from the interpreter, and does what that one needs.
    #[inline]
    fn advance(&mut self, above: &mut dyn Upcalls) -> Result<Option<Stop>> {
        if self.heap.wants_collection() {
            self.collect(Collection::Due)?;
            self.sample_collection();
        }
        if self.heap.meter.spend(0) {
            self.heap.meter.check(0)?;
        }
        let mut fuel = self.heap.meter.fuel_left();
        if let Some(pause_at) = self.pause_at.filter(|_| self.suspended.is_empty()) {
            let left = pause_at.saturating_sub(self.heap.meter.spent());
            let op = self.stack.instr().op();
            if left == 0 && !op.is_entry() && !matches!(op, Op::Underflow | Op::Resume) {
                return self.pause().map(Some);
            }
            fuel = fuel.min(left);
        }
        let stop = if self.sampler.is_some() { self.sample_before_slice() } else { u64::MAX };
        let exit = match self.tier.settings {
            None => self.with_interpreter(fuel.min(POLL_INTERVAL).min(stop), |vm| vm.run_on()),
            Some(settings) => self.execute_in_tiers(settings, fuel, stop),
        };
        if self.sampler.is_some() {
            self.sample_after_slice(exit);
        }
        let exit = match exit {
            Exit::Heap => self.execute_slowly(),
            exit => exit,
        };
        match exit {
            Exit::Miss => return self.slow_path(above),
            Exit::Heap | Exit::Collect | Exit::Native | Exit::Surprise => {}
            Exit::Fault => self.recover()?,
            Exit::Poll => self.poll()?,
            Exit::Overflow => self.stack.make_room(&self.heap)?,
        }
        Ok(None)
    }

    /// Checks the limits, and that the unit of fuel which an instruction wants is to be had.
    fn poll(&self) -> Result<()> {
        let meter = &self.heap.meter;
        meter.spend(1);
        meter.check(0)?;
        meter.set_spent(meter.spent() - 1);
        Ok(())
    }
}
