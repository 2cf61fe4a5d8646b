//! Going from the interpreter to machine code, and back.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use osier_runtime::word::Word;

use super::{DEPARTED, LARGEST_ALLOCATION};
use crate::machine::Machine;
use crate::machine::interpreter::{Exit, Interpreter, Step};

/// How many bytes of the processor's stack are left to helpers and builtins.
const STACK_MARGIN: usize = 192 << 10;
/// Inlined calls spend no more fuel than this between two places that machine code can depart at.
const LITTLE_FUEL: i64 = 64;

#[inline(always)]
fn stack_pointer() -> usize {
    let marker = 0u8;
    std::hint::black_box(&raw const marker).addr()
}

impl Interpreter<'_> {
    /// At [`Exit::Native`]: has machine code run the rest of the running procedure, or as much as it can.
    #[inline(always)]
    pub(in crate::machine) fn run_machine_code(&mut self) -> Step {
        // Tail calls to and fro between the tiers would fill the processor's stack.
        if self.fp == self.machine.tier.entered_at {
            return Ok(());
        }
        self.machine.parked = (self.ip, self.fp, self.fuel);
        let outcome = self.machine.run_parked();
        (self.ip, self.fp, self.fuel) = self.machine.parked;
        outcome
    }
}

impl Machine {
    #[inline(never)]
    fn run_parked(&mut self) -> Step {
        let (ip, fp, fuel) = self.parked;
        if fp >= self.frame_limit {
            return Err(Exit::Overflow);
        }
        if self.tier.stack_limit == 0 {
            self.prepare_for_machine_code();
        }
        let Some(gateway) = self.tier.gateway.filter(|_| self.has_stack()) else { return Ok(()) };
        let fuel = self.tier.pool(fuel);
        let outer = std::mem::replace(&mut self.tier.entered_at, fp);
        // SAFETY: the code was made for the instruction at `ip`, whose frame is at `fp`.
        let (link, result) = unsafe { (fp.read(), gateway(self, self.tier.address, fp, fuel)) };
        self.tier.entered_at = outer;
        // SAFETY: the frame is still there, though a tail call may have borrowed its first word.
        unsafe { fp.write(link) };
        let fuel = self.parked.2;
        self.parked.2 = self.tier.share(fuel);
        if result == DEPARTED {
            return self.after_departure(fuel);
        }
        let mut vm = Interpreter { ip, fp, fuel: self.parked.2, machine: self, slow: false };
        vm.leave(result)?;
        vm.park(Exit::Collect);
        Ok(())
    }

    #[cold]
    fn prepare_for_machine_code(&mut self) {
        if self.tier.gateway.is_none() {
            self.tier.gateway = self.native_compiler().and_then(|compiler| compiler.gateway());
        }
        let room = stacker::remaining_stack().unwrap_or(0);
        self.tier.stack_limit = stack_pointer().saturating_sub(room) + STACK_MARGIN;
    }

    /// Whether machine code may take more of the processor's stack.
    #[inline]
    fn has_stack(&self) -> bool {
        stack_pointer() > self.tier.stack_limit
    }

    /// Machine code does not tell why it has left an instruction to the interpreter. Unless something
    /// has run out, it was for a guess.
    #[cold]
    fn after_departure(&mut self, fuel: i64) -> Step {
        if let Some(payload) = self.tier.panic.take() {
            resume_unwind(payload);
        }
        let reach =
            self.parked.1.wrapping_add((self.tables.largest_frame + self.tier.slack) as usize);
        match self.tier.exit {
            Exit::Surprise if fuel <= LITTLE_FUEL && !self.tier.is_learning => {}
            Exit::Surprise
                if !self.heap.has_room(LARGEST_ALLOCATION) && !self.heap.is_stressed() => {}
            Exit::Surprise if reach >= self.frame_limit => return Err(Exit::Overflow),
            exit => return Err(exit),
        }
        self.tier.culprit = None;
        Ok(())
    }

    /// Does `work` for machine code, whose frames a panic cannot unwind.
    #[inline(always)]
    fn helping(&mut self, work: impl FnOnce(&mut Machine) -> Step<Word>) -> Word {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|payload| {
            self.tier.panic = Some(payload);
            Err(Exit::Miss)
        });
        outcome.unwrap_or_else(|exit| {
            self.tier.exit = exit;
            DEPARTED
        })
    }
}

/// What machine code calls. Each gets the machine that runs it, and most the frame of an instruction.
///
/// They are unsafe for one reason: what they are given must be as the interpreter would have it.
#[allow(clippy::missing_safety_doc, reason = "it is the same for all")]
pub mod helpers {
    use osier_runtime::layout::Kind;
    use osier_runtime::word::Word;

    use crate::bytecode::{CALLEE, Instr, Op};
    use crate::code::visit;
    use crate::machine::Machine;
    use crate::machine::dispatch::step;
    use crate::machine::interpreter::{Exit, Interpreter, Step};
    use crate::machine::stack::landing;
    use crate::machine::tier::observer::HEAT_OF_A_CALL;
    use crate::machine::tier::{Departure, Fixup, Mode};

    /// Where a procedure returns to that the interpreter runs for machine code.
    static BACK: [Instr; 2] = [Instr::new(Op::Nop, 0, 0, 0), Instr::new(Op::Underflow, 0, 0, 0)];

    /// Completes the frames of a call of machine code that departs.
    pub unsafe extern "C" fn depart(machine: &mut Machine, departure: &Departure, fp: *mut Word) {
        for &(register, fixup) in &departure.fixups {
            // SAFETY: the stack has room for a frame, and for those that are inlined in it.
            unsafe {
                let slot = fp.add(register as usize);
                slot.write(match fixup {
                    Fixup::Word(word) => word,
                    Fixup::Float => {
                        visit(&machine.heap).float(f64::from_bits(slot.read().0)).word()
                    }
                    Fixup::Callee => fp.add(CALLEE as usize).read(),
                });
            }
        }
        if let Some((ip, base)) = departure.resume {
            (machine.parked.0, machine.parked.1) =
                (ip.as_foreign(), fp.wrapping_add(base as usize));
            // With no stack left, there is no guess to blame.
            let has_stack = machine.has_stack();
            machine.tier.exit = if has_stack { Exit::Surprise } else { Exit::Collect };
        }
        machine.tier.culprit.get_or_insert(departure.entrance);
    }

    /// The write barrier's slow path.
    pub unsafe extern "C" fn store(machine: &mut Machine, slot: *mut Word, value: Word) {
        // SAFETY: as the caller promises.
        unsafe { machine.heap.store(slot, value) }
    }

    /// Has the interpreter run one instruction that neither calls nor spends fuel. Gives whether it jumps.
    pub unsafe extern "C" fn perform(
        machine: &mut Machine,
        ip: *const Instr,
        fp: *mut Word,
    ) -> Word {
        perform_by(machine, ip, fp, |vm| match step(vm) {
            Err(Exit::Miss) if vm.instr().op().is_binary() => vm.perform_by_builtin(),
            outcome => outcome,
        })
    }

    /// As [`perform`], for `Builtin`.
    pub unsafe extern "C" fn builtin_of_row(
        machine: &mut Machine,
        ip: *const Instr,
        fp: *mut Word,
    ) -> Word {
        perform_by(machine, ip, fp, |vm| vm.builtin_of_row())
    }

    /// As [`perform`], for `Builtin2`.
    pub unsafe extern "C" fn builtin_of_two(
        machine: &mut Machine,
        ip: *const Instr,
        fp: *mut Word,
    ) -> Word {
        perform_by(machine, ip, fp, |vm| vm.builtin_of_two())
    }

    #[inline(always)]
    fn perform_by(
        machine: &mut Machine,
        ip: *const Instr,
        fp: *mut Word,
        run: impl FnOnce(&mut Interpreter<'_>) -> Step,
    ) -> Word {
        machine.helping(|machine| {
            let mut vm = Interpreter { ip, fp, machine, fuel: 0, slow: true };
            vm.machine.tier.help_left = vm.machine.tier.help_left.saturating_sub(1);
            match run(&mut vm) {
                Ok(()) if vm.machine.tier.help_left == 0 => Err(vm.park(Exit::Collect)),
                Ok(()) => Ok(Word::boolean(vm.ip != ip.wrapping_add(1))),
                Err(exit) => Err(vm.park(exit)),
            }
        })
    }

    /// Has the interpreter make the call at `ip`, of a procedure that has no machine code. There is fuel
    /// and room for it. The fuel that is left is then at [`FUEL`](crate::tier::offsets::FUEL).
    pub unsafe extern "C" fn call(
        machine: &mut Machine,
        ip: *const Instr,
        fp: *mut Word,
        fuel: i64,
        callee: Word,
        count: u32,
    ) -> Word {
        machine.helping(|machine| {
            // A procedure that spends no fuel itself must be observed too.
            let is_impatient = machine.tier.clock <= 1
                || machine.tier.settings.is_some_and(|it| it.mode == Mode::AtOnce);
            // The call itself is paid for out of the share.
            machine.tier.clock = machine.tier.clock.max(1);
            let fuel = machine.tier.share(fuel);
            let mut vm = Interpreter { ip, fp, machine, fuel, slow: false };
            let is_tail = vm.instr().op().is_tail_call();
            let started =
                if is_tail { vm.tail_call(callee, count) } else { vm.call(callee, count) };
            let frame = vm.fp;
            vm.set(0, Word::foreign(landing(&BACK)));
            let mut exit = match started.or_else(|_| vm.run_machine_code()) {
                Ok(())
                    if is_impatient
                        && vm.fp == frame
                        && vm.value(callee).kind() == Some(Kind::Closure) =>
                {
                    vm.machine.tier.extra_heat.set(HEAT_OF_A_CALL);
                    vm.park(Exit::Collect)
                }
                Ok(()) => vm.run_on(),
                Err(exit) => vm.park(exit),
            };
            // A write barrier, or one allocation past the threshold, is not worth a departure.
            while exit == Exit::Heap {
                let (ip, fp, fuel) = machine.parked;
                let mut vm = Interpreter { ip, fp, machine, fuel, slow: true };
                let outcome =
                    step(&mut vm).or_else(|it| if it == Exit::Native { Ok(()) } else { Err(it) });
                vm.slow = false;
                exit = match outcome.and_then(|()| vm.collect_if_due()) {
                    Ok(()) => vm.run_on(),
                    Err(exit) => vm.park(exit),
                };
            }
            machine.parked.2 = machine.tier.pool(machine.parked.2);
            if machine.parked.0 != landing(&BACK) {
                return Err(exit);
            }
            // It has returned, but the machine is wanted soon.
            if exit != Exit::Miss {
                machine.tier.unspent += std::mem::take(&mut machine.parked.2);
            }
            // SAFETY: the result has taken the place of the return address.
            Ok(unsafe { frame.read() })
        })
    }
}
