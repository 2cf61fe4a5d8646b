//! The open local scopes, indexed by identifier so that look-up does not walk them.

use hashbrown::HashMap;
use osier_reader::Span;

use super::Meaning;
use crate::syntax::Ident;

#[derive(Default)]
pub(crate) struct Locals {
    /// Each identifier's bindings, outermost first.
    bindings: HashMap<Ident, Vec<Bound>>,
    /// The identifiers of all open scopes, in the order of binding.
    bound: Vec<Ident>,
    /// Where each open scope starts in `bound`.
    starts: Vec<usize>,
}

struct Bound {
    depth: usize,
    meaning: Meaning,
    span: Span,
}

impl Locals {
    pub fn depth(&self) -> usize {
        self.starts.len()
    }

    pub fn open(&mut self) {
        self.starts.push(self.bound.len());
    }

    /// Closes all but the outermost `depth` scopes.
    pub fn close_to(&mut self, depth: usize) {
        let Some(&start) = self.starts.get(depth) else { return };
        self.starts.truncate(depth);
        for ident in self.bound.drain(start..) {
            if let Some(bindings) = self.bindings.get_mut(&ident) {
                bindings.pop();
                if bindings.is_empty() {
                    self.bindings.remove(&ident);
                }
            }
        }
    }

    /// Binds in the innermost scope, or tells where that scope has bound `ident` already.
    pub fn bind(&mut self, ident: &Ident, meaning: Meaning, span: &Span) -> Result<(), Span> {
        let depth = self.depth();
        let bindings = self.bindings.entry(ident.clone()).or_default();
        if let Some(earlier) = bindings.last().filter(|bound| bound.depth == depth) {
            return Err(earlier.span.clone());
        }
        bindings.push(Bound { depth, meaning, span: span.clone() });
        self.bound.push(ident.clone());
        Ok(())
    }

    /// What all but the outermost `depth` scopes bind, and where.
    pub fn bound_since(&self, depth: usize) -> impl Iterator<Item = (&Ident, &Meaning, &Span)> {
        let start = self.starts.get(depth).copied().unwrap_or(self.bound.len());
        self.bound[start..].iter().filter_map(|ident| {
            let bound = self.bindings.get(ident)?.last()?;
            Some((ident, &bound.meaning, &bound.span))
        })
    }

    /// The innermost binding of `ident` within the outermost `depth` scopes.
    pub fn find(&self, ident: &Ident, depth: usize) -> Option<&Meaning> {
        if depth == 0 {
            return None;
        }
        let bindings = self.bindings.get(ident)?;
        let visible = bindings.partition_point(|bound| bound.depth <= depth);
        Some(&bindings[..visible].last()?.meaning)
    }
}
