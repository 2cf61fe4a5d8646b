//! Many strings from one.

use std::iter;
use std::ops::Range;

use osier_runtime::{Bounds, Cx, Fault, ListBuilder, Result, Str, Value, builtins};

use super::joining::Grammar;
use super::pattern::Pattern;

/// A list of substrings in the making.
struct Parts<'h> {
    cx: Cx<'h>,
    string: Str<'h>,
    list: ListBuilder<'h>,
}

impl<'h> Parts<'h> {
    fn of(cx: Cx<'h>, string: Str<'h>) -> Self {
        Parts { cx, string, list: ListBuilder::new(cx) }
    }

    fn push(&mut self, range: Range<usize>) -> Result<()> {
        self.cx.charge(4 + range.len() / 4)?;
        self.list.push(self.cx.substring(self.string, range)?.into());
        Ok(())
    }
}

fn words<'h>(cx: Cx<'h>, string: Str<'h>) -> Result<Value<'h>> {
    let (mut words, mut start) = (Parts::of(cx, string), 0);
    for (index, char) in string.chars().chain([' ']).enumerate() {
        cx.charge(1)?;
        if char.is_whitespace() {
            if start < index {
                words.push(start..index)?;
            }
            start = index + 1;
        }
    }
    Ok(words.list.finish())
}

fn delimiter_pattern<'h>(cx: Cx<'h>, delimiter: Value<'h>) -> Result<Pattern> {
    match (delimiter.cast::<Str<'h>>(), delimiter.as_char()) {
        (Some(string), _) => Pattern::new(cx, string.chars()),
        (_, Some(char)) => Pattern::new(cx, iter::once(char)),
        _ => Err(Fault::wrong_type(cx, "a string or a character", delimiter)),
    }
}

builtins!(
    /// A list of the parts of `string` between occurrences of `delimiter`, a string or a character;
    /// with no delimiter, a list of its words. The `grammar` is as for `string-join`, and `limit`
    /// is the most cuts to make, or #f.
    #[name = "string-split"]
    fn split<'h>(
        cx: Cx<'h>,
        string: Str<'h>,
        delimiter: Option<Value<'h>>,
        grammar: Option<Grammar>,
        limit: Option<Value<'h>>,
        range: Bounds,
    ) -> Result<Value<'h>> {
        let Some(delimiter) = delimiter else { return words(cx, string) };
        let delimiter = delimiter_pattern(cx, delimiter)?;
        let limit =
            limit.filter(|limit| limit.is_true()).map_or(Ok(usize::MAX), |n| cx.expect(n))?;
        let mut rest = range.within(string.len())?;
        if rest.is_empty() {
            return match grammar {
                Some(Grammar::StrictInfix) => {
                    Err(Fault::wrong_type(cx, "some characters", string.into()))
                }
                _ => Ok(Value::NULL),
            };
        }
        let mut parts = Parts::of(cx, string);
        for cuts in 0..limit {
            let length = match delimiter.len() {
                0 => (rest.len() > 1).then_some(1),
                _ => delimiter.find(cx, string.chars_in(rest.clone()))?,
            };
            let Some(length) = length else { break };
            if !(grammar == Some(Grammar::Prefix) && cuts == 0 && length == 0) {
                parts.push(rest.start..rest.start + length)?;
            }
            rest.start += length + delimiter.len();
        }
        if !(grammar == Some(Grammar::Suffix) && rest.is_empty()) {
            parts.push(rest)?;
        }
        Ok(parts.list.finish())
    }

    /// A list of the successive parts of `string` that have `length` characters; the last may have fewer.
    #[name = "string-segment"]
    fn segment<'h>(cx: Cx<'h>, string: Str<'h>, length: usize) -> Result<Value<'h>> {
        if length == 0 {
            return Err(Fault::wrong_type(cx, "a positive exact integer", Value::count(length)));
        }
        let mut parts = Parts::of(cx, string);
        for start in (0..string.len()).step_by(length) {
            parts.push(start..string.len().min(start.saturating_add(length)))?;
        }
        Ok(parts.list.finish())
    }
);
