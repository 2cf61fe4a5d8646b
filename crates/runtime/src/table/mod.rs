//! Hash tables that keep their keys in the order of insertion.
//!
//! ```text
//! buckets  ┌───┬───┬───┬───┐           each starts a chain of entries
//!          │ 2 │   │ 1 │   │
//!          └───┴───┴───┴───┘
//! entries  ┌───────────────┬───────────────┬───────────────┬──────┐
//!          │ tag key value │ tag key value │ tag key value │ free │   oldest first
//!          └───────────────┴───────────────┴───────────────┴──────┘
//!                                        settled          used
//! ```
//!
//! A key that is hashed by its address gets a new code when the collector moves it. The collector
//! knows nothing of that: a table notes the epoch in which its codes were right, and corrects them
//! when it is next used. After a minor collection only the entries past `settled` can be wrong, and
//! of a compound key only the parts that move are looked at, so the work is in proportion to the
//! collector's own. A frozen table's keys never move again, and reading it writes nothing.

mod hash;
mod storage;

pub use hash::stable_hash;
use storage::{Storage, Tag};

use crate::equal::{equal, eqv};
use crate::layout::{Kind, Object};
pub use crate::objects::Table;
use crate::{Bytevector, Cx, Fault, Result, Str, Value, Vector};

#[derive(Clone, Copy)]
enum Field {
    Entries,
    Links,
    Capacity,
    Equivalence,
    Length,
    /// How many entries have been filled, deleted ones among them.
    Used,
    /// When the codes were last right, or `#f` if none depends on an address that can change.
    Epoch,
    MajorEpoch,
    /// How many entries have keys that only a major collection moves.
    Settled,
    /// A vector with a [summary](hash::summary) or `#f` for each entry, once a key has needed one.
    Summaries,
    IsCustom,
    Procedures,
}

/// When two keys are the same.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Equivalence {
    /// `eq?`
    Eq,
    /// `eqv?`
    Eqv,
    /// `equal?`
    Equal,
    /// `string=?`
    String,
}

/// A key, hashed for one table.
#[derive(Clone, Copy)]
pub struct Key<'h> {
    value: Value<'h>,
    /// What was hashed: the key itself, unless it has a [stand-in](Table::key_like).
    hashed: Value<'h>,
    tag: Tag,
    compared_by: Equivalence,
}

impl<'h> Table<'h> {
    /// An empty table.
    pub fn new(cx: Cx<'h>, equivalence: Equivalence) -> Result<Self> {
        let table = Table(cx.filled(Kind::Table, Field::Procedures as usize + 1, Value::FALSE)?);
        table.set_count(cx, Field::Equivalence, equivalence as usize).map(|()| table)
    }

    /// A table of keys and their values. A repeated key has its first place and its last value.
    #[doc(hidden)]
    pub fn of_entries(
        cx: Cx<'h>,
        equivalence: Equivalence,
        entries: &[[Value<'h>; 2]],
    ) -> Result<Self> {
        let table = Table::new(cx, equivalence)?;
        let storage = Storage::new(cx, entries.len().next_power_of_two())?;
        table.set_storage(cx, storage)?;
        let mut used = 0;
        for &[key, value] in entries {
            let key = table.hashed(cx, key, equivalence)?;
            if let Some((_, index)) = table.locate(cx, key)? {
                storage.set_value(cx, index, value)?;
                continue;
            }
            table.fill(cx, storage, used, key, value)?;
            used += 1;
        }
        table.set_count(cx, Field::Used, used)?;
        table.set_count(cx, Field::Length, used).map(|()| table)
    }

    /// Whether comparing keys takes a call of a Scheme procedure.
    #[inline]
    pub fn is_custom(self) -> bool {
        self.field(Field::IsCustom).is_true()
    }

    /// How keys are hashed and, unless the table is custom, compared.
    #[inline]
    pub fn equivalence(self) -> Equivalence {
        use Equivalence::{Eq, Equal, Eqv, String};
        [Eq, Eqv, Equal, String][self.count(Field::Equivalence) % 4]
    }

    /// How many entries there are.
    #[inline]
    pub fn len(self) -> usize {
        self.count(Field::Length)
    }

    /// Whether there are none.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The keys and values, oldest first. The caller charges for them.
    pub fn entries(self) -> impl DoubleEndedIterator<Item = (Value<'h>, Value<'h>)> + use<'h> {
        self.tagged_entries().map(|(.., entry)| entry)
    }

    /// The key and the value that were the `index`th to be put in, unless they have been deleted.
    pub(crate) fn slot(self, index: usize) -> Option<Option<(Value<'h>, Value<'h>)>> {
        let storage = self.storage().filter(|_| index < self.count(Field::Used))?;
        Some(storage.tag(index).map(|_| (storage.key(index), storage.value(index))))
    }

    /// The value of `key`.
    #[inline]
    pub fn get(self, cx: Cx<'h>, key: Value<'h>) -> Result<Option<Value<'h>>> {
        self.find(cx, self.key(cx, key)?)
    }

    /// Gives `key` that value. A key that is there already keeps its place.
    #[inline]
    pub fn set(self, cx: Cx<'h>, key: Value<'h>, value: Value<'h>) -> Result<()> {
        self.insert(cx, self.key(cx, key)?, value)
    }

    #[inline(always)]
    fn hashed(self, cx: Cx<'h>, value: Value<'h>, compared_by: Equivalence) -> Result<Key<'h>> {
        let equivalence = self.equivalence();
        if equivalence == Equivalence::String {
            cx.expect::<Str<'h>>(value)?;
        }
        let digest = hash::digest(cx, equivalence, value)?;
        Ok(Key { value, hashed: value, tag: Tag::new(digest.code, digest.is_movable), compared_by })
    }

    /// Removes every key.
    pub fn clear(self, cx: Cx<'h>) -> Result<()> {
        [Field::Entries, Field::Links, Field::Summaries, Field::Length, Field::Used, Field::Epoch]
            .into_iter()
            .try_for_each(|field| self.set_field(cx, field, Value::FALSE))
    }

    /// A new table with the same equivalence and entries. It is not frozen.
    pub fn copy(self, cx: Cx<'h>) -> Result<Self> {
        self.settle(cx)?;
        let copy = Table::new(cx, self.equivalence())?;
        copy.set_procedures(cx, self.procedures(), self.is_custom())?;
        copy.adopt_entries(cx, self)?;
        if self.field(Field::Epoch).is_true() {
            copy.note_epoch(cx, 0)?;
        }
        Ok(copy)
    }

    #[inline(always)]
    fn locate(self, cx: Cx<'h>, key: Key<'h>) -> Result<Option<(Storage<'h>, usize)>> {
        #[inline(never)]
        fn is_like<'h>(cx: Cx<'h>, x: Value<'h>, y: Value<'h>, by: Equivalence) -> Result<bool> {
            match by {
                Equivalence::Eq => Ok(false),
                Equivalence::Eqv => Ok(eqv(x, y)),
                Equivalence::Equal | Equivalence::String => equal(cx, x, y),
            }
        }
        self.search(
            cx,
            key.tag,
            #[inline(always)]
            |candidate| {
                Ok(candidate == key.value || is_like(cx, candidate, key.value, key.compared_by)?)
            },
        )
    }

    #[inline(always)]
    fn search(
        self,
        cx: Cx<'h>,
        sought: Tag,
        mut accepts: impl FnMut(Value<'h>) -> Result<bool>,
    ) -> Result<Option<(Storage<'h>, usize)>> {
        let Some(storage) = self.storage() else { return Ok(None) };
        self.settle(cx)?;
        // How many other codes share the bucket is up to the seed, so they cost nothing.
        for index in storage.chain(sought) {
            if storage.tag(index) == Some(sought) {
                if accepts(storage.key(index))? {
                    return Ok(Some((storage, index)));
                }
                cx.charge(2)?;
            }
        }
        Ok(None)
    }

    fn append(self, cx: Cx<'h>, key: Key<'h>, value: Value<'h>) -> Result<()> {
        let storage = match self.storage() {
            Some(storage) if self.count(Field::Used) < storage.capacity => storage,
            _ => self.adopt_entries(cx, self)?,
        };
        let index = self.count(Field::Used);
        self.fill(cx, storage, index, key, value)?;
        self.set_count(cx, Field::Used, index + 1)?;
        self.set_count(cx, Field::Length, self.len() + 1)
    }

    /// Fills the first free entry. The caller counts it.
    #[inline]
    fn fill(
        self,
        cx: Cx<'h>,
        storage: Storage<'h>,
        index: usize,
        key: Key<'h>,
        value: Value<'h>,
    ) -> Result<()> {
        if key.tag.is_movable() {
            self.prepare_for_move(cx, storage, index, key.hashed)?;
        }
        storage.put(cx, index, key.tag, (key.value, value))
    }

    /// Notes what [`Table::rehash`] will need for the entry at `index`.
    fn prepare_for_move(
        self,
        cx: Cx<'h>,
        storage: Storage<'h>,
        index: usize,
        key: Value<'h>,
    ) -> Result<()> {
        let summary = hash::summary(cx, self.equivalence(), key)?;
        if summary.is_some() && self.summaries().is_none() {
            let summaries = cx.make_vector(storage.capacity, Value::FALSE)?;
            self.set_field(cx, Field::Summaries, summaries.into())?;
        }
        if let Some(summaries) = self.summaries() {
            summaries.set(cx, index, summary.unwrap_or(Value::FALSE))?;
        }
        if self.field(Field::Epoch).is_true() { Ok(()) } else { self.note_epoch(cx, index) }
    }

    /// Replaces the storage by one with the entries of `from` and room to spare.
    #[cold]
    fn adopt_entries(self, cx: Cx<'h>, from: Self) -> Result<Storage<'h>> {
        let length = from.len();
        let storage = Storage::new(cx, (length + length / 2).max(4).next_power_of_two())?;
        let blank = |_| cx.make_vector(storage.capacity, Value::FALSE);
        let summaries = from.summaries().map(blank).transpose()?;
        for (index, (old_index, tag, entry)) in from.tagged_entries().enumerate() {
            cx.charge(2)?;
            storage.put(cx, index, tag, entry)?;
            if let (Some(new), Some(old)) = (summaries, from.summaries()) {
                new.set(cx, index, old.get(old_index).unwrap_or(Value::FALSE))?;
            }
        }
        self.set_field(cx, Field::Summaries, summaries.map_or(Value::FALSE, Value::from))?;
        self.set_storage(cx, storage)?;
        self.set_count(cx, Field::Length, length)?;
        self.set_count(cx, Field::Used, length)?;
        self.set_count(cx, Field::Settled, 0).map(|()| storage)
    }

    #[inline]
    fn set_storage(self, cx: Cx<'h>, storage: Storage<'h>) -> Result<()> {
        self.set_field(cx, Field::Entries, storage.entries.into())?;
        self.set_field(cx, Field::Links, storage.links.into())?;
        self.set_count(cx, Field::Capacity, storage.capacity)
    }

    /// Corrects the codes of keys that have moved.
    #[inline(always)]
    pub(crate) fn settle(self, cx: Cx<'h>) -> Result<()> {
        match self.field(Field::Epoch).as_fixnum() {
            Some(epoch) if epoch as u64 != cx.epochs().all && !cx.is_frozen(self.value()) => {
                self.rehash(cx)
            }
            _ => Ok(()),
        }
    }

    /// This is the collector's work, put off. What it costs was paid as each key was put in, so that
    /// fuel does not depend on collections. It does not allocate.
    #[cold]
    fn rehash(self, cx: Cx<'h>) -> Result<()> {
        let Some(storage) = self.storage() else { return Ok(()) };
        let only_minor = self.field(Field::MajorEpoch) == cx.integer(cx.epochs().major as i64);
        let first = if only_minor { self.count(Field::Settled) } else { 0 };
        let used = self.count(Field::Used);
        // Newest first, each entry is at the head of its chain, however long that is.
        (first..used).rev().try_for_each(|index| storage.unlink(cx, index))?;
        for index in first..used {
            let Some(mut tag) = storage.tag(index) else { continue };
            if tag.is_movable() {
                let summary = self.summaries().and_then(|summaries| summaries.get(index)?.cast());
                tag = Tag::new(hash::after_move(cx, storage.key(index), summary), true);
            }
            storage.link(cx, index, tag)?;
        }
        // Every insertion settles the table first, so all these keys have survived a collection.
        self.note_epoch(cx, used)
    }

    fn note_epoch(self, cx: Cx<'h>, settled: usize) -> Result<()> {
        self.set_field(cx, Field::Epoch, cx.integer(cx.epochs().all as i64))?;
        self.set_field(cx, Field::MajorEpoch, cx.integer(cx.epochs().major as i64))?;
        self.set_count(cx, Field::Settled, settled)
    }

    fn tagged_entries(
        self,
    ) -> impl DoubleEndedIterator<Item = (usize, Tag, (Value<'h>, Value<'h>))> + use<'h> {
        let storage = self.storage();
        (0..self.count(Field::Used)).filter_map(move |index| {
            let storage = storage?;
            Some((index, storage.tag(index)?, (storage.key(index), storage.value(index))))
        })
    }

    #[inline(always)]
    fn storage(self) -> Option<Storage<'h>> {
        let (entries, links) = (self.field(Field::Entries), self.field(Field::Links));
        // Only `set_storage` gives these fields anything but `#f`.
        entries.is_true().then(|| Storage {
            entries: Vector(entries),
            links: Bytevector(links),
            capacity: self.field(Field::Capacity).word().index(),
        })
    }

    fn summaries(self) -> Option<Vector<'h>> {
        self.field(Field::Summaries).cast()
    }

    /// A table's fields are laid out as a vector's are.
    #[inline]
    fn field(self, field: Field) -> Value<'h> {
        // SAFETY: every table has all the fields.
        unsafe { Value::from_word(Object(self.0.word().address()).field(field as usize)) }
    }

    #[inline]
    fn count(self, field: Field) -> usize {
        self.field(field).cast().unwrap_or(0)
    }

    #[inline]
    fn set_field(self, cx: Cx<'h>, field: Field, value: Value<'h>) -> Result<()> {
        Vector(self.0).set(cx, field as usize, value)
    }

    #[inline]
    fn set_count(self, cx: Cx<'h>, field: Field, count: usize) -> Result<()> {
        self.set_field(cx, field, Value::count(count))
    }
}

/// What the standard library builds tables with procedures of their own on. It is not stable.
#[doc(hidden)]
impl<'h> Table<'h> {
    /// Notes the Scheme procedures that the table was made with. If it `is_custom`, they decide
    /// which keys are the same: Scheme code picks one of the [`candidates`](Table::candidates), and
    /// goes on with its [`exact_key`](Table::exact_key).
    pub fn set_procedures(self, cx: Cx<'h>, procedures: Value<'h>, is_custom: bool) -> Result<()> {
        self.set_field(cx, Field::Procedures, procedures)?;
        self.set_field(cx, Field::IsCustom, Value::boolean(is_custom))
    }

    /// What [`Table::set_procedures`] was given, or `#f`.
    pub fn procedures(self) -> Value<'h> {
        self.field(Field::Procedures)
    }

    /// Hashes `value`, which fails for a custom table.
    #[inline(always)]
    pub fn key(self, cx: Cx<'h>, value: Value<'h>) -> Result<Key<'h>> {
        if self.is_custom() {
            return Err(Fault::wrong_type(cx, "a table with a standard equivalence", self.value()));
        }
        self.hashed(cx, value, self.equivalence())
    }

    /// A key that matches only `value` itself, with the code that a hash function gave, if any.
    pub fn exact_key(self, cx: Cx<'h>, value: Value<'h>, code: Option<u64>) -> Result<Key<'h>> {
        let Some(code) = code else { return self.hashed(cx, value, Equivalence::Eq) };
        let tag = Tag::new(hash::of_word(cx, code), false);
        Ok(Key { value, hashed: value, tag, compared_by: Equivalence::Eq })
    }

    /// A key that matches only `value` itself, with the code of `stand_in`. A stand-in that is
    /// hashed by its address alone must be `value`.
    pub fn key_like(self, cx: Cx<'h>, value: Value<'h>, stand_in: Value<'h>) -> Result<Key<'h>> {
        Ok(Key { value, ..self.hashed(cx, stand_in, Equivalence::Eq)? })
    }

    /// `key` made to match what is `equal?` to it, unless the table has another key with that code.
    /// Only then need a custom table call a procedure that holds of all that is `equal?`.
    pub fn unless_ambiguous(self, cx: Cx<'h>, key: Key<'h>) -> Result<Option<Key<'h>>> {
        let Some((storage, index)) = self.search(cx, key.tag, |_| Ok(true))? else {
            return Ok(Some(key));
        };
        let value = storage.key(index);
        Ok(equal(cx, value, key.value)?.then_some(Key { value, ..key }))
    }

    /// The table's own key that matches `key`.
    pub fn find_key(self, cx: Cx<'h>, key: Key<'h>) -> Result<Option<Value<'h>>> {
        Ok(self.locate(cx, key)?.map(|(storage, index)| storage.key(index)))
    }

    /// Removes the newest entry, and gives its key and its value.
    pub fn pop(self, cx: Cx<'h>) -> Result<Option<[Value<'h>; 2]>> {
        cx.check_mutable(self.value())?;
        self.settle(cx)?;
        let (Some(storage), Some((index, _, entry))) =
            (self.storage(), self.tagged_entries().next_back())
        else {
            return Ok(None);
        };
        // The deleted entries after it become free, so none is passed over twice.
        self.set_count(cx, Field::Used, index)?;
        self.set_count(cx, Field::Settled, self.count(Field::Settled).min(index))?;
        self.delete(cx, storage, index).map(|()| Some(entry.into()))
    }

    /// The list of the keys that have the same code as `key`.
    pub fn candidates(self, cx: Cx<'h>, key: Key<'h>) -> Result<Value<'h>> {
        let mut keys = Value::NULL;
        self.search(cx, key.tag, |candidate| {
            keys = cx.cons(candidate, keys).into();
            Ok(false)
        })?;
        Ok(keys)
    }

    /// The value of `key`.
    #[inline(always)]
    pub fn find(self, cx: Cx<'h>, key: Key<'h>) -> Result<Option<Value<'h>>> {
        Ok(self.locate(cx, key)?.map(|(storage, index)| storage.value(index)))
    }

    /// As [`Table::set`].
    #[inline(always)]
    pub fn insert(self, cx: Cx<'h>, key: Key<'h>, value: Value<'h>) -> Result<()> {
        cx.check_mutable(self.value())?;
        match self.locate(cx, key)? {
            Some((storage, index)) => storage.set_value(cx, index, value),
            None => self.append(cx, key, value),
        }
    }

    /// Removes `key`, and tells whether it was there.
    pub fn remove(self, cx: Cx<'h>, key: Key<'h>) -> Result<bool> {
        cx.check_mutable(self.value())?;
        let Some((storage, index)) = self.locate(cx, key)? else { return Ok(false) };
        // Shrinking keeps a walk over the entries in proportion to their number.
        if storage.capacity > 64 && self.len() < storage.capacity / 8 {
            self.adopt_entries(cx, self)?;
            return self.remove(cx, key);
        }
        self.delete(cx, storage, index).map(|()| true)
    }

    #[inline]
    fn delete(self, cx: Cx<'h>, storage: Storage<'h>, index: usize) -> Result<()> {
        storage.delete(cx, index)?;
        self.summaries().map_or(Ok(()), |summaries| summaries.set(cx, index, Value::FALSE))?;
        self.set_count(cx, Field::Length, self.len() - 1)
    }
}
