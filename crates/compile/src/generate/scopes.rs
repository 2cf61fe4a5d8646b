//! For a debugger: the table that tells where each variable is.

use std::ops::Range;

use osier_runtime::Result;
use osier_vm::bytecode::{Op, Operand, Register, Slot, VariableInfo};
use rustc_hash::FxHashSet;

use super::{Generator, Location};
use crate::tree::Var;

impl Generator<'_, '_, '_> {
    pub(super) fn is_debugged(&self) -> bool {
        self.linker.tables.debugging && !self.is_system
    }

    /// Has the instructions from here to the end of the node show `var`, where it now is.
    pub(super) fn add_to_scope(&mut self, var: Var, is_captured: bool) {
        if !self.is_debugged() || !self.variables[var].is_written {
            return;
        }
        let slot = match self.locations[var] {
            Location::At(Operand::Register(register)) => Slot::Register(register),
            Location::At(Operand::Constant(it)) => Slot::Constant(self.frame.out.constant(it)),
            Location::Captured(index) => Slot::Captured(index),
            Location::Unbound | Location::Loop { .. } => return,
        };
        let name = self.variables[var].name.clone();
        self.push_variable(VariableInfo { name, id: var, slot, is_captured, outer: 0 });
    }

    fn push_variable(&mut self, variable: VariableInfo) {
        self.frame.variables.push(VariableInfo { outer: self.frame.out.scope, ..variable });
        self.frame.out.scope = self.frame.variables.len() as u32;
    }

    /// Copies the variables that the arguments of a tail call will overwrite, since the call may fail.
    pub(super) fn save_variables(&mut self, doomed: Range<Register>) -> Result<()> {
        let (mut seen, mut moves) = (FxHashSet::default(), Vec::new());
        for variable in VariableInfo::in_scope(&self.frame.variables, self.frame.out.scope) {
            self.linker.cx().charge(1)?;
            if let (true, Slot::Register(register)) = (seen.insert(variable.id), variable.slot)
                && doomed.contains(&register)
            {
                moves.push((variable.clone(), register));
            }
        }
        for (variable, register) in moves {
            let copy = self.reserve(1);
            self.emit(Op::Move, copy, register, 0);
            self.push_variable(VariableInfo { slot: Slot::Register(copy), ..variable });
        }
        Ok(())
    }
}
