//! The patterns that loop: repetitions such as `p ...`, and the tree search `***`.

use osier_reader::{Datum, Span};

use super::super::binding::loop_exp;
use super::super::{constant, index};
use super::operators::labels;
use super::pattern::{Found, Level, Matcher, Operand, Subject};
use super::rows::{Exit, Row, Step};
use super::{call, jump, temporary, var};
use crate::{Exp, Local, Result, Syntax};

/// A pattern for a run of elements.
pub(super) struct Repetition<'s> {
    pattern: &'s Syntax,
    /// That of the list which it stands in.
    span: &'s Span,
    /// Whether the pattern is for the list of them, as after `,@`, and not for each.
    is_spliced: bool,
    is_nonempty: bool,
    /// The least and the most that there may be. One alone is both.
    bounds: Vec<&'s Syntax>,
}

/// How many counts follow the marker `word`, and whether it asks for at least one element.
fn marker(word: &str, level: Level) -> Option<(usize, bool)> {
    match (word, level) {
        ("..." | "___", None | Some(0)) => Some((0, false)),
        ("..1" | "**1", None) => Some((0, true)),
        ("=.." | "..=", None) => Some((1, false)),
        ("*.." | "..*", None) => Some((2, false)),
        _ => None,
    }
}

impl Matcher<'_, '_> {
    /// Whether `syntax` repeats the pattern before it.
    pub fn repeats(&mut self, syntax: &Syntax, level: Level) -> bool {
        self.word(syntax).is_some_and(|word| marker(&word, level).is_some())
    }

    /// The repetition that `list` starts with, and what follows it.
    pub fn repetition<'s>(
        &mut self,
        list: &'s Syntax,
        level: Level,
    ) -> Result<Option<(Repetition<'s>, &'s Syntax)>> {
        let Some(first) = list.as_pair() else { return Ok(None) };
        let plain = |pattern| Repetition {
            pattern,
            span: list.span(),
            is_spliced: false,
            is_nonempty: false,
            bounds: Vec::new(),
        };
        let mut quotation =
            first.head.items().filter(|_| level == Some(0) && first.head.length() == 2);
        if let (Some(comma), Some(pattern)) = (quotation.next(), quotation.next())
            && self.word(comma).is_some_and(|it| it == "unquote-splicing")
        {
            return Ok(Some((Repetition { is_spliced: true, ..plain(pattern) }, &first.tail)));
        }
        let Some(second) = first.tail.as_pair() else { return Ok(None) };
        let found = self.word(&second.head).and_then(|word| marker(&word, level));
        let Some((counts, is_nonempty)) = found else { return Ok(None) };
        let Some(rest) = second.tail.tails().nth(counts) else {
            let label = if counts == 1 {
                "a count must follow this"
            } else {
                "two counts must follow this"
            };
            return Err(self.malformed(&second.head, label));
        };
        let bounds = second.tail.items().take(counts).collect();
        Ok(Some((Repetition { is_nonempty, bounds, ..plain(&first.head) }, rest)))
    }

    /// How many elements `rest`, which follows a repetition, has before its tail.
    fn fixed_length(&mut self, rest: &Syntax, level: Level) -> Result<usize> {
        for (length, tail) in rest.tails().enumerate() {
            if self.is_operation(tail, level) {
                return Ok(length);
            }
            if let Some((repetition, _)) = self.repetition(tail, level)? {
                return Err(
                    self.malformed(repetition.pattern, "only one pattern of a list can repeat")
                );
            }
        }
        Ok(rest.length())
    }

    pub fn repeated_in_list(
        &mut self,
        repetition: Repetition<'_>,
        rest: &Syntax,
        subject: &Subject,
        level: Level,
    ) -> Result<()> {
        let span = repetition.span;
        if rest.is_null() && repetition.bounds.is_empty() {
            if repetition.is_nonempty {
                self.pair(subject, span);
            }
            return self.run(&repetition, subject, false, level);
        }
        let (list, fixed) = (self.load(subject, span), self.fixed_length(rest, level)?);
        let count = self.compute(call(
            "%match-count",
            vec![var(&list), constant(index(fixed), span)],
            span,
        ));
        self.push(Step::Test(var(&count)));
        self.limit(&repetition, &count)?;
        let operands = [list, count].map(Operand::Local);
        self.run(&repetition, &computed("take", &operands, span), true, level)?;
        self.list(rest, &computed("drop", &operands, span), level, true)
    }

    /// Matches the elements of a vector from `start` on. There are enough for `rest`.
    pub fn repeated_in_vector(
        &mut self,
        repetition: Repetition<'_>,
        rest: &Syntax,
        [vector, length]: [&Local; 2],
        start: usize,
        level: Level,
    ) -> Result<()> {
        let span = repetition.span;
        self.fixed_length(rest, level)?;
        let from_end = |this: &mut Self, count| {
            this.compute(call("-", vec![var(length), constant(index(count), span)], span))
        };
        let (count, end) = (from_end(self, start + rest.length()), from_end(self, rest.length()));
        self.limit(&repetition, &count)?;
        let vector = Operand::Local(vector.clone());
        let operands = [vector.clone(), Operand::Constant(index(start)), Operand::Local(end)];
        self.run(&repetition, &computed("vector->list", &operands, span), true, level)?;
        rest.items().enumerate().try_for_each(|(position, pattern)| {
            let position = Operand::Local(from_end(self, rest.length() - position));
            self.pattern(pattern, &computed("vector-ref", &[vector.clone(), position], span), level)
        })
    }

    fn limit(&mut self, repetition: &Repetition<'_>, count: &Local) -> Result<()> {
        let span = repetition.span;
        let test = match repetition.bounds[..] {
            [exact] => call("=", vec![var(count), self.expression(exact)?], span),
            [least, most] => {
                call("<=", vec![self.expression(least)?, var(count), self.expression(most)?], span)
            }
            _ if repetition.is_nonempty => call("positive?", vec![var(count)], span),
            _ => return Ok(()),
        };
        self.push(Step::Test(test));
        Ok(())
    }

    /// Matches all the elements of `list`. If it `is_copy`, it is known to be a proper list.
    fn run(
        &mut self,
        repetition: &Repetition<'_>,
        list: &Subject,
        is_copy: bool,
        level: Level,
    ) -> Result<()> {
        let (pattern, span) = (repetition.pattern, repetition.span);
        if pattern.as_ident().is_some() && (level.is_none() || repetition.is_spliced) {
            if !is_copy && !repetition.is_spliced {
                let list = self.load(list, span);
                self.push(Step::Test(call("list?", vec![var(&list)], span)));
            }
            return self.name(pattern, list, true);
        }
        if repetition.is_spliced {
            return self.pattern(pattern, list, None);
        }
        let (list, rest, again) =
            (self.load(list, span), temporary(span), Local::introduced("repeat", span.clone()));
        let (end, _) = self.apart(false, |it| {
            it.equal(&Subject::given(&rest), Datum::List(Vec::new()), span);
            Ok(())
        })?;
        let element = self.part(&rest, "car", None).local;
        let (steps, found) = self.apart(true, |it| {
            let [car, _] = it.pair(&Subject::given(&rest), span);
            it.pattern(pattern, &Subject { is_copy, ..car }, level)
        })?;
        // A variable for the whole element, as in `(? number? n) ...`, stands for the list itself.
        let (whole, found): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|it| it.value == element);
        let (lists, (success, failure)) = (Lists::of(&found, span), labels(span));
        let next = [call("cdr", vec![var(&rest)], span)].into_iter().chain(lists.extended());
        let rows = vec![
            Row::new(steps, jump(&again, next.collect()), span),
            Row::new(end, jump(&success, lists.each("reverse").collect()), span),
        ];
        let body = self.expander.decide(rows, &Exit::Jump(failure.clone()))?;
        let code = lists.around(again, vec![(rest, var(&list))], body);
        self.join(code, (success, failure), found.into_iter().map(|it| (it.name, true)).collect())?;
        whole.iter().try_for_each(|it| self.variable(&it.name, &Subject::given(&list), true))
    }

    /// `(path *** goal)`: a search in depth. `nodes` are the siblings that are left to try, and `stack`
    /// has those of each level above.
    pub fn search(
        &mut self,
        path: &Syntax,
        goal: &Syntax,
        subject: &Subject,
        span: &Span,
    ) -> Result<()> {
        let (root, nodes, stack) = (self.load(subject, span), temporary(span), temporary(span));
        let first = |this: &mut Self, list| this.pair(&Subject::given(list), span)[0].clone();
        let (arrive, at_goal) = self.apart(false, |it| {
            let node = first(it, &nodes);
            it.pattern(goal, &Subject { is_copy: true, ..node }, None)
        })?;
        let (descend, on_path) = self.apart(true, |it| {
            let node = first(it, &nodes);
            let [head, _] = it.pair(&node, span);
            it.pattern(path, &head, None)
        })?;
        let (lists, (success, failure)) = (Lists::of(&on_path, span), labels(span));
        let again = Local::introduced("search", span.clone());
        let part = |name, of| call(name, vec![var(of)], span);
        let has_more = |list| vec![Step::Test(part("pair?", list))];
        let go = |steps, nodes, stack, lists: Vec<Exp>| {
            Row::new(steps, jump(&again, [nodes, stack].into_iter().chain(lists).collect()), span)
        };
        let results = lists.each("reverse").chain(at_goal.iter().map(|it| var(&it.value)));
        let pushed = call("cons", vec![part("cdr", &nodes), var(&stack)], span);
        let rows = vec![
            Row::new(arrive, jump(&success, results.collect()), span),
            go(descend, part("cdar", &nodes), pushed, lists.extended().collect()),
            go(
                has_more(&nodes),
                part("cdr", &nodes),
                var(&stack),
                lists.locals.iter().map(var).collect(),
            ),
            go(
                has_more(&stack),
                part("car", &stack),
                part("cdr", &stack),
                lists.each("cdr").collect(),
            ),
        ];
        let body = self.expander.decide(rows, &Exit::Jump(failure.clone()))?;
        let empty = constant(Datum::List(Vec::new()), span);
        let code = lists.around(
            again,
            vec![(nodes.clone(), part("list", &root)), (stack.clone(), empty)],
            body,
        );
        let on_path = on_path.into_iter().map(|it| (it.name, true));
        let at_goal = at_goal.into_iter().map(|it| (it.name, it.is_list));
        self.join(code, (success, failure), on_path.chain(at_goal).collect())
    }
}

/// What `reader` gives for `operands`, which no other clause shares.
fn computed(reader: &'static str, operands: &[Operand], span: &Span) -> Subject {
    Subject { source: Some((reader, operands.to_vec())), ..Subject::given(&temporary(span)) }
}

/// The variables of a loop that gather, in reverse, what the variables of a pattern match.
struct Lists<'f> {
    found: &'f [Found],
    locals: Vec<Local>,
    span: &'f Span,
}

impl<'f> Lists<'f> {
    fn of(found: &'f [Found], span: &'f Span) -> Lists<'f> {
        Lists { found, locals: found.iter().map(|_| temporary(span)).collect(), span }
    }

    fn each(&self, procedure: &'static str) -> impl Iterator<Item = Exp> {
        self.locals.iter().map(move |list| call(procedure, vec![var(list)], self.span))
    }

    /// Each with the latest match in front.
    fn extended(&self) -> impl Iterator<Item = Exp> {
        let pairs = self.found.iter().zip(&self.locals);
        pairs.map(|(it, list)| call("cons", vec![var(&it.value), var(list)], self.span))
    }

    /// The loop `again`, over the `others` from their first values, and then over these.
    fn around(self, again: Local, others: Vec<(Local, Exp)>, body: Exp) -> Exp {
        let empty = |list| (list, constant(Datum::List(Vec::new()), self.span));
        let (params, inits) = others.into_iter().chain(self.locals.into_iter().map(empty)).unzip();
        loop_exp(again, params, inits, body, self.span.clone())
    }
}
