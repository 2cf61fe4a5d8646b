//! Pike's simulation of an NFA: all its threads advance together, in order of preference.
//!
//! It is for what the faster engines cannot do: groups that are hard to find, words beyond ASCII, and
//! grapheme clusters. `regex-automata` has one too, which needs all the text in UTF-8 and cannot be
//! stopped.

use std::mem;

use osier_runtime::{Cx, Result};
use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::StateID;

use super::alphabet::Alphabet;
use super::text::Text;

/// Where a group starts or ends, if it has matched.
pub(super) type Slot = Option<usize>;

/// States that wait for a byte or have matched, each with a row of slots.
#[derive(Default)]
struct Threads {
    states: Vec<StateID>,
    slots: Vec<Slot>,
}

enum Task {
    Visit(StateID),
    Restore(usize, Slot),
}

struct Simulation<'a, 'h> {
    cx: Cx<'h>,
    nfa: &'a NFA,
    text: Text<'h>,
    /// For each state, the last step that has reached it.
    reached: Vec<usize>,
    step: usize,
    tasks: Vec<Task>,
    /// The slots of the thread that is being followed.
    slots: Vec<Slot>,
    next: Threads,
}

impl Simulation<'_, '_> {
    /// Adds a thread for each new state that `state` leads to without reading.
    fn follow(&mut self, state: StateID, at: usize) -> Result<()> {
        self.tasks.push(Task::Visit(state));
        while let Some(task) = self.tasks.pop() {
            self.cx.charge(2)?;
            match task {
                Task::Restore(slot, old) => self.slots[slot] = old,
                Task::Visit(id) if mem::replace(&mut self.reached[id], self.step) == self.step => {}
                Task::Visit(id) => self.visit(id, at)?,
            }
        }
        Ok(())
    }

    fn visit(&mut self, id: StateID, at: usize) -> Result<()> {
        match *self.nfa.state(id) {
            State::Look { look, next } => {
                self.tasks
                    .extend(self.text.satisfies(self.cx, look, at)?.then_some(Task::Visit(next)));
            }
            State::Union { ref alternates } => {
                self.tasks.extend(alternates.iter().rev().copied().map(Task::Visit));
            }
            State::BinaryUnion { alt1, alt2 } => self.tasks.extend([alt2, alt1].map(Task::Visit)),
            State::Capture { next, slot, .. } => {
                if let Some(old) = self.slots.get_mut(slot.as_usize()) {
                    self.tasks.push(Task::Restore(slot.as_usize(), old.replace(at)));
                }
                self.tasks.push(Task::Visit(next));
            }
            _ => {
                let wanted = self.next.slots.len() + self.slots.len();
                if wanted > self.next.slots.capacity() {
                    self.cx.reserve(4 * wanted * size_of::<Slot>())?;
                }
                self.cx.charge(self.slots.len() / 2)?;
                self.next.states.push(id);
                self.next.slots.extend(&self.slots);
            }
        }
        Ok(())
    }
}

#[inline]
pub(super) fn after_reading(state: &State, byte: u8) -> Option<StateID> {
    match state {
        State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
        State::Sparse(transitions) => transitions.matches_byte(byte),
        State::Dense(transitions) => transitions.matches_byte(byte),
        _ => None,
    }
}

/// Whether there is a match from `from` on, or just there if `is_anchored`. It fills `found`.
pub(super) fn simulate<'h>(
    cx: Cx<'h>,
    (nfa, alphabet): (&NFA, &Alphabet),
    text: Text<'h>,
    from: usize,
    is_anchored: bool,
    found: &mut [Slot],
) -> Result<bool> {
    let (reached, slots) = (vec![0; nfa.states().len()], found.to_vec());
    let (tasks, next) = Default::default();
    let mut run = Simulation { cx, nfa, text, reached, step: 1, tasks, slots, next };
    let (mut current, mut has_matched) = (Threads::default(), false);
    for at in from..=text.end {
        if !has_matched && (at == from || !is_anchored) {
            run.slots.fill(None);
            run.follow(nfa.start_anchored(), at)?;
        } else if run.next.states.is_empty() {
            break;
        }
        // At the end a byte that no symbol has lets only the threads that have matched count.
        let room = &mut [0; 4];
        let bytes = text.after(at).map_or(&[0xFF][..], |char| alphabet.encode(char, room));
        for &byte in bytes {
            mem::swap(&mut current, &mut run.next);
            run.next.states.clear();
            run.next.slots.clear();
            run.step += 1;
            for (&id, slots) in current.states.iter().zip(current.slots.chunks(found.len())) {
                if let Some(next) = after_reading(nfa.state(id), byte) {
                    run.slots.copy_from_slice(slots);
                    run.follow(next, at + 1)?;
                } else if let State::Match { .. } = nfa.state(id) {
                    found.copy_from_slice(slots);
                    has_matched = true;
                    break;
                }
            }
        }
    }
    Ok(has_matched)
}
