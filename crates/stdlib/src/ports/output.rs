//! The buffer of an output port.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Write};

use osier_runtime::{Fault, Result};

use super::{Account, BUFFER_SIZE, Format, Stream, system_error};

/// Where the bytes go.
pub(crate) enum Sink {
    /// Nowhere: they stay in the buffer.
    Memory,
    File {
        file: File,
        path: String,
        /// Whether [`Io`](crate::Io) will flush it.
        is_watched: bool,
    },
    /// Standard output or standard error.
    Standard {
        writer: Box<dyn Write + Send>,
        /// Whether each line is shown at once.
        is_terminal: bool,
    },
    /// A writer that the host uses too. It is given each write at once, to keep the order.
    Shared { writer: Box<dyn Write + Send>, needs_flush: bool },
}

impl Sink {
    pub(crate) fn standard(writer: impl Write + Send + 'static) -> Sink {
        Sink::Standard { writer: Box::new(writer), is_terminal: false }
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        match self {
            Sink::Memory => Ok(()),
            Sink::File { file, path, .. } => file
                .write_all(bytes)
                .map_err(|error| system_error(&format!("write {path}"), &error)),
            Sink::Standard { writer, .. } => {
                writer.write_all(bytes).and(writer.flush()).map_err(output_fault)
            }
            Sink::Shared { writer, needs_flush } => {
                *needs_flush = true;
                writer.write_all(bytes).map_err(output_fault)
            }
        }
    }
}

fn output_fault(error: io::Error) -> Fault {
    match error.kind() {
        // Whoever was reading has seen enough, as `head` does.
        ErrorKind::BrokenPipe => Fault::exit(0),
        _ => system_error("write the output", &error),
    }
}

/// The state of an open output port.
pub(crate) struct Output {
    pub(super) format: Format,
    /// Where a value is printed before it is appended. It is kept to save an allocation.
    pub(super) scratch: String,
    buffer: Vec<u8>,
    sink: Sink,
}

impl Output {
    pub(crate) fn new(format: Format, sink: Sink) -> Output {
        Output { format, scratch: String::new(), buffer: Vec::new(), sink }
    }

    pub(crate) fn console(stream: Stream) -> Output {
        let sink = match stream {
            Stream::Error => Sink::standard(io::stderr()),
            _ => {
                let is_terminal = io::stdout().is_terminal();
                Sink::Standard { writer: Box::new(io::stdout()), is_terminal }
            }
        };
        Output::new(Format::Any, sink)
    }

    /// Writes `bytes`.
    #[inline]
    pub(super) fn write(&mut self, account: Account<'_>, bytes: &[u8]) -> Result<()> {
        self.write_with(account, bytes.len(), |buffer| buffer.extend_from_slice(bytes))
    }

    /// Writes `text` that was made for the purpose, and that takes up memory until it is copied.
    #[inline]
    pub(super) fn write_made(&mut self, account: Account<'_>, text: &str) -> Result<()> {
        let _held =
            (text.len() > BUFFER_SIZE).then(|| account.cx.reservation(text.len())).transpose()?;
        self.write(account, text.as_bytes())
    }

    /// Writes what `append` adds to the buffer, which is at most `length` bytes.
    #[inline]
    pub(super) fn write_with(
        &mut self,
        account: Account<'_>,
        length: usize,
        append: impl FnOnce(&mut Vec<u8>),
    ) -> Result<()> {
        account.cx.charge(1 + length / 32)?;
        account.grow(&mut self.buffer, length)?;
        let start = self.buffer.len();
        append(&mut self.buffer);
        let is_due = match self.sink {
            Sink::Memory => false,
            Sink::Shared { .. } => true,
            Sink::Standard { is_terminal: true, .. } if self.buffer[start..].contains(&b'\n') => {
                true
            }
            _ => self.buffer.len() >= BUFFER_SIZE,
        };
        if is_due { self.pass_on() } else { Ok(()) }
    }

    /// Passes on all that is buffered, and flushes the writer.
    pub(crate) fn flush(&mut self) -> Result<()> {
        if let Sink::Shared { writer, needs_flush } = &mut self.sink
            && std::mem::take(needs_flush)
        {
            return writer.flush().map_err(output_fault);
        }
        self.pass_on()
    }

    /// Empties the buffer. What could not be written is reported once, and dropped.
    fn pass_on(&mut self) -> Result<()> {
        if self.buffer.is_empty() || matches!(self.sink, Sink::Memory) {
            return Ok(());
        }
        let outcome = self.sink.write(&self.buffer);
        self.buffer.clear();
        outcome
    }

    /// Whether this is a file that [`Io`](crate::Io) has to be told of. It is so only once.
    #[inline]
    pub(super) fn needs_watching(&mut self) -> bool {
        match &mut self.sink {
            Sink::File { is_watched, .. } => !std::mem::replace(is_watched, true),
            _ => false,
        }
    }

    pub(super) fn flush_and_unwatch(&mut self) -> Result<()> {
        if let Sink::File { is_watched, .. } = &mut self.sink {
            *is_watched = false;
        }
        self.flush()
    }

    /// All that was written, if this is a port to memory.
    pub(super) fn contents(&self) -> Option<&[u8]> {
        matches!(self.sink, Sink::Memory).then_some(&self.buffer)
    }

    /// Takes out the [`contents`](Output::contents).
    pub(crate) fn take_contents(&mut self) -> Option<Vec<u8>> {
        matches!(self.sink, Sink::Memory).then(|| std::mem::take(&mut self.buffer))
    }
}

/// A last resort, for a host that drops an engine without [`Io::flush`](crate::Io::flush).
impl Drop for Output {
    fn drop(&mut self) {
        let _ = self.flush();
    }
}
