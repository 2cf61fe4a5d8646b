//! The records that hold zLisp's own kinds of value.
//!
//! A type is known by its name and not its identity, since each heap makes its own, and must
//! understand the records of the snapshot below it too.

use osier_eval::Handle;
use osier_eval::builtin::{Cx, Fault, FromValue, Procedure, Record, RecordType, Result, Value};

/// The first field of every type is the metadata.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Type {
    Vector,
    Map,
    /// A list with metadata, for which a pair has no room.
    List,
    Atom,
    Macro,
}

/// The types that this heap has made.
#[derive(Default)]
struct Types([Option<Handle>; Type::ALL.len()]);

impl Type {
    const ALL: [Type; 5] = [Type::Vector, Type::Map, Type::List, Type::Atom, Type::Macro];

    fn declaration(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Type::Vector => ("%zlisp-vector", &["meta", "length", "root"]),
            Type::Map => ("%zlisp-map", &["meta", "length", "root", "clock"]),
            Type::List => ("%zlisp-list", &["meta", "list"]),
            Type::Atom => ("%zlisp-atom", &["meta", "content"]),
            Type::Macro => ("%zlisp-macro", &["meta", "function"]),
        }
    }

    pub fn of(record: Record<'_>) -> Option<Type> {
        let name = record.record_type().name();
        Type::ALL.into_iter().find(|candidate| candidate.declaration().0 == name)
    }

    pub fn make<'h>(self, cx: Cx<'h>, fields: &[Value<'h>]) -> Result<Value<'h>> {
        cx.charge(2)?;
        Ok(cx.record(self.record_type(cx)?, fields)?.value())
    }

    fn record_type(self, cx: Cx<'_>) -> Result<RecordType<'_>> {
        if let Some(known) = &cx.state::<Types>().0[self as usize] {
            return cx.expect(cx.value(known)?);
        }
        let (name, fields) = self.declaration();
        let fields = fields.iter().map(|field| cx.symbol(field).map(Value::from));
        let made =
            cx.record_type(cx.symbol(name)?, cx.vector(&fields.collect::<Result<Vec<_>>>()?)?);
        cx.state::<Types>().0[self as usize] = Some(cx.root(made.value()));
        Ok(made)
    }

    fn instance(self, value: Value<'_>) -> Option<Record<'_>> {
        value.cast().filter(|&record| Type::of(record) == Some(self))
    }
}

/// A record has the name of one of these types, but a Scheme program has made it.
#[cold]
pub(super) fn forged() -> Fault {
    Fault::new("osier::run::wrong_type", "this collection was not made by zLisp")
}

/// The one mutable thing in zLisp.
#[derive(Clone, Copy)]
pub(crate) struct Atom<'h>(Record<'h>);

impl<'h> Atom<'h> {
    pub fn get(self) -> Value<'h> {
        self.0.get(1).unwrap_or(Value::NIL)
    }

    pub fn set(self, cx: Cx<'h>, content: Value<'h>) -> Result<()> {
        self.0.set(cx, 1, content)
    }
}

impl<'h> FromValue<'h> for Atom<'h> {
    const EXPECTED: &'static str = "an atom";

    fn from_value(value: Value<'h>) -> Option<Self> {
        Type::Atom.instance(value).map(Atom)
    }
}

/// A function from forms to a form. It is no procedure, so that using one before it is defined is
/// an error and not a call.
#[derive(Clone, Copy)]
pub(crate) struct Macro<'h>(pub Procedure<'h>);

impl<'h> FromValue<'h> for Macro<'h> {
    const EXPECTED: &'static str = "a macro";

    fn from_value(value: Value<'h>) -> Option<Self> {
        Type::Macro.instance(value)?.get(1)?.cast().map(Macro)
    }
}
