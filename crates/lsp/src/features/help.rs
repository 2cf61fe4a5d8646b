//! Hover and signature help.

use std::ops::Range;

use serde_json::{Value, json};

use super::layout::expansion;
use crate::checking::Checker;
use crate::positions::Encoding;
use crate::transport::Answer;
use crate::workspace::Places;

pub fn markdown(text: &str) -> Value {
    json!({"kind": "markdown", "value": text})
}

pub fn hover(checker: &Checker<'_>, params: &Value) -> Answer {
    let (document, offset) = checker.place(params)?;
    let checked = checker.current(&document)?;
    let Some((span, entry)) = checked.analysis.documentation_at(offset, &checked.manual()) else {
        return Ok(Value::Null);
    };
    let code = |text: &str| format!("```{}\n{text}\n```", checked.language.name());
    let usage = if entry.signatures.is_empty() {
        entry.name.to_string()
    } else {
        entry.signatures.join("\n")
    };
    let mut parts = vec![code(&usage), entry.text];
    if !entry.libraries.is_empty() {
        parts.push(format!("From ({}).", entry.libraries.join("), (")));
    }
    if entry.kind == Some("Syntax") {
        let is_its_use = |form: &osier::Span| span.range().start - form.range().start <= 1;
        let found =
            expansion(checker, &document, span.range().start)?.filter(|it| is_its_use(&it.0));
        parts.extend(found.map(|(_, text)| format!("This use expands to:\n{}", code(&text))));
    }
    parts.retain(|it| !it.is_empty());
    Ok(
        json!({"contents": markdown(&parts.join("\n\n")), "range": Places::new(&checker.workspace).range(&span)}),
    )
}

pub fn signature(checker: &Checker<'_>, params: &Value) -> Answer {
    let (document, offset) = checker.place(params)?;
    let checked = checker.current(&document)?;
    let Some(call) = checked.analysis.call_at(offset, &checked.manual()) else {
        return Ok(Value::Null);
    };
    let (mut signatures, mut fitting) = (Vec::new(), None);
    for (index, label) in call.operator.signatures.iter().enumerate() {
        let (parameters, rest) = parameters(label);
        let active = rest.map_or(call.operand, |rest| rest.min(call.operand));
        fitting = fitting.or((active < parameters.len()).then_some((index, active)));
        let column = |at: usize| Encoding::Utf16.width(&label[..at]);
        let parameters =
            parameters.iter().map(|it| json!({"label": [column(it.start), column(it.end)]}));
        signatures.push(json!({
            "label": label,
            "documentation": markdown(&call.operator.text),
            "parameters": Vec::from_iter(parameters),
        }));
    }
    let (index, active) = fitting.unwrap_or((0, call.operand));
    Ok(json!({"signatures": signatures, "activeSignature": index, "activeParameter": active}))
}

/// Where the parameters of `(f a b)` or `f(a, b)` stand, and which is the first that takes any number.
fn parameters(signature: &str) -> (Vec<Range<usize>>, Option<usize>) {
    let (mut items, mut depth, mut start) = (Vec::new(), 0, 0);
    for (at, c) in signature.char_indices() {
        if depth == 1 && matches!(c, ' ' | ',' | ')') {
            items.extend((start < at).then_some(start..at));
            start = at + 1;
        } else if depth == 0 {
            start = at + c.len_utf8();
        }
        depth += i32::from(c == '(') - i32::from(c == ')');
    }
    let (mut parameters, mut rest) = (Vec::new(), None);
    for item in items.into_iter().skip(usize::from(signature.starts_with('('))) {
        match signature[item.clone()].trim_end_matches(']') {
            "..." => rest = rest.or(parameters.len().checked_sub(1)),
            "." | "&" => rest = rest.or(Some(parameters.len())),
            marker if marker.starts_with("#:") => {}
            _ => parameters.push(item),
        }
    }
    (parameters, rest)
}
