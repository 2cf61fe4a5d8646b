//! The standard libraries, as lists of names over the one system namespace, and their macros.
//!
//! The procedures behind the names are in `osier-stdlib`.

mod catalogue;
mod libraries;

pub(crate) use catalogue::StandardCatalogue;
pub use libraries::{LIBRARIES, PRELUDE};

/// Whether `name` came into the prelude after the first release. A program may use such a name for
/// something that its host supplies, so all else goes before it.
pub fn is_fallback(name: &str) -> bool {
    name == "yield"
}

/// The file name and the text of the standard macros. Only their definitions start in column 0
/// with a parenthesis.
pub const MACROS: (&str, &str) = ("macros.scm", include_str!("../../scheme/macros.scm"));

/// The export list of a standard library.
///
/// Keywords are listed by name like any other export.
#[derive(Debug)]
pub struct Library {
    name: &'static str,
    /// Separated by white space: one string costs the loader one relocation, not hundreds.
    names: &'static str,
    renames: &'static [(&'static str, &'static str)],
    is_in_prelude: bool,
}

impl Library {
    /// A library whose names a program sees only if it imports them.
    const fn on_import(name: &'static str, names: &'static str) -> Self {
        Library { name, names, renames: &[], is_in_prelude: false }
    }

    /// A library whose names a program with no `import` sees too.
    const fn in_prelude(name: &'static str, names: &'static str) -> Self {
        Library { is_in_prelude: true, ..Library::on_import(name, names) }
    }

    /// Adds exports whose system name differs, as pairs of exported name and system name.
    const fn renaming(self, renames: &'static [(&'static str, &'static str)]) -> Self {
        Library { renames, ..self }
    }

    /// The parts of the library's name, joined by spaces: `"scheme base"`, `"srfi 1"`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Each export, as the name that an importer sees and the name in the system namespace.
    pub fn exports(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        let names = self.names.split_ascii_whitespace().map(|name| (name, name));
        names.chain(self.renames.iter().copied())
    }
}
