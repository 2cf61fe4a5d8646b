//! The entries that start with a comma, which no form does.

use std::path::Path;
use std::time::Instant;

use osier::eval::Role;
use osier_reader::Source;

use super::Repl;
use crate::failure::{Failure, Outcome};
use crate::session::Program;
use crate::{doc, input};

pub const NAMES: [&str; 6] = ["ast", "doc", "help", "load", "quit", "time"];

const HELP: &str = "\
,help        this list
,doc NAME    the signature and description of a procedure or a standard form
,ast FORM    the syntax tree of FORM, with its macros expanded
,time FORM   the value of FORM, and how long it took
,load FILE   evaluate the forms of FILE
,quit        leave, as Ctrl-D does
_            the last value

Tab completes a name, Ctrl-R searches the history, and Ctrl-C stops an evaluation.
Enter evaluates an entry once its brackets are closed; Alt-Enter always adds a line.
";

/// The command's name and its operand, if `entry` is a command. The operand keeps its place.
pub fn parse(entry: &Source) -> Option<(&str, Source)> {
    let text = entry.text();
    let command = text.trim_start().strip_prefix(',')?;
    let (name, operand) =
        command.split_at(command.find(char::is_whitespace).unwrap_or(command.len()));
    let before = text[..text.len() - operand.len()].chars();
    let blanked = before.map(|c| if c.is_whitespace() { c } else { ' ' }).chain(operand.chars());
    let operand = Source::new(entry.name(), blanked.collect::<String>());
    Some((name, operand.with_first_line(entry.location(0).line)))
}

impl Repl<'_> {
    pub(super) fn obey(&mut self, name: &str, operand: &Source) -> Outcome {
        match (name, operand.text().trim()) {
            ("help", _) => self.console.print(HELP),
            ("quit", _) => Err(Failure::Finished(0)),
            ("ast" | "time", "") => Err(Failure::usage(format!(",{name} needs a form"))),
            ("doc", "") => Err(Failure::usage(",doc needs a name")),
            ("load", "") => Err(Failure::usage(",load needs a file")),
            ("doc", name) => match doc::of_program(name, &mut self.engine) {
                Some(page) => self.console.print(page),
                None => doc::describe(name, &self.settings.language().manual(), self.console),
            },
            ("ast", _) => {
                // What it would define is forgotten.
                let (entry, console) = (self.program(operand), self.console);
                let trees = self.engine.purely(|cx| entry.lower(cx, Role::Addition, console))?;
                console.print(osier_ast::dump::text(&trees))
            }
            ("time", _) => {
                let start = Instant::now();
                self.evaluate(operand)?;
                let elapsed = start.elapsed();
                self.terminal.start_line()?;
                self.console.print(format_args!("; {elapsed:.2?}\n"))
            }
            ("load", path) => {
                let file = input::file(Path::new(path.trim_matches('"')), self.settings)?;
                let program = Program::new(file, None, &mut self.engine)?;
                Ok(program.run(&mut self.engine, Role::Addition, self.console).map(drop)?)
            }
            _ => Err(Failure::usage(format!("there is no command ,{name}; ,help lists them"))),
        }
    }
}
