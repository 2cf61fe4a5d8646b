//! Osier's reader: text to tokens to spanned S-expressions.
//!
//! It takes a [`Source`] and gives [`Sexp`]s, each with its [`Span`], and knows nothing of what
//! they mean. It also holds the [`Diagnostic`] in which every stage reports its errors.
//!
//! This crate is a stable boundary: what its documentation shows keeps working in later releases.
//! What is hidden is shared among Osier's own crates, and may change.
//!
//! ```
//! use osier_reader::{ErrorKind, Source, read};
//!
//! let forms = read(&Source::new("area.scm", "(define (area r)\n  (* 3.14 r r))"))?;
//! let body = &forms[0].as_list().unwrap()[2];
//! assert_eq!(body.to_string(), "(* 3.14 r r)");
//! assert_eq!(body.span.to_string(), "area.scm:2:3");
//!
//! let error = read(&Source::new("area.scm", "(area 2")).unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::Incomplete);
//! # Ok::<(), osier_reader::Diagnostic>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Read a file as it was saved | [`Source::decode`], [`LangLine`] |
//! | Read a dialect, or find all errors | [`Reader`], [`Options`] |
//! | Highlight or format a text | [`Tokens`] |
//! | Read input as it arrives | [`PortReader`], [`Balance`] |
//! | Write data, or show a stage | [`write`](mod@write), [`dump`] |

#![forbid(unsafe_code)]

mod balance;
mod cost;
mod diagnostic;
pub mod dump;
mod encoding;
mod lang;
mod layout;
mod lex;
mod lines;
mod name;
mod number;
mod options;
#[doc(hidden)]
pub mod packed;
mod parse;
mod reader;
mod sexp;
mod sort;
mod source;
mod span;
pub mod write;

pub use balance::Balance;
#[doc(hidden)]
pub use cost::Cost;
pub use diagnostic::{Caller, Diagnostic, ErrorKind, Label};
pub use lang::LangLine;
pub use lex::{Token, TokenKind, Tokens};
pub use lines::Location;
pub use name::Name;
pub use number::{Number, Real};
pub use options::Options;
pub use reader::{PortReader, Reader, read};
pub use sexp::{Datum, Opaque, Sexp};
#[doc(hidden)]
pub use sort::sort_compactly;
pub use source::Source;
pub use span::Span;

/// Runs one level of a recursion, on a new stretch of stack if the present one is nearly used up.
/// A front end calls this wherever the depth of its input decides how deep it recurs.
#[inline]
pub fn grow_stack<T>(level: impl FnOnce() -> T) -> T {
    let has_room = stacker::remaining_stack().is_some_and(|bytes| bytes >= 128 * 1024);
    if has_room { level() } else { on_new_stack(level) }
}

#[cold]
#[inline(never)]
fn on_new_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::grow(2 * 1024 * 1024, level)
}

/// Implements `Debug` for a type whose contents are private, as `Name { .. }`.
#[doc(hidden)]
#[macro_export]
macro_rules! opaque_debug {
    ($name:ident $(<$lifetime:lifetime>)?) => {
        impl std::fmt::Debug for $name $(<$lifetime>)? {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}
