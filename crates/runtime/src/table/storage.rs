//! The entries of a table, and the chains that lead to them.

use crate::{Bytevector, Cx, Fault, Limit, Result, Value, Vector};

/// The values of an entry: its tag, its key and its value.
const STRIDE: usize = 3;
/// Buckets for each entry. They are small, and each step along a chain is likely to miss the cache.
const BUCKETS: usize = 2;
/// The end of a chain.
const END: u32 = u32::MAX;

/// What is known of an entry's key, in a fixnum. A deleted entry has `#f` instead.
///
/// It keeps 60 bits of the code, so that no two keys have the same by chance. Comparing them would
/// cost fuel, and more under one seed than under another.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Tag(i64);

impl Tag {
    const MOVABLE: i64 = 1 << 60;

    #[inline]
    pub(super) fn new(code: u64, is_movable: bool) -> Tag {
        Tag(code as i64 & (Tag::MOVABLE - 1) | (i64::from(is_movable) * Tag::MOVABLE))
    }

    /// Whether a collection can make the code wrong.
    #[inline]
    pub(super) fn is_movable(self) -> bool {
        self.0 & Tag::MOVABLE != 0
    }
}

/// Room for a power of two of entries, and twice as many buckets.
#[derive(Clone, Copy)]
pub(super) struct Storage<'h> {
    pub(super) entries: Vector<'h>,
    /// Indexes of entries, in four bytes each: the first of each chain, and then the next after each
    /// entry. Every chain leads from newer entries to older ones.
    pub(super) links: Bytevector<'h>,
    pub(super) capacity: usize,
}

impl<'h> Storage<'h> {
    pub(super) fn new(cx: Cx<'h>, capacity: usize) -> Result<Self> {
        if capacity > 1 << 30 {
            return Err(Fault::limit(Limit::SystemMemory));
        }
        let entries = cx.make_vector(capacity * STRIDE, Value::FALSE)?;
        let links = cx.make_bytevector((BUCKETS + 1) * capacity * size_of::<u32>(), 0xFF)?;
        Ok(Storage { entries, links, capacity })
    }

    #[inline]
    pub(super) fn tag(self, index: usize) -> Option<Tag> {
        self.entries.get(index * STRIDE)?.as_fixnum().map(Tag)
    }

    #[inline]
    pub(super) fn key(self, index: usize) -> Value<'h> {
        self.entries.get(index * STRIDE + 1).unwrap_or(Value::FALSE)
    }

    #[inline]
    pub(super) fn value(self, index: usize) -> Value<'h> {
        self.entries.get(index * STRIDE + 2).unwrap_or(Value::FALSE)
    }

    #[inline]
    pub(super) fn set_value(self, cx: Cx<'h>, index: usize, value: Value<'h>) -> Result<()> {
        self.entries.set(cx, index * STRIDE + 2, value)
    }

    /// The link to the first entry of the chain of `tag`.
    #[inline]
    fn bucket(self, tag: Tag) -> usize {
        tag.0 as usize & (BUCKETS * self.capacity - 1)
    }

    /// The link from an entry to the next.
    #[inline]
    fn after(self, index: usize) -> usize {
        BUCKETS * self.capacity + index
    }

    #[inline]
    fn follow(self, link: usize) -> u32 {
        self.links.read(|bytes| u32::from_ne_bytes(bytes.as_chunks().0[link]))
    }

    #[inline]
    fn point(self, cx: Cx<'h>, link: usize, index: u32) -> Result<()> {
        self.links.modify(cx, |bytes| bytes.as_chunks_mut().0[link] = index.to_ne_bytes())
    }

    /// The entries in the bucket of `tag`.
    #[inline]
    pub(super) fn chain(self, tag: Tag) -> impl Iterator<Item = usize> + use<'h> {
        let mut link = self.bucket(tag);
        std::iter::from_fn(move || {
            let index = Some(self.follow(link)).filter(|&index| index != END)? as usize;
            link = self.after(index);
            Some(index)
        })
    }

    /// Fills a free entry.
    #[inline]
    pub(super) fn put(
        self,
        cx: Cx<'h>,
        index: usize,
        tag: Tag,
        (key, value): (Value<'h>, Value<'h>),
    ) -> Result<()> {
        self.entries.set(cx, index * STRIDE + 1, key)?;
        self.set_value(cx, index, value)?;
        self.link(cx, index, tag)
    }

    /// Puts an entry that is in no chain at the head of its chain.
    #[inline]
    pub(super) fn link(self, cx: Cx<'h>, index: usize, tag: Tag) -> Result<()> {
        self.entries.set(cx, index * STRIDE, cx.integer(tag.0))?;
        self.point(cx, self.after(index), self.follow(self.bucket(tag)))?;
        self.point(cx, self.bucket(tag), index as u32)
    }

    /// Takes an entry out of its chain. That takes a step for each newer entry there, as finding it
    /// did.
    pub(super) fn unlink(self, cx: Cx<'h>, index: usize) -> Result<()> {
        let Some(tag) = self.tag(index) else { return Ok(()) };
        let newer = self.chain(tag).take_while(|&other| other != index).last();
        let link = newer.map_or(self.bucket(tag), |newer| self.after(newer));
        self.point(cx, link, self.follow(self.after(index)))
    }

    /// Deletes an entry, and lets go of its key and its value.
    pub(super) fn delete(self, cx: Cx<'h>, index: usize) -> Result<()> {
        self.unlink(cx, index)?;
        let mut fields = index * STRIDE..(index + 1) * STRIDE;
        fields.try_for_each(|field| self.entries.set(cx, field, Value::FALSE))
    }
}
