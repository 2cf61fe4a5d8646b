//! `apply`, continuations, and pausing, which is the capture of a continuation.

use osier_runtime::layout::{Kind, Object};
use osier_runtime::word::Tag;
use osier_runtime::{Cx, Dynamic, Fault, Handle, Procedure, Result, Value, Values};
use smallvec::SmallVec;

use super::interpreter::{Exit, Interpreter, STEPS_PER_UNIT, Step, require};
use super::overloading::{call_object, is_callable};
use super::{Escape, Machine, Stop, Upcalls};
use crate::Loader;
use crate::bytecode::CALLEE;
use crate::code::{CONTINUATION, HOST, procedure, visit};
use crate::errors;

/// The fields of a continuation, after its code.
struct Continuation<'h> {
    frames: [Value<'h>; 2],
    registers: [Value<'h>; Dynamic::ALL.len()],
    run: usize,
}

impl<'h> Continuation<'h> {
    #[inline]
    fn of(value: Value<'h>) -> Result<Continuation<'h>> {
        if value.kind() != Some(Kind::Continuation) {
            return Err(errors::internal());
        }
        let object = Object(value.word().untag(Tag::Procedure));
        // SAFETY: only `capture` makes continuations, and with these fields.
        let field = |index: usize| unsafe { Value::from_word(object.field(index)) };
        Ok(Continuation {
            frames: [field(1), field(2)],
            registers: [field(3), field(4), field(5)],
            run: field(6).word().index(),
        })
    }
}

fn callable<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<Procedure<'h>> {
    value.cast().ok_or_else(|| errors::not_a_procedure(cx, value))
}

impl Machine {
    fn check_argument_count(&mut self, above: &mut dyn Upcalls) -> Result<()> {
        let accepted = self.stack.instr().accepts(self.stack.argument_count);
        if accepted { Ok(()) } else { Err(self.refused_entry(above)) }
    }

    pub(super) fn apply(&mut self, above: &mut dyn Upcalls) -> Result<()> {
        self.check_argument_count(above)?;
        let cx = visit(&self.heap);
        let [callee, ref leading @ .., list] = *self.stack.arguments(cx) else {
            return Err(errors::internal());
        };
        let mut args: SmallVec<[_; 8]> = SmallVec::from_slice(leading);
        for element in cx.elements(list) {
            args.push(element.map_err(|fault| fault.in_procedure("apply"))?);
        }
        cx.charge(1 + leading.len())?;
        if callee.cast::<Procedure<'_>>().is_none() && is_callable(cx, callee) {
            let loader = Loader { cx, tables: &mut self.tables };
            return call_object(&mut self.stack, loader, above, callee, args);
        }
        self.stack.replace_frame(&self.heap, callable(cx, callee)?, &args)
    }

    /// Hands the call of a parameter object with one argument on to the library.
    pub(super) fn set_parameter(&mut self, above: &mut dyn Upcalls) -> Result<()> {
        let cx = visit(&self.heap);
        let args = [self.stack.get(cx, CALLEE), self.stack.arguments(cx)[0]];
        let setter = above.procedure(Loader { cx, tables: &mut self.tables }, "%set-parameter!")?;
        self.stack.replace_frame(&self.heap, setter, &args)
    }

    pub(super) fn apply_values(&mut self, above: &mut dyn Upcalls) -> Result<()> {
        self.check_argument_count(above)?;
        let cx = visit(&self.heap);
        let [callee, values] = *self.stack.arguments(cx) else { return Err(errors::internal()) };
        let args: SmallVec<[_; 8]> = match values.cast::<Values<'_>>() {
            Some(several) => several.iter().collect(),
            None => SmallVec::from_slice(&[values]),
        };
        cx.charge(args.len() / 8)?;
        self.stack.replace_frame(&self.heap, callable(cx, callee)?, &args)
    }

    /// The continuation of the running frame, which is at an entry.
    pub(super) fn capture(&mut self) -> Result<Handle> {
        let cx = visit(&self.heap);
        Ok(cx.root(capture(cx, &mut self.stack)?))
    }

    pub(super) fn call_with_continuation(&mut self, above: &mut dyn Upcalls) -> Result<()> {
        self.check_argument_count(above)?;
        self.hand_continuation()
    }

    #[inline]
    fn hand_continuation(&mut self) -> Result<()> {
        let cx = visit(&self.heap);
        let receiver = callable(cx, self.stack.arguments(cx)[0])?;
        let continuation = capture(cx, &mut self.stack)?;
        self.stack.replace_frame(&self.heap, receiver, &[continuation])
    }

    /// Calls the continuation that is the running procedure.
    pub(super) fn throw(&mut self, above: &mut dyn Upcalls) -> Result<()> {
        let cx = visit(&self.heap);
        let callee = self.stack.get(cx, CALLEE);
        let continuation = Continuation::of(callee)?;
        let value = cx.values(self.stack.arguments(cx))?;
        let is_local = continuation.run == self.stack.run;
        cx.charge(if is_local { 0 } else { self.suspended.len() / STEPS_PER_UNIT })?;
        // The way to an outer run leads through the host, so it is wound one run at a time.
        let winders = match self.suspended.last() {
            _ if is_local => continuation.registers[Dynamic::Winders as usize],
            Some(outer) if self.suspended.iter().any(|stack| stack.run == continuation.run) => {
                outer.saved_register(cx, Dynamic::Winders)
            }
            _ => return Err(errors::dead_continuation()),
        };
        if winders != cx.register(Dynamic::Winders) {
            let rewind = above.procedure(Loader { cx, tables: &mut self.tables }, "%rewind")?;
            return self.stack.replace_frame(&self.heap, rewind, &[winders, callee, value]);
        }
        if !is_local {
            self.escape = Some(Escape::Jump { to: cx.root(callee), value: cx.root(value) });
            return Err(errors::escape());
        }
        reinstate(cx, &mut self.stack, &continuation);
        self.stack.leave(value);
        Ok(())
    }

    /// As [`Machine::throw`], if that is one value within this run and this extent.
    #[inline]
    fn throw_nearby(&mut self) -> Step {
        let cx = visit(&self.heap);
        let continuation = Continuation::of(self.stack.get(cx, CALLEE)).or(Err(Exit::Miss))?;
        let [value] = *self.stack.arguments(cx) else { return Err(Exit::Miss) };
        let winders = continuation.registers[Dynamic::Winders as usize];
        require(continuation.run == self.stack.run && winders == cx.register(Dynamic::Winders))?;
        reinstate(cx, &mut self.stack, &continuation);
        self.stack.leave(value);
        Ok(())
    }

    /// Whether this run can be set aside.
    #[inline]
    pub(super) fn can_stop(&self) -> bool {
        self.pause_at.is_some() && self.suspended.is_empty()
    }

    #[inline]
    pub(super) fn yield_to_host(&mut self) -> Result<Stop> {
        if !self.can_stop() {
            return Err(errors::cannot_yield(!self.suspended.is_empty()));
        }
        let cx = visit(&self.heap);
        let value = match self.stack.arguments(cx) {
            [] => Value::UNSPECIFIED,
            [value] => *value,
            values => cx.values(values)?,
        };
        let continuation = cx.root(capture(cx, &mut self.stack)?);
        self.stack.set(0, value);
        Ok(Stop::Yielded(continuation))
    }

    pub(super) fn pause(&mut self) -> Result<Stop> {
        self.stack.interrupt();
        let cx = visit(&self.heap);
        self.stack.start(cx.expect(procedure(cx, Kind::Closure, &HOST, &[])?)?, 0);
        Ok(Stop::Paused(self.capture()?))
    }

    /// Makes the stack that of `continuation`, and gives it `outcome`.
    pub(super) fn resume_with(
        &mut self,
        continuation: Handle,
        outcome: Result<Handle, Fault>,
    ) -> Result<()> {
        let cx = visit(&self.heap);
        let continuation = cx.value(&continuation)?;
        let fields = Continuation::of(continuation)?;
        reinstate(cx, &mut self.stack, &fields);
        self.stack.run = fields.run;
        // A fault is then raised as if by the function that was waited for.
        self.stack.start(cx.expect(continuation)?, 0);
        self.stack.leave(cx.value(&outcome?)?);
        // The interpreter would only come straight back for this.
        self.underflow().map(drop)
    }

    /// Brings frames back, or tells that the run is done. What that costs does not count against a
    /// slice, which could otherwise be spent before anything has run.
    #[inline]
    pub(super) fn underflow(&mut self) -> Result<bool> {
        let spent = self.heap.meter.spent();
        let is_done = self.stack.underflow(visit(&self.heap))?.is_some();
        if let Some(pause_at) = &mut self.pause_at {
            *pause_at = pause_at.saturating_add(self.heap.meter.spent() - spent);
        }
        Ok(is_done)
    }

    /// Has this run see what `continuation` sees, as a nested run would, but not jump there.
    pub(super) fn enter_extent(&mut self, continuation: &Handle) -> Result<()> {
        let cx = visit(&self.heap);
        let Continuation { registers, .. } = Continuation::of(cx.value(continuation)?)?;
        for register in [Dynamic::Winders, Dynamic::Parameters] {
            cx.set_register(register, registers[register as usize]);
        }
        self.nested_runs += 1;
        self.stack.run = self.nested_runs;
        Ok(())
    }

    #[inline]
    pub(super) fn clear_dynamic_state(&self) {
        let cx = visit(&self.heap);
        Dynamic::ALL.into_iter().for_each(|register| cx.set_register(register, Value::NULL));
    }
}

/// The fast paths, which spare the way out of the interpreter and back. What fails here is tried again
/// by the machine, and fails there.
impl Interpreter<'_> {
    #[inline(always)]
    fn on_stack(&mut self, work: impl FnOnce(&mut Machine) -> Step) -> Step {
        #[inline(never)]
        fn out_of_line(machine: &mut Machine, work: impl FnOnce(&mut Machine) -> Step) -> Step {
            work(machine)
        }
        // Machine code has not written its frames.
        require(self.machine.tier.entered_at.is_null())?;
        self.machine.stack.move_to(self.ip, self.fp);
        let outcome = out_of_line(self.machine, work);
        (self.ip, (self.fp, self.machine.frame_limit)) =
            (self.machine.stack.ip, self.machine.stack.pointers(0));
        outcome.and_then(|()| self.collect_if_due())
    }

    #[inline(always)]
    pub fn enter_capture(&mut self) -> Step {
        require(self.argument_count() == 1)?;
        self.on_stack(|machine| machine.hand_continuation().or(Err(Exit::Miss)))
    }

    #[inline(always)]
    pub fn enter_continuation(&mut self) -> Step {
        self.on_stack(Machine::throw_nearby)
    }

    #[inline(always)]
    pub fn underflow(&mut self) -> Step {
        require(self.machine.stack.has_segment())?;
        // Only the charge can fail, after the frames are back.
        self.on_stack(|machine| machine.underflow().map(drop).or(Err(Exit::Poll)))
    }
}

#[inline]
fn capture<'h>(cx: Cx<'h>, stack: &mut super::Stack) -> Result<Value<'h>> {
    let [segment, end] = stack.capture(cx.heap())?;
    let [handlers, winders, parameters] = Dynamic::ALL.map(|register| cx.register(register));
    let fields = [segment, end, handlers, winders, parameters, Value::count(stack.run)];
    procedure(cx, Kind::Continuation, &CONTINUATION, &fields)
}

#[inline]
fn reinstate<'h>(cx: Cx<'h>, stack: &mut super::Stack, continuation: &Continuation<'h>) {
    // SAFETY: only `capture` makes continuations.
    unsafe { stack.reinstate(continuation.frames) };
    for (register, value) in Dynamic::ALL.into_iter().zip(continuation.registers) {
        cx.set_register(register, value);
    }
}
