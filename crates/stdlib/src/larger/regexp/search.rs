//! One search: which engine does which part of it.

use std::ops::Range;

use osier_runtime::{Cx, Result};
use regex_automata::hybrid::dfa;

use super::backtrack::{Backtracker, Choice};
use super::cache::Cache;
use super::compile::{Program, Regexp};
use super::scan::{Outcome, scan};
use super::simulation::{Slot, simulate};
use super::text::Text;

/// The longest text for which a shortcut is tried.
const SHORT: usize = 1 << 14;

/// What searches with one program change.
struct Scratch {
    forward: dfa::Cache,
    backward: Option<dfa::Cache>,
    choices: Vec<Choice>,
    /// How much memory the cache has been told of.
    counted: usize,
}

impl Scratch {
    fn new(program: &Program) -> Box<Scratch> {
        Box::new(Scratch {
            forward: program.forward.create_cache(),
            backward: program.backward.as_ref().map(dfa::DFA::create_cache),
            choices: Vec::new(),
            counted: 0,
        })
    }

    fn memory_usage(&self) -> usize {
        let backward = self.backward.as_ref().map_or(0, dfa::Cache::memory_usage);
        let choices = self.choices.capacity() * size_of::<Choice>();
        size_of::<Scratch>() + self.forward.memory_usage() + backward + choices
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
        // Where the start is known and groups are wanted, the DFA would only read the text once more.
        if program.backward.is_none()
            && slots.len() > 2
            && text.end - from <= SHORT
            && let Some(is_found) = self.backtrack(scratch, from..text.end, slots)?
        {
            return Ok(is_found);
        }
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
            || self.backtrack(scratch, start..end, slots)?.is_some()
            || self.simulate(start, true, slots)?)
    }

    fn backtrack(
        &self,
        scratch: &mut Scratch,
        span: Range<usize>,
        slots: &mut [Slot],
    ) -> Result<Option<bool>> {
        let &Search { cx, regexp, program, text } = self;
        let (nfa, loops, alphabet) = (program.forward.get_nfa(), &program.loops, &regexp.alphabet);
        Backtracker { cx, nfa, loops, alphabet, text }.run(span, &mut scratch.choices, slots)
    }

    fn simulate(&self, from: usize, is_anchored: bool, slots: &mut [Slot]) -> Result<bool> {
        let automaton = (self.program.forward.get_nfa(), &self.regexp.alphabet);
        simulate(self.cx, automaton, self.text, from, is_anchored, slots)
    }
}
