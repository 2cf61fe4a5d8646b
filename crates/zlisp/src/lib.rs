//! zLisp, a small Clojure-like Lisp, as a front end of Osier.
//!
//! Osier's reader reads it, with the options of a dialect. This crate lowers the forms to
//! [`Exp`](osier_ast::Exp)s, and supplies persistent vectors and maps and the standard functions.
//! It uses only the public API of the stages.
//!
//! This crate is a stable boundary: what its documentation shows keeps working in later releases.
//!
//! ```
//! use osier_eval::{Env, Language};
//! use osier_reader::Source;
//! use osier_zlisp::ZLisp;
//!
//! let source = Source::new("a.zl", "(defn cube [x] (* x x x))  {:cubes (map cube [2 3])}");
//! let mut env = Env::new();
//! let value = env.run_translation(ZLisp.translate(&source)?)?;
//! assert_eq!(env.write_in(&ZLisp, &value)?, "{:cubes (8 27)}");
//! # Ok::<(), osier_reader::Diagnostic>(())
//! ```

#![forbid(unsafe_code)]

mod advice;
mod data;
mod evaluation;
mod library;
mod lower;
mod program;

use osier_eval::Handle;
use osier_eval::builtin::SystemModule;
use osier_eval::builtin::{Cx, Result, Value};
use osier_eval::{Language, Role, Services, Translation};
use osier_reader::{Diagnostic, Name, Options, Sexp, Source};

use crate::data::print::{self, Style};
use crate::lower::Special;
use crate::program::Program;

/// What the standard functions' names start with in the system namespace.
const PREFIX: &str = "zlisp/";

/// zLisp, as a [`Language`].
#[derive(Clone, Copy, Debug, Default)]
pub struct ZLisp;

impl Language for ZLisp {
    fn name(&self) -> &'static str {
        "zlisp"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["zl", "zlisp", "mal"]
    }

    fn translate(&self, source: &Source) -> Result<Translation, Diagnostic> {
        self.read(source).map(translation)
    }

    fn parse(
        &self,
        source: &Source,
        _: Role,
        services: &mut Services<'_>,
    ) -> Result<Translation, Diagnostic> {
        services.read(source, Options::clojure()).map(translation)
    }

    fn write(&self, value: &Handle, services: &mut Services<'_>) -> Result<String, Diagnostic> {
        let mut text = String::new();
        services.enter(|cx| print::append(cx, cx.value(value)?, Style::Readable, &mut text))?;
        Ok(text)
    }

    fn unbound(&self, name: &str) -> Diagnostic {
        // Programs of mal match on this text.
        let error = Diagnostic::error("osier::run::unbound", format!("'{name}' not found"));
        advice::for_unbound(name).into_iter().fold(error, Diagnostic::with_help)
    }

    fn names(&self) -> Vec<Name> {
        let mut names: Vec<_> = library::names().chain(Special::names()).collect();
        names.sort_unstable();
        names.dedup();
        names.into_iter().map(Name::from_static).collect()
    }

    fn describe(&self, name: &str) -> Option<(String, String)> {
        if let Some(special) = Special::named(name) {
            return Some((special.usage(name), special.meaning().into()));
        }
        let (parameters, text) =
            library::LIBRARY.describe(&library::global(&name.into()).default?)?;
        let call = |parameters| format!("({name} {parameters})").replace(" )", ")");
        Some((parameters.map_or(name.into(), call), text))
    }

    fn reader_options(&self) -> Option<Options> {
        Some(Options::clojure())
    }

    fn modules(&self) -> &'static [&'static SystemModule] {
        static MODULES: &[&SystemModule] = &[&library::LIBRARY, &evaluation::MODULE];
        MODULES
    }

    fn brief<'h>(&self, cx: Cx<'h>, value: Value<'h>) -> String {
        print::brief(cx, value)
    }

    fn export<'h>(&self, cx: Cx<'h>, value: Value<'h>) -> Result<Value<'h>> {
        data::export(cx, value)
    }
}

fn translation(forms: Vec<Sexp>) -> Translation {
    let mut program = Program::new(forms);
    Translation::new(&ZLisp, move |services| program.next_tree(services))
}
