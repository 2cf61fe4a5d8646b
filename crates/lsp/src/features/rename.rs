//! Renaming. The edits are tried out first, and refused if any name would come to mean something else.

use std::collections::BTreeMap;

use lsp_server::{ErrorCode, ResponseError};
use osier::eval::Reference;
use osier::reader::TokenKind;
use osier::{ErrorKind, Span};
use serde_json::{Map, Value, json};

use super::navigation::{is_one_place, users};
use crate::checking::{Checked, Checker};
use crate::transport::{Answer, expected, refusal};
use crate::workspace::{Document, Places};

fn impossible(reason: impl Into<String>) -> ResponseError {
    refusal(ErrorCode::RequestFailed, reason)
}

/// The identifier at `offset`, and its origin.
fn subject(checked: &Checked, offset: usize) -> Answer<(&Reference, &Span)> {
    let reference =
        checked.analysis.reference_at(offset).ok_or_else(|| impossible("there is no name here"))?;
    let foreign =
        || impossible(format!("`{}` is not defined in these files", reference.span.text()));
    Ok((reference, reference.origin.as_ref().ok_or_else(foreign)?))
}

pub fn prepare(checker: &Checker<'_>, params: &Value) -> Answer {
    let (document, offset) = checker.place(params)?;
    let stem = subject(&*checker.current(&document)?, offset)?.0.stem();
    Ok(json!({"range": Places::new(&checker.workspace).range(&stem), "placeholder": stem.text()}))
}

pub fn rename(checker: &Checker<'_>, params: &Value) -> Answer {
    let (document, offset) = checker.place(params)?;
    let name = params["newName"].as_str().ok_or_else(|| expected("a new name"))?;
    let (checked, mut places) = (checker.analyse(&document)?, Places::new(&checker.workspace));
    let (wanted, origin) = subject(&checked, offset)?;
    if !matches!(checked.language.tokens(name)[..], [token] if token.kind() == TokenKind::Symbol) {
        return Err(impossible(format!("`{name}` is not a name")));
    }
    let users = users(checker, &document, wanted, Some(name))?;
    let mut stems = BTreeMap::<String, BTreeMap<usize, Span>>::new();
    let all = users.iter().flat_map(|it| it.1.analysis.all_references());
    let mut changing = Vec::from_iter(all);
    changing
        .retain(|it| it.origin.as_ref().is_some_and(|own| is_one_place(own, origin, &mut places)));
    for stem in changing.iter().map(|it| it.stem()).chain([origin.clone()]) {
        let (uri, start) = places.key(&stem).ok_or_else(|| impossible("the host defines this"))?;
        stems.entry(uri).or_default().insert(start, stem);
    }

    let mut trial = checker.clone();
    for (uri, spans) in &stems {
        let file = checker.workspace.document(uri).filter(|it| is_ours(checker, it, &document));
        let file = file.ok_or_else(|| impossible(format!("{uri} lies outside the workspace")))?;
        trial.workspace.put(
            edited(&file, spans, name)
                .ok_or_else(|| impossible(format!("{uri} has just changed")))?,
        );
    }
    for (file, before) in &users {
        let after = trial.analyse(trial.workspace.open.get(&file.uri).unwrap_or(file))?;
        let (old, file) = (origin.text(), file.source.name());
        if before.diagnostics.iter().any(|it| it.kind() == ErrorKind::Limit) {
            return Err(impossible(format!(
                "{file} may use `{old}`, but cannot be checked to its end"
            )));
        }
        if !before.analysis.binds_like(&after.analysis) {
            return Err(impossible(format!(
                "to call `{old}` `{name}` would change what a name means in {file}"
            )));
        }
    }
    let edits = stems
        .into_iter()
        .map(|(uri, spans)| (uri, spans.values().map(|it| places.edit(it, name)).collect()));
    Ok(json!({"changes": Map::from_iter(edits)}))
}

fn is_ours(checker: &Checker<'_>, file: &Document, asking: &Document) -> bool {
    let is_near = |folder| checker.workspace.is_within(folder) || Some(folder) == asking.folder();
    checker.workspace.open.contains_key(&file.uri) || file.folder().is_some_and(is_near)
}

/// `file` with `name` in the place of each of `spans`, unless those are of another text.
fn edited(file: &Document, spans: &BTreeMap<usize, Span>, name: &str) -> Option<Document> {
    let (old, mut new, mut done) = (file.source.text(), String::new(), 0);
    for span in spans.values() {
        old.get(span.range()).filter(|it| *it == span.text())?;
        new.extend([old.get(done..span.range().start)?, name]);
        done = span.range().end;
    }
    Some(file.with_text(new + &old[done..]))
}
