//! What the parser keeps for each datum that it has begun and not finished.

use std::ops::Range;

use crate::packed::Element;

pub(super) struct Frame {
    /// The token that began the datum.
    pub opener: Range<usize>,
    /// Where the datum's items start on the parser's stack of items.
    pub base: usize,
    pub kind: FrameKind,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FrameKind {
    List(Tail),
    /// The inner list of `(a . (b c))`. It leaves its items on the stack for the outer one, so that
    /// a long chain of pairs is flattened in linear time.
    TailList(Tail),
    Vector,
    /// A bytevector, or another numeric vector.
    Packed(Element),
    Map,
    /// `'a` and its kin, with the symbol that it abbreviates.
    Abbreviation(&'static str),
    /// `^meta datum`, which takes two data.
    Metadata,
    Label(u64),
    /// `#;`. Labels defined inside it go out of scope with it.
    Comment {
        labels_before: usize,
    },
}

/// How far a list has come with its dot.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tail {
    NoDot,
    /// The dot at this offset waits for its datum.
    Awaited(usize),
    /// What followed the dot was a proper list, and is now among the items.
    Proper,
    /// The last item is what followed the dot.
    Improper,
}

impl FrameKind {
    pub fn of_abbreviation(text: &str) -> FrameKind {
        FrameKind::Abbreviation(match text {
            "'" => "quote",
            "`" => "quasiquote",
            "," | "~" => "unquote",
            ",@" => "unquote-splicing",
            "#'" => "syntax",
            "#`" => "quasisyntax",
            "#," => "unsyntax",
            "#,@" => "unsyntax-splicing",
            "~@" => "splice-unquote",
            "@" => "deref",
            _ => return FrameKind::Metadata,
        })
    }

    /// Whether a closing bracket ends the datum. Any other frame ends with the datum after it.
    pub fn is_bracketed(self) -> bool {
        use FrameKind::{List, Map, Packed, TailList, Vector};
        matches!(self, List(_) | TailList(_) | Vector | Packed(_) | Map)
    }

    pub fn noun(self) -> &'static str {
        match self {
            FrameKind::Packed(Element::U8) => "bytevector",
            FrameKind::Vector | FrameKind::Packed(_) => "vector",
            FrameKind::Map => "map",
            _ => "list",
        }
    }
}

pub(super) fn closer_of(opener: &str) -> &'static str {
    match opener {
        "[" => "]",
        "{" => "}",
        _ => ")",
    }
}
