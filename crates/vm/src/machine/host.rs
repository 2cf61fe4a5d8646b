//! The border with Rust: starting runs, calling a host's functions, and runs within those.

use std::any::Any;
use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind};

use osier_reader::{Diagnostic, grow_stack};
use osier_runtime::{Cause, Cx, Dynamic, Fault, Handle, Keyword, Limit, Native, Result, Value};
use smallvec::SmallVec;

use super::{Machine, Stop, Upcalls};
use crate::bytecode::{CALLEE, Op};
use crate::code::{HOST_CODE, HOST_TAKES_OBJECT, host_arity, procedure_field, visit};
use crate::errors;

/// How deep host and script may call each other. WebAssembly's stack of calls cannot be grown.
const REENTRY_LIMIT: usize = if cfg!(target_family = "wasm") { 100 } else { 1000 };
/// How many stacks of nested runs are kept for the next ones.
const SPARE_STACKS: usize = 4;

/// The arguments of a call from the host, as they are gathered.
pub type Arguments<'h> = SmallVec<[Value<'h>; 6]>;

/// How a run that can be set aside begins.
pub enum Start {
    /// With a call of a procedure on arguments, perhaps on behalf of a run that waits at a continuation.
    Call(Handle, Vec<Handle>, Option<Handle>),
    /// By going on with a continuation from a [`Stop`], which is given that outcome.
    Resume(Handle, Result<Handle>),
}

/// What a host's function gives back: see [`Machine::reply`].
pub struct Reply(Option<Box<dyn Any + Send>>);

impl Reply {
    /// The result is not ready. The run [stops](Stop::Waiting), and hands its driver `token`.
    #[doc(hidden)]
    pub fn later(token: Box<dyn Any + Send>) -> Reply {
        Reply(Some(token))
    }
}

/// What a nested run ended with, to go on with outside if the host passes the error on.
pub(super) enum Escape {
    Jump { to: Handle, value: Handle },
    Raise { object: Handle, diagnostic: Diagnostic },
}

/// Runs. Each must be within an [evaluation](Machine::evaluate).
impl Machine {
    /// Calls `procedure` with the values that `arguments` gathers, and has `read` take the result.
    #[inline]
    pub fn call<T>(
        &mut self,
        above: &mut dyn Upcalls,
        procedure: &Handle,
        arguments: impl for<'h> FnOnce(Cx<'h>, &mut Arguments<'h>) -> Result<()>,
        read: impl for<'h> FnOnce(Cx<'h>, Value<'h>) -> Result<T>,
    ) -> Result<T, Diagnostic> {
        // A short run never looks at the limits, and must not leave an interrupt to a later one.
        let begin = |machine: &mut Machine| {
            machine.heap.meter.check_interrupt()?;
            machine.begin_call(procedure, arguments)
        };
        self.run(above, begin, |cx, _, result| read(cx, result))
    }

    /// Runs until the evaluation has spent about `pause_at` fuel, or a host's function is not ready.
    /// Gives why it stopped, and the result if it is done.
    pub fn run_slice(
        &mut self,
        above: &mut dyn Upcalls,
        start: Start,
        pause_at: u64,
    ) -> Result<(Stop, Handle), Diagnostic> {
        // A slice may be too short for any look at the limits, so each starts with one.
        let begin = |machine: &mut Machine| match (start, machine.heap.meter.check(0)) {
            (Start::Resume(continuation, outcome), allowed) => {
                machine.resume_with(continuation, allowed.map_err(Fault::from).and(outcome))
            }
            (Start::Call(procedure, args, within), allowed) => {
                allowed?;
                within.iter().try_for_each(|waiting| machine.enter_extent(waiting))?;
                machine.begin_call(&procedure, |cx, row| {
                    args.iter().try_for_each(|arg| cx.value(arg).map(|value| row.push(value)))
                })
            }
        };
        self.pause_at = Some(pause_at);
        let outcome = self.run(above, begin, |cx, stop, result| Ok((stop, cx.root(result))));
        (self.pause_at, self.stack.run) = (None, 0);
        outcome
    }

    #[inline]
    fn begin_call(
        &mut self,
        procedure: &Handle,
        arguments: impl for<'h> FnOnce(Cx<'h>, &mut Arguments<'h>) -> Result<()>,
    ) -> Result<()> {
        let cx = visit(&self.heap);
        let (procedure, mut args) = (cx.value(procedure)?, SmallVec::new());
        arguments(cx, &mut args)?;
        let callee = procedure.cast().ok_or_else(|| errors::not_a_procedure(cx, procedure))?;
        self.stack.replace_frame(&self.heap, callee, &args)
    }

    #[inline]
    fn run<T>(
        &mut self,
        above: &mut dyn Upcalls,
        begin: impl FnOnce(&mut Machine) -> Result<()>,
        finish: impl for<'h> FnOnce(Cx<'h>, Stop, Value<'h>) -> Result<T>,
    ) -> Result<T, Diagnostic> {
        let (was_running, depth) = (self.is_running, self.suspended.len());
        if was_running {
            self.nest().map_err(|fault| above.diagnose(visit(&self.heap), fault))?;
        }
        self.is_running = true;
        self.stack.reset();
        let begun = begin(self).or_else(|fault| self.fail(above, fault));
        let stop = begun.and_then(|()| match was_running {
            true => grow_stack(|| self.drive(above)),
            false => self.drive(above),
        });
        let cx = visit(&self.heap);
        let result = stop.and_then(|stop| {
            let is_done = matches!(stop, Stop::Done | Stop::Yielded(_));
            let value = if is_done { self.stack.get(cx, 0) } else { Value::UNSPECIFIED };
            finish(cx, stop, value).map_err(|fault| above.diagnose(cx, fault))
        });
        self.stack.reset();
        if was_running {
            self.unwind_to(depth);
        } else {
            self.clear_dynamic_state();
        }
        self.is_running = was_running;
        result
    }

    /// Sets the running stack aside for a fresh one.
    fn nest(&mut self) -> Result<()> {
        if self.suspended.len() >= REENTRY_LIMIT {
            return Err(Fault::limit(Limit::Reentry(REENTRY_LIMIT)));
        }
        let cx = visit(&self.heap);
        cx.charge(1)?;
        self.stack.save_registers(cx);
        // An error goes to the host first, not over its head to a handler.
        cx.set_register(Dynamic::Handlers, Value::NULL);
        let fresh = self.spare_stacks.pop().unwrap_or_default();
        self.suspended.push(mem::replace(&mut self.stack, fresh));
        self.nested_runs += 1;
        self.stack.run = self.nested_runs;
        Ok(())
    }

    /// Ends nested runs until only `depth` are suspended.
    pub(super) fn unwind_to(&mut self, depth: usize) {
        let cx = visit(&self.heap);
        while self.suspended.len() > depth
            && let Some(outer) = self.suspended.pop()
        {
            for register in Dynamic::ALL {
                cx.set_register(register, outer.saved_register(cx, register));
            }
            let mut ended = mem::replace(&mut self.stack, outer);
            ended.reset();
            if self.spare_stacks.len() < SPARE_STACKS {
                self.spare_stacks.push(ended);
            } else {
                ended.release(&self.heap);
            }
        }
    }
}

/// Host functions.
impl Machine {
    #[inline]
    pub(super) fn enter_host(&mut self, above: &mut dyn Upcalls) -> Result<Option<Stop>> {
        let callee = self.stack.get(visit(&self.heap), CALLEE);
        let count = self.stack.argument_count as usize;
        if !host_arity(callee).is_some_and(|it| it.accepts(count))
            && !self.is_given_an_object(callee)
        {
            return Err(self.refused_entry(above));
        }
        let function = procedure_field(callee, HOST_CODE).and_then(Value::cast::<Native<'_>>);
        // SAFETY: the frame keeps the function alive until it returns, and it never moves.
        let function =
            unsafe { &*std::ptr::from_ref(function.ok_or_else(errors::internal)?.as_any()) };
        let outcome = catching_panics(|| above.call_host(self, function));
        if self.sampler.is_some() {
            self.sample_host();
        }
        match outcome {
            Ok(Reply(None)) => {
                let reply = self.stack.take_reply(visit(&self.heap));
                self.stack.leave(reply);
                Ok(None)
            }
            Ok(Reply(Some(token))) if self.can_stop() => {
                Ok(Some(Stop::Waiting(self.capture()?, token)))
            }
            Ok(_) => Err(errors::cannot_wait(self.host_name(), !self.suspended.is_empty())),
            Err(fault) => self.pass_on(fault.in_procedure(self.host_name())).map(|()| None),
        }
    }

    /// Whether the one argument too many is an object that `callee` takes in the place of lent state.
    #[cold]
    fn is_given_an_object(&self, callee: Value<'_>) -> bool {
        let [first, rest @ ..] = self.stack.arguments(visit(&self.heap)) else { return false };
        first.cast::<Native<'_>>().is_some()
            && procedure_field(callee, HOST_TAKES_OBJECT).is_some_and(Value::is_true)
            && host_arity(callee).is_some_and(|arity| arity.accepts(rest.len()))
    }

    pub(super) fn host_name(&self) -> &str {
        let name = procedure_field(self.stack.get(visit(&self.heap), CALLEE), 1);
        name.and_then(Value::cast::<Keyword<'_>>).map_or("", Keyword::name)
    }

    /// Goes on with the jump or the `raise` that `fault` stands for, if it stands for one.
    fn pass_on(&mut self, fault: Fault) -> Result<()> {
        let Cause::Diagnosed(_, given) = fault.cause() else { return Err(fault) };
        let cx = visit(&self.heap);
        match &self.escape {
            Some(Escape::Jump { to, value }) if given.code() == errors::ESCAPE => {
                let (to, value) = (cx.value(to)?, cx.value(value)?);
                self.escape = None;
                self.stack.replace_frame(&self.heap, cx.expect(to)?, &[value])
            }
            Some(Escape::Raise { object, diagnostic })
                if (given.message(), given.span()) == (diagnostic.message(), diagnostic.span())
                    && !cx.register(Dynamic::Handlers).is_null() =>
            {
                Err(Fault::raise(cx, cx.value(object)?))
            }
            _ => Err(fault),
        }
    }

    /// Visits the arguments of the host's function that is running.
    #[inline]
    pub fn arguments<T>(&self, read: impl for<'h> FnOnce(Cx<'h>, &[Value<'h>]) -> T) -> T {
        let cx = visit(&self.heap);
        let is_called = self.stack.instr().op() == Op::EnterHost;
        read(cx, if is_called { self.stack.arguments(cx) } else { &[] })
    }

    /// Makes the result of the host's function that is running.
    #[inline]
    pub fn reply(
        &mut self,
        make: impl for<'h> FnOnce(Cx<'h>, &[Value<'h>]) -> Result<Value<'h>>,
    ) -> Result<Reply> {
        let cx = visit(&self.heap);
        let is_called = self.stack.instr().op() == Op::EnterHost;
        let result = make(cx, if is_called { self.stack.arguments(cx) } else { &[] })?;
        self.stack.set_reply(result);
        Ok(Reply(None))
    }
}

/// Runs a host's code, from which a panic comes back as an error. Whatever runs that code had
/// begun, [`Machine::guarded`] has ended.
#[inline]
pub fn catching_panics<T>(code: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(code)).unwrap_or_else(|panic| Err(errors::host_panic(&*panic)))
}
