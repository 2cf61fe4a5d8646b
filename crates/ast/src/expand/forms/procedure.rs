//! `lambda` and `case-lambda`.

use std::mem;
use std::sync::Arc;

use osier_reader::{Datum, Name, Span};

use super::options::Options;
use crate::expand::{Expander, Usage};
use crate::{Exp, Global, Keyword, Lambda, Local, Result, Syntax, Var};

const CASE_LAMBDA: &str = "%case-lambda";

/// The names in a parameter list.
pub(super) struct Formals<'a> {
    pub required: Vec<&'a Syntax>,
    pub rest: Option<&'a Syntax>,
}

impl<'a> Formals<'a> {
    pub fn parse(usage: &Usage, formals: &'a Syntax) -> Result<Formals<'a>> {
        Ok(Formals {
            required: formals.items().map(|name| usage.name(name)).collect::<Result<_>>()?,
            rest: formals.dotted_tail().map(|name| usage.name(name)).transpose()?,
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &'a Syntax> {
        self.required.iter().copied().chain(self.rest)
    }
}

impl Expander<'_> {
    pub(crate) fn lambda(&mut self, usage: &Usage) -> Result<Exp> {
        let (formals, body) = usage.head_and_body("parameters")?;
        let span = usage.form.span();
        self.procedure(usage, formals, doc_string(body), span, |this| this.body(body, span))
    }

    pub(crate) fn case_lambda(&mut self, usage: &Usage) -> Result<Exp> {
        let mut clauses = Vec::new();
        for clause in &usage.operands {
            let (items, span) = (clause.to_list().unwrap_or_default(), clause.span());
            let [formals, _, ..] = &items[..] else {
                return Err(usage.malformed(clause, "expected (formals body ...)"));
            };
            let (body, doc) = (&items[1..], doc_string(&items[1..]));
            clauses.push(self.procedure(usage, formals, doc, span, |this| this.body(body, span))?);
        }
        Ok(Exp::call_system(CASE_LAMBDA, clauses, usage.span()))
    }

    /// The procedure of `(define (name . formals) body ...)`. If the name is itself such a header,
    /// the procedure is curried.
    pub(crate) fn defined_procedure(&mut self, usage: &Usage) -> Result<Exp> {
        let (mut header, body) = usage.head_and_body("a name, parameters")?;
        let mut formals = Vec::new();
        while let Some(pair) = header.as_pair() {
            formals.push(&pair.tail);
            header = &pair.head;
        }
        self.curried(usage, &formals, body)
    }

    fn curried(&mut self, usage: &Usage, formals: &[&Syntax], body: &[Syntax]) -> Result<Exp> {
        let span = usage.form.span();
        self.nested(span, |this| match formals.split_last() {
            Some((outermost, inner)) => {
                this.procedure(usage, outermost, doc_string(body), span, |this| {
                    this.curried(usage, inner, body)
                })
            }
            None => this.body(body, span),
        })
    }

    fn procedure(
        &mut self,
        usage: &Usage,
        formals: &Syntax,
        doc: Option<Name>,
        span: &Span,
        body: impl FnOnce(&mut Self) -> Result<Exp>,
    ) -> Result<Exp> {
        let (formals, options) = match usage.keyword {
            Keyword::LambdaStar | Keyword::DefineStar => Options::parse(usage, formals)?,
            _ => (Formals::parse(usage, formals)?, None),
        };
        self.scoped(|this| {
            let params = this.bind_locals(formals.required)?;
            let (rest, body) = match options {
                Some(options) => {
                    let rest = Local::introduced("options", span.clone());
                    let body = this.deferred(|this| this.with_options(usage, options, &rest, body));
                    (Some(rest), body?)
                }
                None => {
                    let rest = formals.rest.map(|name| this.bind_local(name)).transpose()?;
                    (rest, this.deferred(body)?)
                }
            };
            let mut lambda = Lambda::new(params, rest, body, span.clone());
            lambda.doc = doc;
            Ok(lambda.into())
        })
    }

    /// Lowers code that runs only when something calls it.
    pub(super) fn deferred<T>(&mut self, code: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.in_procedure, true);
        let outcome = code(self);
        self.in_procedure = outer;
        outcome
    }

    pub(super) fn bind_locals<'s>(
        &mut self,
        names: impl IntoIterator<Item = &'s Syntax>,
    ) -> Result<Vec<Local>> {
        names.into_iter().map(|name| self.bind_local(name)).collect()
    }
}

/// A string that stands alone is the body's value.
fn doc_string(body: &[Syntax]) -> Option<Name> {
    match body {
        [first, _, ..] if let Some(Datum::String(text)) = first.as_atom() => Some(text.clone()),
        _ => None,
    }
}

/// If `value` is an anonymous procedure, names it after the variable that it is bound to.
pub(crate) fn name_procedure(mut value: Exp, name: &Name) -> Exp {
    let name_clause = |clause: &mut Exp| {
        if let Exp::Lambda(lambda) = clause
            && let Some(lambda) = Arc::get_mut(lambda)
        {
            lambda.name.get_or_insert_with(|| name.clone());
        }
    };
    name_clause(&mut value);
    if let Exp::Call { callee, args, .. } = &mut value
        && let Exp::Var(Var::Global(global, _)) = &**callee
        && *global == Global::system(CASE_LAMBDA)
    {
        args.iter_mut().for_each(name_clause);
    }
    value
}
