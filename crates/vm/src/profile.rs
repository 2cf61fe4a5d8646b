//! What a profiler has found: a tree of calls, with the time that was spent in each.
//!
//! Recursion is folded. A call of a procedure that is already under way goes back to that one's node,
//! so `main → even? → odd? → even? → log` is kept as `main → even? → log`. The tree is then as deep as
//! the program's structure, whatever the depth of its stack.

use std::time::Duration;

use osier_reader::{Name, Span};
use rustc_hash::FxHashMap;

/// A program that makes code as it runs must not make a profile grow without end.
const MOST_ENTRIES: usize = 10_000;
const MOST_NODES: usize = 100_000;
const DEEPEST: usize = 100;

/// A procedure, or other work such as collecting garbage.
#[derive(Clone, Debug)]
pub struct Entry {
    /// What it is called.
    pub name: Name,
    /// Its text, if the user wrote it.
    pub span: Span,
    /// The time in its own code.
    pub own: Duration,
    /// The time in it and in all that it called.
    pub total: Duration,
    /// The number of the last sample that counted for `total`.
    counted: u64,
}

/// An entry, as called by way of one path.
#[derive(Clone, Debug)]
pub struct Node {
    /// The node of the caller, which comes earlier.
    pub parent: Option<usize>,
    /// The index of the entry.
    pub entry: usize,
    /// The time in its own code.
    pub own: Duration,
}

/// The sum of all samples.
#[derive(Clone, Debug, Default)]
pub struct CallTree {
    /// All that has been seen to run.
    pub entries: Vec<Entry>,
    /// All paths that have been seen.
    pub nodes: Vec<Node>,
    /// By name and by the address of their text, which their spans keep alive.
    entry_index: FxHashMap<(Name, usize), usize>,
    node_index: FxHashMap<(Option<usize>, usize), usize>,
    samples: u64,
}

impl CallTree {
    /// The index of the entry for a procedure.
    pub(crate) fn entry(&mut self, name: Name, span: &Span) -> usize {
        let address = if span.is_known() { span.text().as_ptr().addr() } else { 0 };
        let mut key = (name, address);
        let is_full = self.entries.len() >= MOST_ENTRIES && !self.entry_index.contains_key(&key);
        if is_full {
            key = (Name::from_static("(other procedures)"), 0);
        }
        *self.entry_index.entry(key).or_insert_with_key(|(name, _)| {
            let span = if is_full { Span::unknown() } else { span.clone() };
            let (own, total) = Default::default();
            self.entries.push(Entry { name: name.clone(), span, own, total, counted: 0 });
            self.entries.len() - 1
        })
    }

    /// Counts `time` for a stack of entries, outermost first.
    pub(crate) fn add(&mut self, stack: impl Iterator<Item = usize>, time: Duration) {
        self.samples += 1;
        let mut path = Vec::new();
        for index in stack {
            let entry = &mut self.entries[index];
            if std::mem::replace(&mut entry.counted, self.samples) != self.samples {
                entry.total += time;
            }
            let earlier = path.iter().position(|&other| other == index);
            path.truncate(earlier.unwrap_or(DEEPEST - 1));
            path.push(index);
        }
        path.last().into_iter().for_each(|&leaf| self.entries[leaf].own += time);
        let mut parent = None;
        for entry in path {
            let is_full = self.nodes.len() >= MOST_NODES && parent.is_some();
            if is_full && !self.node_index.contains_key(&(parent, entry)) {
                break;
            }
            parent = Some(*self.node_index.entry((parent, entry)).or_insert_with(|| {
                self.nodes.push(Node { parent, entry, own: Duration::ZERO });
                self.nodes.len() - 1
            }));
        }
        parent.into_iter().for_each(|leaf| self.nodes[leaf].own += time);
    }
}
