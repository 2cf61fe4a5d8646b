//! Data to text that reads back the same, as Scheme's `write` gives it.
//!
//! ```
//! use osier_reader::write;
//!
//! let mut text = String::new();
//! write::symbol(&mut text, "two words")?;
//! write::character(&mut text, '\n')?;
//! assert_eq!(text, r"|two words|#\newline");
//! # Ok::<(), std::fmt::Error>(())
//! ```

use std::fmt::{self, Write};

pub use crate::layout::{Gap, Guide, lay_out, lay_out_with};
use crate::lex::chars::{is_delimiter, is_invisible};
use crate::number::parse::has_number_shape;
pub use crate::number::print::float;
use crate::{Datum, Sexp, grow_stack};

pub(crate) const CHARACTER_NAMES: [(&str, char); 9] = [
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7f'),
    ("escape", '\x1b'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
];

/// Writes a character: `#\a`, `#\space`, `#\xa0`.
pub fn character(out: &mut (impl Write + ?Sized), c: char) -> fmt::Result {
    match CHARACTER_NAMES.iter().find(|(_, named)| *named == c) {
        Some((name, _)) => write!(out, "#\\{name}"),
        None if is_invisible(c) => write!(out, "#\\x{:x}", u32::from(c)),
        None => write!(out, "#\\{c}"),
    }
}

/// Writes a string in double quotes, with escapes.
pub fn string(out: &mut (impl Write + ?Sized), text: &str) -> fmt::Result {
    string_of_chars(out, text.chars())
}

/// Writes a string that is not held as UTF-8, as [`string`] does.
pub fn string_of_chars(
    out: &mut (impl Write + ?Sized),
    chars: impl IntoIterator<Item = char>,
) -> fmt::Result {
    quoted(out, '"', chars)
}

/// Writes a symbol, between bars if it could be taken for anything else without them.
pub fn symbol(out: &mut (impl Write + ?Sized), name: &str) -> fmt::Result {
    if needs_bars(name) { quoted(out, '|', name.chars()) } else { out.write_str(name) }
}

fn quoted(
    out: &mut (impl Write + ?Sized),
    quote: char,
    chars: impl IntoIterator<Item = char>,
) -> fmt::Result {
    out.write_char(quote)?;
    for c in chars {
        match c {
            '\n' => out.write_str("\\n"),
            '\r' => out.write_str("\\r"),
            '\t' => out.write_str("\\t"),
            '\x07' => out.write_str("\\a"),
            '\x08' => out.write_str("\\b"),
            _ if c == quote || c == '\\' => write!(out, "\\{c}"),
            _ if c.is_control() => write!(out, "\\x{:x};", u32::from(c)),
            _ => out.write_char(c),
        }?;
    }
    out.write_char(quote)
}

fn needs_bars(name: &str) -> bool {
    name.starts_with('#')
        || name.contains(|c| is_delimiter(c) || c == '\\')
        || resembles_number(name)
}

/// Whether a name is a number or a dot, or starts as an infinity does, which the report forbids.
fn resembles_number(name: &str) -> bool {
    let starts_with = |text: &[u8], prefix: &[u8]| {
        text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
    };
    match name.as_bytes() {
        [] | [b'.'] | [b'+' | b'-', b'i' | b'I'] => true,
        [b'+' | b'-', rest @ ..] if starts_with(rest, b"inf.0") || starts_with(rest, b"nan.0") => {
            true
        }
        [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => has_number_shape(name),
        _ => false,
    }
}

/// Writes `items` between `open` and `close`, with a `separator` between each two.
pub(crate) fn row<T>(
    f: &mut fmt::Formatter<'_>,
    [open, separator, close]: [&str; 3],
    items: &[T],
    write_item: impl Fn(&mut fmt::Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    f.write_str(open)?;
    for (index, item) in items.iter().enumerate() {
        f.write_str(if index > 0 { separator } else { "" })?;
        write_item(f, item)?;
    }
    f.write_str(close)
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sexp = |f: &mut fmt::Formatter<'_>, sexp: &Sexp| write!(f, "{sexp}");
        match self {
            Datum::Bool(true) => f.write_str("#t"),
            Datum::Bool(false) => f.write_str("#f"),
            Datum::Char(c) => character(f, *c),
            Datum::Number(number) => write!(f, "{number}"),
            Datum::String(text) => string(f, text),
            Datum::Symbol(name) => symbol(f, name),
            Datum::Keyword(name) => f.write_str("#:").and_then(|()| symbol(f, name)),
            Datum::Nil => f.write_str("nil"),
            Datum::List(items) => row(f, ["(", " ", ")"], items, sexp),
            Datum::Dotted(items, tail) => {
                row(f, ["(", " ", " . "], items, sexp).and_then(|()| write!(f, "{tail})"))
            }
            Datum::Vector(items) => row(f, ["#(", " ", ")"], items, sexp),
            Datum::Bytevector(bytes) => row(f, ["#u8(", " ", ")"], bytes, |f, n| write!(f, "{n}")),
            Datum::NumericVector(element, bytes) => {
                let items = Vec::from_iter(element.unpack_all(bytes));
                write!(f, "#{}", element.tag())?;
                row(f, ["(", " ", ")"], &items, |f, item| write!(f, "{item}"))
            }
            Datum::Map(items) => row(f, ["{", " ", "}"], items, sexp),
            Datum::Label(label, datum) => write!(f, "#{label}={datum}"),
            Datum::Reference(label) => write!(f, "#{label}#"),
            Datum::Opaque(opaque) => write!(f, "{opaque:?}"),
        }
    }
}

impl fmt::Display for Sexp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        grow_stack(|| fmt::Display::fmt(&self.datum, f))
    }
}
