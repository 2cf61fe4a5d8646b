//! The forms that choose. The core's only false value is `false`, so each test goes through
//! `%test`, which makes `nil` that too. The compiler folds it into the test's instruction.

use std::mem;

use osier_ast::{Binding, Exp, Local, Var};
use osier_reader::{Datum, Span};

use super::{Lowerer, Result, Special, Usage, constant};
use crate::library;

/// The standard functions that compile to a test, and give nothing but `true` or `false`.
const PREDICATES: &[&str] = &[
    "=", "<", ">", "<=", ">=", "not", "empty?", "isEmpty", "nil?", "number?", "string?", "symbol?",
    "fn?",
];

impl Lowerer<'_, '_> {
    pub(super) fn conditional(&mut self, form: Usage<'_>) -> Result<Exp> {
        let (test, then, otherwise) = match (form.special, form.operands) {
            (Special::When, [test, body @ ..]) => (test, body, &[][..]),
            (_, [test, branches @ ..]) if matches!(branches.len(), 1 | 2) => {
                (test, &branches[..1], &branches[1..])
            }
            _ => return Err(form.miscounted()),
        };
        let test = as_test(self.exp(test)?);
        let (mut then, mut otherwise) =
            (self.body(then, form.span)?, self.body(otherwise, form.span)?);
        if form.special == Special::Unless {
            mem::swap(&mut then, &mut otherwise);
        }
        Ok(Exp::conditional(test, then, otherwise, form.span.clone()))
    }

    pub(super) fn cond(&mut self, form: Usage<'_>) -> Result<Exp> {
        if let (_, [test]) = form.operands.as_chunks::<2>() {
            return Err(form.wrong(&test.span, "nothing follows this test"));
        }
        let mut parts = self.exps(form.operands)?;
        let mut chain = constant(Datum::Nil, form.span);
        while let (Some(then), Some(test)) = (parts.pop(), parts.pop()) {
            let span = test.span().to(then.span());
            chain = Exp::conditional(as_test(test), then, chain, span);
        }
        Ok(chain)
    }

    pub(super) fn or(&mut self, form: Usage<'_>) -> Result<Exp> {
        let mut earlier = self.exps(form.operands)?;
        let last = earlier.pop().unwrap_or_else(|| constant(Datum::Nil, form.span));
        if earlier.is_empty() {
            return Ok(last);
        }
        let operands = earlier.into_iter().map(nil_as_false).chain([last]).collect();
        Ok(Exp::Or { operands, span: form.span.clone() })
    }

    /// The core's `And` would give `false` for `nil`, so an operand that may be `nil` is kept.
    pub(super) fn and(&mut self, form: Usage<'_>) -> Result<Exp> {
        let mut earlier = self.exps(form.operands)?;
        let mut chain = earlier.pop().unwrap_or_else(|| constant(Datum::Bool(true), form.span));
        while !earlier.is_empty() {
            let others = earlier.iter().rposition(|operand| !self.is_predicate(operand));
            let predicates = earlier.split_off(others.map_or(0, |last| last + 1));
            if !predicates.is_empty() {
                let operands = predicates.into_iter().map(nil_as_false).chain([chain]).collect();
                chain = Exp::And { operands, span: form.span.clone() };
            }
            if let Some(value) = earlier.pop() {
                chain = unless_false(value, chain, form.span);
            }
        }
        Ok(chain)
    }

    fn is_predicate(&self, exp: &Exp) -> bool {
        let Exp::Call { callee, .. } = exp else { return false };
        let Exp::Var(Var::Global(global, _)) = &**callee else { return false };
        PREDICATES.contains(&global.name.as_str()) && !self.services.is_defined(global)
    }
}

/// `value` if it is `nil` or `false`, and else `then`.
fn unless_false(value: Exp, then: Exp, span: &Span) -> Exp {
    let place = value.span().clone();
    let local = Local::introduced("operand", place.clone());
    let kept = || Exp::local(&local, place.clone());
    let body = Exp::conditional(nil_as_false(kept()), then, kept(), span.clone()).into();
    Exp::Let { bindings: vec![Binding { local, value }], body, span: span.clone() }
}

fn as_test(mut exp: Exp) -> Exp {
    let (Exp::And { operands, .. } | Exp::Or { operands, .. }) = &mut exp else {
        return nil_as_false(exp);
    };
    let last = operands.pop().map(|last| osier_reader::grow_stack(|| as_test(last)));
    operands.extend(last);
    exp
}

fn nil_as_false(exp: Exp) -> Exp {
    match &exp {
        Exp::Literal(literal) if literal.datum != Datum::Nil => exp,
        _ => {
            let span = exp.span().clone();
            library::call("%test", vec![exp], &span)
        }
    }
}
