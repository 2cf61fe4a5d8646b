//! Named environments: top levels beside the main one.

use osier_ast::near_name;
use osier_reader::{Source, Span};
use osier_runtime::Handle;

use crate::locate::{self, Origin};
use crate::source::NAMELESS;
use crate::{Callee, Context, Engine, Error, FromValue, IntoSource, IntoValue, Result, errors};

/// Named environments.
impl Engine {
    /// Runs `script`, which is Scheme, in a top level of its own, and calls that `name`.
    ///
    /// The script sees the standard library and the host's vocabulary, but not what other scripts
    /// have defined. Those can `(import (name))` its definitions, and the host can
    /// [call](Engine::call) one as `(name, procedure)`.
    ///
    /// To load a name again replaces all its definitions at once, also for importers. If the new
    /// script fails, even while it runs, the old ones stay.
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// engine.load_environment("tax", "(define (rate) 19)")?;
    /// engine.load_environment("shop", "(import (tax)) (define (gross net) (+ net (rate)))")?;
    /// engine.load_environment("tax", "(define (rate) 20)")?;
    /// assert!(engine.load_environment("tax", "(define (rate) 0) (car 1)").is_err());
    /// assert_eq!(engine.call::<u32>(("shop", "gross"), (100,))?, 120);
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn load_environment(&mut self, name: &str, script: impl IntoSource) -> Result<()> {
        self.context().load_environment(name, script)
    }

    /// Forgets the environment `name`, and tells whether there was one. What it held is freed, unless
    /// something else holds it too.
    pub fn unload_environment(&mut self, name: &str) -> Result<bool> {
        self.context().unload_environment(name)
    }

    /// The names of the environments that are loaded, oldest first.
    pub fn environments(&self) -> Vec<String> {
        self.env.borrowed(|inner| inner.environment_names()).unwrap_or_default()
    }

    /// As [`Engine::eval`], in a named environment. What it defines lasts until that is loaded again.
    pub fn eval_in<T: FromValue>(
        &mut self,
        environment: &str,
        script: impl IntoSource,
    ) -> Result<T> {
        self.context().eval_in(environment, script)
    }

    /// As [`Engine::get`], for a variable that a named environment has itself defined.
    pub fn get_in<T: FromValue>(&mut self, environment: &str, name: &str) -> Result<T> {
        self.context().get_in(environment, name)
    }

    /// Defines a variable in a named environment alone. It lasts until that is loaded again.
    ///
    /// Code that was loaded after an [`Engine::set`] of the same name keeps the shared variable.
    pub fn set_in(&mut self, environment: &str, name: &str, value: impl IntoValue) -> Result<()> {
        self.context().set_in(environment, name, value)
    }
}

/// Named environments.
impl Context<'_> {
    /// See [`Engine::load_environment`].
    pub fn load_environment(&mut self, name: &str, script: impl IntoSource) -> Result<()> {
        let mut source = script.into_source()?;
        if source.name() == NAMELESS && source.path().is_none() {
            source = Source::new(format!("<{name}>"), source.text());
        }
        self.flushed(|context| context.inner.load_environment(name, &source))?;
        locate::forget(&mut self.inner, name);
        locate::remember(&mut self.inner, &source, Some(name));
        Ok(())
    }

    /// See [`Engine::unload_environment`].
    pub fn unload_environment(&mut self, name: &str) -> Result<bool> {
        self.inner.unload_environment(name).inspect(|_| locate::forget(&mut self.inner, name))
    }

    /// See [`Engine::eval_in`].
    pub fn eval_in<T: FromValue>(
        &mut self,
        environment: &str,
        script: impl IntoSource,
    ) -> Result<T> {
        let source = script.into_source()?;
        self.evaluate(|cx| cx.inner.parse_in(environment, &source).and_then(|it| cx.run(it)))
    }

    /// See [`Engine::get_in`].
    pub fn get_in<T: FromValue>(&mut self, environment: &str, name: &str) -> Result<T> {
        match (self.inner.get_in(environment, name)?, T::OMITTED) {
            (Some(found), _) => {
                self.convert_variable(&found, Origin::VariableIn(environment, name))
            }
            (None, Some(omitted)) => Ok(omitted()),
            (None, None) => Err(self.undefined_in(environment, name)),
        }
    }

    /// See [`Engine::set_in`].
    pub fn set_in(&mut self, environment: &str, name: &str, value: impl IntoValue) -> Result<()> {
        let value = self.value(value)?.0;
        self.evaluate(|cx| {
            cx.inner.definition_in(environment, name, value).and_then(|it| cx.run(it))
        })
    }

    #[cold]
    fn undefined_in(&mut self, environment: &str, name: &str) -> Error {
        let known = self.inner.definitions_in(environment).unwrap_or_default();
        errors::undefined(name, near_name(name, known))
    }
}

/// The name of an environment, and that of a variable which it has defined.
impl<E: AsRef<str>> Callee for (E, &str) {
    fn resolve<T>(
        self,
        context: &mut Context<'_>,
        then: impl FnOnce(&mut Context<'_>, &Handle, Option<&Span>) -> Result<T>,
    ) -> Result<T> {
        let (environment, name) = (self.0.as_ref(), self.1);
        let found = context.inner.get_in(environment, name)?;
        let found = found.ok_or_else(|| context.undefined_in(environment, name))?;
        then(context, &found, None)
    }
}
