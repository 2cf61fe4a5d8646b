//! For a debugger: puts a probe before the first expression of each line, on each way through a
//! procedure.
//!
//! ```text
//! 1 (lambda (n)                (lambda (n)
//! 2   (if (zero? n)      ⇒       (seq (probe 1-2) (if (zero? n)
//! 3       (f) (g)))                (seq (probe 3) (f)) (seq (probe 3) (g)))))
//! ```
//!
//! The expression stays last, so a tail call is still one. A probe also stands for the lines above
//! it that have no code of their own, such as the head of a definition or an `else`.

use osier_ast::{Exp, Lambda, Var};
use osier_reader::Span;
use osier_runtime::Result;
use osier_vm::bytecode::Subject;

use super::{Converter, Meaning};
use crate::tree::{Kind, Node};

#[derive(Default)]
pub(super) struct Probes {
    /// The last probe on the way to this place in its procedure, and its line.
    last: Option<(Span, usize)>,
    /// The text that is being converted. A macro's template lies outside it.
    extent: Span,
    /// The last line of that which a probe stands for.
    covered: usize,
}

fn line_of(span: &Span) -> Option<usize> {
    span.source().filter(|source| !source.is_builtin())?;
    Some(span.location()?.line)
}

fn contains(outer: &Span, inner: &Span) -> bool {
    let (around, within) = (outer.range(), inner.range());
    outer.source() == inner.source() && around.start <= within.start && within.end <= around.end
}

impl Probes {
    /// The lines of a probe for the expression at `span`, if it is to have one.
    fn next(&mut self, span: &Span) -> Option<[u32; 2]> {
        let line = line_of(span)?;
        // The parts of a derived form have the span of the whole, which has been entered already.
        let is_entered = |(last, last_line): &(Span, usize)| {
            contains(span, last) || last.source() == span.source() && *last_line == line
        };
        if self.last.as_ref().is_some_and(is_entered) {
            return None;
        }
        self.last = Some((span.clone(), line));
        let mut first = line;
        if contains(&self.extent, span) && line > self.covered {
            first = std::mem::replace(&mut self.covered, line) + 1;
        }
        Some([first.try_into().ok()?, line.try_into().ok()?])
    }

    fn starting_at(span: &Span) -> Probes {
        let covered = line_of(span).unwrap_or_default().saturating_sub(1);
        Probes { last: None, extent: span.clone(), covered }
    }
}

impl<'h> Converter<'_, '_, 'h> {
    fn probe(&mut self, span: &Span) -> Option<Node<'h>> {
        let lines = self.probes.as_mut()?.next(span)?;
        Some(Kind::Probe(lines, self.place(span, Subject::None)).into())
    }

    /// Starts a top-level step. Gives a probe for the `name` that it defines, if that precedes its `value`.
    pub(super) fn begin_step(&mut self, name: Option<&Span>, value: &Exp) -> Option<Node<'h>> {
        let probes = self.probes.as_mut()?;
        *probes = Probes { last: probes.last.take(), ..Probes::starting_at(value.span()) };
        self.probe(name.filter(|name| !contains(value.span(), name))?)
    }

    pub(super) fn probed(&mut self, exp: &Exp) -> Result<Node<'h>> {
        let probe = match exp {
            Exp::Seq { .. } | Exp::Letrec { .. } | Exp::Lambda(_) | Exp::Unspecified(_) => None,
            // A host's form introduces variables for the author to use by name.
            Exp::Var(Var::Local(local, span)) if !local.is_written() => {
                let is_named = span.text().split('.').next() == Some(local.name());
                if is_named && let Meaning::Variable(var) = self.look_up(local, span)? {
                    self.variables[var].is_written = true;
                }
                is_named.then(|| self.probe(span)).flatten()
            }
            _ => self.probe(exp.span()),
        };
        let node = match exp {
            Exp::If { test, then, otherwise, .. } => {
                let test = self.exp(test)?;
                let last = self.probes.as_ref().and_then(|it| it.last.clone());
                let then = self.exp(then)?;
                self.probes.iter_mut().for_each(|it| it.last.clone_from(&last));
                Kind::If([test, then, self.exp(otherwise)?]).into()
            }
            _ => self.any_exp(exp)?,
        };
        Ok(Node::sequence(probe.into_iter().chain([node]).collect()))
    }

    pub(super) fn body(&mut self, lambda: &Lambda) -> Result<Node<'h>> {
        let Some(mut outer) = self.probes.take() else { return self.exp(&lambda.body) };
        let is_inside = contains(&outer.extent, &lambda.span);
        let mut inner = Probes::starting_at(&lambda.span);
        inner.covered = inner.covered.max(if is_inside { outer.covered } else { 0 });
        self.probes = Some(inner);
        let body = self.exp(&lambda.body)?;
        if let Some(inner) = self.probes.as_ref().filter(|_| is_inside) {
            outer.covered = inner.covered;
        }
        self.probes = Some(outer);
        Ok(body)
    }
}
