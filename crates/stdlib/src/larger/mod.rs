//! The larger libraries, which the feature `libraries` adds. Their names are indexed only when a
//! program uses one.

mod format;
mod keywords;
mod matching;
mod pretty;

use osier_runtime::Builtin;

/// As [`BUILTINS`](crate::BUILTINS).
pub static BUILTINS: &[&[Builtin]] =
    &[format::BUILTINS, keywords::BUILTINS, matching::BUILTINS, pretty::BUILTINS];

/// As [`SOURCES`](crate::SOURCES), without the macros.
pub static SOURCES: &[(&str, &str)] = sources!["larger/learning.scm"];

/// The procedures that end in a call of the user's code.
pub static TAIL_CALLERS: &[&str] = &[];
