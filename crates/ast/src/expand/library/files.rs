//! Finding and reading the files of libraries and of `include`.

use std::path::{Component, Path, PathBuf};
use std::{fmt, iter};

use hashbrown::{HashMap, HashSet};
use osier_reader::{Cost, Datum, Diagnostic, ErrorKind, Name, Options, Reader, Sexp, Source, Span};

use crate::expand::{Expander, Usage, directory_of};
use crate::host::placed;
use crate::meter::BYTES_PER_UNIT;
use crate::{Keyword, LibraryName, Result, Syntax, Table, error};

/// What looking for a file is charged as, in units of work.
const COST_OF_A_LOOK: usize = 256;

const DENIED: &str = "osier::run::denied";
pub(super) const MISSING_LIBRARY: &str = "osier::syntax::missing_library";

/// The files that one top-level form has led to.
#[derive(Default)]
pub(crate) struct Files {
    /// Where the form's own file lies.
    directory: Option<PathBuf>,
    /// The libraries being lowered, each imported by the one before.
    pub open_libraries: Vec<LibraryName>,
    /// What the innermost of them has been made of so far.
    pub sources: Table<PathBuf, Source>,
    includers: HashMap<PathBuf, PathBuf>,
    read: HashSet<PathBuf>,
}

impl Files {
    pub fn for_form_in(directory: Option<PathBuf>) -> Files {
        Files { directory, ..Files::default() }
    }
}

impl Expander<'_> {
    /// The forms in the files of an `include` or an `include-ci`.
    pub(crate) fn included_forms(&mut self, usage: &Usage) -> Result<Vec<Syntax>> {
        if usage.operands.is_empty() {
            return Err(usage.expected("the name of a file"));
        }
        let options = Options::default().fold_case(usage.keyword == Keyword::IncludeCi);
        let mut forms = Vec::new();
        for operand in &usage.operands {
            let Some(Datum::String(name)) = operand.as_atom() else {
                return Err(usage.malformed(operand, "expected a file name, as a string"));
            };
            match self.include(Path::new(name.as_str()), operand.span(), options) {
                Ok(included) => forms.extend(included),
                Err(error) => self.recover_with_unknown_names(error)?,
            }
        }
        Ok(forms)
    }

    /// The file `name`, which is sought beside the one that `span` lies in.
    pub(super) fn included_file(&mut self, name: &Path, span: &Span) -> Result<(PathBuf, Source)> {
        let candidates = self.candidates(directory_of(span), name);
        let found = self.first_file(&candidates, span);
        let found = found.map_err(|it| naming(it, format_args!("the file `{}`", name.display())));
        let Some((path, source)) = found? else {
            let message = format!("cannot find the file `{}`", name.display());
            return Err(Diagnostic::error("osier::syntax::missing_file", message)
                .at(span, "included here")
                .with_help(sought(&candidates)));
        };
        Ok((path.into(), source))
    }

    fn include(&mut self, name: &Path, span: &Span, options: Options) -> Result<Vec<Syntax>> {
        let (path, source) = self.included_file(name, span)?;
        let path = path.as_path();
        if let Some(includer) = span.source().and_then(Source::path) {
            let includers = &self.files.includers;
            let outward = |file: &&Path| includers.get(*file).map(PathBuf::as_path);
            if iter::successors(Some(includer), outward).any(|file| file == path) {
                let message = format!("`{}` includes itself", path.display());
                return Err(Diagnostic::error("osier::syntax::include_cycle", message)
                    .at(span, "this closes the cycle"));
            }
            self.files.includers.insert(path.into(), includer.into());
        }
        self.files.sources.insert(path.into(), source.clone());
        self.forms_of(path, &source, options)
    }

    /// Lowers the libraries in the file for `name`, or fails if that one is not among them.
    pub(super) fn load_library(&mut self, name: &LibraryName, span: &Span) -> Result<()> {
        let candidates = self.library_candidates(name);
        let found = self.first_file(&candidates, span).map_err(|error| {
            let advice = self.near_library(name).filter(|_| error.kind() != ErrorKind::Limit);
            error::with_advice(naming(error, format_args!("the library {name}")), advice)
        })?;
        let Some((path, source)) = found else {
            let advice = self.near_library(name).into_iter().chain([sought(&candidates)]);
            return Err(missing_library(name, span).with_help(Vec::from_iter(advice).join("\n")));
        };
        let mut others = Vec::new();
        for form in self.forms_of(path, &source, Options::default())? {
            if form.operator().is_some_and(|operator| operator.name == "define-library") {
                let usage = Usage::new(Keyword::DefineLibrary, &form)?;
                let Some(declared) = usage.operands.first() else { continue };
                if !self.is_known(&super::library_name(&usage, declared)?) {
                    self.define_library(&usage, Some((path, &source)))?;
                }
                others.push(declared.clone());
            }
        }
        if self.lowerer.top.libraries.contains_key(name) {
            return Ok(());
        }
        let error = missing_library(name, span)
            .with_help(format!("`{}` has no (define-library {name} ...)", path.display()));
        Err(others
            .iter()
            .take(1)
            .fold(error, |error, other| error.also(other.span(), "it has this")))
    }

    /// Forgets each library that was read from files of which one has changed since.
    pub(crate) fn forget_changed_libraries(&mut self, span: &Span) -> Result<()> {
        let mut current: HashMap<PathBuf, Option<Source>> = HashMap::new();
        for (name, interface) in self.lowerer.top.libraries.clone() {
            self.meter.charge(1 + interface.sources.len(), span)?;
            for (path, source) in &interface.sources {
                if !current.contains_key(path) {
                    let found = self.first_file(std::slice::from_ref(path), span).ok().flatten();
                    current.insert(path.clone(), found.map(|(_, source)| source));
                }
                if current[path].as_ref().is_some_and(|now| now.text() != source.text()) {
                    self.journal.push(self.lowerer.top_mut().remove_library(&name));
                    break;
                }
            }
        }
        Ok(())
    }

    pub(super) fn is_known(&self, name: &LibraryName) -> bool {
        let top = &self.lowerer.top;
        top.libraries.contains_key(name)
            || top.environments.contains_key(name)
            || self.files.open_libraries.contains(name)
    }

    pub(super) fn library_candidates(&self, name: &LibraryName) -> Vec<PathBuf> {
        // A part such as `..` or `/etc` would lead out of the directories of the search.
        let is_plain = |part: &Name| {
            Path::new(part.as_str()).components().eq([Component::Normal(part.as_str().as_ref())])
        };
        if !name.parts().iter().all(is_plain) {
            return Vec::new();
        }
        let file = PathBuf::from(name.parts().join("/") + ".sld");
        let program = self.lowerer.top.directory.clone();
        self.candidates(program.into_iter().chain(self.files.directory.clone()), &file)
    }

    /// `file` in the `nearby` directories, or else the working one, and then on the library path.
    fn candidates(&self, nearby: impl IntoIterator<Item = PathBuf>, file: &Path) -> Vec<PathBuf> {
        let mut directories = Vec::from_iter(nearby);
        if directories.is_empty() {
            directories.push(PathBuf::new());
        }
        directories.extend(self.meter.host.library_path());
        let mut seen = HashSet::new();
        let paths = directories.iter().map(|directory| directory.join(file));
        paths.filter(|path| seen.insert(path.clone())).collect()
    }

    pub(super) fn first_file<'p>(
        &mut self,
        candidates: &'p [PathBuf],
        span: &Span,
    ) -> Result<Option<(&'p Path, Source)>> {
        let mut refusal = None;
        for path in candidates {
            self.meter.charge(COST_OF_A_LOOK, span)?;
            let found = match self.meter.host.read_file(path).map_err(|error| placed(error, span)) {
                // A later candidate may lie within what is granted.
                Err(error) if error.code() == DENIED => {
                    refusal.get_or_insert(error);
                    continue;
                }
                found => found?,
            };
            if let Some(source) = found {
                self.meter.charge(source.text().len() / 64, span)?;
                return Ok(Some((path, source.with_path(path))));
            }
        }
        refusal.map_or(Ok(None), Err)
    }

    pub(super) fn forms_of(
        &mut self,
        path: &Path,
        source: &Source,
        options: Options,
    ) -> Result<Vec<Syntax>> {
        // A file earns room to expand once, or including it over and over would never end.
        let is_new = self.files.read.insert(path.into());
        let pay = |cost: Cost| {
            let units = (cost.bytes / BYTES_PER_UNIT).max(cost.work / 4) as u64;
            let span = source.span(cost.offset..cost.offset);
            self.meter.host.charge(units, &span).map_err(|error| placed(error, &span))
        };
        let forms = Reader::new(source, options).read_all_paying(pay).map_err(|error| {
            // More input at a REPL cannot complete a file.
            let is_incomplete = error.kind() == ErrorKind::Incomplete;
            if is_incomplete { error.with_kind(ErrorKind::Program) } else { error }
        })?;
        forms.iter().map(|form| self.syntax(form, is_new)).collect()
    }
}

/// Where the search for libraries must start to find `form`, if that is a `define-library` in the
/// file for its name. Its neighbours are found from there when the file is checked or run by itself.
pub(crate) fn search_root(form: &Sexp) -> Option<PathBuf> {
    let [keyword, name, ..] = form.as_list()? else { return None };
    let (last, folders) = name.as_list()?.split_last()?;
    let path = form.span.source()?.path()?;
    if keyword.as_symbol()? != "define-library" || *path.file_name()? != *format!("{last}.sld") {
        return None;
    }
    let mut root = path.parent()?.to_owned();
    for folder in folders.iter().rev() {
        match root.file_name() {
            Some(name) if *name == *folder.to_string() => _ = root.pop(),
            Some(_) => return None,
            None => root.push(".."),
        }
    }
    Some(root)
}

fn missing_library(name: &LibraryName, span: &Span) -> Diagnostic {
    Diagnostic::error(MISSING_LIBRARY, format!("cannot find the library {name}"))
        .at(span, "imported here")
}

/// A host that denies files does not know what was `wanted` of them.
fn naming(error: Diagnostic, wanted: fmt::Arguments<'_>) -> Diagnostic {
    let Some(label) = error.labels().next().filter(|_| error.code() == DENIED) else {
        return error;
    };
    let named =
        Diagnostic::error(error.code(), format!("cannot find {wanted}: {}", error.message()));
    error.help().into_iter().fold(named.at(label.span(), label.text()), Diagnostic::with_help)
}

fn sought(candidates: &[PathBuf]) -> String {
    if candidates.is_empty() {
        return "no file can have that name".into();
    }
    let paths: Vec<_> = candidates.iter().map(|path| format!("`{}`", path.display())).collect();
    format!("it was sought as {}", paths.join(", "))
}
