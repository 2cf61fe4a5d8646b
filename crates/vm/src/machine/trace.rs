//! From frames to places in the source.

use std::collections::VecDeque;

use osier_reader::{Caller, Diagnostic, Name, Span};
use osier_runtime::Value;

use super::Machine;
use super::interpreter::STEPS_PER_UNIT;
use super::stack::Activation;
use crate::bytecode::Place;
use crate::code::{Code, visit};
use crate::errors;

/// How many different calls in a row a trace keeps, at its inner and at its outer end.
const INNERMOST: usize = 2000;
const OUTERMOST: usize = 100;
/// How many calls a trace looks at, unless it ends an evaluation that has time left. A script can
/// catch the error of a nested run, and make it again.
const MOST_IN_HASTE: usize = 10_000;

impl<'h> Activation<'h> {
    pub fn place(self) -> Option<&'h Place> {
        let code = Code::of(self.procedure)?;
        let info = code.info()?;
        if let Some(index) = code.index_of(self.ip) {
            return info.place(index);
        }
        let stub = *info.stubs.read().ok()?.range(..=self.ip.addr()).next_back()?.1;
        // SAFETY: the code keeps its stubs alive.
        let stub = Code::from_value(unsafe { Value::from_word(stub) })?;
        stub.info()?.place(stub.index_of(self.ip)?)
    }

    /// The name of the procedure and the place in it, unless it is the standard library's.
    fn in_user_code(self) -> Option<(Option<&'h Name>, &'h Place)> {
        let info = Code::of(self.procedure)?.info().filter(|info| !info.is_system)?;
        Some((info.name.as_ref(), self.place()?))
    }

    /// Adds this call to `trace`, after the inlined calls that it is within.
    fn describe(self, repeats: usize, trace: &mut Vec<Caller>) {
        let Some((name, mut place)) = self.in_user_code() else { return };
        // Calls that alternate are listed as they alternate, if there is room.
        let has_room = place.within.is_some() && trace.len() + repeats < INNERMOST;
        let (rounds, repeats) = if has_room { (repeats, 1) } else { (1, repeats) };
        let start = trace.len();
        while let Some(inlining) = &place.within {
            trace.push(Caller::new(inlining.name.clone(), place.span.clone(), repeats));
            place = &inlining.call;
        }
        trace.push(Caller::new(name.cloned(), place.span.clone(), repeats));
        let round = start..trace.len();
        (1..rounds).for_each(|_| trace.extend_from_within(round.clone()));
    }
}

impl Machine {
    pub(super) fn activations(&self) -> impl Iterator<Item = Activation<'_>> {
        let cx = visit(&self.heap);
        let stacks = [&self.stack].into_iter().chain(self.suspended.iter().rev());
        stacks.flat_map(move |stack| stack.activations(cx))
    }

    /// The innermost calls, each charged for as it is looked at.
    fn innermost(&self, count: usize) -> impl Iterator<Item = Activation<'_>> {
        self.activations().take(count).inspect(|_| _ = self.heap.meter.spend(1))
    }

    /// The innermost place in the user's code that is being run.
    pub fn current_span(&self) -> Span {
        let mut places = self.innermost(INNERMOST).filter_map(Activation::in_user_code);
        places.next().map_or_else(Span::unknown, |(_, place)| place.span.clone())
    }

    /// The calls in the user's code that are under way, innermost first.
    pub fn callers(&self) -> Vec<Caller> {
        self.trace(true)
    }

    /// The place of the running instruction.
    pub fn place(&self) -> Option<&Place> {
        self.stack.activations(visit(&self.heap)).next()?.place()
    }

    /// The calls in the running procedure that have the running instruction among their operands.
    pub fn calls_around(&self) -> Vec<Place> {
        let running = self.activations().next().and_then(|it| Code::of(it.procedure)?.info());
        let Some((info, here)) = running.zip(self.place()) else { return Vec::new() };
        self.heap.meter.spend((info.places.len() / STEPS_PER_UNIT) as u64);
        let is_around = |call: &&Place| {
            lies_in(&here.span, &call.span) && call.span.range().start < here.span.range().start
        };
        info.places.iter().map(|(_, call)| call).filter(is_around).cloned().collect()
    }

    fn trace(&self, is_urgent: bool) -> Vec<Caller> {
        let most = if is_urgent || !self.suspended.is_empty() { MOST_IN_HASTE } else { usize::MAX };
        let mut activations = self.activations();
        let mut runs: VecDeque<(Activation<'_>, usize)> = VecDeque::new();
        let (mut trace, mut described, mut skipped) = (Vec::new(), 0, 0);
        for activation in activations.by_ref().take(most) {
            self.heap.meter.spend(u64::from(!self.suspended.is_empty()));
            match runs.back_mut() {
                Some((last, repeats)) if last.ip == activation.ip => *repeats += 1,
                _ => runs.push_back((activation, 1)),
            }
            if runs.len() > OUTERMOST
                && let Some((oldest, repeats)) = runs.pop_front()
            {
                if described < INNERMOST {
                    oldest.describe(repeats, &mut trace);
                    described += 1;
                } else {
                    skipped += repeats;
                }
            }
        }
        if skipped > 0 {
            trace.push(Caller::new(Some("other calls".into()), Span::unknown(), skipped));
        }
        runs.into_iter().for_each(|(call, repeats)| call.describe(repeats, &mut trace));
        let further = |_| Caller::new(Some("further calls".into()), Span::unknown(), 1);
        trace.extend(activations.next().map(further));
        trace
    }

    /// Gives `diagnostic` the place that is being run and the calls that led there, if it has none.
    pub(super) fn locate(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        if !diagnostic.trace().is_empty() {
            return diagnostic;
        }
        let is_urgent =
            ["osier::limit::timeout", "osier::limit::interrupted"].contains(&diagnostic.code());
        let trace = self.trace(is_urgent);
        let Some(innermost) = trace.first() else { return diagnostic };
        if diagnostic.span().is_none() {
            let label = self.label(diagnostic.message());
            diagnostic = diagnostic.at(innermost.span(), label);
        }
        let is_in_sight = |caller: &Caller| {
            caller.name().is_none()
                && diagnostic.span().is_some_and(|span| lies_in(span, caller.span()))
        };
        let is_bare_name = diagnostic.code() == errors::UNBOUND && trace.len() == 1;
        let says_nothing_new =
            trace.iter().all(is_in_sight) || is_bare_name && innermost.name().is_none();
        if says_nothing_new { diagnostic } else { diagnostic.with_trace(trace) }
    }

    /// What to say at the innermost place: which standard procedure is running there, unless the
    /// `message` names that itself.
    fn label(&self, message: &str) -> String {
        let mut places = self.activations().take(INNERMOST).map(Activation::in_user_code);
        let is_deeper = places.next().is_some_and(|innermost| innermost.is_none());
        let callee = places.flatten().next().and_then(|(_, place)| place.global());
        let name = callee.filter(|callee| is_deeper && callee.is_standard);
        match name.map(|callee| callee.name.as_str()) {
            Some("error" | "raise" | "raise-continuable") => "here".into(),
            Some(name) if !name.starts_with('%') && !names(message, name) => {
                format!("within this call of `{name}`")
            }
            _ => "here".into(),
        }
    }
}

/// Whether `message` starts with `name`, as a word.
fn names(message: &str, name: &str) -> bool {
    message.trim_start_matches('`').split([':', '`']).next() == Some(name)
}

fn lies_in(inner: &Span, outer: &Span) -> bool {
    inner.source() == outer.source() && outer.range().contains(&inner.range().start)
}
