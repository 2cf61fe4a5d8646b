//! Tokens and S-expressions as text for people, and as JSON for tools.
//!
//! The size of a dump is linear in that of the source, however deep it nests. In JSON, a span is
//! `{"start", "end", "line", "column"}`: a range of bytes of the UTF-8 text, and where it starts,
//! counted from 1 in lines and characters. An unknown span is `null`.
//!
//! ```
//! use osier_reader::{Source, dump, read};
//!
//! let data = read(&Source::new("a.scm", "'x [1 . (2)]"))?;
//! assert_eq!(dump::data_text(&data).to_string(), "(quote x)\n(1 2)\n");
//! # Ok::<(), osier_reader::Diagnostic>(())
//! ```

use std::fmt::{self, Display, Formatter, Write, from_fn};

use crate::write::row;
use crate::{Datum, Sexp, Source, Span, Token, grow_stack};

/// The `version` field of a JSON dump. It rises when a change could break a program that reads one.
pub const FORMAT_VERSION: u32 = 1;

const ARRAY: [&str; 3] = ["[", ",", "]"];

/// One line for each token of `source`: its place, its kind and its text.
pub fn tokens_text(source: &Source, tokens: &[Token<'_>]) -> impl Display {
    from_fn(move |f| {
        tokens.iter().try_for_each(|token| {
            let place = source.location(token.range().start).to_string();
            writeln!(f, "{place:<7} {:<13} {:?}", token.kind(), token.text())
        })
    })
}

/// `{"version", "tokens"}`, where each token has a `kind`, a `text` and a `span`.
pub fn tokens_json(source: &Source, tokens: &[Token<'_>]) -> impl Display {
    from_fn(move |f| {
        write!(f, r#"{{"version":{FORMAT_VERSION},"tokens":"#)?;
        row(f, ARRAY, tokens, |f, token| {
            let (kind, span) = (token.kind(), source.span(token.range()));
            write!(
                f,
                r#"{{"kind":"{kind}","text":{},"span":{}}}"#,
                json_string(token.text()),
                json_span(&span)
            )
        })?;
        f.write_str("}\n")
    })
}

/// Each datum on a line, as Scheme's `write` gives it.
pub fn data_text(data: &[Sexp]) -> impl Display {
    from_fn(move |f| data.iter().try_for_each(|sexp| writeln!(f, "{sexp}")))
}

/// `{"version", "data"}`, where each datum has a `kind`, a `span`, and by its kind a `value`,
/// `items`, a `tail`, a `label` or a `datum`. A number's value is its text, so that it stays exact.
pub fn data_json(data: &[Sexp]) -> impl Display {
    from_fn(move |f| {
        write!(f, r#"{{"version":{FORMAT_VERSION},"data":"#)?;
        row(f, ARRAY, data, sexp_json)?;
        f.write_str("}\n")
    })
}

fn sexp_json(f: &mut Formatter<'_>, sexp: &Sexp) -> fmt::Result {
    let text = |f: &mut Formatter<'_>, kind: &str, text: &str| {
        write!(f, r#""{kind}","value":{}"#, json_string(text))
    };
    let items = |f: &mut Formatter<'_>, kind: &str, items: &[Sexp]| {
        write!(f, r#""{kind}","items":"#)?;
        row(f, ARRAY, items, sexp_json)
    };
    f.write_str(r#"{"kind":"#)?;
    grow_stack(|| match &sexp.datum {
        Datum::Bool(value) => write!(f, r#""boolean","value":{value}"#),
        Datum::Char(c) => text(f, "character", c.encode_utf8(&mut [0; 4])),
        Datum::Number(number) => write!(f, r#""number","value":"{number}""#),
        Datum::String(value) => text(f, "string", value),
        Datum::Symbol(name) => text(f, "symbol", name),
        Datum::Keyword(name) => text(f, "keyword", name),
        Datum::Nil => f.write_str(r#""nil""#),
        Datum::List(list) => items(f, "list", list),
        Datum::Dotted(list, tail) => {
            items(f, "dotted", list)?;
            f.write_str(r#","tail":"#)?;
            sexp_json(f, tail)
        }
        Datum::Vector(vector) => items(f, "vector", vector),
        Datum::Bytevector(bytes) => {
            f.write_str(r#""bytevector","value":"#)?;
            row(f, ARRAY, bytes, |f, byte| write!(f, "{byte}"))
        }
        Datum::NumericVector(element, bytes) => {
            let items = Vec::from_iter(element.unpack_all(bytes));
            write!(f, r#""{}vector","value":"#, element.tag())?;
            row(f, ARRAY, &items, |f, item| write!(f, r#""{item}""#))
        }
        Datum::Map(map) => items(f, "map", map),
        Datum::Label(label, datum) => {
            write!(f, r#""label","label":{label},"datum":"#)?;
            sexp_json(f, datum)
        }
        Datum::Reference(label) => write!(f, r#""reference","label":{label}"#),
        Datum::Opaque(_) => f.write_str(r#""opaque""#),
    })?;
    write!(f, r#","span":{}}}"#, json_span(&sexp.span))
}

/// A span as JSON. Shared by Osier's own crates, and unstable.
#[doc(hidden)]
pub fn json_span(span: &Span) -> impl Display {
    from_fn(move |f| match (span.range(), span.location()) {
        (range, Some(place)) => write!(
            f,
            r#"{{"start":{},"end":{},"line":{},"column":{}}}"#,
            range.start, range.end, place.line, place.column
        ),
        (_, None) => f.write_str("null"),
    })
}

/// A text as a JSON string. Shared by Osier's own crates, and unstable.
#[doc(hidden)]
pub fn json_string(text: &str) -> impl Display {
    from_fn(move |f| {
        f.write_char('"')?;
        text.chars().try_for_each(|c| match c {
            '"' | '\\' => write!(f, "\\{c}"),
            '\n' => f.write_str("\\n"),
            '\0'..='\x1f' => write!(f, "\\u{:04x}", u32::from(c)),
            _ => f.write_char(c),
        })?;
        f.write_char('"')
    })
}
