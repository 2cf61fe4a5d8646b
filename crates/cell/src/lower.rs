//! Cell's syntax tree to Osier's.
//!
//! In Cell a name belongs to a scope only from the moment that it is assigned there. A body has no
//! branches, so the text decides that, except within a function that is made before the assignment:
//! it may be called before or after. Such a variable is *early*. It is there from the start of its
//! scope with a mark for a value, and while it has that, a use means the name of the scope outside.

use std::collections::HashMap;

use osier_ast::{Binding, Def, Defined, Exp, Global, Lambda, Local, Var};
use osier_eval::Services;
use osier_reader::{Datum, Diagnostic, Name, Sexp, Span, grow_stack};

use crate::tree::{Expr, Identifier, Kind, Operator, assigned, float};
use crate::{error, library};

type Result<T> = std::result::Result<T, Diagnostic>;

/// The test for whether an early variable has its value takes six nodes.
const UNITS_PER_EARLY_USE: usize = 18;

/// Lowers one top-level statement.
pub(crate) struct Lowerer<'l, 'a> {
    services: &'l mut Services<'a>,
    /// Where the program assigns each of its globals.
    globals: &'l HashMap<Name, Span>,
    /// For each name its variables, innermost last.
    variables: HashMap<Name, Vec<Variable>>,
    /// How many functions are around the expression.
    level: usize,
    /// How many expressions are around it.
    depth: usize,
}

struct Variable {
    local: Local,
    level: usize,
    has_value: bool,
    is_early: bool,
}

impl<'l, 'a> Lowerer<'l, 'a> {
    pub fn new(services: &'l mut Services<'a>, globals: &'l HashMap<Name, Span>) -> Self {
        Lowerer { services, globals, variables: HashMap::new(), level: 0, depth: 0 }
    }

    pub fn exp(&mut self, expr: &Expr) -> Result<Exp> {
        self.nested(&expr.span, |this| this.any_exp(expr))
    }

    fn nested<T>(&mut self, span: &Span, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.services.descend(self.depth, span)?;
        self.depth += 1;
        let lowered = grow_stack(|| lower(self));
        self.depth -= 1;
        lowered
    }

    fn any_exp(&mut self, expr: &Expr) -> Result<Exp> {
        let span = &expr.span;
        match &expr.kind {
            Kind::Number(number) => Ok(literal(float(*number), span)),
            Kind::String(text) => Ok(literal(Datum::String(text.clone()), span)),
            Kind::Name(_) if self.is_standard(expr, "set") => {
                Err(error::dynamic_set(span, "this is not a call"))
            }
            Kind::Name(name) => self.resolve(name, span, Exp::Var),
            Kind::Operation(operator, operands) => {
                let name =
                    if *operator == Operator::Divide { "cell/%divide" } else { operator.sign() };
                Ok(Exp::call_system(name, self.exps(&**operands)?, span.clone()))
            }
            Kind::Assignment(target, value) => self.assignment(target, value, span),
            Kind::Call(callee, args) if self.is_standard(callee, "set") => self.set(args, span),
            Kind::Call(callee, args)
                if self.is_standard(callee, "if")
                    && let [test, then, otherwise] = &args[..] =>
            {
                self.conditional(test, [then, otherwise], span)
            }
            Kind::Call(callee, args) => {
                Ok(Exp::call(self.exp(callee)?, self.exps(args)?, span.clone()))
            }
            Kind::Function(params, body) => self.function(params, body, span).map(Exp::from),
        }
    }

    fn exps(&mut self, exprs: &[Expr]) -> Result<Vec<Exp>> {
        exprs.iter().map(|expr| self.exp(expr)).collect()
    }

    /// Lowers `value`, and calls it `name` if it is a function.
    fn named_value(&mut self, name: &Name, value: &Expr) -> Result<Exp> {
        let Kind::Function(params, body) = &value.kind else { return self.exp(value) };
        let lambda = self.nested(&value.span, |this| this.function(params, body, &value.span))?;
        Ok(lambda.named(name.clone()).into())
    }

    /// An assignment at top level, or one that is part of a larger statement.
    fn assignment(&mut self, target: &Identifier, value: &Expr, span: &Span) -> Result<Exp> {
        let value = self.named_value(&target.name, value)?;
        let Some(variable) = self.innermost(&target.name) else {
            if library::is_fixed(&target.name) {
                return Err(error::fixed_name(&target.name, &target.span));
            }
            let defined = Defined::new(Global::program(target.name.clone()), target.span.clone());
            return Ok(Exp::definition(Def::Val(defined.giving_value(), value), span.clone()));
        };
        (variable.has_value, variable.is_early) = (true, true);
        let result = Exp::local(&variable.local, span.clone());
        Ok(Exp::sequence(vec![initialise(&variable.local, value), result], span.clone()))
    }

    /// Whether `expr` is the [fixed](library::is_fixed) name `standard`, and no variable hides that.
    fn is_standard(&self, expr: &Expr, standard: &str) -> bool {
        matches!(&expr.kind, Kind::Name(name) if name == standard && !self.is_local(name))
    }

    fn is_local(&self, name: &Name) -> bool {
        self.variables.get(name).is_some_and(|namesakes| !namesakes.is_empty())
    }

    /// `if(test, then, otherwise)`. A branch that is written out needs no closure, since the compiler
    /// opens a `Lambda` that is called on the spot. Any other is evaluated first, as an argument is.
    fn conditional(&mut self, test: &Expr, branches: [&Expr; 2], span: &Span) -> Result<Exp> {
        let is_direct = branches.iter().all(|branch| matches!(branch.kind, Kind::Function(..)));
        let mut bindings = Vec::new();
        let mut argument = |expr: &Expr| -> Result<Exp> {
            let value = self.exp(expr)?;
            if is_direct {
                return Ok(value);
            }
            let local = Local::introduced("argument", expr.span.clone());
            bindings.push(Binding { local: local.clone(), value });
            Ok(Exp::local(&local, expr.span.clone()))
        };
        let holds = Exp::call_system("cell/%holds?", vec![argument(test)?], test.span.clone());
        let mut call = |branch: &Expr| {
            argument(branch).map(|callee| Exp::call(callee, Vec::new(), branch.span.clone()))
        };
        let choice = Exp::conditional(holds, call(branches[0])?, call(branches[1])?, span.clone());
        Ok(if is_direct {
            choice
        } else {
            Exp::Let { bindings, body: choice.into(), span: span.clone() }
        })
    }

    fn set(&mut self, args: &[Expr], span: &Span) -> Result<Exp> {
        let [target, value] = args else {
            return Err(error::dynamic_set(span, "this does not have two arguments"));
        };
        let Kind::String(name) = &target.kind else {
            return Err(error::dynamic_set(&target.span, "this is not a literal string"));
        };
        if library::is_fixed(name) && !self.is_local(name) {
            return Err(error::fixed_name(name, &target.span));
        }
        let (local, value) = (Local::introduced("value", span.clone()), self.exp(value)?);
        let result = || Exp::local(&local, span.clone());
        let change = |target| Exp::Set { target, value: result().into(), span: span.clone() };
        let steps = vec![self.resolve(name, &target.span, change)?, result()];
        let body = Exp::sequence(steps, span.clone()).into();
        Ok(Exp::Let { bindings: vec![Binding { local, value }], body, span: span.clone() })
    }
}

/// Scopes.
impl Lowerer<'_, '_> {
    fn function(&mut self, params: &[Identifier], body: &[Expr], span: &Span) -> Result<Lambda> {
        self.level += 1;
        let locals = assigned(body);
        let params =
            params.iter().map(|param| self.declare(param, true)).collect::<Result<Vec<_>>>()?;
        locals.iter().try_for_each(|local| self.declare(local, false).map(drop))?;
        let statements = body.iter().map(|statement| self.statement(statement));
        let statements = statements.collect::<Result<Vec<_>>>()?;
        let mut body = self.block(statements, span);

        let names = params.iter().map(Local::name).chain(locals.iter().map(|local| &local.name));
        let left = names.filter_map(|name| self.variables.get_mut(name)?.pop());
        let unset = |Variable { local, .. }| Binding { local, value: unset(span) };
        let bindings: Vec<_> = left.filter(|variable| variable.is_early).map(unset).collect();
        if !bindings.is_empty() {
            body = Exp::Let { bindings, body: body.into(), span: span.clone() };
        }
        self.level -= 1;
        Ok(Lambda::new(params, None, body, span.clone()))
    }

    fn declare(&mut self, identifier: &Identifier, has_value: bool) -> Result<Local> {
        let namesakes = self.variables.entry(identifier.name.clone()).or_default();
        if let Some(first) = namesakes.last().filter(|other| other.level == self.level) {
            return Err(error::reassigned(identifier, first.local.span()));
        }
        let local = Local::fresh(identifier.name.clone(), identifier.span.clone());
        namesakes.push(Variable {
            local: local.clone(),
            level: self.level,
            has_value,
            is_early: false,
        });
        Ok(local)
    }

    /// The value of a statement in a function, and the name that it assigns.
    fn statement<'e>(&mut self, statement: &'e Expr) -> Result<(Option<&'e Name>, Exp)> {
        let Kind::Assignment(Identifier { name, .. }, value) = &statement.kind else {
            return Ok((None, self.exp(statement)?));
        };
        // A function cannot run before its own assignment.
        let is_function = matches!(value.kind, Kind::Function(..));
        self.innermost(name).into_iter().for_each(|variable| variable.has_value = is_function);
        let value = self.named_value(name, value)?;
        self.innermost(name).into_iter().for_each(|variable| variable.has_value = true);
        Ok((Some(name), value))
    }

    /// The statements of a function, once it is known which of its variables are early.
    fn block(&mut self, statements: Vec<(Option<&Name>, Exp)>, span: &Span) -> Exp {
        let (mut bindings, mut steps, mut result) = (Vec::new(), Vec::new(), None);
        for (name, value) in statements {
            let variable = name.and_then(|name| self.innermost(name));
            result = variable.as_ref().map(|variable| Exp::local(&variable.local, span.clone()));
            match variable {
                None => steps.push(value),
                Some(variable) if variable.is_early => {
                    steps.push(initialise(&variable.local, value))
                }
                Some(variable) => {
                    let effect =
                        |value| Binding { local: Local::introduced("_", span.clone()), value };
                    bindings.extend(steps.drain(..).map(effect));
                    bindings.push(Binding { local: variable.local.clone(), value });
                }
            }
        }
        steps.extend(result.or_else(|| steps.is_empty().then(|| literal(Datum::Nil, span))));
        let body = Exp::sequence(steps, span.clone());
        if bindings.is_empty() {
            body
        } else {
            Exp::Letrec { bindings, body: body.into(), span: span.clone() }
        }
    }

    fn innermost(&mut self, name: &Name) -> Option<&mut Variable> {
        self.variables.get_mut(name)?.last_mut()
    }

    fn is_global(&self, name: &Name) -> bool {
        let global = library::global(name);
        global.default.is_some()
            || self.globals.contains_key(name)
            || self.services.is_defined(&global)
    }

    /// Has `access` read or change the variable that `name` means when the code is reached.
    fn resolve(&mut self, name: &Name, span: &Span, access: impl Fn(Var) -> Exp) -> Result<Exp> {
        let (mut early, mut certain) = (Vec::new(), None);
        for variable in self.variables.get_mut(name).into_iter().flatten().rev() {
            if variable.has_value {
                certain = Some(variable.local.clone());
                break;
            }
            if variable.level < self.level {
                variable.is_early = true;
                early.push(variable.local.clone());
            }
        }
        self.services.charge(UNITS_PER_EARLY_USE * early.len(), span)?;
        let outermost = match certain {
            Some(local) => access(Var::Local(local, span.clone())),
            None if early.is_empty() || self.is_global(name) => {
                access(Var::Global(library::global(name), span.clone()))
            }
            None => {
                let name = literal(Datum::Symbol(name.clone()), span);
                Exp::call_system("cell/%too-early", vec![name], span.clone())
            }
        };
        Ok(early.into_iter().rfold(outermost, |outer, local| {
            let operands = vec![Exp::local(&local, span.clone()), unset(span)];
            let is_unset = Exp::call_system("eq?", operands, span.clone());
            Exp::conditional(is_unset, outer, access(Var::Local(local, span.clone())), span.clone())
        }))
    }
}

fn literal(datum: Datum, span: &Span) -> Exp {
    Exp::Literal(Sexp::new(datum, span.clone()))
}

/// The mark that an early variable has until it is assigned.
fn unset(span: &Span) -> Exp {
    Exp::global(Global::system("cell/%unset"), span.clone())
}

fn initialise(local: &Local, value: Exp) -> Exp {
    let span = local.span().to(value.span());
    Exp::Set { target: Var::Local(local.clone(), local.span().clone()), value: value.into(), span }
}
