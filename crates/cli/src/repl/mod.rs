//! `osier repl`: reads an entry, evaluates its forms and prints their values, until the input ends.

mod answers;
mod commands;
mod complete;
mod editor;
mod highlight;
mod history;
mod indent;
mod keyboard;
mod plain;

use std::io::{self, IsTerminal};

use osier::Engine;
use osier::eval::Role;
use osier_reader::{ErrorKind, Source};

use self::keyboard::Keyboard;
use crate::args::Settings;
use crate::console::Console;
use crate::failure::Outcome;
use crate::language::Language;
use crate::session::{self, Program};

const PROMPT: &str = "osier> ";

/// Where entries come from, and how values look there.
trait Terminal {
    /// The next entry, which is whole unless the input ends in it; `None` after the last.
    fn next_entry(&mut self, engine: &mut Engine) -> Outcome<Option<Source>>;

    /// Leaves a line that the program has not ended, if it can be told that there is one.
    fn start_line(&mut self) -> Outcome {
        Ok(())
    }

    fn lay_out(&mut self, written_value: String) -> String {
        written_value
    }
}

struct Repl<'a> {
    engine: Engine,
    terminal: Box<dyn Terminal + 'a>,
    console: &'a Console,
    settings: &'a Settings,
}

pub fn start(settings: &Settings, console: &Console) -> Outcome {
    let language = settings.language();
    let mut engine = session::engine(settings, &["osier".into()])?;
    let is_interactive = io::stdin().is_terminal();
    let keyboard = Keyboard::default();
    if is_interactive && let Err(error) = keyboard.catch_ctrl_c(&engine) {
        console.complain(format_args!("Ctrl-C will end the REPL: {error}"));
    }
    let terminal: Box<dyn Terminal> = if is_interactive && console.can_redraw(&io::stdout()) {
        let version = env!("CARGO_PKG_VERSION");
        console.print(format_args!("Osier {version}. Type ,help for help; Ctrl-D leaves.\n"))?;
        Box::new(editor::Editor::new(language, keyboard, &mut engine, console)?)
    } else {
        if is_interactive {
            engine.set_live_input(keyboard.clone(), || keyboard::has_input(0));
        }
        Box::new(plain::Lines { language, has_prompt: is_interactive, keyboard, console })
    };
    Repl { engine, terminal, console, settings }.serve()
}

impl Repl<'_> {
    fn serve(&mut self) -> Outcome {
        loop {
            self.engine.interrupt().clear();
            let outcome = match self.terminal.next_entry(&mut self.engine)? {
                Some(entry) => self.enter(&entry),
                None => return Ok(()),
            };
            match outcome {
                Err(failure) if failure.is_final() => return Err(failure),
                Err(failure) => {
                    self.terminal.start_line()?;
                    self.console.report_failure(&failure);
                }
                Ok(()) => {}
            }
        }
    }

    fn enter(&mut self, entry: &Source) -> Outcome {
        // A Ctrl-C that came too late for the last entry is not meant for this one.
        self.engine.interrupt().clear();
        match commands::parse(entry) {
            Some((name, operand)) => self.obey(name, &operand),
            None => self.evaluate(entry),
        }
    }

    fn evaluate(&mut self, entry: &Source) -> Outcome {
        let (entry, console) = (self.program(entry), self.console);
        let mut forms = self.engine.evaluate(|cx| entry.parse(cx, Role::Entry, console))?;
        while let Some(result) = self.engine.evaluate(|cx| cx.step(&mut forms))? {
            session::each_value(&mut self.engine, &result, |engine, value, written| {
                engine.set("_", value)?;
                self.terminal.start_line()?;
                console.print(self.terminal.lay_out(written) + "\n")
            })?;
        }
        Ok(())
    }

    fn program(&self, entry: &Source) -> Program {
        Program { source: entry.clone(), language: self.settings.language(), warning: None }
    }
}

/// Whether `text` is right so far, and stops in the middle of a datum.
fn is_incomplete(text: &str, language: Language) -> bool {
    let entry = Source::new("", text);
    let forms = match commands::parse(&entry) {
        None => entry.clone(),
        Some(("ast" | "time", forms)) => forms,
        Some(_) => return false,
    };
    let error = language.read(&forms).err();
    error.is_some_and(|error| error.kind() == ErrorKind::Incomplete)
}
