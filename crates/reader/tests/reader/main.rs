//! The reader, tested by text in and text out.

mod diagnostics;
mod dialects;
mod dumps;
mod errors;
mod files;
mod numbers;
mod ports;
mod properties;
mod salvage;
mod scale;
mod syntax;

use osier_reader::{Diagnostic, ErrorKind, Options, Reader, Source};

/// Checks all that reading gives, in order: each datum as written, each error as [`summary`] has it.
#[track_caller]
fn check_with(options: Options, text: &str, expected: &str) {
    let source = Source::new("test", text);
    let outcomes: Vec<String> = Reader::new(&source, options)
        .map(|outcome| outcome.map_or_else(|error| summary(&error), |sexp| sexp.to_string()))
        .collect();
    assert_eq!(outcomes.join(" "), expected, "reading {text:?}");
}

#[track_caller]
fn check(text: &str, expected: &str) {
    check_with(Options::default(), text, expected);
}

/// `<code line:column…>`, with `incomplete` added if more text could put the error right.
fn summary(error: &Diagnostic) -> String {
    let mut words = vec![error.code().trim_start_matches("osier::read::").to_owned()];
    words.extend(error.labels().map(|label| label.span().location().unwrap().to_string()));
    words.extend((error.kind() == ErrorKind::Incomplete).then(|| "incomplete".to_owned()));
    format!("<{}>", words.join(" "))
}
