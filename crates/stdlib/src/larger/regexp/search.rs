//! One search: which engine does which part of it.

use std::ops::Range;

use osier_runtime::{Cx, Result};
use regex_automata::dfa::onepass;
use regex_automata::hybrid::dfa;
use regex_automata::nfa::thompson::backtrack;
use regex_automata::util::primitives::NonMaxUsize;
use regex_automata::{Anchored, Input};

use super::cache::Cache;
use super::compile::{Program, Regexp};
use super::scan::{Outcome, scan};
use super::simulation::{Slot, simulate};
use super::text::Text;

/// The most characters that are given to what cannot be stopped but is quick for each.
const SHORT: usize = 1 << 14;
/// The most pairs of a character and a state that the backtracker is given.
const MOST_BACKTRACKING: usize = 1 << 18;

/// What searches with one program change.
struct Scratch {
    forward: dfa::Cache,
    backward: Option<dfa::Cache>,
    one_pass: Option<onepass::Cache>,
    backtracker: backtrack::Cache,
    /// A match as the automata read it, and the offsets of its groups in that.
    bytes: Vec<u8>,
    offsets: Vec<Option<NonMaxUsize>>,
    /// How much memory the cache has been told of.
    counted: usize,
}

impl Scratch {
    fn new(program: &Program) -> Box<Scratch> {
        Box::new(Scratch {
            forward: program.forward.create_cache(),
            backward: program.backward.as_ref().map(dfa::DFA::create_cache),
            one_pass: program.one_pass.as_ref().map(onepass::DFA::create_cache),
            backtracker: program.backtracker.create_cache(),
            bytes: Vec::new(),
            offsets: vec![None; program.forward.get_nfa().group_info().slot_len()],
            counted: 0,
        })
    }

    /// The backtracker does not report the room of its stack, which grows with the text.
    fn memory_usage(&self) -> usize {
        let backward = self.backward.as_ref().map_or(0, dfa::Cache::memory_usage);
        let groups = self.backtracker.memory_usage() + 32 * self.bytes.capacity();
        size_of::<Scratch>() + self.forward.memory_usage() + backward + groups
    }
}

pub(super) struct Search<'a, 'h> {
    pub cx: Cx<'h>,
    pub regexp: &'a Regexp,
    pub program: &'a Program,
    pub text: Text<'h>,
}

impl Regexp {
    /// A lazy DFA may have to visit every state for a character. Whether it does depends on its cache,
    /// which fuel must not.
    pub(super) fn fuel_per_char(&self) -> usize {
        1 + self.size / 8
    }
}

impl Search<'_, '_> {
    /// Whether there is a match that starts at `from` or later. It fills `slots`, which are two or more.
    pub fn run(&self, from: usize, slots: &mut [Slot]) -> Result<bool> {
        self.cx.charge(16 + self.regexp.size / 4 + slots.len())?;
        let Some(from) = self.first_candidate(from)? else { return Ok(false) };
        if self.regexp.has_graphemes {
            return self.simulate(from, self.program.backward.is_none(), slots);
        }
        let mut cache = self.cx.state::<Cache<u64, Box<Scratch>>>();
        let scratch =
            cache.entries.entry(self.program.id).or_insert_with(|| Scratch::new(self.program));
        let found = self.run_automata(scratch, from, slots);
        if let Some(more @ 1..) = scratch.memory_usage().checked_sub(scratch.counted) {
            scratch.counted += more;
            cache.grow(self.cx, more);
        }
        found
    }

    /// Most lines of a log lack the text that a match needs, which is seen many bytes at a time.
    fn first_candidate(&self, from: usize) -> Result<Option<usize>> {
        let rest = from..self.text.end;
        let Some(required) = self.regexp.required.as_ref().filter(|_| rest.len() <= SHORT) else {
            return Ok(Some(from));
        };
        let found =
            self.text.string.read_narrow(|latin1| required.finder.find(&latin1[rest.clone()]));
        let Some(found) = found else { return Ok(Some(from)) };
        self.cx.charge(found.unwrap_or(rest.len()) / 8)?;
        let skips = required.is_prefix && self.program.backward.is_some();
        Ok(found.map(|offset| if skips { from + offset } else { from }))
    }

    fn run_automata(&self, scratch: &mut Scratch, from: usize, slots: &mut [Slot]) -> Result<bool> {
        let &Search { cx, regexp, program, text } = self;
        let end =
            match scan(cx, regexp, (&program.forward, &mut scratch.forward), text, from..text.end)?
            {
                Outcome::Found(end) => end,
                Outcome::Absent => return Ok(false),
                Outcome::Undecided => {
                    return self.simulate(from, program.backward.is_none(), slots);
                }
            };
        let start = match program.backward.as_ref().zip(scratch.backward.as_mut()) {
            None => from,
            Some(backward) => match scan(cx, regexp, backward, text, from..end)? {
                Outcome::Found(start) => start,
                _ => return self.simulate(from, false, slots),
            },
        };
        slots[..2].copy_from_slice(&[Some(start), Some(end)]);
        Ok(slots.len() == 2
            || self.find_groups(scratch, start..end, slots)?
            || self.simulate(start, true, slots)?)
    }

    /// Finds the groups of the match at `span`, if that is short enough.
    fn find_groups(
        &self,
        scratch: &mut Scratch,
        span: Range<usize>,
        slots: &mut [Slot],
    ) -> Result<bool> {
        let &Search { cx, regexp, program, text } = self;
        let work = (span.len() + 1).saturating_mul(regexp.size);
        if span.len() > SHORT || program.one_pass.is_none() && work > MOST_BACKTRACKING {
            return Ok(false);
        }
        cx.charge(regexp.fuel_per_char() * span.len())?;

        // Assertions look at one more character on each side.
        let Scratch { bytes, offsets, .. } = scratch;
        let context = |char: Option<char>| char.map(|char| char.min('\u{80}') as u8);
        bytes.clear();
        bytes.extend(context(text.before(span.start)));
        let start = bytes.len();
        let copied = text.string.read_narrow(|latin1| {
            let part = &latin1[span.clone()];
            part.is_ascii().then(|| bytes.extend_from_slice(part))
        });
        if copied.flatten().is_none() {
            for char in text.string.chars_in(span.clone()) {
                bytes.extend_from_slice(regexp.alphabet.encode(char, &mut [0; 4]));
            }
        }
        let end = bytes.len();
        bytes.extend(context(text.after(span.end)));

        let input = Input::new(bytes).span(start..end).anchored(Anchored::Yes);
        let outcome = match program.one_pass.as_ref().zip(scratch.one_pass.as_mut()) {
            Some((one_pass, cache)) => one_pass.try_search_slots(cache, &input, offsets),
            None => program.backtracker.try_search_slots(&mut scratch.backtracker, &input, offsets),
        };
        let index_of = |offset: NonMaxUsize| match &bytes[start..offset.get()] {
            before if end - start == span.len() => span.start + before.len(),
            before => span.start + before.iter().filter(|&&byte| byte & 0xC0 != 0x80).count(),
        };
        let is_found = matches!(outcome, Ok(Some(_)));
        if is_found {
            slots.iter_mut().zip(&*offsets).for_each(|(slot, offset)| *slot = offset.map(index_of));
        }
        Ok(is_found)
    }

    fn simulate(&self, from: usize, is_anchored: bool, slots: &mut [Slot]) -> Result<bool> {
        let automaton = (self.program.forward.get_nfa(), &self.regexp.alphabet);
        simulate(self.cx, automaton, self.text, from, is_anchored, slots)
    }
}
