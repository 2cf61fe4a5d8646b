//! What arithmetic on big numbers costs in fuel and memory.
//!
//! Work is counted in operations on 64-bit words.

use num_bigint::BigUint;

use crate::{Cx, Result};

/// The most work done between two looks at the limits: a few milliseconds' worth.
pub(super) const STEP: u64 = 1 << 22;

/// Word operations that take about as long as a procedure call, which is one unit of fuel.
const WORK_PER_FUEL: u64 = 8;

/// Operands, result and temporaries together take up to this many times the room of the result.
const SCRATCH_FACTOR: u64 = 6;

/// Numbers this short are lost in the slack of the memory limit.
const NEGLIGIBLE_BITS: u64 = 1 << 12;

pub(super) fn words(n: &BigUint) -> u64 {
    n.bits().div_ceil(64)
}

/// The work of multiplying numbers of these many words: quadratic at first, then about `n^1.5`.
pub(super) fn product(long: u64, short: u64) -> u64 {
    long.saturating_mul(if short <= 64 { short } else { 8 * short.isqrt() })
}

pub(super) fn spend(cx: Cx<'_>, work: u64) -> Result<()> {
    cx.charge(usize::try_from(work / WORK_PER_FUEL).unwrap_or(usize::MAX))
}

/// Pays for one pass over a number of `bits` bits, and checks that there is room to compute it.
pub fn reserve_bits(cx: Cx<'_>, bits: u64) -> Result<()> {
    if bits <= NEGLIGIBLE_BITS {
        return Ok(());
    }
    spend(cx, bits / 64)?;
    cx.reserve(usize::try_from(bits / 8 * SCRATCH_FACTOR).unwrap_or(usize::MAX))
}
