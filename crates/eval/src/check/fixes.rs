//! The edits that carry out a diagnostic's advice.

use osier_reader::{Diagnostic, Label, Span, TokenKind};

use super::Analysis;
use crate::driver::Role;

/// An edit that may put an error right.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, in a few words.
    pub title: String,
    /// What it replaces, which may be nothing.
    pub span: Span,
    /// What it puts there.
    pub text: String,
}

/// Putting errors right.
impl Analysis {
    /// The edit that one of its diagnostics advises, if that is a near name or an import.
    pub fn fix(&self, diagnostic: &Diagnostic) -> Option<Fix> {
        let advice = diagnostic.help()?.lines().next()?;
        let mut places =
            diagnostic.labels().map(Label::span).filter(|it| it.source() == Some(&self.source));
        if let Some(rest) = advice.strip_prefix("(import ") {
            return self.import(rest.split_once(") provides it")?.0, places.next()?.range().start);
        }
        let near = advice.strip_prefix("did you mean `")?.strip_suffix("`?")?;
        // A library's name is a list, and nothing else that has a near one is.
        let place = places.find(|it| it.text().starts_with('(') == near.starts_with('('))?;
        let span = self.reference_at(place.range().start).map_or(place, |it| &it.span);
        let span = if near.starts_with('(') { place } else { span };
        Some(Fix { title: format!("Change to `{near}`"), span: span.clone(), text: near.into() })
    }

    /// The edit that imports `library`, such as `(srfi 1)`, for the code at `offset`.
    pub fn import(&self, library: &str, offset: usize) -> Option<Fix> {
        let unit = self.scopes.unit_at(offset)?;
        let (at, text) = match (unit.end_of_imports, &unit.library) {
            (Some(end), _) => (end, format!(" {library}")),
            (None, Some(_)) => {
                let mut closers = self.tokens.iter().filter(|it| it.0 == TokenKind::Close);
                let end_of_name = closers.find(|it| it.1.start >= unit.region.start)?.1.end;
                (end_of_name, format!("\n  (import {library})"))
            }
            (None, None) => {
                let ends = self.scopes.units.iter().map(|it| it.region.end);
                let after = ends.filter(|end| *end <= offset).max().unwrap_or(0);
                let mut code = self.tokens.iter().filter(|it| {
                    !it.0.is_trivia() && !matches!(it.0, TokenKind::Shebang | TokenKind::Lang)
                });
                let start = code.find(|it| it.1.start >= after)?.1.start;
                // A program that starts with `import` would lose all that it sees by default.
                match self.role {
                    Role::Program => (start, format!("(begin (import {library}))\n")),
                    _ => (start, format!("(import {library})\n")),
                }
            }
        };
        let is_crlf = self.source.text().contains("\r\n");
        let text = if is_crlf { text.replace('\n', "\r\n") } else { text };
        Some(Fix { title: format!("Import {library}"), span: self.source.span(at..at), text })
    }
}
