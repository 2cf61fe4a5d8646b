//! A report in the XML of JUnit, which continuous integration services read.

use std::fmt::{self, Formatter};
use std::time::Duration;

use super::{FileReport, Report, Summary};
use crate::Error;
use crate::xml::Escaped;

impl Report {
    /// The report as JUnit XML, with a `testsuite` for each file. The error of a file is a test case of
    /// its own.
    pub fn junit(&self) -> String {
        let document = fmt::from_fn(|f| {
            writeln!(f, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
            write!(f, "<testsuites")?;
            counts(f, self.summary(), self.files.iter().map(FileReport::time).sum())?;
            writeln!(f, ">")?;
            self.files.iter().try_for_each(|file| suite(f, file))?;
            writeln!(f, "</testsuites>")
        });
        document.to_string()
    }
}

fn counts(f: &mut Formatter<'_>, summary: Summary, time: Duration) -> fmt::Result {
    let Summary { passed, failed, skipped, errors } = summary;
    let (tests, time) = (passed + failed + skipped + errors, time.as_secs_f64());
    write!(f, r#" tests="{tests}" failures="{failed}" errors="{errors}" time="{time:.3}""#)
}

fn suite(f: &mut Formatter<'_>, file: &FileReport) -> fmt::Result {
    let (class, summary) = (Escaped(&file.name), file.summary());
    write!(f, r#"  <testsuite name="{class}" skipped="{}""#, summary.skipped)?;
    counts(f, summary, file.time)?;
    writeln!(f, ">")?;
    for test in &file.tests {
        let (name, time) = (Escaped(&test.name), test.time.as_secs_f64());
        write!(f, r#"    <testcase name="{name}" classname="{class}" time="{time:.3}""#)?;
        if let Some((source, start)) = test.span.source().zip(test.span.location()) {
            write!(f, r#" file="{}" line="{}""#, Escaped(source.name()), start.line)?;
        }
        match test.failure() {
            Some(failure) => end_with(f, "failure", failure)?,
            None if test.is_skipped() => writeln!(f, "><skipped/></testcase>")?,
            None => writeln!(f, "/>")?,
        }
    }
    if let Some(error) = &file.error {
        write!(f, r#"    <testcase name="(the file)" classname="{class}""#)?;
        end_with(f, "error", error)?;
    }
    if !file.output.is_empty() {
        writeln!(f, "    <system-out>{}</system-out>", Escaped(&file.output))?;
    }
    writeln!(f, "  </testsuite>")
}

/// Ends a `testcase` whose attributes have been written.
fn end_with(f: &mut Formatter<'_>, element: &str, error: &Error) -> fmt::Result {
    write!(f, r#"><{element} type="{}" message="{}">"#, error.code(), Escaped(error.message()))?;
    format!("{error:#}").lines().try_for_each(|line| writeln!(f, "{}", Escaped(line)))?;
    writeln!(f, "</{element}></testcase>")
}
