//! Entries from a terminal, with line editing.

use std::borrow::Cow;
use std::cell::Cell;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use osier::Engine;
use osier_reader::Source;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::MemHistory;
use rustyline::validate::Validator;
use rustyline::{
    Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Context, Event, EventContext,
    EventHandler, Helper, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use super::answers::{self, Shared, lock};
use super::{Keyboard, PROMPT, Terminal, complete, highlight, history, indent, is_incomplete};
use crate::console::Console;
use crate::failure::{Failure, Outcome, reason};
use crate::language::Language;

pub struct Editor<'a> {
    lines: Shared<rustyline::Editor<Assistant, MemHistory>>,
    keyboard: Keyboard,
    /// The line of output that the program has not ended.
    question: Shared<Vec<u8>>,
    history: Option<PathBuf>,
    language: Language,
    lines_read: usize,
    console: &'a Console,
}

/// What the line editor asks while the user types.
struct Assistant {
    language: Language,
    names: Vec<String>,
    /// Whether the entry is drawn for the last time, and so with no bracket standing out.
    is_accepted: Cell<bool>,
}

/// The key that ends a line, and the entry too if that is whole.
struct Enter {
    language: Language,
    can_accept: bool,
}

impl<'a> Editor<'a> {
    pub fn new(
        language: Language,
        keyboard: Keyboard,
        engine: &mut Engine,
        console: &'a Console,
    ) -> Outcome<Editor<'a>> {
        let has_color = console.has_color(&io::stdout());
        let config = Config::builder()
            .color_mode(if has_color { ColorMode::Forced } else { ColorMode::Disabled })
            .completion_type(CompletionType::List)
            .max_history_size(history::CAPACITY);
        let lines = config
            .and_then(|config| rustyline::Editor::with_config(config.build()))
            .map_err(broken_terminal)?;
        let lines = Shared::new(lines.into());
        let shared = Arc::clone(&lines);
        let ask = move |question: &str| lock(&shared).readline(question);
        let question = answers::connect(engine, keyboard.clone(), ask);
        let history = history::path();
        let mut editor =
            Editor { lines, keyboard, question, history, language, lines_read: 0, console };
        for entry in editor.use_history(history::load).unwrap_or_default() {
            lock(&editor.lines).add_history_entry(entry).map_err(broken_terminal)?;
        }
        Ok(editor)
    }

    /// Reads an entry that begins with `start`. Only meanwhile does the editor know the language,
    /// since the program's input is plain text.
    fn edit(&self, start: &str, names: Vec<String>) -> rustyline::Result<String> {
        let (mut lines, language) = (lock(&self.lines), self.language);
        lines.set_helper(Some(Assistant { language, names, is_accepted: false.into() }));
        let keys = [
            (KeyEvent(KeyCode::Enter, Modifiers::NONE), true),
            (KeyEvent::ctrl('J'), true),
            (KeyEvent(KeyCode::Enter, Modifiers::ALT), false),
        ];
        for (key, can_accept) in keys {
            let enter = Box::new(Enter { language, can_accept });
            lines.bind_sequence(key, EventHandler::Conditional(enter));
        }
        let entry = lines.readline_with_initial(PROMPT, (start, ""));
        lines.set_helper(None);
        keys.into_iter().for_each(|(key, _)| _ = lines.unbind_sequence(key));
        entry
    }

    /// Does something with the history file. One that fails is left alone from then on.
    fn use_history<T>(&mut self, action: impl FnOnce(&Path) -> io::Result<T>) -> Option<T> {
        let path = self.history.as_deref()?;
        let outcome = action(path);
        if let Err(error) = &outcome {
            let (path, reason) = (path.display(), reason(error));
            self.console.complain(format_args!("no history is kept in {path}: {reason}"));
            self.history = None;
        }
        outcome.ok()
    }

    fn width(&mut self) -> usize {
        lock(&self.lines).dimensions().map_or(80, |(columns, _)| columns.into())
    }
}

impl Terminal for Editor<'_> {
    fn next_entry(&mut self, engine: &mut Engine) -> Outcome<Option<Source>> {
        self.start_line()?;
        let unread = self.keyboard.read_line(engine).unwrap_or_default();
        let mut start = unread.as_ref().map_or("", |line| line.text().trim());
        if !start.is_empty() && !is_incomplete(start, self.language) {
            return Ok(Some(Source::new("<repl>", start)));
        }
        let entry = loop {
            match self.edit(std::mem::take(&mut start), engine.names()) {
                Ok(entry) => break entry,
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    self.console.complain("the terminal sent something that is not UTF-8");
                }
                Err(ReadlineError::Eof) => return Ok(None),
                Err(error) => return Err(broken_terminal(error)),
            }
        };
        if lock(&self.lines).add_history_entry(&entry).map_err(broken_terminal)? {
            self.use_history(|path| history::append(path, std::slice::from_ref(&entry)));
        }
        let first_line = self.lines_read + 1;
        self.lines_read += entry.lines().count();
        let text = indent::remove_margin(&entry, PROMPT.len(), self.language);
        Ok(Some(Source::new("<repl>", text).with_first_line(first_line)))
    }

    fn start_line(&mut self) -> Outcome {
        lock(&self.question).clear();
        // A line's worth of spaces wraps unless it starts in the first column.
        let width = self.width();
        self.console.print(format_args!("{:width$}\r\x1b[K", ""))
    }

    fn lay_out(&mut self, written_value: String) -> String {
        let tokens = self.language.tokens(&written_value);
        match self.language.reader_options() {
            Some(options) => {
                let style = osier_format::Style::default().options(options);
                osier_format::lay_out(tokens, self.width(), &style).collect()
            }
            None => osier_reader::write::lay_out(tokens, self.width()).collect(),
        }
    }
}

fn broken_terminal(error: ReadlineError) -> Failure {
    Failure::usage(format!("cannot use the terminal: {error}"))
}

impl ConditionalEventHandler for Enter {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, entry: &EventContext) -> Option<Cmd> {
        if self.can_accept && !is_incomplete(entry.line(), self.language) {
            return Some(Cmd::AcceptLine);
        }
        let column = indent::next_line(&entry.line()[..entry.pos()], PROMPT.len(), self.language);
        Some(Cmd::Insert(1, format!("\n{}", " ".repeat(column))))
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        entry: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(complete::candidates(&entry[..cursor], &self.names, self.language))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, entry: &'l str, cursor: usize) -> Cow<'l, str> {
        highlight::paint(entry, (!self.is_accepted.get()).then_some(cursor), self.language).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_accepted.set(kind == CmdKind::ForcedRefresh);
        true
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Validator for Assistant {}

impl Helper for Assistant {}
