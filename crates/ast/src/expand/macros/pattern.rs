//! The patterns of `syntax-rules` and `syntax-case`: compiling them, and matching syntax against them.

use std::mem;
use std::ops::Range;
use std::sync::Arc;

use osier_reader::{Datum, grow_stack};

use super::rules::{Compiler, Variable, ellipsis_error, stray_ellipsis};
use crate::expand::Expander;
use crate::expand::scope::{Meaning, Scope};
use crate::syntax::{Ident, Kind, circular};
use crate::{Keyword, Result, Syntax, error};

pub(super) enum Pattern {
    Anything,
    Variable(usize),
    Literal(Ident),
    Atom(Datum),
    List(Box<Sequence>),
    Vector(Box<Sequence>),
}

/// `(before ... repeated <ellipsis> after ... . tail)`
#[derive(Default)]
pub(super) struct Sequence {
    before: Vec<Pattern>,
    /// With the slots of its variables.
    repeated: Option<(Pattern, Range<usize>)>,
    after: Vec<Pattern>,
    tail: Option<Pattern>,
}

impl Drop for Sequence {
    fn drop(&mut self) {
        let Sequence { before, repeated, after, tail } = self;
        grow_stack(|| drop((mem::take(before), repeated.take(), mem::take(after), tail.take())));
    }
}

/// What a pattern variable matched.
#[derive(Clone, Default)]
pub(super) enum Capture {
    #[default]
    Nothing,
    One(Syntax),
    Many(Arc<Captures>),
    /// All the items of a list. A template that ends in them can share it.
    Rest(Syntax),
}

pub(super) struct Captures(pub Vec<Capture>);

impl Drop for Captures {
    fn drop(&mut self) {
        grow_stack(|| self.0.clear());
    }
}

impl Compiler<'_, '_> {
    /// Compiles a pattern that is under `depth` ellipses.
    pub fn pattern(&mut self, syntax: &Syntax, depth: usize) -> Result<Pattern> {
        self.expander.meter.descend(syntax.span())?;
        let pattern = grow_stack(|| match syntax.kind() {
            Kind::Ident(ident) => self.identifier_pattern(ident, syntax, depth),
            Kind::Atom(datum) => Ok(Pattern::Atom(datum.clone())),
            Kind::Null | Kind::Pair(_) => {
                self.sequence(syntax.items(), syntax.dotted_tail(), depth).map(Pattern::List)
            }
            Kind::Vector(items) => self.sequence(items.iter(), None, depth).map(Pattern::Vector),
            Kind::Cycle(_) => Err(circular(syntax.span())),
        });
        self.expander.meter.ascend();
        pattern
    }

    fn identifier_pattern(
        &mut self,
        ident: &Ident,
        name: &Syntax,
        depth: usize,
    ) -> Result<Pattern> {
        if self.literals.contains(ident) {
            self.marks.insert(ident.mark_id(), ident.mark.clone());
            return Ok(Pattern::Literal(ident.clone()));
        }
        if self.is_ellipsis(name) {
            return Err(stray_ellipsis(name));
        }
        if self.expander.is_keyword(name, Keyword::Underscore) {
            return Ok(Pattern::Anything);
        }
        let repetition = self.ellipses.repetition();
        let variable = Variable { slot: self.slots, depth, repetition, name: name.clone() };
        if let Some(earlier) = self.variables.insert(ident.clone(), variable) {
            return Err(error::duplicate(name, earlier.name.span()));
        }
        self.slots += 1;
        Ok(Pattern::Variable(self.slots - 1))
    }

    fn sequence<'s>(
        &mut self,
        items: impl Iterator<Item = &'s Syntax>,
        tail: Option<&Syntax>,
        depth: usize,
    ) -> Result<Box<Sequence>> {
        let mut sequence = Box::<Sequence>::default();
        let mut items = items.peekable();
        while let Some(item) = items.next() {
            match (items.next_if(|next| self.is_ellipsis(next)), &sequence.repeated) {
                (None, None) => sequence.before.push(self.pattern(item, depth)?),
                (None, Some(_)) => sequence.after.push(self.pattern(item, depth)?),
                (Some(_), None) => {
                    let first_slot = self.slots;
                    self.ellipses.enter_pattern();
                    let pattern = self.pattern(item, depth + 1)?;
                    self.ellipses.leave_pattern();
                    sequence.repeated = Some((pattern, first_slot..self.slots));
                }
                (Some(ellipsis), Some(_)) => {
                    let message = "a list in a pattern can have only one ellipsis";
                    return Err(ellipsis_error(message, ellipsis, "this is the second"));
                }
            }
        }
        sequence.tail = tail.map(|tail| self.pattern(tail, depth)).transpose()?;
        Ok(sequence)
    }
}

pub(super) struct Matcher<'m, 'a> {
    pub expander: &'m mut Expander<'a>,
    /// Where the literals have their meaning.
    pub scope: Scope,
    pub slots: &'m mut [Capture],
}

impl Matcher<'_, '_> {
    pub fn matches(&mut self, pattern: &Pattern, syntax: &Syntax) -> Result<bool> {
        self.expander.meter.note(1);
        Ok(match (pattern, syntax.kind()) {
            (Pattern::Anything, _) => true,
            (Pattern::Variable(slot), _) => {
                self.slots[*slot] = Capture::One(syntax.clone());
                true
            }
            (Pattern::Literal(literal), Kind::Ident(ident)) => {
                match self.expander.resolve_in(literal, self.scope) {
                    Meaning::Keyword(keyword) => self.expander.is_keyword(syntax, keyword),
                    meaning => self.expander.resolve(ident).is_same(&meaning),
                }
            }
            (Pattern::Atom(expected), Kind::Atom(datum)) => expected == datum,
            (Pattern::List(sequence), _) => grow_stack(|| self.matches_list(sequence, syntax))?,
            (Pattern::Vector(sequence), Kind::Vector(items)) => {
                self.expander.meter.charge(items.len(), syntax.span())?;
                let list = Syntax::list(items.clone(), None, syntax.span());
                grow_stack(|| self.matches_list(sequence, &list))?
            }
            _ => false,
        })
    }

    fn matches_list(&mut self, sequence: &Sequence, list: &Syntax) -> Result<bool> {
        let Sequence { before, repeated, after, tail } = sequence;
        let Some(spare) = list.length().checked_sub(before.len() + after.len()) else {
            return Ok(false);
        };
        if tail.is_none() && (!list.is_list() || repeated.is_none() && spare > 0) {
            return Ok(false);
        }
        let mut rest = list;
        if !self.matches_each(before, &mut rest)? {
            return Ok(false);
        }
        match repeated {
            Some((Pattern::Variable(slot), _)) if after.is_empty() && tail.is_none() => {
                self.slots[*slot] = Capture::Rest(rest.clone());
            }
            Some((pattern, slots)) if !self.matches_many(pattern, slots, spare, &mut rest)? => {
                return Ok(false);
            }
            _ => {}
        }
        Ok(self.matches_each(after, &mut rest)?
            && tail.as_ref().map_or(Ok(true), |tail| self.matches(tail, rest))?)
    }

    /// Matches an item for each pattern, and moves `rest` past them.
    fn matches_each(&mut self, patterns: &[Pattern], rest: &mut &Syntax) -> Result<bool> {
        for pattern in patterns {
            match rest.as_pair() {
                Some(pair) if self.matches(pattern, &pair.head)? => *rest = &pair.tail,
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Matches `count` items against one pattern, and moves `rest` past them.
    fn matches_many(
        &mut self,
        pattern: &Pattern,
        slots: &Range<usize>,
        count: usize,
        rest: &mut &Syntax,
    ) -> Result<bool> {
        self.expander.meter.note(slots.len());
        let mut columns = vec![Vec::new(); slots.len()];
        for _ in 0..count {
            self.expander.meter.charge(slots.len(), rest.span())?;
            if !self.matches_each(std::slice::from_ref(pattern), rest)? {
                return Ok(false);
            }
            for (column, slot) in columns.iter_mut().zip(&mut self.slots[slots.clone()]) {
                column.push(mem::take(slot));
            }
        }
        for (column, slot) in columns.into_iter().zip(&mut self.slots[slots.clone()]) {
            *slot = Capture::Many(Arc::new(Captures(column)));
        }
        Ok(true)
    }
}
