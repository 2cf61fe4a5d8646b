//! Running SRFI 64 tests, each file in an engine of its own, as `osier test` does.
//!
//! ```
//! use osier::testing::Runner;
//! use osier::{Engine, Source};
//!
//! let text = r#"(import (scheme base) (srfi 64))
//!               (test-group "tax" (test-equal "on ten" 3 (tax 10)))"#;
//! let files = [Source::new("tax.scm", text)];
//! let report = Runner::new().run(&files, |_| {
//!     let mut engine = Engine::new();
//!     engine.register("tax", |price: u32| price / 5)?;
//!     Ok(engine)
//! });
//! assert_eq!(report.to_string(), "0 passed, 1 failed");
//! let test = &report.files()[0].tests()[0];
//! assert_eq!((test.name(), test.expected(), test.actual()), ("tax/on ten", Some("3"), Some("2")));
//! ```

mod failure;
mod junit;
mod observer;
mod output;
mod report;

use std::collections::BTreeMap;
use std::num::NonZero;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::{io, thread};

use osier_reader::{Options, TokenKind, Tokens};
use osier_runtime::clock::Instant;
pub use report::{FileReport, Report, Summary, Test};

use crate::{Engine, Result, Source};

/// Which tests to run, and on how many threads.
#[derive(Clone, Debug, Default)]
pub struct Runner {
    filters: Vec<String>,
    jobs: Option<NonZero<usize>>,
}

impl Runner {
    /// Runs all tests, with a thread for each core.
    pub fn new() -> Runner {
        Runner::default()
    }

    /// Runs only the tests whose [name](Test::name) has `text`, or that of another filter. The code
    /// between tests still runs.
    #[must_use]
    pub fn filter(mut self, text: impl Into<String>) -> Runner {
        self.filters.push(text.into());
        self
    }

    /// Runs at most so many files at once.
    #[must_use]
    pub fn jobs(self, jobs: NonZero<usize>) -> Runner {
        Runner { jobs: Some(jobs), ..self }
    }

    /// Runs each of `files` as a program, in the engine that `engine` makes for it, and within that
    /// one's limits and grants. What it prints is [kept](FileReport::output), and its input is empty.
    pub fn run(
        &self,
        files: &[Source],
        engine: impl Fn(&Source) -> Result<Engine> + Sync,
    ) -> Report {
        self.run_with_progress(files, engine, |_| {})
    }

    /// As [`Runner::run`], and shows `progress` each file as soon as it and all before it have ended.
    pub fn run_with_progress(
        &self,
        files: &[Source],
        engine: impl Fn(&Source) -> Result<Engine> + Sync,
        mut progress: impl FnMut(&FileReport),
    ) -> Report {
        let jobs = self.jobs.or_else(|| thread::available_parallelism().ok());
        let (next, (sender, receiver)) = (AtomicUsize::new(0), mpsc::channel());
        let work = |sender: mpsc::Sender<_>| {
            while let index = next.fetch_add(1, Ordering::Relaxed)
                && let Some(file) = files.get(index)
                && sender.send((index, self.run_file(file, &engine))).is_ok()
            {}
        };
        let (mut ended, mut early) = (Vec::new(), BTreeMap::new());
        thread::scope(|scope| {
            let started = (0..jobs.map_or(1, NonZero::get).min(files.len())).filter(|_| {
                let sender = sender.clone();
                thread::Builder::new().spawn_scoped(scope, move || work(sender)).is_ok()
            });
            if started.count() == 0 {
                work(sender)
            } else {
                drop(sender)
            }
            for (index, file) in receiver {
                early.insert(index, file);
                while let Some(file) = early.remove(&ended.len()) {
                    progress(&file);
                    ended.push(file);
                }
            }
        });
        Report { files: ended }
    }

    fn run_file(&self, file: &Source, engine: impl Fn(&Source) -> Result<Engine>) -> FileReport {
        let (start, output) = (Instant::now(), output::Tail::default());
        let (tests, error) = match engine(file) {
            Ok(mut engine) => {
                engine.set_input(io::empty());
                engine.set_output(output.clone());
                engine.set_error_output(output.clone());
                observer::run(&mut engine, file, self.filters.clone())
            }
            Err(error) => (Vec::new(), Some(error)),
        };
        let (name, time) = (file.name().into(), start.elapsed());
        FileReport { name, tests, error, output: output.text(), time }
    }
}

/// Whether `source` seems to be a file of tests: it opens a group outside any definition, or it is
/// named like `test-a.scm` or `a-test.scm`. None of it runs. In a text with a bracket too few, or in a
/// folder called `test` or `tests`, a group may be opened anywhere.
pub fn is_test_file(source: &Source) -> bool {
    let stem = Path::new(source.name()).file_stem().unwrap_or_default().to_string_lossy();
    let mut words = stem.split(['-', '_', '.']);
    if [words.next(), words.next_back()].iter().any(|it| matches!(it, Some("test" | "tests"))) {
        return true;
    }
    let (mut depth, mut is_operator, mut is_definition) = (0_usize, false, false);
    let (tokens, mut has_group) = (Tokens::new(source.text(), Options::default()), false);
    for token in tokens.filter(|token| !token.kind().is_trivia()) {
        match token.kind() {
            TokenKind::Open => depth += 1,
            TokenKind::Close => depth = depth.saturating_sub(1),
            TokenKind::Symbol if is_operator => {
                let name = token.text();
                if depth == 1 {
                    is_definition = name.starts_with("define") || name == "import";
                }
                // An import may have given the name a prefix.
                let openers = ["test-begin", "test-group", "test-group-with-cleanup"];
                let opens_group = openers.iter().any(|opener| name.ends_with(opener));
                has_group |= opens_group;
                if opens_group && !is_definition {
                    return true;
                }
            }
            _ => {}
        }
        is_operator = token.kind() == TokenKind::Open;
    }
    let mut folders = Path::new(source.name()).parent().into_iter().flat_map(Path::iter);
    has_group && (depth > 0 || folders.any(|folder| folder == "test" || folder == "tests"))
}
