//! The larger libraries, which the feature `libraries` adds: a module for each family.

mod syntax;

use super::Library;

pub(super) static FAMILIES: &[&[Library]] = &[syntax::LIBRARIES];

pub(super) static MACROS: &[(&str, &str)] = &[syntax::MACROS];
