//! Finds the local procedures that need no closure and no frame: those that are only ever called,
//! and only where their value would be that of the `Fix` that binds them. Their calls are jumps.
//!
//! ```text
//! (fix ((next (lambda (i)                              i = 0
//!         (if (< i n) (next (+ i 1)) i))))    ⇒  next: if i < n { i = i + 1; goto next }
//!   (next 0))                                          return i
//! ```
//!
//! This is known as contification. A *continuation* here is a set of positions whose values all go
//! to the same place. When procedures turn out to be loops, the continuations of their bodies merge
//! with that of their `Fix`, by union-find, so a loop may in turn jump to an outer one.

use osier_reader::grow_stack;

use crate::tree::{Function, Kind, Node, Var};

type Continuation = usize;

/// For each of the tree's variables, whether it names a loop.
pub(crate) fn find(root: &Function<'_>, variable_count: usize) -> Vec<bool> {
    let mut finder = Finder {
        merged_into: Vec::new(),
        calls: vec![Some(Vec::new()); variable_count],
        is_loop: vec![false; variable_count],
    };
    finder.visit_apart(&root.body);
    finder.is_loop
}

struct Finder {
    merged_into: Vec<Continuation>,
    /// The continuation and the argument count of each call of a variable; none if it has other uses.
    calls: Vec<Option<Vec<(Continuation, usize)>>>,
    is_loop: Vec<bool>,
}

impl Finder {
    fn visit_apart(&mut self, node: &Node<'_>) -> Continuation {
        let continuation = self.merged_into.len();
        self.merged_into.push(continuation);
        self.visit(node, continuation);
        continuation
    }

    fn visit(&mut self, node: &Node<'_>, continuation: Continuation) {
        grow_stack(|| match &*node.kind {
            Kind::Local(var, _) => self.calls[*var] = None,
            Kind::Lambda(function) => _ = self.visit_apart(&function.body),
            Kind::Fix(procedures, body) => self.visit_fix(procedures, body, continuation),
            Kind::Call(callee, args, _) if let Kind::Local(var, _) = *callee.kind => {
                self.calls[var].iter_mut().for_each(|calls| calls.push((continuation, args.len())));
                args.iter().for_each(|arg| _ = self.visit_apart(arg));
            }
            _ => node.for_each_child(|child, is_tail| match is_tail {
                true => self.visit(child, continuation),
                false => _ = self.visit_apart(child),
            }),
        });
    }

    fn visit_fix(
        &mut self,
        procedures: &[(Var, Function<'_>)],
        body: &Node<'_>,
        continuation: Continuation,
    ) {
        self.visit(body, continuation);
        // Continuations are numbered in order, so this is sorted.
        let bodies: Vec<Continuation> =
            procedures.iter().map(|(_, function)| self.visit_apart(&function.body)).collect();
        // They are loops together or not at all: each call must come from the body of the `Fix` or
        // from one of them, in tail position.
        let are_loops = procedures.iter().all(|(var, function)| {
            let calls = self.calls[*var].take();
            let is_jump = |(from, count)| {
                let from = self.resolve(from);
                function.takes_exactly(count)
                    && (from == continuation || bodies.binary_search(&from).is_ok())
            };
            !function.is_variadic && calls.is_some_and(|calls| calls.into_iter().all(is_jump))
        });
        if are_loops {
            procedures.iter().for_each(|(var, _)| self.is_loop[*var] = true);
            bodies.into_iter().for_each(|body| self.merged_into[body] = continuation);
        }
    }

    fn resolve(&mut self, mut continuation: Continuation) -> Continuation {
        while self.merged_into[continuation] != continuation {
            self.merged_into[continuation] = self.merged_into[self.merged_into[continuation]];
            continuation = self.merged_into[continuation];
        }
        continuation
    }
}
