//! The larger libraries, which the feature `libraries` adds: a module for each family.

mod learning;

use super::Library;

pub(super) static FAMILIES: &[&[Library]] = &[learning::LIBRARIES];

pub(super) static MACROS: &[(&str, &str)] =
    &[("learning-macros.scm", include_str!("../../../scheme/learning-macros.scm"))];
