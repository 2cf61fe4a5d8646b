//! Beyond ASCII, the characters that a pattern does not tell apart are all read as one.
//!
//! For `\w+é`, that leaves three *symbols*: `é`, any other word character, and all the rest. The
//! automata read symbols, which are characters from U+0080 up, in UTF-8. So a class of Unicode's
//! takes a few states and not hundreds, and `\w{100}` is as cheap as `[a-z]{100}`.

use std::collections::BTreeMap;
use std::ops::Range;

use osier_runtime::{Cx, Result};
use regex_syntax::hir::{ClassUnicode as Class, ClassUnicodeRange as Run};

use super::tree::too_large;
use crate::larger::char_sets::class_of;

const FIRST: u32 = 0x80;

/// The characters beyond ASCII, cut into intervals wherever a run of some class starts or ends.
pub(super) struct Alphabet {
    starts: Vec<u32>,
    symbols: Vec<char>,
}

impl Alphabet {
    pub fn new(cx: Cx<'_>, classes: &[&[Run]]) -> Result<Alphabet> {
        let runs = classes.iter().copied().flatten();
        let cuts = runs.flat_map(|run| [run.start().into(), u32::from(run.end()) + 1]);
        let mut starts: Vec<u32> = cuts.filter(|&cut| cut > FIRST).chain([FIRST]).collect();
        cx.charge(8 * starts.len())?;
        starts.sort();
        starts.dedup();
        let mut alphabet = Alphabet { starts, symbols: Vec::new() };

        // Partition refinement: each class moves what it covers of each kind to a new kind.
        let (mut kinds, mut count) = (vec![0_usize; alphabet.starts.len()], 1);
        for class in classes {
            let mut moved = BTreeMap::new();
            for interval in class.iter().flat_map(|run| alphabet.intervals(run)) {
                cx.charge(8)?;
                let fresh = count + moved.len();
                kinds[interval] = *moved.entry(kinds[interval]).or_insert(fresh);
            }
            count += moved.len();
        }
        let mut numbers = BTreeMap::new();
        for kind in kinds {
            cx.charge(8)?;
            let fresh = FIRST + numbers.len() as u32;
            let symbol = char::from_u32(*numbers.entry(kind).or_insert(fresh));
            alphabet.symbols.push(symbol.ok_or_else(too_large)?);
        }
        Ok(alphabet)
    }

    fn intervals(&self, run: &Run) -> Range<usize> {
        let before = |code| self.starts.partition_point(|&start| start < code);
        before(run.start().into())..before(u32::from(run.end()) + 1)
    }

    /// The symbols of the characters in `class`, which is one of those that this was made for.
    pub fn class(&self, cx: Cx<'_>, class: &[Run]) -> Result<Class> {
        let mut runs = Vec::new();
        for run in class {
            let symbols = &self.symbols[self.intervals(run)];
            cx.charge(8 + 8 * symbols.len())?;
            runs.extend(run.start().is_ascii().then(|| (run.start(), run.end().min('\x7F'))));
            runs.extend(symbols.iter().map(|&symbol| (symbol, symbol)));
        }
        Ok(class_of(runs))
    }

    /// What the automata read for `char`.
    #[inline]
    pub fn encode<'a>(&self, char: char, room: &'a mut [u8; 4]) -> &'a mut [u8] {
        let symbol = match char.is_ascii() {
            true => char,
            false => self.symbols[self.starts.partition_point(|&start| start <= char.into()) - 1],
        };
        let length = symbol.encode_utf8(room).len();
        &mut room[..length]
    }

    pub fn memory_usage(&self) -> usize {
        4 * (self.starts.capacity() + self.symbols.capacity())
    }
}
