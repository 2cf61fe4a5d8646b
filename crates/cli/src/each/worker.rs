//! A thread that evaluates the records of the batches that it is dealt.

use std::io;
use std::mem;
use std::sync::mpsc::{Receiver, SendError, SyncSender};

use osier_reader::{Diagnostic, ErrorKind, Source};

use super::batches::Batch;
use super::{Rule, Work};
use crate::args::Output;
use crate::failure::Failure;

/// Output is passed on at this size, so that a batch with large results takes little memory.
const LONGEST_OUTPUT: usize = 256 * 1024;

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
        let mut records = 0;
        for (line, bytes) in batch.lines().filter(|(_, bytes)| !is_blank(bytes)) {
            records += 1;
            if let Err(failure) = self.record(line, bytes) {
                self.send(Report::Failed { line, failure: failure.into() })?;
            } else if self.output.len() >= LONGEST_OUTPUT {
                self.flush()?;
            }
        }
        self.send(Report::BatchDone { records, position: batch.position })
    }

    fn record(&mut self, line: usize, bytes: &[u8]) -> Result<(), Diagnostic> {
        let name = &self.job.name;
        if bytes.len() > self.job.rule.longest_record {
            let error =
                Diagnostic::error("osier::limit::memory", "the record is too large to read");
            let help = "raise the limit with `--max-memory`";
            return Err(error.with_help(help).with_kind(ErrorKind::Limit));
        }
        let text = str::from_utf8(bytes).map_err(|error| {
            let source = Source::new(name, String::from_utf8_lossy(bytes)).with_first_line(line);
            let start = error.valid_up_to();
            Diagnostic::error("osier::read::bad_encoding", "this line is neither UTF-8 nor UTF-16")
                .at(source.span(start..start + 3), "this makes no character")
                .with_help("convert the input, as with `iconv -f WINDOWS-1252 -t UTF-8`")
        })?;
        let record = Source::new(name, text).with_first_line(line);
        self.job.rule.apply(&mut self.engine, record, self.job.output, &mut self.output)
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

fn is_blank(line: &[u8]) -> bool {
    line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).iter().all(u8::is_ascii_whitespace)
}
