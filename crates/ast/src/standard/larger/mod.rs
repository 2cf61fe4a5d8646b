//! The larger libraries, which the feature `libraries` adds: a module for each family.

mod text;

use super::Library;

pub(super) static FAMILIES: &[&[Library]] = &[text::LIBRARIES];

pub(super) static MACROS: &[(&str, &str)] =
    &[("text.scm", include_str!("../../../scheme/text.scm"))];
