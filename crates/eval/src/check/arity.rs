//! Calls that give a known procedure a wrong number of arguments.
//!
//! A procedure is known if its variable is bound once and never assigned: by the program, to a
//! `lambda`, a `case-lambda` or a procedure of a record type; or else by the environment.

use hashbrown::{HashMap, HashSet};
use osier_ast::{Def, Exp, Global, Home, Lambda, Local, Var};
use osier_reader::{Diagnostic, Name};
use osier_runtime::Arity;

use osier_vm::Signature;

use super::{Identity, identity};
use crate::driver::{Evaluator, definitions};

#[derive(PartialEq, Eq, Hash)]
enum Variable<'a> {
    Local(&'a Local),
    Global(Identity<'a>),
}

impl<'a> From<&'a Var> for Variable<'a> {
    fn from(var: &'a Var) -> Variable<'a> {
        match var {
            Var::Local(local, _) => Variable::Local(local),
            Var::Global(global, _) => Variable::Global(identity(global)),
        }
    }
}

/// What the program binds a variable to.
struct Binding {
    /// None unless it is sure to be a procedure.
    signature: Option<Signature>,
    /// The top-level form that binds it.
    form: usize,
}

#[derive(Default)]
struct Procedures<'a>(HashMap<Variable<'a>, Binding>);

pub(super) fn wrong_calls(
    evaluator: &mut Evaluator<'_>,
    trees: &[&Exp],
    doubtful: &HashSet<&str>,
) -> Result<Vec<Diagnostic>, Diagnostic> {
    let procedures = Procedures::of(trees);
    let (mut errors, mut reported) = (Vec::new(), HashSet::new());
    for (form, tree) in trees.iter().enumerate() {
        for exp in tree.walk() {
            let Exp::Call { callee, args, span } = exp else { continue };
            let signature = match &**callee {
                Exp::Var(Var::Global(it, _)) if doubtful.contains(it.name.as_str()) => None,
                Exp::Var(var) => procedures.refusal(evaluator, var, form, args.len())?,
                value => signature_of(value, None).and_then(|own| refusal(&own, args.len())),
            };
            // A macro can repeat one piece of text many times.
            let place = (span.source().map(|source| source.name()), span.range());
            if let Some(error) = signature.filter(|_| reported.insert(place)) {
                errors.push(error.at(span, "called here"));
            }
        }
    }
    Ok(errors)
}

impl<'a> Procedures<'a> {
    fn of(trees: &[&'a Exp]) -> Procedures<'a> {
        let (mut procedures, mut libraries) = (Procedures::default(), HashSet::new());
        for (form, &tree) in trees.iter().enumerate() {
            let mut unseen: Vec<&Def> = definitions(tree).collect();
            let mut code = vec![tree];
            while let Some(def) = unseen.pop() {
                match def {
                    Def::Val(defined, value) => {
                        let signature = signature_of(value, Some(&defined.global.name));
                        procedures.bind(
                            Variable::Global(identity(&defined.global)),
                            signature,
                            form,
                        );
                    }
                    Def::Library(library) => drop(libraries.insert(&library.name)),
                    Def::Import(imports) => {
                        let imported = imports.iter().filter_map(|import| import.library.as_ref());
                        for library in imported.filter(|library| libraries.insert(&library.name)) {
                            unseen.extend(library.body.iter().flat_map(Def::walk));
                            code.extend(library.body.iter().flat_map(Def::children));
                        }
                    }
                    _ => {}
                }
            }
            code.into_iter().flat_map(Exp::walk).for_each(|exp| procedures.note(exp, form));
        }
        procedures
    }

    fn note(&mut self, exp: &'a Exp, form: usize) {
        match exp {
            Exp::Set { target, .. } => self.bind(target.into(), None, form),
            Exp::Let { bindings, .. } | Exp::Letrec { bindings, .. } => {
                for binding in bindings {
                    let signature = signature_of(&binding.value, Some(binding.local.name()));
                    self.bind(Variable::Local(&binding.local), signature, form);
                }
            }
            _ => {}
        }
    }

    fn bind(&mut self, variable: Variable<'a>, signature: Option<Signature>, form: usize) {
        let entry = self.0.entry(variable).and_modify(|value| value.signature = None);
        entry.or_insert(Binding { signature, form });
    }

    /// The error of calling `var` with `count` arguments in the top-level form `form`, if it is one.
    fn refusal(
        &self,
        evaluator: &mut Evaluator<'_>,
        var: &'a Var,
        form: usize,
        count: usize,
    ) -> Result<Option<Diagnostic>, Diagnostic> {
        let own = self.0.get(&Variable::from(var));
        // Until the program's definition has run, a global has the value that it has now.
        let present = match var {
            Var::Global(global, _) if own.is_none_or(|own| form <= own.form) => {
                present_signature(evaluator, global)?
            }
            _ => None,
        };
        Ok(match own {
            _ if present.as_ref().is_some_and(|present| present.accepts(count)) => None,
            Some(own) => own.signature.as_ref().and_then(|own| refusal(own, count)),
            None => present.map(|present| evaluator.data.modules.refuse(&present, count)),
        })
    }
}

fn refusal(signature: &Signature, count: usize) -> Option<Diagnostic> {
    (!signature.accepts(count)).then(|| signature.refuse(count))
}

/// How the value that `global` has in the environment may be called.
fn present_signature(
    evaluator: &mut Evaluator<'_>,
    global: &Global,
) -> Result<Option<Signature>, Diagnostic> {
    evaluator.link(|linker| {
        let Some(value) = linker.value(global)? else { return Ok(None) };
        osier_compile::force(linker, value)?;
        Ok(Signature::of(value).filter(|signature| !signature.arities.is_empty()))
    })
}

/// How the value of `exp` may be called, if it is sure to be a procedure.
fn signature_of(exp: &Exp, name: Option<&Name>) -> Option<Signature> {
    let exactly = |count| Some(vec![Arity { min: count, max: Some(count) }]);
    let arities = match system_call(exp) {
        Some(("%case-lambda", clauses)) => clauses.iter().map(arity_of).collect(),
        Some(("%record-constructor", [.., Exp::Literal(fields)])) => {
            exactly(fields.as_list()?.len())
        }
        Some(("%record-predicate" | "%record-accessor", _)) => exactly(1),
        Some(("%record-modifier", _)) => exactly(2),
        _ => arity_of(exp).map(|arity| vec![arity]),
    }?;
    let definition = name.map(|_| exp.span().clone());
    Some(Signature {
        name: name.cloned(),
        is_standard: false,
        arities,
        definition,
        description: None,
    })
}

fn arity_of(exp: &Exp) -> Option<Arity> {
    let Exp::Lambda(lambda) = exp else { return None };
    let Lambda { params, rest, .. } = &**lambda;
    Some(Arity { min: params.len(), max: rest.is_none().then_some(params.len()) })
}

/// The name and the arguments, if `exp` is a call that a derived form makes of the standard library.
pub(super) fn system_call(exp: &Exp) -> Option<(&str, &[Exp])> {
    let Exp::Call { callee, args, .. } = exp else { return None };
    match &**callee {
        Exp::Var(Var::Global(global, _)) if global.home == Home::System => {
            Some((&global.name, args))
        }
        _ => None,
    }
}
