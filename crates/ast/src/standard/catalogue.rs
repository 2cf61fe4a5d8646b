//! The standard library's names, as the lowerer asks for them.

use std::sync::LazyLock;

use memchr::memmem;
use osier_reader::{Name, Options, Reader, Sexp, Source};
use rustc_hash::FxHashMap;

use super::library::exported;
use super::{LARGER_MACROS, MACROS, libraries};
use crate::{Catalogue, Exports, Keyword, LibraryName};

/// The system variable that holds `#f`, for a name that is syntax unless the program defines it.
pub const NO_DEFINITION: &str = "%no-definition";

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Original,
    FallbackVariable,
    FallbackSyntax,
}

/// The system name behind each name that a program with no `import` sees.
static PRELUDE: LazyLock<FxHashMap<&str, (&str, Standing)>> = LazyLock::new(|| {
    let mut names = FxHashMap::with_capacity_and_hasher(1200, Default::default());
    for library in libraries() {
        for (name, system) in library.prelude() {
            let is_syntax = || Keyword::named(system).is_some() || DEFINITIONS.contains_key(system);
            let standing = match library.is_new {
                false => Standing::Original,
                true if is_syntax() => Standing::FallbackSyntax,
                true => Standing::FallbackVariable,
            };
            names.entry(name).or_insert((system, standing));
        }
    }
    names
});

/// For each macro, the name of its file and the text from its definition on.
static DEFINITIONS: LazyLock<FxHashMap<&str, (&str, &str)>> = LazyLock::new(|| {
    const START: &str = "\n(define-syntax ";
    let files = [&MACROS].into_iter().chain(LARGER_MACROS);
    let definitions = files.flat_map(|&(file, text)| {
        memmem::find_iter(text.as_bytes(), START).filter_map(move |at| {
            Some((text[at + START.len()..].split_whitespace().next()?, (file, &text[at + 1..])))
        })
    });
    definitions.collect()
});

/// Whether the system variable `name` came into the prelude after the first release. A program may
/// use such a name for something that its host supplies, so all else goes before it.
pub fn is_fallback(name: &str) -> bool {
    name == NO_DEFINITION
        || PRELUDE.get(exported(name)) == Some(&(name, Standing::FallbackVariable))
}

pub(crate) struct StandardCatalogue;

impl Catalogue for StandardCatalogue {
    fn library(&self, name: &LibraryName) -> Option<Exports> {
        let parts = || name.parts().iter().map(Name::as_str);
        let library = libraries().find(|library| library.name().split(' ').eq(parts()))?;
        let export = |(name, system)| (Name::from_static(name), Name::from_static(system));
        Some(library.exports().map(export).collect())
    }

    fn libraries(&self) -> Vec<LibraryName> {
        libraries().map(|library| LibraryName::new(library.name().split(' '))).collect()
    }

    fn prelude(&self, name: &str) -> Option<Name> {
        let &(system, standing) = PRELUDE.get(name)?;
        (standing != Standing::FallbackSyntax).then(|| Name::from_static(system))
    }

    fn fallback_syntax(&self, name: &str) -> Option<Name> {
        let &(system, standing) = PRELUDE.get(name)?;
        (standing == Standing::FallbackSyntax).then(|| Name::from_static(system))
    }

    fn system_macro(&self, name: &str) -> Option<Sexp> {
        let &(file, text) = DEFINITIONS.get(name)?;
        let end = memmem::find(text.as_bytes(), b"\n(").unwrap_or(text.len());
        Reader::new(&Source::builtin(file, &text[..end]), Options::default()).next()?.ok()
    }
}
