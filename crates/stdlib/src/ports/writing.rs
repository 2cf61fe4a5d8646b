//! Output: R7RS 6.13.3.

use osier_runtime::print::{self, Style};
use osier_runtime::{Bounds, Bytevector, Cx, Result, Str, Value, builtins};

use super::{Format, with_output};

/// The most bytes that a port keeps for printing the next value in.
const KEPT_SCRATCH: usize = 128;

fn print_to<'h>(cx: Cx<'h>, obj: Value<'h>, port: Option<Value<'h>>, style: Style) -> Result<()> {
    with_output(cx, port, Format::Text, |output, account| {
        let mut text = std::mem::take(&mut output.scratch);
        print::append(cx, obj, style, &mut text)?;
        output.write_made(account, &text)?;
        if text.capacity() <= KEPT_SCRATCH {
            text.clear();
            output.scratch = text;
        }
        Ok(())
    })
}

/// Writes `text` that was made for the purpose.
#[cfg(feature = "libraries")]
pub(crate) fn write_text<'h>(cx: Cx<'h>, text: &str, port: Option<Value<'h>>) -> Result<()> {
    with_output(cx, port, Format::Text, |output, account| output.write_made(account, text))
}

builtins!(
    /// Writes obj so that `read` gives it back, with datum labels for cycles.
    #[name = "write"]
    fn write<'h>(cx: Cx<'h>, obj: Value<'h>, port: Option<Value<'h>>) -> Result<()> {
        print_to(cx, obj, port, Style::Write)
    }

    /// Like `write`, but with datum labels for all pairs and vectors that appear more than once.
    #[name = "write-shared"]
    fn write_shared<'h>(cx: Cx<'h>, obj: Value<'h>, port: Option<Value<'h>>) -> Result<()> {
        print_to(cx, obj, port, Style::WriteShared)
    }

    /// Like `write`, but with no datum labels. A cycle is an error.
    #[name = "write-simple"]
    fn write_simple<'h>(cx: Cx<'h>, obj: Value<'h>, port: Option<Value<'h>>) -> Result<()> {
        print_to(cx, obj, port, Style::WriteSimple)
    }

    /// Writes obj for people: strings, characters and symbols appear with no quotes or escapes.
    #[name = "display"]
    fn display<'h>(cx: Cx<'h>, obj: Value<'h>, port: Option<Value<'h>>) -> Result<()> {
        match obj.cast() {
            Some(string) => write_string(cx, string, port, Bounds::default()),
            None => print_to(cx, obj, port, Style::Display),
        }
    }

    /// Ends the line, with a line feed.
    #[name = "newline"]
    fn newline<'h>(cx: Cx<'h>, port: Option<Value<'h>>) -> Result<()> {
        write_char(cx, '\n', port)
    }

    /// Writes the character itself.
    #[name = "write-char"]
    fn write_char<'h>(cx: Cx<'h>, char: char, port: Option<Value<'h>>) -> Result<()> {
        with_output(cx, port, Format::Text, |output, account| {
            output.write_with(account, char.len_utf8(), |buffer| encode(char, buffer))
        })
    }

    /// Writes the characters of string.
    #[name = "write-string"]
    fn write_string<'h>(
        cx: Cx<'h>,
        string: Str<'h>,
        port: Option<Value<'h>>,
        range: Bounds,
    ) -> Result<()> {
        let range = range.within(string.len())?;
        with_output(cx, port, Format::Text, |output, account| {
            if string.read_narrow(|text| text[range.clone()].is_ascii()) == Some(true) {
                return output.write_with(account, range.len(), |buffer| {
                    string.read_narrow(|text| buffer.extend_from_slice(&text[range]));
                });
            }
            cx.charge(range.len() / 2)?;
            let chars = string.chars_in(range);
            let length = chars.clone().map(char::len_utf8).sum();
            output.write_with(account, length, |buffer| chars.for_each(|c| encode(c, buffer)))
        })
    }

    /// Writes one byte.
    #[name = "write-u8"]
    fn write_u8<'h>(cx: Cx<'h>, byte: u8, port: Option<Value<'h>>) -> Result<()> {
        with_output(cx, port, Format::Bytes, |output, account| output.write(account, &[byte]))
    }

    /// Writes the bytes of bytevector.
    #[name = "write-bytevector"]
    fn write_bytevector<'h>(
        cx: Cx<'h>,
        bytevector: Bytevector<'h>,
        port: Option<Value<'h>>,
        range: Bounds,
    ) -> Result<()> {
        let range = range.within(bytevector.len())?;
        with_output(cx, port, Format::Bytes, |output, account| {
            output.write_with(account, range.len(), |buffer| {
                bytevector.read(|bytes| buffer.extend_from_slice(&bytes[range]));
            })
        })
    }

    /// Passes on all output that port has buffered.
    #[name = "flush-output-port"]
    pub(super) fn flush<'h>(cx: Cx<'h>, port: Option<Value<'h>>) -> Result<()> {
        with_output(cx, port, Format::Any, |output, _| output.flush())
    }
);

#[inline]
fn encode(character: char, buffer: &mut Vec<u8>) {
    match u8::try_from(character) {
        Ok(byte) if byte.is_ascii() => buffer.push(byte),
        _ => buffer.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
    }
}
