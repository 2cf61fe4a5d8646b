//! Named environments: top levels beside the program's, which the host loads, replaces and unloads.
//!
//! Each load makes a new *version*, a namespace whose variables are transient and bear its number as
//! their mark. So the old version is untouched while the new one runs, and goes when nothing can name
//! it. An importer's variable has no mark and never a value: the evaluator asks
//! [`Lowerer::stand_in`] at each use. Publishing a version is thus one step, which cannot fail.

use osier_reader::{Datum, Name, Opaque, Sexp, Span};

use super::Expander;
use super::scope::{Entry, Meaning, Namespace, NamespaceId, Origin, REFLECTIVE};
use crate::syntax::Ident;
use crate::var::Version;
use crate::{
    Def, Defined, Exp, Global, Home, Host, Keyword, LibraryName, Lowerer, Result, Table, error,
};

/// One version of a named environment. It does not keep that alive.
#[derive(Clone, Copy)]
pub struct VersionId(pub(crate) NamespaceId);

impl Namespace {
    /// The variable that it has itself defined as `name`.
    pub(crate) fn defined(&self, name: &Name) -> Option<&Global> {
        match self.entries.get(&Ident::plain(name.clone()))? {
            Entry::Bound(Meaning::Global(global, Origin::Defined)) => Some(global),
            _ => None,
        }
    }

    fn written_entries(&self) -> impl Iterator<Item = (&Name, &Entry)> {
        self.entries.iter().filter(|it| it.0.mark.is_none()).map(|(it, entry)| (&it.name, entry))
    }
}

/// What the evaluator asks. It is unstable.
#[doc(hidden)]
impl Lowerer {
    /// Whether the standard library, the host or a script has a library of that name.
    pub fn has_library(&self, name: &LibraryName) -> bool {
        self.top.libraries.contains_key(name) || self.standard_library(name).is_some()
    }

    /// Starts an empty version of `name`. It lasts until it is [settled](Lowerer::settle_version).
    pub fn begin_version(&mut self, name: &LibraryName) -> VersionId {
        let version = Version::new();
        let (id, home) = (NamespaceId::Library(version.mark), Home::Environment(name.clone()));
        let top = self.top_mut();
        top.add_namespace(id, Namespace { version: Some(version), ..Namespace::new(home) });
        top.loading.push(id);
        VersionId(id)
    }

    /// Lowers the whole text of a new version, as the body of a library is lowered.
    pub fn lower_version(
        &mut self,
        version: VersionId,
        forms: &[Sexp],
        host: &mut dyn Host,
    ) -> Result<Exp> {
        let span = forms.first().map_or(Span::unknown(), |form| form.span.clone());
        let mut defs = self.reflective_definitions(version, &span)?;
        let mut expander = Expander::new(self, host);
        expander.namespace = version.0;
        defs.extend(expander.transaction(&span, |this| {
            this.keep_reservation(version.0);
            this.forget_changed_libraries(&span)?;
            let forms = forms.iter().map(|form| this.syntax(form, true)).collect::<Result<_>>()?;
            this.top_level_forms(forms)
        })?);
        // With no tail call at the end, an error in the last form has a place.
        defs.push(Def::Exp(Exp::Unspecified(span.clone())));
        Ok(Exp::definition(Def::Seq(defs), span))
    }

    /// The version's own `eval` and its kin.
    fn reflective_definitions(&self, version: VersionId, span: &Span) -> Result<Vec<Def>> {
        let namespace = self.top.namespace(version.0).ok_or_else(|| error::unloaded(span))?;
        let literal = |datum| Exp::Literal(Sexp::new(datum, span.clone()));
        let definition = |name: &'static str| {
            let name = Name::from_static(name);
            let own = literal(Datum::Opaque(Opaque::new(version)));
            let args = vec![own, literal(Datum::Symbol(name.clone()))];
            let global = namespace.variable(name.clone()).with_default(name);
            Def::Val(
                Defined::new(global, span.clone()),
                Exp::call_system("%bound-to", args, span.clone()),
            )
        };
        let is_visible = |name: &&str| {
            let is_alias = |entry: &Entry| matches!(entry, Entry::Standard(it) if it == *name);
            !self.is_bare || self.top.given.values().any(is_alias)
        };
        Ok(REFLECTIVE.into_iter().filter(is_visible).map(definition).collect())
    }

    /// Makes `version` the current one of `name`, or else gives it up. Tells whether some version is
    /// now of no more use.
    pub fn settle_version(
        &mut self,
        name: &LibraryName,
        version: VersionId,
        is_kept: bool,
    ) -> bool {
        let top = self.top_mut();
        top.loading.retain(|id| *id != version.0);
        let is_garbage = !is_kept || top.environments.insert(name.clone(), version.0).is_some();
        if is_garbage {
            top.collect(u64::MAX);
        }
        is_garbage
    }

    /// Forgets the environment `name`, and tells whether there was one.
    pub fn remove_environment(&mut self, name: &LibraryName) -> bool {
        let top = self.top_mut();
        let was_there = top.environments.shift_remove(name).is_some();
        top.collect(u64::MAX);
        was_there
    }

    /// The named environments, oldest first.
    pub fn environment_names(&self) -> impl Iterator<Item = &LibraryName> {
        self.top.environments.keys()
    }

    /// The current version of `name`.
    pub fn current_version(&self, name: &LibraryName) -> Option<VersionId> {
        self.top.environments.get(name).copied().map(VersionId)
    }

    /// The variables that `version` defines, in the order of its text.
    pub fn version_variables(&self, version: VersionId) -> Vec<Global> {
        let Some(namespace) = self.top.namespace(version.0) else { return Vec::new() };
        namespace.written_entries().filter_map(|it| namespace.defined(it.0).cloned()).collect()
    }

    /// What supplies the value of an environment's `global` while that has none: for an importer the
    /// current version's variable, and otherwise the host's or the standard one of that name.
    pub fn stand_in(&self, global: &Global) -> Option<Global> {
        if global.mark == 0 {
            return self.version_of(global)?.defined(&global.name).cloned();
        }
        match self.shared_entry(&global.name)? {
            Entry::Bound(Meaning::Global(given, _)) => Some(given),
            Entry::Standard(name) if self.is_standard_variable(&name) => Some(Global::system(name)),
            _ => None,
        }
    }
}

impl Lowerer {
    /// The namespace of `global`, if that is an environment's and no macro has introduced it.
    pub(crate) fn version_of(&self, global: &Global) -> Option<&Namespace> {
        let Home::Environment(name) = &global.home else { return None };
        self.top.namespace(match global.mark {
            0 => *self.top.environments.get(name)?,
            mark => NamespaceId::Library(mark),
        })
    }

    /// What `name` means in every environment that does not bind it itself.
    pub(crate) fn shared_entry(&self, name: &Name) -> Option<Entry> {
        match self.top.given.get(name) {
            Some(Entry::Bound(Meaning::Global(global, _))) => {
                Some(Entry::Bound(Meaning::Global(global.clone(), Origin::Imported)))
            }
            Some(entry) => Some(entry.clone()),
            None if self.is_bare => None,
            None if Keyword::given(name).is_some() => Some(Entry::Standard(name.clone())),
            None => self.prelude_name(name).map(Entry::Standard),
        }
    }

    pub(crate) fn names_in_version(&self, version: &Namespace) -> Vec<Name> {
        let shared = self.names().into_iter().filter(|name| self.shared_entry(name).is_some());
        version.written_entries().map(|it| it.0.clone()).chain(shared).collect()
    }

    /// What an import of the environment `name` brings: its own variables and macros.
    pub(crate) fn environment_exports(&self, name: &LibraryName) -> Option<Table<Name, Entry>> {
        let id = *self.top.environments.get(name)?;
        let (namespace, current) = (self.top.namespace(id)?, Version::current());
        let export = |(name, entry): (&Name, &Entry)| match entry {
            Entry::Bound(Meaning::Global(_, Origin::Defined)) => {
                let global = current.variable(namespace.home.clone(), name.clone());
                Some((name.clone(), Entry::Bound(Meaning::Global(global, Origin::Imported))))
            }
            Entry::Bound(Meaning::Macro(it)) if it.scope.namespace == id => {
                Some((name.clone(), entry.clone()))
            }
            _ => None,
        };
        Some(namespace.written_entries().filter_map(export).collect())
    }
}
