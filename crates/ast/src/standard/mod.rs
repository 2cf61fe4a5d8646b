//! The standard libraries, as lists of names over the one system namespace, and their macros.
//!
//! The procedures behind the names are in `osier-stdlib`.

mod catalogue;
mod core;
#[cfg(feature = "libraries")]
mod larger;
mod library;

pub(crate) use catalogue::StandardCatalogue;
pub use catalogue::{NO_DEFINITION, is_fallback};
pub use library::Library;

/// The name and the text of the file of macros that every build has. Only definitions start in
/// column 0 with a parenthesis.
pub const MACROS: (&str, &str) = ("macros.scm", include_str!("../../scheme/macros.scm"));

/// As [`MACROS`], for the larger libraries.
pub static LARGER_MACROS: &[(&str, &str)] = cfg_select! {
    feature = "libraries" => larger::MACROS,
    _ => &[],
};

/// Every library that can be imported without a file.
///
/// For a name that several export, advice names the first.
pub fn libraries() -> impl Iterator<Item = &'static Library> {
    let larger: &[&[Library]] = cfg_select! {
        feature = "libraries" => larger::FAMILIES,
        _ => &[],
    };
    core::LIBRARIES.iter().chain(larger.iter().copied().flatten())
}
