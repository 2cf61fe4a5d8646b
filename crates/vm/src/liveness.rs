//! Liveness: which registers a procedure may yet read, at each of its instructions.
//!
//! A frame must not keep alive what its code will never look at again, or a loop over a stream would
//! hold the stream's head. The compiler clears no register, since that would cost every call. Instead
//! the machine clears the dead ones before a major collection, by this backward dataflow analysis.

use crate::bytecode::{
    Argument, CALLEE, Delivery, FIRST_ARGUMENT, Field, Instr, Op, Register, Site,
};
use crate::code::Code;

/// The most words of sets that are computed for one piece of code, over all passes. Code that needs
/// more is taken to read every register.
const MOST_WORK: usize = 1 << 22;

/// A set of registers for each instruction: those that are live just before it.
pub struct Liveness {
    /// How many words a set has.
    width: usize,
    sets: Vec<u64>,
}

impl Liveness {
    /// That of `code`, unless it is too large.
    pub fn of(code: Code<'_>) -> Option<Liveness> {
        let (count, width) = (code.instr_count(), (code.entry().a as usize).div_ceil(64));
        let (sites, passes) = (&code.info()?.sites, MOST_WORK.checked_div(count * width)?);
        let mut liveness =
            Liveness { width, sets: vec![0; if passes > 0 { count * width } else { 0 }] };
        let mut set = vec![0; width];
        for _ in 0..passes {
            let (mut has_grown, mut sites) = (false, sites.iter().rev().peekable());
            for at in (1..count).rev() {
                set.fill(0);
                liveness.before_instr(code, at, &mut set);
                while let Some(site) = sites.next_if(|site| site.start as usize == at) {
                    liveness.before_stub(site, &mut set);
                }
                let known = &mut liveness.sets[at * width..][..width];
                has_grown |= *known != *set;
                known.copy_from_slice(&set);
            }
            if !has_grown {
                return Some(liveness);
            }
        }
        None
    }

    /// Whether `register` is live just before instruction `at`.
    pub fn is_live(&self, at: usize, register: usize) -> bool {
        self.sets[at * self.width + register / 64] >> (register % 64) & 1 != 0
    }

    /// Adds to `set` what is live before instruction `at`, but for the register that is `written`.
    fn add_from(&self, at: usize, written: Option<Register>, set: &mut [u64]) {
        for (index, (own, other)) in set.iter_mut().zip(&self.sets[at * self.width..]).enumerate() {
            let written = written.filter(|register| *register as usize / 64 == index);
            *own |= other & !written.map_or(0, |register| 1 << (register % 64));
        }
    }

    fn before_instr(&self, code: Code<'_>, at: usize, set: &mut [u64]) {
        let instr @ Instr { a, b, c, n, .. } = code.instr(at);
        let op = instr.op();
        if !op.ends_block() {
            // The registers that a `Closure` reads are named after it, and may include its result's.
            self.add_from(at + 1, (op.has_result() && op != Op::Closure).then_some(a), set);
        }
        for (field, content) in op.fields().into_iter().zip([a, b, c]) {
            match field {
                Field::In => add(content, 1, set),
                Field::Offset => self.add_from(at.wrapping_add_signed(instr.distance()), None, set),
                _ => {}
            }
        }
        match op {
            Op::Call => add(a + FIRST_ARGUMENT, c, set),
            Op::CallGlobal => add(a + FIRST_ARGUMENT, n.into(), set),
            Op::CallSelf => add(a + FIRST_ARGUMENT, code.entry().c, set),
            Op::TailCall => add(FIRST_ARGUMENT, c, set),
            Op::TailCallGlobal => add(FIRST_ARGUMENT, n.into(), set),
            Op::Builtin => add(b, c, set),
            Op::Record => add(b, n.into(), set),
            _ => {}
        }
        add(CALLEE, matches!(op, Op::CallSelf | Op::Captured).into(), set);
    }

    /// A site may be deoptimised at any time, so what its stub would read is live too.
    fn before_stub(&self, site: &Site<u32>, set: &mut [u64]) {
        for argument in &site.args {
            if let Argument::Register(register) = argument {
                add(*register, 1, set);
            }
        }
        site.outcome.if_false.into_iter().for_each(|no| self.add_from(no as usize, None, set));
        if let Delivery::Resume(next, result) = site.outcome.delivery {
            self.add_from(next as usize, result, set);
        }
    }
}

fn add(first: Register, count: u32, set: &mut [u64]) {
    (first..first + count).for_each(|register| set[register as usize / 64] |= 1 << (register % 64));
}
