//! Equal, greatest and least numbers. Exact and inexact ones are compared without rounding.

use std::cmp::Ordering;

use osier_runtime::{Cx, Result, Value, builtins, number};

use super::exactness::inexact;
use super::{AnyNumber, RealNumber};
use crate::chain::chain;

/// The number that is furthest in the direction `wanted`.
#[inline(always)]
fn extreme<'h>(
    cx: Cx<'h>,
    first: RealNumber<'h>,
    rest: &[Value<'h>],
    wanted: Ordering,
) -> Result<Value<'h>> {
    rest.iter().try_fold(first.0, |best, &next| {
        if let (Some(m), Some(n)) = (best.as_fixnum(), next.as_fixnum()) {
            return Ok(if n.cmp(&m) == wanted { next } else { best });
        }
        let best_so_far = match number::compare(cx, next, best)? {
            Some(order) if order == wanted => next,
            Some(_) => best,
            None => cx.float(f64::NAN),
        };
        let is_inexact = best.as_float().is_some() || next.as_float().is_some();
        if is_inexact { inexact(cx, AnyNumber(best_so_far)) } else { Ok(best_so_far) }
    })
}

builtins!(
    /// Whether the numbers are all equal.
    #[name = "="]
    fn equal<'h>(cx: Cx<'h>, z1: AnyNumber<'h>, z2: &[Value<'h>]) -> Result<bool> {
        chain(cx, z1, z2, |a, b| number::equal(cx, a.0, b.0))
    }

    /// The greatest of the numbers: inexact if any is, and NaN if any is.
    #[name = "max"]
    fn max<'h>(cx: Cx<'h>, x1: RealNumber<'h>, x2: &[Value<'h>]) -> Result<Value<'h>> {
        extreme(cx, x1, x2, Ordering::Greater)
    }

    /// The least of the numbers: inexact if any is, and NaN if any is.
    #[name = "min"]
    fn min<'h>(cx: Cx<'h>, x1: RealNumber<'h>, x2: &[Value<'h>]) -> Result<Value<'h>> {
        extreme(cx, x1, x2, Ordering::Less)
    }
);
