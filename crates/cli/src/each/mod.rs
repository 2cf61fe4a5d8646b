//! `--each`: the last form of a program, evaluated for each value of a stream of JSON.
//!
//! ```text
//!           ┌─▶ worker 0 ─┐
//! reader ───┼─▶ worker 1 ─┼──▶ this thread, which writes
//!           └─▶    …     ─┘
//! ```
//!
//! The reader deals batches to the workers in turn, and the writer listens to them in the same
//! turn. That keeps the order of the input; and since every channel is bounded, so is the memory.

mod batches;
mod extent;
mod progress;
mod rule;
mod splitter;
mod worker;

use std::fs::File;
use std::io::{self, Read};
use std::num::NonZero;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use batches::{Batch, Batches};
use progress::Progress;
pub use rule::Rule;
use worker::{Job, Report};

use crate::args::Output;
use crate::console::Console;
use crate::failure::{Failure, Outcome, reason};
use crate::input::{self, STDIN_NAME};

/// How many batches, and how many reports, may wait for one worker.
const BACKLOG: usize = 16;

/// After so many failures, each takes one line: a fault in the program fails every record alike.
const SHOWN_IN_FULL: u64 = 3;

/// An open stream of JSON values.
pub struct Records {
    stream: Box<dyn Read + Send>,
    name: String,
    size: Option<u64>,
}

impl Records {
    pub fn open(path: &Path) -> Outcome<Records> {
        if input::is_stdin(path) {
            return Ok(Records {
                stream: Box::new(io::stdin()),
                name: STDIN_NAME.into(),
                size: None,
            });
        }
        let file = File::open(path).map_err(|error| Failure::unreadable(path, &error))?;
        let size = file.metadata().ok().map(|metadata| metadata.len());
        Ok(Records { stream: Box::new(file), name: path.to_string_lossy().into(), size })
    }
}

pub fn run(
    rule: Rule,
    Records { stream, name, size }: Records,
    jobs: Option<NonZero<u16>>,
    output: Output,
    console: &Console,
) -> Outcome {
    let jobs = jobs.map(NonZero::from).or_else(|| thread::available_parallelism().ok());
    let batches = Batches::new(stream, rule.longest_record);
    let job = Arc::new(Job { rule, output, name });
    let (mut inboxes, mut outboxes) = (Vec::new(), Vec::new());
    for _ in 0..jobs.map_or(1, NonZero::get) {
        let ((inbox, work), (reports, outbox)) = (sync_channel(BACKLOG), sync_channel(BACKLOG));
        let job = Arc::clone(&job);
        spawn(move || worker::serve(&job, &work, reports))?;
        inboxes.push(inbox);
        outboxes.push(outbox);
    }
    spawn(move || deal(batches, &inboxes))?;
    write(&outboxes, &job.name, Progress::new(size, console), console)
}

/// Nothing waits for the thread: when the output is closed, the reader may still be blocked.
fn spawn(work: impl FnOnce() + Send + 'static) -> Outcome {
    let started = thread::Builder::new().spawn(work).map(drop);
    started.map_err(|error| Failure::usage(format!("cannot start a job: {}", reason(&error))))
}

/// What a worker is dealt. `None` is the end of the input.
type Work = Option<io::Result<Batch>>;

fn deal(mut batches: Batches<impl Read>, inboxes: &[SyncSender<Work>]) {
    for inbox in inboxes.iter().cycle() {
        let work = batches.next();
        let is_last = !matches!(work, Some(Ok(_)));
        if inbox.send(work).is_err() || is_last {
            return;
        }
    }
}

fn write(
    outboxes: &[Receiver<Report>],
    name: &str,
    mut progress: Progress<'_>,
    console: &Console,
) -> Outcome {
    let (mut turn, mut seen, mut failed, mut status) = (0, 0, 0, 0);
    loop {
        match outboxes[turn].recv().map_err(|_| Failure::usage("a job ended unexpectedly"))? {
            Report::Output(text) => {
                progress.make_way_for_output();
                console.print(text)?;
            }
            Report::Failed { failure, .. } if failure.is_final() => match failure.status() {
                0 => break,
                _ => return Err(failure),
            },
            Report::Failed { line, failure } => {
                progress.hide();
                match &failure {
                    Failure::Program(error) if failed >= SHOWN_IN_FULL => {
                        console
                            .complain(format_args!("line {line} of {name}: {}", error.message()));
                    }
                    _ => {
                        console.complain(format_args!("line {line} of {name}:"));
                        console.report_failure(&failure);
                    }
                }
                (failed, status) = (failed + 1, status.max(failure.status()));
            }
            Report::BatchDone { records, position } => {
                (turn, seen) = ((turn + 1) % outboxes.len(), seen + records);
                progress.update(position, seen);
            }
            Report::Unreadable(error) => return Err(Failure::unreadable(Path::new(name), &error)),
            Report::End => break,
        }
    }
    progress.hide();
    if failed == 0 {
        return Ok(());
    }
    console.complain(format_args!("{failed} of {} records failed", seen.max(failed)));
    Err(Failure::Finished(status))
}
