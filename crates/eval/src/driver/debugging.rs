//! When a run stops for a debugger, and how it goes on.

use std::ops::RangeInclusive;
use std::sync::Arc;

use osier_reader::{Diagnostic, Source, Span};
use osier_runtime::clock::Instant;
use osier_runtime::{Budget, Result};
use osier_vm::debugging::Position;

use super::Evaluator;

/// What an environment asks of its debugger.
pub trait Debugger: Send {
    /// Whether to stop before the code of those `lines`.
    fn wants_stop(&mut self, source: &Source, lines: RangeInclusive<usize>) -> bool;

    /// Has the run, which stands still until this returns.
    fn stopped(&mut self, evaluator: &mut Evaluator<'_>, cause: Cause<'_>) -> Resume;
}

/// Why a run has stopped.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Cause<'a> {
    /// The debugger wanted it.
    Wanted,
    /// A step has ended. The debugger may also have wanted it.
    Step,
    /// No handler takes this error. However the run is resumed, it ends.
    Uncaught(&'a Diagnostic),
}

/// How a stopped run goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resume {
    /// Until the debugger wants a stop.
    Continue,
    /// To the next line that runs.
    StepIn,
    /// To the next line of this procedure, or else until it has returned.
    StepOver,
    /// Until this procedure has returned.
    StepOut,
    /// As if it had not stopped: a step that is under way goes on.
    AsBefore,
}

/// It lies in the heap's state, so that a snapshot does not pass it on. While the debugger is at work it
/// is taken out, so what that evaluates never stops.
#[derive(Default)]
struct Attachment(Option<Box<Session>>);

struct Session {
    debugger: Box<dyn Debugger>,
    step: Option<Step>,
    /// Whether the run is ending in an error that has been shown. It comes again from each nested run.
    has_failed: bool,
}

/// A step that is under way, and where it began.
struct Step {
    kind: Resume,
    height: (usize, usize),
    /// The address of the frame's code.
    code: usize,
    span: Span,
    line: usize,
}

impl Step {
    fn new(kind: Resume, from: &Position<'_>) -> Step {
        let (code, line) = (Arc::as_ptr(from.code).addr(), from.lines.as_ref().map(|it| *it.end()));
        Step {
            kind,
            height: from.height,
            code,
            span: from.span.clone(),
            line: line.unwrap_or(usize::MAX),
        }
    }

    fn ends_at(&self, here: &Position<'_>) -> bool {
        let has_returned = here.height < self.height;
        let Some(lines) = &here.lines else { return has_returned };
        let is_same_code = Arc::as_ptr(here.code).addr() == self.code;
        // A tail call leaves the height as it was, and each top-level form is a procedure of its own.
        let is_same_frame =
            here.height == self.height && (is_same_code || !here.code.span.is_known());
        // The body of a `guard` or of a `for-each` is another procedure, but reads as part of this one.
        let is_body = !is_same_code
            && *lines.end() > self.line
            && here.span.source() == self.span.source()
            && self.span.range().contains(&here.span.range().start);
        match self.kind {
            Resume::StepOver => has_returned || is_same_frame || is_body,
            Resume::StepOut => has_returned,
            _ => true,
        }
    }
}

impl Evaluator<'_> {
    /// Has the code that is compiled from now on stop for `debugger`, or for none.
    pub fn set_debugger(&mut self, debugger: Option<Box<dyn Debugger>>) {
        self.data.links.debugging = debugger.is_some();
        let session = debugger.map(|debugger| Session { debugger, step: None, has_failed: false });
        self.enter(|cx| cx.state::<Attachment>().0 = session.map(Box::new));
    }

    fn in_session(
        &mut self,
        work: impl FnOnce(&mut Self, &mut Session) -> Result<()>,
    ) -> Result<()> {
        let take = || self.enter(|cx| cx.state::<Attachment>().0.take());
        let Some(mut session) = self.data.links.debugging.then(take).flatten() else {
            return Ok(());
        };
        let outcome = work(self, &mut session);
        self.enter(|cx| cx.state::<Attachment>().0 = Some(session));
        outcome
    }

    pub(super) fn at_probe(&mut self) -> Result<()> {
        self.in_session(|this, session| {
            session.has_failed = false;
            let Some(here) = this.machine.probe() else { return Ok(()) };
            let Some(source) = here.span.source().filter(|it| !it.is_builtin()) else {
                return Ok(());
            };
            let is_wanted =
                here.lines.clone().is_some_and(|it| session.debugger.wants_stop(source, it));
            let cause = match &session.step {
                Some(step) if step.ends_at(&here) => Cause::Step,
                _ if is_wanted => Cause::Wanted,
                _ => return Ok(()),
            };
            match this.stop(session, cause) {
                Resume::AsBefore => {}
                Resume::Continue => session.step = None,
                kind => session.step = this.machine.probe().map(|here| Step::new(kind, &here)),
            }
            Ok(this.machine.heap().meter.check(0)?)
        })
    }

    pub(super) fn at_uncaught(&mut self, error: &Diagnostic) {
        _ = self.in_session(|this, session| {
            if this.machine.frames(|_, frames| frames.next().is_some()) && !session.has_failed {
                this.stop(session, Cause::Uncaught(error));
                (session.step, session.has_failed) = (None, true);
            }
            Ok(())
        });
    }

    /// Hands the run to the debugger. Neither the time nor the fuel that this takes is the run's.
    fn stop(&mut self, session: &mut Session, cause: Cause<'_>) -> Resume {
        let meter = &self.machine.heap().meter;
        let (mut budget, spent, started) = (meter.budget(), meter.spent(), Instant::now());
        meter.start(Budget::default(), 0);
        let resume = session.debugger.stopped(self, cause);
        let elapsed = started.elapsed();
        self.data.time_stopped += elapsed;
        budget.deadline =
            budget.deadline.and_then(|(at, allowed)| Some((at.checked_add(elapsed)?, allowed)));
        self.machine.heap().meter.start(budget, spent);
        resume
    }
}
