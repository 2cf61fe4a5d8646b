//! The expander, tested by text in and text out, with no later stage.

mod checking;
mod diagnostics;
mod dumps;
mod fakes;
mod forms;
mod front_end;
mod hosts;
mod hygiene;
mod libraries;
mod properties;
mod scale;
mod standard;
mod top_level;

use osier_ast::{Exp, Keyword, Lowerer, dump};
use osier_reader::{Diagnostic, Sexp, Source};

use fakes::{TestHost, lowerer};

/// The keywords that come from no library.
fn given_keywords() -> impl Iterator<Item = Keyword> {
    Keyword::ALL.iter().filter_map(|keyword| Keyword::given(keyword.name()))
}

fn read(text: &str) -> Vec<Sexp> {
    osier_reader::read(&Source::new("main.scm", text).with_path("app/main.scm")).unwrap()
}

fn lower_program(
    lowerer: &mut Lowerer,
    host: &mut TestHost,
    text: &str,
) -> Result<Vec<Exp>, Diagnostic> {
    let forms = read(text);
    lowerer.begin_program(&forms);
    lowerer.scan_definitions(&forms);
    forms.iter().map(|form| lowerer.lower_with(form, host)).collect()
}

fn lower(text: &str) -> Result<Vec<Exp>, Diagnostic> {
    lower_program(&mut lowerer(), &mut TestHost::default(), text)
}

/// A program above its trees or its error.
fn show_with(lowerer: &Lowerer, text: &str) -> String {
    let output = match lower_program(&mut lowerer.clone(), &mut TestHost::default(), text) {
        Ok(trees) => dump::text(&trees),
        Err(error) => format!("{error:#}\n"),
    };
    format!("----- source\n{text}\n----- output\n{output}\n")
}

fn show_all(programs: &[&str]) -> String {
    programs.iter().map(|text| show_with(&lowerer(), text)).collect()
}

/// Checks that the last form of `text` lowers as that of `expected` does, up to the names of locals.
#[track_caller]
fn check_same(text: &str, expected: &str) {
    let last = |text| {
        let trees = lower(text).unwrap();
        let dump = dump::text(&trees[trees.len() - 1..]);
        let words = dump.split_inclusive([' ', '(', '\n']);
        let is_local = |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit());
        let anonymous = |word: &str| match word.split_once('#') {
            Some((_, number)) if is_local(number) => format!("#{number}"),
            _ => word.to_owned(),
        };
        words.map(anonymous).collect::<String>()
    };
    assert_eq!(last(text), last(expected), "lowering {text}");
}

/// `code line:column`
fn summary(error: &Diagnostic) -> String {
    let code = error.code().rsplit("::").next().unwrap();
    format!("{code} {}", error.span().unwrap().location().unwrap())
}

#[track_caller]
fn check_error(text: &str, expected: &str) {
    assert_eq!(summary(&lower(text).unwrap_err()), expected, "lowering {text}");
}
