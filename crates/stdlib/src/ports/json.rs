//! JSON through ports.

use osier_runtime::{Cx, ErrorClass, Fault, Result, Value, builtins};

use super::input::Input;
use super::{Account, Format, with_output, with_text_input};
use crate::json::{self, Refusal};

builtins!(
    /// The next JSON value of port, or the end-of-file object. An object is a hash table with its
    /// keys, which are strings, in their order; an array is a vector; integers of any size are exact.
    #[name = "json-read"]
    fn json_read<'h>(cx: Cx<'h>, port: Option<Value<'h>>) -> Result<Value<'h>> {
        with_text_input(cx, port, |input, account| {
            let Some(length) = measure_value(input, account)? else { return Ok(Value::EOF) };
            let value = match input.with_text(length, 0, |text| json::parse(cx, text))? {
                Ok(value) => Ok(value),
                Err(Refusal::Fault(fault)) => return Err(fault),
                Err(Refusal::Malformed(malformed)) => {
                    let (source, start) = input.evidence(cx, length)?;
                    Err(Fault::diagnosed(ErrorClass::Read, malformed.diagnostic(&source, start)))
                }
            };
            input.consume(length);
            value
        })
    }

    /// Writes obj as compact JSON. A list or a bytevector is also an array, a symbol or a character a
    /// string, a ratio a float, and a record an object of its fields.
    /// If a part of obj has no JSON form, the error names it and nothing is written.
    #[name = "json-write"]
    fn json_write<'h>(cx: Cx<'h>, obj: Value<'h>, port: Option<Value<'h>>) -> Result<()> {
        let mut text = String::new();
        json::append(cx, obj, &mut text)?;
        with_output(cx, port, Format::Text, |output, account| output.write_made(account, &text))
    }
);

/// How many bytes there are up to the end of the next value, if there is one. It waits for no more
/// input than that, and leaves it to the parser to judge them.
fn measure_value(input: &mut Input, account: Account<'_>) -> Result<Option<usize>> {
    let (mut extent, mut length) = (Extent::default(), 0);
    loop {
        let unseen = &input.available()[length..];
        let end = unseen.iter().enumerate().find_map(|(at, &byte)| Some(at + extent.end_at(byte)?));
        let seen = end.unwrap_or(unseen.len());
        account.cx.charge(seen / 4)?;
        length += seen;
        if end.is_some() || !input.fill(account)? {
            return Ok((extent.place != Place::Before).then_some(length));
        }
    }
}

/// Follows the brackets and strings of a value, a byte at a time.
#[derive(Default)]
struct Extent {
    place: Place,
    depth: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Place {
    #[default]
    Before,
    /// In a number or a word that is the whole value.
    Scalar,
    Brackets,
    String,
    Escape,
}

impl Extent {
    /// If the value ends at `byte`: 1 if that belongs to it, else 0.
    fn end_at(&mut self, byte: u8) -> Option<usize> {
        self.place = match (self.place, byte) {
            (Place::Before, b' ' | b'\t' | b'\n' | b'\r') => Place::Before,
            (Place::Scalar, b' ' | b'\t' | b'\n' | b'\r' | b'"' | b'[' | b'{') => return Some(0),
            // No string holds a line end, so one that is not closed spoils only its own line.
            (Place::String | Place::Escape, b'\n' | b'\r') => return Some(0),
            (Place::String, b'\\') => Place::Escape,
            (Place::String, b'"') => Place::Brackets,
            (Place::String | Place::Escape, _) | (_, b'"') => Place::String,
            (_, b'[' | b'{') => {
                self.depth += 1;
                Place::Brackets
            }
            (Place::Brackets, b']' | b'}') => {
                self.depth -= 1;
                Place::Brackets
            }
            (Place::Brackets, _) => Place::Brackets,
            (Place::Before | Place::Scalar, _) => Place::Scalar,
        };
        (self.place == Place::Brackets && self.depth == 0).then_some(1)
    }
}
