//! Truth, equality, division, exceptions, atoms, macros and metadata.

use osier_eval::builtin::{
    Cx, Fault, Procedure, ProcedureKind, Record, Result, Value, View, builtins, standard,
};

use crate::data::{Atom, Macro, Shape, Type, equal, export, is_truthy, to_map};

fn own_record(value: Value<'_>) -> Option<(Type, Record<'_>)> {
    value.cast().and_then(|record| Some((Type::of(record)?, record)))
}

fn is_exact_integer(value: Value<'_>) -> bool {
    value.as_fixnum().is_some() || matches!(value.view(), View::Bignum(_))
}

builtins!(
    /// nil, which Scheme has no literal for.
    #[name = "zlisp/%nil"]
    fn nil<'h>(_cx: Cx<'h>) -> Value<'h> {
        Value::NIL
    }

    /// x, but false for nil: the test of a conditional.
    #[name = "zlisp/%test"]
    fn test<'h>(x: Value<'h>) -> Option<Value<'h>> {
        is_truthy(x).then_some(x)
    }

    /// Whether x is nil or false.
    #[name = "zlisp/not"]
    fn not<'h>(x: Value<'h>) -> bool {
        !is_truthy(x)
    }

    /// Whether x is true itself.
    #[name = "zlisp/true?"]
    fn is_true<'h>(x: Value<'h>) -> bool {
        x == Value::TRUE
    }

    /// Whether x is false itself.
    #[name = "zlisp/false?"]
    fn is_false<'h>(x: Value<'h>) -> bool {
        x == Value::FALSE
    }

    /// Whether all the values have the same structure and contents.
    #[name = "zlisp/="]
    fn are_equal<'h>(cx: Cx<'h>, x: Value<'h>, y: &[Value<'h>]) -> Result<bool> {
        y.iter().try_fold(true, |so_far, &y| Ok(so_far && equal(cx, x, y)?))
    }

    /// Whether any of the values differ.
    #[name = "zlisp/not="]
    fn differ<'h>(cx: Cx<'h>, x: Value<'h>, y: &[Value<'h>]) -> Result<bool> {
        Ok(!are_equal(cx, x, y)?)
    }

    /// x divided by each y. The quotient of two integers is an integer, rounded towards zero.
    #[name = "zlisp//"]
    fn divide<'h>(cx: Cx<'h>, x: Value<'h>, y: Value<'h>, more: &[Value<'h>]) -> Result<Value<'h>> {
        [y].iter().chain(more).try_fold(x, |x, &y| match [x, y].map(is_exact_integer) {
            [true, true] => standard::quotient(cx, x, y),
            _ => standard::divide(cx, x, y),
        })
    }

    /// Hands x to the nearest `catch`.
    #[name = "zlisp/throw"]
    fn throw<'h>(cx: Cx<'h>, x: Value<'h>) -> Result<()> {
        Err(Fault::raise(cx, x))
    }

    /// A new atom that holds x.
    #[name = "zlisp/atom"]
    fn atom<'h>(cx: Cx<'h>, x: Value<'h>) -> Result<Value<'h>> {
        Type::Atom.make(cx, &[Value::NIL, x])
    }

    /// Whether x is an atom.
    #[name = "zlisp/atom?"]
    fn is_atom<'h>(x: Value<'h>) -> bool {
        x.cast::<Atom<'h>>().is_some()
    }

    /// What atom holds.
    #[name = "zlisp/deref"]
    fn deref<'h>(atom: Atom<'h>) -> Value<'h> {
        atom.get()
    }

    /// Makes atom hold x, and gives x.
    #[name = "zlisp/reset!"]
    fn reset<'h>(cx: Cx<'h>, atom: Atom<'h>, x: Value<'h>) -> Result<Value<'h>> {
        atom.set(cx, x).map(|()| x)
    }

    /// The macro that function expands.
    #[name = "zlisp/%macro"]
    fn make_macro<'h>(cx: Cx<'h>, function: Value<'h>) -> Result<Value<'h>> {
        let function: Procedure<'h> = cx.expect(callable(function))?;
        Type::Macro.make(cx, &[Value::NIL, function.value()])
    }

    /// Whether x is a macro.
    #[name = "zlisp/macro?"]
    fn is_macro<'h>(x: Value<'h>) -> bool {
        x.cast::<Macro<'h>>().is_some()
    }

    /// The function of x if that is a macro, and else x.
    #[name = "zlisp/%callable"]
    fn callable<'h>(x: Value<'h>) -> Value<'h> {
        x.cast().map_or(x, |Macro(function)| function.value())
    }

    /// Whether x is a function that `with-meta` has made.
    #[name = "zlisp/%annotated?"]
    fn is_annotated<'h>(x: Value<'h>) -> bool {
        use ProcedureKind::{Closure, Primitive};
        let kind = x.cast().map(Procedure::kind);
        matches!(kind, Some(Closure(Some("%annotated")) | Primitive("%annotated")))
    }

    /// The metadata of x, which is no function.
    #[name = "zlisp/%meta"]
    fn meta<'h>(x: Value<'h>) -> Value<'h> {
        own_record(x).and_then(|(_, record)| record.get(0)).unwrap_or(Value::NIL)
    }

    /// A copy of x, which is no function, with that metadata.
    #[name = "zlisp/%with-meta"]
    fn with_meta<'h>(cx: Cx<'h>, x: Value<'h>, meta: Value<'h>) -> Result<Value<'h>> {
        let own = match Shape::of(x) {
            Shape::List(list) => return Type::List.make(cx, &[meta, list]),
            Shape::Vector(vector) => vector.value(cx)?,
            Shape::Table(_) => to_map(cx, x)?.value(cx)?,
            _ => x,
        };
        match own_record(own) {
            Some((kind, record)) if kind != Type::Atom => {
                let others = record.fields().skip(1);
                kind.make(cx, &[meta].into_iter().chain(others).collect::<Vec<_>>())
            }
            _ => Err(Fault::wrong_type(cx, "a collection or a function", x)),
        }
    }

    /// x with Scheme's vectors for vectors, hash tables for maps, and strings for keywords.
    #[name = "zlisp/to-scheme"]
    fn to_scheme<'h>(cx: Cx<'h>, x: Value<'h>) -> Result<Value<'h>> {
        export(cx, x)
    }
);
