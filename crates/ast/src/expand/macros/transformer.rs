//! Hygienic macros whose transformer is a procedure: evaluating it, and calling it on a use.
//!
//! The host gets `(%syntax-transformer procedure)` to evaluate, and applies that to an [`Expansion`],
//! which holds the use and takes the result.

use std::mem;
use std::sync::Arc;

use osier_reader::{Datum, Opaque, Sexp};

use super::Macro;
use super::objects::{Call, Expansion, Site, Symbols};
use crate::expand::Expander;
use crate::expand::early::globals_in;
use crate::host::{no_evaluator, placed};
use crate::syntax::Mark;
use crate::var::fresh_id;
use crate::{Exp, Global, Result, Syntax};

/// What a call of a transformer is charged as, so that the limit on expansion ends a loop in good time.
const UNITS_PER_CALL: usize = 48;

pub(super) struct Procedure {
    value: Opaque,
    /// The globals that its code names.
    needs: Vec<Global>,
    /// The marks in its text.
    pub marks: Vec<Arc<Mark>>,
}

impl Expander<'_> {
    pub(super) fn hygienic_procedure(&mut self, spec: &Syntax) -> Result<Procedure> {
        let span = spec.span();
        // It runs now, so it cannot wait to see what the program will define.
        let code = self.macro_code(span, |this| this.one_way(|this| this.expression(spec)))?;
        let (needs, marks) = (globals_in(&code), spec.marks(&mut self.meter)?);
        if !matches!(code, Exp::Lambda(_)) {
            self.run_early(&needs, span)?;
        }
        let code = Exp::call_system("%syntax-transformer", vec![code], span.clone());
        Ok(Procedure { value: self.evaluate_macro(&code, span)?, needs, marks })
    }

    /// Expands `form`. If that is a `set!`, it has the keyword that is `assigned`.
    pub(super) fn transform(
        &mut self,
        definition: &Macro,
        procedure: &Procedure,
        form: &Syntax,
        assigned: Option<&Syntax>,
    ) -> Result<Syntax> {
        let span = form.span();
        self.need_evaluator(span)?;
        self.meter.charge(UNITS_PER_CALL, span)?;
        self.run_early(&procedure.needs, span)?;
        let call = Call {
            id: fresh_id(),
            name: definition.name.clone(),
            defined_at: definition.span.clone(),
            scope: definition.scope,
            form: form.clone(),
            assigned: assigned.cloned(),
            symbols: Symbols::Refused,
            marks: Default::default(),
            result: None,
        };
        let expansion = Expansion::new(Site {
            call,
            lowerer: self.lowerer.clone(),
            locals: mem::take(&mut self.locals),
            namespace: self.namespace,
            environment: self.environment.cloned(),
        });
        let items =
            [Datum::Symbol(definition.name.clone()), Datum::Opaque(Opaque::new(expansion.clone()))];
        let request = Sexp::new(Datum::List(items.map(Sexp::from).into()), span.clone());
        self.meter.host.lend(self.lowerer);
        let outcome = self.meter.host.transform(&procedure.value, &request);
        let result = expansion.close().and_then(|site| {
            self.locals = site.locals;
            site.call.result
        });
        outcome.map_err(|error| placed(error, span))?;
        result.ok_or_else(|| no_evaluator(span))
    }
}
