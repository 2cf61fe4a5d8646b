//! `osier check`: all the errors of some programs, which are not run.

use std::path::Path;

use osier::Vocabulary;
use osier::eval::Role;
use osier_reader::{Diagnostic, ErrorKind, Label};
use serde_json::{Value, json};

use crate::args::{Check, Format, Settings};
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::project::Project;
use crate::session::Program;
use crate::{advice, input, session};

/// The `version` field of the JSON. It rises when a change could break a program that reads it.
const JSON_VERSION: u32 = 1;

pub fn programs(check: &Check, settings: &Settings, console: &Console) -> Outcome {
    let paths = check.files.iter().map(|path| Some(path.as_path()));
    let vocabulary = check.vocabulary.as_deref().map(input::vocabulary).transpose()?;
    let (mut status, mut entries) = (0, Vec::new());
    for path in paths.chain(check.eval.as_ref().map(|_| None)) {
        let found =
            diagnose(path, check, vocabulary.as_ref(), settings).unwrap_or_else(|failure| {
                status = status.max(failure.status());
                unreadable(failure)
            });
        for diagnostic in found {
            if !diagnostic.is_warning() {
                status = status.max(if diagnostic.kind() == ErrorKind::Limit { 3 } else { 1 });
            }
            match check.format {
                Format::Json => entries.push(to_json(&diagnostic, path)),
                Format::Text if diagnostic.code() == UNREADABLE => {
                    console.complain(diagnostic.message());
                }
                Format::Text => console.note(console.render(&diagnostic) + "\n"),
            }
        }
    }
    if check.format == Format::Json {
        let entries = Value::from(entries);
        console
            .print(format_args!("{{\"version\":{JSON_VERSION},\"diagnostics\":{entries}}}\n"))?;
    }
    if status == 0 { Ok(()) } else { Err(Failure::Finished(status)) }
}

/// Checks a file, or else the text of `-e`.
fn diagnose(
    path: Option<&Path>,
    check: &Check,
    vocabulary: Option<&Vocabulary>,
    settings: &Settings,
) -> Outcome<Vec<Diagnostic>> {
    let source = input::program(check.eval.as_deref().filter(|_| path.is_none()), path, settings)?;
    let project = Project::of(path.unwrap_or(Path::new(".")))?;
    let listed = project.vocabulary.filter(|_| vocabulary.is_none());
    let listed = listed.as_deref().map(input::vocabulary).transpose()?;
    let vocabulary = vocabulary.or(listed.as_ref());
    let mut engine = session::engine(settings, &[])?;
    project.library_path.into_iter().for_each(|folder| engine.add_library_path(folder));
    vocabulary.into_iter().try_for_each(|vocabulary| engine.assume(vocabulary))?;
    let program = Program::new(source, settings.lang, &mut engine)?;
    engine.set_language(program.language.name())?;
    // A host's script keeps the standard names in sight when it starts with `import`.
    let role = if vocabulary.is_some() { Role::Addition } else { Role::Program };
    check.bound.iter().try_for_each(|name| engine.set(name, ()))?;
    let analysis = engine.analyse(program.language, &program.source, role);
    Ok(program.warning.iter().chain(analysis.diagnostics()).cloned().collect())
}

const UNREADABLE: &str = "osier::read::unreadable_file";

/// Why a file could not be checked, in the form of the other findings.
fn unreadable(failure: Failure) -> Vec<Diagnostic> {
    Vec::from_iter(match failure {
        Failure::Undecodable(diagnostic) if diagnostic.span().is_none() => {
            Some(Diagnostic::error(UNREADABLE, diagnostic.message()))
        }
        Failure::Program(diagnostic) | Failure::Undecodable(diagnostic) => Some(diagnostic),
        Failure::Usage(message) => Some(Diagnostic::error(UNREADABLE, message)),
        Failure::Output(_) | Failure::Finished(_) => None,
    })
}

fn to_json(diagnostic: &Diagnostic, path: Option<&Path>) -> Value {
    let place = diagnostic.span().and_then(|span| span.location());
    let source = diagnostic.span().and_then(|span| span.source());
    json!({
        "severity": if diagnostic.is_warning() { "warning" } else { "error" },
        "code": diagnostic.code(),
        "message": diagnostic.message(),
        "help": advice::with_flags(diagnostic).help(),
        "file": source.map(|source| source.name().into()).or(path.map(Path::to_string_lossy)),
        "line": place.map(|place| place.line),
        "column": place.map(|place| place.column),
        "labels": diagnostic.labels().filter_map(label_to_json).collect::<Value>(),
    })
}

fn label_to_json(label: &Label) -> Option<Value> {
    let (source, range) = (label.span().source()?, label.span().range());
    let (start, end) = (source.location(range.start), source.location(range.end));
    Some(json!({
        "text": label.text(),
        "file": source.name(),
        "line": start.line,
        "column": start.column,
        "end_line": end.line,
        "end_column": end.column,
    }))
}
