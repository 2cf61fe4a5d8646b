//! The table of globals: this environment's own, in front of those of the snapshots below it.

use std::sync::{Arc, Weak};

use indexmap::IndexMap;
use osier_ast::{Global, Home};
use osier_reader::Name;
use osier_runtime::{Cx, Handle, Value};

use osier_vm::Cell;
use osier_vm::bytecode::{CodeInfo, GlobalName};

type Layer = IndexMap<Key, Entry, hashbrown::DefaultHashBuilder>;

/// The globals of an environment, each with its cell.
#[derive(Clone, Default)]
pub struct Globals {
    own: Layer,
    /// Oldest first.
    frozen: Vec<Arc<Layer>>,
    /// How many definitions there have been.
    clock: u64,
}

/// What makes a global the one that it is.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key(Name, Home, u64);

#[derive(Clone)]
pub(crate) struct Entry {
    pub global: Arc<GlobalName<Global>>,
    pub cell: Handle,
    /// When it was last defined.
    pub defined_at: Option<u64>,
    /// The standard name whose value it was given, for want of a definition.
    pub seeded_from: Option<Name>,
    /// Its variants for the languages that have another standard value of its name. A definition
    /// binds them all.
    pub aliases: Vec<Global>,
    pub is_alias: bool,
    /// Whether any code has a `set!` of it.
    pub is_assigned: bool,
    /// The code that relies on its value.
    pub dependents: Vec<Weak<CodeInfo>>,
}

impl Key {
    fn of(global: &Global) -> Key {
        Key(global.name.clone(), global.home.clone(), global.mark)
    }
}

impl Entry {
    /// Whether it has a meaning of its own, which an environment on top of it has to share.
    fn is_taken(&self) -> bool {
        self.defined_at.is_some() || (self.is_assigned && self.seeded_from.is_some())
    }

    fn value<'h>(&self, cx: Cx<'h>) -> Option<Value<'h>> {
        Cell::from_value(cx.value(&self.cell).ok()?)?.get()
    }
}

impl Globals {
    pub(super) fn own(&mut self, global: &Global) -> Option<&mut Entry> {
        self.own.get_mut(&Key::of(global))
    }

    pub(super) fn update(&mut self, global: &Global, change: impl FnOnce(&mut Entry)) {
        self.own(global).map(change);
    }

    /// The entry that counts for `global`, and whether it is frozen.
    pub(crate) fn find(&self, global: &Global) -> Option<(&Entry, bool)> {
        let key = Key::of(global);
        let mut inherited = self.frozen.iter().filter_map(|layer| layer.get(&key));
        let own = self.own.get(&key).map(|entry| (entry, false));
        own.or_else(|| inherited.find(|entry| entry.is_taken()).map(|entry| (entry, true)))
    }

    pub(super) fn insert(&mut self, global: &Global, cell: Handle) {
        let (name, is_standard) = (global.name.clone(), global.standard_name().is_some());
        let entry = Entry {
            global: Arc::new(GlobalName { name, is_standard, key: global.clone() }),
            cell,
            defined_at: None,
            seeded_from: None,
            aliases: Vec::new(),
            is_alias: false,
            is_assigned: false,
            dependents: Vec::new(),
        };
        self.own.insert(Key::of(global), entry);
    }

    pub(super) fn note_defined(&mut self, global: &Global) {
        self.clock += 1;
        let now = self.clock;
        self.update(global, |entry| entry.defined_at = Some(now));
    }

    /// The value that `global` has now, if it is in the table and has one.
    pub fn value<'h>(&self, cx: Cx<'h>, global: &Global) -> Option<Value<'h>> {
        self.find(global)?.0.value(cx)
    }

    /// Whether a definition of `global` has run. A standard value by default is none.
    pub fn is_defined(&self, global: &Global) -> bool {
        self.find(global).is_some_and(|(entry, _)| entry.defined_at.is_some())
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.frozen.iter().flat_map(|layer| layer.values()).chain(self.own.values())
    }

    /// The program's own definitions, newest first.
    pub fn definitions<'h>(&self, cx: Cx<'h>) -> Vec<(Name, Value<'h>)> {
        let is_listed = |entry: &&Entry| {
            let Global { home, mark, .. } = &entry.global.key;
            *home == Home::Program && *mark == 0 && entry.defined_at.is_some()
        };
        let mut entries: Vec<&Entry> = self.entries().filter(is_listed).collect();
        entries.sort_by_key(|entry| std::cmp::Reverse(entry.defined_at));
        let binding = |entry: &Entry| Some((entry.global.name.clone(), entry.value(cx)?));
        entries.into_iter().filter_map(binding).collect()
    }

    /// This environment's own globals, each with its cell.
    pub fn cells(&self) -> impl Iterator<Item = (&Global, &Handle)> {
        self.own.values().map(|entry| (&entry.global.key, &entry.cell))
    }

    /// Makes the own globals a frozen layer, and tells how many they are.
    pub(super) fn freeze(&mut self) -> usize {
        let mut layer = std::mem::take(&mut self.own);
        layer.values_mut().for_each(|entry| entry.dependents = Vec::new());
        let count = layer.len();
        self.frozen.push(Arc::new(layer));
        count
    }
}
