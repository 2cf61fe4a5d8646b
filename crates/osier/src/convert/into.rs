//! The standard types as a script's values.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::Duration;

use osier_runtime::table::{Equivalence, Table};
use osier_runtime::{Cx, ListBuilder, Result, Value as Raw};

use super::IntoValue;
use crate::{Bytes, Error, Procedure, Symbol, Value};

macro_rules! into_value {
    ($($($type:ty),+ => |$this:pat_param, $cx:pat_param| $conversion:expr;)*) => {$($(
        impl IntoValue for $type {
            #[inline]
            fn into_value(self, $cx: Cx<'_>) -> Result<Raw<'_>> {
                let $this = self;
                $conversion
            }
        }
    )+)*};
}

into_value! {
    () => |(), _| Ok(Raw::UNSPECIFIED);
    char => |character, _| Ok(Raw::character(character));
    i8, i16, i32, u8, u16, u32 => |integer, cx| Ok(cx.integer(integer.into()));
    i64 => |integer, cx| Ok(cx.integer(integer));
    isize, u64, usize => |integer, cx| Ok(cx.wide_integer(integer as i128));
    i128 => |integer, cx| Ok(cx.wide_integer(integer));
    u128 => |integer, cx| cx.big_integer(&integer.into());
    f32 => |float, cx| Ok(cx.float(float.into()));
    f64 => |float, cx| Ok(cx.float(float));
    &str, &String => |text, cx| cx.string(text).map(Raw::from);
    String => |text, cx| cx.string(&text).map(Raw::from);
    &Path, &PathBuf, PathBuf => |path, cx| cx.string(&path.to_string_lossy()).map(Raw::from);
    Duration => |time, cx| match time.subsec_nanos() {
        0 => time.as_secs().into_value(cx),
        _ => time.as_secs_f64().into_value(cx),
    };
    Symbol, &Symbol => |symbol, cx| cx.symbol(&symbol.0).map(Raw::from);
    Bytes, &Bytes => |bytes, cx| cx.bytevector(&bytes.0).map(Raw::from);
    Value, &Value, Procedure, &Procedure => |held, cx| cx.value(&held.0);
}

impl IntoValue for bool {
    const MAY_BE_FALSE: bool = true;

    #[inline]
    fn into_value(self, _: Cx<'_>) -> Result<Raw<'_>> {
        Ok(Raw::boolean(self))
    }
}

impl<T: IntoValue> IntoValue for Option<T> {
    #[inline]
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        match self {
            Some(value) => value.into_value(cx),
            None if T::MAY_BE_FALSE || cx.state::<NilIsFalse>().0 => Ok(Raw::NIL),
            None => Ok(Raw::FALSE),
        }
    }
}

/// Whether `nil` tests as false in this engine, so that every `None` can be `nil`.
#[derive(Clone, Copy, Default)]
pub(crate) struct NilIsFalse(pub bool);

impl<T: IntoValue, E: Into<Box<dyn std::error::Error + Send + Sync>>> IntoValue for Result<T, E> {
    #[inline]
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        self.map_err(Error::host)?.into_value(cx)
    }
}

impl<T: IntoValue> IntoValue for Vec<T> {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        list(cx, self)
    }
}

impl<T: IntoValue, S> IntoValue for HashSet<T, S> {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        list(cx, self)
    }
}

impl<T: IntoValue> IntoValue for BTreeSet<T> {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        list(cx, self)
    }
}

/// The list of what an iterator gives.
pub(crate) struct Items<I>(pub I);

impl<I: IntoIterator<Item: IntoValue>> IntoValue for Items<I> {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        list(cx, self.0)
    }
}

impl<T: IntoValue, const N: usize> IntoValue for [T; N] {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        list(cx, self)
    }
}

impl<T: IntoValue + Clone> IntoValue for &[T] {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        list(cx, self.iter().cloned())
    }
}

impl<T: IntoValue + Clone> IntoValue for &Vec<T> {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        self.as_slice().into_value(cx)
    }
}

impl<K: IntoValue, V: IntoValue, S> IntoValue for HashMap<K, V, S> {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        table(cx, self)
    }
}

impl<K: IntoValue, V: IntoValue> IntoValue for BTreeMap<K, V> {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        table(cx, self)
    }
}

impl<K: IntoValue + Clone, V: IntoValue + Clone, S> IntoValue for &HashMap<K, V, S> {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        table(cx, self.iter().map(|(key, value)| (key.clone(), value.clone())))
    }
}

impl<K: IntoValue + Clone, V: IntoValue + Clone> IntoValue for &BTreeMap<K, V> {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        table(cx, self.iter().map(|(key, value)| (key.clone(), value.clone())))
    }
}

fn list(cx: Cx<'_>, items: impl IntoIterator<Item: IntoValue>) -> Result<Raw<'_>> {
    let mut list = ListBuilder::new(cx);
    for item in items {
        cx.charge(1)?;
        list.push(item.into_value(cx)?);
    }
    Ok(list.finish())
}

fn table<K: IntoValue, V: IntoValue>(
    cx: Cx<'_>,
    entries: impl IntoIterator<Item = (K, V)>,
) -> Result<Raw<'_>> {
    let table = Table::new(cx, Equivalence::Equal)?;
    for (key, value) in entries {
        cx.charge(1)?;
        table.set(cx, key.into_value(cx)?, value.into_value(cx)?)?;
    }
    Ok(table.into())
}
