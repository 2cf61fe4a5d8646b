//! The larger libraries, which the feature `libraries` adds: a module for each family.

mod numbers;
mod system;

use super::Library;

pub(super) static FAMILIES: &[&[Library]] = &[numbers::LIBRARIES, system::LIBRARIES];

pub(super) static MACROS: &[(&str, &str)] = &[];
