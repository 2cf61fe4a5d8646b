//! Evaluations that can be set aside: for a slice of fuel at a time, as coroutines, or as futures.

mod waiting;

use std::fmt;
use std::task::{Poll, Waker};

use osier_eval::internal::{Coroutine, Progress};
use osier_reader::Span;
use osier_runtime::{Fault, Handle, Limit};
pub use waiting::AsyncContext;
use waiting::{Answer, News, Request};
pub(crate) use waiting::{Awaited, Requests};

use crate::context::place_of;
use crate::{Arguments, Callee, Context, FromValue, IntoValue, Limits, Result, errors};

/// How much fuel a future spends before it lets its executor run others: well under a millisecond.
const ASYNC_SLICE: u64 = 50_000;
/// How deep async functions and the script may call each other.
const MOST_CALLERS: usize = 1000;

/// A call that has been [started](crate::Engine::start), and is [resumed](crate::Engine::resume_with) a
/// slice at a time.
///
/// Between slices the engine is free for other work and other tasks. Dropping a task abandons it:
/// the `after` thunks of its `dynamic-wind`s do not run.
#[must_use = "a task does nothing until it is resumed"]
pub struct Task {
    inner: Coroutine,
    awaited: Option<Awaited>,
    /// The async functions that wait for the script, outermost first.
    callers: Vec<(Awaited, Answer)>,
    waker: Waker,
    has_yielded: bool,
    has_ended: bool,
    /// Where the procedure that it calls is written.
    callee: Span,
}

/// Why a [`Task`] has given control back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step<T> {
    /// It has ended with that value.
    Done(T),
    /// It has called `yield` with that value.
    Yielded(T),
    /// Its slice of fuel is spent.
    Paused,
    /// An async function is not ready. The task's [waker](Task::set_waker) hears when it may be.
    Waiting,
}

impl Task {
    pub(crate) fn new(inner: Coroutine) -> Task {
        let (waker, callee) = (Waker::noop().clone(), Span::unknown());
        Task {
            inner,
            awaited: None,
            callers: Vec::new(),
            waker,
            has_yielded: false,
            has_ended: false,
            callee,
        }
    }

    /// The fuel of all its slices so far.
    pub fn fuel_spent(&self) -> u64 {
        self.inner.fuel_spent()
    }

    /// Gives it `limits` on fuel and time in the place of the engine's. They start anew now, and each
    /// time that it yields, so it can run for ever as long as it keeps yielding. The limit on memory
    /// stays the engine's.
    pub fn set_limits(&mut self, limits: Limits) {
        self.inner.set_limits(limits);
    }

    /// Has `waker` woken when a task that is [waiting](Step::Waiting) may be able to go on.
    pub fn set_waker(&mut self, waker: &Waker) {
        self.waker.clone_from(waker);
    }

    /// Where the code is that gives its result.
    fn place(&self) -> &Span {
        self.inner.program().map_or(&self.callee, |program| program.place())
    }

    fn advance(&mut self, context: &mut Context<'_>, fuel: u64) -> Result<Step<Handle>> {
        if self.has_ended {
            return Err(errors::task_ended());
        }
        if !self.callers.is_empty() {
            self.poll_callers(context);
        }
        let goal = self.fuel_spent().saturating_add(fuel);
        loop {
            if let Some(awaited) = &mut self.awaited {
                match awaited.poll(context, &self.waker) {
                    None => return Ok(Step::Waiting),
                    Some(News::Outcome(outcome)) => self.supply(outcome),
                    Some(News::Request(request)) => self.call_back(context, request),
                }
                continue;
            }
            let left = goal.saturating_sub(self.fuel_spent());
            if left == 0 {
                return Ok(Step::Paused);
            }
            let progress = context.inner.advance(&mut self.inner, left);
            self.has_ended = match &progress {
                Ok(progress) => matches!(progress, Progress::Done(_)),
                Err(_) => !context.inner.is_evaluating(),
            };
            self.has_yielded = matches!(progress, Ok(Progress::Yielded(_)));
            if self.has_ended {
                self.callers.drain(..).rev().for_each(drop);
            }
            match progress? {
                Progress::Done(value) => return Ok(Step::Done(value)),
                Progress::Yielded(value) => return Ok(Step::Yielded(value)),
                Progress::Paused => return Ok(Step::Paused),
                Progress::Waiting(token) => self.awaited = token.downcast().ok().map(|it| *it),
                Progress::CalledBack(outcome) => {
                    let (awaited, answer) = self.callers.pop().unzip();
                    answer
                        .into_iter()
                        .zip([outcome])
                        .for_each(|(answer, it)| (answer.deliver)(context, it));
                    self.awaited = awaited;
                }
            }
        }
    }

    /// A function that waits for the script may give up, as under a timeout.
    #[cold]
    fn poll_callers(&mut self, context: &Context<'_>) {
        for depth in 0..self.callers.len() {
            let (caller, answer) = &mut self.callers[depth];
            let outcome = caller.outcome(context, &self.waker);
            if outcome.is_some() || !answer.is_wanted() {
                self.awaited = None;
                self.callers.drain(depth + 1..).rev().for_each(drop);
                (self.awaited, self.has_yielded) = (self.callers.pop().map(|it| it.0), false);
                self.inner.abandon_callbacks(depth);
                return outcome.into_iter().for_each(|outcome| self.supply(outcome));
            }
        }
    }

    fn supply(&mut self, outcome: Result<Handle, Fault>) {
        self.inner.supply(outcome);
        self.awaited = None;
    }

    fn call_back(&mut self, context: &mut Context<'_>, request: Request) {
        if !request.answer.is_wanted() {
            return;
        }
        if self.callers.len() == MOST_CALLERS {
            return self.supply(Err(Fault::limit(Limit::Reentry(MOST_CALLERS))));
        }
        match (request.arguments)(context) {
            Ok(args) => {
                self.inner.call_back(request.procedure, args);
                self.callers.extend(self.awaited.take().zip(Some(request.answer)));
            }
            Err(error) => (request.answer.deliver)(context, Err(error)),
        }
    }
}

/// Tasks.
impl Context<'_> {
    /// See [`Engine::start`](crate::Engine::start).
    pub fn start(&mut self, callee: impl Callee, args: impl Arguments) -> Result<Task> {
        callee.resolve(self, |context, procedure, last_form| {
            let inner = Coroutine::call(procedure.clone(), context.handles(args)?);
            Ok(Task { callee: place_of(context, procedure, last_form), ..Task::new(inner) })
        })
    }

    fn handles(&mut self, args: impl Arguments) -> Result<Vec<Handle>> {
        self.inner.collect_if_due()?;
        self.inner.convert(|cx| {
            let mut row = osier_vm::Arguments::new();
            args.push_to(cx, &mut row)?;
            Ok(row.into_iter().map(|arg| cx.root(arg)).collect())
        })
    }

    /// See [`Engine::resume_with`](crate::Engine::resume_with). Within a host function it is an error.
    pub fn resume_with<T: FromValue>(
        &mut self,
        task: &mut Task,
        value: impl IntoValue,
        fuel: u64,
    ) -> Result<Step<T>> {
        if task.has_yielded {
            task.inner.supply(Ok(self.value(value)?.0));
        }
        Ok(match self.flushed(|context| task.advance(context, fuel))? {
            Step::Done(value) => Step::Done(self.result(value, task.place())?),
            Step::Yielded(value) => Step::Yielded(self.result(value, task.place())?),
            Step::Paused => Step::Paused,
            Step::Waiting => Step::Waiting,
        })
    }

    /// See [`Engine::resume`](crate::Engine::resume). Within a host function it is an error.
    pub fn resume<T: FromValue>(&mut self, task: &mut Task, fuel: u64) -> Result<Poll<T>> {
        match self.flushed(|context| task.advance(context, fuel))? {
            Step::Done(value) => self.result(value, task.place()).map(Poll::Ready),
            _ => Ok(Poll::Pending),
        }
    }

    /// Runs `task` as a future is polled.
    pub(crate) fn poll<T: FromValue>(&mut self, task: &mut Task, waker: &Waker) -> Poll<Result<T>> {
        task.set_waker(waker);
        let polled = self.resume(task, ASYNC_SLICE)?;
        if polled.is_pending() && task.awaited.is_none() {
            waker.wake_by_ref();
        }
        polled.map(Ok)
    }
}

impl fmt::Debug for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Task").field("fuel_spent", &self.fuel_spent()).finish_non_exhaustive()
    }
}
