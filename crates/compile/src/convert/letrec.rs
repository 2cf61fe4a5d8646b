//! Splits `letrec*` into the smallest groups that refer to each other, which are the strongly
//! connected components of its bindings. This is known as "fixing letrec".
//!
//! ```text
//! (letrec* ((limit 10)                             (let ((limit 10))
//!           (even? (lambda (n) … odd? …))    ⇒       (fix ((even? (lambda (n) … odd? …))
//!           (odd? (lambda (n) … even? …)))                 (odd? (lambda (n) … even? …)))
//!   (even? limit))                                     (even? limit)))
//! ```
//!
//! A group of procedures becomes a `Fix`, and a value that needs nothing later becomes a `Let`.
//! Only a value that is caught in a cycle needs a box, to be found empty if it is used too early.

use osier_ast::{Binding, Exp};
use osier_reader::grow_stack;
use osier_runtime::Result;
use rustc_hash::FxHashMap;

use super::{Converter, with_values};
use crate::tree::{Function, Kind, Node, Var};
use osier_vm::bytecode::{Place, Subject};

/// The `letrec`s whose bindings are being converted, and what those are found to use.
#[derive(Default)]
pub(crate) struct Groups {
    open: Vec<Graph>,
    /// For a variable of an open `letrec`: which one, and which of its bindings.
    members: FxHashMap<Var, (usize, usize)>,
}

/// For each binding that has been begun, those that it needs.
type Graph = Vec<Vec<usize>>;

impl Groups {
    pub fn is_open(&self, var: Var) -> bool {
        self.members.contains_key(&var)
    }

    pub fn note_use(&mut self, var: Var) {
        if let Some(&(group, binding)) = self.members.get(&var)
            && let Some(needs) = self.open[group].last_mut()
        {
            needs.push(binding);
        }
    }
}

enum Init<'h> {
    Procedure(Function<'h>),
    Value(Node<'h>, Place),
}

impl<'h> Converter<'_, '_, 'h> {
    pub fn letrec(&mut self, bindings: &[Binding], body: &Exp) -> Result<Node<'h>> {
        let vars: Vec<Var> = bindings.iter().map(|binding| self.declare(&binding.local)).collect();
        let group = self.groups.open.len();
        self.groups.open.push(Graph::new());
        self.groups.members.extend(vars.iter().enumerate().map(|(i, &var)| (var, (group, i))));

        let mut inits = Vec::new();
        let mut last_value = None;
        for (index, Binding { local, value }) in bindings.iter().enumerate() {
            inits.push(Some(match value {
                Exp::Lambda(lambda) if !self.is_assigned(local) => {
                    self.groups.open[group].push(Vec::new());
                    Init::Procedure(self.function(lambda)?)
                }
                _ => {
                    // Values may have effects, so they keep their order.
                    self.groups.open[group].push(Vec::from_iter(last_value.replace(index)));
                    let place = self.place(local.span(), Subject::Local(local.name().clone()));
                    Init::Value(self.exp(value)?, place)
                }
            }));
        }
        let graph = self.groups.open.pop().unwrap_or_default();
        vars.iter().for_each(|var| _ = self.groups.members.remove(var));

        // A value that is in a cycle may be read before it exists, so it needs a box.
        let components = components(&graph);
        let is_cycle =
            |members: &[usize]| members.len() > 1 || graph[members[0]].contains(&members[0]);
        for &member in components.iter().filter(|members| is_cycle(members)).flatten() {
            self.variables[vars[member]].is_boxed |= matches!(inits[member], Some(Init::Value(..)));
        }
        let body = self.exp(body)?;
        Ok(components.iter().rfold(body, |body, members| {
            let taken = members.iter().filter_map(|&i| Some((vars[i], inits[i].take()?)));
            self.bind_component(taken, is_cycle(members), body)
        }))
    }

    fn bind_component(
        &self,
        members: impl Iterator<Item = (Var, Init<'h>)>,
        is_cycle: bool,
        body: Node<'h>,
    ) -> Node<'h> {
        let (mut values, mut procedures, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for (var, init) in members {
            match init {
                Init::Procedure(function) => procedures.push((var, function)),
                Init::Value(value, place) if is_cycle => {
                    values.push((var, Kind::Constant(self.linker.loader.undefined()).into()));
                    steps.push(Kind::SetLocal(var, value, place).into());
                }
                Init::Value(value, _) => values.push((var, value)),
            }
        }
        steps.push(body);
        let body = Node::sequence(steps);
        let body = if procedures.is_empty() { body } else { Kind::Fix(procedures, body).into() };
        with_values(values, body)
    }
}

/// The strongly connected components, each in order and after those that it needs (Tarjan).
fn components(graph: &Graph) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;

    struct Search<'g> {
        graph: &'g Graph,
        /// For each binding on `path`, the earliest position there that it reaches, from 1.
        low: Vec<usize>,
        path: Vec<usize>,
        found: Vec<Vec<usize>>,
    }

    impl Search<'_> {
        fn visit(&mut self, binding: usize) {
            if self.low[binding] != UNSEEN {
                return;
            }
            self.path.push(binding);
            let position = self.path.len();
            self.low[binding] = position;
            for &needed in &self.graph[binding] {
                grow_stack(|| self.visit(needed));
                self.low[binding] = self.low[binding].min(self.low[needed]);
            }
            if self.low[binding] == position {
                let mut members = self.path.split_off(position - 1);
                members.iter().for_each(|&member| self.low[member] = DONE);
                osier_reader::sort_compactly(&mut members, Ord::cmp);
                self.found.push(members);
            }
        }
    }

    let low = vec![UNSEEN; graph.len()];
    let mut search = Search { graph, low, path: Vec::new(), found: Vec::new() };
    (0..graph.len()).for_each(|binding| search.visit(binding));
    search.found
}
