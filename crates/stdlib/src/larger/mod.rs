//! The larger libraries, which the feature `libraries` adds. Their names are indexed only when a
//! program uses one.

mod char_sets;
pub(crate) mod collections;
mod dates;
mod folders;
mod format;
mod keywords;
mod matching;
mod numbers;
mod pretty;
mod regexp;
mod strings;
mod syntax;

use osier_runtime::Builtin;

/// As [`BUILTINS`](crate::BUILTINS).
pub static BUILTINS: &[&[Builtin]] = &[
    char_sets::BUILTINS,
    crate::default_comparator::BUILTINS,
    collections::ephemerons::BUILTINS,
    collections::tables::BUILTINS,
    dates::BUILTINS,
    dates::clock::BUILTINS,
    dates::format::BUILTINS,
    dates::parse::BUILTINS,
    folders::BUILTINS,
    folders::paths::BUILTINS,
    format::BUILTINS,
    keywords::BUILTINS,
    matching::BUILTINS,
    numbers::division::BUILTINS,
    numbers::fixnums::BUILTINS,
    numbers::flonums::BUILTINS,
    numbers::vectors::ACCESSORS,
    numbers::vectors::BUILTINS,
    pretty::BUILTINS,
    regexp::BUILTINS,
    strings::BUILTINS,
    strings::order::BUILTINS,
    syntax::BUILTINS,
];

/// As [`SOURCES`](crate::SOURCES), without the macros.
pub static SOURCES: &[(&str, &str)] = sources![
    "larger/boxes.scm",
    "larger/char-sets.scm",
    "larger/comparators.scm",
    "larger/file-info.scm",
    "larger/generators.scm",
    "larger/hash-tables.scm",
    "larger/learning.scm",
    "larger/mappings.scm",
    "larger/numbers.scm",
    "larger/numeric-vectors.scm",
    "larger/ordered-mappings.scm",
    "larger/regexps.scm",
    "larger/sets.scm",
    "larger/streams.scm",
    "larger/string-cursors.scm",
    "larger/strings.scm",
    "larger/syntax.scm",
    "larger/time-conversions.scm",
    "larger/time.scm",
    "larger/trees.scm",
];

/// The builtins that are compiled to the instructions of another.
pub static INSTRUCTIONS: &[(&str, &str)] = &[
    ("fl+", "+"),
    ("fl*", "*"),
    ("fxneg", "-"),
    ("srfi-4/u8vector-ref", "bytevector-u8-ref"),
    ("srfi-4/u8vector-set!", "bytevector-u8-set!"),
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
    "string-compare",
    "string-compare-ci",
];
