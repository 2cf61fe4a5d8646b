//! The special forms, each lowered straight to the core: nothing is rewritten to other syntax, so
//! no derived form depends on what its user has bound.
//!
//! What needs the run time calls a system procedure whose name starts with `%`.

mod binding;
mod conditional;
mod control;
mod definition;
mod matching;
mod options;
mod procedure;
mod quotation;
mod record;
mod requirement;
mod values;

use osier_reader::{Datum, Number, Real, Sexp, Span};

pub(crate) use procedure::name_procedure;
pub(crate) use values::ValueCount;

use crate::Exp;

fn constant(datum: Datum, span: &Span) -> Exp {
    Exp::Literal(Sexp::new(datum, span.clone()))
}

fn index(index: usize) -> Datum {
    Datum::Number(Number::Real(Real::Int(index as i64)))
}
