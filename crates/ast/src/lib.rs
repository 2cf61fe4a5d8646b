//! Osier's expander: S-expressions to a typed, resolved syntax tree.
//!
//! A [`Lowerer`] takes [`Sexp`](osier_reader::Sexp)s and gives [`Exp`]s: macros are expanded,
//! derived forms are reduced to a small core, and each variable is a unique local or a global of a
//! given library. It runs nothing, and knows neither the heap nor the VM.
//!
//! This crate is a stable boundary: what its documentation shows keeps working in later releases.
//! What is hidden is shared among Osier's own crates, and may change.
//!
//! ```
//! use osier_ast::{Exp, Lowerer, dump};
//! use osier_reader::{Source, read};
//!
//! let program = "(import (scheme base) (srfi 1) (srfi 26))
//!                (define (sum-above limit numbers)
//!                  (when (pair? numbers) (fold + 0 (filter (cut > <> limit) numbers))))";
//! let forms = read(&Source::new("a.scm", program))?;
//! let mut lowerer = Lowerer::new();
//! lowerer.begin_program(&forms);
//!
//! let trees = lowerer.lower_batch(&forms, &mut ())?;
//! assert!(lowerer.unbound_names(&trees).is_empty());
//! assert_eq!(trees[1].walk().filter(|exp| matches!(exp, Exp::Lambda(_))).count(), 2);
//! assert!(dump::text(&trees[1..]).starts_with("Def::Val sum-above"));
//!
//! let error = lowerer.lower(&read(&Source::new("b.scm", "(if)"))?[0]).unwrap_err();
//! assert_eq!(error.to_string(), "b.scm:1:1: ill-formed `if`");
//! # Ok::<(), osier_reader::Diagnostic>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Inspect or show a tree | [`Exp::walk`], [`dump`] |
//! | Build a tree for another language | [`Exp`]'s constructors, [`Local`], [`Global`] |
//! | Lower a program that has no `import` | [`Lowerer::standard`] |
//! | Supply files and limits, or another standard library | [`Host`], [`Catalogue`] |
//! | Add forms and libraries in Rust | [`SpecialForm`], [`Lowerer::bind`], [`Lowerer::add_library`] |
//! | Find all the errors of a file | [`Lowerer::lower_recovering`], [`Lowerer::unbound_names`] |
//! | Document or complete names | [`Keyword`], [`Lowerer::names`] |

#![forbid(unsafe_code)]

mod catalogue;
mod driver;
pub mod dump;
mod error;
mod exp;
mod expand;
mod features;
mod host;
mod keyword;
mod meter;
mod observation;
mod premature;
#[doc(hidden)]
pub mod standard;
mod syntax;
mod var;
mod vocabulary;
mod walk;

pub use catalogue::{Catalogue, Exports};
pub use driver::Environment;
pub use exp::{Binding, Def, Defined, Exp, Import, Lambda, Library};
pub use expand::{Form, Lowerer, SpecialForm};
pub use features::features;
pub use host::Host;
pub use keyword::Keyword;
pub use syntax::Syntax;
pub use var::{Global, Home, LibraryName, Local, Var};
pub use vocabulary::Export;
#[doc(hidden)]
pub use {
    error::near_name,
    exp::Rebinding,
    expand::{Future, VersionId, objects},
    meter::{MAX_DEPTH, too_deep},
    observation::{Mention, Observation, Sense},
    walk::unbound_uses,
};

type Result<T> = std::result::Result<T, osier_reader::Diagnostic>;

/// Programs choose the keys, so the hash is seeded; listings keep the order of insertion.
type Table<K, V> = indexmap::IndexMap<K, V, hashbrown::DefaultHashBuilder>;
