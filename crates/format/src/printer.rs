//! Writes the tokens of a text again, and decides the white space before each.

use std::iter;

use osier_reader::write::Guide;
use osier_reader::{Diagnostic, Reader, Source, Token, TokenKind, Tokens};

use crate::Style;
use crate::indenter::{Indenter, column_after};

/// Lines are indented no further, so that the output grows in proportion to the input.
const MAX_INDENT: usize = 200;
const PAGE_BREAK: char = '\u{c}';
const BYTE_ORDER_MARK: char = '\u{feff}';

/// The text of `source`, with its lines indented and its spacing made regular. All else stays: each
/// token and comment, the kind of line ending, and the line breaks between items.
///
/// # Errors
///
/// Gives the first syntax error. A text whose tokens would change with its spacing is refused too.
pub fn format(source: &Source, style: &Style) -> Result<String, Diagnostic> {
    Reader::new(source, style.options).try_for_each(|datum| datum.map(drop))?;
    let text = source.text();
    let tokens = |text| Tokens::new(text, style.options);
    let mut spaces = tokens(text).filter(is_space);
    let mut printer = Printer {
        text,
        out: String::with_capacity(text.len()),
        newline: spaces.find_map(|space| first_line_ending(space.text())).unwrap_or("\n"),
        column: 0,
        indenter: Indenter::new(style),
        previous: None,
        margin_comment: None,
    };
    printer.out.extend(text.starts_with(BYTE_ORDER_MARK).then_some(BYTE_ORDER_MARK));
    let mut lengths = Vec::new();
    for token in tokens(text) {
        if !is_space(&token) {
            printer.print(token);
            lengths.push(token.text().len());
        }
    }
    let out = printer.finish();
    if out != text {
        check_tokens(source, &lengths, &out, style)?;
    }
    Ok(out)
}

/// The result replaces someone's file, so it is checked that its tokens have the old `lengths`.
fn check_tokens(
    source: &Source,
    lengths: &[usize],
    out: &str,
    style: &Style,
) -> Result<(), Diagnostic> {
    let solid = |text| Tokens::new(text, style.options).filter(|token| !is_space(token));
    let index = solid(out).zip(lengths).position(|(new, &old)| new.text().len() != old);
    let Some(changed) = index.and_then(|index| solid(source.text()).nth(index)) else {
        return Ok(());
    };
    Err(Diagnostic::error("osier::read::unformattable", "formatting would change a token")
        .at(source.span(changed.range()), "this depends on the white space beside it"))
}

fn is_space(token: &Token<'_>) -> bool {
    token.kind() == TokenKind::Whitespace
}

fn first_line_ending(space: &str) -> Option<&'static str> {
    let rest = &space[space.find(['\n', '\r'])?..];
    ["\r\n", "\n", "\r"].into_iter().find(|ending| rest.starts_with(ending))
}

fn line_endings(space: &str) -> usize {
    let bytes = space.as_bytes();
    let ends_line =
        |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    (0..bytes.len()).filter(ends_line).count()
}

struct Printer<'a> {
    text: &'a str,
    out: String,
    newline: &'static str,
    column: usize,
    indenter: Indenter<'a>,
    previous: Option<Token<'a>>,
    /// The old and the new column of the last token, if that is a comment beside code.
    margin_comment: Option<(usize, usize)>,
}

impl<'a> Printer<'a> {
    fn print(&mut self, token: Token<'a>) {
        let margin_comment = self.margin_comment.take();
        if let Some(previous) = self.previous {
            let space = &self.text[previous.range().end..token.range().start];
            let is_plain = matches!(space.as_bytes(), [] | [b' ']);
            if !is_plain {
                self.keep_commas(space);
            }
            let endings = if is_plain { 0 } else { line_endings(space) };
            if endings > 0 && keeps_break(previous, token) {
                self.break_line(space, token);
                self.indent(token, margin_comment.filter(|_| endings == 1));
            } else if token.kind() == TokenKind::LineComment {
                self.place_margin_comment(previous, space, token);
            } else if needs_space(previous, space, token) {
                self.pad_to(self.column + 1);
            }
        }
        self.indenter.pass(token, self.column);
        self.write(token.text());
        self.previous = Some(token);
    }

    fn finish(mut self) -> String {
        if self.previous.is_some() {
            self.out.push_str(self.newline);
        }
        self.out
    }

    fn write(&mut self, text: &str) {
        self.out.push_str(text);
        self.column = column_after(text, self.column);
    }

    fn pad_to(&mut self, column: usize) {
        self.out.extend(iter::repeat_n(' ', column - self.column));
        self.column = column;
    }

    /// In zLisp a comma is white space, but it is there for the reader's eye.
    fn keep_commas(&mut self, space: &str) {
        if space.contains(',')
            && self.previous.is_some_and(|it| it.kind() != TokenKind::LineComment)
        {
            self.write(",");
        }
    }

    /// Keeps one blank line within a list, two between outermost forms, and a page break.
    fn break_line(&mut self, space: &str, token: Token<'_>) {
        let most = match self.indenter.indent() {
            _ if token.kind() == TokenKind::Close => 1,
            Some(_) => 2,
            None => 3,
        };
        for (index, page) in space.splitn(2, PAGE_BREAK).enumerate() {
            self.out.extend((index > 0).then_some(PAGE_BREAK));
            self.out.extend(iter::repeat_n(self.newline, line_endings(page).clamp(1, most)));
        }
        self.column = 0;
        self.indenter.end_line();
    }

    fn indent(&mut self, token: Token<'_>, comment_above: Option<(usize, usize)>) {
        let mut column = self.indenter.indent().unwrap_or(0).min(MAX_INDENT);
        if token.kind() == TokenKind::LineComment {
            let old = self.old_column(token);
            self.margin_comment = comment_above.filter(|above| above.0 == old);
            if let Some((_, new)) = self.margin_comment {
                column = new;
            } else if old == 0 && token.text().starts_with(";;;") {
                column = 0;
            }
        }
        self.pad_to(column);
    }

    /// A comment that was set off by several spaces keeps its column, to stay in line with others.
    fn place_margin_comment(&mut self, previous: Token<'_>, space: &str, token: Token<'_>) {
        let old = self.old_column(token);
        self.pad_to(match space.trim_start_matches(',') {
            "" if previous.kind() == TokenKind::Open => self.column,
            "" | " " => self.column + 1,
            _ => old.max(self.column + 1),
        });
        self.margin_comment = (self.column <= MAX_INDENT).then_some((old, self.column));
    }

    fn old_column(&self, token: Token<'_>) -> usize {
        let before = &self.text[..token.range().start];
        column_after(before.rsplit(['\n', '\r']).next().unwrap_or(before), 0)
    }
}

/// Brackets and quotes stay with what they enclose, unless a comment is in the way.
fn keeps_break(previous: Token<'_>, token: Token<'_>) -> bool {
    match (previous.kind(), token.kind()) {
        (TokenKind::LineComment, _) | (_, TokenKind::LineComment) => true,
        (TokenKind::Open | TokenKind::Abbreviation, _) | (_, TokenKind::Close) => false,
        _ => true,
    }
}

fn needs_space(previous: Token<'_>, space: &str, token: Token<'_>) -> bool {
    use TokenKind::{Abbreviation, Close, DatumComment, Label, Open, String, Symbol};
    match (previous.kind(), token.kind()) {
        (Open, _) | (_, Close) => false,
        // `, @a` is not `,@a`.
        (Abbreviation, _) => !space.is_empty() && token.text().starts_with('@'),
        _ if !space.is_empty() => true,
        (DatumComment | Label, _) => false,
        // To other readers, `#{` and `a|b|` are one token.
        (Symbol, _) if previous.text().starts_with('#') => false,
        (Close | String, _) | (_, Open | String) => true,
        _ => false,
    }
}
