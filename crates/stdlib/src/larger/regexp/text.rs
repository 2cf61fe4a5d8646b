//! The part of a string that is searched, and the assertions about places in it.

use osier_runtime::{Cx, Result, Str};
use regex_automata::util::look::Look;
use unicode_segmentation::GraphemeCursor;

use super::tree::{GRAPHEME_EDGE, WITHIN_GRAPHEME};

/// No assertion looks beyond `start` or `end`. All indexes are those of `string`.
#[derive(Clone, Copy)]
pub(super) struct Text<'h> {
    pub string: Str<'h>,
    pub start: usize,
    pub end: usize,
}

impl Text<'_> {
    pub fn before(self, at: usize) -> Option<char> {
        if at > self.start { self.string.get(at - 1) } else { None }
    }

    pub fn after(self, at: usize) -> Option<char> {
        self.string.get(at).filter(|_| at < self.end)
    }

    pub fn satisfies(self, cx: Cx<'_>, look: Look, at: usize) -> Result<bool> {
        let (before, after) = (self.before(at), self.after(at));
        let within_crlf = (before, after) == (Some('\r'), Some('\n'));
        let words = |is_unicode: bool| {
            let is_word = |char: char| {
                (is_unicode || char.is_ascii()) && regex_syntax::is_word_character(char)
            };
            (before.is_some_and(is_word), after.is_some_and(is_word))
        };
        Ok(match look {
            _ if look.as_repr() == GRAPHEME_EDGE.as_repr() => self.is_grapheme_edge(cx, at)?,
            _ if look.as_repr() == WITHIN_GRAPHEME.as_repr() => !self.is_grapheme_edge(cx, at)?,
            Look::Start => before.is_none(),
            Look::End => after.is_none(),
            Look::StartLF => matches!(before, None | Some('\n')),
            Look::EndLF => matches!(after, None | Some('\n')),
            Look::StartCRLF => matches!(before, None | Some('\r' | '\n')) && !within_crlf,
            Look::EndCRLF => matches!(after, None | Some('\r' | '\n')) && !within_crlf,
            Look::WordAscii | Look::WordUnicode => {
                matches!(words(look == Look::WordUnicode), (true, false) | (false, true))
            }
            Look::WordAsciiNegate | Look::WordUnicodeNegate => {
                matches!(words(look == Look::WordUnicodeNegate), (true, true) | (false, false))
            }
            Look::WordStartAscii | Look::WordStartUnicode => {
                words(look == Look::WordStartUnicode) == (false, true)
            }
            _ => words(look == Look::WordEndUnicode) == (true, false),
        })
    }

    /// The rules of UAX #29 sometimes look further back, and are then shown more of the text.
    fn is_grapheme_edge(self, cx: Cx<'_>, at: usize) -> Result<bool> {
        let Some(next) = self.after(at) else { return Ok(true) };
        let mut shown = 1;
        loop {
            let from = at.saturating_sub(shown).max(self.start);
            cx.reserve(8 * (at - from))?;
            cx.charge(16 + 8 * (at - from))?;
            let chunk: String = self.string.chars_in(from..at + 1).collect();
            let hidden = usize::from(from > self.start);
            let end = hidden + chunk.len();
            match GraphemeCursor::new(end - next.len_utf8(), end, true).is_boundary(&chunk, hidden)
            {
                Err(_) if from > self.start && shown < MOST_CONTEXT => shown *= 4,
                answer => return Ok(answer.unwrap_or(true)),
            }
        }
    }
}

/// How far back the edge of a grapheme cluster can depend on the text, so that matching stays linear.
const MOST_CONTEXT: usize = 1024;
