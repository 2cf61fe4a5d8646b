//! Turning the profiler on and off.

use crate::{Engine, Error, Profile, Result};

/// Profiling.
impl Engine {
    /// Starts a new [`Profile`] of all that this engine runs from now on. Results and fuel stay the same.
    ///
    /// # Errors
    ///
    /// If the system cannot start the thread that keeps the profiler's time.
    pub fn start_profiling(&mut self) -> Result<()> {
        self.context().inner.start_profiling().map_err(Error::host)
    }

    /// Ends the profile, and gives it. It is empty if none was started.
    pub fn stop_profiling(&mut self) -> Profile {
        Profile::of(self.context().inner.stop_profiling().unwrap_or_default())
    }
}
