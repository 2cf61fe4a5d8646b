//! Cuts a stream of JSON into batches of whole records, as soon as they arrive.

use std::io::{self, ErrorKind, Read};
use std::mem;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::splitter::{Record, Splitter};

/// Enough records that passing them to a thread costs nothing beside evaluating them.
const BLOCK: usize = 64 * 1024;

/// Stands for malformed UTF-16, so that its record is refused as one of malformed UTF-8 is.
const NOT_UTF_8: u8 = 0xFF;

pub struct Batch {
    /// The text of the records, in UTF-8 unless the input is malformed.
    pub bytes: Vec<u8>,
    pub records: Vec<Record>,
    /// How many bytes of the stream have been read by the end of this batch.
    pub position: u64,
}

pub struct Batches<R> {
    stream: R,
    /// What has been read from the stream and not yet decoded.
    raw: Vec<u8>,
    encoding: Option<&'static Encoding>,
    utf16: Option<Decoder>,
    splitter: Splitter,
    position: u64,
    is_finished: bool,
}

impl<R: Read> Batches<R> {
    /// The text of a record of more than `longest_record` bytes is not kept.
    pub fn new(stream: R, longest_record: usize) -> Batches<R> {
        Batches {
            stream,
            raw: Vec::new(),
            encoding: None,
            utf16: None,
            splitter: Splitter::new(longest_record),
            position: 0,
            is_finished: false,
        }
    }

    fn read_batch(&mut self) -> io::Result<Option<Batch>> {
        while !self.is_finished {
            self.read_block()?;
            let text = self.decode();
            if let Some((bytes, records)) = self.splitter.split(&text, self.is_finished) {
                return Ok(Some(Batch { bytes, records, position: self.position }));
            }
        }
        Ok(None)
    }

    fn read_block(&mut self) -> io::Result<()> {
        let start = self.raw.len();
        self.raw.resize(start + BLOCK, 0);
        let count = loop {
            match self.stream.read(&mut self.raw[start..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.raw.truncate(start + count);
        self.position += count as u64;
        self.is_finished = count == 0;
        Ok(())
    }

    /// Takes what has been read, as UTF-8. A byte-order mark in UTF-8 is left to the splitter.
    fn decode(&mut self) -> Vec<u8> {
        if self.encoding.is_none() {
            // JSON starts with an ASCII character, so two bytes tell the encoding.
            let encoding = match self.raw[..] {
                [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => UTF_16LE,
                [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => UTF_16BE,
                [_] if !self.is_finished => return Vec::new(),
                _ => UTF_8,
            };
            self.encoding = Some(encoding);
            self.utf16 = (encoding != UTF_8).then(|| encoding.new_decoder_with_bom_removal());
        }
        let raw = mem::take(&mut self.raw);
        let Some(decoder) = &mut self.utf16 else { return raw };
        let (mut text, mut rest, mut buffer) = (Vec::new(), &raw[..], [0; 4096]);
        loop {
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(rest, &mut buffer, self.is_finished);
            text.extend_from_slice(&buffer[..written]);
            rest = &rest[read..];
            match result {
                DecoderResult::InputEmpty => return text,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => text.push(NOT_UTF_8),
            }
        }
    }
}

impl<R: Read> Iterator for Batches<R> {
    type Item = io::Result<Batch>;

    fn next(&mut self) -> Option<io::Result<Batch>> {
        self.read_batch().transpose()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives `size` bytes at a time, as a slow pipe does.
    struct Trickle<'a>(&'a [u8], u64);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            (&mut self.0).take(self.1).read(buffer)
        }
    }

    /// Asserts each record's line, column and text, however the bytes arrive.
    #[track_caller]
    fn check(bytes: impl AsRef<[u8]>, longest_record: usize, expected: &[&str]) {
        let bytes = bytes.as_ref();
        for size in 1..=bytes.len() as u64 {
            let mut found = Vec::new();
            for batch in Batches::new(Trickle(bytes, size), longest_record).flatten() {
                found.extend(batch.records.iter().map(|Record { line, column, range, .. }| {
                    let text = range.clone().map_or(&b"too long"[..], |range| &batch.bytes[range]);
                    format!("{line}:{column}:{}", String::from_utf8_lossy(text).trim_end())
                }));
            }
            assert_eq!(found, expected, "{size} bytes at a time");
        }
    }

    #[test]
    fn records_are_the_same_in_each_encoding() {
        let text = "1\r\n\n\"é𝄞\" 4\r\r\n{}\r{}\r[\r\n3]";
        let little: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let marked = [[&[0xFF, 0xFE], &little[..]].concat(), format!("\u{feff}{text}").into()];
        for bytes in [text.as_bytes(), &little, &big, &marked[0], &marked[1]] {
            check(bytes, 99, &["1:0:1", "3:0:\"é𝄞\"", "3:5:4", "5:0:{}", "6:0:{}", "7:0:[\r\n3]"]);
        }
    }

    #[test]
    fn values_may_share_a_line() {
        let expected =
            ["1:0:{}", "1:2:{\"}\":[]}", "2:0:[1]", "2:4:[2]", "3:0:null", "3:4:\"\\\"\""];
        check("{}{\"}\":[]}\n[1] [2]\nnull\"\\\"\"", 99, &expected);
    }

    #[test]
    fn a_cut_record_costs_its_own_line_wherever_it_is_cut() {
        let whole = r#"{"a":[1,{"b":"c\"}"}],"d":{"e":true}}"#;
        for cut in (1..whole.len()).map(|end| &whole[..end]) {
            let expected = [(1, cut), (2, whole), (3, cut), (4, cut), (5, "[\n 1\n]"), (8, cut)];
            let text = expected.map(|(_, text)| text).join("\n");
            let expected = expected.map(|(line, text)| format!("{line}:0:{text}"));
            check(text, 999, &expected.each_ref().map(String::as_str));
        }
    }

    #[test]
    fn a_broken_record_gives_no_records_of_its_parts() {
        check("[\n  1\n  2\n]\n3", 99, &["1:0:[\n  1\n  2\n]", "5:0:3"]);
        check(
            "error 404 here\n{},\n{]{}\n{}",
            99,
            &["1:0:error 404 here", "2:0:{},", "3:0:{]{}", "4:0:{}"],
        );
    }

    #[test]
    fn the_text_of_an_overlong_record_is_not_kept() {
        check(
            "123456789\n[\n 1,\n 2\n]\n1 2 3",
            3,
            &["1:0:too long", "2:0:too long", "6:0:1", "6:2:2", "6:4:3"],
        );
    }

    #[test]
    fn malformed_utf16_spoils_its_line_only() {
        check(b"1\0\0\xD8\n\x002\0", 99, &["1:0:1\u{FFFD}", "2:0:2"]);
    }
}
