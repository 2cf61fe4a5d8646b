//! What the expander needs from whoever runs it: limits, files and procedural macros.

use std::any::Any;
use std::path::{Path, PathBuf};

use osier_reader::{Diagnostic, Opaque, Sexp, Source, Span};

use crate::{Exp, Observation};

/// The services that lowering may call on. By default it has no files and no procedural macros,
/// and only the expander's own limits.
///
/// An error that has no span is given that of the form at fault.
pub trait Host {
    /// Accounts for `units` of work done at `span`, or stops lowering with an error.
    ///
    /// A unit is one node of syntax made or visited, and takes up to about 100 bytes until its
    /// top-level form is lowered. Units are charged in batches, and the same text always costs the
    /// same.
    fn charge(&mut self, units: u64, span: &Span) -> Result<(), Diagnostic> {
        let _ = (units, span);
        Ok(())
    }

    /// Accounts for `units` of memory that outlast their form, as a macro or a library does. The
    /// lowerer keeps what this gives for just as long.
    fn retain(&mut self, units: u64) -> Result<Opaque, Diagnostic> {
        Ok(Opaque::new(units))
    }

    /// Reads a library or an included file; `None` if there is no such file.
    fn read_file(&mut self, path: &Path) -> Result<Option<Source>, Diagnostic> {
        let message = format!("cannot read `{}`: files are not available here", path.display());
        Err(Diagnostic::error("osier::syntax::no_file_access", message))
    }

    /// The directories to search for libraries and included files, after the program's own.
    fn library_path(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    /// Shows the `Lowerer` as it stands, just before a procedural macro runs, for any `eval` in it.
    #[doc(hidden)]
    fn lend(&mut self, _lowerer: &dyn Any) {}

    /// Runs a definition or an import ahead of its turn, since a procedural macro needs it. Gives its
    /// value, as a literal can hold it, if it has run.
    #[doc(hidden)]
    fn run_early(&mut self, _definition: &Exp) -> Result<Option<Opaque>, Diagnostic> {
        Ok(None)
    }

    /// Hears of a mistake that does not stop the program.
    #[doc(hidden)]
    fn warn(&mut self, _warning: Diagnostic) {}

    /// Evaluates the procedure of a procedural macro. It has no free local variables.
    fn transformer(&mut self, procedure: &Exp) -> Result<Opaque, Diagnostic> {
        Err(no_evaluator(procedure.span()))
    }

    /// Applies what [`transformer`](Host::transformer) gave to the operands of `form`.
    fn transform(&mut self, transformer: &Opaque, form: &Sexp) -> Result<Sexp, Diagnostic> {
        let _ = transformer;
        Err(no_evaluator(&form.span))
    }

    /// Hears that the identifier at `name` is used as a keyword, a macro or a special form of the
    /// host: as an operator, or as the `else` or `=>` of a clause. For a macro of the user,
    /// `definition` is where its definition names it. One place may be reported more than once.
    fn syntax_used(&mut self, name: &Span, definition: Option<&Span>) {
        let _ = (name, definition);
    }

    /// Whether it wants to [observe](Host::observe).
    #[doc(hidden)]
    fn is_observing(&mut self) -> bool {
        false
    }

    /// Hears what an editor needs to know, and no tree shows.
    #[doc(hidden)]
    fn observe(&mut self, _: Observation<'_>) {}
}

/// The host that offers nothing.
impl Host for () {}

pub(crate) fn no_evaluator(span: &Span) -> Diagnostic {
    Diagnostic::error("osier::syntax::no_evaluator", "a procedural macro cannot be run here")
        .at(span, "needs an evaluator")
        .with_help("macros written with `syntax-rules` work everywhere")
}

/// Gives an error of the host the place `span`, unless it has one.
pub(crate) fn placed(error: Diagnostic, span: &Span) -> Diagnostic {
    if error.span().is_some() { error } else { error.at(span, "here") }
}
