//! Fuel, time and interrupts.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::clock::Instant;

/// How much work may pass between two looks at the clock and the interrupt flag.
pub const POLL_INTERVAL: u64 = 2048;

/// A limit that was reached, with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// Units of fuel.
    Fuel(u64),
    /// Bytes of memory.
    Memory(usize),
    /// The operating system has no more memory to give.
    SystemMemory,
    /// Bytes of pending calls.
    Stack(usize),
    /// Levels of host and script calling each other.
    Reentry(usize),
    /// Running time.
    Timeout(Duration),
    /// The host asked.
    Interrupt,
}

/// Stops a running evaluation from any thread, or from a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Stops the evaluation that is running, or else the next one.
    pub fn trigger(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Withdraws a trigger that has not stopped anything yet.
    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

/// Counts the work of one evaluation against its budget.
#[derive(Default)]
pub struct Meter {
    spent: Cell<u64>,
    next_poll: Cell<u64>,
    budget: Cell<Budget>,
    interrupt: OnceCell<Interrupt>,
    /// Whether a check has failed for the interrupt.
    was_interrupted: Cell<bool>,
    /// For measuring how long a stop can be kept waiting. It is called with `false` at each check,
    /// and with `true` as a major collection starts.
    pub observer: Cell<Option<fn(bool)>>,
}

/// What one evaluation may spend.
#[derive(Clone, Copy, Default)]
pub struct Budget {
    /// The most fuel.
    pub fuel: Option<u64>,
    /// When the time is up, and how long was allowed.
    pub deadline: Option<(Instant, Duration)>,
}

impl Meter {
    /// Starts counting, from `spent`.
    #[inline]
    pub fn start(&self, budget: Budget, spent: u64) {
        self.budget.set(budget);
        self.spent.set(spent);
        self.next_poll.set(spent.saturating_add(self.slice()));
    }

    /// The budget being counted against.
    pub fn budget(&self) -> Budget {
        self.budget.get()
    }

    /// The fuel spent so far.
    #[inline]
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Replaces the count, to take back work that was the implementation's own.
    pub fn set_spent(&self, spent: u64) {
        self.start(self.budget(), spent);
    }

    /// Takes back `units` that were spent on an attempt which will be made again.
    pub fn refund(&self, units: u64) {
        self.spent.set(self.spent().saturating_sub(units));
    }

    /// Runs `work` within the deadline, but spends no fuel on it. The next check comes no later for
    /// that, or a program that does this all the time would never look at the clock.
    pub fn free_of_charge<T>(&self, work: impl FnOnce() -> T) -> T {
        let (budget, spent, next_poll) = (self.budget(), self.spent(), self.next_poll.get());
        self.start(Budget { fuel: None, ..budget }, spent);
        let result = work();
        self.start(budget, spent);
        self.next_poll.set(next_poll);
        result
    }

    /// The handle that stops this meter's evaluations.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.get_or_init(Interrupt::default).clone()
    }

    /// Has the handle of `other` stop this meter's evaluations too, unless it has given out its own.
    pub fn share_interrupt(&self, other: &Meter) {
        self.interrupt.get_or_init(|| other.interrupt());
    }

    /// Whether the interrupt has stopped some work. It is then used up.
    #[inline]
    pub fn take_interruption(&self) -> bool {
        self.was_interrupted.take()
            && self.interrupt.get().is_some_and(|it| it.0.swap(false, Ordering::Relaxed))
    }

    /// Counts `units`, and tells whether it is time to [`check`](Meter::check).
    #[inline(always)]
    pub fn spend(&self, units: u64) -> bool {
        self.spent.set(self.spent.get().saturating_add(units));
        self.spent.get() > self.next_poll.get()
    }

    /// How much may be spent before the next check.
    #[inline]
    pub fn slice(&self) -> u64 {
        self.fuel_left().min(POLL_INTERVAL)
    }

    /// How much may be spent at all.
    #[inline]
    pub fn fuel_left(&self) -> u64 {
        self.budget().fuel.map_or(u64::MAX, |fuel| fuel.saturating_sub(self.spent()))
    }

    /// Fails if the interrupt has been triggered.
    #[inline]
    pub fn check_interrupt(&self) -> Result<(), Limit> {
        if !self.interrupt.get().is_some_and(|it| it.0.load(Ordering::Relaxed)) {
            return Ok(());
        }
        self.was_interrupted.set(true);
        Err(Limit::Interrupt)
    }

    /// Fails if the budget is exceeded, or if `upcoming` units of work that cannot be interrupted
    /// would end after the deadline even at a nanosecond each.
    #[inline]
    pub fn check(&self, upcoming: u64) -> Result<(), Limit> {
        self.observer.get().inspect(|observer| observer(false));
        let Budget { fuel, deadline } = self.budget();
        if let Some(fuel) = fuel.filter(|&fuel| self.spent() > fuel) {
            return Err(Limit::Fuel(fuel));
        }
        self.check_interrupt()?;
        if let Some((deadline, allowed)) = deadline
            && deadline.saturating_duration_since(Instant::now()) <= Duration::from_nanos(upcoming)
        {
            return Err(Limit::Timeout(allowed));
        }
        self.next_poll.set(self.spent().saturating_add(self.slice()));
        Ok(())
    }
}
