//! Following a path through a script's trees.
//!
//! This is a lazy evaluator that knows only variables, calls and the procedures that build data.
//!
//! ```text
//! (define (server port) `((port . ,port)))
//! (list (server 80) (server "81"))            the path 1.port leads to "81"
//! ```
//!
//! The trees cannot tell what was changed as the script ran. So a literal is blamed only if it equals
//! the value at fault, and that test also picks the branch of a conditional.

use std::rc::Rc;

use osier_ast::{Def, Exp, Global, Home, Lambda, Local, Var};
use osier_reader::{Datum, Sexp, Span, grow_stack};
use osier_runtime::{Cx, datum, equal};

use super::Origin;
use crate::convert::path::{Path, Step, key_text};

/// The script may be recursive, so a search gives up after looking at this many nodes.
const MOST_STEPS: usize = 1 << 18;
/// How many calls, conditionals and splices deep it goes.
const MOST_DEPTH: usize = 400;

/// What stands for a value.
#[derive(Clone)]
enum Node<'t> {
    Code(&'t Exp, Scope),
    Datum(&'t Sexp),
    /// A list that is no form of its own: the rest of another, or a call's further arguments.
    Row(Rc<[Piece<'t>]>, &'t Span),
}

/// A stretch of a sequence.
#[derive(Clone)]
enum Piece<'t> {
    Item(Node<'t>),
    /// Items of unknown number, or what follows a dot.
    Unknown(Node<'t>),
}

/// The variables that code sees.
#[derive(Clone, Copy)]
struct Scope {
    /// The index of its innermost binding.
    innermost: Option<usize>,
    /// How many top-level trees have run.
    time: usize,
}

pub(super) struct Search<'t, 'h> {
    cx: Cx<'h>,
    trees: &'t [Exp],
    path: &'t Path,
    /// Each top-level definition, with the index of its tree.
    definitions: Vec<(&'t Global, &'t Exp, usize)>,
    /// Each local variable that has been met, with its value and the scope around it.
    bindings: Vec<(&'t Local, Node<'t>, Scope)>,
    steps: usize,
    depth: usize,
}

impl<'t> Node<'t> {
    fn span(&self) -> &'t Span {
        match *self {
            Node::Code(exp, _) => exp.span(),
            Node::Datum(sexp) => &sexp.span,
            Node::Row(_, span) => span,
        }
    }
}

impl<'t, 'h> Search<'t, 'h> {
    pub fn new(cx: Cx<'h>, trees: &'t [Exp], path: &'t Path) -> Self {
        let mut definitions = Vec::new();
        for (time, tree) in trees.iter().enumerate() {
            let Exp::Def { def, .. } = tree else { continue };
            definitions.extend(def.walk().filter_map(|def| match def {
                Def::Val(defined, value) => Some((&defined.global, value, time)),
                _ => None,
            }));
        }
        Search { cx, trees, path, definitions, bindings: Vec::new(), steps: 0, depth: 0 }
    }

    /// The text that made the value at fault, or the nearest form around it that is known.
    pub fn run(mut self, origin: Origin<'_>) -> Option<Span> {
        let end = Scope { innermost: None, time: self.trees.len() };
        let start = match origin {
            Origin::Variable(name) | Origin::VariableIn(_, name) => {
                self.global(&Global::new(Home::Program, name), end)?
            }
            Origin::Code(span) => {
                // A procedure has the span of the form that defines it.
                let body = self.trees.iter().flat_map(Exp::walk).find_map(|exp| match exp {
                    Exp::Lambda(it) if it.span == *span => Some(Node::Code(&it.body, end)),
                    _ => None,
                });
                let time = self.trees.iter().rposition(|tree| tree.span() == span);
                let form = time.map(|time| Node::Code(&self.trees[time], Scope { time, ..end }));
                form.filter(|it| !matches!(it, Node::Code(Exp::Def { .. } | Exp::Lambda(_), _)))
                    .or(body)?
            }
        };
        self.follow(start, &self.path.steps).cloned()
    }

    /// Pays for `steps`, each of which may keep a binding; `None` once the search must end.
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps += steps;
        let bytes = self.steps.saturating_mul(size_of::<(&Local, Node<'_>, Scope)>());
        if self.steps > MOST_STEPS || self.cx.charge(steps).and(self.cx.reserve(bytes)).is_err() {
            self.steps = MOST_STEPS + 1;
            return None;
        }
        Some(())
    }

    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.spend(1).filter(|()| self.depth < MOST_DEPTH)?;
        self.depth += 1;
        let outcome = grow_stack(|| work(self));
        self.depth -= 1;
        Some(outcome)
    }

    /// Where `steps`, innermost first, lead from `node`; `None` if it cannot have made the value.
    fn follow(&mut self, node: Node<'t>, steps: &[Step]) -> Option<&'t Span> {
        let node = self.resolve(node);
        let nearest = node.span();
        let found = self.deeper(|this| match (&node, steps.split_last()) {
            (&Node::Code(Exp::If { then, otherwise, .. }, scope), _) => {
                match [then, otherwise].map(|it| this.follow(Node::Code(it, scope), steps)) {
                    [Some(_), Some(_)] => Some(nearest),
                    [one, other] => one.or(other),
                }
            }
            (Node::Code(Exp::Unspecified(_), _), Some(_)) => None,
            (Node::Datum(literal), None) => this.may_be_culprit(literal).then_some(nearest),
            (_, None) => Some(nearest),
            (_, Some((step, further))) => match (this.part(&node, step), step) {
                (Some(Piece::Item(key)), Step::Key(_)) => Some(key.span()),
                (Some(Piece::Item(part)), _) => this.follow(part, further),
                (Some(Piece::Unknown(source)), _) => Some(source.span()),
                (None, _) if matches!(node, Node::Datum(_)) && this.steps <= MOST_STEPS => None,
                (None, _) => Some(nearest),
            },
        });
        found.unwrap_or(Some(nearest))
    }

    fn may_be_culprit(&self, literal: &Sexp) -> bool {
        let Some(culprit) = &self.path.culprit else { return true };
        let cx = self.cx;
        let compare = || equal::equal(cx, datum::to_value(cx, literal)?, cx.value(culprit)?);
        compare().unwrap_or(true)
    }

    /// Looks through variables, bodies and calls, to what makes the value of `node`.
    fn resolve(&mut self, mut node: Node<'t>) -> Node<'t> {
        while let Some(next) = self.deeper(|this| this.reduce(&node)).flatten() {
            node = next;
        }
        node
    }

    fn reduce(&mut self, node: &Node<'t>) -> Option<Node<'t>> {
        let (exp, mut scope) = match *node {
            Node::Code(exp, scope) => (exp, scope),
            Node::Datum(Sexp { datum: Datum::Label(_, inner), .. }) => {
                return Some(Node::Datum(inner));
            }
            _ => return None,
        };
        match exp {
            Exp::Literal(literal) => Some(Node::Datum(literal)),
            Exp::Var(Var::Global(global, _)) => self.global(global, scope),
            Exp::Var(Var::Local(local, _)) => loop {
                self.spend(1)?;
                let (bound, value, outer) = self.bindings.get(scope.innermost?)?;
                if *bound == local {
                    return Some(value.clone());
                }
                scope = *outer;
            },
            Exp::Seq { steps, .. } => Some(Node::Code(steps.last()?, scope)),
            Exp::Let { bindings, body, .. } | Exp::Letrec { bindings, body, .. } => {
                for binding in bindings {
                    scope = self.bind(&binding.local, Node::Code(&binding.value, scope), scope)?;
                }
                Some(Node::Code(body, scope))
            }
            Exp::Call { callee, args, span } => match self.resolve(Node::Code(callee, scope)) {
                Node::Code(Exp::Lambda(lambda), home) => {
                    self.enter(lambda, Scope { time: scope.time, ..home }, (args, scope), span)
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// The body of `lambda`, which was made in `scope`, in the call at `span`.
    fn enter(
        &mut self,
        lambda: &'t Lambda,
        mut scope: Scope,
        (args, caller): (&'t [Exp], Scope),
        span: &'t Span,
    ) -> Option<Node<'t>> {
        self.spend(args.len())?;
        let mut args = args.iter().map(|arg| Node::Code(arg, caller));
        for param in &lambda.params {
            scope = self.bind(param, args.next()?, scope)?;
        }
        if let Some(rest) = &lambda.rest {
            scope = self.bind(rest, Node::Row(args.map(Piece::Item).collect(), span), scope)?;
        }
        Some(Node::Code(&lambda.body, scope))
    }

    fn bind(&mut self, local: &'t Local, value: Node<'t>, outer: Scope) -> Option<Scope> {
        self.spend(1)?;
        self.bindings.push((local, value, outer));
        Some(Scope { innermost: Some(self.bindings.len() - 1), ..outer })
    }

    /// What the latest definition of `global` that has run in `scope` gives it.
    fn global(&mut self, global: &Global, scope: Scope) -> Option<Node<'t>> {
        self.spend(self.definitions.len() / 32)?;
        let &(_, value, time) = self.definitions.iter().rfind(|(it, _, time)| {
            // The definitions of one form, such as those of a record type, see each other.
            let has_run = *time < scope.time || (*time == scope.time && self.is_group(*time));
            has_run && (&it.name, &it.home, it.mark) == (&global.name, &global.home, global.mark)
        })?;
        Some(Node::Code(value, Scope { innermost: None, time }))
    }

    fn is_group(&self, time: usize) -> bool {
        matches!(&self.trees[time], Exp::Def { def, .. } if !matches!(**def, Def::Val(..)))
    }

    /// The name and the arguments, if `node` calls a standard procedure.
    fn standard_call(&mut self, node: &Node<'t>) -> Option<(&'t str, Vec<Node<'t>>)> {
        let &Node::Code(Exp::Call { callee, args, .. }, scope) = node else { return None };
        let Node::Code(Exp::Var(Var::Global(global, _)), _) =
            self.resolve(Node::Code(callee, scope))
        else {
            return None;
        };
        self.spend(args.len())?;
        Some((global.standard_name()?, args.iter().map(|arg| Node::Code(arg, scope)).collect()))
    }
}

/// Taking data apart.
impl<'t> Search<'t, '_> {
    /// What `step` leads to in `node`, or else the unknown stretch that must hold it.
    fn part(&mut self, node: &Node<'t>, step: &Step) -> Option<Piece<'t>> {
        let pieces = self.pieces(node);
        let mut unknown = pieces.iter().filter(|piece| matches!(piece, Piece::Unknown(_)));
        let only_unknown = unknown.next().filter(|_| unknown.next().is_none()).cloned();
        match step {
            Step::Rest => rest(&pieces, node.span()).map(Piece::Item),
            Step::Item(index) => {
                let known = pieces.iter().take_while(|it| matches!(it, Piece::Item(_))).count();
                match *index < known {
                    true => pieces.get(*index).cloned(),
                    false => only_unknown.filter(|_| known + 1 == pieces.len()),
                }
            }
            Step::Entry(name) | Step::Key(name) => {
                let entries = self.entries(node, &pieces);
                let found = entries.into_iter().find(|(key, _)| self.is_key(key, name));
                let pick = |(key, value)| if matches!(step, Step::Key(_)) { key } else { value };
                found.map(pick).map(Piece::Item).or(only_unknown)
            }
        }
    }

    fn is_key(&mut self, key: &Node<'t>, name: &str) -> bool {
        let Node::Datum(literal) = self.resolve(key.clone()) else { return false };
        datum::to_value(self.cx, literal).is_ok_and(|key| key_text(self.cx, key) == name)
    }

    /// The stretches of the list or the vector that `node` makes.
    fn pieces(&mut self, node: &Node<'t>) -> Vec<Piece<'t>> {
        let mut pieces = Vec::new();
        self.splice(node.clone(), &mut pieces);
        pieces
    }

    fn splice(&mut self, node: Node<'t>, pieces: &mut Vec<Piece<'t>>) {
        let node = self.resolve(node);
        if self.deeper(|this| this.splice_known(&node, pieces)).flatten().is_none() {
            pieces.push(Piece::Unknown(node));
        }
    }

    fn splice_known(&mut self, node: &Node<'t>, pieces: &mut Vec<Piece<'t>>) -> Option<()> {
        match node {
            Node::Row(row, _) => self.spend(row.len()).map(|()| pieces.extend_from_slice(row))?,
            Node::Datum(literal) => {
                let (items, tail) = match &literal.datum {
                    Datum::List(items) | Datum::Vector(items) => (items, None),
                    Datum::Dotted(items, tail) => (items, Some(tail)),
                    _ => return None,
                };
                self.spend(items.len())?;
                pieces.extend(items.iter().map(Node::Datum).map(Piece::Item));
                pieces.extend(tail.map(|tail| Piece::Unknown(Node::Datum(tail))));
            }
            Node::Code(..) => {
                let (name, mut args) = self.standard_call(node)?;
                let items = match (name, args.len()) {
                    ("list" | "vector" | "values", count) => count,
                    ("cons" | "cons*", count) => count.checked_sub(1)?,
                    ("append" | "vector-append", _) => 0,
                    ("list->vector" | "vector->list" | "list-copy" | "vector-copy", 1) => 0,
                    ("alist->hash-table", 1..) => {
                        args.truncate(1);
                        0
                    }
                    _ => return None,
                };
                pieces.extend(args.drain(..items).map(Piece::Item));
                args.into_iter().for_each(|list| self.splice(list, pieces));
            }
        }
        Some(())
    }

    /// The keys and values that `node` is known to have, in the order in which they count.
    fn entries(&mut self, node: &Node<'t>, pieces: &[Piece<'t>]) -> Vec<(Node<'t>, Node<'t>)> {
        if let Some(("json-object", args)) = self.standard_call(node) {
            return args.as_chunks().0.iter().rev().cloned().map(|[k, v]| (k, v)).collect();
        }
        if let Some(fields) = self.fields(node) {
            return fields;
        }
        let entry = |piece: &Piece<'t>| {
            let Piece::Item(entry) = piece else { return None };
            let entry = self.resolve(entry.clone());
            if let Some(("cons", args)) = self.standard_call(&entry) {
                return <[_; 2]>::try_from(args).ok().map(|[key, value]| (key, value));
            }
            let parts = self.pieces(&entry);
            let Piece::Item(key) = parts.first()? else { return None };
            Some((key.clone(), rest(&parts, entry.span())?))
        };
        pieces.iter().filter_map(entry).collect()
    }

    /// The names and values of the fields, if `node` calls the constructor of a record type.
    fn fields(&mut self, node: &Node<'t>) -> Option<Vec<(Node<'t>, Node<'t>)>> {
        let &Node::Code(Exp::Call { callee, args, .. }, scope) = node else { return None };
        let callee = self.resolve(Node::Code(callee, scope));
        let ("%record-constructor", details) = self.standard_call(&callee)? else { return None };
        let record_type = self.resolve(details.first()?.clone());
        let ("%record-type", declared) = self.standard_call(&record_type)? else { return None };
        let (names, positions) = (self.pieces(declared.get(1)?), self.pieces(details.get(2)?));
        let field = |(position, arg): (&Piece<'t>, &'t Exp)| {
            let Piece::Item(Node::Datum(position)) = position else { return None };
            let index: usize = datum::to_value(self.cx, position).ok()?.cast()?;
            let Piece::Item(name) = names.get(index)? else { return None };
            Some((name.clone(), Node::Code(arg, scope)))
        };
        positions.iter().zip(args).map(field).collect()
    }
}

/// All but the first item of the list at `span`.
fn rest<'t>(pieces: &[Piece<'t>], span: &'t Span) -> Option<Node<'t>> {
    match pieces {
        [Piece::Item(_), Piece::Unknown(tail)] => Some(tail.clone()),
        [Piece::Item(_), rest @ ..] => Some(Node::Row(rest.into(), span)),
        _ => None,
    }
}
