//! A stretch of a source.

use std::fmt;
use std::mem::ManuallyDrop;
use std::ops::Range;

use crate::{Location, Source};

/// A stretch of a [`Source`]. It keeps its source alive, so a span alone is enough to report an
/// error, and no table of sources has to be passed around. It displays as `file:line:column`.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Span {
    source: ManuallyDrop<Option<Source>>,
    start: u32,
    end: u32,
}

impl Span {
    #[inline]
    pub(crate) fn new(source: Source, start: u32, end: u32) -> Span {
        Span { source: ManuallyDrop::new(Some(source)), start, end }
    }

    /// The span of what was made by a program, and not read from any text.
    pub const fn unknown() -> Span {
        Span { source: ManuallyDrop::new(None), start: 0, end: 0 }
    }

    /// Whether the span lies in a source.
    pub fn is_known(&self) -> bool {
        self.source.is_some()
    }

    /// The source that the span lies in.
    pub fn source(&self) -> Option<&Source> {
        self.source.as_ref()
    }

    /// The span's bytes within the text of its source.
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The text that the span covers; empty if the span is unknown.
    pub fn text(&self) -> &str {
        self.source().map_or("", |source| &source.text()[self.range()])
    }

    /// The least span that covers both. If they lie in different sources, the first known one.
    #[must_use]
    pub fn to(&self, other: &Span) -> Span {
        if self.source == other.source {
            Span {
                start: self.start.min(other.start),
                end: self.end.max(other.end),
                source: self.source.clone(),
            }
        } else if self.is_known() {
            self.clone()
        } else {
            other.clone()
        }
    }

    /// The line and column at which the span starts.
    pub fn location(&self) -> Option<Location> {
        Some(self.source()?.location(self.start as usize))
    }
}

impl Drop for Span {
    #[inline]
    fn drop(&mut self) {
        // Nearly every type holds spans. One call that cannot unwind keeps their drop glue small.
        #[inline(never)]
        extern "C" fn release(span: &mut Span) {
            *span.source = None;
        }
        release(self);
    }
}

impl Source {
    /// The span of a range of bytes, cut to fit the text and its character boundaries.
    #[inline]
    pub fn span(&self, range: Range<usize>) -> Span {
        let fit = |offset: usize| self.text().floor_char_boundary(offset.min(u32::MAX as usize));
        let start = fit(range.start);
        Span::new(self.clone(), start as u32, fit(range.end).max(start) as u32)
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.source() {
            Some(source) => write!(f, "{}:{}", source.name(), source.location(self.start as usize)),
            None => f.write_str("<unknown>"),
        }
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.source() {
            Some(source) => write!(f, "{}@{:?}", source.name(), self.range()),
            None => f.write_str("<unknown>"),
        }
    }
}

impl From<&Span> for Span {
    fn from(span: &Span) -> Span {
        span.clone()
    }
}
