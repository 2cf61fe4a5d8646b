//! Frozen environments.

use std::sync::Arc;

use osier_reader::Diagnostic;
use osier_runtime::Unshareable;
use osier_vm::{Code, FrozenMachine, Machine};

use crate::driver::{EnvData, Evaluator};
use crate::env::Env;

/// An environment that can no longer change, shared among threads without locks or copies.
///
/// ```
/// use osier_eval::Env;
/// use osier_reader::Source;
///
/// let mut env = Env::new();
/// env.run(&Source::new("rules.scm", "(define rates (vector 1 2 3))"))?;
/// let snapshot = env.freeze()?;
///
/// let worker = std::thread::spawn(move || {
///     snapshot.env().run(&Source::new("guest.scm", "(vector-set! rates 0 99)"))
/// });
/// assert_eq!(worker.join().unwrap().unwrap_err().code(), "osier::run::frozen");
/// # Ok::<(), osier_reader::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Snapshot(Arc<(FrozenMachine, EnvData)>);

impl Snapshot {
    /// A fresh environment on top of this one. It has the same limits, and no grants.
    pub fn env(&self) -> Env {
        let (frozen, data) = &*self.0;
        Env::of(Machine::on_top_of(frozen), data.clone())
    }
}

impl Env {
    /// Makes all that this environment holds immutable, and gives a snapshot of it. The environment
    /// goes on, on top of the snapshot.
    ///
    /// # Errors
    ///
    /// If it holds what threads cannot share, such as a port or a continuation. Nothing is then
    /// frozen.
    pub fn freeze(&mut self) -> Result<Snapshot, Diagnostic> {
        self.flush()?;
        let mut nothing = ();
        let mut evaluator = self.evaluator(&mut nothing);
        evaluator.link(|linker| linker.defer_fallbacks())?;
        compile_all(&mut evaluator)?;
        let frozen = evaluator.machine.freeze().map_err(|fault| evaluator.diagnose(fault))?;
        let Evaluator { machine, data, .. } = evaluator;
        let frozen = frozen.map_err(|Unshareable { type_name, object }| {
            let cells = || data.links.globals.cells();
            let index = machine.idle_heap().first_to_reach(cells().map(|(_, cell)| cell), &object);
            let holder = index.and_then(|index| cells().nth(index));
            let holder =
                holder.map_or("the host".into(), |(global, _)| format!("`{}`", global.name));
            let message =
                format!("cannot freeze: {holder} holds a {type_name}, which threads cannot share");
            Diagnostic::error("osier::run::unshareable", message)
                .with_help("let go of it before freezing")
        })?;
        data.links.freeze(machine.heap());
        let mut data = data.clone();
        data.links.debugging = false;
        Ok(Snapshot(Arc::new((frozen, data))))
    }
}

/// Compiles what was left for its first call, since frozen code cannot be replaced.
fn compile_all(evaluator: &mut Evaluator<'_>) -> Result<(), Diagnostic> {
    loop {
        let waiting = evaluator.machine.idle_heap().find(Code::is_uncompiled);
        let waiting = waiting.map_err(|fault| evaluator.diagnose(fault))?;
        if waiting.is_empty() {
            return Ok(());
        }
        evaluator.link(|linker| {
            waiting.iter().try_for_each(|it| osier_compile::force(linker, linker.cx().value(it)?))
        })?;
    }
}

osier_reader::opaque_debug!(Snapshot);
