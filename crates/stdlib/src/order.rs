//! The predicates that tell whether numbers, characters or strings are in order.
//!
//! Exact and inexact numbers are compared without rounding. Text is ordered by code point, and
//! knows no locale.

use std::cmp::Ordering;

use osier_runtime::{Cx, Result, Str, Value, builtins, number};

use crate::chain::chain;
use crate::chars::case::{fold, fold_fully};
use crate::numbers::RealNumber;

/// How two values compare; `None` if one is NaN.
type Order = Result<Option<Ordering>>;

#[inline(always)]
fn by_value<'h>(cx: Cx<'h>, a: RealNumber<'h>, b: RealNumber<'h>) -> Order {
    number::compare(cx, a.0, b.0)
}

#[inline(always)]
fn by_code(_: Cx<'_>, a: char, b: char) -> Order {
    Ok(Some(a.cmp(&b)))
}

fn by_folded_code(cx: Cx<'_>, a: char, b: char) -> Order {
    by_code(cx, fold(a), fold(b))
}

#[inline(always)]
fn by_text<'h>(cx: Cx<'h>, a: Str<'h>, b: Str<'h>) -> Order {
    cx.charge(a.len().min(b.len()) / 16).map(|()| Some(a.compare(b)))
}

fn by_folded_text<'h>(cx: Cx<'h>, a: Str<'h>, b: Str<'h>) -> Order {
    let (mut a, mut b) = (a.chars().flat_map(fold_fully), b.chars().flat_map(fold_fully));
    loop {
        match (a.next(), b.next()) {
            (Some(x), Some(y)) if x == y => cx.charge(if x.is_ascii() { 1 } else { 8 })?,
            (x, y) => return Ok(Some(x.cmp(&y))),
        }
    }
}

/// Declares, for each order, the predicates that its neighbouring arguments compare in some way.
macro_rules! predicates {
    ($(($first:ident: $type:ty, $rest:ident) $order:ident {
        $($function:ident $name:literal $holds:ident $doc:literal)*
    })*) => {
        builtins!($($(
            #[doc = $doc]
            #[name = $name]
            fn $function<'h>(cx: Cx<'h>, $first: $type, $rest: &[Value<'h>]) -> Result<bool> {
                chain(cx, $first, $rest, |a, b| Ok($order(cx, a, b)?.is_some_and(Ordering::$holds)))
            }
        )*)*);
    };
}

predicates! {
    (x1: RealNumber<'h>, x2) by_value {
        number_lt "<" is_lt "Whether each number is less than the next."
        number_gt ">" is_gt "Whether each number is greater than the next."
        number_le "<=" is_le "Whether each number is at most the next."
        number_ge ">=" is_ge "Whether each number is at least the next."
    }

    (char1: char, char2) by_code {
        char_eq "char=?" is_eq "Whether the characters are all the same."
        char_lt "char<?" is_lt "Whether each character comes before the next."
        char_gt "char>?" is_gt "Whether each character comes after the next."
        char_le "char<=?" is_le "Whether no character comes after the next."
        char_ge "char>=?" is_ge "Whether no character comes before the next."
    }

    (char1: char, char2) by_folded_code {
        char_ci_eq "char-ci=?" is_eq "Whether the characters are all the same, ignoring case."
        char_ci_lt "char-ci<?" is_lt "Whether each character comes before the next, ignoring case."
        char_ci_gt "char-ci>?" is_gt "Whether each character comes after the next, ignoring case."
        char_ci_le "char-ci<=?" is_le "Whether no character comes after the next, ignoring case."
        char_ci_ge "char-ci>=?" is_ge "Whether no character comes before the next, ignoring case."
    }

    (string1: Str<'h>, string2) by_text {
        text_eq "string=?" is_eq "Whether the strings all have the same characters."
        text_lt "string<?" is_lt "Whether each string comes before the next."
        text_gt "string>?" is_gt "Whether each string comes after the next."
        text_le "string<=?" is_le "Whether no string comes after the next."
        text_ge "string>=?" is_ge "Whether no string comes before the next."
    }

    (string1: Str<'h>, string2) by_folded_text {
        text_ci_eq "string-ci=?" is_eq
            "Whether the strings all have the same characters, ignoring case."
        text_ci_lt "string-ci<?" is_lt "Whether each string comes before the next, ignoring case."
        text_ci_gt "string-ci>?" is_gt "Whether each string comes after the next, ignoring case."
        text_ci_le "string-ci<=?" is_le "Whether no string comes after the next, ignoring case."
        text_ci_ge "string-ci>=?" is_ge "Whether no string comes before the next, ignoring case."
    }
}
