//! Rust's closures as a script's procedures.

use std::any::Any;
use std::marker::PhantomData;

use osier_eval::builtin::Reply;
use osier_eval::internal::Evaluator;
use osier_runtime::{Arity, Handle, Result};

use crate::convert::{Intake, give};
use crate::parameter::{Parameter, arity};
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
/// | `&str`, or `&T` for an [`Object`](crate::Object) | One argument |
/// | An `Option` of those | One argument, which can be left out if all after it can |
/// | [`Rest<T>`](crate::Rest), last | All further arguments |
///
/// Before them may stand `&mut T` for the state that was [lent](crate::Engine::lend), or
/// [`&mut Context`](Context) for all that an engine can do.
///
/// Its result is any [`IntoValue`]. An `Err` is an error that the script can catch; if it does not,
/// the host can [downcast](Error::downcast_ref) it again. A panic becomes an error too.
///
/// It is `Send + Sync`, so that a snapshot can share it.
#[diagnostic::on_unimplemented(
    message = "scripts cannot call this function",
    note = "name the type of each parameter: `FromValue`, `&str`, `&T` for an `Object`, or `Rest`",
    note = "before those may stand `&mut Context`, or `&mut T` for lent state"
)]
pub trait Function<Signature>: Send + Sync + 'static {
    /// What it returns.
    type Output;

    #[doc(hidden)]
    const ARITY: Arity;

    /// Calls it with the running procedure's arguments from `first` on.
    #[doc(hidden)]
    fn apply(&self, context: &mut Context<'_>, first: usize) -> Result<Self::Output>;
}

/// Marks the signature of a function that has only a script's arguments.
pub struct Plain;
/// Marks the signature of a function that starts with `&mut Context`.
pub struct WithContext;
/// Marks the signature of a function that starts with `&mut S`.
pub struct WithState<S>(PhantomData<S>);

/// Implements [`Function`] for one number of parameters and one kind of leading parameter.
macro_rules! function {
    (
        $marker:ty $(where $state:ident)?, |$context:ident| $($lead:ty = $value:expr)?;
        $($arg:ident: $type:ident $mode:ident),*
    ) => {
        impl<Run, Out, $($state: Any + Unpin,)? $($type: Parameter<$mode>, $mode),*>
            Function<($marker, ($(($type, $mode),)*))> for Run
        where
            // The first bound infers the types, and the second lets them borrow for any lifetime.
            Run: Fn($($lead,)? $($type),*) -> Out + Send + Sync + 'static,
            Run: for<'a> Fn($($lead,)? $($type::Given<'a>),*) -> Out,
        {
            type Output = Out;

            const ARITY: Arity = arity(&[$($type::SHAPE),*]);

            #[inline]
            #[allow(unused_variables, reason = "there may be no parameters")]
            fn apply(&self, $context: &mut Context<'_>, first: usize) -> Result<Out> {
                let ($($arg,)*) = $context.inner.arguments(|cx, args| -> Result<_> {
                    let (args, intake) = (&mut args.get(first..).unwrap_or(&[]), Intake::new(cx));
                    Ok(($($type::take(args, &intake)?,)*))
                })?;
                let run: &dyn for<'a> Fn($($lead,)? $($type::Given<'a>),*) -> Out = self;
                Ok(run($($value,)? $($type::give($arg, &mut None)),*))
            }
        }
    };
}

macro_rules! functions {
    ($(($($parameters:tt)*))*) => {$(
        function!(Plain, |context|; $($parameters)*);
        function!(WithContext, |context| &mut Context<'_> = context; $($parameters)*);
        function!(WithState<S> where S, |context| &mut S = context.state()?; $($parameters)*);
    )*};
}

functions! {
    ()
    (a: A MA)
    (a: A MA, b: B MB)
    (a: A MA, b: B MB, c: C MC)
    (a: A MA, b: B MB, c: C MC, d: D MD)
    (a: A MA, b: B MB, c: C MC, d: D MD, e: E ME)
    (a: A MA, b: B MB, c: C MC, d: D MD, e: E ME, f: F MF)
    (a: A MA, b: B MB, c: C MC, d: D MD, e: E ME, f: F MF, g: G MG)
    (a: A MA, b: B MB, c: C MC, d: D MD, e: E ME, f: F MF, g: G MG, h: H MH)
}

/// Calls `function` with the running procedure's arguments from `first` on, and replies with its
/// result.
#[inline]
pub(crate) fn answer<S>(
    function: &impl Function<S, Output: IntoValue>,
    inner: &mut Evaluator<'_>,
    first: usize,
) -> Result<Reply> {
    let output = function.apply(&mut Context::nested(inner), first)?;
    inner.reply(|cx, _| give(cx, output))
}

impl Context<'_> {
    pub(crate) fn procedure<S, F>(&mut self, name: &str, function: F) -> Result<Handle, Error>
    where
        F: Function<S, Output: IntoValue>,
    {
        self.inner.function(name, F::ARITY, move |inner| answer(&function, inner, 0))
    }

    pub(crate) fn async_procedure<S, F>(&mut self, name: &str, function: F) -> Result<Handle, Error>
    where
        F: Function<S, Output: Future<Output: IntoValue + 'static> + Send + 'static>,
    {
        let culprit = osier_reader::Name::new(name);
        self.inner.function(name, F::ARITY, move |inner| {
            let future = function.apply(&mut Context::nested(inner), 0)?;
            Ok(Reply::later(Box::new(Awaited::new(culprit.clone(), future))))
        })
    }
}
