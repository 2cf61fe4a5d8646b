//! Giving the standard library's globals their values, each when it is first referred to.
//!
//! That happens while compiling, when no code can run. So a definition is a procedure, or an
//! expression simple enough to be worked out here.

use std::sync::Arc;

use osier_ast::{Def, Exp, Global, Var};
use osier_reader::Name;
use osier_runtime::{Procedure, Result, Value, datum};
use osier_vm::bytecode::{CodeInfo, Op};
use osier_vm::{Loader, RecordProcedure, internal};

use super::Linker;
use crate::source::{CodeSource, Lower};

/// What the compiler needs to know of the standard library.
pub trait SystemNamespace {
    /// What `name` is defined as.
    fn definition<'h>(&self, loader: &Loader<'_, 'h>, name: &Name) -> Result<SystemItem<'h>>;

    /// The builtin whose instructions the builtin `name` is compiled to.
    fn compiled_as(&self, name: &'static str) -> &'static str;

    /// Whether the procedure `name` ends in a call of the user's code.
    fn is_tail_caller(&self, name: &str) -> bool;
}

/// What a name of the standard library is defined as.
pub enum SystemItem<'h> {
    /// It is no variable.
    Absent,
    /// It has that value.
    Value(Value<'h>),
    /// It is a procedure, whose definition that gives when it is first called.
    Procedure(Box<Lower>),
    /// That tree defines it, and perhaps others.
    Tree(Exp),
}

impl<'h> Linker<'_, 'h> {
    pub(super) fn define_standard(&mut self, global: &Global) -> Result<()> {
        self.cx().heap().meter.free_of_charge(|| {
            let is_falsy = global.name == "not" && self.loader.truth_test() != Op::IfTrue;
            let name = if is_falsy { &Name::from_static("%falsy?") } else { &global.name };
            let value = match self.system.definition(&self.loader, name)? {
                SystemItem::Absent => return Ok(()),
                SystemItem::Tree(tree) => return self.define_all(&tree),
                SystemItem::Value(value) => value,
                SystemItem::Procedure(lower) => CodeSource::Unread(lower).into_closure(
                    &mut self.loader,
                    system_code(global),
                    0,
                )?,
            };
            self.bind(global, value)
        })
    }

    fn define_all(&mut self, tree: &Exp) -> Result<()> {
        let Exp::Def { def, .. } = tree else { return Err(internal()) };
        for def in def.walk() {
            if let Def::Val(defined, exp) = def
                && self.tables.globals.value(self.cx(), &defined.global).is_none()
            {
                let value = self.work_out(exp, &defined.global)?;
                self.bind(&defined.global, value)?;
            }
        }
        Ok(())
    }

    /// The value of `exp`, which is part of the definition of `global`.
    fn work_out(&mut self, exp: &Exp, global: &Global) -> Result<Value<'h>> {
        let cx = self.cx();
        match exp {
            Exp::Literal(literal) => datum::to_value(cx, literal),
            Exp::Var(Var::Global(other, _)) => self.link(other)?.cell.get().ok_or_else(internal),
            Exp::Lambda(lambda) => CodeSource::Lambda(Arc::clone(lambda)).into_closure(
                &mut self.loader,
                system_code(global),
                0,
            ),
            Exp::Call { callee, args, .. } => {
                let callee: Procedure<'h> = cx.expect(self.work_out(callee, global)?)?;
                let args = args.iter().map(|arg| self.work_out(arg, global));
                let args = args.collect::<Result<Vec<_>>>()?;
                match (callee.builtin(), RecordProcedure::of(callee.value())) {
                    (Some(builtin), _) => builtin.call(cx, &args),
                    (_, Some((RecordProcedure::Constructor { .. }, record_type))) => {
                        Ok(cx.record(cx.expect(record_type)?, &args)?.value())
                    }
                    _ => Err(internal()),
                }
            }
            _ => Err(internal()),
        }
    }
}

fn system_code(global: &Global) -> CodeInfo {
    CodeInfo { name: Some(global.name.clone()), is_system: true, ..CodeInfo::default() }
}
