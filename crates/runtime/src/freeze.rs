//! Freezing, as far as it must know hash tables. The rest is in `heap`.

use std::sync::Arc;

use crate::table::Table;
use crate::{Frozen, Heap, Result, Unshareable};

impl Heap {
    /// Freezes all that handles and registers keep alive; the heap goes on, empty, on top of it.
    /// If something cannot be shared, nothing is frozen.
    pub fn freeze(&mut self) -> Result<Result<Arc<Frozen>, Unshareable>> {
        // A frozen table is never rehashed, so its hashes of addresses must be right from now on.
        self.freeze_with(|cx, value| value.cast::<Table>().map_or(Ok(()), |table| table.settle(cx)))
    }
}
