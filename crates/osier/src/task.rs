//! Evaluations that can be set aside: for a slice of fuel at a time, or as futures.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::task::{self, Poll, Waker};

use osier_eval::internal::{Coroutine, Progress};
use osier_reader::{Name, Span};
use osier_runtime::{Cx, Fault, Handle, Value as Raw};
use osier_vm::host_panic;

use crate::context::place_of;
use crate::convert::give;
use crate::{Arguments, Callee, Context, FromValue, IntoValue, Result, errors};

/// How much fuel a future spends before it lets its executor run others: well under a millisecond.
const ASYNC_SLICE: u64 = 50_000;

/// A call that has been [started](crate::Engine::start), and is [resumed](crate::Engine::resume) a
/// slice at a time.
///
/// Between slices the engine is free for other work and other tasks. Dropping a task abandons it:
/// the `after` thunks of its `dynamic-wind`s do not run.
#[must_use = "a task does nothing until it is resumed"]
pub struct Task {
    inner: Coroutine,
    awaited: Option<Awaited>,
    has_ended: bool,
    /// Where the procedure that it calls is written.
    callee: Span,
}

/// Makes the value of what a host's future gave.
type Make = Box<dyn for<'h> FnOnce(Cx<'h>) -> Result<Raw<'h>, Fault>>;

/// A call of an async function that has yet to finish.
pub(crate) struct Awaited {
    name: Name,
    future: Pin<Box<dyn Future<Output = Make> + Send>>,
}

impl Awaited {
    pub fn new(
        name: Name,
        future: impl Future<Output: IntoValue + 'static> + Send + 'static,
    ) -> Self {
        let future = async move {
            let output = future.await;
            let make: Make = Box::new(move |cx| give(cx, output));
            make
        };
        Awaited { name, future: Box::pin(future) }
    }

    fn poll(&mut self, context: &Context<'_>, waker: &Waker) -> Poll<Result<Handle, Fault>> {
        let polled = catch_unwind(AssertUnwindSafe(|| {
            let polled = self.future.as_mut().poll(&mut task::Context::from_waker(waker));
            polled.map(|make| context.inner.enter(|cx| Ok(cx.root(make(cx)?))))
        }));
        let polled = polled.unwrap_or_else(|payload| Poll::Ready(Err(host_panic(&*payload))));
        polled.map_err(|fault| fault.in_procedure(&self.name))
    }
}

impl Task {
    pub(crate) fn new(inner: Coroutine) -> Task {
        Task { inner, awaited: None, has_ended: false, callee: Span::unknown() }
    }

    /// Where the code is that gives its result.
    fn place(&self) -> &Span {
        self.inner.program().map_or(&self.callee, |program| program.place())
    }

    /// The fuel of all its slices so far.
    pub fn fuel_spent(&self) -> u64 {
        self.inner.fuel_spent()
    }

    /// Gives the result, if this slice has come to the end.
    fn advance(
        &mut self,
        context: &mut Context<'_>,
        fuel: u64,
        waker: &Waker,
    ) -> Result<Option<Handle>> {
        if self.has_ended {
            return Err(errors::task_ended());
        }
        let goal = self.fuel_spent().saturating_add(fuel);
        loop {
            if let Some(awaited) = &mut self.awaited {
                let Poll::Ready(outcome) = awaited.poll(context, waker) else {
                    return Ok(None);
                };
                self.inner.supply(outcome);
                self.awaited = None;
            }
            let left = goal.saturating_sub(self.fuel_spent());
            if left == 0 {
                return Ok(None);
            }
            let progress = context.inner.advance(&mut self.inner, left);
            self.has_ended = match &progress {
                Ok(progress) => matches!(progress, Progress::Done(_)),
                Err(_) => !context.inner.is_evaluating(),
            };
            match progress? {
                Progress::Done(value) => return Ok(Some(value)),
                Progress::Paused => return Ok(None),
                Progress::Waiting(token) => self.awaited = token.downcast().ok().map(|it| *it),
            }
        }
    }
}

/// Tasks.
impl Context<'_> {
    /// See [`Engine::start`](crate::Engine::start).
    pub fn start(&mut self, callee: impl Callee, args: impl Arguments) -> Result<Task> {
        self.inner.collect_if_due()?;
        callee.resolve(self, |context, procedure, last_form| {
            let args = context.inner.convert(|cx| {
                let mut row = osier_vm::Arguments::new();
                args.push_to(cx, &mut row)?;
                Ok(row.into_iter().map(|arg| cx.root(arg)).collect())
            })?;
            let callee = place_of(context, procedure, last_form);
            Ok(Task { callee, ..Task::new(Coroutine::call(procedure.clone(), args)) })
        })
    }

    /// See [`Engine::resume`](crate::Engine::resume). Within a host function it is an error.
    pub fn resume<T: FromValue>(&mut self, task: &mut Task, fuel: u64) -> Result<Poll<T>> {
        let result = self.flushed(|context| task.advance(context, fuel, Waker::noop()))?;
        result.map_or(Ok(Poll::Pending), |value| self.result(value, task.place()).map(Poll::Ready))
    }

    /// Runs `task` as a future is polled.
    pub(crate) fn poll<T: FromValue>(&mut self, task: &mut Task, waker: &Waker) -> Poll<Result<T>> {
        match self.flushed(|context| task.advance(context, ASYNC_SLICE, waker))? {
            Some(value) => return Poll::Ready(self.result(value, task.place())),
            None if task.awaited.is_none() => waker.wake_by_ref(),
            None => {}
        }
        Poll::Pending
    }
}

impl fmt::Debug for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Task").field("fuel_spent", &self.fuel_spent()).finish_non_exhaustive()
    }
}
