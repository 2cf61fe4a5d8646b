//! Completion, which never waits for a check.
//!
//! If the last analysis is of an earlier text, a brief one is made on the spot: of a short text in
//! whole, and of a long one only the form around the cursor. The last one supplies what that misses.

use std::collections::HashSet;

use osier::eval::{Analysis, Documentation, Manual};
use osier::{ErrorKind, Source};
use serde_json::{Value, json};

use super::help::markdown;
use crate::checking::{Checker, Prepared};
use crate::positions::Lines;
use crate::project;
use crate::transport::Answer;

/// The most bytes that a brief analysis takes in, and the most fuel that it spends.
const BRIEF: usize = 8 << 10;
const FUEL: u64 = 200_000;

/// The length of the word before the cursor, and what it could become.
type Found = Option<(usize, Vec<Documentation>)>;

pub fn complete(checker: &Checker<'_>, params: &Value) -> Answer {
    let (document, offset) = checker.place(params)?;
    let (text, last) = (document.source.text(), checker.last(&document));
    let mut is_incomplete = false;
    let found = match &last {
        Some(last) if last.inputs.hold(&document, &checker.workspace) => {
            candidates(&last.analysis, offset, &last.manual())
        }
        _ => {
            let Prepared { mut engine, language: Ok(language), setting, .. } =
                checker.prepare(&document)?
            else {
                return Ok(Value::Null);
            };
            let is_whole = text.len() <= BRIEF;
            let start = if is_whole { 0 } else { start_of_form(&text[..offset]) };
            let source = if is_whole {
                document.source.clone()
            } else {
                Source::new("", &text[start..offset])
            };
            engine.set_limits(project::limits().fuel(FUEL));
            let brief = engine.analyse(language, &source, setting.project.role());
            let manual = setting.manual(language);
            is_incomplete =
                !is_whole || brief.diagnostics().iter().any(|it| it.kind() == ErrorKind::Limit);
            let mut found = candidates(&brief, offset - start, &manual);
            if let (Some((length, entries)), Some(last), true) = (&mut found, &last, is_incomplete)
            {
                // A piece of the text does not show what the whole imports.
                let top_level = HashSet::<_>::from_iter(brief.names_at(0));
                entries.retain(|it| !top_level.contains(&it.name));
                let then = earlier_offset(last.analysis.source().text(), text, offset);
                entries.extend(last.analysis.completions(
                    then,
                    &text[offset - *length..offset],
                    &manual,
                ));
            }
            found
        }
    };
    let Some((length, entries)) = found else { return Ok(Value::Null) };
    let range =
        Lines::new(&document.source, checker.workspace.encoding).range(offset - length..offset);
    let mut seen = HashSet::new();
    let items = entries.iter().filter(|it| seen.insert(&it.name)).enumerate();
    let word = &text[offset - length..offset];
    let items = Vec::from_iter(items.map(|(rank, entry)| item(entry, word, rank, &range)));
    Ok(Value::from_iter([("isIncomplete", Value::from(is_incomplete)), ("items", items.into())]))
}

fn candidates(analysis: &Analysis, offset: usize, manual: &Manual) -> Found {
    let word = analysis.word_before(offset)?;
    Some((word.text().len(), analysis.completions(offset, word.text(), manual)))
}

fn item(entry: &Documentation, word: &str, rank: usize, range: &Value) -> Value {
    let name = entry.name.as_str();
    let kind = match entry.kind {
        Some("Method") => 2,
        Some("Attribute") => 10,
        Some("Syntax") => 14,
        Some("Variable") => 6,
        _ => 3,
    };
    let mut item = json!({
        "label": name,
        "kind": kind,
        "sortText": format!("{}{rank:06}", u8::from(!name.starts_with(word))),
        "textEdit": {"range": range, "newText": name},
    });
    if let Some(signature) = entry.signatures.first() {
        item["detail"] = signature.as_str().into();
    }
    if !entry.text.is_empty() {
        item["documentation"] = markdown(&entry.text);
    }
    item
}

/// Where the outermost form that `before` ends in starts, going by the indentation of its last lines.
fn start_of_form(before: &str) -> usize {
    let start = before.ceil_char_boundary(before.len().saturating_sub(BRIEF));
    let lines = before[start..].match_indices('\n').map(|(at, _)| start + at + 1);
    let indented = lines.chain((start == 0).then_some(0)).filter_map(|line| {
        let code = before[line..].trim_start_matches([' ', '\t']);
        let is_start = code.starts_with(|c: char| c == '(' || c.is_alphabetic());
        is_start.then(|| (before.len() - line - code.len(), std::cmp::Reverse(line)))
    });
    indented.min().map_or(start, |(_, line)| line.0)
}

/// The place in the `old` text that `offset` in the `new` one has come from.
fn earlier_offset(old: &str, new: &str, offset: usize) -> usize {
    let same = old.bytes().zip(new.bytes()).take(offset).take_while(|(a, b)| a == b).count();
    match old.strip_suffix(&new[offset..]) {
        Some(before) if same < offset => before.len(),
        _ => same,
    }
}
