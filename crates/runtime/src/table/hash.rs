//! Hash codes that agree with each equivalence.
//!
//! A table's codes are seeded once for each process, so nobody can choose keys that crowd a bucket.
//! No program sees them, and fuel does not depend on them: two keys get one code only if they are
//! alike as far as hashing looks, and then they do so under every seed.

use std::hash::{BuildHasher, Hasher as _};
use std::ops::Range;

use hashbrown::DefaultHashBuilder;
use rustc_hash::FxHasher;
use smallvec::SmallVec;

use super::Equivalence;
use crate::equal::is_unique;
use crate::layout::Kind;
use crate::{Cx, Result, Str, Value, Vector, View};

/// How many parts of a key are looked at. The bound makes hashing end on cycles.
const MOST_PARTS: usize = 2048;
/// How deep in a key parts are looked at.
const MOST_DEPTH: usize = 48;
/// Text is paid for and hashed in pieces of this length, so that hashing can be stopped.
const PIECE: usize = 1 << 16;

/// The hash code of a key.
pub(super) struct Digest {
    pub(super) code: u64,
    /// Whether the code depends on an address that the collector can change.
    pub(super) is_movable: bool,
}

/// The code by which a table finds `key`.
#[inline(always)]
pub(super) fn digest<'h>(cx: Cx<'h>, equivalence: Equivalence, key: Value<'h>) -> Result<Digest> {
    if is_unique(key) || equivalence == Equivalence::Eq {
        cx.charge(2)?;
        return Ok(Digest { code: of_word(cx, key.word().0), is_movable: can_move(key) });
    }
    if let Some(string) = key.cast::<Str<'h>>()
        && equivalence != Equivalence::Eqv
        && string.len() <= PIECE
    {
        cx.charge(2 + string.len() / 16)?;
        return Ok(Digest {
            code: of_chars(cx, true, string, 0..string.len())?,
            is_movable: false,
        });
    }
    let Walk { code, movable, .. } = Walk::of(cx, equivalence, true, key)?;
    Ok(Digest { is_movable: !movable.is_empty(), code: with_addresses(cx, code, movable) })
}

/// What it takes to hash a movable `key` again once the collector has moved it: a vector of the code
/// of all that stays put, and then the parts that move. It is `None` if the key is its only part.
///
/// The collector scans that vector too, so hashing again is never much more work than collecting.
pub(super) fn summary<'h>(
    cx: Cx<'h>,
    equivalence: Equivalence,
    key: Value<'h>,
) -> Result<Option<Value<'h>>> {
    if equivalence == Equivalence::Eq {
        return Ok(None);
    }
    let Walk { code, mut movable, .. } = Walk::of(cx, equivalence, true, key)?;
    if movable[..] == [key] {
        return Ok(None);
    }
    movable.insert(0, cx.integer((code >> 3) as i64));
    Ok(Some(cx.vector(&movable)?.into()))
}

/// The code of a movable key where it now lies. See [`summary`].
pub(super) fn after_move<'h>(cx: Cx<'h>, key: Value<'h>, summary: Option<Vector<'h>>) -> u64 {
    let mut parts = summary.into_iter().flat_map(Vector::iter);
    match parts.next().and_then(Value::as_fixnum) {
        Some(fixed) => with_addresses(cx, (fixed as u64) << 3, parts),
        None => of_word(cx, key.word().0),
    }
}

/// A code that no collection changes, for a program to keep. What is compared by its address counts
/// only by its type.
pub fn stable_hash<'h>(cx: Cx<'h>, equivalence: Equivalence, value: Value<'h>) -> Result<u64> {
    Ok(Walk::of(cx, equivalence, false, value)?.code)
}

/// This goes by the type alone, so that a key keeps its code when it is frozen.
#[inline(always)]
fn can_move(value: Value<'_>) -> bool {
    value.word().is_pointer() && !matches!(value.kind(), Some(Kind::Symbol | Kind::Keyword))
}

/// Neighbouring integers get neighbouring buckets, which the processor's cache rewards.
#[inline(always)]
pub(super) fn of_word(cx: Cx<'_>, word: u64) -> u64 {
    (word >> 2).wrapping_add(scramble(cx.0.hasher.hash_one(word & !0x3FC)))
}

fn with_addresses<'h>(cx: Cx<'h>, fixed: u64, parts: impl IntoIterator<Item = Value<'h>>) -> u64 {
    let add = |code: u64, part: Value<'h>| scramble(code).wrapping_add(of_word(cx, part.word().0));
    parts.into_iter().fold(fixed >> 3, add)
}

#[inline]
fn scramble(bits: u64) -> u64 {
    let product = u128::from(bits) * 0x9E37_79B9_7F4A_7C15;
    (product >> 64) as u64 ^ product as u64
}

struct Walk<'h> {
    cx: Cx<'h>,
    looks_inside: bool,
    /// Whether the code is a table's, which may also depend on addresses.
    is_seeded: bool,
    parts: usize,
    /// The code of all but `movable`.
    code: u64,
    movable: SmallVec<[Value<'h>; 4]>,
}

impl<'h> Walk<'h> {
    #[inline(never)]
    fn of(cx: Cx<'h>, equivalence: Equivalence, is_seeded: bool, key: Value<'h>) -> Result<Self> {
        let looks_inside = matches!(equivalence, Equivalence::Equal | Equivalence::String);
        let code = if is_seeded { cx.0.hasher.hash_one(0_u8) } else { 0 };
        let mut walk =
            Walk { cx, looks_inside, is_seeded, parts: 0, code, movable: SmallVec::new() };
        walk.value(key, 0)?;
        // Such a key has the code of its address alone, so that it needs no summary.
        if walk.movable[..] == [key] {
            walk.code = 0;
        }
        // There are few enough parts to pay for them at the end.
        cx.charge(2 + walk.parts).map(|()| walk)
    }

    #[inline]
    fn add(&mut self, bits: u64) {
        self.code = scramble(self.code.rotate_left(23) ^ bits ^ 0x5555);
    }

    /// Sets apart types whose bits can be the same, such as `0`, `0.0` and `#()`. No choice of bits
    /// can stand in for a rotation of what is secret.
    #[inline]
    fn start(&mut self, kind: u32) {
        if self.is_seeded {
            self.code = self.code.rotate_left(kind);
        }
    }

    fn value(&mut self, mut value: Value<'h>, depth: usize) -> Result<()> {
        while self.parts < MOST_PARTS && depth < MOST_DEPTH {
            self.parts += 1;
            let Some(pair) = value.as_pair().filter(|_| self.looks_inside) else {
                return self.non_pair(value, depth);
            };
            self.start(Kind::Native as u32 + 2);
            self.add(1);
            self.value(pair.car(), depth + 1)?;
            value = pair.cdr();
        }
        Ok(())
    }

    fn non_pair(&mut self, value: Value<'h>, depth: usize) -> Result<()> {
        let (cx, is_seeded) = (self.cx, self.is_seeded);
        let kind = value.as_float().map(|_| Kind::Float).or(value.kind());
        self.start(kind.map_or(0, |kind| kind as u32 + 1));
        match value.view() {
            View::Float(float) => self.add(if float.is_nan() { 2 } else { float.to_bits() }),
            View::Bignum(bignum) => {
                cx.charge(bignum.digits().len())?;
                self.add(bignum.is_negative().into());
                bignum.digits().iter().for_each(|&digit| self.add(digit));
                self.start(Kind::Native as u32 + 3);
            }
            View::Ratio(ratio) => {
                self.non_pair(ratio.numerator(), depth)?;
                self.non_pair(ratio.denominator(), depth)?;
            }
            View::Complex(complex) => {
                self.non_pair(complex.real(), depth)?;
                self.non_pair(complex.imaginary(), depth)?;
            }
            View::String(string) if self.looks_inside => {
                self.text(string.len(), |piece| of_chars(cx, is_seeded, string, piece))?;
            }
            View::Bytevector(bytes) if self.looks_inside => {
                let seed = is_seeded.then_some(&cx.0.hasher);
                self.text(bytes.len(), |piece| Ok(bytes.read(|all| of_bytes(seed, &all[piece]))))?;
            }
            View::NumericVector(vector) if self.looks_inside => {
                self.start(Kind::Native as u32 + 4 + vector.element as u32);
                self.non_pair(vector.bytes.into(), depth)?;
            }
            View::Vector(vector) if self.looks_inside => {
                self.add(vector.len() as u64);
                for element in vector.iter().take(MOST_PARTS.saturating_sub(self.parts)) {
                    self.parts += usize::from(depth + 1 == MOST_DEPTH);
                    self.value(element, depth + 1)?;
                }
            }
            View::Native(_)
                if self.looks_inside
                    && let Some(code) = cx.overloaded("hash", &[value])? =>
            {
                self.add(code.as_fixnum().unwrap_or(0) as u64);
            }
            _ if is_seeded || !value.word().is_pointer() => {
                if can_move(value) {
                    self.movable.push(value)
                } else {
                    self.add(value.word().0)
                }
            }
            View::Symbol(symbol) => self.name(symbol.name())?,
            View::Keyword(keyword) => self.name(keyword.name())?,
            View::Record(record) => self.name(record.record_type().name())?,
            _ => self.add(value.kind().map_or(3, |kind| kind as u64)),
        }
        Ok(())
    }

    fn name(&mut self, name: &str) -> Result<()> {
        let seed = self.is_seeded.then_some(&self.cx.0.hasher);
        self.text(name.len(), |piece| Ok(of_bytes(seed, &name.as_bytes()[piece])))
    }

    fn text(&mut self, length: usize, code: impl Fn(Range<usize>) -> Result<u64>) -> Result<()> {
        for start in (0..length.max(1)).step_by(PIECE) {
            let piece = start..length.min(start + PIECE);
            self.cx.charge(piece.len() / 16)?;
            self.add(code(piece)?);
        }
        Ok(())
    }
}

#[inline(always)]
fn of_bytes(seed: Option<&DefaultHashBuilder>, bytes: &[u8]) -> u64 {
    let Some(mut hasher) = seed.map(BuildHasher::build_hasher) else {
        let mut hasher = FxHasher::default();
        hasher.write(bytes);
        return hasher.finish();
    };
    hasher.write(bytes);
    scramble(hasher.finish() ^ bytes.len() as u64)
}

/// The same text has the same code however it is stored.
#[inline(always)]
fn of_chars(cx: Cx<'_>, is_seeded: bool, string: Str<'_>, piece: Range<usize>) -> Result<u64> {
    let seed = is_seeded.then_some(&cx.0.hasher);
    match string.read_narrow(|all| of_bytes(seed, &all[piece.clone()])) {
        Some(code) => Ok(code),
        None => cx.charge(piece.len() / 2).map(|()| of_wide(seed, string, piece)),
    }
}

#[inline(never)]
fn of_wide(seed: Option<&DefaultHashBuilder>, string: Str<'_>, piece: Range<usize>) -> u64 {
    let chars = string.chars_in(piece);
    let narrow: Option<Vec<u8>> = chars.clone().map(|c| c.try_into().ok()).collect();
    of_bytes(seed, &narrow.unwrap_or_else(|| chars.collect::<String>().into_bytes()))
}
