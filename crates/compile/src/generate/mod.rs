//! Assigns registers and writes instructions, in one walk over the tree. This is known as
//! destination-driven code generation.
//!
//! ```text
//! (lambda (n)                  0  Enter          args=1
//!   (if (< n 0)          ⇒     1  UnlessLessImm  →4 r2 0
//!       (- n)                  2  Negate         r3 r2
//!       n))                    3  Return         r3
//!                              4  Return         r2
//! ```
//!
//! Registers are used as a stack: variables and temporaries lie below `top`, and a call's frame
//! starts there. Each node is told where its value is to go, its [`Target`], and writes a target
//! register only after it has read all else. So a loop can compute its next values in place.

mod calls;
mod closures;
mod scopes;
mod shortcuts;

use osier_reader::grow_stack;
use osier_runtime::{Result, Value};
use shortcuts::Test;

use crate::captures::FreeVariables;
use crate::link::{Linked, Linker, Stability};
use crate::tree::{Kind, Node, Var, Variable};
use osier_vm::bytecode::{
    Assembler, Instr, Label, Op, Operand, Place, Register, Subject, VariableInfo,
};
use osier_vm::{Cell, internal};

/// So that limits take effect soon, about this many instructions in a row cost a unit of fuel.
const TICK_INTERVAL: usize = 128;

pub(crate) struct Generator<'a, 'i, 'h> {
    linker: &'a mut Linker<'i, 'h>,
    variables: &'a [Variable],
    is_loop: &'a [bool],
    free: &'a [FreeVariables],
    is_system: bool,
    /// Where each variable is, as the function that is being written sees it.
    locations: Vec<Location<'h>>,
    frame: Frame<'h>,
}

/// The function that is being written.
#[derive(Default)]
struct Frame<'h> {
    out: Assembler<'h>,
    /// The first free register.
    top: Register,
    size: Register,
    last_tick: usize,
    /// How the function is known within itself.
    own_name: Option<OwnName>,
    /// Where its body starts, and how many arguments that expects.
    start: Option<(Label, usize)>,
    /// For a debugger.
    variables: Vec<VariableInfo>,
}

#[derive(Clone, Copy, PartialEq)]
enum OwnName {
    Global,
    Local(Var),
}

#[derive(Clone, Copy, PartialEq)]
enum Location<'h> {
    Unbound,
    At(Operand<'h>),
    Captured(u32),
    /// A loop, whose parameters are the registers from `first` on.
    Loop {
        start: Label,
        first: Register,
    },
}

/// Where the value of a node goes.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Return,
    /// To a register. If that is `top`, it may be used for temporaries meanwhile.
    Store(Register),
    Discard,
    /// It chooses where to jump.
    Branch {
        yes: Label,
        no: Label,
    },
}

/// Registers and operands.
impl<'a, 'i, 'h> Generator<'a, 'i, 'h> {
    pub fn new(
        linker: &'a mut Linker<'i, 'h>,
        variables: &'a [Variable],
        is_loop: &'a [bool],
        free: &'a [FreeVariables],
    ) -> Self {
        let (locations, frame) = (vec![Location::Unbound; variables.len()], Frame::default());
        Generator { linker, variables, is_loop, free, is_system: false, locations, frame }
    }

    fn emit(&mut self, op: Op, a: u32, b: u32, c: u32) {
        self.frame.out.emit(Instr::new(op, a, b, c));
    }

    fn emit_at(&mut self, instr: Instr, place: &Place) {
        self.frame.out.emit_at(instr, place.clone());
        if self.is_debugged() && matches!(instr.op(), Op::Call | Op::CallGlobal | Op::CallSelf) {
            self.frame.out.emit_at(Instr::new(Op::Probe, 0, 0, 0), place.clone());
        }
    }

    fn on_cell(&mut self, op: Op, a: u32, global: &Linked<'h>) -> Instr {
        if global.stability == Stability::Transient {
            self.frame.out.constant(global.cell.as_value());
        }
        Instr::with_wide(op, a, global.cell.as_value().word())
    }

    fn labels<const N: usize>(&mut self) -> [Label; N] {
        std::array::from_fn(|_| self.frame.out.label())
    }

    /// Takes the next `count` registers, and gives the first.
    fn reserve(&mut self, count: usize) -> Register {
        let first = self.frame.top;
        self.frame.top += count as Register;
        self.frame.size = self.frame.size.max(self.frame.top);
        first
    }

    /// Makes sure that the frame has `count` free registers, and gives the first.
    fn scratch(&mut self, count: usize) -> Register {
        self.frame.top = self.reserve(count);
        self.frame.top
    }

    /// Evaluates `node` into the next register, and takes that.
    fn temporary(&mut self, node: &Node<'h>) -> Result<Register> {
        let register = self.scratch(1);
        self.node(node, Target::Store(register))?;
        Ok(self.reserve(1))
    }

    fn at_hand(&self, node: &Node<'h>) -> Option<Operand<'h>> {
        match *node.kind {
            Kind::Constant(value) => Some(Operand::Constant(value)),
            Kind::Local(var, _) if !self.variables[var].is_boxed => match self.locations[var] {
                Location::At(operand) => Some(operand),
                _ => None,
            },
            _ => None,
        }
    }

    fn operand(&mut self, node: &Node<'h>) -> Result<Operand<'h>> {
        self.at_hand(node).map_or_else(|| self.temporary(node).map(Operand::Register), Ok)
    }

    fn in_register(&mut self, operand: Operand<'h>) -> Register {
        match operand {
            Operand::Register(register) => register,
            Operand::Constant(_) => {
                let register = self.reserve(1);
                self.frame.out.load(register, operand);
                register
            }
        }
    }

    fn register(&mut self, node: &Node<'h>) -> Result<Register> {
        let operand = self.operand(node)?;
        Ok(self.in_register(operand))
    }

    /// A register with what is kept for `var`: its value, or else its box.
    fn holder(&mut self, var: Var) -> Result<Register> {
        match self.locations[var] {
            Location::At(operand) => Ok(self.in_register(operand)),
            Location::Captured(index) => {
                let register = self.reserve(1);
                self.emit(Op::Captured, register, index, 0);
                Ok(register)
            }
            Location::Unbound | Location::Loop { .. } => Err(internal()),
        }
    }

    /// Makes `register`, which has the first value of `var`, its location.
    fn bind(&mut self, var: Var, register: Register) {
        if self.variables[var].is_boxed {
            self.emit(Op::Box, register, register, 0);
        }
        self.locations[var] = Location::At(Operand::Register(register));
        self.add_to_scope(var, false);
    }
}

/// Targets.
impl<'h> Generator<'_, '_, 'h> {
    fn deliver(&mut self, operand: Operand<'h>, target: Target) {
        match (target, operand) {
            (Target::Discard, _) => {}
            (Target::Store(register), _) => self.frame.out.load(register, operand),
            (Target::Return, Operand::Constant(value)) if !value.word().is_pointer() => {
                self.frame.out.emit(Instr::with_wide(Op::ReturnWord, 0, value.word()));
            }
            (Target::Return, _) => {
                let register = self.in_register(operand);
                self.emit(Op::Return, register, 0, 0);
            }
            (Target::Branch { yes, no }, Operand::Constant(value)) => {
                let is_absent =
                    value == Value::NIL && self.linker.loader.truth_test() != Op::IfTrue;
                self.frame.out.jump(if value.is_true() && !is_absent { yes } else { no });
            }
            (Target::Branch { yes, no }, Operand::Register(register)) => {
                self.emit(self.linker.loader.truth_test(), yes.0, register, 0);
                self.frame.out.jump(no);
            }
        }
    }

    /// Emits `instr` with the register for its result in `a`, and delivers that.
    fn produce(&mut self, instr: Instr, place: Option<&Place>, target: Target) {
        let a = if let Target::Store(register) = target { register } else { self.scratch(1) };
        match place {
            Some(place) => self.emit_at(Instr { a, ..instr }, place),
            None => self.frame.out.emit(Instr { a, ..instr }),
        }
        self.deliver(Operand::Register(a), target);
    }

    /// At `label`, delivers `operand` as one of several ways to `target`, which meet at `end`.
    fn arm(&mut self, label: Label, operand: Operand<'h>, target: Target, end: Label) {
        self.frame.out.place(label);
        self.deliver(operand, target);
        self.leave_arm(target, end);
    }

    fn leave_arm(&mut self, target: Target, end: Label) {
        if matches!(target, Target::Store(_) | Target::Discard) {
            self.frame.out.jump(end);
        }
    }
}

/// Expressions.
impl<'h> Generator<'_, '_, 'h> {
    fn node(&mut self, node: &Node<'h>, target: Target) -> Result<()> {
        if self.frame.out.instr_count() > self.frame.last_tick + TICK_INTERVAL {
            self.frame.last_tick = self.frame.out.instr_count();
            self.emit(Op::Tick, 0, 0, 0);
            self.linker.cx().charge(TICK_INTERVAL)?;
        }
        let (top, scope) = (self.frame.top, self.frame.out.scope);
        grow_stack(|| self.any_node(node, target))?;
        (self.frame.top, self.frame.out.scope) = (top, scope);
        Ok(())
    }

    fn any_node(&mut self, node: &Node<'h>, target: Target) -> Result<()> {
        let unspecified = Operand::Constant(Value::UNSPECIFIED);
        match &*node.kind {
            Kind::Constant(value) => self.deliver(Operand::Constant(*value), target),
            Kind::Local(var, place) => self.local(*var, place, target)?,
            Kind::Global(global, place) => {
                let instr = self.on_cell(Op::Global, 0, global);
                self.produce(instr, Some(place), target);
            }
            Kind::SetLocal(var, value, place) => {
                let (value, holder) = (self.register(value)?, self.holder(*var)?);
                self.emit_at(Instr::new(Op::SetBox, value, holder, 0), place);
                self.deliver(unspecified, target);
            }
            Kind::SetGlobal(global, value, place) | Kind::Define(global, value, place) => {
                let op = if let Kind::Define(..) = *node.kind { Op::Define } else { Op::SetGlobal };
                let value = self.register(value)?;
                let instr = self.on_cell(op, value, global);
                self.emit_at(instr, place);
                self.deliver(unspecified, target);
            }
            Kind::If([test, then, otherwise]) => {
                let [yes, no, end] = self.labels();
                self.node(test, Target::Branch { yes, no })?;
                for (label, branch) in [(yes, then), (no, otherwise)] {
                    self.frame.out.place(label);
                    self.node(branch, target)?;
                    self.leave_arm(target, end);
                }
                self.frame.out.place(end);
            }
            Kind::And(operands) => self.and(operands, target)?,
            Kind::Or(operands) => self.or(operands, target)?,
            Kind::Seq(steps) => {
                let (last, earlier) = steps.split_last().ok_or_else(internal)?;
                earlier.iter().try_for_each(|step| self.node(step, Target::Discard))?;
                self.node(last, target)?;
            }
            Kind::Let(bindings, body) => {
                for (var, value) in bindings {
                    // A box that a stopped frame has lent needs no other around it.
                    if let Kind::Constant(lent) = *value.kind
                        && Cell::from_value(lent).is_some()
                    {
                        self.locations[*var] = Location::At(Operand::Constant(lent));
                        continue;
                    }
                    let register = self.temporary(value)?;
                    self.bind(*var, register);
                }
                self.node(body, target)?;
            }
            Kind::Fix(procedures, body) => self.fix(procedures, body, target)?,
            Kind::Lambda(function) => self.lambda(function, target)?,
            Kind::Call(callee, args, place) => self.call(callee, args, place, target)?,
            Kind::Known(call) => self.known_call(call, target)?,
            Kind::Probe([first, last], place) => {
                self.emit_at(Instr::new(Op::Probe, *first, *last, 0), place);
            }
        }
        Ok(())
    }

    fn local(&mut self, var: Var, place: &Place, target: Target) -> Result<()> {
        let Variable { name, is_boxed, .. } = &self.variables[var];
        match self.locations[var] {
            _ if *is_boxed => {
                let unbox = Instr::new(Op::Unbox, 0, self.holder(var)?, 0);
                self.produce(unbox, Some(&place.about(Subject::Local(name.clone()))), target);
            }
            Location::At(operand) => self.deliver(operand, target),
            Location::Captured(index) => {
                self.produce(Instr::new(Op::Captured, 0, index, 0), None, target)
            }
            Location::Unbound | Location::Loop { .. } => return Err(internal()),
        }
        Ok(())
    }

    fn and(&mut self, operands: &[Node<'h>], target: Target) -> Result<()> {
        let (last, earlier) = operands.split_last().ok_or_else(internal)?;
        let [no, end] = self.labels();
        for operand in earlier {
            let [yes] = self.labels();
            self.node(operand, Target::Branch { yes, no })?;
            self.frame.out.place(yes);
        }
        self.node(last, target)?;
        self.leave_arm(target, end);
        self.arm(no, Operand::Constant(Value::FALSE), target, end);
        self.frame.out.place(end);
        Ok(())
    }

    fn or(&mut self, operands: &[Node<'h>], target: Target) -> Result<()> {
        let (last, earlier) = operands.split_last().ok_or_else(internal)?;
        let ([end], top) = (self.labels(), self.frame.top);
        for operand in earlier {
            let [yes, no] = self.labels();
            let mut value = Operand::Constant(Value::TRUE);
            if matches!(target, Target::Discard | Target::Branch { .. }) {
                self.node(operand, Target::Branch { yes, no })?;
            } else if let Some(test) = Test::of(operand) {
                self.test_within_or(test, target, [yes, no, end])?;
            } else {
                value = self.operand(operand)?;
                self.deliver(value, Target::Branch { yes, no });
            }
            self.arm(yes, value, target, end);
            self.frame.out.place(no);
            self.frame.top = top;
        }
        self.node(last, target)?;
        self.frame.out.place(end);
        Ok(())
    }
}
