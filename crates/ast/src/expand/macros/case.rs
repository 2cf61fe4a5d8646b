//! Lowering `syntax-case` and `syntax`. Patterns and templates are compiled as for `syntax-rules`, and
//! stand in the tree as opaque constants, which [`objects`](super::objects) runs.
//!
//! ```text
//! (syntax-case x () ((_ a) fender #'(f a)))
//!   ⇒  (let* ((input x) (captures (%syntax-match ⟨(_ a)⟩ input)))
//!        (if (and captures fender) (%syntax-build ⟨(f a)⟩ captures) (%syntax-mismatch … input)))
//! ```

use std::any::Any;
use std::sync::Arc;

use hashbrown::HashSet;
use osier_reader::{Datum, Opaque, Sexp, Span};

use super::pattern::Pattern;
use super::rules::{Compiler, Variable};
use super::template::Template;
use crate::expand::scope::{Meaning, Scope};
use crate::expand::{Expander, Usage};
use crate::meter::Reservation;
use crate::syntax::{Ident, Mark};
use crate::{Binding, Exp, Keyword, Local, Result, Syntax};

/// What a clause of `syntax-case` binds.
pub(crate) struct PatternVariable {
    /// The variable that holds all that the clause has matched.
    captures: Local,
    slot: usize,
    depth: usize,
    pub name: Syntax,
}

/// Where a slot of a template gets its contents.
pub(super) enum Input {
    /// With the place where the template names it.
    Variable(Arc<PatternVariable>, Span),
    Inserted(Syntax),
    Spliced(Syntax),
}

/// How an argument of `%syntax-build` fills its slot.
pub(super) enum Filling {
    /// From that slot of the captures.
    Captured(usize),
    Inserted,
    Spliced,
}

pub(super) struct CasePattern {
    pub pattern: Pattern,
    pub slots: usize,
    pub scope: Scope,
    _reservation: Reservation,
}

pub(super) struct CaseTemplate {
    pub template: Template,
    pub slots: usize,
    pub fillings: Vec<(usize, Filling)>,
    pub marks: Vec<Option<Arc<Mark>>>,
    pub scope: Scope,
    pub span: Span,
    _reservation: Reservation,
}

/// The patterns of a `syntax-case` as they were written, and where that is.
pub(super) struct Shapes(pub Vec<Syntax>, pub Span);

struct Clause {
    captures: Binding,
    test: Exp,
    output: Exp,
}

impl Expander<'_> {
    pub(crate) fn syntax_case(&mut self, usage: &Usage) -> Result<Exp> {
        let [input, literals, clauses @ ..] = &usage.operands[..] else {
            return Err(usage.expected("an expression and a list of literals"));
        };
        let (span, literals) = (usage.span(), self.literals(usage, literals)?);
        let input = Binding {
            local: Local::introduced("input", span.clone()),
            value: self.expression(input)?,
        };
        let lower =
            |clause| self.scoped(|it| it.case_clause(usage, &literals, &input.local, clause));
        let lowered = clauses.iter().map(lower).collect::<Result<Vec<_>>>()?;

        let shapes = clauses.iter().filter_map(|clause| clause.items().next().cloned()).collect();
        let args = vec![
            opaque(Shapes(shapes, span.clone()), &span),
            Exp::local(&input.local, span.clone()),
        ];
        let mismatch = Exp::call_system("%syntax-mismatch", args, span.clone());
        let within = |binding, body: Exp| Exp::Let {
            bindings: vec![binding],
            body: body.into(),
            span: span.clone(),
        };
        let body =
            lowered.into_iter().rfold(mismatch, |others, Clause { captures, test, output }| {
                within(captures, Exp::conditional(test, output, others, span.clone()))
            });
        Ok(within(input, body))
    }

    fn case_clause(
        &mut self,
        usage: &Usage,
        literals: &HashSet<Ident>,
        input: &Local,
        clause: &Syntax,
    ) -> Result<Clause> {
        let (items, span) = (clause.to_list().unwrap_or_default(), clause.span());
        let (shape, fender, output) = match &items[..] {
            [shape, output] => (shape, None, output),
            [shape, fender, output] => (shape, Some(fender), output),
            _ => return Err(usage.malformed(clause, "expected (pattern [fender] output)")),
        };
        let mut compiler = Compiler::new(self, literals);
        let pattern = compiler.pattern(shape, 0)?;
        let Compiler { variables, slots, .. } = compiler;
        let local = Local::introduced("captures", span.clone());
        for Variable { slot, depth, name, .. } in variables.into_values() {
            let variable =
                PatternVariable { captures: local.clone(), slot, depth, name: name.clone() };
            self.bind(&name, Meaning::Pattern(variable.into()))?;
        }
        self.observe_scopes(self.locals.depth() - 1, span);
        let (scope, _reservation) = (self.template_scope(), self.meter.reservation());
        let pattern = opaque(CasePattern { pattern, slots, scope, _reservation }, span);
        let args = vec![pattern, Exp::local(input, span.clone())];
        let mut operands = vec![Exp::local(&local, span.clone())];
        operands.extend(fender.map(|fender| self.expression(fender)).transpose()?);
        Ok(Clause {
            captures: Binding {
                local,
                value: Exp::call_system("%syntax-match", args, span.clone()),
            },
            test: Exp::And { operands, span: span.clone() },
            output: self.expression(output)?,
        })
    }

    /// Lowers `syntax` or `quasisyntax`.
    pub(crate) fn syntax_template(&mut self, usage: &Usage) -> Result<Exp> {
        let (syntax, no_literals) = (usage.only_operand("one template")?, HashSet::new());
        let mut compiler = Compiler::new(self, &no_literals);
        compiler.inputs = Some(Vec::new());
        compiler.quasi_level = (usage.keyword == Keyword::Quasisyntax).then_some(0);
        let template = compiler.whole_template(syntax)?;
        let Compiler { inputs, slots, marks, .. } = compiler;

        let (mut fillings, mut args) = (Vec::new(), Vec::new());
        for (slot, input) in inputs.into_iter().flatten() {
            let (filling, arg) = match input {
                Input::Variable(it, span) => {
                    (Filling::Captured(it.slot), Exp::local(&it.captures, span))
                }
                Input::Inserted(form) => (Filling::Inserted, self.expression(&form)?),
                Input::Spliced(form) => (Filling::Spliced, self.expression(&form)?),
            };
            fillings.push((slot, filling));
            args.push(arg);
        }
        let template = CaseTemplate {
            template,
            slots,
            fillings,
            marks: marks.into_values().collect(),
            scope: self.template_scope(),
            span: syntax.span().clone(),
            _reservation: self.meter.reservation(),
        };
        args.insert(0, opaque(template, syntax.span()));
        Ok(Exp::call_system("%syntax-build", args, usage.span()))
    }

    /// Where the identifiers of a template have their meaning. The transformer's own variables are
    /// gone by the time that its result is lowered.
    fn template_scope(&self) -> Scope {
        Scope { depth: self.transformer_depth, ..self.scope() }
    }
}

impl Compiler<'_, '_> {
    /// In a template of `syntax`, makes `ident` a variable if a `syntax-case` has bound it.
    pub fn adopt(&mut self, ident: &Ident, place: &Syntax) {
        if self.inputs.is_some()
            && !self.variables.contains_key(ident)
            && let Meaning::Pattern(bound) = self.expander.resolve(ident)
        {
            let (depth, name) = (bound.depth, bound.name.clone());
            let slot = self.input(Input::Variable(bound, place.span().clone()));
            self.variables.insert(ident.clone(), Variable { slot, depth, repetition: None, name });
        }
    }

    /// A new slot, for `input`.
    pub fn input(&mut self, input: Input) -> usize {
        self.inputs.get_or_insert_default().push((self.slots, input));
        self.slots += 1;
        self.slots - 1
    }
}

fn opaque(object: impl Any + Send + Sync, span: &Span) -> Exp {
    Exp::Literal(Sexp::new(Datum::Opaque(Opaque::new(object)), span.clone()))
}
