//! Finding out what is hot, and what its values are, by sampling.
//!
//! The interpreter counts and records nothing. Instead, a short slice now and then runs here, an
//! instruction at a time, with a look at each. Fuel is the clock, so the samples cost the interpreter no
//! test of its own.

use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex, Weak};

use osier_runtime::layout::Kind;
use osier_runtime::{Cx, POLL_INTERVAL, Value};

use super::{LONGEST, Mode, Settings};
use crate::bytecode::{CALLEE, CodeInfo, Feedback, Field, Instr, Op, Profile, Seen, Target};
use crate::code::{Code, procedure_field, visit};
use crate::machine::Machine;
use crate::machine::dispatch::step;
use crate::machine::interpreter::{Exit, Interpreter};

/// What the interpreter spends between two samples. It is prime, so as not to keep step with a loop.
pub(super) const PERIOD: i64 = 8191;
/// The fuel of a sample, and of one that follows a failed guess.
const SAMPLE: i64 = 48;
const LESSON: i64 = 4;
/// A sample that falls on a call from machine code stands for many such calls, and each is slow.
pub(super) const HEAT_OF_A_CALL: u32 = 400;
/// Machine code has to depart at the end of each slice, and gets through a short one in microseconds.
const LONGEST_SLICE: u64 = 1 << 16;
/// Most builtins spend no fuel, so a slice also ends when machine code has called so many.
const MOST_HELP: u32 = 1 << 15;

impl Machine {
    /// Runs instructions or machine code until something needs the machine, or `fuel` is spent.
    /// The profiler may want it to `stop` after less.
    #[inline]
    pub(in crate::machine) fn execute_in_tiers(
        &mut self,
        settings: Settings,
        fuel: u64,
        stop: u64,
    ) -> Exit {
        // A builtin's charge does not see what the slice has spent, so near a limit slices are short.
        let slice = (fuel / 16).clamp(POLL_INTERVAL, LONGEST_SLICE).min(fuel).min(stop);
        (self.tier.stack_limit, self.tier.help_left) = (0, MOST_HELP);
        let exit = self.with_interpreter(slice, |vm| {
            let Interpreter { ip, fp, machine, fuel, slow } = vm;
            let is_watched = machine.tier.is_sampling || settings.mode != Mode::Hot;
            let clock = machine.tier.clock;
            let vm = Interpreter { ip, fp, fuel: machine.tier.share(fuel), machine, slow };
            let exit = if is_watched { vm.observe(settings) } else { vm.run_on() };
            let Machine { tier, parked: (.., left), .. } = machine;
            *left = tier.pool(*left) + std::mem::take(&mut tier.unspent);
            tier.calm = tier.calm.saturating_add_signed(fuel - *left - (clock - tier.clock));
            exit
        });
        self.stack.admit_frame();
        if self.tier.clock <= 0 {
            (self.tier.is_sampling, self.tier.is_learning) = (!self.tier.is_sampling, false);
            self.tier.clock = if self.tier.is_sampling { SAMPLE } else { PERIOD };
        }
        if let Some(culprit) = self.tier.culprit.take()
            && matches!(exit, Exit::Miss | Exit::Fault | Exit::Surprise)
            && self.review(settings.mode, culprit, exit == Exit::Surprise)
        {
            (self.tier.clock, self.tier.is_sampling, self.tier.is_learning) = (LESSON, true, true);
        }
        exit
    }
}

impl Interpreter<'_> {
    /// As `run_on`, with a look at each instruction.
    #[inline(never)]
    fn observe(mut self, settings: Settings) -> Exit {
        loop {
            let fresh = self.look(settings.mode).and_then(|at| self.compile_here(settings, at));
            let outcome = match fresh {
                Some(address) => self.hand_over(address),
                None => step(&mut self),
            };
            let outcome = match outcome {
                Err(Exit::Native) if self.machine.tier.is_learning => Ok(()),
                Err(Exit::Native) => self.run_machine_code(),
                Err(Exit::Miss) => {
                    self.with_profile(|profile, _, at| {
                        let feedback = &mut profile.observations.instrs[at];
                        let had_missed = std::mem::replace(&mut feedback.has_missed, true);
                        profile.version += u32::from(!had_missed);
                    });
                    outcome
                }
                _ => outcome,
            };
            if let Err(exit) = outcome {
                return self.park(exit);
            }
        }
    }
    /// Hands `work` the profile and the code of the running instruction, and its number.
    fn with_profile<T>(&self, work: impl FnOnce(&mut Profile, Code<'_>, usize) -> T) -> Option<T> {
        let op = self.instr().op();
        if op.is_entry() || matches!(op, Op::Underflow | Op::Resume) {
            return None;
        }
        let code =
            Code::of(self.value(self.get(CALLEE))).filter(|it| it.instr_count() <= LONGEST)?;
        let at = code.index_of(self.ip)? as usize;
        let mut profile = profile_of(visit(&self.machine.heap), code)?.profile()?;
        Some(work(&mut profile, code, at))
    }

    /// Notes what the running instruction is about to work on. Gives its number if it is time to compile from there.
    fn look(&self, mode: Mode) -> Option<usize> {
        self.with_profile(|profile, code, at| {
            let feedback = &mut profile.observations.instrs[at];
            feedback.runs = feedback.runs.saturating_add(1);
            let mut is_news = self.note_operands(feedback) | self.note_target(feedback, code);
            let registers = profile.observations.loops.get_mut(&at);
            let is_entrance = at == 1 || registers.is_some();
            for (register, seen) in (0..).zip(registers.into_iter().flatten()) {
                is_news |= seen.add(kind_of(self.value(self.get(register))));
            }
            profile.version += u32::from(is_news);
            profile.heat = profile.heat.saturating_add(1 + self.machine.tier.extra_heat.take());
            (is_entrance && profile.visit(at, mode)).then_some(at)
        })?
    }

    fn note_operands(&self, feedback: &mut Feedback) -> bool {
        let Instr { c: count, .. } = *self.instr();
        let [b, c] = match self.instr().op().fields() {
            [_, Field::In, Field::In] => [self.b(), self.c()],
            [_, Field::In, Field::Imm] => [self.b(), self.immediate()],
            [_, Field::In, _] => [self.b(); 2],
            [_, Field::Row, Field::Number] if count == 1 => [self.b(); 2],
            _ => return false,
        };
        if b.is_fixnum() && c.is_fixnum() {
            return !std::mem::replace(&mut feedback.was_exact, true);
        }
        // The square root of a negative float is no float.
        let is_negative = self.value(b).as_float().is_some_and(|it| it < 0.0);
        let has_news = is_negative
            && self.instr().op() == Op::Builtin
            && feedback.operands[0].add(Seen::OTHER);
        has_news
            | feedback.operands[0].add(kind_of(self.value(b)))
            | feedback.operands[1].add(kind_of(self.value(c)))
    }

    fn note_target(&self, feedback: &mut Feedback, caller: Code<'_>) -> bool {
        let (callee, count) = match self.instr().op() {
            Op::Call | Op::TailCall => (self.b(), self.instr().c),
            Op::CallGlobal | Op::TailCallGlobal => (self.global(), self.instr().n.into()),
            _ => return false,
        };
        let callee = self.value(callee);
        let (code, clause) = match callee.kind() {
            Some(Kind::Closure) => (Code::of(callee), None),
            Some(Kind::Cases) => {
                let mut clauses = (1..4).map_while(|index| {
                    Some((Code::of(procedure_field(callee, index.into())?), Some(index)))
                });
                clauses
                    .find(|(code, _)| code.is_some_and(|it| it.entry().accepts(count)))
                    .unwrap_or_default()
            }
            _ => (None, None),
        };
        if code.is_some_and(|code| code.entry().op() == Op::EnterUncompiled) {
            return false;
        }
        let is_lasting =
            |info: &&Arc<CodeInfo>| caller.info().is_some_and(|own| info.era <= own.era);
        let info =
            code.filter(|code| code.entry().accepts(count)).and_then(Code::info).filter(is_lasting);
        feedback.target = match (&feedback.target, info) {
            (Target::Many, _) => return false,
            (Target::One(known, same), Some(info))
                if known.as_ptr() == Arc::as_ptr(info) && *same == clause =>
            {
                return false;
            }
            // What was redefined makes way for its successor.
            (Target::One(known, _), Some(info)) if Weak::strong_count(known) == 0 => {
                Target::One(Arc::downgrade(info), clause)
            }
            (Target::Unknown, Some(info)) => Target::One(Arc::downgrade(info), clause),
            _ => Target::Many,
        };
        true
    }
}

fn kind_of(value: Value<'_>) -> Seen {
    match value.kind() {
        _ if value.word().is_fixnum() => Seen::FIXNUM,
        _ if value.as_float().is_some() => Seen::FLOAT,
        Some(Kind::Vector) => Seen::VECTOR,
        _ => Seen::OTHER,
    }
}

/// The info of `code`, after giving it a profile if there is room for one.
pub(super) fn profile_of<'h>(cx: Cx<'h>, code: Code<'h>) -> Option<&'h Arc<CodeInfo>> {
    let (info, count) = (code.info()?, code.instr_count());
    if info.profile.get().is_none() {
        let loops = (1..count).filter(|&at| code.instr(at).op() == Op::Loop);
        let starts =
            Vec::from_iter(loops.map(|at| at.wrapping_add_signed(code.instr(at).distance())));
        let registers = code.entry().a as usize;
        let bytes = 512 + count * (size_of::<Feedback>() + 8) + starts.len() * (registers + 128);
        let mut profile =
            Profile { _reservation: cx.reservation(bytes).ok()?, ..Profile::default() };
        profile.observations.instrs = vec![Feedback::default(); count];
        profile
            .observations
            .loops
            .extend(starts.into_iter().map(|at| (at, vec![Seen::default(); registers])));
        profile.table = (0..count).map(|_| AtomicU64::new(0)).collect();
        info.profile.get_or_init(|| Box::new(Mutex::new(profile)));
    }
    Some(info)
}
