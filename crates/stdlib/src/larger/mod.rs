//! The larger libraries, which the feature `libraries` adds. Their names are indexed only when a
//! program uses one.

pub(crate) mod collections;

use osier_runtime::Builtin;

/// As [`BUILTINS`](crate::BUILTINS).
pub static BUILTINS: &[&[Builtin]] = &[
    collections::default_comparator::BUILTINS,
    collections::ephemerons::BUILTINS,
    collections::tables::BUILTINS,
];

/// As [`SOURCES`](crate::SOURCES), without the macros.
pub static SOURCES: &[(&str, &str)] = sources![
    "larger/boxes.scm",
    "larger/comparators.scm",
    "larger/generators.scm",
    "larger/hash-tables.scm",
    "larger/mappings.scm",
    "larger/ordered-mappings.scm",
    "larger/sets.scm",
    "larger/streams.scm",
    "larger/trees.scm",
];

/// The procedures that end in a call of the user's code.
pub static TAIL_CALLERS: &[&str] = &[
    "mapping-find",
    "mapping-key-predecessor",
    "mapping-key-successor",
    "mapping-pop",
    "mapping-ref",
    "mapping-search",
    "set-search!",
];
