//! The patterns that start with an operator, such as `and`, `?` and `$`.

use osier_reader::{Datum, Span};

use super::super::{constant, index};
use super::pattern::{Level, Matcher, Subject, is_atom};
use super::rows::{Exit, Row, Shape, Step};
use super::{call, jump, temporary, var};
use crate::{Exp, Global, Lambda, Local, Result, Syntax, Table, Var};

/// The operands that the operator `word` takes: how few, how many, and how they are written.
fn operands_of(word: &str) -> Option<(usize, usize, &'static str)> {
    Some(match word {
        "quote" => (1, 1, "datum"),
        "quasiquote" => (1, 1, "template"),
        "and" | "or" => (0, usize::MAX, "pattern ..."),
        "not" => (1, usize::MAX, "pattern ..."),
        "?" => (1, usize::MAX, "predicate pattern ..."),
        "=" => (2, 2, "procedure pattern"),
        "$" | "struct" => (1, usize::MAX, "type pattern ..."),
        "@" | "object" => (1, usize::MAX, "type (field pattern) ..."),
        "get" => (1, usize::MAX, "(key pattern) ..."),
        "get!" | "set!" => (1, 1, "name"),
        _ => return None,
    })
}

/// Whether the operator `word` is also a likely name for a variable.
fn is_plain(word: &str) -> bool {
    matches!(word, "struct" | "object" | "get")
}

/// Whether `form` has the operands that `word` takes. `(subject verb object place)` has none.
fn fits(word: &str, form: &Syntax, is_tail: bool) -> bool {
    let Some((fewest, most, _)) = operands_of(word) else { return false };
    let count = form.length() - 1;
    let is_meant = match word {
        "get" => form.items().nth(1).is_some_and(|entry| entry.as_pair().is_some()),
        _ => !(is_tail && is_plain(word) && count == 1),
    };
    is_meant && form.is_list() && (fewest..=most).contains(&count)
}

impl Matcher<'_, '_> {
    /// Matches `form` if it is the use of an operator, and tells whether it is. If it is a quotation
    /// within a quasi-pattern, that changes the `level` of its items.
    pub fn operator(
        &mut self,
        form: &Syntax,
        subject: &Subject,
        level: &mut Level,
        is_tail: bool,
    ) -> Result<bool> {
        let mut items = form.items();
        let (Some(head), second) = (items.next(), items.next()) else { return Ok(false) };
        let (word, count) = (self.word(head).unwrap_or_default(), form.length() - 1);
        if let Some(depth) = *level {
            match (word.as_str(), second.filter(|_| count == 1 && form.is_list())) {
                ("unquote", Some(pattern)) if depth == 0 => {
                    return self.pattern(pattern, subject, None).map(|()| true);
                }
                ("unquote-splicing", Some(_)) if depth == 0 => {
                    return Err(self.malformed(form, "this must stand in a list or a vector"));
                }
                ("unquote" | "unquote-splicing", Some(_)) => *level = Some(depth - 1),
                ("quasiquote", Some(_)) => *level = Some(depth + 1),
                _ => {}
            }
            return Ok(false);
        }
        if let (Some(marker), Some(goal)) = (second, items.next())
            && count == 2
            && form.is_list()
            && self.word(marker).is_some_and(|it| it == "***")
        {
            return self.search(head, goal, subject, form.span()).map(|()| true);
        }
        if matches!(word.as_str(), "unquote" | "unquote-splicing") && count == 1 && !is_tail {
            return Err(self.malformed(form, "a comma belongs in a quasi-pattern, such as `(a ,b)"));
        }
        if fits(&word, form, is_tail) {
            return self.operation(&word, form, subject).map(|()| true);
        }
        match operands_of(&word).filter(|_| !is_tail && !is_plain(&word)) {
            Some((.., shape)) => Err(self.malformed(form, format!("expected ({word} {shape})"))),
            None => Ok(false),
        }
    }

    /// Whether `tail` is one pattern, as `(? p)` is in `(a ... . (? p))`.
    pub fn is_operation(&mut self, tail: &Syntax, level: Level) -> bool {
        let word = tail.items().next().and_then(|head| self.word(head)).unwrap_or_default();
        match level {
            Some(depth) => depth == 0 && word == "unquote" && tail.length() == 2,
            None => fits(&word, tail, true),
        }
    }

    fn operation(&mut self, word: &str, form: &Syntax, subject: &Subject) -> Result<()> {
        let (operands, span) = (Vec::from_iter(form.items().skip(1).cloned()), form.span());
        match (word, &operands[..]) {
            ("quote", [datum]) => self.literal(datum, subject),
            ("quasiquote", [template]) => self.pattern(template, subject, Some(0)),
            ("or", alternatives) => self.either(alternatives, subject, span),
            ("not", patterns) => self.neither(patterns, subject, span),
            ("?", [predicate, patterns @ ..]) => {
                let test = self.application(predicate, subject, span)?;
                self.push(Step::Test(test));
                self.all(patterns, subject)
            }
            ("=", [procedure, pattern]) => {
                let value = self.application(procedure, subject, span)?;
                let value = self.compute(value);
                self.pattern(pattern, &Subject::given(&value), None)
            }
            ("$" | "struct", [of, patterns @ ..]) => {
                let record = self.record(of, subject, span)?;
                patterns.iter().enumerate().try_for_each(|(position, pattern)| {
                    let field = self.part(&record, "%match-field", Some(index(position)));
                    self.pattern(pattern, &field, None)
                })
            }
            ("@" | "object", [of, fields @ ..]) => {
                let record = self.record(of, subject, span)?;
                fields.iter().try_for_each(|entry| {
                    let [name, pattern] = self.entry(entry, "(field pattern)")?;
                    let name = self.expander.datum(self.usage.name(&name)?)?.into_datum();
                    let field = self.part(&record, "%match-field", Some(name));
                    self.pattern(&pattern, &field, None)
                })
            }
            ("get", entries) => entries.iter().try_for_each(|entry| self.keyed(entry, subject)),
            ("get!" | "set!", [name]) => self.accessor(word == "set!", name, subject, form),
            (_, patterns) => self.all(patterns, subject),
        }
    }

    fn all(&mut self, patterns: &[Syntax], subject: &Subject) -> Result<()> {
        patterns.iter().try_for_each(|pattern| self.pattern(pattern, subject, None))
    }

    fn application(&mut self, procedure: &Syntax, subject: &Subject, span: &Span) -> Result<Exp> {
        let procedure = self.expression(procedure)?;
        Ok(Exp::call(procedure, vec![var(&self.load(subject, span))], span.clone()))
    }

    fn entry(&self, entry: &Syntax, shape: &str) -> Result<[Syntax; 2]> {
        let items = entry.to_list().and_then(|items| items.try_into().ok());
        items.ok_or_else(|| self.malformed(entry, format!("expected {shape}")))
    }

    /// A variable that the alternative which matched does not have is false.
    fn either(&mut self, alternatives: &[Syntax], subject: &Subject, span: &Span) -> Result<()> {
        let (mut matched, mut variables) = (Vec::new(), Table::default());
        for pattern in alternatives {
            let (steps, found) = self.apart(false, |it| it.pattern(pattern, subject, None))?;
            let mut values = Table::default();
            for it in found {
                let ident = it.name.as_ident().cloned();
                variables.entry(ident.clone()).or_insert((it.name, it.is_list));
                values.insert(ident, it.value);
            }
            matched.push((steps, values));
        }
        self.expander.meter.charge(matched.len() * variables.len(), span)?;
        let (success, failure) = labels(span);
        let rows = matched.into_iter().map(|(steps, values)| {
            let value = |it| values.get(it).map_or_else(|| constant(Datum::Bool(false), span), var);
            Row::new(steps, jump(&success, variables.keys().map(value).collect()), span)
        });
        let code = self.expander.decide(rows.collect(), &Exit::Jump(failure.clone()))?;
        self.join(code, (success, failure), variables.into_values().collect())
    }

    fn neither(&mut self, patterns: &[Syntax], subject: &Subject, span: &Span) -> Result<()> {
        let ((success, failure), mut rows) = (labels(span), Vec::new());
        for pattern in patterns {
            let (steps, _) = self.apart(false, |it| it.pattern(pattern, subject, None))?;
            rows.push(Row::new(steps, jump(&failure, Vec::new()), span));
        }
        let code = self.expander.decide(rows, &Exit::Jump(success.clone()))?;
        self.join(code, (success, failure), Vec::new())
    }

    /// Runs `code`, which jumps to one of the [`labels`]. A success brings values for the `variables`,
    /// each of which may be a list of matches.
    pub fn join(
        &mut self,
        code: Exp,
        (success, failure): (Local, Local),
        variables: Vec<(Syntax, bool)>,
    ) -> Result<()> {
        let results = Vec::from_iter(variables.iter().map(|_| temporary(success.span())));
        self.push(Step::Failure(failure));
        self.push(Step::Join { code, success, results: results.clone() });
        variables.iter().zip(&results).try_for_each(|((name, is_list), result)| {
            self.variable(name, &Subject::given(result), *is_list)
        })
    }

    /// Requires a record of the type `of`.
    fn record(&mut self, of: &Syntax, subject: &Subject, span: &Span) -> Result<Local> {
        let (of, record) = (self.expression(of)?, self.load(subject, span));
        let shape = match &of {
            Exp::Var(Var::Local(local, _)) => Some(Shape::OfLocalType(local.clone())),
            Exp::Var(Var::Global(global, _)) => Some(Shape::OfGlobalType(global.clone())),
            _ => None,
        };
        let test = call("%match-type?", vec![var(&record), of], span);
        self.push(match shape {
            Some(shape) => Step::Shape(record.clone(), shape, test),
            None => Step::Test(test),
        });
        Ok(record)
    }

    /// One entry of `get`. Its key is a name, which stands for itself, or else an expression.
    fn keyed(&mut self, entry: &Syntax, subject: &Subject) -> Result<()> {
        let ([key, pattern], span) = (self.entry(entry, "(key pattern)")?, entry.span());
        let key = match &key.to_list().unwrap_or_default()[..] {
            [comma, key] if self.word(comma).is_some_and(|it| it == "unquote") => {
                self.expression(key)?
            }
            _ if key.as_ident().is_some() => Exp::Literal(self.expander.datum(&key)?),
            _ => self.expression(&key)?,
        };
        let whole = self.load(subject, span);
        let value = match &key {
            Exp::Literal(key) if is_atom(&key.datum) => {
                self.part_variable(&whole, "get", Some(&key.datum))
            }
            _ => temporary(span),
        };
        // No program can get hold of this value.
        let absent = || Exp::global(Global::system("%match-failure"), span.clone());
        self.push(Step::Let(value.clone(), call("get-or", vec![absent(), var(&whole), key], span)));
        let test = call("not", vec![call("eq?", vec![var(&value), absent()], span)], span);
        self.push(Step::Shape(value.clone(), Shape::Present, test));
        self.pattern(&pattern, &Subject::given(&value), None)
    }

    /// Binds `name` to a procedure that reads or `changes` the place of `subject`.
    fn accessor(
        &mut self,
        changes: bool,
        name: &Syntax,
        subject: &Subject,
        form: &Syntax,
    ) -> Result<()> {
        let (span, source) = (form.span(), subject.source.as_ref().filter(|_| !subject.is_copy));
        let place = source.and_then(|(reader, operands)| {
            let writer = match *reader {
                "car" => "set-car!",
                "cdr" => "set-cdr!",
                "vector-ref" => "vector-set!",
                "%match-field" => "%match-set-field!",
                _ => return None,
            };
            Some((if changes { writer } else { *reader }, operands))
        });
        let Some((procedure, operands)) = place else {
            return Err(self.malformed(form, "this is no place in a pair, a vector or a record"));
        };
        let params = Vec::from_iter(changes.then(|| temporary(span)));
        let args = operands.iter().map(|it| it.exp(span)).chain(params.iter().map(var)).collect();
        let accessor = Lambda::new(params, None, call(procedure, args, span), span.clone());
        let accessor = self.compute(accessor.into());
        self.variable(self.usage.name(name)?, &Subject::given(&accessor), false)
    }
}

/// Where the code of a part of a pattern jumps to when it succeeds, and when it fails.
pub(super) fn labels(span: &Span) -> (Local, Local) {
    (Local::introduced("matched", span.clone()), Local::introduced("failed", span.clone()))
}
