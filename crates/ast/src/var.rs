//! Resolved variables.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Weak};

use osier_reader::{Name, Span};

/// A use of a variable.
#[derive(Clone, Debug)]
pub enum Var {
    /// A parameter or a variable of a `let`, and where it is used.
    Local(Local, Span),
    /// A top-level variable, and where it is used.
    Global(Global, Span),
}

/// A local variable. Two are equal only if they come from the same [`Local::fresh`].
#[derive(Clone, Debug)]
pub struct Local(Arc<LocalData>);

#[derive(Debug)]
struct LocalData {
    id: u64,
    name: Name,
    span: Span,
    written: bool,
}

/// A top-level variable of a given library.
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Global {
    /// Where it is defined.
    pub home: Home,
    /// Its name there.
    pub name: Name,
    /// Tells apart the variables of one name that macros introduce; 0 for a name as written.
    pub mark: u64,
    /// The standard binding that a program's variable has until the program defines its own.
    pub default: Option<Name>,
    lease: Lease,
}

// A derived one would be copied into every caller.
impl Clone for Global {
    #[inline(never)]
    fn clone(&self) -> Global {
        let Global { home, name, mark, default, lease } = self;
        Global {
            home: home.clone(),
            name: name.clone(),
            mark: *mark,
            default: default.clone(),
            lease: lease.clone(),
        }
    }
}

/// What all copies of a transient global share, so that an evaluator can tell when the last is gone.
/// It has no part in what the global is.
#[derive(Clone, Debug, Default)]
struct Lease(Option<Arc<()>>);

impl PartialEq for Lease {
    fn eq(&self, _: &Lease) -> bool {
        true
    }
}

impl Eq for Lease {}

impl Hash for Lease {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// One load of a named environment. Its variables are transient, and share a mark and a lease.
#[derive(Clone)]
pub(crate) struct Version {
    pub mark: u64,
    lease: Lease,
}

impl Version {
    pub fn new() -> Version {
        Version { mark: fresh_id(), lease: Lease(Some(Arc::default())) }
    }

    /// What importers name: it stands for whichever version is loaded at each use.
    pub fn current() -> Version {
        Version { mark: 0, lease: Lease(Some(Arc::default())) }
    }

    pub fn variable(&self, home: Home, name: Name) -> Global {
        Global { mark: self.mark, lease: self.lease.clone(), ..Global::new(home, name) }
    }
}

/// What a global belongs to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Home {
    /// The program or the REPL.
    Program,
    /// The standard library, whose bindings never change.
    System,
    /// A library of the user or the host.
    Library(LibraryName),
    /// A named environment of the host.
    Environment(LibraryName),
}

/// A library's name, such as `(srfi 1)`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct LibraryName(Arc<[Name]>);

/// A number that is not 0, and that no other call in this process gives.
pub(crate) fn fresh_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Var {
    /// The variable's name.
    pub fn name(&self) -> &Name {
        match self {
            Var::Local(local, _) => local.name(),
            Var::Global(global, _) => &global.name,
        }
    }

    /// Where it is used.
    pub fn span(&self) -> &Span {
        match self {
            Var::Local(_, span) | Var::Global(_, span) => span,
        }
    }
}

impl Local {
    /// Makes a new variable that the program's author named at `span`.
    pub fn fresh(name: impl Into<Name>, span: Span) -> Local {
        Local(Arc::new(LocalData { id: fresh_id(), name: name.into(), span, written: true }))
    }

    /// Makes a new variable that a macro or a front end introduces on its own account.
    pub fn introduced(name: impl Into<Name>, span: Span) -> Local {
        Local(Arc::new(LocalData { id: fresh_id(), name: name.into(), span, written: false }))
    }

    /// A number that no other local in this process has.
    pub fn id(&self) -> u64 {
        self.0.id
    }

    /// Its name, which other locals may share.
    pub fn name(&self) -> &Name {
        &self.0.name
    }

    /// Where it is bound.
    pub fn span(&self) -> &Span {
        &self.0.span
    }

    /// Whether the program's author named it, so that a lint may report it.
    pub fn is_written(&self) -> bool {
        self.0.written
    }
}

impl PartialEq for Local {
    fn eq(&self, other: &Local) -> bool {
        self.id() == other.id()
    }
}

impl Eq for Local {}

impl Hash for Local {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

impl Global {
    /// The variable `name` of `home`.
    pub fn new(home: Home, name: impl Into<Name>) -> Global {
        Global { home, name: name.into(), mark: 0, default: None, lease: Lease::default() }
    }

    /// The program's variable `name`, unbound until it is defined.
    pub fn program(name: impl Into<Name>) -> Global {
        Global::new(Home::Program, name)
    }

    /// The standard library's variable `name`.
    pub fn system(name: impl Into<Name>) -> Global {
        Global::new(Home::System, name)
    }

    /// Gives a program's variable the standard binding `name` until the program defines its own.
    #[must_use]
    pub fn with_default(self, name: impl Into<Name>) -> Global {
        Global { default: Some(name.into()), ..self }
    }

    /// Makes this a new variable, distinct from every other of its name.
    #[must_use]
    pub fn marked(self) -> Global {
        Global { mark: fresh_id(), ..self }
    }

    /// As [`Global::marked`], for a variable that only trees and macros can name, as one that a macro
    /// introduces. Each expansion makes another, so it must not outlive them.
    pub(crate) fn transient(self) -> Global {
        Global { lease: Lease((self.home != Home::System).then(Arc::default)), ..self.marked() }
    }

    /// If it is transient, what is alive as long as any copy of it is.
    #[doc(hidden)]
    pub fn lease(&self) -> Option<Weak<()>> {
        self.lease.0.as_ref().map(Arc::downgrade)
    }

    /// A copy that does not count for the [lease](Global::lease).
    #[doc(hidden)]
    pub fn without_lease(&self) -> Global {
        Global { lease: Lease::default(), ..self.clone() }
    }

    /// The standard binding that this variable is, or has by default.
    pub fn standard_name(&self) -> Option<&Name> {
        match self.home {
            Home::System if self.mark == 0 => Some(&self.name),
            _ => self.default.as_ref(),
        }
    }
}

impl LibraryName {
    /// The home of the names that an [`Environment`](crate::Environment) does not bind.
    pub(crate) fn of_environment() -> LibraryName {
        LibraryName::new(["environment"])
    }

    /// Makes a name from its parts. A part that is a number is given in decimal.
    pub fn new(parts: impl IntoIterator<Item = impl Into<Name>>) -> LibraryName {
        LibraryName(parts.into_iter().map(Into::into).collect())
    }

    /// The parts: `srfi` and `1` for `(srfi 1)`.
    pub fn parts(&self) -> &[Name] {
        &self.0
    }
}

impl fmt::Display for LibraryName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.0.join(" "))
    }
}

impl fmt::Debug for LibraryName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
