//! Text to Cell's syntax tree, with nom.
//!
//! ```text
//! program    = { [expression] ";" }
//! expression = operand { operator operand }        grouped to the right
//! operand    = name "=" expression | primary { "(" [expression { "," expression }] ")" }
//! primary    = number | string | name | function
//! function   = "{" [":" "(" [name { "," name }] ")"] { [expression] ";" } [expression] "}"
//! ```

use std::cell::{Cell, RefCell};

use nom::branch::alt;
use nom::combinator::{eof, opt, peek, verify};
use nom::error::{ErrorKind, ParseError};
use nom::multi::{many0, separated_list0};
use nom::sequence::{preceded, terminated};
use nom::{Err, IResult, Parser};
use osier_reader::{Diagnostic, Source, Span, Token, TokenKind, grow_stack};

use crate::tree::{Expr, Identifier, Kind, Operator};
use crate::{error, lex};

/// How many expressions may lie around one. Each takes some kilobytes of stack.
const MAX_DEPTH: usize = osier_reader::Options::DEFAULT_MAX_DEPTH / 2;

/// The statements of a program, and the warnings about them.
pub(crate) fn parse(source: &Source) -> Result<(Vec<Expr>, Vec<Diagnostic>), Diagnostic> {
    program(source, false)
}

/// As [`parse`], but the end of the text stands for whatever is missing there.
pub(crate) fn parse_unfinished(
    source: &Source,
) -> Result<(Vec<Expr>, Vec<Diagnostic>), Diagnostic> {
    program(source, true)
}

fn program(
    source: &Source,
    may_break_off: bool,
) -> Result<(Vec<Expr>, Vec<Diagnostic>), Diagnostic> {
    let grammar =
        Grammar { source, may_break_off, depth: Cell::new(0), warnings: RefCell::default() };
    let text = lex::after_heading(source.text());
    let statement = terminated(|input| grammar.expression(input), grammar.expect(";", "`;`"));
    let end = grammar.required(preceded(lex::spaces, eof), "a statement");
    let parsed = terminated(grammar.statements(statement), end).parse(text);
    match parsed {
        Ok((_, statements)) => Ok((statements, grammar.warnings.into_inner())),
        Err(Err::Failure(Problem::Wrong(diagnostic))) => Err(diagnostic),
        Err(_) => Err(grammar.unexpected(text, "a statement")),
    }
}

enum Problem {
    /// Another alternative may match.
    Mismatch,
    Wrong(Diagnostic),
}

impl ParseError<&str> for Problem {
    fn from_error_kind(_: &str, _: ErrorKind) -> Problem {
        Problem::Mismatch
    }

    fn append(_: &str, _: ErrorKind, other: Problem) -> Problem {
        other
    }
}

fn fail<T>(diagnostic: Diagnostic) -> Result<T, Err<Problem>> {
    Err(Err::Failure(Problem::Wrong(diagnostic)))
}

type Parsed<'t, T> = IResult<&'t str, T, Problem>;

/// A parser of a `T` in the text `'t`.
trait Rule<'t, T>: Parser<&'t str, Output = T, Error = Problem> {}

impl<'t, T, P: Parser<&'t str, Output = T, Error = Problem>> Rule<'t, T> for P {}

struct Grammar<'t> {
    source: &'t Source,
    may_break_off: bool,
    depth: Cell<usize>,
    warnings: RefCell<Vec<Diagnostic>>,
}

/// Expressions.
impl<'t> Grammar<'t> {
    fn statements(&self, statement: impl Rule<'t, Expr>) -> impl Rule<'t, Vec<Expr>> {
        let empty = || many0(self.mark(";"));
        preceded(empty(), many0(terminated(statement, empty())))
    }

    fn expression(&self, input: &'t str) -> Parsed<'t, Expr> {
        let outer = self.depth.get();
        self.depth.set(outer + 1);
        let operand = |input| {
            if self.depth.get() > MAX_DEPTH + 1 {
                let (_, token) = self.token(input)?;
                return fail(error::too_deep(&self.span(token), MAX_DEPTH));
            }
            grow_stack(|| self.operand(input))
        };
        let operator = (|input| self.token(input)).map_opt(|token| {
            let operator = Operator::ALL.into_iter().find(|known| known.sign() == token.text())?;
            // A chain nests to the right, and the stack of WebAssembly cannot grow to drop a long one.
            self.depth.update(|depth| depth + usize::from(cfg!(target_family = "wasm")));
            Some((operator, self.span(token)))
        });
        let parsed = (operand, many0((operator, self.value(operand)))).parse(input);
        self.depth.set(outer);
        let (rest, (first, others)) = parsed?;
        Ok((rest, self.group(first, others)))
    }

    /// An expression that must follow.
    fn value(&self, rule: impl Rule<'t, Expr>) -> impl Rule<'t, Expr> {
        let missing = self.break_off().map(|span| Expr { kind: Kind::Number(0.0), span });
        self.required(alt((rule, missing)), "a value")
    }

    /// Nests a chain of operations to the right, and warns if arithmetic would do otherwise.
    fn group(&self, first: Expr, others: Vec<((Operator, Span), Expr)>) -> Expr {
        let (operators, mut operands): (Vec<_>, Vec<_>) = others.into_iter().unzip();
        let Some(last) = operands.pop() else { return first };
        let (mut sum_follows, mut any_follows, mut surprise) = (false, false, None);
        let lefts = [first].into_iter().chain(operands).rev();
        let grouped =
            lefts.zip(operators.into_iter().rev()).fold(last, |right, (left, (operator, sign))| {
                let is_surprising = match operator {
                    Operator::Add => false,
                    Operator::Subtract | Operator::Multiply => sum_follows,
                    Operator::Divide => any_follows,
                };
                if is_surprising {
                    surprise = Some((operator, sign, right.span.clone()));
                }
                sum_follows |= matches!(operator, Operator::Add | Operator::Subtract);
                any_follows = true;
                let span = left.span.to(&right.span);
                Expr { kind: Kind::Operation(operator, Box::new([left, right])), span }
            });
        let warning =
            surprise.map(|(operator, sign, right)| error::grouping(operator, &sign, &right));
        self.warnings.borrow_mut().extend(warning);
        grouped
    }

    fn operand(&self, input: &'t str) -> Parsed<'t, Expr> {
        let (mut input, mut operand) = self.primary(input)?;
        while let (rest, Some((args, close))) =
            opt(self.list(|input| self.expression(input))).parse(input)?
        {
            let span = operand.span.to(&close);
            (input, operand) = (rest, Expr { kind: Kind::Call(operand.into(), args), span });
        }
        let (input, Some(_)) = opt(self.mark("=")).parse(input)? else {
            return Ok((input, operand));
        };
        let Kind::Name(name) = &operand.kind else { return fail(error::not_a_name(&operand.span)) };
        let target = Identifier { name: name.clone(), span: operand.span.clone() };
        let (input, value) = self.value(|input| self.expression(input)).parse(input)?;
        let span = target.span.to(&value.span);
        Ok((input, Expr { kind: Kind::Assignment(target, value.into()), span }))
    }

    fn primary(&self, input: &'t str) -> Parsed<'t, Expr> {
        let (rest, token) = self.token(input)?;
        let (text, span) = (token.text(), self.span(token));
        let kind = match token.kind() {
            TokenKind::Symbol => Kind::Name(text.into()),
            TokenKind::Number => {
                Kind::Number(text.parse().or_else(|_| fail(error::bad_number(&span)))?)
            }
            TokenKind::String => Kind::String(
                text[1..text.len() - 1].replace("\r\n", "\n").replace('\r', "\n").into(),
            ),
            TokenKind::UnclosedString if self.may_break_off => Kind::String(text.into()),
            TokenKind::Open if text == "{" => return self.function(rest, span),
            _ => return Err(Err::Error(Problem::Mismatch)),
        };
        Ok((rest, Expr { kind, span }))
    }

    /// What follows the `{` at `open`.
    fn function(&self, input: &'t str, open: Span) -> Parsed<'t, Expr> {
        let name = verify(|input| self.token(input), |token| token.kind() == TokenKind::Symbol)
            .map(|token| Identifier { name: token.text().into(), span: self.span(token) });
        let params =
            preceded(self.mark(":"), self.required(self.list(name), "`(` and the parameters"));
        let end = alt((self.mark(";"), peek(self.closer(&open, "}", "`;`"))));
        let body = self.statements(terminated(|input| self.expression(input), end));
        let (rest, (params, body, close)) =
            (opt(params), body, self.closer(&open, "}", "a statement or `}`")).parse(input)?;
        let params = params.map(|(params, _)| params).unwrap_or_default();
        Ok((rest, Expr { kind: Kind::Function(params, body), span: open.to(&close) }))
    }

    /// Items in parentheses, and the place of the closing one. A comma may follow the last.
    fn list<T>(&self, item: impl Rule<'t, T>) -> impl Rule<'t, (Vec<T>, Span)> {
        let mut items = terminated(separated_list0(self.mark(","), item), opt(self.mark(",")));
        move |input| {
            let (input, open) = self.mark("(").parse(input)?;
            let (input, items) = items.parse(input)?;
            let (input, close) = self.closer(&open, ")", "`,` or `)`").parse(input)?;
            Ok((input, (items, close)))
        }
    }
}

/// Tokens.
impl<'t> Grammar<'t> {
    fn token(&self, input: &'t str) -> Parsed<'t, Token<'t>> {
        let (input, _) = lex::spaces(input)?;
        lex::token(self.source.text(), input).ok_or(Err::Error(Problem::Mismatch))
    }

    fn span(&self, token: Token<'t>) -> Span {
        self.source.span(token.range())
    }

    fn mark(&self, text: &'static str) -> impl Rule<'t, Span> {
        verify(|input| self.token(input), move |token| token.text() == text)
            .map(|token| self.span(token))
    }

    fn expect(&self, text: &'static str, expected: &'static str) -> impl Rule<'t, Span> {
        self.required(alt((self.mark(text), self.break_off())), expected)
    }

    /// The end of the text, if that may stand for what is missing.
    fn break_off(&self) -> impl Rule<'t, Span> {
        let end = self.source.text().len();
        verify(preceded(lex::spaces, eof), |_: &str| self.may_break_off)
            .map(move |_| self.source.span(end..end))
    }

    /// The bracket that closes the one at `open`.
    fn closer(
        &self,
        open: &Span,
        text: &'static str,
        expected: &'static str,
    ) -> impl Rule<'t, Span> {
        move |input| match self.token(input) {
            Err(_) if !self.may_break_off => fail(error::unclosed(open, text)),
            _ => self.expect(text, expected).parse(input),
        }
    }

    /// Makes it an error, which says what was `expected`, if `rule` does not match.
    fn required<T>(&self, mut rule: impl Rule<'t, T>, expected: &'static str) -> impl Rule<'t, T> {
        move |input| match rule.parse(input) {
            Err(Err::Error(_)) => fail(self.unexpected(input, expected)),
            parsed => parsed,
        }
    }

    fn unexpected(&self, input: &'t str, expected: &str) -> Diagnostic {
        let before = &self.source.text()[..self.source.text().len() - input.len()];
        match self.token(input) {
            Ok((_, token)) => error::unexpected(token.kind(), &self.span(token), expected),
            Err(_) => {
                let last = before.floor_char_boundary(before.len().saturating_sub(1));
                error::unfinished(&self.source.span(last..before.len()), expected)
            }
        }
    }
}
