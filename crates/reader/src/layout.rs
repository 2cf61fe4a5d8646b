//! Breaks a long written value into lines. Only white space between its items changes.

use std::borrow::Cow;
use std::iter;

use unicode_width::UnicodeWidthStr;

use crate::{Token, TokenKind};

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Open,
    Close,
    /// White space at which a line may end.
    Break,
    Text,
}

#[derive(PartialEq)]
enum Within {
    Sequence,
    /// `#<` and `>`.
    Angles,
    MapKey,
    MapValue,
}

/// What [`lay_out_with`] does between two items of a container that does not fit. Each variant has
/// the column at which a new line would start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gap {
    /// The line goes on, unless it is nearly full.
    Join(usize),
    /// Atoms fill the line, and a container has a line of its own.
    Fill(usize),
    /// The line ends.
    Break(usize),
}

/// Knows which containers are code, as the reader does not. `osier-format` has one.
pub trait Guide {
    /// Hears that `token` is written at `column`.
    fn pass(&mut self, token: Token<'_>, column: usize);

    /// What to do before the next item of the innermost container, or `None` if that is data.
    fn gap(&self) -> Option<Gap>;
}

struct AllData;

impl Guide for AllData {
    fn pass(&mut self, _: Token<'_>, _: usize) {}

    fn gap(&self) -> Option<Gap> {
        None
    }
}

struct Piece<'t> {
    role: Role,
    kind: TokenKind,
    text: &'t str,
    /// Its column, if all were on one line.
    start: usize,
    /// The column of the next break that is in no container which starts here or later.
    end: Option<usize>,
}

/// The text of a written value's `tokens`, bit by bit, in lines of `width` where it can be. A
/// container that does not fit fills its lines with atoms, and gives each container within it a line
/// of its own.
///
/// ```
/// use osier_reader::{Options, Tokens, write};
///
/// let tokens = Tokens::new("((a . 1) (b 2 3))", Options::default());
/// assert_eq!(String::from_iter(write::lay_out(tokens, 12)), "((a . 1)\n (b 2 3))");
/// ```
pub fn lay_out<'t>(
    tokens: impl IntoIterator<Item = Token<'t>>,
    width: usize,
) -> impl Iterator<Item = Cow<'t, str>> {
    lay_out_with(tokens, width, AllData)
}

/// As [`lay_out`], but `guide` decides on the lines of code.
pub fn lay_out_with<'t>(
    tokens: impl IntoIterator<Item = Token<'t>>,
    width: usize,
    mut guide: impl Guide,
) -> impl Iterator<Item = Cow<'t, str>> {
    let mut line = Line::default();
    tokens.into_iter().for_each(|token| line.add(token));
    let (Line { pieces, length, .. }, mut column) = (line, 0);
    // For each open container, how far its lines are indented, if it is broken.
    let mut indents: Vec<Option<usize>> = Vec::new();
    (0..pieces.len()).map(move |index| {
        let role = |index: usize| pieces.get(index).map(|piece| piece.role);
        let item_width = |it: &Piece<'_>| it.end.unwrap_or(length) - it.start;
        let (piece, next) = (&pieces[index], pieces.get(index + 1));
        let own_width = next.map_or(length, |next| next.start) - piece.start;
        match (piece.role, indents.last()) {
            (Role::Break, Some(&Some(indent))) => {
                let overflows = column + 1 + next.map_or(0, item_width) > width;
                let is_beside_container =
                    role(index - 1) == Some(Role::Close) || role(index + 1) == Some(Role::Open);
                let far = width - width / 4;
                let indent = match guide.gap().unwrap_or(Gap::Fill(indent)) {
                    Gap::Join(indent) => (overflows && column >= far).then_some(indent),
                    Gap::Fill(indent) => (overflows || is_beside_container).then_some(indent),
                    Gap::Break(indent) => Some(indent),
                };
                if let Some(indent) = indent {
                    guide.pass(Token::new(piece.kind, "\n", 0), column);
                    column = indent.min(far);
                    return iter::once('\n').chain(iter::repeat_n(' ', column)).collect();
                }
            }
            (Role::Open, _) => {
                // The indentation is bounded, so that deep data takes linear space.
                let indent = (column + own_width).min(width / 2);
                indents.push((column + item_width(piece) > width).then_some(indent));
            }
            (Role::Close, _) => drop(indents.pop()),
            _ => {}
        }
        if !piece.text.is_empty() {
            guide.pass(Token::new(piece.kind, piece.text, 0), column);
        }
        column += own_width;
        Cow::Borrowed(piece.text)
    })
}

/// The reader's tokens, but with `#<` and `>` as brackets. A key stays with its value.
#[derive(Default)]
struct Line<'t> {
    pieces: Vec<Piece<'t>>,
    length: usize,
    open: Vec<Within>,
    /// The pieces whose end is not known yet, each with the number of containers around it.
    unended: Vec<(usize, usize)>,
}

impl<'t> Line<'t> {
    fn add(&mut self, token: Token<'t>) {
        let (kind, mut text) = (token.kind(), token.text());
        match kind {
            TokenKind::Open => {
                self.push(Role::Open, kind, text);
                self.open.push(if text == "{" { Within::MapKey } else { Within::Sequence });
            }
            TokenKind::Close => {
                self.open.pop();
                self.push(Role::Close, kind, text);
            }
            TokenKind::Whitespace => {
                let follows_colon = self.pieces.last().is_some_and(|it| it.text.ends_with(':'));
                let (role, next) = match self.open.pop() {
                    Some(Within::MapKey) => (Role::Text, Some(Within::MapValue)),
                    Some(Within::MapValue) => (Role::Break, Some(Within::MapKey)),
                    same @ Some(Within::Angles) if follows_colon => (Role::Text, same),
                    same => (Role::Break, same),
                };
                self.open.extend(next);
                self.push(role, kind, text);
            }
            _ => {
                if let Some(name) = text.strip_prefix("#<") {
                    self.push(Role::Open, TokenKind::Open, "#<");
                    self.open.push(Within::Angles);
                    text = name;
                }
                let mut closers = 0;
                while let Some(rest) = text.strip_suffix('>')
                    && self.open.pop_if(|within| *within == Within::Angles).is_some()
                {
                    (text, closers) = (rest, closers + 1);
                }
                self.push(Role::Text, kind, text);
                (0..closers).for_each(|_| self.push(Role::Close, TokenKind::Close, ">"));
            }
        }
    }

    fn push(&mut self, role: Role, kind: TokenKind, text: &'t str) {
        let depth = self.open.len();
        if role == Role::Break {
            while let Some((index, _)) = self.unended.pop_if(|(_, own)| *own >= depth) {
                self.pieces[index].end = Some(self.length);
            }
        } else {
            self.unended.push((self.pieces.len(), depth));
        }
        self.pieces.push(Piece { role, kind, text, start: self.length, end: None });
        self.length += text.width();
    }
}

#[cfg(test)]
mod tests {
    use crate::{Options, Tokens};

    fn lay_out(written: &str) -> String {
        super::lay_out(Tokens::new(written, Options::default()), 20).collect()
    }

    #[test]
    fn atoms_fill_lines_and_lists_take_their_own() {
        assert_eq!(lay_out("(1 (2 3) \"a b\")"), "(1 (2 3) \"a b\")");
        assert_eq!(lay_out("#(1 2 3 4 5 6 7 8 9 10 11)"), "#(1 2 3 4 5 6 7 8 9\n  10 11)");
        assert_eq!(
            lay_out("((a . 1) (b one two three four five) c)"),
            "((a . 1)\n (b one two three\n  four five)\n c)",
        );
    }

    #[test]
    fn a_field_stays_with_its_name() {
        let map = Tokens::new("{:a 1 :b [1 2 3] :c {:d 4}}", Options::clojure());
        assert_eq!(String::from_iter(super::lay_out(map, 20)), "{:a 1 :b [1 2 3]\n :c {:d 4}}");
        assert_eq!(lay_out("(first #<procedure f> x)"), "(first\n #<procedure f>\n x)");
        assert_eq!(
            lay_out(r#"#<hash-table "a": 1 "bc": #<p x: 2> "d": "e>">"#),
            "#<hash-table \"a\": 1\n  \"bc\": #<p x: 2>\n  \"d\": \"e>\">",
        );
    }

    #[test]
    fn deep_data_takes_linear_space() {
        let written = "(a ".repeat(10_000) + &")".repeat(10_000);
        assert!(lay_out(&written).len() < written.len() * 5);
    }
}
