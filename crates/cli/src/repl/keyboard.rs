//! Ctrl-C, which stops an evaluation, also one that waits for the user to type.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub fn catch_ctrl_c(engine: &mut osier::Engine) -> Result<(), ctrlc::Error> {
    let (interrupt, is_pressed) = (engine.interrupt(), Arc::new(AtomicBool::new(false)));
    #[cfg(unix)]
    engine.set_input(unix::Keyboard { is_pressed: Arc::clone(&is_pressed) });
    ctrlc::set_handler(move || {
        interrupt.trigger();
        is_pressed.store(true, Ordering::Release);
    })
}

/// A signal does not end a plain `read` here.
#[cfg(unix)]
mod unix {
    use std::io::{self, ErrorKind, Read};
    use std::os::fd::AsFd;

    use nix::poll::{PollFd, PollFlags, poll};

    use super::{Arc, AtomicBool, Ordering};

    const PATIENCE_IN_MILLISECONDS: u8 = 50;

    pub struct Keyboard {
        pub is_pressed: Arc<AtomicBool>,
    }

    impl Read for Keyboard {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let stdin = io::stdin();
            while !self.is_pressed.swap(false, Ordering::Acquire) {
                let mut awaited = [PollFd::new(stdin.as_fd(), PollFlags::POLLIN)];
                if poll(&mut awaited, PATIENCE_IN_MILLISECONDS)? > 0 {
                    return Ok(nix::unistd::read(&stdin, buffer)?);
                }
            }
            Err(ErrorKind::Interrupted.into())
        }
    }
}
