//! Memory outside the heap that counts against its limit for as long as a Rust value lives.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::{Cx, Result};

/// A claim on the memory limit. Dropping it, on any thread, gives the bytes back at once.
#[derive(Default)]
pub struct Reservation(Option<(Arc<AtomicUsize>, usize)>);

impl Cx<'_> {
    /// Counts `bytes` that Rust data take up while other work is done, if they fit in the limit.
    /// [`Cx::reserve`] is enough for what is freed before anything else is allocated.
    #[doc(hidden)]
    pub fn reservation(self, bytes: usize) -> Result<Reservation> {
        self.0.reserve(bytes)?;
        let total = &self.0.accounts.reserved;
        total.fetch_add(bytes, Ordering::Relaxed);
        // What holds reservation may be garbage, so this too can make a collection due.
        self.0.add_pinned(0);
        Ok(Reservation(Some((Arc::clone(total), bytes))))
    }
}

impl Reservation {
    /// Gives back as many as `bytes`.
    pub fn release(&mut self, bytes: usize) {
        if let Some((total, held)) = &mut self.0 {
            let released = bytes.min(*held);
            *held -= released;
            total.fetch_sub(released, Ordering::Relaxed);
        }
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.release(usize::MAX);
    }
}
