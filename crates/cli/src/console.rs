//! What the command itself writes: results to standard output, diagnostics to standard error.

use std::env;
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};

use clap::ColorChoice;
use miette::{GraphicalReportHandler, GraphicalTheme, ThemeCharacters, ThemeStyles};
use osier_reader::Diagnostic;

use crate::advice;
use crate::failure::{Failure, Outcome, is_closed_pipe, reason};

const DUMB_TERMINALS: [&str; 3] = ["dumb", "cons25", "emacs"];

pub struct Console {
    color: ColorChoice,
    is_dumb: bool,
}

impl Console {
    pub fn new(color: ColorChoice) -> Console {
        let is_dumb = env::var("TERM").is_ok_and(|term| DUMB_TERMINALS.contains(&term.as_str()));
        Console { color, is_dumb }
    }

    /// Renders the same wherever it runs.
    pub fn plain() -> Console {
        Console { color: ColorChoice::Never, is_dumb: false }
    }

    /// Whether `stream` is a terminal on which the cursor can be moved.
    pub fn can_redraw(&self, stream: &impl IsTerminal) -> bool {
        !self.is_dumb && stream.is_terminal()
    }

    /// Whether what is written to `stream` may have colour.
    pub fn has_color(&self, stream: &impl IsTerminal) -> bool {
        match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                let refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
                !refused && self.can_redraw(stream)
            }
        }
    }

    /// Writes to standard output. Unlike `print!`, this survives a closed pipe and a full disk.
    pub fn print(&self, text: impl Display) -> Outcome {
        let mut out = BufWriter::new(io::stdout().lock());
        write!(out, "{text}").and_then(|()| out.flush()).map_err(Failure::Output)
    }

    /// Writes to standard error. If that fails, there is nowhere left to say so.
    pub fn note(&self, text: impl Display) {
        let _ = io::stderr().write_all(text.to_string().as_bytes());
    }

    /// Tells in one line of a fault that lies outside the program.
    pub fn complain(&self, message: impl Display) {
        self.note(format_args!("osier: {message}\n"));
    }

    pub fn report(&self, diagnostic: &Diagnostic) {
        self.note(self.render(diagnostic));
    }

    pub fn report_failure(&self, failure: &Failure) {
        match failure {
            Failure::Finished(_) => {}
            Failure::Program(_) if failure.is_final() => {}
            Failure::Output(error) if is_closed_pipe(error) => {}
            Failure::Output(error) => {
                self.complain(format_args!("cannot write the output: {}", reason(error)));
            }
            Failure::Usage(message) => self.complain(message),
            Failure::Undecodable(diagnostic) if diagnostic.span().is_none() => {
                self.complain(diagnostic.message());
            }
            Failure::Program(diagnostic) | Failure::Undecodable(diagnostic) => {
                self.report(diagnostic);
            }
        }
    }

    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let (diagnostic, mut text) = (&advice::with_flags(diagnostic), String::new());
        if self.renderer().render_report(&mut text, diagnostic).is_err() {
            return format!("{diagnostic:#}\n");
        }
        text.truncate(text.trim_end().len());
        if !diagnostic.trace().is_empty() {
            for line in diagnostic.display_trace().to_string().lines() {
                text.extend(["\n  ", line]);
            }
        }
        text + "\n"
    }

    fn renderer(&self) -> GraphicalReportHandler {
        let has_color = self.has_color(&io::stderr());
        let is_ascii = self.is_dumb && io::stderr().is_terminal();
        let theme = GraphicalTheme {
            characters: if is_ascii {
                ThemeCharacters::ascii()
            } else {
                ThemeCharacters::unicode()
            },
            styles: if has_color { ThemeStyles::ansi() } else { ThemeStyles::none() },
        };
        // A message stays on one line, where `grep` finds it.
        GraphicalReportHandler::new_themed(theme).with_links(false).with_wrap_lines(false)
    }
}
