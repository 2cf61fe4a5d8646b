//! Syntax objects: data whose identifiers remember which macro expansions introduced them.
//!
//! Lists are chains of shared pairs, so that a macro which recurs on the rest of its operands
//! copies nothing. Each pair knows its length, so a pattern of the wrong length fails at once.

mod brief;
mod convert;
mod ident;
mod wrap;

use std::sync::{Arc, OnceLock};
use std::{iter, mem};

use osier_reader::{Datum, Name, Span};

pub(crate) use convert::circular;
pub(crate) use ident::{Ident, Mark, NamespaceId, Scope};

use crate::meter::Reservation;

/// A piece of a program that has not been lowered yet, such as an operand of a
/// [`SpecialForm`](crate::SpecialForm). Clones are cheap. It displays as text, cut short if long.
#[derive(Clone)]
pub struct Syntax(Arc<Node>);

struct Node {
    kind: Kind,
    span: Span,
    /// The identity of a datum that was written with a label, else 0.
    label: u64,
    /// What counts its memory, once it is [wrapped](wrap).
    wrap: OnceLock<Reservation>,
}

pub(crate) enum Kind {
    Ident(Ident),
    Null,
    Pair(Pair),
    Vector(Vec<Syntax>),
    /// A datum in which the expander sees no parts.
    Atom(Datum),
    /// A reference to the enclosing datum that has this label.
    Cycle(u64),
}

pub(crate) struct Pair {
    pub head: Syntax,
    pub tail: Syntax,
    length: usize,
    is_proper: bool,
}

impl Syntax {
    /// Where it was written. What a macro introduced has the place of the macro's use.
    pub fn span(&self) -> &Span {
        &self.0.span
    }

    /// The name, if this is an identifier.
    pub fn as_symbol(&self) -> Option<&Name> {
        self.as_ident().map(|ident| &ident.name)
    }

    /// The datum, if this is a constant with no parts: a number, a string, a `#:keyword` or such.
    pub fn as_atom(&self) -> Option<&Datum> {
        match self.kind() {
            Kind::Atom(datum) => Some(datum),
            _ => None,
        }
    }

    /// The items, if this is a proper list.
    pub fn to_list(&self) -> Option<Vec<Syntax>> {
        self.is_list().then(|| self.items().cloned().collect())
    }

    pub(crate) fn new(kind: Kind, span: &Span) -> Syntax {
        Syntax(Arc::new(Node { kind, span: span.clone(), label: 0, wrap: OnceLock::new() }))
    }

    /// The list of `items` that ends in `tail`, or in `()` if there is none.
    pub(crate) fn list(items: Vec<Syntax>, tail: Option<Syntax>, span: &Span) -> Syntax {
        let tail = tail.unwrap_or_else(|| Syntax::new(Kind::Null, span));
        items.into_iter().rfold(tail, |tail, head| {
            let (length, is_proper) = (tail.length() + 1, tail.is_list());
            Syntax::new(Kind::Pair(Pair { head, tail, length, is_proper }), span)
        })
    }

    pub(crate) fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub(crate) fn as_ident(&self) -> Option<&Ident> {
        match self.kind() {
            Kind::Ident(ident) => Some(ident),
            _ => None,
        }
    }

    pub(crate) fn as_pair(&self) -> Option<&Pair> {
        match self.kind() {
            Kind::Pair(pair) => Some(pair),
            _ => None,
        }
    }

    /// The identifier that this list starts with.
    pub(crate) fn operator(&self) -> Option<&Ident> {
        self.as_pair()?.head.as_ident()
    }

    pub(crate) fn is_labelled(&self) -> bool {
        self.0.label != 0
    }

    pub(crate) fn is_null(&self) -> bool {
        matches!(self.kind(), Kind::Null)
    }

    pub(crate) fn is_list(&self) -> bool {
        self.as_pair().map_or(self.is_null(), |pair| pair.is_proper)
    }

    /// The number of [`items`](Syntax::items).
    pub(crate) fn length(&self) -> usize {
        self.as_pair().map_or(0, |pair| pair.length)
    }

    /// The items of a proper or dotted list; anything else has none.
    pub(crate) fn items(&self) -> impl Iterator<Item = &Syntax> {
        self.tails().filter_map(|tail| Some(&tail.as_pair()?.head))
    }

    /// This, its tail, the tail of that, and so on up to the first that is not a pair.
    pub(crate) fn tails(&self) -> impl Iterator<Item = &Syntax> {
        iter::successors(Some(self), |list| Some(&list.as_pair()?.tail))
    }

    /// What follows the last item, unless that is `()`.
    pub(crate) fn dotted_tail(&self) -> Option<&Syntax> {
        if self.is_list() { None } else { self.tails().last() }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        self.release_mark();
        let mut orphans = Vec::new();
        let mut next = self.take_parts();
        while let Some(parts) = next {
            let mut release = |part: Syntax| {
                orphans.extend(Arc::into_inner(part.0).and_then(|mut node| node.take_parts()));
            };
            match parts {
                Kind::Pair(pair) => [pair.tail, pair.head].into_iter().for_each(&mut release),
                Kind::Vector(items) => items.into_iter().for_each(&mut release),
                _ => {}
            }
            next = orphans.pop();
        }
    }
}

impl Node {
    fn take_parts(&mut self) -> Option<Kind> {
        matches!(self.kind, Kind::Pair(_) | Kind::Vector(_))
            .then(|| mem::replace(&mut self.kind, Kind::Null))
    }
}
