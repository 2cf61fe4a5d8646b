//! Forms of Scheme as the steps of a program.

use std::vec;

use osier_ast::{Environment, Exp, Future, Host, Lowerer};
use osier_reader::{Datum, Diagnostic, ErrorKind, LangLine, Name, Sexp, Source};
use osier_runtime::Reservation;

use super::{Scheme, Scoping};
use crate::driver::{Role, Services, Translation};

/// As many forms as can be are lowered before any of them runs, so that an ill-formed program does
/// nothing.
pub(crate) struct Script {
    forms: vec::IntoIter<Sexp>,
    lowered: vec::IntoIter<Exp>,
    role: Role,
    future: Future,
    /// All that the forms see, if that is not the program's top level.
    pub(super) environment: Option<Environment>,
    pub(super) heeds_scoping: bool,
    /// Whether the value of each top-level expression is written, as Racket does.
    shows_results: bool,
    /// For `forms`, from the time that lowering starts.
    reservation: Option<Reservation>,
}

impl Script {
    /// The forms of `source`, as its `#lang` line would have them.
    pub fn of(source: &Source, mut forms: Vec<Sexp>, role: Role) -> Script {
        let line = LangLine::find(source).filter(|line| line.name() == "sicp");
        if let Some(span) = line.as_ref().map(LangLine::span) {
            let word = |name: &str| Sexp::new(Datum::Symbol(name.into()), span.clone());
            let list = |items: [Sexp; 2]| Sexp::new(Datum::List(items.into()), span.clone());
            // Within `begin` it does not hide the prelude.
            let import = list([word("import"), list([word("osier"), word("sicp")])]);
            forms.insert(0, list([word("begin"), import]));
        }
        Script { shows_results: line.is_some(), ..Script::new(forms, role) }
    }

    pub fn new(forms: Vec<Sexp>, role: Role) -> Script {
        let (forms, lowered) = (forms.into_iter(), Default::default());
        let (future, environment) = (Future::Known, None);
        Script {
            forms,
            lowered,
            role,
            future,
            environment,
            heeds_scoping: false,
            shows_results: false,
            reservation: None,
        }
    }

    fn next_tree(&mut self, services: &mut Services<'_>) -> Result<Option<Exp>, Diagnostic> {
        if let (0, forms @ [first, ..]) = (self.lowered.len(), self.forms.as_slice()) {
            let is_start = self.reservation.is_none();
            if is_start {
                let bytes = forms.iter().map(Sexp::size_in_bytes).sum();
                self.reservation = Some(services.reservation(bytes, &first.span)?);
            }
            let is_check = services.findings().is_some();
            // With a resolver, any name may have a meaning.
            let is_strict = self.heeds_scoping && services.evaluator.data.resolver.is_none();
            let scoping = is_strict.then(|| services.evaluator.scheme().scoping.clone());
            if is_start {
                let is_whole = self.role == Role::Program && !services.evaluator.has_resolver();
                let is_known = is_whole && !services.evaluator.lowerer().may_override(forms);
                self.future = match services.will_run() {
                    _ if is_known => Future::Known,
                    true => Future::Open,
                    false => Future::Guessed,
                };
            }
            let (trees, errors) = services.with_lowerer(|lowerer, host| {
                lowerer.set_future(self.future);
                if is_check {
                    self.announce(lowerer, forms, is_start);
                    return Ok(lowerer.lower_recovering(&forms[..1], host));
                }
                self.batch(lowerer, host, is_start, scoping).map(|trees| (trees, Vec::new()))
            })?;
            let is_stopped = errors.iter().any(|error| error.kind() == ErrorKind::Limit);
            let done = self.forms.by_ref().take(if is_stopped { usize::MAX } else { trees.len() });
            let bytes = done.map(|form| form.size_in_bytes()).sum();
            self.reservation.iter_mut().for_each(|reservation| reservation.release(bytes));
            services.findings().into_iter().for_each(|it| it.errors.extend(errors.iter().cloned()));
            self.lowered = trees.into_iter();
        }
        Ok(self.lowered.next().map(|tree| match tree {
            Exp::Def { .. } => tree,
            _ if !self.shows_results => tree,
            _ => {
                let span = tree.span().clone();
                Exp::call_system("%show-result", vec![tree], span)
            }
        }))
    }

    /// Tells the lowerer what is to come, and gives the names that are new to it.
    fn announce(&self, lowerer: &mut Lowerer, forms: &[Sexp], is_start: bool) -> Vec<Name> {
        if is_start && self.role == Role::Program {
            lowerer.begin_program(forms);
        }
        let is_news = is_start || self.role == Role::Entry;
        if is_news { lowerer.scan_definitions(forms) } else { Vec::new() }
    }

    /// Lowers the next forms. If one is wrong, they leave no trace.
    fn batch(
        &self,
        lowerer: &mut Lowerer,
        host: &mut dyn Host,
        is_start: bool,
        scoping: Option<Scoping>,
    ) -> Result<Vec<Exp>, Diagnostic> {
        let forms = self.forms.as_slice();
        if let Some(environment) = &self.environment {
            return lowerer.lower_in(environment, &forms[0], host).map(|tree| vec![tree]);
        }
        let forms = if self.role == Role::Entry { &forms[..1] } else { forms };
        let announced = self.announce(lowerer, forms, is_start);
        let vet = |lowerer: &Lowerer, trees: &[Exp]| {
            scoping.map_or(Ok(()), |it| it.check(lowerer, trees))
        };
        lowerer.set_interactive(self.role == Role::Entry);
        let trees = lowerer.lower_vetted_batch(forms, host, vet);
        lowerer.set_interactive(false);
        trees.inspect_err(|_| lowerer.retract(&announced))
    }
}

impl From<Script> for Translation {
    fn from(mut script: Script) -> Translation {
        Translation::new(&Scheme, move |services| script.next_tree(services))
    }
}
