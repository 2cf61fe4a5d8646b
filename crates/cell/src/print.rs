//! Values to text. What Cell has no notation for is written as Scheme would.

use osier_eval::builtin::{Cx, Procedure, ProcedureKind, Result, Str, Value, View, standard};

/// How many characters of a string a diagnostic shows.
const BRIEF_LENGTH: usize = 80;

/// As the REPL shows it: a string has quotes.
pub(crate) fn write<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<String> {
    match value.cast::<Str<'h>>() {
        Some(text) => {
            cx.reserve(text.len().saturating_mul(2))?;
            cx.charge(text.len() / 2).map(|()| quote(text.chars()))
        }
        None => scalar(value).map_or_else(|| standard::write(cx, value), Ok),
    }
}

/// The start of what [`write()`] gives, for a diagnostic.
pub(crate) fn brief<'h>(cx: Cx<'h>, value: Value<'h>) -> String {
    match value.cast::<Str<'h>>() {
        Some(text) => {
            let ellipsis = (text.len() > BRIEF_LENGTH).then_some('…');
            quote(text.chars().take(BRIEF_LENGTH).chain(ellipsis))
        }
        None => scalar(value).unwrap_or_else(|| standard::brief(cx, value)),
    }
}

fn scalar(value: Value<'_>) -> Option<String> {
    Some(match value.view() {
        View::Nil => "None".into(),
        View::Float(number) => numeral(number),
        View::Procedure(function) if is_native(function) => "<native function>".into(),
        View::Procedure(_) => "<function>".into(),
        _ => return None,
    })
}

/// Whether it is one of those that could not be written in Cell.
fn is_native(function: Procedure<'_>) -> bool {
    match function.kind() {
        ProcedureKind::Primitive(name) => name.strip_prefix("cell/").is_none_or(|name| {
            matches!(name, "if" | "print" | "equals" | "len" | "char_at" | "concat")
        }),
        _ => false,
    }
}

/// The shortest digits that give the number back, with an exponent if it is very large or small.
fn numeral(number: f64) -> String {
    if !number.is_finite() || number == 0.0 || (1e-4..1e16).contains(&number.abs()) {
        return number.to_string().to_lowercase();
    }
    let scientific = format!("{number:e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
    format!("{digits}e{:+03}", exponent.parse::<i32>().unwrap_or(0))
}

fn quote(text: impl Iterator<Item = char> + Clone) -> String {
    let has = |mark| text.clone().any(|character| character == mark);
    let mark = if has('\'') && !has('"') { '"' } else { '\'' };
    let mut quoted = String::from(mark);
    for character in text {
        match character {
            '\n' | '\r' | '\t' | '\\' => quoted.extend(character.escape_default()),
            _ if character == mark => quoted.extend(['\\', mark]),
            _ => quoted.push(character),
        }
    }
    quoted.push(mark);
    quoted
}
