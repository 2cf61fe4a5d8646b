//! The larger libraries, which the feature `libraries` adds: a module for each family.

use super::Library;

pub(super) static FAMILIES: &[&[Library]] = &[];

pub(super) static MACROS: &[(&str, &str)] = &[];
