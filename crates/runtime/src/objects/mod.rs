//! A safe type for each kind of object, and the [`Cx`](crate::Cx) methods that make them.

/// Declares a value that is known to be of one kind.
macro_rules! typed_value {
    ($(#[$doc:meta])* $name:ident, $expected:literal, |$value:ident| $test:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub struct $name<'h>(pub(crate) $crate::Value<'h>);

        impl<'h> $name<'h> {
            /// This as a value of any type.
            #[inline(always)]
            pub fn value(self) -> $crate::Value<'h> {
                self.0
            }
        }

        impl<'h> From<$name<'h>> for $crate::Value<'h> {
            #[inline(always)]
            fn from(typed: $name<'h>) -> Self {
                typed.0
            }
        }

        impl<'h> $crate::FromValue<'h> for $name<'h> {
            const EXPECTED: &'static str = $expected;

            #[inline(always)]
            fn from_value($value: $crate::Value<'h>) -> Option<Self> {
                $test.then_some($name($value))
            }
        }

        impl<'h> $crate::IntoValue<'h> for $name<'h> {
            #[inline(always)]
            fn into_value(self, _: $crate::Cx<'h>) -> $crate::Result<$crate::Value<'h>> {
                Ok(self.0)
            }
        }
    };
    ($(#[$doc:meta])* $name:ident, $expected:literal, $kind:ident) => {
        typed_value!(
            $(#[$doc])* $name,
            $expected,
            |value| value.object($crate::layout::Kind::$kind).is_some()
        );

        impl $name<'_> {
            #[inline(always)]
            fn object(self) -> $crate::layout::Object {
                $crate::layout::Object(self.0.word().untag($crate::word::Tag::Object))
            }
        }
    };
}

/// Declares methods that read the fields that every object of a kind has.
macro_rules! field_readers {
    ($($(#[$doc:meta])* $method:ident = $field:literal;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $method(self) -> $crate::Value<'h> {
            // SAFETY: every object of this kind has a value in this field.
            unsafe { $crate::Value::from_word(self.object().field($field)) }
        }
    )*};
}

mod bytevector;
mod ephemeron;
mod error;
mod native;
mod numeric;
mod numeric_vector;
mod pair;
mod procedure;
mod record;
mod string;
mod symbol;
mod vector;

pub use bytevector::Bytevector;
pub use ephemeron::Ephemeron;
pub use error::{ErrorClass, ErrorObject};
pub use native::Native;
pub(crate) use native::Payload;
pub use numeric::{Bignum, Complex, Ratio};
pub use numeric_vector::NumericVector;
pub use pair::{ListBuilder, Pair, Pairs};
pub use procedure::{Procedure, ProcedureKind};
pub use record::{Record, RecordType};
pub use string::Str;
pub(crate) use symbol::Symbols;
pub use symbol::{Keyword, Symbol};
pub use vector::{Table, Values, Vector};

use std::ops::Range;

use crate::fault::{Fault, Result};

/// The length of `range`, if it lies within `length` elements.
#[inline]
pub(crate) fn check_range(range: &Range<usize>, length: usize) -> Result<usize> {
    if range.start <= range.end && range.end <= length {
        return Ok(range.end - range.start);
    }
    let Range { start, end } = range;
    let message = format!("the range from {start} to {end} does not fit length {length}");
    Err(Fault::new("osier::run::out_of_range", message))
}

/// The length of `range`, if it lies within `from` elements and fits at `at` among `to` elements.
#[inline]
fn check_copy(to: usize, at: usize, from: usize, range: &Range<usize>) -> Result<usize> {
    check_range(&(at..at.saturating_add(check_range(range, from)?)), to)
}
