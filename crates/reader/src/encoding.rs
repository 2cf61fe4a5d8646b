//! The bytes of a file to text: UTF-8 and UTF-16 are read, and nothing else is guessed at.

use std::borrow::Cow;
use std::char::REPLACEMENT_CHARACTER;

use crate::{Diagnostic, Source};

/// How much of the start of a file is looked at to tell what kind of file it is.
const SAMPLE: usize = 1024;

/// The standard library decodes these. A crate for it would bring the tables of every code page.
#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    /// The index of the low byte in each unit.
    Utf16(usize),
}

impl Source {
    /// Makes a source from the bytes of a file: UTF-8 or UTF-16, with or without a byte-order mark.
    ///
    /// # Errors
    ///
    /// Refuses binary data, and text in any other encoding, which could only be guessed at.
    pub fn decode(name: impl AsRef<str>, bytes: &[u8]) -> Result<Source, Diagnostic> {
        let name = name.as_ref();
        let (encoding, bytes) = match bytes {
            [0xEF, 0xBB, 0xBF, rest @ ..] => (Encoding::Utf8, rest),
            [0xFF, 0xFE, rest @ ..] => (Encoding::Utf16(0), rest),
            [0xFE, 0xFF, rest @ ..] => (Encoding::Utf16(1), rest),
            _ => (unmarked_encoding(bytes), bytes),
        };
        let (text, malformed) = match encoding {
            Encoding::Utf8 => from_utf8(bytes),
            Encoding::Utf16(low) => from_utf16(bytes, low),
        };
        if is_binary(&text) {
            let message = format!("{name} is a binary file, not text");
            return Err(Diagnostic::error("osier::read::binary_file", message));
        }
        let Some((byte, offset)) = malformed else { return Ok(Source::new(name, text)) };

        let standard = match encoding {
            Encoding::Utf8 => "UTF-8",
            Encoding::Utf16(low) => ["UTF-16LE", "UTF-16BE"][low],
        };
        let help = if let Encoding::Utf8 = encoding {
            "it may be in a legacy code page: save it as UTF-8, or convert it, as with \
         `iconv -f WINDOWS-1252 -t UTF-8`"
        } else {
            "it may be damaged or cut short: save it again, as UTF-8"
        };
        let place = Source::new(name, text).span(offset..offset + REPLACEMENT_CHARACTER.len_utf8());
        Err(Diagnostic::error(
            "osier::read::bad_encoding",
            format!("this file is not valid {standard}"),
        )
        .at(place, format!("the byte 0x{byte:02X} makes no character here"))
        .with_help(help))
    }
}

/// Program text is mostly ASCII, so in UTF-16 every other byte is mostly zero.
fn unmarked_encoding(bytes: &[u8]) -> Encoding {
    let units = bytes[..bytes.len().min(SAMPLE)].chunks_exact(2);
    let mostly_ascii = |low: usize| {
        let ascii = units.clone().filter(|unit| unit[low] != 0 && unit[1 - low] == 0);
        ascii.count() * 2 > units.len()
    };
    (0..2).find(|&low| mostly_ascii(low)).map_or(Encoding::Utf8, Encoding::Utf16)
}

fn is_binary(text: &str) -> bool {
    let sample = &text[..text.floor_char_boundary(SAMPLE)];
    let is_noise = |byte: &u8| matches!(byte, 1..=6 | 0x0E..=0x19 | 0x1C..=0x1F);
    sample.contains('\0') || sample.bytes().filter(is_noise).count() * 20 > sample.len()
}

/// A text, with the first byte that could not be decoded and the length of the text before it.
type Decoded<'a> = (Cow<'a, str>, Option<(u8, usize)>);

fn from_utf8(bytes: &[u8]) -> Decoded<'_> {
    match str::from_utf8(bytes).map_err(|error| error.valid_up_to()) {
        Ok(text) => (text.into(), None),
        Err(offset) => (String::from_utf8_lossy(bytes), Some((bytes[offset], offset))),
    }
}

fn from_utf16(bytes: &[u8], low: usize) -> Decoded<'_> {
    // A last byte on its own counts as half a surrogate pair.
    let unit = |two: &[u8]| {
        if two.len() == 2 { u16::from_le_bytes([two[low], two[1 - low]]) } else { 0xD800 }
    };
    let (mut text, mut malformed, mut read) = (String::new(), None, 0);
    for decoded in char::decode_utf16(bytes.chunks(2).map(unit)) {
        malformed = malformed.or(decoded.is_err().then(|| (bytes[read], text.len())));
        let character = decoded.unwrap_or(REPLACEMENT_CHARACTER);
        text.push(character);
        read += 2 * character.len_utf16();
    }
    (text.into(), malformed)
}
