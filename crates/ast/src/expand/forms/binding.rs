//! `let`, `let*`, `and-let*`, `letrec`, and the loops: named `let` and `do`.

use std::mem;

use osier_reader::{Datum, Span};

use super::{constant, name_procedure};
use crate::expand::{Expander, Usage};
use crate::{Binding, Exp, Keyword, Lambda, Local, Result, Syntax};

impl Expander<'_> {
    pub(crate) fn parallel_let(&mut self, usage: &Usage) -> Result<Exp> {
        if usage.operands.first().is_some_and(|name| name.as_ident().is_some()) {
            return self.named_let(usage);
        }
        let (bindings, body) = usage.head_and_body("bindings")?;
        let (names, inits) = variables(usage, bindings)?;
        let values = self.expressions(&inits)?;
        self.scoped(|this| {
            let bindings = this.bind_locals(&names)?.into_iter().zip(values).map(binding).collect();
            let body = this.body(body, usage.form.span())?;
            Ok(let_exp(this.simultaneous(bindings), body, usage.span()))
        })
    }

    pub(crate) fn sequential_let(&mut self, usage: &Usage) -> Result<Exp> {
        let (bindings, body) = usage.head_and_body("bindings")?;
        let (names, inits) = variables(usage, bindings)?;
        self.scoped(|this| {
            let mut bindings = Vec::new();
            for (name, init) in names.iter().zip(&inits) {
                let value = this.expression(init)?;
                this.locals.open();
                bindings.push(binding((this.bind_local(name)?, value)));
            }
            Ok(let_exp(bindings, this.body(body, usage.form.span())?, usage.span()))
        })
    }

    pub(crate) fn and_let(&mut self, usage: &Usage) -> Result<Exp> {
        let (claws, body) =
            usage.operands.split_first().ok_or_else(|| usage.expected("a list of bindings"))?;
        let claws = usage.list(claws, "a list of bindings")?;
        self.scoped(|this| {
            let mut tests = Vec::new();
            for claw in &claws {
                let (name, init) = match &claw.to_list().unwrap_or_default()[..] {
                    [] if claw.as_ident().is_some() => (None, this.expression(claw)?),
                    [test] => (None, this.expression(test)?),
                    [name, init] => (Some(usage.name(name)?.clone()), this.expression(init)?),
                    _ => {
                        let expected = "expected (variable init), (test) or a variable";
                        return Err(usage.malformed(claw, expected));
                    }
                };
                this.locals.open();
                tests.push((name.map(|name| this.bind_local(&name)).transpose()?, init));
            }
            let body =
                (!body.is_empty()).then(|| this.body(body, usage.form.span())).transpose()?;
            let whole = tests.into_iter().rfold(body, |rest, (local, init)| {
                let and = |test| Exp::And {
                    operands: [test].into_iter().chain(rest).collect(),
                    span: usage.span(),
                };
                Some(match local {
                    Some(local) => {
                        let body = and(Exp::local(&local, local.span().clone()));
                        let_exp(vec![binding((local, init))], body, usage.span())
                    }
                    None => and(init),
                })
            });
            Ok(whole.unwrap_or_else(|| constant(Datum::Bool(true), usage.form.span())))
        })
    }

    pub(crate) fn letrec(&mut self, usage: &Usage) -> Result<Exp> {
        let (bindings, body) = usage.head_and_body("bindings")?;
        let (names, inits) = variables(usage, bindings)?;
        self.scoped(|this| {
            let locals = this.bind_locals(&names)?;
            let mut bindings =
                locals.into_iter().zip(this.expressions(&inits)?).map(binding).collect();
            let body = this.body(body, usage.form.span())?.into();
            if usage.keyword == Keyword::Letrec {
                bindings = this.simultaneous(bindings).into_iter().map(keep_location).collect();
            }
            Ok(Exp::Letrec { bindings, body, span: usage.span() })
        })
    }

    /// The tree binds variables one by one; `let` and `letrec` bind them after all the inits. That
    /// shows only if an init returns twice and an earlier variable has been assigned in between, so
    /// the values of just those variables wait in temporaries.
    #[inline(never)]
    fn simultaneous(&self, mut bindings: Vec<Binding>) -> Vec<Binding> {
        let last = bindings.iter().rposition(|binding| may_return_twice(&binding.value));
        let mut late = Vec::new();
        for Binding { local, .. } in &mut bindings[..last.unwrap_or(0)] {
            if self.assigned.contains(local) {
                let temporary = Local::introduced(local.name().clone(), local.span().clone());
                let value = Exp::local(&temporary, local.span().clone());
                late.push(Binding { local: mem::replace(local, temporary), value });
            }
        }
        bindings.append(&mut late);
        bindings
    }

    #[inline(never)]
    fn named_let(&mut self, usage: &Usage) -> Result<Exp> {
        let [name, bindings, _, ..] = &usage.operands[..] else {
            return Err(usage.expected("bindings and a body"));
        };
        let (names, inits) = variables(usage, bindings)?;
        let inits = self.expressions(&inits)?;
        self.scoped(|this| {
            let again = this.bind_local(name)?;
            this.locals.open();
            let params = this.bind_locals(&names)?;
            let body = this.body(&usage.operands[2..], usage.form.span())?;
            Ok(loop_exp(again, params, inits, body, usage.span()))
        })
    }

    pub(crate) fn do_loop(&mut self, usage: &Usage) -> Result<Exp> {
        let [specs, exit, commands @ ..] = &usage.operands[..] else {
            return Err(usage.expected("variables and a test"));
        };
        let (mut names, mut inits, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for spec in usage.list(specs, "a list of variables")? {
            let items = spec.to_list().unwrap_or_default();
            let ([name @ step, init] | [name, init, step]) = &items[..] else {
                return Err(usage.malformed(&spec, "expected (variable init [step])"));
            };
            names.push(usage.name(name)?.clone());
            inits.push(self.expression(init)?);
            steps.push(step.clone());
        }
        let exit_items = exit.to_list().unwrap_or_default();
        let Some((test, results)) = exit_items.split_first() else {
            return Err(usage.malformed(exit, "expected (test result ...)"));
        };
        self.scoped(|this| {
            let again = Local::introduced("do", usage.span());
            let params = this.bind_locals(&names)?;
            let steps = this.expressions(&steps)?;
            let test = this.expression(test)?;
            let result = this.sequence(results, exit.span().clone())?;
            let mut round = this.expressions(commands)?;
            round.push(Exp::call(Exp::local(&again, usage.span()), steps, usage.span()));
            let round = Exp::sequence(round, usage.span());
            let body = Exp::conditional(test, result, round, usage.span());
            Ok(loop_exp(again, params, inits, body, usage.span()))
        })
    }
}

fn may_return_twice(init: &Exp) -> bool {
    !matches!(init, Exp::Literal(_) | Exp::Var(_) | Exp::Lambda(_))
}

/// When an init of `letrec` returns again, it assigns its variable and does not make a new one. The
/// tree promises that only for a variable that its own init mentions, so this adds a mention.
fn keep_location(Binding { local, value }: Binding) -> Binding {
    if !may_return_twice(&value) {
        return Binding { local, value };
    }
    let span = value.span().clone();
    let (never, mention) = (constant(Datum::Bool(false), &span), Exp::local(&local, span.clone()));
    Binding { local, value: Exp::conditional(never, mention, value, span) }
}

/// The names and the inits of `((variable init) ...)`.
fn variables(usage: &Usage, bindings: &Syntax) -> Result<(Vec<Syntax>, Vec<Syntax>)> {
    let pairs = usage.pairs(bindings, "(variable init)")?;
    pairs.into_iter().map(|[name, init]| Ok((usage.name(&name)?.clone(), init))).collect()
}

pub(super) fn binding((local, value): (Local, Exp)) -> Binding {
    Binding { value: name_procedure(value, local.name()), local }
}

pub(super) fn let_exp(bindings: Vec<Binding>, body: Exp, span: Span) -> Exp {
    if bindings.is_empty() { body } else { Exp::Let { bindings, body: body.into(), span } }
}

pub(super) fn loop_exp(
    again: Local,
    params: Vec<Local>,
    inits: Vec<Exp>,
    body: Exp,
    span: Span,
) -> Exp {
    let start = Exp::call(Exp::local(&again, again.span().clone()), inits, span.clone());
    let procedure = Lambda::new(params, None, body, span.clone()).into();
    Exp::Letrec { bindings: vec![binding((again, procedure))], body: start.into(), span }
}
