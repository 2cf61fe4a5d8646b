//! Superinstructions: a common pair of instructions runs in one step.
//!
//! ```text
//! AddImm r4 r2 1          AddImm r4 r2 1   ◀ its handler goes on to do the `Move`
//! Move   r5 r3      ⇒     Move   r5 r3     ◀ still here, for a jump that lands on it
//! ```
//!
//! Only the handler of the first changes. Both stay where they are, so jumps, places and slow paths
//! know nothing of it. Each pair is one of the most frequent in a sample of ordinary programs.

use super::{Instr, Op};

/// Hands a macro each opcode that may come first, with those that may follow it.
macro_rules! with_pairs {
    ($consumer:ident) => {
        $consumer! {
            Move then Move, Load, Captured, Car, Cdr, Loop, Builtin,
                Call, CallGlobal, CallSelf, TailCall, TailCallGlobal;
            Load then Load, Move, Loop, Cons, VectorSet, CallGlobal,
                Add, Subtract, Multiply, UnlessLess, UnlessGreater;
            Constant then Move, Captured, CallGlobal;
            Global then Move, VectorRef, CallGlobal, UnlessInstance;
            Captured then Captured, Move, Unbox, SetBox, Closure, Car, VectorRef, Add,
                Call, TailCall;
            Unbox then Captured, AddImm, Add;
            Loop then IfEqImm, UnlessEqImm, IfPair, UnlessPair, IfSame, UnlessSame,
                IfSameImm, UnlessSameImm, IfLess, UnlessLess, UnlessLessImm,
                IfGreater, UnlessGreater, IfAtLeast, UnlessAtLeast, UnlessAtMost;
            Add then Move, Add, Loop, Return;
            AddImm then Move, AddImm, VectorRef, Loop, CallSelf;
            Subtract then Add;
            SubtractImm then Move, Loop, CallSelf;
            Multiply then Add, Subtract, Multiply;
            Cons then Move, Loop, Return;
            Car then Car, Cdr, Move, Cons, Captured, Call, CallGlobal, CallSelf,
                UnlessEq, UnlessEqConst;
            Cdr then Cdr, Move, Loop, Call, CallGlobal, CallSelf;
            VectorRef then VectorRef, VectorSet, Add, Multiply, UnlessTrue;
            VectorRefImm then VectorRefImm, Multiply, Return;
            VectorSet then AddImm, Add;
            RecordRef then RecordRef, Add;
            FieldImm then FieldImm;
        }
    };
}

macro_rules! define_pairs {
    ($($first:ident then $($second:ident),+;)*) => {
        const PAIRS: &[(Op, Op)] = &[$($((Op::$first, Op::$second)),+),*];
    };
}

with_pairs!(define_pairs);

/// The number of the code that runs an instruction: first come the opcodes, and then the pairs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Handler(u16);

const OPS: usize = Op::ALL.len();

/// The opcode that each handler starts with.
static FIRSTS: [Op; Handler::COUNT] = {
    let (mut firsts, mut index) = ([Op::Nop; _], 0);
    while index < Handler::COUNT {
        firsts[index] = if index < OPS { Op::ALL[index] } else { PAIRS[index - OPS].0 };
        index += 1;
    }
    firsts
};

/// For each opcode, the stretch of [`PAIRS`] that start with it.
static STRETCHES: [(u16, u16); OPS] = {
    let (mut stretches, mut index) = ([(0, 0); OPS], 0);
    while index < PAIRS.len() {
        let (start, end) = &mut stretches[PAIRS[index].0 as usize];
        if *end == 0 {
            *start = index as u16;
        }
        index += 1;
        *end = index as u16;
    }
    stretches
};

impl Handler {
    pub(crate) const COUNT: usize = OPS + PAIRS.len();

    pub(crate) const fn of(op: Op) -> Handler {
        Handler(op as u16)
    }

    /// The two must be one of the pairs.
    #[cfg(switched)]
    pub(crate) const fn of_pair(first: Op, second: Op) -> Handler {
        let mut pair = STRETCHES[first as usize].0;
        while PAIRS[pair as usize].1 as u16 != second as u16 {
            pair += 1;
        }
        Handler(OPS as u16 + pair)
    }

    /// Its entry in a table of all handlers.
    #[inline(always)]
    pub(crate) fn pick<T: Copy>(self, table: &[T; Handler::COUNT]) -> T {
        // SAFETY: only this file makes handlers, and all of those are below the count.
        unsafe { *table.get_unchecked(usize::from(self.0)) }
    }

    #[inline(always)]
    pub(super) fn op(self) -> Op {
        self.pick(&FIRSTS)
    }
}

/// Gives each instruction the handler for it and the one that runs next.
pub fn fuse(instrs: &mut [Instr]) {
    for index in 0..instrs.len() {
        instrs[index].handler = fused_handler(instrs, index);
    }
}

pub(crate) fn fused_handler(instrs: &[Instr], index: usize) -> Handler {
    let first = instrs[index];
    let distance = if first.op() == Op::Loop { first.distance() } else { 1 };
    let second = instrs.get(index.wrapping_add_signed(distance)).map_or(Op::Nop, Instr::op);
    let (start, end) = STRETCHES[first.op() as usize];
    let pair = (start..end).find(|&pair| PAIRS[usize::from(pair)] == (first.op(), second));
    pair.map_or(Handler::of(first.op()), |pair| Handler(OPS as u16 + pair))
}
