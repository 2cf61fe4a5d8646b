//! [`Function`] for closures of each number of parameters.

use std::any::{Any, TypeId, type_name};
use std::marker::PhantomData;
use std::sync::{Mutex, PoisonError};
use std::thread::{self, ThreadId};

use osier_runtime::{Arity, Cx, Result, Value as Raw};

use super::parameter::{Leading, Parameter, arity};
use super::{Function, Lead};
use crate::convert::Intake;
use crate::object::{Exclusive, Instance};
use crate::{Context, errors};

/// Marks the signature of a function that has only a script's arguments.
pub struct Plain;
/// Marks the signature of a function that starts with `&mut Context`.
pub struct WithContext;
/// Marks the signature of a function that starts with `&mut S`.
pub struct WithState<S>(PhantomData<S>);

/// An `FnMut` closure as a [`Function`].
///
/// The engines of a snapshot share its state, and take turns. If it calls the script, which calls it
/// again, that is an error.
///
/// ```
/// let mut engine = osier::Engine::new();
/// let mut last = 0;
/// engine.register("next-id", osier::Stateful::new(move || { last += 1; last }))?;
/// assert_eq!(engine.eval::<u32>("(next-id) (next-id)")?, 2);
/// # Ok::<(), osier::Error>(())
/// ```
#[derive(Debug)]
pub struct Stateful<F> {
    function: Mutex<F>,
    user: Mutex<Option<ThreadId>>,
}

impl<F> Stateful<F> {
    /// Wraps `function`.
    pub fn new(function: F) -> Stateful<F> {
        Stateful { function: Mutex::new(function), user: Mutex::new(None) }
    }

    fn with<T>(&self, work: impl FnOnce(&mut F) -> Result<T>) -> Result<T> {
        struct Turn<'a>(&'a Mutex<Option<ThreadId>>);

        impl Drop for Turn<'_> {
            fn drop(&mut self) {
                *self.0.lock().unwrap_or_else(PoisonError::into_inner) = None;
            }
        }

        let (user, me) =
            (|| self.user.lock().unwrap_or_else(PoisonError::into_inner), thread::current().id());
        if *user() == Some(me) {
            return Err(errors::in_use("function's state"));
        }
        let mut function = self.function.lock().unwrap_or_else(PoisonError::into_inner);
        let _turn = Turn(&self.user);
        *user() = Some(me);
        work(&mut function)
    }
}

/// The first of `args` as a function's leading `&mut S`.
fn receiver<'h, S: Any>(cx: Cx<'h>, args: &mut &[Raw<'h>]) -> Result<Exclusive<S>> {
    let value = args.split_off_first().map_or(Raw::UNSPECIFIED, |value| *value);
    Exclusive::take(cx, value, type_name::<S>().rsplit("::").next().unwrap_or_default())
}

/// Whether a leading `&mut S` is the first of `args`, and not the lent state.
#[inline]
fn is_receiver<S: Any>(is_lent: bool, arity: Arity, args: &[Raw<'_>]) -> bool {
    !arity.accepts(args.len())
        || !is_lent
            && args.first().is_some_and(|&it| Instance::of(it).is_some_and(Instance::is::<S>))
}

/// Runs `$body` with `$run` as the closure in `$this`, which is an `Fn` or else a [`Stateful`].
macro_rules! with_closure {
    (Fn, $this:expr, |$run:ident: $type:ty| $body:expr) => {{
        let $run: &$type = $this;
        Ok($body)
    }};
    (FnMut, $this:expr, |$run:ident: $type:ty| $body:expr) => {
        $this.with(|$run| {
            let $run: &mut $type = $run;
            Ok($body)
        })
    };
}

/// Implements [`Function`] for one number of parameters, with each kind of leading parameter.
macro_rules! function {
    ($this:ty, $kind:ident + $share:ident; $($first:ident $first_mode:ident)?; $($arg:ident: $type:ident $mode:ident),*) => {
        function!(@impl $this, $kind + $share, Plain, [] [] [$($first: Leading<$first_mode>)?] [$($type $mode)*] {
            const LEAD: Lead = Lead::Nothing;

            #[inline]
            fn apply(&self, context: &mut Context<'_>, first: usize) -> Result<Out> {
                let ($($arg,)*) = context.inner.arguments(|cx, args| function!(@take cx, args.get(first..).unwrap_or(&[]), $($type)*))?;
                function!(@call self, $kind, [] $($arg $type)*)
            }

            #[inline]
            fn apply_to<'h>(&self, cx: Cx<'h>, args: &[Raw<'h>]) -> Result<Out> {
                let ($($arg,)*) = function!(@take cx, args, $($type)*)?;
                function!(@call self, $kind, [] $($arg $type)*)
            }
        });
        function!(@impl $this, $kind + $share, WithContext, [] [&mut Context<'_>] [] [$($type $mode)*] {
            const LEAD: Lead = Lead::Context;

            #[inline]
            fn apply(&self, context: &mut Context<'_>, first: usize) -> Result<Out> {
                let ($($arg,)*) = context.inner.arguments(|cx, args| function!(@take cx, args.get(first..).unwrap_or(&[]), $($type)*))?;
                function!(@call self, $kind, [&mut Context<'_> = context] $($arg $type)*)
            }
        });
        function!(@impl $this, $kind + $share, WithState<S>, [S] [&mut S] [] [$($type $mode)*] {
            const LEAD: Lead = Lead::State(TypeId::of::<S>);

            #[inline]
            fn apply(&self, context: &mut Context<'_>, first: usize) -> Result<Out> {
                let is_lent = context.inner.state.is::<S>();
                let (mut object, ($($arg,)*)) = context.inner.arguments(|cx, args| -> Result<_> {
                    let mut args = args.get(first..).unwrap_or(&[]);
                    let is_receiver = is_receiver::<S>(is_lent, const { arity(&[$($type::SHAPE),*]) }, args);
                    let object = is_receiver.then(|| receiver::<S>(cx, &mut args)).transpose()?;
                    Ok((object, function!(@take cx, args, $($type)*)?))
                })?;
                let state = object.as_mut().map_or_else(|| context.state(), |it| Ok(it.get()))?;
                function!(@call self, $kind, [&mut S = state] $($arg $type)*)
            }

            #[inline]
            fn apply_to<'h>(&self, cx: Cx<'h>, mut args: &[Raw<'h>]) -> Result<Out> {
                let mut object = receiver::<S>(cx, &mut args)?;
                let ($($arg,)*) = function!(@take cx, args, $($type)*)?;
                function!(@call self, $kind, [&mut S = object.get()] $($arg $type)*)
            }
        });
    };
    (
        @impl $this:ty, $kind:ident + $share:ident, $marker:ty,
        [$($state:ident)?] [$($lead:ty)?] [$($bound:tt)*] [$($type:ident $mode:ident)*] { $($items:tt)* }
    ) => {
        #[allow(unused_variables, unused_mut, reason = "there may be no parameters")]
        impl<Run, Out, $($state: Any + Unpin,)? $($type: Parameter<$mode>, $mode),*>
            Function<($marker, ($(($type, $mode),)*))> for $this
        where
            // The first bound infers the types, and the second lets them borrow for any lifetime.
            Run: $kind($($lead,)? $($type),*) -> Out + Send + $share + 'static,
            Run: for<'a> $kind($($lead,)? $($type::Given<'a>),*) -> Out,
            $($bound)*
        {
            type Output = Out;

            const ARITY: Arity = arity(&[$($type::SHAPE),*]);
            const CHANGES_OBJECTS: bool =
                matches!(<Self as Function<($marker, ($(($type, $mode),)*))>>::LEAD, Lead::State(_)) $(|| $type::CHANGES_OBJECT)*;

            $($items)*
        }
    };
    (@take $cx:expr, $args:expr, $($type:ident)*) => {{
        let (mut args, intake) = ($args, Intake::new($cx));
        let mut take = || -> Result<_> { Ok(($($type::take(&mut args, &intake)?,)*)) };
        take()
    }};
    (@call $this:expr, $kind:ident, [$($lead:ty = $value:expr)?] $($arg:ident $type:ident)*) => {
        with_closure!($kind, $this, |run: dyn for<'a> $kind($($lead,)? $($type::Given<'a>),*) -> Out| {
            $(let mut $arg = ($arg, None);)*
            run($($value,)? $($type::give($arg.0, &mut $arg.1)),*)
        })
    };
}

macro_rules! closures {
    ($($parameters:tt)*) => {
        function!(Run, Fn + Sync; $($parameters)*);
        function!(Stateful<Run>, FnMut + Send; $($parameters)*);
    };
}

/// Invokes a macro for each number of parameters, with the first of them apart.
macro_rules! for_each_arity {
    ($each:ident) => {
        $each!(;);
        $each!(A MA; a: A MA);
        $each!(A MA; a: A MA, b: B MB);
        $each!(A MA; a: A MA, b: B MB, c: C MC);
        $each!(A MA; a: A MA, b: B MB, c: C MC, d: D MD);
        $each!(A MA; a: A MA, b: B MB, c: C MC, d: D MD, e: E ME);
        $each!(A MA; a: A MA, b: B MB, c: C MC, d: D MD, e: E ME, f: F MF);
        $each!(A MA; a: A MA, b: B MB, c: C MC, d: D MD, e: E ME, f: F MF, g: G MG);
        $each!(A MA; a: A MA, b: B MB, c: C MC, d: D MD, e: E ME, f: F MF, g: G MG, h: H MH);
    };
}

pub(super) use for_each_arity;

for_each_arity!(closures);
