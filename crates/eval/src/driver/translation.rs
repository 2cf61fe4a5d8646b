//! Programs, in any language, and the ways to take their steps.

use osier_ast::{Binding, Def, Exp, Home, Local};
use osier_reader::{Diagnostic, Name, Source, Span};
use osier_runtime::{Handle, Reservation};

use super::{DryRun, Evaluator, Language, Role, Services, definitions};
use crate::limits::INTERRUPTED;

type NextTree = dyn FnMut(&mut Services<'_>) -> Result<Option<Exp>, Diagnostic> + Send;

/// A parsed program, which is lowered a step at a time. It is asked for each step's tree only when
/// the one before has run, so its macros can use what it has defined.
pub struct Translation {
    language: &'static dyn Language,
    next_tree: Box<NextTree>,
    warnings: Vec<Diagnostic>,
    /// Where its latest step is written.
    place: Span,
    /// For what was parsed.
    reservations: Vec<Reservation>,
}

impl Translation {
    /// A program whose steps `next_tree` gives, until it gives none. After an error it may be
    /// asked again, by a check, and should go on with the next step.
    pub fn new(
        language: &'static dyn Language,
        next_tree: impl FnMut(&mut Services<'_>) -> Result<Option<Exp>, Diagnostic> + Send + 'static,
    ) -> Translation {
        let (warnings, reservations) = Default::default();
        let (next_tree, place) = (Box::new(next_tree), Span::unknown());
        Translation { language, next_tree, warnings, place, reservations }
    }

    /// Sets what the user should be told before the program runs.
    #[must_use]
    pub fn with_warnings(self, warnings: Vec<Diagnostic>) -> Translation {
        Translation { warnings, ..self }
    }

    /// What the user should be told before the program runs.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Where its latest step is written. Unstable.
    #[doc(hidden)]
    pub fn place(&self) -> &Span {
        &self.place
    }
}

osier_reader::opaque_debug!(Translation);

impl Services<'_> {
    pub(crate) fn parse(
        mut self,
        language: &dyn Language,
        source: &Source,
        role: Role,
    ) -> Result<Translation, Diagnostic> {
        self.evaluator.collect_if_due()?;
        let mut program = language.parse(source, role, &mut self)?;
        program.reservations.append(&mut self.reservations);
        Ok(program)
    }

    pub(crate) fn next_tree(
        mut self,
        program: &mut Translation,
    ) -> Result<Option<Exp>, Diagnostic> {
        self.evaluator.data.switch_to(program.language);
        self.sandbox().into_iter().for_each(|it| it.data.switch_to(program.language));
        let tree = (program.next_tree)(&mut self)?;
        tree.iter().for_each(|tree| program.place = tree.span().clone());
        if !self.evaluator.machine.is_pure() {
            for name in tree.iter().flat_map(defined_names) {
                let languages = self.evaluator.data.languages.all.clone();
                languages.iter().for_each(|language| language.declare(name, &mut self));
            }
        }
        Ok(tree)
    }
}

/// The program's variables that a top-level tree defines, under the names that were written.
pub(super) fn defined_names(tree: &Exp) -> impl Iterator<Item = &Name> {
    definitions(tree).filter_map(|def| match def {
        Def::Val(it, _) if it.global.home == Home::Program && it.global.mark == 0 => {
            Some(&it.global.name)
        }
        _ => None,
    })
}

impl Evaluator<'_> {
    /// Parses `source`, within the limits. Nothing is lowered or run yet.
    pub fn parse(
        &mut self,
        language: &dyn Language,
        source: &Source,
        role: Role,
    ) -> Result<Translation, Diagnostic> {
        self.evaluate(|this| Services::new(this).parse(language, source, role))
    }

    /// The tree of the next step of `program`, which is to run before another is asked for.
    pub fn next_tree(&mut self, program: &mut Translation) -> Result<Option<Exp>, Diagnostic> {
        self.evaluate(|this| Services::new(this).next_tree(program))
    }

    /// The next step of `program`, as a procedure of no arguments.
    pub fn next_step(&mut self, program: &mut Translation) -> Result<Option<Handle>, Diagnostic> {
        self.next_tree(program)?.map(|tree| self.compile_step(tree)).transpose()
    }

    /// Takes a statement out of tail position, as `(let ((v statement)) v)`. Its frame then stays on the
    /// stack, so that an error has a place even when all the calls since were tail calls.
    pub fn compile_step(&mut self, step: Exp) -> Result<Handle, Diagnostic> {
        if let Exp::Def { .. } = step {
            return self.compile(&step);
        }
        let span = step.span().clone();
        let local = Local::introduced("result", span.clone());
        let body = Exp::local(&local, span.clone()).into();
        self.compile(&Exp::Let { bindings: vec![Binding { local, value: step }], body, span })
    }

    /// Runs the next step of `program`, and gives its value; `None` after the last.
    pub fn step(&mut self, program: &mut Translation) -> Result<Option<Handle>, Diagnostic> {
        self.evaluate(|this| this.next_step(program)?.map(|it| this.call(&it, &[])).transpose())
    }

    /// Runs all of `program`, and gives the value of its last step.
    pub fn run(&mut self, mut program: Translation) -> Result<Handle, Diagnostic> {
        self.run_rest(&mut program)
    }

    /// As [`Evaluator::run`], for a caller that still has a use for `program`.
    pub fn run_rest(&mut self, program: &mut Translation) -> Result<Handle, Diagnostic> {
        self.evaluate(|this| {
            let mut last = Handle::UNSPECIFIED;
            while let Some(step) = this.next_step(program)? {
                // What the last step gave must not outlive its use.
                drop(last);
                last = this.call(&step, &[]).map_err(|error| match error.span() {
                    None if error.code() == INTERRUPTED => error.at(program.place(), "before this"),
                    _ => error,
                })?;
            }
            Ok(last)
        })
    }

    /// The trees of `program`. Nothing runs but what its macros need.
    pub fn lower(&mut self, mut program: Translation) -> Result<Vec<Exp>, Diagnostic> {
        let mut lower = |this: &mut Evaluator<'_>| {
            let mut dry_run = DryRun::default();
            while dry_run.step(this, &mut program)? {}
            Ok(dry_run.trees)
        };
        let is_kept = !self.machine.is_pure();
        self.evaluate(|this| if is_kept { lower(this) } else { this.tentatively(lower, |_| false) })
    }

    /// The text of `value` in the notation of `language`.
    pub fn write(&mut self, language: &dyn Language, value: &Handle) -> Result<String, Diagnostic> {
        language.write(value, &mut Services::new(self))
    }

    /// The names that a program in `language` can use, sorted.
    pub fn names(&mut self, language: &dyn Language) -> Vec<Name> {
        Services::new(self).names(language, &Home::Program)
    }
}
