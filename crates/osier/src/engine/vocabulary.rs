//! The names that the host gives an engine.

use crate::convert::give;
use crate::{Context, Engine, Form, Function, IntoValue, Module, Object, Result};

/// The host's vocabulary.
impl Engine {
    /// Defines `name` as a Rust [function](Function).
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// engine.register("repeat", |text: &str, times: Option<u8>| text.repeat(times.unwrap_or(2).into()))?;
    /// assert_eq!(engine.eval::<String>(r#"(repeat "ha")"#)?, "haha");
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn register<S>(
        &mut self,
        name: &str,
        function: impl Function<S, Output: IntoValue>,
    ) -> Result<()> {
        let procedure = self.context().procedure(name, function)?;
        self.env.define(name, &procedure)
    }

    /// Defines the [functions](crate::Class::function) of `T`, such as its constructor, and its predicate,
    /// whose name is that of `T` and a `?`. Scripts can use objects of `T` without this too.
    pub fn register_class<T: Object>(&mut self) -> Result<()> {
        let functions = self.context().install_class::<T>()?;
        functions.iter().try_for_each(|(name, procedure)| self.env.define(name, procedure))
    }

    /// As [`Engine::register`] with [`Async`](crate::Async), for a function that returns a future which
    /// borrows nothing. It may take lent state or a [`Context`] while it makes that future.
    pub fn register_async<S>(
        &mut self,
        name: &str,
        function: impl Function<S, Output: Future<Output: IntoValue + 'static> + Send + 'static>,
    ) -> Result<()> {
        let procedure = self.context().async_procedure(name, function)?;
        self.env.define(name, &procedure)
    }

    /// Defines `name` as a special [form](Form), for the scripts that are compiled from now on.
    pub fn register_form(&mut self, name: &str, form: Form) -> Result<()> {
        self.context().bind_form(name, form)
    }

    /// Makes `module` a library: with the name `"app geometry"`, scripts can
    /// `(import (app geometry))`.
    pub fn register_module(&mut self, name: &str, module: Module) -> Result<()> {
        self.context().bind_module(name, module)
    }

    /// Makes `name` mean what `standard` means in the standard library: a procedure or a keyword.
    /// This is how a [bare](Engine::bare) engine gets its pick of them.
    ///
    /// ```
    /// let mut engine = osier::Engine::bare();
    /// engine.alias("IF", "if")?;
    /// engine.alias("<", "<")?;
    /// assert_eq!(engine.eval::<i32>("(IF (< 1 2) 10 20)")?, 10);
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn alias(&mut self, name: &str, standard: &str) -> Result<()> {
        self.context().bind_alias(name, standard)
    }

    /// Has `resolver` asked for the value of a name that is not defined, each time that it is used.
    /// If it gives none, the use is an error as usual.
    ///
    /// Since any name may then have a meaning, none is reported as undefined before it is run.
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// engine.set_resolver(|_, name| Ok(name.strip_prefix('$').map(str::to_uppercase)));
    /// assert_eq!(engine.eval::<String>("$home")?, "HOME");
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn set_resolver<T: IntoValue>(
        &mut self,
        resolver: impl Fn(&mut Context<'_>, &str) -> Result<Option<T>> + Send + Sync + 'static,
    ) {
        self.env.set_host_resolver(move |inner, name| {
            let found = resolver(&mut Context::nested(inner), name)?;
            inner.enter(|cx| found.map(|value| Ok(cx.root(give(cx, value)?))).transpose())
        });
    }

    /// The names that a script in the engine's [language](Engine::set_language) can use at its top
    /// level, sorted.
    pub fn names(&self) -> Vec<String> {
        let language = self.env.borrowed(|inner| *inner.default_language());
        language.map(|it| self.env.names_in(it)).iter().flatten().map(ToString::to_string).collect()
    }
}
