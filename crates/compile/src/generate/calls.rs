//! Calls, tail calls and the jumps of loops.

use osier_runtime::Result;
use smallvec::SmallVec;

use super::{Generator, Location, OwnName, Target};
use crate::link::Linked;
use crate::tree::{Kind, Node};
use osier_vm::bytecode::{FIRST_ARGUMENT, Instr, Label, Op, Operand, Place, Register};

/// With more arguments than this, no effort is made to compute them in place.
const MOST_IN_PLACE: usize = 16;
/// How many nodes are searched for a use of a register, before it is taken to be in use.
const SEARCH_BUDGET: usize = 200;

type Moves<'h> = SmallVec<[(Register, Operand<'h>); 8]>;

impl<'h> Generator<'_, '_, 'h> {
    pub(super) fn call(
        &mut self,
        callee: &Node<'h>,
        args: &[Node<'h>],
        place: &Place,
        target: Target,
    ) -> Result<()> {
        match *callee.kind {
            Kind::Local(var, _) if let Location::Loop { start, first } = self.locations[var] => {
                self.assign(args, first)?;
                self.go_to(start, place);
            }
            Kind::Local(var, _) if let Some(start) = self.own_start(OwnName::Local(var), args) => {
                let base = self.pass(args, target)?;
                self.call_self(start, base, place, target);
            }
            Kind::Global(ref global, ref named) if u16::try_from(args.len()).is_ok() => {
                let place = place.about(named.subject.clone());
                self.call_global(global, args, &place, target)?;
            }
            _ if target == Target::Return => self.tail_call(callee, args, place)?,
            _ => {
                let base = self.reserve(1);
                let callee = self.register(callee)?;
                self.frame.top = base;
                self.pass(args, target)?;
                self.emit_at(Instr::new(Op::Call, base, callee, args.len() as u32), place);
                self.deliver(Operand::Register(base), target);
            }
        }
        Ok(())
    }

    /// Where the body of the function being written starts, if `name` names it and it takes `args`.
    pub(super) fn own_start(&self, name: OwnName, args: &[Node<'h>]) -> Option<Label> {
        let (start, count) = self.frame.start?;
        (self.frame.own_name == Some(name) && count == args.len()).then_some(start)
    }

    /// Puts `args` in a new frame, or in this one for a tail call, and gives that frame's base.
    pub(super) fn pass(&mut self, args: &[Node<'h>], target: Target) -> Result<Register> {
        if target == Target::Return {
            self.assign(args, FIRST_ARGUMENT)?;
            return Ok(0);
        }
        let base = self.reserve(FIRST_ARGUMENT as usize);
        self.row(args)?;
        Ok(base)
    }

    /// Evaluates `nodes` into the next registers, and gives the first.
    pub(super) fn row(&mut self, nodes: &[Node<'h>]) -> Result<Register> {
        let first = self.frame.top;
        nodes.iter().try_for_each(|node| self.temporary(node).map(drop))?;
        Ok(first)
    }

    pub(super) fn call_self(
        &mut self,
        start: Label,
        base: Register,
        place: &Place,
        target: Target,
    ) {
        if target == Target::Return {
            return self.go_to(start, place);
        }
        self.emit_at(Instr::new(Op::CallSelf, base, 0, 0), place);
        self.deliver(Operand::Register(base), target);
    }

    pub(super) fn call_global(
        &mut self,
        global: &Linked<'h>,
        args: &[Node<'h>],
        place: &Place,
        target: Target,
    ) -> Result<()> {
        let base = self.pass(args, target)?;
        let op = if target == Target::Return { Op::TailCallGlobal } else { Op::CallGlobal };
        let instr = self.on_cell(op, base, global);
        self.emit_at(instr.numbered(args.len() as u16), place);
        if target != Target::Return {
            self.deliver(Operand::Register(base), target);
        }
        Ok(())
    }

    fn tail_call(&mut self, callee: &Node<'h>, args: &[Node<'h>], place: &Place) -> Result<()> {
        let end = FIRST_ARGUMENT + args.len() as Register;
        self.reserve(end.saturating_sub(self.frame.top) as usize);
        let is_overwritten = |register: Register| {
            let arg = register.checked_sub(FIRST_ARGUMENT).and_then(|i| args.get(i as usize));
            arg.is_some_and(|arg| self.at_hand(arg) != Some(Operand::Register(register)))
        };
        let callee = match self.at_hand(callee) {
            Some(Operand::Register(held)) if !is_overwritten(held) => held,
            _ => self.temporary(callee)?,
        };
        self.assign(args, FIRST_ARGUMENT)?;
        self.emit_at(Instr::new(Op::TailCall, 0, callee, args.len() as u32), place);
        Ok(())
    }

    fn go_to(&mut self, start: Label, place: &Place) {
        if self.frame.out.is_placed(start) {
            self.emit_at(Instr::new(Op::Loop, start.0, 0, 0), place);
        } else {
            self.frame.out.jump(start);
        }
    }

    /// Puts `args` in the registers from `first` on, which they may themselves read.
    fn assign(&mut self, args: &[Node<'h>], first: Register) -> Result<()> {
        let end = first + args.len() as Register;
        self.reserve(end.saturating_sub(self.frame.top) as usize);
        if args.len() > MOST_IN_PLACE || self.is_debugged() {
            let row = self.row(args)?;
            self.save_variables(first..end)?;
            for (register, source) in (first..end).zip(row..) {
                self.frame.out.load(register, Operand::Register(source));
            }
            return Ok(());
        }
        // An argument is computed straight into its register, unless a later one reads that.
        let mut moves = Moves::new();
        for (index, (register, arg)) in (first..).zip(args).enumerate() {
            let is_needed =
                || is_read(&moves, register) || self.may_read(&args[index + 1..], register);
            if self.at_hand(arg).is_some() || is_needed() {
                moves.push((register, self.operand(arg)?));
            } else {
                self.node(arg, Target::Store(register))?;
            }
        }
        moves.retain(|&mut (register, source)| source != Operand::Register(register));
        self.move_all(moves);
        Ok(())
    }

    /// Does `moves` as if all at once: a parallel move.
    fn move_all(&mut self, mut moves: Moves<'h>) {
        while let Some(&(blocked, _)) = moves.first() {
            if let Some(ready) = moves.iter().position(|&(register, _)| !is_read(&moves, register))
            {
                let (register, source) = moves.remove(ready);
                self.frame.out.load(register, source);
                continue;
            }
            // All that are left form cycles, and a spare register breaks one.
            let (blocked, spare) = (Operand::Register(blocked), self.reserve(1));
            self.frame.out.load(spare, blocked);
            for (_, source) in moves.iter_mut().filter(|(_, source)| *source == blocked) {
                *source = Operand::Register(spare);
            }
        }
    }

    fn may_read(&self, nodes: &[Node<'h>], register: Register) -> bool {
        let there = Location::At(Operand::Register(register));
        let mut pending: SmallVec<[&Node<'h>; 16]> = nodes.iter().collect();
        for _ in 0..SEARCH_BUDGET {
            let Some(node) = pending.pop() else { return false };
            match &*node.kind {
                Kind::Local(var, _) | Kind::SetLocal(var, ..) if self.locations[*var] == there => {
                    return true;
                }
                Kind::Lambda(function) => pending.push(&function.body),
                Kind::Fix(procedures, _) => pending.extend(procedures.iter().map(|(_, f)| &f.body)),
                _ => {}
            }
            node.for_each_child(|child, _| pending.push(child));
        }
        true
    }
}

fn is_read(moves: &Moves<'_>, register: Register) -> bool {
    moves.iter().any(|&(_, source)| source == Operand::Register(register))
}
