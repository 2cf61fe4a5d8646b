//! The answers to what the machine asks.

use std::any::Any;

use osier_ast::{Global, Home};
use osier_compile::global_of;
use osier_reader::{Diagnostic, Name};
use osier_runtime::{Cx, Fault, Handle, Procedure, Result, Value};
use osier_vm::bytecode::GlobalName;
use osier_vm::{Cell, Loader, Machine, Misuse, Reply, Store, Upcalls, internal};

use super::evaluator::HostCode;
use super::{EnvData, Evaluator, wording};

/// An [`Evaluator`] less its machine, which is running.
pub(super) struct Above<'a> {
    pub data: &'a mut EnvData,
    pub state: &'a mut dyn Any,
}

impl Above<'_> {
    #[inline]
    fn with<'b>(&'b mut self, machine: &'b mut Machine) -> Evaluator<'b> {
        Evaluator { machine, data: self.data, state: self.state }
    }
}

impl Upcalls for Above<'_> {
    fn compile<'h>(&mut self, loader: Loader<'_, 'h>, closure: Value<'h>) -> Result<()> {
        osier_compile::force(&mut self.data.linker(loader), closure)
    }

    fn store<'h>(
        &mut self,
        loader: Loader<'_, 'h>,
        (global, cell): (&GlobalName, Cell<'h>),
        value: Value<'h>,
        how: Store,
    ) -> Result<bool> {
        self.data.linker(loader).store(global_of(global).ok_or_else(internal)?, cell, value, how)
    }

    fn procedure<'h>(
        &mut self,
        loader: Loader<'_, 'h>,
        name: &'static str,
    ) -> Result<Procedure<'h>> {
        let value = self.data.linker(loader).value(&Global::system(Name::from_static(name)))?;
        value.and_then(Value::cast).ok_or_else(internal)
    }

    fn look_up(&mut self, machine: &mut Machine) -> Result<Option<Handle>> {
        // Frozen code sees by name what was defined after the freeze, and other code an import. The
        // place is not cloned, since threads would contend for its source's count of references.
        let global = machine.place().and_then(|it| global_of(it.global()?)).ok_or_else(internal)?;
        let globals = &self.data.links.globals;
        let defined = machine.heap().enter(|cx| Some(cx.root(globals.value(cx, global)?)));
        if defined.is_some() {
            return Ok(defined);
        }
        let (name, fallback) = (global.name.clone(), global.default.clone());
        if matches!(globals.origin(global).home, Home::Environment(_)) {
            let global = global.clone();
            if let Some(value) = self.with(machine).forwarded(&global)? {
                return Ok(Some(value));
            }
        }
        let resolver = self.data.resolver.clone();
        match (resolver.map_or(Ok(None), |it| it(&mut self.with(machine), &name))?, fallback) {
            (None, Some(name)) => Ok(self.with(machine).global(&Global::system(name))?),
            (resolved, _) => Ok(resolved),
        }
    }

    fn call_host(&mut self, machine: &mut Machine, function: &dyn Any) -> Result<Reply> {
        function.downcast_ref::<HostCode>().ok_or_else(internal)?(&mut self.with(machine))
    }

    fn explain(&mut self, machine: &mut Machine, misuse: Misuse) -> Fault {
        wording::explain(&mut self.with(machine), misuse).unwrap_or_else(internal)
    }

    fn probe(&mut self, machine: &mut Machine) -> Result<()> {
        self.with(machine).at_probe()
    }

    fn uncaught(&mut self, machine: &mut Machine, error: &Diagnostic) {
        self.with(machine).at_uncaught(error);
    }

    fn diagnose(&self, cx: Cx<'_>, fault: Fault) -> Diagnostic {
        wording::diagnose(self.data.languages.current, cx, fault)
    }
}
