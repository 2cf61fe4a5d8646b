//! Osier's standard procedures: R7RS-small, the everyday SRFIs and a few extensions.
//!
//! This crate is internal: it may change in any release, and Osier's other crates pin it with `=`.
//! Only [`Grant`] is stable, as they re-export it.
//!
//! It hands the evaluator static data and nothing else, so that a procedure costs nothing
//! until a program uses it:
//!
//! - [`BUILTINS`], the procedures written in Rust;
//! - [`SOURCES`], those written in Scheme, which are the ones that call other procedures;
//! - [`libraries`], which say what each `import` makes visible. They are `osier-ast`'s.
//!
//! What a script may do outside its heap is up to the [`Io`] of its engine.
//!
//! Builtins and Scheme definitions share one flat *system namespace*, where private names start
//! with `%`. A library is a list of names from it.
//!
//! ```
//! let lazy = osier_stdlib::libraries().find(|library| library.name() == "scheme lazy");
//! let names: Vec<_> = lazy.unwrap().exports().map(|(name, _)| name).collect();
//! assert_eq!(names, ["delay", "delay-force", "force", "make-promise", "promise?"]);
//! ```

#![forbid(unsafe_code)]

/// The files of `scheme/`, as pairs of name and text.
macro_rules! sources {
    ($($file:literal),* $(,)?) => {
        &[$(($file, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/scheme/", $file))),)*]
    };
}

mod bitwise;
mod booleans;
mod bytevectors;
mod chain;
mod chars;
mod checks;
mod control;
#[cfg(feature = "libraries")]
mod default_comparator;
mod disk;
mod equivalence;
mod exceptions;
mod files;
mod grant;
mod isolation;
pub mod json;
#[cfg(feature = "libraries")]
pub mod larger;
mod lists;
mod numbers;
mod order;
mod ports;
mod random;
mod sequence;
mod strings;
mod symbols;
mod system;
mod tables;
mod types;
mod vectors;

use osier_runtime::Builtin;

pub use disk::{Access, Disk};
pub use grant::Grant;
pub use isolation::{isolate, random_seed};
pub use lists::shape::is_list;
#[doc(inline)]
pub use osier_ast::standard::{Library, libraries};
pub use ports::io::Io;

/// The procedures written in Rust, a slice for each topic.
pub static BUILTINS: &[&[Builtin]] = &[
    equivalence::BUILTINS,
    types::BUILTINS,
    order::BUILTINS,
    booleans::BUILTINS,
    lists::pairs::BUILTINS,
    lists::accessors::BUILTINS,
    lists::shape::BUILTINS,
    lists::building::BUILTINS,
    lists::slicing::BUILTINS,
    lists::searching::BUILTINS,
    numbers::predicates::BUILTINS,
    numbers::comparison::BUILTINS,
    numbers::arithmetic::BUILTINS,
    numbers::division::BUILTINS,
    numbers::rounding::BUILTINS,
    numbers::exactness::BUILTINS,
    numbers::powers::BUILTINS,
    numbers::transcendental::BUILTINS,
    numbers::complex::BUILTINS,
    numbers::notation::BUILTINS,
    bitwise::BUILTINS,
    bitwise::fields::BUILTINS,
    bitwise::booleans::BUILTINS,
    random::BUILTINS,
    chars::BUILTINS,
    chars::case::BUILTINS,
    chars::set::BUILTINS,
    strings::BUILTINS,
    strings::case::BUILTINS,
    strings::cutting::BUILTINS,
    strings::joining::BUILTINS,
    strings::searching::BUILTINS,
    strings::splitting::BUILTINS,
    symbols::BUILTINS,
    vectors::BUILTINS,
    vectors::rearranging::BUILTINS,
    bytevectors::BUILTINS,
    tables::BUILTINS,
    control::BUILTINS,
    exceptions::BUILTINS,
    checks::BUILTINS,
    ports::lifecycle::BUILTINS,
    ports::reading::BUILTINS,
    ports::writing::BUILTINS,
    ports::json::BUILTINS,
    json::BUILTINS,
    json::path::BUILTINS,
    files::BUILTINS,
    system::BUILTINS,
];

/// The definitions written in Scheme, as pairs of file name and text. The macros are `osier-ast`'s.
///
/// Each top-level form is a definition with no side effect, and only such forms and comments start
/// in column 0. So a definition can be found without reading the file, and compiled on first use.
/// The `;;` lines directly before a public definition are its documentation.
#[rustfmt::skip]
pub static SOURCES: &[(&str, &str)] = sources![
    "bitwise.scm",
    "control.scm",
    "exceptions.scm",
    "list-mapping.scm",
    "list-searching.scm",
    "list-sets.scm",
    "ports.scm",
    "random.scm",
    "sorting.scm",
    "strings.scm",
    "tables.scm",
    "test-runners.scm",
    "testing.scm",
    "vectors.scm",
];
