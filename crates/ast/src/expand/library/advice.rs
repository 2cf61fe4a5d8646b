//! What to tell of a library that cannot be found.

use osier_reader::Name;

use super::choice::LARGE;
use crate::expand::Expander;
use crate::{LibraryName, Syntax, error};

/// What to write in the place of a library's name, if that is spelt as only R6RS allows.
pub(super) fn on_spelling(name: &Syntax) -> Option<String> {
    let parts = Vec::from_iter(name.items().filter_map(Syntax::as_symbol).cloned());
    let has_version = name.items().last().is_some_and(Syntax::is_list) && !parts.is_empty();
    let version = || "a version in a name is R6RS's: leave it out".into();
    on_r6rs(&parts).or_else(|| has_version.then(version))
}

fn on_r6rs(parts: &[Name]) -> Option<String> {
    let parts = Vec::from_iter(parts.iter().map(Name::as_str));
    let substitute = match parts[..] {
        ["srfi", number, ..] => format!("(srfi {})", number.strip_prefix(':')?),
        ["scheme", "bytevector"] | ["rnrs", "bytevectors", ..] => {
            "(scheme base) and (srfi 160 base)".into()
        }
        ["rnrs", "lists", ..] => "(scheme list)".into(),
        ["rnrs", "sorting", ..] => "(scheme sort)".into(),
        ["rnrs", "hashtables", ..] => "(scheme hash-table)".into(),
        ["rnrs", "syntax-case", ..] => "(osier syntax)".into(),
        ["rnrs", "arithmetic", ..] => {
            "(scheme bitwise), (scheme fixnum) and (scheme flonum)".into()
        }
        ["rnrs" | "chezscheme", ..] => "(scheme small), or nothing at all".into(),
        _ => return None,
    };
    Some(format!("that is R6RS's, and Osier is R7RS: import {substitute}"))
}

/// What does the job of a library that other Schemes have.
fn counterpart(parts: &[Name]) -> Option<&'static str> {
    Some(match Vec::from_iter(parts.iter().map(Name::as_str))[..] {
        ["ice-9" | "chibi", "match"] | ["matchable"] => "(osier match)",
        ["ice-9", "format" | "pretty-print"] => "(osier format)",
        ["ice-9", "optargs"] => "(osier control)",
        ["ice-9", "regex"] | ["chibi", "regexp"] => "(srfi 115)",
        ["srfi", "170"] | ["chibi", "filesystem"] => "(osier files)",
        _ => return None,
    })
}

impl Expander<'_> {
    pub(super) fn near_library(&self, name: &LibraryName) -> Option<String> {
        let (parts, mut known) = (name.parts(), self.lowerer.library_names());
        if let Some(advice) = on_r6rs(parts) {
            return Some(advice);
        }
        if let Some(own) = counterpart(parts).filter(|_| !self.lowerer.is_bare) {
            return Some(format!("the nearest that Osier has is {own}"));
        }
        // One number is not a typo for another.
        if parts[0] == "srfi" {
            let numbers = known.iter().filter_map(|known| match known.parts() {
                [srfi, number, ..] if srfi == "srfi" => number.parse::<u32>().ok(),
                _ => None,
            });
            let numbers = std::collections::BTreeSet::from_iter(numbers);
            let numbers = Vec::from_iter(numbers.iter().map(u32::to_string)).join(", ");
            return (!numbers.is_empty()).then(|| format!("the SRFIs at hand are {numbers}"));
        }
        if !self.lowerer.is_bare {
            known.extend(LARGE.iter().map(|large| LibraryName::new(["scheme", large.0])));
        }
        // The parts that are right must not make a wrong one seem near.
        let near = known.iter().filter(|other| other.parts().len() == parts.len()).find(|other| {
            let mut different = parts.iter().zip(other.parts()).filter(|two| two.0 != two.1);
            different.all(|(own, other)| error::near_name(own, [other.clone()]).is_some())
                && *other != name
        });
        near.map(|other| format!("did you mean `{other}`?"))
    }
}
