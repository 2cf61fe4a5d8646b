//! `import` and its import sets.

use osier_reader::{Diagnostic, Name, Opaque, Sexp, Span};

use super::library_name;
use crate::expand::lowerer::EarlierCode;
use crate::expand::scope::{Entry, Meaning, Namespace, NamespaceId};
use crate::expand::{Expander, Usage};
use crate::syntax::Ident;
use crate::{
    Def, Global, Home, Import, Keyword, LibraryName, Rebinding, Result, Syntax, Table, error,
};

pub(super) type Names = Table<Name, Entry>;

impl Expander<'_> {
    /// Of two imports of one name, the later wins.
    pub(crate) fn import(&mut self, usage: &Usage) -> Result<Def> {
        let mut imports = Vec::new();
        let bound = |this: &Self| this.namespace(this.namespace).map(|own| own.entries.len());
        let before = bound(self);
        if self.lowerer.is_interactive && self.namespace == NamespaceId::Program {
            self.forget_changed_libraries(usage.form.span())?;
        }
        for set in &usage.operands {
            match self.import_set(usage, set) {
                Ok((mut import, names)) => {
                    self.unrun.note_import(&import);
                    import.rebinding = self.rebinding(&names).map(Opaque::new);
                    for (name, entry) in names {
                        self.bind_top(&Ident::plain(name), entry, set.span())?;
                    }
                    imports.push(import);
                }
                Err(error) => self.recover_with_unknown_names(error)?,
            }
        }
        if bound(self) != before {
            self.keep_reservation(self.namespace);
        }
        Ok(Def::Import(imports))
    }

    /// What importing `names` changes for the code that the program has already, if anything.
    fn rebinding(&self, names: &Names) -> Option<Rebinding> {
        let (lowerer, is_forced) = (&*self.lowerer, self.lowerer.is_interactive);
        let is_first = lowerer.earlier_code == EarlierCode::None && !is_forced;
        if is_first || self.namespace != NamespaceId::Program {
            return None;
        }
        let variable = |entry: &Entry| match entry {
            Entry::Standard(name) => Some(Global::system(name.clone())),
            Entry::Bound(Meaning::Global(global, _)) => Some(global.clone()),
            Entry::Bound(_) => None,
        };
        let earlier = |name: &Name| match self.entry(self.namespace, &Ident::plain(name.clone())) {
            Some(entry) => variable(entry),
            None if lowerer.earlier_code == EarlierCode::SawOnlyImports => None,
            None => lowerer.prelude_name(name).map(Global::system),
        };
        let changed = names.iter().filter_map(|(name, entry)| {
            let global =
                variable(entry).filter(|it| is_forced || earlier(name).as_ref() != Some(it))?;
            let is_variable = match global.home {
                Home::System => lowerer.is_standard_variable(&global.name),
                _ => global.home != Home::Program,
            };
            is_variable.then(|| (name.clone(), global))
        });
        Some(Rebinding { names: changed.collect(), is_forced }).filter(|it| !it.names.is_empty())
    }

    /// The bindings of `(environment set ...)`, and the libraries that must run for it.
    pub(crate) fn import_environment(&mut self, sets: &[Sexp]) -> Result<(Namespace, Vec<Import>)> {
        let mut namespace = Namespace::new(Home::Library(LibraryName::of_environment()));
        let mut imports = Vec::new();
        for set in sets {
            let form = self.syntax(set, true)?;
            let usage = Usage { keyword: Keyword::Import, form, operands: Vec::new() };
            let (import, names) = self.import_set(&usage, &usage.form)?;
            namespace
                .entries
                .extend(names.into_iter().map(|(name, entry)| (Ident::plain(name), entry)));
            imports.push(import);
        }
        namespace.reservations.push(self.meter.reservation());
        Ok((namespace, imports))
    }

    fn import_set(&mut self, usage: &Usage, set: &Syntax) -> Result<(Import, Names)> {
        let items = set.to_list().unwrap_or_default();
        let operator = set.operator().map_or("", |operator| &operator.name);
        // `(only x)` is a library's name: only a list in second place makes an import set.
        let (inner, operands) = match (operator, &items[..]) {
            ("only" | "except" | "prefix" | "rename", [_, inner, operands @ ..])
                if inner.as_pair().is_some() =>
            {
                (inner, operands)
            }
            ("%module", [_, target]) => return self.module(target),
            _ => return self.whole_library(library_name(usage, set)?, set.span()),
        };
        let (import, names) = self.nested(set.span(), |this| this.import_set(usage, inner))?;
        self.meter.charge(names.len() + operands.len(), set.span())?;
        for operand in operands.iter().filter(|_| operator != "prefix") {
            let old = operand.items().next().unwrap_or(operand);
            if let Some(entry) = old.as_symbol().and_then(|name| names.get(name)) {
                self.observe_link(old, operand.items().nth(1), entry);
            }
        }
        let adjustment = Adjustment { usage, inner, names };
        let names = match (operator, operands) {
            ("only", _) => adjustment.only(operands)?,
            ("except", _) => adjustment.except(operands)?,
            ("rename", _) => adjustment.rename(operands)?,
            (_, [prefix]) if let Some(prefix) = prefix.as_symbol() => {
                let longest = adjustment.names.keys().map(|name| name.len()).max().unwrap_or(0);
                let bytes = adjustment.names.len() * (prefix.len() + longest);
                self.meter.charge(bytes / 64, set.span())?;
                adjustment.prefix(prefix)
            }
            _ => return Err(usage.malformed(set, "expected (prefix import-set name)")),
        };
        Ok((Import { span: set.span().clone(), ..import }, names))
    }

    pub(super) fn refuse_import_cycle(&mut self, name: &LibraryName, span: &Span) -> Result<()> {
        let open = &self.files.open_libraries;
        self.meter.note(open.len() / 16);
        let Some(start) = open.iter().position(|library| library == name) else { return Ok(()) };
        let cycle: Vec<_> = open[start..].iter().chain([name]).map(ToString::to_string).collect();
        let message = format!("libraries import each other: {}", cycle.join(" -> "));
        Err(Diagnostic::error("osier::syntax::import_cycle", message)
            .at(span, "this closes the cycle")
            .with_help("move what they share into a library of its own"))
    }
}

/// The `names` of the import set `inner`, about to be changed by the set around it.
struct Adjustment<'a> {
    usage: &'a Usage,
    inner: &'a Syntax,
    names: Names,
}

impl Adjustment<'_> {
    fn only(self, kept: &[Syntax]) -> Result<Names> {
        kept.iter().map(|name| self.find(name)).collect()
    }

    fn except(mut self, dropped: &[Syntax]) -> Result<Names> {
        let dropped: Names = dropped.iter().map(|name| self.find(name)).collect::<Result<_>>()?;
        self.names.retain(|name, _| !dropped.contains_key(name));
        Ok(self.names)
    }

    fn prefix(self, prefix: &str) -> Names {
        let prefixed = |(name, entry)| (format!("{prefix}{name}").into(), entry);
        self.names.into_iter().map(prefixed).collect()
    }

    /// All are renamed at once, so two names can swap.
    fn rename(self, pairs: &[Syntax]) -> Result<Names> {
        let (mut old_names, mut renamed) = (Vec::new(), Vec::new());
        for pair in pairs {
            match pair.to_list().as_deref() {
                Some([old, new]) if let Some(new) = new.as_symbol() => {
                    renamed.push((new.clone(), self.find(old)?.1));
                    old_names.push(old.clone());
                }
                _ => return Err(self.usage.malformed(pair, "expected (old-name new-name)")),
            }
        }
        let mut names = self.except(&old_names)?;
        names.extend(renamed);
        Ok(names)
    }

    fn find(&self, wanted: &Syntax) -> Result<(Name, Entry)> {
        let name =
            wanted.as_symbol().ok_or_else(|| self.usage.malformed(wanted, "expected a name"))?;
        let entry = self.names.get(name).ok_or_else(|| {
            let is_module = self.inner.operator().is_some_and(|it| it.name == "%module");
            let owner = self.inner.items().nth(1).filter(|_| is_module).unwrap_or(self.inner);
            let message = format!("{owner} does not export `{wanted}`");
            let error = Diagnostic::error("osier::syntax::not_exported", message)
                .at(wanted.span(), "asked for here");
            if owner.as_symbol().is_some_and(|it| it.starts_with("racket")) {
                return error
                    .with_help("Racket's own libraries are absent; this gives only Osier's names");
            }
            error::with_advice(error, error::near_name(name, self.names.keys().cloned()))
        })?;
        Ok((name.clone(), entry.clone()))
    }
}
