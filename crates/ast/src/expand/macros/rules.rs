//! `syntax-rules`: each rule is checked and compiled once, and its pattern variables become slots.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use osier_reader::{Diagnostic, Span};

use super::Macro;
use super::ellipses::{Ellipses, Repetition};
use super::pattern::{Capture, Matcher, Pattern};
use super::template::{Level, Template, Transcriber};
use crate::expand::{Expander, Usage};
use crate::syntax::{Ident, Kind, Mark};
use crate::{Keyword, Result, Syntax, Table, error};

pub(super) struct Rule {
    /// The pattern as written, for diagnostics.
    shape: Syntax,
    /// The pattern without its keyword.
    pattern: Pattern,
    template: Template,
    slots: usize,
    /// The different marks on its literals and its template's identifiers; most often just `None`.
    pub marks: Vec<Option<Arc<Mark>>>,
}

/// The state of compiling one rule.
pub(super) struct Compiler<'c, 'a> {
    pub expander: &'c mut Expander<'a>,
    pub literals: &'c HashSet<Ident>,
    custom_ellipsis: Option<&'c Ident>,
    pub variables: HashMap<Ident, Variable>,
    pub slots: usize,
    /// The ellipses around the part of the template that is being compiled, outermost first.
    pub levels: Vec<Level>,
    pub marks: Table<u64, Option<Arc<Mark>>>,
    pub ellipses: Ellipses,
}

pub(super) struct Variable {
    pub slot: usize,
    /// How many ellipses it is under in the pattern.
    pub depth: usize,
    /// The innermost of those.
    pub repetition: Option<Repetition>,
    pub span: Span,
}

impl Compiler<'_, '_> {
    pub fn is_ellipsis(&mut self, syntax: &Syntax) -> bool {
        let Some(ident) = syntax.as_ident() else { return false };
        !self.literals.contains(ident)
            && match self.custom_ellipsis {
                Some(ellipsis) => ident == ellipsis,
                None => self.expander.is_keyword(syntax, Keyword::Ellipsis),
            }
    }
}

pub(super) fn ellipsis_error(message: impl Into<String>, at: &Syntax, label: &str) -> Diagnostic {
    Diagnostic::error("osier::syntax::ellipsis", message).at(at.span(), label)
}

pub(super) fn stray_ellipsis(ellipsis: &Syntax) -> Diagnostic {
    ellipsis_error("an ellipsis must follow what it repeats", ellipsis, "this follows nothing")
}

impl Expander<'_> {
    pub(super) fn compile_rules(&mut self, usage: &Usage) -> Result<Vec<Rule>> {
        let custom_ellipsis = usage.operands.first().and_then(Syntax::as_ident);
        let [literals, rules @ ..] = &usage.operands[usize::from(custom_ellipsis.is_some())..]
        else {
            return Err(usage.expected("a list of literals"));
        };
        let literal = |name: &Syntax| {
            name.as_ident().cloned().ok_or_else(|| usage.malformed(name, "expected a literal name"))
        };
        self.meter.note(literals.length());
        let literals = usage.list(literals, "a list of literals")?;
        let literals = &literals.iter().map(literal).collect::<Result<_>>()?;
        let compile = |rule: &Syntax| {
            let items = rule.to_list().unwrap_or_default();
            let [shape, template] = &items[..] else {
                return Err(usage.malformed(rule, "expected (pattern template)"));
            };
            let Some(pair) = shape.as_pair() else {
                return Err(usage.malformed(shape, "expected (_ pattern ...)"));
            };
            let mut compiler = Compiler {
                expander: self,
                literals,
                custom_ellipsis,
                variables: HashMap::new(),
                slots: 0,
                levels: Vec::new(),
                marks: Table::default(),
                ellipses: Ellipses::default(),
            };
            let pattern = compiler.pattern(&pair.tail, 0)?;
            let template = compiler.whole_template(template)?;
            let marks = compiler.marks.into_values().collect();
            Ok(Rule { shape: shape.clone(), pattern, template, slots: compiler.slots, marks })
        };
        rules.iter().map(compile).collect()
    }

    pub(super) fn apply_rules(
        &mut self,
        definition: &Macro,
        rules: &[Rule],
        form: &Syntax,
    ) -> Result<Syntax> {
        let (operands, span) = (form.as_pair().map_or(form, |pair| &pair.tail), form.span());
        let mut slots = Vec::new();
        for rule in rules {
            self.meter.charge(rule.slots.saturating_sub(slots.len()), span)?;
            slots.resize(rule.slots.max(slots.len()), Capture::Nothing);
            let mut matcher =
                Matcher { expander: self, scope: definition.scope, slots: &mut slots };
            if matcher.matches(&rule.pattern, operands)? {
                let Macro { name, span: defined_at, scope, .. } = definition;
                let mark = |older: &Option<_>| Mark::new(older.clone(), *scope, name, defined_at);
                let marks = rule.marks.iter().map(mark).collect();
                return Transcriber { expander: self, slots, marks, span }.build(&rule.template);
            }
        }
        Err(no_matching_rule(definition, rules, form))
    }
}

fn no_matching_rule(definition: &Macro, rules: &[Rule], form: &Syntax) -> Diagnostic {
    const MOST_SHAPES: usize = 4;
    let name = &definition.name;
    let message = format!("no rule of `{name}` matches this use");
    let is_introduced = form.operator().is_some_and(|keyword| keyword.mark.is_some());
    let label = if is_introduced { format!("this expands to `{form}`") } else { "here".into() };
    let mut error =
        Diagnostic::error("osier::syntax::no_matching_rule", message).at(form.span(), label);
    if definition.span.source().is_some_and(|source| !source.is_builtin()) {
        error = error.also(&definition.span, "the macro is defined here");
    }
    let shape = |rule: &Rule| {
        let keyword = Syntax::new(Kind::Ident(Ident::plain(name.clone())), form.span());
        let operands = rule.shape.as_pair().map(|pair| pair.tail.clone());
        Syntax::list(vec![keyword], operands, form.span()).to_string()
    };
    let mut shapes: Vec<_> = rules.iter().take(MOST_SHAPES).map(shape).collect();
    if rules.len() > MOST_SHAPES {
        shapes.push(format!("one of {} more", rules.len() - MOST_SHAPES));
    }
    error::with_advice(error, (!rules.is_empty()).then(|| format!("write {}", shapes.join(" or "))))
}
