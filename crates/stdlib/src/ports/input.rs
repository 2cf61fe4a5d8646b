//! The buffer of an input port. It holds bytes, which are decoded as UTF-8 when text is asked for.

use std::io::ErrorKind;
use std::mem;

use osier_reader::{Name, PortReader};
use osier_runtime::{Cx, ErrorClass, Fault, POLL_INTERVAL, Result};

use super::position::Position;
use super::source::Source;
use super::{Account, BUFFER_SIZE, Format, system_error};

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The state of an open input port.
pub(crate) struct Input {
    pub(super) format: Format,
    /// Remembers `#!fold-case` from one `read` to the next.
    pub(super) reader: PortReader,
    /// What diagnostics call the input.
    name: Name,
    buffer: Vec<u8>,
    /// How much of the buffer has been consumed.
    start: usize,
    /// The position after `counted` bytes of the buffer. It catches up only when it has to.
    position: Position,
    counted: usize,
    /// Whether a byte-order mark may still come.
    is_fresh: bool,
    /// Whether a look ahead has met the end of the input, which a terminal tells only once.
    has_seen_end: bool,
    source: Source,
}

impl Input {
    pub(crate) fn new(format: Format, name: &str, source: Source) -> Input {
        Input {
            format,
            reader: PortReader::default(),
            name: name.into(),
            buffer: Vec::new(),
            start: 0,
            position: Position::default(),
            counted: 0,
            is_fresh: !matches!(source, Source::Exhausted),
            has_seen_end: false,
            source,
        }
    }

    pub(super) fn of_bytes(format: Format, buffer: Vec<u8>) -> Input {
        Input { buffer, ..Input::new(format, "<string>", Source::Exhausted) }
    }

    /// The bytes that have arrived and are not consumed yet.
    #[inline]
    pub(super) fn available(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    #[inline]
    pub(super) fn consume(&mut self, count: usize) {
        self.start += count;
    }

    /// Whether input arrives over time, so that no more may be asked for than is needed.
    pub(super) fn is_live(&self) -> bool {
        matches!(self.source, Source::Reader { .. } | Source::Console { .. })
    }

    /// Whether the next read is likely to wait for a person or another process.
    #[inline]
    pub(crate) fn may_wait(&self) -> bool {
        !matches!(self.source, Source::Console { has_more: true })
            && self.available().iter().take(8).all(u8::is_ascii_whitespace)
    }

    /// Whether a byte can be read without waiting.
    pub(super) fn is_byte_ready(&self) -> bool {
        !self.available().is_empty() || self.has_seen_end || self.source.is_ready()
    }

    /// Whether a whole character can be read without waiting.
    pub(super) fn is_char_ready(&mut self, account: Account<'_>) -> Result<bool> {
        loop {
            self.skip_mark_if_there();
            if self.has_seen_end || !is_cut_short(self.available()) {
                return Ok(true);
            }
            if !self.source.is_ready() {
                return Ok(false);
            }
            self.has_seen_end = !self.fill(account)?;
        }
    }

    /// Passes a byte-order mark at the start of the input. Only a read of text does this.
    #[inline]
    pub(super) fn skip_mark(&mut self, account: Account<'_>) -> Result<()> {
        if self.is_fresh { self.await_mark(account) } else { Ok(()) }
    }

    #[cold]
    fn await_mark(&mut self, account: Account<'_>) -> Result<()> {
        while self.is_fresh && !self.has_seen_end {
            self.skip_mark_if_there();
            self.has_seen_end = self.is_fresh && !self.fill(account)?;
        }
        Ok(())
    }

    fn skip_mark_if_there(&mut self) {
        if self.is_fresh && self.start == 0 && self.buffer.starts_with(BYTE_ORDER_MARK) {
            (self.start, self.counted) = (BYTE_ORDER_MARK.len(), BYTE_ORDER_MARK.len());
        }
        self.is_fresh &= self.start == 0 && BYTE_ORDER_MARK.starts_with(&self.buffer);
    }

    /// Makes more bytes available, and tells whether there were any.
    #[inline(never)]
    pub(super) fn fill(&mut self, account: Account<'_>) -> Result<bool> {
        if matches!(self.source, Source::Exhausted) || mem::take(&mut self.has_seen_end) {
            return Ok(false);
        }
        self.is_fresh &= self.start == 0;
        // The console gives a line at a time, and to count those one by one would be slow.
        if !matches!(self.source, Source::Console { .. }) || self.start > BUFFER_SIZE / 4 {
            if self.format != Format::Bytes {
                self.position();
            }
            self.buffer.drain(..self.start);
            (self.start, self.counted) = (0, 0);
        }
        let before = self.buffer.len();
        account.grow(&mut self.buffer, BUFFER_SIZE)?;
        while let Err(error) = self.source.append_to(&mut self.buffer) {
            if error.kind() != ErrorKind::Interrupted {
                return Err(system_error("read from the port", &error));
            }
            account.cx.charge(POLL_INTERVAL as usize + 1)?;
        }
        account.cx.charge((self.buffer.len() - before) / 64)?;
        Ok(self.buffer.len() > before)
    }

    /// The next `count` bytes, or as many as there are.
    #[inline]
    pub(super) fn peek_bytes(&mut self, account: Account<'_>, count: usize) -> Result<&[u8]> {
        while self.available().len() < count && self.fill(account)? {}
        let available = self.available();
        Ok(&available[..count.min(available.len())])
    }

    /// The character that starts `offset` bytes ahead.
    #[inline]
    pub(super) fn peek_char(
        &mut self,
        account: Account<'_>,
        offset: usize,
    ) -> Result<Option<char>> {
        match self.available().get(offset) {
            Some(&byte) if byte.is_ascii() => Ok(Some(byte.into())),
            _ => self.decode_char(account, offset),
        }
    }

    /// A byte that makes no character is consumed, so that a program can go on.
    fn decode_char(&mut self, account: Account<'_>, offset: usize) -> Result<Option<char>> {
        while is_cut_short(&self.available()[offset..]) && self.fill(account)? {}
        let rest = &self.available()[offset..];
        let Some(chunk) = rest[..rest.len().min(4)].utf8_chunks().next() else { return Ok(None) };
        chunk.valid().chars().next().map(Some).ok_or_else(|| self.reject(offset, offset + 1))
    }

    /// The next `length` bytes, which are available, as text. If they are none, they are consumed,
    /// and so are the `ending` bytes after them.
    #[inline]
    pub(super) fn with_text<R>(
        &mut self,
        length: usize,
        ending: usize,
        make: impl FnOnce(&str) -> R,
    ) -> Result<R> {
        let made = str::from_utf8(&self.available()[..length]).map(make);
        made.map_err(|error| self.reject(error.valid_up_to(), length + ending))
    }

    /// Consumes `spoilt` bytes, of which the one at `offset` is not UTF-8.
    #[cold]
    fn reject(&mut self, offset: usize, spoilt: usize) -> Fault {
        self.consume(offset);
        let (Position { lines, characters, .. }, byte) = (self.position(), self.available()[0]);
        self.consume(spoilt - offset);
        let place = format!("{}:{}:{}", self.name, lines + 1, characters + 1);
        Fault::new("osier::run::encoding", format!("the byte 0x{byte:02X} at {place} is not UTF-8"))
            .with_class(ErrorClass::Read)
            .with_help("convert the input to UTF-8, or read it through a binary port")
    }

    fn position(&mut self) -> Position {
        self.position.pass(&self.buffer[mem::replace(&mut self.counted, self.start)..self.start]);
        self.position
    }

    /// The next `length` bytes as a source in which all has its true line and column, and where they
    /// start in it. Blanks stand for what has been consumed of the first line.
    pub(super) fn excerpt(
        &mut self,
        cx: Cx<'_>,
        length: usize,
    ) -> Result<(osier_reader::Source, usize)> {
        let Position { lines, characters, .. } = self.position();
        cx.reserve(2 * (characters + length))?;
        cx.charge((characters + length) / 16)?;
        let text = " ".repeat(characters) + &String::from_utf8_lossy(&self.available()[..length]);
        Ok((osier_reader::Source::new(&self.name, text).with_first_line(lines + 1), characters))
    }

    /// An [excerpt](Input::excerpt) for an error. It counts as memory, since a script may keep that.
    pub(super) fn evidence(
        &mut self,
        cx: Cx<'_>,
        length: usize,
    ) -> Result<(osier_reader::Source, usize)> {
        let (source, start) = self.excerpt(cx, length)?;
        let reservation = cx.reservation(source.text().len() + self.name.len())?;
        Ok((source.holding(reservation), start))
    }

    /// The length of the next line, and that of its ending, which is 0 at the end of the input.
    pub(super) fn measure_line(&mut self, account: Account<'_>) -> Result<(usize, usize)> {
        let mut searched = 0;
        let length = loop {
            if let Some(found) = memchr::memchr2(b'\n', b'\r', &self.available()[searched..]) {
                break searched + found;
            }
            searched = self.available().len();
            if !self.fill(account)? {
                return Ok((searched, 0));
            }
        };
        let is_crlf = self.available()[length] == b'\r'
            && self.peek_bytes(account, length + 2)?.ends_with(b"\r\n");
        Ok((length, 1 + usize::from(is_crlf)))
    }
}

/// Whether more must arrive before `bytes` start with a character, or with what cannot be one.
fn is_cut_short(bytes: &[u8]) -> bool {
    match str::from_utf8(&bytes[..bytes.len().min(4)]) {
        Ok(text) => text.is_empty(),
        Err(error) => error.valid_up_to() == 0 && error.error_len().is_none(),
    }
}
