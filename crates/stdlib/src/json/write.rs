//! Values to compact JSON text. The nesting is kept on an explicit stack.

use std::fmt::Write;

use osier_runtime::print::{self, Style};
use osier_runtime::table::{Equivalence, Table};
use osier_runtime::{Cx, Fault, Pair, Record, Result, Str, Value, View};
use smallvec::SmallVec;

use super::parse::plain_length;
use super::path;

/// How many characters are written between two looks at the limits.
const STRETCH: usize = 1 << 14;

/// Writes `value` at the end of `out`. After a failure, part of the text may be there.
///
/// Beyond what parsing gives, a list or a bytevector is an array, a symbol or a character is a
/// string, a ratio is a float, and a record is an object. A key may also be a number or a boolean.
pub fn append<'h>(cx: Cx<'h>, value: Value<'h>, out: &mut String) -> Result<()> {
    let mut writer = Writer { cx, out, open: SmallVec::new(), pending: SmallVec::new() };
    writer.begin(value)?;
    while let Some(open) = writer.open.last_mut() {
        let Some((step, item)) =
            (writer.pending.len() > open.base).then(|| writer.pending.pop()).flatten()
        else {
            writer.out.push(open.closer);
            writer.open.pop();
            continue;
        };
        if open.step.replace(step).is_some() {
            writer.out.push(',');
        }
        if open.closer == '}' {
            writer.begin(step)?;
            writer.out.push(':');
        }
        writer.begin(item)?;
    }
    Ok(())
}

/// An array or an object that is being written.
struct Open<'h> {
    container: Value<'h>,
    /// The key or the index of the item that is being written.
    step: Option<Value<'h>>,
    /// How much of [`Writer::pending`] belongs to the containers around it.
    base: usize,
    closer: char,
}

struct Writer<'h, 'o> {
    cx: Cx<'h>,
    out: &'o mut String,
    open: SmallVec<[Open<'h>; 8]>,
    /// The items still to be written, each with its key or index. The next one is last.
    pending: SmallVec<[(Value<'h>, Value<'h>); 16]>,
}

impl<'h> Writer<'h, '_> {
    /// Writes a value that has no items, or opens one that has.
    fn begin(&mut self, value: Value<'h>) -> Result<()> {
        self.account(8, 0)?;
        let indexed = |(index, item)| (Value::count(index), item);
        match value.view() {
            View::Nil => self.out.push_str("null"),
            View::Bool(truth) => self.out.push_str(if truth { "true" } else { "false" }),
            View::Fixnum(integer) => _ = write!(self.out, "{integer}"),
            View::Bignum(_) => print::append(self.cx, value, Style::Write, self.out)?,
            View::Float(_) | View::Ratio(_) => self.float(value)?,
            View::String(string) => self.string(string)?,
            View::Symbol(symbol) => self.text(symbol.name().len(), symbol.name().chars())?,
            View::Char(character) => self.text(1, [character].into_iter())?,
            View::Bytevector(bytes) => {
                self.account(bytes.len() / 8, bytes.len())?;
                let items =
                    bytes.read(<[u8]>::to_vec).into_iter().map(|it| Value::count(it.into()));
                self.enter(value, ['[', ']'], items.enumerate().map(indexed))?
            }
            View::Vector(items) => {
                self.enter(value, ['[', ']'], items.iter().enumerate().map(indexed))?
            }
            View::NumericVector(items) => {
                self.cx.reserve(items.length().saturating_mul(64))?;
                self.enter(value, ['[', ']'], items.iter(self.cx).enumerate().map(indexed))?
            }
            View::Null => self.out.push_str("[]"),
            View::Pair(first) => {
                let items = self.elements(first)?.into_iter().enumerate().map(indexed);
                self.enter(value, ['[', ']'], items)?;
            }
            View::Table(table) => self.object(table)?,
            View::Record(record) if path::is_public(record) => self.record(record)?,
            _ => return Err(self.refusal("", value)),
        }
        Ok(())
    }

    fn enter(
        &mut self,
        container: Value<'h>,
        [opener, closer]: [char; 2],
        items: impl DoubleEndedIterator<Item = (Value<'h>, Value<'h>)>,
    ) -> Result<()> {
        // As in Brent's algorithm, a cycle comes back to the container at the last power of two.
        let landmark = self.open.len().checked_ilog2().map(|power| &self.open[(1 << power) - 1]);
        if landmark.is_some_and(|landmark| landmark.container == container) {
            return Err(self.refusal("the cycle through ", container));
        }
        let count = items.size_hint().1.unwrap_or(0);
        self.account(count, count * size_of::<[Value<'h>; 2]>())?;
        self.out.push(opener);
        self.open.push(Open { container, step: None, base: self.pending.len(), closer });
        self.pending.extend(items.rev());
        Ok(())
    }

    fn elements(&self, first: Pair<'h>) -> Result<Vec<Value<'h>>> {
        let mut elements = Vec::new();
        for pair in self.cx.pairs(first.into()) {
            let pair = pair?;
            if pair.cdr().as_pair().is_none() && !pair.cdr().is_null() {
                let help = "an object is a hash table: see `json-object` and `alist->hash-table`";
                return Err(self.refusal("the pair ", first.into()).with_help(help));
            }
            elements.push(pair.car());
        }
        Ok(elements)
    }

    fn record(&mut self, record: Record<'h>) -> Result<()> {
        let (base, names) = (self.pending.len(), record.record_type().field_names());
        let fields = (0..names.len()).filter_map(|at| names.get(at).zip(record.get(at)));
        self.enter(record.into(), ['{', '}'], fields)?;
        // A macro can give two fields one name.
        let fields = &self.pending[base..];
        let is_repeated = |at: usize| fields[..at].iter().any(|(name, _)| *name == fields[at].0);
        if fields.len() > 16 || (0..fields.len()).any(is_repeated) {
            self.merge_keys(base)?;
        }
        Ok(())
    }

    fn object(&mut self, table: Table<'h>) -> Result<()> {
        let base = self.pending.len();
        self.enter(table.into(), ['{', '}'], table.entries())?;
        let entries = &self.pending[base..];
        if matches!(table.equivalence(), Equivalence::Equal | Equivalence::String)
            && !table.is_custom()
            && entries.iter().all(|(key, _)| key.cast::<Str<'h>>().is_some())
        {
            return Ok(());
        }
        self.merge_keys(base)
    }

    /// Pending keys from `base` on that differ may be one in JSON, as `a` and `"a"` are. As in reading,
    /// such a key has its first place and its last value.
    fn merge_keys(&mut self, base: usize) -> Result<()> {
        let entries = &self.pending[base..];
        self.account(8 * entries.len(), size_of_val(entries))?;
        let named = entries.iter().rev().map(|&(key, item)| Ok([self.name(key)?, item]));
        let named = named.collect::<Result<Vec<_>>>()?;
        self.pending.truncate(base);
        self.pending
            .extend(Table::of_entries(self.cx, Equivalence::Equal, &named)?.entries().rev());
        Ok(())
    }

    /// The string that stands for `key`.
    fn name(&self, key: Value<'h>) -> Result<Value<'h>> {
        let string = match key.view() {
            View::String(string) => string,
            View::Symbol(symbol) => self.cx.string(symbol.name())?,
            View::Bool(truth) => self.cx.string(if truth { "true" } else { "false" })?,
            View::Char(_) | View::Fixnum(_) | View::Bignum(_) | View::Float(_) => {
                self.cx.string(&print::display(self.cx, key)?)?
            }
            _ => {
                let help = "a key is a string, a symbol, a character, a number or a boolean";
                return Err(self.refusal("the key ", key).with_help(help));
            }
        };
        Ok(string.into())
    }

    fn float(&mut self, value: Value<'h>) -> Result<()> {
        self.cx.charge(osier_runtime::equal::number_size(value))?;
        match value.to_real().map(|real| real.to_f64()).filter(|float| float.is_finite()) {
            Some(float) => print::append(self.cx, self.cx.float(float), Style::Write, self.out),
            None => Err(self.refusal("", value)),
        }
    }

    fn string(&mut self, string: Str<'h>) -> Result<()> {
        if string.read_narrow(|bytes| plain_length(bytes) == bytes.len()) != Some(true) {
            return self.text(string.len(), string.chars());
        }
        self.account(string.len() / 4, string.len())?;
        self.out.push('"');
        string.push_to(self.out);
        self.out.push('"');
        Ok(())
    }

    fn text(&mut self, length: usize, chars: impl Iterator<Item = char>) -> Result<()> {
        self.account(length % STRETCH / 4, length)?;
        self.out.push('"');
        for (count, character) in (1..).zip(chars) {
            if count % STRETCH == 0 {
                self.account(STRETCH / 4, 0)?;
            }
            match character {
                '"' | '\\' => self.out.extend(['\\', character]),
                ' '.. => self.out.push(character),
                '\n' => self.out.push_str("\\n"),
                '\r' => self.out.push_str("\\r"),
                '\t' => self.out.push_str("\\t"),
                control => {
                    self.account(8, 6)?;
                    let _ = write!(self.out, "\\u{:04x}", u32::from(control));
                }
            }
        }
        self.out.push('"');
        Ok(())
    }

    /// Pays for work that is about to take `bytes` more.
    fn account(&self, fuel: usize, bytes: usize) -> Result<()> {
        let stacks = size_of_val(&*self.open) + size_of_val(&*self.pending);
        self.cx.reserve(self.out.len() + stacks + bytes)?;
        self.cx.charge(fuel)
    }

    #[cold]
    fn refusal(&self, what: &str, value: Value<'h>) -> Fault {
        let steps: Vec<_> = self.open.iter().filter_map(|open| open.step).collect();
        let (value, place) = (print::brief(self.cx, value), path::describe(self.cx, &steps));
        let fault = Fault::new(
            "osier::run::no_json_form",
            format!("{what}{value}{place} has no JSON form"),
        );
        let help =
            value.starts_with("#<date ").then_some("`date->rfc3339` makes a string of a date");
        help.into_iter().fold(fault, Fault::with_help)
    }
}
