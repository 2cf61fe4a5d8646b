//! Dispatch in an optimised build.
//!
//! Each opcode, and each fused pair of them, is a function that ends by calling the next one's. That
//! compiles to a jump: the interpreter stays in processor registers, and each handler has a branch of its
//! own to be predicted. Rust does not promise that jump, so `build.rs` chooses this only where it is
//! made, the machine [tries](Machine::makes_tail_calls) it once, and no handler may lend out the address of a local.

#![allow(non_snake_case, reason = "handlers are named after their opcodes")]

use std::hint::black_box;
use std::mem;
use std::sync::OnceLock;

use osier_runtime::word::Word;
use osier_runtime::{Builtin, Value};

use super::Machine;
use super::dispatch::perform;
use super::interpreter::{Exit, Interpreter};
use crate::bytecode::{Handler, Instr, Op, with_opcodes};

/// Runs an instruction and all that follow. It takes the interpreter's fields one by one.
type Code = fn(*const Instr, *mut Word, i64, &mut Machine) -> Exit;

/// Defines the [`Code`] that performs these opcodes in turn.
macro_rules! handler {
    ($name:ident: $($op:ident),+) => {
        pub fn $name(ip: *const Instr, fp: *mut Word, fuel: i64, machine: &mut Machine) -> Exit {
            let mut vm = Interpreter { ip, fp, machine, fuel, slow: false };
            $(match perform::$op(&mut vm) {
                Ok(()) => {}
                Err(Exit::Miss) if const { Op::$op.is_binary() } => {
                    return by_builtin(vm.ip, vm.fp, vm.fuel, vm.machine);
                }
                Err(Exit::Native) => return natively(vm.ip, vm.fp, vm.fuel, vm.machine),
                Err(exit) => return vm.park(exit),
            })+
            run(vm)
        }
    };
}

macro_rules! define_singles {
    ($vm:ident;
        entries { $($(#[$entry_doc:meta])* $entry:ident = $entering:expr;)* }
        actions { $($(#[$action_doc:meta])* $action:ident $fields:tt = $acting:expr;)* }
        tests { $($(#[$test_doc:meta])* $yes:ident / $no:ident $operands:tt = $test:expr;)* }
    ) => {
        define_singles!($($entry)* $($action)* $($yes $no)*);
    };
    ($($op:ident)*) => {
        mod single {
            use super::*;
            $(handler!($op: $op);)*
        }
        const SINGLES: &[Code] = &[$(single::$op),*];
    };
}

macro_rules! define_pairs {
    ($($first:ident then $($second:ident),+;)*) => {
        $(mod $first {
            use super::*;
            $(handler!($second: $first, $second);)+
        })*
        const PAIRS: &[Code] = &[$($($first::$second),+),*];
    };
}

with_opcodes!(define_singles);
with_pairs!(define_pairs);

static HANDLERS: [Code; Handler::COUNT] = {
    let mut all = [single::Nop as Code; _];
    let (singles, pairs) = all.split_at_mut(SINGLES.len());
    singles.copy_from_slice(SINGLES);
    pairs.copy_from_slice(PAIRS);
    all
};

#[inline(always)]
pub(super) fn run(vm: Interpreter<'_>) -> Exit {
    vm.instr().handler.pick(&HANDLERS)(vm.ip, vm.fp, vm.fuel, vm.machine)
}

impl Machine {
    /// Whether handlers do jump to each other. Flags that no build script sees can make them call,
    /// and the native stack would then grow with each instruction.
    #[inline]
    pub(super) fn makes_tail_calls(&mut self) -> bool {
        static VERDICT: OnceLock<bool> = OnceLock::new();
        *VERDICT.get_or_init(|| {
            let (short, long) = (self.depth_after(1), self.depth_after(8));
            short == long
        })
    }

    /// Where the native stack stands after so many instructions. A builtin looks, as the last.
    #[inline(never)]
    fn depth_after(&mut self, count: usize) -> Word {
        static PROBE: Builtin = Builtin::new("", "", &[], |_, _| {
            Ok(Value::count(std::ptr::from_ref(black_box(&black_box(0u8))).addr()))
        });
        let mut code = vec![Instr::new(Op::Nop, 0, 0, 0); count];
        code.extend([Instr::new(Op::Builtin, 0, 0, 0), Instr::new(Op::Resume, 0, 0, 0)]);
        let (builtins, mut frame) =
            (mem::replace(&mut self.tables.builtins, vec![&PROBE]), [Word::ZERO]);
        let fp = frame.as_mut_ptr();
        run(Interpreter { ip: code.as_ptr(), fp, machine: self, fuel: 0, slow: false });
        self.tables.builtins = builtins;
        frame[0]
    }
}

/// Calls the builtin that a binary opcode stands for, when its fast path does not apply. Bignums and
/// `equal?` on lists are common, so this does not leave the interpreter as other slow paths do.
#[inline(never)]
fn by_builtin(ip: *const Instr, fp: *mut Word, fuel: i64, machine: &mut Machine) -> Exit {
    let mut vm = Interpreter { ip, fp, machine, fuel, slow: false };
    match vm.perform_by_builtin() {
        Ok(()) => run(vm),
        Err(exit) => vm.park(exit),
    }
}

#[inline(never)]
fn natively(ip: *const Instr, fp: *mut Word, fuel: i64, machine: &mut Machine) -> Exit {
    let mut vm = Interpreter { ip, fp, machine, fuel, slow: false };
    match vm.run_machine_code() {
        Ok(()) => run(vm),
        Err(exit) => vm.park(exit),
    }
}
