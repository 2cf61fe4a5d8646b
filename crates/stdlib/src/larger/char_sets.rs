//! SRFI 14: sets of characters. Their algebra and Unicode's tables are `regex-syntax`'s.

use std::hash::{DefaultHasher, Hash, Hasher};

use osier_runtime::table::Equivalence;
use osier_runtime::{Cx, Fault, IntoValue, ListBuilder, Result, Str, Value, builtins};
use regex_syntax::hir::{self, ClassUnicode as Class, ClassUnicodeRange as Run, HirKind};

use crate::chain::chain;
use crate::chars::set::{CharSet, Runs};
use crate::tables::bounded_hash;

/// The cursor that follows every member. Any other is the code point of one.
const END: usize = char::MAX as usize + 1;

pub(super) fn class_of(runs: impl IntoIterator<Item = (char, char)>) -> Class {
    Class::new(runs.into_iter().map(|(first, last)| Run::new(first, last)))
}

/// The class that `text` stands for in the string syntax of regular expressions, if it is one.
pub(super) fn parse_class(text: &str) -> Option<Class> {
    match regex_syntax::parse(text).ok()?.into_kind() {
        HirKind::Class(hir::Class::Unicode(class)) => Some(class),
        HirKind::Class(hir::Class::Bytes(class)) => class.to_unicode_class(),
        HirKind::Literal(text) => {
            Some(class_of(str::from_utf8(&text.0).ok()?.chars().map(|c| (c, c))))
        }
        _ => None,
    }
}

/// The characters up to `last` that are not in `class`. `Class::negate` is wrong where two runs meet
/// at the surrogates.
pub(super) fn complement_up_to(last: char, class: &Class) -> Class {
    let mut all = class_of([('\0', last)]);
    all.difference(class);
    all
}

/// Pays for making or combining that many runs.
pub(super) fn pay_for_runs(cx: Cx<'_>, count: usize) -> Result<()> {
    cx.reserve(4 * count * size_of::<Run>())?;
    cx.charge(16 + 4 * count)
}

pub(super) fn class_of_set(cx: Cx<'_>, set: CharSet<'_>) -> Result<Class> {
    pay_for_runs(cx, set.0.len())?;
    Ok(class_of(set.0.iter().copied()))
}

/// Sorts by way of a bitmap, so that any number of characters takes linear time and little room.
pub(super) fn class_of_chars(
    cx: Cx<'_>,
    chars: impl Iterator<Item = Result<char>>,
) -> Result<Class> {
    let mut words = Vec::<u64>::new();
    for char in chars {
        let code = char? as usize;
        let missing = (code / 64 + 1).saturating_sub(words.len());
        cx.charge(1 + missing)?;
        words.resize(words.len() + missing, 0);
        words[code / 64] |= 1 << (code % 64);
    }
    pay_for_runs(cx, words.iter().map(|word| word.count_ones() as usize).sum())?;
    let mut runs = Vec::new();
    for (mut word, base) in words.into_iter().zip((0..).step_by(64)) {
        while word != 0 {
            runs.extend(char::from_u32(base + word.trailing_zeros()).map(|char| (char, char)));
            word &= word - 1;
        }
    }
    Ok(class_of(runs))
}

fn class_of_values<'h>(cx: Cx<'h>, chars: &[Value<'h>]) -> Result<Class> {
    class_of_chars(cx, chars.iter().map(|&char| cx.expect(char)))
}

/// A new set of the characters of a class.
struct NewSet(Class);

impl<'h> IntoValue<'h> for NewSet {
    fn into_value(self, cx: Cx<'h>) -> Result<Value<'h>> {
        let mut runs: Vec<_> = self.0.iter().map(|run| (run.start(), run.end())).collect();
        // Equal sets must have equal runs, and no character lies between these two.
        runs.dedup_by(|next, run| {
            let touches = (run.1, next.0) == ('\u{D7FF}', '\u{E000}');
            run.1 = if touches { next.1 } else { run.1 };
            touches
        });
        let bytes = 128 + size_of_val(&*runs);
        let set = cx.shared_native("char-set", Runs::from(runs))?;
        set.set_reserved(cx, bytes)?;
        Ok(set.into())
    }
}

type Operation = fn(&mut Class, &Class);

fn combine<'h>(
    cx: Cx<'h>,
    mut class: Class,
    operation: Operation,
    sets: impl IntoIterator<Item = Value<'h>>,
) -> Result<NewSet> {
    for set in sets {
        pay_for_runs(cx, class.ranges().len())?;
        operation(&mut class, &class_of_set(cx, cx.expect(set)?)?);
    }
    Ok(NewSet(class))
}

fn members(set: CharSet<'_>) -> impl Iterator<Item = char> + Clone {
    set.0.iter().flat_map(|&(first, last)| first..=last)
}

fn each_to_next<'h>(
    cx: Cx<'h>,
    sets: &[Value<'h>],
    holds: impl Fn(CharSet<'h>, CharSet<'h>) -> Result<bool>,
) -> Result<bool> {
    let Some((&first, rest)) = sets.split_first() else { return Ok(true) };
    chain(cx, cx.expect(first)?, rest, holds)
}

fn cursor_from(set: CharSet<'_>, char: Option<char>) -> usize {
    char.and_then(|char| set.first_from(char)).map_or(END, |member| member as usize)
}

builtins!(
    /// The set of the characters.
    #[name = "char-set"]
    fn of_chars<'h>(cx: Cx<'h>, char: &[Value<'h>]) -> Result<NewSet> {
        class_of_values(cx, char).map(NewSet)
    }

    /// The set of the characters in `list`, and the members of `base`.
    #[name = "list->char-set"]
    fn of_list<'h>(cx: Cx<'h>, list: Value<'h>, base: Option<Value<'h>>) -> Result<NewSet> {
        let chars = cx.elements(list).map(|char| cx.expect(char?));
        combine(cx, class_of_chars(cx, chars)?, Class::union, base)
    }

    /// The set of the characters in `string`, and the members of `base`.
    #[name = "string->char-set"]
    fn of_string<'h>(cx: Cx<'h>, string: Str<'h>, base: Option<Value<'h>>) -> Result<NewSet> {
        combine(cx, class_of_chars(cx, string.chars().map(Ok))?, Class::union, base)
    }

    /// The characters with the code points from `start` up to `end`, and the members of `base`. If
    /// `strict` is true, to go beyond Unicode is an error.
    #[name = "ucs-range->char-set"]
    fn of_range<'h>(
        cx: Cx<'h>,
        start: usize,
        end: usize,
        strict: Option<Value<'h>>,
        base: Option<Value<'h>>,
    ) -> Result<NewSet> {
        let most = if strict.is_some_and(Value::is_true) { END } else { usize::MAX };
        if !(start..=most).contains(&end) {
            let expected = format!("an end from {start} to {}", END.max(start));
            return Err(Fault::wrong_type(cx, &expected, Value::count(end)));
        }
        let chars = || (start.min(END) as u32..end.min(END) as u32).filter_map(char::from_u32);
        combine(cx, class_of(chars().next().zip(chars().next_back())), Class::union, base)
    }

    /// `obj` as a set: it is one, or a character, or a string of characters.
    #[name = "->char-set"]
    fn coerce<'h>(cx: Cx<'h>, obj: Value<'h>) -> Result<Value<'h>> {
        match obj.cast::<Str<'h>>() {
            Some(string) => of_string(cx, string, None).into_value(cx),
            None if obj.as_char().is_some() => of_chars(cx, &[obj]).into_value(cx),
            None if obj.cast::<CharSet<'h>>().is_some() => Ok(obj),
            None => Err(Fault::wrong_type(cx, "a char-set, a character or a string", obj)),
        }
    }

    /// The standard set that the string syntax of regular expressions writes as `text`.
    #[name = "%char-set-of-class"]
    fn of_class<'h>(text: Str<'h>) -> Option<NewSet> {
        parse_class(&text.to_string()).map(NewSet)
    }

    /// A new set with the members of `set`.
    #[name = "char-set-copy"]
    fn copy<'h>(cx: Cx<'h>, set: CharSet<'h>) -> Result<NewSet> {
        class_of_set(cx, set).map(NewSet)
    }

    /// Whether the sets all have the same members.
    #[name = "char-set="]
    fn are_equal<'h>(cx: Cx<'h>, set: &[Value<'h>]) -> Result<bool> {
        each_to_next(cx, set, |left, right| cx.charge(left.0.len()).map(|()| left == right))
    }

    /// Whether each set is a subset of the next.
    #[name = "char-set<="]
    fn are_subsets<'h>(cx: Cx<'h>, set: &[Value<'h>]) -> Result<bool> {
        each_to_next(cx, set, |left, right| {
            let mut extra = class_of_set(cx, left)?;
            extra.difference(&class_of_set(cx, right)?);
            Ok(extra.ranges().is_empty())
        })
    }

    /// A hash code below `bound`, unless that is 0, that is the same for sets that are `char-set=`.
    #[name = "char-set-hash"]
    fn hash<'h>(cx: Cx<'h>, set: CharSet<'h>, bound: Option<Value<'h>>) -> Result<i64> {
        cx.charge(4 * set.0.len())?;
        let mut hasher = DefaultHasher::new();
        set.0.hash(&mut hasher);
        let digest = cx.integer((hasher.finish() >> 4) as i64);
        bounded_hash(cx, Equivalence::Eqv, digest, bound.filter(|&bound| bound != Value::count(0)))
    }

    /// How many members `set` has.
    #[name = "char-set-size"]
    fn size<'h>(cx: Cx<'h>, set: CharSet<'h>) -> Result<usize> {
        cx.charge(set.0.len())?;
        Ok(set.0.iter().map(|&(first, last)| (first..=last).size_hint().0).sum())
    }

    /// A list of the members in ascending order.
    #[name = "char-set->list"]
    fn to_list<'h>(cx: Cx<'h>, set: CharSet<'h>) -> Result<Value<'h>> {
        cx.reserve(size(cx, set)? * 4 * size_of::<Value<'h>>())?;
        let mut list = ListBuilder::new(cx);
        members(set)
            .try_for_each(|char| cx.charge(1).map(|()| list.push(Value::character(char))))?;
        Ok(list.finish())
    }

    /// A string of the members in ascending order.
    #[name = "char-set->string"]
    fn to_string<'h>(cx: Cx<'h>, set: CharSet<'h>) -> Result<Str<'h>> {
        cx.charge(size(cx, set)?)?;
        cx.string_from_chars(members(set))
    }

    /// An SRE for `set` that can be written and read.
    #[name = "char-set->sre"]
    fn to_sre<'h>(cx: Cx<'h>, set: CharSet<'h>) -> Result<Value<'h>> {
        let ends = cx.string_from_chars(set.0.iter().flat_map(|&(first, last)| [first, last]))?;
        cx.list(&[cx.symbol("/")?.into(), ends.into()])
    }

    /// The cursor of the least member.
    #[name = "char-set-cursor"]
    fn cursor<'h>(set: CharSet<'h>) -> usize {
        cursor_from(set, Some('\0'))
    }

    /// The member at `cursor`.
    #[name = "char-set-ref"]
    fn member_at<'h>(cx: Cx<'h>, set: CharSet<'h>, cursor: usize) -> Result<char> {
        let char = cursor.try_into().ok().and_then(char::from_u32);
        let member = char.filter(|&char| set.first_from(char) == Some(char));
        member.ok_or_else(|| Fault::wrong_type(cx, "the cursor of a member", Value::count(cursor)))
    }

    /// The cursor of the next member.
    #[name = "char-set-cursor-next"]
    fn next_cursor<'h>(cx: Cx<'h>, set: CharSet<'h>, cursor: usize) -> Result<usize> {
        Ok(cursor_from(set, (member_at(cx, set, cursor)?..=char::MAX).nth(1)))
    }

    /// Whether `cursor` has passed the last member.
    #[name = "end-of-char-set?"]
    fn is_end(cursor: usize) -> bool {
        cursor == END
    }

    /// The members of `set`, and the characters.
    #[name = "char-set-adjoin"]
    fn adjoin<'h>(cx: Cx<'h>, set: Value<'h>, char: &[Value<'h>]) -> Result<NewSet> {
        combine(cx, class_of_values(cx, char)?, Class::union, [set])
    }

    /// The members of `set` but for the characters.
    #[name = "char-set-delete"]
    fn delete<'h>(cx: Cx<'h>, set: Value<'h>, char: &[Value<'h>]) -> Result<NewSet> {
        let others = complement_up_to(char::MAX, &class_of_values(cx, char)?);
        combine(cx, others, Class::intersect, [set])
    }

    /// The characters that are not in `set`.
    #[name = "char-set-complement"]
    fn complement<'h>(cx: Cx<'h>, set: CharSet<'h>) -> Result<NewSet> {
        Ok(NewSet(complement_up_to(char::MAX, &class_of_set(cx, set)?)))
    }

    /// The characters that are in any of the sets.
    #[name = "char-set-union"]
    fn union<'h>(cx: Cx<'h>, set: &[Value<'h>]) -> Result<NewSet> {
        combine(cx, Class::empty(), Class::union, set.iter().copied())
    }

    /// The characters that are in all of the sets.
    #[name = "char-set-intersection"]
    fn intersection<'h>(cx: Cx<'h>, set: &[Value<'h>]) -> Result<NewSet> {
        combine(cx, class_of([('\0', char::MAX)]), Class::intersect, set.iter().copied())
    }

    /// The members of `set1` that are in none of the others.
    #[name = "char-set-difference"]
    fn difference<'h>(cx: Cx<'h>, set1: CharSet<'h>, set2: &[Value<'h>]) -> Result<NewSet> {
        combine(cx, class_of_set(cx, set1)?, Class::difference, set2.iter().copied())
    }

    /// The characters that are in an odd number of the sets.
    #[name = "char-set-xor"]
    fn xor<'h>(cx: Cx<'h>, set: &[Value<'h>]) -> Result<NewSet> {
        combine(cx, Class::empty(), Class::symmetric_difference, set.iter().copied())
    }

    /// Two values: the members of `set1` that are in none of the others, and those that are in some.
    #[name = "char-set-diff+intersection"]
    fn partition<'h>(cx: Cx<'h>, set1: CharSet<'h>, set2: &[Value<'h>]) -> Result<Value<'h>> {
        let outside = difference(cx, set1, set2).into_value(cx)?;
        cx.values(&[outside, difference(cx, set1, &[outside]).into_value(cx)?])
    }
);
