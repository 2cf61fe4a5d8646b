//! Entries from a pipe or a dumb terminal, read line by line.

use osier::Engine;
use osier_reader::{Balance, Source};

use super::{Keyboard, PROMPT, Terminal, is_incomplete};
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::language::Language;

const CONTINUATION: &str = "  ...  ";

pub struct Lines<'a> {
    pub language: Language,
    pub has_prompt: bool,
    pub keyboard: Keyboard,
    pub console: &'a Console,
}

impl Lines<'_> {
    fn prompt(&self, text: &str) -> Outcome {
        if self.has_prompt { self.console.print(text) } else { Ok(()) }
    }
}

impl Terminal for Lines<'_> {
    /// An entry that is dropped is given as an empty one.
    fn next_entry(&mut self, engine: &mut Engine) -> Outcome<Option<Source>> {
        let (mut first, mut text) = (None, String::new());
        let mut balance = self.language.reader_options().map(Balance::new);
        // A Ctrl-C that has stopped an evaluation is not meant for this entry.
        self.keyboard.was_cancelled();
        loop {
            self.prompt(if text.is_empty() { PROMPT } else { CONTINUATION })?;
            let line = match self.keyboard.read_line(engine) {
                Ok(line) => line,
                Err(error) if error.code() == "osier::run::encoding" => {
                    self.console.report(&error);
                    return Ok(Some(Source::new("", "")));
                }
                Err(error) if error.code() == "osier::run::file" => {
                    return Err(Failure::usage(error.message()));
                }
                Err(error) => return Err(error.into()),
            };
            let Some(line) = line else {
                self.prompt("\n")?;
                if self.keyboard.was_cancelled() {
                    return Ok(Some(Source::new("", "")));
                }
                break;
            };
            text += line.text();
            first.get_or_insert(line);
            let is_closed = balance.as_mut().is_none_or(|balance| balance.is_closed(&text));
            if is_closed && !is_incomplete(&text, self.language) {
                break;
            }
        }
        Ok(first
            .map(|first| Source::new(first.name(), text).with_first_line(first.location(0).line)))
    }
}
