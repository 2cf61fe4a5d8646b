//! Bytevectors, and strings as UTF-8.

use osier_runtime::{Bounds, Bytevector, Cx, Fault, Result, Str, Value, builtins};

use crate::sequence::{list_elements, list_length, reversed_list};
use crate::strings::buffer::Buffer;

fn collect_bytes<'h>(
    cx: Cx<'h>,
    length: usize,
    elements: impl Iterator<Item = Value<'h>>,
) -> Result<Bytevector<'h>> {
    let bytevector = cx.make_bytevector(length, 0)?;
    for (index, element) in elements.enumerate() {
        bytevector.set(cx, index, cx.expect(element)?)?;
    }
    Ok(bytevector)
}

builtins!(
    /// A new bytevector of `length` times `byte`, or of zeros.
    #[name = "make-bytevector"]
    fn make_bytevector<'h>(cx: Cx<'h>, length: usize, byte: Option<u8>) -> Result<Bytevector<'h>> {
        cx.make_bytevector(length, byte.unwrap_or(0))
    }

    /// A new bytevector of the bytes.
    #[name = "bytevector"]
    fn bytevector<'h>(cx: Cx<'h>, byte: &[Value<'h>]) -> Result<Bytevector<'h>> {
        collect_bytes(cx, byte.len(), byte.iter().copied())
    }

    /// The number of bytes in `bytevector`.
    #[name = "bytevector-length"]
    fn length<'h>(bytevector: Bytevector<'h>) -> Value<'h> {
        Value::count(bytevector.len())
    }

    /// The byte at `index`, counting from zero.
    #[name = "bytevector-u8-ref"]
    fn get<'h>(bytevector: Bytevector<'h>, index: usize) -> Result<u8> {
        bytevector.get(index).ok_or_else(|| Fault::out_of_range(index, bytevector.len()))
    }

    /// Replaces the byte at `index`.
    #[name = "bytevector-u8-set!"]
    fn set<'h>(cx: Cx<'h>, bytevector: Bytevector<'h>, index: usize, byte: u8) -> Result<()> {
        bytevector.set(cx, index, byte)
    }

    /// A new bytevector of the bytes of `bytevector`, or of those from `start` up to `end`.
    #[name = "bytevector-copy"]
    fn copy<'h>(cx: Cx<'h>, bytevector: Bytevector<'h>, range: Bounds) -> Result<Bytevector<'h>> {
        cx.subbytes(bytevector, range.within(bytevector.len())?)
    }

    /// Copies bytes of `from` into `to`, beginning at the index `at`. The two may overlap.
    #[name = "bytevector-copy!"]
    fn copy_into<'h>(
        cx: Cx<'h>,
        to: Bytevector<'h>,
        at: usize,
        from: Bytevector<'h>,
        range: Bounds,
    ) -> Result<()> {
        to.copy_from(cx, at, from, range.within(from.len())?)
    }

    /// Stores `byte` throughout `bytevector`, or from `start` up to `end`.
    #[name = "bytevector-fill!"]
    fn fill<'h>(cx: Cx<'h>, bytevector: Bytevector<'h>, byte: u8, range: Bounds) -> Result<()> {
        let range = range.within(bytevector.len())?;
        cx.charge(range.len() / 64)?;
        cx.check_mutable(bytevector.into())?;
        cx.in_pieces(range.len(), |piece| {
            _ = bytevector.modify(cx, |bytes| bytes[range.clone()][piece].fill(byte));
        })
    }

    /// A new bytevector of the bytes of all the bytevectors.
    #[name = "bytevector-append"]
    fn append<'h>(cx: Cx<'h>, bytevector: &[Value<'h>]) -> Result<Bytevector<'h>> {
        let mut length = 0_usize;
        for &part in bytevector {
            length = length.saturating_add(cx.expect::<Bytevector<'h>>(part)?.len());
        }
        let (joined, mut at) = (cx.make_bytevector(length, 0)?, 0);
        for part in bytevector.iter().filter_map(|part| part.cast::<Bytevector<'h>>()) {
            joined.copy_from(cx, at, part, 0..part.len())?;
            at += part.len();
        }
        Ok(joined)
    }

    /// A list of the bytes of `bytevector`.
    #[name = "bytevector->list"]
    fn to_list<'h>(cx: Cx<'h>, bytevector: Bytevector<'h>, range: Bounds) -> Result<Value<'h>> {
        let byte_at = |index| Value::count(bytevector.get(index).map_or(0, usize::from));
        reversed_list(cx, range.within(bytevector.len())?.rev().map(byte_at))
    }

    /// A new bytevector of the bytes in `list`.
    #[name = "list->bytevector"]
    fn from_list<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<Bytevector<'h>> {
        collect_bytes(cx, list_length(cx, list)?, list_elements(list))
    }

    /// The string that the bytes encode in UTF-8. Bytes that are not UTF-8 are an error.
    #[name = "utf8->string"]
    fn decode<'h>(cx: Cx<'h>, bytevector: Bytevector<'h>, range: Bounds) -> Result<Str<'h>> {
        let range = range.within(bytevector.len())?;
        cx.charge(range.len() / 4)?;
        cx.reserve(range.len().saturating_mul(2))?;
        match bytevector.read(|bytes| str::from_utf8(&bytes[range.clone()]).map(str::to_owned)) {
            Ok(text) => cx.string(&text),
            Err(error) => {
                let index = range.start + error.valid_up_to();
                Err(Fault::wrong_type(cx, "UTF-8", bytevector.into())
                    .with_help(format!("no character starts at index {index}")))
            }
        }
    }

    /// A new bytevector of the characters of `string` in UTF-8.
    #[name = "string->utf8"]
    fn encode<'h>(cx: Cx<'h>, string: Str<'h>, range: Bounds) -> Result<Bytevector<'h>> {
        let mut text = Buffer::new(cx);
        text.push_range(string, range.within(string.len())?)?;
        cx.bytevector(text.as_bytes())
    }
);
