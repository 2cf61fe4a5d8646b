//! The quick way to the groups of a match: follow one path through the NFA, and go back if it fails.
//!
//! That can take exponential time, so it has a linear budget, and then leaves the match to the
//! simulation. The backtracker of `regex-automata` instead notes each state that it has been in at each
//! place, and so cannot take a run such as `.*` in one step.

use std::ops::Range;

use osier_runtime::{Cx, Result};
use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::StateID;

use super::alphabet::Alphabet;
use super::simulation::{Slot, after_reading};
use super::text::Text;

const MOST_CHOICES: usize = 4096;
/// The longest run that is taken in one step.
const MOST_RUN: usize = 4096;

/// For each state that starts a greedy loop, the ASCII characters that lead straight back to it.
#[derive(Default)]
pub(super) struct Loops(Vec<Option<Box<[bool; 128]>>>);

impl Loops {
    pub fn of(nfa: &NFA) -> Loops {
        let loops = nfa.states().iter().enumerate().map(|(id, state)| {
            let &State::BinaryUnion { alt1, .. } = state else { return None };
            let returns = |byte| {
                after_reading(nfa.state(alt1), byte as u8).is_some_and(|next| next.as_usize() == id)
            };
            Some(Box::new(std::array::from_fn(returns))).filter(|chars| chars.contains(&true))
        });
        Loops(loops.collect())
    }

    pub fn memory_usage(&self) -> usize {
        size_of_val(&*self.0) + 128 * self.0.iter().flatten().count()
    }
}

/// What to do when a path fails.
pub(super) enum Choice {
    /// Go on from that state at each of these places, the last one first.
    Resume(StateID, Range<usize>),
    Restore(usize, Slot),
}

pub(super) struct Backtracker<'a, 'h> {
    pub cx: Cx<'h>,
    pub nfa: &'a NFA,
    pub loops: &'a Loops,
    pub alphabet: &'a Alphabet,
    pub text: Text<'h>,
}

impl Backtracker<'_, '_> {
    /// Whether a match starts where `span` does and lies within it; `None` if that is too hard to
    /// tell. It fills `slots`.
    pub fn run(
        &self,
        span: Range<usize>,
        choices: &mut Vec<Choice>,
        slots: &mut [Slot],
    ) -> Result<Option<bool>> {
        let (nfa, string) = (self.nfa, self.text.string);
        let states = nfa.states().len();
        let budget = (span.len() + 1).saturating_mul(states.min(64)).saturating_add(states);
        let (mut id, mut at, mut spent, mut charged) = (nfa.start_anchored(), span.start, 0, 0);
        choices.clear();
        slots.fill(None);
        let outcome = 'search: loop {
            spent += 1;
            if spent - charged > MOST_RUN {
                self.cx.charge(spent - charged)?;
                charged = spent;
            }
            if spent > budget || choices.len() > MOST_CHOICES {
                break None;
            }
            let next = match *nfa.state(id) {
                State::Match { .. } => break Some(true),
                State::Look { look, next } => {
                    self.text.satisfies(self.cx, look, at)?.then_some(next)
                }
                State::Capture { next, slot, .. } => {
                    if let Some(old) = slots.get_mut(slot.as_usize()) {
                        choices.push(Choice::Restore(slot.as_usize(), old.replace(at)));
                    }
                    Some(next)
                }
                State::BinaryUnion { alt1, alt2 } => {
                    let run = self.run_length(id, at..span.end.min(at + MOST_RUN));
                    choices.push(Choice::Resume(alt2, at..at + run + 1));
                    (at, spent) = (at + run, spent + run);
                    Some(alt1)
                }
                State::Union { ref alternates } => {
                    choices.extend(
                        alternates.iter().rev().map(|&next| Choice::Resume(next, at..at + 1)),
                    );
                    spent += alternates.len();
                    None
                }
                _ => {
                    let char = string.get(at).filter(|_| at < span.end);
                    at += 1;
                    char.and_then(|char| self.after_char(id, char))
                }
            };
            if let Some(next) = next {
                id = next;
                continue;
            }
            (id, at) = loop {
                match choices.last_mut() {
                    None => break 'search Some(false),
                    Some(&mut Choice::Restore(slot, old)) => slots[slot] = old,
                    Some(Choice::Resume(state, places)) => {
                        let before = places.len();
                        let place = self.last_promising(*state, places);
                        spent += before - places.len();
                        if let Some(place) = place {
                            break (*state, place);
                        }
                    }
                }
                choices.pop();
            };
        };
        self.cx.charge(spent - charged).map(|()| outcome)
    }

    #[inline]
    fn after_char(&self, id: StateID, char: char) -> Option<StateID> {
        let read = |id, &byte: &u8| after_reading(self.nfa.state(id), byte);
        match char.is_ascii() {
            true => read(id, &(char as u8)),
            false => self.alphabet.encode(char, &mut [0; 4]).iter().try_fold(id, read),
        }
    }

    /// How many characters at the start of `range` lead from the state `id` back to it.
    #[inline]
    fn run_length(&self, id: StateID, range: Range<usize>) -> usize {
        let Some(Some(chars)) = self.loops.0.get(id.as_usize()) else { return 0 };
        let returns = |char: &char| chars.get(*char as usize) == Some(&true);
        self.text.string.chars_in(range).take_while(returns).count()
    }

    /// Takes the last of `places` at which the state `id` is not seen to fail at once.
    #[inline]
    fn last_promising(&self, mut id: StateID, places: &mut Range<usize>) -> Option<usize> {
        if let State::Capture { next, .. } = *self.nfa.state(id) {
            id = next;
        }
        match *self.nfa.state(id) {
            State::ByteRange { trans } if trans.end.is_ascii() => places.rfind(|&at| {
                self.text
                    .string
                    .get(at)
                    .is_some_and(|char| trans.matches_byte(char.min('\u{80}') as u8))
            }),
            _ => places.next_back(),
        }
    }
}
