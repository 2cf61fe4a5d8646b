//! The larger libraries, which the feature `libraries` adds: a module for each family.

mod forms;

use super::Library;

pub(super) static FAMILIES: &[&[Library]] = &[forms::LIBRARIES];

pub(super) static MACROS: &[(&str, &str)] = &[forms::MACROS];
