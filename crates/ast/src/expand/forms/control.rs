//! The forms that hand a thunk to the run time: `delay`, `delay-force`, `parameterize` and `guard`.

use crate::expand::{Expander, Usage};
use crate::{Exp, Keyword, Lambda, Local, Result};

impl Expander<'_> {
    pub(crate) fn delay(&mut self, usage: &Usage) -> Result<Exp> {
        let operand = usage.only_operand("one expression")?;
        let delayed = self.deferred(|this| this.expression(operand))?;
        let procedure = if usage.keyword == Keyword::Delay { "%delay" } else { "%delay-force" };
        Ok(Exp::call_system(procedure, vec![thunk(delayed, usage)], usage.span()))
    }

    pub(crate) fn parameterize(&mut self, usage: &Usage) -> Result<Exp> {
        let (bindings, body) = usage.head_and_body("bindings")?;
        let (mut parameters, mut values) = (Vec::new(), Vec::new());
        for [parameter, value] in usage.pairs(bindings, "(parameter value)")? {
            parameters.push(self.expression(&parameter)?);
            values.push(self.expression(&value)?);
        }
        let list = |items| Exp::call_system("list", items, bindings.span().clone());
        let body = thunk(self.body(body, usage.form.span())?, usage);
        Ok(Exp::call_system(
            "%parameterize",
            vec![list(parameters), list(values), body],
            usage.span(),
        ))
    }

    pub(crate) fn guard(&mut self, usage: &Usage) -> Result<Exp> {
        let (catcher, body) = usage.head_and_body("(variable clause ...)")?;
        let (items, span) = (catcher.to_list().unwrap_or_default(), catcher.span());
        let Some((variable, clauses)) = items.split_first() else {
            return Err(usage.malformed(catcher, "expected (variable clause ...)"));
        };
        let handler = self.scoped(|this| -> Result<Exp> {
            let condition = this.bind_local(usage.name(variable)?)?;
            let reraise = Local::introduced("reraise", span.clone());
            let otherwise = Exp::call(Exp::local(&reraise, span.clone()), Vec::new(), span.clone());
            let choice = this.cond_clauses(usage, clauses, otherwise)?;
            Ok(Lambda::new(vec![condition, reraise], None, choice, span.clone()).into())
        })?;
        let body = thunk(self.body(body, usage.form.span())?, usage);
        Ok(Exp::call_system("%guard", vec![body, handler], usage.span()))
    }
}

fn thunk(body: Exp, usage: &Usage) -> Exp {
    Lambda::new(Vec::new(), None, body, usage.span()).into()
}
