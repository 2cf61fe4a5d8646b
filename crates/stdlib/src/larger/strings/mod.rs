//! What SRFI 13 and SRFI 130 add to the string procedures.
//!
//! SRFI 13 changes and ignores case a character at a time, so that indexes stay the same.

pub(super) mod order;

use osier_runtime::{Bounds, Cx, Fault, Result, Str, Value, builtins};

use crate::chars::case::{downcase, fold, upcase};
use crate::strings::cutting::replicate;
use crate::strings::pattern::Pattern;
use crate::strings::reverse;
use crate::strings::searching::{chars, common_length};
use crate::tables::string_hash;

fn folded(
    string: Str<'_>,
    range: Bounds,
) -> Result<impl DoubleEndedIterator<Item = char> + ExactSizeIterator> {
    Ok(chars(string, range)?.map(fold))
}

fn map_in_place<'h>(
    cx: Cx<'h>,
    string: Str<'h>,
    range: Bounds,
    map: &mut dyn FnMut(char) -> char,
) -> Result<()> {
    let range = range.within(string.len())?;
    range.clone().zip(string.chars_in(range)).try_for_each(|(index, char)| {
        cx.charge(if char.is_ascii() { 2 } else { 16 })?;
        string.set(cx, index, map(char))
    })
}

fn titlecase_char(char: char) -> char {
    match char {
        'Ǆ'..='ǆ' => 'ǅ',
        'Ǉ'..='ǉ' => 'ǈ',
        'Ǌ'..='ǌ' => 'ǋ',
        'Ǳ'..='ǳ' => 'ǲ',
        // Georgian has capitals, but starts no word with one.
        'ა'..='ჿ' => char,
        _ => upcase(char),
    }
}

builtins!(
    /// Like `string-prefix-length`, ignoring case.
    #[name = "string-prefix-length-ci"]
    fn prefix_length<'h>(
        cx: Cx<'h>,
        string1: Str<'h>,
        string2: Str<'h>,
        range1: Bounds,
        range2: Bounds,
    ) -> Result<usize> {
        common_length(cx, folded(string1, range1)?, folded(string2, range2)?)
    }

    /// Like `string-suffix-length`, ignoring case.
    #[name = "string-suffix-length-ci"]
    fn suffix_length<'h>(
        cx: Cx<'h>,
        string1: Str<'h>,
        string2: Str<'h>,
        range1: Bounds,
        range2: Bounds,
    ) -> Result<usize> {
        common_length(cx, folded(string1, range1)?.rev(), folded(string2, range2)?.rev())
    }

    /// Like `string-prefix?`, ignoring case.
    #[name = "string-prefix-ci?"]
    fn is_prefix<'h>(
        cx: Cx<'h>,
        prefix: Str<'h>,
        string: Str<'h>,
        range1: Bounds,
        range2: Bounds,
    ) -> Result<bool> {
        Ok(prefix_length(cx, prefix, string, range1, range2)? == chars(prefix, range1)?.len())
    }

    /// Like `string-suffix?`, ignoring case.
    #[name = "string-suffix-ci?"]
    fn is_suffix<'h>(
        cx: Cx<'h>,
        suffix: Str<'h>,
        string: Str<'h>,
        range1: Bounds,
        range2: Bounds,
    ) -> Result<bool> {
        Ok(suffix_length(cx, suffix, string, range1, range2)? == chars(suffix, range1)?.len())
    }

    /// Like `string-contains`, ignoring case.
    #[name = "string-contains-ci"]
    fn contains<'h>(
        cx: Cx<'h>,
        string: Str<'h>,
        pattern: Str<'h>,
        range1: Bounds,
        range2: Bounds,
    ) -> Result<Option<usize>> {
        let (string, pattern) = (folded(string, range1)?, folded(pattern, range2)?);
        let before = Pattern::new(cx, pattern)?.find(cx, string)?;
        Ok(before.map(|before| range1.0.unwrap_or(0) + before))
    }

    /// A hash code below `bound` that is the same for strings that are `string-ci=`.
    #[name = "string-hash-ci"]
    fn hash<'h>(
        cx: Cx<'h>,
        string: Str<'h>,
        bound: Option<Value<'h>>,
        range: Bounds,
    ) -> Result<i64> {
        let copy = cx.substring(string, range.within(string.len())?)?;
        map_in_place(cx, copy, Bounds::default(), &mut fold)?;
        string_hash(cx, copy, bound, Bounds::default())
    }

    /// Puts each character of `string` in upper case.
    #[name = "string-upcase!"]
    fn upcase_in_place<'h>(cx: Cx<'h>, string: Str<'h>, range: Bounds) -> Result<()> {
        map_in_place(cx, string, range, &mut upcase)
    }

    /// Puts each character of `string` in lower case.
    #[name = "string-downcase!"]
    fn downcase_in_place<'h>(cx: Cx<'h>, string: Str<'h>, range: Bounds) -> Result<()> {
        map_in_place(cx, string, range, &mut downcase)
    }

    /// Like `string-titlecase`, but changes `string`.
    #[name = "string-titlecase!"]
    fn titlecase_in_place<'h>(cx: Cx<'h>, string: Str<'h>, range: Bounds) -> Result<()> {
        let mut follows_cased = false;
        map_in_place(cx, string, range, &mut |char| {
            let mapped = if follows_cased { downcase(char) } else { titlecase_char(char) };
            follows_cased = char.is_lowercase() || char.is_uppercase() || downcase(char) != char;
            mapped
        })
    }

    /// `string` with a capital at the start of each run of letters, and the others in lower case.
    #[name = "string-titlecase"]
    fn titlecase<'h>(cx: Cx<'h>, string: Str<'h>, range: Bounds) -> Result<Str<'h>> {
        let copy = cx.substring(string, range.within(string.len())?)?;
        titlecase_in_place(cx, copy, Bounds::default()).map(|()| copy)
    }

    /// Reverses the characters of `string`.
    #[name = "string-reverse!"]
    fn reverse_in_place<'h>(cx: Cx<'h>, string: Str<'h>, range: Bounds) -> Result<()> {
        let reversed = reverse(cx, string, range)?;
        string.copy_from(cx, range.0.unwrap_or(0), reversed, 0..reversed.len())
    }

    /// Like `string-replicate`; without `to`, it rotates `string`.
    #[name = "xsubstring"]
    fn xsubstring<'h>(
        cx: Cx<'h>,
        string: Str<'h>,
        from: i64,
        to: Option<i64>,
        range: Bounds,
    ) -> Result<Str<'h>> {
        replicate(cx, string, from, to.unwrap_or(from + string.len() as i64), range)
    }

    /// Copies what `xsubstring` gives into `target`, beginning at the index `at`.
    #[name = "string-xcopy!"]
    fn xcopy<'h>(
        cx: Cx<'h>,
        target: Str<'h>,
        at: usize,
        string: Str<'h>,
        from: i64,
        to: Option<i64>,
        range: Bounds,
    ) -> Result<()> {
        let part = xsubstring(cx, string, from, to, range)?;
        target.copy_from(cx, at, part, 0..part.len())
    }

    /// The cursor of the first character of `string`, which is 0.
    #[name = "string-cursor-start"]
    fn cursor_start<'h>(_string: Str<'h>) -> usize {
        0
    }

    /// The cursor after the last character of `string`, which is its length.
    #[name = "string-cursor-end"]
    fn cursor_end<'h>(string: Str<'h>) -> usize {
        string.len()
    }

    /// The index of a cursor, which is the same number.
    #[name = "string-cursor->index"]
    /// The cursor of an index, which is the same number.
    #[name = "string-index->cursor"]
    fn checked_cursor<'h>(string: Str<'h>, position: usize) -> Result<usize> {
        let length = string.len();
        if position <= length { Ok(position) } else { Err(Fault::out_of_range(position, length)) }
    }

    /// The cursor that is `count` characters after `cursor`.
    #[name = "string-cursor-forward"]
    fn forward<'h>(string: Str<'h>, cursor: usize, count: usize) -> Result<usize> {
        checked_cursor(string, cursor.saturating_add(count))
    }

    /// The cursor that is `count` characters before `cursor`.
    #[name = "string-cursor-back"]
    fn back<'h>(string: Str<'h>, cursor: usize, count: usize) -> Result<usize> {
        checked_cursor(string, cursor)?.checked_sub(count).ok_or_else(|| {
            Fault::new("osier::run::out_of_range", format!("cannot go back {count} from {cursor}"))
        })
    }

    /// The cursor after `cursor`.
    #[name = "string-cursor-next"]
    fn next<'h>(string: Str<'h>, cursor: usize) -> Result<usize> {
        forward(string, cursor, 1)
    }

    /// The cursor before `cursor`.
    #[name = "string-cursor-prev"]
    fn previous<'h>(string: Str<'h>, cursor: usize) -> Result<usize> {
        back(string, cursor, 1)
    }

    /// How many characters there are from `start` up to `end`.
    #[name = "string-cursor-diff"]
    fn difference<'h>(string: Str<'h>, start: usize, end: usize) -> Result<i64> {
        Ok(checked_cursor(string, end)? as i64 - checked_cursor(string, start)? as i64)
    }
);
