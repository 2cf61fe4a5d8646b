//! Entries from a pipe or a dumb terminal, read line by line.

use std::io::{self, BufRead};
use std::path::Path;

use osier_reader::{Balance, Source};

use super::{PROMPT, Terminal, is_incomplete};
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::input::STDIN_NAME;
use crate::language::Language;

const CONTINUATION: &str = "  ...  ";

pub struct Lines<'a> {
    language: Language,
    has_prompt: bool,
    lines_read: usize,
    console: &'a Console,
}

impl Lines<'_> {
    pub fn new(language: Language, has_prompt: bool, console: &Console) -> Lines<'_> {
        Lines { language, has_prompt, lines_read: 0, console }
    }

    /// The next line with its ending, or nothing at the end of the input.
    fn read_line(&mut self, prompt: &str) -> Outcome<Vec<u8>> {
        if self.has_prompt {
            self.console.print(prompt)?;
        }
        // The lock is not kept, since the program may read the lines that follow.
        let mut line = Vec::new();
        let read = io::stdin().lock().read_until(b'\n', &mut line);
        read.map_err(|error| Failure::unreadable(Path::new(STDIN_NAME), &error))?;
        if self.has_prompt && line.is_empty() {
            self.console.print("\n")?;
        }
        self.lines_read += 1;
        Ok(line)
    }
}

impl Terminal for Lines<'_> {
    fn next_entry(&mut self, _: &osier::Engine) -> Outcome<Option<Source>> {
        let first_line = self.lines_read + 1;
        let mut text = String::new();
        let mut balance = self.language.reader_options().map(Balance::new);
        loop {
            let line = self.read_line(if text.is_empty() { PROMPT } else { CONTINUATION })?;
            if line.is_empty() {
                break;
            }
            text += str::from_utf8(&line).map_err(|_| {
                Failure::usage(format!("line {} of the input is not UTF-8", self.lines_read))
            })?;
            let is_closed = balance.as_mut().is_none_or(|balance| balance.is_closed(&text));
            if is_closed && !is_incomplete(&text, self.language) {
                break;
            }
        }
        Ok((!text.is_empty()).then(|| Source::new(STDIN_NAME, text).with_first_line(first_line)))
    }
}
