//! Groups of the host's names.

use std::fmt;
use std::sync::Arc;

use indexmap::IndexMap;
use osier_ast::{Export, Global, Home, LibraryName};
use osier_reader::Name;
use osier_runtime::Handle;

use super::Lowering;
use crate::{Context, Form, Function, IntoValue, Object, Result};

/// Functions, values and forms that belong together: a [library](crate::Engine::register_module)
/// that scripts import, or the words that exist only [within a form](Form::scope).
///
/// ```
/// use osier::{Engine, Module};
///
/// let geometry = Module::new().value("tau", std::f64::consts::TAU).function("hypot", f64::hypot);
/// let mut engine = Engine::new();
/// engine.register_module("app geometry", geometry)?;
/// assert_eq!(engine.eval::<f64>("(import (app geometry)) (hypot 3 4)")?, 5.0);
/// # Ok::<(), osier::Error>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct Module {
    members: IndexMap<Name, Member>,
}

type Make = dyn FnOnce(&mut Context<'_>, &str) -> Result<Handle> + Send;

type Install = fn(&mut Context<'_>) -> Result<Vec<(Name, Handle)>>;

enum Member {
    Variable(Box<Make>),
    Form(Form),
    Class(Install),
}

/// A member of a module that has been given to an engine.
#[derive(Clone)]
pub(crate) enum Installed {
    Variable(Global),
    Form(Arc<Lowering>),
}

impl Module {
    /// A module with nothing in it.
    pub fn new() -> Module {
        Module::default()
    }

    /// Adds a function, as [`Engine::register`](crate::Engine::register) would.
    pub fn function<S>(self, name: &str, function: impl Function<S, Output: IntoValue>) -> Module {
        self.variable(name, |context, name| context.procedure(name, function))
    }

    /// Adds a function, as [`Engine::register_async`](crate::Engine::register_async) would.
    pub fn async_function<S>(
        self,
        name: &str,
        function: impl Function<S, Output: Future<Output: IntoValue + 'static> + Send + 'static>,
    ) -> Module {
        self.variable(name, |context, name| context.async_procedure(name, function))
    }

    /// Adds a variable, which scripts cannot assign.
    pub fn value(self, name: &str, value: impl IntoValue + Send + 'static) -> Module {
        self.variable(name, |context, _| Ok(context.value(value)?.0))
    }

    /// Adds what [`Engine::register_class`](crate::Engine::register_class) would define.
    pub fn class<T: Object>(mut self) -> Module {
        // Functions that take the class must find it registered.
        let name = format!("#<{}>", T::NAME).into();
        self.members.shift_insert(0, name, Member::Class(|context| context.install_class::<T>()));
        self
    }

    /// Adds a special form.
    pub fn form(mut self, name: &str, form: Form) -> Module {
        self.members.insert(name.into(), Member::Form(form));
        self
    }

    pub(crate) fn variable(
        mut self,
        name: &str,
        make: impl FnOnce(&mut Context<'_>, &str) -> Result<Handle> + Send + 'static,
    ) -> Module {
        self.members.insert(name.into(), Member::Variable(Box::new(make)));
        self
    }

    /// Gives the members their values, in new globals of `library`.
    pub(crate) fn install(
        self,
        context: &mut Context<'_>,
        library: &LibraryName,
    ) -> Result<Vec<(Name, Installed)>> {
        let mut installed = Vec::new();
        for (name, member) in self.members {
            let values = match member {
                Member::Form(form) => {
                    installed.push((name.clone(), Installed::Form(form.install(context, &name)?)));
                    continue;
                }
                Member::Variable(make) => vec![(name.clone(), make(context, &name)?)],
                Member::Class(install) => install(context)?,
            };
            for (name, value) in values {
                let global = context.hidden_global(library, &name, &value)?;
                installed.push((name, Installed::Variable(global)));
            }
        }
        Ok(installed)
    }
}

impl Context<'_> {
    /// A new global that holds `value`, and that no name means yet.
    pub(crate) fn hidden_global(
        &mut self,
        library: &LibraryName,
        name: &str,
        value: &Handle,
    ) -> Result<Global> {
        let global = Global::new(Home::Library(library.clone()), name).marked();
        self.inner.define_global(&global, value).map(|()| global)
    }
}

impl From<Installed> for Export {
    fn from(installed: Installed) -> Export {
        match installed {
            Installed::Variable(global) => Export::Variable(global),
            Installed::Form(form) => Export::Form(form),
        }
    }
}

impl fmt::Debug for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.members.keys()).finish()
    }
}
