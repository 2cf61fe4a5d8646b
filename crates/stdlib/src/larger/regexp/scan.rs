//! Running a lazy DFA over a string where it lies, a piece at a time.

use std::ops::Range;

use osier_runtime::{Cx, Result};
use regex_automata::Anchored;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;

use super::alphabet::Alphabet;
use super::compile::Regexp;
use super::text::Text;

/// The most fuel that is spent before it is charged.
const PIECE: usize = 1 << 14;

pub(super) enum Outcome {
    /// The far edge of the match.
    Found(usize),
    Absent,
    /// The DFA cannot tell, for it has met a word boundary beyond ASCII.
    Undecided,
}

struct Scan<'a> {
    dfa: &'a DFA,
    cache: &'a mut Cache,
    alphabet: &'a Alphabet,
    is_backward: bool,
    state: LazyStateID,
    /// How many characters have been read.
    read: usize,
    /// How many had been when it last matched.
    matched: Option<usize>,
    is_undecided: bool,
}

impl Scan<'_> {
    /// Reads `chars` until the outcome is known, and tells whether it is. A DFA reports a match one
    /// byte late, when it has seen what the assertions need.
    #[inline]
    fn read(&mut self, chars: impl Iterator<Item = char>) -> bool {
        let (dfa, mut state, mut read) = (self.dfa, self.state, self.read);
        for char in chars {
            let next = match char.is_ascii() {
                true => dfa.next_state(self.cache, state, char as u8).ok(),
                false => self.read_symbol(state, char, read),
            };
            read += 1;
            match next {
                Some(next) if !next.is_tagged() => state = next,
                Some(next) if next.is_match() => (state, self.matched) = (next, Some(read - 1)),
                _ => {
                    (self.read, self.is_undecided) = (read, !next.is_some_and(|it| it.is_dead()));
                    return true;
                }
            }
        }
        (self.state, self.read) = (state, read);
        false
    }

    /// Gives up at an empty match between two bytes of the symbol, which would hide later ones.
    #[inline(never)]
    fn read_symbol(&mut self, state: LazyStateID, char: char, read: usize) -> Option<LazyStateID> {
        let room = &mut [0; 4];
        let bytes = self.alphabet.encode(char, room);
        if self.is_backward {
            bytes.reverse();
        }
        let state = self.dfa.next_state(self.cache, state, bytes[0]).ok()?;
        if state.is_match() {
            self.matched = Some(read);
        }
        bytes[1..].iter().try_fold(state, |state, &byte| {
            self.dfa.next_state(self.cache, state, byte).ok().filter(|next| !next.is_match())
        })
    }

    fn read_piece(&mut self, text: Text<'_>, piece: Range<usize>) -> bool {
        let narrow = text.string.read_narrow(|latin1| {
            let chars = latin1[piece.clone()].iter().map(|&byte| char::from(byte));
            if self.is_backward { self.read(chars.rev()) } else { self.read(chars) }
        });
        narrow.unwrap_or_else(|| {
            let chars = text.string.chars_in(piece);
            if self.is_backward { self.read(chars.rev()) } else { self.read(chars) }
        })
    }
}

/// Finds where the first match in `span` ends; or, with a backward DFA, where the one that ends with
/// `span` starts.
pub(super) fn scan<'h>(
    cx: Cx<'h>,
    regexp: &Regexp,
    (dfa, cache): (&DFA, &mut Cache),
    text: Text<'h>,
    span: Range<usize>,
) -> Result<Outcome> {
    let is_backward = dfa.get_nfa().is_reverse();
    let (anchored, behind, beyond) = match is_backward {
        true => (Anchored::Yes, text.after(span.end), text.before(span.start)),
        false => (Anchored::No, text.before(span.start), text.after(span.end)),
    };
    let behind = behind.map(|char| char.min('\u{80}') as u8);
    let config = start::Config::new().anchored(anchored).look_behind(behind);
    let Ok(state) = dfa.start_state(cache, &config) else { return Ok(Outcome::Undecided) };
    let alphabet = &regexp.alphabet;
    let mut scan = Scan {
        dfa,
        cache,
        alphabet,
        is_backward,
        state,
        read: 0,
        matched: None,
        is_undecided: false,
    };

    let (rate, length) = (regexp.fuel_per_char(), span.len() + usize::from(beyond.is_some()));
    let mut is_over = false;
    while !is_over && scan.read < length {
        let (from, to) = (scan.read, length.min(scan.read + (PIECE >> rate.ilog2()) + 1));
        let piece = match is_backward {
            true => span.end - to..span.end - from,
            false => span.start + from..span.start + to,
        };
        is_over = scan.read_piece(text, piece);
        cx.charge(rate * (scan.read - from))?;
    }
    let at_end = !is_over && beyond.is_none();
    if at_end && dfa.next_eoi_state(scan.cache, scan.state).is_ok_and(|state| state.is_match()) {
        scan.matched = Some(length);
    }
    Ok(match scan.matched {
        _ if scan.is_undecided => Outcome::Undecided,
        Some(read) => Outcome::Found(if is_backward { span.end - read } else { span.start + read }),
        None => Outcome::Absent,
    })
}
