//! `define-macro`: unhygienic macros whose procedures the host runs.

use std::mem;

use hashbrown::HashMap;
use osier_reader::{Diagnostic, Name, Opaque, Span};

use crate::expand::forms::name_procedure;
use crate::expand::{Evaluation, Expander, Usage};
use crate::host::no_evaluator;
use crate::host::placed;
use crate::syntax::Ident;
use crate::var::fresh_id;
use crate::{Exp, Result, Syntax, Var};

impl Expander<'_> {
    pub(super) fn macro_procedure(&mut self, usage: &Usage) -> Result<Opaque> {
        let span = usage.form.span();
        let procedure = self.macro_code(span, |this| match &usage.operands[..] {
            [header, ..] if let Some(keyword) = header.operator() => {
                Ok(name_procedure(this.defined_procedure(usage)?, &keyword.name))
            }
            [_, procedure] => this.expression(procedure),
            _ => Err(usage.expected("a keyword and a procedure")),
        })?;
        self.evaluate_macro(&procedure, span)
    }

    /// Has `lower` make the code of a macro, which runs before any local variable has a value.
    pub(super) fn macro_code(
        &mut self,
        span: &Span,
        lower: impl FnOnce(&mut Self) -> Result<Exp>,
    ) -> Result<Exp> {
        self.need_evaluator(span)?;
        let first_own_local = fresh_id();
        let outer = mem::replace(&mut self.transformer_depth, self.locals.depth());
        let procedure = lower(self);
        self.transformer_depth = outer;
        let procedure = procedure?;
        for exp in procedure.walk() {
            if let Some(variable) = exp.used_variable()
                && matches!(variable, Var::Local(local, _) if local.id() < first_own_local)
            {
                return Err(local_in_macro(variable));
            }
        }
        Ok(procedure)
    }

    pub(super) fn evaluate_macro(&mut self, procedure: &Exp, span: &Span) -> Result<Opaque> {
        self.meter.host.lend(self.lowerer);
        self.meter.host.transformer(procedure).map_err(|error| placed(error, span))
    }

    /// Names that the procedure adds mean what they would have meant in place of its use. Those
    /// that it passes on keep their marks, so a hygienic macro can safely use an unhygienic one.
    pub(super) fn apply_procedure(&mut self, procedure: &Opaque, form: &Syntax) -> Result<Syntax> {
        let span = form.span();
        self.need_evaluator(span)?;
        let mut spellings = Spellings::default();
        let sexp = form.to_sexp(&mut |ident| spellings.spell(ident), &mut self.meter)?;
        if self.is_observed {
            self.observe_unlowered(form, |_| None);
        }
        self.meter.host.lend(self.lowerer);
        let expansion = self.meter.host.transform(procedure, &sexp);
        let expansion = expansion.map_err(|error| placed(error, span))?;

        let mark = form.operator().and_then(|keyword| keyword.mark.as_ref());
        let identify = |name: &Name| match spellings.idents.get(name) {
            Some(ident) => ident.clone(),
            None => Ident { name: name.clone(), mark: mark.cloned() },
        };
        Syntax::from_sexp(&expansion, &identify, false, &mut self.meter)
    }

    pub(super) fn need_evaluator(&mut self, span: &Span) -> Result<()> {
        if self.evaluation == Evaluation::Allowed {
            return Ok(());
        }
        self.evaluation = Evaluation::Postponed;
        Err(no_evaluator(span))
    }
}

/// A distinct symbol for each distinct identifier of a form.
#[derive(Default)]
struct Spellings {
    symbols: HashMap<Ident, Name>,
    idents: HashMap<Name, Ident>,
}

impl Spellings {
    fn spell(&mut self, ident: &Ident) -> Name {
        let symbol = self.symbols.entry(ident.clone()).or_insert_with(|| {
            let mut symbol = ident.name.clone();
            while self.idents.contains_key(&symbol) {
                symbol = format!("{symbol}~{}", self.idents.len()).into();
            }
            self.idents.insert(symbol.clone(), ident.clone());
            symbol
        });
        symbol.clone()
    }
}

fn local_in_macro(variable: &Var) -> Diagnostic {
    let message = format!("a macro cannot use the local variable `{}`", variable.name());
    Diagnostic::error("osier::syntax::local_in_macro", message)
        .at(variable.span(), "this has no value yet when the macro runs")
        .with_help("quote the name to put it in the expansion, or define it at top level")
}
