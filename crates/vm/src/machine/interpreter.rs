//! The state that instructions work on, and the instructions on variables and jumps.
//!
//! Nothing here calls out of line unless it says so: whatever is rare leaves with an [`Exit`], so
//! that the common path of each instruction is a few machine instructions and saves no register.

use std::hint::{assert_unchecked, black_box};
use std::sync::atomic::{AtomicU64, Ordering};

use osier_runtime::layout::{Header, Kind, Object, code};
use osier_runtime::word::{Tag, Word};
use osier_runtime::{Cx, Value};

use super::Machine;
use crate::bytecode::{CALLEE, Instr, Register};

/// How many steps of a search or a copy cost a unit of fuel.
pub(super) const STEPS_PER_UNIT: usize = 16;

/// A running machine, with its hottest state unpacked so that it can stay in processor registers.
///
/// Its methods rely on this invariant, which the compiler and [`super::stack`] keep: `ip` points at
/// an instruction of live code whose fields are as the opcode table says; every register that the
/// code names lies in the stack above `fp`; and every word of the stack is a live value.
pub(super) struct Interpreter<'m> {
    pub ip: *const Instr,
    pub fp: *mut Word,
    pub machine: &'m mut Machine,
    /// How many more calls and turns of loops there may be before the limits are checked.
    pub fuel: i64,
    /// Whether this is the second attempt at an instruction, after [`Exit::Heap`].
    pub slow: bool,
}

/// Why the instructions stopped. Except after `Collect`, the one at `ip` has had no effect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    /// The fast path does not apply, or there is none.
    Miss,
    /// The instruction has to call into the heap, to allocate or for the write barrier.
    Heap,
    /// A collection, or a look at the limits, is due.
    Collect,
    /// A builtin failed, and left its fault in the machine.
    Fault,
    /// The slice of fuel is spent.
    Poll,
    /// There is no room for another frame.
    Overflow,
    /// Machine code can take over at `ip`. The dispatch sees to that, so the machine never meets it.
    Native,
    /// A guess of machine code has failed.
    Surprise,
}

pub(super) type Step<T = ()> = Result<T, Exit>;

/// Misses unless `condition` holds.
#[inline(always)]
pub(super) fn require(condition: bool) -> Step {
    if condition { Ok(()) } else { exit(Exit::Miss) }
}

#[inline(always)]
pub(super) fn exit<T>(exit: Exit) -> Step<T> {
    std::hint::cold_path();
    Err(exit)
}

/// A field that tells of machine code, of the live code whose second instruction is at `body`.
#[inline(always)]
fn native_field(body: *const Instr, field: usize) -> u64 {
    if cfg!(target_family = "wasm") {
        return 0;
    }
    let slot = body.wrapping_sub(1).cast::<AtomicU64>().wrapping_sub(code::INSTRUCTIONS - field);
    // SAFETY: the fields of code lie before its instructions.
    unsafe { &*slot }.load(Ordering::Acquire)
}

/// Operands.
impl Interpreter<'_> {
    #[inline(always)]
    pub fn instr(&self) -> &Instr {
        // SAFETY: the invariant.
        unsafe { &*self.ip }
    }

    #[inline(always)]
    pub fn slot(&self, register: Register) -> *mut Word {
        self.fp.wrapping_add(register as usize)
    }

    #[inline(always)]
    pub fn get(&self, register: Register) -> Word {
        // SAFETY: the invariant.
        unsafe { self.slot(register).read() }
    }

    #[inline(always)]
    pub fn set(&mut self, register: Register, value: Word) {
        // SAFETY: the invariant.
        unsafe { self.slot(register).write(value) }
    }

    #[inline(always)]
    pub fn a(&self) -> Word {
        self.get(self.instr().a)
    }

    #[inline(always)]
    pub fn b(&self) -> Word {
        self.get(self.instr().b)
    }

    #[inline(always)]
    pub fn c(&self) -> Word {
        self.get(self.instr().c)
    }

    #[inline(always)]
    pub fn wide(&self) -> Word {
        self.instr().wide()
    }

    #[inline(always)]
    pub fn immediate(&self) -> Word {
        self.instr().immediate()
    }

    /// The immediate operand of an instruction that takes only fixnums there.
    #[inline(always)]
    pub fn fixnum(&self) -> Word {
        let word = self.immediate();
        // SAFETY: the invariant.
        unsafe { assert_unchecked(word.is_fixnum()) };
        word
    }

    #[inline(always)]
    pub fn constant(&self) -> Word {
        // SAFETY: the invariant.
        unsafe { self.ip.cast::<Word>().add(self.instr().c as usize).read() }
    }

    /// The content of the cell in the wide field.
    #[inline(always)]
    pub fn global(&self) -> Word {
        // SAFETY: the table of globals keeps every cell alive.
        unsafe { Object(self.wide().untag(Tag::Object)).field(0) }
    }

    /// A field of the running procedure.
    #[inline(always)]
    pub fn own_field(&self, index: usize) -> Word {
        // SAFETY: code is only ever put in procedures that have the fields that it reads.
        unsafe { Object(self.get(CALLEE).untag(Tag::Procedure)).field(index) }
    }

    #[inline(always)]
    pub fn value<'h>(&'h self, word: Word) -> Value<'h> {
        // SAFETY: our callers give what they read from the stack, code or live objects.
        unsafe { Value::from_word(word) }
    }

    #[inline(always)]
    pub fn cx(&self) -> Cx<'_> {
        // SAFETY: all values that an interpreter sees are of this heap.
        unsafe { Cx::new(&self.machine.heap) }
    }
}

/// Going on.
impl Interpreter<'_> {
    #[inline(always)]
    pub fn next(&mut self) -> Step {
        self.ip = self.ip.wrapping_add(1);
        Ok(())
    }

    /// Puts the result in `a`, and goes on.
    #[inline(always)]
    pub fn give(&mut self, result: Word) -> Step {
        self.set(self.instr().a, result);
        self.next()
    }

    /// Leaves the whole instruction to the machine.
    #[inline(always)]
    pub fn defer(&mut self) -> Step {
        Err(Exit::Miss)
    }

    #[inline(always)]
    pub fn jump(&mut self) -> Step {
        self.ip = self.ip.wrapping_byte_offset(self.instr().a as i32 as isize);
        Ok(())
    }

    #[inline(always)]
    pub fn branch(&mut self, taken: bool) -> Step {
        if taken {
            // A conditional move here would make all later instructions wait for the test.
            black_box(());
            self.jump()
        } else {
            self.next()
        }
    }

    #[inline(always)]
    pub fn jump_far(&mut self) -> Step {
        self.ip = self.wide().as_foreign();
        Ok(())
    }

    #[inline(always)]
    pub fn spend(&mut self) -> Step {
        self.fuel -= 1;
        if self.fuel < 0 { exit(Exit::Poll) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn tick(&mut self) -> Step {
        let steps = self.instr().a as usize;
        self.spend()?;
        self.next()?;
        self.charge_for_steps(steps)
    }

    /// Charges for an instruction that is done, and that took so many small steps, as a search does.
    #[inline(always)]
    pub fn charge_for_steps(&self, steps: usize) -> Step {
        let is_due = steps >= STEPS_PER_UNIT
            && self.machine.heap.meter.spend((steps / STEPS_PER_UNIT) as u64);
        if is_due { exit(Exit::Collect) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn repeat(&mut self) -> Step {
        self.spend()?;
        let body = self.ip.wrapping_byte_sub(self.instr().b as usize);
        self.jump()?;
        let table = native_field(body, code::NATIVE_TABLE);
        if table == 0 {
            return Ok(());
        }
        let at = 1 + (self.ip.addr() - body.addr()) / size_of::<Instr>();
        // SAFETY: the table lives as long as the code, and has an entry for each instruction.
        let entry = unsafe { &*Word(table).as_foreign::<AtomicU64>().add(at) };
        self.hand_over(entry.load(Ordering::Acquire))
    }

    /// Goes to the `body` of a procedure, whose frame is ready.
    #[inline(always)]
    pub fn arrive(&mut self, body: *const Instr) -> Step {
        self.ip = body;
        self.hand_over(native_field(body, code::NATIVE))
    }

    /// Has the machine code at `address` take over, unless that is zero.
    #[inline(always)]
    pub fn hand_over(&mut self, address: u64) -> Step {
        if address == 0 {
            return Ok(());
        }
        self.machine.tier.address = address;
        exit(Exit::Native)
    }
}

/// The heap.
impl Interpreter<'_> {
    /// Room for `words`, which the caller fills with one pair or object.
    #[inline(always)]
    pub fn room(&self, words: usize) -> Step<*mut Word> {
        // SAFETY: our callers fill it.
        unsafe {
            match self.machine.heap.try_bump(words) {
                Some(room) => Ok(room),
                None if self.slow => Ok(self.machine.heap.bump(words)),
                None => exit(Exit::Heap),
            }
        }
    }

    /// A new object whose field number `i` is `field(i)`.
    #[inline(always)]
    pub fn object(&self, kind: Kind, fields: usize, field: impl Fn(usize) -> Word) -> Step<Word> {
        let object = Object(self.room(1 + fields)?);
        // SAFETY: these writes fill the room.
        unsafe {
            object.0.write(Header::new(kind, fields).word());
            for index in 0..fields {
                // Objects are short, so a vectorised copy or a call of `memcpy` would be slower.
                object.slot(index).write_volatile(field(index));
            }
        }
        Ok(Word::pointer(object.0, kind.tag()))
    }

    /// Stores through the write barrier, and goes on.
    ///
    /// # Safety
    /// `slot` is a field of a live pair or object that is not frozen.
    #[inline(always)]
    pub unsafe fn store(&mut self, slot: *mut Word, value: Word) -> Step {
        let heap = &self.machine.heap;
        // SAFETY: as the caller promises.
        unsafe {
            if self.slow {
                heap.store(slot, value);
            } else if heap.needs_remembering(slot, value) {
                return exit(Exit::Heap);
            } else {
                slot.write(value);
            }
        }
        self.next()
    }
}

/// Variables and closures.
impl Interpreter<'_> {
    #[inline(always)]
    pub fn read_variable(&mut self, variable: Word) -> Step {
        // SAFETY: the compiler gives this instruction variables only.
        let value = unsafe { Object(variable.untag(Tag::Object)).field(0) };
        require(value != Word::UNDEFINED)?;
        self.give(value)
    }

    #[inline(always)]
    pub fn assign(&mut self, variable: Word, value: Word) -> Step {
        // SAFETY: the compiler gives this instruction variables only.
        require(unsafe { Object(variable.untag(Tag::Object)).field(0) } != Word::UNDEFINED)?;
        self.initialise(variable, value)
    }

    #[inline(always)]
    pub fn initialise(&mut self, variable: Word, value: Word) -> Step {
        let variable = Object(variable.untag(Tag::Object));
        // SAFETY: the compiler gives this instruction variables only, and one whose era is not
        // below the floor is not frozen.
        unsafe {
            require(variable.field(1).0 as i64 >= self.machine.eras.floor.0 as i64)?;
            self.store(variable.slot(0), value)
        }
    }

    #[inline(always)]
    pub fn make_variable(&mut self) -> Step {
        let fields = [self.b(), self.machine.eras.current];
        self.give(self.object(Kind::Variable, 2, |index| fields[index])?)
    }

    #[inline(always)]
    pub fn captured(&mut self) -> Step {
        self.give(self.own_field(1 + self.instr().b as usize))
    }

    #[inline(always)]
    pub fn make_closure(&mut self) -> Step {
        let (target, count) = (self.instr().a, self.instr().b as usize);
        let closure = Object(self.room(2 + count)?);
        // SAFETY: these writes fill the room, and `Captures` for `count` registers follow.
        unsafe {
            closure.0.write(Header::new(Kind::Closure, 1 + count).word());
            closure.init(0, self.constant());
            let (mut slot, end) = (closure.slot(1), closure.slot(1 + count));
            'filling: loop {
                self.ip = self.ip.add(1);
                for register in [self.instr().a, self.instr().b, self.instr().c] {
                    slot.write(self.get(register));
                    slot = slot.add(1);
                    if slot == end {
                        break 'filling;
                    }
                }
            }
        }
        self.set(target, Word::pointer(closure.0, Tag::Procedure));
        self.next()
    }

    #[inline(always)]
    pub fn tie(&mut self) -> Step {
        let closure = Object(self.a().untag(Tag::Procedure));
        // SAFETY: the closure was just made, with that field.
        unsafe { self.store(closure.slot(1 + self.instr().b as usize), self.c()) }
    }
}
