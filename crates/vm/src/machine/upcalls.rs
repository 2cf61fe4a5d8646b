//! What the machine asks of whoever drives it.

use std::any::Any;

use osier_reader::Diagnostic;
use osier_runtime::{Cx, Fault, Handle, Procedure, Result, Value};

use super::{Machine, Reply};
use crate::bytecode::GlobalName;
use crate::{Cell, Loader, Signature};

/// The machine's only way to the compiler, the table of globals, the host and the language.
pub trait Upcalls {
    /// Gives `closure`, which is about to be called for the first time, its code.
    fn compile<'h>(&mut self, loader: Loader<'_, 'h>, closure: Value<'h>) -> Result<()>;

    /// Gives `global` that value, or else tells that it cannot be assigned, since it has none. An
    /// assignment comes here only while the cell is empty or [watched](Loader::watch).
    fn store<'h>(
        &mut self,
        loader: Loader<'_, 'h>,
        global: (&GlobalName, Cell<'h>),
        value: Value<'h>,
        how: Store,
    ) -> Result<bool>;

    /// A procedure that the machine leaves work to: `%signal`, `%rewind` or `%set-parameter!`.
    fn procedure<'h>(
        &mut self,
        loader: Loader<'_, 'h>,
        name: &'static str,
    ) -> Result<Procedure<'h>>;

    /// A value for the global of the [running instruction](Machine::place), whose cell is empty.
    fn look_up(&mut self, machine: &mut Machine) -> Result<Option<Handle>>;

    /// Runs what was given to [`Loader::host_function`].
    fn call_host(&mut self, machine: &mut Machine, function: &dyn Any) -> Result<Reply>;

    /// The error for what the running instruction has met, in the user's terms.
    fn explain(&mut self, machine: &mut Machine, misuse: Misuse) -> Fault;

    /// Hears that the run has come to a [probe](Machine::probe).
    fn probe(&mut self, machine: &mut Machine) -> Result<()>;

    /// Hears of an error that no handler will get, while its frames are still there.
    fn uncaught(&mut self, machine: &mut Machine, error: &Diagnostic);

    /// Puts `fault` into words.
    fn diagnose(&self, cx: Cx<'_>, fault: Fault) -> Diagnostic;
}

/// How a global gets a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Store {
    /// By a definition.
    Define,
    /// By an assignment, which needs it to have one already.
    Assign,
}

/// An error whose wording and advice depend on the language.
pub enum Misuse {
    /// A global has no value.
    Unbound,
    /// The user's code calls this, which is no procedure.
    NotAnOperator(Handle),
    /// A procedure does not take so many arguments.
    ArgumentCount(Signature, usize),
}
