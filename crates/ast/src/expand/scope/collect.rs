//! Forgetting what no text can refer to any more, so that reloading a program takes no more memory.
//!
//! Each load makes new namespaces for its libraries, and new marks for what its macros define. Only
//! the template of a macro, or a syntax object, can lead to those of an earlier load.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::{Entry, Meaning, NamespaceId, TopLevel, Undo};

/// What a collection has found to be in use.
#[derive(Default)]
struct Reached {
    marks: HashSet<u64>,
    /// The marks that syntax objects have.
    held: HashSet<u64>,
    namespaces: HashSet<NamespaceId>,
    macros: HashSet<u64>,
    work: u64,
}

impl Undo {
    /// Whether the change made something that may become garbage.
    pub fn may_leave_garbage(&self) -> bool {
        match self {
            Undo::Entry(ident, _) => ident.mark.is_some(),
            Undo::Namespace(_) | Undo::Library(..) => true,
        }
    }
}

impl TopLevel {
    /// Collects, if `units` more of work that may have left garbage have paid for that.
    pub fn collect(&mut self, units: u64) {
        self.allowance = self.allowance.saturating_sub(units);
        if self.allowance == 0 {
            let reached = self.reach();
            let entries = &mut self.program.entries;
            entries.retain(|ident, _| {
                let id = ident.mark_id();
                id == 0 || reached.marks.contains(&id) || reached.held.contains(&id)
            });
            self.namespaces.retain(|id, _| reached.namespaces.contains(id));
            self.allowance = reached.work / 2;
        }
    }

    fn reach(&self) -> Reached {
        let mut reached = Reached::default();
        let mut by_mark: HashMap<u64, Vec<&Entry>> = HashMap::new();
        for (ident, entry) in &self.program.entries {
            by_mark.entry(ident.mark_id()).or_default().push(entry);
        }
        let mut entries = by_mark.remove(&0).unwrap_or_default();
        let marks = self.program.entries.keys().filter_map(|ident| ident.mark.as_ref());
        for mark in marks.filter(|mark| mark.is_held()) {
            reached.held.insert(mark.id);
            entries.extend(by_mark.remove(&mark.id).into_iter().flatten());
        }
        entries.extend(self.libraries.values().flat_map(|library| library.exports.values()));
        let mut namespaces =
            Vec::from_iter(self.libraries.values().filter_map(|it| Some(it.code.as_ref()?.1)));
        namespaces.extend(self.environments.values().chain(&self.loading));
        loop {
            reached.work += 1;
            if let Some(id) = namespaces.pop() {
                let unseen = self.namespaces.get(&id).filter(|_| reached.namespaces.insert(id));
                entries.extend(unseen.into_iter().flat_map(|it| it.entries.values()));
                continue;
            }
            let Some(entry) = entries.pop() else { return reached };
            if let Entry::Bound(Meaning::Macro(definition)) = entry
                && reached.macros.insert(Arc::as_ptr(definition).addr() as u64)
            {
                namespaces.push(definition.scope.namespace);
                for newest in definition.marks() {
                    let chain = std::iter::successors(Some(newest), |mark| mark.older.as_ref());
                    for mark in chain.take_while(|mark| reached.marks.insert(mark.id)) {
                        namespaces.push(mark.scope.namespace);
                        entries.extend(by_mark.remove(&mark.id).into_iter().flatten());
                    }
                }
            }
        }
    }
}
