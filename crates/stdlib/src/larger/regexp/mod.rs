//! Regular expressions: what SRFI 115, in `regexps.scm`, is made of.
//!
//! ```text
//! SRE ────sre───▶ tree ──alphabet, compile──▶ HIR ──regex-automata──▶ NFAs and DFAs
//! string ─pcre──▶
//! ```
//!
//! A search runs a lazy DFA forwards to find where the match ends, and another backwards to find where
//! it starts. Only then are its groups sought. The DFAs are fed from the string as it is stored, so
//! nothing is converted, indexes count characters, and fuel is charged between pieces.

mod alphabet;
mod backtrack;
mod cache;
mod compile;
mod pcre;
mod scan;
mod search;
mod simulation;
mod sre;
mod text;
mod tree;

use std::sync::Arc;

use osier_runtime::{
    Bounds, Cause, Cx, Fault, Native, Result, Str, Symbol, Value, Vector, builtins,
};
use smallvec::{SmallVec, smallvec};

use self::cache::regexp_of;
use self::compile::Regexp;
use self::search::Search;
use self::text::Text;

/// A match is a vector: the string, the regexp if a group has a name, and then where each group starts
/// and ends.
const FIRST_SLOT: usize = 2;

fn as_regexp(value: Value<'_>) -> Option<&Arc<Regexp>> {
    value.cast::<Native<'_>>()?.get()
}

fn adopt(cx: Cx<'_>, regexp: Arc<Regexp>) -> Result<Value<'_>> {
    cx.shared_native("automaton", regexp).map(Value::from)
}

/// Has the errors of `work` name the public procedure `who`.
#[inline]
fn on_behalf<T>(who: Symbol<'_>, work: impl FnOnce() -> Result<T>) -> Result<T> {
    work().map_err(|fault| fault.in_procedure(who.name()))
}

/// What a search is to give.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    FirstMatch,
    WholeMatch,
    WhetherWhole,
}

fn find<'h>(
    cx: Cx<'h>,
    goal: Goal,
    [pattern, string, start, end, from]: [Value<'h>; 5],
) -> Result<Value<'h>> {
    // One that is shared by threads is only borrowed, so that they write to no common count.
    let compiled = as_regexp(pattern);
    let regexp = match compiled {
        Some(regexp) => regexp,
        None => &regexp_of(cx, pattern)?,
    };
    let string: Str<'h> = cx.expect(string)?;
    let end = end.is_true().then(|| cx.expect(end)).transpose()?;
    let range = Bounds(Some(cx.expect(start)?), end).within(string.len())?;
    let from = cx.expect::<usize>(from)?.max(range.start);

    let text = Text { string, start: range.start, end: range.end };
    let program = if goal == Goal::FirstMatch { &regexp.partial } else { &regexp.whole };
    let groups = if goal == Goal::WhetherWhole { 0 } else { regexp.groups.len() };
    let mut slots: SmallVec<[_; 24]> = smallvec![None; 2 + 2 * groups];
    let is_found =
        from <= range.end && Search { cx, regexp, program, text }.run(from, &mut slots)?;
    if !is_found || goal == Goal::WhetherWhole {
        return Ok(Value::boolean(is_found));
    }
    let names = match regexp.groups.iter().any(Option::is_some) {
        true if compiled.is_some() => pattern,
        true => adopt(cx, Arc::clone(regexp))?,
        false => Value::FALSE,
    };
    let mut found: SmallVec<[_; 32]> = smallvec![string.into(), names];
    found.extend(slots.iter().map(|slot| slot.map_or(Value::FALSE, Value::count)));
    cx.vector(&found).map(Value::from)
}

/// Where the group `field` of a match starts and ends. Of several with one name, it is the first that
/// has matched.
fn group<'h>(cx: Cx<'h>, found: Vector<'h>, field: Value<'h>) -> Result<Option<[usize; 2]>> {
    let span = |number: usize| {
        let edge = |side| found.get(FIRST_SLOT + 2 * number + side)?.cast();
        Some([edge(0)?, edge(1)?])
    };
    if let Some(number) = field.cast::<usize>() {
        let count = found.len().saturating_sub(FIRST_SLOT) / 2;
        return if number < count {
            Ok(span(number))
        } else {
            Err(Fault::out_of_range(number, count))
        };
    }
    let groups = found.get(1).and_then(as_regexp).map_or(&[][..], |regexp| &regexp.groups);
    cx.charge(groups.len())?;
    let name = field.cast().map(Symbol::name);
    let mut named =
        (1..).zip(groups).filter(|(_, it)| name.is_some() && it.as_deref() == name).peekable();
    if named.peek().is_none() {
        return Err(Fault::wrong_type(cx, "the number or the name of a submatch", field));
    }
    Ok(named.find_map(|(number, _)| span(number)))
}

builtins!(
    /// The automata of an SRE.
    #[name = "%regexp-compile"]
    fn compile<'h>(cx: Cx<'h>, who: Symbol<'h>, sre: Value<'h>) -> Result<Value<'h>> {
        on_behalf(who, || adopt(cx, regexp_of(cx, sre)?))
    }

    /// Whether an SRE can be compiled.
    #[name = "%regexp-valid?"]
    fn is_valid<'h>(cx: Cx<'h>, sre: Value<'h>) -> Result<bool> {
        match regexp_of(cx, sre) {
            Err(fault) if !matches!(fault.cause(), Cause::Error(_)) => Err(fault),
            outcome => Ok(outcome.is_ok()),
        }
    }

    /// The first match of automata or an SRE that starts at `from` or later, or #f. `end` may be #f.
    #[name = "%regexp-search"]
    fn search<'h>(
        cx: Cx<'h>,
        who: Symbol<'h>,
        pattern: Value<'h>,
        string: Value<'h>,
        start: Value<'h>,
        end: Value<'h>,
        from: Value<'h>,
    ) -> Result<Value<'h>> {
        on_behalf(who, || find(cx, Goal::FirstMatch, [pattern, string, start, end, from]))
    }

    /// The match of all of the range, or #f; unless `wants_match`, only whether there is one.
    #[name = "%regexp-matches"]
    fn matches<'h>(
        cx: Cx<'h>,
        who: Symbol<'h>,
        pattern: Value<'h>,
        string: Value<'h>,
        start: Value<'h>,
        end: Value<'h>,
        wants_match: bool,
    ) -> Result<Value<'h>> {
        let goal = if wants_match { Goal::WholeMatch } else { Goal::WhetherWhole };
        on_behalf(who, || find(cx, goal, [pattern, string, start, end, start]))
    }

    /// Where a group starts, if `side` is 0, or else where it ends; #f if it has not matched.
    #[name = "%regexp-edge"]
    fn edge<'h>(
        cx: Cx<'h>,
        who: Symbol<'h>,
        found: Vector<'h>,
        field: Value<'h>,
        side: usize,
    ) -> Result<Option<usize>> {
        on_behalf(who, || Ok(group(cx, found, field)?.map(|edges| edges[side.min(1)])))
    }

    /// The text of a group, or #f.
    #[name = "%regexp-submatch"]
    fn submatch<'h>(
        cx: Cx<'h>,
        who: Symbol<'h>,
        found: Vector<'h>,
        field: Value<'h>,
    ) -> Result<Option<Str<'h>>> {
        on_behalf(who, || {
            let string = cx.expect(found.get(0).unwrap_or(Value::FALSE))?;
            group(cx, found, field)?
                .map(|[start, end]| cx.substring(string, start..end))
                .transpose()
        })
    }
);
