//! SRFI 13's comparisons of parts of two strings.

use std::cmp::Ordering;

use osier_runtime::{Bounds, Cx, Result, Str, builtins};

use crate::chars::case::fold;
use crate::strings::searching::{chars, common_length};

fn compare<'h>(
    cx: Cx<'h>,
    key: fn(char) -> char,
    (left, left_range): (Str<'h>, Bounds),
    (right, right_range): (Str<'h>, Bounds),
) -> Result<Ordering> {
    let common =
        common_length(cx, chars(left, left_range)?.map(key), chars(right, right_range)?.map(key))?;
    let differing = |string, range| chars(string, range).map(|mut all| all.nth(common).map(key));
    Ok(differing(left, left_range)?.cmp(&differing(right, right_range)?))
}

fn itself(char: char) -> char {
    char
}

macro_rules! predicates {
    ($($function:ident $name:literal $key:ident $holds:ident $doc:literal)*) => {
        builtins!($(
            #[doc = $doc]
            #[name = $name]
            fn $function<'h>(
                cx: Cx<'h>,
                string1: Str<'h>,
                string2: Str<'h>,
                range1: Bounds,
                range2: Bounds,
            ) -> Result<bool> {
                compare(cx, $key, (string1, range1), (string2, range2)).map(Ordering::$holds)
            }
        )*);
    };
}

predicates! {
    eq "string=" itself is_eq "Whether the strings are the same."
    ne "string<>" itself is_ne "Whether the strings differ."
    lt "string<" itself is_lt "Whether `string1` comes before `string2`."
    gt "string>" itself is_gt "Whether `string1` comes after `string2`."
    le "string<=" itself is_le "Whether `string1` does not come after `string2`."
    ge "string>=" itself is_ge "Whether `string1` does not come before `string2`."
    ci_eq "string-ci=" fold is_eq "Like `string=`, ignoring case."
    ci_ne "string-ci<>" fold is_ne "Like `string<>`, ignoring case."
    ci_lt "string-ci<" fold is_lt "Like `string<`, ignoring case."
    ci_gt "string-ci>" fold is_gt "Like `string>`, ignoring case."
    ci_le "string-ci<=" fold is_le "Like `string<=`, ignoring case."
    ci_ge "string-ci>=" fold is_ge "Like `string>=`, ignoring case."
}
