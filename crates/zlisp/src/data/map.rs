//! Persistent maps: hash array mapped tries, whose entries remember when they were added.
//!
//! ```text
//! node    #(bitmap child …)      a child for each bit; five bits of the hash choose the bit
//! bucket  (entry …)              a child that is a list: all the entries with one hash
//! entry   #(hash key value stamp)
//! ```
//!
//! A change copies the nodes on one path. The order of insertion is found by sorting the stamps.
//!
//! Hashes are seeded, so the shape of a trie differs from run to run. Fuel goes by the length alone.

use osier_eval::builtin::{Cx, FromValue, Record, Result, Value, Vector as Node};

use super::equal::{equal, hash};
use super::object::{Type, forged};
use super::reserve_items;

const BITS: u32 = 5;
const WIDTH: usize = 1 << BITS;
/// A hash has to fit in a fixnum.
pub(super) const HASH_BITS: u32 = 60;

#[derive(Clone, Copy)]
pub(crate) struct Map<'h> {
    meta: Value<'h>,
    length: usize,
    /// A node, or a bucket that may be empty.
    root: Value<'h>,
    /// The stamp of the next new key.
    clock: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'h> {
    pub hash: i64,
    pub key: Value<'h>,
    pub value: Value<'h>,
    stamp: usize,
}

impl<'h> FromValue<'h> for Entry<'h> {
    const EXPECTED: &'static str = "an entry of a map";

    fn from_value(value: Value<'h>) -> Option<Self> {
        let fields = value.cast::<Node<'h>>()?;
        let (hash, stamp) = (fields.get(0)?.cast()?, fields.get(3)?.cast()?);
        Some(Entry { hash, key: fields.get(1)?, value: fields.get(2)?, stamp })
    }
}

impl<'h> Map<'h> {
    pub fn new(cx: Cx<'h>, entries: &[[Value<'h>; 2]]) -> Result<Self> {
        let empty = Map { meta: Value::NIL, length: 0, root: Value::NULL, clock: 0 };
        entries.iter().try_fold(empty, |map, &[key, value]| map.with(cx, key, value))
    }

    pub fn from_record(record: Record<'h>) -> Option<Self> {
        let (length, clock) = (record.get(1)?.cast()?, record.get(3)?.cast()?);
        Some(Map { meta: record.get(0)?, length, root: record.get(2)?, clock })
    }

    pub fn value(self, cx: Cx<'h>) -> Result<Value<'h>> {
        let (length, clock) = (Value::count(self.length), Value::count(self.clock));
        Type::Map.make(cx, &[self.meta, length, self.root, clock])
    }

    pub fn len(self) -> usize {
        self.length
    }

    pub fn get(self, cx: Cx<'h>, key: Value<'h>) -> Result<Option<Value<'h>>> {
        let bucket = self.bucket(hash(cx, key)?);
        Ok(find(cx, bucket, key)?.map(|(_, entry)| entry.value))
    }

    /// A key that is there already keeps its place in the order.
    pub fn with(self, cx: Cx<'h>, key: Value<'h>, value: Value<'h>) -> Result<Self> {
        let hash = hash(cx, key)?;
        let (others, old) = without(cx, self.bucket(hash), key)?;
        let (key, stamp) = old.map_or((key, self.clock), |old| (old.key, old.stamp));
        let entry = cx.vector(&[cx.integer(hash), key, value, Value::count(stamp)])?;
        let root = self.root_with(cx, hash, cx.cons(entry.value(), others).value())?;
        let added = usize::from(old.is_none());
        Ok(Map { root, length: self.length + added, clock: self.clock + added, ..self })
    }

    pub fn without(self, cx: Cx<'h>, key: Value<'h>) -> Result<Self> {
        let hash = hash(cx, key)?;
        let (others, Some(_)) = without(cx, self.bucket(hash), key)? else { return Ok(self) };
        let root = self.root_with(cx, hash, others)?;
        Ok(Map { root, length: self.length.saturating_sub(1), ..self })
    }

    fn root_with(self, cx: Cx<'h>, hash: i64, bucket: Value<'h>) -> Result<Value<'h>> {
        cx.charge(4 + 2 * self.length.max(1).ilog2() as usize)?;
        replace(cx, self.root, 0, hash, bucket)
    }

    /// The keys and values, oldest first.
    pub fn entries(self, cx: Cx<'h>) -> Result<Vec<[Value<'h>; 2]>> {
        Ok(self.in_order(cx)?.into_iter().map(|entry| [entry.key, entry.value]).collect())
    }

    pub(super) fn in_order(self, cx: Cx<'h>) -> Result<Vec<Entry<'h>>> {
        reserve_items(cx, self.length.saturating_mul(6))?;
        let mut entries = Vec::<Entry<'h>>::with_capacity(self.length);
        let mut pending = vec![(self.root, 0)];
        while let Some((child, shift)) = pending.pop() {
            match child.cast::<Node<'h>>() {
                // Every path leads to an entry, which pays for it.
                Some(node) if shift < HASH_BITS && (2..=1 + WIDTH).contains(&node.len()) => {
                    pending.extend(node.iter().skip(1).map(|child| (child, shift + BITS)));
                }
                _ if entries.len() > self.length || child.is_null() && shift > 0 => {
                    return Err(forged());
                }
                _ => {
                    cx.charge(2)?;
                    cx.elements(child)
                        .try_for_each(|entry| cx.expect(entry?).map(|e| entries.push(e)))?;
                }
            }
        }
        entries.sort_unstable_by_key(|entry| entry.stamp);
        Ok(entries)
    }

    /// The list of the entries with that hash.
    pub(super) fn bucket(self, hash: i64) -> Value<'h> {
        let mut child = self.root;
        for shift in (0..HASH_BITS).step_by(BITS as usize) {
            let Some(node) = child.cast::<Node<'h>>() else { break };
            let (bitmap, bit) = (bitmap(node), bit(hash, shift));
            let next = node.get(slot(bitmap, bit)).filter(|_| bitmap & bit != 0);
            child = next.unwrap_or(Value::NULL);
        }
        if hash_of(child) == Some(hash) { child } else { Value::NULL }
    }
}

fn bit(hash: i64, shift: u32) -> i64 {
    1 << ((hash >> shift) & (WIDTH as i64 - 1))
}

fn bitmap(node: Node<'_>) -> i64 {
    node.get(0).and_then(Value::as_fixnum).unwrap_or(0)
}

/// Where in its node the child for `bit` is, or would be.
fn slot(bitmap: i64, bit: i64) -> usize {
    1 + (bitmap & (bit - 1)).count_ones() as usize
}

fn hash_of(bucket: Value<'_>) -> Option<i64> {
    Some(bucket.as_pair()?.car().cast::<Entry<'_>>()?.hash)
}

/// The entry for `key`, and how many come before it.
pub(super) fn find<'h>(
    cx: Cx<'h>,
    bucket: Value<'h>,
    key: Value<'h>,
) -> Result<Option<(usize, Entry<'h>)>> {
    for (index, entry) in cx.elements(bucket).enumerate() {
        let entry: Entry<'h> = cx.expect(entry?)?;
        if equal(cx, entry.key, key)? {
            return Ok(Some((index, entry)));
        }
    }
    Ok(None)
}

/// The other entries of `bucket`, and the one for `key`.
fn without<'h>(
    cx: Cx<'h>,
    bucket: Value<'h>,
    key: Value<'h>,
) -> Result<(Value<'h>, Option<Entry<'h>>)> {
    let Some((found, entry)) = find(cx, bucket, key)? else { return Ok((bucket, None)) };
    let mut others = cx.elements(bucket).enumerate().filter(|(index, _)| *index != found);
    let keep = |kept, (_, other): (_, Result<_>)| other.map(|other| cx.cons(other, kept).value());
    Ok((others.try_fold(Value::NULL, keep)?, Some(entry)))
}

/// `child`, with `bucket` as its entries for `hash`.
fn replace<'h>(
    cx: Cx<'h>,
    child: Value<'h>,
    shift: u32,
    hash: i64,
    bucket: Value<'h>,
) -> Result<Value<'h>> {
    let (bitmap, mut children): (i64, Vec<_>) = match (child.cast::<Node<'h>>(), hash_of(child)) {
        (None, other) if other.is_none_or(|other| other == hash) => return Ok(bucket),
        _ if shift == HASH_BITS => return Err(forged()),
        (Some(node), _) => (bitmap(node), node.iter().collect()),
        (None, other) => (bit(other.unwrap_or(0), shift), vec![Value::NIL, child]),
    };
    let bit = bit(hash, shift);
    let slot = slot(bitmap, bit);
    if children.len() != 1 + bitmap.count_ones() as usize {
        return Err(forged());
    }
    let old = if bitmap & bit == 0 { Value::NULL } else { children.remove(slot) };
    let new = replace(cx, old, shift + BITS, hash, bucket)?;
    children[0] = cx.integer(if new.is_null() { bitmap & !bit } else { bitmap | bit });
    if !new.is_null() {
        children.insert(slot, new);
    }
    Ok(match children[1..] {
        [] => Value::NULL,
        [only] if only.as_pair().is_some() => only,
        _ => cx.vector(&children)?.value(),
    })
}
