//! What the procedures of SRFI 4 and 160 are built on. They are in `numeric-vectors.scm`.

use std::ops::Range;

use osier_reader::packed::Element;
use osier_runtime::{
    Bounds, Builtin, Cx, Fault, FromValue, NumericVector, Param, Result, Shape, Symbol, Value,
    builtins,
};

use crate::sequence::{list_elements, list_length};

/// The name of the public procedure that is at work, such as `f64vector-copy`. It says which type of
/// vector is meant, and whom an error blames.
#[derive(Clone, Copy)]
struct Who<'h> {
    name: &'h str,
    element: Element,
}

impl<'h> FromValue<'h> for Who<'h> {
    const EXPECTED: &'static str = "the name of a procedure on numeric vectors";

    fn from_value(value: Value<'h>) -> Option<Self> {
        let name = value.cast::<Symbol<'h>>()?.name();
        Some(Who { name, element: Element::within(name)? })
    }
}

impl Who<'_> {
    fn does<T>(self, work: impl FnOnce(Element) -> Result<T>) -> Result<T> {
        work(self.element).map_err(|fault| fault.in_procedure(self.name))
    }
}

#[inline]
fn expect<'h>(cx: Cx<'h>, element: Element, value: Value<'h>) -> Result<NumericVector<'h>> {
    let vector = value.cast::<NumericVector<'h>>().filter(|vector| vector.element == element);
    vector.ok_or_else(|| other_type(cx, element.tag(), value))
}

#[cold]
fn other_type<'h>(cx: Cx<'h>, tag: &str, value: Value<'h>) -> Fault {
    let article = if tag.starts_with(['f', 's']) { "an" } else { "a" };
    Fault::wrong_type(cx, &format!("{article} {tag}vector"), value)
}

fn zeros(cx: Cx<'_>, element: Element, length: usize) -> Result<NumericVector<'_>> {
    Ok(NumericVector::new(
        cx,
        element,
        cx.make_bytevector(length.saturating_mul(element.size()), 0)?,
    ))
}

/// The vector `value`, and which of its bytes the optional start and end in `bounds` select.
fn part<'h>(
    cx: Cx<'h>,
    element: Element,
    value: Value<'h>,
    mut bounds: &[Value<'h>],
) -> Result<(NumericVector<'h>, Range<usize>)> {
    let vector = expect(cx, element, value)?;
    let range = Bounds::take(cx, &mut bounds)?.within(vector.length())?;
    if !bounds.is_empty() {
        return Err(Fault::new("osier::run::arity", "too many arguments"));
    }
    Ok((vector, range.start * element.size()..range.end * element.size()))
}

/// Changes `count` elements of the bytes `range` of `vector`, with some of `0..count` at a time.
fn change<'h>(
    cx: Cx<'h>,
    (vector, range): (NumericVector<'h>, Range<usize>),
    count: usize,
    work: impl Fn(&mut [u8], Range<usize>) + Sync,
) -> Result<()> {
    cx.check_mutable(vector.value())?;
    cx.charge(count)?;
    cx.in_pieces(count, |piece| {
        _ = vector.bytes.modify(cx, |bytes| work(&mut bytes[range.clone()], piece));
    })
}

/// For the bodies of the accessors, where `TYPE` is the number of an [`Element`].
fn vector_and_index<'h, const TYPE: usize>(
    cx: Cx<'h>,
    args: &mut &[Value<'h>],
) -> Result<(NumericVector<'h>, usize)> {
    Ok((expect(cx, Element::ALL[TYPE], Param::take(cx, args)?)?, Param::take(cx, args)?))
}

fn get<'h, const TYPE: usize>(cx: Cx<'h>, mut args: &[Value<'h>]) -> Result<Value<'h>> {
    let (vector, index) = vector_and_index::<TYPE>(cx, &mut args)?;
    vector.get(cx, index)
}

fn set<'h, const TYPE: usize>(cx: Cx<'h>, mut args: &[Value<'h>]) -> Result<Value<'h>> {
    let (vector, index) = vector_and_index::<TYPE>(cx, &mut args)?;
    vector.set(cx, index, Param::take(cx, &mut args)?).map(|()| Value::UNSPECIFIED)
}

fn count<'h, const TYPE: usize>(cx: Cx<'h>, mut args: &[Value<'h>]) -> Result<Value<'h>> {
    Ok(Value::count(expect(cx, Element::ALL[TYPE], Param::take(cx, &mut args)?)?.length()))
}

macro_rules! accessors {
    ($($element:ident $tag:literal)*) => {
        &[$(
            accessors!($element $tag "-ref" "vector index " 2 get),
            accessors!($element $tag "-set!" "vector index value " 3 set),
            accessors!($element $tag "-length" "vector " 1 count),
        )*]
    };
    ($element:ident $tag:literal $suffix:literal $params:literal $arity:literal $function:ident) => {
        Builtin::new(
            concat!("srfi-4/", $tag, "vector", $suffix),
            $params,
            &[Shape::Required; $arity],
            $function::<{ Element::$element as usize }>,
        )
    };
}

/// What loops call is a builtin for each type, so that it takes no frame.
pub const ACCESSORS: &[Builtin] = accessors!(
    U8 "u8" S8 "s8" U16 "u16" S16 "s16" U32 "u32" S32 "s32" U64 "u64" S64 "s64"
    F32 "f32" F64 "f64" C64 "c64" C128 "c128"
);

builtins!(
    /// Whether obj is a vector of the type.
    #[name = "%numeric-vector?"]
    fn is_vector<'h>(who: Who<'h>, obj: Value<'h>) -> bool {
        obj.cast::<NumericVector<'h>>().is_some_and(|vector| vector.element == who.element)
    }

    /// Whether obj can be stored, and has the exactness of the type.
    #[name = "%numeric-element?"]
    fn is_element<'h>(cx: Cx<'h>, who: Who<'h>, obj: Value<'h>) -> Result<bool> {
        let Ok((real, imaginary)) = osier_runtime::number::parts(cx, obj) else { return Ok(false) };
        let is_exact = real.as_float().or(imaginary.as_float()).is_none();
        match NumericVector::pack(cx, who.element, obj) {
            Err(fault) if !fault.is_wrong_type() => Err(fault),
            packed => Ok(packed.is_ok() && is_exact == who.element.is_exact()),
        }
    }

    /// The length of vector, which must be of the type.
    #[name = "%numeric-length"]
    fn length<'h>(cx: Cx<'h>, who: Who<'h>, vector: Value<'h>) -> Result<usize> {
        who.does(|element| Ok(expect(cx, element, vector)?.length()))
    }

    /// A vector of length zeros.
    #[name = "%numeric-make"]
    fn make<'h>(cx: Cx<'h>, who: Who<'h>, length: Value<'h>) -> Result<Value<'h>> {
        who.does(|element| Ok(zeros(cx, element, cx.expect(length)?)?.value()))
    }

    /// A vector of the elements of list.
    #[name = "%numeric-from-list"]
    fn from_list<'h>(cx: Cx<'h>, who: Who<'h>, list: Value<'h>) -> Result<Value<'h>> {
        who.does(|element| {
            let vector = zeros(cx, element, list_length(cx, list)?)?;
            for (index, item) in list_elements(list).enumerate() {
                cx.charge(2)?;
                vector.set(cx, index, item)?;
            }
            Ok(vector.value())
        })
    }

    /// Replaces the element at index.
    #[name = "%numeric-set!"]
    fn store<'h>(
        cx: Cx<'h>,
        who: Who<'h>,
        vector: Value<'h>,
        index: usize,
        value: Value<'h>,
    ) -> Result<()> {
        who.does(|element| expect(cx, element, vector)?.set(cx, index, value))
    }

    /// A copy of a part of vector.
    #[name = "%numeric-copy"]
    fn copy<'h>(
        cx: Cx<'h>,
        who: Who<'h>,
        vector: Value<'h>,
        bounds: &[Value<'h>],
    ) -> Result<Value<'h>> {
        who.does(|element| {
            let (vector, range) = part(cx, element, vector, bounds)?;
            Ok(NumericVector::new(cx, element, cx.subbytes(vector.bytes, range)?).value())
        })
    }

    /// Copies a part of from to the index at of to, and gives the index after it.
    #[name = "%numeric-copy!"]
    fn copy_into<'h>(
        cx: Cx<'h>,
        who: Who<'h>,
        to: Value<'h>,
        at: Value<'h>,
        from: Value<'h>,
        bounds: &[Value<'h>],
    ) -> Result<usize> {
        who.does(|element| {
            let (from, range) = part(cx, element, from, bounds)?;
            let end = cx.expect::<usize>(at)? + range.len() / element.size();
            let (to, room) = part(cx, element, to, &[at, cx.wide_integer(end as i128)])?;
            cx.check_mutable(to.value())?;
            to.bytes.copy_from(cx, room.start, from.bytes, range).map(|()| end)
        })
    }

    /// Stores fill throughout a part of vector.
    #[name = "%numeric-fill!"]
    fn fill<'h>(
        cx: Cx<'h>,
        who: Who<'h>,
        vector: Value<'h>,
        fill: Value<'h>,
        bounds: &[Value<'h>],
    ) -> Result<()> {
        who.does(|element| {
            let (part, size) = (part(cx, element, vector, bounds)?, element.size());
            let (packed, count) = (NumericVector::pack(cx, element, fill)?, part.1.len() / size);
            change(cx, part, count, |bytes, piece| {
                let slots = bytes[piece.start * size..piece.end * size].chunks_exact_mut(size);
                slots.for_each(|slot| slot.copy_from_slice(&packed[..size]));
            })
        })
    }

    /// Reverses a part of vector, and gives the vector.
    #[name = "%numeric-reverse!"]
    fn reverse<'h>(
        cx: Cx<'h>,
        who: Who<'h>,
        vector: Value<'h>,
        bounds: &[Value<'h>],
    ) -> Result<Value<'h>> {
        who.does(|element| {
            let (part, size) = (part(cx, element, vector, bounds)?, element.size());
            let half = part.1.len() / size / 2;
            change(cx, part, half, |bytes, piece| {
                let (front, back) = bytes.split_at_mut(half * size);
                let fronts = front.chunks_exact_mut(size).skip(piece.start).take(piece.len());
                let backs = back.rchunks_exact_mut(size).skip(piece.start);
                fronts.zip(backs).for_each(|(a, b)| a.swap_with_slice(b));
            })?;
            Ok(vector)
        })
    }
);
