//! On the script's thread: whether to stop, and the wait for the editor's word to go on.

use std::ops::RangeInclusive;
use std::sync::Arc;

use osier::Source;
use osier::debug::{Cause, Debugger, Resume, Stop};
use serde_json::{Value, json};

use crate::breakpoints::Breakpoint;
use crate::inspection::Inspection;
use crate::shared::Shared;

/// The one thread that the editor sees.
pub const THREAD: u8 = 1;

pub struct Stops {
    shared: Arc<Shared>,
    /// The breakpoints of the line that is about to run.
    reached: Vec<Breakpoint>,
}

/// How the script goes on after `command`, if it does.
pub fn resumption(command: &str) -> Option<Resume> {
    match command {
        "continue" => Some(Resume::Continue),
        "next" => Some(Resume::StepOver),
        "stepIn" => Some(Resume::StepIn),
        "stepOut" => Some(Resume::StepOut),
        _ => None,
    }
}

impl Stops {
    pub fn new(shared: Arc<Shared>) -> Stops {
        Stops { shared, reached: Vec::new() }
    }

    /// A condition that fails counts as true, or the breakpoint would seem never to be reached.
    fn holds(&self, breakpoint: &Breakpoint, stop: &mut Stop<'_>) -> bool {
        let Some(condition) = &breakpoint.condition else { return true };
        match stop.eval(0, condition) {
            Ok(value) => value.is_true() && !value.is_nil(),
            Err(error) => {
                let output = format!("the condition {condition} has failed: {}\n", error.message());
                self.shared.wire.event("output", json!({"category": "console", "output": output}));
                true
            }
        }
    }

    /// What to tell the editor of this stop, unless it is none of its concern.
    fn news(&mut self, stop: &mut Stop<'_>) -> Option<Value> {
        let reached = std::mem::take(&mut self.reached);
        let hit = Vec::from_iter(reached.iter().filter(|it| self.holds(it, stop)).map(|it| it.id));
        let mut state = self.shared.state();
        let news = match (stop.cause(), state.pause.take()) {
            _ if state.is_closed => return None,
            (Cause::Uncaught(_), _) if state.ignores_errors => return None,
            (Cause::Uncaught(error), _) => json!({"reason": "exception", "text": error.message()}),
            _ if !hit.is_empty() => json!({"reason": "breakpoint", "hitBreakpointIds": hit}),
            (_, Some(reason)) => json!({"reason": reason}),
            (Cause::Step, _) => json!({"reason": "step"}),
            _ => return None,
        };
        state.is_stopped = true;
        Some(news)
    }
}

impl Debugger for Stops {
    fn wants_stop(&mut self, source: &Source, lines: RangeInclusive<usize>) -> bool {
        let mut state = self.shared.state();
        if state.is_closed {
            return false;
        }
        self.reached = state.breakpoints.at(source, lines);
        state.pause.is_some() || !self.reached.is_empty()
    }

    fn stopped(&mut self, stop: &mut Stop<'_>) -> Resume {
        let Some(mut news) = self.news(stop) else {
            return if self.shared.state().is_closed { Resume::Continue } else { Resume::AsBefore };
        };
        (news["threadId"], news["allThreadsStopped"]) = (THREAD.into(), true.into());
        self.shared.wire.event("stopped", news);
        let mut inspection = Inspection::new(&self.shared, stop);
        loop {
            let next = self.shared.wait_until(|state| !state.queue.is_empty()).queue.pop_front();
            let Some(request) = next else { return Resume::Continue };
            if let Some(resume) = resumption(&request.command) {
                self.shared.wire.respond(&request, Ok(json!({"allThreadsContinued": true})));
                return resume;
            }
            self.shared.wire.respond(&request, inspection.answer(&request));
        }
    }
}
