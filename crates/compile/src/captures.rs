//! Free-variable analysis: finds the variables that each function uses and an enclosing one binds.
//!
//! ```text
//! (lambda (a b)                 (lambda (a b)
//!   (lambda (c)           ⇒       (closure (c) over a
//!     (lambda () (+ a c))))         (closure () over a c (+ a c))))
//! ```
//!
//! Closures are flat: each holds a copy of what it needs, and no link to the closure around it. So
//! the middle one captures `a` too, only to hand it on.

use indexmap::IndexSet;
use osier_reader::grow_stack;
use osier_runtime::{Cx, Result};
use rustc_hash::FxBuildHasher;

use crate::tree::{Function, Kind, Node, Var};

pub(crate) type FreeVariables = IndexSet<Var, FxBuildHasher>;

/// About how many bytes a captured variable costs the compiler.
const CAPTURE_BYTES: usize = 96;

/// The free variables of each function, by its id. A loop is part of the function around it.
pub(crate) fn find(
    cx: Cx<'_>,
    root: &Function<'_>,
    is_loop: &[bool],
) -> Result<Vec<FreeVariables>> {
    let depth = vec![0; is_loop.len()];
    let mut finder = Finder { cx, is_loop, depth, open: Vec::new(), free: Vec::new(), count: 0 };
    finder.function(root)?;
    Ok(finder.free)
}

struct Finder<'a, 'h> {
    cx: Cx<'h>,
    is_loop: &'a [bool],
    /// For each variable, how many functions are open where it is bound.
    depth: Vec<usize>,
    /// The ids of the functions that are being visited, innermost last.
    open: Vec<usize>,
    free: Vec<FreeVariables>,
    count: usize,
}

impl Finder<'_, '_> {
    fn function(&mut self, function: &Function<'_>) -> Result<()> {
        self.free.resize_with(self.free.len().max(function.id + 1), FreeVariables::default);
        self.open.push(function.id);
        self.body(function)?;
        self.open.pop();
        Ok(())
    }

    fn body(&mut self, function: &Function<'_>) -> Result<()> {
        self.bind(function.params.iter().copied());
        self.visit(&function.body)
    }

    fn bind(&mut self, vars: impl Iterator<Item = Var>) {
        vars.for_each(|var| self.depth[var] = self.open.len());
    }

    fn visit(&mut self, node: &Node<'_>) -> Result<()> {
        grow_stack(|| {
            match &*node.kind {
                Kind::Local(var, _) | Kind::SetLocal(var, ..) => self.note_use(*var)?,
                Kind::Lambda(function) => self.function(function)?,
                Kind::Let(bindings, _) => self.bind(bindings.iter().map(|(var, _)| *var)),
                Kind::Fix(procedures, _) => {
                    self.bind(procedures.iter().map(|(var, _)| *var));
                    procedures.iter().try_for_each(|(var, function)| match self.is_loop[*var] {
                        true => self.body(function),
                        false => self.function(function),
                    })?;
                }
                _ => {}
            }
            let mut outcome = Ok(());
            node.for_each_child(|child, _| {
                if outcome.is_ok() {
                    outcome = self.visit(child);
                }
            });
            outcome
        })
    }

    fn note_use(&mut self, var: Var) -> Result<()> {
        // Each function between the binding and the use captures it. Once one has it already, so
        // have all further out.
        let between = self.open[self.depth[var]..].iter().rev();
        let added = between.take_while(|&&id| self.free[id].insert(var)).count();
        // Deep nesting can make this quadratic in the size of the source.
        self.count += added;
        self.cx.charge(added)?;
        self.cx.reserve(self.count * CAPTURE_BYTES)
    }
}
