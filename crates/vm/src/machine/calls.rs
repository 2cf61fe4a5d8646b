//! The fast paths of calls and returns, and of the instructions that procedures start with.

use osier_runtime::layout::{Kind, Object};
use osier_runtime::word::{Tag, Word};
use osier_runtime::{Builtin, Dynamic, Value};

use super::interpreter::{Exit, Interpreter, STEPS_PER_UNIT, Step, exit, require};
use crate::bytecode::{CALLEE, FIRST_ARGUMENT, Field, Instr};
use crate::code::entry_of;

/// Any frame has room for twice so many arguments, and a walk of a shorter list costs no fuel.
const FEW: u32 = 15;

/// Calls.
impl Interpreter<'_> {
    #[inline(always)]
    fn push_frame(&mut self, callee: Word) -> Step {
        let frame = self.slot(self.instr().a);
        if frame >= self.machine.frame_limit {
            return exit(Exit::Overflow);
        }
        self.spend()?;
        self.fp = frame;
        self.set(0, Word::foreign(self.ip.wrapping_add(1)));
        self.set(CALLEE, callee);
        Ok(())
    }

    /// Goes to the code of `callee`, whose frame is ready.
    #[inline(always)]
    fn start(&mut self, callee: Word, count: u32, tail_caller: Word) -> Step {
        let call = self.ip;
        // SAFETY: our callers have checked the tag.
        self.ip = unsafe { entry_of(callee) };
        if self.instr().b == count {
            return self.arrive(self.ip.wrapping_add(1));
        }
        std::hint::cold_path();
        self.machine.stack.note_entry(count, tail_caller, call);
        Ok(())
    }

    #[inline(always)]
    pub fn call(&mut self, callee: Word, count: u32) -> Step {
        require(callee.has_tag(Tag::Procedure))?;
        self.push_frame(callee)?;
        self.start(callee, count, Word::FALSE)
    }

    #[inline(always)]
    pub fn call_self(&mut self) -> Step {
        let body = self.ip.wrapping_byte_sub(self.instr().b as usize);
        self.push_frame(self.get(CALLEE))?;
        self.arrive(body)
    }

    #[inline(always)]
    pub fn tail_call(&mut self, callee: Word, count: u32) -> Step {
        require(callee.has_tag(Tag::Procedure))?;
        self.spend()?;
        let caller = self.get(CALLEE);
        self.set(CALLEE, callee);
        self.start(callee, count, caller)
    }

    #[inline(always)]
    pub fn leave(&mut self, result: Word) -> Step {
        self.ip = self.get(0).as_foreign();
        self.set(0, result);
        // SAFETY: a return address follows an instruction whose `a` is the distance between frames.
        self.fp = self.fp.wrapping_sub(unsafe { (*self.ip.sub(1)).a } as usize);
        Ok(())
    }

    /// Calls out of line.
    #[inline(always)]
    fn run(&mut self, builtin: &Builtin, first: *const Word, count: usize) -> Step<Word> {
        self.machine.heap.take_effect();
        self.machine.spent_before_builtin = self.machine.heap.meter.spent();
        // SAFETY: our callers give a row of live values, which nothing writes while a builtin runs.
        let args = unsafe { std::slice::from_raw_parts(first.cast::<Value<'_>>(), count) };
        builtin.call(self.cx(), args).map(Value::word).or_else(|fault| {
            let spent = self.machine.heap.meter.spent() - self.machine.spent_before_builtin;
            // There is no earlier fault to drop, and dropping would cost every call.
            std::mem::forget(self.machine.fault.replace((fault, spent)));
            exit(Exit::Fault)
        })
    }

    #[inline(always)]
    fn numbered_builtin(&self) -> &'static Builtin {
        // SAFETY: the compiler takes `n` from this table, which only grows.
        unsafe {
            self.machine
                .tables
                .builtins
                .get_unchecked(usize::from(self.instr().n & !Instr::SWAPPED))
        }
    }

    #[inline(always)]
    pub fn collect_if_due(&self) -> Step {
        if self.machine.heap.wants_collection() { exit(Exit::Collect) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn builtin_of_row(&mut self) -> Step {
        let (first, count) = (self.slot(self.instr().b), self.instr().c as usize);
        let result = self.run(self.numbered_builtin(), first, count)?;
        self.give(result)?;
        self.collect_if_due()
    }

    #[inline(always)]
    pub fn builtin_of_two(&mut self) -> Step {
        let result = self.apply_builtin([self.b(), self.c()])?;
        self.give(result)?;
        self.collect_if_due()
    }

    /// Runs a binary opcode by calling the builtin that it stands for.
    #[inline(always)]
    pub fn perform_by_builtin(&mut self) -> Step {
        let (op, n) = (self.instr().op(), self.instr().n);
        let (b, c) =
            (self.b(), if op.fields()[2] == Field::Imm { self.immediate() } else { self.c() });
        let result = self.apply_builtin(if n & Instr::SWAPPED == 0 { [b, c] } else { [c, b] })?;
        match op.sense() {
            Some(sense) => self.branch(sense == (result != Word::FALSE))?,
            None => self.give(result)?,
        }
        self.collect_if_due()
    }

    /// What builtin number `n` makes of `args`.
    #[inline(always)]
    pub fn apply_builtin(&mut self, args: [Word; 2]) -> Step<Word> {
        // A local array would keep the call of the next instruction from being a jump.
        self.machine.pair_of_arguments = args;
        let first = self.machine.pair_of_arguments.as_ptr();
        self.run(self.numbered_builtin(), first, 2)
    }
}

/// Entries.
impl Interpreter<'_> {
    #[inline(always)]
    pub fn argument_count(&self) -> u32 {
        self.machine.stack.argument_count
    }

    #[inline(always)]
    pub fn enter(&mut self) -> Step {
        require(self.argument_count() == self.instr().c)?;
        self.arrive(self.ip.wrapping_add(1))
    }

    #[inline(always)]
    pub fn enter_rest(&mut self) -> Step {
        let (required, count) = (self.instr().c, self.argument_count());
        require(count >= required)?;
        let mut list = Word::NULL;
        if count > required {
            let mut pair = self.room(2 * (count - required) as usize)?;
            for index in (required..count).rev() {
                // SAFETY: these writes fill the room with pairs.
                unsafe { pair.cast::<[Word; 2]>().write([self.get(FIRST_ARGUMENT + index), list]) };
                list = Word::pointer(pair, Tag::Pair);
                pair = pair.wrapping_add(2);
            }
        }
        self.set(FIRST_ARGUMENT + required, list);
        self.arrive(self.ip.wrapping_add(1))
    }

    #[inline(always)]
    pub fn enter_builtin(&mut self) -> Step {
        // SAFETY: a primitive holds the address of a static builtin.
        let builtin: &Builtin = unsafe { &*self.own_field(1).as_foreign() };
        let count = self.argument_count() as usize;
        require(builtin.arity.accepts(count))?;
        let result = self.run(builtin, self.slot(FIRST_ARGUMENT), count)?;
        self.leave(result)?;
        self.collect_if_due()
    }

    #[inline(always)]
    pub fn enter_cases(&mut self) -> Step {
        let count = self.argument_count();
        // SAFETY: the running procedure is live, and each field but the first is a procedure.
        unsafe {
            for index in 1..Object(self.get(CALLEE).untag(Tag::Procedure)).header().fields() {
                let clause = self.own_field(index);
                let entry = entry_of(clause);
                if (*entry).accepts(count) {
                    self.set(CALLEE, clause);
                    self.ip = entry;
                    self.charge_for_steps(index)?;
                    return if (*entry).b == count { self.arrive(entry.add(1)) } else { Ok(()) };
                }
            }
        }
        exit(Exit::Miss)
    }

    /// Makes the running frame, in which `count` arguments are ready, a call of `callee`.
    #[inline(always)]
    fn become_call(&mut self, callee: Word, count: u32) {
        self.set(CALLEE, callee);
        // SAFETY: our callers have checked the tag.
        (self.ip, self.machine.stack.argument_count) = (unsafe { entry_of(callee) }, count);
    }

    #[inline(always)]
    pub fn enter_apply(&mut self) -> Step {
        let (count, callee) = (self.argument_count(), self.get(FIRST_ARGUMENT));
        require((2..FEW).contains(&count) && callee.has_tag(Tag::Procedure))?;
        // Until the list is known to be short, its elements wait above the arguments.
        let (last, mut end) = (FIRST_ARGUMENT + count - 1, FIRST_ARGUMENT + count);
        let mut rest = self.get(last);
        while rest != Word::NULL {
            let pair = self.value(rest).as_pair().filter(|_| end - last < FEW).ok_or(Exit::Miss)?;
            let (element, next) = (pair.car().word(), pair.cdr().word());
            self.set(end, element);
            (rest, end) = (next, end + 1);
        }
        for to in FIRST_ARGUMENT..end - 2 {
            self.set(to, self.get(to + 1 + u32::from(to + 1 >= last)));
        }
        self.become_call(callee, end - 2 - FIRST_ARGUMENT);
        self.charge_for_steps(STEPS_PER_UNIT * (count as usize - 1))
    }

    #[inline(always)]
    pub fn enter_apply_values(&mut self) -> Step {
        let (callee, values) = (self.get(FIRST_ARGUMENT), self.get(FIRST_ARGUMENT + 1));
        require(self.argument_count() == 2 && callee.has_tag(Tag::Procedure))?;
        // SAFETY: it is a live value, and so is each field of several values.
        let count = unsafe {
            match Object::of_kind(values, Kind::Values) {
                Some(several) => {
                    let count = several.header().fields();
                    require(count < 8)?;
                    (0..count)
                        .for_each(|it| self.set(FIRST_ARGUMENT + it as u32, several.field(it)));
                    count as u32
                }
                None => {
                    self.set(FIRST_ARGUMENT, values);
                    1
                }
            }
        };
        self.become_call(callee, count);
        Ok(())
    }

    #[inline(always)]
    pub fn enter_parameter(&mut self) -> Step {
        require(self.argument_count() == 0)?;
        let (mut bindings, mut steps) = (self.cx().register(Dynamic::Parameters), 0);
        let value = loop {
            let Some(pair) = bindings.as_pair() else { break self.own_field(1) };
            match pair.car().as_pair() {
                Some(binding) if binding.car().word() == self.get(CALLEE) => {
                    break binding.cdr().word();
                }
                _ => (bindings, steps) = (pair.cdr(), steps + 1),
            }
        };
        self.leave(value)?;
        self.charge_for_steps(steps)
    }
}
