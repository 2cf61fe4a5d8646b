//! Equality by structure, at any depth, and the hash that agrees with it.
//!
//! A list equals a vector with the same items. Numbers are equal if they are of one kind and value.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::sync::LazyLock;

use hashbrown::DefaultHashBuilder;
use osier_eval::builtin::{Cx, Equivalence, Result, Value, View, stable_hash, standard};
use osier_reader::grow_stack;

use super::map::{self, Entry, HASH_BITS};
use super::{Map, Shape, entries, items, to_map};

/// How many parts of a key are hashed before what lies deeper is ignored.
const MOST_PARTS: usize = 256;

/// About how much stack it takes to compare keys within the comparison of keys.
const NESTING_BYTES: usize = 4096;

/// A hasher and a word that differ in each process, so that nobody can choose keys that collide.
static SEEDS: LazyLock<(DefaultHashBuilder, u64)> = LazyLock::new(|| {
    let hasher = DefaultHashBuilder::default();
    let seed = hasher.hash_one(0_u8);
    (hasher, seed)
});

/// Two values that are yet to be compared.
type Comparison<'h> = (Value<'h>, Value<'h>);

pub(crate) fn equal<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<bool> {
    let mut pending = Vec::new();
    let mut task = Some((a, b));
    while let Some((a, b)) = task {
        cx.charge(2)?;
        if a != b && !may_be_equal(cx, a, b, &mut pending)? {
            return Ok(false);
        }
        cx.reserve(2 * pending.len() * size_of::<Comparison<'h>>())?;
        task = pending.pop();
    }
    Ok(true)
}

/// Compares the outsides, and leaves the parts in `pending`.
fn may_be_equal<'h>(
    cx: Cx<'h>,
    a: Value<'h>,
    b: Value<'h>,
    pending: &mut Vec<Comparison<'h>>,
) -> Result<bool> {
    match (Shape::of(a), Shape::of(b)) {
        (Shape::List(a), Shape::List(b)) => {
            let (Some(a), Some(b)) = (a.as_pair(), b.as_pair()) else { return Ok(a == b) };
            pending.extend([(a.cdr(), b.cdr()), (a.car(), b.car())]);
            Ok(true)
        }
        (Shape::Vector(a), Shape::Vector(b)) if a.len() != b.len() => Ok(false),
        (Shape::List(Value::NULL), Shape::Vector(vector))
        | (Shape::Vector(vector), Shape::List(Value::NULL)) => Ok(vector.len() == 0),
        (left, right) if left.is_sequential() && right.is_sequential() => {
            let (a, b) = (items(cx, a)?, items(cx, b)?);
            pending.extend(a.iter().copied().zip(b.iter().copied()).rev());
            Ok(a.len() == b.len())
        }
        (left, right) if left.is_map() && right.is_map() => {
            nested(cx, || pair_entries(cx, to_map(cx, a)?, to_map(cx, b)?, pending))
        }
        _ => standard::equal(cx, a, b),
    }
}

/// Finds for each entry of `a` the only one of `b` that it can equal.
fn pair_entries<'h>(
    cx: Cx<'h>,
    a: Map<'h>,
    b: Map<'h>,
    pending: &mut Vec<Comparison<'h>>,
) -> Result<bool> {
    if a.len() != b.len() {
        return Ok(false);
    }
    for entry in a.in_order(cx)? {
        let bucket = b.bucket(entry.hash);
        let other: Entry<'h> = match bucket.as_pair() {
            Some(only) if only.cdr().is_null() => {
                let other: Entry<'h> = cx.expect(only.car())?;
                pending.push((entry.key, other.key));
                other
            }
            _ => match map::find(cx, bucket, entry.key)? {
                Some((_, other)) => other,
                None => return Ok(false),
            },
        };
        pending.push((entry.value, other.value));
    }
    Ok(true)
}

/// Only keys that are maps, and whose hashes collide, make a comparison recur.
fn nested(cx: Cx<'_>, compare: impl FnOnce() -> Result<bool>) -> Result<bool> {
    thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });
    let depth = DEPTH.get();
    cx.reserve(depth * NESTING_BYTES)?;
    DEPTH.set(depth + 1);
    let verdict = grow_stack(compare);
    DEPTH.set(depth);
    verdict
}

/// The same for equal values, in every heap of this process.
pub(super) fn hash<'h>(cx: Cx<'h>, key: Value<'h>) -> Result<i64> {
    let code = match Shape::of(key) {
        Shape::Text(_) | Shape::Other => hash_outside(cx, key)?,
        _ => hash_collection(cx, key)?,
    };
    Ok((code >> (u64::BITS - HASH_BITS)) as i64)
}

fn hash_collection<'h>(cx: Cx<'h>, key: Value<'h>) -> Result<u64> {
    let (mut parts, mut code, mut next) = (vec![key], 0, 0);
    while let Some(&part) = parts.get(next) {
        next += 1;
        cx.charge(4)?;
        code = mix(code, hash_outside(cx, part)?);
        let shape = Shape::of(part);
        if shape.is_sequential() && parts.len() < MOST_PARTS {
            parts.extend(items(cx, part)?);
            code = mix(code, parts.len() as u64);
        } else if shape.is_map() {
            // A sum does not depend on the order of the entries.
            for [key, value] in entries(cx, part)? {
                code = code.wrapping_add(mix(hash_outside(cx, key)?, hash_outside(cx, value)?));
            }
        }
    }
    Ok(mix(code, 0))
}

/// A collection counts only by its kind.
fn hash_outside<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<u64> {
    match Shape::of(value) {
        Shape::List(_) | Shape::Vector(_) => Ok(1),
        Shape::Map(_) | Shape::Table(_) => Ok(2),
        _ => hash_atom(cx, value),
    }
}

/// Texts and long numbers with one stable hash are easy to find, so they do not go by that.
fn hash_atom<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<u64> {
    let (hasher, seed) = &*SEEDS;
    if let Some(integer) = value.as_fixnum() {
        return cx.charge(1).map(|()| mix(mix(*seed, integer as u64), 0));
    }
    let name = |name: &str| cx.charge(1 + name.len() / 16).map(|()| hasher.hash_one(name));
    let code = match value.view() {
        View::Symbol(symbol) => name(symbol.name())?,
        View::Keyword(keyword) => !name(keyword.name())?,
        View::String(text) => {
            cx.charge(1 + text.len() / 4)?;
            text.chars().fold(!seed, |code, letter| mix(code, letter.into()))
        }
        View::Bignum(large) => {
            cx.charge(large.digits().len())?;
            hasher.hash_one((large.is_negative(), large.digits()))
        }
        _ => hasher.hash_one(stable_hash(cx, Equivalence::Equal, value)?),
    };
    Ok(mix(code, 0))
}

fn mix(code: u64, part: u64) -> u64 {
    let product = u128::from(code.rotate_left(23) ^ part) * 0x9E37_79B9_7F4A_7C15;
    (product >> 64) as u64 ^ product as u64
}
