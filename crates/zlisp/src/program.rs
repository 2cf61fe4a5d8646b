//! A program as a series of steps. Each runs before the next is lowered, so a macro can be used
//! as soon as it is defined, also within the same `do`.

use osier_ast::{Def, Defined, Exp};
use osier_eval::Services;
use osier_reader::{Datum, Diagnostic, Sexp};

use crate::lower::{Lowerer, Operator, Special};

pub(crate) struct Program {
    /// The next one last.
    steps: Vec<Step>,
}

struct Step {
    form: Sexp,
    /// How many `do`s and expansions it has come out of.
    depth: usize,
    /// A REPL shows only the last value of a `do`.
    gives_value: bool,
}

impl Program {
    pub fn new(forms: Vec<Sexp>) -> Program {
        let steps = forms.into_iter().rev().map(|form| Step { form, depth: 0, gives_value: true });
        Program { steps: steps.collect() }
    }

    pub fn is_finished(&self) -> bool {
        self.steps.is_empty()
    }

    pub fn next_tree(&mut self, services: &mut Services<'_>) -> Result<Option<Exp>, Diagnostic> {
        let Some(Step { mut form, depth, mut gives_value }) = self.steps.pop() else {
            return Ok(None);
        };
        let mut lowerer = Lowerer::new(services, depth);
        let tree = loop {
            match (lowerer.operator(&form)?, &mut form.datum) {
                (Operator::Macro(expander), _) => form = lowerer.expand(&expander, &form)?,
                (Operator::Special(Special::Do), Datum::List(items)) if items.len() > 1 => {
                    for later in items.drain(2..).rev() {
                        self.steps.push(Step {
                            form: later,
                            depth: lowerer.depth + 1,
                            gives_value,
                        });
                        gives_value = false;
                    }
                    form = items.remove(1);
                }
                _ => break lowerer.exp(&form)?,
            }
            lowerer.descend(&form.span)?;
        };
        // What makes a macro, replaces one or hides a special form changes how later forms are
        // lowered, so even a dump or a check has to run it.
        if let Exp::Def { def, .. } = &tree
            && let Def::Val(Defined { global, .. }, value) = &**def
            && (is_macro(value)
                || Special::named(&global.name).is_some()
                || lowerer.expander(global)?.is_some())
        {
            services.need([global])?;
        }
        Ok(Some(if gives_value { tree } else { silenced(tree) }))
    }
}

fn is_macro(value: &Exp) -> bool {
    matches!(value, Exp::Call { callee, .. }
        if matches!(&**callee, Exp::Var(var) if var.name() == "zlisp/%macro"))
}

fn silenced(mut tree: Exp) -> Exp {
    if let Exp::Def { def, .. } = &mut tree
        && let Def::Val(defined, _) = &mut **def
    {
        defined.gives_value = false;
        return tree;
    }
    let span = tree.span().clone();
    Exp::sequence(vec![tree, Exp::Unspecified(span.clone())], span)
}
