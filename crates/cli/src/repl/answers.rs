//! The program's input, read through the line editor.
//!
//! The editor keeps what was typed ahead or pasted in a buffer of its own, so only it can give the
//! program the lines that follow an entry.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use osier::{Engine, Interrupt};
use rustyline::error::ReadlineError;

use super::keyboard::{self, Keyboard};

/// An unended line of output is kept up to this many bytes.
const LONGEST_QUESTION: usize = 1024;

pub type Shared<T> = Arc<Mutex<T>>;

pub fn lock<T>(shared: &Shared<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Has the engine read its input by `ask`, which is given a prompt. The line that the program has
/// begun is that prompt, since the editor draws over it. That line is returned, to be cleared.
pub fn connect(
    engine: &mut Engine,
    keyboard: Keyboard,
    ask: impl FnMut(&str) -> rustyline::Result<String> + Send + 'static,
) -> Shared<Vec<u8>> {
    let question = Shared::default();
    engine.set_output(Watched { stream: io::stdout(), question: Arc::clone(&question) });
    if io::IsTerminal::is_terminal(&io::stderr()) {
        engine.set_error_output(Watched { stream: io::stderr(), question: Arc::clone(&question) });
    }
    let (interrupt, unread) = (engine.interrupt(), VecDeque::new());
    let answers = Answers { ask, question: Arc::clone(&question), unread, keyboard, interrupt };
    engine.set_live_input(answers, || keyboard::has_input(0));
    question
}

struct Answers<A> {
    ask: A,
    question: Shared<Vec<u8>>,
    unread: VecDeque<u8>,
    keyboard: Keyboard,
    interrupt: Interrupt,
}

impl<A: FnMut(&str) -> rustyline::Result<String>> Read for Answers<A> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The REPL wants only what the program has left unread.
        if self.unread.is_empty() && !self.keyboard.is_at_prompt() {
            let question = std::mem::take(&mut *lock(&self.question));
            match (self.ask)(&String::from_utf8_lossy(&question)) {
                Ok(line) => self.unread.extend(line.bytes().chain([b'\n'])),
                Err(ReadlineError::Eof) => {}
                Err(ReadlineError::Interrupted) => {
                    self.interrupt.trigger();
                    return Err(ErrorKind::Interrupted.into());
                }
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        self.unread.read(buffer)
    }
}

/// A stream of which the last line is kept while it is not ended.
struct Watched<W> {
    stream: W,
    question: Shared<Vec<u8>>,
}

impl<W: Write> Write for Watched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (written, mut question) = (&bytes[..self.stream.write(bytes)?], lock(&self.question));
        let start = memchr::memrchr2(b'\n', b'\r', written).map(|end| end + 1);
        if start.is_some() {
            question.clear();
        }
        let room = LONGEST_QUESTION - question.len();
        question.extend(written[start.unwrap_or(0)..].iter().take(room));
        Ok(written.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
