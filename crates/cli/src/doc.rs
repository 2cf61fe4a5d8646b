//! `osier doc`: the documentation that procedures and forms are declared with.

use osier::Engine;
use osier::eval::Documentation;
use osier_reader::Diagnostic;

use crate::console::Console;
use crate::failure::Outcome;

const LINE_WIDTH: usize = 78;
const MOST_SUGGESTED: usize = 6;

pub fn describe(name: &str, entries: &[Documentation], console: &Console) -> Outcome {
    let pages: Vec<_> = entries.iter().filter(|entry| is_about(entry, name)).map(page).collect();
    if pages.is_empty() {
        return Err(unknown(name, entries.iter().map(|entry| entry.name.as_str()).collect()).into());
    }
    console.print(pages.join("\n"))
}

/// The entry of `@vector-ref` is also about `f64vector-ref`, since `(srfi 160 f64)` exports it.
fn is_about(entry: &Documentation, name: &str) -> bool {
    let mut tags = entry.libraries.iter().filter_map(|library| library.strip_prefix("srfi 160 "));
    entry.name == name || tags.any(|tag| entry.name.replace('@', tag) == name)
}

/// The page of the procedure `name`, if a program has defined it.
pub fn of_program(name: &str, engine: &mut Engine) -> Option<String> {
    let procedure = engine.get(name).ok()?;
    let description = engine.describe(&procedure).ok()?;
    let place = description.place()?;
    let (file, line) = (place.source()?.name(), place.location()?.line);
    let origin = indented(&format!("Procedure, defined at {file}:{line}."));
    let text = indented(description.doc().unwrap_or_default());
    Some(format!("{}\n{text}{origin}", description.signatures().join("\n")))
}

pub fn list(entries: Vec<Documentation>, console: &Console) -> Outcome {
    let signatures = entries.into_iter().flat_map(|entry| entry.signatures);
    console.print(signatures.map(|signature| signature + "\n").collect::<String>())
}

fn page(entry: &Documentation) -> String {
    let libraries =
        Vec::from_iter(entry.libraries.iter().map(|name| format!("({name})"))).join(", ");
    let origin = entry.kind.map_or(String::new(), |kind| match entry.needs_import {
        _ if libraries.is_empty() => indented(&format!("{kind}.")),
        true => indented(&format!("{kind} of {libraries}, which must be imported.")),
        false => indented(&format!("{kind} of {libraries}.")),
    });
    format!("{}\n{}{origin}", entry.signatures.join("\n"), indented(&entry.text))
}

fn indented(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let options = textwrap::Options::new(LINE_WIDTH).initial_indent("  ").subsequent_indent("  ");
    textwrap::fill(text, options.word_splitter(textwrap::WordSplitter::NoHyphenation)) + "\n"
}

fn unknown(name: &str, mut names: Vec<&str>) -> Diagnostic {
    let wanted: String = name.to_lowercase().chars().take(64).collect();
    let distance = |name: &str| strsim::osa_distance(&wanted, name);
    names.dedup();
    let tolerance = wanted.len().div_ceil(4).min(wanted.len().saturating_sub(1));
    names.retain(|name| distance(name) <= tolerance || name.contains(&wanted));
    names.sort_by_key(|name| distance(name));
    names.truncate(MOST_SUGGESTED);
    let help = match names.join("`, `") {
        names if names.is_empty() => "`osier doc` lists them all".into(),
        names => format!("did you mean `{names}`?"),
    };
    let message = format!("no standard procedure or form is called `{name}`");
    Diagnostic::error("osier::doc::unknown_name", message).with_help(help)
}
