//! Scheme, as a front end like any other.

mod environments;
mod evaluation;
mod host;
mod manual;
mod scoping;
mod script;

use osier_ast::{Exp, Global, Home, Lowerer, Var};
use osier_reader::{Datum, Diagnostic, Name, Options, Reader, Sexp, Source, Span};
use osier_runtime::{Handle, Value};
pub use scoping::Scoping;
pub(crate) use script::Script;

use crate::driver::{
    Documentation, Evaluator, Language, Role, Services, SystemModule, Translation,
};

/// R7RS Scheme, as a [`Language`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Scheme;

/// What an environment remembers of Scheme.
#[derive(Clone, Default)]
pub struct SchemeState {
    /// The program's macros and the host's forms. None until it is needed, and while it is at work.
    lowerer: Option<Lowerer>,
    /// How the next text is read.
    pub options: Options,
    /// Where a name must be defined before it is compiled.
    pub scoping: Scoping,
}

impl Language for Scheme {
    fn name(&self) -> &'static str {
        "scheme"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["scm", "ss", "sld"]
    }

    fn translate(&self, source: &Source) -> Result<Translation, Diagnostic> {
        Ok(Script::of(source, self.read(source)?, Role::Program).into())
    }

    fn parse(
        &self,
        source: &Source,
        role: Role,
        services: &mut Services<'_>,
    ) -> Result<Translation, Diagnostic> {
        let mut reader = Reader::new(source, services.evaluator.scheme().options);
        let forms = services.read_with(&mut reader, source)?;
        if role == Role::Entry {
            // `#!fold-case` holds for the entries that follow.
            services.evaluator.scheme().options = reader.options();
        } else if role != Role::Program && source.path().is_some() {
            services.evaluator.lowerer().seek_libraries_beside(&source.span(0..0));
        }
        let mut script = Script::of(source, forms, role);
        script.heeds_scoping = true;
        Ok(script.into())
    }

    fn names(&self) -> Vec<Name> {
        Lowerer::standard().names()
    }

    fn manual(&self) -> Vec<Documentation> {
        manual::entries()
    }

    fn reader_options(&self) -> Option<Options> {
        Some(Options::scheme())
    }

    fn modules(&self) -> &'static [&'static SystemModule] {
        static MODULES: &[&SystemModule] = &[&evaluation::LIBRARY];
        MODULES
    }

    fn visible_names(&self, home: &Home, services: &mut Services<'_>) -> Vec<Name> {
        services.evaluator.lowerer().names_in(home)
    }

    fn binds(&self, global: &Global, services: &mut Services<'_>) -> bool {
        services.evaluator.lowerer().is_bound(global)
    }

    /// Keywords stay keywords, whatever another language defines.
    fn declare(&self, name: &Name, services: &mut Services<'_>) {
        let lowerer = services.evaluator.lowerer();
        if !lowerer.is_visible(name) {
            lowerer.declare(name.clone());
        }
    }

    fn stand_in(&self, global: &Global, services: &mut Services<'_>) -> Option<Global> {
        services.evaluator.lowerer().stand_in(global)
    }

    fn advise(&self, global: &Global, span: &Span, services: &mut Services<'_>) -> Option<String> {
        let cost = services.evaluator.lowerer().cost_of_advice(global);
        services.spend(cost);
        let scoping = services.evaluator.scheme().scoping.clone();
        scoping.advise(services.evaluator.lowerer(), global, span)
    }

    fn advise_on_call(&self, operator: Value<'_>) -> Option<&'static str> {
        match operator {
            _ if operator.is_number() => Some(
                "the operator comes first, as in (+ 1 2); a list of data is quoted, as in '(1 2)",
            ),
            Value::UNSPECIFIED => {
                Some("parentheses make a call; to run steps in turn, use `begin`")
            }
            _ => None,
        }
    }
}

/// A host names things as a program in Scheme does.
impl Evaluator<'_> {
    /// What this environment remembers of Scheme.
    pub fn scheme(&mut self) -> &mut SchemeState {
        self.language_state()
    }

    /// The lowerer of Scheme, which holds the program's macros and the host's forms.
    pub fn lowerer(&mut self) -> &mut Lowerer {
        self.scheme().lowerer.get_or_insert_with(Lowerer::standard)
    }

    /// The value that `name` has at the program's top level.
    pub fn get(&mut self, name: &str) -> Option<Handle> {
        if let Ok(Some(value)) = self.global(&Global::program(name)) {
            return Some(value);
        }
        match &self.lowerer().clone().lower(&Sexp::from(Datum::Symbol(name.into()))).ok()? {
            Exp::Var(Var::Global(global, _)) => self.global(global).ok()?,
            _ => None,
        }
    }

    /// Binds `name` at the program's top level, where it then is no keyword.
    pub fn define(&mut self, name: &str, value: &Handle) -> Result<(), Diagnostic> {
        self.define_global(&Global::program(name), value)?;
        self.lowerer().give(name);
        Ok(())
    }
}
