//! Strings: making, reading, changing and converting them.

pub(crate) mod buffer;
pub(crate) mod case;
pub(crate) mod cutting;
pub(crate) mod joining;
pub(crate) mod pattern;
pub(crate) mod searching;
pub(crate) mod splitting;

use osier_runtime::{Bounds, Cx, Fault, Result, Str, Value, Vector, builtins};

use crate::sequence::{list_elements, list_length, reversed_list};
use crate::vectors::{collect_vector, elements};

/// The part of `string` that `range` selects, which is not copied if it is the whole.
#[inline]
pub(crate) fn selected<'h>(cx: Cx<'h>, string: Str<'h>, range: Bounds) -> Result<Str<'h>> {
    if range.0.is_none() { Ok(string) } else { copy(cx, string, range) }
}

/// A string of `elements`, each of which must be a character.
#[inline]
fn collect_string<'h>(
    cx: Cx<'h>,
    elements: impl Iterator<Item = Value<'h>> + Clone,
) -> Result<Str<'h>> {
    elements.clone().try_for_each(|element| cx.expect::<char>(element).and(cx.charge(1)))?;
    cx.string_from_chars(elements.filter_map(Value::as_char))
}

builtins!(
    /// Whether `string` has no characters.
    #[name = "string-null?"]
    fn is_empty<'h>(string: Str<'h>) -> bool {
        string.is_empty()
    }

    /// A new string of `length` times `char`, or of spaces.
    #[name = "make-string"]
    fn make_string<'h>(cx: Cx<'h>, length: usize, char: Option<char>) -> Result<Str<'h>> {
        cx.make_string(length, char.unwrap_or(' '))
    }

    /// A new string of the characters.
    #[name = "string"]
    fn string<'h>(cx: Cx<'h>, char: &[Value<'h>]) -> Result<Str<'h>> {
        collect_string(cx, char.iter().copied())
    }

    /// The number of characters in `string`.
    #[name = "string-length"]
    fn length<'h>(string: Str<'h>) -> Value<'h> {
        Value::count(string.len())
    }

    /// The character at `index`, counting from zero. Takes constant time.
    #[name = "string-ref"]
    fn get<'h>(string: Str<'h>, index: usize) -> Result<char> {
        string.get(index).ok_or_else(|| Fault::out_of_range(index, string.len()))
    }

    /// Replaces the character at `index`.
    #[name = "string-set!"]
    fn set<'h>(cx: Cx<'h>, string: Str<'h>, index: usize, char: char) -> Result<()> {
        string.set(cx, index, char)
    }

    /// A new string of the characters from `start` up to `end`.
    #[name = "substring"]
    fn substring<'h>(
        cx: Cx<'h>,
        string: Str<'h>,
        start: usize,
        end: Option<usize>,
    ) -> Result<Str<'h>> {
        cx.substring(string, start..end.unwrap_or(string.len()))
    }

    /// A new string of the characters of `string`, or of those from `start` up to `end`.
    #[name = "string-copy"]
    fn copy<'h>(cx: Cx<'h>, string: Str<'h>, range: Bounds) -> Result<Str<'h>> {
        cx.substring(string, range.within(string.len())?)
    }

    /// Copies characters of `from` into `to`, beginning at the index `at`. The two may overlap.
    #[name = "string-copy!"]
    fn copy_into<'h>(
        cx: Cx<'h>,
        to: Str<'h>,
        at: usize,
        from: Str<'h>,
        range: Bounds,
    ) -> Result<()> {
        to.copy_from(cx, at, from, range.within(from.len())?)
    }

    /// Stores `char` throughout `string`, or from `start` up to `end`.
    #[name = "string-fill!"]
    fn fill<'h>(cx: Cx<'h>, string: Str<'h>, char: char, range: Bounds) -> Result<()> {
        string.fill(cx, range.within(string.len())?, char)
    }

    /// A new string of the characters in reverse order.
    #[name = "string-reverse"]
    pub(crate) fn reverse<'h>(cx: Cx<'h>, string: Str<'h>, range: Bounds) -> Result<Str<'h>> {
        cx.string_from_chars(string.chars_in(range.within(string.len())?).rev())
    }

    /// A list of the characters of `string`.
    #[name = "string->list"]
    fn to_list<'h>(cx: Cx<'h>, string: Str<'h>, range: Bounds) -> Result<Value<'h>> {
        let chars = string.chars_in(range.within(string.len())?);
        reversed_list(cx, chars.rev().map(Value::character))
    }

    /// A new string of the characters in `list`.
    #[name = "list->string"]
    fn from_list<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<Str<'h>> {
        list_length(cx, list)?;
        collect_string(cx, list_elements(list))
    }

    /// A new string of the characters in `list`, the last one first.
    #[name = "reverse-list->string"]
    fn from_reversed_list<'h>(cx: Cx<'h>, list: Value<'h>) -> Result<Str<'h>> {
        reverse(cx, from_list(cx, list)?, Bounds::default())
    }

    /// A new vector of the characters of `string`.
    #[name = "string->vector"]
    fn to_vector<'h>(cx: Cx<'h>, string: Str<'h>, range: Bounds) -> Result<Vector<'h>> {
        let chars = string.chars_in(range.within(string.len())?);
        collect_vector(cx, chars.len(), chars.map(Value::character))
    }

    /// A new string of the characters in `vector`.
    #[name = "vector->string"]
    fn from_vector<'h>(cx: Cx<'h>, vector: Vector<'h>, range: Bounds) -> Result<Str<'h>> {
        collect_string(cx, elements(vector, range.within(vector.len())?))
    }
);
