//! Definitions and references.

use std::collections::{BTreeMap, BTreeSet};

use osier::Span;
use osier::eval::{Reference, Target};
use serde_json::{Value, json};

use crate::checking::{Checked, Checker};
use crate::transport::Answer;
use crate::workspace::{self, Document, Places};

pub fn definition(checker: &Checker<'_>, params: &Value) -> Answer {
    let (document, offset) = checker.place(params)?;
    let checked = checker.current(&document)?;
    let place = checked.analysis.reference_at(offset).and_then(|it| it.definition.as_ref());
    Ok(place.and_then(|it| Places::new(&checker.workspace).location(it)).into())
}

pub fn highlights(checker: &Checker<'_>, params: &Value) -> Answer {
    let (document, offset) = checker.place(params)?;
    let (checked, mut places) = (checker.current(&document)?, Places::new(&checker.workspace));
    let Some(wanted) = checked.analysis.reference_at(offset) else { return Ok(Value::Null) };
    let mut all = Vec::from_iter(checked.analysis.references());
    all.retain(|it| is_same(it, wanted, &mut places));
    Ok(all.iter().map(|it| json!({"range": places.range(&it.span)})).collect())
}

pub fn references(checker: &Checker<'_>, params: &Value) -> Answer {
    let (document, offset) = checker.place(params)?;
    let (checked, mut places) = (checker.analyse(&document)?, Places::new(&checker.workspace));
    let Some(wanted) = checked.analysis.reference_at(offset) else { return Ok(Value::Null) };
    let mut found = BTreeMap::new();
    for (_, checked) in users(checker, &document, wanted, None)? {
        for reference in checked.analysis.all_references() {
            if is_same(reference, wanted, &mut places) {
                found.extend(places.key(&reference.span).map(|key| (key, reference.span.clone())));
            }
        }
    }
    if params["context"]["includeDeclaration"] == false {
        wanted
            .definition
            .iter()
            .filter_map(|it| places.key(it))
            .for_each(|it| _ = found.remove(&it));
    }
    Ok(found.values().filter_map(|span| places.location(span)).collect())
}

/// Whether two places are one, even if their file was read twice.
pub fn is_one_place(a: &Span, b: &Span, places: &mut Places<'_>) -> bool {
    a == b || a.range() == b.range() && places.key(a).is_some_and(|key| Some(key) == places.key(b))
}

fn is_same(a: &Reference, b: &Reference, places: &mut Places<'_>) -> bool {
    match (&a.definition, &b.definition, &a.target, &b.target) {
        // All that a macro or a host's form binds on its own account has the place of the form.
        (Some(x), Some(y), ..) => {
            is_one_place(x, y, places) && (a.origin.is_some() || a.span.text() == b.span.text())
        }
        (None, None, Target::Global(x), Target::Global(y)) => {
            x.standard_name().unwrap_or(&x.name) == y.standard_name().unwrap_or(&y.name)
        }
        (None, None, ..) => a.span.text() == b.span.text(),
        _ => false,
    }
}

/// The documents that may refer to what `wanted` in `document` does, or that have the word `also`, each
/// with a new analysis.
pub fn users(
    checker: &Checker<'_>,
    document: &Document,
    wanted: &Reference,
    also: Option<&str>,
) -> Answer<Vec<(Document, Checked)>> {
    let mut found = vec![(document.clone(), checker.analyse(document)?)];
    if matches!(wanted.target, Target::Local(_) | Target::Pattern) {
        return Ok(found);
    }
    let (mut unseen, mut places) =
        (checker.workspace.documents(Some(document)), Places::new(&checker.workspace));
    let home = wanted.definition.as_ref().and_then(|it| it.source()?.path()).map(workspace::real);
    let home = home.and_then(|path| checker.workspace.document_at(&path));
    unseen.extend(home.filter(|home| unseen.iter().all(|it| it.uri != home.uri)));
    unseen.retain(|it| it.uri != document.uri);
    // A file that includes others answers for them.
    let known =
        also.into_iter().chain(wanted.definition.as_ref().map(Span::text)).chain(["(include"]);
    let (mut words, mut searched) = (BTreeSet::from_iter(known.map(String::from)), 0);
    // Each file may pass it on under another name.
    while searched < found.len() {
        let all = found[searched..].iter().flat_map(|it| it.1.analysis.all_references());
        words.extend(
            all.filter(|it| is_same(it, wanted, &mut places)).map(|it| it.span.text().into()),
        );
        searched = found.len();
        for next in
            unseen.extract_if(.., |it| words.iter().any(|word| it.source.text().contains(word)))
        {
            let checked = checker.analyse(&next)?;
            found.push((next, checked));
        }
    }
    Ok(found)
}
