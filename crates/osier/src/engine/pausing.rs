//! Running a slice at a time, and as a future.

use std::any::Any;
use std::future::poll_fn;
use std::task::Poll;

use osier_eval::Role;
use osier_eval::internal::Coroutine;

use crate::{Arguments, Callee, Engine, FromValue, IntoSource, IntoValue, Result, Step, Task};

/// Pausing and async.
impl Engine {
    /// Prepares a call, to be [resumed](Engine::resume) a slice at a time. Nothing runs yet.
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// let script = engine.compile("(length (sort (iota 5000) >))")?;
    /// let mut task = engine.start(&script, ())?;
    /// while engine.resume::<u32>(&mut task, 1000)?.is_pending() {
    ///     // Draw a frame.
    /// }
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn start(&mut self, callee: impl Callee, args: impl Arguments) -> Result<Task> {
        self.context().start(callee, args)
    }

    /// Runs `task` until it ends, yields, has spent about `fuel` more, or waits for an async function.
    /// If it stands at a `yield`, that gives `value`; otherwise `value` is dropped.
    ///
    /// The engine's [limits](Engine::set_limits) hold for all the slices of a task together, unless it
    /// has [its own](Task::set_limits). While a host function or form is waiting for the script, the
    /// task does not pause; it does as soon as that has returned.
    ///
    /// ```
    /// use osier::Step;
    ///
    /// let mut engine = osier::Engine::new();
    /// let script = engine.compile("(* 2 (yield 1))")?;
    /// let mut task = engine.start(&script, ())?;
    /// assert_eq!(engine.resume_with(&mut task, (), 1000)?, Step::Yielded(1));
    /// assert_eq!(engine.resume_with(&mut task, 21, 1000)?, Step::Done(42));
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn resume_with<T: FromValue>(
        &mut self,
        task: &mut Task,
        value: impl IntoValue,
        fuel: u64,
    ) -> Result<Step<T>> {
        self.context().resume_with(task, value, fuel)
    }

    /// As [`Engine::resume_with`], for a host that wants only the final result.
    pub fn resume<T: FromValue>(&mut self, task: &mut Task, fuel: u64) -> Result<Poll<T>> {
        self.context().resume(task, fuel)
    }

    /// As [`Engine::eval`], for a script that may call [async functions](Engine::register_async).
    ///
    /// The future needs no particular runtime, yields now and then while the script computes, and can
    /// be dropped at any time.
    pub fn eval_async<T: FromValue>(
        &mut self,
        script: impl IntoSource,
    ) -> impl Future<Output = Result<T>> + Send {
        let program = self.context().program(script, Role::Addition);
        let task = program.map(|program| Task::new(Coroutine::new(program)));
        async move { self.finish(&mut (), task).await }
    }

    /// As [`Engine::call`], and as [`Engine::eval_async`].
    pub fn call_async<T: FromValue>(
        &mut self,
        callee: impl Callee,
        args: impl Arguments,
    ) -> impl Future<Output = Result<T>> + Send {
        let task = self.start(callee, args);
        async move { self.finish(&mut (), task).await }
    }

    /// As [`Engine::call_async`], with `state` [lent](Engine::lend) for as long as the future lives.
    pub fn call_async_with<T: FromValue>(
        &mut self,
        state: &mut (impl Any + Send),
        callee: impl Callee,
        args: impl Arguments,
    ) -> impl Future<Output = Result<T>> + Send {
        let task = self.start(callee, args);
        self.finish(state, task)
    }

    async fn finish<T: FromValue>(
        &mut self,
        state: &mut impl Any,
        task: Result<Task>,
    ) -> Result<T> {
        let mut task = task?;
        poll_fn(|poller| self.lend(state).poll(&mut task, poller.waker())).await
    }
}
