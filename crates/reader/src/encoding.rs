//! The bytes of a file to text: UTF-8 and UTF-16 are read, and nothing else is guessed at.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Diagnostic, Source};

/// How much of the start of a file is looked at to tell what kind of file it is.
const SAMPLE: usize = 1024;

impl Source {
    /// Makes a source from the bytes of a file: UTF-8 or UTF-16, with or without a byte-order mark.
    ///
    /// # Errors
    ///
    /// Refuses binary data, and text in any other encoding, which could only be guessed at.
    pub fn decode(name: impl AsRef<str>, bytes: &[u8]) -> Result<Source, Diagnostic> {
        let name = name.as_ref();
        let (encoding, mark) =
            Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
        let bytes = &bytes[mark..];
        let (text, _) = encoding.decode_without_bom_handling(bytes);
        if is_binary(&text) {
            let message = format!("{name} is a binary file, not text");
            return Err(Diagnostic::error("osier::read::binary_file", message));
        }
        let malformed =
            text.contains(char::REPLACEMENT_CHARACTER).then(|| first_malformed(encoding, bytes));
        let Some((byte, offset)) = malformed.flatten() else { return Ok(Source::new(name, text)) };

        let help = if encoding == UTF_8 {
            "it may be in a legacy code page: save it as UTF-8, or convert it, as with \
         `iconv -f WINDOWS-1252 -t UTF-8`"
        } else {
            "it may be damaged or cut short: save it again, as UTF-8"
        };
        let place =
            Source::new(name, text).span(offset..offset + char::REPLACEMENT_CHARACTER.len_utf8());
        Err(Diagnostic::error(
            "osier::read::bad_encoding",
            format!("this file is not valid {}", encoding.name()),
        )
        .at(place, format!("the byte 0x{byte:02X} makes no character here"))
        .with_help(help))
    }
}

/// Program text is mostly ASCII, so in UTF-16 every other byte is mostly zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let units = bytes[..bytes.len().min(SAMPLE)].chunks_exact(2);
    let mostly_ascii = |low: usize| {
        let ascii = units.clone().filter(|unit| unit[low] != 0 && unit[1 - low] == 0);
        ascii.count() * 2 > units.len()
    };
    if mostly_ascii(0) {
        UTF_16LE
    } else if mostly_ascii(1) {
        UTF_16BE
    } else {
        UTF_8
    }
}

fn is_binary(text: &str) -> bool {
    let sample = &text[..text.floor_char_boundary(SAMPLE)];
    let is_noise = |byte: &u8| matches!(byte, 1..=6 | 0x0E..=0x19 | 0x1C..=0x1F);
    sample.contains('\0') || sample.bytes().filter(is_noise).count() * 20 > sample.len()
}

/// The first byte that cannot be decoded, and the length of the text before it.
fn first_malformed(encoding: &'static Encoding, bytes: &[u8]) -> Option<(u8, usize)> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len())?);
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        (DecoderResult::Malformed(length, after), read) => {
            Some((bytes[read - usize::from(length + after)], text.len()))
        }
        _ => None,
    }
}
