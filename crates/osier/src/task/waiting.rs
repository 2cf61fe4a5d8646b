//! A call of an async function that has yet to finish, and its calls back into the script.

use std::pin::Pin;
use std::sync::{Arc, Weak};
use std::task::{self, Poll, Waker};

use futures_channel::{mpsc, oneshot};
use futures_core::Stream;
use osier_eval::builtin::Reply;
use osier_eval::internal::Evaluator;
use osier_reader::Name;
use osier_runtime::{Cause, Cx, Fault, Handle, Value as Raw};
use osier_vm::{catching_panics, internal};

use crate::convert::give;
use crate::{Arguments, Context, FromValue, IntoValue, Procedure, Result, Value, errors};

/// Makes the value of what a host's future gave.
type Make = Box<dyn for<'h> FnOnce(Cx<'h>) -> Result<Raw<'h>, Fault>>;

pub(crate) type Requests = mpsc::UnboundedReceiver<Request>;

type Deliver = Box<dyn FnOnce(&mut Context<'_>, Result<Handle>) + Send>;

/// The way back to the function that has asked for a callback.
pub(super) struct Answer {
    pub deliver: Deliver,
    /// What the future of [`AsyncContext::call`] holds.
    interest: Weak<()>,
}

impl Answer {
    pub fn is_wanted(&self) -> bool {
        self.interest.strong_count() > 0
    }
}

type Gather = Box<dyn FnOnce(&mut Context<'_>) -> Result<Vec<Handle>> + Send>;

pub(crate) struct Request {
    pub(super) procedure: Handle,
    pub(super) arguments: Gather,
    pub(super) answer: Answer,
}

/// How an [`Async`](crate::Async) function calls the script back.
///
/// ```
/// use osier::{Async, AsyncContext, Procedure, Value};
///
/// async fn retrying(script: AsyncContext, work: Procedure) -> osier::Result<Value> {
///     match script.call(&work, (1,)).await {
///         Err(_) => script.call(&work, (2,)).await,
///         done => done,
///     }
/// }
///
/// # tokio::runtime::Runtime::new().unwrap().block_on(async {
/// let mut engine = osier::Engine::new();
/// engine.register("retrying", Async(retrying))?;
/// assert_eq!(engine.eval_async::<u8>("(retrying (lambda (n) (/ 6 (- n 1))))").await?, 6);
/// # Ok::<(), osier::Error>(())
/// # }).unwrap();
/// ```
#[derive(Clone)]
pub struct AsyncContext(mpsc::UnboundedSender<Request>);

impl AsyncContext {
    pub(crate) fn new() -> (AsyncContext, Option<Requests>) {
        let (sender, receiver) = mpsc::unbounded();
        (AsyncContext(sender), Some(receiver))
    }

    /// Calls `procedure` as part of the script's task: under its limits, and with its parameters. The
    /// procedure may wait, pause and yield.
    ///
    /// An error in it comes here first. If the function returns that error, the script's handler gets
    /// the object that was raised. Calls are made one at a time. After the function has returned, a call is
    /// an error.
    ///
    /// To drop this future, as a timeout does, abandons the call where it next waits or pauses. The
    /// `after` thunks of its `dynamic-wind`s do not run.
    pub async fn call<T: FromValue + Send + 'static>(
        &self,
        procedure: &Procedure,
        args: impl Arguments + Send + 'static,
    ) -> Result<T> {
        let ((sender, receiver), interest) = (oneshot::channel(), Arc::new(()));
        let deliver: Deliver = Box::new(|context, outcome| {
            _ = sender.send(outcome.and_then(|value| context.convert(&Value(value))));
        });
        let request = Request {
            procedure: procedure.0.clone(),
            arguments: Box::new(|context| context.handles(args)),
            answer: Answer { deliver, interest: Arc::downgrade(&interest) },
        };
        _ = self.0.unbounded_send(request);
        receiver.await.unwrap_or_else(|_| Err(errors::call_ended()))
    }
}

osier_reader::opaque_debug!(AsyncContext);

/// A call of an async function that has yet to finish.
pub struct Awaited {
    name: Name,
    future: Pin<Box<dyn Future<Output = Make> + Send>>,
    requests: Option<Requests>,
}

/// What an async function has for its task.
pub(super) enum News {
    Outcome(Result<Handle, Fault>),
    Request(Request),
}

impl Awaited {
    pub(crate) fn new(
        future: impl Future<Output: IntoValue + 'static> + Send + 'static,
        requests: Option<Requests>,
    ) -> Self {
        let future = async move {
            let output = future.await;
            let make: Make = Box::new(move |cx| give(cx, output));
            make
        };
        Awaited { name: Name::default(), future: Box::pin(future), requests }
    }

    pub(super) fn poll(&mut self, context: &Context<'_>, waker: &Waker) -> Option<News> {
        self.outcome(context, waker).map(News::Outcome).or_else(|| {
            let poller = &mut task::Context::from_waker(waker);
            match Pin::new(self.requests.as_mut()?).poll_next(poller) {
                Poll::Ready(request) => request.map(News::Request),
                Poll::Pending => None,
            }
        })
    }

    /// Polls the function, and leaves any requests of it in their queue.
    pub(super) fn outcome(
        &mut self,
        context: &Context<'_>,
        waker: &Waker,
    ) -> Option<Result<Handle, Fault>> {
        let poller = &mut task::Context::from_waker(waker);
        let polled = catching_panics(|| {
            Ok(self.future.as_mut().poll(poller).map(|make| {
                context.inner.enter(|cx| Ok(cx.root(make(cx).map_err(|it| reraised(cx, it))?)))
            }))
        });
        match polled.unwrap_or_else(|panic| Poll::Ready(Err(panic))) {
            Poll::Ready(outcome) => Some(outcome.map_err(|it| it.in_procedure(&self.name))),
            Poll::Pending => None,
        }
    }
}

/// The `raise` that `fault` reports, if it does so and the script may still handle it.
fn reraised(cx: Cx<'_>, fault: Fault) -> Fault {
    let Cause::Diagnosed(_, error) = fault.cause() else { return fault };
    error.raised().and_then(|it| cx.value(it).ok()).map_or(fault, |value| Fault::raise(cx, value))
}

impl IntoValue for Awaited {
    fn into_value(self, _: Cx<'_>) -> Result<Raw<'_>, Fault> {
        Err(internal())
    }

    fn reply(self, name: &Name, _: &mut Evaluator<'_>) -> Result<Reply, Fault> {
        Ok(Reply::later(Box::new(Awaited { name: name.clone(), ..self })))
    }
}
