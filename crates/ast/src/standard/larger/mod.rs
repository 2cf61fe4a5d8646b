//! The larger libraries, which the feature `libraries` adds: a module for each family.

mod collections;
mod forms;
mod learning;
mod numbers;
mod syntax;
mod system;
mod text;

use super::Library;

pub(super) static FAMILIES: &[&[Library]] = &[
    forms::LIBRARIES,
    syntax::LIBRARIES,
    learning::LIBRARIES,
    text::LIBRARIES,
    system::LIBRARIES,
    collections::LIBRARIES,
    numbers::LIBRARIES,
];

macro_rules! files {
    ($($file:literal),*) => {
        &[$(($file, include_str!(concat!("../../../scheme/", $file)))),*]
    };
}

pub(super) static MACROS: &[(&str, &str)] =
    files!["collections.scm", "forms.scm", "learning.scm", "syntax-case.scm", "text.scm"];
