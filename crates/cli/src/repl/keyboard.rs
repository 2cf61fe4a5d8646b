//! A terminal as the engine's input, which the REPL and the program share, and Ctrl-C.

use std::io::{self, ErrorKind, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use osier::{Engine, Result};
use osier_reader::Source;

/// How long a wait for input goes on before it looks whether Ctrl-C was pressed.
const PATIENCE_IN_MILLISECONDS: u8 = 50;

/// Its clones share their state.
#[derive(Clone, Default)]
pub struct Keyboard(Arc<State>);

#[derive(Default)]
struct State {
    is_cancelled: AtomicBool,
    /// Whether it is the REPL that reads, and not the program.
    is_at_prompt: AtomicBool,
}

impl Keyboard {
    /// Has Ctrl-C stop an evaluation, also one that waits for the user to type.
    pub fn catch_ctrl_c(&self, engine: &Engine) -> Result<(), ctrlc::Error> {
        let (interrupt, keyboard) = (engine.interrupt(), self.clone());
        ctrlc::set_handler(move || {
            if !keyboard.is_at_prompt() {
                interrupt.trigger();
            }
            keyboard.0.is_cancelled.store(true, Ordering::Release);
        })
    }

    /// The next line of the engine's input, for the REPL. Ctrl-C ends the wait as Ctrl-D does.
    pub fn read_line(&self, engine: &mut Engine) -> Result<Option<Source>> {
        self.0.is_at_prompt.store(true, Ordering::Release);
        let line = engine.read_line();
        self.0.is_at_prompt.store(false, Ordering::Release);
        line
    }

    pub fn is_at_prompt(&self) -> bool {
        self.0.is_at_prompt.load(Ordering::Acquire)
    }

    /// Whether Ctrl-C was pressed since this was last asked.
    pub fn was_cancelled(&self) -> bool {
        self.0.is_cancelled.swap(false, Ordering::Acquire)
    }
}

/// A signal does not end a plain `read`.
impl Read for Keyboard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.0.is_cancelled.load(Ordering::Acquire) {
            if has_input(PATIENCE_IN_MILLISECONDS) {
                return read_unbuffered(buffer);
            }
        }
        if self.is_at_prompt() {
            return Ok(0);
        }
        self.0.is_cancelled.store(false, Ordering::Release);
        Err(ErrorKind::Interrupted.into())
    }
}

/// Whether something has been typed, or is within `milliseconds`.
#[cfg(unix)]
pub fn has_input(milliseconds: u8) -> bool {
    use nix::poll::{PollFd, PollFlags, poll};
    use std::os::fd::AsFd;
    poll(&mut [PollFd::new(io::stdin().as_fd(), PollFlags::POLLIN)], milliseconds) == Ok(1)
}

#[cfg(unix)]
fn read_unbuffered(buffer: &mut [u8]) -> io::Result<usize> {
    Ok(nix::unistd::read(io::stdin(), buffer)?)
}

/// That cannot be told here, so whoever is willing to wait is left to do so in `read`.
#[cfg(not(unix))]
pub fn has_input(milliseconds: u8) -> bool {
    milliseconds > 0
}

#[cfg(not(unix))]
fn read_unbuffered(buffer: &mut [u8]) -> io::Result<usize> {
    io::stdin().read(buffer)
}
