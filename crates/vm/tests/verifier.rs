//! The verifier refuses each kind of wrong code. That it takes the compiler's is shown by every
//! other test, since a debug build verifies all that it loads.

use osier_runtime::word::Word;
use osier_runtime::{Heap, Value};
use osier_vm::bytecode::{Assembler, Instr, Op, fuse};
use osier_vm::{BUILTINS, verify};

const FRAME: u32 = 5;
const RETURN: Instr = Instr::new(Op::Return, 2, 0, 0);

/// The first rule that a procedure of one argument with this `body` and one constant breaks.
fn flaw(body: &[Instr]) -> Option<(usize, &'static str)> {
    Heap::new().enter(|_| {
        let mut out = Assembler::default();
        out.constant(Value::TRUE);
        out.emit(RETURN);
        let mut assembly = out.finish();
        assembly.instrs =
            [&[Instr { a: FRAME, ..Instr::entry(Op::Enter, 1, false) }], body].concat();
        verify(&assembly, FRAME, &[&BUILTINS[1]]).err().map(|flaw| (flaw.at, flaw.rule))
    })
}

#[track_caller]
fn check(instr: Instr, rule: &str) {
    assert_eq!(flaw(&[instr, RETURN]), Some((1, rule)));
}

/// An `Offset` of that many instructions.
fn by(distance: i32) -> u32 {
    (distance * size_of::<Instr>() as i32) as u32
}

#[test]
fn registers_lie_in_the_frame() {
    assert_eq!(flaw(&[Instr::new(Op::Move, 4, 1, 0), Instr::new(Op::Call, 2, 2, 1), RETURN]), None);
    for instr in [
        Instr::new(Op::Move, FRAME, 2, 0),
        Instr::new(Op::Cons, 2, 2, u32::MAX),
        Instr::new(Op::Call, 3, 2, 1),
        Instr::new(Op::TailCall, 0, 2, 4),
        Instr::new(Op::CallSelf, 3, 0, 0),
        Instr::new(Op::Builtin, 2, 4, 2),
    ] {
        check(instr, "registers must lie in the frame");
    }
    for (a, b) in [(0, 2), (1, 2), (2, 0)] {
        check(Instr::new(Op::Move, a, b, 0), "the return address and the callee are not for use");
    }
}

#[test]
fn jumps_land_in_the_code_and_only_loops_go_back() {
    assert_eq!(
        flaw(&[Instr::new(Op::IfTrue, by(1), 2, 0), Instr::new(Op::Loop, by(-1), by(1), 0)]),
        None
    );
    check(Instr::new(Op::Jump, by(2), 0, 0), "a jump must land in code");
    check(Instr::new(Op::Loop, by(-1), 0, 0), "a jump must land in code");
    check(Instr::new(Op::Loop, by(0), by(1), 0), "it must know the body");
    check(Instr::new(Op::Jump, 8, 0, 0), "a jump must land on the start of an instruction");
    check(Instr::new(Op::Jump, by(0), 0, 0), "only `Loop` goes back, for fuel");
    check(Instr::new(Op::CallSelf, 2, by(1), 0), "it must go to the body");
    check(Instr::entry(Op::Enter, 0, false), "an entry must come first");
    assert_eq!(flaw(&[Instr::new(Op::Move, 2, 2, 0)]), Some((1, "code must not run on")));
}

#[test]
fn constants_exist_and_suit_their_opcodes() {
    assert_eq!(flaw(&[Instr::new(Op::Constant, 2, 0, 4), RETURN]), None);
    check(Instr::new(Op::Constant, 2, 0, 3), "the constant must exist");
    check(Instr::new(Op::Constant, 2, 0, 5), "the constant must exist");
    check(Instr::new(Op::Closure, 2, 1, 4), "a closure needs code");
    check(Instr::new(Op::RecordRef, 2, 2, 4), "it needs a record type");
    check(Instr::new(Op::Captures, 2, 0, 0), "it needs a closure");
    check(Instr::with_wide(Op::Global, 2, Word::ZERO), "a cell is an object");
    check(Instr::new(Op::AddImm, 2, 2, Word::TRUE.0 as u32), "this immediate must be a fixnum");
}

#[test]
fn builtins_exist_and_take_their_arguments() {
    assert_eq!(flaw(&[Instr::new(Op::Builtin2, 2, 2, 2), RETURN]), None);
    check(Instr::new(Op::Add, 2, 2, 2).numbered(1), "the builtin must exist");
    check(Instr::new(Op::Builtin, 2, 2, 1), "the builtin must take that many arguments");
}

#[test]
fn a_superinstruction_has_its_second_half() {
    let mut body = [Instr::new(Op::Cons, 2, 2, 2), RETURN];
    fuse(&mut body);
    assert_eq!(flaw(&body), None);
    body[1] = Instr::with_wide(Op::ReturnWord, 0, Word::TRUE);
    assert_eq!(flaw(&body), Some((1, "a pair's second instruction must follow its first")));
}
