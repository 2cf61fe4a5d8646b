//! What a file of tests prints.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};

const MOST_BYTES: usize = 64 << 10;

/// The end of all that is written to it and to its clones, and how many bytes came before that.
#[derive(Clone, Default)]
pub(super) struct Tail(Arc<Mutex<(VecDeque<u8>, usize)>>);

impl Tail {
    pub fn text(&self) -> String {
        let (kept, dropped) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let text = String::from_utf8_lossy(kept.make_contiguous());
        if *dropped == 0 { text.into() } else { format!("[{dropped} bytes are left out]\n{text}") }
    }
}

impl Write for Tail {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (kept, dropped) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let taken = &bytes[..bytes.len().min(MOST_BYTES)];
        *dropped += kept.drain(..(kept.len() + taken.len()).saturating_sub(MOST_BYTES)).len();
        kept.write(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
