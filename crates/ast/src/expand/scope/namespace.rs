//! What lasts from one top-level form to the next: the bindings of the program and its libraries.

use std::path::PathBuf;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use osier_reader::{Name, Source};

use super::{Meaning, NamespaceId};
use crate::meter::Reservation;
use crate::syntax::Ident;
use crate::var::Version;
use crate::{Global, Home, Library, LibraryName, Table};

/// The top-level bindings of a program, a library or an environment.
#[derive(Clone)]
pub(crate) struct Namespace {
    pub home: Home,
    pub entries: Table<Ident, Entry>,
    /// An import or an include failed, so the names that it would have bound are unknown.
    pub is_incomplete: bool,
    /// For the forms that made it, or that imported new names into it.
    pub reservations: Vec<Reservation>,
    /// Which load it is, if it is that of a named environment.
    pub version: Option<Version>,
}

#[derive(Clone)]
pub(crate) enum Entry {
    /// A name of the standard library. What it is gets asked only when it is used.
    Standard(Name),
    Bound(Meaning),
}

/// What importers see of a library of the user or the host.
#[derive(Default)]
pub(crate) struct Interface {
    pub exports: Table<Name, Entry>,
    pub code: Option<(Arc<Library>, NamespaceId)>,
    /// If an import has read it, its files and those of the libraries that it imports.
    pub sources: Table<PathBuf, Source>,
}

#[derive(Clone)]
pub(crate) struct TopLevel {
    pub program: Namespace,
    /// The variables that the program is going to define.
    pub announced: HashSet<Name>,
    /// Where the program's file lies.
    pub directory: Option<PathBuf>,
    pub libraries: Table<LibraryName, Arc<Interface>>,
    /// What the host has bound at the program's top level. Named environments see that too.
    pub given: Table<Name, Entry>,
    /// The current version of each named environment.
    pub environments: Table<LibraryName, NamespaceId>,
    /// The versions that are being loaded, and that no name leads to yet.
    pub loading: Vec<NamespaceId>,
    pub(super) namespaces: HashMap<NamespaceId, Arc<Namespace>>,
    /// How many more units of work may leave garbage before it is [collected](TopLevel::collect).
    pub(super) allowance: u64,
}

/// How to take back one change to the [`TopLevel`]. Copying it before each form instead would make
/// a long file quadratic.
pub(crate) enum Undo {
    Entry(Ident, Option<Entry>),
    Library(LibraryName, Option<Arc<Interface>>),
    Namespace(NamespaceId),
}

impl Namespace {
    pub fn new(home: Home) -> Namespace {
        Namespace {
            home,
            entries: Table::default(),
            is_incomplete: false,
            reservations: Vec::new(),
            version: None,
        }
    }

    /// Its own variable `name`, whether or not that is defined.
    pub fn variable(&self, name: Name) -> Global {
        match &self.version {
            Some(version) => version.variable(self.home.clone(), name),
            None => Global::new(self.home.clone(), name),
        }
    }
}

impl TopLevel {
    pub fn new() -> TopLevel {
        TopLevel {
            program: Namespace::new(Home::Program),
            announced: HashSet::new(),
            directory: None,
            libraries: Table::default(),
            given: Table::default(),
            environments: Table::default(),
            loading: Vec::new(),
            namespaces: HashMap::new(),
            allowance: 0,
        }
    }

    /// One that has `program`, and keeps the libraries of this one that its macros may refer to.
    pub fn beside(&self, program: Namespace) -> TopLevel {
        TopLevel { program, namespaces: self.namespaces.clone(), ..TopLevel::new() }
    }

    /// How many entries a copy has to make.
    pub fn size(&self) -> usize {
        self.program.entries.len() + self.given.len() + self.announced.len() + self.namespaces.len()
    }

    pub fn namespace(&self, id: NamespaceId) -> Option<&Namespace> {
        match id {
            NamespaceId::Program => Some(&self.program),
            _ => self.namespaces.get(&id).map(|namespace| &**namespace),
        }
    }

    pub fn namespace_mut(&mut self, id: NamespaceId) -> Option<&mut Namespace> {
        match id {
            NamespaceId::Program => Some(&mut self.program),
            _ => self.namespaces.get_mut(&id).map(Arc::make_mut),
        }
    }

    /// Binds `ident`. A library's entries need no undoing, as they go with its namespace.
    pub fn bind(&mut self, id: NamespaceId, ident: &Ident, entry: Entry) -> Option<Undo> {
        let earlier = self.namespace_mut(id)?.entries.insert(ident.clone(), entry);
        (id == NamespaceId::Program).then(|| Undo::Entry(ident.clone(), earlier))
    }

    pub fn add_namespace(&mut self, id: NamespaceId, namespace: Namespace) -> Undo {
        self.namespaces.insert(id, Arc::new(namespace));
        Undo::Namespace(id)
    }

    pub fn add_library(&mut self, name: &LibraryName, interface: Interface) -> Undo {
        Undo::Library(name.clone(), self.libraries.insert(name.clone(), Arc::new(interface)))
    }

    pub fn remove_library(&mut self, name: &LibraryName) -> Undo {
        Undo::Library(name.clone(), self.libraries.swap_remove(name))
    }

    pub fn undo(&mut self, change: Undo) {
        match change {
            Undo::Entry(ident, Some(entry)) => drop(self.program.entries.insert(ident, entry)),
            Undo::Entry(ident, None) => drop(self.program.entries.swap_remove(&ident)),
            Undo::Library(name, Some(interface)) => drop(self.libraries.insert(name, interface)),
            Undo::Library(name, None) => drop(self.libraries.swap_remove(&name)),
            Undo::Namespace(id) => drop(self.namespaces.remove(&id)),
        }
    }
}
