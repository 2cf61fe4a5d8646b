//! Strings made from parts of others: SRFI 152's selection, padding and replacement.

use std::ops::Range;

use osier_runtime::{Bounds, Cx, Fault, Result, Str, Value, builtins};

/// The index that is `count` characters from the end.
fn index_from_end(string: Str<'_>, count: usize) -> Result<usize> {
    Ok(string.len() - Bounds(None, Some(count)).within(string.len())?.len())
}

/// A string of `length` times `filler`, with a range of `string` copied over it at `at`.
fn pad<'h>(
    cx: Cx<'h>,
    length: usize,
    filler: Option<char>,
    at: usize,
    string: Str<'h>,
    kept: Range<usize>,
) -> Result<Str<'h>> {
    let padded = cx.make_string(length, filler.unwrap_or(' '))?;
    padded.copy_from(cx, at, string, kept)?;
    Ok(padded)
}

builtins!(
    /// The first `count` characters of `string`.
    #[name = "string-take"]
    fn take<'h>(cx: Cx<'h>, string: Str<'h>, count: usize) -> Result<Str<'h>> {
        cx.substring(string, 0..count)
    }

    /// All but the first `count` characters of `string`.
    #[name = "string-drop"]
    fn drop<'h>(cx: Cx<'h>, string: Str<'h>, count: usize) -> Result<Str<'h>> {
        cx.substring(string, count..string.len())
    }

    /// The last `count` characters of `string`.
    #[name = "string-take-right"]
    fn take_right<'h>(cx: Cx<'h>, string: Str<'h>, count: usize) -> Result<Str<'h>> {
        drop(cx, string, index_from_end(string, count)?)
    }

    /// All but the last `count` characters of `string`.
    #[name = "string-drop-right"]
    fn drop_right<'h>(cx: Cx<'h>, string: Str<'h>, count: usize) -> Result<Str<'h>> {
        take(cx, string, index_from_end(string, count)?)
    }

    /// `string` brought to `length` by adding `char` or spaces, or by cutting, on the left.
    #[name = "string-pad"]
    fn pad_left<'h>(
        cx: Cx<'h>,
        string: Str<'h>,
        length: usize,
        char: Option<char>,
        range: Bounds,
    ) -> Result<Str<'h>> {
        let range = range.within(string.len())?;
        let kept = range.len().min(length);
        pad(cx, length, char, length - kept, string, range.end - kept..range.end)
    }

    /// `string` brought to `length` by adding `char` or spaces, or by cutting, on the right.
    #[name = "string-pad-right"]
    fn pad_right<'h>(
        cx: Cx<'h>,
        string: Str<'h>,
        length: usize,
        char: Option<char>,
        range: Bounds,
    ) -> Result<Str<'h>> {
        let range = range.within(string.len())?;
        pad(cx, length, char, 0, string, range.start..range.start + range.len().min(length))
    }

    /// A copy of `string1` with the characters from `start1` up to `end1` replaced by `string2`.
    #[name = "string-replace"]
    fn replace<'h>(
        cx: Cx<'h>,
        string1: Str<'h>,
        string2: Str<'h>,
        start1: usize,
        end1: usize,
        range2: Bounds,
    ) -> Result<Str<'h>> {
        let removed = Bounds(Some(start1), Some(end1)).within(string1.len())?;
        let inserted = range2.within(string2.len())?;
        let length = string1.len() - removed.len() + inserted.len();
        let result = pad(cx, length, None, 0, string1, 0..start1)?;
        result.copy_from(cx, start1 + inserted.len(), string1, end1..string1.len())?;
        result.copy_from(cx, start1, string2, inserted)?;
        Ok(result)
    }

    /// The characters at the indexes `from` up to `to` of `string` repeated without end in both directions.
    #[name = "string-replicate"]
    pub(crate) fn replicate<'h>(
        cx: Cx<'h>,
        string: Str<'h>,
        from: i64,
        to: i64,
        range: Bounds,
    ) -> Result<Str<'h>> {
        let period = range.within(string.len())?;
        let Ok(length) = usize::try_from(to - from) else {
            return Err(Fault::wrong_type(
                cx,
                &format!("an index of at least {from}"),
                cx.integer(to),
            ));
        };
        if period.is_empty() && length > 0 {
            return Err(Fault::wrong_type(cx, "some characters to repeat", Value::from(string)));
        }
        let result = cx.make_string(length, ' ')?;
        let mut next =
            period.start + from.checked_rem_euclid(period.len() as i64).unwrap_or(0) as usize;
        let mut filled = 0;
        while filled < length {
            let count = (period.end - next).min(length - filled);
            cx.charge(1)?;
            result.copy_from(cx, filled, string, next..next + count)?;
            (filled, next) = (filled + count, period.start);
        }
        Ok(result)
    }
);
