//! Finding one text in another in linear time, by the method of Knuth, Morris and Pratt.

use osier_runtime::{Cx, Result};
use smallvec::SmallVec;

/// A text to look for. To search backwards, reverse both it and what is searched.
pub(crate) struct Pattern {
    chars: SmallVec<[char; 32]>,
    /// For each prefix, the length of the longest shorter one that is also its suffix.
    borders: SmallVec<[usize; 32]>,
}

impl Pattern {
    /// Fuel is charged once for this many characters searched.
    const STRIDE: usize = 64;

    pub(crate) fn new(cx: Cx<'_>, chars: impl ExactSizeIterator<Item = char>) -> Result<Pattern> {
        let length = chars.len();
        cx.reserve(length.saturating_mul(size_of::<char>() + size_of::<usize>()))?;
        let mut pattern = Pattern {
            chars: SmallVec::with_capacity(length),
            borders: SmallVec::with_capacity(length),
        };
        for char in chars {
            cx.charge(1)?;
            let border = pattern.borders.last().map_or(0, |&border| pattern.advance(border, char));
            pattern.chars.push(char);
            pattern.borders.push(border);
        }
        Ok(pattern)
    }

    pub(crate) fn len(&self) -> usize {
        self.chars.len()
    }

    /// How many characters match after `next`, where `matched` did before it.
    #[inline(always)]
    fn advance(&self, mut matched: usize, next: char) -> usize {
        while self.chars[matched] != next {
            let Some(last) = matched.checked_sub(1) else { return 0 };
            matched = self.borders[last];
        }
        matched + 1
    }

    /// How many characters of `text` come before the first match.
    pub(crate) fn find(
        &self,
        cx: Cx<'_>,
        text: impl Iterator<Item = char>,
    ) -> Result<Option<usize>> {
        if self.chars.is_empty() {
            return Ok(Some(0));
        }
        let mut matched = 0;
        for (char, seen) in text.zip(1_usize..) {
            matched = self.advance(matched, char);
            if matched == self.len() {
                return Ok(Some(seen - matched));
            }
            if seen.is_multiple_of(Self::STRIDE) {
                cx.charge(Self::STRIDE / 2)?;
            }
        }
        Ok(None)
    }
}
