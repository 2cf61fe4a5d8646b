//! Visiting the expressions of a tree, at any depth.

use hashbrown::HashSet;
use osier_reader::Span;

use crate::{Def, Exp, Global, Var};

impl Exp {
    /// The expressions directly inside this one, in the order of its fields.
    ///
    /// Those of a declared library count; those of an imported one do not.
    pub fn children(&self) -> Vec<&Exp> {
        match self {
            Exp::Literal(_) | Exp::Unspecified(_) | Exp::Var(_) => Vec::new(),
            Exp::If { test, then, otherwise, .. } => vec![test, then, otherwise],
            Exp::And { operands, .. } | Exp::Or { operands, .. } => operands.iter().collect(),
            Exp::Call { callee, args, .. } => [&**callee].into_iter().chain(args).collect(),
            Exp::Apply { callee, args, list, .. } => {
                [&**callee].into_iter().chain(args).chain([&**list]).collect()
            }
            Exp::Lambda(lambda) => vec![&lambda.body],
            Exp::Let { bindings, body, .. } | Exp::Letrec { bindings, body, .. } => {
                bindings.iter().map(|binding| &binding.value).chain([&**body]).collect()
            }
            Exp::Set { value, .. } => vec![value],
            Exp::Seq { steps, .. } => steps.iter().collect(),
            Exp::Def { def, .. } => def.children(),
        }
    }

    /// This expression and every one inside it, each before its children.
    pub fn walk(&self) -> impl Iterator<Item = &Exp> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let exp = pending.pop()?;
            pending.extend(exp.children().into_iter().rev());
            Some(exp)
        })
    }

    /// The variable that this node itself reads or assigns.
    #[doc(hidden)]
    pub fn used_variable(&self) -> Option<&Var> {
        match self {
            Exp::Var(var) | Exp::Set { target: var, .. } | Exp::Apply { operator: var, .. } => {
                Some(var)
            }
            _ => None,
        }
    }
}

/// The uses among the nodes `exps` of globals that are not bound. A macro can repeat one piece of
/// text many times, but each place is given once.
#[doc(hidden)]
pub fn unbound_uses<'t>(
    exps: impl Iterator<Item = &'t Exp>,
    mut is_bound: impl FnMut(&Global) -> bool,
) -> impl Iterator<Item = (&'t Global, &'t Span)> {
    let mut reported = HashSet::new();
    exps.filter_map(move |exp| {
        let Var::Global(global, span) = exp.used_variable()? else { return None };
        let place = (span.source().map(|source| source.name()), span.range());
        (!is_bound(global) && reported.insert((global, place))).then_some((global, span))
    })
}

impl Def {
    /// This definition and those that it groups or declares in a library, in order.
    pub fn walk(&self) -> impl Iterator<Item = &Def> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let def = pending.pop()?;
            match def {
                Def::Seq(defs) => pending.extend(defs.iter().rev()),
                Def::Library(library) => pending.extend(library.body.iter().rev()),
                Def::Val(..) | Def::Exp(_) | Def::Syntax(..) | Def::Import(_) => {}
            }
            Some(def)
        })
    }

    /// The values and statements of the definitions that [`Def::walk`] gives.
    pub fn children(&self) -> Vec<&Exp> {
        self.walk()
            .filter_map(|def| match def {
                Def::Val(_, exp) | Def::Exp(exp) => Some(exp),
                _ => None,
            })
            .collect()
    }
}
