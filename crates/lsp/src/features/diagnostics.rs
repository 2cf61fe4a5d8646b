//! Diagnostics, and the quick fixes for them.

use osier::eval::Fix;
use osier::{Error, Span};
use serde_json::{Value, json};

use crate::checking::{Checked, Checker};
use crate::transport::{Answer, expected};
use crate::workspace::{Document, Places};

/// Editors grow slow with more.
const MOST: usize = 1000;

pub fn all(checker: &Checker<'_>, checked: &Checked) -> Value {
    let mut places = Places::new(&checker.workspace);
    checked.diagnostics.iter().take(MOST).map(|it| one(it, checked, &mut places)).collect()
}

/// The first of its places that lies in the document.
fn place<'a>(error: &'a Error, checked: &Checked) -> Option<&'a Span> {
    error.labels().map(|it| it.span()).find(|it| it.source() == Some(checked.analysis.source()))
}

fn one(error: &Error, checked: &Checked, places: &mut Places<'_>) -> Value {
    let own = place(error, checked);
    let elsewhere = error.span().filter(|it| Some(*it) != own).map(|it| format!("{it}: "));
    let help = error.help().map(|it| format!("\n{it}"));
    let others = error.labels().filter(|it| Some(it.span()) != own);
    let related = others.filter_map(|it| {
        Some(json!({"location": places.location(it.span())?, "message": it.text()}))
    });
    let related = Vec::from_iter(related);
    json!({
        "range": places.range(own.unwrap_or(&checked.analysis.source().span(0..0))),
        "severity": if error.is_warning() { 2 } else { 1 },
        "code": error.code(),
        "source": "osier",
        "message": elsewhere.unwrap_or_default() + error.message() + &help.unwrap_or_default(),
        "relatedInformation": related,
        // An editor fades what is unnecessary.
        "tags": Vec::from_iter((error.code() == "osier::syntax::unused").then_some(1)),
    })
}

pub fn fixes(checker: &Checker<'_>, params: &Value) -> Answer {
    let document = checker.document(params)?;
    let range = checker.workspace.encoding.offsets(document.source.text(), &params["range"]);
    let (range, checked) = (range.ok_or_else(|| expected("a range"))?, checker.current(&document)?);
    let (mut places, mut actions, mut libraries) =
        (Places::new(&checker.workspace), Vec::new(), None);
    for error in checked.diagnostics.iter().take(MOST) {
        let is_touched =
            |it: &&Span| it.range().start <= range.end && range.start <= it.range().end;
        let Some(span) = place(error, &checked).filter(is_touched) else { continue };
        let mut fixes = Vec::from_iter(checked.analysis.fix(error));
        if error.code() == "osier::syntax::unbound" {
            let libraries = libraries.get_or_insert_with(|| {
                let mut all = checker.workspace.documents(Some(&document));
                all.retain(|it| it.uri != document.uri && it.source.name().ends_with(".sld"));
                all
            });
            fixes.extend(imports(checker, &checked, libraries, span)?);
        }
        fixes.dedup_by(|a, b| a.title == b.title);
        actions.extend(fixes.iter().map(|fix| {
            json!({
                "title": fix.title,
                "kind": "quickfix",
                "diagnostics": [one(error, &checked, &mut places)],
                "edit": {"changes": {&document.uri: [places.edit(&fix.span, &fix.text)]}},
            })
        }));
    }
    Ok(actions.into())
}

/// The checker knows only the libraries that a program has led it to, and `files` hold the others.
fn imports(
    checker: &Checker<'_>,
    checked: &Checked,
    files: &[Document],
    name: &Span,
) -> Answer<Vec<Fix>> {
    let mut fixes = Vec::new();
    for file in files.iter().filter(|it| it.source.text().contains(name.text())) {
        let found = checker.current(file)?;
        let libraries = found.analysis.exporters(name.text());
        fixes.extend(
            libraries.filter_map(|it| checked.analysis.import(&it.to_string(), name.range().start)),
        );
    }
    Ok(fixes)
}
