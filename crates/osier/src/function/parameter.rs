//! The types that a host function's parameters may have.

use std::borrow::Borrow;
use std::path::{Path, PathBuf};

use osier_runtime::{Arity, Fault, Result, Shape, Value as Raw};

use crate::convert::Intake;
use crate::object::Exclusive;
use crate::{Bytes, FromValue, Object, Rest};

/// Tells apart the implementations for owned and for borrowed types, which Rust would otherwise
/// take to overlap.
pub struct Owned;
/// See [`Owned`].
pub struct Borrowed;
/// See [`Owned`].
pub struct Mutable;

/// A parameter that can be the first of all, where `&mut T` is the lent state.
pub trait Leading<Mode> {}

impl<T: Parameter<Owned>> Leading<Owned> for T {}
impl<T: Parameter<Borrowed>> Leading<Borrowed> for T {}

/// The type of a parameter. Its argument is first taken out of the heap, where the function may
/// cause a collection, and then given to the function, by way of a slot if it is borrowed.
#[diagnostic::on_unimplemented(
    message = "a script cannot pass `{Self}`",
    note = "a parameter is `FromValue`, `&str`, `&[u8]`, `&Path`, a reference to an `Object`, or `Rest`"
)]
pub trait Parameter<Mode> {
    const SHAPE: Shape;
    const CHANGES_OBJECT: bool = false;
    type Taken;
    type Given<'a>;

    fn take<'h>(args: &mut &[Raw<'h>], intake: &Intake<'h>) -> Result<Self::Taken>;
    fn give(taken: Self::Taken, slot: &mut Option<Self::Taken>) -> Self::Given<'_>;
}

impl<T: FromValue> Parameter<Owned> for T {
    const SHAPE: Shape = if T::OMITTED.is_some() { Shape::Optional } else { Shape::Required };
    type Taken = T;
    type Given<'a> = T;

    #[inline]
    fn take<'h>(args: &mut &[Raw<'h>], intake: &Intake<'h>) -> Result<T> {
        match (args.split_off_first(), T::OMITTED) {
            (Some(&value), _) => T::from_value(value, intake),
            (None, Some(omitted)) => Ok(omitted()),
            (None, None) => Err(Fault::new("osier::run::arity", "too few arguments")),
        }
    }

    #[inline]
    fn give(taken: T, _: &mut Option<T>) -> T {
        taken
    }
}

impl<T: FromValue> Parameter<Owned> for Rest<T> {
    const SHAPE: Shape = Shape::Rest;
    type Taken = Self;
    type Given<'a> = Self;

    fn take<'h>(args: &mut &[Raw<'h>], intake: &Intake<'h>) -> Result<Self> {
        intake.account(args.len() * size_of::<T>())?;
        let all = std::mem::take(args).iter().map(|&value| T::from_value(value, intake));
        all.collect::<Result<_>>().map(Rest)
    }

    fn give(taken: Self, _: &mut Option<Self>) -> Self {
        taken
    }
}

impl<T: Object> Parameter<Mutable> for &mut T {
    const SHAPE: Shape = Shape::Required;
    const CHANGES_OBJECT: bool = true;
    type Taken = Exclusive<T>;
    type Given<'a> = &'a mut T;

    fn take<'h>(args: &mut &[Raw<'h>], intake: &Intake<'h>) -> Result<Exclusive<T>> {
        let value = args.split_off_first().map_or(Raw::UNSPECIFIED, |value| *value);
        Exclusive::take(intake.cx, value, T::NAME)
    }

    fn give(taken: Exclusive<T>, slot: &mut Option<Exclusive<T>>) -> &mut T {
        slot.insert(taken).get()
    }
}

/// What a parameter can borrow: text, bytes, a path or an object.
pub trait Referent: 'static {
    type Owner: FromValue + Borrow<Self>;
}

impl Referent for [u8] {
    type Owner = Bytes;
}

impl Referent for Path {
    type Owner = PathBuf;
}

impl Referent for str {
    type Owner = String;
}

impl<T: Referent + ?Sized> Parameter<Borrowed> for &T {
    const SHAPE: Shape = Shape::Required;
    type Taken = T::Owner;
    type Given<'a> = &'a T;

    fn take<'h>(args: &mut &[Raw<'h>], intake: &Intake<'h>) -> Result<T::Owner> {
        <T::Owner as Parameter<Owned>>::take(args, intake)
    }

    fn give(taken: T::Owner, slot: &mut Option<T::Owner>) -> &T {
        T::Owner::borrow(slot.insert(taken))
    }
}

impl<T: Referent + ?Sized> Parameter<Borrowed> for Option<&T> {
    const SHAPE: Shape = Shape::Optional;
    type Taken = Option<T::Owner>;
    type Given<'a> = Option<&'a T>;

    fn take<'h>(args: &mut &[Raw<'h>], intake: &Intake<'h>) -> Result<Self::Taken> {
        <Self::Taken as Parameter<Owned>>::take(args, intake)
    }

    fn give(taken: Self::Taken, slot: &mut Option<Self::Taken>) -> Option<&T> {
        slot.insert(taken).as_ref().map(Borrow::borrow)
    }
}

/// How many arguments parameters of these shapes take. Only the last ones can be left out.
pub(crate) const fn arity(shapes: &[Shape]) -> Arity {
    let mut arity = Arity { min: 0, max: Some(shapes.len()) };
    let mut seen = 0;
    while seen < shapes.len() {
        seen += 1;
        match shapes[seen - 1] {
            Shape::Required => arity.min = seen,
            Shape::Rest if seen == shapes.len() => arity.max = None,
            Shape::Rest => panic!("`Rest` must be the last parameter"),
            Shape::Optional | Shape::Bounds | Shape::Context => {}
        }
    }
    arity
}
