//! `syntax-rules`: each rule is checked and compiled once, and its pattern variables become slots.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use osier_reader::{Diagnostic, ErrorKind, Name};

use super::Macro;
use super::case::Input;
use super::ellipses::{Ellipses, Repetition};
use super::pattern::{Capture, Matcher, Pattern};
use super::template::{Level, Template, Transcriber};
use crate::expand::{Expander, Usage};
use crate::syntax::{Ident, Kind, Mark};
use crate::{Keyword, Result, Syntax, Table, error};

pub(super) struct Rule {
    /// The pattern as written, for diagnostics.
    shape: Syntax,
    /// The pattern without its keyword. If it is ill-formed, it matches all that reaches it.
    pattern: Pattern,
    /// Or else what is wrong with the rule.
    template: Result<Template>,
    slots: usize,
    /// The different marks on its literals and its template's identifiers; most often just `None`.
    pub marks: Vec<Option<Arc<Mark>>>,
}

impl Rule {
    /// Its pattern as text, for a macro called `name`.
    pub fn shape_for(&self, name: &Name) -> String {
        let keyword = Syntax::new(Kind::Ident(Ident::plain(name.clone())), self.shape.span());
        let operands = self.shape.as_pair().map(|pair| pair.tail.clone());
        Syntax::list(vec![keyword], operands, self.shape.span()).to_string()
    }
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
    /// For a template of `syntax`, the slots that are filled when it runs.
    pub inputs: Option<Vec<(usize, Input)>>,
    /// Within a `quasisyntax`, how many inner ones are open.
    pub quasi_level: Option<usize>,
}

pub(super) struct Variable {
    pub slot: usize,
    /// How many ellipses it is under in the pattern.
    pub depth: usize,
    /// The innermost of those.
    pub repetition: Option<Repetition>,
    pub name: Syntax,
}

impl<'c, 'a> Compiler<'c, 'a> {
    pub fn new(expander: &'c mut Expander<'a>, literals: &'c HashSet<Ident>) -> Self {
        Compiler {
            expander,
            literals,
            custom_ellipsis: None,
            variables: HashMap::new(),
            slots: 0,
            levels: Vec::new(),
            marks: Table::default(),
            ellipses: Ellipses::default(),
            inputs: None,
            quasi_level: None,
        }
    }

    fn rule(mut self, usage: &Usage, rule: &Syntax) -> Rule {
        let items = rule.to_list().unwrap_or_default();
        let (shape, mut pattern) = (items.first().unwrap_or(rule).clone(), Pattern::Anything);
        let wrong_shape = || usage.malformed(rule, "expected (pattern template)");
        let mut compile = || {
            let operands = items.first().ok_or_else(wrong_shape)?.as_pair();
            let pair =
                operands.ok_or_else(|| usage.malformed(&shape, "expected (_ pattern ...)"))?;
            pattern = self.pattern(&pair.tail, 0)?;
            let [_, template] = &items[..] else { return Err(wrong_shape()) };
            self.whole_template(template)
        };
        let template = compile();
        let marks = self.marks.into_values().collect();
        Rule { shape, pattern, template, slots: self.slots, marks }
    }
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
        let literals = &self.literals(usage, literals)?;
        let compile = |rule: &Syntax| {
            let compiler = Compiler { custom_ellipsis, ..Compiler::new(self, literals) };
            let rule = compiler.rule(usage, rule);
            match &rule.template {
                Err(error) if error.kind() != ErrorKind::Program => return Err(error.clone()),
                Err(error) => self.warn_of_rule(error),
                Ok(_) => {}
            }
            Ok(rule)
        };
        rules.iter().map(compile).collect()
    }

    pub(super) fn literals(&mut self, usage: &Usage, list: &Syntax) -> Result<HashSet<Ident>> {
        let literal = |name: &Syntax| {
            name.as_ident().cloned().ok_or_else(|| usage.malformed(name, "expected a literal name"))
        };
        self.meter.note(list.length());
        usage.list(list, "a list of literals")?.iter().map(literal).collect()
    }

    /// Other Schemes look at a rule only when a use reaches it, so working programs have wrong ones.
    fn warn_of_rule(&mut self, error: &Diagnostic) {
        const MOST_WARNINGS: usize = 20;
        /// What a diagnostic takes up.
        const UNITS: usize = 16;
        self.meter.note(UNITS);
        let mut labels = error.labels();
        let (Some(first), true) = (labels.next(), self.warnings.len() < MOST_WARNINGS) else {
            return;
        };
        if self.warnings.iter().all(|earlier| earlier.span() != Some(first.span())) {
            let warning = Diagnostic::warning(error.code(), error.message());
            let warning = warning.at(first.span(), first.text());
            let warning = labels.fold(warning, |it, label| it.also(label.span(), label.text()));
            let advice = error.help().unwrap_or("a use that reaches this rule is an error");
            self.warnings.push(warning.with_help(advice));
        }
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
                let reached = |error: &Diagnostic| error.clone().also(span, "this use reaches it");
                let template = rule.template.as_ref().map_err(reached)?;
                let Macro { name, span: defined_at, scope, .. } = definition;
                let mark = |older: &Option<_>| Mark::new(older.clone(), *scope, name, defined_at);
                let marks = rule.marks.iter().map(mark).collect();
                return Transcriber { expander: self, slots, marks, span, wraps: false }
                    .build(template);
            }
        }
        Err(no_matching_rule(definition, rules, form))
    }
}

fn no_matching_rule(definition: &Macro, rules: &[Rule], form: &Syntax) -> Diagnostic {
    let name = &definition.name;
    let message = format!("no rule of `{name}` matches this use");
    let is_introduced = form.operator().is_some_and(|keyword| keyword.mark.is_some());
    let label = if is_introduced { format!("this expands to `{form}`") } else { "here".into() };
    let mut error =
        Diagnostic::error("osier::syntax::no_matching_rule", message).at(form.span(), label);
    if definition.span.source().is_some_and(|source| !source.is_builtin()) {
        error = error.also(&definition.span, "the macro is defined here");
    }
    error::with_advice(error, advice_on_shapes(rules.iter().map(|rule| rule.shape_for(name))))
}

pub(super) fn advice_on_shapes(all: impl ExactSizeIterator<Item = String>) -> Option<String> {
    const MOST_SHAPES: usize = 4;
    let count = all.len();
    let mut shapes: Vec<_> = all.take(MOST_SHAPES).collect();
    if count > MOST_SHAPES {
        shapes.push(format!("one of {} more", count - MOST_SHAPES));
    }
    (count > 0).then(|| format!("write {}", shapes.join(" or ")))
}
