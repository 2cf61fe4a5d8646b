//! Binding forms, aliases and modules. The lowerer keeps too little of them to tell what they were.

use std::sync::Arc;

use indexmap::IndexMap;
use osier_ast::{Export, LibraryName};
use osier_reader::Name;

use crate::form::{Installed, Lowering};
use crate::{Context, Form, Module, Result, errors};

/// What has been bound here. Each compilation clones it.
#[derive(Clone, Default)]
pub(super) struct Register(pub Arc<Tables>);

#[derive(Clone, Default)]
pub(super) struct Tables {
    pub syntax: IndexMap<Name, Bound>,
    pub modules: IndexMap<LibraryName, Vec<(Name, Installed)>>,
}

#[derive(Clone)]
pub(super) enum Bound {
    Form(Arc<Lowering>),
    Alias(Name),
}

impl Context<'_> {
    pub(crate) fn bind_form(&mut self, name: &str, form: Form) -> Result<()> {
        let form = form.install(self, name)?;
        self.inner.lowerer().bind(name, Export::Form(form.clone()));
        self.tables().syntax.insert(name.into(), Bound::Form(form));
        Ok(())
    }

    pub(crate) fn bind_alias(&mut self, name: &str, standard: &str) -> Result<()> {
        let lowerer = self.inner.lowerer();
        let known = lowerer.standard_name(&Name::new(standard));
        let known = known.ok_or_else(|| errors::undefined(standard, None))?;
        lowerer.bind(name, Export::Standard(known));
        self.tables().syntax.insert(name.into(), Bound::Alias(standard.into()));
        Ok(())
    }

    pub(crate) fn bind_module(&mut self, name: &str, module: Module) -> Result<()> {
        let name = LibraryName::new(name.split_whitespace());
        let members = module.install(self, &name)?;
        let exports = members.iter().cloned().map(|(name, member)| (name, member.into()));
        self.inner.lowerer().add_library(name.clone(), exports);
        self.tables().modules.insert(name, members);
        Ok(())
    }

    fn tables(&mut self) -> &mut Tables {
        Arc::make_mut(&mut self.inner.language_state::<Register>().0)
    }
}
