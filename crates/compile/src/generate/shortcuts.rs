//! Calls of known procedures, each within a [`Site`] if its global may yet change.

use osier_runtime::{Result, Value, View};
use smallvec::{SmallVec, smallvec};

use super::{Generator, OwnName, Target};
use crate::link::Stability;
use crate::selection::{Binary, Selection};
use crate::tree::{Kind, KnownCall, Node, RecordForm, Shortcut};
use osier_vm::bytecode::{
    Delivery, FIRST_ARGUMENT, Instr, Label, Op, Operand, Outcome, Register, Site,
};
use osier_vm::internal;

type Operands<'h> = SmallVec<[Operand<'h>; 4]>;

/// The most calls that make up a [`Test`].
const LONGEST_TEST: usize = 4;

/// A call that is one test instruction, and then the calls around it, such as `not`, that only pass
/// its answer on.
pub(crate) struct Test<'n, 'h> {
    calls: SmallVec<[&'n KnownCall<'h>; LONGEST_TEST]>,
}

impl<'n, 'h> Test<'n, 'h> {
    pub fn of(node: &'n Node<'h>) -> Option<Self> {
        if let Kind::Known(call) = &*node.kind { Test::of_call(call, LONGEST_TEST) } else { None }
    }

    fn of_call(call: &'n KnownCall<'h>, room: usize) -> Option<Self> {
        let is_test = match call.shortcut {
            Shortcut::Primitive(selection @ (Selection::Not(_) | Selection::NilAsFalse), _) => {
                if let (2.., Kind::Known(inner)) = (room, &*call.args[0].kind)
                    && let Some(mut test) = Test::of_call(inner, room - 1)
                {
                    test.calls.push(call);
                    return Some(test);
                }
                matches!(selection, Selection::Not(_))
            }
            Shortcut::Primitive(selection, _) => selection.is_test(),
            Shortcut::Record(selection, _) => matches!(selection, RecordForm::Test),
            _ => false,
        };
        is_test.then(|| Test { calls: smallvec![call] })
    }

    fn is_negated(&self) -> bool {
        let negates = |call: &KnownCall<'h>| {
            matches!(call.shortcut, Shortcut::Primitive(Selection::Not(_), _))
        };
        self.calls[1..].iter().fold(false, |is_negated, call| is_negated != negates(call))
    }
}

impl<'h> Generator<'_, '_, 'h> {
    pub(super) fn known_call(&mut self, call: &KnownCall<'h>, target: Target) -> Result<()> {
        let KnownCall { callee, args, place, .. } = call;
        match call.shortcut {
            Shortcut::Primitive(Selection::Not(Op::UnlessTrue), _)
                if let (Stability::Fixed, Target::Branch { yes, no }) =
                    (callee.stability, target) =>
            {
                self.node(&args[0], Target::Branch { yes: no, no: yes })
            }
            _ if let Some(test) = Test::of_call(call, LONGEST_TEST) => self.test(test, target),
            Shortcut::Primitive(Selection::NilAsFalse, _) if let Target::Branch { .. } = target => {
                self.test(Test { calls: smallvec![call] }, target)
            }
            Shortcut::Recur if let Some(start) = self.own_start(OwnName::Global, args) => {
                let base = self.pass(args, target)?;
                self.site(&[call], &row(base + FIRST_ARGUMENT, args.len()), target, |this| {
                    this.call_self(start, base, place, target);
                    Ok(())
                })
            }
            Shortcut::Framed if target == Target::Return => {
                let base = self.pass(args, Target::Discard)?;
                self.site(&[call], &row(base + FIRST_ARGUMENT, args.len()), target, |this| {
                    let instr =
                        this.on_cell(Op::CallGlobal, base, callee).numbered(args.len() as u16);
                    this.emit_at(instr, place);
                    this.deliver(Operand::Register(base), target);
                    Ok(())
                })
            }
            Shortcut::Recur | Shortcut::Framed => self.call_global(callee, args, place, target),
            Shortcut::Builtin(number) if args.len() > 2 => {
                let instr = Instr::new(Op::Builtin, 0, 0, args.len() as u32);
                self.on_row(call, instr.numbered(number), target)
            }
            Shortcut::Record(RecordForm::Make, record_type) => {
                let instr = Instr::new(Op::Record, 0, 0, self.frame.out.constant(record_type));
                self.on_row(call, instr.numbered(args.len() as u16), target)
            }
            _ => {
                let operands = self.operands(args)?;
                self.site(&[call], &operands, target, |this| {
                    this.on_operands(call, &operands, target)
                })
            }
        }
    }

    fn operands(&mut self, args: &[Node<'h>]) -> Result<Operands<'h>> {
        args.iter().map(|arg| self.operand(arg)).collect()
    }

    /// Has `write` write what stands for `calls`, the first of which is on `args`.
    fn site(
        &mut self,
        calls: &[&KnownCall<'h>],
        args: &[Operand<'h>],
        target: Target,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let [resume] = self.labels();
        self.begin_site(calls, args, outcome(target, resume));
        write(self)?;
        self.frame.out.place(resume);
        Ok(())
    }

    fn begin_site(
        &mut self,
        calls: &[&KnownCall<'h>],
        args: &[Operand<'h>],
        outcome: Outcome<Label>,
    ) {
        if calls.iter().all(|call| call.callee.stability == Stability::Fixed) {
            return;
        }
        let callee =
            |call: &&KnownCall<'h>| (call.callee.cell.as_value().word(), call.place.clone());
        let site = Site {
            start: 0,
            callees: calls.iter().map(callee).collect(),
            base: self.scratch(FIRST_ARGUMENT as usize + args.len().max(1)),
            args: args.iter().map(|&arg| self.frame.out.argument(arg)).collect(),
            outcome,
            depth: 0,
        };
        self.frame.out.begin_site(site);
    }

    /// Writes `instr` with the arguments of `call` in a row of registers, the first in `b`.
    fn on_row(&mut self, call: &KnownCall<'h>, instr: Instr, target: Target) -> Result<()> {
        let b = self.row(&call.args)?;
        self.site(&[call], &row(b, call.args.len()), target, |this| {
            this.produce(Instr { b, ..instr }, Some(&call.place), target);
            Ok(())
        })
    }

    fn on_operands(
        &mut self,
        call: &KnownCall<'h>,
        operands: &[Operand<'h>],
        target: Target,
    ) -> Result<()> {
        let instr = match (&call.shortcut, operands) {
            (Shortcut::Inline(body), _) => return self.node(body, target),
            (&Shortcut::Builtin(n), []) => Instr::new(Op::Builtin, 0, 0, 0).numbered(n),
            (&(Shortcut::Builtin(n) | Shortcut::Primitive(Selection::NilAsFalse, n)), &[x]) => {
                self.unary(Op::Builtin, n, x, 1)
            }
            (&Shortcut::Builtin(n), &[x, y]) => self.on_registers(Op::Builtin2, n, x, y),
            (&Shortcut::Primitive(Selection::Unary(op, c), n), &[x]) => self.unary(op, n, x, c),
            (&Shortcut::Primitive(Selection::Binary(ops), n), &[mut x, ref middle @ .., last]) => {
                let so_far = self.reserve(middle.len().min(1));
                for &y in middle {
                    let top = self.frame.top;
                    let instr = self.binary(ops, n, x, y);
                    self.emit_at(Instr { a: so_far, ..instr }, &call.place);
                    (x, self.frame.top) = (Operand::Register(so_far), top);
                }
                self.binary(ops, n, x, last)
            }
            (&Shortcut::Primitive(Selection::Store(ops), n), &[object, index, value]) => {
                Instr { a: self.in_register(value), ..self.binary(ops, n, object, index) }
            }
            (&Shortcut::Primitive(Selection::Store(ops), n), &[object, value]) => {
                Instr { a: self.in_register(value), ..self.unary(ops.on_registers, n, object, 0) }
            }
            (&Shortcut::Record(RecordForm::Get(field), of), &[record]) => {
                self.on_constant(Op::RecordRef, field, record, of)
            }
            (&Shortcut::Record(RecordForm::Set(field), of), &[record, value]) => Instr {
                a: self.in_register(value),
                ..self.on_constant(Op::RecordSet, field, record, of)
            },
            _ => return Err(internal()),
        };
        if instr.op().has_result() {
            self.produce(instr, Some(&call.place), target);
        } else {
            self.emit_at(instr, &call.place);
            self.deliver(Operand::Constant(Value::UNSPECIFIED), target);
        }
        Ok(())
    }
}

/// Instructions that lack only their `a`.
impl<'h> Generator<'_, '_, 'h> {
    fn unary(&mut self, op: Op, n: u16, x: Operand<'h>, c: u32) -> Instr {
        Instr::new(op, 0, self.in_register(x), c).numbered(n)
    }

    fn on_registers(&mut self, op: Op, n: u16, x: Operand<'h>, y: Operand<'h>) -> Instr {
        Instr::new(op, 0, self.in_register(x), self.in_register(y)).numbered(n)
    }

    fn on_constant(&mut self, op: Op, n: u16, x: Operand<'h>, constant: Value<'h>) -> Instr {
        let c = self.frame.out.constant(constant);
        self.unary(op, n, x, c)
    }

    fn binary(&mut self, ops: Binary, n: u16, x: Operand<'h>, y: Operand<'h>) -> Instr {
        let immediate = |op: Option<Op>, operand: Operand<'h>| {
            let (op, Operand::Constant(value)) = (op?, operand) else { return None };
            let word = value.word();
            let suits =
                if op == Op::IfSameCharImm { word.is_character() } else { word.is_fixnum() };
            Instr::encode_immediate(word).filter(|_| suits).map(|c| (op, c))
        };
        if let Some((op, c)) = immediate(ops.on_right, y) {
            self.unary(op, n, x, c)
        } else if let Some((op, c)) = immediate(ops.on_left, x) {
            self.unary(op, n | Instr::SWAPPED, y, c)
        } else {
            self.on_registers(ops.on_registers, n, x, y)
        }
    }

    fn equivalence(&mut self, op: Op, n: u16, x: Operand<'h>, y: Operand<'h>) -> Instr {
        // NaNs are equivalent whatever their bits.
        let atom = |operand| atom(operand).filter(|constant| !constant.word().is_flonum());
        let (operand, atom) = match (atom(x), atom(y)) {
            (_, Some(Value::NULL)) | (Some(Value::NULL), _) if op == Op::IfAlike => {
                return self.on_registers(op, n, x, y);
            }
            (_, Some(atom)) => (x, atom),
            (Some(atom), _) => (y, atom),
            _ => return self.on_registers(op, n, x, y),
        };
        match Instr::encode_immediate(atom.word()) {
            Some(c) => self.unary(Op::IfEqImm, n, operand, c),
            None => self.on_constant(Op::IfEqConst, n, operand, atom),
        }
    }
}

/// Tests.
impl<'h> Generator<'_, '_, 'h> {
    fn test(&mut self, test: Test<'_, 'h>, target: Target) -> Result<()> {
        let operands = self.operands(&test.calls[0].args)?;
        self.site(&test.calls, &operands, target, |this| {
            if let Target::Branch { yes, no } = target {
                return this.branch_on(&test, &operands, yes, no);
            }
            let [yes, no, end] = this.labels();
            this.branch_on(&test, &operands, yes, no)?;
            this.arm(yes, Operand::Constant(Value::TRUE), target, end);
            this.arm(no, Operand::Constant(Value::FALSE), target, end);
            this.frame.out.place(end);
            Ok(())
        })
    }

    /// Goes to `yes` or `no`. If the test is redefined, its true value goes to `target` and `end`.
    pub(super) fn test_within_or(
        &mut self,
        test: Test<'_, 'h>,
        target: Target,
        [yes, no, end]: [Label; 3],
    ) -> Result<()> {
        let operands = self.operands(&test.calls[0].args)?;
        self.begin_site(
            &test.calls,
            &operands,
            Outcome { if_false: Some(no), ..outcome(target, end) },
        );
        self.branch_on(&test, &operands, yes, no)
    }

    fn branch_on(
        &mut self,
        test: &Test<'_, 'h>,
        operands: &[Operand<'h>],
        yes: Label,
        no: Label,
    ) -> Result<()> {
        let instr = match (&test.calls[0].shortcut, operands) {
            (&Shortcut::Primitive(Selection::Not(op), n), &[x]) => self.unary(op, n, x, 0),
            (&Shortcut::Primitive(Selection::NilAsFalse, n), &[x]) => {
                self.unary(Op::IfTruthy, n, x, 0)
            }
            (&Shortcut::Primitive(Selection::Predicate(op, c), n), &[x]) => self.unary(op, n, x, c),
            (&Shortcut::Primitive(Selection::Compare(ops), n), &[x, y]) => {
                self.binary(ops, n, x, y)
            }
            (&Shortcut::Primitive(Selection::Equivalence(op), n), &[x, y]) => {
                self.equivalence(op, n, x, y)
            }
            (&Shortcut::Record(_, of), &[x]) => self.on_constant(Op::IfRecord, 0, x, of),
            _ => return Err(internal()),
        };
        let (taken, otherwise) = if test.is_negated() { (no, yes) } else { (yes, no) };
        self.emit_at(Instr { a: taken.0, ..instr }, &test.calls[0].place);
        self.frame.out.jump(otherwise);
        Ok(())
    }
}

/// How the stub of a deoptimised site delivers to `target`, if control would fall through to `next`.
fn outcome(target: Target, next: Label) -> Outcome<Label> {
    let (if_false, delivery) = match target {
        Target::Return => (None, Delivery::Return),
        Target::Store(result) => (None, Delivery::Resume(next, Some(result))),
        Target::Discard => (None, Delivery::Resume(next, None)),
        Target::Branch { yes, no } => (Some(no), Delivery::Resume(yes, None)),
    };
    Outcome { if_false, delivery }
}

fn row<'h>(first: Register, count: usize) -> Operands<'h> {
    (first..).take(count).map(Operand::Register).collect()
}

/// The constant that `operand` is, if it is `equal?` to nothing but itself.
fn atom(operand: Operand<'_>) -> Option<Value<'_>> {
    let Operand::Constant(value) = operand else { return None };
    (!value.word().is_pointer() || matches!(value.view(), View::Symbol(_) | View::Keyword(_)))
        .then_some(value)
}
