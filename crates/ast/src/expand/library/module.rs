//! The modules of `#lang sicp`: files that see the prelude, and export what they `#%provide`.
//!
//! `#%require` is a macro, which expands to an `import` of the import set `(%module "file")`.

use std::path::Path;

use osier_reader::{Datum, Diagnostic, Options, Span};

use super::files::MISSING_LIBRARY;
use super::import::Names;
use crate::expand::scope::{Entry, Meaning, Origin};
use crate::expand::{Expander, Usage};
use crate::syntax::Ident;
use crate::{Def, Import, Keyword, LibraryName, Result, Syntax};

impl Expander<'_> {
    /// What `(%module target)` imports.
    pub(super) fn module(&mut self, target: &Syntax) -> Result<(Import, Names)> {
        let span = target.span();
        let file = match (target.as_atom(), target.as_symbol().map(|name| name.as_str())) {
            (Some(Datum::String(file)), _) => Path::new(file.as_str()),
            (_, Some("sicp" | "racket" | "racket/base")) => {
                let name = LibraryName::new([target.to_string()]);
                return Ok((Import::new(name, None, span.clone()), self.module_prelude(span)?));
            }
            _ => {
                return Err(Diagnostic::error(MISSING_LIBRARY, format!("cannot find `{target}`"))
                    .at(span, "required here")
                    .with_help("Racket's own libraries are absent; a file is named by a string"));
            }
        };
        let (path, source) = self.included_file(file, span)?;
        // Windows has two separators, and a file must have one name.
        let spelling = std::path::PathBuf::from_iter(path.components());
        let name = LibraryName::new([spelling.display().to_string()]);
        if !self.is_known(&name) {
            let forms = self.forms_of(&path, &source, Options::default())?;
            let contents = |this: &mut Self| this.module_contents(forms, span);
            self.new_library(&name, span.clone(), Some((&path, &source)), contents)?;
        }
        self.whole_library(name, span)
    }

    fn module_prelude(&mut self, span: &Span) -> Result<Names> {
        let mut names = self.whole_library(LibraryName::new(["osier", "sicp"]), span)?.1;
        let visible = self.lowerer.prelude();
        self.meter.charge(4 * visible.len(), span)?;
        names.extend(visible.into_iter().map(|(name, system)| (name, Entry::Standard(system))));
        Ok(names)
    }

    fn module_contents(&mut self, forms: Vec<Syntax>, span: &Span) -> Result<(Vec<Def>, Names)> {
        for (name, entry) in self.module_prelude(span)? {
            self.bind_top(&Ident::plain(name), entry, span)?;
        }
        let is_provide = |form: &&Syntax| form.operator().is_some_and(|it| it.name == "#%provide");
        let specs = forms.iter().filter(is_provide).flat_map(|form| form.items().skip(1));
        let specs = Vec::from_iter(specs.cloned());
        let (body, mut names) = (self.top_level_forms(forms)?, Names::default());
        for spec in specs {
            let (operator, operands) = (spec.operator(), Vec::from_iter(spec.items().skip(1)));
            match (operator.map_or("", |it| &it.name), &operands[..]) {
                ("all-defined" | "all-defined-except", left_out) => {
                    names.extend(self.own_definitions());
                    left_out
                        .iter()
                        .filter_map(|it| it.as_symbol())
                        .for_each(|it| _ = names.shift_remove(it));
                }
                ("all-from", [target]) => names.extend(self.module(target)?.1),
                _ => {
                    let usage = Usage {
                        keyword: Keyword::DefineLibrary,
                        form: spec.clone(),
                        operands: Vec::new(),
                    };
                    names.extend(self.exports(&usage, &[spec])?);
                }
            }
        }
        Ok((body, names))
    }

    fn own_definitions(&mut self) -> Names {
        let (mut names, own) = (Names::default(), self.namespace);
        let entries = self.namespace(own).into_iter().flat_map(|namespace| &namespace.entries);
        for (ident, entry) in entries.filter(|(ident, _)| ident.mark.is_none()) {
            let meaning = match entry {
                Entry::Bound(Meaning::Global(global, Origin::Defined)) => {
                    Meaning::Global(global.clone(), Origin::Imported)
                }
                Entry::Bound(Meaning::Macro(it)) if it.scope.namespace == own => {
                    Meaning::Macro(it.clone())
                }
                _ => continue,
            };
            names.insert(ident.name.clone(), Entry::Bound(meaning));
        }
        self.meter.note(256 + names.len());
        names
    }
}
