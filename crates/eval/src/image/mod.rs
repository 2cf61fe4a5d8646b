//! All that has been linked in an environment: its globals, and the tables that its code relies on.

mod globals;
mod standard;

use std::hash::BuildHasher;
use std::sync::Arc;

pub(crate) use globals::Globals;
use osier_ast::{Global, Home, Library};
use osier_runtime::{Builtin, Cx, Heap, Result, Value};
use rustc_hash::FxBuildHasher;

use crate::bytecode::{Assembly, CodeInfo, Register};
use crate::errors;
use crate::system::{self, Module};
use crate::vm::{Cell, Code, Loader};

/// About how many bytes a global takes up outside the heap, here and in the lowerer, with the gaps
/// that its small, lasting blocks leave among others.
const GLOBAL_BYTES: usize = 1024;

/// The bit of a [`stand_in`]'s mark.
const STAND_IN: u64 = 1 << 62;

#[derive(Clone)]
pub(crate) struct Image {
    pub globals: Globals,
    /// The builtins that instructions name by number.
    pub builtins: Vec<&'static Builtin>,
    /// The libraries of other languages.
    pub modules: Vec<&'static Module>,
    /// The most registers that any code uses.
    pub largest_frame: Register,
    /// The [era](crate::vm::Eras) of the globals that are not frozen.
    pub era: u64,
    pub optimise: bool,
    /// Kept so that their addresses tell them apart.
    libraries: Vec<Arc<Library>>,
}

/// An image and its heap, for the length of a visit.
pub(crate) struct Linker<'i, 'h> {
    pub loader: Loader<'h>,
    pub image: &'i mut Image,
}

/// A global that has its cell.
#[derive(Clone)]
pub(crate) struct Linked<'h> {
    pub global: Arc<Global>,
    pub cell: Cell<'h>,
    pub stability: Stability,
}

/// How far code can rely on the value that a global has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stability {
    /// It is the standard library's, or frozen.
    Fixed,
    /// It may be redefined, and code that relies on it will then be diverted.
    Watched,
    /// It is assigned, with no notice to anyone.
    Assigned,
}

/// What takes the place of `global` for the language of `default`, when another language has given
/// it a standard value first: both have a `map`, say. A definition of the name binds both.
fn stand_in(global: &Global, default: &str) -> Global {
    let mut stand_in = global.clone();
    stand_in.mark = STAND_IN | FxBuildHasher.hash_one(system::prefix(default)) >> 2;
    stand_in
}

impl Image {
    pub fn new() -> Image {
        Image {
            globals: Globals::default(),
            builtins: Vec::new(),
            modules: Vec::new(),
            largest_frame: 0,
            era: 0,
            optimise: true,
            libraries: Vec::new(),
        }
    }

    /// Goes on with `heap`, which has just been frozen, in `era`.
    pub fn freeze(&mut self, heap: &Heap, era: u64) {
        // Shrinking cannot fail.
        _ = heap.update_reserved(self.globals.freeze() * GLOBAL_BYTES, 0);
        self.era = era;
    }
}

impl<'i, 'h> Linker<'i, 'h> {
    pub fn new(loader: Loader<'h>, image: &'i mut Image) -> Self {
        Linker { loader, image }
    }

    pub fn cx(&self) -> Cx<'h> {
        self.loader.cx
    }

    /// Finds or makes the cell of `global`, and gives it its standard value if it is due one.
    pub fn link(&mut self, global: &Global) -> Result<Linked<'h>> {
        let linked = self.cell_of(global)?;
        let Some(entry) = self.image.globals.own(global).filter(|entry| entry.defined_at.is_none())
        else {
            return Ok(linked);
        };
        if let (Some(seed), Some(name)) = (&entry.seeded_from, &global.default)
            && system::prefix(seed) != system::prefix(name)
        {
            let stand_in = stand_in(global, name);
            if !entry.stand_ins.contains(&stand_in) {
                entry.stand_ins.push(stand_in.clone());
            }
            return self.link(&stand_in);
        }
        if global.home == Home::System {
            self.define_standard(global)?;
        } else if let Some(name) = &global.default
            && entry.seeded_from.as_ref().is_none_or(|seed| seed != name && !entry.is_assigned)
            && let Some(value) = self.link(&Global::system(name.clone()))?.cell.get()
        {
            self.replace(&linked, value)?;
            self.image
                .globals
                .own(global)
                .into_iter()
                .for_each(|entry| entry.seeded_from = Some(name.clone()));
        }
        Ok(linked)
    }

    fn cell_of(&mut self, global: &Global) -> Result<Linked<'h>> {
        let (cx, globals) = (self.loader.cx, &mut self.image.globals);
        let (entry, stability) = match globals.find(global) {
            Some((entry, is_frozen)) if is_frozen || global.home == Home::System => {
                (entry, Stability::Fixed)
            }
            Some((entry, _)) if entry.is_assigned => (entry, Stability::Assigned),
            Some((entry, _)) => (entry, Stability::Watched),
            None => {
                self.loader.heap.update_reserved(0, GLOBAL_BYTES + global.name.size_in_bytes())?;
                globals.insert(global, cx.root(self.loader.cell(self.image.era)?.as_value()));
                return self.cell_of(global);
            }
        };
        let cell = Cell::from_value(cx.value(&entry.cell)?).ok_or_else(errors::internal)?;
        Ok(Linked { global: Arc::clone(&entry.global), cell, stability })
    }

    /// Binds `global` to `value`.
    pub fn define(&mut self, global: &Global, value: Value<'h>) -> Result<()> {
        if global.home == Home::System {
            return Err(errors::standard_binding(global));
        }
        if global.mark & STAND_IN != 0 {
            return self.define(&Global::new(global.home.clone(), global.name.clone()), value);
        }
        self.bind(global, value)?;
        let stand_ins = self.image.globals.own(global).map(|entry| entry.stand_ins.clone());
        stand_ins.iter().flatten().try_for_each(|stand_in| self.bind(stand_in, value))
    }

    fn bind(&mut self, global: &Global, value: Value<'h>) -> Result<()> {
        let linked = self.cell_of(global)?;
        if self.cx().is_frozen(linked.cell.as_value()) {
            return Err(errors::frozen_variable(&global.name));
        }
        self.replace(&linked, value)?;
        self.image.globals.note_defined(global);
        Ok(())
    }

    fn replace(&mut self, linked: &Linked<'h>, value: Value<'h>) -> Result<()> {
        if linked.cell.get().is_some_and(|old| old != value) {
            self.divert_dependents(linked)?;
        }
        linked.cell.set(self.loader, value)
    }

    /// Notes that code is being compiled that assigns `global`.
    pub fn note_assigned(&mut self, global: &Global) -> Result<()> {
        if global.home == Home::System {
            return Err(errors::standard_binding(global));
        }
        let linked = self.link(global)?;
        self.divert_dependents(&linked)?;
        self.image.globals.own(global).into_iter().for_each(|entry| entry.is_assigned = true);
        Ok(())
    }

    fn divert_dependents(&mut self, linked: &Linked<'h>) -> Result<()> {
        let Some(entry) = self.image.globals.own(&linked.global) else { return Ok(()) };
        while let Some(dependent) = entry.dependents.last() {
            if let Some(info) = dependent.upgrade() {
                self.loader.divert(&info, linked.cell)?;
            }
            entry.dependents.pop();
        }
        Ok(())
    }

    /// Makes a code object, and has it diverted when a global that it relies on changes.
    pub fn load(
        &mut self,
        assembly: Assembly<'h>,
        info: CodeInfo,
        bytes: usize,
    ) -> Result<Code<'h>> {
        let code = self.loader.code(assembly, info, bytes)?;
        self.image.largest_frame = self.image.largest_frame.max(code.entry().a);
        let info = code.info().ok_or_else(errors::internal)?;
        for (_, place) in info.sites.iter().flat_map(|site| &site.callees) {
            let entry = place.global().and_then(|global| self.image.globals.own(global));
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

    /// The number by which instructions name `builtin`.
    pub fn builtin_number(&mut self, builtin: &'static Builtin) -> u16 {
        let builtins = &mut self.image.builtins;
        let known = builtins.iter().position(|known| std::ptr::eq(*known, builtin));
        known.unwrap_or_else(|| {
            builtins.push(builtin);
            builtins.len() - 1
        }) as u16
    }

    /// The global that is true once the body of `library` has run.
    pub fn library_flag(&mut self, library: &Arc<Library>) -> Result<Global> {
        let mut flag = Global::new(Home::Library(library.name.clone()), "has-run?");
        flag.mark = Arc::as_ptr(library).addr() as u64 | 1 << 63;
        let cell = self.cell_of(&flag)?.cell;
        if cell.get().is_none() {
            cell.set(self.loader, Value::FALSE)?;
            self.image.libraries.push(Arc::clone(library));
        }
        Ok(flag)
    }
}
