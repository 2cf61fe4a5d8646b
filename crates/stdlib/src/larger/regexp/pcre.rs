//! The usual string syntax. `regex-syntax` parses it. Its own translator could not be stopped, and
//! takes milliseconds for each wide class whose case is ignored, so it is given only the named ones.

use osier_runtime::{Fault, Result, Str, Symbol, Value};
use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{
    self, AssertionKind, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem, ErrorKind, Flag,
    GroupKind, RepetitionKind, RepetitionRange, Span,
};
use regex_syntax::hir::{ClassUnicode as Class, Look};

use super::tree::{Builder, MOST_DEPTH, MOST_SIZE, Mode, Node, invalid, too_large, unsupported};
use crate::larger::char_sets::{class_of, complement_up_to};

#[derive(Clone, Copy, Default)]
struct Flags {
    mode: Mode,
    multi_line: bool,
    dot_matches_all: bool,
    crlf: bool,
    swaps_greed: bool,
}

struct Translator<'a, 'h> {
    builder: &'a mut Builder<'h>,
    text: &'a str,
    flags: Flags,
}

pub(super) fn translate<'h>(
    builder: &mut Builder<'h>,
    text: Str<'h>,
    names: &[Value<'h>],
    mode: Mode,
) -> Result<Node> {
    let (cx, mut flags) = (builder.cx, Flags { mode, ..Flags::default() });
    let mut parser = ParserBuilder::new();
    for &name in names {
        match name.cast().map_or("", Symbol::name) {
            "i" | "case-insensitive" => flags.mode.ignores_case = true,
            "m" | "multi-line" => flags.multi_line = true,
            "s" | "single-line" => flags.dot_matches_all = true,
            "x" | "ignore-space" => _ = parser.ignore_whitespace(true),
            _ => return Err(Fault::wrong_type(cx, "one of the flags i, m, s and x", name)),
        }
    }
    if text.len() > MOST_SIZE {
        return Err(too_large());
    }
    cx.reserve(256 * text.len())?;
    cx.charge(64 * text.len())?;
    let text = &text.to_string();
    let mut translator = Translator { builder, text, flags };
    match parser.nest_limit(MOST_DEPTH).build().parse(text) {
        Ok(ast) => translator.node(&ast),
        Err(error) => Err(match error.kind() {
            ErrorKind::UnsupportedBackreference => unsupported("back-references are"),
            ErrorKind::UnsupportedLookAround => unsupported("look-around is"),
            kind => translator.error(&kind.to_string(), error.span()),
        }),
    }
}

impl Translator<'_, '_> {
    fn error(&self, message: &str, span: &Span) -> Fault {
        let cx = self.builder.cx;
        let index = self.text.char_indices().take_while(|&(at, _)| at < span.start.offset).count();
        match cx.string(self.text) {
            Ok(text) => invalid(format!("{message}, at index {index} of")).with(cx, text.into()),
            Err(fault) => fault,
        }
    }

    fn set_flags(&mut self, given: &ast::Flags) {
        let state = |flag, old| given.flag_state(flag).unwrap_or(old);
        let Flags { mode, multi_line, dot_matches_all, crlf, swaps_greed } = &mut self.flags;
        mode.ignores_case = state(Flag::CaseInsensitive, mode.ignores_case);
        mode.is_ascii = !state(Flag::Unicode, !mode.is_ascii);
        *multi_line = state(Flag::MultiLine, *multi_line);
        *dot_matches_all = state(Flag::DotMatchesNewLine, *dot_matches_all);
        *crlf = state(Flag::CRLF, *crlf);
        *swaps_greed = state(Flag::SwapGreed, *swaps_greed);
    }

    fn each(&mut self, asts: &[Ast]) -> Result<Vec<Node>> {
        asts.iter().map(|ast| self.node(ast)).collect()
    }

    fn node(&mut self, ast: &Ast) -> Result<Node> {
        let class = match ast {
            Ast::Empty(_) => return Ok(Node::Sequence(Vec::new())),
            Ast::Flags(given) => {
                self.set_flags(&given.flags);
                return Ok(Node::Sequence(Vec::new()));
            }
            Ast::Literal(literal) => return self.builder.literal(literal.c, self.flags.mode),
            Ast::Assertion(assertion) => return self.assertion(assertion),
            Ast::Repetition(repetition) => return self.repetition(repetition),
            Ast::Group(group) => return self.group(group),
            Ast::Alternation(choices) => return self.each(&choices.asts).map(Node::Choice),
            Ast::Concat(parts) => return self.each(&parts.asts).map(Node::Sequence),
            Ast::Dot(_) => {
                let ends = if self.flags.crlf { "\r\n" } else { "\n" };
                let ends = ends.chars().filter(|_| !self.flags.dot_matches_all);
                complement_up_to(char::MAX, &class_of(ends.map(|end| (end, end))))
            }
            Ast::ClassUnicode(class) => self.unicode(class)?,
            Ast::ClassPerl(class) => self.perl(class)?,
            Ast::ClassBracketed(class) => self.bracketed(class)?,
        };
        self.builder.class(&class)
    }

    fn assertion(&self, assertion: &ast::Assertion) -> Result<Node> {
        use AssertionKind::*;
        let Flags { mode, multi_line, crlf, .. } = self.flags;
        Ok(match assertion.kind {
            StartLine if multi_line => {
                Node::Look(if crlf { Look::StartCRLF } else { Look::StartLF })
            }
            EndLine if multi_line => Node::Look(if crlf { Look::EndCRLF } else { Look::EndLF }),
            StartLine | StartText => Node::Look(Look::Start),
            EndLine | EndText => Node::Look(Look::End),
            WordBoundary => mode.look(Look::WordUnicode, Look::WordAscii),
            NotWordBoundary => mode.no_word_edge(),
            WordBoundaryStart | WordBoundaryStartAngle => mode.word_start(),
            WordBoundaryEnd | WordBoundaryEndAngle => mode.word_end(),
            _ => return Err(self.error("unrecognized assertion", &assertion.span)),
        })
    }

    fn repetition(&mut self, repetition: &ast::Repetition) -> Result<Node> {
        let (min, max) = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            // `a*+` would be taken for `(?:a*)+`, which matches more.
            RepetitionKind::OneOrMore if matches!(*repetition.ast, Ast::Repetition(_)) => {
                return Err(unsupported("possessive repetition is"));
            }
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        let greedy = repetition.greedy != self.flags.swaps_greed;
        let body = Box::new(self.node(&repetition.ast)?);
        Ok(Node::Repeat { min: min as usize, max: max.map(|max| max as usize), greedy, body })
    }

    fn group(&mut self, group: &ast::Group) -> Result<Node> {
        let outer = self.flags;
        let node = match &group.kind {
            GroupKind::CaptureIndex(_) => {
                self.builder.group(None, outer.mode)(self.node(&group.ast)?)
            }
            GroupKind::CaptureName { name, .. } => {
                self.builder.group(Some(&name.name), outer.mode)(self.node(&group.ast)?)
            }
            GroupKind::NonCapturing(given) => {
                self.set_flags(given);
                self.node(&group.ast)?
            }
        };
        self.flags = outer;
        Ok(node)
    }

    fn named(&self, span: &Span, (before, after): (&str, &str)) -> Result<Class> {
        let name = &self.text[span.start.offset..span.end.offset];
        let class = self.builder.look_up(&format!("{before}{name}{after}"))?;
        class.ok_or_else(|| self.error("unknown Unicode property", span))
    }

    /// Adds the other cases to what `class` is, or is the complement of.
    fn with_cases(&self, class: Class, is_negated: bool) -> Result<Class> {
        let flip = |class| if is_negated { complement_up_to(char::MAX, &class) } else { class };
        self.builder.with_cases(flip(class), self.flags.mode).map(flip)
    }

    fn unicode(&self, class: &ast::ClassUnicode) -> Result<Class> {
        self.with_cases(self.named(&class.span, ("", ""))?, class.is_negated())
    }

    fn perl(&self, class: &ast::ClassPerl) -> Result<Class> {
        let named = self.named(&class.span, ("", ""))?;
        if !self.flags.mode.is_ascii {
            return Ok(named);
        }
        let (mut named, others) = (named, class_of([('\u{80}', char::MAX)]));
        if class.negated {
            named.union(&others)
        } else {
            named.difference(&others)
        }
        Ok(named)
    }

    fn bracketed(&self, class: &ast::ClassBracketed) -> Result<Class> {
        let set = self.set(&class.kind)?;
        Ok(if class.negated { complement_up_to(char::MAX, &set) } else { set })
    }

    fn set(&self, set: &ClassSet) -> Result<Class> {
        let binary = match set {
            ClassSet::Item(item) => return self.item(item),
            ClassSet::BinaryOp(binary) => binary,
        };
        let operation = match binary.kind {
            ClassSetBinaryOpKind::Intersection => Class::intersect,
            ClassSetBinaryOpKind::Difference => Class::difference,
            ClassSetBinaryOpKind::SymmetricDifference => Class::symmetric_difference,
        };
        let mut class = self.set(&binary.lhs)?;
        self.builder.combine(&mut class, operation, &self.set(&binary.rhs)?)?;
        Ok(class)
    }

    fn item(&self, item: &ClassSetItem) -> Result<Class> {
        match item {
            ClassSetItem::Empty(_) => Ok(Class::empty()),
            ClassSetItem::Literal(char) => self.with_cases(class_of([(char.c, char.c)]), false),
            ClassSetItem::Range(run) => {
                self.with_cases(class_of([(run.start.c, run.end.c)]), false)
            }
            ClassSetItem::Ascii(class) => {
                self.with_cases(self.named(&class.span, ("[", "]"))?, class.negated)
            }
            ClassSetItem::Unicode(class) => self.unicode(class),
            ClassSetItem::Perl(class) => self.perl(class),
            ClassSetItem::Bracketed(class) => self.bracketed(class),
            ClassSetItem::Union(union) => {
                let mut class = Class::empty();
                for item in &union.items {
                    self.builder.combine(&mut class, Class::union, &self.item(item)?)?;
                }
                Ok(class)
            }
        }
    }
}
