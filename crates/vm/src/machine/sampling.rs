//! The profiler: where the machine is, now and then, weighed by the time since the last look.
//!
//! ```text
//!   ├─ slice ─┤├─ slice ─┤ host ├─ slice ─┤ collection ├─ slice ─┤
//!                        ▲      ▲                      ▲         ▲
//!                      a stop   └─ timed by themselves ┘       a stop
//! ```
//!
//! Only between two slices of fuel are there frames to look at. But most slices end at an allocation or
//! a slow path, so a sample there would blame whatever has those. Instead, *stops* are set at random
//! distances in fuel, each unit being as likely as any other, and the time of slices goes to the next
//! stop. Neither tier runs an instruction more for it, and no fuel is charged.
//!
//! A slice can be a few nanoseconds long, which is less than it takes to read the system's clock. So a
//! thread copies that to a word once a millisecond.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};
use std::{io, mem, thread};

use osier_reader::{Name, Span};
use osier_runtime::{Value, unprefixed};

use super::Machine;
use super::interpreter::Exit;
use super::stack::Activation;
use crate::bytecode::{CodeInfo, Op, Place};
use crate::code::{Cell, Code, visit};
use crate::profile::CallTree;

const TOP_LEVEL: &str = "(top level)";
const TICK: Duration = Duration::from_millis(1);
/// The mean fuel between two stops: for the interpreter, and for machine code, which must depart at each.
const GAPS: [f64; 2] = [4096.0, 32768.0];
/// After so many nanoseconds with no stop, time is going on work that costs no fuel, such as waiting for
/// input. Any end of a slice is then nearer to it than the next stop.
const OVERDUE: u64 = 10_000_000;
/// How many frames a sample looks at.
const MOST_FRAMES: usize = 250_000;
/// So many frames are cheap enough to look at every time.
const SHALLOW: usize = 200;
/// For each frame that a sample has passed, and each that it has named, so many nanoseconds go by until
/// the next. That is some fifty times the work, so deep stacks get fewer samples.
const REST: [u64; 2] = [200, 4000];

pub(super) struct Sampler {
    tree: CallTree,
    /// The nanoseconds since the start, as of the last tick.
    clock: Arc<AtomicU64>,
    /// The clock when it was last read.
    seen: u64,
    /// The time of the slices since the last sample.
    pending: u64,
    /// The fuel until a call or a loop stops, and until a builtin does.
    to_stop: [u64; 2],
    spent_before_slice: u64,
    random: u64,
    /// The entries of the last stack that was looked at, innermost first.
    stack: Vec<usize>,
    /// The standard procedure that the innermost of them was in.
    standard: Option<Name>,
    /// Until then, that stack stands for the current one.
    rests_until: u64,
}

/// What is running, beyond what the frames tell.
enum Leaf<'h> {
    None,
    /// What the running instruction is about to call, and whether by a tail call.
    Callee(&'h CodeInfo, bool),
    Builtin(&'static str),
    /// Work that is done on behalf of whatever runs.
    Work(Name),
}

impl Sampler {
    /// The nanoseconds since this was last asked.
    #[inline]
    fn lap(&mut self) -> u64 {
        let now = self.clock.load(Ordering::Relaxed);
        now - mem::replace(&mut self.seen, now)
    }

    /// Distances are exponential, so that no loop keeps step with them, and drawing again changes no odds.
    fn draw_stops(&mut self, gap: f64) {
        self.to_stop = [(); 2].map(|()| {
            self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let uniform = ((self.random >> 32) + 1) as f64 / (1u64 << 32) as f64;
            1 + (-uniform.ln() * gap) as u64
        });
    }

    /// Notes the procedures of `frames`, innermost first.
    fn look_at<'h>(
        &mut self,
        callee: Option<&CodeInfo>,
        mut frames: impl Iterator<Item = Activation<'h>>,
    ) {
        self.stack.clear();
        self.standard = None;
        callee.into_iter().for_each(|info| self.note(info));
        let mut is_in_library = callee.is_some_and(|info| info.is_system);
        let (mut last, mut rest) = (std::ptr::null(), 0);
        for frame in frames.by_ref().take(MOST_FRAMES) {
            rest += REST[0];
            if mem::replace(&mut last, frame.ip) == frame.ip {
                continue;
            }
            rest += REST[1];
            let Some(info) = Code::of(frame.procedure).and_then(Code::info) else { continue };
            let place = frame.place().filter(|_| !info.is_system);
            // The procedure that the user has called may have left by a tail call.
            if mem::replace(&mut is_in_library, info.is_system)
                && self.stack.is_empty()
                && let Some(called) = place.and_then(Place::global)
                && called.is_standard
                && !called.name.starts_with('%')
            {
                self.standard = Some(called.name.clone());
            }
            let mut within = place.and_then(|place| place.within.as_ref());
            while let Some(inlined) = within {
                self.push(inlined.name.as_ref(), &inlined.span);
                within = inlined.call.within.as_ref();
            }
            self.note(info);
        }
        if frames.next().is_some() {
            self.stack.push(self.tree.entry("(deep recursion)".into(), &Span::unknown()));
        }
        self.rests_until = self.seen + rest;
    }

    /// Of the standard library, only the procedure that the user's code is waiting for is shown.
    fn note(&mut self, info: &CodeInfo) {
        if info.is_system {
            let name =
                info.name.as_ref().filter(|it| self.stack.is_empty() && !it.starts_with('%'));
            self.standard = name.cloned().or(self.standard.take());
        } else if info.span.is_known() {
            self.push(info.name.as_ref(), &info.span);
        } else {
            let spans = info.places.iter().take(64).map(|(_, place)| place);
            let first =
                spans.filter(|it| it.within.is_none()).min_by_key(|it| it.span.range().start);
            let span = first.map_or_else(Span::unknown, |place| place.span.clone());
            self.push(Some(&Name::from_static(TOP_LEVEL)), &span);
        }
    }

    fn push(&mut self, name: Option<&Name>, span: &Span) {
        let name = name.cloned().unwrap_or(Name::from_static("(lambda)"));
        self.stack.push(self.tree.entry(name, span));
    }

    /// Counts `nanoseconds` for the last stack that was looked at.
    fn count(&mut self, leaf: Leaf<'_>, nanoseconds: u64) {
        let mut standard = self.standard.as_deref();
        if let Leaf::Builtin(name) = leaf {
            standard = standard.or(Some(name).filter(|name| !name.starts_with('%')));
        }
        let standard = standard.map(|name| Name::from(unprefixed(name)));
        let work = match leaf {
            Leaf::Work(name) => Some(name),
            _ => (self.stack.is_empty() && standard.is_none()).then(|| TOP_LEVEL.into()),
        };
        let leaves = [standard, work].map(|name| Some(self.tree.entry(name?, &Span::unknown())));
        let stack = self.stack.iter().rev().copied().chain(leaves.into_iter().flatten());
        self.tree.add(stack, Duration::from_nanos(nanoseconds));
    }
}

impl Machine {
    /// Starts a new profile. It fails if the system has no thread for the clock.
    pub fn start_profiling(&mut self) -> io::Result<()> {
        let clock = Arc::new(AtomicU64::new(0));
        let shared = Arc::downgrade(&clock);
        thread::Builder::new().name("osier profiler".into()).spawn(move || {
            let start = Instant::now();
            while let Some(clock) = shared.upgrade() {
                thread::sleep(TICK);
                clock.store(start.elapsed().as_nanos() as u64, Ordering::Relaxed);
            }
        })?;
        self.sampler = Some(Box::new(Sampler {
            tree: CallTree::default(),
            clock,
            seen: 0,
            pending: 0,
            to_stop: [1; 2],
            spent_before_slice: 0,
            random: 0x9e37_79b9_7f4a_7c15,
            stack: Vec::new(),
            standard: None,
            rests_until: 0,
        }));
        Ok(())
    }

    /// Ends the profile, if one has been started.
    pub fn stop_profiling(&mut self) -> Option<CallTree> {
        let mut sampler = self.sampler.take()?;
        self.heap.take_alarm();
        if sampler.pending > 0 {
            sampler.count(Leaf::None, sampler.pending);
        }
        Some(sampler.tree)
    }

    #[inline]
    fn lap(&mut self) -> u64 {
        self.sampler.as_mut().map_or(0, |sampler| sampler.lap())
    }

    /// The time between two runs is not the script's.
    #[cold]
    pub(super) fn sample_at_start(&mut self) {
        if self.suspended.is_empty() {
            self.lap();
        }
    }

    #[inline]
    pub(super) fn sample_collection(&mut self) {
        if let time @ 1.. = self.lap() {
            self.sample(time, |_| Leaf::Work("(garbage collection)".into()));
        }
    }

    /// As a host's function returns.
    #[inline(never)]
    pub(super) fn sample_host(&mut self) {
        if let time @ 1.. = self.lap() {
            self.sample(time, |machine| match machine.host_name() {
                name if name.is_empty() || name.starts_with('%') => Leaf::None,
                name => Leaf::Work(name.into()),
            });
        }
    }

    /// Counts the time of the slow path that has just run, and gives the fuel until the next stop.
    #[inline(never)]
    pub(super) fn sample_before_slice(&mut self) -> u64 {
        if let time @ 1.. = self.lap() {
            self.sample(time, |_| Leaf::None);
        }
        let Some(sampler) = &mut self.sampler else { return u64::MAX };
        sampler.spent_before_slice = self.heap.meter.spent();
        self.heap.set_alarm(sampler.spent_before_slice.saturating_add(sampler.to_stop[1]));
        sampler.to_stop[0]
    }

    #[inline(never)]
    pub(super) fn sample_after_slice(&mut self, exit: Exit) {
        let Some(sampler) = &mut self.sampler else { return };
        let has_rung = self.heap.take_alarm();
        let spent = self.heap.meter.spent().saturating_sub(sampler.spent_before_slice);
        sampler.pending += sampler.lap();
        sampler.to_stop = sampler.to_stop.map(|fuel| fuel.saturating_sub(spent));
        let is_stop = has_rung || exit == Exit::Poll && sampler.to_stop[0] == 0;
        if sampler.to_stop.contains(&0) {
            sampler.draw_stops(GAPS[usize::from(self.tier.settings.is_some())]);
        }
        if is_stop && sampler.pending > 0 || sampler.pending > OVERDUE {
            let time = mem::take(&mut sampler.pending);
            self.sample(time, |machine| {
                match exit {
                    Exit::Poll => machine.next_callee(),
                    _ => machine.last_builtin(),
                }
                .unwrap_or(Leaf::None)
            });
        }
    }

    /// A call's unit of fuel pays for the callee's body, which may spend none itself.
    fn next_callee(&self) -> Option<Leaf<'_>> {
        let instr = self.stack.instr();
        if !matches!(instr.op(), Op::Call | Op::CallGlobal | Op::TailCall | Op::TailCallGlobal) {
            return None;
        }
        let named = self.variable(visit(&self.heap), instr);
        let callee: Value<'_> = Cell::from_value(named).map_or(Some(named), Cell::get)?;
        let code = Code::of(callee).filter(|_| !Code::is_uncompiled(callee))?;
        Some(Leaf::Callee(code.info()?, instr.op().is_tail_call()))
    }

    /// The builtin that the instruction before the running one calls.
    fn last_builtin(&self) -> Option<Leaf<'_>> {
        let code = Code::of(self.activations().next()?.procedure)?;
        let instr = code.instr(code.index_of(self.stack.ip)?.checked_sub(1)? as usize);
        let is_call = matches!(instr.op(), Op::Builtin | Op::Builtin2);
        is_call.then(|| self.builtin(instr)).flatten().map(|builtin| Leaf::Builtin(builtin.name))
    }

    #[cold]
    fn sample(&mut self, nanoseconds: u64, leaf: impl FnOnce(&Machine) -> Leaf<'_>) {
        let Some(mut sampler) = self.sampler.take() else { return };
        let leaf = leaf(self);
        if sampler.seen >= sampler.rests_until || self.activations().nth(SHALLOW).is_none() {
            let (callee, is_tail) = match leaf {
                Leaf::Callee(info, is_tail) => (Some(info), is_tail),
                _ => (None, false),
            };
            sampler.look_at(callee, self.activations().skip(is_tail.into()));
        }
        sampler.count(leaf, nanoseconds);
        // The profiler's own time is left out.
        sampler.lap();
        self.sampler = Some(sampler);
    }
}
