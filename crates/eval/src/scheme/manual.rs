//! The documentation of Scheme's procedures and forms, taken from their declarations.

use std::collections::{BTreeMap, BTreeSet};

use osier_ast::Keyword;
use osier_reader::Name;
use osier_stdlib::libraries;

use super::evaluation::LIBRARY;
use crate::driver::{Documentation, Modules, STANDARD};
use crate::system::{DefinitionKind, Item};

/// Two libraries may give one name different meanings, and each has an entry.
pub(super) fn entries() -> Vec<Documentation> {
    let (modules, mut entries) = (Modules(vec![&STANDARD, &LIBRARY]), BTreeMap::new());
    let keywords = Keyword::ALL.iter().filter_map(|keyword| Keyword::given(keyword.name()));
    let keywords = keywords.map(|keyword| (keyword.name(), keyword.name()));
    let mut seen = BTreeSet::new();
    let prelude = libraries().flat_map(|library| library.prelude()).chain(keywords);
    let prelude = prelude.filter(|(name, _)| seen.insert(*name));
    let exports = libraries().flat_map(|it| it.documented().map(|names| (names, Some(it.name()))));
    for (names, library) in exports.chain(prelude.map(|names| (names, None))) {
        let entry = entries.entry(names).or_insert_with(|| entry(&modules, names));
        entry.needs_import &= library.is_some();
        entry.libraries.extend(library);
    }
    entries.into_values().collect()
}

/// The entry of the system name `system`, which is exported as `name`.
fn entry(modules: &Modules, (name, system): (&'static str, &'static str)) -> Documentation {
    let (item, keyword) = (modules.find(&Name::from_static(system)), Keyword::named(system));
    let (signature, text) = match keyword {
        Some(keyword) => (Some(keyword.signature().into()), keyword.documentation().into()),
        None => item.map(Item::describe).unwrap_or_default(),
    };
    let kind = match (item, &signature) {
        _ if keyword.is_some() => "Syntax",
        (Some(Item::Text(DefinitionKind::Macro, _)), _) => "Syntax",
        (_, Some(_)) => "Procedure",
        (_, None) => "Variable",
    };
    let shapes = signature.unwrap_or_else(|| system.into()).replace(") or (", ")\n(");
    let signatures = shapes.lines().map(|shape| shape.replacen(system, name, 1)).collect();
    let (name, kind) = (Name::from_static(name), Some(kind));
    Documentation { name, signatures, text, kind, libraries: Vec::new(), needs_import: true }
}
