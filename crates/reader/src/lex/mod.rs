//! Text to tokens. Lexing never fails: what is no token of the language is an invalid token.

pub(crate) mod chars;
mod grammar;

use std::fmt;
use std::ops::Range;

use crate::Options;

/// What a [`Token`] is. It displays as its name in lower case, such as `line-comment`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// Spaces of any kind, line ends and byte-order marks.
    Whitespace,
    /// `; …`, without the line end.
    LineComment,
    /// `#| … |#`, which may nest.
    BlockComment,
    /// `#;`. The datum that it comments out follows as ordinary tokens.
    DatumComment,
    /// `#!/usr/bin/env osier`, at the start of the text.
    Shebang,
    /// `#lang name`.
    Lang,
    /// `#!fold-case`.
    Directive,
    /// `(`, `[`, `#(`, `#u8(` and its like, or `{` in a dialect.
    Open,
    /// `)`, `]`, or `}` in a dialect.
    Close,
    /// The `.` of a pair.
    Dot,
    /// `'`, `` ` ``, `,` or `,@`, each also after `#`; in a dialect `~`, `~@`, `@` or `^`.
    Abbreviation,
    /// `#0=`.
    Label,
    /// `#0#`.
    Reference,
    /// `#t`, `#false`.
    Boolean,
    /// `nil`, in a dialect.
    Nil,
    /// `#\a`.
    Character,
    /// `42`, `#xFF`.
    Number,
    /// `"text"`.
    String,
    /// `name`, `|a name|`.
    Symbol,
    /// `#:name`.
    Keyword,
    /// `+`, in an infix language.
    Operator,
    /// `,` or `;`, in an infix language.
    Punctuation,
    /// A string that runs to the end of the text.
    UnclosedString,
    /// A symbol between bars that runs to the end of the text.
    UnclosedSymbol,
    /// A block comment that runs to the end of the text.
    UnclosedComment,
    /// Anything else.
    Invalid,
}

impl TokenKind {
    /// Whether the token is white space or a whole comment, and so stands for nothing.
    pub fn is_trivia(self) -> bool {
        use TokenKind::{BlockComment, LineComment, Shebang, Whitespace};
        matches!(self, Whitespace | LineComment | BlockComment | Shebang)
    }
}

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            TokenKind::Whitespace => "whitespace",
            TokenKind::LineComment => "line-comment",
            TokenKind::BlockComment => "block-comment",
            TokenKind::DatumComment => "datum-comment",
            TokenKind::Shebang => "shebang",
            TokenKind::Lang => "lang",
            TokenKind::Directive => "directive",
            TokenKind::Open => "open",
            TokenKind::Close => "close",
            TokenKind::Dot => "dot",
            TokenKind::Abbreviation => "abbreviation",
            TokenKind::Label => "label",
            TokenKind::Reference => "reference",
            TokenKind::Boolean => "boolean",
            TokenKind::Nil => "nil",
            TokenKind::Character => "character",
            TokenKind::Number => "number",
            TokenKind::String => "string",
            TokenKind::Symbol => "symbol",
            TokenKind::Keyword => "keyword",
            TokenKind::Operator => "operator",
            TokenKind::Punctuation => "punctuation",
            TokenKind::UnclosedString => "unclosed-string",
            TokenKind::UnclosedSymbol => "unclosed-symbol",
            TokenKind::UnclosedComment => "unclosed-comment",
            TokenKind::Invalid => "invalid",
        })
    }
}

/// A piece of text and its kind. It borrows the text; [`Source::span`](crate::Source::span) makes a
/// span of its range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    kind: TokenKind,
    text: &'a str,
    start: usize,
}

impl<'a> Token<'a> {
    /// A token that another lexer has found at the byte `start`.
    pub fn new(kind: TokenKind, text: &'a str, start: usize) -> Token<'a> {
        Token { kind, text, start }
    }

    /// What the token is.
    pub fn kind(&self) -> TokenKind {
        self.kind
    }

    /// The token exactly as it was written; never empty.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The token's bytes within the whole text.
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

/// The tokens of a text, found one by one. Together they are the whole text, whatever it holds.
///
/// ```
/// use osier_reader::{Options, Tokens};
///
/// let text = "(car xs) ; first";
/// let tokens = Tokens::new(text, Options::default());
/// assert_eq!(tokens.clone().filter(|token| !token.kind().is_trivia()).count(), 4);
/// assert_eq!(tokens.map(|token| token.text()).collect::<String>(), text);
/// ```
#[derive(Clone, Debug)]
pub struct Tokens<'a> {
    text: &'a str,
    offset: usize,
    options: Options,
}

impl<'a> Tokens<'a> {
    /// Starts at the beginning of `text`.
    pub fn new(text: &'a str, options: Options) -> Tokens<'a> {
        Tokens::resume(text, 0, options)
    }

    /// Starts at an offset where a token begins.
    pub(crate) fn resume(text: &'a str, offset: usize, options: Options) -> Tokens<'a> {
        Tokens { text, offset, options }
    }

    pub(crate) fn offset(&self) -> usize {
        self.offset
    }

    /// Passes over one space, which is every other token of most texts.
    #[inline(always)]
    pub(crate) fn skip_space(&mut self) {
        self.offset += usize::from(self.text.as_bytes().get(self.offset) == Some(&b' '));
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Token<'a>> {
        let (before, input) = self.text.split_at(self.offset);
        let (rest, kind) = grammar::token(before, input, &self.options).ok()?;
        let token = Token { kind, text: &input[..input.len() - rest.len()], start: self.offset };
        self.offset += token.text.len();
        Some(token)
    }
}
