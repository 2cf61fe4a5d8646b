//! Values to text.
//!
//! Most data has no cycle, so the printer does not search for one first. It watches the path from
//! the root for a repeat, as Brent's algorithm does, and starts again with labels if it meets one.

use std::fmt::{self, Write};

use osier_reader::write as syntax;

use crate::equal::number_size;
use crate::labels::{Labelled, Labels, Mention, data_children};
use crate::number::text;
use crate::table::Table;
use crate::{Cx, Fault, ProcedureKind, Record, Result, Str, Value, View};

/// About how many bytes [`brief`] gives at most.
const BRIEF_LENGTH: usize = 80;
/// How many bytes of one long atom are printed between two looks at the limits.
const STRETCH: usize = 1 << 14;

/// The procedure whose output is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// `display`: text as it is, and labels for cycles.
    Display,
    /// `write`: text as it is read, and labels for cycles.
    Write,
    /// `write-shared`: labels for all that is shared.
    WriteShared,
    /// `write-simple`: no labels, so a cycle is an error.
    WriteSimple,
}

/// What `write` prints.
pub fn write<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<String> {
    let mut text = String::new();
    append(cx, value, Style::Write, &mut text).map(|()| text)
}

/// What `display` prints.
pub fn display<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<String> {
    let mut text = String::new();
    append(cx, value, Style::Display, &mut text).map(|()| text)
}

/// The start of what `write` prints, for a diagnostic. It costs no fuel.
pub fn brief<'h>(cx: Cx<'h>, value: Value<'h>) -> String {
    let mut text = String::new();
    let mut printer = Printer::new(cx, Style::Write, &mut text);
    printer.is_brief = true;
    if printer.print(value).is_err() || text.len() > BRIEF_LENGTH {
        text.truncate(text.floor_char_boundary(BRIEF_LENGTH));
        text.push('…');
    }
    text
}

/// Prints at the end of `out`. After a failure, part of the text may be there.
pub fn append<'h>(cx: Cx<'h>, value: Value<'h>, style: Style, out: &mut String) -> Result<()> {
    let start = out.len();
    let mut labelled = (style == Style::WriteShared).then_some(Labelled::Shared);
    loop {
        let labels = labelled.map(|which| Labels::find(cx, value, children, which)).transpose()?;
        match (Printer { labels, ..Printer::new(cx, style, out) }).print(value) {
            Ok(()) => return Ok(()),
            Err(Stop::Fault(fault)) => return Err(fault),
            Err(Stop::Endless) if style == Style::WriteSimple || labelled.is_some() => {
                return Err(Fault::wrong_type(cx, "a value with no cycle", value));
            }
            Err(Stop::Endless) => labelled = Some(Labelled::Cycles),
        }
        out.truncate(start);
    }
}

/// The values that are printed as parts of `value`.
fn children(value: Value<'_>, index: usize) -> Option<Value<'_>> {
    match value.view() {
        View::Record(record) if !is_private(record) => record.get(index),
        View::Values(values) => values.get(index),
        View::Table(table) => table.slot(index / 2).map(|entry| match entry {
            Some((key, value)) => [key, value][index % 2],
            None => Value::FALSE,
        }),
        View::Error(error) => [error.message(), error.irritants()].get(index).copied(),
        _ => data_children(value, index),
    }
}

/// Whether the record is one of the standard library's, such as a promise.
fn is_private(record: Record<'_>) -> bool {
    record.record_type().name().starts_with('%')
}

fn bare_type_name(name: &str) -> &str {
    name.trim_start_matches(['<', '%']).trim_end_matches('>')
}

enum Stop {
    /// There is a cycle, or enough text for a brief form.
    Endless,
    Fault(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

impl From<fmt::Error> for Stop {
    fn from(_: fmt::Error) -> Stop {
        Stop::Endless
    }
}

/// Text that looks at the limits as it grows.
struct Watched<'h, 'o> {
    cx: Cx<'h>,
    out: &'o mut String,
    checked: usize,
    fault: Option<Fault>,
}

impl Write for Watched<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.out.len() - self.checked > STRETCH {
            self.checked = self.out.len();
            let paid = self.cx.reserve(self.checked).and_then(|()| self.cx.charge(STRETCH / 4));
            self.fault = paid.err();
        }
        self.out.push_str(text);
        if self.fault.is_some() { Err(fmt::Error) } else { Ok(()) }
    }
}

/// What is kept of the path from the root: its length, and the container that was last met at a
/// power of two.
#[derive(Clone, Copy)]
struct Trail<'h> {
    depth: usize,
    landmark: Value<'h>,
}

/// What is left to print of a container.
enum Rest<'h> {
    /// The cdr of a pair.
    Tail(Value<'h>),
    /// The children from this index on.
    Children(Value<'h>, usize),
}

/// The value to print next, if a step of the printer has found one.
type Step<'h> = Result<Option<(Value<'h>, Trail<'h>)>, Stop>;

struct Printer<'h, 'o> {
    cx: Cx<'h>,
    style: Style,
    is_brief: bool,
    labels: Option<Labels<'h>>,
    open: Vec<(Rest<'h>, Trail<'h>)>,
    out: &'o mut String,
}

impl<'h, 'o> Printer<'h, 'o> {
    fn new(cx: Cx<'h>, style: Style, out: &'o mut String) -> Self {
        Printer { cx, style, is_brief: false, labels: None, open: Vec::new(), out }
    }

    fn print(&mut self, root: Value<'h>) -> Result<(), Stop> {
        let mut next = Some((root, Trail { depth: 0, landmark: Value::NULL }));
        loop {
            next = match next {
                Some((value, trail)) => self.begin(value, trail)?,
                None => match self.open.pop() {
                    Some((rest, trail)) => self.resume(rest, trail)?,
                    None => return Ok(()),
                },
            };
        }
    }

    /// Prints an atom, or opens a container and gives its first child if that comes next.
    fn begin(&mut self, value: Value<'h>, trail: Trail<'h>) -> Step<'h> {
        self.account(4, 0)?;
        match self.labels.as_mut().and_then(|labels| labels.mention(value)) {
            Some(Mention::First(number)) => write!(self.out, "#{number}=")?,
            Some(Mention::Later(number)) => {
                write!(self.out, "#{number}#")?;
                return Ok(None);
            }
            None => {}
        }
        match value.view() {
            View::Pair(pair) => {
                let trail = self.descend(trail, value)?;
                self.out.push('(');
                self.open.push((Rest::Tail(pair.cdr()), trail));
                return Ok(Some((pair.car(), trail)));
            }
            View::Vector(_) => self.out.push_str("#("),
            View::Values(_) => self.out.push_str("#<values"),
            View::Table(_) => self.out.push_str("#<hash-table"),
            View::Error(_) => self.out.push_str("#<error"),
            View::Record(record) => {
                write!(self.out, "#<{}", bare_type_name(record.record_type().name()))?;
            }
            _ => return self.atom(value).map(|()| None),
        }
        let trail = self.descend(trail, value)?;
        self.open.push((Rest::Children(value, 0), trail));
        Ok(None)
    }

    /// Closes a container, or gives its next child.
    fn resume(&mut self, rest: Rest<'h>, trail: Trail<'h>) -> Step<'h> {
        match rest {
            Rest::Tail(Value::NULL) => {
                self.out.push(')');
                Ok(None)
            }
            Rest::Tail(tail) => {
                let has_label = self.labels.as_ref().is_some_and(|labels| labels.contains(tail));
                let Some(pair) = tail.as_pair().filter(|_| !has_label) else {
                    self.out.push_str(" . ");
                    self.open.push((Rest::Tail(Value::NULL), trail));
                    return Ok(Some((tail, trail)));
                };
                let trail = self.descend(trail, tail)?;
                self.out.push(' ');
                self.open.push((Rest::Tail(pair.cdr()), trail));
                Ok(Some((pair.car(), trail)))
            }
            Rest::Children(container, mut index) => {
                let table = container.cast::<Table<'h>>();
                while table.is_some_and(|table| table.slot(index / 2) == Some(None)) {
                    index += 2;
                }
                let child = children(container, index);
                match (container.view(), child) {
                    (View::Vector(_), None) => self.out.push(')'),
                    (_, None) => self.out.push('>'),
                    (View::Vector(_), _) if index == 0 => {}
                    (View::Table(_), _) if index % 2 == 1 => self.out.push_str(": "),
                    (View::Record(record), _) => {
                        let name = record.record_type().field_names().get(index);
                        let name = name.and_then(Value::cast).map_or("", crate::Symbol::name);
                        write!(self.out, " {name}: ")?;
                    }
                    _ => self.out.push(' '),
                }
                if child.is_some() {
                    self.open.push((Rest::Children(container, index + 1), trail));
                }
                Ok(child.map(|child| (child, trail)))
            }
        }
    }

    fn descend(&self, trail: Trail<'h>, container: Value<'h>) -> Result<Trail<'h>, Stop> {
        if container == trail.landmark && self.labels.is_none() && !self.is_brief {
            return Err(Stop::Endless);
        }
        let depth = trail.depth + 1;
        Ok(Trail {
            depth,
            landmark: if depth.is_power_of_two() { container } else { trail.landmark },
        })
    }

    /// Pays for work that is about to add as many as `bytes` to the text.
    #[inline]
    fn account(&self, fuel: usize, bytes: usize) -> Result<(), Stop> {
        if self.is_brief {
            return if self.out.len() > BRIEF_LENGTH { Err(Stop::Endless) } else { Ok(()) };
        }
        let stack = self.open.len() * size_of::<(Rest<'h>, Trail<'h>)>();
        self.cx.reserve(self.out.len().saturating_add(bytes).saturating_add(stack))?;
        Ok(self.cx.charge(fuel)?)
    }

    /// How many of `length` characters or bytes are worth printing.
    fn shown(&self, length: usize) -> usize {
        if self.is_brief { length.min(BRIEF_LENGTH) } else { length }
    }

    fn atom(&mut self, value: Value<'h>) -> Result<(), Stop> {
        let out = &mut *self.out;
        match value.view() {
            View::Fixnum(integer) => write!(out, "{integer}")?,
            View::Float(_) | View::Bignum(_) | View::Ratio(_) | View::Complex(_) => {
                self.number(value)?;
            }
            View::Bool(truth) => out.push_str(if truth { "#t" } else { "#f" }),
            View::Char(character) if self.style == Style::Display => out.push(character),
            View::Char(character) => syntax::character(out, character)?,
            View::Null => out.push_str("()"),
            View::Nil => out.push_str("nil"),
            View::Unspecified => out.push_str("#<unspecified>"),
            View::Eof => out.push_str("#<eof>"),
            View::Ephemeron(_) => out.push_str("#<ephemeron>"),
            View::String(string) => self.string(string)?,
            View::Symbol(symbol) => self.name("", symbol.name())?,
            View::Keyword(keyword) => self.name("#:", keyword.name())?,
            View::Bytevector(bytes) => {
                self.out.push_str("#u8(");
                let shown = (0..self.shown(bytes.len())).filter_map(|index| bytes.get(index));
                for (index, byte) in shown.enumerate() {
                    self.account(2, 4)?;
                    write!(self.out, "{}{byte}", if index > 0 { " " } else { "" })?;
                }
                self.out.push(')');
            }
            View::NumericVector(vector) => {
                write!(out, "#{}(", vector.element.tag())?;
                for (index, item) in vector.iter(self.cx).enumerate() {
                    self.account(2, 64)?;
                    self.out.push_str(if index > 0 { " " } else { "" });
                    self.atom(item)?;
                }
                self.out.push(')');
            }
            View::Procedure(procedure) => match procedure.kind() {
                ProcedureKind::Primitive(name) => write!(out, "#<primitive:{name}>")?,
                ProcedureKind::Closure(Some(name)) => write!(out, "#<procedure {name}>")?,
                ProcedureKind::Closure(None) => out.push_str("#<procedure>"),
                ProcedureKind::Parameter { .. } => out.push_str("#<parameter>"),
                ProcedureKind::Continuation => out.push_str("#<continuation>"),
            },
            View::RecordType(record_type) => {
                write!(out, "#<record-type {}>", bare_type_name(record_type.name()))?;
            }
            View::Native(native) => match self
                .cx
                .overloaded("display", &[native.value()])?
                .and_then(Value::cast::<Str<'h>>)
            {
                Some(text) => {
                    self.account(text.len() / 16, text.len())?;
                    self.out.extend(text.chars_in(0..self.shown(text.len())));
                }
                None => write!(out, "#<{}>", native.type_name())?,
            },
            _ => out.push_str("#<internal>"),
        }
        Ok(())
    }

    fn number(&mut self, value: Value<'h>) -> Result<(), Stop> {
        let size = number_size(value);
        if self.is_brief && size > 64 {
            return Ok(write!(self.out, "#<number of about {} digits>", size * 77)?);
        }
        match value.to_number() {
            Some(large) if size > 64 => self.out.push_str(&text::format(self.cx, &large, 10)?),
            Some(small) => {
                self.account(16 + size * size, 0)?;
                write!(self.out, "{small}")?;
            }
            None => {}
        }
        Ok(())
    }

    fn string(&mut self, string: Str<'h>) -> Result<(), Stop> {
        if self.style == Style::Display {
            self.account(string.len() / 16, string.len())?;
            string.push_to(self.out);
            return Ok(());
        }
        self.account(string.len() / 2, string.len())?;
        let shown = string.chars_in(0..self.shown(string.len()));
        self.escaped(shown.len(), |out| syntax::string_of_chars(out, shown))
    }

    /// Has `write` print a text of `length`, which escapes can make several times as long.
    fn escaped(
        &mut self,
        length: usize,
        write: impl FnOnce(&mut dyn Write) -> fmt::Result,
    ) -> Result<(), Stop> {
        if length < STRETCH {
            return Ok(write(self.out)?);
        }
        let mut watched =
            Watched { cx: self.cx, checked: self.out.len(), out: self.out, fault: None };
        write(&mut watched).map_err(|error| watched.fault.map_or(error.into(), Stop::Fault))
    }

    fn name(&mut self, prefix: &str, name: &str) -> Result<(), Stop> {
        self.account(name.len() / 4, name.len())?;
        let name = &name[..name.ceil_char_boundary(self.shown(name.len()))];
        self.out.push_str(prefix);
        match self.style {
            Style::Display => self.out.push_str(name),
            _ => self.escaped(name.len(), |out| syntax::symbol(out, name))?,
        }
        Ok(())
    }
}
