//! What an instruction does when its fast path does not apply, or when it has none.

use osier_runtime::word::Word;
use osier_runtime::{
    Builtin, Cause, Collection, Cx, Fault, Handle, Limit, Procedure, Result, Value,
};
use smallvec::SmallVec;

use super::host::catching_panics;
use super::overloading::{call_object, is_callable, rescue};
use super::{Machine, Misuse, Stop, Store, Upcalls};
use crate::bytecode::{CALLEE, FIRST_ARGUMENT, Field, Instr, Op, Place};
use crate::code::{Cell, Code, immediate, visit};
use crate::errors::{self, refusal};
use crate::{Loader, RecordProcedure, Signature};

/// How far the call of a builtin has come.
enum Attempt {
    First,
    AfterCollection,
    Failed(Fault),
}

impl Machine {
    /// Runs the instruction whose fast path did not apply.
    #[inline]
    pub(super) fn slow_path(&mut self, above: &mut dyn Upcalls) -> Result<Option<Stop>> {
        let instr = self.stack.instr();
        let cx = visit(&self.heap);
        match instr.op() {
            Op::Underflow => return Ok(self.underflow()?.then_some(Stop::Done)),
            Op::EnterHost => return self.enter_host(above),
            Op::EnterYield => return self.yield_to_host().map(Some),
            Op::Resume => self.stack.resume(),
            Op::Probe => above.probe(self).map(|()| self.step_over())?,
            Op::EnterUncompiled => self.compile_callee(above)?,
            Op::EnterApply => self.apply(above)?,
            Op::EnterApplyValues => self.apply_values(above)?,
            Op::EnterCapture => self.call_with_continuation(above)?,
            Op::EnterContinuation => self.throw(above)?,
            Op::EnterParameter if self.stack.argument_count == 1 => self.set_parameter(above)?,
            Op::Define => self.store_global(above, instr, Store::Define)?,
            Op::SetGlobal => self.store_global(above, instr, Store::Assign)?,
            Op::Global | Op::CallGlobal | Op::TailCallGlobal => self.use_global(above, instr)?,
            Op::SetBox => return self.check_assignable(instr).and(Err(errors::internal())),
            Op::Unbox => return Err(errors::uninitialised(self.known_place()?)),
            Op::Call | Op::TailCall => self.call_other(above, instr, None)?,
            Op::RecordRef | Op::RecordSet => {
                let who = self.known_place()?.global().map(|global| global.name.as_str());
                let (record, expected) = (self.stack.get(cx, instr.b), self.constant(cx, instr));
                return Err(errors::record_misuse(cx, who, expected, record));
            }
            op if op.is_entry() => return Err(self.refused_entry(above)),
            _ => self.call_builtin(Attempt::First)?,
        }
        Ok(None)
    }

    fn constant<'h>(&self, _: Cx<'h>, instr: Instr) -> Value<'h> {
        // SAFETY: `c` of the running instruction is a `Const`, and live code holds live constants.
        unsafe { Value::from_word(self.stack.ip.cast::<Word>().add(instr.c as usize).read()) }
    }

    /// The variable that the running instruction names: a global's cell, or else `b`.
    pub(super) fn variable<'h>(&self, cx: Cx<'h>, instr: Instr) -> Value<'h> {
        match instr.op().fields()[1] {
            // SAFETY: the table of globals keeps every cell alive.
            Field::Cell => unsafe { Value::from_word(instr.wide()) },
            _ => self.stack.get(cx, instr.b),
        }
    }

    fn known_place(&self) -> Result<&Place> {
        self.place().ok_or_else(errors::internal)
    }

    fn step_over(&mut self) {
        self.stack.ip = self.stack.ip.wrapping_add(1);
    }

    /// The builtin that the running instruction stands for.
    pub(super) fn builtin(&self, instr: Instr) -> Option<&'static Builtin> {
        if instr.op() == Op::EnterBuiltin {
            let cx = visit(&self.heap);
            return self.stack.get(cx, CALLEE).cast::<Procedure<'_>>()?.builtin();
        }
        self.tables.builtins.get(usize::from(instr.n & !Instr::SWAPPED)).copied()
    }

    fn operands<'h>(&self, cx: Cx<'h>, instr: Instr) -> SmallVec<[Value<'h>; 4]> {
        let [a, b, c] = instr.op().fields();
        let mut operands = SmallVec::new();
        for (field, content) in [(b, instr.b), (c, instr.c), (a, instr.a)] {
            match field {
                Field::In => operands.push(self.stack.get(cx, content)),
                Field::Row => operands.extend_from_slice(self.stack.row(cx, content, instr.c)),
                Field::Imm => operands.extend(immediate(instr.immediate())),
                Field::Const => operands.push(self.constant(cx, instr)),
                _ => {}
            }
        }
        if instr.op() == Op::EnterBuiltin {
            operands.extend_from_slice(self.stack.arguments(cx));
        } else if instr.n & Instr::SWAPPED != 0 {
            operands.reverse();
        }
        operands
    }

    /// Runs the instruction by calling its builtin.
    fn call_builtin(&mut self, attempt: Attempt) -> Result<()> {
        let instr = self.stack.instr();
        let cx = visit(&self.heap);
        let builtin = self.builtin(instr).ok_or_else(errors::internal)?;
        let mut operands = self.operands(cx, instr);
        // `zero?` is a comparison with an operand that the builtin does not take.
        operands.truncate(builtin.arity.max.unwrap_or(usize::MAX));
        self.heap.take_effect();
        let spent = self.heap.meter.spent();
        let is_first = matches!(attempt, Attempt::First);
        let outcome = match attempt {
            Attempt::Failed(fault) => rescue(cx, builtin, &operands, fault),
            _ => builtin.call(cx, &operands),
        };
        drop(operands);
        let result = match outcome {
            Ok(result) => result,
            Err(fault) if is_first => return self.retry(fault, self.heap.meter.spent() - spent),
            Err(fault) => return Err(fault.in_procedure(builtin.name)),
        };
        match instr.op().sense() {
            Some(sense) if sense == result.is_true() => {
                self.stack.ip = self.stack.ip.wrapping_byte_offset(instr.a as i32 as isize);
            }
            None if instr.op() == Op::EnterBuiltin => self.stack.leave(result),
            None if instr.op().has_result() => {
                self.stack.set(instr.a, result);
                self.step_over();
            }
            _ => self.step_over(),
        }
        Ok(())
    }

    /// Handles the fault that a builtin left.
    pub(super) fn recover(&mut self) -> Result<()> {
        let (fault, spent) = self.fault.take().ok_or_else(errors::internal)?;
        self.retry(fault, spent)
    }

    /// Gives a builtin a second chance if garbage may be all that stood in its way. It gets back the
    /// fuel that it has `spent`, so that fuel does not depend on the memory limit.
    fn retry(&mut self, fault: Fault, spent: u64) -> Result<()> {
        if matches!(fault.cause(), Cause::Limit(Limit::Memory(_))) && !self.heap.take_effect() {
            self.heap.meter.refund(spent);
            self.collect(Collection::Full)?;
            return self.call_builtin(Attempt::AfterCollection);
        }
        self.call_builtin(Attempt::Failed(fault))
    }

    fn compile_callee(&mut self, above: &mut dyn Upcalls) -> Result<()> {
        let cx = visit(&self.heap);
        let callee = self.stack.get(cx, CALLEE);
        above.compile(Loader { cx, tables: &mut self.tables }, callee)?;
        self.stack.start(cx.expect(callee)?, self.stack.argument_count);
        Ok(())
    }

    fn store_global(&mut self, above: &mut dyn Upcalls, instr: Instr, how: Store) -> Result<()> {
        match how {
            Store::Define if self.is_pure() => return Err(refusal::impure_definition()),
            Store::Define => {}
            Store::Assign => self.check_assignable(instr)?,
        }
        let (cx, place) = (visit(&self.heap), self.known_place()?.clone());
        let named = place.global().zip(Cell::from_value(self.variable(cx, instr)));
        let loader = Loader { cx, tables: &mut self.tables };
        if !above.store(
            loader,
            named.ok_or_else(errors::internal)?,
            self.stack.get(cx, instr.a),
            how,
        )? {
            return Err(above.explain(self, Misuse::Unbound));
        }
        self.step_over();
        Ok(())
    }

    /// Reads or calls a global that holds nothing, or no procedure.
    fn use_global(&mut self, above: &mut dyn Upcalls, instr: Instr) -> Result<()> {
        if Cell::from_value(self.variable(visit(&self.heap), instr)).and_then(Cell::get).is_some() {
            return self.call_other(above, instr, None);
        }
        let found = catching_panics(|| above.look_up(self))?;
        let found = found.ok_or_else(|| above.explain(self, Misuse::Unbound))?;
        if instr.op() != Op::Global {
            return self.call_other(above, instr, Some(found));
        }
        self.stack.set(instr.a, visit(&self.heap).value(&found)?);
        self.step_over();
        Ok(())
    }

    /// Calls what has been `found` for a global with no value, or else an operator that is no procedure.
    fn call_other(
        &mut self,
        above: &mut dyn Upcalls,
        instr: Instr,
        found: Option<Handle>,
    ) -> Result<()> {
        let cx = visit(&self.heap);
        let named = found.as_ref().map_or(Ok(self.variable(cx, instr)), |it| cx.value(it))?;
        let callee = Cell::from_value(named).and_then(Cell::get).unwrap_or(named);
        if callee.cast::<Procedure<'_>>().is_none() && !is_callable(cx, callee) {
            return Err(match found {
                Some(_) => errors::not_a_procedure(cx, callee),
                None => self.refused_call(above, instr),
            });
        }
        cx.charge(1)?;
        if matches!(instr.op(), Op::Call | Op::CallGlobal) {
            self.stack.make_room(&self.heap)?;
            self.stack.push_frame(instr.a);
        } else {
            self.stack.note_entry(0, self.stack.get(cx, CALLEE).word(), self.stack.ip);
        }
        let count =
            if matches!(instr.op(), Op::Call | Op::TailCall) { instr.c } else { instr.n.into() };
        let Some(procedure) = callee.cast() else {
            let args = self.stack.row(cx, FIRST_ARGUMENT, count).into();
            return call_object(
                &mut self.stack,
                Loader { cx, tables: &mut self.tables },
                above,
                callee,
                args,
            );
        };
        self.stack.start(procedure, count);
        Ok(())
    }

    fn refused_call(&mut self, above: &mut dyn Upcalls, instr: Instr) -> Fault {
        let cx = visit(&self.heap);
        let named = self.variable(cx, instr);
        let callee = Cell::from_value(named).and_then(Cell::get).unwrap_or(named);
        let running = Code::of(self.stack.get(cx, CALLEE)).and_then(Code::info);
        if running.is_some_and(|info| info.is_system) {
            return errors::not_a_procedure(cx, callee);
        }
        let callee = cx.root(callee);
        above.explain(self, Misuse::NotAnOperator(callee))
    }

    fn check_assignable(&self, instr: Instr) -> Result<()> {
        let cx = visit(&self.heap);
        let name = || self.place().map_or("a variable", errors::name_of);
        if cx.is_frozen(self.variable(cx, instr)) {
            return Err(refusal::frozen(name()));
        }
        if self.is_pure() { Err(refusal::impure(&format!("assign `{}`", name()))) } else { Ok(()) }
    }

    /// Why the running procedure does not take its arguments.
    pub(super) fn refused_entry(&mut self, above: &mut dyn Upcalls) -> Fault {
        let cx = visit(&self.heap);
        let (callee, args) = (self.stack.get(cx, CALLEE), self.stack.arguments(cx));
        let Some(signature) = Signature::of(callee) else { return errors::internal() };
        let (name, count) = (signature.name.as_deref(), args.len());
        match (RecordProcedure::of(callee), args) {
            (Some((_, expected)), [record, ..]) if signature.accepts(count) => {
                errors::record_misuse(cx, name, expected, *record)
            }
            (Some((procedure, of)), _) => {
                let shape = [vec![name.unwrap_or_default().into()], procedure.parameters(of)];
                let help = format!("it is called as ({})", shape.concat().join(" "));
                signature.refuse(count).with_help(help).into()
            }
            _ => above.explain(self, Misuse::ArgumentCount(signature, count)),
        }
    }
}
