//! `define-library`.

use std::mem;
use std::path::Path;
use std::sync::Arc;

use osier_reader::{Diagnostic, Name, Source, Span};

use super::library_name;
use crate::expand::scope::{Entry, Interface, Meaning, Namespace, NamespaceId, Origin};
use crate::expand::{Expander, Usage};
use crate::syntax::Ident;
use crate::var::fresh_id;
use crate::{Def, Home, Keyword, Library, LibraryName, Result, Syntax, Table, error};

pub(super) const NO_DECLARATION: &str = "this is not a library declaration";

const DECLARATIONS: [&str; 7] = [
    "export",
    "import",
    "begin",
    "include",
    "include-ci",
    "include-library-declarations",
    "cond-expand",
];

/// A library's declarations, sorted by kind. Its imports all take effect before its body.
#[derive(Default)]
struct Declarations {
    exports: Vec<Syntax>,
    imports: Vec<Def>,
    body: Vec<Syntax>,
}

impl Expander<'_> {
    /// `file` is the one that an import has found it in.
    pub(crate) fn define_library(
        &mut self,
        usage: &Usage,
        file: Option<(&Path, &Source)>,
    ) -> Result<Arc<Library>> {
        let name = usage.operands.first().ok_or_else(|| usage.expected("a library name"))?;
        let name = library_name(usage, name)?;
        if file.is_none() && self.is_environment(self.namespace) {
            // All environments share a library, so a failed load could not take it back.
            return Err(usage
                .malformed(&usage.form, "a named environment cannot declare a library")
                .with_help("put it in a file of its own, or import the environment itself"));
        }
        self.new_library(&name, usage.span(), file, |this| this.library_contents(usage))
    }

    /// Adds a library, whose body and exports `contents` gives within its namespace.
    pub(super) fn new_library(
        &mut self,
        name: &LibraryName,
        span: Span,
        file: Option<(&Path, &Source)>,
        contents: impl FnOnce(&mut Self) -> Result<(Vec<Def>, Table<Name, Entry>)>,
    ) -> Result<Arc<Library>> {
        let id = NamespaceId::Library(fresh_id());
        let namespace = Namespace::new(Home::Library(name.clone()));
        self.journal.push(self.lowerer.top_mut().add_namespace(id, namespace));
        self.keep_reservation(id);

        let outer = mem::replace(&mut self.namespace, id);
        let own = file.map(|(path, source)| (path.into(), source.clone()));
        let outer_sources = mem::replace(&mut self.files.sources, own.into_iter().collect());
        self.files.open_libraries.push(name.clone());
        let outer_unrun = mem::take(&mut self.unrun);
        let contents = self.nested(&span, contents);
        self.unrun = outer_unrun;
        self.files.open_libraries.pop();
        self.namespace = outer;
        let sources = mem::replace(&mut self.files.sources, outer_sources);

        let (body, exports) = contents?;
        let names = exports.keys().cloned().collect();
        let library = Arc::new(Library::new(name.clone(), names, body, span));
        let sources = if file.is_some() { sources } else { Table::default() };
        let interface = Interface { exports, code: Some((library.clone(), id)), sources };
        self.journal.push(self.lowerer.top_mut().add_library(name, interface));
        Ok(library)
    }

    fn library_contents(&mut self, usage: &Usage) -> Result<(Vec<Def>, Table<Name, Entry>)> {
        let mut declarations = Declarations::default();
        let mut unseen: Vec<Syntax> = usage.operands[1..].iter().rev().cloned().collect();
        while let Some(declaration) = unseen.pop() {
            match self.declare(usage, &declaration, &mut declarations) {
                Ok(more) => unseen.extend(more.into_iter().rev()),
                Err(error) => self.recover_with_unknown_names(error)?,
            }
        }
        let mut body = declarations.imports;
        body.extend(self.top_level_forms(declarations.body)?);
        Ok((body, self.exports(usage, &declarations.exports)?))
    }

    pub(super) fn exports(
        &mut self,
        usage: &Usage,
        specs: &[Syntax],
    ) -> Result<Table<Name, Entry>> {
        let mut exports = Table::default();
        for spec in specs {
            self.export(usage, spec, &mut exports).or_else(|error| self.recover(error))?;
        }
        Ok(exports.into_iter().map(|(name, (entry, ..))| (name, entry)).collect())
    }

    /// Takes in one declaration, and gives those that it stands for.
    fn declare(
        &mut self,
        library: &Usage,
        declaration: &Syntax,
        declarations: &mut Declarations,
    ) -> Result<Vec<Syntax>> {
        self.meter.charge(1 + declaration.length(), declaration.span())?;
        let usage = |keyword| Usage::new(keyword, declaration);
        match declaration.operator().map_or("", |operator| &operator.name) {
            "export" => declarations.exports.extend(usage(Keyword::DefineLibrary)?.operands),
            "import" => declarations.imports.push(self.import(&usage(Keyword::Import)?)?),
            "begin" => declarations.body.extend(usage(Keyword::Begin)?.operands),
            "include" => declarations.body.extend(self.included_forms(&usage(Keyword::Include)?)?),
            "include-ci" => {
                declarations.body.extend(self.included_forms(&usage(Keyword::IncludeCi)?)?);
            }
            "include-library-declarations" => {
                return self.included_forms(&usage(Keyword::Include)?);
            }
            "cond-expand" => return self.chosen_forms(&usage(Keyword::CondExpand)?),
            // The usual last clause of a `cond-expand`.
            "error" => return self.syntax_error(&usage(Keyword::SyntaxError)?).map(|_| Vec::new()),
            other => {
                let advice = error::near_name(other, DECLARATIONS.map(Name::new))
                    .unwrap_or_else(|| "definitions and expressions go inside (begin ...)".into());
                return Err(library.malformed(declaration, NO_DECLARATION).with_help(advice));
            }
        }
        Ok(Vec::new())
    }

    /// Adds an export to those so far, which also keep their inner names and where they were named.
    fn export(
        &mut self,
        usage: &Usage,
        spec: &Syntax,
        exports: &mut Table<Name, (Entry, Ident, Syntax)>,
    ) -> Result<()> {
        let items = spec.to_list().unwrap_or_default();
        let (inner, outer) = match &items[..] {
            [rename, inner, outer] if rename.as_symbol().is_some_and(|name| name == "rename") => {
                (inner, outer)
            }
            _ => (spec, spec),
        };
        let (Some(ident), Some(name)) = (inner.as_ident(), outer.as_symbol()) else {
            return Err(usage.malformed(spec, "expected a name or (rename inner outer)"));
        };
        let entry = self.entry(self.namespace, ident);
        let entry = entry.or_else(|| self.entry(self.namespace, &Ident::plain(ident.name.clone())));
        let entry = match entry {
            Some(Entry::Bound(Meaning::Global(global, _))) => {
                Entry::Bound(Meaning::Global(global.clone(), Origin::Imported))
            }
            Some(entry) => entry.clone(),
            None => return Err(self.undefined_export(inner, &ident.name)),
        };
        self.observe_link(inner, Some(outer), &entry);
        match exports.insert(name.clone(), (entry, ident.clone(), outer.clone())) {
            Some((_, other, earlier)) if other != *ident => {
                Err(error::duplicate(outer, earlier.span()))
            }
            _ => Ok(()),
        }
    }

    fn undefined_export(&mut self, export: &Syntax, name: &Name) -> Diagnostic {
        let entries = self.namespace(self.namespace).into_iter().flat_map(|own| own.entries.keys());
        let names: Vec<_> = entries.map(|ident| ident.name.clone()).collect();
        self.meter.note(names.len());
        let message = format!("the library exports `{export}`, but neither defines nor imports it");
        let error = Diagnostic::error("osier::syntax::undefined_export", message)
            .at(export.span(), "exported here");
        let advice = error::near_name(name, names).or_else(|| {
            let can_define = self.entry(self.namespace, &Ident::plain("define")).is_some();
            (!can_define).then(|| "a library needs (import (scheme base)) to use `define`".into())
        });
        error::with_advice(error, advice)
    }
}
