//! Where the bytes of an input port come from.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::sync::Arc;

use super::BUFFER_SIZE;

/// Where more bytes come from.
pub(crate) enum Source {
    /// Nowhere: the buffer has them all.
    Exhausted,
    /// A file, which never keeps its reader waiting.
    File(File),
    /// A pipe, a device, or whatever the host supplies.
    Reader { reader: Box<dyn Read + Send>, is_ready: Box<dyn Fn() -> bool + Send> },
    /// The standard input of the process. It is taken a line at a time, since the host may be
    /// reading it too.
    Console {
        /// Whether the next line can be had without waiting.
        has_more: bool,
    },
}

impl Source {
    /// A named pipe or a device.
    pub(crate) fn device(file: File) -> Source {
        let file = Arc::new(file);
        let reader = Box::new(Arc::clone(&file));
        Source::Reader { reader, is_ready: Box::new(move || is_readable(&*file)) }
    }

    /// Whether bytes, or the end of the input, can be had without waiting.
    pub(super) fn is_ready(&self) -> bool {
        match self {
            Source::Exhausted | Source::File(_) => true,
            Source::Reader { is_ready, .. } => is_ready(),
            Source::Console { has_more } => *has_more || is_readable(&io::stdin()),
        }
    }

    /// Appends at most [`BUFFER_SIZE`] bytes, and none at the end of the input.
    pub(super) fn append_to(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        match self {
            Source::Exhausted => Ok(()),
            Source::File(file) => file.take(BUFFER_SIZE as u64).read_to_end(buffer).map(drop),
            Source::Reader { reader, .. } => {
                let start = buffer.len();
                buffer.resize(start + BUFFER_SIZE, 0);
                let outcome = reader.read(&mut buffer[start..]);
                buffer.truncate(start + outcome.as_ref().map_or(0, |&count| count));
                outcome.map(drop)
            }
            Source::Console { has_more } => {
                let mut stdin = io::stdin().lock();
                let available = stdin.fill_buf()?;
                let line = memchr::memchr(b'\n', available).map_or(available.len(), |end| end + 1);
                let count = line.min(BUFFER_SIZE);
                buffer.extend_from_slice(&available[..count]);
                *has_more = count < available.len();
                stdin.consume(count);
                Ok(())
            }
        }
    }
}

#[cfg(unix)]
fn is_readable(stream: &impl std::os::fd::AsFd) -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    poll(&mut [PollFd::new(stream, PollFlags::IN)], Some(&Timespec::default())) == Ok(1)
}

/// Only a terminal is taken to keep its reader waiting.
#[cfg(not(unix))]
fn is_readable(stream: &impl io::IsTerminal) -> bool {
    !stream.is_terminal()
}
