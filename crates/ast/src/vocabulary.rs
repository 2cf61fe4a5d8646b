//! The names and libraries that a host adds.

use std::sync::Arc;

use osier_reader::Name;

use crate::expand::scope::{Entry, Interface, Meaning, Origin};
use crate::syntax::Ident;
use crate::{Global, Home, Keyword, LibraryName, Lowerer, SpecialForm};

/// What a host binds a name to.
#[derive(Clone)]
#[non_exhaustive]
pub enum Export {
    /// A variable. Programs can assign it only if its home is [`Home::Program`].
    Variable(Global),
    /// A special form of the host.
    Form(Arc<dyn SpecialForm>),
    /// A built-in keyword, as when a [bare](Lowerer::bare) lowerer is given `if` as `IF`.
    Keyword(Keyword),
    /// What the standard library has under that name: a procedure, a macro or a keyword.
    Standard(Name),
}

impl Export {
    /// Makes an [`Export::Form`].
    pub fn form(form: impl SpecialForm + 'static) -> Export {
        Export::Form(Arc::new(form))
    }

    fn into_entry(self) -> Entry {
        Entry::Bound(match self {
            Export::Standard(name) => return Entry::Standard(name),
            Export::Variable(global) if global.home == Home::Program => {
                Meaning::Global(global, Origin::Defined)
            }
            Export::Variable(global) => Meaning::Global(global, Origin::Imported),
            Export::Form(form) => Meaning::Form(form),
            Export::Keyword(keyword) => Meaning::Keyword(keyword),
        })
    }
}

impl Lowerer {
    /// Binds `name` at the program's top level, as a definition or an import would.
    pub fn bind(&mut self, name: impl Into<Name>, export: Export) {
        let (name, entry, top) = (name.into(), export.into_entry(), self.top_mut());
        top.given.insert(name.clone(), entry.clone());
        top.program.entries.insert(Ident::plain(name), entry);
    }

    /// As [`Lowerer::declare`], for a variable that named environments see too.
    #[doc(hidden)]
    pub fn give(&mut self, name: &str) {
        let global = self.declare(name);
        if !self.is_given_variable(&global.name) {
            self.bind(global.name.clone(), Export::Variable(global));
        }
    }

    /// Whether the host has bound `name` to a variable.
    #[doc(hidden)]
    pub fn is_given_variable(&self, name: &Name) -> bool {
        matches!(self.top.given.get(name), Some(Entry::Bound(Meaning::Global(..))))
    }

    /// Notes that the host has defined the program's variable `name`, and gives that variable.
    /// From now on the name counts as bound, and is no keyword.
    pub fn declare(&mut self, name: impl Into<Name>) -> Global {
        let ident = Ident::plain(name);
        let standard = match self.top.program.entries.get(&ident) {
            Some(Entry::Bound(Meaning::Global(global, _)))
                if global.home == Home::Program && global.name == ident.name =>
            {
                return global.clone();
            }
            Some(Entry::Bound(_)) => None,
            Some(Entry::Standard(standard)) => Some(standard.clone()),
            None => self.given_name(&ident.name),
        };
        let mut global = Global::program(ident.name.clone());
        global.default = standard.filter(|name| self.is_standard_variable(name));
        self.top_mut().program.entries.insert(ident, Export::Variable(global.clone()).into_entry());
        global
    }

    /// Adds a library that programs can import. It has no code to run: the host itself gives its
    /// variables their values.
    pub fn add_library<N: Into<Name>>(
        &mut self,
        name: LibraryName,
        exports: impl IntoIterator<Item = (N, Export)>,
    ) {
        let exports = exports.into_iter().map(|(name, export)| (name.into(), export.into_entry()));
        let interface = Interface { exports: exports.collect(), ..Interface::default() };
        self.top_mut().add_library(&name, interface);
    }
}
