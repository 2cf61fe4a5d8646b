//! The JSON dump.

use osier_reader::{Name, Span};
use serde_json::{Value, json};

use super::outline::{Detail, Outline, Variable};
use crate::{Exp, Home};

/// The `version` of the document that [`json()`] writes. It changes when a reader could break.
pub const JSON_VERSION: u32 = 1;

/// Writes `{"version": 1, "trees": [node, …]}` on one line.
///
/// A node has a `kind` (its variant), a `role` (its place in its parent), a `span` (`file`, byte
/// offsets `start` and `end`, `line` and `column`; or null), the fields of its kind, and `children`.
pub fn json(trees: &[Exp]) -> String {
    // The nesting is written by hand, since a serializer would recurse as deep as the tree.
    let mut document = format!(r#"{{"version":{JSON_VERSION},"trees":["#);
    let mut open = 0;
    for entry in Outline::of(trees) {
        if open > entry.depth {
            document += &"]}".repeat(open - entry.depth);
            document.push(',');
        }
        document += &format!(r#"{{"kind":"{}","role":"{}","#, entry.kind, entry.role);
        let span = ("span", entry.span.map_or(Value::Null, span));
        for (key, value) in entry.details.iter().flat_map(fields).chain([span]) {
            document += &format!(r#""{key}":{value},"#);
        }
        document += r#""children":["#;
        open = entry.depth + 1;
    }
    document + &"]}".repeat(open + 1) + "\n"
}

fn fields(detail: &Detail<'_>) -> Vec<(&'static str, Value)> {
    match detail {
        Detail::Datum(datum) => vec![("datum", datum.to_string().into())],
        Detail::Name(name) => vec![("name", name.as_str().into())],
        Detail::Variable(var) => vec![("variable", variable(var))],
        Detail::Operator(var) => vec![("operator", variable(var))],
        Detail::Parameters(params, rest) => vec![
            ("params", params.iter().map(variable).collect()),
            ("rest", rest.as_ref().map_or(Value::Null, variable)),
        ],
        Detail::Library(name) => vec![("library", names(name.parts()))],
        Detail::Exports(exports) => vec![("exports", names(exports))],
        Detail::GivesValue => vec![("gives_value", true.into())],
    }
}

fn variable(variable: &Variable<'_>) -> Value {
    match variable {
        Variable::Local(local, number) => json!({ "local": local.name().as_str(), "id": number }),
        Variable::Global(global, mark) => {
            let home = match &global.home {
                Home::Program => "program".into(),
                Home::System => "system".into(),
                Home::Library(name) | Home::Environment(name) => names(name.parts()),
            };
            json!({ "global": global.name.as_str(), "home": home, "mark": mark })
        }
    }
}

fn names(names: &[Name]) -> Value {
    names.iter().map(Name::as_str).collect()
}

fn span(span: &Span) -> Value {
    let (Some(source), Some(location)) = (span.source(), span.location()) else {
        return Value::Null;
    };
    json!({
        "file": source.name(),
        "start": span.range().start,
        "end": span.range().end,
        "line": location.line,
        "column": location.column,
    })
}
