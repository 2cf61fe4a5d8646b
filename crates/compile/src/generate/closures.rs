//! Functions, their closures, and loops. A function that captures nothing has one closure, which is
//! made here and is a constant.

use std::mem;

use osier_runtime::Result;
use rustc_hash::FxHashSet;

use super::{Frame, Generator, Location, OwnName, Target};
use crate::tree::{Function, Node, Var};
use osier_vm::Code;
use osier_vm::bytecode::{CALLEE, CodeInfo, FIRST_ARGUMENT, Instr, Op, Operand, fuse};

impl<'h> Generator<'_, '_, 'h> {
    /// Writes the outermost function. `bytes` is as for [`Loader::code`](osier_vm::Loader::code).
    pub fn root(mut self, root: &Function<'h>, info: CodeInfo, bytes: usize) -> Result<Code<'h>> {
        self.is_system = info.is_system;
        self.frame.own_name = Some(OwnName::Global);
        self.body(root)?;
        let frame = mem::take(&mut self.frame);
        self.load(frame, info, bytes)
    }

    fn body(&mut self, function: &Function<'h>) -> Result<()> {
        let required = function.params.len() - usize::from(function.is_variadic);
        let op = if function.is_variadic { Op::EnterRest } else { Op::Enter };
        self.frame.out.emit(Instr::entry(op, required as u32, function.is_variadic));
        let [start] = self.labels();
        self.frame.out.place(start);
        self.frame.start = (!function.is_variadic).then_some((start, required));
        self.reserve(FIRST_ARGUMENT as usize + function.params.len());
        (FIRST_ARGUMENT..)
            .zip(&function.params)
            .for_each(|(register, var)| self.bind(*var, register));
        self.node(&function.body, Target::Return)
    }

    fn load(&mut self, mut frame: Frame<'h>, mut info: CodeInfo, bytes: usize) -> Result<Code<'h>> {
        info.variables = frame.variables.into();
        frame.out.charge_for_frame(frame.size);
        let mut assembly = frame.out.finish();
        assembly.instrs[0].a = frame.size;
        if self.linker.tables.optimise {
            fuse(&mut assembly.instrs);
        }
        self.linker.load(assembly, info, bytes)
    }

    /// The variables that a closure of `function` has to hold.
    fn captured_by(&self, function: &Function<'h>, own: Option<Var>) -> Vec<Var> {
        let free = self.free[function.id].iter().copied();
        free.filter(|&var| Some(var) != own && !self.is_constant(var)).collect()
    }

    fn is_constant(&self, var: Var) -> bool {
        matches!(self.locations[var], Location::At(Operand::Constant(_)))
    }

    fn function(
        &mut self,
        function: &Function<'h>,
        own: Option<Var>,
        captured: &[Var],
    ) -> Result<Code<'h>> {
        // Within the function, a captured variable is a field of its closure, and its own name is
        // the callee's register.
        let itself = own.filter(|&own| !self.is_constant(own));
        let itself = itself.map(|own| (own, Location::At(Operand::Register(CALLEE))));
        let inside = (0..).zip(captured).map(|(index, &var)| (var, Location::Captured(index)));
        let outside: Vec<_> = (inside.chain(itself))
            .map(|(var, location)| (var, mem::replace(&mut self.locations[var], location)))
            .collect();
        let outer = mem::take(&mut self.frame);
        self.frame.own_name = own.map(OwnName::Local);
        self.free[function.id].iter().for_each(|&var| self.add_to_scope(var, true));
        self.body(function)?;
        let frame = mem::replace(&mut self.frame, outer);
        outside.into_iter().for_each(|(var, location)| self.locations[var] = location);

        let (name, span) = (function.name.clone(), function.span.clone());
        let (heading, is_system) = (function.heading.clone(), self.is_system);
        let info = CodeInfo { name, span, heading, is_system, ..CodeInfo::default() };
        self.load(frame, info, 0)
    }

    pub(super) fn lambda(&mut self, function: &Function<'h>, target: Target) -> Result<()> {
        let captured = self.captured_by(function, None);
        let code = self.function(function, None, &captured)?;
        self.close(code, &captured, target)
    }

    fn close(&mut self, code: Code<'h>, captured: &[Var], target: Target) -> Result<()> {
        if captured.is_empty() {
            self.deliver(Operand::Constant(self.linker.loader.closure(code)?), target);
            return Ok(());
        }
        let top = self.frame.top;
        let holders = captured.iter().map(|&var| self.holder(var)).collect::<Result<Vec<_>>>()?;
        self.frame.top = top;
        let result = if let Target::Store(register) = target { register } else { self.scratch(1) };
        let code = self.frame.out.constant(code.as_value());
        self.emit(Op::Closure, result, holders.len() as u32, code);
        for three in holders.chunks(3) {
            let [a, b, c] = std::array::from_fn(|index| three.get(index).copied().unwrap_or(0));
            self.emit(Op::Captures, a, b, c);
        }
        self.frame.out.charge_for_copying(holders.len() as u32);
        self.deliver(Operand::Register(result), target);
        Ok(())
    }

    pub(super) fn fix(
        &mut self,
        procedures: &[(Var, Function<'h>)],
        body: &Node<'h>,
        target: Target,
    ) -> Result<()> {
        if procedures.iter().all(|(var, _)| self.is_loop[*var]) {
            return self.loops(procedures, body, target);
        }
        let members: FxHashSet<Var> = procedures.iter().map(|(var, _)| *var).collect();
        let mut free = procedures.iter().flat_map(|(_, function)| &self.free[function.id]);
        if free.all(|&var| members.contains(&var) || self.is_constant(var)) {
            self.constant_closures(procedures)?;
        } else {
            self.tied_closures(procedures)?;
        }
        self.node(body, target)
    }

    fn constant_closures(&mut self, procedures: &[(Var, Function<'h>)]) -> Result<()> {
        // They may refer to each other, so all must exist before the code of any is written.
        let closures = procedures.iter().map(|_| self.linker.loader.blank_closure());
        let closures = closures.collect::<Result<Vec<_>>>()?;
        for ((var, _), &closure) in procedures.iter().zip(&closures) {
            self.locations[*var] = Location::At(Operand::Constant(closure));
            self.add_to_scope(*var, false);
        }
        for ((var, function), closure) in procedures.iter().zip(closures) {
            let code = self.function(function, Some(*var), &[])?;
            self.linker.loader.install(closure, code);
        }
        Ok(())
    }

    /// Makes closures in order, and then gives each those that came after it.
    fn tied_closures(&mut self, procedures: &[(Var, Function<'h>)]) -> Result<()> {
        let first = self.reserve(procedures.len());
        for (register, (var, _)) in (first..).zip(procedures) {
            self.bind(*var, register);
        }
        let mut ties = Vec::new();
        for (register, (var, function)) in (first..).zip(procedures) {
            let captured = self.captured_by(function, Some(*var));
            for (index, &var) in (0..).zip(&captured) {
                match self.locations[var] {
                    Location::At(Operand::Register(later)) if later > register => {
                        ties.push((register, index, later));
                    }
                    _ => {}
                }
            }
            let code = self.function(function, Some(*var), &captured)?;
            self.close(code, &captured, Target::Store(register))?;
        }
        ties.into_iter()
            .for_each(|(closure, index, later)| self.emit(Op::Tie, closure, index, later));
        Ok(())
    }

    /// Only one loop of a group runs at a time, so their parameters share registers.
    fn loops(
        &mut self,
        loops: &[(Var, Function<'h>)],
        body: &Node<'h>,
        target: Target,
    ) -> Result<()> {
        let first = self.reserve(loops.iter().map(|(_, f)| f.params.len()).max().unwrap_or(0));
        let starts: Vec<_> = loops.iter().map(|_| self.frame.out.label()).collect();
        for ((var, _), &start) in loops.iter().zip(&starts) {
            self.locations[*var] = Location::Loop { start, first };
        }
        let ([end], scope) = (self.labels(), self.frame.out.scope);
        self.node(body, target)?;
        for ((_, function), start) in loops.iter().zip(starts) {
            self.leave_arm(target, end);
            self.frame.out.scope = scope;
            self.frame.out.place(start);
            (first..).zip(&function.params).for_each(|(register, var)| self.bind(*var, register));
            self.node(&function.body, target)?;
        }
        self.frame.out.place(end);
        Ok(())
    }
}
