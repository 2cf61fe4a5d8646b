//! The larger libraries, which the feature `libraries` adds. Their names are indexed only when a
//! program uses one.

mod dates;
mod folders;
mod numbers;

use osier_runtime::Builtin;

/// As [`BUILTINS`](crate::BUILTINS).
pub static BUILTINS: &[&[Builtin]] = &[
    dates::BUILTINS,
    dates::clock::BUILTINS,
    dates::format::BUILTINS,
    dates::parse::BUILTINS,
    folders::BUILTINS,
    folders::paths::BUILTINS,
    numbers::division::BUILTINS,
    numbers::fixnums::BUILTINS,
    numbers::flonums::BUILTINS,
    numbers::vectors::ACCESSORS,
    numbers::vectors::BUILTINS,
];

/// As [`SOURCES`](crate::SOURCES), without the macros.
pub static SOURCES: &[(&str, &str)] = sources![
    "larger/file-info.scm",
    "larger/numbers.scm",
    "larger/numeric-vectors.scm",
    "larger/time.scm",
    "larger/time-conversions.scm",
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
pub static TAIL_CALLERS: &[&str] = &[];
