//! Osier's formatter, and the one home of the rules by which code is indented.
//!
//! It takes the reader's tokens, which hold the whole text, and changes only the white space between
//! them. It knows forms by their names alone, and expands and runs nothing.
//!
//! This crate is a stable boundary: what its documentation shows keeps working in later releases.
//!
//! ```
//! use osier_format::{Indent, Style, format};
//! use osier_reader::Source;
//!
//! let style = Style::default().indent("on-event", Indent::Body(1));
//! let source = Source::new("door.scm", "(on-event   'open\n(ring bell)\n)");
//! assert_eq!(format(&source, &style)?, "(on-event 'open\n  (ring bell))\n");
//! # Ok::<(), osier_reader::Diagnostic>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Format a whole text | [`format()`] |
//! | Indent a line as it is typed | [`indentation`] |
//! | Break a long value into lines | [`lay_out`] |

#![forbid(unsafe_code)]

mod indenter;
mod printer;
mod style;

pub use indenter::{indentation, lay_out};
pub use printer::format;
pub use style::{Indent, Style};
