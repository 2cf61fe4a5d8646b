//! Numbers to text and back, within the limits.
//!
//! The syntax is the reader's. What this adds is the cost, and the cutting of very long integers
//! into pieces that convert in a moment.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::Signed;
use osier_reader::{Number, Real};

use super::{complex, cost, natural, real};
use crate::{Cx, Result};

/// The most digits that are converted in one step.
const PIECE: usize = 1 << 14;

/// The text of `z` in a radix from 2 to 36.
pub fn format(cx: Cx<'_>, z: &Number, radix: u32) -> Result<String> {
    let (re, im) = complex::parts(z);
    let digits = (bits(re) + bits(im)) / u64::from(radix.ilog2());
    cost::reserve_bits(cx, digits * 4)?;
    if digits <= PIECE as u64 {
        cost::spend(cx, conversion(digits as usize))?;
        return Ok(z.to_string_radix(radix));
    }
    let mut text = format_real(cx, re, radix)?;
    if let Number::Complex(_) = z {
        let im = format_real(cx, im, radix)?;
        text.extend([if im.starts_with(['+', '-']) { "" } else { "+" }, &im, "i"]);
    }
    Ok(text)
}

/// The number that `text` denotes in a radix from 2 to 36, if any.
pub fn parse(cx: Cx<'_>, text: &str, radix: u32) -> Result<Option<Number>> {
    cost::reserve_bits(cx, text.len() as u64 * 8)?;
    if text.len() > PIECE {
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        let digits = numerator.strip_prefix(['+', '-']).unwrap_or(numerator);
        let is_natural = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_digit(radix));
        if is_natural(digits) && is_natural(denominator) {
            let sign = if text.starts_with('-') { Sign::Minus } else { Sign::Plus };
            let numerator = parse_integer(cx, sign, digits, radix)?;
            return match parse_integer(cx, Sign::Plus, denominator, radix)? {
                Real::Int(0) => Ok(None),
                denominator => Ok(Some(real::divide(cx, &numerator, &denominator)?.into())),
            };
        }
    }
    // The reader cannot be interrupted, so the price is high enough to cover its time. It reduces a
    // fraction a bit at a time.
    let has_fraction = text.bytes().any(|byte| matches!(byte, b'/' | b'#'));
    let reduction = if has_fraction { (text.len() as u64).saturating_pow(2) } else { 0 };
    cost::spend(cx, conversion(text.len()).saturating_mul(8).saturating_add(reduction / 8))?;
    Ok(Number::parse(text, radix))
}

fn parse_integer(cx: Cx<'_>, sign: Sign, digits: &str, radix: u32) -> Result<Real> {
    let scales = scales(cx, digits.len(), radix)?;
    Ok(BigInt::from_biguint(sign, read_digits(cx, digits.as_bytes(), radix, &scales)?).into())
}

fn bits(x: &Real) -> u64 {
    match x {
        Real::Int(_) | Real::Float(_) => 64,
        Real::Big(n) => n.bits(),
        Real::Ratio(n) => n.numer().bits() + n.denom().bits(),
    }
}

/// The work of converting so many digits at once.
fn conversion(digits: usize) -> u64 {
    let words = digits as u64 / 16;
    digits as u64 + 2 * cost::product(words, words)
}

/// The radix to the powers `PIECE`, `2·PIECE`, `4·PIECE`…, as far as is needed to halve so many digits.
fn scales(cx: Cx<'_>, digits: usize, radix: u32) -> Result<Vec<BigUint>> {
    let mut scales: Vec<BigUint> = Vec::new();
    while PIECE << scales.len() < digits {
        scales.push(match scales.last() {
            Some(last) => natural::multiply(cx, last, last)?,
            None => natural::power(cx, &radix.into(), PIECE as u64)?,
        });
    }
    Ok(scales)
}

fn format_real(cx: Cx<'_>, x: &Real, radix: u32) -> Result<String> {
    match x {
        Real::Big(n) => format_integer(cx, n, radix),
        Real::Ratio(n) => {
            Ok(format_integer(cx, n.numer(), radix)? + "/" + &format_integer(cx, n.denom(), radix)?)
        }
        _ => Ok(Number::Real(x.clone()).to_string_radix(radix)),
    }
}

fn format_integer(cx: Cx<'_>, n: &BigInt, radix: u32) -> Result<String> {
    let digits = (n.bits() as f64 / f64::from(radix).log2()) as usize + 2;
    let scales = scales(cx, digits, radix)?;
    let mut text = String::with_capacity(digits + 1);
    write_digits(cx, &mut text, n.magnitude(), radix, &scales)?;
    if n.is_negative() {
        text.insert(0, '-');
    }
    Ok(text)
}

/// Appends the `PIECE · 2^scales.len()` digits of `n`, but no zeros at the start of `text`.
fn write_digits(
    cx: Cx<'_>,
    text: &mut String,
    n: &BigUint,
    radix: u32,
    scales: &[BigUint],
) -> Result<()> {
    let Some((scale, smaller)) = scales.split_last() else {
        cost::spend(cx, conversion(PIECE))?;
        let digits = n.to_str_radix(radix);
        if !text.is_empty() {
            text.extend(std::iter::repeat_n('0', PIECE - digits.len()));
        }
        text.push_str(&digits);
        return Ok(());
    };
    let (high, low) = natural::divide(cx, n, scale)?;
    if !text.is_empty() || high != BigUint::ZERO {
        write_digits(cx, text, &high, radix, smaller)?;
    }
    write_digits(cx, text, &low, radix, smaller)
}

fn read_digits(cx: Cx<'_>, digits: &[u8], radix: u32, scales: &[BigUint]) -> Result<BigUint> {
    let Some((scale, smaller)) = scales.split_last().filter(|_| !digits.is_empty()) else {
        cost::spend(cx, conversion(digits.len()))?;
        return Ok(BigUint::parse_bytes(digits, radix).unwrap_or_default());
    };
    let (high, low) = digits.split_at(digits.len().saturating_sub(PIECE << smaller.len()));
    let high = read_digits(cx, high, radix, smaller)?;
    Ok(natural::multiply(cx, &high, scale)? + read_digits(cx, low, radix, smaller)?)
}
