//! The export list of a standard library.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// The export list of a standard library.
///
/// Keywords are listed by name like any other export. Where a name has another meaning in an earlier
/// library, it is listed and defined with a prefix, as `srfi-13/string-index`, which programs and
/// errors do not see.
#[derive(Debug)]
pub struct Library {
    name: &'static str,
    /// Separated by white space: one string costs the loader one relocation, not hundreds.
    names: &'static str,
    renames: &'static [(&'static str, &'static str)],
    /// What `@` stands for in `names`, separated by spaces.
    tags: &'static str,
    /// Those of `names` that a program with no `import` sees.
    shown: &'static str,
    /// Whether it sees the `renames`.
    shows_renames: bool,
    pub(super) is_new: bool,
}

impl Library {
    /// A library whose names a program sees only if it imports them.
    pub(super) const fn on_import(name: &'static str, names: &'static str) -> Self {
        Library {
            name,
            names,
            renames: &[],
            tags: "",
            shown: "",
            shows_renames: false,
            is_new: false,
        }
    }

    /// A library whose names a program with no `import` has always seen too.
    pub(super) const fn in_prelude(name: &'static str, names: &'static str) -> Self {
        Library { shown: names, shows_renames: true, ..Library::on_import(name, names) }
    }

    /// As [`Library::in_prelude`], where the names are [fallbacks](super::is_fallback).
    pub(super) const fn of_fallbacks(name: &'static str, names: &'static str) -> Self {
        Library { is_new: true, ..Library::in_prelude(name, names) }
    }

    /// Has a program with no `import` see only the names `shown`.
    pub(super) const fn showing(self, shown: &'static str) -> Self {
        Library { shown, shows_renames: false, ..self }
    }

    /// Adds exports whose system name differs, as pairs of exported name and system name. A variable
    /// that is a fallback needs a definition of its own instead.
    pub(super) const fn renaming(self, renames: &'static [(&'static str, &'static str)]) -> Self {
        Library { renames, ..self }
    }

    /// Has each name exported once for each of `tags`, with that in the place of its `@`.
    #[cfg(feature = "libraries")]
    pub(super) const fn for_each(self, tags: &'static str) -> Self {
        Library { tags, ..self }
    }

    /// The parts of the library's name, joined by spaces: `"scheme base"`, `"srfi 1"`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Each export, as the name that an importer sees and the name in the system namespace.
    pub fn exports(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        let names =
            if self.tags.is_empty() { self.names } else { instances(self.tags, self.names) };
        listed(names).chain(self.renames.iter().copied())
    }

    /// As [`Library::exports`], but a name that is there for several types of numeric vector comes
    /// once, as `@vector-ref`.
    #[doc(hidden)]
    pub fn documented(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        Library { tags: "", ..*self }.exports()
    }

    /// The exports that a program with no `import` sees, unless an earlier library shows that name.
    pub fn prelude(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        listed(self.shown)
            .chain(if self.shows_renames { self.renames } else { &[] }.iter().copied())
    }
}

/// `names` with each of `tags` for `@`. A process makes each such list once, when it is asked for.
fn instances(tags: &'static str, names: &'static str) -> &'static str {
    static MADE: Mutex<BTreeMap<(&str, &str), &str>> = Mutex::new(BTreeMap::new());
    let make =
        || &*String::from_iter(tags.split(' ').map(|tag| names.replace('@', tag) + " ")).leak();
    MADE.lock().unwrap_or_else(PoisonError::into_inner).entry((tags, names)).or_insert_with(make)
}

fn listed(names: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    names.split_ascii_whitespace().map(|system| (exported(system), system))
}

pub(super) fn exported(system: &str) -> &str {
    let prefixed = system.strip_prefix("srfi-").and_then(|rest| rest.split_once('/'));
    prefixed.map_or(system, |(_, name)| name)
}
