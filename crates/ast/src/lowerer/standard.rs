//! What a lowerer knows of the standard library. It is all looked up on demand.

use std::sync::{Arc, PoisonError, RwLock};

use hashbrown::HashMap;
use osier_reader::Name;

use crate::expand::Expander;
use crate::macros::Macro;
use crate::{Catalogue, Exports, Keyword, LibraryName, Lowerer};

pub(super) struct Standard {
    pub catalogue: Arc<dyn Catalogue>,
    /// The system macros that have been compiled.
    macros: RwLock<HashMap<Name, Arc<Macro>>>,
}

impl Standard {
    pub fn new(catalogue: Arc<dyn Catalogue>) -> Standard {
        Standard { catalogue, macros: RwLock::default() }
    }
}

impl Lowerer {
    pub(crate) fn sees_prelude(&self) -> bool {
        !self.is_bare && !self.sees_only_imports
    }

    /// The system name that `name` stands for in a program that neither defines nor imports it.
    pub(crate) fn given_name(&self, name: &Name) -> Option<Name> {
        match Keyword::named(name) {
            Some(Keyword::Import | Keyword::DefineLibrary) if !self.is_bare => Some(name.clone()),
            _ if !self.sees_prelude() => None,
            Some(_) => Some(name.clone()),
            None => self.standard.as_ref().filter(|_| self.has_prelude)?.catalogue.prelude(name),
        }
    }

    pub(crate) fn standard_library(&self, name: &LibraryName) -> Option<Exports> {
        self.standard.as_ref().filter(|_| !self.is_bare)?.catalogue.library(name)
    }

    /// The libraries that need no file.
    pub(crate) fn library_names(&self) -> Vec<LibraryName> {
        let standard = self.standard.iter().flat_map(|standard| standard.catalogue.libraries());
        standard.filter(|_| !self.is_bare).chain(self.top.libraries.keys().cloned()).collect()
    }

    pub(crate) fn system_macro(&self, name: &Name) -> Option<Arc<Macro>> {
        let Standard { catalogue, macros } = &**self.standard.as_ref()?;
        if let Some(known) = macros.read().unwrap_or_else(PoisonError::into_inner).get(name) {
            return Some(known.clone());
        }
        let form = catalogue.system_macro(name)?;
        // Compiling it needs only keywords, and no program pays for being the first to use it.
        let mut lowerer = Lowerer { standard: None, ..Lowerer::new() };
        let compiled = Expander::new(&mut lowerer, &mut ()).compile_system_macro(&form);
        let compiled = compiled.inspect_err(|error| debug_assert!(false, "{error:#}")).ok()?;
        let mut macros = macros.write().unwrap_or_else(PoisonError::into_inner);
        Some(macros.entry(name.clone()).or_insert(compiled).clone())
    }
}
