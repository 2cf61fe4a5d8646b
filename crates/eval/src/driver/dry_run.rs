//! Lowering a program that is not run, for a dump or a check.
//!
//! Its procedural macros have to run all the same, and may call what the program has defined before
//! their use. So those definitions are evaluated, and nothing else. A check does that in a sandbox.

use std::collections::BTreeSet;
use std::io;

use hashbrown::{HashMap, HashSet};
use osier_ast::{Def, Exp, Global, Home, Var};
use osier_reader::{Diagnostic, ErrorKind};
use osier_runtime::clock::Instant;
use osier_stdlib::Io;
use osier_vm::Machine;

use super::{EnvData, Evaluator, Findings, Services, Translation};

/// The most that all the macros of one check may spend, however high the limits are.
const FUEL: u64 = 200_000_000;
const MEMORY: usize = 256 << 20;

#[derive(Default)]
pub(crate) struct DryRun {
    /// The program's trees so far.
    pub trees: Vec<Exp>,
    /// For each need, the trees that would meet it and have not been evaluated.
    waiting: HashMap<Need, Vec<usize>>,
    /// What the macros so far may come to use.
    needs: HashSet<Need>,
    /// The trees that may have an effect, and have not been evaluated.
    skipped: HashSet<usize>,
    /// The error of the last definition that was evaluated and failed.
    failure: Option<Diagnostic>,
    pub sandbox: Option<Sandbox>,
    pub findings: Findings,
}

/// An environment with fixed limits and no grants, whose output is dropped.
pub(crate) struct Sandbox {
    pub machine: Machine,
    pub data: EnvData,
    started: Instant,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Need {
    Variable(Global),
    Libraries,
}

impl Need {
    fn of(global: &Global) -> Need {
        if matches!(global.home, Home::Library(_)) {
            return Need::Libraries;
        }
        let mut variable = global.clone();
        variable.default = None;
        Need::Variable(variable)
    }
}

impl DryRun {
    /// One for a check, which leaves the environment of `evaluator` alone.
    pub fn sandboxed(evaluator: &Evaluator<'_>) -> DryRun {
        let (mut machine, outer) = (Machine::default(), &evaluator.data);
        let limits = outer.limits.fuel(outer.limits.fuel.map_or(FUEL, |fuel| fuel.min(FUEL)));
        let limits = limits.memory(limits.memory.min(MEMORY));
        machine.set_memory_limit(limits.memory);
        machine.heap().meter.share_interrupt(&evaluator.machine.heap().meter);
        machine.heap().enter(|cx| {
            cx.state::<Io>().set_output(io::sink());
            cx.state::<Io>().set_error_output(io::sink());
        });
        let (modules, languages) = (outer.modules.clone(), outer.languages.clone());
        let data = EnvData { limits, modules, languages, ..EnvData::new(outer.languages.default) };
        DryRun {
            sandbox: Some(Sandbox { machine, data, started: Instant::now() }),
            ..Self::default()
        }
    }

    /// Lowers the next step of `program`, and tells whether there was one.
    pub fn step(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        program: &mut Translation,
    ) -> Result<bool, Diagnostic> {
        let Some(tree) = Services::dry(evaluator, self).next_tree(program)? else {
            return Ok(false);
        };
        let met = definitions(&tree).filter_map(|def| match def {
            Def::Val(it, _) if it.global.home == Home::Program => Some(Need::of(&it.global)),
            Def::Import(_) => Some(Need::Libraries),
            _ => None,
        });
        let mut met: Vec<_> = met.collect();
        for need in &met {
            self.waiting.entry(need.clone()).or_default().push(self.trees.len());
        }
        self.skipped.extend(may_have_effect(&tree).then_some(self.trees.len()));
        self.trees.push(tree);
        met.retain(|need| self.needs.contains(need));
        self.supply(evaluator, met).map(|()| true)
    }

    /// Evaluates the definitions of `globals` and of what those use, now and as they come.
    pub(super) fn need<'g>(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        globals: impl Iterator<Item = &'g Global>,
    ) -> Result<(), Diagnostic> {
        self.supply(evaluator, globals.map(Need::of).collect())
    }

    fn supply(
        &mut self,
        outer: &mut Evaluator<'_>,
        mut needs: Vec<Need>,
    ) -> Result<(), Diagnostic> {
        let mut due = BTreeSet::new();
        while let Some(need) = needs.pop() {
            for index in self.waiting.remove(&need).unwrap_or_default() {
                if due.insert(index) {
                    needs.extend(globals_in(&self.trees[index]).map(Need::of));
                }
            }
            self.needs.insert(need);
        }
        due.into_iter().try_for_each(|index| {
            self.skipped.remove(&index);
            match run(self.sandbox.as_mut(), outer, |runner| runner.eval(&self.trees[index])) {
                Err(error) if error.kind() == ErrorKind::Limit => Err(error),
                // If this has failed, so will the macro that uses it, and that is reported.
                outcome => {
                    self.failure = outcome.err().or(self.failure.take());
                    Ok(())
                }
            }
        })
    }

    /// Adds to the `error` of a macro what a run would have done before it, and a check has not.
    pub(super) fn qualify(&self, error: Diagnostic) -> Diagnostic {
        let is_failure =
            error.code().starts_with("osier::run::") && !error.code().ends_with("syntax_error");
        let doubt = match &self.failure {
        _ if !is_failure || self.sandbox.is_none() => return error,
        Some(failure) => format!("a check could not run an earlier definition: {failure}"),
        None if self.skipped.is_empty() => return error,
        None => "a check did not run the earlier expressions; if the macro depends on their effects, the program may still run".into(),
    };
        let help = error.help().map(|own| format!("\n{own}")).unwrap_or_default();
        error.with_help(doubt + &help)
    }
}

/// Does `work` in the sandbox if there is one, where all work shares one budget.
pub(super) fn run<T>(
    sandbox: Option<&mut Sandbox>,
    outer: &mut Evaluator<'_>,
    work: impl FnOnce(&mut Evaluator<'_>) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let Some(Sandbox { machine, data, started }) = sandbox else { return work(outer) };
    let (budget, spent) = (data.limits.budget(started.elapsed()), machine.fuel_spent());
    let outcome = Evaluator { machine, data, state: &mut () }.metered(budget, spent, work);
    outcome.map_err(|error| match error.kind() {
        ErrorKind::Limit => error
            .with_help("a check caps the fuel and memory of macros, however high the limits are"),
        _ => error,
    })
}

/// Whether running a top-level tree may change what the program's variables hold.
fn may_have_effect(tree: &Exp) -> bool {
    let acts = |exp: &Exp| {
        !matches!(exp, Exp::Lambda(_)) && globals_in(exp).any(|it| it.home != Home::System)
    };
    match tree {
        Exp::Def { .. } => {
            definitions(tree).any(|def| matches!(def, Def::Val(_, it) | Def::Exp(it) if acts(it)))
        }
        _ => acts(tree),
    }
}

/// The definitions at the root of a top-level tree.
pub(crate) fn definitions(tree: &Exp) -> impl Iterator<Item = &Def> {
    let root = if let Exp::Def { def, .. } = tree { Some(def) } else { None };
    root.into_iter().flat_map(|def| def.walk())
}

pub(crate) fn globals_in(tree: &Exp) -> impl Iterator<Item = &Global> {
    tree.walk().filter_map(|exp| match exp.used_variable()? {
        Var::Global(global, _) => Some(global),
        Var::Local(..) => None,
    })
}
