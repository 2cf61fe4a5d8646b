//! Linking: each global gets a cell, whose address the code holds.
//!
//! Linking changes nothing that a program can see, so compiling is pure. Only a definition, an
//! assignment or an import that *runs* changes a cell, and it first deoptimises the sites that rely on
//! the old value.

mod globals;
mod system;

use std::sync::{Arc, Weak};

pub use globals::Globals;
use globals::{Alias, Binding, Entry};
use osier_ast::standard::is_fallback;
use osier_ast::{Global, Home, Library};
use osier_reader::Name;
use osier_runtime::{Cx, Fault, Heap, Result, Value, unprefixed};
use osier_vm::bytecode::{Assembly, CodeInfo, GlobalName};
use osier_vm::{Cell, Code, Loader, Store, internal, refusal};
pub use system::{SystemItem, SystemNamespace};

/// About how many bytes a global takes up outside the heap, here and in the lowerer, with the gaps
/// that its small, lasting blocks leave among others.
const GLOBAL_BYTES: usize = 1024;

fn bytes(name: &Name) -> usize {
    GLOBAL_BYTES + name.size_in_bytes()
}

/// All that has been linked in an environment. A snapshot passes it on.
#[derive(Clone)]
pub struct LinkTables {
    /// The variables.
    pub globals: Globals,
    /// Whether the optional passes run.
    pub optimise: bool,
    /// Whether the user's code is compiled for a debugger.
    pub debugging: bool,
    /// Whether a [fallback](is_fallback) is left for the machine to ask for at each use.
    defers_fallbacks: bool,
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
    /// It may change, and code that relies on it will then be deoptimised.
    Watched,
    /// It is assigned, with no notice to anyone.
    Assigned,
    /// A macro has introduced it. The table may forget it, so code must keep its cell alive, and
    /// cannot be told of a change.
    Transient,
}

/// The global that the machine knows as `name`.
pub fn global_of(name: &GlobalName) -> Option<&Global> {
    name.key.downcast_ref()
}

pub(crate) fn refuse_if_standard(global: &Global) -> Result<()> {
    if global.home != Home::System {
        return Ok(());
    }
    let message = format!("cannot change the standard library's `{}`", global.name);
    Err(Fault::new("osier::run::standard_binding", message))
}

impl Default for LinkTables {
    fn default() -> LinkTables {
        LinkTables {
            globals: Globals::default(),
            optimise: true,
            debugging: false,
            defers_fallbacks: false,
            outlines: None,
        }
    }
}

impl LinkTables {
    /// Forgets at once the transient globals that nothing can name any more.
    pub fn sweep(&mut self, heap: &Heap) {
        // Shrinking cannot fail.
        _ = heap.update_reserved(self.globals.sweep_now().iter().map(bytes).sum(), 0);
    }

    /// Goes on with `heap`, which has just been frozen.
    pub fn freeze(&mut self, heap: &Heap) {
        // Shrinking cannot fail.
        _ = heap.update_reserved(self.globals.freeze() * GLOBAL_BYTES, 0);
    }
}

/// Finding cells.
impl<'h> Linker<'_, 'h> {
    /// The heap.
    pub fn cx(&self) -> Cx<'h> {
        self.loader.cx
    }

    /// The value of `global`, if it has one, by a definition, an import or a default.
    pub fn value(&mut self, global: &Global) -> Result<Option<Value<'h>>> {
        match global.standard_name() {
            Some(_) if let Some(value) = self.link(global)?.cell.get() => Ok(Some(value)),
            _ => Ok(self.tables.globals.value(self.cx(), global)),
        }
    }

    /// Finds or makes the cell of `global`.
    pub(crate) fn link(&mut self, global: &Global) -> Result<Linked<'h>> {
        let (linked, is_new) = self.cell_of(global)?;
        if global.home == Home::System && linked.cell.get().is_none() {
            self.define_standard(global)?;
        } else if is_new || linked.cell.get().is_none() && global.default.is_some() {
            self.seed(&linked.global.key, linked.cell)?;
        }
        Ok(linked)
    }

    /// Gives also whether the cell has just been made.
    fn cell_of(&mut self, global: &Global) -> Result<(Linked<'h>, bool)> {
        let cx = self.cx();
        let (entry, is_frozen) = self.entry(global)?;
        let stability = match entry {
            _ if is_frozen || global.home == Home::System => Stability::Fixed,
            _ if global.lease().is_some() => Stability::Transient,
            Entry { is_assigned: true, .. } => Stability::Assigned,
            _ => Stability::Watched,
        };
        let known = if entry.is_defined() { Some(0) } else { entry.alias_for(global) };
        if let Some(alias) = known.and_then(|index| entry.aliases.get(index)) {
            let cell = alias.cell(cx).ok_or_else(internal)?;
            return Ok((Linked { global: Arc::clone(&alias.global), cell, stability }, false));
        }
        let cell = Cell::from_value(self.loader.cell()?).ok_or_else(internal)?;
        self.loader.watch(cell, stability != Stability::Transient)?;
        let (name, is_standard) = (global.name.clone(), global.standard_name().is_some());
        let name = Arc::new(GlobalName { name, is_standard, key: global.without_lease() });
        let alias =
            Alias { global: name.clone(), cell: cx.root(cell.as_value()), dependents: Vec::new() };
        self.own(global)?.aliases.push(alias);
        Ok((Linked { global: name, cell, stability }, true))
    }

    /// The entry of `global`, and whether it is frozen. What a snapshot has not defined is free to be.
    fn entry(&mut self, global: &Global) -> Result<(&Entry, bool)> {
        let (heap, globals) = (self.loader.cx.heap(), &mut self.tables.globals);
        let inherited = match globals.find(global) {
            Some((entry, true)) if !entry.is_defined() => Some(entry.binding.clone()),
            Some(_) => None,
            None => Some(Binding::Default),
        };
        if let Some(binding) = inherited {
            heap.update_reserved(globals.sweep().iter().map(bytes).sum(), bytes(&global.name))?;
            globals.insert(global, binding);
        }
        globals.find(global).ok_or_else(internal)
    }

    fn own(&mut self, global: &Global) -> Result<&mut Entry> {
        self.tables.globals.own(global).ok_or_else(internal)
    }

    /// Gives the cell for uses of `global` the standard value that they are due, if it is undefined.
    /// The variable of a library may be assigned, so the cell stays empty for one, and the machine asks.
    fn seed(&mut self, global: &Global, cell: Cell<'h>) -> Result<()> {
        // An import is no concern of a default that belongs to another language's module.
        let yields = |default: &Name, beats: bool| beats && unprefixed(default) == default.as_str();
        let standard =
            match (self.tables.globals.find(global).map(|it| &it.0.binding), &global.default) {
                (Some(Binding::Defined(_)), _) => return Ok(()),
                (Some(Binding::Imported(other, beats)), default)
                    if default.as_ref().is_none_or(|default| yields(default, *beats)) =>
                {
                    (other.home == Home::System).then(|| other.name.clone())
                }
                (_, default) => {
                    default.clone().filter(|it| !(self.tables.defers_fallbacks && is_fallback(it)))
                }
            };
        let value = standard.map(|name| self.link(&Global::system(name))).transpose()?;
        self.replace(global, cell, value.and_then(|linked| linked.cell.get()))
    }

    /// Empties the cells that hold a [fallback](is_fallback), so that a resolver can go before it, and
    /// so can a definition in an environment on top of a snapshot.
    pub fn defer_fallbacks(&mut self) -> Result<()> {
        self.tables.defers_fallbacks = true;
        let cells = self
            .tables
            .globals
            .cells()
            .filter(|(it, _)| it.default.as_deref().is_some_and(is_fallback));
        let cells = Vec::from_iter(cells.map(|(global, cell)| (global.clone(), cell.clone())));
        cells.iter().try_for_each(|(global, cell)| {
            self.seed(global, Cell::from_value(self.cx().value(cell)?).ok_or_else(internal)?)
        })
    }

    /// Makes a code object, and has its sites deoptimised when a global that they rely on changes.
    pub(crate) fn load(
        &mut self,
        assembly: Assembly<'h>,
        info: CodeInfo,
        bytes: usize,
    ) -> Result<Code<'h>> {
        let code = self.loader.code(assembly, info, bytes)?;
        let info = code.info().ok_or_else(internal)?;
        for (index, site) in (0..).zip(&info.sites) {
            for global in site.callees.iter().filter_map(|(_, place)| global_of(place.global()?)) {
                let Some(dependents) = self.dependents(global) else { continue };
                if dependents.len() == dependents.capacity() {
                    dependents.retain(|(code, _)| code.strong_count() > 0);
                    dependents.reserve(dependents.len());
                }
                dependents.push((Arc::downgrade(info), index));
            }
        }
        Ok(code)
    }

    fn dependents(&mut self, global: &Global) -> Option<&mut Vec<(Weak<CodeInfo>, u32)>> {
        let entry = self.tables.globals.own(global)?;
        entry.alias_for(global).map(|index| &mut entry.aliases[index].dependents)
    }

    /// The global that is true once the body of `library` has run.
    pub(crate) fn library_flag(&mut self, library: &Library) -> Result<Global> {
        let cell = self.link(library.has_run())?.cell;
        if cell.get().is_none() {
            cell.set(self.cx(), Value::FALSE)?;
        }
        Ok(library.has_run().clone())
    }
}

/// Changing globals.
impl<'h> Linker<'_, 'h> {
    /// Binds `global` to `value`.
    pub fn define(&mut self, global: &Global, value: Value<'h>) -> Result<()> {
        refuse_if_standard(global).and_then(|()| self.bind(global, value))
    }

    /// Carries out an instruction that stores in `cell`: see [`Upcalls::store`](osier_vm::Upcalls::store).
    pub fn store(
        &mut self,
        global: &Global,
        cell: Cell<'h>,
        value: Value<'h>,
        how: Store,
    ) -> Result<bool> {
        let (cx, globals) = (self.cx(), &mut self.tables.globals);
        if how == Store::Assign && cell.get().is_none() && !globals.is_defined(global) {
            if globals.value(cx, global).is_some() {
                let message = format!("`{}` is imported, and cannot be assigned", global.name);
                return Err(Fault::new("osier::syntax::assigned_import", message));
            }
            return Ok(false);
        }
        match globals.own(global) {
            None if global.mark != 0 && !cx.is_frozen(cell.as_value()) => cell.set(cx, value)?,
            Some(entry) => {
                entry.is_assigned |= how == Store::Assign;
                self.define(global, value)?;
            }
            None => self.define(global, value)?,
        }
        Ok(true)
    }

    fn bind(&mut self, global: &Global, value: Value<'h>) -> Result<()> {
        let cx = self.cx();
        if let Some(cell) = self.tables.globals.plain_redefinition(cx, global) {
            return cell.set(cx, value);
        }
        match self.entry(global)? {
            (_, true) => return Err(refusal::frozen(&global.name)),
            (entry, _) if entry.aliases.is_empty() => _ = self.cell_of(global)?,
            _ => {}
        }
        let is_assigned = self.own(global)?.is_assigned;
        for index in 0..self.own(global)?.aliases.len() {
            let alias = &self.own(global)?.aliases[index];
            let (name, cell) = (Arc::clone(&alias.global), alias.cell(cx).ok_or_else(internal)?);
            if is_assigned {
                // An assignment writes one cell alone. The others stay empty, and the machine asks.
                self.replace(&name.key, cell, None)?;
                self.loader.watch(cell, index > 0)?;
            }
            self.replace(&name.key, cell, Some(value).filter(|_| index == 0 || !is_assigned))?;
        }
        self.tables.globals.note_defined(global);
        Ok(())
    }

    /// Has the program's variable `name` stand for `other` in the code that was lowered before an
    /// import. Unless `is_forced`, a definition stands, and so does a default against a library's name.
    pub fn import(&mut self, name: &Name, other: &Global, is_forced: bool) -> Result<()> {
        let global = Global::program(name.clone());
        let (entry, is_frozen) = self.entry(&global)?;
        if is_frozen || entry.is_defined() && !is_forced {
            return Ok(());
        }
        let entry = self.own(&global)?;
        entry.binding =
            Binding::Imported(other.clone().into(), is_forced || other.home == Home::System);
        self.reseed(&global)
    }

    /// Takes back the definition of `global`, unless that is frozen.
    pub fn undefine(&mut self, global: &Global) -> Result<()> {
        if self.tables.globals.own(global).is_none() {
            return Ok(());
        }
        self.tables.globals.note_undefined(global);
        self.reseed(global)
    }

    /// Gives the cells of `global` what they are due, now that it has no definition.
    fn reseed(&mut self, global: &Global) -> Result<()> {
        let cx = self.cx();
        let entry = self.own(global)?;
        entry.is_assigned = false;
        let cells = entry.aliases.iter().filter_map(|it| Some((it.global.clone(), it.cell(cx)?)));
        Vec::from_iter(cells).into_iter().try_for_each(|(name, cell)| {
            self.loader.watch(cell, true)?;
            self.seed(&name.key, cell)
        })
    }

    /// Changes the cell for uses of `global`. Deoptimising costs no fuel: compiling each site has been
    /// paid for, and how many are still alive depends on the collector.
    fn replace(&mut self, global: &Global, cell: Cell<'h>, value: Option<Value<'h>>) -> Result<()> {
        if cell.get().is_some_and(|old| Some(old) != value) {
            self.cx().heap().meter.free_of_charge(|| self.deoptimise_dependents(global))?;
        }
        cell.set(self.cx(), value.unwrap_or(self.loader.undefined()))
    }

    fn deoptimise_dependents(&mut self, global: &Global) -> Result<()> {
        while let Some((code, site)) = self.dependents(global).and_then(|all| all.last().cloned()) {
            code.upgrade().map_or(Ok(()), |info| self.loader.deoptimise(&info, site as usize))?;
            self.dependents(global).and_then(Vec::pop);
        }
        Ok(())
    }
}
