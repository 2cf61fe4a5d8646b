//! Local variables that nothing reads.

use hashbrown::HashSet;
use osier_ast::{Binding, Exp, Local, Var};
use osier_reader::{Diagnostic, Source};

use super::arity::system_call;

pub(super) const CODE: &str = "osier::syntax::unused";

/// A warning for each variable of a `let` or a body, written in `source`, that is never read.
/// Parameters get none, since it is the caller that decides which there are.
pub(super) fn locals(tree: &Exp, source: &Source) -> Vec<Diagnostic> {
    // A macro can make several variables of one name in the text, and one use is then enough.
    let place = |it: &Local| (it.span().source() == Some(source)).then(|| it.span().range());
    let (mut settled, mut bound) = (HashSet::new(), Vec::new());
    for exp in tree.walk() {
        match exp {
            Exp::Var(Var::Local(local, _)) => settled.extend(place(local)),
            Exp::Let { bindings, .. } | Exp::Letrec { bindings, .. } => {
                bound.extend(bindings.iter().filter(|binding| is_expected_to_be_used(binding)));
            }
            _ => {}
        }
    }
    let locals = bound.into_iter().map(|binding| &binding.local);
    locals
        .filter(|local| place(local).is_some_and(|place| settled.insert(place)))
        .map(warn)
        .collect()
}

fn is_expected_to_be_used(Binding { local, value }: &Binding) -> bool {
    // `define-record-type` asks for names that few programs use all of.
    let is_of_record = system_call(value).is_some_and(|(name, _)| name.starts_with("%record-"));
    local.is_written() && !local.name().starts_with('_') && !is_of_record
}

fn warn(local: &Local) -> Diagnostic {
    let name = local.name();
    Diagnostic::warning(CODE, format!("`{name}` is never used"))
        .at(local.span(), "bound here")
        .with_help(format!("remove it, or call it `_{name}` if that is intended"))
}
