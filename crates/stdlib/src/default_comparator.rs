//! The default comparator of SRFI 128, for the types that it knows by itself. Any other object is
//! *foreign*, and `comparators.scm` asks the registered comparators about it.
//!
//! It differs from `equal?` in that numbers are compared by `=`. So a table does not hash a key, but
//! its *outline*, which is `equal?` for all keys that are the same to the comparator.

use std::cmp::Ordering;

use osier_runtime::table::{Key, Table};
use osier_runtime::{Bytevector, Cx, Result, Value, View, builtins, equal, number};
use smallvec::{SmallVec, smallvec};

/// How many parts of a key an outline has. The bound makes it end on cycles.
const MOST_PARTS: usize = 2048;
/// Bytevectors are compared in pieces of this length, so that it can be stopped.
const PIECE: usize = 1 << 12;
/// The [`rank`] of what is foreign.
const FOREIGN: u8 = u8::MAX;

/// The place of a value's type in the order.
fn rank(value: Value<'_>) -> u8 {
    match value.view() {
        View::Null => 0,
        View::Pair(_) => 1,
        View::Bool(_) => 2,
        View::Char(_) => 3,
        View::String(_) => 4,
        View::Symbol(_) => 5,
        View::Keyword(_) => 6,
        _ if value.is_number() => 7,
        View::Vector(_) => 8,
        View::Bytevector(_) => 9,
        View::Nil => 10,
        View::Eof => 11,
        View::Unspecified => 12,
        _ => FOREIGN,
    }
}

/// NaN comes last, so that it cannot upset a tree.
fn compare_reals<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<Ordering> {
    let is_nan = |x: Value<'h>| x.as_float().is_some_and(f64::is_nan);
    Ok(number::compare(cx, a, b)?.unwrap_or_else(|| is_nan(a).cmp(&is_nan(b))))
}

fn compare_names(cx: Cx<'_>, a: &str, b: &str) -> Result<Ordering> {
    cx.charge(a.len().min(b.len()) / 16).map(|()| a.cmp(b))
}

fn compare_bytes<'h>(cx: Cx<'h>, a: Bytevector<'h>, b: Bytevector<'h>) -> Result<Ordering> {
    let mut order = a.len().cmp(&b.len());
    let mut start = 0;
    while order.is_eq() && start < a.len() {
        let piece = start..a.len().min(start + PIECE);
        cx.charge(piece.len() / 4)?;
        order = piece.clone().map(|at| a.get(at)).cmp(piece.map(|at| b.get(at)));
        start += PIECE;
    }
    Ok(order)
}

/// One number for all those that are `=` to the real `x`: a fixnum if any is, or else a float.
fn canonical<'h>(cx: Cx<'h>, x: Value<'h>) -> Result<Value<'h>> {
    let float = match x.as_float() {
        Some(float) => float,
        None if x.as_fixnum().is_some() => return Ok(x),
        None => {
            cx.charge(16 + 8 * equal::number_size(x))?;
            number::expect_real(cx, x)?.to_f64()
        }
    };
    let whole = Value::fixnum(float as i64).filter(|_| float.fract() == 0.0);
    let simple = whole.unwrap_or_else(|| cx.float(float));
    Ok(if compare_reals(cx, simple, x)?.is_eq() { simple } else { x })
}

/// The outline of `key`, and whether something in it is foreign.
///
/// That of a compound key is a vector of its parts, breadth first, with a mark for each container.
fn outline<'h>(cx: Cx<'h>, key: Value<'h>) -> Result<(Value<'h>, bool)> {
    let mut parts: SmallVec<[Value<'h>; 16]> = smallvec![key];
    let (mut next, mut has_foreign) = (0, false);
    while let Some(&part) = parts.get(next) {
        cx.charge(2)?;
        let room = MOST_PARTS - parts.len();
        parts[next] = match part.view() {
            View::Pair(pair) => {
                parts.extend([pair.car(), pair.cdr()].into_iter().take(room));
                Value::UNSPECIFIED
            }
            View::Vector(vector) => {
                parts.extend(
                    [Value::count(vector.len())].into_iter().chain(vector.iter()).take(room),
                );
                Value::EOF
            }
            View::Complex(z) if z.imaginary().as_float() == Some(0.0) => canonical(cx, z.real())?,
            View::Complex(z) => {
                parts.extend([Value::NULL, z.real(), z.imaginary()].into_iter().take(room));
                Value::EOF
            }
            _ if part.is_number() => canonical(cx, part)?,
            _ => {
                has_foreign |= rank(part) == FOREIGN;
                part
            }
        };
        next += 1;
    }
    Ok((if let [atom] = parts[..] { atom } else { cx.vector(&parts)?.into() }, has_foreign))
}

/// `key` for a table of the default comparator, if it can be found with no call of a procedure.
#[inline(never)]
pub(crate) fn default_key<'h>(
    cx: Cx<'h>,
    table: Table<'h>,
    key: Value<'h>,
) -> Result<Option<Key<'h>>> {
    if table.procedures().as_pair().and_then(|both| both.cdr().as_pair()).is_none() {
        return Ok(None);
    }
    match if equal::is_unique(key) { (key, false) } else { outline(cx, key)? } {
        (outline, false) => table.unless_ambiguous(cx, table.key_like(cx, key, outline)?),
        _ => Ok(None),
    }
}

builtins!(
    /// -1, 0 or 1, as a comes before b, with it or after it. It is `#f` for two pairs, two vectors
    /// or two foreign objects.
    #[name = "%default-atom-order"]
    fn atom_order<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<Option<i64>> {
        let order = match (a.view(), b.view()) {
            _ if a == b => Ordering::Equal,
            (View::Fixnum(a), View::Fixnum(b)) => a.cmp(&b),
            (View::Bool(a), View::Bool(b)) => a.cmp(&b),
            (View::Char(a), View::Char(b)) => a.cmp(&b),
            (View::Symbol(a), View::Symbol(b)) => compare_names(cx, a.name(), b.name())?,
            (View::Keyword(a), View::Keyword(b)) => compare_names(cx, a.name(), b.name())?,
            (View::Bytevector(a), View::Bytevector(b)) => compare_bytes(cx, a, b)?,
            (View::String(a), View::String(b)) => {
                cx.charge(a.len().min(b.len()) / 16)?;
                a.compare(b)
            }
            _ if a.is_number() && b.is_number() => {
                let (a, b) = (number::parts(cx, a)?, number::parts(cx, b)?);
                compare_reals(cx, a.0, b.0)?.then(compare_reals(cx, a.1, b.1)?)
            }
            _ if rank(a) == rank(b) => return Ok(None),
            _ => rank(a).cmp(&rank(b)),
        };
        Ok(Some(order as i64))
    }

    /// The outline of key.
    #[name = "%default-outline"]
    fn key_outline<'h>(cx: Cx<'h>, key: Value<'h>) -> Result<Value<'h>> {
        Ok(outline(cx, key)?.0)
    }

    /// Whether obj is foreign.
    #[name = "%default-foreign?"]
    fn is_foreign<'h>(obj: Value<'h>) -> bool {
        rank(obj) == FOREIGN
    }
);
