//! The shape of each token, as nom parsers. Their values are found later, and only if wanted.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_till1, take_until, take_while};
use nom::character::complete::{anychar, char, digit1, line_ending, one_of, satisfy, space1};
use nom::combinator::{eof, not, opt, recognize, rest, value, verify};
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::TokenKind as Kind;
use super::chars::{is_curly_quote, is_delimiter, is_line_end, is_space};
use crate::Options;
use crate::number::{dsl, parse::has_number_shape};
use crate::packed::Element;

type Lexed<'a, T = Kind> = IResult<&'a str, T, ()>;

/// Takes one token from `input`, which follows `before`. Fails only at the end of the text.
#[inline(always)]
pub(super) fn token<'a>(before: &str, input: &'a str, options: &Options) -> Lexed<'a> {
    let (after, first) = anychar(input)?;
    let clojure = options.clojure;
    match first {
        '(' | '[' => Ok((after, Kind::Open)),
        ')' | ']' => Ok((after, Kind::Close)),
        '{' if clojure => Ok((after, Kind::Open)),
        '}' if clojure => Ok((after, Kind::Close)),
        '\'' | '`' => Ok((after, Kind::Abbreviation)),
        '@' | '^' if clojure => Ok((after, Kind::Abbreviation)),
        '~' if clojure => value(Kind::Abbreviation, opt(char('@'))).parse(after),
        ',' if !clojure => value(Kind::Abbreviation, opt(char('@'))).parse(after),
        ';' => value(Kind::LineComment, take_till(is_line_end)).parse(after),
        '"' => string(input, options),
        '|' if !clojure => barred_symbol(input),
        '#' => hash(before, input, options),
        _ if first == ',' || is_space(first) => {
            value(Kind::Whitespace, take_while(|c| is_space(c) || clojure && c == ',')).parse(after)
        }
        _ if first == '|' || !is_delimiter(first) => atom(input, options),
        _ if is_curly_quote(first) => curly_quotation(after),
        _ => Ok((after, Kind::Invalid)),
    }
}

#[inline(always)]
fn atom<'a>(input: &'a str, options: &Options) -> Lexed<'a> {
    let (rest, text) = take_till1(|c| is_delimiter(c) && !(options.clojure && c == '|'))(input)?;
    let kind = match text.as_bytes() {
        [b'.'] if !options.clojure => Kind::Dot,
        [b'0'..=b'9', ..] | [b'+' | b'-' | b'.', _, ..] if is_number(text, options) => Kind::Number,
        [b':', _, ..] if options.colon_keywords => Kind::Keyword,
        b"nil" if options.clojure || options.dsl_literals => Kind::Nil,
        b"true" | b"false" if options.clojure => Kind::Boolean,
        _ => Kind::Symbol,
    };
    Ok((rest, kind))
}

fn is_number(text: &str, options: &Options) -> bool {
    let is_imaginary = || text.ends_with(['i', 'I']);
    has_number_shape(text) && !(options.clojure && is_imaginary())
        || options.dsl_literals && dsl::has_number_shape(text)
}

fn string<'a>(input: &'a str, options: &Options) -> Lexed<'a> {
    const RAW: &str = r#"""""#;
    let unclosed = value(Kind::UnclosedString, rest);
    match input.strip_prefix(RAW).filter(|_| options.dsl_literals) {
        Some(body) => alt((value(Kind::String, (take_until(RAW), tag(RAW))), unclosed)).parse(body),
        None => alt((value(Kind::String, |input| quoted(input, '"')), unclosed)).parse(input),
    }
}

fn barred_symbol(input: &str) -> Lexed<'_> {
    let closed = value(Kind::Symbol, |input| quoted(input, '|'));
    alt((closed, value(Kind::UnclosedSymbol, rest))).parse(input)
}

#[inline]
fn quoted(input: &str, quote: char) -> Lexed<'_, ()> {
    let plain = || take_till(move |c| c == quote || c == '\\');
    let escaped = (char('\\'), anychar, plain());
    value((), (char(quote), plain(), many0_count(escaped), char(quote))).parse(input)
}

/// Takes in the closing mark too if it is near, so that a pair of curly quotes is one error.
fn curly_quotation(input: &str) -> Lexed<'_> {
    let quoted = take_till(|c| is_curly_quote(c) || is_line_end(c) || matches!(c, '(' | ')'));
    value(Kind::Invalid, opt((quoted, satisfy(is_curly_quote)))).parse(input)
}

fn hash<'a>(before: &str, input: &'a str, options: &Options) -> Lexed<'a> {
    let is_first = matches!(before, "" | "\u{feff}");
    if is_first && let Ok((rest, _)) = shebang(input) {
        return Ok((rest, Kind::Shebang));
    }
    let lang = value(Kind::Lang, (tag("#lang"), space1, take_till1(is_delimiter)));
    if options.clojure {
        return alt((lang, |input| atom(input, options))).parse(input);
    }
    alt((
        value(Kind::Character, preceded(tag("#\\"), character)),
        value(Kind::Open, (char('#'), opt(element_tag), char('('))),
        value(Kind::DatumComment, tag("#;")),
        preceded(tag("#|"), block_comment),
        value(Kind::Keyword, (tag("#:"), |input| quoted(input, '|'))),
        value(Kind::Label, (char('#'), digit1, char('='))),
        value(Kind::Reference, (char('#'), digit1, char('#'))),
        value(Kind::Abbreviation, alt((tag("#'"), tag("#`"), tag("#,@"), tag("#,")))),
        lang,
        take_till1(is_delimiter).map(hash_word),
    ))
    .parse(input)
}

/// The `u8` of `#u8(`, or its like.
fn element_tag(input: &str) -> Lexed<'_, &str> {
    let tag = recognize((satisfy(|c| c.is_ascii_alphabetic()), digit1));
    verify(tag, |tag: &str| Element::within(tag).is_some()).parse(input)
}

fn shebang(input: &str) -> Lexed<'_, &str> {
    preceded((tag("#!"), one_of("/ ")), take_till(is_line_end)).parse(input)
}

fn character(input: &str) -> Lexed<'_, ()> {
    alt((
        value((), (not(satisfy(is_delimiter)), take_till1(is_delimiter))),
        value((), line_ending),
        value((), anychar),
        value((), eof),
    ))
    .parse(input)
}

fn block_comment(mut input: &str) -> Lexed<'_> {
    let mut depth = 1;
    while depth > 0 {
        let mark = alt((value(1, tag("#|")), value(-1, tag("|#")), value(0_isize, anychar)));
        let step: Lexed<'_, isize> =
            preceded(take_till(|c| c == '#' || c == '|'), mark).parse(input);
        let Ok((after, change)) = step else { return Ok(("", Kind::UnclosedComment)) };
        (input, depth) = (after, depth + change);
    }
    Ok((input, Kind::BlockComment))
}

fn hash_word(word: &str) -> Kind {
    match word.as_bytes() {
        _ if ["#t", "#f", "#true", "#false"].iter().any(|name| word.eq_ignore_ascii_case(name)) => {
            Kind::Boolean
        }
        [b'#', b'!', ..] => Kind::Directive,
        [b'#', b':', _, ..] => Kind::Keyword,
        [b'#', b'%', _, ..] => Kind::Symbol,
        [b'#', letter, ..] if b"bodxei".contains(&letter.to_ascii_lowercase()) => Kind::Number,
        _ => Kind::Invalid,
    }
}
