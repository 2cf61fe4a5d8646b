//! JSON text to values, as RFC 8259 has it. The nesting is kept on an explicit stack.

use std::ops::Range;

use osier_runtime::number::text;
use osier_runtime::{Cx, Fault, Value};
use smallvec::SmallVec;

use super::malformed::{Malformed, Problem};

/// Why a text gave no value.
pub enum Refusal {
    /// It is not JSON.
    Malformed(Box<Malformed>),
    /// A limit was reached.
    Fault(Fault),
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Refusal {
        Refusal::Fault(fault)
    }
}

type Parsed<T> = Result<T, Refusal>;

/// The one JSON value that `text` holds. A byte-order mark may come before it.
pub fn parse<'h>(cx: Cx<'h>, text: &str) -> Parsed<Value<'h>> {
    let at = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
    let mut parser = Parser { cx, text, at, items: SmallVec::new(), open: SmallVec::new() };
    let value = parser.tree()?;
    match parser.peek() {
        None => Ok(value),
        Some(_) => Err(parser.unexpected(Problem::MORE_TEXT)),
    }
}

/// An array or an object whose end has not been reached.
#[derive(Clone, Copy)]
struct Open {
    /// Where its bracket is in the text.
    offset: usize,
    /// Where its own start in [`Parser::items`].
    first_item: usize,
    closer: u8,
}

struct Parser<'h, 't> {
    cx: Cx<'h>,
    text: &'t str,
    at: usize,
    /// The items of all that is open. In an object, keys and values alternate.
    items: SmallVec<[Value<'h>; 32]>,
    open: SmallVec<[Open; 8]>,
}

impl<'h> Parser<'h, '_> {
    fn tree(&mut self) -> Parsed<Value<'h>> {
        loop {
            let Some(mut value) = self.begin_value()? else { continue };
            loop {
                let Some(&open) = self.open.last() else { return Ok(value) };
                self.items.push(value);
                if self.eat(b',') {
                    self.begin_item(open)?;
                    break;
                }
                if !self.eat(open.closer) {
                    let is_array = open.closer == b']';
                    let problem =
                        if is_array { Problem::EXPECTED_BRACKET } else { Problem::EXPECTED_BRACE };
                    return Err(self.unexpected(problem));
                }
                value = self.close(open)?;
            }
        }
    }

    /// Reads a value that has no items, or else as far as the first item.
    fn begin_value(&mut self) -> Parsed<Option<Value<'h>>> {
        self.cx.charge(8)?;
        let closer = match self.peek() {
            Some(b'"') => return self.string().map(Some),
            Some(b'-' | b'0'..=b'9') => return self.number().map(Some),
            Some(b'[') => b']',
            Some(b'{') => b'}',
            _ => return self.word().map(Some),
        };
        let open = Open { offset: self.at, first_item: self.items.len(), closer };
        self.at += 1;
        self.open.push(open);
        if self.eat(closer) {
            return self.close(open).map(Some);
        }
        self.begin_item(open).map(|()| None)
    }

    /// Reads what comes before an item's value: in an object, the key and the colon.
    #[inline(always)]
    fn begin_item(&mut self, open: Open) -> Parsed<()> {
        self.cx.reserve(size_of_val(&*self.items) + size_of_val(&*self.open))?;
        match self.peek() {
            Some(byte) if byte == open.closer => Err(self.unexpected(Problem::TRAILING_COMMA)),
            _ if open.closer == b']' => Ok(()),
            Some(b'"') => {
                let key = self.string()?;
                self.items.push(key);
                if self.eat(b':') { Ok(()) } else { Err(self.unexpected(Problem::EXPECTED_COLON)) }
            }
            _ => Err(self.unexpected(Problem::EXPECTED_KEY)),
        }
    }

    fn close(&mut self, open: Open) -> Parsed<Value<'h>> {
        let items = &self.items[open.first_item..];
        let value = match open.closer {
            b']' => self.cx.vector(items)?.into(),
            _ => super::object(self.cx, items)?,
        };
        self.items.truncate(open.first_item);
        self.open.pop();
        Ok(value)
    }

    fn word(&mut self) -> Parsed<Value<'h>> {
        let length = self.rest().iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        let value = match &self.rest()[..length] {
            b"true" => Value::TRUE,
            b"false" => Value::FALSE,
            b"null" => Value::NIL,
            _ => return Err(self.unexpected(Problem::EXPECTED_VALUE)),
        };
        self.at += length;
        Ok(value)
    }

    /// Most numbers are short runs of digits, which are read in one pass.
    #[inline]
    fn number(&mut self) -> Parsed<Value<'h>> {
        let (rest, mut length, mut integer) = (self.rest(), 0, 0);
        while let Some(digit @ b'0'..=b'9') = rest.get(length).filter(|_| length < 18) {
            (length, integer) = (length + 1, integer * 10 + i64::from(digit - b'0'));
        }
        let is_canonical = length == 1 || length > 1 && rest[0] != b'0';
        if !is_canonical || !matches!(rest.get(length), None | Some(b',' | b']' | b'}')) {
            return self.any_number();
        }
        self.at += length;
        Ok(self.cx.integer(integer))
    }

    #[inline(never)]
    fn any_number(&mut self) -> Parsed<Value<'h>> {
        let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
        let range = self.at..self.at + self.rest().iter().take_while(is_part).count();
        self.at = range.end;
        let literal = &self.text[range.clone()];
        match number_kind(literal.as_bytes()) {
            None => Err(self.malformed(Problem::BAD_NUMBER, range)),
            Some(NumberKind::Integer) => match literal.parse() {
                Ok(integer) => Ok(self.cx.integer(integer)),
                Err(_) => match text::parse(self.cx, literal, 10)? {
                    Some(big) => Ok(self.cx.number(&big)?),
                    None => Err(self.malformed(Problem::BAD_NUMBER, range)),
                },
            },
            Some(NumberKind::Float) => {
                self.cx.charge(literal.len())?;
                match literal.parse().ok().filter(|float: &f64| float.is_finite()) {
                    Some(float) => Ok(self.cx.float(float)),
                    None => Err(self.malformed(Problem::HUGE_FLOAT, range)),
                }
            }
        }
    }

    /// Most strings have no escape, and need no buffer.
    #[inline(always)]
    fn string(&mut self) -> Parsed<Value<'h>> {
        let rest = &self.text[self.at + 1..];
        let length = plain_length(rest.as_bytes());
        if rest.as_bytes().get(length) != Some(&b'"') {
            return self.escaped_string();
        }
        self.at += length + 2;
        self.cx.charge(1 + length / 8)?;
        Ok(self.cx.string(&rest[..length])?.into())
    }

    #[inline(never)]
    fn escaped_string(&mut self) -> Parsed<Value<'h>> {
        let quote = self.at;
        self.at += 1;
        let mut unescaped = String::new();
        loop {
            let length = plain_length(self.rest());
            let run = &self.text[self.at..self.at + length];
            self.at += length;
            self.cx.charge(1 + length / 8)?;
            match self.rest() {
                [b'"', ..] => {
                    self.at += 1;
                    return Ok(self.cx.string(&(unescaped + run))?.into());
                }
                [] | [b'\\'] | [b'\n' | b'\r', ..] => {
                    return Err(self.malformed(Problem::UNCLOSED_STRING, quote..quote + 1));
                }
                [b'\\', ..] => {
                    self.cx.reserve(unescaped.len() + length)?;
                    unescaped += run;
                    unescaped.push(self.escape()?);
                }
                _ => return Err(self.unexpected(Problem::CONTROL_CHARACTER)),
            }
        }
    }

    fn escape(&mut self) -> Parsed<char> {
        let start = self.at;
        let character = match self.rest()[1] {
            byte @ (b'"' | b'\\' | b'/') => byte.into(),
            b'b' => '\x08',
            b'f' => '\x0c',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            _ => {
                let first = self.code_unit();
                let first =
                    first.ok_or_else(|| self.malformed(Problem::BAD_ESCAPE, start..start + 2))?;
                let second = (0xD800..0xDC00).contains(&first).then(|| self.code_unit()).flatten();
                let decoded = char::decode_utf16([first].into_iter().chain(second)).next();
                let lone = || self.malformed(Problem::LONE_SURROGATE, start..start + 6);
                return decoded.and_then(Result::ok).ok_or_else(lone);
            }
        };
        self.at += 2;
        Ok(character)
    }

    /// Reads `\uXXXX`, if that comes next.
    fn code_unit(&mut self) -> Option<u16> {
        let digits = self.rest().strip_prefix(b"\\u")?.get(..4)?;
        let add = |unit: u32, &digit: &u8| Some(unit * 16 + char::from(digit).to_digit(16)?);
        let unit = digits.iter().try_fold(0, add)?;
        self.at += 6;
        u16::try_from(unit).ok()
    }

    fn rest(&self) -> &[u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Passes white space, and gives the byte after it.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    /// What comes next is wrong; or, if nothing does, the innermost bracket is never closed.
    #[cold]
    fn unexpected(&self, problem: Problem) -> Refusal {
        let Some(next) = self.text[self.at..].chars().next() else {
            return match self.open.last() {
                Some(open) => self.malformed(Problem::UNCLOSED, open.offset..open.offset + 1),
                None => self.malformed(Problem::EMPTY, 0..0),
            };
        };
        let word = self.rest().iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        self.malformed(problem, self.at..self.at + word.max(next.len_utf8()))
    }

    #[cold]
    fn malformed(&self, problem: Problem, range: Range<usize>) -> Refusal {
        Refusal::Malformed(Box::new(Malformed { problem, range }))
    }
}

/// How many of `bytes` stand for themselves in a string.
#[inline]
pub(super) fn plain_length(bytes: &[u8]) -> usize {
    /// The top bit of the lowest byte of `word` that is below `bound`, and perhaps of later ones.
    fn below(word: u64, bound: u8) -> u64 {
        word.wrapping_sub(u64::from_le_bytes([bound; 8])) & !word & u64::from_le_bytes([0x80; 8])
    }
    let (words, rest) = bytes.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        let equal = |byte| below(word ^ u64::from_le_bytes([byte; 8]), 1);
        let found = equal(b'"') | equal(b'\\') | below(word, b' ');
        if found != 0 {
            return index * 8 + found.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + rest.iter().take_while(|byte| !matches!(byte, b'"' | b'\\' | ..b' ')).count()
}

enum NumberKind {
    Integer,
    Float,
}

/// What `literal` is by JSON's grammar, which is stricter than Rust's.
fn number_kind(literal: &[u8]) -> Option<NumberKind> {
    fn after_digits(bytes: &[u8]) -> Option<&[u8]> {
        let count = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then(|| &bytes[count..])
    }
    let mut rest = match literal.strip_prefix(b"-").unwrap_or(literal) {
        [b'0', rest @ ..] => rest,
        unsigned => after_digits(unsigned)?,
    };
    if rest.is_empty() {
        return Some(NumberKind::Integer);
    }
    if let [b'.', fraction @ ..] = rest {
        rest = after_digits(fraction)?;
    }
    if let [b'e' | b'E', b'+' | b'-', exponent @ ..] | [b'e' | b'E', exponent @ ..] = rest {
        rest = after_digits(exponent)?;
    }
    rest.is_empty().then_some(NumberKind::Float)
}
