//! A script's values as the standard types.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};
use std::path::PathBuf;
use std::time::Duration;

use osier_runtime::{Fault, Procedure as RawProcedure, Result, Value as Raw, View, equal};

use super::{FromValue, Intake, path};
use crate::{Bytes, Procedure, Symbol, Value};

macro_rules! from_value {
    ($($type:ty, |$value:pat_param, $intake:pat_param| $conversion:expr;)*) => {$(
        impl FromValue for $type {
            #[inline]
            fn from_value<'h>($value: Raw<'h>, $intake: &Intake<'h>) -> Result<Self> {
                $conversion
            }
        }
    )*};
}

from_value! {
    (), |_, _| Ok(());
    char, |value, intake| intake.cx.expect(value);
    f64, |value, intake| value.as_float().map_or_else(|| real(value, intake), Ok);
    f32, |value, intake| single(value, intake);
    String, |value, intake| intake.text(value);
    Bytes, |value, intake| intake.bytes(value).map(Bytes);
    PathBuf, |value, intake| intake.text(value).map(PathBuf::from);
    Duration, |value, intake| duration(value, intake);
    Value, |value, intake| Ok(Value(intake.cx.root(value)));
    Symbol, |value, intake| match value.view() {
        View::Symbol(_) => intake.text(value).map(Symbol),
        _ => Err(intake.refuse("a symbol", value)),
    };
    Procedure, |value, intake| {
        intake.cx.expect::<RawProcedure<'_>>(value).map(|_| Procedure::new(intake.cx.root(value)))
    };
}

macro_rules! integers {
    ($($type:ty)*) => {
        from_value! {$(
            $type, |value, intake| integer(value)
                .ok_or_else(|| not_within(value, intake, <$type>::MIN as i128, <$type>::MAX as u128));
        )*}
    };
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[inline]
fn integer<T: TryFrom<i64> + TryFrom<i128> + TryFrom<u128>>(value: Raw<'_>) -> Option<T> {
    value.as_fixnum().map_or_else(|| other_integer(value), |small| small.try_into().ok())
}

#[inline(never)]
fn other_integer<T: TryFrom<i64> + TryFrom<i128> + TryFrom<u128>>(value: Raw<'_>) -> Option<T> {
    let big = match value.view() {
        View::Bignum(big) => big,
        View::Float(float) if is_whole(float) => return (float as i64).try_into().ok(),
        _ => return None,
    };
    let magnitude = match *big.digits() {
        [low] => u128::from(low),
        [low, high] => u128::from(high) << 64 | u128::from(low),
        _ => return None,
    };
    match big.is_negative() {
        true => 0i128.checked_sub_unsigned(magnitude)?.try_into().ok(),
        false => magnitude.try_into().ok(),
    }
}

/// Whether `float` is an integer, and small enough to be just that one.
fn is_whole(float: f64) -> bool {
    float.fract() == 0.0 && float.abs() < (1u64 << f64::MANTISSA_DIGITS) as f64
}

#[cold]
fn not_within<'h>(value: Raw<'h>, intake: &Intake<'h>, least: i128, most: u128) -> Fault {
    match value.view() {
        View::Fixnum(_) | View::Bignum(_) => {}
        View::Float(float) if is_whole(float) => {}
        _ => return intake.refuse("an integer", value),
    }
    intake.refuse(&format!("an integer from {least} to {most}"), value)
}

/// The float that is nearest to an exact number.
fn real<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<f64> {
    intake.cx.charge(equal::number_size(value))?;
    match value.to_real().map(|real| real.to_f64()) {
        Some(float) if float.is_finite() => Ok(float),
        Some(_) => Err(intake.refuse("a number that fits in a float", value)),
        None => Err(intake.refuse("a real number", value)),
    }
}

fn single<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<f32> {
    let double = f64::from_value(value, intake)?;
    if double.is_finite() && (double as f32).is_infinite() {
        return Err(intake.refuse("a number that fits in a 32-bit float", value));
    }
    Ok(double as f32)
}

fn duration<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Duration> {
    let seconds = || Duration::try_from_secs_f64(f64::from_value(value, intake).ok()?).ok();
    let found = integer(value).map(Duration::from_secs).or_else(seconds);
    found.ok_or_else(|| intake.refuse("a number of seconds that is not negative", value))
}

impl<T: FromValue + Eq + Hash, S: BuildHasher + Default> FromValue for HashSet<T, S> {
    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self> {
        Vec::from_value(value, intake).map(Self::from_iter)
    }
}

impl<T: FromValue + Ord> FromValue for BTreeSet<T> {
    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self> {
        Vec::from_value(value, intake).map(Self::from_iter)
    }
}

impl FromValue for bool {
    const MAY_BE_FALSE: bool = true;

    #[inline]
    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self> {
        intake.cx.expect(value)
    }
}

impl FromValue for crate::Truth {
    const MAY_BE_FALSE: bool = true;

    fn from_value<'h>(value: Raw<'h>, _: &Intake<'h>) -> Result<Self> {
        Ok(Self(![Raw::FALSE, Raw::NIL, Raw::UNSPECIFIED].contains(&value)))
    }
}

impl<T: FromValue> FromValue for Option<T> {
    const OMITTED: Option<fn() -> Self> = Some(|| None);

    #[inline]
    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self> {
        if value == Raw::NIL || value == Raw::UNSPECIFIED || !(value.is_true() || T::MAY_BE_FALSE) {
            return Ok(None);
        }
        T::from_value(value, intake).map(Some)
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self> {
        intake.items(value)?.into_iter().enumerate().map(|(at, it)| intake.item(at, it)).collect()
    }
}

impl<T: FromValue, const N: usize> FromValue for [T; N] {
    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self> {
        let items = intake.counted(value, N)?.into_iter().enumerate();
        let items = items.map(|(at, it)| intake.item(at, it)).collect::<Result<Vec<T>>>()?;
        Ok(items.try_into().unwrap_or_else(|_| unreachable!("they have been counted")))
    }
}

impl<K, V, S> FromValue for HashMap<K, V, S>
where
    K: FromValue + Eq + Hash,
    V: FromValue,
    S: BuildHasher + Default,
{
    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self> {
        map(value, intake)
    }
}

impl<K: FromValue + Ord, V: FromValue> FromValue for BTreeMap<K, V> {
    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self> {
        map(value, intake)
    }
}

fn map<'h, K: FromValue, V: FromValue, Map: FromIterator<(K, V)>>(
    value: Raw<'h>,
    intake: &Intake<'h>,
) -> Result<Map> {
    let entry = |(key, value)| {
        let name = intake.part(key).map_err(|fault| path::in_key(intake.cx, fault, key))?;
        Ok((name, intake.entry(key, value)?))
    };
    intake.entries(value)?.into_iter().map(entry).collect()
}
