//! Running a slice at a time, and as a future.

use std::any::Any;
use std::future::poll_fn;
use std::task::Poll;

use osier_eval::Role;
use osier_eval::internal::Coroutine;

use crate::{Arguments, Callee, Engine, FromValue, IntoSource, Result, Task};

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

    /// Runs `task` until it ends, has spent about `fuel` more, or waits for an async function. That
    /// function's future is polled once at each call.
    ///
    /// The [limits](Engine::set_limits) hold for all the slices of a task together. While a host
    /// function or form is waiting for the script, the task does not pause; it does as soon as that
    /// has returned.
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
