//! Finding where a JSON value ends, without parsing it. The parser judges it later.

use memchr::{memchr_iter, memchr2};

/// The length of the line that starts `text`, if a glance shows that it is one record. So JSON Lines
/// is cut without a look at each byte.
///
/// No value follows another within brackets, so a line that ends one before a line that starts one
/// is complete. And the first of several values would be followed by neither a comma nor a bracket.
pub fn whole_line(text: &[u8]) -> Option<usize> {
    let (opener, closer) = (*text.first()?, closer_of(*text.first()?)?);
    let length = memchr2(b'\n', b'\r', text)?;
    let (line, rest) = text.split_at(length);
    let next = rest.strip_prefix(b"\r\n").unwrap_or(&rest[1..]).first();
    let inside = line.strip_suffix(&[closer]).filter(|_| next == Some(&opener))?;
    let goes_on = |at: usize| matches!(line[at + 1], b',' | b']' | b'}');
    memchr_iter(closer, inside).all(goes_on).then_some(length)
}

fn closer_of(opener: u8) -> Option<u8> {
    matches!(opener, b'[' | b'{').then(|| opener + 2)
}

/// Follows the brackets and strings of a value, as its text arrives.
#[derive(Default)]
pub struct Value {
    /// How many bytes have been followed.
    pub length: usize,
    depth: usize,
    place: Place,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Place {
    #[default]
    BeforeValue,
    Word,
    String,
    Escape,
    AfterValue,
}

impl Value {
    /// Whether `text` starts with a value that may be sound, or `None` if only more text can tell.
    pub fn follow(&mut self, text: &[u8], is_last: bool, may_span_lines: bool) -> Option<bool> {
        use Place::*;
        while let Some(&byte) = text.get(self.length) {
            let is_blank = byte.is_ascii_whitespace();
            let is_in_word =
                !is_blank && !matches!(byte, b',' | b':' | b'[' | b']' | b'{' | b'}' | b'"');
            self.place = match (self.place, byte) {
                (String | Escape, b'\n' | b'\r') => return Some(false),
                (String, b'\\') => Escape,
                (String, b'"') => AfterValue,
                (String | Escape, _) => String,
                (BeforeValue | Word, _) if is_in_word => Word,
                (Word | AfterValue, _) if self.depth == 0 => {
                    return Some(!b",:]}".contains(&byte) && self.is_whole(text));
                }
                (_, b'\n' | b'\r') if !may_span_lines => return Some(false),
                (BeforeValue, _) if is_blank => BeforeValue,
                _ if is_blank => AfterValue,
                (_, b',' | b':') if self.depth > 0 => BeforeValue,
                (_, b']' | b'}') if self.depth > 0 => {
                    self.depth -= 1;
                    AfterValue
                }
                (BeforeValue, b'"') => String,
                (BeforeValue, b'[' | b'{') => {
                    self.depth += 1;
                    BeforeValue
                }
                _ => return Some(false),
            };
            self.length += 1;
        }
        is_last.then(|| self.depth == 0 && self.is_whole(text))
    }

    /// A line of prose is one broken record, though there may be numbers in it.
    fn is_whole(&self, text: &[u8]) -> bool {
        match &text[..self.length] {
            [b'"', ..] => self.place == Place::AfterValue,
            [opener @ (b'[' | b'{'), .., closer] => closer_of(*opener) == Some(*closer),
            b"true" | b"false" | b"null" => true,
            word if word.iter().all(u8::is_ascii_digit) => true,
            word => str::from_utf8(word).is_ok_and(|word| {
                word.ends_with(|last: char| last.is_ascii_digit()) && word.parse::<f64>().is_ok()
            }),
        }
    }
}

/// Follows a broken record, whose brackets mean nothing, by its layout. It takes the rest of its line
/// and, if that is left open, the lines that are indented further or start with a closing bracket.
#[derive(Default)]
pub struct Wreck {
    /// How many bytes have been followed.
    pub length: usize,
    is_open: bool,
    is_past_first_line: bool,
    /// How many blanks the current line has, while it has nothing else.
    indent: Option<usize>,
}

impl Wreck {
    /// Whether the record, which started at `column`, is seen to end in `text`.
    pub fn follow(&mut self, text: &[u8], column: usize) -> bool {
        while let Some(&byte) = text.get(self.length) {
            match (byte, self.indent) {
                (b'\n' | b'\r', _) if !self.is_past_first_line && !self.is_open => return true,
                (b'\n' | b'\r', _) => (self.is_past_first_line, self.indent) = (true, Some(0)),
                (b' ' | b'\t', indent) => self.indent = indent.map(|count| count + 1),
                (_, Some(indent)) if indent <= column && !b"]}".contains(&byte) => return true,
                _ => (self.is_open, self.indent) = (b"[{,".contains(&byte), None),
            }
            self.length += 1;
        }
        false
    }
}
