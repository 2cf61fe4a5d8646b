//! Between Rust's types and a script's values: what it takes to write a conversion by hand.
//!
//! The simplest goes by way of a type that converts already.
//!
//! ```
//! use osier::convert::{Cx, Fault, Intake, Raw};
//! use osier::{Engine, FromValue, IntoValue};
//!
//! struct Colour(u32);
//!
//! impl IntoValue for Colour {
//!     fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>, Fault> {
//!         format!("#{:06x}", self.0).into_value(cx)
//!     }
//! }
//!
//! impl FromValue for Colour {
//!     fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self, Fault> {
//!         let text: String = intake.part(value)?;
//!         let digits = text.strip_prefix('#').and_then(|it| u32::from_str_radix(it, 16).ok());
//!         digits.map(Colour).ok_or_else(|| intake.refuse("a colour such as #ff8000", value))
//!     }
//! }
//!
//! let mut engine = Engine::new();
//! engine.register("invert", |Colour(rgb): Colour| Colour(rgb ^ 0xffffff))?;
//! assert_eq!(engine.eval::<String>(r##"(invert "#ff8000")"##)?, "#007fff");
//! # Ok::<(), osier::Error>(())
//! ```

mod data;
#[doc(hidden)]
pub mod derived;
mod from;
mod intake;
mod into;
pub(crate) mod path;
pub(crate) mod spelling;

pub use data::Data;
pub use intake::Intake;
#[cfg(feature = "serde")]
pub(crate) use intake::MAX_DEPTH;
pub(crate) use into::{Items, NilIsFalse};
use osier_eval::builtin::Reply;
#[doc(no_inline)]
pub use osier_eval::builtin::{Cx, Fault, Value as Raw};
use osier_eval::internal::Evaluator;
use osier_reader::Name;
use osier_runtime::Result;
use osier_vm::Arguments as Row;

use self::path::Path;
use crate::Rest;

/// A Rust value that can be given to a script.
///
/// | Rust | Script |
/// |---|---|
/// | `bool`, `char`, every integer type, `f32`, `f64` | The same |
/// | `String`, `&str`, [`Symbol`](crate::Symbol), [`Bytes`](crate::Bytes) | A string, a symbol, a bytevector |
/// | `PathBuf`, `&Path` | A string |
/// | `Duration` | Seconds: an integer if they are whole, else a float |
/// | `()` | Unspecified |
/// | `Option<T>` | `T`, or `#f`; for `Option<bool>`, `None` is `nil` |
/// | `Vec<T>`, `&[T]`, an array, a tuple, a set | A list |
/// | `HashMap<K, V>`, `BTreeMap<K, V>` | A hash table |
/// | `Result<T, E>` | `T`, or an error that the script can catch |
/// | [`Value`](crate::Value), [`Procedure`](crate::Procedure) | Itself |
/// | [`Serde<T>`](crate::Serde), `serde_json::Value` | Data in the shape of `T` |
/// | An [`Object`](crate::Object), or an `Arc` of one | An opaque object |
///
/// For a type of your own, derive it or [write it by hand](crate::convert).
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be given to a script",
    note = "derive `osier::IntoValue` or `osier::Object` for it, or wrap it in `osier::Serde`"
)]
pub trait IntoValue {
    /// Whether `#f` is one of its values, and so cannot stand for `None`.
    #[doc(hidden)]
    const MAY_BE_FALSE: bool = false;

    /// Makes the script's value, in the heap `cx`.
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>>;

    /// Makes it the result of the host's function `name`, which is running.
    #[doc(hidden)]
    #[inline]
    fn reply(self, _name: &Name, inner: &mut Evaluator<'_>) -> Result<Reply>
    where
        Self: Sized,
    {
        inner.reply(|cx, _| give(cx, self))
    }
}

/// A Rust type that a script's value can be converted to. A value that does not fit is an error:
/// nothing is wrapped or cut short.
///
/// | Rust | Script |
/// |---|---|
/// | `bool`, `char` | The same |
/// | Every integer type | An integer in its range; also a float that is exactly one, below 2⁵³ |
/// | `f32`, `f64` | Any real number |
/// | `String`, `PathBuf` | A string, a symbol or a keyword |
/// | `Duration` | A number of seconds |
/// | [`Symbol`](crate::Symbol), [`Bytes`](crate::Bytes) | A symbol, a bytevector |
/// | `()` | Anything, which is ignored |
/// | `Option<T>` | `T`; or `nil`, unspecified or, unless `T` is `bool`, `#f` |
/// | `Vec<T>`, an array, a tuple, a set | A list, a vector, a bytevector or multiple values; also a pair, for two |
/// | `HashMap<K, V>`, `BTreeMap<K, V>` | A hash table, an association list or a record |
/// | [`Value`](crate::Value), [`Procedure`](crate::Procedure) | Anything, a procedure |
/// | [`Data`] | Anything, by its kind |
/// | [`Serde<T>`](crate::Serde), `serde_json::Value` | Data in the shape of `T` |
/// | An [`Object`](crate::Object) that is `Clone`, or an `Arc` of any | That object |
///
/// For a type of your own, derive it or [write it by hand](crate::convert).
#[diagnostic::on_unimplemented(
    message = "a script's value cannot be converted to `{Self}`",
    note = "derive `osier::FromValue`, or `osier::Object` and `Clone`, for it; or wrap it in `osier::Serde`"
)]
pub trait FromValue: Sized {
    /// Whether `#f` is one of its values, and so cannot stand for `None`.
    #[doc(hidden)]
    const MAY_BE_FALSE: bool = false;

    /// What a parameter of this type is if its argument is left out, where that is allowed.
    #[doc(hidden)]
    const OMITTED: Option<fn() -> Self> = None;

    /// Converts `value`. Its parts are taken through `intake`, which keeps the limits.
    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self>;
}

/// `value` as a script's. It may take the heap beyond its limit, until the collection that is then due.
#[inline]
pub(crate) fn give(cx: Cx<'_>, value: impl IntoValue) -> Result<Raw<'_>> {
    cx.heap().beyond_limit(|| value.into_value(cx))
}

/// `value` as a `T`.
#[inline]
pub(crate) fn take<'h, T: FromValue>(cx: Cx<'h>, value: Raw<'h>) -> Result<T> {
    T::from_value(value, &Intake::new(cx))
}

/// As [`take`], and after a failure leaves in `misfit` the path to what is at fault.
#[inline]
pub(crate) fn take_noting<'h, T: FromValue>(
    cx: Cx<'h>,
    value: Raw<'h>,
    misfit: &mut Option<Box<Path>>,
) -> Result<T> {
    take(cx, value).inspect_err(|fault| *misfit = Some(Path::starting_at(cx, value, fault)))
}

/// The arguments of a call: `()`, a tuple of up to twelve [`IntoValue`]s such as `(1,)`, or
/// [`Rest`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of arguments",
    note = "arguments are a tuple: `()`, `(a,)`, `(a, b)`"
)]
pub trait Arguments {
    #[doc(hidden)]
    fn push_to<'h>(self, cx: Cx<'h>, row: &mut Row<'h>) -> Result<()>;
}

impl Arguments for () {
    #[inline]
    fn push_to<'h>(self, _: Cx<'h>, _: &mut Row<'h>) -> Result<()> {
        Ok(())
    }
}

impl<T: IntoValue> Arguments for Rest<T> {
    fn push_to<'h>(self, cx: Cx<'h>, row: &mut Row<'h>) -> Result<()> {
        cx.charge(self.0.len() / 8)?;
        self.0.into_iter().try_for_each(|item| give(cx, item).map(|value| row.push(value)))
    }
}

macro_rules! tuples {
    ($(($($item:ident: $type:ident),+))*) => {$(
        impl<$($type: IntoValue),+> Arguments for ($($type,)+) {
            #[inline]
            fn push_to<'h>(self, cx: Cx<'h>, row: &mut Row<'h>) -> Result<()> {
                let ($($item,)+) = self;
                $(row.push(give(cx, $item)?);)+
                Ok(())
            }
        }

        impl<$($type: IntoValue),+> IntoValue for ($($type,)+) {
            fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
                let ($($item,)+) = self;
                cx.list(&[$($item.into_value(cx)?),+])
            }
        }

        impl<$($type: FromValue),+> FromValue for ($($type,)+) {
            fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self> {
                let [$($item),+] = intake.exactly(value)?;
                let mut indexes = 0..;
                Ok(($({
                    let index = indexes.next().unwrap_or_default();
                    $type::from_value($item, intake)
                        .map_err(|fault| path::in_item(intake.cx, fault, index, $item))?
                },)+))
            }
        }
    )*};
}

tuples! {
    (a: A)
    (a: A, b: B)
    (a: A, b: B, c: C)
    (a: A, b: B, c: C, d: D)
    (a: A, b: B, c: C, d: D, e: E)
    (a: A, b: B, c: C, d: D, e: E, f: F)
    (a: A, b: B, c: C, d: D, e: E, f: F, g: G)
    (a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H)
    (a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I)
    (a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J)
    (a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J, k: K)
    (a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J, k: K, l: L)
}
