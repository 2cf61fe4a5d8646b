//! Procedural macros.

use std::cell::OnceCell;

use osier_ast::{Exp, Global};
use osier_eval::Handle;
use osier_reader::{Datum, Sexp, Span};

use super::{Lowerer, Operator, Result, Special};
use crate::data::Macro;
use crate::data::syntax::Origins;
use crate::library;

impl Lowerer<'_, '_> {
    /// The function of the macro that `global` holds, if it holds one.
    pub fn expander(&mut self, global: &Global) -> Result<Option<Handle>> {
        let Some(value) = self.services.global(global)? else { return Ok(None) };
        self.services.enter(|cx| {
            Ok(cx.value(&value)?.cast().map(|Macro(function)| cx.root(function.value())))
        })
    }

    /// What `expander` makes of the operands of `form`.
    pub fn expand(&mut self, expander: &Handle, form: &Sexp) -> Result<Sexp> {
        let operands = form.as_list().and_then(|items| items.get(1..)).unwrap_or_default();
        let origins = OnceCell::new();
        let expanded = self.services.expand(
            expander,
            &form.span,
            |cx| {
                Origins::of(cx, operands).map(|(made, values)| {
                    _ = origins.set(made);
                    values
                })
            },
            |cx, expansion| {
                origins.get().map(|made| made.form(cx, expansion, &form.span)).transpose()
            },
        )?;
        let (expansion, bytes) = expanded.unwrap_or_else(|| (Datum::Nil.into(), 0));
        // The expansion is held while it is lowered, and may expand in its turn.
        self.services.charge(bytes / size_of::<Sexp>(), &form.span).map(|()| expansion)
    }

    /// A list is expanded as it stands, as in mal. Any other operand is evaluated, as in Clojure.
    pub(super) fn macroexpand(&mut self, operand: &Sexp, span: &Span) -> Result<Exp> {
        let form = match self.operator(operand)? {
            Operator::Special(Special::Quote | Special::Quasiquote) => self.exp(operand)?,
            _ if operand.as_list().is_some() => self.quote(operand)?,
            _ => self.exp(operand)?,
        };
        Ok(library::call("macroexpand", vec![form], span))
    }
}
