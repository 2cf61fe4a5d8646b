//! The types that a host function's parameters may have.

use std::ops::Deref;

use osier_runtime::{Arity, Fault, Result, Shape, Value as Raw};

use crate::convert::Intake;
use crate::{FromValue, Rest};

/// Tells apart the implementations for owned and for borrowed types, which Rust would otherwise
/// take to overlap.
pub struct Owned;
/// See [`Owned`].
pub struct Borrowed;

/// The type of a parameter. Its argument is first taken out of the heap, where the function may
/// cause a collection, and then given to the function, by way of a slot if it is borrowed.
#[diagnostic::on_unimplemented(
    message = "a script cannot pass `{Self}`",
    note = "a parameter is `FromValue`, `&str`, a reference to an `Object`, or `Rest`"
)]
pub trait Parameter<Mode> {
    const SHAPE: Shape;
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

/// What a parameter can borrow: text, or an object.
pub trait Referent: 'static {
    type Owner: FromValue + Deref<Target = Self>;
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
        slot.insert(taken)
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
        slot.insert(taken).as_deref()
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
