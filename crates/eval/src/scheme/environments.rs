//! Loading, replacing and unloading named environments. The lowerer keeps their versions.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use osier_ast::{Future, Global, Home, LibraryName, VersionId, near_name};
use osier_reader::{Datum, Diagnostic, Name, Opaque, Reader, Sexp, Source};
use osier_runtime::Handle;
use osier_vm::refusal;

use super::{Scheme, Script};
use crate::driver::{Evaluator, Language, Role, Services, Translation};

/// With the name `"app audio"`, scripts can `(import (app audio))`.
fn library_name(name: &str) -> LibraryName {
    LibraryName::new(name.split_whitespace())
}

fn addition(version: VersionId, forms: Vec<Sexp>) -> Translation {
    let mut script = Script::new(forms, Role::Addition);
    script.environment = Some(version.into());
    script.into()
}

impl Evaluator<'_> {
    /// Runs `source` in a new version of the environment `name`, which becomes the current one if
    /// all goes well.
    pub fn load_environment(&mut self, name: &str, source: &Source) -> Result<(), Diagnostic> {
        self.refuse_if_pure("load an environment")?;
        let name = library_name(name);
        if self.lowerer().has_library(&name) {
            let message = format!("an environment cannot take the name of the library {name}");
            return Err(Diagnostic::error("osier::syntax::duplicate", message).with_help(
                "give the names of environments a first word of their own, such as `plugin`",
            ));
        }
        let version = self.lowerer().begin_version(&name);
        let run = || self.evaluate(|this| this.run_version(version, source));
        // A host's form may panic.
        let outcome = catch_unwind(AssertUnwindSafe(run));
        if self.lowerer().settle_version(&name, version, matches!(outcome, Ok(Ok(())))) {
            self.data.links.sweep(self.machine.heap());
        }
        outcome.unwrap_or_else(|payload| resume_unwind(payload))
    }

    fn run_version(&mut self, version: VersionId, source: &Source) -> Result<(), Diagnostic> {
        let forms = self.read_scheme(source)?;
        self.data.switch_to(&Scheme);
        let mut services = Services::new(self);
        let bytes = forms.iter().map(Sexp::size_in_bytes).sum();
        let reservation = services.reservation(bytes, &source.span(0..0))?;
        let tree = services.with_lowerer(|lowerer, host| {
            // `eval_in` and the host may define more.
            lowerer.set_future(Future::Open);
            lowerer.lower_version(version, &forms, host)
        })?;
        drop((forms, reservation));
        if !self.has_resolver() {
            let scoping = self.scheme().scoping.clone();
            scoping.check(self.lowerer(), std::slice::from_ref(&tree))?;
        }
        let body = self.compile(&tree)?;
        drop(tree);
        self.call(&body, &[]).map(drop)
    }

    fn read_scheme(&mut self, source: &Source) -> Result<Vec<Sexp>, Diagnostic> {
        // The default language is the main environment's.
        let default = std::mem::replace(self.default_language(), &Scheme);
        let language = self.language_of(source).map(|it| it.name());
        *self.default_language() = default;
        if language? != Scheme.name() {
            let message = "a named environment can only hold Scheme";
            return Err(Diagnostic::error("osier::read::unknown_language", message)
                .at(source.span(0..0), "this is in another language"));
        }
        self.collect_if_due()?;
        let mut reader = Reader::new(source, self.scheme().options);
        Services::new(self).read_with(&mut reader, source)
    }

    /// Forgets the environment `name`, and tells whether there was one.
    pub fn unload_environment(&mut self, name: &str) -> Result<bool, Diagnostic> {
        self.refuse_if_pure("unload an environment")?;
        let was_there = self.lowerer().remove_environment(&library_name(name));
        self.data.links.sweep(self.machine.heap());
        Ok(was_there)
    }

    /// Parses `source` as an addition to the environment `name`.
    pub fn parse_in(&mut self, name: &str, source: &Source) -> Result<Translation, Diagnostic> {
        let version = self.version(name)?;
        Ok(addition(version, self.evaluate(|it| it.read_scheme(source))?))
    }

    /// The addition to the environment `name` that defines `variable` as `value`.
    pub fn definition_in(
        &mut self,
        name: &str,
        variable: &str,
        value: Handle,
    ) -> Result<Translation, Diagnostic> {
        let [keyword, variable] = ["define", variable].map(|it| Datum::Symbol(it.into()));
        let items = [keyword, variable, Datum::Opaque(Opaque::new(value))].map(Sexp::from);
        Ok(addition(self.version(name)?, vec![Datum::List(items.into()).into()]))
    }

    /// The value of a variable that the environment `name` has defined.
    pub fn get_in(&mut self, name: &str, variable: &str) -> Result<Option<Handle>, Diagnostic> {
        let found = self.global(&Global::new(Home::Environment(library_name(name)), variable))?;
        if found.is_some() { Ok(found) } else { self.version(name).map(|_| None) }
    }

    /// The variables that the environment `name` has defined, in the order of its text.
    pub fn definitions_in(&mut self, name: &str) -> Result<Vec<Name>, Diagnostic> {
        let version = self.version(name)?;
        let variables = self.lowerer().version_variables(version).into_iter();
        Ok(variables
            .filter(|it| self.data.links.globals.is_defined(it))
            .map(|it| it.name)
            .collect())
    }

    /// The names of the environments, oldest first.
    pub fn environment_names(&mut self) -> Vec<String> {
        self.lowerer().environment_names().map(|name| name.parts().join(" ")).collect()
    }

    fn version(&mut self, name: &str) -> Result<VersionId, Diagnostic> {
        self.lowerer().current_version(&library_name(name)).ok_or_else(|| {
            let message = format!("there is no environment `{name}`");
            let advice = near_name(name, self.environment_names().into_iter().map(Name::from));
            let error = Diagnostic::error("osier::run::no_environment", message);
            advice.into_iter().fold(error, Diagnostic::with_help)
        })
    }

    fn refuse_if_pure(&self, what: &'static str) -> Result<(), Diagnostic> {
        if self.machine.is_pure() { Err(self.diagnose(refusal::impure(what))) } else { Ok(()) }
    }
}
