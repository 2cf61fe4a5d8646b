//! Deoptimisation: undoing what the compiler assumed about a global, in code that may be running.
//!
//! The first instruction of each [`Site`] that depends on the global becomes a jump to a *stub*: a
//! few instructions that make the call in the ordinary way, and jump back. After `(define car f)`:
//!
//! ```text
//! Car    r3 r2        JumpFar ───▶ Move       r5 r2
//! Return r3      ⇒    Return r3 ◀┐ CallGlobal r3 car 1
//!                                └ JumpFar
//! ```
//!
//! Frames stay as they are, so this is right also for calls that are under way and for captured
//! continuations.

use std::sync::PoisonError;

use osier_runtime::Result;
use osier_runtime::word::Word;

use crate::bytecode::{
    Argument, Assembler, CodeInfo, Delivery, FIRST_ARGUMENT, Handler, Instr, Op, Operand, Outcome,
    Site,
};
use crate::{Code, Loader};

/// About how many units of work making a stub is.
const STUB_COST: usize = 128;

impl<'h> Loader<'_, 'h> {
    /// Deoptimises site number `index` of `info`'s code. That takes the same time however many it has.
    ///
    /// The code is this heap's, and `info` was upgraded from a weak reference during this visit.
    pub fn deoptimise(&self, info: &CodeInfo, index: usize) -> Result<()> {
        // SAFETY: as stated above.
        let Some(code) = (unsafe { Code::of_info(self.cx, info) }) else { return Ok(()) };
        self.cx.check_mutable(code.as_value())?;
        let site = &info.sites[index];
        let (start, present) = (site.start as usize, code.instr(site.start as usize));
        // Of the sites that start together, the outermost holds all the others.
        if present.op() == Op::JumpFar && present.n <= site.depth {
            return Ok(());
        }
        self.cx.charge(STUB_COST)?;
        let stub = self.stub(code, info, site)?;
        code.keep_alive(self.cx, stub)?;
        info.discard_machine_code();
        let mut stubs = info.stubs.write().unwrap_or_else(PoisonError::into_inner);
        stubs.insert(stub.address(0).addr(), stub.as_value().word());
        // SAFETY: the code is live and not frozen, and the interpreter is not reading it.
        let instrs = unsafe { std::slice::from_raw_parts_mut(code.address(0), code.instr_count()) };
        // A call that is under way still needs `a`, to return.
        let jump = Instr::with_wide(Op::JumpFar, present.a, Word::foreign(stub.address(0)));
        instrs[start] = jump.numbered(site.depth);
        // What was fused with the start has to part from it: the instruction before it, or a `Loop`
        // that leads there. The loops all part the first time, so that none has to be sought later.
        let unfuse = |instr: &mut Instr| instr.handler = Handler::of(instr.op());
        unfuse(&mut instrs[start - 1]);
        if stubs.len() == 1 {
            instrs.iter_mut().filter(|instr| instr.op() == Op::Loop).for_each(unfuse);
        }
        Ok(())
    }

    fn stub(&self, code: Code<'h>, info: &CodeInfo, site: &Site<u32>) -> Result<Code<'h>> {
        let mut out = Assembler::default();
        let first = site.base + FIRST_ARGUMENT;
        for (register, argument) in (first..).zip(&site.args) {
            let operand = match *argument {
                Argument::Register(source) => Operand::Register(source),
                Argument::Constant(index) => Operand::Constant(code.constant(index as usize)),
            };
            out.load(register, operand);
        }
        let Outcome { if_false, delivery } = site.outcome;
        let is_tail_site = matches!((if_false, delivery), (None, Delivery::Return));
        let mut count = site.args.len() as u16;
        for (index, (cell, place)) in site.callees.iter().enumerate() {
            if index > 0 {
                out.load(first, Operand::Register(site.base));
                count = 1;
            }
            let is_tail = index + 1 == site.callees.len() && is_tail_site;
            for offset in (0..u32::from(count)).filter(|_| is_tail) {
                out.load(FIRST_ARGUMENT + offset, Operand::Register(first + offset));
            }
            let op = if is_tail { Op::TailCallGlobal } else { Op::CallGlobal };
            out.emit_at(Instr::with_wide(op, site.base, *cell).numbered(count), place.clone());
        }
        let jump_far =
            |to: u32| Instr::with_wide(Op::JumpFar, 0, Word::foreign(code.address(to as usize)));
        if let Some(no) = if_false {
            let is_true = out.label();
            out.emit(Instr::new(self.truth_test(), is_true.0, site.base, 0));
            out.emit(jump_far(no));
            out.place(is_true);
        }
        match delivery {
            Delivery::Return => out.emit(Instr::new(Op::Return, site.base, 0, 0)),
            Delivery::Resume(at, result) => {
                out.load(result.unwrap_or(site.base), Operand::Register(site.base));
                out.emit(jump_far(at));
            }
        }
        let info = CodeInfo { is_system: info.is_system, ..CodeInfo::default() };
        self.code_in_frame(out.finish(), code.entry().a, info, 0)
    }
}
