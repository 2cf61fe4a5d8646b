//! Calls: inlined, from machine code to machine code, or through the interpreter.
//!
//! Frames overlap on the machine's stack, so to inline a call is to translate the callee with its
//! registers numbered from the caller's `a` on. A departure within it then writes both frames.

use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use osier_runtime::layout::{Kind, code};
use osier_runtime::word::{Tag, Word};
use osier_vm::Code;
use osier_vm::bytecode::{CALLEE, FIRST_ARGUMENT, Instr, Op, Target};
use osier_vm::tier::{DEPARTED, INLINED_REGISTERS, helpers, offsets};

use super::emit::{IN_REGISTERS, field, procedure_signature};
use super::state::{Slot, Type};
use super::{Flow, Frame, Translator, joins};

/// The most instructions that are inlined for one call, for one call of itself, and in all.
const LARGEST_INLINED: usize = 60;
const LARGEST_UNROLLED: usize = 24;
const MOST_INLINED: usize = 240;
/// So few instructions make less machine code than a call does.
const TINY: usize = 5;
const DEEPEST: usize = 5;

/// Where a field of the entry instruction lies from a pointer to code.
const fn entry_field(offset: usize) -> i32 {
    field(Tag::Object, code::INSTRUCTIONS as isize) + offset as i32
}

struct Call<'h> {
    /// What is called.
    operator: Slot,
    /// The procedure that runs, which may be one of its clauses, and its code if that is known.
    callee: Slot,
    code: Option<Code<'h>>,
    /// The first register of its frame.
    base: usize,
    count: usize,
}

impl<'h> Translator<'_, '_, 'h> {
    pub(super) fn call(&mut self, instr: Instr) -> Flow {
        let (op, own) = (instr.op(), self.frame.code);
        let (operator, count) = match op {
            Op::Call | Op::TailCall => (self.b(), instr.c),
            Op::CallSelf => (self.get(CALLEE), own.entry().c),
            _ => (Slot::Tagged(self.content(), Type::Any), instr.n.into()),
        };
        let base = self.frame.base + if op.is_tail_call() { 0 } else { instr.a as usize };
        let mut call = Call { operator, callee: operator, code: None, base, count: count as usize };
        self.require_fuel(1);
        let (code, clause) =
            if op == Op::CallSelf { Some((own, None)) } else { self.expected_code(&call) }.unzip();
        let frame = code.and_then(|code| self.frame_to_inline(code, &call));
        if op == Op::CallSelf {
            call.code = code;
        } else if let Some(code) = code.filter(|_| frame.is_some() || clause.flatten().is_some()) {
            self.guard_callee(&mut call, code, clause.flatten());
        }
        match frame {
            Some(frame) => self.inline(&call, frame),
            None => self.make_call(&call),
        }
    }

    /// The code that `call` is known or likely to run, and the number of its clause.
    fn expected_code(&self, call: &Call<'h>) -> Option<(Code<'h>, Option<u8>)> {
        let (code, clause) = match (call.operator.known_type(), &self.feedback().target) {
            (Type::Closure(code), _) => {
                // SAFETY: the word is a constant of live code, or one of `sources`.
                (Code::from_value(unsafe { osier_runtime::Value::from_word(code) })?, None)
            }
            (_, Target::One(info, clause)) => {
                // SAFETY: a target is of the caller's heap, or of an ancestor's.
                (unsafe { Code::of_info(self.job.loader.cx, &*info.upgrade()?) }?, *clause)
            }
            _ => return None,
        };
        let entry = code.entry();
        let fits = match entry.op() {
            Op::Enter => entry.b as usize == call.count,
            Op::EnterRest => {
                (entry.c..entry.c + 8).contains(&(call.count as u32)) && clause.is_none()
            }
            _ => false,
        };
        fits.then_some((code, clause))
    }

    fn guard_callee(&mut self, call: &mut Call<'h>, code: Code<'h>, clause: Option<u8>) {
        if let Some(clause) = clause.map(isize::from) {
            let cases = self.expect(call.operator, Type::Procedure);
            self.guard_kind(cases, Tag::Procedure, Kind::Cases);
            let header = self.out.load(cases, field(Tag::Procedure, -1));
            let has_clause = self.out.compare(
                IntCC::UnsignedGreaterThanOrEqual,
                header,
                osier_runtime::layout::Header::new(Kind::Vector, clause as usize + 1).word().0
                    as i64,
            );
            self.guard(has_clause);
            for earlier in 1..clause {
                let earlier = self.out.load(cases, field(Tag::Procedure, earlier));
                let code = self.out.load(earlier, field(Tag::Procedure, 0));
                let is_variadic =
                    self.out.load_as(I16, code, entry_field(std::mem::offset_of!(Instr, n)));
                self.guard_against(is_variadic);
                let required =
                    self.out.load_as(I32, code, entry_field(std::mem::offset_of!(Instr, c)));
                let accepts = self.out.compare(IntCC::Equal, required, call.count as i64);
                self.guard_against(accepts);
            }
            call.callee =
                Slot::Tagged(self.out.load(cases, field(Tag::Procedure, clause)), Type::Procedure);
        }
        let known = Type::Closure(code.as_value().word());
        call.callee = Slot::Tagged(self.expect(call.callee, known), known);
        call.code = Some(code);
        if !self.sources.contains(&code) {
            self.sources.push(code);
        }
    }

    fn frame_to_inline(&self, code: Code<'h>, call: &Call<'h>) -> Option<Frame<'h>> {
        let frames = || std::iter::successors(Some(&self.frame), |frame| frame.caller.as_ref());
        let largest = match frames().filter(|frame| frame.code == code).count() {
            0 => LARGEST_INLINED,
            1 if self.instr().op() == Op::CallSelf => LARGEST_UNROLLED,
            _ => 0,
        };
        let most_runs = self.frame.observations.instrs.iter().map(|it| it.runs).max().unwrap_or(0);
        let is_worthwhile = (self.feedback().runs >= most_runs / 16 || code.instr_count() <= TINY)
            && code.instr_count() <= largest.min(MOST_INLINED - self.inlined)
            && frames().count() <= DEEPEST
            && call.base <= INLINED_REGISTERS as usize
            && (1..code.instr_count()).all(|at| code.instr(at).op() != Op::JumpFar)
            // What is known of the callers' registers at the start of such a loop need not hold in it.
            && joins::loops(code, 1).values().all(|it| !it.has_side_door);
        is_worthwhile.then(|| Frame::new(code, call.base, Some(self.frame.clone())))?
    }

    /// Leaves the registers that wait for `call`, and where it is to return to.
    fn wait_for(&mut self, call: &Call<'h>) {
        if self.instr().op().is_tail_call() {
            return self.state.slots.truncate(call.base + 1);
        }
        self.state.slots.truncate(call.base);
        let own = self
            .state
            .slots
            .iter_mut()
            .skip(self.frame.base)
            .enumerate()
            .skip(FIRST_ARGUMENT as usize);
        own.filter(|it| !self.frame.liveness.is_live(self.at + 1, it.0))
            .for_each(|it| *it.1 = None);
        self.state
            .set(call.base, Slot::Constant(Word::foreign(self.frame.code.address(self.at + 1))));
    }

    fn arguments(&self, call: &Call<'h>) -> Vec<Slot> {
        (0..call.count)
            .map(|index| self.state.get(call.base + FIRST_ARGUMENT as usize + index))
            .collect()
    }

    fn inline(&mut self, call: &Call<'h>, frame: Frame<'h>) -> Flow {
        let mut arguments = self.arguments(call);
        if frame.code.entry().op() == Op::EnterRest {
            let further = arguments.split_off(frame.code.entry().c as usize);
            let rest = self.list(&further);
            arguments.push(rest);
        }
        // The lowest frame is about to get another procedure.
        if call.base == 0 {
            let own = self.word(Slot::Callee);
            let own = Slot::Tagged(own, Type::Procedure);
            self.state.refine(Slot::Callee, own);
            arguments.iter_mut().filter(|it| **it == Slot::Callee).for_each(|it| *it = own);
        }
        let is_tail = self.instr().op().is_tail_call();
        self.inlined += frame.code.instr_count();
        self.state.owed += 1;
        self.wait_for(call);
        let registers = call.base + CALLEE as usize..;
        registers
            .zip([call.callee].into_iter().chain(arguments))
            .for_each(|(register, slot)| self.state.set(register, slot));
        self.returns.extend((!is_tail).then(Vec::new));
        let (caller, at) = (std::mem::replace(&mut self.frame, Rc::new(frame)), self.at);
        self.walk(1);
        (self.frame, self.at) = (caller, at);
        if is_tail { Flow::End } else { Flow::Returned(self.returns.pop().unwrap_or_default()) }
    }

    fn make_call(&mut self, call: &Call<'h>) -> Flow {
        let fp = self.out.add(self.fp, 8 * call.base as i64);
        if call.base > 0 {
            let limit = self.out.load_from_machine(offsets::FRAME_LIMIT);
            let has_room = self.out.ins().icmp(IntCC::UnsignedLessThan, fp, limit);
            self.guard(has_room);
            if !std::mem::replace(&mut self.state.has_stack, true) {
                let limit = self.out.load_from_machine(offsets::STACK_LIMIT);
                let top = self.out.ins().get_stack_pointer(I64);
                let has_stack = self.out.ins().icmp(IntCC::UnsignedGreaterThan, top, limit);
                self.guard(has_stack);
            }
        }
        let callee =
            self.expect(call.callee, if call.code.is_some() { Type::Any } else { Type::Procedure });
        let arguments =
            Vec::from_iter(self.arguments(call).into_iter().map(|slot| self.word(slot)));
        let place = |index: usize| 8 * (FIRST_ARGUMENT as i32 + index as i32);
        for (index, &argument) in arguments.iter().enumerate().skip(IN_REGISTERS) {
            self.out.store(argument, fp, place(index));
        }
        let (interpreted, done) = (self.out.cold_block(), self.out.next_block());
        let address = self.machine_code(call, callee, interpreted);
        let fuel = self.out.add(self.state.fuel, -self.state.owed - 1);
        let given = [&[fp, fuel, callee], &arguments[..call.count.min(IN_REGISTERS)]].concat();
        if call.base == 0 {
            self.out.tail_call(procedure_signature(call.count), address, &given);
        } else {
            let results = self.out.call(procedure_signature(call.count), address, &given);
            self.out.jump(done, &results);
        }

        self.out.switch_to(interpreted);
        for (index, &argument) in arguments.iter().enumerate().take(IN_REGISTERS) {
            self.out.store(argument, fp, place(index));
        }
        // The error of a tail call names its caller.
        if self.instr().op().is_tail_call() {
            let own = self.word(self.get(CALLEE));
            self.out.store(own, fp, 8 * CALLEE as i32);
        }
        let (ip, own_fp) = (
            self.out.address(self.frame.code.address(self.at)),
            self.out.add(self.fp, 8 * self.frame.base as i64),
        );
        let given = [ip, own_fp, self.fuel(), callee, self.out.integer(call.count as i64)];
        let results = [
            self.out.call_helper(helpers::call as *const (), &given),
            self.out.load_from_machine(offsets::FUEL),
        ];
        self.out.jump(done, &results);

        self.out.switch_to(done);
        let [result, fuel] = [(); 2].map(|()| self.out.parameter(done, I64));
        (self.state.fuel, self.state.owed, self.state.checkpoint) = (fuel, 0, None);
        self.wait_for(call);
        let (departure, has_departed) =
            (self.departure(|_| true, false), self.out.is(result, DEPARTED));
        self.out.go_on_unless(has_departed, departure);
        if self.instr().op().is_tail_call() {
            return self.leave(Slot::Tagged(result, Type::Any));
        }
        self.give(Slot::Tagged(result, Type::Any));
        Flow::Next
    }

    /// The address of the machine code of `callee`. Goes to `otherwise` if it has none for this call.
    fn machine_code(
        &mut self,
        call: &Call<'h>,
        callee: Value,
        otherwise: cranelift_codegen::ir::Block,
    ) -> Value {
        let code = match call.code {
            Some(code) => self.out.constant(code.as_value().word()),
            None => {
                let code = self.out.load(callee, field(Tag::Procedure, 0));
                let count =
                    self.out.load_as(I32, code, entry_field(std::mem::offset_of!(Instr, b)));
                let fits = self.out.compare(IntCC::Equal, count, call.count as i64);
                self.out.go_on_if(fits, otherwise);
                code
            }
        };
        let address = self.out.load(code, field(Tag::Object, code::NATIVE as isize));
        self.out.go_on_if(address, otherwise);
        address
    }
}
