//! Prefixes, suffixes and substrings. Searching by a predicate is in `strings.scm`.

use osier_runtime::{Bounds, Cx, Result, Str, builtins};

use super::pattern::Pattern;

pub(crate) fn chars(
    string: Str<'_>,
    range: Bounds,
) -> Result<impl DoubleEndedIterator<Item = char> + ExactSizeIterator> {
    Ok(string.chars_in(range.within(string.len())?))
}

pub(crate) fn common_length(
    cx: Cx<'_>,
    left: impl Iterator<Item = char>,
    right: impl Iterator<Item = char>,
) -> Result<usize> {
    let mut common = left.zip(right).take_while(|(left, right)| left == right);
    common.try_fold(0, |length, _| cx.charge(1).map(|()| length + 1))
}

builtins!(
    /// How many characters at the start of the two strings are the same.
    #[name = "string-prefix-length"]
    fn prefix_length<'h>(
        cx: Cx<'h>,
        string1: Str<'h>,
        string2: Str<'h>,
        range1: Bounds,
        range2: Bounds,
    ) -> Result<usize> {
        common_length(cx, chars(string1, range1)?, chars(string2, range2)?)
    }

    /// How many characters at the end of the two strings are the same.
    #[name = "string-suffix-length"]
    fn suffix_length<'h>(
        cx: Cx<'h>,
        string1: Str<'h>,
        string2: Str<'h>,
        range1: Bounds,
        range2: Bounds,
    ) -> Result<usize> {
        common_length(cx, chars(string1, range1)?.rev(), chars(string2, range2)?.rev())
    }

    /// Whether `string` starts with `prefix`.
    #[name = "string-prefix?"]
    fn is_prefix<'h>(
        cx: Cx<'h>,
        prefix: Str<'h>,
        string: Str<'h>,
        range1: Bounds,
        range2: Bounds,
    ) -> Result<bool> {
        let (prefix, string) = (chars(prefix, range1)?, chars(string, range2)?);
        Ok(prefix.len() == common_length(cx, prefix, string)?)
    }

    /// Whether `string` ends with `suffix`.
    #[name = "string-suffix?"]
    fn is_suffix<'h>(
        cx: Cx<'h>,
        suffix: Str<'h>,
        string: Str<'h>,
        range1: Bounds,
        range2: Bounds,
    ) -> Result<bool> {
        let (suffix, string) = (chars(suffix, range1)?, chars(string, range2)?);
        Ok(suffix.len() == common_length(cx, suffix.rev(), string.rev())?)
    }

    /// The first index in `string` at which `pattern` stands, or #f. Takes linear time.
    #[name = "string-contains"]
    fn contains<'h>(
        cx: Cx<'h>,
        string: Str<'h>,
        pattern: Str<'h>,
        range1: Bounds,
        range2: Bounds,
    ) -> Result<Option<usize>> {
        let (string, pattern) = (chars(string, range1)?, chars(pattern, range2)?);
        let before = Pattern::new(cx, pattern)?.find(cx, string)?;
        Ok(before.map(|before| range1.0.unwrap_or(0) + before))
    }

    /// The last index in `string` at which `pattern` stands, or #f. Takes linear time.
    #[name = "string-contains-right"]
    fn contains_right<'h>(
        cx: Cx<'h>,
        string: Str<'h>,
        pattern: Str<'h>,
        range1: Bounds,
        range2: Bounds,
    ) -> Result<Option<usize>> {
        let end = range1.1.unwrap_or(string.len());
        let (string, pattern) = (chars(string, range1)?, chars(pattern, range2)?);
        let pattern = Pattern::new(cx, pattern.rev())?;
        Ok(pattern.find(cx, string.rev())?.map(|after| end - after - pattern.len()))
    }
);
