//! What a program prints, as events.

use std::io::{self, Write};
use std::sync::Arc;

use serde_json::json;

use crate::shared::Shared;

/// The most bytes in one event, so that a long string is not copied whole.
const LONGEST: usize = 1 << 16;

pub struct Output {
    shared: Arc<Shared>,
    category: &'static str,
    /// The start of a character whose other bytes are yet to be written.
    pending: Vec<u8>,
}

impl Output {
    pub fn new(shared: Arc<Shared>, category: &'static str) -> Output {
        Output { shared, category, pending: Vec::new() }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let bytes = &bytes[..bytes.len().min(LONGEST)];
        self.pending.extend(bytes);
        let tail = self.pending.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
        let is_cut = str::from_utf8(tail).is_err_and(|error| error.error_len().is_none());
        let end = self.pending.len() - if is_cut { tail.len() } else { 0 };
        if end > 0 && !self.shared.state().is_closed {
            let output = String::from_utf8_lossy(&self.pending[..end]);
            self.shared.wire.event("output", json!({"category": self.category, "output": output}));
        }
        self.pending.drain(..end);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
