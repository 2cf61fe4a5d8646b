//! The values of tokens that are whole data.

use super::error::{Problem, ReadError};
use super::escape::unquote;
use crate::lex::chars::is_curly_quote;
use crate::number::{dsl, parse};
use crate::write::CHARACTER_NAMES;
use crate::{Datum, Name, Options, Token, TokenKind};

/// Names that other Schemes give to characters. They are read, and never written.
const CUSTOMARY_NAMES: [(&str, char); 7] = [
    ("altmode", '\x1b'),
    ("esc", '\x1b'),
    ("linefeed", '\n'),
    ("nul", '\0'),
    ("page", '\x0c'),
    ("rubout", '\x7f'),
    ("vtab", '\x0b'),
];

#[inline]
pub(super) fn datum(token: Token<'_>, options: &Options) -> Result<Datum, ReadError> {
    let text = token.text();
    let fail = |problem: Problem| problem.at(token.range());
    match token.kind() {
        TokenKind::Symbol => identifier(text, token.range().start, options).map(Datum::Symbol),
        TokenKind::Keyword => {
            let prefix = if text.starts_with('#') { 2 } else { 1 };
            identifier(&text[prefix..], token.range().start + prefix, options).map(Datum::Keyword)
        }
        TokenKind::Number => {
            let number =
                if options.dsl_literals { dsl::number(text) } else { parse::number(text, 10) };
            number.map(Datum::Number).map_err(|error| fail(Problem::Number(error)))
        }
        TokenKind::String => unquote(text, token.range().start, options).map(Datum::String),
        TokenKind::Boolean => Ok(Datum::Bool(text.contains(['t', 'T']))),
        TokenKind::Nil => Ok(Datum::Nil),
        TokenKind::Character => character(&text[2..]).map(Datum::Char).map_err(fail),
        _ if text.starts_with('#') => Err(fail(Problem::UnknownSyntax)),
        _ if text.starts_with(is_curly_quote) => Err(fail(Problem::CurlyQuote)),
        _ => Err(fail(Problem::StrayCharacter)),
    }
}

/// Whether the identifier `text` is its own name.
#[inline]
pub(super) fn is_verbatim(text: &str, options: &Options) -> bool {
    !options.fold_case && !text.starts_with('|')
}

#[inline]
fn identifier(text: &str, offset: usize, options: &Options) -> Result<Name, ReadError> {
    if text.starts_with('|') && !options.clojure {
        unquote(text, offset, options)
    } else if options.fold_case {
        Ok(fold_case(text).into())
    } else {
        Ok(Name::new(text))
    }
}

/// Going by way of upper case folds `ß` to `ss`, and both small sigmas to one.
fn fold_case(text: &str) -> String {
    text.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect()
}

fn character(name: &str) -> Result<char, Problem> {
    let mut chars = name.chars();
    match (chars.next(), chars.as_str()) {
        (None, _) => Err(Problem::UnfinishedDatum),
        (Some('\r'), _) => Ok('\n'),
        (Some(only), "") => Ok(only),
        (Some('x' | 'X'), digits) if digits.bytes().all(|digit| digit.is_ascii_hexdigit()) => {
            scalar_value(digits).ok_or(Problem::UnknownCharacter)
        }
        _ => {
            let mut names = CHARACTER_NAMES.iter().chain(&CUSTOMARY_NAMES);
            let found = names.find(|(known, _)| known.eq_ignore_ascii_case(name));
            found.map(|&(_, c)| c).ok_or(Problem::UnknownCharacter)
        }
    }
}

pub(super) fn scalar_value(hex_digits: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(hex_digits, 16).ok()?)
}
