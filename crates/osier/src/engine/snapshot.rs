//! Frozen engines.

use crate::convert::NilIsFalse;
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
pub struct Snapshot {
    frozen: osier_eval::Snapshot,
    seed: u64,
    nil_is_false: bool,
}

impl Snapshot {
    /// A fresh engine on top of the snapshot. It has the same vocabulary, language and limits, and no
    /// grants, input or output. What it defines is its own.
    pub fn engine(&self) -> Engine {
        let mut engine = Engine { seed: self.seed, ..Engine::of(self.frozen.env()) };
        if self.nil_is_false {
            engine.set_nil_is_false(true);
        }
        engine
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
        let frozen = self.env.freeze()?;
        self.seed = self.env.enter(osier_stdlib::random_seed);
        let NilIsFalse(nil_is_false) = self.env.enter(|cx| *cx.state());
        Ok(Snapshot { frozen, seed: self.seed, nil_is_false })
    }

    /// Readies the engine for the job with this `number`, such as one record of many, so that its
    /// result does not depend on which engine of a snapshot takes it, or after which other jobs.
    ///
    /// Each number has its own random stream and its own names for `gensym`. The streams derive from
    /// the state that the default random source had at the freeze. The standard ports are open again,
    /// and no frozen promise has been forced.
    ///
    /// ```
    /// let snapshot = osier::Engine::new().freeze()?;
    /// let mut engine = snapshot.engine();
    /// let mut draw = |job| {
    ///     engine.isolate(job);
    ///     engine.eval::<f64>("(random-real)")
    /// };
    /// assert_ne!(draw(1)?, draw(2)?);
    /// assert_eq!(draw(1)?, draw(1)?);
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn isolate(&mut self, number: u64) {
        let seed = self.seed;
        self.env.enter(|cx| osier_stdlib::isolate(cx, seed, number));
    }
}

osier_reader::opaque_debug!(Snapshot);
