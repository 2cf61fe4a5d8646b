//! The few lines of a source that a diagnostic shows, made fit for a terminal.
//!
//! Long lines are cut to windows around their labels, a label ends with its first line, and control
//! characters are made harmless. Both renderings work from this, so neither sees the whole source.

use std::ops::Range;

use super::Label;
use crate::lex::chars::is_invisible;
use crate::{Location, Source};

/// A line of more bytes than this is cut.
const LONG_LINE: usize = 160;
/// What a cut line keeps on either side of a label, and of the label itself.
const MARGIN: usize = 30;
const LONG_LABEL: usize = 60;
const ELLIPSIS: char = '…';

#[derive(Clone)]
pub(super) struct Excerpt {
    pub source: Source,
    /// The lines that are shown, each ended by `\n`.
    pub text: String,
    pub lines: Vec<Line>,
    /// One for each label, in the same order.
    pub marks: Vec<Mark>,
}

#[derive(Clone)]
pub(super) struct Line {
    pub number: usize,
    /// Within the excerpt's text, without the `\n`.
    pub range: Range<usize>,
}

#[derive(Clone)]
pub(super) struct Mark {
    pub label: String,
    /// In the source.
    pub location: Location,
    /// Within the excerpt's text.
    pub range: Range<usize>,
}

impl Excerpt {
    /// Shows `labels`, which all lie in `source`, with a line before and after each.
    pub fn new(source: &Source, labels: &[&Label]) -> Excerpt {
        let mark = |label: &&Label| Mark {
            label: label.text.clone(),
            location: source.location(label.span.range().start),
            range: 0..0,
        };
        let marks: Vec<Mark> = labels.iter().map(mark).collect();
        let first = source.location(0).line;
        let last = source.location(source.text().trim_end().len()).line;
        let around = |line: usize| (line - 1).max(first)..=(line + 1).min(last).max(line);
        let mut numbers: Vec<usize> =
            marks.iter().flat_map(|mark| around(mark.location.line)).collect();
        crate::sort_compactly(&mut numbers, Ord::cmp);
        numbers.dedup();

        let mut excerpt =
            Excerpt { source: source.clone(), text: String::new(), lines: Vec::new(), marks };
        for number in numbers {
            excerpt.add_line(source, number, labels);
        }
        excerpt
    }

    fn add_line(&mut self, source: &Source, number: usize, labels: &[&Label]) {
        let text = source.text();
        let line = source.lines().line_range(text, number);
        let clamp = |offset: usize| text.floor_char_boundary(offset.clamp(line.start, line.end));
        let longest = if line.len() > LONG_LINE { LONG_LABEL } else { LONG_LINE };
        let labelled: Vec<(usize, Range<usize>)> = (0..labels.len())
            .filter(|&index| self.marks[index].location.line == number)
            .map(|index| (index, labels[index].span.range()))
            .map(|(index, range)| {
                (index, clamp(range.start)..clamp(range.end.min(range.start + longest)))
            })
            .collect();

        let mut windows: Vec<Range<usize>> = Vec::new();
        if line.len() <= LONG_LINE {
            windows.push(line.clone());
        } else if labelled.is_empty() {
            windows.push(line.start..clamp(line.start + LONG_LABEL + MARGIN));
        } else {
            let widen = |range: &Range<usize>| {
                clamp(range.start.saturating_sub(MARGIN))..clamp(range.end + MARGIN)
            };
            windows.extend(labelled.iter().map(|(_, range)| widen(range)));
            crate::sort_compactly(&mut windows, |a, b| a.start.cmp(&b.start));
        }

        let start = self.text.len();
        // For each offset of the source that is shown, where it is in the excerpt.
        let mut shown = Vec::new();
        let mut copied = line.start;
        for window in windows {
            if window.start > copied {
                self.text.push(ELLIPSIS);
            }
            let from = window.start.max(copied);
            copied = window.end.max(copied);
            for (offset, c) in text[from..copied].char_indices() {
                shown.push((from + offset, self.text.len()));
                push_harmless(&mut self.text, c);
            }
            shown.push((copied, self.text.len()));
        }
        if copied < line.end {
            self.text.push(ELLIPSIS);
        }
        let end = self.text.len();
        let moved =
            |offset| shown.iter().find(|&&(old, _)| old >= offset).map_or(end, |&(_, new)| new);
        for (index, range) in labelled {
            self.marks[index].range = moved(range.start)..moved(range.end);
        }
        self.lines.push(Line { number, range: start..end });
        self.text.push('\n');
    }
}

fn push_harmless(text: &mut String, c: char) {
    match c {
        '\t' => text.push_str("    "),
        _ if c.is_whitespace() => text.push(' '),
        _ if is_invisible(c) => text.push(char::REPLACEMENT_CHARACTER),
        _ => text.push(c),
    }
}
