//! The standard libraries, as lists of names over the one system namespace, and their macros.
//!
//! The procedures behind the names are in `osier-stdlib`.

mod catalogue;
mod prelude;
mod r7rs;
mod srfi;

pub(crate) use catalogue::StandardCatalogue;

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
}

impl Library {
    const fn new(name: &'static str, names: &'static str) -> Self {
        Library { name, names, renames: &[] }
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

/// Every library that can be imported without a file.
///
/// For a name that several export, advice names the first.
pub static LIBRARIES: &[&Library] = &[
    &r7rs::BASE,
    &r7rs::CASE_LAMBDA,
    &r7rs::CHAR,
    &r7rs::COMPLEX,
    &r7rs::CXR,
    &r7rs::EVAL,
    &r7rs::FILE,
    &r7rs::INEXACT,
    &r7rs::LAZY,
    &r7rs::LOAD,
    &r7rs::PROCESS_CONTEXT,
    &r7rs::READ,
    &r7rs::REPL,
    &r7rs::TIME,
    &r7rs::WRITE,
    &r7rs::R5RS,
    &srfi::LISTS,
    &srfi::STRING_PORTS,
    &srfi::RECEIVE,
    &srfi::RECORDS,
    &srfi::LET_VALUES,
    &srfi::CASE_LAMBDA,
    &srfi::ERROR,
    &srfi::CUT,
    &srfi::RANDOM,
    &srfi::EXCEPTIONS,
    &srfi::PARAMETERS,
    &srfi::TESTING,
    &srfi::HASH_TABLES,
    &srfi::ENVIRONMENT_VARIABLES,
    &srfi::SORTING,
    &srfi::VECTORS,
    &srfi::BITWISE,
    &srfi::STRINGS,
    &prelude::EXTENSIONS,
    &prelude::JSON,
];

/// The libraries whose exports a program with no `import` sees.
///
/// Where two of them export one name, they give it the same meaning.
pub static PRELUDE: &[&Library] = &[
    &r7rs::BASE,
    &r7rs::CASE_LAMBDA,
    &r7rs::CHAR,
    &r7rs::COMPLEX,
    &r7rs::CXR,
    &r7rs::EVAL,
    &r7rs::FILE,
    &r7rs::INEXACT,
    &r7rs::LAZY,
    &r7rs::LOAD,
    &r7rs::PROCESS_CONTEXT,
    &r7rs::READ,
    &r7rs::REPL,
    &r7rs::TIME,
    &r7rs::WRITE,
    &srfi::LISTS,
    &srfi::RECEIVE,
    &srfi::CUT,
    &srfi::RANDOM,
    &srfi::HASH_TABLES,
    &srfi::SORTING,
    &srfi::VECTORS,
    &srfi::BITWISE,
    &srfi::STRINGS,
    &prelude::EXTENSIONS,
    &prelude::JSON,
    &prelude::BORROWED,
];
