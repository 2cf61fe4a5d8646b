//! Tokens to S-expressions, by an explicit stack, so that nesting costs no native stack.
//!
//! Each token opens a frame, closes one, or is an atom. A finished datum goes to the innermost
//! frame; with no frame left, it is the result. An error leaves the parser able to go on: the
//! outermost datum is marked as spoiled, read to its end for further errors, and dropped, unless
//! the caller wants it salvaged.

mod atom;
mod error;
mod escape;
mod frame;
mod indentation;
mod recover;

use std::mem;
use std::ops::Range;

use error::{Problem, ReadError};
use frame::{Frame, FrameKind, Tail, closer_of};
use indexmap::IndexSet;

use crate::packed::Element;
use crate::{Cost, Datum, Diagnostic, Name, Options, Sexp, Source, Span};
use crate::{Token, TokenKind, Tokens};

pub(crate) struct Parser<'a> {
    text: &'a str,
    /// Without a source, every span is unknown.
    source: Option<&'a Source>,
    pub options: Options,
    tokens: Tokens<'a>,
    frames: Vec<Frame>,
    /// The items of all open frames, outermost first.
    items: Vec<Sexp>,
    /// The datum labels that are in scope: those met so far in the outermost datum.
    labels: IndexSet<u64, hashbrown::DefaultHashBuilder>,
    /// The last outermost datum.
    previous: Option<Range<usize>>,
    is_spoiled: bool,
    /// Set after a list was left unclosed, while the text after it is read a second time.
    is_rereading: bool,
    /// Where spoiled outermost data go, if they are wanted.
    pub salvaged: Option<Vec<Sexp>>,
    /// Where an unclosed list is taken to end, while it is read again to be salvaged.
    salvage_end: Option<usize>,
    unpaid: Cost,
}

/// The outcome of one token: perhaps a whole outermost datum.
type Step = Result<Option<Sexp>, ReadError>;

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, source: Option<&'a Source>, options: Options) -> Parser<'a> {
        Parser {
            text,
            source,
            options,
            tokens: Tokens::new(text, options),
            frames: Vec::new(),
            items: Vec::new(),
            labels: IndexSet::default(),
            previous: None,
            is_spoiled: false,
            is_rereading: false,
            salvaged: None,
            salvage_end: None,
            unpaid: Cost::default(),
        }
    }

    /// The number of bytes read.
    pub fn offset(&self) -> usize {
        self.tokens.offset()
    }

    /// The next outermost datum, or the next error. `pay` hears of the cost now and then, and may
    /// stop the reading.
    pub fn next_paying<E>(
        &mut self,
        pay: &mut impl FnMut(Cost) -> Result<(), E>,
    ) -> Result<Option<Result<Sexp, Diagnostic>>, E> {
        let mut payment = Ok(());
        let next = self.next_while(&mut |cost| {
            payment = pay(cost);
            payment.is_ok()
        });
        payment.map(|()| next)
    }

    /// Gives nothing once `is_paid` says no. It is not generic, so the parser is compiled once.
    fn next_while(
        &mut self,
        is_paid: &mut dyn FnMut(Cost) -> bool,
    ) -> Option<Result<Sexp, Diagnostic>> {
        loop {
            self.tokens.skip_space();
            let token = self.tokens.next().inspect(|&token| self.unpaid.add_token(token));
            if self.unpaid.is_due() && !is_paid(mem::take(&mut self.unpaid)) {
                return None;
            }
            let step = match token {
                Some(token) if token.kind().is_trivia() => continue,
                Some(token) if self.is_rereading && self.cuts_off_open_list(token) => {
                    if let Some(end) = self.salvage_end.take() {
                        self.abandon_at(end);
                        continue;
                    }
                    Err(self.unfinished(token.range().start))
                }
                Some(token) => self.step(token),
                None if self.frames.is_empty() => return None,
                None => Err(self.unfinished(self.text.len())),
            };
            match step {
                Ok(None) => {}
                Ok(Some(sexp)) => return Some(Ok(sexp)),
                Err(error) => {
                    self.is_spoiled = !self.frames.is_empty();
                    if !self.is_rereading || error.is_unclosed_list() {
                        return Some(Err(error.diagnose(self.text, self.source)));
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn step(&mut self, token: Token<'a>) -> Step {
        match token.kind() {
            TokenKind::Open => self.open(token, self.bracket_kind(token.text())),
            TokenKind::Close => self.close(token),
            TokenKind::Symbol if atom::is_verbatim(token.text(), &self.options) => {
                let symbol = Datum::Symbol(Name::new(token.text()));
                self.unpaid.add_atom(&symbol);
                self.finish(symbol, token.range())
            }
            TokenKind::Dot => self.dot(token),
            TokenKind::Abbreviation => self.open(token, FrameKind::of_abbreviation(token.text())),
            TokenKind::DatumComment => {
                self.open(token, FrameKind::Comment { labels_before: self.labels.len() })
            }
            TokenKind::Label => self.label(token),
            TokenKind::Directive => self.directive(token),
            TokenKind::Lang if self.previous.is_none() && self.frames.is_empty() => Ok(None),
            TokenKind::Lang => Err(Problem::LateLang.at(token.range())),
            TokenKind::UnclosedString | TokenKind::UnclosedSymbol | TokenKind::UnclosedComment => {
                Err(self.unclosed_token(token))
            }
            kind => {
                let datum = match kind {
                    TokenKind::Reference => self.reference(token),
                    _ => atom::datum(token, &self.options),
                };
                match datum {
                    Ok(datum) => {
                        self.unpaid.add_atom(&datum);
                        self.finish(datum, token.range())
                    }
                    Err(error) => Err(self.skip_datum(token.range(), error)),
                }
            }
        }
    }

    #[inline(always)]
    fn sexp(&self, datum: Datum, range: Range<usize>) -> Sexp {
        let span =
            |source: &Source| Span::new(source.clone(), range.start as u32, range.end as u32);
        Sexp::new(datum, self.source.map_or_else(Span::unknown, span))
    }

    fn bracket_kind(&self, opener: &str) -> FrameKind {
        match (opener.as_bytes(), self.frames.last().map(|frame| frame.kind)) {
            (b"[", _) if self.options.clojure => FrameKind::Vector,
            (b"{", _) => FrameKind::Map,
            (b"#(", _) => FrameKind::Vector,
            ([b'#', ..], _) => FrameKind::Packed(Element::within(opener).unwrap_or(Element::U8)),
            (
                _,
                Some(FrameKind::List(Tail::Awaited(_)) | FrameKind::TailList(Tail::Awaited(_))),
            ) => FrameKind::TailList(Tail::NoDot),
            _ => FrameKind::List(Tail::NoDot),
        }
    }

    #[inline]
    fn open(&mut self, token: Token<'_>, kind: FrameKind) -> Step {
        if self.frames.len() >= self.options.max_depth {
            self.abandon_at(self.text.len());
            return Err(Problem::TooDeep(self.options.max_depth).at(token.range()));
        }
        self.frames.push(Frame { opener: token.range(), base: self.items.len(), kind });
        Ok(None)
    }

    fn close(&mut self, token: Token<'_>) -> Step {
        let Some(frame) = self.frames.pop_if(|frame| frame.kind.is_bracketed()) else {
            return Err(self.early_close(token));
        };
        if let Err(error) = self.check_closed(&frame, token) {
            self.close_spoiled(&frame, token.range().end);
            return Err(error);
        }
        self.finish_frame(&frame, token.range().end)
    }

    /// Makes the datum of a bracketed frame that has been taken off the stack.
    #[inline(always)]
    fn finish_frame(&mut self, frame: &Frame, end: usize) -> Step {
        let range = frame.opener.start..end;
        if let FrameKind::TailList(inner) = frame.kind {
            self.set_tail(if inner == Tail::Improper { inner } else { Tail::Proper });
            return Ok(None);
        }
        if frame.kind == FrameKind::List(Tail::NoDot) {
            let items = self.items.split_off(frame.base);
            return self.finish(Datum::List(items), range);
        }
        let tail = self.items.pop_if(|_| frame.kind == FrameKind::List(Tail::Improper));
        let items = self.items.split_off(frame.base);
        let datum = match (frame.kind, tail) {
            (_, Some(tail)) => Datum::Dotted(items, Box::new(tail)),
            (FrameKind::Vector, _) => Datum::Vector(items),
            (FrameKind::Packed(element), _) => packed_vector(element, &items),
            (FrameKind::Map, _) => Datum::Map(items),
            _ => Datum::List(items),
        };
        self.finish(datum, range)
    }

    fn check_closed(&self, frame: &Frame, closer: Token<'_>) -> Result<(), ReadError> {
        let expected = closer_of(&self.text[frame.opener.clone()]);
        match frame.kind {
            _ if closer.text() != expected => Err(Problem::MismatchedClose(expected)
                .at(closer.range())
                .also(frame.opener.clone(), "opened here")),
            FrameKind::List(Tail::Awaited(dot)) | FrameKind::TailList(Tail::Awaited(dot)) => {
                Err(Problem::BadDot("a datum must follow it").at(dot..dot + 1))
            }
            FrameKind::Map if (self.items.len() - frame.base) % 2 == 1 => {
                Err(Problem::OddMap.at(frame.opener.start..closer.range().end))
            }
            _ => Ok(()),
        }
    }

    fn dot(&mut self, token: Token<'_>) -> Step {
        let fault = match self.frames.last() {
            Some(Frame {
                kind: FrameKind::List(tail) | FrameKind::TailList(tail), base, ..
            }) => match tail {
                Tail::NoDot if self.items.len() > *base => {
                    self.set_tail(Tail::Awaited(token.range().start));
                    return Ok(None);
                }
                Tail::NoDot => "a datum must come before it",
                _ => "this list already has a dot",
            },
            _ => "a dot stands only between the items of a list",
        };
        Err(Problem::BadDot(fault).at(token.range()))
    }

    fn set_tail(&mut self, state: Tail) {
        if let Some(Frame { kind: FrameKind::List(tail) | FrameKind::TailList(tail), .. }) =
            self.frames.last_mut()
        {
            *tail = state;
        }
    }

    fn label(&mut self, token: Token<'_>) -> Step {
        let label = label_number(token)?;
        if !self.labels.insert(label) {
            return Err(Problem::BadLabel("is defined twice").at(token.range()));
        }
        self.open(token, FrameKind::Label(label))
    }

    /// Keeps only the first `kept` labels. `truncate` could take as long as the set was ever large.
    fn forget_labels(&mut self, kept: usize) {
        (kept..self.labels.len()).for_each(|_| _ = self.labels.pop());
    }

    fn reference(&self, token: Token<'_>) -> Result<Datum, ReadError> {
        let label = label_number(token)?;
        let kinds = self.frames.iter().rev().map(|frame| frame.kind);
        let mut own_labels = kinds.take_while(|kind| matches!(kind, FrameKind::Label(_)));
        if !self.labels.contains(&label) {
            Err(Problem::BadLabel("refers to no earlier label").at(token.range()))
        } else if own_labels.any(|kind| kind == FrameKind::Label(label)) {
            Err(Problem::BadLabel("refers only to itself").at(token.range()))
        } else {
            Ok(Datum::Reference(label))
        }
    }

    fn directive(&mut self, token: Token<'_>) -> Step {
        match token.text().to_ascii_lowercase().as_str() {
            "#!fold-case" => self.options.fold_case = true,
            "#!no-fold-case" => self.options.fold_case = false,
            "#!r6rs" | "#!r7rs" => {}
            _ => {
                return Err(
                    self.skip_datum(token.range(), Problem::UnknownDirective.at(token.range()))
                );
            }
        }
        Ok(None)
    }

    /// Hands a finished datum to the innermost frame, which may be finished by it in turn.
    #[inline(always)]
    fn finish(&mut self, datum: Datum, range: Range<usize>) -> Step {
        if let Some(Frame { kind: FrameKind::List(Tail::NoDot), .. }) = self.frames.last() {
            self.items.push(self.sexp(datum, range));
            return Ok(None);
        }
        self.finish_in_any_frame(datum, range)
    }

    fn finish_in_any_frame(&mut self, mut datum: Datum, mut range: Range<usize>) -> Step {
        while let Some(frame) = self.frames.last() {
            let sexp = self.sexp(datum, range.clone());
            let head =
                |name| self.sexp(Datum::Symbol(Name::from_static(name)), frame.opener.clone());
            range.start = frame.opener.start;
            datum = match frame.kind {
                FrameKind::Abbreviation(name) => Datum::List(vec![head(name), sexp]),
                FrameKind::Label(label) => Datum::Label(label, Box::new(sexp)),
                FrameKind::Metadata if self.items.len() > frame.base => Datum::List(
                    [head("with-meta"), sexp].into_iter().chain(self.items.pop()).collect(),
                ),
                FrameKind::Comment { labels_before } => {
                    self.forget_labels(labels_before);
                    self.frames.pop();
                    self.is_spoiled &= !self.frames.is_empty();
                    return Ok(None);
                }
                kind => return self.add_item(kind, sexp),
            };
            self.frames.pop();
        }
        self.forget_labels(0);
        self.previous = Some(range.clone());
        let sexp = self.sexp(datum, range);
        if !mem::take(&mut self.is_spoiled) {
            return Ok(Some(sexp));
        }
        if let Some(salvaged) = &mut self.salvaged {
            salvaged.push(sexp);
        }
        Ok(None)
    }

    fn add_item(&mut self, frame: FrameKind, mut item: Sexp) -> Step {
        match frame {
            FrameKind::List(Tail::Awaited(_)) | FrameKind::TailList(Tail::Awaited(_)) => {
                if let Datum::List(abbreviated) = &mut item.datum {
                    self.items.append(abbreviated);
                    self.set_tail(Tail::Proper);
                    return Ok(None);
                }
                self.set_tail(Tail::Improper);
            }
            FrameKind::List(tail) | FrameKind::TailList(tail) if tail != Tail::NoDot => {
                self.set_tail(Tail::NoDot);
                return Err(
                    Problem::BadDot("only one datum may follow the dot").at(item.span.range())
                );
            }
            FrameKind::Packed(element) if packed(element, &item).is_none() => {
                return Err(Problem::BadElement(element).at(item.span.range()));
            }
            _ => {}
        }
        self.items.push(item);
        Ok(None)
    }
}

fn packed(element: Element, item: &Sexp) -> Option<[u8; 16]> {
    match &item.datum {
        Datum::Number(number) => element.pack(number.into()),
        _ => None,
    }
}

#[inline(never)]
fn packed_vector(element: Element, items: &[Sexp]) -> Datum {
    let mut bytes = Vec::with_capacity(items.len() * element.size());
    for item in items.iter().filter_map(|item| packed(element, item)) {
        bytes.extend_from_slice(&item[..element.size()]);
    }
    match element {
        Element::U8 => Datum::Bytevector(bytes),
        _ => Datum::NumericVector(element, bytes.into()),
    }
}

fn label_number(token: Token<'_>) -> Result<u64, ReadError> {
    let digits = token.text().trim_matches(['#', '=']);
    digits.parse().map_err(|_| Problem::BadLabel("has too large a number").at(token.range()))
}
