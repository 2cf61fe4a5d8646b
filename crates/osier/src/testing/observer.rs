//! Running one file, and hearing of its tests from `testing.scm` in the standard library.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use osier_ast::Global;
use osier_eval::Role;
use osier_runtime::clock::Instant;
use osier_runtime::{Arity, Handle, Reservation};
use osier_vm::HostHeader;

use super::failure::{self, Properties};
use super::report::{Test, Verdict};
use crate::{Context, Engine, Error, ErrorKind, Result, Source, Symbol, Value};

#[derive(Default)]
struct Observer {
    filters: Vec<String>,
    /// A test's index is its ticket.
    tests: Vec<(Test, Instant)>,
    /// How many `test-group` forms have begun, and not come to their ends.
    open_groups: usize,
    /// What is kept here counts against the engine's memory.
    reservations: Vec<Reservation>,
}

/// Gives the tests of `file`, and what stopped it early.
pub(super) fn run(
    engine: &mut Engine,
    file: &Source,
    filters: Vec<String>,
) -> (Vec<Test>, Option<Error>) {
    let shared = Arc::new(Mutex::new(Observer { filters, ..Observer::default() }));
    let mut was_at_end = false;
    let outcome = engine.evaluate(|context| {
        install(context, Arc::clone(&shared))?;
        let mut program = context.program(file, Role::Program)?;
        context.inner.run_rest(&mut program).map(drop).inspect_err(|error| {
            was_at_end = matches!(error.kind(), ErrorKind::Exit(_))
                && matches!(context.next_tree(&mut program), Ok(None));
        })
    });
    let observer = std::mem::take(&mut *shared.lock().unwrap_or_else(PoisonError::into_inner));
    observer.finish(outcome.err(), was_at_end)
}

fn install(context: &mut Context<'_>, observer: Arc<Mutex<Observer>>) -> Result<()> {
    let header = HostHeader::new("%observer", Arity { min: 1, max: None });
    let procedure = context.inner.function(header, move |inner| {
        let arguments =
            inner.arguments(|cx, all| Vec::from_iter(all.iter().map(|&it| Value(cx.root(it)))));
        // Writing a value can run a script, whose own tests are then no part of the report.
        let answer = match observer.try_lock() {
            Ok(mut observer) => observer.hear(&mut Context::nested(inner), &arguments)?,
            Err(_) => Value::NIL,
        };
        inner.reply(|cx, _| cx.value(&answer.0))
    })?;
    let installer = context.inner.global(&Global::system("%observe-tests!"))?;
    context.inner.call(&installer.unwrap_or(Handle::NIL), &[procedure]).map(drop)
}

impl Observer {
    fn hear(&mut self, context: &mut Context<'_>, arguments: &[Value]) -> Result<Value> {
        let Symbol(event) = context.convert(&arguments[0])?;
        match (event.as_str(), &arguments[1..]) {
            ("begin", [groups, name]) => {
                let name = full_name(context, groups, Some(name))?;
                return match self.begin(context, name)? {
                    Some(ticket) => context.value(ticket),
                    None => context.value(false),
                };
            }
            ("end", [ticket, properties]) => {
                let (ticket, properties) =
                    (context.convert(ticket)?, Properties::of(context, properties)?);
                self.end(context, ticket, |context, test| properties.judge(context, test))?;
            }
            ("count", [groups, expected, actual]) => {
                let name = full_name(context, groups, None)?;
                let [expected, actual] = [expected, actual].map(|count| context.write(count));
                if let Some(ticket) = self.begin(context, name)? {
                    self.end(context, ticket, |_, test| {
                        failure::wrong_count(test, expected?, actual?);
                        Ok(())
                    })?;
                }
            }
            ("enter", []) => self.open_groups += 1,
            ("leave", []) => self.open_groups = self.open_groups.saturating_sub(1),
            _ => {}
        }
        Ok(Value::NIL)
    }

    /// Gives the ticket of a new test, unless the filters leave it out.
    fn begin(&mut self, context: &mut Context<'_>, name: String) -> Result<Option<usize>> {
        if !self.filters.is_empty() && !self.filters.iter().any(|it| name.contains(it)) {
            return Ok(None);
        }
        self.reserve(context, 2 * size_of::<(Test, Instant)>() + name.len())?;
        let (span, verdict) = (context.inner.call_span(), Verdict::Running);
        let test = Test { name, span, verdict, expected: None, actual: None, time: Duration::ZERO };
        self.tests.push((test, Instant::now()));
        Ok(Some(self.tests.len() - 1))
    }

    fn end(
        &mut self,
        context: &mut Context<'_>,
        ticket: usize,
        judge: impl FnOnce(&mut Context<'_>, &mut Test) -> Result<()>,
    ) -> Result<()> {
        // A continuation can end a test again, which must not undo a failure.
        let found = self.tests.get_mut(ticket).filter(|(test, _)| test.failure().is_none());
        let Some((test, start)) = found else { return Ok(()) };
        test.time = start.elapsed();
        judge(context, test)?;
        let bytes = test.failure().map(failure::size_in_bytes);
        bytes.map_or(Ok(()), |bytes| self.reserve(context, bytes))
    }

    fn reserve(&mut self, context: &mut Context<'_>, bytes: usize) -> Result<()> {
        self.reservations.push(context.inner.visit_with_room(|cx| cx.reservation(bytes))?);
        Ok(())
    }

    /// Settles the tests that never ended, and whether an `exit` was the file's own way to end.
    fn finish(self, mut error: Option<Error>, was_at_end: bool) -> (Vec<Test>, Option<Error>) {
        let mut tests = Vec::from_iter(self.tests.into_iter().map(|(test, _)| test));
        let is_running = |test: &mut Test| matches!(test.verdict, Verdict::Running);
        // A test catches all other errors.
        let is_fatal = |it: &Error| matches!(it.kind(), ErrorKind::Limit | ErrorKind::Exit(_));
        let stopped = tests.pop_if(|test| is_running(test) && error.as_ref().is_some_and(is_fatal));
        for test in &mut tests {
            if is_running(test) {
                failure::unfinished(test);
            }
        }
        if let Some(exit) = &error
            && let ErrorKind::Exit(status) = exit.kind()
        {
            let is_early = !was_at_end || self.open_groups > 0 || stopped.is_some();
            let is_explained = status == 0 || tests.iter().any(|test| test.failure().is_some());
            error = (is_early || !is_explained).then(|| failure::exit(exit, status, is_early));
        }
        let error = error.map(|error| stopped.iter().fold(error, failure::within));
        (tests, error)
    }
}

fn full_name(context: &mut Context<'_>, groups: &Value, own: Option<&Value>) -> Result<String> {
    let groups: Vec<Value> = context.convert(groups)?;
    let names = groups.iter().chain(own).map(|name| context.display(name));
    let mut names = names.collect::<Result<Vec<_>>>()?;
    if let Some(nameless) = names.last_mut().filter(|name| name.is_empty())
        && let Some(start) = context.inner.call_span().location()
    {
        *nameless = format!("line {}", start.line);
    }
    Ok(names.join("/"))
}
