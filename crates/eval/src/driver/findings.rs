//! What a front end tells a check, beside its trees.

use std::ops::Range;

use hashbrown::hash_map::Entry;
use hashbrown::{HashMap, HashSet};
use osier_ast::{Mention, Observation, Sense};
use osier_reader::{Diagnostic, Name, Source, Span};

/// The text of an expansion is cut after so many characters.
const LONGEST_EXPANSION: usize = 20_000;

#[derive(Default)]
pub(crate) struct Findings {
    /// The errors that lowering has passed over.
    pub errors: Vec<Diagnostic>,
    /// The errors of parsing, each with the text that could only be guessed at.
    pub damage: Vec<(Diagnostic, Range<usize>)>,
    /// None unless an editor is asking.
    pub notes: Option<Notes>,
}

/// Where a span starts, in whichever source. It holds for as long as the span is kept.
pub(crate) type Place = usize;

pub(crate) fn place_of(span: &Span) -> Place {
    span.text().as_ptr().addr()
}

/// What macros make has the place of their use, so it must not be taken for an identifier.
pub(crate) fn may_be_identifier(span: &Span) -> bool {
    !span.text().is_empty() && !span.text().starts_with(['(', '['])
}

/// The observations of a front end. Macros repeat themselves, so all is kept once for each place.
pub(crate) struct Notes {
    source: Source,
    pub names: HashMap<Place, Mentioned>,
    /// For the variables that templates bind, the place in the template.
    introduced: HashMap<u64, Span>,
    pub introduced_globals: HashMap<u64, Span>,
    /// The names that are no variables of a tree, each with its region and the place of its binding.
    pub scopes: HashMap<(Range<usize>, Name), Span>,
    /// The starts of forms, each with a part that does not see what the form binds.
    pub outside: HashSet<(usize, Range<usize>)>,
    /// The variable of each dotted name.
    pub subjects: HashMap<Place, Span>,
    pub shapes: HashMap<Place, (Span, Vec<String>)>,
    /// The offset at which an expansion is wanted, if one is.
    pub wanted: Option<usize>,
    pub expansion: Option<(Span, String)>,
}

pub(crate) struct Mentioned {
    pub place: Span,
    pub sense: Sense,
    pub mention: Mention,
    /// Where a template binds it.
    pub binding: Option<Span>,
}

impl Notes {
    pub fn new(source: &Source, wanted: Option<usize>) -> Notes {
        let (names, introduced, introduced_globals, scopes, outside, subjects, shapes) =
            Default::default();
        let (source, expansion) = (source.clone(), None);
        Notes {
            source,
            names,
            introduced,
            introduced_globals,
            scopes,
            outside,
            subjects,
            shapes,
            wanted,
            expansion,
        }
    }

    pub fn add(&mut self, observation: Observation<'_>) {
        let is_own = |span: &Span| span.source() == Some(&self.source);
        match observation {
            Observation::Name { place, sense, mention } if may_be_identifier(place) => {
                self.add_name(place, sense, mention);
            }
            Observation::Scope { name, place, region } if is_own(region) => {
                self.scopes.insert((region.range(), name.clone()), place.clone());
            }
            Observation::Outside { form, part } if is_own(form) && is_own(part) => {
                self.outside.insert((form.range().start, part.range()));
            }
            Observation::Subject { place, length } if may_be_identifier(place) => {
                let start = place.range().start;
                let subject = place.source().map(|source| source.span(start..start + length));
                self.subjects.extend(subject.map(|subject| (place_of(place), subject)));
            }
            Observation::Shapes { place, shapes } if may_be_identifier(place) => {
                self.shapes.insert(place_of(place), (place.clone(), shapes));
            }
            Observation::Expansion { form, result }
                if self.wanted.is_some_and(|it| is_own(form) && form.range().contains(&it))
                    && self
                        .expansion
                        .as_ref()
                        .is_none_or(|(outer, _)| form.range().len() < outer.range().len()) =>
            {
                self.expansion = Some((form.clone(), format!("{result:.LONGEST_EXPANSION$}")));
            }
            _ => {}
        }
    }

    fn add_name(&mut self, place: &Span, sense: Sense, mention: Mention) {
        match (&sense, mention) {
            (Sense::Local(it), Mention::Binding) => {
                _ = self.introduced.insert(it.id(), place.clone())
            }
            (Sense::Global(it), Mention::Binding) if it.mark != 0 => {
                self.introduced_globals.entry(it.mark).or_insert_with(|| place.clone());
            }
            _ => {}
        }
        let entry = self.names.entry(place_of(place));
        if matches!(&entry, Entry::Occupied(it) if it.get().mention != Mention::Guess) {
            return;
        }
        let binding = match &sense {
            Sense::Local(it) => self.introduced.get(&it.id()).cloned(),
            _ => None,
        };
        entry.insert(Mentioned { place: place.clone(), sense, mention, binding });
    }
}
