//! What can be wrong with a text, and how it is put to the user.

use std::ops::Range;

use crate::lex::chars::{ZERO_WIDTH_SPACE, is_line_end};
use crate::number::parse::{MAX_EXACT_EXPONENT, MAX_FRACTION_DIGITS, NumberError};
use crate::packed::Element;
use crate::{Diagnostic, ErrorKind, Source, Span};

/// The most characters of the offending text that a message quotes.
const MAX_QUOTED: usize = 40;

pub(super) enum Problem {
    UnclosedList {
        noun: &'static str,
        closer: &'static str,
    },
    UnclosedString,
    UnclosedSymbol,
    UnclosedComment,
    /// The text ends after a prefix such as `'`.
    UnfinishedDatum,
    /// A closing bracket follows a prefix such as `'`.
    MissingDatum,
    UnexpectedClose,
    MismatchedClose(&'static str),
    BadDot(&'static str),
    BadElement(Element),
    OddMap,
    BadLabel(&'static str),
    BadEscape,
    Number(NumberError),
    UnknownCharacter,
    UnknownDirective,
    UnknownSyntax,
    LateLang,
    CurlyQuote,
    StrayCharacter,
    TooDeep(usize),
}

/// A problem and its places. Boxed, to keep the results of the parser's hot path small.
pub(super) struct ReadError(Box<Placed>);

struct Placed {
    problem: Problem,
    range: Range<usize>,
    related: Option<(Range<usize>, String)>,
}

impl ReadError {
    pub fn also(mut self, range: Range<usize>, label: impl Into<String>) -> ReadError {
        self.0.related = Some((range, label.into()));
        self
    }

    pub fn is_unclosed_list(&self) -> bool {
        matches!(self.0.problem, Problem::UnclosedList { .. })
    }

    pub fn diagnose(self, text: &str, source: Option<&Source>) -> Diagnostic {
        let Placed { problem, range, related } = *self.0;
        let span = |range| source.map_or_else(Span::unknown, |source| source.span(range));
        let diagnostic = problem.describe(&abbreviate(&text[range.clone()]), span(range));
        match related {
            Some((range, label)) => diagnostic.also(span(range), label),
            None => diagnostic,
        }
    }
}

impl Problem {
    #[cold]
    pub fn at(self, range: Range<usize>) -> ReadError {
        ReadError(Box::new(Placed { problem: self, range, related: None }))
    }

    /// `found` is the text at `span`. Messages quote it, because errors from a port have no span.
    fn describe(self, found: &str, span: Span) -> Diagnostic {
        let error =
            |code, message: &str, label: &str| Diagnostic::error(code, message).at(&span, label);
        let unclosed = |code, noun: &str, closer: &str| {
            let message = format!("this {noun} is not closed before the end of input");
            error(code, &message, &format!("no `{closer}` matches this"))
                .with_kind(ErrorKind::Incomplete)
        };
        match self {
            Problem::UnclosedList { noun, closer } => unclosed("osier::read::unclosed_list", noun, closer),
            Problem::UnclosedString => unclosed("osier::read::unclosed_string", "string", "\""),
            Problem::UnclosedSymbol => unclosed("osier::read::unclosed_symbol", "symbol", "|"),
            Problem::UnclosedComment => unclosed("osier::read::unclosed_comment", "comment", "|#"),
            Problem::UnfinishedDatum => {
                let message = format!("nothing follows `{found}` before the end of input");
                error("osier::read::missing_datum", &message, "this needs something after it").with_kind(ErrorKind::Incomplete)
            }
            Problem::MissingDatum => {
                error("osier::read::missing_datum", &format!("no datum follows `{found}`"), "this needs something after it")
            }
            Problem::UnexpectedClose => {
                error("osier::read::unexpected_close", &format!("unexpected `{found}`"), "nothing is open here")
            }
            Problem::MismatchedClose(expected) => {
                let message = format!("expected `{expected}`, found `{found}`");
                error("osier::read::mismatched_close", &message, "closed with another kind of bracket")
            }
            Problem::BadDot(fault) => error("osier::read::bad_dot", "misplaced `.`", fault)
                .with_help("a dot stands before the last item of a list, as in `(a b . rest)`"),
            Problem::BadElement(Element::U8) => {
                error("osier::read::bad_byte", "a bytevector holds only exact integers from 0 to 255", "not a byte")
            }
            Problem::BadElement(element) => {
                let message = format!("each element of `#{}(…)` must be {}", element.tag(), element.expected());
                error("osier::read::bad_byte", &message, "this is not")
            }
            Problem::OddMap => {
                error("osier::read::odd_map", "a map needs a value for each key", "this has an odd number of items")
            }
            Problem::BadLabel(fault) => error("osier::read::bad_label", &format!("`{found}` {fault}"), "")
                .with_help("`#0=` labels a datum, and `#0#` refers to it later in the same outermost datum"),
            Problem::BadEscape if found.starts_with("\\x") => error("osier::read::bad_escape", &format!("`{found}` is not an escape"), "")
                .with_help(r"write the code of a character in hexadecimal, and end it with `;`, as in `\x41;`"),
            Problem::BadEscape => error("osier::read::bad_escape", &format!("`{found}` is not an escape"), "")
                .with_help(r#"write `\\` for a backslash; among the escapes are `\n`, `\t`, `\"` and `\x3bb;`"#),
            Problem::Number(NumberError::TooLarge) => {
                error("osier::read::number_too_large", &format!("`{found}` is too large to be exact"), "").with_help(format!(
                    "an exact decimal or fraction has at most {MAX_FRACTION_DIGITS} digits, \
                     and an exponent of at most {MAX_EXACT_EXPONENT}"
                ))
            }
            Problem::Number(fault) => {
                let label = match fault {
                    NumberError::ZeroDenominator => "its denominator is zero",
                    NumberError::NoExactValue => "it has no exact value",
                    _ => "its prefix announces a number",
                };
                error("osier::read::bad_number", &format!("`{found}` is not a number"), label)
            }
            Problem::UnknownCharacter => error("osier::read::unknown_character", &format!("`{found}` is not a character"), "")
                .with_help(r"write one character, a name such as `#\space` or `#\newline`, or a code such as `#\x3bb`"),
            Problem::UnknownDirective => error("osier::read::unknown_directive", &format!("unknown directive `{found}`"), "")
                .with_help(match found {
                    "#!optional" | "#!key" | "#!rest" => "`define*` and `lambda*` take #:optional, #:key and #:rest",
                    _ => "the directives are `#!fold-case` and `#!no-fold-case`",
                }),
            Problem::UnknownSyntax => error("osier::read::unknown_syntax", &format!("`{found}` is not Scheme syntax"), "")
                .with_help("`#` starts a boolean, a character, a number, a vector, a keyword, a label or a comment"),
            Problem::LateLang => error("osier::read::late_lang", "`#lang` must come before the program", "move this to the first line"),
            Problem::CurlyQuote => curly_quote(found, span),
            Problem::StrayCharacter => stray_character(found, span),
            Problem::TooDeep(limit) => {
                let message = format!("the nesting limit is reached: this is more than {limit} levels deep");
                error("osier::limit::nesting", &message, "")
                    .with_help("nest less deeply; an application can raise the limit with `Options::max_depth`")
                    .with_kind(ErrorKind::Limit)
            }
        }
    }
}

fn curly_quote(found: &str, span: Span) -> Diagnostic {
    let mark = found.chars().next().unwrap_or_default();
    let straight = if matches!(mark, '‘' | '’' | '‚') { '\'' } else { '"' };
    Diagnostic::error(
        "osier::read::curly_quote",
        format!("`{mark}` is a curly quote, which has no meaning here"),
    )
    .at(span, "probably pasted from a document")
    .with_help(format!("write the straight quote `{straight}` instead"))
}

fn stray_character(found: &str, span: Span) -> Diagnostic {
    let c = found.chars().next().unwrap_or_default();
    let (message, help) = match c {
        '{' | '}' => {
            (format!("`{c}` has no meaning in Scheme"), "lists are written with `( )` or `[ ]`")
        }
        ZERO_WIDTH_SPACE => {
            ("stray zero-width space (U+200B)".to_owned(), "delete this invisible character")
        }
        _ => (
            format!("stray control character U+{:04X}", u32::from(c)),
            "delete this invisible character",
        ),
    };
    Diagnostic::error("osier::read::stray_character", message).at(span, "").with_help(help)
}

fn abbreviate(text: &str) -> String {
    let mut short: String =
        text.chars().take(MAX_QUOTED).take_while(|&c| !is_line_end(c)).collect();
    if short.len() < text.len() {
        short.push('…');
    }
    short
}
