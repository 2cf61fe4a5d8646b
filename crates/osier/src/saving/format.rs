//! The bytes of saved data: its envelope, its tags, and its numbers and texts.
//!
//! ```text
//! ┌───────────┬─────────┬────────────────┬─────────────────┬────────────────────┐
//! │ \x89OSIER │ version │ length of body │ body: one value │ CRC-32 of the rest │
//! └───────────┴─────────┴────────────────┴─────────────────┴────────────────────┘
//!       6          2            8                                    4
//! ```

use osier_runtime::table::Equivalence;
use osier_runtime::{Cx, Fault, Result, Value as Raw};

use super::damaged;

const MAGIC: &[u8; 6] = b"\x89OSIER";
const VERSION: u16 = 1;
const HEADER_LENGTH: usize = 16;
const CHECKSUM_LENGTH: usize = 4;

/// How many bytes are copied or summed for a unit of fuel.
const BYTES_PER_UNIT: usize = 16;

/// The byte that a value starts with. Those below `CHAR` are the [`constants`].
pub(super) mod tag {
    pub const CHAR: u8 = 6;
    pub const INTEGER: u8 = 7;
    pub const FLOAT: u8 = 8;
    pub const REFERENCE: u8 = 9;
    pub const BIG_INTEGER: u8 = 10;
    pub const RATIO: u8 = 11;
    pub const COMPLEX: u8 = 12;
    pub const STRING: u8 = 13;
    pub const SYMBOL: u8 = 14;
    pub const UNINTERNED: u8 = 15;
    pub const KEYWORD: u8 = 16;
    pub const BYTEVECTOR: u8 = 17;
    pub const PAIR: u8 = 18;
    pub const VECTOR: u8 = 19;
    pub const TABLE: u8 = 20;
    pub const RECORD_TYPE: u8 = 21;
    pub const RECORD: u8 = 22;
    pub const OBJECT: u8 = 23;
    pub const NUMERIC_VECTOR: u8 = 24;
}

/// The values that are only a tag, each at the index of that.
pub(super) fn constants<'h>() -> [Raw<'h>; tag::CHAR as usize] {
    [Raw::FALSE, Raw::TRUE, Raw::NULL, Raw::NIL, Raw::UNSPECIFIED, Raw::EOF]
}

/// Each at the index by which a table names it.
pub(super) const EQUIVALENCES: [Equivalence; 4] =
    [Equivalence::Eq, Equivalence::Eqv, Equivalence::Equal, Equivalence::String];

fn checksum(cx: Cx<'_>, bytes: &[u8]) -> Result<[u8; CHECKSUM_LENGTH]> {
    let mut sum = crc32fast::Hasher::new();
    cx.charge(bytes.len() / BYTES_PER_UNIT)?;
    cx.in_pieces(bytes.len(), |piece| sum.update(&bytes[piece]))?;
    Ok(sum.finalize().to_le_bytes())
}

/// Saved data while it is written.
pub(super) struct Output<'h> {
    cx: Cx<'h>,
    bytes: Vec<u8>,
    /// How much other memory the writer holds.
    beside: usize,
}

impl<'h> Output<'h> {
    pub fn new(cx: Cx<'h>) -> Self {
        let bytes = [&MAGIC[..], &VERSION.to_le_bytes(), &0_u64.to_le_bytes()].concat();
        Output { cx, bytes, beside: 0 }
    }

    /// Notes that the writer holds `bytes` beside the output, if all fits in the limit.
    pub fn hold(&mut self, bytes: usize) -> Result<()> {
        self.beside = bytes;
        self.expect(0)
    }

    /// Pays for `bytes` that are about to be made and written. The buffer grows by doubling.
    pub fn expect(&self, bytes: usize) -> Result<()> {
        let length = self.bytes.len().saturating_add(bytes);
        self.cx.reserve(length.saturating_mul(2).saturating_add(self.beside))?;
        self.cx.charge(bytes / BYTES_PER_UNIT)
    }

    pub fn byte(&mut self, byte: u8) {
        self.bytes.push(byte);
    }

    pub fn count(&mut self, count: usize) {
        // Writing to a vector cannot fail.
        _ = leb128::write::unsigned(&mut self.bytes, count as u64);
    }

    pub fn integer(&mut self, integer: i64) {
        _ = leb128::write::signed(&mut self.bytes, integer);
    }

    pub fn float(&mut self, float: f64) {
        self.bytes.extend(float.to_le_bytes());
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.expect(bytes.len())?;
        self.count(bytes.len());
        self.cx.in_pieces(bytes.len(), |piece| self.bytes.extend_from_slice(&bytes[piece]))
    }

    pub fn finish(mut self) -> Result<Vec<u8>> {
        let length = (self.bytes.len() - HEADER_LENGTH) as u64;
        self.bytes[HEADER_LENGTH - 8..HEADER_LENGTH].copy_from_slice(&length.to_le_bytes());
        let sum = checksum(self.cx, &self.bytes)?;
        self.bytes.extend(sum);
        Ok(self.bytes)
    }
}

/// The part of a body that is still to be read. Anyone can compute a checksum, so it is not trusted.
pub(super) struct Input<'b, 'h> {
    cx: Cx<'h>,
    rest: &'b [u8],
}

impl<'b, 'h> Input<'b, 'h> {
    /// Checks the envelope.
    pub fn open(cx: Cx<'h>, bytes: &'b [u8]) -> Result<Self> {
        if bytes.iter().zip(MAGIC).any(|(given, wanted)| given != wanted) {
            return Err(Fault::new(
                "osier::host::damaged",
                "this is not data that Osier has saved",
            ));
        }
        let mut input = Input { cx, rest: bytes };
        input.take(MAGIC.len())?;
        let version = u16::from_le_bytes(input.array()?);
        if version != VERSION {
            let message = format!(
                "the saved data has version {version} of the format, and only {VERSION} is known"
            );
            return Err(Fault::new("osier::host::version", message)
                .with_help("a later release of Osier may have saved it"));
        }
        let length = usize::try_from(u64::from_le_bytes(input.array()?)).unwrap_or(usize::MAX);
        let (body, sum) = (input.take(length)?, input.array()?);
        input.finish()?;
        if sum != checksum(cx, &bytes[..bytes.len() - CHECKSUM_LENGTH])? {
            return Err(damaged("its checksum does not match"));
        }
        Ok(Input { cx, rest: body })
    }

    pub fn finish(self) -> Result<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(damaged("more follows its end")) }
    }

    /// Fails unless `bytes` more are there.
    pub fn expect(&self, bytes: usize) -> Result<()> {
        if bytes <= self.rest.len() { Ok(()) } else { Err(damaged("it is cut short")) }
    }

    fn take(&mut self, length: usize) -> Result<&'b [u8]> {
        self.expect(length)?;
        Ok(self.rest.split_off(..length).unwrap_or_default())
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.take(N).map(|bytes| std::array::from_fn(|index| bytes[index]))
    }

    pub fn byte(&mut self) -> Result<u8> {
        self.array().map(|[byte]| byte)
    }

    pub fn count(&mut self) -> Result<usize> {
        let count = leb128::read::unsigned(&mut self.rest).ok().and_then(|it| it.try_into().ok());
        count.ok_or_else(|| damaged("a count is ill-formed"))
    }

    pub fn integer(&mut self) -> Result<i64> {
        leb128::read::signed(&mut self.rest).map_err(|_| damaged("an integer is ill-formed"))
    }

    pub fn float(&mut self) -> Result<f64> {
        self.array().map(f64::from_le_bytes)
    }

    pub fn bytes(&mut self) -> Result<&'b [u8]> {
        let bytes = self.count().and_then(|length| self.take(length))?;
        self.cx.charge(bytes.len() / BYTES_PER_UNIT).map(|()| bytes)
    }

    pub fn text(&mut self) -> Result<&'b str> {
        str::from_utf8(self.bytes()?).map_err(|_| damaged("a text is not UTF-8"))
    }
}
