//! Syntax as short text, for diagnostics.

use std::fmt;

use osier_reader::{Datum, grow_stack};

use super::{Kind, Syntax};

/// The text is cut after this many characters, or at the precision that is asked for. Shared parts can make the whole of it endless.
const WIDTH: usize = 72;

impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        let width = f.precision().unwrap_or(WIDTH);
        write(&mut text, self, width);
        match text.char_indices().nth(width) {
            Some((end, _)) => write!(f, "{}…", &text[..end]),
            None => f.write_str(&text),
        }
    }
}

impl fmt::Debug for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

fn write(text: &mut String, syntax: &Syntax, width: usize) {
    match syntax.kind() {
        Kind::Ident(ident) => *text += &Datum::Symbol(ident.name.clone()).to_string(),
        Kind::Atom(datum) => *text += &datum.to_string(),
        Kind::Cycle(_) => text.push('…'),
        Kind::Null | Kind::Pair(_) => {
            text.push('(');
            if write_items(text, syntax.items(), width)
                && let Some(tail) = syntax.dotted_tail()
            {
                *text += " . ";
                write(text, tail, width);
            }
            text.push(')');
        }
        Kind::Vector(items) => {
            *text += "#(";
            write_items(text, items.iter(), width);
            text.push(')');
        }
    }
}

/// Gives whether there was room for them all.
fn write_items<'a>(
    text: &mut String,
    items: impl Iterator<Item = &'a Syntax>,
    width: usize,
) -> bool {
    for (index, item) in items.enumerate() {
        if text.len() > width && text.chars().count() > width {
            return false;
        }
        if index > 0 {
            text.push(' ');
        }
        grow_stack(|| write(text, item, width));
    }
    true
}
