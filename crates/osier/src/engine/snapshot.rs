//! Frozen engines.

use crate::{Engine, Result};

/// All that an engine held, immutable. Threads share it without locks or copies, and a clone is
/// cheap.
///
/// ```
/// let mut engine = osier::Engine::new();
/// engine.load("(define rates (vector 5 10 20))")?;
/// let snapshot = engine.freeze()?;
///
/// std::thread::spawn(move || {
///     let mut engine = snapshot.engine();
///     assert_eq!(engine.eval::<u32>("(vector-ref rates 2)").unwrap(), 20);
///     let error = engine.eval::<()>("(vector-set! rates 2 0)").unwrap_err();
///     assert_eq!(error.code(), "osier::run::frozen");
/// })
/// .join()
/// .unwrap();
/// # Ok::<(), osier::Error>(())
/// ```
#[derive(Clone)]
pub struct Snapshot(osier_eval::Snapshot);

impl Snapshot {
    /// A fresh engine on top of the snapshot. It has the same vocabulary, language and limits, and no
    /// grants, input or output. What it defines is its own.
    pub fn engine(&self) -> Engine {
        Engine::of(self.0.env())
    }
}

/// Sharing.
impl Engine {
    /// Makes all that this engine holds immutable, and gives a snapshot of it. The engine goes on,
    /// on top of the snapshot.
    ///
    /// # Errors
    ///
    /// If it holds what threads cannot share: an open port, a continuation or a paused task. The
    /// error names the variable that holds it, and nothing is frozen.
    pub fn freeze(&mut self) -> Result<Snapshot> {
        self.env.freeze().map(Snapshot)
    }
}

osier_reader::opaque_debug!(Snapshot);
