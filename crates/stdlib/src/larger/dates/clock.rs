//! The clocks behind `current-time`.

use std::sync::LazyLock;

use osier_runtime::clock::{self, Instant};
use osier_runtime::{Cx, Result, Symbol, Value, builtins};

use crate::Grant;
use crate::checks::blame;

cfg_select! {
    any(target_os = "linux", target_os = "android", target_os = "freebsd", target_vendor = "apple") => {
        use rustix::time::{ClockId, Timespec, clock_getres, clock_gettime};

        fn clock(kind: &str) -> ClockId {
            match kind {
                "time-process" => ClockId::ProcessCPUTime,
                "time-thread" => ClockId::ThreadCPUTime,
                "time-monotonic" => ClockId::Monotonic,
                _ => ClockId::Realtime,
            }
        }

        fn nanoseconds(time: Timespec) -> i128 {
            i128::from(time.tv_sec) * 1_000_000_000 + i128::from(time.tv_nsec)
        }

        fn processor_time(kind: &str) -> Option<i128> {
            Some(nanoseconds(clock_gettime(clock(kind))))
        }

        fn resolution(kind: &str) -> i128 {
            nanoseconds(clock_getres(clock(kind)))
        }
    }
    _ => {
        fn processor_time(_: &str) -> Option<i128> {
            None
        }

        /// That of Windows.
        fn resolution(_: &str) -> i128 {
            100
        }
    }
}

/// UTC as it was at the first call, and the time since by a clock that never goes back.
fn steady_time() -> i128 {
    static START: LazyLock<(i128, Instant)> =
        LazyLock::new(|| (clock::unix_nanoseconds(), Instant::now()));
    START.0 + START.1.elapsed().as_nanos() as i128
}

builtins!(
    /// The nanoseconds on the clock of a type of time. Those that count from 1970 do so as UTC does.
    #[name = "%read-clock"]
    fn read_clock<'h>(cx: Cx<'h>, who: Symbol<'h>, kind: Value<'h>) -> Result<Value<'h>> {
        Grant::Clock.require(cx).map_err(|refusal| refusal.in_procedure(who.name()))?;
        cx.charge(32)?;
        let nanoseconds = match kind.cast().map_or("", Symbol::name) {
            "time-utc" | "time-tai" => Some(clock::unix_nanoseconds()),
            "time-monotonic" => Some(steady_time()),
            name @ ("time-process" | "time-thread") => processor_time(name),
            _ => None,
        };
        let absent = || blame(cx, who, "a type of time that has a clock", kind);
        Ok(cx.wide_integer(nanoseconds.ok_or_else(absent)?))
    }

    /// The nanoseconds between the ticks of the clock of a type of time.
    #[name = "%clock-resolution"]
    fn clock_resolution<'h>(cx: Cx<'h>, kind: Symbol<'h>) -> Result<Value<'h>> {
        cx.charge(32).map(|()| cx.wide_integer(resolution(kind.name())))
    }
);
