//! Programs a stage or a step at a time, as a command line or a REPL takes them.

use osier_ast::Exp;
use osier_eval::{Language, Listing, Role, Translation};

use crate::{Context, FromValue, IntoSource, Procedure, Result};

/// Programs, a stage at a time. Within [`Engine::evaluate`](crate::Engine::evaluate) the stages share
/// one budget.
///
/// ```
/// use osier::eval::{Role, Scheme};
///
/// let mut engine = osier::Engine::new();
/// let answers = engine.evaluate(|cx| {
///     let mut entry = cx.parse(&Scheme, "(+ 1 2) (* 3 4)", Role::Entry)?;
///     std::iter::from_fn(|| cx.step::<u32>(&mut entry).transpose()).collect::<Result<Vec<_>, _>>()
/// })?;
/// assert_eq!(answers, [3, 12]);
/// # Ok::<(), osier::Error>(())
/// ```
impl Context<'_> {
    /// Parses `script` as a text of `language`. Nothing is lowered or run yet.
    pub fn parse(
        &mut self,
        language: &dyn Language,
        script: impl IntoSource,
        role: Role,
    ) -> Result<Translation> {
        self.inner.parse(language, &script.into_source()?, role)
    }

    /// Runs the rest of `program`, and gives the value of its last step.
    pub fn run<T: FromValue>(&mut self, mut program: Translation) -> Result<T> {
        self.evaluate(|context| {
            let value = context.inner.run_rest(&mut program)?;
            context.result(value, program.place())
        })
    }

    /// Runs the next step of `program`, and gives its value; `None` after the last.
    pub fn step<T: FromValue>(&mut self, program: &mut Translation) -> Result<Option<T>> {
        self.evaluate(|context| {
            context
                .inner
                .step(program)?
                .map(|value| context.result(value, program.place()))
                .transpose()
        })
    }

    /// The tree of the next step of `program`. Its later steps may rely on that having run.
    pub fn next_tree(&mut self, program: &mut Translation) -> Result<Option<Exp>> {
        self.inner.next_tree(program)
    }

    /// A procedure of no arguments that evaluates `tree`.
    pub fn compile_tree(&mut self, tree: &Exp) -> Result<Procedure> {
        self.inner.evaluate(|inner| inner.compile(tree)).map(Procedure::new)
    }

    /// The trees of the rest of `program`. Nothing runs but what its macros need.
    pub fn lower(&mut self, program: Translation) -> Result<Vec<Exp>> {
        self.inner.lower(program)
    }

    /// See [`Env::disassemble`](osier_eval::Env::disassemble).
    pub fn disassemble(&mut self, program: &[Exp]) -> Result<Vec<Listing>> {
        self.inner.disassemble(program)
    }
}
