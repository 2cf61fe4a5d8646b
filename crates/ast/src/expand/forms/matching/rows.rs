//! From rows of steps to a tree of tests. This is known as a backtracking automaton.
//!
//! Neighbouring rows that start by asking the same of one value make up a *block*, which asks once.
//! When a block fails it calls the next, as a local procedure. That call is always a tail call, so it
//! compiles to a jump and needs no closure. No step and no body is ever copied.

use std::collections::VecDeque;

use hashbrown::HashSet;
use osier_reader::{Datum, Span};

use super::super::binding::let_exp;
use super::{call, constant, jump, var};
use crate::expand::Expander;
use crate::{Binding, Exp, Global, Lambda, Local, Result, Table};

/// What a test that rows can share says of a value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Pair,
    Vector,
    /// It is the atom that is written so.
    Atom(String),
    /// It is what the look-up of a key has found.
    Present,
    /// It is a record of the type in that variable.
    OfLocalType(Local),
    OfGlobalType(Global),
}

impl Shape {
    /// Whether no value has both this shape and another that is exclusive.
    fn is_exclusive(&self) -> bool {
        matches!(self, Shape::Pair | Shape::Vector | Shape::Atom(_))
    }
}

pub(super) enum Step {
    /// Binds a variable, unless an earlier row has done so on the way here.
    Let(Local, Exp),
    /// Fails unless the variable's value has the shape, which the expression tests.
    Shape(Local, Shape, Exp),
    /// Fails unless the expression is true.
    Test(Exp),
    /// Binds a procedure that fails.
    Failure(Local),
    /// Runs `code`, which goes on to the next step by a jump to `success` with values for `results`.
    Join { code: Exp, success: Local, results: Vec<Local> },
}

/// A body, and the steps that lead to it.
pub(super) struct Row {
    steps: VecDeque<Step>,
    body: Exp,
    span: Span,
}

impl Row {
    pub fn new(steps: Vec<Step>, body: Exp, span: &Span) -> Row {
        Row { steps: steps.into(), body, span: span.clone() }
    }

    fn shape(&self) -> Option<(&Local, &Shape)> {
        match self.steps.front()? {
            Step::Shape(subject, shape, _) => Some((subject, shape)),
            _ => None,
        }
    }
}

/// What happens when all rows have failed.
pub(super) enum Exit {
    Jump(Local),
    /// An error at the span, which shows the variable's value and any help.
    Refuse(Local, Span, Option<&'static str>),
}

impl Exit {
    fn code(&self) -> Exp {
        match self {
            Exit::Jump(label) => jump(label, Vec::new()),
            Exit::Refuse(subject, span, help) => {
                let help = help.map(|it| constant(Datum::String(it.into()), span));
                call("%match-failure", [var(subject)].into_iter().chain(help).collect(), span)
            }
        }
    }
}

/// The variables that are bound on the way to a place in the tree, and the shapes that are found.
type Known = HashSet<(Local, Option<Shape>)>;

impl Expander<'_> {
    /// The code that runs the body of the first of `rows` whose steps all succeed.
    pub(super) fn decide(&mut self, rows: Vec<Row>, exit: &Exit) -> Result<Exp> {
        self.rows(rows.into(), exit, &mut Known::new())
    }

    fn rows(&mut self, mut rows: VecDeque<Row>, exit: &Exit, known: &mut Known) -> Result<Exp> {
        let Some(mut first) = rows.pop_front() else { return Ok(exit.code()) };
        let span = first.span.clone();
        // The first row needs these in any case, so all may as well see them.
        let mut bindings = Vec::new();
        loop {
            skip_known(&mut first, known);
            let is_let = |step: &mut Step| matches!(step, Step::Let(..));
            let Some(Step::Let(local, value)) = first.steps.pop_front_if(is_let) else { break };
            known.insert((local.clone(), None));
            bindings.push(Binding { local, value });
        }
        let mut block = vec![first];
        while let Some(mut row) = rows.pop_front() {
            skip_known(&mut row, known);
            let belongs =
                block[0].shape().zip(row.shape()).is_some_and(|((a, one), (b, other))| {
                    a == b && (one == other || one.is_exclusive() && other.is_exclusive())
                });
            if !belongs {
                rows.push_front(row);
                break;
            }
            block.push(row);
        }
        self.meter.charge(block.len(), &span)?;
        let code = self.nested(&span, |this| {
            if rows.is_empty() {
                return this.block(block, exit, known);
            }
            let next = Local::introduced("next", span.clone());
            let code = this.block(block, &Exit::Jump(next.clone()), known)?;
            Ok(with_label(next, Vec::new(), this.rows(rows, exit, known)?, code, &span))
        })?;
        bindings.iter().for_each(|it| _ = known.remove(&(it.local.clone(), None)));
        Ok(let_exp(bindings, code, span))
    }

    /// A block is one row, or else rows that each start with a shape of the same value.
    fn block(&mut self, block: Vec<Row>, exit: &Exit, known: &mut Known) -> Result<Exp> {
        let mut cases = Table::<_, (Exp, VecDeque<Row>)>::default();
        for mut row in block {
            let span = row.span.clone();
            let Some(step) = row.steps.pop_front() else { return Ok(row.body) };
            if let Step::Shape(subject, shape, test) = step {
                let case = cases.entry((subject, Some(shape))).or_insert((test, VecDeque::new()));
                case.1.push_back(row);
                continue;
            }
            let rest = self.rows([row].into(), exit, known)?;
            return Ok(match step {
                Step::Test(test) | Step::Shape(_, _, test) => {
                    Exp::conditional(test, rest, exit.code(), span)
                }
                Step::Let(local, value) => let_exp(vec![Binding { local, value }], rest, span),
                Step::Failure(label) => with_label(label, Vec::new(), exit.code(), rest, &span),
                Step::Join { code, success, results } => {
                    with_label(success, results, rest, code, &span)
                }
            });
        }
        cases.into_iter().try_rfold(exit.code(), |otherwise, (fact, (test, rows))| {
            known.insert(fact.clone());
            let then = self.rows(rows, exit, known)?;
            known.remove(&fact);
            let span = test.span().clone();
            Ok(Exp::conditional(test, then, otherwise, span))
        })
    }
}

fn skip_known(row: &mut Row, known: &Known) {
    let is_known = |step: &mut Step| match step {
        Step::Let(local, _) => known.contains(&(local.clone(), None)),
        Step::Shape(subject, shape, _) => known.contains(&(subject.clone(), Some(shape.clone()))),
        _ => false,
    };
    while row.steps.pop_front_if(is_known).is_some() {}
}

/// `code`, in which a call of `label` goes on with `target`.
fn with_label(label: Local, params: Vec<Local>, target: Exp, code: Exp, span: &Span) -> Exp {
    let value = Lambda::new(params, None, target, label.span().clone()).into();
    let_exp(vec![Binding { local: label, value }], code, span.clone())
}
