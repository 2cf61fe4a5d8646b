//! Follows tokens as they are written, and knows where a line that began next would start.
//!
//! ```text
//! (list a       (list      (do ((i 0))       '(a b
//!       b)       a             ((done? i))     c d)
//!                b)          (step i))
//! ```
//!
//! The answer depends only on what came before, so it serves for unfinished text too.

use std::borrow::Cow;

use osier_reader::write::{self, Gap, Guide};
use osier_reader::{Token, TokenKind, Tokens};
use unicode_width::UnicodeWidthStr;

use crate::style::{self, Indent, Style};

const BODY_STEP: usize = 2;
const TAB_STOP: usize = 8;

/// The column for a line that follows `before`, which starts at the column `margin` and may be
/// unfinished. Within a string it is 0, since spaces would become part of that.
///
/// ```
/// use osier_format::{Style, indentation};
///
/// assert_eq!(indentation("(if (even? n)", 0, &Style::default()), 4);
/// ```
pub fn indentation(before: &str, margin: usize, style: &Style) -> usize {
    let (mut indenter, mut column) = (Indenter::new(style), margin);
    for token in Tokens::new(before, style.options) {
        if matches!(token.kind(), TokenKind::UnclosedString | TokenKind::UnclosedSymbol) {
            return 0;
        }
        indenter.pass(token, column);
        column = column_after(token.text(), column);
    }
    indenter.indent().unwrap_or(margin)
}

/// As [`write::lay_out`], but the parts of the value that are code are laid out as code. A list is
/// code if it starts with the name of a form, such as `define`, or stands within one that does.
///
/// ```
/// use osier_format::{Style, lay_out};
/// use osier_reader::{Options, Tokens};
///
/// let tokens = Tokens::new("(when (ready?) (go))", Options::default());
/// let lines = String::from_iter(lay_out(tokens, 16, &Style::default()));
/// assert_eq!(lines, "(when (ready?)\n  (go))");
/// ```
pub fn lay_out<'t>(
    tokens: impl IntoIterator<Item = Token<'t>>,
    width: usize,
    style: &Style,
) -> impl Iterator<Item = Cow<'t, str>> {
    write::lay_out_with(tokens, width, Indenter { is_value: true, ..Indenter::new(style) })
}

/// The column at which `text` ends, if it starts at `column`.
pub(crate) fn column_after(text: &str, column: usize) -> usize {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return column + text.len();
    }
    let (start, line) = text.rsplit_once(['\n', '\r']).map_or((column, text), |it| (0, it.1));
    let mut cells = line.split('\t').map(UnicodeWidthStr::width);
    let first = start + cells.next().unwrap_or(0);
    cells.fold(first, |column, cell| (column + 1).next_multiple_of(TAB_STOP) + cell)
}

pub(crate) struct Indenter<'s> {
    style: &'s Style,
    open: Vec<List>,
    /// Whether the whole text is data, as if it were quoted.
    is_value: bool,
    follows_quote: bool,
}

#[derive(Default)]
struct List {
    /// The column of the bracket.
    column: usize,
    /// The column that items line up with.
    alignment: usize,
    items: usize,
    /// How many data are to come that start no item, since they follow a prefix such as `'` or `#;`.
    owed: usize,
    /// `None` if it has no operator, so that all items line up with the first.
    rule: Option<Indent>,
    may_have_operator: bool,
    may_be_named: bool,
    is_syntax: bool,
    is_quoted: bool,
    /// Whether a line has ended since the last item began.
    is_at_new_line: bool,
    follows_list: bool,
}

impl<'s> Indenter<'s> {
    pub fn new(style: &'s Style) -> Indenter<'s> {
        Indenter { style, open: Vec::new(), is_value: false, follows_quote: false }
    }

    /// The column for a line that begins here, unless that is outside all lists.
    pub fn indent(&self) -> Option<usize> {
        self.open.last().map(List::indent)
    }

    pub fn end_line(&mut self) {
        if let Some(list) = self.open.last_mut() {
            list.is_at_new_line = true;
        }
    }

    fn open_list(&mut self, opener: &str, column: usize) {
        let is_in_data = self.open.last().map_or(self.is_value, |outer| outer.is_quoted);
        let alignment = column + opener.len();
        self.open.push(List {
            column: alignment - 1,
            alignment,
            may_have_operator: opener == "(" || opener == "[" && !self.style.is_clojure,
            is_quoted: is_in_data || self.follows_quote || opener.starts_with('#'),
            ..List::default()
        });
    }
}

impl Guide for Indenter<'_> {
    fn pass(&mut self, token: Token<'_>, column: usize) {
        let (kind, text) = (token.kind(), token.text());
        match (kind, self.open.last_mut()) {
            (TokenKind::Whitespace, _) if text.contains(['\n', '\r']) => return self.end_line(),
            _ if kind.is_trivia() || kind == TokenKind::Directive => return,
            (TokenKind::Close, _) => drop(self.open.pop()),
            (TokenKind::DatumComment, Some(list)) => list.owed += 1,
            (_, Some(list)) => {
                match list.owed {
                    0 => list.start_item(token, column, self.style),
                    _ => list.owed -= 1,
                }
                if matches!(kind, TokenKind::Abbreviation | TokenKind::Label) {
                    // Metadata comes before the datum that it belongs to.
                    list.owed += if text == "^" { 2 } else { 1 };
                }
            }
            (_, None) => {}
        }
        if kind == TokenKind::Open {
            self.open_list(text, column);
        }
        self.follows_quote = text == "'";
    }

    fn gap(&self) -> Option<Gap> {
        let list = self.open.last()?;
        let gap = match (list.rule?, list.items - 1) {
            (Indent::Body(0), _) => Gap::Break,
            (_, 0) => Gap::Join,
            (Indent::Body(count), done) if done < count.into() && !list.follows_list => Gap::Join,
            _ if list.is_syntax => Gap::Break,
            _ => Gap::Fill,
        };
        Some(gap(list.indent()))
    }
}

impl List {
    fn indent(&self) -> usize {
        match (self.rule, self.items.saturating_sub(1)) {
            (Some(Indent::Definition), _) => self.column + BODY_STEP,
            (Some(Indent::Body(count)), done) if done == count.into() => self.column + BODY_STEP,
            (Some(Indent::Body(count)), done) if done < count.min(2).into() => {
                self.column + 2 * BODY_STEP
            }
            _ => self.alignment,
        }
    }

    fn start_item(&mut self, token: Token<'_>, column: usize, style: &Style) {
        let is_symbol = token.kind() == TokenKind::Symbol;
        if self.is_at_new_line {
            self.alignment = self.indent();
        } else if self.items == 1 && self.rule.is_some() {
            self.alignment = column;
        }
        match self.items {
            0 if self.may_have_operator && is_symbol => self.set_operator(token.text(), style),
            0 if self.may_have_operator && matches!(token.text(), "," | "#," | "~") => {
                self.rule = Some(Indent::Call);
            }
            1 if self.may_be_named && is_symbol => self.rule = Some(Indent::Body(2)),
            _ => {}
        }
        self.items += 1;
        (self.is_at_new_line, self.follows_list) = (false, token.kind() == TokenKind::Open);
    }

    fn set_operator(&mut self, name: &str, style: &Style) {
        let known = style.of_form(name);
        self.is_syntax = known.is_some();
        self.may_be_named = known == Some(Indent::Body(1)) && style.may_be_named(name);
        self.rule = known.or_else(|| (!self.is_quoted).then(|| style::guess(name)));
        self.is_quoted = self.is_quoted && !self.is_syntax || name == "quote";
    }
}
