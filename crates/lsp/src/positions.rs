//! Offsets in bytes, and the lines and columns by which the client counts.

use std::cell::Cell;
use std::ops::Range;

use osier::Source;
use serde_json::{Value, json};

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first that the client offers.
    pub fn chosen(offers: &Value) -> Encoding {
        let known = |offer: &Value| {
            [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32]
                .into_iter()
                .find(|it| offer == it.name())
        };
        offers.as_array().into_iter().flatten().find_map(known).unwrap_or_default()
    }

    pub fn name(self) -> &'static str {
        ["utf-8", "utf-16", "utf-32"][self as usize]
    }

    pub fn width(self, text: &str) -> usize {
        text.chars().map(|c| self.units(c)).sum()
    }

    fn units(self, c: char) -> usize {
        match self {
            Encoding::Utf8 => c.len_utf8(),
            Encoding::Utf16 => c.len_utf16(),
            Encoding::Utf32 => 1,
        }
    }

    /// The offset of a position. One beyond the end of its line or of the text stands for that end.
    pub fn offset(self, text: &str, position: &Value) -> Option<usize> {
        let number = |key| usize::try_from(position.get(key)?.as_u64()?).ok();
        let (line, mut left) = (number("line")?, number("character")?);
        let start = line_starts(text).nth(line).unwrap_or(text.len());
        let stop = text[start..].char_indices().find(|&(_, c)| {
            let is_reached = matches!(c, '\n' | '\r') || left < self.units(c);
            left = left.saturating_sub(self.units(c));
            is_reached
        });
        Some(stop.map_or(text.len(), |(at, _)| start + at))
    }

    pub fn offsets(self, text: &str, range: &Value) -> Option<Range<usize>> {
        let (start, end) = (self.offset(text, &range["start"])?, self.offset(text, &range["end"])?);
        Some(start.min(end)..start.max(end))
    }
}

/// LF, CRLF and a lone CR each end a line.
fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let ends = (0..bytes.len()).filter(|&at| {
        bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
    });
    [0].into_iter().chain(ends.map(|at| at + 1))
}

/// The positions of a text.
pub struct Lines {
    source: Source,
    encoding: Encoding,
    starts: Vec<usize>,
    /// The last offset and its column, so that going along one huge line takes linear time.
    last: Cell<(usize, usize)>,
}

impl Lines {
    pub fn new(source: &Source, encoding: Encoding) -> Lines {
        let starts = line_starts(source.text()).collect();
        Lines { source: source.clone(), encoding, starts, last: Cell::default() }
    }

    /// The line and the column, from 0.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let start = self.starts[line];
        let (from, known) = Some(self.last.get())
            .filter(|it| (start..=offset).contains(&it.0))
            .unwrap_or((start, 0));
        let column = known + self.encoding.width(&self.source.text()[from..offset]);
        self.last.set((offset, column));
        (line, column)
    }

    pub fn range(&self, range: Range<usize>) -> Value {
        let position = |(line, character)| json!({"line": line, "character": character});
        json!({"start": position(self.position(range.start)), "end": position(self.position(range.end))})
    }
}
