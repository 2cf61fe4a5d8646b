//! The procedures on numbers. The arithmetic itself is the runtime's.

pub(crate) mod arithmetic;
pub(crate) mod comparison;
pub(crate) mod complex;
pub(crate) mod division;
mod elementary;
pub(crate) mod exactness;
pub(crate) mod notation;
pub(crate) mod powers;
pub(crate) mod predicates;
pub(crate) mod rounding;
pub(crate) mod transcendental;

use osier_runtime::{FromValue, Value};

/// Declares a parameter type for the numbers that satisfy a predicate.
macro_rules! number_type {
    ($($name:ident, $expected:literal, $predicate:path;)*) => {$(
        #[doc = concat!("A value that is ", $expected, ".")]
        #[derive(Clone, Copy)]
        pub(crate) struct $name<'h>(pub(crate) Value<'h>);

        impl<'h> FromValue<'h> for $name<'h> {
            const EXPECTED: &'static str = $expected;

            #[inline(always)]
            fn from_value(value: Value<'h>) -> Option<Self> {
                $predicate(value).then_some($name(value))
            }
        }
    )*};
}

number_type! {
    AnyNumber, "a number", Value::is_number;
    RealNumber, "a real number", predicates::is_real;
    Rational, "a rational number", predicates::is_rational;
    Integer, "an integer", predicates::is_integer;
    ExactInteger, "an exact integer", predicates::is_exact_integer;
    Natural, "a non-negative exact integer", predicates::is_natural;
}
