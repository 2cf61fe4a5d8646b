//! Procedures, as far as they can be understood without the evaluator that makes them.

use super::{Keyword, Symbol};
use crate::builtin::Builtin;
use crate::layout::{Kind, Object, code};
use crate::value::Value;
use crate::word::Tag;
use crate::{Cx, Fault, Result};

typed_value!(
    /// Anything that can be called.
    Procedure,
    "a procedure",
    |value| value.word().has_tag(Tag::Procedure)
);

/// What a procedure is.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum ProcedureKind<'h> {
    /// A procedure of the standard library, or the host's, with its name.
    Primitive(&'h str),
    /// A `lambda`, a `case-lambda` or a record procedure, with its name if it has one.
    Closure(Option<&'h str>),
    /// A parameter object.
    Parameter {
        /// Its value outside any `parameterize`.
        value: Value<'h>,
        /// The procedure that `parameterize` passes values through, or `#f`.
        converter: Value<'h>,
    },
    /// A continuation.
    Continuation,
}

impl<'h> Procedure<'h> {
    /// The builtin, if this is one.
    #[doc(hidden)]
    #[inline]
    pub fn builtin(self) -> Option<&'static Builtin> {
        // SAFETY: a primitive holds the address of a static builtin.
        self.0.object(Kind::Primitive).map(|object| unsafe { &*object.field(1).as_foreign() })
    }

    /// Changes the value that a parameter object has outside any `parameterize`.
    #[doc(hidden)]
    pub fn set_parameter(self, cx: Cx<'h>, value: Value<'h>) -> Result<()> {
        if self.0.kind() != Some(Kind::Parameter) {
            return Err(Fault::wrong_type(cx, "a parameter", self.0));
        }
        cx.check_mutable(self.0)?;
        let object = Object(self.0.word().untag(Tag::Procedure));
        // SAFETY: the slot is in a live parameter object that is not frozen.
        unsafe { cx.0.store(object.slot(1), value.word()) };
        Ok(())
    }

    /// What it is.
    pub fn kind(self) -> ProcedureKind<'h> {
        let object = Object(self.0.word().untag(Tag::Procedure));
        // SAFETY: each kind has the fields that `Kind` lists, and they hold live values.
        let field = |object: Object, index| unsafe { Value::from_word(object.field(index)) };
        // What belongs to the standard library or the host has its name as a keyword.
        let named = |name: Value<'h>| match name.cast::<Keyword<'h>>() {
            Some(standard) => ProcedureKind::Primitive(standard.name()),
            None => ProcedureKind::Closure(name.cast().map(Symbol::name)),
        };
        match (self.builtin(), self.0.kind()) {
            (Some(builtin), _) => ProcedureKind::Primitive(builtin.name),
            (_, Some(Kind::Parameter)) => {
                ProcedureKind::Parameter { value: field(object, 1), converter: field(object, 2) }
            }
            (_, Some(Kind::Continuation)) => ProcedureKind::Continuation,
            (_, Some(Kind::Named)) => named(field(object, 1)),
            (_, Some(Kind::Cases)) => {
                // SAFETY: the object is live.
                let has_clause = unsafe { object.header() }.fields() > 1;
                let first = has_clause.then(|| Procedure(field(object, 1)).kind());
                first.unwrap_or(ProcedureKind::Closure(None))
            }
            _ => named(field(Object(field(object, 0).word().address()), code::NAME)),
        }
    }
}
