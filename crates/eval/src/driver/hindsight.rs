//! What an environment can tell of the programs that it has run.

use std::cmp::Reverse;

use hashbrown::HashSet;
use osier_ast::{Exp, Home};
use osier_reader::{Diagnostic, ErrorKind, Source};
use osier_runtime::{Handle, RecordType};
use osier_vm::RecordProcedure;

use super::{DryRun, Evaluator, Role, Services};

/// A record type that a top-level `define-record-type` has made.
pub struct DefinedType {
    /// The name of its library, as it is written; empty for the program.
    pub library: String,
    /// The type.
    pub value: Handle,
}

impl Evaluator<'_> {
    /// The trees of `sources`, as far as each can be lowered. As in a check, their macros run in a
    /// sandbox, and nothing changes.
    pub fn lower_again(&mut self, sources: &[Source]) -> Result<Vec<Exp>, Diagnostic> {
        let lower = |this: &mut Evaluator<'_>| {
            let mut dry_run = DryRun::sandboxed(this);
            for source in sources {
                let outcome = this.language_of(source).and_then(|language| {
                    let services = Services::dry(this, &mut dry_run);
                    let mut program = services.parse(language, source, Role::Reload)?;
                    while dry_run.step(this, &mut program)? {}
                    Ok(())
                });
                outcome
                    .or_else(|it| if it.kind() == ErrorKind::Limit { Err(it) } else { Ok(()) })?;
            }
            Ok(dry_run.trees)
        };
        self.tentatively(|this| this.evaluate(lower), |_| false)
    }

    /// The record types that the variables of the program and of its libraries lead to, newest first.
    pub fn record_types(&mut self) -> Result<Vec<DefinedType>, Diagnostic> {
        self.visit(|cx| {
            let mut found = Vec::new();
            for (time, home, name, value) in self.data.links.globals.defined(cx) {
                cx.charge(1)?;
                // A type may have no variable of its own, but its procedures know it.
                let of = value.cast().or_else(|| RecordProcedure::of(value)?.1.cast());
                if let Some::<RecordType<'_>>(of) = of.filter(|_| *home != Home::System) {
                    // Under another name it may be a leftover, or a copy from another library.
                    found.push((Reverse((of.name() == name.as_str(), time)), home, of.value()));
                }
            }
            osier_reader::sort_compactly(&mut found, |(a, ..), (b, ..)| a.cmp(b));
            let mut seen = HashSet::new();
            found.retain(|&(.., of)| seen.insert(of));
            let defined = found.into_iter().map(|(_, home, of)| {
                let library = match home {
                    Home::Library(library) => library.to_string(),
                    _ => String::new(),
                };
                DefinedType { library, value: cx.root(of) }
            });
            Ok(defined.collect())
        })
    }
}
