//! The ways to lower forms: one, a batch, or all in spite of errors.

use std::sync::Arc;

use osier_reader::{Datum, Diagnostic, ErrorKind, Name, Sexp, Span};

use crate::expand::scope::{NamespaceId, TopLevel};
use crate::expand::{Evaluation, Expander, VersionId, directory_of, search_root, several_defined};
use crate::{Exp, Host, Import, Lowerer, Var, error};

/// An immutable set of imported bindings, as Scheme's `environment` gives.
#[derive(Clone)]
pub struct Environment(Bindings);

#[derive(Clone)]
enum Bindings {
    Imported(Arc<TopLevel>),
    Named(VersionId),
}

/// The top level of a named environment, where definitions are allowed.
#[doc(hidden)]
impl From<VersionId> for Environment {
    fn from(version: VersionId) -> Environment {
        Environment(Bindings::Named(version))
    }
}

impl Lowerer {
    /// Prepares for the forms of a whole program. If they start with `import`, after any
    /// `define-library`, the program sees only what it imports. Libraries are sought beside it.
    pub fn begin_program(&mut self, forms: &[Sexp]) {
        let mut operators = forms.iter().map(|form| operator(form).map(Name::as_str));
        let first = operators.find(|operator| *operator != Some("define-library"));
        self.sees_only_imports = first == Some(Some("import"));
        self.seek_libraries_beside(forms.first().map_or(&Span::unknown(), |form| &form.span));
        if let Some(root) = forms.first().and_then(search_root) {
            self.top_mut().directory = Some(root);
        }
    }

    /// Has libraries sought in the directory of the file that `span` lies in.
    #[doc(hidden)]
    pub fn seek_libraries_beside(&mut self, span: &Span) {
        let directory = directory_of(span);
        if self.top.directory != directory {
            self.top_mut().directory = directory;
        }
    }

    /// Notes the variables that `forms` define at top level, so that a procedure can call one that
    /// is defined after it, even if its name is that of a standard keyword or macro. Gives those
    /// that it had not noted before.
    pub fn scan_definitions(&mut self, forms: &[Sexp]) -> Vec<Name> {
        let mut noted = Vec::new();
        let mut unseen: Vec<&Sexp> = forms.iter().collect();
        while let Some(form) = unseen.pop() {
            let names = match (operator(form).map(Name::as_str), form.as_list()) {
                (Some("begin"), Some([_, forms @ ..])) => {
                    unseen.extend(forms);
                    continue;
                }
                (Some("define" | "define*" | "val"), Some([_, target, ..])) => {
                    Vec::from_iter(target.as_symbol().or_else(|| operator(target)))
                }
                // Such a macro hides the fallback from the procedures before it.
                (Some("define-syntax" | "define-macro"), Some([_, target, ..])) => {
                    let name = target.as_symbol().or_else(|| operator(target));
                    Vec::from_iter(name.filter(|name| self.fallback_syntax(name).is_some()))
                }
                // An accessor named `delay` has never changed what earlier code means.
                _ => {
                    let names = several_defined(form).into_iter();
                    names.filter(|name| self.fallback_syntax(name).is_some()).collect()
                }
            };
            // Without `define` there would be no telling which forms are definitions.
            for name in names.into_iter().filter(|name| *name != "define") {
                if !self.is_announced(name) {
                    self.top_mut().announced.insert(name.clone());
                    noted.push(name.clone());
                }
            }
        }
        noted
    }

    /// Takes back what [`scan_definitions`](Lowerer::scan_definitions) noted of forms that are wrong.
    #[doc(hidden)]
    pub fn retract(&mut self, names: &[Name]) {
        names.iter().for_each(|name| _ = self.top_mut().announced.remove(name));
    }

    /// Lowers one top-level form, with no files or procedural macros.
    ///
    /// # Errors
    ///
    /// Gives the form's first error, and leaves the lowerer as it was.
    pub fn lower(&mut self, form: &Sexp) -> Result<Exp, Diagnostic> {
        self.lower_with(form, &mut ())
    }

    /// Like [`lower`](Lowerer::lower), with the services of a host.
    pub fn lower_with(&mut self, form: &Sexp, host: &mut dyn Host) -> Result<Exp, Diagnostic> {
        Expander::new(self, host).form(form)
    }

    /// Lowers as many of `forms` as can be lowered before any of them runs, and gives a tree for
    /// each. That is at least one, if there are any.
    ///
    /// The batch ends before a form that needs a procedural macro, unless that form is the first,
    /// and after a top-level call of `load` or `eval`, which may define macros.
    ///
    /// # Errors
    ///
    /// Gives the batch's first error, and leaves the lowerer as it was before the whole batch.
    pub fn lower_batch(
        &mut self,
        forms: &[Sexp],
        host: &mut dyn Host,
    ) -> Result<Vec<Exp>, Diagnostic> {
        self.lower_vetted_batch(forms, host, |_, _| Ok(()))
    }

    /// As [`lower_batch`](Lowerer::lower_batch), where `vet` may refuse the finished batch.
    #[doc(hidden)]
    pub fn lower_vetted_batch(
        &mut self,
        forms: &[Sexp],
        host: &mut dyn Host,
        vet: impl FnOnce(&Lowerer, &[Exp]) -> Result<(), Diagnostic>,
    ) -> Result<Vec<Exp>, Diagnostic> {
        let mut expander = Expander::new(self, host);
        let mut trees = Vec::new();
        for form in forms {
            match expander.form(form) {
                Ok(tree) => trees.push(tree),
                Err(_) if expander.evaluation == Evaluation::Postponed => break,
                Err(error) => {
                    expander.roll_back(0);
                    return Err(error);
                }
            }
            if trees.last().is_some_and(calls_load_or_eval) {
                break;
            }
            expander.evaluation = Evaluation::NotYet;
        }
        vet(expander.lowerer, &trees).inspect_err(|_| expander.roll_back(0))?;
        Ok(trees)
    }

    /// Lowers all of `forms` in spite of errors, and gives a tree for each, and the errors.
    ///
    /// An [`Exp::Unspecified`] stands for each part that was wrong, so the trees are for tools to
    /// look at, and not to be run. Reaching a limit ends lowering early.
    pub fn lower_recovering(
        &mut self,
        forms: &[Sexp],
        host: &mut dyn Host,
    ) -> (Vec<Exp>, Vec<Diagnostic>) {
        let mut expander = Expander::new(self, host);
        let (mut trees, mut errors) = (Vec::new(), Vec::new());
        for form in forms {
            expander.recovered = Some(Vec::new());
            let outcome = expander.form(form);
            let mut found = expander.recovered.take().unwrap_or_default();
            // A body is lowered in two passes, which meet its errors out of order.
            let own = |span: &&Span| span.source() == form.span.source();
            let start =
                |error: &Diagnostic| error.span().filter(own).map(|span| span.range().start);
            osier_reader::sort_compactly(&mut found, |a, b| start(a).cmp(&start(b)));
            errors.append(&mut found);
            trees.push(outcome.unwrap_or_else(|error| {
                errors.push(error);
                Exp::Unspecified(form.span.clone())
            }));
            if errors.last().is_some_and(|error| error.kind() != ErrorKind::Program) {
                expander.lowerer.top_mut().program.is_incomplete = true;
                break;
            }
        }
        (trees, errors)
    }

    /// Lowers a definition of the standard library, in which every free name is a system name.
    pub fn lower_system(&self, form: &Sexp) -> Result<Exp, Diagnostic> {
        let (mut lowerer, mut host) = (self.clone(), ());
        lowerer.max_expansion = Lowerer::DEFAULT_MAX_EXPANSION;
        let mut expander = Expander::new(&mut lowerer, &mut host);
        expander.namespace = NamespaceId::System;
        expander.form(form)
    }

    /// Makes the environment of some import sets. The imports must run before code uses it.
    pub fn environment(
        &mut self,
        import_sets: &[Sexp],
        host: &mut dyn Host,
    ) -> Result<(Environment, Vec<Import>), Diagnostic> {
        let span = import_sets.first().map_or(Span::unknown(), |set| set.span.clone());
        let (namespace, imports) = Expander::new(self, host)
            .transaction(&span, |this| this.import_environment(import_sets))?;
        Ok((Environment(Bindings::Imported(Arc::new(self.top.beside(namespace)))), imports))
    }

    /// Lowers an expression that sees only `environment`. A definition is an error.
    pub fn lower_in(
        &mut self,
        environment: &Environment,
        form: &Sexp,
        host: &mut dyn Host,
    ) -> Result<Exp, Diagnostic> {
        let mut expander = Expander::new(self, host);
        (expander.namespace, expander.environment) = match &environment.0 {
            Bindings::Imported(top) => (NamespaceId::Environment, Some(top)),
            Bindings::Named(version) if expander.is_environment(version.0) => (version.0, None),
            Bindings::Named(_) => return Err(error::unloaded(&form.span)),
        };
        expander.form(form)
    }
}

osier_reader::opaque_debug!(Environment);

fn operator(form: &Sexp) -> Option<&Name> {
    match &form.datum {
        Datum::List(items) | Datum::Dotted(items, _) => items.first()?.as_symbol(),
        _ => None,
    }
}

/// Whether a top-level form calls `load` or `eval`, other than from a procedure that it makes.
fn calls_load_or_eval(tree: &Exp) -> bool {
    let mut unseen = vec![tree];
    while let Some(exp) = unseen.pop() {
        match exp {
            Exp::Var(Var::Global(global, _))
                if global.standard_name().is_some_and(|name| name == "load" || name == "eval") =>
            {
                return true;
            }
            Exp::Lambda(_) => {}
            _ => unseen.extend(exp.children()),
        }
    }
    false
}
