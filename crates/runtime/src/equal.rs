//! `eqv?` and `equal?`.
//!
//! `equal?` follows Adams and Dybvig's interleaving: long stretches of plain comparison alternate
//! with short ones that record, in a union-find, which containers are assumed equal. So trees cost
//! little more than a naive walk, while cycles and shared structure take linear time.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Cx, Result, Symbol, Value, Vector, View};

/// How many elements are compared between two careful stretches.
const PLAIN_STRETCH: isize = 1024;
/// How many new containers in a row end a careful stretch.
const CAREFUL_STRETCH: usize = 16;

/// Whether `value` is one of the commonest keys, to which nothing but itself is `equal?`.
#[inline(always)]
pub fn is_unique(value: Value<'_>) -> bool {
    value.as_fixnum().is_some() || value.cast::<Symbol<'_>>().is_some() || value.as_char().is_some()
}

/// Scheme's `eqv?`.
#[inline]
pub fn eqv<'h>(a: Value<'h>, b: Value<'h>) -> bool {
    a == b || (a.is_number() && a.as_fixnum().is_none() && same_number(a, b))
}

fn same_number<'h>(a: Value<'h>, b: Value<'h>) -> bool {
    match (a.view(), b.view()) {
        (View::Float(a), View::Float(b)) => a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan(),
        (View::Bignum(a), View::Bignum(b)) => {
            a.is_negative() == b.is_negative() && a.digits() == b.digits()
        }
        (View::Ratio(a), View::Ratio(b)) => {
            eqv(a.numerator(), b.numerator()) && eqv(a.denominator(), b.denominator())
        }
        (View::Complex(a), View::Complex(b)) => {
            eqv(a.real(), b.real()) && eqv(a.imaginary(), b.imaginary())
        }
        _ => false,
    }
}

/// The fuel that comparing or hashing `value` costs, if it is a large number.
#[inline]
pub fn number_size(value: Value<'_>) -> usize {
    fn parts(a: Value<'_>, b: Value<'_>) -> usize {
        number_size(a) + number_size(b)
    }
    match value.view() {
        View::Bignum(bignum) => bignum.digits().len() / 4,
        View::Ratio(ratio) => parts(ratio.numerator(), ratio.denominator()),
        View::Complex(complex) => parts(complex.real(), complex.imaginary()),
        _ => 0,
    }
}

/// Scheme's `equal?`. It ends on cycles, and works at any depth.
#[inline]
pub fn equal<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<bool> {
    match compare_shallow(cx, a, b)? {
        Some(verdict) => Ok(verdict),
        None => equal_containers(cx, a, b),
    }
}

/// The verdict, unless these are two pairs or two vectors that have to be looked into.
#[inline(always)]
fn compare_shallow<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<Option<bool>> {
    if a == b {
        return Ok(Some(true));
    }
    if a.as_pair().is_some() {
        return Ok(b.as_pair().is_none().then_some(false));
    }
    if a.as_fixnum().is_some() {
        return Ok(Some(false));
    }
    compare_objects(cx, a, b)
}

fn compare_objects<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<Option<bool>> {
    Ok(Some(match a.view() {
        View::Vector(a) => match b.cast::<Vector<'h>>() {
            Some(b) if a.len() == b.len() => return Ok(None),
            _ => false,
        },
        View::String(a) => match b.cast::<crate::Str<'h>>() {
            Some(b) if a.len() == b.len() => {
                cx.charge(a.len() / 16)?;
                a.compare(b).is_eq()
            }
            _ => false,
        },
        View::Bytevector(a) => match b.cast::<crate::Bytevector<'h>>() {
            Some(b) if a.len() == b.len() => {
                cx.charge(a.len() / 64)?;
                a.same_bytes(b)
            }
            _ => false,
        },
        View::NumericVector(a) => match b.cast::<crate::NumericVector<'h>>() {
            Some(b) if a.element == b.element => {
                return compare_objects(cx, a.bytes.into(), b.bytes.into());
            }
            _ => false,
        },
        View::Float(_) | View::Bignum(_) | View::Ratio(_) | View::Complex(_) => {
            cx.charge(number_size(a))?;
            same_number(a, b)
        }
        View::Native(_) => cx.overloaded("equal?", &[a, b])?.is_some_and(Value::is_true),
        _ => false,
    }))
}

/// Two pairs, or two vectors of one length, that are yet to be compared.
type Comparison<'h> = (Value<'h>, Value<'h>);

fn equal_containers<'h>(cx: Cx<'h>, mut a: Value<'h>, mut b: Value<'h>) -> Result<bool> {
    let mut pending = SmallVec::<[Comparison<'h>; 16]>::new();
    let mut assumed = Assumptions::default();
    let mut plain = PLAIN_STRETCH;
    let verdict = 'walk: loop {
        if plain <= 0 {
            cx.charge(4)?;
            cx.reserve(pending.len() * 2 * size_of::<Comparison<'h>>() + assumed.bytes())?;
            if !assumed.merge(a, b) {
                let Some(next) = pending.pop() else { break true };
                (a, b) = next;
                continue;
            }
            if assumed.end_stretch() {
                cx.charge(PLAIN_STRETCH as usize)?;
                plain = PLAIN_STRETCH;
            }
        }
        if let (Some(left), Some(right)) = (a.as_pair(), b.as_pair()) {
            plain -= 1;
            let (cars, cdrs) = ((left.car(), right.car()), (left.cdr(), right.cdr()));
            match (compare_shallow(cx, cars.0, cars.1)?, compare_shallow(cx, cdrs.0, cdrs.1)?) {
                (Some(false), _) | (_, Some(false)) => break false,
                (Some(true), Some(true)) => {}
                (Some(true), None) => {
                    (a, b) = cdrs;
                    continue;
                }
                (None, verdict) => {
                    if verdict.is_none() {
                        pending.push(cdrs);
                    }
                    (a, b) = cars;
                    continue;
                }
            }
        } else if let (Some(left), Some(right)) = (a.cast::<Vector<'h>>(), b.cast::<Vector<'h>>()) {
            plain -= 1 + left.len() as isize;
            cx.charge(left.len() / 2)?;
            cx.reserve(left.len() * size_of::<Comparison<'h>>())?;
            for (left, right) in left.iter().zip(right.iter()) {
                match compare_shallow(cx, left, right)? {
                    Some(true) => {}
                    Some(false) => break 'walk false,
                    None => pending.push((left, right)),
                }
            }
        }
        let Some(next) = pending.pop() else { break true };
        (a, b) = next;
    };
    cx.charge((PLAIN_STRETCH - plain.max(0)) as usize)?;
    Ok(verdict)
}

/// Classes of containers that are equal unless a comparison still under way proves otherwise.
#[derive(Default)]
struct Assumptions<'h> {
    parents: FxHashMap<Value<'h>, Value<'h>>,
    merges_in_a_row: usize,
}

impl<'h> Assumptions<'h> {
    /// Puts both in one class, and tells whether they were in different ones.
    fn merge(&mut self, a: Value<'h>, b: Value<'h>) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        if a == b {
            self.merges_in_a_row = 0;
            return false;
        }
        self.parents.insert(a, b);
        self.merges_in_a_row += 1;
        true
    }

    fn root(&mut self, mut member: Value<'h>) -> Value<'h> {
        while let Some(&parent) = self.parents.get(&member) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(member, grandparent);
            member = grandparent;
        }
        member
    }

    fn end_stretch(&mut self) -> bool {
        let is_over = self.merges_in_a_row == CAREFUL_STRETCH;
        self.merges_in_a_row %= CAREFUL_STRETCH;
        is_over
    }

    fn bytes(&self) -> usize {
        self.parents.capacity() * 3 * size_of::<Comparison<'h>>()
    }
}
