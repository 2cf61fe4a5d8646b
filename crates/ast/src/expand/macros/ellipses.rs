//! Which ellipses of a template step a variable that has fewer in the pattern.
//!
//! As a rule the innermost do, so that `((a b ...) ...)` gives each `a` all of `b`. But after the
//! pattern `((key value ...) ...)`, the template `(((key value) ...) ...)` pairs each key with its
//! own values, as SRFI 149 has it. So a variable keeps in step with a deeper one that matched under
//! the same ellipsis. That one may come later in the template, which is then compiled twice.

use std::mem;
use std::ops::Range;

/// An ellipsis of the pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Repetition(usize);

#[derive(Default)]
pub(super) struct Ellipses {
    /// For each ellipsis of the pattern, the one around it.
    outer: Vec<Option<Repetition>>,
    /// The one around the part of the pattern that is being compiled.
    repetition: Option<Repetition>,
    /// For each ellipsis of the template, that of the pattern which it is known to stand for.
    counterparts: Vec<Option<Repetition>>,
    /// The numbers of those around the part of the template that is being compiled.
    open: Vec<usize>,
    entered: usize,
    has_excess: bool,
}

impl Ellipses {
    pub fn enter_pattern(&mut self) {
        self.outer.push(self.repetition);
        self.repetition = Some(Repetition(self.outer.len() - 1));
    }

    pub fn leave_pattern(&mut self) {
        self.repetition = self.around(self.repetition);
    }

    pub fn repetition(&self) -> Option<Repetition> {
        self.repetition
    }

    fn around(&self, inner: Option<Repetition>) -> Option<Repetition> {
        self.outer[inner?.0]
    }

    pub fn enter_template(&mut self) {
        self.open.push(self.entered);
        self.entered += 1;
        self.counterparts.resize(self.entered.max(self.counterparts.len()), None);
    }

    pub fn leave_template(&mut self, count: usize) {
        self.open.truncate(self.open.len() - count);
    }

    /// Prepares to compile the template again, and tells whether that could come out differently.
    pub fn start_over(&mut self) -> bool {
        self.entered = 0;
        mem::take(&mut self.has_excess)
    }

    /// Which of the open ellipses, outermost first, step a variable that matched under `depth`
    /// ellipses, of which `repetition` is the innermost.
    pub fn steppers(&mut self, depth: usize, mut repetition: Option<Repetition>) -> Range<usize> {
        let excess = self.open.len() - depth;
        if depth == 0 {
            return 0..0;
        }
        if excess == 0 {
            for &ellipsis in self.open.iter().rev() {
                self.counterparts[ellipsis] = self.counterparts[ellipsis].or(repetition);
                repetition = self.around(repetition);
            }
            return 0..depth;
        }
        // The variables of `syntax-case` have no repetition, since R6RS knows no exception.
        if repetition.is_none() {
            return excess..excess + depth;
        }
        self.has_excess = true;
        let innermost = self.open.last().and_then(|&ellipsis| self.counterparts[ellipsis]);
        let is_in_step = (0..excess).fold(innermost, |inner, _| self.around(inner)) == repetition;
        if is_in_step { 0..depth } else { excess..excess + depth }
    }
}
