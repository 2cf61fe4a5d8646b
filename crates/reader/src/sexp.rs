//! S-expressions: data, each with the place it was read from.

use std::any::Any;
use std::sync::Arc;
use std::{fmt, mem};

use crate::{Name, Number, Span, grow_stack};

/// A datum and its place. It displays as text that reads back the same, and equality ignores places.
///
/// Cloning, comparing, displaying and dropping are safe at any depth of nesting.
pub struct Sexp {
    /// What was read.
    pub datum: Datum,
    /// Where it was read.
    pub span: Span,
}

/// The kinds of data.
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub enum Datum {
    /// `#t` or `#f`.
    Bool(bool),
    /// `#\a`.
    Char(char),
    /// `42`, `1/3`, `2.5e3`, `1+2i`.
    Number(Number),
    /// `"text"`.
    String(Name),
    /// `name` or `|a name|`.
    Symbol(Name),
    /// `#:name`, or `:name` in a dialect; held without the prefix.
    Keyword(Name),
    /// `nil`, in a dialect that has it. The empty list is a [`Datum::List`].
    Nil,
    /// `(a b c)`. An abbreviation is the list that it stands for: `'a` is `(quote a)`.
    List(Vec<Sexp>),
    /// `(a b . c)`. As read, there is at least one item, and the tail is not a list itself.
    Dotted(Vec<Sexp>, Box<Sexp>),
    /// `#(a b c)`, or `[a b c]` in a dialect.
    Vector(Vec<Sexp>),
    /// `#u8(1 2 3)`.
    Bytevector(Vec<u8>),
    /// `#f64(1.0 2.0)` and its like, packed.
    #[doc(hidden)]
    NumericVector(crate::packed::Element, Box<[u8]>),
    /// `{k v k v}` in a dialect: keys and values alternate.
    Map(Vec<Sexp>),
    /// `#0=datum`.
    Label(u64, Box<Sexp>),
    /// `#0#`. As read, its label comes earlier in the same outermost datum.
    Reference(u64),
    /// An object that a program put into code. It is never read from text.
    Opaque(Opaque),
}

impl Sexp {
    /// Gives a datum its place.
    #[inline]
    pub fn new(datum: Datum, span: Span) -> Sexp {
        Sexp { datum, span }
    }

    /// Takes the datum out. A pattern cannot move it, since `Sexp` implements `Drop`.
    #[inline]
    pub fn into_datum(mut self) -> Datum {
        mem::replace(&mut self.datum, Datum::Nil)
    }

    /// The name, if this is a symbol.
    pub fn as_symbol(&self) -> Option<&Name> {
        match &self.datum {
            Datum::Symbol(name) => Some(name),
            _ => None,
        }
    }

    /// The items, if this is a proper list.
    pub fn as_list(&self) -> Option<&[Sexp]> {
        match &self.datum {
            Datum::List(items) => Some(items),
            _ => None,
        }
    }
}

impl Datum {
    #[inline]
    fn nests(&self) -> bool {
        use Datum::{Dotted, Label, List, Map, Vector};
        matches!(self, List(_) | Dotted(..) | Vector(_) | Map(_) | Label(..))
    }
}

impl From<Datum> for Sexp {
    fn from(datum: Datum) -> Sexp {
        Sexp::new(datum, Span::unknown())
    }
}

impl Clone for Sexp {
    fn clone(&self) -> Sexp {
        Sexp::new(grow_stack(|| self.datum.clone()), self.span.clone())
    }
}

impl PartialEq for Sexp {
    fn eq(&self, other: &Sexp) -> bool {
        grow_stack(|| self.datum == other.datum)
    }
}

impl Drop for Sexp {
    #[inline(never)]
    fn drop(&mut self) {
        if self.datum.nests() {
            grow_stack(|| self.datum = Datum::Nil);
        }
    }
}

impl fmt::Debug for Sexp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A run-time or host object inside code. Two are equal if one is a clone of the other.
#[derive(Clone)]
pub struct Opaque(Arc<dyn Any + Send + Sync>);

impl Opaque {
    /// Wraps an object.
    pub fn new(object: impl Any + Send + Sync) -> Opaque {
        Opaque(Arc::new(object))
    }

    /// The object, if it is a `T`.
    pub fn downcast_ref<T: Any>(&self) -> Option<&T> {
        self.0.downcast_ref()
    }
}

impl PartialEq for Opaque {
    fn eq(&self, other: &Opaque) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("#<opaque>")
    }
}
