//! `osier FILE`, `osier run` and `osier -e`.

use std::path::Path;

use clap::CommandFactory;
use osier::Engine;
use osier::eval::Role;
use osier_reader::Diagnostic;

use crate::args::{Cli, Output, Run, Settings};
use crate::console::Console;
use crate::each::{self, Records, Rule};
use crate::failure::{Failure, Outcome};
use crate::session::{self, INPUT, Program};
use crate::{input, profile};

pub fn program(run: &Run, settings: &Settings, console: &Console) -> Outcome {
    let path = run.words.first().map(Path::new);
    let data = run.input.as_deref().or(run.each.as_deref());
    if data.is_some() && run.eval.is_none() && path.is_none() {
        return Err(Failure::usage("there is no program for the JSON: give a FILE or -e TEXT"));
    }
    if run.eval.is_none() && [path, data].iter().all(|path| path.is_some_and(input::is_stdin)) {
        return Err(Failure::usage("standard input cannot be both the program and its JSON"));
    }

    if run.eval.is_none()
        && let Some((path, command)) = path.zip(path.and_then(mistyped_command))
    {
        let path = path.display();
        return Err(Failure::usage(format!("there is no file {path}; did you mean `{command}`?")));
    }

    let source = input::program(run.eval.as_deref(), path, settings)?;
    let (program, mut engine) = session::open(source, settings, &command_line(run))?;
    if let Some(path) = &run.each {
        let records = Records::open(path)?;
        let rule = Rule::new(&program, engine, settings, command_line(run), console)?;
        return each::run(rule, records, run.jobs, run.output.unwrap_or(Output::Text), console);
    }
    if let Some(path) = &run.input {
        let json = input::file(path, settings)?;
        engine.evaluate(|cx| cx.read_json(json).and_then(|value| cx.set(INPUT, value)))?;
    }
    let work = |engine: &mut Engine| evaluate(&program, engine, run, console);
    match &run.profile {
        Some(path) => profile::during(path, &mut engine, console, work),
        None => work(&mut engine),
    }
}

/// Runs `program`, and writes its value if that is asked for.
fn evaluate(program: &Program, engine: &mut Engine, run: &Run, console: &Console) -> Outcome {
    let value = program.run(engine, Role::Program, console)?;
    match run.output.or(run.eval.is_some().then_some(Output::Text)) {
        Some(Output::Json) if value.is_unspecified() => {
            let message = "the program gives no value to write as JSON";
            let error = Diagnostic::error("osier::run::no_json_form", message);
            Err(error.with_help("end it with an expression, not a definition or output").into())
        }
        Some(Output::Json) => console.print(engine.evaluate(|cx| cx.write_json(&value))? + "\n"),
        Some(Output::Text) => {
            session::each_value(engine, &value, |_, _, text| console.print(text + "\n"))
        }
        None => Ok(()),
    }
}

/// The command that `word` is a slip for, if it is no file.
fn mistyped_command(word: &Path) -> Option<String> {
    let word = word.to_str().filter(|_| !input::is_stdin(word) && !word.exists())?;
    let grammar = Cli::command();
    let mut names = grammar.get_subcommands().map(clap::Command::get_name);
    names.find(|name| strsim::osa_distance(word, name) == 1).map(|name| format!("osier {name}"))
}

/// What `(command-line)` gives: a name for the program, then its arguments.
fn command_line(run: &Run) -> Vec<String> {
    let is_nameless = run.eval.is_some() || run.words.is_empty();
    let words = run.words.iter().map(|word| word.to_string_lossy().into_owned());
    is_nameless.then(|| "osier".to_owned()).into_iter().chain(words).collect()
}
