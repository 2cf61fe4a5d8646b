//! What a debugger reads of a machine.
//!
//! Code that is compiled for a debugger has a `Probe` wherever it may be stopped, and a table of its
//! variables. Other code has neither, so it pays nothing.

use std::ops::RangeInclusive;
use std::sync::Arc;

use osier_reader::Span;
use osier_runtime::{Cx, Value};

use super::Machine;
use super::stack::Activation;
use crate::bytecode::{CodeInfo, Op, Place, Slot, VariableInfo};
use crate::code::{Code, procedure_field, visit};

/// Where the innermost frame of a run is.
pub struct Position<'h> {
    /// Its text.
    pub span: &'h Span,
    /// The lines whose code is about to run; none if a call has just returned.
    pub lines: Option<RangeInclusive<usize>>,
    /// The code of the frame.
    pub code: &'h Arc<CodeInfo>,
    /// It is greater for a callee than for its caller, and the same after a tail call.
    pub height: (usize, usize),
}

/// A call of the user's code that is under way.
pub struct Frame<'h> {
    /// What is known of its code.
    pub info: &'h CodeInfo,
    /// Where it has come to.
    pub place: &'h Place,
    activation: Activation<'h>,
}

impl<'h> Frame<'h> {
    /// The variables in scope, each with its value, or with its box if it is assigned. A variable that
    /// has been moved comes first with where it is now, and then with where it was.
    pub fn variables(&self) -> impl Iterator<Item = (&'h VariableInfo, Value<'h>)> + use<'h> {
        let Activation { procedure, registers, .. } = self.activation;
        VariableInfo::in_scope(&self.info.variables, self.place.scope).filter_map(move |variable| {
            let value = match variable.slot {
                // SAFETY: every word of a frame is a live value.
                Slot::Register(at) => unsafe { Value::from_word(*registers.get(at as usize)?) },
                Slot::Captured(index) => procedure_field(procedure, 1 + index as usize)?,
                Slot::Constant(index) => Code::of(procedure)?.constant(index as usize),
            };
            Some((variable, value))
        })
    }
}

impl Machine {
    /// Where the run is, if that is at a probe.
    pub fn probe(&self) -> Option<Position<'_>> {
        let instr = Some(self.stack.instr()).filter(|instr| instr.op() == Op::Probe)?;
        let running = self.activations().next()?;
        Some(Position {
            span: &running.place()?.span,
            lines: (instr.b > 0).then_some(instr.a as usize..=instr.b as usize),
            code: Code::of(running.procedure)?.info()?,
            height: (self.suspended.len(), self.stack.height()),
        })
    }

    /// Visits the calls of the user's code, innermost first.
    pub fn frames<T>(
        &self,
        read: impl for<'h> FnOnce(Cx<'h>, &mut dyn Iterator<Item = Frame<'h>>) -> T,
    ) -> T {
        let mut frames = self.activations().filter_map(|activation| {
            let info = Code::of(activation.procedure)?.info().filter(|info| !info.is_system)?;
            Some(Frame { info, place: activation.place()?, activation })
        });
        read(visit(&self.heap), &mut frames)
    }
}
