//! Values to text, at any depth.

use std::collections::HashSet;
use std::vec;

use osier_eval::builtin::{Cx, Procedure, ProcedureKind, Result, Str, Value, View, standard};

use super::{Atom, Macro, Shape, entries, items};

/// About how many bytes [`brief`] gives at most.
const BRIEF_LENGTH: usize = 80;

/// Only an atom, or data that Scheme has changed, can contain itself. So other containers are not
/// looked for among those around them until this depth.
const SUSPICIOUS_DEPTH: usize = 64;

/// About how many bytes an open container takes, apart from its items.
const LEVEL_BYTES: usize = 128;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// As it is read: `pr-str`.
    Readable,
    /// With strings as they are: `str`.
    Plain,
    /// Readable, but only the start.
    Brief,
}

/// Prints `value` at the end of `out`.
pub(crate) fn append<'h>(
    cx: Cx<'h>,
    value: Value<'h>,
    style: Style,
    out: &mut String,
) -> Result<()> {
    Printer { cx, style, out, open: Vec::new(), watched: HashSet::new(), held: 0 }.print(value)
}

/// The start of the text of `value`, for a diagnostic.
pub(crate) fn brief<'h>(cx: Cx<'h>, value: Value<'h>) -> String {
    let mut text = String::new();
    if append(cx, value, Style::Brief, &mut text).is_err() || text.len() > BRIEF_LENGTH {
        text.truncate(text.floor_char_boundary(BRIEF_LENGTH));
        text.push('…');
    }
    text
}

struct Container<'h> {
    value: Value<'h>,
    items: vec::IntoIter<Value<'h>>,
    count: usize,
    closer: char,
}

struct Printer<'h, 'o> {
    cx: Cx<'h>,
    style: Style,
    out: &'o mut String,
    open: Vec<Container<'h>>,
    /// The open containers that may turn up within themselves.
    watched: HashSet<Value<'h>>,
    /// The bytes that the open containers take.
    held: usize,
}

impl<'h> Printer<'h, '_> {
    fn print(&mut self, root: Value<'h>) -> Result<()> {
        self.begin(root)?;
        while let Some(container) = self.open.last_mut() {
            if self.style == Style::Brief && self.out.len() > BRIEF_LENGTH {
                break;
            }
            let is_first = container.items.len() == container.count;
            let Some(item) = container.items.next() else {
                self.out.push(container.closer);
                self.held -= size_in_bytes(container.count);
                self.watched.remove(&container.value);
                self.open.pop();
                continue;
            };
            if !is_first {
                self.out.push(' ');
            }
            self.begin(item)?;
        }
        Ok(())
    }

    /// Prints what has no parts, or opens a container.
    fn begin(&mut self, value: Value<'h>) -> Result<()> {
        let cx = self.cx;
        self.account(0)?;
        let atom = value.cast::<Atom<'h>>();
        let (opener, items, closer) = match (Shape::of(value), atom) {
            (_, Some(atom)) => ("(atom ", vec![atom.get()], ')'),
            (Shape::List(list), _) => ("(", self.list_items(list)?, ')'),
            (Shape::Vector(_), _) => ("[", items(cx, value)?, ']'),
            (Shape::Map(_) | Shape::Table(_), _) => {
                ("{", entries(cx, value)?.into_flattened(), '}')
            }
            _ => return self.leaf(value),
        };
        if (atom.is_some() || self.open.len() > SUSPICIOUS_DEPTH) && !self.watched.insert(value) {
            self.out.push_str("#<cycle>");
            return Ok(());
        }
        self.out.push_str(opener);
        self.held += size_in_bytes(items.len());
        self.open.push(Container { value, count: items.len(), items: items.into_iter(), closer });
        Ok(())
    }

    /// A list from Scheme may have a dotted tail.
    fn list_items(&self, list: Value<'h>) -> Result<Vec<Value<'h>>> {
        let (mut items, mut tail) = (Vec::new(), list);
        for pair in self.cx.pairs(list).take(self.shown(usize::MAX)) {
            if tail.as_pair().is_none() {
                items.extend([self.cx.symbol(".")?.value(), tail]);
                break;
            }
            let pair = pair?;
            items.push(pair.car());
            tail = pair.cdr();
        }
        Ok(items)
    }

    fn leaf(&mut self, value: Value<'h>) -> Result<()> {
        match value.view() {
            View::Bool(truth) => self.name("", if truth { "true" } else { "false" }, ""),
            View::Symbol(symbol) => self.name("", symbol.name(), ""),
            View::Keyword(keyword) => self.name(":", keyword.name(), ""),
            View::String(text) if self.style != Style::Plain => self.string(text),
            View::Procedure(function) => self.function("#<function", function),
            _ if let Some(Macro(function)) = value.cast() => self.function("#<macro", function),
            _ => match self.style {
                Style::Readable => {
                    standard::append(self.cx, value, standard::Style::Write, self.out)
                }
                Style::Plain => {
                    standard::append(self.cx, value, standard::Style::Display, self.out)
                }
                Style::Brief => self.name("", &standard::brief(self.cx, value), ""),
            },
        }
    }

    fn function(&mut self, kind: &str, function: Procedure<'h>) -> Result<()> {
        let name = match function.kind() {
            ProcedureKind::Primitive(name) => {
                Some(name.strip_prefix(crate::PREFIX).unwrap_or(name))
            }
            ProcedureKind::Closure(name) => name,
            _ => None,
        };
        self.out.push_str(kind);
        match name.filter(|name| !name.starts_with('%')) {
            Some(name) => self.name(" ", name, ">"),
            None => self.name("", "", ">"),
        }
    }

    fn name(&mut self, before: &str, name: &str, after: &str) -> Result<()> {
        let name = &name[..name.ceil_char_boundary(self.shown(name.len()))];
        self.account(name.len())?;
        self.out.extend([before, name, after]);
        Ok(())
    }

    fn string(&mut self, text: Str<'h>) -> Result<()> {
        let length = self.shown(text.len());
        self.account(2 * length)?;
        self.out.push('"');
        for character in text.chars_in(0..length) {
            match character {
                '"' | '\\' => self.out.extend(['\\', character]),
                '\n' => self.out.push_str("\\n"),
                '\r' => self.out.push_str("\\r"),
                '\t' => self.out.push_str("\\t"),
                _ => self.out.push(character),
            }
        }
        self.out.push('"');
        Ok(())
    }

    /// How many of `length` items or characters are worth printing.
    fn shown(&self, length: usize) -> usize {
        if self.style == Style::Brief { length.min(BRIEF_LENGTH + 1) } else { length }
    }

    /// Pays for adding about `bytes` to the text.
    fn account(&self, bytes: usize) -> Result<()> {
        self.cx.reserve(self.out.len() + bytes + self.held)?;
        self.cx.charge(2 + bytes / 8)
    }
}

fn size_in_bytes(items: usize) -> usize {
    LEVEL_BYTES + items * size_of::<Value<'_>>()
}
