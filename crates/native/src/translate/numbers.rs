//! Arithmetic and comparisons: on fixnums, on unboxed floats, or else by the interpreter.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::F64;
use cranelift_codegen::ir::{InstBuilder, Value};
use osier_runtime::word::Word;
use osier_vm::bytecode::{Op, Seen};

use super::Translator;
use super::joins::Edge;
use super::state::{Slot, Type};

/// A way to run an instruction.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    Exact,
    /// With what each operand may be.
    Inexact([Seen; 2]),
    Interpreted,
}

/// What an instruction computes. Some builtins are as good as opcodes.
#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Op(Op),
    SquareRoot,
    Inexact,
    /// `arithmetic-shift` by a constant.
    Shift(i64),
}

impl Translator<'_, '_, '_> {
    /// The ways that have been seen to be needed, as far as the operation has them and the types allow.
    fn ways(&mut self, has_exact: bool, has_inexact: bool) -> Vec<Way> {
        let (slots, feedback) = ([self.b(), self.c()], self.feedback());
        let mut seen = feedback.operands;
        for (seen, slot) in seen.iter_mut().zip(slots) {
            *seen = match slot {
                _ if slot.is_float() => Seen::FLOAT,
                _ if slot.is_fixnum() => Seen::FIXNUM,
                _ if seen.has(Seen::FIXNUM) || seen.has(Seen::FLOAT) => *seen,
                _ => Seen::FLOAT,
            };
        }
        let was = |kind| feedback.operands.iter().any(|seen| seen.has(kind));
        let has_float = slots.iter().any(|slot| slot.is_float());
        let is_inexact =
            has_float || was(Seen::FLOAT) && !slots.iter().all(|slot| slot.is_fixnum());
        let is_other = was(Seen::OTHER) || was(Seen::VECTOR);
        let is_exact = !has_float && (feedback.was_exact || !is_inexact && !is_other);
        if self.job.is_contrary {
            return vec![if is_exact && has_inexact {
                Way::Inexact([Seen::FLOAT; 2])
            } else if has_exact {
                Way::Exact
            } else {
                Way::Interpreted
            }];
        }
        // On two floats the interpreter misses only for want of a box.
        let has_missed = feedback.has_missed && (feedback.was_exact || was(Seen::FIXNUM));
        let is_interpreted =
            has_missed || is_other || is_exact && !has_exact || is_inexact && !has_inexact;
        let ways = [
            (is_exact && has_exact, Way::Exact),
            (is_inexact && has_inexact, Way::Inexact(seen)),
            (is_interpreted, Way::Interpreted),
        ];
        ways.into_iter().filter_map(|(is_wanted, way)| is_wanted.then_some(way)).collect()
    }

    fn fixnums(&mut self) -> [Value; 2] {
        let slots = [self.b(), self.c()];
        if let [Slot::Tagged(x, Type::Any), Slot::Tagged(y, Type::Any)] = slots {
            let both = self.out.ins().bor(x, y);
            self.expect(Slot::Tagged(both, Type::Any), Type::Fixnum);
            slots
                .into_iter()
                .zip([x, y])
                .for_each(|(slot, word)| self.state.refine(slot, Slot::Tagged(word, Type::Fixnum)));
            return [x, y];
        }
        slots.map(|slot| self.expect(slot, Type::Fixnum))
    }

    /// Both operands as floats, of which one must be a float. An exact zero may stay exact, and so is
    /// converted only on the right of a comparison.
    fn floats(&mut self, seen: [Seen; 2], is_comparison: bool) -> [Value; 2] {
        if seen.iter().all(|seen| seen.has(Seen::FIXNUM)) {
            let [x, y] = [self.b(), self.c()].map(|slot| self.word(slot));
            let both = self.out.ins().bor(x, y);
            let are_fixnums = self.out.has_tag(both, 0, 3);
            self.guard_against(are_fixnums);
        }
        let x = self.inexact(self.b(), seen[0], false);
        let y = self.c();
        [x, self.inexact(y, seen[1], is_comparison)]
    }

    fn inexact(&mut self, slot: Slot, seen: Seen, takes_zero: bool) -> Value {
        if !seen.has(Seen::FIXNUM) || slot.is_float() {
            return self.float(slot);
        }
        if !seen.has(Seen::FLOAT) {
            return self.converted(slot, takes_zero);
        }
        let (word, done) = (self.word(slot), self.out.next_block());
        let is_fixnum = self.out.has_tag(word, 0, 3);
        let (state, [exact, other]) = (self.state.clone(), self.fork(is_fixnum));
        self.follow(exact);
        let float = self.converted(Slot::Tagged(word, Type::Fixnum), takes_zero);
        self.out.jump(done, &[float]);
        self.follow(other);
        let float = self.float(slot);
        self.out.jump(done, &[float]);
        self.follow(Edge { block: done, state });
        self.out.parameter(done, F64)
    }

    /// The float of a fixnum, which is guarded to have one that is the same number.
    fn converted(&mut self, slot: Slot, takes_zero: bool) -> Value {
        const LARGEST: i64 = 1 << f64::MANTISSA_DIGITS;
        let word = self.expect(slot, Type::Fixnum);
        let integer = self.out.ins().sshr_imm_s(word, 2);
        let shifted = self.out.add(integer, LARGEST);
        let fits = self.out.compare(IntCC::UnsignedLessThanOrEqual, shifted, 2 * LARGEST);
        self.guard(fits);
        if !takes_zero {
            self.guard(integer);
        }
        self.out.ins().fcvt_from_sint(F64, integer)
    }

    fn operation(&mut self, op: Op) -> Option<Operation> {
        use Op::*;
        let (instr, count) = (self.instr(), self.c());
        let name = || self.job.loader.builtin(instr.n).name;
        Some(match op {
            AddImm => Operation::Op(Add),
            SubtractImm => Operation::Op(Subtract),
            MultiplyImm => Operation::Op(Multiply),
            QuotientImm => Operation::Op(Quotient),
            RemainderImm => Operation::Op(Remainder),
            ModuloImm => Operation::Op(Modulo),
            Add | Subtract | Multiply | Divide | Quotient | Remainder | Modulo | Min | Max
            | BitAnd | BitOr | BitXor | Negate | Abs => Operation::Op(op),
            Builtin if instr.c == 1 && name() == "sqrt" => Operation::SquareRoot,
            Builtin if instr.c == 1 && matches!(name(), "inexact" | "exact->inexact") => {
                Operation::Inexact
            }
            Builtin2
                if name() == "arithmetic-shift"
                    && let Slot::Constant(count) = count
                    && count.is_fixnum()
                    && count.integer().abs() < 61 =>
            {
                Operation::Shift(count.integer())
            }
            _ => return None,
        })
    }

    /// Translates the current instruction, if it is arithmetic.
    pub(super) fn arithmetic(&mut self, op: Op) -> bool {
        use Op::*;
        let Some(operation) = self.operation(op) else { return false };
        let mut ways = match operation {
            Operation::Op(Add | Subtract | Multiply | Negate | Abs) | Operation::Inexact => {
                self.ways(true, true)
            }
            Operation::Op(Divide) | Operation::SquareRoot => self.ways(false, true),
            _ => self.ways(true, false),
        };
        // A builtin is never seen to miss.
        if matches!(operation, Operation::Shift(1..)) && !ways.contains(&Way::Interpreted) {
            ways.push(Way::Interpreted);
        }
        let edges = self.in_turn(&ways, |this, way| {
            match *way {
                Way::Exact => {
                    let result = this.exact(operation);
                    this.give(result);
                }
                Way::Inexact(seen) => {
                    let result = this.on_floats(operation, seen);
                    this.give(Slot::Float(result, None));
                }
                Way::Interpreted => this.perform(),
            }
            this.edge()
        });
        self.join_after(edges);
        true
    }

    /// A fixnum's word is four times its integer, so words add, subtract and compare as they are.
    fn exact(&mut self, operation: Operation) -> Slot {
        use Op::*;
        let [x, y] = self.fixnums();
        let result = match operation {
            Operation::Op(Add) => self.checked(|this| this.out.ins().sadd_overflow(x, y)),
            Operation::Op(Subtract) => self.checked(|this| this.out.ins().ssub_overflow(x, y)),
            Operation::Op(Multiply) => {
                let factor = self.out.ins().sshr_imm_s(y, 2);
                self.checked(|this| this.out.ins().smul_overflow(x, factor))
            }
            Operation::Op(op @ (Negate | Abs)) => {
                let zero = self.out.constant(Word::ZERO);
                let negated = self.checked(|this| this.out.ins().ssub_overflow(zero, x));
                if op == Abs { self.out.ins().smax(x, negated) } else { negated }
            }
            Operation::Op(op @ (Quotient | Remainder | Modulo)) => self.divide(op, x, y),
            Operation::Op(Min) => self.out.ins().smin(x, y),
            Operation::Op(Max) => self.out.ins().smax(x, y),
            Operation::Op(BitAnd) => self.out.ins().band(x, y),
            Operation::Op(BitOr) => self.out.ins().bor(x, y),
            Operation::Shift(count @ 0..) => {
                let factor = self.out.integer(1 << count);
                self.checked(|this| this.out.ins().smul_overflow(x, factor))
            }
            Operation::Shift(count) => {
                let shifted = self.out.ins().sshr_imm_s(x, -count);
                self.out.mask(shifted, !3)
            }
            Operation::Inexact => return Slot::Float(self.converted(self.b(), true), None),
            _ => self.out.ins().bxor(x, y),
        };
        Slot::Tagged(result, Type::Fixnum)
    }

    fn checked(&mut self, operation: impl FnOnce(&mut Self) -> (Value, Value)) -> Value {
        let (result, has_overflowed) = operation(self);
        self.guard_against(has_overflowed);
        result
    }

    fn divide(&mut self, op: Op, x: Value, y: Value) -> Value {
        match self.c() {
            Slot::Constant(y) if op == Op::Modulo && y.0 as i64 > 0 && y.0.is_power_of_two() => {
                return self.out.mask(x, y.0 as i64 - 1);
            }
            Slot::Constant(y) if y.0 as i64 > 0 => {}
            _ => {
                let is_positive = self.out.compare(IntCC::SignedGreaterThan, y, 0);
                self.guard(is_positive);
            }
        }
        if op == Op::Quotient {
            let quotient = self.out.ins().sdiv(x, y);
            return self.out.ins().ishl_imm_s(quotient, 2);
        }
        let remainder = self.out.ins().srem(x, y);
        if op == Op::Remainder {
            return remainder;
        }
        let sign = self.out.ins().sshr_imm_s(remainder, 63);
        let correction = self.out.ins().band(sign, y);
        self.out.ins().iadd(remainder, correction)
    }

    fn on_floats(&mut self, operation: Operation, seen: [Seen; 2]) -> Value {
        if let Operation::Op(op @ (Op::Add | Op::Subtract | Op::Multiply | Op::Divide)) = operation
        {
            let [x, y] = self.floats(seen, false);
            return match op {
                Op::Add => self.out.ins().fadd(x, y),
                Op::Subtract => self.out.ins().fsub(x, y),
                Op::Multiply => self.out.ins().fmul(x, y),
                _ => self.out.ins().fdiv(x, y),
            };
        }
        let x = self.float(self.b());
        match operation {
            Operation::Op(Op::Negate) => self.out.ins().fneg(x),
            Operation::Op(_) => self.out.ins().fabs(x),
            Operation::SquareRoot => {
                let zero = self.out.ins().f64const(0.0);
                let has_real_root = self.out.ins().fcmp(FloatCC::GreaterThanOrEqual, x, zero);
                self.guard(has_real_root);
                self.out.ins().sqrt(x)
            }
            _ => x,
        }
    }

    /// The edges on which the current test holds and fails, if `op` compares numbers.
    pub(super) fn comparison(&mut self, op: Op) -> Option<[Edge; 2]> {
        use Op::*;
        let (exact, inexact) = match op {
            IfSame | IfSameImm => (IntCC::Equal, FloatCC::Equal),
            IfLess | IfLessImm => (IntCC::SignedLessThan, FloatCC::LessThan),
            IfAtMost | IfAtMostImm => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            IfGreater | IfGreaterImm => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            IfAtLeast | IfAtLeastImm => {
                (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual)
            }
            _ => return None,
        };
        let ways = self.ways(true, true);
        let forks = self.in_turn(&ways, |this, way| {
            let holds = match *way {
                Way::Exact => {
                    let [x, y] = this.fixnums();
                    this.out.ins().icmp(exact, x, y)
                }
                Way::Inexact(seen) => {
                    let [x, y] = this.floats(seen, true);
                    this.out.ins().fcmp(inexact, x, y)
                }
                Way::Interpreted => this.perform_test(),
            };
            this.fork(holds)
        });
        Some(self.merge_forks(forks))
    }

    /// One pair of edges for those of several ways to run the current test.
    pub(super) fn merge_forks(&mut self, forks: Vec<[Edge; 2]>) -> [Edge; 2] {
        let (holding, failing) = forks.into_iter().map(|[holds, fails]| (holds, fails)).unzip();
        [holding, failing].map(|edges: Vec<Edge>| {
            self.merge(edges);
            self.edge()
        })
    }
}
