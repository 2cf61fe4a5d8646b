//! Async functions that borrow their arguments or what they have captured.

use std::pin::Pin;

use osier_runtime::{Arity, Result};

use super::closures::{Plain, WithContext, for_each_arity};
use super::parameter::{Parameter, arity};
use super::{Function, Lead};
use crate::convert::Intake;
use crate::task::Awaited;
use crate::{AsyncContext, Context, IntoValue};

/// An async function or closure as a [`Function`], also for a [method](crate::Class::method).
///
/// It may borrow its arguments across an `await`. A closure is cloned for each call, so what it
/// captures is `Clone`, as a pool of connections is. A first parameter of type [`AsyncContext`] lets
/// it call the script back.
///
/// A script can call it within [`Engine::eval_async`](crate::Engine::eval_async),
/// [`call_async`](crate::Engine::call_async) and a [task](crate::Engine::start), unless a function
/// that is not async is waiting for the script. Anywhere else a call is an error.
///
/// ```
/// # tokio::runtime::Runtime::new().unwrap().block_on(async {
/// let (mut engine, host) = (osier::Engine::new(), String::from("example.org"));
/// engine.register("url", osier::Async(async move |path: &str| format!("{host}/{path}")))?;
/// assert_eq!(engine.eval_async::<String>("(url 'docs)").await?, "example.org/docs");
/// # Ok::<(), osier::Error>(())
/// # }).unwrap();
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Async<F>(pub F);

/// A function whose future may borrow from `Args`, which a bound on `FnOnce` cannot say.
pub trait Lending<'a, Args, Out> {
    fn start(self, args: Args) -> Pin<Box<dyn Future<Output = Out> + Send + 'a>>;
}

macro_rules! lending {
    ($($arg:ident: $type:ident),*) => {
        impl<'a, Run, Fut, $($type),*> Lending<'a, ($($type,)*), Fut::Output> for Run
        where
            Run: FnOnce($($type),*) -> Fut,
            Fut: Future + Send + 'a,
        {
            fn start(self, ($($arg,)*): ($($type,)*)) -> Pin<Box<dyn Future<Output = Fut::Output> + Send + 'a>> {
                Box::pin(self($($arg),*))
            }
        }
    };
}

macro_rules! asynchronous {
    ($($first:ident $first_mode:ident)?; $($arg:ident: $type:ident $mode:ident),*) => {
        lending!(lead: Lead0 $(, $arg: $type)*);
        asynchronous!(@impl Plain, []; $($arg: $type $mode),*);
        asynchronous!(@impl WithContext, [script: AsyncContext]; $($arg: $type $mode),*);
    };
    (@impl $marker:ty, [$($lead:ident: $lead_type:ty)?]; $($arg:ident: $type:ident $mode:ident),*) => {
        #[allow(unused_variables, reason = "there may be no parameters")]
        impl<Run, Fut, Out, $($type, $mode),*> Function<($marker, ($(($type, $mode),)*))> for Async<Run>
        where
            Run: FnOnce($($lead_type,)? $($type),*) -> Fut + Clone + Send + Sync + 'static,
            Run: for<'a> Lending<'a, ($($lead_type,)? $($type::Given<'a>,)*), Out>,
            Fut: Future<Output = Out>,
            Out: IntoValue + 'static,
            $($type: Parameter<$mode, Taken: Send> + 'static, $mode: 'static,)*
        {
            type Output = Awaited;

            const ARITY: Arity = arity(&[$($type::SHAPE),*]);
            const LEAD: Lead = Lead::Context;
            const CHANGES_OBJECTS: bool = false;

            fn apply(&self, context: &mut Context<'_>, first: usize) -> Result<Awaited> {
                let ($($arg,)*) = context.inner.arguments(|cx, args| -> Result<_> {
                    let (args, intake) = (&mut args.get(first..).unwrap_or(&[]), Intake::new(cx));
                    Ok(($($type::take(args, &intake)?,)*))
                })?;
                let (run, requests) = (self.0.clone(), None::<crate::task::Requests>);
                $(let ($lead, requests) = <$lead_type>::new();)?
                let future = async move {
                    $(let mut $arg = ($arg, None);)*
                    let future = run.start(($($lead,)? $($type::give($arg.0, &mut $arg.1),)*));
                    future.await
                };
                Ok(Awaited::new(future, requests))
            }
        }
    };
}

lending!();
for_each_arity!(asynchronous);
