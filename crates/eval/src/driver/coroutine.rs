//! Evaluations that can be set aside and resumed.

use std::any::Any;
use std::time::{Duration, Instant};

use osier_reader::Diagnostic;
use osier_runtime::{Handle, Result};
use osier_vm::{Start, Stop};

use super::upcalls::Above;
use super::{Evaluator, Translation};

/// An evaluation that is [advanced](Evaluator::advance) a slice at a time. Between slices its frames
/// are a continuation in the heap, so the environment can do other work, and dropping it is safe.
#[derive(Default)]
pub struct Coroutine {
    /// What to run before the program's next step.
    next: Option<Start>,
    program: Option<Translation>,
    fuel_spent: u64,
    elapsed: Duration,
}

/// How far a [`Coroutine`] has come.
pub enum Progress {
    /// It has ended with that value.
    Done(Handle),
    /// Its slice of fuel is spent.
    Paused,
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
        Coroutine { next: Some(Start::Call(procedure, args)), ..Coroutine::default() }
    }

    /// Gives the outcome of the function that it waits for.
    pub fn supply(&mut self, outcome: Result<Handle>) {
        if let Some(Start::Resume(_, awaited)) = &mut self.next {
            *awaited = outcome;
        }
    }

    /// The fuel of all its slices so far.
    pub fn fuel_spent(&self) -> u64 {
        self.fuel_spent
    }

    /// The program that it runs, if it runs one.
    pub fn program(&self) -> Option<&Translation> {
        self.program.as_ref()
    }

    fn proceed(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        until: u64,
    ) -> Result<Progress, Diagnostic> {
        let mut last = Handle::UNSPECIFIED;
        loop {
            if let (None, Some(program)) = (&self.next, &mut self.program) {
                self.next = evaluator.next_step(program)?.map(|step| Start::Call(step, Vec::new()));
            }
            let Some(start) = self.next.take() else { return Ok(Progress::Done(last)) };
            // What the last step gave must not outlive its use.
            drop(last);
            let Evaluator { machine, data, state } = evaluator.reborrow();
            let (continuation, progress) =
                match machine.run_slice(&mut Above { data, state }, start, until)? {
                    (Stop::Done, value) => {
                        last = value;
                        continue;
                    }
                    (Stop::Paused(continuation), _) => (continuation, Progress::Paused),
                    (Stop::Waiting(continuation, token), _) => {
                        (continuation, Progress::Waiting(token))
                    }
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
        let started = self.data.limits.timeout.map(|_| Instant::now());
        let Coroutine { fuel_spent, elapsed, .. } = *coroutine;
        let until = fuel_spent.saturating_add(slice.max(1));
        let progress = self.metered(fuel_spent, elapsed, |this| coroutine.proceed(this, until));
        coroutine.fuel_spent = self.machine.fuel_spent();
        coroutine.elapsed += started.map_or(Duration::ZERO, |started| started.elapsed());
        if progress.is_err() {
            (coroutine.next, coroutine.program) = (None, None);
        }
        progress
    }

    pub(crate) fn busy() -> Diagnostic {
        Diagnostic::error("osier::run::busy", "this environment is in the middle of an evaluation")
    }
}
