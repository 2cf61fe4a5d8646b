//! What the expander tells an editor's checker, because no tree shows it.

use std::fmt::Display;

use osier_reader::{Name, Span};

use crate::{Global, Local};

/// One fact about the text. The same may be told many times.
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Observation<'a> {
    /// The identifier at `place` has that `sense`.
    Name { place: &'a Span, sense: Sense, mention: Mention },
    /// Within `region`, the `name` that is bound at `place` means what is no written variable.
    Scope { name: &'a Name, place: &'a Span, region: &'a Span },
    /// That `part` of a `form` does not see what the form binds.
    Outside { form: &'a Span, part: &'a Span },
    /// Only the first `length` bytes of the dotted name at `place` are a variable.
    Subject { place: &'a Span, length: usize },
    /// The macro that is named at `place` is used in those `shapes`.
    Shapes { place: &'a Span, shapes: Vec<String> },
    /// A use of a macro, and the `result` of one step. A precision limits the length of its text.
    Expansion { form: &'a Span, result: &'a dyn Display },
}

/// What an identifier names.
#[derive(Clone)]
pub enum Sense {
    /// A local variable.
    Local(Local),
    /// A top-level variable.
    Global(Global),
    /// A keyword or a macro, with its own name and the place of its definition.
    Syntax(Name, Option<Span>),
    /// The pattern variable that is bound there.
    Pattern(Span),
}

/// How an identifier stands to what it names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mention {
    /// It uses it.
    Use,
    /// It binds it.
    Binding,
    /// It is a new name for it, as in the `rename` of an import.
    Alias,
    /// It would name it, were it evaluated where it stands. It is in a template, or is given to a macro
    /// that keeps no places.
    Guess,
}
