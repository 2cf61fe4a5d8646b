//! The parameters and the documentation of any kind of procedure.

use osier_runtime::{Arity, Value};

use crate::bytecode::{Heading, Op};
use crate::code::Code;
use crate::procedures::RecordProcedure;
use crate::signature::{Description, arity, clauses, host_description};

impl Description {
    /// That of each clause of `procedure`; none if the standard library has written it.
    pub fn of_clauses(procedure: Value<'_>) -> Option<Vec<Description>> {
        clauses(procedure).into_iter().map(Description::of_clause).collect()
    }

    fn of_clause(clause: Value<'_>) -> Option<Description> {
        let (code, arity) = (Code::of(clause)?, arity(clause)?);
        if let Some((kind, of)) = RecordProcedure::of(clause) {
            return Some(Description { parameters: kind.parameters(of).join(" "), doc: "".into() });
        }
        if code.entry().op() == Op::EnterHost {
            return host_description(clause)
                .cloned()
                .or_else(|| Some(Description::of_arity(arity)));
        }
        let Heading { parameters, doc } = &code.info().filter(|info| !info.is_system)?.heading;
        let parameters = parameters.join(" ") + if arity.max.is_none() { " ..." } else { "" };
        Some(Description { parameters, doc: doc.as_deref().unwrap_or_default().into() })
    }

    /// That of a function whose parameters have no names.
    pub fn of_arity(Arity { min, max }: Arity) -> Description {
        let required = (1..=min).map(|number| format!("arg{number}"));
        let optional = (min + 1..=max.unwrap_or(min)).map(|number| format!("[arg{number}]"));
        let all = required.chain(optional).chain(max.is_none().then(|| "arg ...".into()));
        Description { parameters: Vec::from_iter(all).join(" "), doc: String::new() }
    }
}
