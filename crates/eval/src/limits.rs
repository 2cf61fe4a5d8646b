//! What an evaluation may spend, and what is said when it would spend more.

use std::time::Duration;

use osier_reader::{Diagnostic, ErrorKind};
use osier_runtime::clock::{self, Instant};
use osier_runtime::{Budget, DEFAULT_MEMORY_LIMIT, Limit};

pub(crate) const INTERRUPTED: &str = "osier::limit::interrupted";

/// What an evaluation may spend. By default that is 4 GiB of memory, or 2 GiB with 32-bit addresses, and
/// any fuel and time.
///
/// Reaching a limit is an error of kind [`ErrorKind::Limit`], which no script can catch.
///
/// ```
/// use osier_eval::{Env, Limits};
/// use osier_reader::Source;
///
/// let mut env = Env::new();
/// env.set_limits(Limits::default().fuel(10_000));
/// let error = env.run(&Source::new("spin.scm", "(let spin () (spin))")).unwrap_err();
/// assert_eq!(error.code(), "osier::limit::fuel");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) fuel: Option<u64>,
    pub(crate) memory: usize,
    pub(crate) timeout: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { fuel: None, memory: DEFAULT_MEMORY_LIMIT, timeout: None }
    }
}

impl Limits {
    /// Limits the work of each evaluation. A unit is a call, a turn of a loop, or about as much
    /// work inside a builtin or a macro. The same program always spends the same.
    #[must_use]
    pub fn fuel(self, units: u64) -> Limits {
        Limits { fuel: Some(units), ..self }
    }

    /// Limits the memory of the whole environment.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Limits {
        Limits { memory: bytes, ..self }
    }

    /// Limits how long each evaluation runs.
    #[must_use]
    pub fn timeout(self, duration: Duration) -> Limits {
        Limits { timeout: Some(duration), ..self }
    }

    /// The most memory, in bytes.
    pub fn max_memory(&self) -> usize {
        self.memory
    }

    /// The budget of an evaluation that has run for `elapsed` already.
    #[inline]
    pub(crate) fn budget(&self, elapsed: Duration) -> Budget {
        let deadline = |allowed: Duration| {
            // A timeout that cannot be measured must not let a script run for ever.
            let left =
                if clock::exists() { allowed.saturating_sub(elapsed) } else { Duration::ZERO };
            Some((Instant::now().checked_add(left)?, allowed))
        };
        Budget { fuel: self.fuel, deadline: self.timeout.and_then(deadline) }
    }
}

pub(crate) fn reached(limit: Limit) -> Diagnostic {
    let raise = |method| format!("raise the limit with `Limits::{method}`");
    let (code, message, help) = match limit {
        Limit::Fuel(units) => (
            "osier::limit::fuel",
            format!("the program ran out of fuel: the limit is {units}"),
            raise("fuel"),
        ),
        Limit::Memory(bytes) => (
            "osier::limit::memory",
            format!("the program ran out of memory: the limit is {}", size(bytes)),
            raise("memory"),
        ),
        Limit::Timeout(_) if !clock::exists() => (
            "osier::limit::timeout",
            "a timeout needs a clock, and this system has none".into(),
            "supply one with `osier::set_clock`, or limit the fuel instead".into(),
        ),
        Limit::Timeout(allowed) => (
            "osier::limit::timeout",
            format!("the program ran out of time: the timeout is {allowed:?}"),
            raise("timeout"),
        ),
        Limit::SystemMemory => (
            "osier::limit::system_memory",
            "the program ran out of memory: the system has no more to give".into(),
            "raise the limit of the process, such as `ulimit -v`".into(),
        ),
        Limit::Stack(bytes) => (
            "osier::limit::stack",
            format!("the recursion is too deep: pending calls may take {} of memory", size(bytes)),
            "check that the recursion ends; a call in tail position takes no memory".into(),
        ),
        Limit::Reentry(depth) => (
            "osier::limit::reentry",
            format!("the host and the script have called each other {depth} deep"),
            "check that the recursion ends, or keep it within the script".into(),
        ),
        Limit::Interrupt => {
            let interrupted = Diagnostic::error(INTERRUPTED, "the program was interrupted");
            return interrupted.with_kind(ErrorKind::Limit);
        }
    };
    Diagnostic::error(code, message).with_help(help).with_kind(ErrorKind::Limit)
}

/// `bytes` in the largest unit that divides it.
fn size(bytes: usize) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units.into_iter().find(|(shift, _)| bytes > 0 && bytes.trailing_zeros() >= *shift) {
        Some((shift, unit)) => format!("{} {unit}", bytes >> shift),
        None => format!("{bytes} bytes"),
    }
}
