//! Persistent vectors: a tree of nodes with up to 32 children, filled from the left.
//!
//! Each five bits of an index choose a child. A change copies the nodes on one path, and shares all
//! the others. A node is no longer than it needs to be, so a short vector is one small node.

use osier_eval::builtin::{Cx, Fault, Record, Result, Value, Vector as Node};

use super::object::{Type, forged};
use super::reserve_items;

const BITS: u32 = 5;
const WIDTH: usize = 1 << BITS;

#[derive(Clone, Copy)]
pub(crate) struct Vector<'h> {
    meta: Value<'h>,
    length: usize,
    root: Node<'h>,
}

impl<'h> Vector<'h> {
    pub fn new(cx: Cx<'h>, items: &[Value<'h>]) -> Result<Self> {
        cx.charge(1 + items.len() / 4)?;
        Ok(Vector { meta: Value::NIL, length: items.len(), root: tree(cx, items)? })
    }

    /// One of Scheme's vectors, as a tree of one node that may be too wide.
    pub fn flat(root: Node<'h>) -> Self {
        Vector { meta: Value::NIL, length: root.len(), root }
    }

    pub fn from_record(record: Record<'h>) -> Option<Self> {
        let (length, root) = (record.get(1)?.cast()?, record.get(2)?.cast()?);
        Some(Vector { meta: record.get(0)?, length, root })
    }

    pub fn value(self, cx: Cx<'h>) -> Result<Value<'h>> {
        let Vector { meta, length, root } = self.narrowed(cx)?;
        Type::Vector.make(cx, &[meta, Value::count(length), root.value()])
    }

    pub fn len(self) -> usize {
        self.length
    }

    pub fn get(self, index: usize) -> Option<Value<'h>> {
        if index >= self.length || self.is_flat() {
            return self.root.get(index).filter(|_| index < self.length);
        }
        self.leaf(index)?.get(index % WIDTH)
    }

    pub fn items(self, cx: Cx<'h>) -> Result<Vec<Value<'h>>> {
        reserve_items(cx, self.length)?;
        if self.is_flat() {
            return Ok(self.root.iter().collect());
        }
        let mut items = Vec::with_capacity(self.length);
        for index in (0..self.length).step_by(WIDTH) {
            items.extend(self.leaf(index).ok_or_else(forged)?.iter().take(WIDTH));
        }
        Ok(items)
    }

    /// A vector with `item` at `index`, which may be just past the end.
    pub fn with(self, cx: Cx<'h>, index: usize, item: Value<'h>) -> Result<Self> {
        if index > self.length {
            return Err(Fault::out_of_range(index, self.length));
        }
        let length = self.length.max(index + 1);
        let mut root = self.narrowed(cx)?.root;
        if root_shift(length) > root_shift(self.length) {
            root = cx.vector(&[root.value()])?;
        }
        Ok(Vector {
            length,
            root: replace(cx, Some(root), root_shift(length), index, item)?,
            ..self
        })
    }

    fn is_flat(self) -> bool {
        self.root.len() == self.length
    }

    fn narrowed(self, cx: Cx<'h>) -> Result<Self> {
        if self.root.len() <= WIDTH {
            return Ok(self);
        }
        Ok(Vector { root: tree(cx, &self.items(cx)?)?, ..self })
    }

    fn leaf(self, index: usize) -> Option<Node<'h>> {
        let mut shifts = (BITS..=root_shift(self.length)).rev().step_by(BITS as usize);
        shifts.try_fold(self.root, |node, shift| node.get((index >> shift) % WIDTH)?.cast())
    }
}

/// How many bits of an index are left below the root of a vector of `length`.
fn root_shift(length: usize) -> u32 {
    length.saturating_sub(1).checked_ilog2().unwrap_or(0) / BITS * BITS
}

fn tree<'h>(cx: Cx<'h>, children: &[Value<'h>]) -> Result<Node<'h>> {
    if children.len() <= WIDTH {
        return cx.vector(children);
    }
    let node = |chunk| cx.charge(4).and(cx.vector(chunk)).map(Value::from);
    tree(cx, &children.chunks(WIDTH).map(node).collect::<Result<Vec<_>>>()?)
}

fn replace<'h>(
    cx: Cx<'h>,
    node: Option<Node<'h>>,
    shift: u32,
    index: usize,
    item: Value<'h>,
) -> Result<Node<'h>> {
    cx.charge(4)?;
    let slot = (index >> shift) % WIDTH;
    let mut children = [Value::NIL; WIDTH];
    let old = node.into_iter().flat_map(Node::iter);
    let count = children.iter_mut().zip(old).map(|(child, old)| *child = old).count();
    children[slot] = match shift {
        0 => item,
        _ => replace(cx, children[slot].cast(), shift - BITS, index, item)?.value(),
    };
    cx.vector(&children[..count.max(slot + 1)])
}
