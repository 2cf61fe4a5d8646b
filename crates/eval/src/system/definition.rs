//! One definition of the standard library in Scheme, found without reading its file.

use memchr::memmem;
use osier_ast::{Exp, Lowerer};
use osier_reader::packed::Element;
use osier_reader::{ErrorKind, Name, Options, Reader, Sexp, Source};
use osier_runtime::Result;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DefinitionKind {
    /// `(define (name …) …)`
    Procedure,
    /// Any other definition of variables.
    Value,
    Macro,
}

#[derive(Clone, Copy)]
pub(crate) struct Definition {
    /// The name and the text of its file.
    file: &'static (&'static str, &'static str),
    start: u32,
    end: u32,
    /// The type of numeric vector whose tag stands for each `@` in its text.
    element: Option<Element>,
}

impl Definition {
    /// The definitions of `file`: all that starts in column 0 with a parenthesis.
    pub(super) fn all_in(
        file: &'static (&'static str, &'static str),
    ) -> impl Iterator<Item = Definition> {
        let later = memmem::find_iter(file.1.as_bytes(), "\n(").map(|at| at + 1);
        let mut starts = file.1.starts_with('(').then_some(0).into_iter().chain(later).peekable();
        std::iter::from_fn(move || {
            let (start, end) = (starts.next()?, *starts.peek().unwrap_or(&file.1.len()));
            Some(Definition { file, start: start as u32, end: end as u32, element: None })
        })
    }

    /// This definition of a name such as `@vector-ref`, for one type of numeric vector.
    pub fn instance(self, element: Element) -> Definition {
        Definition { element: Some(element), ..self }
    }

    /// The form, and the comments that follow it.
    pub(super) fn text(self) -> &'static str {
        &self.file.1[self.start as usize..self.end as usize]
    }

    /// The `;;` lines directly before it.
    pub(super) fn comment(self) -> &'static str {
        let before = &self.file.1[..self.start as usize];
        let lines = before.split_inclusive('\n').rev().take_while(|line| line.starts_with(";; "));
        &before[before.len() - lines.map(str::len).sum::<usize>()..]
    }

    /// Its name and its kind, unless it is a record type.
    pub fn header(self) -> Option<(&'static str, DefinitionKind)> {
        // Every start does this for every definition, so it compares bytes and does not search.
        let rest = self.text().strip_prefix("(define")?;
        let (rest, kind) = if let Some(rest) = rest.strip_prefix(" (") {
            (rest, DefinitionKind::Procedure)
        } else if let Some(rest) = rest.strip_prefix(' ') {
            (rest, DefinitionKind::Value)
        } else {
            (rest.strip_prefix("-syntax ")?, DefinitionKind::Macro)
        };
        let end = rest.bytes().position(|byte| matches!(byte, b' ' | b')' | b'\r' | b'\n'));
        Some((&rest[..end.unwrap_or(rest.len())], kind))
    }

    /// What it defines, if it is a record type.
    pub fn record_names(self) -> Vec<Name> {
        let form = self.text().starts_with("(define-record-type ").then(|| self.read().ok());
        let form = form.flatten();
        let Some([_, name, constructor, predicate, fields @ ..]) =
            form.as_ref().and_then(Sexp::as_list)
        else {
            return Vec::new();
        };
        let constructor = constructor.as_list().and_then(<[_]>::first);
        let procedures =
            fields.iter().filter_map(Sexp::as_list).flat_map(|field| field.iter().skip(1));
        let names = [name, predicate].into_iter().chain(constructor).chain(procedures);
        names.filter_map(Sexp::as_symbol).cloned().collect()
    }

    pub fn read(self) -> Result<Sexp> {
        let instance = self.element.map(|element| self.text().replace('@', element.tag()).into());
        let source = Source::builtin_from(self.file.0, instance.unwrap_or(self.text().into()));
        let form =
            Reader::new(&source, Options::default()).next().ok_or_else(osier_vm::internal)?;
        // No further input at a REPL can complete it.
        Ok(form.map_err(|error| error.with_kind(ErrorKind::Program))?)
    }

    pub fn lower(self) -> Result<Exp> {
        Ok(Lowerer::standard().lower_system(&self.read()?)?)
    }
}
