//! Cuts text into records: JSON values, however they are laid out, and what is left of broken ones.

use std::mem;
use std::ops::Range;

use super::extent::{self, Value, Wreck};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A cut record seems to go on in the lines after it, which are then followed again. After so many
/// in one stretch, the rest of it is taken line by line, or the time would be quadratic.
const MOST_RETRIES: usize = 8;

pub struct Record {
    /// Where its text is, unless that is too long to keep.
    pub range: Option<Range<usize>>,
    /// How many records came before it.
    pub number: u64,
    pub line: usize,
    /// How many characters stand before it on its line.
    pub column: usize,
}

enum Extent {
    Value(Value),
    Wreck(Wreck),
}

pub struct Splitter {
    text: Vec<u8>,
    /// How much of the text is dealt with, and the place that this has led to.
    start: usize,
    line: usize,
    column: usize,
    follows_cr: bool,
    count: u64,
    /// The record whose end has not arrived.
    unfinished: Option<(Record, Extent)>,
    /// How many bytes from `start` on a broken record has seemed to hold, and how many such there were.
    doubtful: usize,
    retries: usize,
    longest_record: usize,
}

impl Splitter {
    pub fn new(longest_record: usize) -> Splitter {
        Splitter {
            text: Vec::new(),
            start: 0,
            line: 1,
            column: 0,
            follows_cr: false,
            count: 0,
            unfinished: None,
            doubtful: 0,
            retries: 0,
            longest_record,
        }
    }

    /// The records that `more` completes, if there are any, after the text that they lie in.
    pub fn split(&mut self, more: &[u8], is_last: bool) -> Option<(Vec<u8>, Vec<Record>)> {
        self.text.extend_from_slice(more);
        let records = Vec::from_iter(std::iter::from_fn(|| self.next_record(is_last)));
        let start = mem::take(&mut self.start);
        if records.is_empty() {
            self.text.drain(..start);
            return None;
        }
        let rest = self.text.split_off(start);
        Some((mem::replace(&mut self.text, rest), records))
    }

    fn next_record(&mut self, is_last: bool) -> Option<Record> {
        if self.unfinished.is_none() {
            self.skip_blanks();
            let rest = &self.text[self.start..];
            if rest.is_empty() || !is_last && BYTE_ORDER_MARK.starts_with(rest) {
                return None;
            }
            let (number, line, column) = (self.count, self.line, self.column);
            let record = Record { range: Some(0..0), number, line, column };
            self.count += 1;
            if column == 0
                && let Some(length) = extent::whole_line(rest)
            {
                let record = self.placed(record, length);
                (self.start, self.follows_cr) = (self.start + length, false);
                self.doubtful = self.doubtful.saturating_sub(length);
                return Some(record);
            }
            self.retries = if self.doubtful == 0 { 0 } else { self.retries };
            self.unfinished = Some((record, Extent::Value(Value::default())));
        }
        let length = self.measure(is_last)?;
        let record = self.unfinished.take().map(|(record, _)| self.placed(record, length));
        self.pass(length);
        record
    }

    /// How many more bytes the unfinished record takes, if its end has arrived.
    fn measure(&mut self, is_last: bool) -> Option<usize> {
        let ((record, extent), rest) = (self.unfinished.as_mut()?, &self.text[self.start..]);
        match extent {
            Extent::Value(value) => {
                match value.follow(rest, is_last, self.retries < MOST_RETRIES) {
                    Some(true) => return Some(value.length),
                    None if value.length <= self.longest_record => return None,
                    _ => self.doubtful = self.doubtful.max(value.length),
                }
                self.retries += 1;
                *extent = Extent::Wreck(Wreck::default());
                self.measure(is_last)
            }
            Extent::Wreck(wreck) => {
                if wreck.follow(rest, record.column) || is_last {
                    return Some(wreck.length);
                }
                if wreck.length > self.longest_record {
                    record.range = None;
                    let dropped = mem::take(&mut wreck.length);
                    self.pass(dropped);
                }
                None
            }
        }
    }

    fn placed(&self, record: Record, length: usize) -> Record {
        let is_kept = record.range.is_some() && length <= self.longest_record;
        Record { range: is_kept.then(|| self.start..self.start + length), ..record }
    }

    /// Files that were joined may each have had a byte-order mark.
    fn skip_blanks(&mut self) {
        loop {
            match &self.text[self.start..] {
                [byte, ..] if byte.is_ascii_whitespace() => self.pass(1),
                rest if rest.starts_with(BYTE_ORDER_MARK) => self.start += BYTE_ORDER_MARK.len(),
                _ => return,
            }
        }
    }

    fn pass(&mut self, count: usize) {
        for &byte in &self.text[self.start..][..count] {
            match byte {
                b'\n' if self.follows_cr => {}
                b'\n' | b'\r' => (self.line, self.column) = (self.line + 1, 0),
                _ => self.column += usize::from(byte & 0xC0 != 0x80),
            }
            self.follows_cr = byte == b'\r';
        }
        self.start += count;
        self.doubtful = self.doubtful.saturating_sub(count);
    }
}
