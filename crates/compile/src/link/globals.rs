//! The table of globals: this environment's own, in front of those of the snapshots below it.

use std::sync::{Arc, Weak};

use hashbrown::HashMap;
use indexmap::{IndexMap, IndexSet};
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
    /// The own globals that are forgotten once no tree and no macro can name them.
    transient: Vec<(Key, Weak<()>)>,
    /// How many of those were left when they were last looked through.
    survivors: usize,
    /// The own variables that each library has defined, under the names that were written.
    members: HashMap<Home, IndexSet<Name>>,
}

/// What makes a global the one that it is.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key(Name, Home, u64);

#[derive(Clone, Default)]
pub(super) struct Entry {
    pub binding: Binding,
    /// Until it is defined, its uses may differ in their standard value by default: two languages
    /// each have a `map`, say. Each such value has a cell, so linking never changes what other code
    /// sees. Once it is defined, new code gets the first.
    pub aliases: Vec<Alias>,
    /// Whether an assignment has run.
    pub is_assigned: bool,
}

/// Where a global has its value from.
#[derive(Clone, Default)]
pub(super) enum Binding {
    /// From its default, if the use has one.
    #[default]
    Default,
    /// From a definition, at that time.
    Defined(u64),
    /// From another global, as an import has said. The flag tells whether that beats a default.
    Imported(Arc<Global>, bool),
}

#[derive(Clone)]
pub(super) struct Alias {
    pub global: Arc<GlobalName<Global>>,
    pub cell: Handle,
    /// The sites that rely on the cell's value, each by its code and its number there.
    pub dependents: Vec<(Weak<CodeInfo>, u32)>,
}

impl Key {
    fn of(global: &Global) -> Key {
        Key(global.name.clone(), global.home.clone(), global.mark)
    }
}

impl Entry {
    pub fn is_defined(&self) -> bool {
        matches!(self.binding, Binding::Defined(_))
    }

    /// The index of the alias for uses with the default that `global` has.
    pub fn alias_for(&self, global: &Global) -> Option<usize> {
        self.aliases.iter().position(|alias| alias.global.key.default == global.default)
    }

    fn defined_value<'h>(&self, cx: Cx<'h>) -> Option<Value<'h>> {
        self.aliases.first().filter(|_| self.is_defined())?.cell(cx)?.get()
    }
}

impl Alias {
    pub fn cell<'h>(&self, cx: Cx<'h>) -> Option<Cell<'h>> {
        Cell::from_value(cx.value(&self.cell).ok()?)
    }
}

impl Globals {
    pub(super) fn own(&mut self, global: &Global) -> Option<&mut Entry> {
        self.own.get_mut(&Key::of(global))
    }

    /// The newest entry for `global`, and whether it is frozen.
    pub(super) fn find(&self, global: &Global) -> Option<(&Entry, bool)> {
        let key = Key::of(global);
        let inherited =
            || self.frozen.iter().rev().find_map(|layer| Some((layer.get(&key)?, true)));
        self.own.get(&key).map(|entry| (entry, false)).or_else(inherited)
    }

    pub(super) fn insert(&mut self, global: &Global, binding: Binding) {
        self.own.insert(Key::of(global), Entry { binding, ..Entry::default() });
        self.transient.extend(global.lease().map(|lease| (Key::of(global), lease)));
    }

    /// Forgets the transient globals that nothing can name any more, if they may be many, and gives
    /// their names. Code that uses one keeps its cell alive by itself.
    pub(super) fn sweep(&mut self) -> Vec<Name> {
        if self.transient.len() <= 2 * self.survivors {
            return Vec::new();
        }
        self.sweep_now()
    }

    pub(super) fn sweep_now(&mut self) -> Vec<Name> {
        let dead = self.transient.extract_if(.., |(_, lease)| lease.strong_count() == 0);
        let names = dead.filter_map(|(key, _)| self.own.swap_remove(&key).map(|_| key.0)).collect();
        self.survivors = self.transient.len();
        names
    }

    /// Notes a new definition of `global` and gives its cell, if no more is to be done than to write
    /// that. A host may set a variable before every call.
    pub(super) fn plain_redefinition<'h>(
        &mut self,
        cx: Cx<'h>,
        global: &Global,
    ) -> Option<Cell<'h>> {
        let entry = self.own.get_mut(&Key::of(global))?;
        let Entry { binding: Binding::Defined(time), aliases, is_assigned: false } = entry else {
            return None;
        };
        let [alias] = &aliases[..] else { return None };
        self.clock += 1;
        *time = self.clock;
        alias.cell(cx).filter(|_| alias.dependents.is_empty())
    }

    pub(super) fn note_defined(&mut self, global: &Global) {
        self.clock += 1;
        let binding = Binding::Defined(self.clock);
        self.own(global).into_iter().for_each(|entry| entry.binding = binding.clone());
        if matches!(global.home, Home::Library(_)) && global.mark == 0 {
            self.members.entry(global.home.clone()).or_default().insert(global.name.clone());
        }
    }

    pub(super) fn note_undefined(&mut self, global: &Global) {
        self.own(global).into_iter().for_each(|entry| entry.binding = Binding::Default);
        self.members.get_mut(&global.home).map(|names| names.swap_remove(&global.name));
    }

    /// The variables that the library `home` has defined since the last freeze.
    pub(crate) fn members(&self, home: &Home) -> impl Iterator<Item = &Name> {
        self.members.get(home).into_iter().flatten()
    }

    /// The global that an import has made `global` stand for, or else itself.
    pub fn origin<'g>(&'g self, global: &'g Global) -> &'g Global {
        match self.find(global) {
            Some((Entry { binding: Binding::Imported(other, _), .. }, _)) => other,
            _ => global,
        }
    }

    /// The value that `global` has by a definition or an import.
    pub fn value<'h>(&self, cx: Cx<'h>, global: &Global) -> Option<Value<'h>> {
        match self.find(global)?.0 {
            Entry { binding: Binding::Imported(other, _), .. } => {
                self.find(other)?.0.defined_value(cx)
            }
            entry => entry.defined_value(cx),
        }
    }

    /// Whether a definition of `global` has run. A standard value by default is none.
    pub fn is_defined(&self, global: &Global) -> bool {
        self.find(global).is_some_and(|(entry, _)| entry.is_defined())
    }

    /// The program's own definitions, newest first.
    pub fn definitions<'h>(&self, cx: Cx<'h>) -> Vec<(Name, Value<'h>)> {
        let listed = self.entries().filter_map(|(key, entry)| match (key, &entry.binding) {
            (Key(name, Home::Program, 0), Binding::Defined(time)) => {
                Some((*time, (name.clone(), entry.defined_value(cx)?)))
            }
            _ => None,
        });
        let mut listed: Vec<_> = listed.collect();
        osier_reader::sort_compactly(&mut listed, |(a, _), (b, _)| b.cmp(a));
        listed.into_iter().map(|(_, definition)| definition).collect()
    }

    /// The definitions of every home, each with its time.
    pub fn defined<'h>(&self, cx: Cx<'h>) -> impl Iterator<Item = (u64, &Home, &Name, Value<'h>)> {
        self.entries().filter_map(move |(Key(name, home, _), entry)| {
            let Binding::Defined(time) = entry.binding else { return None };
            Some((time, home, name, entry.defined_value(cx)?))
        })
    }

    fn entries(&self) -> impl Iterator<Item = (&Key, &Entry)> {
        self.frozen.iter().flat_map(|layer| layer.iter()).chain(&self.own)
    }

    /// This environment's own globals, each with a cell.
    pub fn cells(&self) -> impl Iterator<Item = (&Global, &Handle)> {
        self.own.values().flat_map(|entry| &entry.aliases).map(|it| (&it.global.key, &it.cell))
    }

    /// Makes the own globals a frozen layer, and tells how many they are.
    pub(super) fn freeze(&mut self) -> usize {
        let mut layer = std::mem::take(&mut self.own);
        layer.values_mut().flat_map(|it| &mut it.aliases).for_each(|it| it.dependents = Vec::new());
        (self.transient, self.survivors) = (Vec::new(), 0);
        self.members = HashMap::new();
        let count = layer.len();
        self.frozen.push(Arc::new(layer));
        count
    }
}
