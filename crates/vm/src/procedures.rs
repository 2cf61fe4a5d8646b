//! The procedures whose code is a stub: those of records, parameters, `case-lambda` and control.

use osier_runtime::layout::Kind;
use osier_runtime::{Cx, Fault, RecordType, Result, Symbol, Value, Vector, builtins};

use crate::bytecode::Op;
use crate::code::{self, Code, RECORD_DETAIL, RECORD_TYPE, Stub, procedure, procedure_field};
use crate::signature::Signature;

/// A procedure that only the machine can run.
#[derive(Clone, Copy)]
pub enum Control {
    /// Calls its first argument on the others, of which the last is a list.
    Apply,
    /// Calls its first argument on the multiple values that its second holds.
    ApplyValues,
    /// Calls its argument on the current continuation.
    CallWithContinuation,
    /// `yield`.
    Yield,
}

impl Control {
    /// The procedure, called `name`.
    pub fn procedure<'h>(self, cx: Cx<'h>, name: &str) -> Result<Value<'h>> {
        let stub = match self {
            Control::Apply => &code::APPLY,
            Control::ApplyValues => &code::APPLY_VALUES,
            Control::CallWithContinuation => &code::CAPTURE,
            Control::Yield => &code::YIELD,
        };
        procedure(cx, Kind::Named, stub, &[cx.keyword(name)?.value()])
    }
}

/// What a procedure of a record type does.
pub enum RecordProcedure<'h> {
    /// Makes a record.
    Constructor {
        /// How many arguments it takes.
        count: usize,
        /// For each field, the index of its argument, or false.
        sources: Vector<'h>,
    },
    /// Tests for the type.
    Predicate,
    /// Reads the field with that index.
    Accessor(usize),
    /// Changes the field with that index.
    Modifier(usize),
}

impl<'h> RecordProcedure<'h> {
    /// What `procedure` does, and to which type, if it is one.
    pub fn of(procedure: Value<'h>) -> Option<(RecordProcedure<'h>, Value<'h>)> {
        let detail = || Some(procedure_field(procedure, RECORD_DETAIL)?.word().index());
        let kind = match Code::of(procedure)?.entry().op() {
            Op::EnterConstructor => RecordProcedure::Constructor {
                count: detail()?,
                sources: procedure_field(procedure, RECORD_DETAIL + 1)?.cast()?,
            },
            Op::EnterPredicate => RecordProcedure::Predicate,
            Op::EnterAccessor => RecordProcedure::Accessor(detail()?),
            Op::EnterModifier => RecordProcedure::Modifier(detail()?),
            _ => return None,
        };
        Some((kind, procedure_field(procedure, RECORD_TYPE)?))
    }

    /// Names for its arguments, given the type that it is `of`.
    pub(crate) fn parameters(&self, of: Value<'h>) -> Vec<String> {
        let Some(of) = of.cast::<RecordType<'h>>() else { return Vec::new() };
        match self {
            RecordProcedure::Constructor { sources, .. } => {
                let fields = sources.iter().zip(of.field_names().iter());
                let mut taken: Vec<_> = fields
                    .filter_map(|(source, name)| Some((source.as_fixnum()?, name.cast()?)))
                    .collect();
                osier_reader::sort_compactly(&mut taken, |(a, _), (b, _)| a.cmp(b));
                taken.into_iter().map(|(_, name): (_, Symbol<'h>)| name.name().into()).collect()
            }
            RecordProcedure::Predicate => vec!["obj".into()],
            RecordProcedure::Accessor(_) => vec![of.name().to_string()],
            RecordProcedure::Modifier(_) => vec![of.name().to_string(), "value".into()],
        }
    }
}

fn record_procedure<'h>(
    cx: Cx<'h>,
    stub: &'static Stub,
    (name, record_type): (Symbol<'h>, RecordType<'h>),
    details: &[Value<'h>],
) -> Result<Value<'h>> {
    let fields = [&[name.value(), record_type.value()], details].concat();
    procedure(cx, Kind::Named, stub, &fields)
}

fn field_index<'h>(record_type: RecordType<'h>, index: usize) -> Result<Value<'h>> {
    let count = record_type.field_names().len();
    if index < count { Ok(Value::count(index)) } else { Err(Fault::out_of_range(index, count)) }
}

builtins! {
    /// A procedure that runs the first of `clauses` that takes its arguments.
    #[name = "%case-lambda"]
    fn case_lambda<'h>(cx: Cx<'h>, clauses: &[Value<'h>]) -> Result<Value<'h>> {
        match clauses.iter().find(|clause| clause.kind() != Some(Kind::Closure)) {
            Some(&other) => Err(Fault::wrong_type(cx, "a lambda", other)),
            None => procedure(cx, Kind::Cases, &code::CASES, clauses),
        }
    }

    /// Whether `procedure` can be called with `count` arguments.
    #[name = "%accepts?"]
    fn accepts<'h>(procedure: Value<'h>, count: usize) -> bool {
        Signature::of(procedure).is_some_and(|signature| signature.accepts(count))
    }

    /// A parameter object.
    #[name = "%make-parameter"]
    fn make_parameter<'h>(cx: Cx<'h>, value: Value<'h>, converter: Value<'h>) -> Result<Value<'h>> {
        procedure(cx, Kind::Parameter, &code::PARAMETER, &[value, converter])
    }

    /// A new record type.
    #[name = "%record-type"]
    fn record_type<'h>(cx: Cx<'h>, name: Symbol<'h>, fields: Value<'h>) -> Result<RecordType<'h>> {
        let fields = cx.elements(fields).collect::<Result<Vec<_>>>()?;
        Ok(cx.record_type(name, cx.vector(&fields)?))
    }

    /// A constructor whose arguments go in the fields with those `indices`.
    #[name = "%record-constructor"]
    fn constructor<'h>(
        cx: Cx<'h>,
        of: RecordType<'h>,
        name: Symbol<'h>,
        indices: Value<'h>,
    ) -> Result<Value<'h>> {
        let sources = cx.make_vector(of.field_names().len(), Value::FALSE)?;
        let mut count = 0;
        for index in cx.elements(indices) {
            sources.set(cx, cx.expect(index?)?, Value::count(count))?;
            count += 1;
        }
        record_procedure(cx, &code::CONSTRUCTOR, (name, of), &[Value::count(count), sources.value()])
    }

    /// The predicate of a record type.
    #[name = "%record-predicate"]
    fn predicate<'h>(cx: Cx<'h>, of: RecordType<'h>, name: Symbol<'h>) -> Result<Value<'h>> {
        record_procedure(cx, &code::PREDICATE, (name, of), &[])
    }

    /// The procedure that reads a field.
    #[name = "%record-accessor"]
    fn accessor<'h>(
        cx: Cx<'h>,
        of: RecordType<'h>,
        name: Symbol<'h>,
        index: usize,
    ) -> Result<Value<'h>> {
        record_procedure(cx, &code::ACCESSOR, (name, of), &[field_index(of, index)?])
    }

    /// The procedure that changes a field.
    #[name = "%record-modifier"]
    fn modifier<'h>(
        cx: Cx<'h>,
        of: RecordType<'h>,
        name: Symbol<'h>,
        index: usize,
    ) -> Result<Value<'h>> {
        record_procedure(cx, &code::MODIFIER, (name, of), &[field_index(of, index)?])
    }
}
