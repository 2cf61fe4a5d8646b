//! Running one instruction after another: in a plain loop, unless the build has a faster way.

use osier_runtime::layout::Kind;
use osier_runtime::word::Tag;

use super::Machine;
use super::interpreter::{Exit, Interpreter, Step};
use crate::bytecode::{Op, with_opcodes};

macro_rules! define_dispatch {
    ($vm:ident;
        entries { $($(#[$entry_doc:meta])* $entry:ident = $entering:expr;)* }
        actions { $($(#[$action_doc:meta])* $action:ident $fields:tt = $acting:expr;)* }
        tests { $($(#[$test_doc:meta])* $yes:ident / $no:ident $operands:tt = $test:expr;)* }
    ) => {
        define_dispatch! { @all $vm;
            $($entry = $entering;)*
            $($action = $acting;)*
            $(
                $yes = $test.and_then(|holds| $vm.branch(holds));
                $no = $test.and_then(|holds| $vm.branch(!holds));
            )*
        }
    };
    (@all $vm:ident; $($op:ident = $body:expr;)*) => {
        #[allow(non_snake_case, reason = "each is named after its opcode")]
        pub(super) mod perform {
            use super::{Interpreter, Kind, Step, Tag};

            $(
                #[inline(always)]
                pub(in crate::machine) fn $op($vm: &mut Interpreter<'_>) -> Step {
                    $body
                }
            )*
        }

        /// Runs the instruction at the interpreter. Beside threaded handlers, one copy is enough.
        #[cfg_attr(threaded, inline(never))]
        #[cfg_attr(not(threaded), inline)]
        pub(super) fn step(vm: &mut Interpreter<'_>) -> Step {
            match vm.instr().op() {
                $(Op::$op => perform::$op(vm),)*
            }
        }
    };
}

with_opcodes!(define_dispatch);

#[cfg(not(switched))]
#[inline(never)]
fn run_in_loop(mut vm: Interpreter<'_>) -> Exit {
    loop {
        match step(&mut vm) {
            Ok(()) => {}
            Err(Exit::Native) => match vm.run_machine_code() {
                Ok(()) => {}
                Err(exit) => return vm.park(exit),
            },
            Err(exit) => return vm.park(exit),
        }
    }
}

impl Interpreter<'_> {
    /// Runs instructions until one needs the machine, or until the fuel is spent.
    #[inline]
    pub fn run_on(self) -> Exit {
        #[cfg(threaded)]
        if self.machine.makes_tail_calls() {
            return super::threaded::run(self);
        }
        #[cfg(switched)]
        return super::switched::run(self.ip, self.fp, self.fuel, self.machine);
        #[cfg(not(switched))]
        run_in_loop(self)
    }
    #[inline(always)]
    pub fn park(self, exit: Exit) -> Exit {
        self.machine.parked = (self.ip, self.fp, self.fuel);
        exit
    }
}

impl Machine {
    /// Runs the one instruction that left with [`Exit::Heap`].
    pub(super) fn execute_slowly(&mut self) -> Exit {
        self.with_interpreter(0, |mut vm| {
            vm.slow = true;
            let exit =
                step(&mut vm).err().filter(|&exit| exit != Exit::Native).unwrap_or(Exit::Collect);
            vm.park(exit)
        })
    }

    #[inline(always)]
    pub(super) fn with_interpreter(
        &mut self,
        fuel: u64,
        run: impl FnOnce(Interpreter<'_>) -> Exit,
    ) -> Exit {
        let (ip, fuel) = (self.stack.ip, fuel as i64);
        let fp;
        (fp, self.frame_limit) = self.stack.pointers(self.tables.largest_frame + self.tier.slack);
        let exit = run(Interpreter { ip, fp, machine: self, fuel, slow: false });
        let (ip, fp, left) = self.parked;
        self.stack.move_to(ip, fp);
        self.heap.meter.spend((fuel - left.max(0)) as u64);
        exit
    }
}
