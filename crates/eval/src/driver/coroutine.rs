//! Evaluations that can be set aside and resumed.

use std::any::Any;
use std::time::Duration;

use osier_reader::{Diagnostic, ErrorKind};
use osier_runtime::clock::Instant;
use osier_runtime::{Handle, Result};
use osier_vm::{Start, Stop};

use super::upcalls::Above;
use super::{Evaluator, Translation};
use crate::limits::Limits;

/// An evaluation that is [advanced](Evaluator::advance) a slice at a time. Between slices its frames
/// are a continuation in the heap, so the environment can do other work, and dropping it is safe.
#[derive(Default)]
pub struct Coroutine {
    /// What to run before the program's next step.
    next: Option<Start>,
    program: Option<Translation>,
    /// The continuations that wait for a function which is calling the script back, outermost first.
    waiting: Vec<Handle>,
    /// Its own limits, which start anew whenever it yields.
    limits: Option<Limits>,
    /// The fuel that it had spent when the limits last started.
    fuel_before: u64,
    fuel_spent: u64,
    elapsed: Duration,
}

/// How far a [`Coroutine`] has come.
pub enum Progress {
    /// It has ended with that value.
    Done(Handle),
    /// Its slice of fuel is spent.
    Paused,
    /// It has yielded that value, and can be [supplied](Coroutine::supply) with one.
    Yielded(Handle),
    /// A [callback](Coroutine::call_back) has ended so, and it waits as it did before.
    CalledBack(Result<Handle, Diagnostic>),
    /// It needs to be [supplied](Coroutine::supply) with what a host's function gave this token for.
    Waiting(Box<dyn Any + Send>),
}

impl Coroutine {
    /// One that runs `program`.
    pub fn new(program: Translation) -> Coroutine {
        Coroutine { program: Some(program), ..Coroutine::default() }
    }

    /// One that makes a call.
    pub fn call(procedure: Handle, args: Vec<Handle>) -> Coroutine {
        Coroutine { next: Some(Start::Call(procedure, args, None)), ..Coroutine::default() }
    }

    /// Gives the outcome of the function that it waits for.
    #[inline]
    pub fn supply(&mut self, outcome: Result<Handle>) {
        if let Some(Start::Resume(_, awaited)) = &mut self.next {
            *awaited = outcome;
        }
    }

    /// Has it make a call for the function that it waits for.
    pub fn call_back(&mut self, procedure: Handle, args: Vec<Handle>) {
        if let Some(Start::Resume(continuation, _)) = self.next.take() {
            self.next = Some(Start::Call(procedure, args, Some(continuation.clone())));
            self.waiting.push(continuation);
        }
    }

    /// Drops the callbacks from that `depth` on, so that it waits again for the function that made it.
    pub fn abandon_callbacks(&mut self, depth: usize) {
        if let Some(continuation) = self.waiting.drain(depth..).next() {
            self.next = Some(Start::Resume(continuation, Ok(Handle::UNSPECIFIED)));
        }
    }

    /// Gives it limits of its own on fuel and time, which start now and whenever it yields.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = Some(limits);
        self.renew_limits();
    }

    fn renew_limits(&mut self) {
        self.fuel_before += std::mem::take(&mut self.fuel_spent);
        self.elapsed = Duration::ZERO;
    }

    /// The fuel of all its slices so far.
    #[inline]
    pub fn fuel_spent(&self) -> u64 {
        self.fuel_before + self.fuel_spent
    }

    /// The program that it runs, if it runs one.
    pub fn program(&self) -> Option<&Translation> {
        self.program.as_ref()
    }

    #[inline]
    fn proceed(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        until: u64,
    ) -> Result<Progress, Diagnostic> {
        let mut last = Handle::UNSPECIFIED;
        loop {
            if let (None, Some(program)) = (&self.next, &mut self.program) {
                self.next =
                    evaluator.next_step(program)?.map(|step| Start::Call(step, Vec::new(), None));
            }
            let Some(start) = self.next.take() else { return Ok(Progress::Done(last)) };
            // What the last step gave must not outlive its use.
            drop(last);
            let Evaluator { machine, data, state } = evaluator.reborrow();
            let (continuation, progress) =
                match machine.run_slice(&mut Above { data, state }, start, until) {
                    Ok((Stop::Done, value)) if let Some(waiting) = self.waiting.pop() => {
                        (waiting, Progress::CalledBack(Ok(value)))
                    }
                    Ok((Stop::Done, value)) => {
                        last = value;
                        continue;
                    }
                    Ok((Stop::Paused(continuation), _)) => (continuation, Progress::Paused),
                    Ok((Stop::Yielded(continuation), value)) => {
                        (continuation, Progress::Yielded(value))
                    }
                    Ok((Stop::Waiting(continuation, token), _)) => {
                        (continuation, Progress::Waiting(token))
                    }
                    Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Exit(_)) => {
                        return Err(error);
                    }
                    Err(error) if let Some(waiting) = self.waiting.pop() => {
                        (waiting, Progress::CalledBack(Err(error)))
                    }
                    Err(error) => return Err(error),
                };
            self.next = Some(Start::Resume(continuation, Ok(Handle::UNSPECIFIED)));
            return Ok(progress);
        }
    }
}

impl Evaluator<'_> {
    /// Runs `coroutine` until it ends or waits, or has spent about `slice` more fuel. The limits on
    /// fuel and time hold for all its slices together. After an error it has ended.
    pub fn advance(
        &mut self,
        coroutine: &mut Coroutine,
        slice: u64,
    ) -> Result<Progress, Diagnostic> {
        if self.is_evaluating() {
            return Err(Evaluator::busy());
        }
        let limits = coroutine.limits.unwrap_or(self.data.limits);
        let started = limits.timeout.map(|_| (Instant::now(), self.data.time_stopped));
        let Coroutine { fuel_spent, elapsed, .. } = *coroutine;
        let until = fuel_spent.saturating_add(slice.max(1));
        let progress =
            self.metered(limits.budget(elapsed), fuel_spent, |this| coroutine.proceed(this, until));
        coroutine.fuel_spent = self.machine.fuel_spent();
        coroutine.elapsed += started.map_or(Duration::ZERO, |(started, stopped)| {
            started.elapsed().saturating_sub(self.data.time_stopped - stopped)
        });
        match progress {
            Ok(Progress::Yielded(_)) if coroutine.limits.is_some() => coroutine.renew_limits(),
            Ok(_) => {}
            Err(_) => {
                (coroutine.next, coroutine.program, coroutine.waiting) = (None, None, Vec::new())
            }
        }
        progress
    }

    pub(crate) fn busy() -> Diagnostic {
        Diagnostic::error("osier::run::busy", "this environment is in the middle of an evaluation")
    }
}
