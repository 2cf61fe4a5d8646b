//! Dispatch in an optimised build for WebAssembly, where no handler can jump to the next.
//!
//! It is one loop around one switch. Unlike the plain loop it has a case for each fused pair too, since
//! there a turn of the loop costs more than most instructions do.

#![allow(non_snake_case, non_upper_case_globals, reason = "handlers are named after their opcodes")]

use osier_runtime::word::Word;

use super::Machine;
use super::dispatch::perform;
use super::interpreter::{Exit, Interpreter, Step};
use crate::bytecode::{Handler, Instr, Op, with_opcodes};

macro_rules! define_step {
    ($vm:ident;
        entries { $($(#[$entry_doc:meta])* $entry:ident = $entering:expr;)* }
        actions { $($(#[$action_doc:meta])* $action:ident $fields:tt = $acting:expr;)* }
        tests { $($(#[$test_doc:meta])* $yes:ident / $no:ident $operands:tt = $test:expr;)* }
    ) => {
        define_step!($($entry)* $($action)* $($yes $no)*);
    };
    ($($op:ident)*) => {
        mod single {
            use super::{Handler, Op};
            $(pub const $op: Handler = Handler::of(Op::$op);)*
        }

        /// The compiler makes one switch of this and of [`step_twice`].
        #[inline(always)]
        fn step(vm: &mut Interpreter<'_>) -> Step {
            match vm.instr().handler {
                $(single::$op => perform::$op(vm),)*
                pair => step_twice(vm, pair),
            }
        }
    };
}

macro_rules! define_step_twice {
    ($($first:ident then $($second:ident),+;)*) => {
        $(mod $first {
            use super::{Handler, Op};
            $(pub const $second: Handler = Handler::of_pair(Op::$first, Op::$second);)+
        })*

        #[inline(always)]
        fn step_twice(vm: &mut Interpreter<'_>, pair: Handler) -> Step {
            match pair {
                $($($first::$second => {
                    perform::$first(vm)?;
                    perform::$second(vm)
                })+)*
                _ => unreachable!(),
            }
        }
    };
}

with_opcodes!(define_step);
with_pairs!(define_step_twice);

/// It takes the interpreter's fields one by one, since a struct would be passed, and kept, in memory.
#[inline(never)]
pub(super) fn run(ip: *const Instr, fp: *mut Word, fuel: i64, machine: &mut Machine) -> Exit {
    let mut vm = Interpreter { ip, fp, machine, fuel, slow: false };
    loop {
        if let Err(exit) = step(&mut vm) {
            return vm.park(exit);
        }
    }
}
