//! A thread that evaluates the records of the batches that it is dealt.

use std::io;
use std::mem;
use std::sync::mpsc::{Receiver, SendError, SyncSender};

use osier_reader::{Diagnostic, ErrorKind, Source};

use super::batches::Batch;
use super::splitter::Record;
use super::{Rule, Work};
use crate::args::Output;
use crate::failure::Failure;

/// Output is passed on at this size, so that a batch with large results takes little memory.
const LONGEST_OUTPUT: usize = 256 * 1024;

/// Up to this column, blanks before a record make the columns of its diagnostics true.
const WIDEST_MARGIN: usize = 1024;

/// What all the workers share.
pub struct Job {
    pub rule: Rule,
    pub output: Output,
    /// What the input is called.
    pub name: String,
}

/// What a worker tells the writer, in the order of the input.
pub enum Report {
    Output(String),
    Failed { line: usize, failure: Failure },
    BatchDone { records: u64, position: u64 },
    Unreadable(io::Error),
    End,
}

struct Worker<'t> {
    job: &'t Job,
    engine: osier::Engine,
    output: String,
    reports: SyncSender<Report>,
}

/// Works until the input ends, or the writer stops listening.
pub fn serve(job: &Job, inbox: &Receiver<Work>, reports: SyncSender<Report>) {
    let mut worker = Worker { job, engine: job.rule.engine(), output: String::new(), reports };
    let _ = inbox.iter().try_for_each(|work| match work {
        Some(Ok(batch)) => worker.evaluate(&batch),
        Some(Err(error)) => worker.send(Report::Unreadable(error)),
        None => worker.send(Report::End),
    });
}

impl Worker<'_> {
    fn evaluate(&mut self, batch: &Batch) -> Result<(), SendError<Report>> {
        // To check all of a batch at once is faster than to check each record.
        let text = str::from_utf8(&batch.bytes).unwrap_or_default();
        for record in &batch.records {
            if let Err(failure) = self.record(record, &batch.bytes, text) {
                self.send(Report::Failed { line: record.line, failure: failure.into() })?;
            } else if self.output.len() >= LONGEST_OUTPUT {
                self.flush()?;
            }
        }
        self.send(Report::BatchDone {
            records: batch.records.len() as u64,
            position: batch.position,
        })
    }

    fn record(&mut self, record: &Record, bytes: &[u8], text: &str) -> Result<(), Diagnostic> {
        let Some(range) = record.range.clone() else {
            let error =
                Diagnostic::error("osier::limit::memory", "the record is too large to read");
            let help = "raise the limit with `--max-memory`";
            return Err(error.with_help(help).with_kind(ErrorKind::Limit));
        };
        let margin = if record.column <= WIDEST_MARGIN { record.column } else { 0 };
        let source = |text: &str| {
            let text = if margin == 0 { text.into() } else { " ".repeat(margin) + text };
            Source::new(&self.job.name, text).with_first_line(record.line)
        };
        let (text, bytes) = (text.get(range.clone()), &bytes[range]);
        let text = text.map_or_else(|| str::from_utf8(bytes), Ok).map_err(|error| {
            let (source, start) =
                (source(&String::from_utf8_lossy(bytes)), margin + error.valid_up_to());
            Diagnostic::error("osier::read::bad_encoding", "this line is neither UTF-8 nor UTF-16")
                .at(source.span(start..start + 3), "this makes no character")
                .with_help("convert the input, as with `iconv -f WINDOWS-1252 -t UTF-8`")
        })?;
        self.engine.isolate(record.number);
        self.job.rule.apply(&mut self.engine, source(text), self.job.output, &mut self.output)
    }

    fn send(&mut self, report: Report) -> Result<(), SendError<Report>> {
        self.flush()?;
        self.reports.send(report)
    }

    fn flush(&mut self) -> Result<(), SendError<Report>> {
        if self.output.is_empty() {
            return Ok(());
        }
        self.reports.send(Report::Output(mem::take(&mut self.output)))
    }
}
