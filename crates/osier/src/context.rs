//! An engine while it is in use.

use std::any::{Any, type_name};
use std::marker::PhantomPinned;

use osier_ast::standard::is_fallback;
use osier_ast::{Exp, Global};
use osier_eval::internal::Evaluator;
use osier_eval::{Role, Translation};
use osier_reader::Span;
use osier_runtime::{Borrowing, Cx, Handle, View, equal, loan, print};
use osier_vm::Signature;

use crate::convert::path::Path;
use crate::convert::{give, take, take_noting};
use crate::locate::{self, Origin};
use crate::{Arguments, Error, FromValue, IntoSource, IntoValue, Procedure, Result, Value, errors};

/// An [`Engine`](crate::Engine), with the state that its host has lent.
///
/// [`Engine::lend`](crate::Engine::lend) gives one, and so does a script when it calls a host
/// [function](crate::Function) or [form](crate::Form). What those run through it counts against the
/// limits of the evaluation that is under way.
pub struct Context<'a> {
    pub(crate) inner: Evaluator<'a>,
    /// Whether there may be output to write out when an evaluation ends.
    flushes: bool,
    /// Lent state is `Unpin` and this is not, which tells the two apart as a function's parameter.
    _not_state: PhantomPinned,
}

/// What can be called: the name of a variable, a `&Procedure`, a `&Value`, or the names of an
/// [environment](crate::Engine::load_environment) and of its variable, as a pair.
pub trait Callee {
    #[doc(hidden)]
    fn resolve<T>(
        self,
        context: &mut Context<'_>,
        then: impl FnOnce(&mut Context<'_>, &Handle, Option<&Span>) -> Result<T>,
    ) -> Result<T>;
}

/// Where the code is that gives the result of `procedure`, unless its `last_form` is known.
#[cold]
pub(crate) fn place_of(
    context: &Context<'_>,
    procedure: &Handle,
    last_form: Option<&Span>,
) -> Span {
    let defined = || context.inner.enter(|cx| Signature::of(cx.value(procedure).ok()?)?.definition);
    last_form.cloned().or_else(defined).unwrap_or_else(Span::unknown)
}

macro_rules! callees {
    ($($($type:ty),+ => |$this:ident, $context:ident| $handle:expr, $last_form:expr;)*) => {$($(
        impl Callee for $type {
            #[inline]
            fn resolve<T>(
                self,
                $context: &mut Context<'_>,
                then: impl FnOnce(&mut Context<'_>, &Handle, Option<&Span>) -> Result<T>,
            ) -> Result<T> {
                let $this = self;
                let handle = $handle;
                then($context, handle, $last_form)
            }
        }
    )+)*};
}

callees! {
    &str, &String => |name, context| &context.variable(name)?, None;
    &Procedure => |held, context| &held.0, held.1.as_ref();
    &Value => |held, context| &held.0, None;
}

/// Running scripts.
impl<'a> Context<'a> {
    #[inline]
    pub(crate) fn new(inner: Evaluator<'a>, flushes: bool) -> Context<'a> {
        Context { inner, flushes, _not_state: PhantomPinned }
    }

    #[inline]
    pub(crate) fn nested(inner: &'a mut Evaluator<'_>) -> Context<'a> {
        Context::new(inner.reborrow(), false)
    }

    /// The state that was lent. It is an error if that is not a `T`.
    #[inline]
    pub fn state<T: Any>(&mut self) -> Result<&mut T> {
        self.inner.state.downcast_mut().ok_or_else(|| errors::not_lent(type_name::<T>()))
    }

    /// Has `work` use the state that [`Engine::lend_borrowing`](crate::Engine::lend_borrowing) has
    /// lent. It is an error if that is not a `T`.
    pub fn with_borrowing<T: Borrowing + 'static, R>(
        &mut self,
        work: impl for<'b> FnOnce(&mut T::For<'b>) -> R,
    ) -> Result<R> {
        loan::visit::<T, R>(self.inner.state, work)
            .ok_or_else(|| errors::not_lent(type_name::<T>()))
    }

    /// See [`Engine::eval`](crate::Engine::eval).
    pub fn eval<T: FromValue>(&mut self, script: impl IntoSource) -> Result<T> {
        self.evaluate(|context| {
            context.program(script, Role::Addition).and_then(|it| context.run(it))
        })
    }

    /// Parses `script`, in the language that it asks for.
    pub(crate) fn program(&mut self, script: impl IntoSource, role: Role) -> Result<Translation> {
        let source = script.into_source()?;
        self.inner.parse(self.inner.language_of(&source)?, &source, role)
    }

    /// See [`Engine::load`](crate::Engine::load).
    pub fn load(&mut self, script: impl IntoSource) -> Result<()> {
        self.evaluate(|context| {
            context.steps(script)?.iter().try_for_each(|step| context.call(step, ()))
        })
    }

    /// See [`Engine::compile`](crate::Engine::compile).
    pub fn compile(&mut self, script: impl IntoSource) -> Result<Procedure> {
        self.evaluate(|context| match <[_; 1]>::try_from(context.steps(script)?) {
            Ok([only]) => Ok(only),
            Err(steps) => {
                let sequence = context.inner.global(&Global::system("%sequence"))?;
                let last_form = steps.last().and_then(|step| step.1.clone());
                let all: Procedure =
                    context.call(&Value(sequence.unwrap_or(Handle::NIL)), (steps,))?;
                Ok(Procedure(all.0, last_form))
            }
        })
    }

    /// Compiles all of `script`, or else changes nothing.
    fn steps(&mut self, script: impl IntoSource) -> Result<Vec<Procedure>> {
        let compile = |inner: &mut Evaluator<'_>| {
            let source = script.into_source()?;
            let program = Context::nested(inner).program(&source, Role::Reload)?;
            let trees = inner.lower(program)?;
            if trees.iter().any(|tree| matches!(tree, Exp::Def { .. })) {
                locate::remember(inner, &source, None);
            }
            trees
                .into_iter()
                .map(|tree| {
                    let place = tree.span().clone();
                    Ok(Procedure(inner.compile_step(tree)?, Some(place)))
                })
                .collect()
        };
        self.inner.tentatively(compile, Result::is_ok)
    }

    /// See [`Engine::call`](crate::Engine::call).
    #[inline]
    pub fn call<T: FromValue>(&mut self, callee: impl Callee, args: impl Arguments) -> Result<T> {
        self.flushed(|context| {
            callee.resolve(context, |context, procedure, last_form| {
                let mut misfit = None;
                let outcome = context.inner.call_with(
                    procedure,
                    |cx, row| args.push_to(cx, row),
                    |cx, result| take_noting(cx, result, &mut misfit),
                );
                outcome.map_err(|error| match misfit {
                    Some(path) => {
                        let place = place_of(context, procedure, last_form);
                        context.in_result(error, &path, &place)
                    }
                    None => error,
                })
            })
        })
    }

    /// See [`Engine::purely`](crate::Engine::purely).
    pub fn purely<T>(&mut self, work: impl FnOnce(&mut Context<'_>) -> Result<T>) -> Result<T> {
        self.flushed(|context| context.inner.purely(|inner| work(&mut Context::nested(inner))))
    }

    /// See [`Engine::evaluate`](crate::Engine::evaluate).
    pub(crate) fn evaluate<T>(
        &mut self,
        work: impl FnOnce(&mut Context<'_>) -> Result<T>,
    ) -> Result<T> {
        self.flushed(|context| context.inner.evaluate(|inner| work(&mut Context::nested(inner))))
    }

    /// Does `work`, and writes out what it has printed.
    #[inline]
    pub(crate) fn flushed<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outcome = work(self);
        if self.flushes { self.inner.flushed(outcome) } else { outcome }
    }
}

/// Variables and values.
impl Context<'_> {
    /// See [`Engine::get`](crate::Engine::get).
    pub fn get<T: FromValue>(&mut self, name: &str) -> Result<T> {
        // A variable that the script may or may not define is not the standard procedure of that name.
        let is_absent = T::OMITTED.is_some()
            && is_fallback(name)
            && self.inner.global(&Global::program(name))?.is_none();
        match (self.inner.get(name).filter(|_| !is_absent), T::OMITTED) {
            (Some(found), _) => self.convert_variable(&found, Origin::Variable(name)),
            (None, Some(omitted)) => Ok(omitted()),
            (None, None) => Err(self.undefined(name)),
        }
    }

    fn variable(&mut self, name: &str) -> Result<Handle> {
        self.inner.get(name).ok_or_else(|| self.undefined(name))
    }

    #[cold]
    fn undefined(&mut self, name: &str) -> Error {
        errors::undefined(
            name,
            self.inner.lowerer().advice_for(&Global::program(name), &Span::unknown()),
        )
    }

    /// See [`Engine::set`](crate::Engine::set).
    pub fn set(&mut self, name: &str, value: impl IntoValue) -> Result<()> {
        let value = self.value(value)?;
        self.inner.define(name, &value.0)
    }

    /// See [`Engine::value`](crate::Engine::value).
    pub fn value(&mut self, value: impl IntoValue) -> Result<Value> {
        let value = self.inner.convert(|cx| Ok(Value(cx.root(give(cx, value)?))))?;
        self.inner.collect_if_due().map(|()| value)
    }

    /// See [`Engine::convert`](crate::Engine::convert).
    pub fn convert<T: FromValue>(&mut self, value: &Value) -> Result<T> {
        self.inner.collect_if_due()?;
        self.inner.convert(|cx| take(cx, cx.value(&value.0)?))
    }

    pub(crate) fn convert_variable<T: FromValue>(
        &mut self,
        value: &Handle,
        origin: Origin<'_>,
    ) -> Result<T> {
        self.convert_or(value, |context, error, path| {
            locate::place(&mut context.inner, error, path, origin)
        })
    }

    /// Converts what the code at `place` has given.
    pub(crate) fn result<T: FromValue>(&mut self, value: Handle, place: &Span) -> Result<T> {
        self.convert_or(&value, |context, error, path| context.in_result(error, path, place))
    }

    /// Converts `value`, and has `place` amend the error if it does not fit.
    fn convert_or<T: FromValue>(
        &mut self,
        value: &Handle,
        place: impl FnOnce(&mut Self, Error, &Path) -> Error,
    ) -> Result<T> {
        let mut misfit = None;
        let take = |cx: Cx<'_>| take_noting(cx, cx.value(value)?, &mut misfit);
        // An immediate value is no work to convert, and so needs no budget.
        let outcome = match value.is_immediate() {
            true => self.inner.visit(take),
            false => self.inner.collect_if_due().and_then(|()| self.inner.convert(take)),
        };
        outcome.map_err(|error| match misfit {
            Some(path) => place(self, error, &path),
            None => error,
        })
    }

    /// Places an error in converting what the code at `place` has given.
    #[cold]
    fn in_result(&mut self, mut error: Error, path: &Path, place: &Span) -> Error {
        if !path.steps.is_empty() {
            error = locate::place(&mut self.inner, error, path, Origin::Code(place));
        }
        errors::in_result(error, place)
    }

    /// See [`Engine::write`](crate::Engine::write).
    pub fn write(&mut self, value: &Value) -> Result<String> {
        let language = *self.inner.default_language();
        self.inner.write(language, &value.0)
    }

    /// The several values that `value` stands for if `values` made it, and else itself alone.
    pub fn values(&mut self, value: &Value) -> Result<Vec<Value>> {
        self.inner.visit(|cx| match cx.value(&value.0)?.view() {
            View::Values(values) => Ok(values.iter().map(|it| Value(cx.root(it))).collect()),
            _ => Ok(vec![value.clone()]),
        })
    }

    /// The text that Scheme's `display` gives for `value`, in which strings have no quotes.
    pub fn display(&mut self, value: &Value) -> Result<String> {
        self.inner.convert(|cx| print::display(cx, cx.value(&value.0)?))
    }

    /// Whether two values are `equal?`.
    pub fn equal(&mut self, a: &Value, b: &Value) -> Result<bool> {
        self.inner.convert(|cx| equal::equal(cx, cx.value(&a.0)?, cx.value(&b.0)?))
    }

    /// Spends `units` of fuel, and fails if a limit is reached or the engine is interrupted. A host
    /// function that works for long calls this now and then.
    pub fn charge(&mut self, units: usize) -> Result<()> {
        self.inner.visit(|cx| cx.charge(units))
    }
}

osier_reader::opaque_debug!(Context<'_>);
