//! Register bytecode: what the compiler writes and the machine runs.
//!
//! ```text
//!  0         2        4                8                12               16
//! ┌─────────┬────────┬────────────────┬────────────────┬────────────────┐
//! │ handler │ n      │ a              │ b              │ c              │
//! └─────────┴────────┴────────────────┴────────────────┴────────────────┘
//!                                     └──────────── wide ───────────────┘
//! ```
//!
//! The fields are wide enough that no count of registers and no length of jump needs a second form,
//! and each is read with one load.

mod assembler;
#[macro_use]
mod fusion;
mod info;
mod profile;
mod table;

pub use assembler::{Assembler, Assembly, Label, Operand};
pub(crate) use fusion::fused_handler;
pub use fusion::{Handler, fuse};
pub use info::{
    Argument, CodeInfo, Delivery, GlobalName, Heading, Inlining, Outcome, Place, Site, Slot,
    Subject, VariableInfo,
};
use osier_runtime::word::Word;
pub(crate) use profile::Unit;
pub use profile::{Feedback, Observations, Profile, Seen, Target};
pub(crate) use table::with_opcodes;

/// The number of a register: a word of the running frame.
pub type Register = u32;

/// The register that holds the running procedure.
pub const CALLEE: Register = 1;
/// The register of the first argument.
pub const FIRST_ARGUMENT: Register = 2;

/// One instruction.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub struct Instr {
    /// What runs it, which also tells its [opcode](Instr::op).
    pub handler: Handler,
    /// A small number: that of a builtin or a field, or a count.
    pub n: u16,
    /// The first field. [`Op::fields`] says what each holds.
    pub a: u32,
    /// The second field.
    pub b: u32,
    /// The third field.
    pub c: u32,
}

/// What a field of an instruction holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Field {
    /// Nothing.
    Unused,
    /// A register that is written, after all others are read.
    Out,
    /// A register that is read.
    In,
    /// The first of several registers.
    Row,
    /// A value whose word fits 32 signed bits.
    Imm,
    /// How many words ahead a constant lies.
    Const,
    /// How many bytes ahead an instruction lies.
    Offset,
    /// A count or an index.
    Number,
    /// Wide: a value.
    Word,
    /// Wide: a global's variable, which never moves.
    Cell,
    /// Wide: an instruction of other code.
    Address,
}

impl Instr {
    /// Set in `n` when `b` and `c` stand in the other order than the builtin's arguments.
    pub const SWAPPED: u16 = 1 << 15;
    /// The `b` of an entry that no caller may skip.
    const NO_SHORTCUT: u32 = u32::MAX;

    /// An instruction with these fields.
    pub const fn new(op: Op, a: u32, b: u32, c: u32) -> Instr {
        Instr { handler: Handler::of(op), n: 0, a, b, c }
    }

    /// An instruction with one word in `b` and `c` together.
    pub const fn with_wide(op: Op, a: u32, wide: Word) -> Instr {
        Instr::new(op, a, wide.0 as u32, (wide.0 >> 32) as u32)
    }

    /// The entry of a procedure of `required` arguments, or of more if it is `variadic`.
    pub const fn entry(op: Op, required: u32, variadic: bool) -> Instr {
        let shortcut = if matches!(op, Op::Enter) { required } else { Instr::NO_SHORTCUT };
        Instr::new(op, 0, shortcut, required).numbered(variadic as u16)
    }

    /// This instruction with `n` set.
    pub const fn numbered(self, n: u16) -> Instr {
        Instr { n, ..self }
    }

    /// What it does.
    #[inline(always)]
    pub fn op(&self) -> Op {
        self.handler.op()
    }

    /// Whether it runs in one step with the next.
    pub fn is_fused(&self) -> bool {
        self.handler != Handler::of(self.op())
    }

    /// How many instructions ahead an `Offset` in `a` leads.
    pub const fn distance(&self) -> isize {
        self.a as i32 as isize / size_of::<Instr>() as isize
    }

    /// The word in `b` and `c` together.
    #[inline(always)]
    pub const fn wide(&self) -> Word {
        Word(self.b as u64 | (self.c as u64) << 32)
    }

    /// The word that an `Imm` in `c` stands for.
    #[inline(always)]
    pub const fn immediate(&self) -> Word {
        Word(self.c as i32 as u64)
    }

    /// The `c` for which [`Instr::immediate`] is `word`, if there is one.
    pub fn encode_immediate(word: Word) -> Option<u32> {
        i32::try_from(word.0 as i64).ok().filter(|_| !word.is_pointer()).map(|c| c as u32)
    }

    /// Whether the procedure that has this entry takes `count` arguments.
    #[inline(always)]
    pub fn accepts(&self, count: u32) -> bool {
        count == self.c || (count > self.c && self.n != 0)
    }
}

macro_rules! define_op {
    ($vm:ident;
        entries { $($(#[$entry_doc:meta])* $entry:ident = $entering:expr;)* }
        actions { $($(#[$action_doc:meta])* $action:ident($($field:ident),*) = $acting:expr;)* }
        tests { $($(#[$test_doc:meta])* $yes:ident / $no:ident($b:ident, $c:ident) = $test:expr;)* }
    ) => {
        /// What an instruction does.
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        #[repr(u16)]
        pub enum Op {
            $($(#[$entry_doc])* $entry,)*
            $($(#[$action_doc])* $action,)*
            $($(#[$test_doc])* $yes, #[doc = concat!("The opposite of `", stringify!($yes), "`.")] $no,)*
        }

        impl Op {
            /// Every opcode, in order of number.
            pub const ALL: &[Op] = &[$(Op::$entry,)* $(Op::$action,)* $(Op::$yes, Op::$no,)*];

            /// What `a`, `b` and `c` hold.
            #[inline]
            pub const fn fields(self) -> [Field; 3] {
                match self {
                    $(Op::$entry)|* => [Field::Number, Field::Unused, Field::Number],
                    $(Op::$action => [$(Field::$field),*],)*
                    $(Op::$yes | Op::$no => [Field::Offset, Field::$b, Field::$c],)*
                }
            }

            /// Whether procedures start with it.
            pub fn is_entry(self) -> bool {
                matches!(self, $(Op::$entry)|*)
            }

            /// For a test, the result on which it jumps.
            #[inline]
            pub fn sense(self) -> Option<bool> {
                match self {
                    $(Op::$yes)|* => Some(true),
                    $(Op::$no)|* => Some(false),
                    _ => None,
                }
            }

            /// For a test, the one that jumps when it does not.
            pub fn negated(self) -> Option<Op> {
                match self {
                    $(Op::$yes => Some(Op::$no), Op::$no => Some(Op::$yes),)*
                    _ => None,
                }
            }
        }
    };
}

with_opcodes!(define_op);

impl Op {
    /// Whether it writes the register `a`.
    pub fn has_result(self) -> bool {
        self.fields()[0] == Field::Out
    }

    /// Whether it stands for a builtin of `b` and `c`, for its value or as a test.
    pub const fn is_binary(self) -> bool {
        matches!(self.fields(), [Field::Out | Field::Offset, Field::In, Field::In | Field::Imm])
    }

    /// Whether it calls a procedure in the place of the running one.
    pub fn is_tail_call(self) -> bool {
        matches!(self, Op::TailCall | Op::TailCallGlobal)
    }

    /// Whether the next instruction never runs after this one.
    pub fn ends_block(self) -> bool {
        use Op::{Jump, JumpFar, Loop, Return, ReturnWord, TailCall, TailCallGlobal};
        matches!(self, Jump | Loop | JumpFar | Return | ReturnWord | TailCall | TailCallGlobal)
    }
}

const _: () = assert!(size_of::<Instr>() == 16);
