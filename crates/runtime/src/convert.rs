//! Between values and the types of a builtin's parameters and result.

use osier_reader::Number;

use crate::cx::Cx;
use crate::fault::{Fault, Result};
use crate::value::Value;

/// A type that some values have.
pub trait FromValue<'h>: Sized {
    /// The type in a user's words, such as "a pair".
    const EXPECTED: &'static str;

    /// `value` as this type, if it is of it.
    fn from_value(value: Value<'h>) -> Option<Self>;
}

/// What a builtin can return.
pub trait IntoValue<'h> {
    /// This as a value.
    fn into_value(self, cx: Cx<'h>) -> Result<Value<'h>>;
}

impl<'h> Cx<'h> {
    /// `value` as a `T`, or else the error that says what was expected.
    #[inline(always)]
    pub fn expect<T: FromValue<'h>>(self, value: Value<'h>) -> Result<T> {
        T::from_value(value).ok_or_else(|| Fault::wrong_type(self, T::EXPECTED, value))
    }
}

macro_rules! from_value {
    ($($type:ty, $expected:literal, |$value:ident| $conversion:expr;)*) => {$(
        impl<'h> FromValue<'h> for $type {
            const EXPECTED: &'static str = $expected;

            #[inline(always)]
            fn from_value($value: Value<'h>) -> Option<Self> {
                $conversion
            }
        }
    )*};
}

from_value! {
    Value<'h>, "a value", |value| Some(value);
    bool, "a boolean", |value| value.as_bool();
    char, "a character", |value| value.as_char();
    i64, "an exact integer of at most 62 bits", |value| value.as_fixnum();
    // With 32-bit addresses a larger one is cut to what no length reaches. So any two can be added.
    usize, "a non-negative exact integer",
        |value| Some(u64::try_from(value.as_fixnum()?).ok()?.min(isize::MAX as u64) as usize);
    u8, "a byte (an exact integer from 0 to 255)", |value| value.as_fixnum()?.try_into().ok();
}

macro_rules! into_value {
    ($($type:ty, |$this:pat_param, $cx:pat_param| $conversion:expr;)*) => {$(
        impl<'h> IntoValue<'h> for $type {
            #[inline(always)]
            fn into_value(self, $cx: Cx<'h>) -> Result<Value<'h>> {
                let $this = self;
                $conversion
            }
        }
    )*};
}

into_value! {
    Value<'h>, |value, _| Ok(value);
    (), |(), _| Ok(Value::UNSPECIFIED);
    bool, |truth, _| Ok(Value::boolean(truth));
    char, |character, _| Ok(Value::character(character));
    u8, |byte, _| Ok(Value::count(byte.into()));
    usize, |count, cx| Ok(cx.wide_integer(count as i128));
    i64, |integer, cx| Ok(cx.integer(integer));
    f64, |float, cx| Ok(cx.float(float));
    Number, |number, cx| cx.number(&number);
    &str, |text, cx| cx.string(text).map(Value::from);
    String, |text, cx| cx.string(&text).map(Value::from);
}

/// `None` is `#f`.
impl<'h, T: IntoValue<'h>> IntoValue<'h> for Option<T> {
    #[inline(always)]
    fn into_value(self, cx: Cx<'h>) -> Result<Value<'h>> {
        self.map_or(Ok(Value::FALSE), |some| some.into_value(cx))
    }
}

impl<'h, T: IntoValue<'h>> IntoValue<'h> for Result<T> {
    #[inline(always)]
    fn into_value(self, cx: Cx<'h>) -> Result<Value<'h>> {
        self?.into_value(cx)
    }
}
