//! Finding names that are out of scope before anything runs.
//!
//! Scheme lets a name be defined at any time before its use runs. A DSL promises more: within a
//! host's form, and anywhere in a bare engine, each name must be defined when it is compiled. And a
//! word that a form brings into scope is known to be wrong outside it.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashSet;
use osier_ast::{Exp, Global, Lowerer, Var, near_name, unbound_uses};
use osier_reader::{Diagnostic, Name, Span};

/// The host's forms. A clone is cheap.
#[derive(Clone, Default)]
pub struct Scoping(Option<Arc<Forms>>);

#[derive(Clone, Default)]
struct Forms {
    /// What their uses are lowered to calls of.
    procedures: HashSet<Global>,
    /// For each word that exists only within forms, one of those forms.
    owners: BTreeMap<Name, Name>,
}

impl Scoping {
    /// Notes a form whose uses call `procedure`, and within which `words` have a meaning.
    pub fn add_form<'a>(&mut self, procedure: &Global, words: impl Iterator<Item = &'a Name>) {
        let forms = Arc::make_mut(self.0.get_or_insert_default());
        forms.procedures.insert(procedure.clone());
        forms.owners.extend(words.map(|word| (word.clone(), procedure.name.clone())));
    }

    /// Fails at the first name in `trees` that is out of scope.
    pub(super) fn check(&self, lowerer: &Lowerer, trees: &[Exp]) -> Result<(), Diagnostic> {
        if self.0.is_none() && !lowerer.is_bare() {
            return Ok(());
        }
        let forms = self.0.clone().unwrap_or_default();
        let mut unseen: Vec<_> = trees.iter().rev().map(|tree| (tree, lowerer.is_bare())).collect();
        let strict = std::iter::from_fn(|| {
            let (exp, is_strict) = unseen.pop()?;
            let is_within = is_strict || forms.is_use(exp);
            unseen.extend(exp.children().into_iter().rev().map(|child| (child, is_within)));
            let is_word =
                exp.used_variable().is_some_and(|it| forms.owners.contains_key(it.name()));
            Some((is_strict || is_word).then_some(exp))
        });
        let is_bound = |it: &Global| lowerer.is_bound(it) || lowerer.is_announced(&it.name);
        let Some((global, span)) = unbound_uses(strict.flatten(), is_bound).next() else {
            return Ok(());
        };
        let error = Diagnostic::error(
            "osier::syntax::unbound",
            format!("`{}` is not defined", global.name),
        );
        let advice = self.advise(lowerer, global, span);
        Err(advice.into_iter().fold(error.at(span, "used here"), Diagnostic::with_help))
    }

    pub(super) fn advise(&self, lowerer: &Lowerer, global: &Global, span: &Span) -> Option<String> {
        let (name, owners) = (&global.name, self.0.as_ref().map(|forms| &forms.owners));
        (owners.and_then(|owners| owners.get(name)))
            .map(|owner| format!("`{name}` exists only within `{owner}`"))
            .or_else(|| lowerer.advice_for(global, span))
            .or_else(|| near_name(name, owners?.keys().cloned()))
    }
}

impl Forms {
    fn is_use(&self, exp: &Exp) -> bool {
        matches!(exp, Exp::Call { callee, .. }
            if matches!(&**callee, Exp::Var(Var::Global(it, _)) if self.procedures.contains(it)))
    }
}
