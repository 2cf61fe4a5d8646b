//! Runs every `programs/<topic>/*.scm`, a top-level form at a time. Adding a test is adding a file.
//!
//! The comments after a form say what must come of it:
//!
//! ```scheme
//! (+ 1 2)            ; => 3
//! (display "a\nb")   ; prints: a
//!                    ; prints: b
//! (car 0)            ; error: osier::run::wrong_type
//! ```
//!
//! Files that end in `.zl` and `.cell` are in those languages. Cell has no comments, so the runner
//! takes the expectations out first.
//!
//! A form fails, or prints, only where a comment says so. Files in deeper folders are not run, and
//! serve as libraries and included files. `PROGRAMS=srfi cargo test -p osier-tests programs` runs
//! those whose path contains `srfi`.

use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::{env, fs};

use osier_eval::internal::{Cause, Debugger, Evaluator, Resume};
use osier_eval::{Env, Handle, Language, Limits, Scheme};
use osier_reader::{Diagnostic, ErrorKind, Sexp, Source, TokenKind};
use osier_stdlib::{Grant, Io};
use osier_vm::tier;

/// Far more than any form needs, so that one that loops fails and does not hang.
const FUEL: u64 = 2_000_000_000;

const LABELS: [&str; 3] = ["; =>", "; prints:", "; error:"];

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// Lowers each form after the one before it has run.
    Repl,
    /// Lowers the forms together, as those of a file, except for those that are errors of syntax.
    File,
    /// As `Repl`, but collects at every allocation, and verifies the heap.
    Stressed,
    /// As `Repl`, with machine code that is made at that time, and perhaps under stress. Each form must
    /// spend the fuel that it does in the interpreter.
    Native(tier::Mode, bool),
    /// As `Repl`, compiled for an [`Onlooker`].
    Debugged,
}

/// A debugger that stops at ever longer intervals, reads a frame, and collects within it.
struct Onlooker(u64);

impl Debugger for Onlooker {
    fn wants_stop(&mut self, _: &Source, _: RangeInclusive<usize>) -> bool {
        self.0 += 1;
        self.0.is_multiple_of(self.0.next_power_of_two().div_ceil(16))
    }

    fn stopped(&mut self, evaluator: &mut Evaluator<'_>, _: Cause<'_>) -> Resume {
        let before = evaluator.frame_variables(0).len();
        evaluator.collect_garbage().unwrap();
        assert_eq!(evaluator.frame_variables(0).len(), before);
        Resume::Continue
    }
}

#[derive(Default)]
struct Expectation {
    value: Option<String>,
    output: Vec<String>,
    error: Option<String>,
}

#[test]
fn programs_meet_their_expectations() {
    run_all(Mode::Repl);
}

#[test]
fn programs_meet_them_as_files() {
    run_all(Mode::File);
}

#[test]
fn programs_meet_them_under_stress() {
    run_all(Mode::Stressed);
}

#[test]
fn programs_meet_them_under_a_debugger() {
    run_all(Mode::Debugged);
}

#[test]
fn programs_meet_them_in_machine_code() {
    run_all(Mode::Native(tier::Mode::AtOnce, false));
}

#[test]
fn programs_meet_them_in_machine_code_that_guesses_wrong() {
    run_all(Mode::Native(tier::Mode::Contrary, false));
}

#[test]
fn programs_meet_them_in_machine_code_with_feedback_under_stress() {
    run_all(Mode::Native(tier::Mode::Early, true));
}

#[test]
fn every_unmet_expectation_is_found() {
    let text = "1 ; => 2\n(car 0)\n(car 0) ; error: other\n1 ; error: other\n(display 1)\n\
                (display 1) ; prints: 2\n(car 0) ; => 1\n(display 1) ; prints: 1\n1 ; => 1";
    let misses = run(&Source::new("wrong", text), Mode::Repl).unwrap();
    let lines: Vec<_> = misses.iter().map(|miss| miss.split(':').nth(1).unwrap()).collect();
    assert_eq!(lines, ["1", "2", "3", "4", "5", "6", "7"]);

    let inside = run(&Source::new("wrong", "(list 1 ; => 1\n)"), Mode::Repl);
    assert_eq!(inside.unwrap_err().code(), "misplaced_expectation");
}

fn run_all(mode: Mode) {
    let wanted = env::var("PROGRAMS").unwrap_or_default();
    let paths: Vec<_> = (children(Path::new("programs")).iter().filter(|topic| topic.is_dir()))
        .flat_map(|topic| children(topic))
        .filter(|path| {
            path.extension()
                .is_some_and(|end| ["scm", "zl", "cell"].iter().any(|&known| end == known))
        })
        .filter(|path| path.to_string_lossy().contains(&wanted))
        .collect();
    assert!(!paths.is_empty(), "no program matches `{wanted}`");

    let mut misses = Vec::new();
    for path in paths {
        println!("running {}", path.display());
        let source = Source::new(path.to_string_lossy(), fs::read_to_string(&path).unwrap());
        let outcome = run(&source.with_path(path), mode);
        misses.extend(outcome.unwrap_or_else(|error| vec![format!("{error:#}")]));
    }
    assert!(misses.is_empty(), "{}\n\n{} unmet expectations", misses.join("\n\n"), misses.len());
}

/// What is wrong with a program that is not in a file, if anything is.
pub fn unmet(source: &Source) -> Option<String> {
    let misses = run(source, Mode::Repl).unwrap_or_else(|error| vec![format!("{error:#}")]);
    (!misses.is_empty()).then(|| misses.join("\n"))
}

fn children(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// Describes each form of `source` that does not do what its comments say.
fn run(source: &Source, mode: Mode) -> Result<Vec<String>, Diagnostic> {
    let language = language_of(source);
    let (forms, comments) = read(source, language)?;
    let expectations = expectations(source, &comments, &forms)?;

    let mut env = environment(mode);
    let mut interpreter = matches!(mode, Mode::Native(..)).then(|| environment(Mode::Repl));
    // These would see each other's files, or count by the clock.
    interpreter.take_if(|_| {
        ["file", "director", "jiffy", "ephemeron"].iter().any(|word| source.text().contains(word))
    });
    let is_lowered = |expected: &Expectation| {
        mode != Mode::File
            || !expected.error.as_ref().is_some_and(|code| code.contains("::syntax::"))
    };
    let (kept, left_out): (Vec<_>, Vec<_>) =
        forms.into_iter().zip(expectations).partition(|(_, expected)| is_lowered(expected));
    let mut text = source.text().to_owned();
    for (form, _) in left_out {
        text.replace_range(form.span.range(), &" ".repeat(form.span.text().len()));
    }
    let whole = source.path().into_iter().fold(Source::new(source.name(), text), Source::with_path);
    let is_whole = mode == Mode::File && language.name() == Scheme.name();
    let mut file = is_whole.then(|| language.translate(&whole)).transpose()?;
    let misses = kept.into_iter().filter_map(|(form, expectation)| {
        let span = form.span.clone();
        let fuel = interpreter.as_mut().map(|env| {
            _ = evaluate(env, language, form.clone());
            env.fuel_spent()
        });
        let result = match &mut file {
            Some(file) => env.step(file).map(|value| value.expect("each form is a step")),
            None => evaluate(&mut env, language, form),
        };
        let is_stopped = result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit);
        let other_fuel = fuel.filter(|&fuel| fuel != env.fuel_spent() && !is_stopped);
        let other_fuel =
            other_fuel.map(|fuel| format!("spent {} fuel, not {fuel}", env.fuel_spent()));
        let miss = check(&mut env, language, result, &expectation).err().or(other_fuel)?;
        Some(format!("{span}: {}\n{miss}", span.text().lines().next().unwrap_or_default()))
    });
    Ok(misses.collect())
}

fn environment(mode: Mode) -> Env {
    let mut env = Env::new();
    env.set_limits(Limits::default().fuel(FUEL));
    env.enter(|cx| {
        let mut io = cx.state::<Io>();
        [Grant::Files, Grant::Process, Grant::Clock].into_iter().for_each(|grant| io.grant(grant));
        io.capture_output();
    });
    match mode {
        Mode::Native(when, _) => env.set_native_mode(Some(when)),
        // That leaves `File` to run as a user's program does.
        Mode::Repl | Mode::Stressed => env.set_native(false),
        Mode::Debugged => {
            env.set_native(false);
            env.evaluator(&mut ()).set_debugger(Some(Box::new(Onlooker(0))));
        }
        Mode::File => {}
    }
    if matches!(mode, Mode::Stressed | Mode::Native(_, true)) {
        env.enable_stress();
    }
    env
}

fn language_of(source: &Source) -> &'static dyn Language {
    osier::Engine::new().language_of(source).unwrap()
}

/// The forms of `source`, and where its comments are.
fn read(
    source: &Source,
    language: &dyn Language,
) -> Result<(Vec<Sexp>, Vec<Range<usize>>), Diagnostic> {
    if language.reader_options().is_some() {
        let tokens = language.tokens(source.text()).into_iter();
        let comments = tokens.filter(|token| token.kind() == TokenKind::LineComment);
        return Ok((language.read(source)?, comments.map(|token| token.range()).collect()));
    }
    let (mut code, mut comments) = (String::new(), Vec::new());
    for line in source.text().split_inclusive('\n') {
        let end = line.trim_end().len();
        let start = LABELS.iter().find_map(|label| line.find(label)).unwrap_or(end);
        comments.push(code.len() + start..code.len() + end);
        code.extend([&line[..start], &" ".repeat(end - start), &line[end..]]);
    }
    Ok((language.read(&Source::new(source.name(), code))?, comments))
}

fn evaluate(env: &mut Env, language: &dyn Language, form: Sexp) -> Result<Handle, Diagnostic> {
    if language.name() == Scheme.name() {
        return env.run_forms(vec![form]);
    }
    // A semicolon ends a statement of Cell, and is an empty comment in zLisp.
    let text = format!("{};", form.span.text());
    env.run_translation(language.translate(&Source::new("form", text))?)
}

fn check(
    env: &mut Env,
    language: &dyn Language,
    result: Result<Handle, Diagnostic>,
    expected: &Expectation,
) -> Result<(), String> {
    let output = env.enter(|cx| cx.state::<Io>().take_output());
    match (result, &expected.error) {
        (Err(error), Some(code)) if error.code() == code => {}
        (Err(error), Some(code)) => return Err(format!("expected {code}, got {error:#}")),
        (Err(error), None) => return Err(format!("{error:#}")),
        (Ok(_), Some(code)) => return Err(format!("expected {code}, got no error")),
        (Ok(value), None) => {
            if let Some(expected) = &expected.value {
                let written =
                    env.write_in(language, &value).map_err(|error| format!("{error:#}"))?;
                if written != *expected {
                    return Err(format!("expected {expected}\n     got {written}"));
                }
            }
        }
    }
    // Editors strip the white space that ends a comment.
    let lines: Vec<_> = output.lines().map(str::trim_end).collect();
    if lines != expected.output {
        return Err(format!("expected it to print {:?}, got {lines:?}", expected.output));
    }
    Ok(())
}

/// One expectation for each of `forms`.
fn expectations(
    source: &Source,
    comments: &[Range<usize>],
    forms: &[Sexp],
) -> Result<Vec<Expectation>, Diagnostic> {
    let mut expectations: Vec<_> = forms.iter().map(|_| Expectation::default()).collect();
    for comment in comments.iter().map(|range| source.span(range.clone())) {
        let mut labels = LABELS.into_iter();
        let Some(label) = labels.find(|label| comment.text().starts_with(label)) else { continue };
        let text = comment.text()[label.len()..].trim_end();
        let text = text.strip_prefix(' ').unwrap_or(text).to_owned();

        let misplaced = || {
            Diagnostic::error("misplaced_expectation", "no top-level form awaits this expectation")
                .at(&comment, "")
        };
        let start = comment.range().start;
        let index = forms.partition_point(|form| form.span.range().start < start).checked_sub(1);
        let index = index.filter(|&index| forms[index].span.range().end <= start);
        let expectation = &mut expectations[index.ok_or_else(misplaced)?];
        let has_result = expectation.value.is_some() || expectation.error.is_some();
        match label {
            "; prints:" => expectation.output.push(text),
            _ if has_result => return Err(misplaced()),
            "; =>" => expectation.value = Some(text),
            _ => expectation.error = Some(text),
        }
    }
    Ok(expectations)
}
