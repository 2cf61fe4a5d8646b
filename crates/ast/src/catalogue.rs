//! What the expander needs to know of the standard library.

use osier_reader::{Name, Sexp};

use crate::LibraryName;

/// What a standard library exports: pairs of the exported name and the system name behind it.
pub type Exports = Vec<(Name, Name)>;

/// The names of the standard library.
///
/// The standard library is one flat namespace, [`Home::System`](crate::Home::System), and each
/// standard library is a list of exports over it. A system name is a built-in
/// [keyword](crate::Keyword) if there is one of that name, else a macro if
/// [`system_macro`](Catalogue::system_macro) knows it, else a variable.
pub trait Catalogue: Send + Sync {
    /// The exports of a standard library, keywords among them; `None` if there is no such library.
    fn library(&self, name: &LibraryName) -> Option<Exports>;

    /// Every standard library.
    fn libraries(&self) -> Vec<LibraryName>;

    /// The system name that `name` stands for in a program with no `import`. Built-in keywords
    /// need not be listed.
    fn prelude(&self, name: &str) -> Option<Name>;

    /// As [`prelude`](Catalogue::prelude), for a name that is syntax only as an operator, and only if
    /// nothing else gives it a meaning.
    #[doc(hidden)]
    fn fallback_syntax(&self, _name: &str) -> Option<Name> {
        None
    }

    /// The `define-syntax` form of a system macro that is written in Scheme. This is asked of
    /// every standard name that a program uses, so `None` should be quick.
    fn system_macro(&self, name: &str) -> Option<Sexp>;
}
