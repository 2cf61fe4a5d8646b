//! From a value to bytes, each container before its parts.

use std::collections::HashMap;

use osier_eval::internal::DefinedType;
use osier_runtime::{Cx, Fault, Result, Value as Raw, View};

use super::format::{EQUIVALENCES, Output, constants, tag};
use super::{types, unsavable};
use crate::convert::path::{self, LONGEST_PATH};
use crate::object::Instance;

/// A container whose parts are being written.
struct Frame<'h> {
    container: Raw<'h>,
    /// How many of its parts have been started.
    started: usize,
    /// For a pair, how many come before it in its list. They need no frames.
    position: usize,
    /// The parts, where the container cannot be indexed.
    listed: Vec<Raw<'h>>,
}

struct Writer<'d, 'h> {
    cx: Cx<'h>,
    output: Output<'h>,
    defined: &'d [DefinedType],
    /// The number of each value that a reference can stand for.
    numbers: HashMap<Raw<'h>, usize>,
    frames: Vec<Frame<'h>>,
    /// How many parts all frames have listed.
    listed: usize,
}

pub(super) fn write<'h>(cx: Cx<'h>, value: Raw<'h>, defined: &[DefinedType]) -> Result<Vec<u8>> {
    let (output, numbers, frames) = (Output::new(cx), HashMap::new(), Vec::new());
    let mut writer = Writer { cx, output, defined, numbers, frames, listed: 0 };
    let mut next = Some(value);
    while let Some(value) = next {
        writer.value(value).map_err(|fault| writer.placed(fault))?;
        next = writer.next_part();
    }
    writer.output.finish()
}

impl<'h> Frame<'h> {
    fn part(&self, index: usize) -> Option<Raw<'h>> {
        match self.container.view() {
            View::Pair(pair) => [pair.car(), pair.cdr()].get(index).copied(),
            View::Vector(vector) => vector.get(index),
            View::Record(record) => record.get(index),
            _ => self.listed.get(index).copied(),
        }
    }

    fn is_at_cdr(&self) -> bool {
        self.started == 2 && self.container.as_pair().is_some()
    }

    /// The key and the value, if the frame stands at the value of `(key . value)`.
    fn association(&self) -> Option<(Raw<'h>, Raw<'h>)> {
        let pair = self.container.as_pair().filter(|_| self.is_at_cdr() && self.position == 0)?;
        matches!(pair.car().view(), View::Symbol(_) | View::String(_) | View::Keyword(_))
            .then(|| (pair.car(), pair.cdr()))
    }
}

impl<'h> Writer<'_, 'h> {
    fn next_part(&mut self) -> Option<Raw<'h>> {
        loop {
            let frame = self.frames.last_mut()?;
            if let Some(part) = frame.part(frame.started) {
                frame.started += 1;
                return Some(part);
            }
            self.listed -= frame.listed.len();
            self.frames.pop();
        }
    }

    /// Checks that the writer fits in memory with `more` parts listed. Its collections grow by doubling.
    fn account(&mut self, more: usize) -> Result<()> {
        let numbers = self.numbers.len() * size_of::<(Raw<'_>, usize)>();
        let listed = (self.listed + more) * size_of::<Raw<'_>>();
        self.output.hold(3 * numbers + 2 * (size_of_val(&self.frames[..]) + listed))
    }

    /// Writes `value`, or of a container all that stands before its parts.
    fn value(&mut self, value: Raw<'h>) -> Result<()> {
        let cx = self.cx;
        cx.charge(8)?;
        self.account(0)?;
        if self.unnumbered(value) {
            return Ok(());
        }
        match value.view() {
            View::Bignum(big) => {
                self.output.expect(2 * size_of_val(big.digits()))?;
                self.tagged(tag::BIG_INTEGER, &big.to_bigint().to_signed_bytes_le())?;
            }
            View::Ratio(it) => self.two(tag::RATIO, [it.numerator(), it.denominator()])?,
            View::Complex(it) => self.two(tag::COMPLEX, [it.real(), it.imaginary()])?,
            View::String(string) => {
                self.output.expect(string.len().saturating_mul(2))?;
                let mut text = String::new();
                string.push_to(&mut text);
                self.tagged(tag::STRING, text.as_bytes())?;
            }
            View::Symbol(symbol) => {
                let is_interned = cx.symbol(symbol.name())? == symbol;
                let tag = if is_interned { tag::SYMBOL } else { tag::UNINTERNED };
                self.tagged(tag, symbol.name().as_bytes())?;
            }
            View::Keyword(keyword) => self.tagged(tag::KEYWORD, keyword.name().as_bytes())?,
            View::Bytevector(bytes) => {
                self.output.expect(bytes.len())?;
                self.tagged(tag::BYTEVECTOR, &bytes.read(<[u8]>::to_vec))?;
            }
            View::NumericVector(vector) => {
                self.output.expect(vector.bytes.len())?;
                self.output.byte(tag::NUMERIC_VECTOR);
                self.tagged(vector.element as u8, &vector.bytes.read(<[u8]>::to_vec))?;
            }
            View::RecordType(of) => {
                self.output.byte(tag::RECORD_TYPE);
                types::write(cx, &mut self.output, of, self.defined)?;
            }
            _ => self.container(value)?,
        }
        self.numbers.insert(value, self.numbers.len());
        Ok(())
    }

    /// Writes `value` if it gets no number, or has one already.
    fn unnumbered(&mut self, value: Raw<'h>) -> bool {
        let output = &mut self.output;
        if let Some(tag) = constants().iter().position(|&constant| constant == value) {
            output.byte(tag as u8);
        } else if let Some(integer) = value.as_fixnum() {
            output.byte(tag::INTEGER);
            output.integer(integer);
        } else if let Some(float) = value.as_float() {
            output.byte(tag::FLOAT);
            output.float(float);
        } else if let Some(character) = value.as_char() {
            output.byte(tag::CHAR);
            output.count(character as usize);
        } else if let Some(&number) = self.numbers.get(&value) {
            output.byte(tag::REFERENCE);
            output.count(number);
        } else {
            return false;
        }
        true
    }

    fn tagged(&mut self, tag: u8, bytes: &[u8]) -> Result<()> {
        self.output.byte(tag);
        self.output.bytes(bytes)
    }

    /// A number that is made of two simpler ones.
    fn two(&mut self, tag: u8, parts: [Raw<'h>; 2]) -> Result<()> {
        self.output.byte(tag);
        parts.into_iter().try_for_each(|part| self.value(part))
    }

    fn container(&mut self, container: Raw<'h>) -> Result<()> {
        let (cx, mut position, mut listed) = (self.cx, 0, Vec::new());
        match container.view() {
            View::Pair(_) => {
                self.output.byte(tag::PAIR);
                let before = self.frames.pop_if(|frame| frame.is_at_cdr());
                position = before.map_or(0, |frame| frame.position + 1);
            }
            View::Vector(vector) => {
                self.output.byte(tag::VECTOR);
                self.output.count(vector.len());
            }
            View::Record(record) => {
                self.output.byte(tag::RECORD);
                self.value(record.record_type().into())?;
            }
            View::Table(table) => {
                let standard = EQUIVALENCES.iter().position(|&it| it == table.equivalence());
                let Some(equivalence) = standard.filter(|_| !table.is_custom()) else {
                    return Err(unsavable("a hash table with its own equivalence procedure"));
                };
                cx.charge(table.len())?;
                self.account(2 * table.len())?;
                self.output.byte(tag::TABLE);
                self.output.byte(equivalence as u8);
                self.output.count(table.len());
                listed.extend(table.entries().flat_map(<[Raw<'h>; 2]>::from));
            }
            View::Native(native) => {
                let what = format!("an object of type {}", native.type_name());
                let instance = Instance::of(container).ok_or_else(|| unsavable(&what))?;
                let content = instance.content(cx).unwrap_or_else(|| {
                    let help = "the host can allow it with `#[osier(save)]` or `Class::saving`";
                    Err(unsavable(&what).with_help(help))
                });
                listed.push(content?);
                self.tagged(tag::OBJECT, native.type_name().as_bytes())?;
            }
            View::Procedure(_) => {
                return Err(unsavable("the procedure")
                    .with(cx, container)
                    .with_help("save a symbol that names it"));
            }
            _ => return Err(unsavable("the value").with(cx, container)),
        }
        self.listed += listed.len();
        self.frames.push(Frame { container, started: 0, position, listed });
        Ok(())
    }

    /// Adds to `fault` the path to the part that is being written, as far as a message shows it.
    #[cold]
    fn placed(&self, mut fault: Fault) -> Fault {
        let (cx, shown) = (self.cx, self.frames.len().min(2 * LONGEST_PATH + 2));
        let mut frames = self.frames[..shown].iter().rev().peekable();
        while let Some(frame) = frames.next() {
            let index = frame.started.saturating_sub(1);
            let Some(part) = frame.part(index) else { continue };
            fault = match frame.container.view() {
                View::Pair(_) if let Some(entry) = frame.association() => {
                    // The key takes the place of the index in the list around it.
                    frames
                        .next_if(|outer| outer.container.as_pair().is_some() && outer.started == 1);
                    path::in_entry(cx, fault, entry)
                }
                View::Pair(_) => path::in_item(cx, fault, frame.position + index, part),
                View::Vector(_) => path::in_item(cx, fault, index, part),
                View::Record(it) if let Some(name) = it.record_type().field_names().get(index) => {
                    path::in_entry(cx, fault, (name, part))
                }
                View::Table(_) => path::in_entry(cx, fault, (frame.listed[index & !1], part)),
                _ => fault,
            };
        }
        fault
    }
}
