//! A host may build any tree, also one that no program lowers to. The VM trusts its code, so the
//! compiler has to refuse such a tree or give it a meaning.

use fastrand::Rng;
use osier_ast::{Binding, Exp, Global, Lambda, Local, Var};
use osier_eval::{Limits, eval};
use osier_reader::{Datum, Real, Sexp, Span};

use super::limited;
use crate::cases::{assert_harmless, seeds};

/// What lowering calls with the right arguments, and a host can call with any.
const CALLEES: &str = "+ car cons list apply call/cc values %case-lambda %record-type %record-constructor
    %record-accessor %record-modifier %make-parameter %value-ref %set-winders! %set-handlers! %guard";

struct Builder {
    rng: Rng,
    /// So few that they are bound twice, and used outside their scope, all the time.
    locals: [Local; 3],
}

impl Builder {
    fn local(&mut self) -> Local {
        self.locals[self.rng.usize(..self.locals.len())].clone()
    }

    fn several<T>(&mut self, mut make: impl FnMut(&mut Builder) -> T) -> Vec<T> {
        (0..self.rng.u8(..4)).map(|_| make(self)).collect()
    }

    fn exp(&mut self, depth: u8) -> Exp {
        let span = Span::unknown();
        let part = |this: &mut Builder| this.exp(depth - 1);
        let binding = |this: &mut Builder| Binding { local: this.local(), value: part(this) };
        match self.rng.u8(if depth == 0 { 0..4 } else { 1..17 }) {
            0 => Exp::Literal(Sexp::from(Datum::Number(Real::Int(self.rng.i64(0..3)).into()))),
            1..4 => Exp::local(&self.local(), span),
            4 => Exp::conditional(part(self), part(self), part(self), span),
            5 => Exp::Or { operands: self.several(part), span },
            6 => Exp::Seq { steps: self.several(part), span },
            7 => {
                let target = Var::Local(self.local(), span.clone());
                Exp::Set { target, value: part(self).into(), span }
            }
            8 | 9 => Exp::Let { bindings: self.several(binding), body: part(self).into(), span },
            10 | 11 => {
                Exp::Letrec { bindings: self.several(binding), body: part(self).into(), span }
            }
            12 | 13 => {
                let rest = self.rng.bool().then(|| self.local());
                Lambda::new(self.several(Builder::local), rest, part(self), span).into()
            }
            14 | 15 => Exp::call(part(self), self.several(part), span),
            _ => {
                let name = self.rng.choice(CALLEES.split_whitespace().collect::<Vec<_>>());
                Exp::call(
                    Exp::global(Global::system(name.unwrap()), span.clone()),
                    self.several(part),
                    span,
                )
            }
        }
    }

    /// A tree in which each local has at least one binding: a procedure, where that suits.
    fn tree(&mut self) -> Exp {
        let locals = self.locals.clone();
        let bind = |local| {
            let (params, body) = (self.several(Builder::local), self.exp(2));
            let value = match self.rng.u8(..3) {
                0 => Exp::Unspecified(Span::unknown()),
                _ => Lambda::new(params, None, body, Span::unknown()).into(),
            };
            Binding { local, value }
        };
        let bindings = locals.map(bind).into();
        Exp::Letrec { bindings, body: self.exp(4).into(), span: Span::unknown() }
    }
}

#[test]
fn any_tree_gives_a_result_or_a_diagnostic() {
    let mut env = limited(Limits::default().fuel(200));
    env.enable_stress();
    for seed in seeds(2000) {
        let locals = ["a", "b", "c"].map(|name| Local::fresh(name, Span::unknown()));
        let tree = Builder { rng: Rng::with_seed(seed), locals }.tree();
        env.set_optimise(seed % 4 > 0);
        let run = || eval(&tree, &mut env).and_then(|value| env.write(&value));
        assert_harmless(|| format!("seed {seed}: {tree:?}"), run);
    }
}
