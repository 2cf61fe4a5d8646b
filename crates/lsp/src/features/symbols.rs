//! The definitions of a document or of the workspace, and the colours of identifiers.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use osier::eval::Target;
use serde_json::{Value, json};

use crate::checking::Checker;
use crate::lock;
use crate::positions::Lines;
use crate::transport::{Answer, expected};
use crate::workspace::{Document, Places};

const MOST_SYMBOLS: usize = 1000;

pub fn of_document(checker: &Checker<'_>, params: &Value) -> Answer {
    symbols(checker, &checker.document(params)?).map(Value::from)
}

fn symbols(checker: &Checker<'_>, document: &Document) -> Answer<Vec<Value>> {
    let (checked, mut places) = (checker.current(document)?, Places::new(&checker.workspace));
    let symbols = checked.analysis.definitions().map(|it| {
        json!({
            "name": it.name.text(),
            // A function, an operator, a variable.
            "kind": match it.documentation.kind { Some("Procedure") => 12, Some("Syntax") => 25, _ => 13 },
            "location": {"uri": document.uri, "range": places.range(&it.form)},
            "containerName": it.library.as_ref().map(ToString::to_string).unwrap_or_default(),
        })
    });
    Ok(symbols.collect())
}

pub fn of_workspace(checker: &Checker<'_>, params: &Value) -> Answer {
    let query = params["query"].as_str().ok_or_else(|| expected("a query"))?.to_lowercase();
    let is_wanted = |symbol: &&Value| {
        let name = symbol["name"].as_str().unwrap_or_default().to_lowercase();
        let mut rest = name.chars();
        query.chars().all(|letter| rest.any(|it| it == letter))
    };
    let (documents, mut found) = (checker.workspace.documents(None), Vec::new());
    let mut known = lock(&checker.cache.symbols);
    let hash =
        |it: &Document| BuildHasherDefault::<DefaultHasher>::new().hash_one(it.source.text());
    let hashes = HashMap::<_, _>::from_iter(documents.iter().map(|it| (&it.uri, hash(it))));
    known.retain(|uri, (hash, _)| hashes.get(uri) == Some(hash));
    for document in &documents {
        if !known.contains_key(&document.uri) {
            known
                .insert(document.uri.clone(), (hashes[&document.uri], symbols(checker, document)?));
        }
        found.extend(known[&document.uri].1.iter().filter(is_wanted).cloned());
    }
    found.sort_by_key(|it| it["name"].as_str().map(str::len));
    found.truncate(MOST_SYMBOLS);
    Ok(found.into())
}

pub fn legend() -> Value {
    json!({
        "tokenTypes": ["keyword", "macro", "function", "variable", "parameter"],
        "tokenModifiers": ["declaration", "defaultLibrary"],
    })
}

pub fn tokens(checker: &Checker<'_>, params: &Value) -> Answer {
    let (document, encoding) = (checker.document(params)?, checker.workspace.encoding);
    let range = encoding.offsets(document.source.text(), &params["range"]).unwrap_or(0..usize::MAX);
    let (checked, lines) = (checker.current(&document)?, Lines::new(&document.source, encoding));
    let (manual, mut data, mut last) = (checked.manual(), Vec::new(), (0, 0));
    for it in checked.analysis.references() {
        let (at, text) = (it.span.range(), it.span.text());
        let kind = match (checked.analysis.kind_of(it, &manual), &it.definition) {
            _ if at.end <= range.start || range.end <= at.start || text.contains(['\n', '\r']) => {
                continue;
            }
            _ if it.target == Target::Pattern => 4,
            (Some("Syntax"), None) => 0,
            (Some("Syntax"), Some(_)) => 1,
            (Some("Procedure"), _) => 2,
            (Some(_), _) => 3,
            (None, _) => continue,
        };
        let modifiers = it.definition.as_ref().map_or(2, |place| usize::from(*place == it.span));
        let (line, column) = lines.position(at.start);
        let step = if line == last.0 { column - last.1 } else { column };
        data.extend([line - last.0, step, encoding.width(text), kind, modifiers]);
        last = (line, column);
    }
    Ok(json!({"data": data}))
}
