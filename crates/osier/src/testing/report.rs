//! What came of tests.

use std::fmt::{self, Display};
use std::time::Duration;

use crate::{Error, Span};

/// What came of all files. `Display` shows its [`Summary`].
#[derive(Clone, Debug)]
pub struct Report {
    pub(super) files: Vec<FileReport>,
}

/// What came of one file.
#[derive(Clone, Debug)]
pub struct FileReport {
    pub(super) name: String,
    pub(super) tests: Vec<Test>,
    pub(super) error: Option<Error>,
    pub(super) output: String,
    pub(super) time: Duration,
}

/// What came of one test.
#[derive(Clone, Debug)]
pub struct Test {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) verdict: Verdict,
    pub(super) expected: Option<String>,
    pub(super) actual: Option<String>,
    pub(super) time: Duration,
}

#[derive(Clone, Debug)]
pub(super) enum Verdict {
    Running,
    Passed,
    Skipped,
    Failed(Error),
}

/// How many tests had each outcome. `Display` shows it as `3 passed, 1 failed`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The tests that passed, or that failed as `test-expect-fail` said.
    pub passed: usize,
    /// The tests that did not.
    pub failed: usize,
    /// The tests and groups that were skipped. Those that a filter leaves out are not counted at all.
    pub skipped: usize,
    /// The files that [stopped early](FileReport::error).
    pub errors: usize,
}

impl Report {
    /// The files, in the order that they were given in.
    pub fn files(&self) -> &[FileReport] {
        &self.files
    }

    /// The counts of all files.
    pub fn summary(&self) -> Summary {
        Summary::of(&self.files)
    }

    /// Whether there was any test, none failed, and every file ran to its end.
    pub fn is_success(&self) -> bool {
        let Summary { passed, failed, skipped, errors } = self.summary();
        passed + skipped > 0 && failed + errors == 0
    }
}

impl FileReport {
    /// The name of its source.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its tests, in the order that they began in.
    pub fn tests(&self) -> &[Test] {
        &self.tests
    }

    /// What stopped it before its end: an error outside any test, a limit, or `exit`.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// The failures of its tests, and then its error.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Error> {
        self.tests.iter().filter_map(Test::failure).chain(&self.error)
    }

    /// The last 64 KiB that it printed, to either port.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// How long it ran.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// Its counts.
    pub fn summary(&self) -> Summary {
        Summary::of(std::slice::from_ref(self))
    }
}

impl Test {
    /// The names of its groups and its own, with `/` between. One that has none is called like `line 12`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its text.
    pub fn span(&self) -> &Span {
        &self.span
    }

    /// Whether it was skipped.
    pub fn is_skipped(&self) -> bool {
        matches!(self.verdict, Verdict::Skipped)
    }

    /// Why it failed, if it did.
    pub fn failure(&self) -> Option<&Error> {
        match &self.verdict {
            Verdict::Failed(failure) => Some(failure),
            _ => None,
        }
    }

    /// The value that it expected, if it failed. A long text is cut to where the two values differ.
    pub fn expected(&self) -> Option<&str> {
        self.expected.as_deref()
    }

    /// As [`Test::expected`], for the value that it got.
    pub fn actual(&self) -> Option<&str> {
        self.actual.as_deref()
    }

    /// How long it ran.
    pub fn time(&self) -> Duration {
        self.time
    }
}

impl Summary {
    fn of(files: &[FileReport]) -> Summary {
        let errors = files.iter().filter(|file| file.error.is_some()).count();
        let mut summary = Summary { errors, ..Summary::default() };
        for test in files.iter().flat_map(|file| &file.tests) {
            *match test.verdict {
                Verdict::Passed => &mut summary.passed,
                Verdict::Skipped => &mut summary.skipped,
                Verdict::Running | Verdict::Failed(_) => &mut summary.failed,
            } += 1;
        }
        summary
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Summary::default() {
            return f.write_str("no tests");
        }
        write!(f, "{} passed", self.passed)?;
        let errors = if self.errors == 1 { "error" } else { "errors" };
        let others = [(self.failed, "failed"), (self.skipped, "skipped"), (self.errors, errors)];
        let mut others = others.into_iter().filter(|(count, _)| *count > 0);
        others.try_for_each(|(count, what)| write!(f, ", {count} {what}"))
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.summary().fmt(f)
    }
}
