//! Binding multiple values: `let-values`, `let*-values` and `define-values`.
//!
//! The values are one object at run time. A hidden variable holds it, checked for their number,
//! and each name is bound to a part of it.

use osier_reader::Datum;

use super::binding::let_exp;
use super::procedure::Formals;
use super::{constant, index};
use crate::expand::{Expander, Init, Pending, Usage};
use crate::{Binding, Exp, Keyword, Local, Result, Var};

/// How many values some formals take.
#[derive(Clone, Copy)]
pub(crate) struct ValueCount {
    required: usize,
    has_rest: bool,
}

impl ValueCount {
    fn of(formals: &Formals<'_>) -> ValueCount {
        ValueCount { required: formals.required.len(), has_rest: formals.rest.is_some() }
    }

    pub fn check(self, values: Exp) -> Exp {
        let span = values.span().clone();
        let required = constant(index(self.required), &span);
        let has_rest = constant(Datum::Bool(self.has_rest), &span);
        Exp::call_system("%expect-values", vec![values, required, has_rest], span)
    }

    /// The value for the name at `position`, out of the variable `values`.
    fn part(self, values: &Var, position: usize) -> Exp {
        let procedure = if position < self.required { "%value-ref" } else { "%values-from" };
        let args = vec![Exp::Var(values.clone()), constant(index(position), values.span())];
        Exp::call_system(procedure, args, values.span().clone())
    }
}

impl Expander<'_> {
    pub(crate) fn let_values(&mut self, usage: &Usage) -> Result<Exp> {
        let (clauses, body) = usage.head_and_body("bindings")?;
        let clauses = usage.pairs(clauses, "(formals init)")?;
        self.scoped(|this| {
            let (mut bindings, mut unbound) = (Vec::new(), Vec::new());
            for [formals, init] in &clauses {
                let formals = Formals::parse(usage, formals)?;
                let local = Local::introduced("values", init.span().clone());
                let value = ValueCount::of(&formals).check(this.expression(init)?);
                unbound.push((formals, Var::Local(local.clone(), init.span().clone())));
                bindings.push(Binding { local, value });
                if usage.keyword == Keyword::LetStarValues {
                    this.bind_parts(&mut unbound, &mut bindings)?;
                }
            }
            this.bind_parts(&mut unbound, &mut bindings)?;
            Ok(let_exp(bindings, this.body(body, usage.form.span())?, usage.span()))
        })
    }

    /// Opens a scope with the names of all the `unbound` formals.
    fn bind_parts(
        &mut self,
        unbound: &mut Vec<(Formals<'_>, Var)>,
        bindings: &mut Vec<Binding>,
    ) -> Result<()> {
        self.locals.open();
        for (formals, values) in unbound.drain(..) {
            for (position, name) in formals.names().enumerate() {
                let value = ValueCount::of(&formals).part(&values, position);
                bindings.push(Binding { local: self.bind_local(name)?, value });
            }
        }
        Ok(())
    }

    pub(crate) fn define_values(&mut self, usage: &Usage) -> Result<Vec<Pending>> {
        let [formals, init] = &usage.operands[..] else {
            return Err(usage.expected("formals and an expression"));
        };
        let formals = Formals::parse(usage, formals)?;
        // At top level a name may be bound again, but not by the same definition.
        self.scoped(|this| this.bind_locals(formals.names()))?;
        let count = ValueCount::of(&formals);
        let values = self.hidden_variable("values", init.span())?;
        let mut definitions =
            vec![Pending::variable(values.clone(), Init::Values(init.clone(), count))];
        for (position, name) in formals.names().enumerate() {
            let part = Init::Ready(count.part(&values, position));
            definitions.push(Pending::variable(self.bind_variable(name)?, part));
        }
        Ok(definitions)
    }
}
