//! `if`, `and`, `or`, `when`, `unless`, `cond` and `case`.

use osier_reader::{Datum, Span};

use super::binding::let_exp;
use super::constant;
use crate::expand::scope::NamespaceId;
use crate::expand::{Expander, Usage};
use crate::{Binding, Exp, Keyword, Local, Result, Syntax};

/// A clause of `case` with more data than this searches a list, and does not test each in turn.
const MOST_TESTS: usize = 8;

/// A clause that is not the `else` clause.
enum Clause {
    /// `(test)`
    Test(Exp),
    /// `(test expression ...)`
    Branch(Exp, Exp),
    /// `(test => receiver)`
    Receiver(Exp, Exp),
}

impl Expander<'_> {
    pub(crate) fn conditional(&mut self, usage: &Usage) -> Result<Exp> {
        let (test, then, otherwise) = match &usage.operands[..] {
            [test, then] => (test, then, None),
            [test, then, otherwise] => (test, then, Some(otherwise)),
            [_, _, _, extra, ..] => return Err(usage.malformed(extra, "one branch too many")),
            _ => return Err(usage.expected("a test and one or two branches")),
        };
        let (test, then) = (self.test(usage, test)?, self.expression(then)?);
        let otherwise = match otherwise {
            Some(otherwise) => self.expression(otherwise)?,
            None => Exp::Unspecified(usage.span()),
        };
        Ok(Exp::conditional(test, then, otherwise, usage.span()))
    }

    pub(crate) fn connective(&mut self, usage: &Usage) -> Result<Exp> {
        let mut operands = Vec::new();
        if let Some((last, tests)) = usage.operands.split_last() {
            for test in tests {
                operands.push(self.test(usage, test)?);
            }
            operands.push(self.expression(last)?);
        }
        Ok(match usage.keyword {
            Keyword::And => Exp::And { operands, span: usage.span() },
            _ => Exp::Or { operands, span: usage.span() },
        })
    }

    pub(crate) fn one_armed(&mut self, usage: &Usage) -> Result<Exp> {
        let (test, body) = usage.head_and_body("a test")?;
        let (test, body) = (self.expression(test)?, self.sequence(body, usage.span())?);
        let nothing = Exp::Unspecified(usage.span());
        Ok(match usage.keyword {
            Keyword::When => Exp::conditional(test, body, nothing, usage.span()),
            _ => Exp::conditional(test, nothing, body, usage.span()),
        })
    }

    /// Lowers a test, which under strict booleans is checked unless the standard library wrote it.
    fn test(&mut self, usage: &Usage, test: &Syntax) -> Result<Exp> {
        let exp = self.expression(test)?;
        let mark = usage.form.operator().and_then(|keyword| keyword.mark.as_ref());
        let is_exempt = self.namespace == NamespaceId::System
            || usage.keyword == Keyword::Guard
            || mark.is_some_and(|mark| mark.is_system);
        if !self.lowerer.strict_booleans || is_exempt {
            return Ok(exp);
        }
        Ok(Exp::call_system("%strict-boolean", vec![exp], test.span().clone()))
    }

    pub(crate) fn cond(&mut self, usage: &Usage) -> Result<Exp> {
        if usage.operands.is_empty() {
            return Err(usage.expected("at least one clause"));
        }
        self.cond_clauses(usage, &usage.operands, Exp::Unspecified(usage.span()))
    }

    /// Lowers the clauses of `cond` or `guard`; `otherwise` is what happens if none is taken.
    pub(super) fn cond_clauses(
        &mut self,
        usage: &Usage,
        clauses: &[Syntax],
        mut otherwise: Exp,
    ) -> Result<Exp> {
        let mut lowered = Vec::new();
        for (position, clause) in clauses.iter().enumerate() {
            let (items, span) = (clause.to_list().unwrap_or_default(), clause.span());
            let Some((test, body)) = items.split_first() else {
                return Err(usage.malformed(clause, "expected (test expression ...)"));
            };
            if self.is_else(usage, test, &clauses[position + 1..])? {
                otherwise = self.clause_body(usage, clause, body)?;
                break;
            }
            let clause = match self.receiver(usage, clause, body)? {
                Some(receiver) => {
                    Clause::Receiver(self.expression(test)?, self.expression(receiver)?)
                }
                None if body.is_empty() => Clause::Test(self.test(usage, test)?),
                None => Clause::Branch(self.test(usage, test)?, self.sequence(body, span.clone())?),
            };
            lowered.push((clause, span));
        }
        Ok(chain(lowered, otherwise, usage.form.span()))
    }

    pub(crate) fn case(&mut self, usage: &Usage) -> Result<Exp> {
        let [key, _, ..] = &usage.operands[..] else {
            return Err(usage.expected("a key and at least one clause"));
        };
        let value = self.expression(key)?;
        let key = Local::introduced("key", key.span().clone());
        let (mut lowered, mut otherwise) = (Vec::new(), Exp::Unspecified(usage.span()));
        for (position, clause) in usage.operands.iter().enumerate().skip(1) {
            let (items, span) = (clause.to_list().unwrap_or_default(), clause.span());
            let Some((data, body)) = items.split_first() else {
                return Err(usage.malformed(clause, "expected ((datum ...) expression ...)"));
            };
            let is_else = self.is_else(usage, data, &usage.operands[position + 1..])?;
            let test = if is_else { None } else { Some(self.membership(usage, &key, data)?) };
            let body = match self.receiver(usage, clause, body)? {
                Some(receiver) => pass(&key, self.expression(receiver)?, span),
                None => self.clause_body(usage, clause, body)?,
            };
            match test {
                Some(test) => lowered.push((Clause::Branch(test, body), span)),
                None => otherwise = body,
            }
        }
        let choice = chain(lowered, otherwise, usage.form.span());
        Ok(let_exp(vec![Binding { local: key, value }], choice, usage.span()))
    }

    /// The test that `key` is among `data`.
    fn membership(&mut self, usage: &Usage, key: &Local, data: &Syntax) -> Result<Exp> {
        let span = data.span();
        let compare = |procedure, literal| {
            Exp::call_system(procedure, vec![Exp::local(key, span.clone()), literal], span.clone())
        };
        let items = usage.list(data, "a list of data")?;
        let items = items.iter().map(|item| self.datum(item));
        if items.len() > MOST_TESTS {
            return Ok(compare("memv", Exp::Literal(self.datum(data)?)));
        }
        let tests = items.map(|item| Ok(compare("eqv?", Exp::Literal(item?))));
        Ok(match <[Exp; 1]>::try_from(tests.collect::<Result<Vec<_>>>()?) {
            Ok([test]) => test,
            Err(tests) if tests.is_empty() => constant(Datum::Bool(false), span),
            Err(operands) => Exp::Or { operands, span: span.clone() },
        })
    }

    /// Whether `test` is `else`, which no clause may follow.
    pub(super) fn is_else(
        &mut self,
        usage: &Usage,
        test: &Syntax,
        later: &[Syntax],
    ) -> Result<bool> {
        match (self.uses_keyword(test, Keyword::Else), later.first()) {
            (true, Some(next)) => Err(usage.malformed(next, "no clause can follow `else`")),
            (is_else, _) => Ok(is_else),
        }
    }

    /// The receiver, if the clause's `body` is `=> receiver`.
    fn receiver<'s>(
        &mut self,
        usage: &Usage,
        clause: &Syntax,
        body: &'s [Syntax],
    ) -> Result<Option<&'s Syntax>> {
        match body {
            [arrow, rest @ ..] if self.uses_keyword(arrow, Keyword::Arrow) => match rest {
                [receiver] => Ok(Some(receiver)),
                _ => Err(usage.malformed(clause, "expected one receiver after `=>`")),
            },
            _ => Ok(None),
        }
    }

    fn clause_body(&mut self, usage: &Usage, clause: &Syntax, body: &[Syntax]) -> Result<Exp> {
        if body.is_empty() {
            return Err(usage.malformed(clause, "this clause has no expression"));
        }
        self.sequence(body, clause.span().clone())
    }
}

/// Links the clauses, from the last to the first, which takes the `whole` form's span.
fn chain(clauses: Vec<(Clause, &Span)>, otherwise: Exp, whole: &Span) -> Exp {
    clauses.into_iter().enumerate().rfold(otherwise, |otherwise, (position, (clause, own))| {
        let span = if position == 0 { whole } else { own }.clone();
        match clause {
            Clause::Test(test) => Exp::Or { operands: vec![test, otherwise], span },
            Clause::Branch(test, body) => Exp::conditional(test, body, otherwise, span),
            Clause::Receiver(value, receiver) => {
                let local = Local::introduced("test", value.span().clone());
                let (test, then) = (Exp::local(&local, own.clone()), pass(&local, receiver, own));
                let choice = Exp::conditional(test, then, otherwise, own.clone());
                let_exp(vec![Binding { local, value }], choice, span)
            }
        }
    })
}

fn pass(argument: &Local, receiver: Exp, span: &Span) -> Exp {
    Exp::call(receiver, vec![Exp::local(argument, span.clone())], span.clone())
}
