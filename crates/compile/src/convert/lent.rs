//! For a debugger: an expression that sees the variables of a stopped frame.
//!
//! ```text
//! (set! sum (+ n 1))    ⇒    (let ((n 5) ([sum] the frame's box)) (set! [sum] (+ n 1)))
//! ```
//!
//! A front end knows nothing of the frame, and takes its variables for globals. Making locals of them
//! here serves every language.

use osier_ast::{Exp, Local, Var};
use osier_reader::{Name, Source, Span};
use osier_runtime::{Result, Value, unprefixed};
use osier_vm::bytecode::Subject;
use osier_vm::{Cell, refusal};

use super::{Converter, Meaning, with_values};
use crate::tree::{Function, Kind, Node};

pub(super) struct Lent {
    source: Source,
    locals: Vec<Local>,
}

impl<'h> Converter<'_, '_, 'h> {
    pub fn in_frame(
        &mut self,
        exp: &Exp,
        source: &Source,
        variables: &[(Name, Value<'h>)],
    ) -> Result<Function<'h>> {
        let (mut locals, mut values) = (Vec::new(), Vec::new());
        for (name, value) in variables {
            let local = Local::introduced(name.clone(), Span::unknown());
            self.assigned.extend(Cell::from_value(*value).map(|_| local.id()));
            values.push((self.declare(&local), Kind::Constant(*value).into()));
            locals.push(local);
        }
        (self.probes, self.lent) = (None, Some(Lent { source: source.clone(), locals }));
        let function = self.top_level(exp)?;
        Ok(Function { body: with_values(values, function.body), ..function })
    }

    /// The frame's variable that `var` names. A name that a macro has introduced is none.
    fn lent_for(&self, var: &Var) -> Option<Var> {
        let (lent, Var::Global(global, span)) = (self.lent.as_ref()?, var) else { return None };
        let name = unprefixed(&global.name);
        let is_typed = span.source() == Some(&lent.source) && span.text().starts_with(name);
        let local = lent.locals.iter().find(|local| is_typed && local.name() == name)?;
        Some(Var::Local(local.clone(), span.clone()))
    }

    pub(super) fn with_lent(&mut self, exp: &Exp) -> Result<Node<'h>> {
        match exp {
            Exp::Var(var) if let Some(var) = self.lent_for(var) => self.var(&var),
            Exp::Call { callee, args, span }
                if let Exp::Var(var) = &**callee
                    && let Some(var) = self.lent_for(var) =>
            {
                self.call(&Exp::Var(var), args, span)
            }
            Exp::Set { target, value, span }
                if let Some(Var::Local(local, named)) = self.lent_for(target) =>
            {
                match self.look_up(&local, &named)? {
                    Meaning::Variable(var) if self.is_assigned(&local) => {
                        let place = self.place(span, Subject::Local(local.name().clone()));
                        Ok(Kind::SetLocal(var, self.exp(value)?, place).into())
                    }
                    _ => Err(refusal::impure(&format!("assign `{}`", local.name())).with_help(
                        "a debugger can assign only a local variable that the program assigns",
                    )),
                }
            }
            _ => self.any_exp(exp),
        }
    }
}
