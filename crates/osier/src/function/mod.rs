//! Rust's closures as a script's procedures.

mod asynchronous;
mod closures;
pub(crate) mod parameter;

use std::any::TypeId;

pub use asynchronous::Async;
pub use closures::{Stateful, WithState};
use osier_eval::builtin::Reply;
use osier_eval::internal::Evaluator;
use osier_reader::Name;
use osier_runtime::{Arity, Cx, Fault, Handle, Result, Value as Raw};
use osier_vm::{Description, HostHeader, catching_panics, internal};

use crate::convert::give;
use crate::object::{Classes, recount};
use crate::task::Awaited;
use crate::{Context, Error, IntoValue};

/// A Rust function or closure that scripts can call. Name the types of a closure's parameters;
/// `Signature` is then inferred.
///
/// It has up to eight parameters of these types:
///
/// | Type | Takes |
/// |---|---|
/// | Any [`FromValue`](crate::FromValue) | One argument |
/// | `&str`, `&[u8]`, `&Path`, or `&T` for an [`Object`](crate::Object) | One argument |
/// | An `Option` of those | One argument, which can be left out if all after it can |
/// | `&mut T` for an [`Object`](crate::Object) | One argument, which nothing else may be using |
/// | [`Rest<T>`](crate::Rest), last | All further arguments |
///
/// Before them may stand `&mut T` for the state that was [lent](crate::Engine::lend), or
/// [`&mut Context`](Context) for all that an engine can do.
///
/// Its result is any [`IntoValue`]. An `Err` is an error that the script can catch; if it does not,
/// the host can [downcast](Error::downcast_ref) it again. A panic becomes an error too.
///
/// It is `Fn + Send + Sync`, so that a snapshot can share it. [`Stateful`] makes one of an `FnMut`,
/// and [`Async`] of an async function.
#[diagnostic::on_unimplemented(
    message = "scripts cannot call this function",
    note = "name the type of each parameter: `FromValue`, `&str`, a reference to an `Object`, or `Rest`",
    note = "before those may stand `&mut Context`, or `&mut T` for lent state",
    note = "its result cannot borrow: give a `String` for a `&str`",
    note = "wrap an `FnMut` in `Stateful::new`, and an async function in `Async`"
)]
pub trait Function<Signature>: Send + Sync + 'static {
    /// What it returns.
    type Output;

    #[doc(hidden)]
    const ARITY: Arity;

    #[doc(hidden)]
    const LEAD: Lead;

    #[doc(hidden)]
    const CHANGES_OBJECTS: bool;

    /// Calls it with the running procedure's arguments from `first` on.
    #[doc(hidden)]
    fn apply(&self, context: &mut Context<'_>, first: usize) -> Result<Self::Output>;

    /// Calls it with no context. A leading `&mut T` is then the first argument.
    #[doc(hidden)]
    fn apply_to<'h>(&self, _: Cx<'h>, _: &[Raw<'h>]) -> Result<Self::Output> {
        Err(internal())
    }

    #[doc(hidden)]
    fn description(&self) -> Option<&Description> {
        None
    }
}

/// What a function needs beside a script's arguments.
#[derive(Clone, Copy)]
pub enum Lead {
    Nothing,
    Context,
    /// The lent state of that type, or else an object of it.
    State(fn() -> TypeId),
}

/// A [`Function`] with the names of its parameters and its documentation, for scripts' errors and
/// for tools. The attributes [`module`](macro@crate::module) and [`methods`](macro@crate::methods) make these.
///
/// ```
/// let mut engine = osier::Engine::new();
/// engine.register("hypot", osier::Documented::new("x y", "The distance from 0.", f64::hypot))?;
/// let error = engine.eval::<f64>("(hypot 3)").unwrap_err();
/// assert_eq!(error.help(), Some("it is called as (hypot x y)"));
/// # Ok::<(), osier::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Documented<F>(Description, F);

impl<F> Documented<F> {
    /// The `parameters` are written as in a call, such as `text [radix]` or `glue word ...`.
    pub fn new(parameters: &str, doc: &str, function: F) -> Documented<F> {
        Documented(Description { parameters: parameters.into(), doc: doc.into() }, function)
    }
}

impl<S, F: Function<S>> Function<S> for Documented<F> {
    type Output = F::Output;

    const ARITY: Arity = F::ARITY;
    const LEAD: Lead = F::LEAD;
    const CHANGES_OBJECTS: bool = F::CHANGES_OBJECTS;

    #[inline]
    fn apply(&self, context: &mut Context<'_>, first: usize) -> Result<F::Output> {
        self.1.apply(context, first)
    }

    #[inline]
    fn apply_to<'h>(&self, cx: Cx<'h>, args: &[Raw<'h>]) -> Result<F::Output> {
        self.1.apply_to(cx, args)
    }

    fn description(&self) -> Option<&Description> {
        Some(&self.0)
    }
}

/// Calls `function` with the running procedure's arguments from `first` on, and replies with its
/// result.
#[inline]
pub(crate) fn answer<S, F: Function<S, Output: IntoValue>>(
    (name, function): (&Name, &F),
    inner: &mut Evaluator<'_>,
    first: usize,
) -> Result<Reply> {
    let output = function.apply(&mut Context::nested(inner), first);
    let output = output.map_err(|fault| with_usage(fault, name, function.description()))?;
    if F::CHANGES_OBJECTS {
        inner.arguments(recount)?;
    }
    output.reply(name, inner)
}

/// Calls `function` within a builtin, which is quicker than a call of a host's function. The outer
/// error is that of an argument.
#[inline]
pub(crate) fn answer_at_once<'h, S, F: Function<S, Output: IntoValue>>(
    function: &F,
    cx: Cx<'h>,
    args: &[Raw<'h>],
) -> Result<Result<Raw<'h>>> {
    cx.note_effect();
    let run = || {
        let output = function.apply_to(cx, args)?;
        Ok(if F::CHANGES_OBJECTS { recount(cx, args) } else { Ok(()) }
            .and_then(|()| give(cx, output)))
    };
    // A panic is the function's own error, and no argument's.
    catching_panics(|| Ok(run())).unwrap_or_else(|panic| Ok(Err(panic)))
}

/// Adds to the error of a wrong argument how the function is called.
#[cold]
pub(crate) fn with_usage(fault: Fault, name: &str, description: Option<&Description>) -> Fault {
    let usage = description.filter(|_| fault.is_wrong_type()).map(|it| it.usage(name));
    usage.into_iter().fold(fault, Fault::with_help)
}

/// `arity` with one more argument in front.
pub(crate) const fn with_receiver(Arity { min, max }: Arity) -> Arity {
    Arity { min: min + 1, max: if let Some(max) = max { Some(max + 1) } else { None } }
}

impl Context<'_> {
    pub(crate) fn procedure<S, F>(&mut self, name: &str, function: F) -> Result<Handle, Error>
    where
        F: Function<S, Output: IntoValue>,
    {
        let (own, description) = (Name::new(name), function.description().cloned());
        let header = self.header(name, F::ARITY, F::LEAD, description.as_ref());
        self.inner.function(header, move |inner| answer((&own, &function), inner, 0))
    }

    pub(crate) fn async_procedure<S, F>(&mut self, name: &str, function: F) -> Result<Handle, Error>
    where
        F: Function<S, Output: Future<Output: IntoValue + 'static> + Send + 'static>,
    {
        let (own, description) = (Name::new(name), function.description().cloned());
        let header = self.header(name, F::ARITY, F::LEAD, description.as_ref());
        self.inner.function(header, move |inner| {
            Awaited::new(function.apply(&mut Context::nested(inner), 0)?, None).reply(&own, inner)
        })
    }

    /// Only of a registered class is it known beforehand that a leading `&mut T` is an argument.
    pub(crate) fn header<'a>(
        &mut self,
        name: &'a str,
        arity: Arity,
        lead: Lead,
        description: Option<&'a Description>,
    ) -> HostHeader<'a> {
        let (arity, takes_object) = match lead {
            Lead::State(id) if self.inner.language_state::<Classes>().contains(id()) => {
                (with_receiver(arity), false)
            }
            Lead::State(_) => (arity, true),
            _ => (arity, false),
        };
        HostHeader { name, arity, takes_object, description }
    }
}
