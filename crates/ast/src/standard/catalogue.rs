//! The standard library's names, as the lowerer asks for them.

use std::sync::LazyLock;

use osier_reader::{Name, Options, Reader, Sexp, Source};
use rustc_hash::FxHashMap;

use super::{LIBRARIES, MACROS, PRELUDE};
use crate::{Catalogue, Exports, LibraryName};

/// The names that [`MACROS`] defines, in order. Each standard name of a program is sought here,
/// which is far quicker than searching the text.
#[rustfmt::skip]
const MACRO_NAMES: &[&str] = &[
    "receive", "cut", "cute", "%cut", "assert", "test-group", "test-group-with-cleanup",
    "test-assert", "%test-compare", "test-eq", "test-eqv", "test-equal", "test-approximate",
    "test-error", "test-with-runner", "%optional-lambda", "%optional-clauses", "%substring-lambda",
    "%trimming-lambda", "%vectors-lambda", "%look-up",
];

pub(crate) struct StandardCatalogue;

impl Catalogue for StandardCatalogue {
    fn library(&self, name: &LibraryName) -> Option<Exports> {
        let parts = || name.parts().iter().map(Name::as_str);
        let library = LIBRARIES.iter().find(|library| library.name().split(' ').eq(parts()))?;
        let export = |(name, system)| (Name::from_static(name), Name::from_static(system));
        Some(library.exports().map(export).collect())
    }

    fn libraries(&self) -> Vec<LibraryName> {
        LIBRARIES.iter().map(|library| LibraryName::new(library.name().split(' '))).collect()
    }

    fn prelude(&self, name: &str) -> Option<Name> {
        static NAMES: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
            let mut names = FxHashMap::with_capacity_and_hasher(800, Default::default());
            names.extend(PRELUDE.iter().flat_map(|library| library.exports()));
            names
        });
        NAMES.get(name).copied().map(Name::from_static)
    }

    fn system_macro(&self, name: &str) -> Option<Sexp> {
        let index = MACRO_NAMES.iter().position(|known| *known == name)?;
        let (file, text) = MACROS;
        let (start, _) = text.match_indices("\n(").nth(index)?;
        Reader::new(&Source::builtin(file, &text[start + 1..]), Options::default()).next()?.ok()
    }
}
