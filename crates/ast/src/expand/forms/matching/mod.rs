//! `match` and its kin, after Wright and Shinn.
//!
//! Each pattern becomes a [`Row`] of steps, which test a value and name its parts. [`rows`] then makes
//! one tree of all the rows, in which clauses share the steps that they start with:
//!
//! ```text
//! (match x                      (if (pair? x)
//!   (('a . r) r)          ⇒         (let ((head (car x)))
//!   (('b . _) 2))                     (if (equal? head 'a) (cdr x)
//!                                         (if (equal? head 'b) 2 (%match-failure x))))
//!                                   (%match-failure x))
//! ```

mod operators;
mod pattern;
mod repetition;
mod rows;

use osier_reader::{Datum, Span};

use self::pattern::{Matcher, Subject};
use self::rows::{Exit, Row, Step};
use super::binding::{binding, let_exp, loop_exp};
use super::{constant, index};
use crate::expand::{Expander, Usage};
use crate::{Binding, Exp, Keyword, Lambda, Local, Result, Syntax};

/// The steps of a pattern that must match, and the variable that they start from.
struct Demand {
    subject: Local,
    steps: Vec<Step>,
    span: Span,
}

impl Expander<'_> {
    pub(crate) fn match_value(&mut self, usage: &Usage) -> Result<Exp> {
        let (value, clauses) =
            usage.operands.split_first().ok_or_else(|| usage.expected("a value and clauses"))?;
        let (local, value) = (temporary(value.span()), self.expression(value)?);
        let choice = self.match_clauses(usage, &local, clauses)?;
        Ok(let_exp(vec![Binding { local, value }], choice, usage.span()))
    }

    pub(crate) fn match_lambda(&mut self, usage: &Usage) -> Result<Exp> {
        let subject = temporary(usage.form.span());
        let body = self.deferred(|this| this.match_clauses(usage, &subject, &usage.operands))?;
        Ok(match usage.keyword {
            Keyword::MatchLambda => Lambda::new(vec![subject], None, body, usage.span()).into(),
            _ => Lambda::new(Vec::new(), Some(subject), body, usage.span()).into(),
        })
    }

    fn match_clauses(&mut self, usage: &Usage, subject: &Local, clauses: &[Syntax]) -> Result<Exp> {
        let (mut parts, mut rows) = (Default::default(), Vec::new());
        for clause in clauses {
            let items = clause.to_list().unwrap_or_default();
            let [pattern, _, ..] = &items[..] else {
                return Err(usage.malformed(clause, "expected (pattern body ...)"));
            };
            rows.push(self.scoped(|this| -> Result<Row> {
                let (mut steps, mut body) = (Vec::new(), &items[1..]);
                // As a variable, `else` would spoil every `cond` in the body.
                if !this.uses_keyword(pattern, Keyword::Else) {
                    let mut matcher = Matcher::new(this, usage, &mut parts);
                    steps = matcher.whole(pattern, &Subject::given(subject))?;
                }
                while let [first, rest @ ..] = body {
                    if let Some(name) = this.failure_name(usage, first)? {
                        this.locals.open();
                        steps.push(Step::Failure(this.bind_local(&name)?));
                        body = rest;
                    } else if let (Some(Datum::Keyword(word)), [test, rest @ ..]) =
                        (first.as_atom(), rest)
                    {
                        if word != "when" || rest.is_empty() {
                            return Err(
                                usage.malformed(first, "expected #:when, a test and a body")
                            );
                        }
                        steps.push(Step::Test(this.expression(test)?));
                        body = rest;
                    } else {
                        break;
                    }
                }
                Ok(Row::new(steps, this.body(body, clause.span())?, clause.span()))
            })?);
        }
        let help = clauses.iter().find_map(|clause| advice_on(clause.items().next()?));
        self.decide(rows, &Exit::Refuse(subject.clone(), usage.span(), help))
    }

    /// The name, if `form` is `(=> name)`.
    fn failure_name(&mut self, usage: &Usage, form: &Syntax) -> Result<Option<Syntax>> {
        if !form.items().next().is_some_and(|arrow| self.uses_keyword(arrow, Keyword::Arrow)) {
            return Ok(None);
        }
        match &form.to_list().unwrap_or_default()[..] {
            [_, name] => Ok(Some(usage.name(name)?.clone())),
            _ => Err(usage.malformed(form, "expected (=> name)")),
        }
    }

    pub(crate) fn match_let(&mut self, usage: &Usage) -> Result<Exp> {
        let is_sequential = usage.keyword == Keyword::MatchLetStar;
        let name = usage.operands.first().filter(|it| !is_sequential && it.as_ident().is_some());
        let [bindings, body @ ..] = &usage.operands[usize::from(name.is_some())..] else {
            return Err(usage.expected("bindings and a body"));
        };
        let bindings = usage.pairs(bindings, "(pattern init)")?;
        let mut inits = Vec::new();
        for [_, init] in bindings.iter().filter(|_| !is_sequential) {
            inits.push(self.expression(init)?);
        }
        self.scoped(|this| {
            let again = name.map(|name| this.bind_local(name)).transpose()?;
            let (mut demands, mut subjects) = (Vec::new(), Vec::new());
            for [pattern, init] in &bindings {
                let subject = temporary(usage.form.span());
                let mut steps = Vec::new();
                if is_sequential {
                    steps.push(Step::Let(subject.clone(), this.expression(init)?));
                }
                this.locals.open();
                let mut parts = Default::default();
                let mut matcher = Matcher::new(this, usage, &mut parts);
                steps.extend(matcher.whole(pattern, &Subject::given(&subject))?);
                subjects.push(subject.clone());
                demands.push(Demand { subject, steps, span: pattern.span().clone() });
            }
            let body = this.body(body, usage.form.span())?;
            let body =
                demands.into_iter().try_rfold(body, |body, it| this.demand(usage, it, body))?;
            Ok(match again {
                Some(again) => loop_exp(again, subjects, inits, body, usage.span()),
                None => {
                    let values = subjects.into_iter().zip(inits);
                    let values = values.map(|(local, value)| Binding { local, value });
                    let_exp(values.collect(), body, usage.span())
                }
            })
        })
    }

    /// Each pattern gives a vector of its variables' values, from which they are initialised.
    pub(crate) fn match_letrec(&mut self, usage: &Usage) -> Result<Exp> {
        let (pairs, body) = usage.head_and_body("bindings")?;
        let (pairs, span) = (usage.pairs(pairs, "(pattern init)")?, usage.form.span());
        self.scoped(|this| {
            let mut matched = Vec::new();
            for [pattern, init] in &pairs {
                let (subject, mut parts) = (temporary(span), Default::default());
                let mut matcher = Matcher::new(this, usage, &mut parts);
                let (steps, found) = matcher
                    .apart(false, |it| it.pattern(pattern, &Subject::given(&subject), None))?;
                let locals = this.bind_locals(found.iter().map(|it| &it.name))?;
                let values = found.iter().map(|it| var(&it.value)).collect();
                let demand = Demand { subject, steps, span: pattern.span().clone() };
                matched.push((demand, values, locals, init));
            }
            let mut bindings = Vec::new();
            for (mut demand, values, locals, init) in matched {
                demand.steps.insert(0, Step::Let(demand.subject.clone(), this.expression(init)?));
                let (vector, values) = (temporary(span), call("vector", values, span));
                bindings.push(binding((vector.clone(), this.demand(usage, demand, values)?)));
                for (position, local) in locals.into_iter().enumerate() {
                    let args = vec![var(&vector), constant(index(position), span)];
                    bindings.push(Binding { local, value: call("vector-ref", args, span) });
                }
            }
            Ok(Exp::Letrec { bindings, body: this.body(body, span)?.into(), span: span.clone() })
        })
    }

    fn demand(&mut self, usage: &Usage, demand: Demand, body: Exp) -> Result<Exp> {
        let exit = Exit::Refuse(demand.subject, demand.span, None);
        self.decide(vec![Row::new(demand.steps, body, usage.form.span())], &exit)
    }
}

/// Help for a failed match, if `pattern` looks like one of Racket's.
fn advice_on(pattern: &Syntax) -> Option<&'static str> {
    matches!(pattern.operator()?.name.as_str(), "list" | "list*" | "list-rest" | "cons" | "vector")
        .then_some("in a pattern, `list`, `cons` and `vector` are variables: write (a b), (a . b) or #(a b)")
}

/// A check takes a variable at the `span` of a name for that name's, so this must be a wider one.
fn temporary(span: &Span) -> Local {
    Local::introduced("value", span.clone())
}

fn var(local: &Local) -> Exp {
    Exp::local(local, local.span().clone())
}

fn call(name: &'static str, args: Vec<Exp>, span: &Span) -> Exp {
    Exp::call_system(name, args, span.clone())
}

/// A tail call of a local procedure, which the compiler makes a jump of.
fn jump(label: &Local, args: Vec<Exp>) -> Exp {
    Exp::call(var(label), args, label.span().clone())
}
