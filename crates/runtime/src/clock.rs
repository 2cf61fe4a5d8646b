//! The time. Bare WebAssembly has no clock, and `std` panics if asked, so there the host supplies one.

use std::time::Duration;

pub use system::Instant;

/// Supplies the time since 1970 on `wasm32-unknown-unknown`. The first call holds, and on other systems
/// none has any effect.
pub fn set_clock(since_1970: fn() -> Duration) {
    system::set(since_1970);
}

/// Whether there is a clock. Without one, time stands still at 1970.
#[inline]
pub fn exists() -> bool {
    system::exists()
}

/// The nanoseconds since 1970.
pub fn unix_nanoseconds() -> i128 {
    system::unix_nanoseconds()
}

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
mod system {
    pub use std::time::Instant;
    use std::time::{Duration, UNIX_EPOCH};

    pub fn set(_: fn() -> Duration) {}

    #[inline]
    pub fn exists() -> bool {
        true
    }

    pub fn unix_nanoseconds() -> i128 {
        match UNIX_EPOCH.elapsed() {
            Ok(since) => since.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        }
    }
}

#[cfg(all(target_family = "wasm", target_os = "unknown"))]
mod system {
    use std::ops::{Add, AddAssign};
    use std::sync::OnceLock;
    use std::sync::atomic::{AtomicU64, Ordering};
    use std::time::Duration;

    static CLOCK: OnceLock<fn() -> Duration> = OnceLock::new();

    pub fn set(clock: fn() -> Duration) {
        _ = CLOCK.set(clock);
    }

    pub fn exists() -> bool {
        CLOCK.get().is_some()
    }

    pub fn unix_nanoseconds() -> i128 {
        CLOCK.get().map_or(0, |clock| clock().as_nanos() as i128)
    }

    /// As much of [`std::time::Instant`] as Osier uses.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Instant(Duration);

    #[allow(missing_docs, reason = "they are those of `std`")]
    impl Instant {
        pub fn now() -> Instant {
            // The host's clock may go back.
            static LATEST: AtomicU64 = AtomicU64::new(0);
            let now = unix_nanoseconds() as u64;
            Instant(Duration::from_nanos(LATEST.fetch_max(now, Ordering::Relaxed).max(now)))
        }

        pub fn elapsed(&self) -> Duration {
            Instant::now().saturating_duration_since(*self)
        }

        pub fn saturating_duration_since(&self, earlier: Instant) -> Duration {
            self.0.saturating_sub(earlier.0)
        }

        pub fn checked_add(&self, duration: Duration) -> Option<Instant> {
            self.0.checked_add(duration).map(Instant)
        }
    }

    impl Add<Duration> for Instant {
        type Output = Instant;

        fn add(self, duration: Duration) -> Instant {
            Instant(self.0.saturating_add(duration))
        }
    }

    impl AddAssign<Duration> for Instant {
        fn add_assign(&mut self, duration: Duration) {
            *self = *self + duration;
        }
    }
}
