//! The requests that give code: formatting, and the expansion of a macro.

use osier::Span;
use osier::reader::{Options, Tokens};
use serde_json::{Value, json};

use crate::checking::{Checker, Prepared};
use crate::transport::Answer;
use crate::workspace::{Document, Places};

/// The width at which an expansion is broken into lines.
const WIDTH: usize = 72;

/// A text with an error of syntax, or in a language that has no formatter, stays as it is.
pub fn format(checker: &Checker<'_>, params: &Value) -> Answer {
    let document = checker.document(params)?;
    let Prepared { language, setting, .. } = checker.prepare(&document)?;
    let Some(options) = language.ok().and_then(|it| it.reader_options()) else {
        return Ok(Value::Null);
    };
    let with = |options| {
        osier_format::format(&document.source, &setting.project.style.clone().options(options))
    };
    // A host may have asked for more literals.
    let for_host =
        || setting.project.vocabulary.as_ref().and_then(|_| with(options.dsl_literals(true)).ok());
    let Some(new) = with(options).ok().or_else(for_host) else { return Ok(Value::Null) };

    // An editor keeps its cursor and its marks in the lines at both ends that stay the same.
    let old = document.source.text();
    let lines = |text| str::split_inclusive(text, '\n');
    let same = |(a, b): (&str, &str)| (a == b).then_some(a.len());
    let start: usize = lines(old).zip(lines(&new)).map_while(same).sum();
    let tail: usize =
        lines(&old[start..]).rev().zip(lines(&new[start..]).rev()).map_while(same).sum();
    let (span, text) =
        (document.source.span(start..old.len() - tail), &new[start..new.len() - tail]);
    Ok((old != new)
        .then(|| Places::new(&checker.workspace).edit(&span, text))
        .into_iter()
        .collect())
}

pub fn expand(checker: &Checker<'_>, params: &Value) -> Answer {
    let (document, offset) = checker.place(params)?;
    Ok(expansion(checker, &document, offset)?.map_or(Value::Null, |(form, text)| {
        json!({"range": Places::new(&checker.workspace).range(&form), "expansion": text})
    }))
}

/// The innermost use of a macro around `offset`, and what it stands for, laid out.
pub fn expansion(
    checker: &Checker<'_>,
    document: &Document,
    offset: usize,
) -> Answer<Option<(Span, String)>> {
    let Prepared { mut engine, language: Ok(language), setting, .. } = checker.prepare(document)?
    else {
        return Ok(None);
    };
    let found = engine.expansion(language, &document.source, setting.project.role(), offset);
    Ok(found.map(|(form, text)| {
        let tokens = Tokens::new(&text, Options::scheme());
        (form, osier_format::lay_out(tokens, WIDTH, &setting.project.style).collect())
    }))
}
