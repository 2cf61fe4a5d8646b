//! The larger libraries, which the feature `libraries` adds: a module for each family.

mod collections;

use super::Library;

pub(super) static FAMILIES: &[&[Library]] = &[collections::LIBRARIES];

pub(super) static MACROS: &[(&str, &str)] =
    &[("collections.scm", include_str!("../../../scheme/collections.scm"))];
