//! Evaluations: the runs that share one budget, and whether they may assign variables.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use osier_runtime::word::Word;
use osier_runtime::{Budget, Limit};

use super::Machine;

/// Each variable notes the era that it was made in, and only those from `floor` on may be assigned.
///
/// A freeze raises the floor for good, and a pure evaluation for as long as it lasts. Both are
/// fixnums.
#[derive(Clone, Copy, Default)]
pub(super) struct Eras {
    pub current: Word,
    pub floor: Word,
}

impl Eras {
    pub fn starting_at(era: usize) -> Eras {
        Eras { current: Word::count(era), floor: Word::count(era) }
    }

    pub fn next(self) -> usize {
        self.current.index() + 1
    }
}

impl Machine {
    /// Whether an evaluation is under way.
    #[inline]
    pub fn is_evaluating(&self) -> bool {
        self.is_evaluating
    }

    /// Whether this is within [`Machine::purely`].
    pub fn is_pure(&self) -> bool {
        self.eras.floor.index() != self.tables.era
    }

    /// The fuel that the last evaluation spent.
    pub fn fuel_spent(&self) -> u64 {
        self.fuel_spent
    }

    /// Has [`Machine::fuel_spent`] tell of an earlier evaluation.
    pub fn set_fuel_spent(&mut self, fuel: u64) {
        self.fuel_spent = fuel;
    }

    /// Does `work` as an evaluation, or the rest of one that has `spent` some of its budget. Gives
    /// also the limit that it ran into, if any, since a host's function may have hidden that error.
    #[inline]
    pub fn evaluate<T>(
        &mut self,
        budget: Budget,
        spent: u64,
        work: impl FnOnce(&mut Machine) -> T,
    ) -> (T, Option<Limit>) {
        self.heap.meter.start(budget, spent);
        let outcome = self.guarded(|machine| {
            machine.is_evaluating = true;
            work(machine)
        });
        let meter = &self.heap.meter;
        (self.is_evaluating, self.fuel_spent) = (false, meter.spent());
        meter.start(Budget::default(), 0);
        let no_fuel = budget.fuel.filter(|&fuel| self.fuel_spent > fuel).map(Limit::Fuel);
        (outcome, meter.take_interruption().then_some(Limit::Interrupt).or(no_fuel))
    }

    /// Does `work`. If the host's code panics within it, the runs that it began are ended, since
    /// the host may catch the panic and go on.
    #[inline]
    pub fn guarded<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> T {
        let Machine { is_evaluating, is_running, pause_at, eras: Eras { floor, .. }, .. } = *self;
        let depth = self.suspended.len();
        catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|payload| {
            self.unwind_to(depth);
            if !is_running {
                self.stack.reset();
                self.stack.run = 0;
                self.clear_dynamic_state();
            }
            if !is_evaluating {
                self.heap.meter.start(Budget::default(), 0);
            }
            (self.is_evaluating, self.is_running) = (is_evaluating, is_running);
            (self.eras.floor, self.pause_at) = (floor, pause_at);
            resume_unwind(payload)
        })
    }

    /// Does `work` so that no variable which exists now can be assigned, and none defined.
    pub fn purely<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> T {
        let floor = self.eras.floor;
        self.eras = Eras::starting_at(self.eras.next());
        let outcome = work(self);
        self.eras.floor = floor;
        outcome
    }
}
