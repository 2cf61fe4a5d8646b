//! The larger libraries, which the feature `libraries` adds. Their names are indexed only when a
//! program uses one.

mod char_sets;
mod regexp;
mod strings;

use osier_runtime::Builtin;

/// As [`BUILTINS`](crate::BUILTINS).
pub static BUILTINS: &[&[Builtin]] =
    &[char_sets::BUILTINS, regexp::BUILTINS, strings::BUILTINS, strings::order::BUILTINS];

/// As [`SOURCES`](crate::SOURCES), without the macros.
pub static SOURCES: &[(&str, &str)] = sources![
    "larger/char-sets.scm",
    "larger/regexps.scm",
    "larger/string-cursors.scm",
    "larger/strings.scm"
];

/// The procedures that end in a call of the user's code.
pub static TAIL_CALLERS: &[&str] = &["string-compare", "string-compare-ci"];
