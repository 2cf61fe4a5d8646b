//! The expander: the state of one call of a [`Lowerer`], and its walk over expressions, bodies and
//! top-level forms.
//!
//! Its parts call each other, since any form can hold any other: `forms` has the special forms,
//! `macros` the macros, `library` the imports, and `scope` what each identifier means.
//!
//! The walk recurs, on a stack that grows. `#[inline(never)]` keeps the temporaries of side paths out
//! of the frames that every level of nesting needs.

mod attributes;
mod definitions;
mod early;
mod environments;
mod expression;
mod fallbacks;
mod forms;
mod library;
mod lowerer;
mod macros;
mod names;
mod observe;
pub(crate) mod scope;
mod special;
mod usage;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashSet;
use osier_reader::{Diagnostic, ErrorKind, Name, Sexp, Span, grow_stack};

pub(crate) use definitions::{Init, Pending};
pub use environments::VersionId;
pub use fallbacks::Future;
pub(crate) use fallbacks::several_defined;
pub(crate) use library::search_root;
pub use lowerer::Lowerer;
pub use macros::objects;
pub use special::{Form, SpecialForm};
pub(crate) use usage::Usage;

use crate::expand::early::Unrun;
use crate::expand::library::Files;
use crate::expand::scope::{Locals, NamespaceId, TopLevel, Undo};
use crate::meter::Meter;
use crate::syntax::Ident;
use crate::{Exp, Host, Local, Result, Syntax};

pub(crate) struct Expander<'a> {
    pub lowerer: &'a mut Lowerer,
    pub meter: Meter<'a>,
    pub namespace: NamespaceId,
    /// What [`NamespaceId::Environment`] stands for.
    pub environment: Option<&'a Arc<TopLevel>>,
    pub locals: Locals,
    /// The locals that a `set!` lowered so far assigns.
    pub assigned: HashSet<Local>,
    pub in_procedure: bool,
    /// The names of fallback syntax that are taken for procedures here.
    pub overridden: Vec<Name>,
    /// How many scopes were open around the transformer that is being lowered, if one is.
    pub transformer_depth: usize,
    pub unrun: Unrun,
    /// For the host, once the form stands.
    pub warnings: Vec<Diagnostic>,
    pub files: Files,
    pub evaluation: Evaluation,
    /// The changes to the lowerer so far, oldest first.
    pub journal: Vec<Undo>,
    /// The errors that were passed over, if that is wanted.
    pub recovered: Option<Vec<Diagnostic>>,
    /// Whether the host wants [observations](observe).
    pub is_observed: bool,
}

/// Whether the host may be asked to run a procedural macro.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Evaluation {
    Allowed,
    /// Not before the forms lowered so far have run, since the macro may use what they define.
    NotYet,
    /// It was needed too early, and the form has been given up.
    Postponed,
}

impl<'a> Expander<'a> {
    pub fn new(lowerer: &'a mut Lowerer, host: &'a mut dyn Host) -> Expander<'a> {
        Expander {
            is_observed: host.is_observing(),
            meter: Meter::new(host, lowerer.max_expansion),
            lowerer,
            namespace: NamespaceId::Program,
            environment: None,
            locals: Locals::default(),
            assigned: HashSet::new(),
            in_procedure: false,
            overridden: Vec::new(),
            transformer_depth: 0,
            unrun: Unrun::default(),
            warnings: Vec::new(),
            files: Files::default(),
            evaluation: Evaluation::Allowed,
            journal: Vec::new(),
            recovered: None,
        }
    }

    /// Lowers one top-level form; if that fails, the lowerer is as it was.
    pub fn form(&mut self, form: &Sexp) -> Result<Exp> {
        self.transaction(&form.span, |this| {
            let syntax = this.syntax(form, true)?;
            this.top_level_form(syntax)
        })
    }

    /// Does one piece of top-level work, with limits of its own, wholly or not at all.
    pub fn transaction<T>(
        &mut self,
        span: &Span,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let start = self.journal.len();
        self.meter.restart();
        self.files = Files::for_form_in(directory_of(span));
        let shared = Arc::as_ptr(&self.lowerer.top);
        let outcome = work(self).and_then(|done| self.meter.close(span).map(|()| done));
        self.unrun = Unrun::default();
        let warnings = self.warnings.drain(..).filter(|_| outcome.is_ok());
        warnings.for_each(|warning| self.meter.host.warn(warning));
        // The first change to a clone has copied its tables.
        let copied =
            if shared == Arc::as_ptr(&self.lowerer.top) { 0 } else { self.lowerer.top.size() };
        let paid =
            if copied < 64 { Ok(()) } else { self.meter.host.charge(copied as u64 / 64, span) };
        outcome.and_then(|done| paid.map(|()| done)).inspect_err(|_| self.roll_back(start))
    }

    /// Has the memory of this form counted for as long as the namespace lives.
    pub fn keep_reservation(&mut self, id: NamespaceId) {
        if let Some(namespace) = self.lowerer.top_mut().namespace_mut(id) {
            namespace.reservations.push(self.meter.reservation());
        }
    }

    /// Takes back all but the first `kept` changes.
    pub fn roll_back(&mut self, kept: usize) {
        for change in self.journal.drain(kept..).rev() {
            self.lowerer.top_mut().undo(change);
        }
    }

    /// Converts a datum. If it `is_new` source, it adds to the room that macros have to expand.
    pub fn syntax(&mut self, sexp: &Sexp, is_new: bool) -> Result<Syntax> {
        Syntax::from_sexp(sexp, &|name| Ident::plain(name.clone()), is_new, &mut self.meter)
    }

    /// The datum that `syntax` is when quoted.
    pub fn datum(&mut self, syntax: &Syntax) -> Result<Sexp> {
        syntax.to_sexp(&mut |ident| ident.name.clone(), &mut self.meter)
    }

    /// Runs one level of a recursion over syntax.
    pub fn nested<T>(
        &mut self,
        span: &Span,
        level: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.meter.descend(span)?;
        let outcome = grow_stack(|| level(self));
        self.meter.ascend();
        outcome
    }

    /// Notes the error so that lowering can go on, or gives it back if it is to stop.
    pub fn recover(&mut self, error: Diagnostic) -> Result<()> {
        match &mut self.recovered {
            Some(errors) if error.kind() == ErrorKind::Program => errors.push(error),
            _ => return Err(error),
        }
        Ok(())
    }

    /// Lowers a form. If it is ill-formed and that can be passed over, it is completed and lowered
    /// again, so that an editor still learns what it binds.
    pub fn or_completed(
        &mut self,
        usage: &Usage,
        lower: fn(&mut Self, &Usage) -> Result<Exp>,
    ) -> Result<Exp> {
        lower(self, usage).or_else(|error| {
            let whole = usage.completed().ok_or_else(|| error.clone())?;
            self.recover(error)?;
            let errors = self.recovered.replace(Vec::new());
            let tree =
                lower(self, &whole).or_else(|it| self.or_placeholder(Err(it), &usage.span()));
            self.recovered = errors;
            tree
        })
    }

    /// The expression, or a placeholder for it if its error can be passed over.
    pub fn or_placeholder(&mut self, outcome: Result<Exp>, span: &Span) -> Result<Exp> {
        outcome.or_else(|error| self.recover(error).map(|()| Exp::Unspecified(span.clone())))
    }

    /// Recovers from the failure of a form that would have bound names, which are now unknown.
    pub fn recover_with_unknown_names(&mut self, error: Diagnostic) -> Result<()> {
        self.recover(error)?;
        if let Some(namespace) = self.lowerer.top_mut().namespace_mut(self.namespace) {
            namespace.is_incomplete = true;
        }
        Ok(())
    }
}

/// Once its changes stand, what they have made unreachable can go.
impl Drop for Expander<'_> {
    fn drop(&mut self) {
        if self.journal.iter().any(Undo::may_leave_garbage) {
            self.lowerer.top_mut().collect(self.meter.total);
        }
    }
}

/// The directory of the file that `span` lies in.
pub(crate) fn directory_of(span: &Span) -> Option<PathBuf> {
    span.source()?.path()?.parent().map(Path::to_path_buf)
}
