//! Input: R7RS 6.13.2.

use osier_runtime::{Bounds, Bytevector, Cx, Result, Value, builtins};

use super::input::Input;
use super::parsing::read_datum;
use super::{Format, with_input, with_text_input};

builtins!(
    /// The next datum of port, or the end-of-file object.
    #[name = "read"]
    fn read<'h>(cx: Cx<'h>, port: Option<Value<'h>>) -> Result<Value<'h>> {
        with_text_input(cx, port, read_datum)
    }

    /// The next character of port, or the end-of-file object.
    #[name = "read-char"]
    fn read_char<'h>(cx: Cx<'h>, port: Option<Value<'h>>) -> Result<Value<'h>> {
        with_text_input(cx, port, |input, account| {
            let Some(character) = input.peek_char(account, 0)? else { return Ok(Value::EOF) };
            input.consume(character.len_utf8());
            Ok(Value::character(character))
        })
    }

    /// Like `read-char`, but leaves the character to be read.
    #[name = "peek-char"]
    fn peek_char<'h>(cx: Cx<'h>, port: Option<Value<'h>>) -> Result<Value<'h>> {
        with_text_input(cx, port, |input, account| {
            Ok(input.peek_char(account, 0)?.map_or(Value::EOF, Value::character))
        })
    }

    /// The next line of port without its LF, CR LF or CR, or the end-of-file object.
    #[name = "read-line"]
    fn read_line<'h>(cx: Cx<'h>, port: Option<Value<'h>>) -> Result<Value<'h>> {
        with_text_input(cx, port, |input, account| {
            let (length, ending) = input.measure_line(account)?;
            if length + ending == 0 {
                return Ok(Value::EOF);
            }
            let line = input.with_text(length, ending, |text| cx.string(text))??;
            input.consume(length + ending);
            Ok(line.into())
        })
    }

    /// A string of the next count characters of port, or fewer at its end, or the end-of-file object.
    #[name = "read-string"]
    fn read_string<'h>(cx: Cx<'h>, count: usize, port: Option<Value<'h>>) -> Result<Value<'h>> {
        with_text_input(cx, port, |input, account| {
            let mut length = 0;
            for _ in 0..count {
                cx.charge(1)?;
                match input.peek_char(account, length)? {
                    Some(character) => length += character.len_utf8(),
                    None if length == 0 => return Ok(Value::EOF),
                    None => break,
                }
            }
            let string = input.with_text(length, 0, |text| cx.string(text))??;
            input.consume(length);
            Ok(string.into())
        })
    }

    /// Whether a character can be read from port without waiting.
    #[name = "char-ready?"]
    fn is_char_ready<'h>(cx: Cx<'h>, port: Option<Value<'h>>) -> Result<bool> {
        with_input(cx, port, Format::Text, Input::is_char_ready)
    }

    /// The next byte of port, or the end-of-file object.
    #[name = "read-u8"]
    fn read_u8<'h>(cx: Cx<'h>, port: Option<Value<'h>>) -> Result<Value<'h>> {
        with_input(cx, port, Format::Bytes, |input, account| {
            let &[byte] = input.peek_bytes(account, 1)? else { return Ok(Value::EOF) };
            input.consume(1);
            Ok(Value::count(byte.into()))
        })
    }

    /// Like `read-u8`, but leaves the byte to be read.
    #[name = "peek-u8"]
    fn peek_u8<'h>(cx: Cx<'h>, port: Option<Value<'h>>) -> Result<Value<'h>> {
        with_input(cx, port, Format::Bytes, |input, account| {
            let &[byte] = input.peek_bytes(account, 1)? else { return Ok(Value::EOF) };
            Ok(Value::count(byte.into()))
        })
    }

    /// Whether a byte can be read from port without waiting.
    #[name = "u8-ready?"]
    fn is_u8_ready<'h>(cx: Cx<'h>, port: Option<Value<'h>>) -> Result<bool> {
        with_input(cx, port, Format::Bytes, |input, _| Ok(input.is_byte_ready()))
    }

    /// A bytevector of the next count bytes of port, or fewer at its end, or the end-of-file object.
    #[name = "read-bytevector"]
    fn read_bytevector<'h>(cx: Cx<'h>, count: usize, port: Option<Value<'h>>) -> Result<Value<'h>> {
        with_input(cx, port, Format::Bytes, |input, account| {
            let bytes = cx.bytevector(input.peek_bytes(account, count)?)?;
            input.consume(bytes.len());
            Ok(if bytes.is_empty() && count > 0 { Value::EOF } else { bytes.into() })
        })
    }

    /// Fills bytevector from port, and returns how many bytes it read, or the end-of-file object.
    #[name = "read-bytevector!"]
    fn read_into<'h>(
        cx: Cx<'h>,
        bytevector: Bytevector<'h>,
        port: Option<Value<'h>>,
        range: Bounds,
    ) -> Result<Value<'h>> {
        let range = range.within(bytevector.len())?;
        with_input(cx, port, Format::Bytes, |input, account| {
            let bytes = input.peek_bytes(account, range.len())?;
            let count = bytes.len();
            cx.charge(count / 64)?;
            bytevector
                .modify(cx, |target| target[range.start..][..count].copy_from_slice(bytes))?;
            input.consume(count);
            Ok(if count == 0 && !range.is_empty() { Value::EOF } else { Value::count(count) })
        })
    }

    /// The object that reading gives at the end of the input.
    #[name = "eof-object"]
    fn eof_object<'h>() -> Value<'h> {
        Value::EOF
    }

    /// Whether obj is the end-of-file object.
    #[name = "eof-object?"]
    fn is_eof_object<'h>(obj: Value<'h>) -> bool {
        obj == Value::EOF
    }
);
