//! What a procedure tells of itself, and what the machine tells of a run.

use osier_reader::{Caller, Diagnostic, Span};
use osier_runtime::{Handle, unprefixed};
use osier_vm::profile::CallTree;
use osier_vm::{Description, Signature};

use super::Evaluator;

impl Evaluator<'_> {
    /// How `value` may be called, and the parameters and documentation of each of its clauses; `None`
    /// if it is no procedure.
    pub fn inspect(
        &mut self,
        value: &Handle,
    ) -> Result<Option<(Signature, Vec<Description>)>, Diagnostic> {
        let found = self.link(|linker| {
            let value = linker.cx().value(value)?;
            // Only a standard procedure does not know its parameters until it is compiled.
            let own = Description::of_clauses(value);
            if own.is_none() {
                osier_compile::force(linker, value)?;
            }
            Ok(Signature::of(value).map(|signature| (signature, own)))
        })?;
        Ok(found.map(|(mut signature, own)| {
            let clauses = own.unwrap_or_else(|| {
                let clauses = self.standard_description(&signature).map(|it| vec![it]);
                signature.name = signature.name.take().map(|name| unprefixed(&name).into());
                let unnamed = signature.arities.iter().copied().map(Description::of_arity);
                clauses.unwrap_or_else(|| unnamed.collect())
            });
            (signature, clauses)
        }))
    }

    /// The innermost place in the user's code that is being run.
    pub fn call_span(&self) -> Span {
        self.machine.current_span()
    }

    /// The calls in the user's code that are under way, innermost first.
    pub fn callers(&self) -> Vec<Caller> {
        self.machine.callers()
    }

    /// Starts a new profile.
    pub fn start_profiling(&mut self) -> std::io::Result<()> {
        self.machine.start_profiling()
    }

    /// Ends the profile, if one has been started.
    pub fn stop_profiling(&mut self) -> Option<CallTree> {
        self.machine.stop_profiling()
    }

    fn standard_description(&self, signature: &Signature) -> Option<Description> {
        let (usage, doc) = self.data.modules.find(signature.name.as_ref()?)?.describe();
        let first = usage.as_deref()?.split(") or (").next()?.trim_end_matches(')');
        Some(Description { parameters: first.split_once(' ').unwrap_or_default().1.into(), doc })
    }
}
