//! Which library a name leads to, where there could be several.
//!
//! One that the program or the host has declared comes first. R7RS-small's and Osier's own come
//! next. For a SRFI, a file goes before the built-in library, and a name of R7RS-large stands for its
//! SRFI unless it has a file itself.

use std::mem;

use osier_reader::{Diagnostic, ErrorKind, Name, Span};

use super::declaration::NO_DECLARATION;

use super::files::MISSING_LIBRARY;
use super::import::Names;
use crate::expand::Expander;
use crate::expand::scope::Entry;
use crate::{Import, LibraryName, Result};

/// The libraries `(scheme NAME)` of the Red and Tangerine editions, with their SRFIs.
#[rustfmt::skip]
pub(super) const LARGE: [(&str, u16); 25] = [
    ("bitwise", 151), ("box", 111), ("charset", 14), ("comparator", 128), ("division", 141),
    ("ephemeron", 124), ("fixnum", 143), ("flonum", 144), ("generator", 158), ("hash-table", 125),
    ("ideque", 134), ("ilist", 116), ("list", 1), ("list-queue", 117), ("lseq", 127),
    ("mapping", 146), ("regex", 115), ("rlist", 101), ("set", 113), ("show", 159), ("sort", 132),
    ("stream", 41), ("text", 135), ("vector", 133), ("char-set", 14),
];

/// The libraries `(scheme NAME)` that `(scheme small)` is made of.
const SMALL: &str = "base case-lambda char complex cxr eval file inexact lazy load process-context \
    read repl time write";

/// The SRFI that `name` stands for, if it is one of R7RS-large's.
pub(super) fn srfi_of(name: &LibraryName) -> Option<LibraryName> {
    let [scheme, topic, rest @ ..] = name.parts() else { return None };
    let number = match (topic.as_str(), rest) {
        _ if scheme != "scheme" => return None,
        ("vector", [_]) => 160,
        _ => LARGE.iter().find(|known| topic == known.0)?.1,
    };
    let start = [Name::from_static("srfi"), number.to_string().into()];
    Some(LibraryName::new(start.into_iter().chain(rest.iter().cloned())))
}

/// What `(scheme rlist)` calls a name of SRFI 101, which would clash with `(scheme base)`.
fn rlist_name(name: &str) -> Name {
    match name {
        "make-list" => "make-rlist".into(),
        "random-access-list->linear-access-list" => "rlist->list".into(),
        "linear-access-list->random-access-list" => "list->rlist".into(),
        _ => format!("r{name}").into(),
    }
}

/// Whether `error` shows that a file was written for another Scheme.
fn is_foreign(error: &Diagnostic) -> bool {
    error.code() == MISSING_LIBRARY || error.labels().any(|label| label.text() == NO_DECLARATION)
}

impl Expander<'_> {
    pub(super) fn whole_library(
        &mut self,
        name: LibraryName,
        span: &Span,
    ) -> Result<(Import, Names)> {
        let srfi = srfi_of(&name);
        if (srfi.is_some() || name.parts()[0] == "srfi") && !self.is_known(&name) {
            self.try_file(&name, srfi.is_some(), span)?;
        }
        let (code, names) = loop {
            if let Some(exports) = self.lowerer.environment_exports(&name) {
                break (None, exports);
            }
            let is_open = self.files.open_libraries.contains(&name);
            if let Some(interface) = self.lowerer.top.libraries.get(&name).filter(|_| !is_open) {
                let code = interface.code.as_ref().map(|(library, _)| library.clone());
                self.meter.note(interface.sources.len());
                self.files.sources.extend(interface.sources.clone());
                break (code, interface.exports.clone());
            }
            if let Some(exports) = self.built_in(&name) {
                break (None, exports);
            }
            if let Some(srfi) = srfi {
                let (import, mut names) =
                    self.whole_library(srfi.clone(), span).map_err(|error| {
                        let is_own = error.span() == Some(span) && error.code() == MISSING_LIBRARY;
                        if is_own {
                            error.also(span, format!("{name} stands for {srfi}"))
                        } else {
                            error
                        }
                    })?;
                if name.parts()[1] == "rlist" {
                    names =
                        names.into_iter().map(|(own, entry)| (rlist_name(&own), entry)).collect();
                }
                return Ok((import, names));
            }
            self.refuse_import_cycle(&name, span)?;
            self.load_library(&name, span)?;
        };
        self.meter.charge(2 * names.len(), span)?;
        Ok((Import::new(name, code, span.clone()), names))
    }

    pub(crate) fn library_exists(&mut self, name: &LibraryName, span: &Span) -> Result<bool> {
        if self.is_known(name) || self.built_in(name).is_some() || self.has_file(name, span)? {
            return Ok(true);
        }
        srfi_of(name).map_or(Ok(false), |srfi| self.library_exists(&srfi, span))
    }

    fn built_in(&self, name: &LibraryName) -> Option<Names> {
        let exports = match name.parts() {
            [scheme, small] if scheme == "scheme" && small == "small" => {
                let part =
                    |part| self.lowerer.standard_library(&LibraryName::new(["scheme", part]));
                SMALL.split(' ').map(part).collect::<Option<Vec<_>>>()?.concat()
            }
            _ => self.lowerer.standard_library(name)?,
        };
        Some(
            exports.into_iter().map(|(name, standard)| (name, Entry::Standard(standard))).collect(),
        )
    }

    /// Loads the file of a library that has a substitute, unless there is none or it is another Scheme's.
    fn try_file(&mut self, name: &LibraryName, is_alias: bool, span: &Span) -> Result<()> {
        let has_substitute = is_alias || self.lowerer.standard_library(name).is_some();
        if !has_substitute || !self.has_file(name, span)? {
            return Ok(());
        }
        let (recovered, changes) = (mem::take(&mut self.recovered), self.journal.len());
        let mut outcome = self.load_library(name, span);
        if let Err(first) = &mut outcome {
            self.roll_back(changes);
            // The missing library may come after the first error.
            if first.kind() == ErrorKind::Program && !is_foreign(first) {
                self.recovered = Some(Vec::new());
                let last = self.load_library(name, span).err();
                self.roll_back(changes);
                let mut errors = self.recovered.take().into_iter().flatten().chain(last);
                outcome = errors.find(is_foreign).map_or(outcome, Err);
            }
        }
        self.recovered = recovered;
        outcome.or_else(|error| if is_foreign(&error) { Ok(()) } else { Err(error) })
    }

    fn has_file(&mut self, name: &LibraryName, span: &Span) -> Result<bool> {
        let candidates = self.library_candidates(name);
        match self.first_file(&candidates, span) {
            Err(error) if error.kind() == ErrorKind::Limit => Err(error),
            found => Ok(matches!(found, Ok(Some(_)))),
        }
    }
}
