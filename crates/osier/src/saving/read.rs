//! From bytes to a value.
//!
//! A container is made empty and filled as its parts arrive, so that they can refer to it. Tables are
//! filled last, since a key must be whole before it is hashed.

use num_bigint::BigInt;
use osier_eval::internal::DefinedType;
use osier_reader::packed::Element;
use osier_runtime::table::{Equivalence, Table};
use osier_runtime::{
    Cx, Fault, NumericVector, RecordType, Result, Str, Value as Raw, Vector, View, number,
};

use super::format::{EQUIVALENCES, Input, constants, tag};
use super::{damaged, types, unknown_type};
use crate::object::{Classes, Restore};

/// A container that waits for `count` parts.
struct Frame<'h> {
    container: Raw<'h>,
    count: usize,
    filled: usize,
    /// What the container holds the content of, if that is a host's object.
    object: Option<Object>,
}

struct Object {
    restore: Restore,
    number: usize,
    /// How many tables were waiting before its content began.
    tables: usize,
}

struct Reader<'a, 'b, 'h> {
    cx: Cx<'h>,
    input: &'a mut Input<'b, 'h>,
    defined: &'a [DefinedType],
    classes: &'a Classes,
    /// What references stand for. An object is `None` until its content is whole.
    numbered: Vec<Option<Raw<'h>>>,
    frames: Vec<Frame<'h>>,
    /// Each table that is still empty, with its keys and values in turn.
    tables: Vec<(Table<'h>, Vector<'h>)>,
    /// How many parts all frames still wait for. Each takes a byte, so a false count is caught before
    /// room is made for it.
    awaited: usize,
}

pub(super) fn read<'h>(
    cx: Cx<'h>,
    input: &mut Input<'_, 'h>,
    defined: &[DefinedType],
    classes: &Classes,
) -> Result<Raw<'h>> {
    let (numbered, frames, tables) = Default::default();
    let mut reader = Reader { cx, input, defined, classes, numbered, frames, tables, awaited: 0 };
    let whole = reader.row(1)?;
    while !reader.frames.is_empty() {
        reader.next()?;
    }
    reader.fill_tables(0)?;
    Ok(whole.get(0).unwrap_or(Raw::FALSE))
}

impl<'h> Reader<'_, '_, 'h> {
    /// Reads the next part of the innermost container, or else closes that.
    fn next(&mut self) -> Result<()> {
        let held = size_of_val(&self.numbered[..])
            + size_of_val(&self.frames[..])
            + size_of_val(&self.tables[..]);
        self.cx.charge(4)?;
        self.cx.reserve(2 * held)?;
        if let Some(full) = self.frames.pop_if(|frame| frame.filled == frame.count) {
            return self.close(full);
        }
        let Some(frame) = self.frames.last_mut() else { return Ok(()) };
        let (container, index) = (frame.container, frame.filled);
        frame.filled += 1;
        self.awaited -= 1;
        let tag = self.input.byte()?;
        if tag == tag::OBJECT {
            return self.open_object();
        }
        // A list of any length then takes one frame.
        self.frames.pop_if(|frame| frame.filled == frame.count && frame.object.is_none());
        let part = self.value(tag)?;
        self.put(container, index, part)
    }

    fn put(&self, container: Raw<'h>, index: usize, part: Raw<'h>) -> Result<()> {
        match container.view() {
            View::Pair(pair) if index == 0 => pair.set_car(self.cx, part),
            View::Pair(pair) => pair.set_cdr(self.cx, part),
            View::Record(record) => record.set(self.cx, index, part),
            _ => self.cx.expect::<Vector<'h>>(container)?.set(self.cx, index, part),
        }
    }

    /// Has the next `count` values put in the container that `make` gives.
    fn open<T: Into<Raw<'h>> + Copy>(
        &mut self,
        count: usize,
        make: impl FnOnce(Cx<'h>) -> Result<T>,
    ) -> Result<T> {
        self.awaited = self.awaited.saturating_add(count);
        self.input.expect(self.awaited)?;
        let container = make(self.cx)?;
        self.frames.push(Frame { container: container.into(), count, filled: 0, object: None });
        Ok(container)
    }

    fn row(&mut self, count: usize) -> Result<Vector<'h>> {
        self.open(count, |cx| cx.make_vector(count, Raw::FALSE))
    }

    /// The value that starts with `tag`. A container is still empty.
    fn value(&mut self, tag: u8) -> Result<Raw<'h>> {
        let cx = self.cx;
        let value = match tag {
            _ if let Some(&constant) = constants().get(usize::from(tag)) => return Ok(constant),
            tag::CHAR => {
                let code = u32::try_from(self.input.count()?).ok().and_then(char::from_u32);
                return code
                    .map(Raw::character)
                    .ok_or_else(|| damaged("a character is ill-formed"));
            }
            tag::INTEGER => return Ok(cx.integer(self.input.integer()?)),
            tag::FLOAT => return Ok(cx.float(self.input.float()?)),
            tag::REFERENCE => {
                let found = self.numbered.get(self.input.count()?).copied().flatten();
                return found.ok_or_else(|| damaged("a reference leads nowhere"));
            }
            tag::BIG_INTEGER => {
                let bytes = self.input.bytes()?;
                cx.reserve(bytes.len().saturating_mul(3))?;
                cx.big_integer(&BigInt::from_signed_bytes_le(bytes))?
            }
            // Dividing brings it to lowest terms, which arithmetic relies on.
            tag::RATIO => match [self.exact_integer()?, self.exact_integer()?] {
                [_, zero] if zero.as_fixnum() == Some(0) => return Err(misplaced()),
                [numerator, denominator] => number::divide(cx, numerator, denominator)?,
            },
            tag::COMPLEX => cx.complex(self.real()?, self.real()?),
            tag::STRING => cx.string(self.input.text()?)?.into(),
            tag::SYMBOL => cx.symbol(self.input.text()?)?.into(),
            tag::UNINTERNED => cx.uninterned_symbol(self.input.text()?)?.into(),
            tag::KEYWORD => cx.keyword(self.input.text()?)?.into(),
            tag::BYTEVECTOR => cx.bytevector(self.input.bytes()?)?.into(),
            tag::NUMERIC_VECTOR => {
                let element = Element::ALL.get(usize::from(self.input.byte()?));
                let bytes = self.input.bytes()?;
                let element = element.filter(|element| bytes.len() % element.size() == 0);
                NumericVector::new(cx, *element.ok_or_else(misplaced)?, cx.bytevector(bytes)?)
                    .value()
            }
            tag::PAIR => self.open(2, |cx| Ok(cx.cons(Raw::FALSE, Raw::FALSE)))?.into(),
            tag::VECTOR => self.input.count().and_then(|count| self.row(count))?.into(),
            tag::TABLE => {
                let equivalence = EQUIVALENCES.get(usize::from(self.input.byte()?));
                let table = Table::new(cx, *equivalence.ok_or_else(misplaced)?)?;
                let entries = self.input.count().and_then(|it| self.row(it.saturating_mul(2)))?;
                self.tables.push((table, entries));
                table.into()
            }
            tag::RECORD_TYPE => types::read(cx, self.input, self.defined)?.into(),
            tag::RECORD => {
                let of: RecordType<'h> =
                    self.one_of(&[tag::RECORD_TYPE])?.cast().ok_or_else(misplaced)?;
                self.open(of.field_names().len(), |cx| cx.record(of, &[]))?.into()
            }
            _ => return Err(damaged("a value is of no known kind")),
        };
        self.numbered.push(Some(value));
        Ok(value)
    }

    /// A reference, or a value with one of `tags`. None of them leads back here without end.
    fn one_of(&mut self, tags: &[u8]) -> Result<Raw<'h>> {
        let tag = self.input.byte()?;
        if tag == tag::REFERENCE || tags.contains(&tag) {
            self.value(tag)
        } else {
            Err(misplaced())
        }
    }

    fn exact_integer(&mut self) -> Result<Raw<'h>> {
        let value = self.one_of(&[tag::INTEGER, tag::BIG_INTEGER])?;
        let fits = matches!(value.view(), View::Fixnum(_) | View::Bignum(_));
        fits.then_some(value).ok_or_else(misplaced)
    }

    fn real(&mut self) -> Result<Raw<'h>> {
        let value = self.one_of(&[tag::INTEGER, tag::BIG_INTEGER, tag::RATIO, tag::FLOAT])?;
        let fits = value.is_number() && !matches!(value.view(), View::Complex(_));
        fits.then_some(value).ok_or_else(misplaced)
    }

    fn open_object(&mut self) -> Result<()> {
        let name = self.input.text()?;
        let restore = self.classes.restorer(name).ok_or_else(|| {
            unknown_type("class", name).with_help(
                "call `Engine::register_class` first, for a type that has `#[osier(save)]`",
            )
        })?;
        let object = Object { restore, number: self.numbered.len(), tables: self.tables.len() };
        self.numbered.push(None);
        self.row(1)?;
        if let Some(frame) = self.frames.last_mut() {
            frame.object = Some(object);
        }
        Ok(())
    }

    /// Makes the object whose content `frame` has, and puts it in the container that waits for it.
    fn close(&mut self, frame: Frame<'h>) -> Result<()> {
        let Some(Object { restore, number, tables }) = frame.object else { return Ok(()) };
        self.fill_tables(tables)?;
        let content = self.cx.expect::<Vector<'h>>(frame.container)?.get(0);
        let object = restore(self.cx, content.unwrap_or(Raw::FALSE))?;
        self.numbered[number] = Some(object);
        let outer = self.frames.last().ok_or_else(misplaced)?;
        self.put(outer.container, outer.filled - 1, object)
    }

    /// Fills all the tables that wait but the `first` so many.
    fn fill_tables(&mut self, first: usize) -> Result<()> {
        for (table, entries) in self.tables.drain(first..) {
            let mut parts = entries.iter();
            while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
                if table.equivalence() == Equivalence::String && key.cast::<Str<'h>>().is_none() {
                    return Err(misplaced());
                }
                table.set(self.cx, key, value)?;
            }
        }
        Ok(())
    }
}

fn misplaced() -> Fault {
    damaged("a value has a part of the wrong kind")
}
