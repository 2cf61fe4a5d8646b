//! Explaining broken structure, and finding the place to go on from.

use std::ops::Range;

use super::Parser;
use super::error::{Problem, ReadError};
use super::frame::{Frame, FrameKind, closer_of};
use super::indentation::{self, starts_outermost_list};
use crate::lex::chars::is_line_end;
use crate::{Datum, Token, TokenKind, Tokens};

impl Parser<'_> {
    /// Puts a placeholder where a wrong datum is, so that the data around it keep their places.
    pub(super) fn skip_datum(&mut self, range: Range<usize>, error: ReadError) -> ReadError {
        self.finish_spoiled(Datum::Nil, range);
        error
    }

    /// Any further error that a repair causes is not worth reporting.
    fn finish_spoiled(&mut self, datum: Datum, range: Range<usize>) {
        self.is_spoiled = true;
        let _ = self.finish(datum, range);
    }

    /// Makes what it can of a bracketed frame that is not closed as it should be.
    #[cold]
    pub(super) fn close_spoiled(&mut self, frame: &Frame, end: usize) {
        if frame.kind == FrameKind::Map && (self.items.len() - frame.base) % 2 == 1 {
            self.items.push(self.sexp(Datum::Nil, end..end));
        }
        self.is_spoiled = true;
        let _ = self.finish_frame(frame, end);
    }

    /// Gives up all that is half read, salvaging it if that is wanted, and goes on from `end`.
    #[cold]
    pub(super) fn abandon_at(&mut self, end: usize) {
        // Later errors must be the same with and without salvage.
        let previous = self.previous.clone();
        while self.salvaged.is_some() && !self.frames.is_empty() {
            match self.frames.pop_if(|frame| frame.kind.is_bracketed()) {
                Some(frame) => self.close_spoiled(&frame, end),
                None => self.finish_spoiled(Datum::Nil, end..end),
            }
        }
        self.previous = previous;
        self.restart_at(end);
    }

    /// Drops all that is half read, and goes on from `offset`.
    fn restart_at(&mut self, offset: usize) {
        self.frames.clear();
        self.items.clear();
        self.forget_labels(0);
        self.tokens = Tokens::resume(self.text, offset, self.options);
    }

    /// A closing bracket where nothing is open, or where a prefix such as `'` waits for its datum.
    pub(super) fn early_close(&mut self, closer: Token<'_>) -> ReadError {
        let Some(prefix) = self.frames.last().map(|frame| frame.opener.clone()) else {
            let error = Problem::UnexpectedClose.at(closer.range());
            return match self
                .previous
                .clone()
                .filter(|datum| self.text[..datum.end].ends_with([')', ']', '}']))
            {
                Some(datum) => error.also(datum.end - 1..datum.end, "the form before it ends here"),
                None => error,
            };
        };
        while let Some(frame) = self.frames.pop_if(|frame| !frame.kind.is_bracketed()) {
            self.items.truncate(frame.base);
        }
        if !self.frames.is_empty() {
            self.tokens = Tokens::resume(self.text, closer.range().start, self.options);
        }
        self.skip_datum(prefix.clone(), Problem::MissingDatum.at(prefix))
    }

    pub(super) fn unclosed_token(&mut self, token: Token<'_>) -> ReadError {
        let start = token.range().start;
        let error = match token.kind() {
            TokenKind::UnclosedComment => Problem::UnclosedComment.at(start..start + 2),
            TokenKind::UnclosedSymbol => Problem::UnclosedSymbol.at(start..start + 1),
            _ => match self.first_multiline_string() {
                Some(quote) => Problem::UnclosedString.at(start..start + 1).also(
                    quote..quote + 1,
                    "this string runs over several lines: does it lack its `\"`?",
                ),
                None => Problem::UnclosedString.at(start..start + 1),
            },
        };
        match token.kind() {
            TokenKind::UnclosedString => {
                let contents = token.text().trim_start_matches('"');
                self.finish_spoiled(Datum::String(contents.into()), token.range());
            }
            TokenKind::UnclosedSymbol => self.finish_spoiled(Datum::Nil, token.range()),
            _ => {}
        }
        self.abandon_at(self.text.len());
        error
    }

    /// One lost quote turns all later strings inside out, and only the last is left unclosed.
    fn first_multiline_string(&self) -> Option<usize> {
        Tokens::resume(self.text, self.frames.first()?.opener.start, self.options)
            .find(|token| token.kind() == TokenKind::String && token.text().contains(is_line_end))
            .map(|token| token.range().start)
    }

    pub(super) fn cuts_off_open_list(&self, token: Token<'_>) -> bool {
        match self.salvage_end {
            Some(end) => token.range().start >= end,
            None => !self.frames.is_empty() && starts_outermost_list(self.text, token),
        }
    }

    /// The error for frames that are still open at `end`.
    ///
    /// An unclosed list has swallowed all the forms after it. They are read again, this time taking
    /// a `(` in the first column to start a new form, so that no text is read a third time.
    pub(super) fn unfinished(&mut self, end: usize) -> ReadError {
        let lists: Vec<_> = self.frames.iter().filter(|frame| frame.kind.is_bracketed()).collect();
        let Some(&outermost) = lists.first() else {
            let prefix = self.frames.last().map_or(end..end, |frame| frame.opener.clone());
            self.abandon_at(end);
            return Problem::UnfinishedDatum.at(prefix);
        };
        let layout = indentation::survey(&self.text[..end], outermost.opener.start, self.options);
        let limit = layout.gap.as_ref().map_or(end, |gap| gap.last_token.end);
        let list = lists.iter().rfind(|list| list.opener.start < limit).unwrap_or(&outermost);

        let closer = closer_of(&self.text[list.opener.clone()]);
        let mut error =
            Problem::UnclosedList { noun: list.kind.noun(), closer }.at(list.opener.clone());
        if let Some(gap) = layout.gap {
            let closer = closer_of(&self.text[gap.opener]);
            let last = self.text.floor_char_boundary(gap.last_token.end - 1)..gap.last_token.end;
            error = error.also(
                last,
                format!("the indentation suggests that a `{closer}` is missing after this"),
            );
        }
        // A port reads no further than it must, and has no use for the later forms.
        let resume = layout.next_form.filter(|_| self.source.is_some());
        self.is_rereading |= resume.is_some();
        if resume.is_some() && self.salvaged.is_some() {
            // The frames hold the later forms too, so the datum is read again without them.
            self.salvage_end = resume;
            self.restart_at(self.frames[0].opener.start);
        } else {
            self.abandon_at(resume.unwrap_or(end));
        }
        error
    }
}
