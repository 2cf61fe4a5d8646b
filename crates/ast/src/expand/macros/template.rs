//! The templates of `syntax-rules` and `syntax`: compiling them, and building syntax from them.
//!
//! A variable that matched under *n* ellipses is stepped by the innermost *n* ellipses around its
//! use, unless [`ellipses`](super::ellipses) finds otherwise. Each of those reads a sequence from
//! one slot and puts its items, in turn, in another.

use std::mem;
use std::sync::Arc;

use osier_reader::{Diagnostic, Name, Span, grow_stack};

use super::pattern::{Capture, Captures};
use super::rules::{Compiler, ellipsis_error, stray_ellipsis};
use crate::expand::Expander;
use crate::expand::observe::written_place;
use crate::syntax::{Ident, Kind, Mark};
use crate::{Result, Syntax, Table};

pub(super) enum Template {
    /// An atom, or a datum with a label, which is taken as it stands.
    Constant(Syntax),
    /// A name, which of the rule's marks it has, and where it is written if the host observes that.
    Ident(Name, usize, Option<Span>),
    /// As that, for a dotted name whose first part is the pattern variable of the slot.
    Dotted(Name, usize, usize),
    Slot(usize),
    List(Box<Sequence>),
    Vector(Box<Sequence>),
}

#[derive(Default)]
pub(super) struct Sequence {
    /// Each with the ellipses that follow it, outermost first.
    elements: Vec<(Template, Vec<Level>)>,
    tail: Option<Template>,
    has_slots: bool,
}

impl Template {
    fn has_slots(&self) -> bool {
        match self {
            Template::Slot(_) => true,
            Template::List(sequence) | Template::Vector(sequence) => sequence.has_slots,
            _ => false,
        }
    }
}

impl Drop for Sequence {
    fn drop(&mut self) {
        grow_stack(|| drop((mem::take(&mut self.elements), self.tail.take())));
    }
}

/// One ellipsis: for each slot that it steps through, the slot of the present item.
pub(super) type Level = Table<usize, usize>;

impl Compiler<'_, '_> {
    /// Compiles the template of a rule.
    pub fn whole_template(&mut self, syntax: &Syntax) -> Result<Template> {
        let (slots, first_try) = (self.slots, self.template(syntax, false)?);
        if self.expander.is_observed {
            for variable in self.variables.values() {
                self.expander.observe_pattern_variable(&variable.name, &variable.name);
            }
            self.expander.observe_unlowered(syntax, |it| Some(&self.variables.get(it)?.name));
        }
        if !self.ellipses.start_over() {
            return Ok(first_try);
        }
        self.slots = slots;
        self.template(syntax, false)
    }

    /// Compiles a template; if it `is_escaped`, ellipses in it are plain identifiers.
    pub fn template(&mut self, syntax: &Syntax, is_escaped: bool) -> Result<Template> {
        self.expander.meter.descend(syntax.span())?;
        let template = grow_stack(|| match syntax.kind() {
            Kind::Ident(_) if !is_escaped && self.is_ellipsis(syntax) => {
                Err(stray_ellipsis(syntax))
            }
            Kind::Ident(ident) => self.identifier_template(ident, syntax),
            _ if syntax.is_labelled() => Ok(Template::Constant(syntax.clone())),
            Kind::Pair(pair) if !is_escaped && self.is_ellipsis(&pair.head) => {
                match pair.tail.to_list().as_deref() {
                    Some([escaped]) => self.template(escaped, true),
                    _ => Err(stray_ellipsis(&pair.head)),
                }
            }
            Kind::Pair(_) if let Some(keyword) = self.quotation(syntax) => {
                self.quotation_template(keyword, syntax, is_escaped)
            }
            Kind::Null | Kind::Pair(_) => self.list_template(syntax, is_escaped),
            Kind::Vector(items) => {
                self.elements(items.iter(), None, is_escaped).map(Template::Vector)
            }
            Kind::Atom(_) | Kind::Cycle(_) => Ok(Template::Constant(syntax.clone())),
        });
        self.expander.meter.ascend();
        template
    }

    pub fn list_template(&mut self, list: &Syntax, is_escaped: bool) -> Result<Template> {
        let (length, tail) = match self.quotation_in_tail(list) {
            Some(tail) => (list.length() - tail.length(), Some(tail)),
            None => (list.length(), list.dotted_tail()),
        };
        self.elements(list.items().take(length), tail, is_escaped).map(Template::List)
    }

    fn identifier_template(&mut self, ident: &Ident, name: &Syntax) -> Result<Template> {
        self.adopt(ident, name);
        let Some(variable) = self.variables.get(ident) else {
            let (mark, _) = self.marks.insert_full(ident.mark_id(), ident.mark.clone());
            return Ok(
                match self.subject(ident, name).map(|it| self.identifier_template(&it, name)) {
                    Some(Ok(Template::Slot(slot))) => {
                        Template::Dotted(ident.name.clone(), mark, slot)
                    }
                    _ => {
                        let place = self.expander.is_observed.then(|| written_place(name).clone());
                        Template::Ident(ident.name.clone(), mark, place)
                    }
                },
            );
        };
        if self.levels.len() < variable.depth {
            let message = format!("`{name}` needs as many ellipses as it has in the pattern");
            return Err(ellipsis_error(
                message,
                name,
                &format!("here it has {}", self.levels.len()),
            )
            .also(variable.name.span(), format!("here it has {}", variable.depth)));
        }
        self.expander.meter.note(if variable.depth > 0 { self.levels.len() } else { 0 });
        let steppers = self.ellipses.steppers(variable.depth, variable.repetition);
        let slot = self.levels[steppers].iter_mut().fold(variable.slot, |sequence, level| {
            *level.entry(sequence).or_insert_with(|| {
                self.slots += 1;
                self.slots - 1
            })
        });
        Ok(Template::Slot(slot))
    }

    /// The pattern variable whose attribute `ident` may be.
    fn subject(&mut self, ident: &Ident, name: &Syntax) -> Option<Ident> {
        let (first, _) = ident
            .name
            .split_once('.')
            .filter(|_| self.expander.lowerer.attribute_reader.is_some())?;
        let spellings = [first, first.trim_end_matches('?')].map(|name| ident.sibling(name.into()));
        spellings.iter().for_each(|it| self.adopt(it, name));
        spellings.into_iter().find(|it| self.variables.contains_key(it))
    }

    fn elements<'s>(
        &mut self,
        items: impl Iterator<Item = &'s Syntax>,
        tail: Option<&Syntax>,
        is_escaped: bool,
    ) -> Result<Box<Sequence>> {
        let mut sequence = Box::<Sequence>::default();
        let mut items = items.peekable();
        while let Some(item) = items.next() {
            if let Some(elements) = self.unquoted_elements(item) {
                sequence.elements.extend(elements);
                continue;
            }
            let outer = self.levels.len();
            while items.next_if(|next| !is_escaped && self.is_ellipsis(next)).is_some() {
                self.expander.meter.note(1);
                self.levels.push(Level::default());
                self.ellipses.enter_template();
            }
            let template = self.template(item, is_escaped)?;
            let levels = self.levels.split_off(outer);
            self.ellipses.leave_template(levels.len());
            if levels.iter().any(Level::is_empty) {
                let label = "no variable in this has that many ellipses in the pattern";
                return Err(ellipsis_error("an ellipsis has nothing to repeat", item, label)
                    .with_help("to put an ellipsis itself in the expansion, write (... ...)"));
            }
            sequence.elements.push((template, levels));
        }
        sequence.tail = tail.map(|tail| self.template(tail, is_escaped)).transpose()?;
        let mut parts = sequence.elements.iter().map(|it| &it.0).chain(&sequence.tail);
        sequence.has_slots = parts.any(Template::has_slots);
        Ok(sequence)
    }
}

pub(super) struct Transcriber<'t, 'a> {
    pub expander: &'t mut Expander<'a>,
    pub slots: Vec<Capture>,
    /// This expansion's mark, on top of each of the rule's.
    pub marks: Vec<Arc<Mark>>,
    /// The macro's use. All that the template adds is placed there, in the user's text.
    pub span: &'t Span,
    /// Whether the result is for a program. Only the lists with a variable in them stay unwrapped.
    pub wraps: bool,
}

impl Transcriber<'_, '_> {
    pub fn build(&mut self, template: &Template) -> Result<Syntax> {
        let syntax = self.build_unwrapped(template)?;
        if self.wraps && !template.has_slots() && !syntax.is_null() {
            syntax.wrap(&mut self.expander.meter)?;
        }
        Ok(syntax)
    }

    fn build_unwrapped(&mut self, template: &Template) -> Result<Syntax> {
        self.expander.meter.charge(1, self.span)?;
        let kind = match template {
            Template::Constant(syntax) => match syntax.as_atom() {
                Some(datum) if syntax.extra_size() == 0 => Kind::Atom(datum.clone()),
                _ => return Ok(syntax.clone()),
            },
            Template::Ident(name, mark, place) => {
                let mark = &self.marks[*mark];
                let mark = place.as_ref().map_or_else(|| mark.clone(), |it| mark.written_at(it));
                Kind::Ident(Ident { name: name.clone(), mark: Some(mark) })
            }
            Template::Dotted(name, mark, slot) => {
                let subject = self.build(&Template::Slot(*slot))?;
                Kind::Ident(Ident {
                    name: name.clone(),
                    mark: Some(self.marks[*mark].about(subject)),
                })
            }
            Template::Slot(slot) => match &self.slots[*slot] {
                Capture::One(syntax) => return Ok(syntax.clone()),
                _ => unreachable!("a slot is used under as many ellipses as it has"),
            },
            Template::List(sequence) => return grow_stack(|| self.build_list(sequence)),
            Template::Vector(sequence) => {
                Kind::Vector(grow_stack(|| self.build_items(&sequence.elements))?)
            }
        };
        Ok(Syntax::new(kind, self.span))
    }

    fn build_list(&mut self, sequence: &Sequence) -> Result<Syntax> {
        let (elements, tail) = match (sequence.elements.split_last(), &sequence.tail) {
            (_, Some(tail)) => (&sequence.elements[..], Some(self.build(tail)?)),
            (Some((last, others)), None) if let Some(rest) = self.shared_rest(last) => {
                (others, Some(rest))
            }
            _ => (&sequence.elements[..], None),
        };
        Ok(Syntax::list(self.build_items(elements)?, tail, self.span))
    }

    /// The list that an element stands for, if it is `variable ...` and matched the end of one.
    fn shared_rest(&self, (template, levels): &(Template, Vec<Level>)) -> Option<Syntax> {
        let (Template::Slot(_), [level]) = (template, &levels[..]) else { return None };
        match &self.slots[*level.first()?.0] {
            Capture::Rest(list) if !self.wraps => Some(list.clone()),
            _ => None,
        }
    }

    fn build_items(&mut self, elements: &[(Template, Vec<Level>)]) -> Result<Vec<Syntax>> {
        let mut items = Vec::with_capacity(elements.len());
        for (template, levels) in elements {
            self.repeat(template, levels, &mut items)?;
        }
        Ok(items)
    }

    fn repeat(
        &mut self,
        template: &Template,
        levels: &[Level],
        items: &mut Vec<Syntax>,
    ) -> Result<()> {
        let Some((level, inner)) = levels.split_first() else {
            items.push(self.build(template)?);
            return Ok(());
        };
        let sequences: Vec<_> = level.keys().map(|&slot| self.sequence_in(slot)).collect();
        let count = sequences.first().map_or(0, |sequence| sequence.0.len());
        if let Some(other) = sequences.iter().find(|sequence| sequence.0.len() != count) {
            return Err(self.unequal_lengths(count, other.0.len()));
        }
        self.expander.meter.charge((count + 1) * level.len(), self.span)?;
        for position in 0..count {
            for (sequence, &slot) in sequences.iter().zip(level.values()) {
                self.slots[slot] = sequence.0[position].clone();
            }
            grow_stack(|| self.repeat(template, inner, items))?;
        }
        Ok(())
    }

    fn sequence_in(&self, slot: usize) -> Arc<Captures> {
        match &self.slots[slot] {
            Capture::Many(captures) => captures.clone(),
            Capture::Rest(list) => {
                Arc::new(Captures(list.items().cloned().map(Capture::One).collect()))
            }
            _ => unreachable!("an ellipsis steps only through what matched under one"),
        }
    }

    fn unequal_lengths(&self, one: usize, other: usize) -> Diagnostic {
        let message = "the macro repeats two sequences together, but their lengths differ";
        Diagnostic::error("osier::syntax::unequal_lengths", message)
            .at(self.span, format!("here they are {one} and {other}"))
    }
}
