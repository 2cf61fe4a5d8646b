//! Linking: each global gets a cell, whose address the code holds.

mod globals;
mod system;

use std::sync::Arc;

pub use globals::Globals;
use osier_ast::{Global, Home, Library};
use osier_runtime::{Cx, Fault, Heap, Result, Value, unprefixed};
use osier_vm::bytecode::{Assembly, CodeInfo, GlobalName};
use osier_vm::{Cell, Code, Loader, internal, refusal};
use rustc_hash::FxHashMap;
pub use system::{SystemItem, SystemNamespace};

/// About how many bytes a global takes up outside the heap, here and in the lowerer, with the gaps
/// that its small, lasting blocks leave among others.
const GLOBAL_BYTES: usize = 1024;

/// All that has been linked in an environment. A snapshot passes it on.
#[derive(Clone)]
pub struct LinkTables {
    /// The variables.
    pub globals: Globals,
    /// Whether the optional passes run.
    pub optimise: bool,
    /// Each imported library by its address, with the global that is true once its body has run.
    libraries: FxHashMap<usize, (Arc<Library>, Global)>,
    /// Where the tree of each procedure is written, while a listing is made.
    pub(crate) outlines: Option<String>,
}

/// What the compiler works with, for the length of a visit to a heap.
pub struct Linker<'i, 'h> {
    /// The heap.
    pub loader: Loader<'i, 'h>,
    /// What has been linked in that heap.
    pub tables: &'i mut LinkTables,
    /// The standard library.
    pub system: &'i dyn SystemNamespace,
}

/// A global that has its cell.
#[derive(Clone)]
pub(crate) struct Linked<'h> {
    pub global: Arc<GlobalName<Global>>,
    pub cell: Cell<'h>,
    pub stability: Stability,
}

/// How far code can rely on the value that a global has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stability {
    /// It is the standard library's, or frozen.
    Fixed,
    /// It may be redefined, and code that relies on it will then be deoptimised.
    Watched,
    /// It is assigned, with no notice to anyone.
    Assigned,
}

/// The global that the machine knows as `name`.
pub fn global_of(name: &GlobalName) -> Option<&Global> {
    name.key.downcast_ref()
}

/// Which language a system name belongs to: `zlisp/` for `zlisp/map`, and nothing for `map`.
fn prefix(name: &str) -> &str {
    &name[..name.len() - unprefixed(name).len()]
}

fn refuse_if_standard(global: &Global) -> Result<()> {
    if global.home != Home::System {
        return Ok(());
    }
    let message = format!("cannot change the standard library's `{}`", global.name);
    Err(Fault::new("osier::run::standard_binding", message))
}

impl Default for LinkTables {
    fn default() -> LinkTables {
        let (globals, libraries) = Default::default();
        LinkTables { globals, optimise: true, libraries, outlines: None }
    }
}

impl LinkTables {
    /// Goes on with `heap`, which has just been frozen.
    pub fn freeze(&mut self, heap: &Heap) {
        // Shrinking cannot fail.
        _ = heap.update_reserved(self.globals.freeze() * GLOBAL_BYTES, 0);
    }
}

impl<'h> Linker<'_, 'h> {
    /// The heap.
    pub fn cx(&self) -> Cx<'h> {
        self.loader.cx
    }

    /// The value of `global`, if it has one, by a definition or by default.
    pub fn value(&mut self, global: &Global) -> Result<Option<Value<'h>>> {
        match self.tables.globals.value(self.cx(), global) {
            None if global.standard_name().is_some() => Ok(self.link(global)?.cell.get()),
            known => Ok(known),
        }
    }

    /// Finds or makes the cell of `global`, and gives it its standard value if it is due one.
    pub(crate) fn link(&mut self, global: &Global) -> Result<Linked<'h>> {
        let linked = self.cell_of(global)?;
        let Some(entry) = self.tables.globals.own(global).filter(|it| it.defined_at.is_none())
        else {
            return Ok(linked);
        };
        if global.home == Home::System {
            return self.define_standard(global).map(|()| linked);
        }
        let Some(default) = &global.default else { return Ok(linked) };
        // Two languages may each have a `map`. The later one gets a cell of its own, an alias.
        if entry.seeded_from.as_ref().is_some_and(|seed| prefix(seed) != prefix(default)) {
            let is_ours =
                |alias: &&Global| alias.default.as_deref().map(prefix) == Some(prefix(default));
            if let Some(alias) = entry.aliases.iter().find(is_ours).cloned() {
                return self.link(&alias.with_default(default.clone()));
            }
            let alias = global.clone().marked();
            entry.aliases.push(alias.clone());
            let linked = self.link(&alias)?;
            self.tables.globals.update(&alias, |entry| entry.is_alias = true);
            return Ok(linked);
        }
        if entry.seeded_from.as_ref().is_none_or(|seed| seed != default && !entry.is_assigned)
            && let Some(value) = self.link(&Global::system(default.clone()))?.cell.get()
        {
            self.replace(&linked, value)?;
            self.tables.globals.update(global, |entry| entry.seeded_from = Some(default.clone()));
        }
        Ok(linked)
    }

    fn cell_of(&mut self, global: &Global) -> Result<Linked<'h>> {
        let (cx, globals) = (self.loader.cx, &mut self.tables.globals);
        let (entry, stability) = match globals.find(global) {
            Some((entry, is_frozen)) if is_frozen || global.home == Home::System => {
                (entry, Stability::Fixed)
            }
            Some((entry, _)) if entry.is_assigned => (entry, Stability::Assigned),
            Some((entry, _)) => (entry, Stability::Watched),
            None => {
                cx.heap().update_reserved(0, GLOBAL_BYTES + global.name.size_in_bytes())?;
                globals.insert(global, cx.root(self.loader.cell()?));
                return self.cell_of(global);
            }
        };
        let cell = Cell::from_value(cx.value(&entry.cell)?).ok_or_else(internal)?;
        Ok(Linked { global: Arc::clone(&entry.global), cell, stability })
    }

    /// Binds `global` to `value`, in every language.
    pub fn define(&mut self, global: &Global, value: Value<'h>) -> Result<()> {
        refuse_if_standard(global)?;
        let aliases = match self.tables.globals.own(global) {
            Some(entry) if entry.is_alias => {
                return self.define(&Global::new(global.home.clone(), global.name.clone()), value);
            }
            entry => entry.map(|entry| entry.aliases.clone()).unwrap_or_default(),
        };
        [global].into_iter().chain(&aliases).try_for_each(|global| self.bind(global, value))
    }

    fn bind(&mut self, global: &Global, value: Value<'h>) -> Result<()> {
        let linked = self.cell_of(global)?;
        if self.cx().is_frozen(linked.cell.as_value()) {
            return Err(refusal::frozen(&global.name));
        }
        self.replace(&linked, value)?;
        self.tables.globals.note_defined(global);
        Ok(())
    }

    fn replace(&mut self, linked: &Linked<'h>, value: Value<'h>) -> Result<()> {
        if linked.cell.get().is_some_and(|old| old != value) {
            self.deoptimise_dependents(linked)?;
        }
        linked.cell.set(self.cx(), value)
    }

    /// Notes that code is being compiled that assigns `global`.
    pub(crate) fn note_assigned(&mut self, global: &Global) -> Result<()> {
        refuse_if_standard(global)?;
        let linked = self.link(global)?;
        self.deoptimise_dependents(&linked)?;
        self.tables.globals.update(&linked.global.key, |entry| entry.is_assigned = true);
        Ok(())
    }

    fn deoptimise_dependents(&mut self, linked: &Linked<'h>) -> Result<()> {
        let Some(entry) = self.tables.globals.own(&linked.global.key) else { return Ok(()) };
        while let Some(dependent) = entry.dependents.last() {
            if let Some(info) = dependent.upgrade() {
                self.loader.deoptimise(&info, linked.cell)?;
            }
            entry.dependents.pop();
        }
        Ok(())
    }

    /// Makes a code object, and has it deoptimised when a global that it relies on changes.
    pub(crate) fn load(
        &mut self,
        assembly: Assembly<'h>,
        info: CodeInfo,
        bytes: usize,
    ) -> Result<Code<'h>> {
        let code = self.loader.code(assembly, info, bytes)?;
        let info = code.info().ok_or_else(internal)?;
        for (_, place) in info.sites.iter().flat_map(|site| &site.callees) {
            let entry = place.global().and_then(|it| self.tables.globals.own(global_of(it)?));
            let Some(dependents) = entry.map(|entry| &mut entry.dependents) else { continue };
            if dependents.last().is_some_and(|last| last.as_ptr() == Arc::as_ptr(info)) {
                continue;
            }
            if dependents.len() == dependents.capacity() {
                dependents.retain(|dependent| dependent.strong_count() > 0);
                dependents.reserve(dependents.len());
            }
            dependents.push(Arc::downgrade(info));
        }
        Ok(code)
    }

    /// The global that is true once the body of `library` has run.
    pub(crate) fn library_flag(&mut self, library: &Arc<Library>) -> Result<Global> {
        let known = self.tables.libraries.entry(Arc::as_ptr(library).addr()).or_insert_with(|| {
            let flag = Global::new(Home::Library(library.name.clone()), "has-run?").marked();
            (Arc::clone(library), flag)
        });
        let flag = known.1.clone();
        let cell = self.cell_of(&flag)?.cell;
        if cell.get().is_none() {
            cell.set(self.cx(), Value::FALSE)?;
        }
        Ok(flag)
    }
}
