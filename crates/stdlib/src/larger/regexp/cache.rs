//! What each engine keeps so as not to make it again. Neither results nor fuel depend on it.

use std::collections::BTreeMap;
use std::sync::Arc;

use osier_runtime::{Cx, Reservation, Result, Str, Symbol, Value};

use super::compile::Regexp;
use super::tree::{MOST_DEPTH, MOST_SIZE, invalid, too_large};
use crate::chars::set::CharSet;

/// A map that is emptied when it outgrows its share of the memory limit.
pub(super) struct Cache<K, V> {
    pub entries: BTreeMap<K, V>,
    bytes: usize,
    reservation: Reservation,
}

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Cache { entries: BTreeMap::new(), bytes: 0, reservation: Reservation::default() }
    }
}

impl<K, V> Cache<K, V> {
    /// Counts that the entries now keep `more` bytes.
    pub fn grow(&mut self, cx: Cx<'_>, more: usize) {
        self.bytes += more;
        self.reservation = Reservation::default();
        let fits = self.bytes <= (cx.heap().memory_limit() / 16).min(16 << 20);
        match fits.then(|| cx.reservation(self.bytes)) {
            Some(Ok(reservation)) => self.reservation = reservation,
            _ => *self = Cache::default(),
        }
    }
}

/// The regexps of the SREs that were given as data, each with the fuel that it took to compile.
#[derive(Default)]
struct Compiled {
    cache: Cache<Vec<u32>, (Arc<Regexp>, u64)>,
    /// The room for a key, so that finding one allocates nothing.
    key: Vec<u32>,
}

/// What starts each part of a key. No character has such a code.
#[repr(u32)]
enum Tag {
    Open = 0x11_0000,
    Close,
    String,
    Symbol,
    Set,
    Char,
    Integer,
    False,
}

/// Appends what tells `sre` from any other. The data may have changed since it was last seen, so its
/// address would not do.
fn spell<'h>(cx: Cx<'h>, sre: Value<'h>, depth: u32, key: &mut Vec<u32>) -> Result<()> {
    let mut start = |tag: Tag, length: usize| {
        if key.len().saturating_add(length) > 4 * MOST_SIZE {
            return Err(too_large());
        }
        cx.reserve(16 * (key.len() + length))?;
        cx.charge(2 + length / 4).map(|()| key.push(tag as u32))
    };
    if sre.as_pair().is_some() {
        if depth == MOST_DEPTH {
            return Err(invalid("the regular expression is nested too deeply"));
        }
        start(Tag::Open, 0)?;
        for part in cx.elements(sre) {
            spell(cx, part?, depth + 1, key)?;
        }
        key.push(Tag::Close as u32);
    } else if let Some(symbol) = sre.cast::<Symbol<'h>>() {
        start(Tag::Symbol, symbol.name().len())?;
        key.extend(symbol.name().bytes().map(u32::from));
    } else if let Some(string) = sre.cast::<Str<'h>>() {
        start(Tag::String, string.len())?;
        key.extend(string.chars().map(u32::from));
    } else if let Some(set) = sre.cast::<CharSet<'h>>() {
        start(Tag::Set, 2 * set.0.len())?;
        key.extend(set.0.iter().flat_map(|&(first, last)| [first as u32, last as u32]));
    } else if let Some(char) = sre.as_char() {
        start(Tag::Char, 1)?;
        key.push(char.into());
    } else if let Some(count) = sre.cast::<usize>() {
        start(Tag::Integer, 2)?;
        key.extend([count as u32, (count as u64 >> 32) as u32]);
    } else if sre.is_true() {
        return Err(invalid("expected a regexp or an SRE, got").with(cx, sre));
    } else {
        start(Tag::False, 0)?;
    }
    Ok(())
}

/// The regexp of `sre`. It costs the fuel of compiling, whether or not it has to be compiled.
pub(super) fn regexp_of<'h>(cx: Cx<'h>, sre: Value<'h>) -> Result<Arc<Regexp>> {
    let Compiled { cache, key } = &mut *cx.state();
    key.clear();
    key.shrink_to(4096);
    spell(cx, sre, 0, key)?;
    if let Some((regexp, fuel)) = cache.entries.get(key) {
        return cx.charge(*fuel as usize).map(|()| Arc::clone(regexp));
    }
    let before = cx.heap().meter.spent();
    let regexp = Arc::new(Regexp::compile(cx, sre)?);
    cache.entries.insert(key.clone(), (Arc::clone(&regexp), cx.heap().meter.spent() - before));
    cache.grow(cx, regexp.bytes + size_of_val(&**key));
    Ok(regexp)
}
