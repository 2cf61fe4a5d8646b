//! From `Exp` to the compiler's tree, with copy and constant propagation: a variable that is bound
//! to a constant or to another variable, and is never assigned, is replaced by that.
//!
//! ```text
//! (lambda (x)                             (lambda (x)
//!   (let ((y x) (two 2) (sum 0))    ⇒       (let (([sum] 0))
//!     (set! sum (* two y))))                  (set! [sum] (* 2 x))))
//! ```
//!
//! A variable that is assigned gets a box, written `[sum]`, so that closures and continuations can
//! copy it and still share it. That is known as assignment conversion. [`known`] and [`letrec`] do
//! their work during this same walk.

mod definitions;
mod known;
mod lent;
mod letrec;
mod probes;

use std::sync::Arc;

use known::Inliner;
pub(crate) use known::inlinable_size;
use lent::Lent;
use letrec::Groups;
use osier_ast::{self as ast, Binding, Def, Exp, Global, Lambda, Library, Local};
use osier_reader::{Diagnostic, Span, grow_stack};
use osier_runtime::{Fault, Result, Value, datum};
use osier_vm::bytecode::{Inlining, Place, Subject};
use osier_vm::internal;
use probes::Probes;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::link::{Linker, refuse_if_standard};
use crate::source::{NODE_BYTES, heading};
use crate::tree::{Function, Kind, Node, Var, Variable};

pub(crate) struct Converter<'l, 'i, 'h> {
    pub linker: &'l mut Linker<'i, 'h>,
    pub is_system: bool,
    pub variables: Vec<Variable>,
    groups: Groups,
    inliner: Inliner<'h>,
    probes: Option<Probes>,
    lent: Option<Lent>,
    pub within: Option<Arc<Inlining>>,
    scope: FxHashMap<u64, Meaning<'h>>,
    /// What each binding in scope has replaced, innermost last.
    shadowed: Vec<(u64, Option<Meaning<'h>>)>,
    assigned: FxHashSet<u64>,
    function_count: usize,
    node_count: usize,
    /// How deep the tree may be at the node that is being made. Only counted in WebAssembly.
    depth: usize,
}

/// What a local of the source stands for.
#[derive(Clone, Copy)]
pub(crate) enum Meaning<'h> {
    Variable(Var),
    Constant(Value<'h>),
}

/// The roots of trees.
impl<'l, 'i, 'h> Converter<'l, 'i, 'h> {
    pub fn new(linker: &'l mut Linker<'i, 'h>, is_system: bool) -> Self {
        Converter {
            probes: (linker.tables.debugging && !is_system).then(Probes::default),
            lent: None,
            linker,
            is_system,
            variables: Vec::new(),
            groups: Groups::default(),
            inliner: Inliner::default(),
            within: None,
            scope: FxHashMap::default(),
            shadowed: Vec::new(),
            assigned: FxHashSet::default(),
            function_count: 0,
            node_count: 0,
            depth: 0,
        }
    }

    pub fn finish(self) -> Vec<Variable> {
        self.variables
    }

    pub fn top_level(&mut self, exp: &Exp) -> Result<Function<'h>> {
        if let Exp::Def { def, .. } = exp {
            return self.top_level_definition(def);
        }
        self.begin_step(None, exp);
        let body = self.root_value(exp)?;
        Ok(self.thunk(body))
    }

    pub fn top_level_definition(&mut self, def: &Def) -> Result<Function<'h>> {
        let body = self.definitions(std::slice::from_ref(def))?;
        Ok(self.thunk(body))
    }

    pub fn library(&mut self, library: &Library, has_run: &Global) -> Result<Function<'h>> {
        let mut steps = Vec::from_iter(self.dropped_definitions(library).transpose()?);
        steps.push(self.definitions(&library.body)?);
        let done = self.define(has_run, &library.span, Kind::Constant(Value::TRUE).into())?;
        steps.push(done);
        Ok(self.thunk(Node::sequence(steps)))
    }

    /// Converts the `lambda` that `closure` is to run.
    pub fn procedure(&mut self, lambda: &Lambda, closure: Value<'h>) -> Result<Function<'h>> {
        self.inliner.set_root(closure, lambda);
        self.note_assignments(&lambda.body);
        self.function(lambda)
    }

    fn thunk(&mut self, body: Node<'h>) -> Function<'h> {
        let (id, span) = (self.function_id(), Span::unknown());
        let heading = Default::default();
        Function { id, name: None, span, heading, params: Vec::new(), is_variadic: false, body }
    }

    fn function_id(&mut self) -> usize {
        self.function_count += 1;
        self.function_count - 1
    }

    fn note_assignments(&mut self, exp: &Exp) {
        self.assigned.extend(exp.walk().filter_map(|exp| match exp {
            Exp::Set { target: ast::Var::Local(local, _), .. } => Some(local.id()),
            _ => None,
        }));
    }
}

/// How many of the bindings of `exp` may each be a level of its tree.
fn nested_bindings(exp: &Exp) -> usize {
    match exp {
        Exp::Letrec { bindings, .. } => bindings.len(),
        Exp::Let { bindings, .. } => {
            bindings.iter().filter(|it| matches!(it.value, Exp::Lambda(_))).count()
        }
        _ => 0,
    }
}

/// Expressions.
impl<'h> Converter<'_, '_, 'h> {
    pub fn place(&self, span: &Span, subject: Subject) -> Place {
        Place { span: span.clone(), within: self.within.clone(), subject, scope: 0 }
    }

    pub fn exp(&mut self, exp: &Exp) -> Result<Node<'h>> {
        // The limits are checked in batches, and the tree takes about twice the room of its source.
        self.node_count += 1;
        if self.node_count.is_multiple_of(1024) {
            self.linker.cx().charge(1024)?;
            self.linker.cx().reserve(self.node_count * 2 * NODE_BYTES)?;
        }
        // A flat form, such as a long `cond` or body, makes a deep tree. Elsewhere the stack grows to fit.
        let outer = self.depth;
        if cfg!(target_family = "wasm") {
            self.depth += 1 + nested_bindings(exp);
            if self.depth > ast::MAX_DEPTH {
                let help = "in WebAssembly each clause and each definition in a body is a level: split them up";
                return Err(ast::too_deep(exp.span()).with_help(help).into());
            }
        }
        let node = grow_stack(|| match (&self.probes, &self.lent) {
            (None, None) => self.any_exp(exp),
            (Some(_), _) => self.probed(exp),
            (_, Some(_)) => self.with_lent(exp),
        });
        self.depth = outer;
        node
    }

    pub fn exps<'e>(&mut self, exps: impl IntoIterator<Item = &'e Exp>) -> Result<Vec<Node<'h>>> {
        exps.into_iter().map(|exp| self.exp(exp)).collect()
    }

    fn any_exp(&mut self, exp: &Exp) -> Result<Node<'h>> {
        let kind = match exp {
            Exp::Literal(literal) => Kind::Constant(datum::to_value(self.linker.cx(), literal)?),
            Exp::Unspecified(_) => Kind::Constant(Value::UNSPECIFIED),
            Exp::Var(var) => return self.var(var),
            Exp::If { test, then, otherwise, .. } => {
                Kind::If([self.exp(test)?, self.exp(then)?, self.exp(otherwise)?])
            }
            Exp::And { operands, .. } if operands.is_empty() => Kind::Constant(Value::TRUE),
            Exp::Or { operands, .. } if operands.is_empty() => Kind::Constant(Value::FALSE),
            Exp::And { operands, .. } => Kind::And(self.exps(operands)?),
            Exp::Or { operands, .. } => Kind::Or(self.exps(operands)?),
            Exp::Seq { steps, .. } => return Ok(Node::sequence(self.exps(steps)?)),
            Exp::Call { callee, args, span } => return self.call(callee, args, span),
            Exp::Apply { operator, callee, args, list, span } => {
                let operator = self.var(operator)?;
                let args = self.exps([&**callee].into_iter().chain(args).chain([&**list]))?;
                Kind::Call(operator, args, self.place(span, Subject::None))
            }
            Exp::Lambda(lambda) => Kind::Lambda(self.function(lambda)?),
            Exp::Let { bindings, body, .. } => {
                let pairs = bindings.iter().map(|Binding { local, value }| (local, value));
                return self.sequential(pairs, body);
            }
            Exp::Letrec { bindings, body, .. } => {
                return self.scoped(|this| this.letrec(bindings, body));
            }
            Exp::Set { target, value, span } => self.assignment(target, value, span)?,
            Exp::Def { def, .. } if let Def::Val(defined, value) = &**def => {
                let value = self.exp(value)?;
                return self.variable_definition(defined, value);
            }
            _ => return Err(malformed("a definition stands in an expression", exp.span())),
        };
        Ok(kind.into())
    }

    fn var(&mut self, var: &ast::Var) -> Result<Node<'h>> {
        match var {
            ast::Var::Local(local, span) => {
                let meaning = self.look_up(local, span)?;
                Ok(self.reference(meaning, span))
            }
            ast::Var::Global(global, span) => self.global(global, span),
        }
    }

    pub fn reference(&self, meaning: Meaning<'h>, span: &Span) -> Node<'h> {
        match meaning {
            Meaning::Variable(var) => Kind::Local(var, self.place(span, Subject::None)).into(),
            Meaning::Constant(value) => Kind::Constant(value).into(),
        }
    }

    pub fn global(&mut self, global: &Global, span: &Span) -> Result<Node<'h>> {
        let linked = self.linker.link(global)?;
        let place = self.place(span, linked.subject(span));
        Ok(Kind::Global(linked, place).into())
    }

    fn assignment(&mut self, target: &ast::Var, value: &Exp, span: &Span) -> Result<Kind<'h>> {
        let value = self.exp(value)?;
        match target {
            ast::Var::Local(local, named) => match self.look_up(local, named)? {
                Meaning::Variable(var) if self.variables[var].is_boxed => {
                    let place = self.place(span, Subject::Local(local.name().clone()));
                    Ok(Kind::SetLocal(var, value, place))
                }
                _ => Err(internal()),
            },
            ast::Var::Global(global, named) => {
                refuse_if_standard(global)?;
                let linked = self.linker.link(global)?;
                let place = self.place(span, linked.subject(named));
                Ok(Kind::SetGlobal(linked, value, place))
            }
        }
    }

    fn call(&mut self, callee: &Exp, args: &[Exp], span: &Span) -> Result<Node<'h>> {
        match callee {
            Exp::Var(ast::Var::Global(global, named)) => {
                self.global_call(global, named, args, span)
            }
            // `((lambda (x) body) value)` is a `let`, and needs no closure.
            Exp::Lambda(lambda)
                if self.linker.tables.optimise
                    && lambda.rest.is_none()
                    && lambda.params.len() == args.len() =>
            {
                self.sequential(lambda.params.iter().zip(args), &lambda.body)
            }
            _ => {
                let (callee, args) = (self.exp(callee)?, self.exps(args)?);
                Ok(Kind::Call(callee, args, self.place(span, Subject::None)).into())
            }
        }
    }

    pub fn function(&mut self, lambda: &Lambda) -> Result<Function<'h>> {
        self.scoped(|this| {
            let params = lambda.params.iter().chain(&lambda.rest);
            Ok(Function {
                id: this.function_id(),
                name: lambda.name.clone(),
                span: lambda.span.clone(),
                heading: heading(lambda, this.is_system),
                params: params.map(|param| this.declare(param)).collect(),
                is_variadic: lambda.rest.is_some(),
                body: this.body(lambda)?,
            })
        })
    }

    /// Binds variables one after another. A procedure among them gets a `Fix` of its own.
    fn sequential<'e>(
        &mut self,
        bindings: impl Iterator<Item = (&'e Local, &'e Exp)>,
        body: &Exp,
    ) -> Result<Node<'h>> {
        self.scoped(|this| {
            let mut values = Vec::new();
            let mut outer = Vec::new();
            for (local, value) in bindings {
                match value {
                    Exp::Lambda(lambda) if !this.is_assigned(local) => {
                        let function = this.function(lambda)?;
                        outer.push((std::mem::take(&mut values), (this.declare(local), function)));
                    }
                    _ => {
                        let value = this.exp(value)?;
                        let meaning = this.name_value(local, value, &mut values);
                        this.bind(local, meaning);
                    }
                }
            }
            let inner = with_values(values, this.exp(body)?);
            Ok(outer.into_iter().rfold(inner, |body, (values, procedure)| {
                with_values(values, Kind::Fix(vec![procedure], body).into())
            }))
        })
    }

    /// What `local` is to mean if it has `value`. If that takes a variable, it is added to `values`.
    pub fn name_value(
        &mut self,
        local: &Local,
        value: Node<'h>,
        values: &mut Vec<(Var, Node<'h>)>,
    ) -> Meaning<'h> {
        let may_share =
            self.linker.tables.optimise && self.probes.is_none() && !self.is_assigned(local);
        match *value.kind {
            Kind::Constant(constant) if may_share => Meaning::Constant(constant),
            Kind::Local(var, _) if may_share && self.is_settled(var) => Meaning::Variable(var),
            _ => {
                let var = self.new_variable(local);
                values.push((var, value));
                Meaning::Variable(var)
            }
        }
    }

    /// Whether `var` is known to have one value for as long as it is in scope.
    fn is_settled(&self, var: Var) -> bool {
        !self.variables[var].is_boxed && !self.groups.is_open(var)
    }
}

/// Scopes. A tree that a host built may be ill-scoped, and must not become ill-formed code.
impl<'h> Converter<'_, '_, 'h> {
    pub fn scoped<T>(&mut self, convert: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mark = self.shadowed.len();
        let converted = convert(self);
        for (id, earlier) in self.shadowed.drain(mark..).rev() {
            match earlier {
                Some(meaning) => self.scope.insert(id, meaning),
                None => self.scope.remove(&id),
            };
        }
        converted
    }

    pub fn is_assigned(&self, local: &Local) -> bool {
        self.assigned.contains(&local.id())
    }

    fn new_variable(&mut self, local: &Local) -> Var {
        let (is_boxed, is_written) = (self.is_assigned(local), local.is_written());
        self.variables.push(Variable { name: local.name().clone(), is_boxed, is_written });
        self.variables.len() - 1
    }

    pub fn bind(&mut self, local: &Local, meaning: Meaning<'h>) {
        self.shadowed.push((local.id(), self.scope.insert(local.id(), meaning)));
    }

    pub fn declare(&mut self, local: &Local) -> Var {
        let var = self.new_variable(local);
        self.bind(local, Meaning::Variable(var));
        var
    }

    fn look_up(&mut self, local: &Local, span: &Span) -> Result<Meaning<'h>> {
        let Some(&meaning) = self.scope.get(&local.id()) else {
            return Err(malformed("a local variable is used outside its scope", span));
        };
        if let Meaning::Variable(var) = meaning {
            self.groups.note_use(var);
        }
        Ok(meaning)
    }
}

fn malformed(what: &str, span: &Span) -> Fault {
    let message = format!("this tree cannot be compiled: {what}");
    Diagnostic::error("osier::run::malformed_tree", message).at(span, "here").into()
}

fn with_values<'h>(values: Vec<(Var, Node<'h>)>, body: Node<'h>) -> Node<'h> {
    if values.is_empty() { body } else { Kind::Let(values, body).into() }
}
