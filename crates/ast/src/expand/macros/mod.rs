//! Macros: the forms that define them, and the expansion of their uses.

mod case;
mod ellipses;
pub mod objects;
mod pattern;
mod procedural;
mod quasi;
mod rules;
mod template;
mod transformer;

use std::sync::Arc;

use osier_reader::{Datum, Diagnostic, Name, Opaque, Sexp, Span};

pub(crate) use case::PatternVariable;

use crate::expand::scope::{Entry, Meaning, NamespaceId, Origin, Scope};
use crate::expand::{Expander, Usage};
use crate::meter::Reservation;
use crate::syntax::{Kind, Mark};
use crate::{Def, Exp, Keyword, Observation, Result, Syntax, error};

pub(crate) struct Macro {
    pub name: Name,
    /// Where its definition names it.
    span: Span,
    /// Where the free identifiers of its templates are sought.
    pub scope: Scope,
    transformer: Transformer,
    _reservation: Reservation,
}

enum Transformer {
    Rules(Vec<rules::Rule>),
    /// That of a `define-macro`.
    Procedure(Opaque),
    Hygienic(transformer::Procedure),
    /// The definition had an error, which its uses are not to repeat.
    Broken,
}

impl Macro {
    /// The marks on the identifiers that it holds.
    pub fn marks(&self) -> impl Iterator<Item = &Arc<Mark>> {
        let (rules, others) = match &self.transformer {
            Transformer::Rules(rules) => (&rules[..], &[][..]),
            Transformer::Hygienic(procedure) => (&[][..], &procedure.marks[..]),
            _ => Default::default(),
        };
        rules.iter().flat_map(|rule| rule.marks.iter().flatten()).chain(others)
    }

    /// Whether it is also expanded where its keyword stands alone, or is assigned.
    pub fn takes_any_use(&self) -> bool {
        matches!(self.transformer, Transformer::Hygienic(_))
    }
    /// Where its definition names it, unless that is in the standard library or in no text.
    pub fn place(&self) -> Option<&Span> {
        (self.scope.namespace != NamespaceId::System && self.span.is_known()).then_some(&self.span)
    }
}

impl Expander<'_> {
    pub(crate) fn expand_macro(&mut self, definition: &Macro, form: &Syntax) -> Result<Syntax> {
        self.meter.charge(1, form.span())?;
        let result = match &definition.transformer {
            Transformer::Rules(rules) => self.apply_rules(definition, rules, form)?,
            Transformer::Procedure(procedure) => self.apply_procedure(procedure, form)?,
            Transformer::Hygienic(procedure) => {
                self.transform(definition, procedure, form, None)?
            }
            Transformer::Broken => {
                return Ok(Syntax::new(Kind::Atom(Datum::Bool(false)), form.span()));
            }
        };
        if self.is_observed {
            self.meter.host.observe(Observation::Expansion { form: form.span(), result: &result });
        }
        Ok(result)
    }

    /// Expands `form`, which is a `set!` of the macro's `keyword`.
    pub(crate) fn expand_assignment(
        &mut self,
        definition: &Macro,
        form: &Syntax,
        keyword: &Syntax,
    ) -> Result<Syntax> {
        match &definition.transformer {
            Transformer::Hygienic(it) => self.transform(definition, it, form, Some(keyword)),
            _ => Err(error::keyword_as_variable(keyword, None)),
        }
    }

    /// Lowers `define-syntax` or `define-macro`.
    pub(crate) fn define_macro(&mut self, usage: &Usage) -> Result<Def> {
        let target = usage.operands.first().ok_or_else(|| usage.expected("a keyword"))?;
        let name = match (usage.keyword, target.as_pair()) {
            (Keyword::DefineMacro, Some(header)) => usage.name(&header.head)?,
            _ => usage.name(target)?,
        };
        let meaning = match &usage.operands[1..] {
            _ if usage.keyword == Keyword::DefineMacro => {
                self.macro_procedure(usage).map(|procedure| {
                    Meaning::Macro(self.new_macro(name, Transformer::Procedure(procedure)))
                })
            }
            [spec] => self.transformer(usage, name, spec),
            _ => Err(usage.expected("a keyword and a transformer")),
        };
        let meaning = self.or_broken(meaning, name)?;
        self.bind(name, meaning)?;
        Ok(Def::Syntax(name.as_symbol().cloned().unwrap_or_default(), name.span().clone()))
    }

    /// Lowers `let-syntax` or `letrec-syntax`. The body is a body, so its definitions are local.
    pub(crate) fn let_syntax(&mut self, usage: &Usage) -> Result<Exp> {
        let (bindings, body) = usage.head_and_body("bindings")?;
        let bindings = usage.pairs(bindings, "(keyword transformer)")?;
        let depth = self.locals.depth();
        self.scoped(|this| {
            let mut unbound = Vec::new();
            for [name, spec] in &bindings {
                let meaning = this.transformer(usage, usage.name(name)?, spec);
                let meaning = this.or_broken(meaning, name)?;
                match usage.keyword {
                    Keyword::LetrecSyntax => this.bind(name, meaning)?,
                    _ => unbound.push((name, meaning)),
                }
            }
            // The macros of `let-syntax` go in a scope that is deeper than the one they see.
            this.locals.open();
            unbound.into_iter().try_for_each(|(name, meaning)| this.bind(name, meaning))?;
            this.observe_scopes(depth, usage.form.span());
            this.body(body, usage.form.span())
        })
    }

    pub(crate) fn syntax_error(&mut self, usage: &Usage) -> Result<Exp> {
        const MOST_IRRITANTS: usize = 10;
        let Some(Datum::String(text)) = usage.operands.first().and_then(Syntax::as_atom) else {
            return Err(usage.expected("a string"));
        };
        let irritants = usage.operands[1..].iter().take(MOST_IRRITANTS);
        let message = irritants.fold(text.to_string(), |text, form| format!("{text} {form}"));
        let mark = usage.form.operator().and_then(|keyword| keyword.mark.as_ref());
        let label =
            mark.map_or("here".into(), |mark| format!("`{}` refuses this", mark.macro_name));
        Err(Diagnostic::error("osier::syntax::syntax_error", message).at(usage.span(), label))
    }

    /// Compiles the `define-syntax` form of a macro of the standard library.
    pub(crate) fn compile_system_macro(&mut self, form: &Sexp) -> Result<Arc<Macro>> {
        self.namespace = NamespaceId::System;
        let usage = Usage::new(Keyword::DefineSyntax, &self.syntax(form, true)?)?;
        let [name, spec] = &usage.operands[..] else {
            return Err(usage.expected("a keyword and a transformer"));
        };
        let rules = self.compile_rules(&Usage::new(Keyword::SyntaxRules, spec)?)?;
        self.warnings.pop().map_or(Ok(()), Err)?;
        Ok(self.new_macro(name, Transformer::Rules(rules)))
    }

    /// What `spec` binds a keyword to: `syntax-rules`, a keyword, or an expression for a procedure.
    fn transformer(&mut self, usage: &Usage, name: &Syntax, spec: &Syntax) -> Result<Meaning> {
        let (spec, operator) = self.expand_operator(spec.clone())?;
        if let Some(Meaning::Keyword(keyword @ Keyword::SyntaxRules)) = operator {
            let rules = self.compile_rules(&Usage::new(keyword, &spec)?)?;
            if let Some(keyword) = name.as_symbol().filter(|_| self.is_observed) {
                let shapes = rules.iter().map(|rule| rule.shape_for(keyword)).collect();
                self.meter.host.observe(Observation::Shapes { place: name.span(), shapes });
            }
            return Ok(Meaning::Macro(self.new_macro(name, Transformer::Rules(rules))));
        }
        let alias = spec.as_ident().map(|ident| self.resolve(ident)).filter(Meaning::is_syntax);
        if let Some(alias) = alias {
            self.observe_link(&spec, Some(name), &Entry::Bound(alias.clone()));
            return Ok(alias);
        }
        let advice = match &operator {
            Some(Meaning::Global(unknown, Origin::Unbound)) => {
                error::near_name(&unknown.name, ["syntax-rules".into()])
            }
            _ => None,
        };
        let is_code = spec.as_pair().is_some() || spec.as_ident().is_some();
        if advice.is_some() || !is_code || !cfg!(feature = "libraries") {
            let error = usage.malformed(&spec, "expected (syntax-rules ...)");
            return Err(error::with_advice(error, advice));
        }
        let procedure = self.hygienic_procedure(&spec)?;
        Ok(Meaning::Macro(self.new_macro(name, Transformer::Hygienic(procedure))))
    }

    fn or_broken(&mut self, meaning: Result<Meaning>, name: &Syntax) -> Result<Meaning> {
        meaning.or_else(|error| {
            self.recover(error)?;
            Ok(Meaning::Macro(self.new_macro(name, Transformer::Broken)))
        })
    }

    fn new_macro(&mut self, name: &Syntax, transformer: Transformer) -> Arc<Macro> {
        let (span, scope) = (name.span().clone(), self.scope());
        let name = name.as_symbol().cloned().unwrap_or_default();
        Arc::new(Macro { name, span, scope, transformer, _reservation: self.meter.reservation() })
    }
}
