//! A vocabulary as JSON. A reader passes over the fields that it does not know.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use osier_runtime::Arity;
use osier_vm::Description;
use serde_json::{Value, json};

use super::{Group, Meaning, Operands, Settings, Usage, Vocabulary, Word};
use crate::{Error, Result};

const FORMAT: &str = "osier-vocabulary";
/// It rises when a change would make an earlier release misread the file.
const VERSION: u64 = 1;
/// The lowering of a form recurs once for each of its rules.
const MOST_RULES: usize = 64;

impl fmt::Display for Vocabulary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = |groups: &[Group]| {
            Value::from_iter(
                groups.iter().map(|it| json!({ "name": it.name, "words": write(&it.words) })),
            )
        };
        let file = json!({
            "format": FORMAT,
            "version": VERSION,
            "language": self.settings.language,
            "bare": self.settings.is_bare,
            "dotted_names": self.settings.dotted_names,
            "dsl_literals": self.settings.dsl_literals,
            "resolver": self.settings.has_resolver,
            "words": write(&self.words),
            "modules": groups(&self.modules),
            "classes": groups(&self.classes),
        });
        writeln!(f, "{file:#}")
    }
}

fn write(words: &[Word]) -> Value {
    let callable =
        |name, kind, Usage { arity, description: Description { parameters, doc } }: &Usage| {
            let Arity { min, max } = arity;
            json!({ "name": name, "kind": kind, "min": min, "max": max, "parameters": parameters, "doc": doc })
        };
    Value::from_iter(words.iter().map(|Word { name, meaning }| match meaning {
        Meaning::Variable => json!({ "name": name, "kind": "variable" }),
        Meaning::Alias(standard) => json!({ "name": name, "kind": "alias", "standard": standard }),
        Meaning::Function(usage) => callable(name, "function", usage),
        Meaning::Form(usage, options, rules) => {
            let mut form = callable(name, "form", usage);
            form["options"] = json!(options);
            form["rules"] = rules.iter().map(write_rule).collect();
            form
        }
    }))
}

fn write_rule((positions, operands): &(Range<usize>, Operands)) -> Value {
    let mut rule = match operands {
        Operands::Quoted => json!({ "kind": "quoted" }),
        Operands::Binds(at) => json!({ "kind": "binds", "operand": at }),
        Operands::Variables(names) => json!({ "kind": "variables", "names": names }),
        Operands::Scope(words) => json!({ "kind": "scope", "words": write(words) }),
    };
    rule["start"] = json!(positions.start);
    rule["end"] = json!(Some(positions.end).filter(|&end| end != usize::MAX));
    rule
}

impl FromStr for Vocabulary {
    type Err = Error;

    fn from_str(text: &str) -> Result<Vocabulary> {
        let file: Value = serde_json::from_str(text).map_err(malformed)?;
        if file["format"] != FORMAT {
            return Err(malformed(format_args!("its `format` is not \"{FORMAT}\"")));
        }
        let version = field(&file, "version", Value::as_u64)?;
        if version != VERSION {
            let reason = format!("it has version {version}, and this release reads {VERSION}");
            return Err(malformed(reason).with_help("use the release of Osier that the host uses"));
        }
        let group =
            |it: &Value| Ok(Group { name: string(it, "name")?, words: list(it, "words", word)? });
        Ok(Vocabulary {
            settings: Settings {
                language: string(&file, "language")?,
                is_bare: field(&file, "bare", Value::as_bool)?,
                dotted_names: field(&file, "dotted_names", Value::as_bool)?,
                dsl_literals: field(&file, "dsl_literals", Value::as_bool)?,
                has_resolver: field(&file, "resolver", Value::as_bool)?,
            },
            words: list(&file, "words", word)?,
            modules: list(&file, "modules", group)?,
            classes: list(&file, "classes", group)?,
        })
    }
}

/// This recurs no deeper than `serde_json` reads.
fn word(word: &Value) -> Result<Word> {
    let name = string(word, "name")?;
    let meaning = match field(word, "kind", Value::as_str)? {
        "variable" => Meaning::Variable,
        "alias" => Meaning::Alias(string(word, "standard")?),
        "function" => Meaning::Function(usage(word)?),
        "form" if field(word, "rules", Value::as_array)?.len() > MOST_RULES => {
            return Err(malformed(format_args!("`{name}` has more than {MOST_RULES} rules")));
        }
        "form" => {
            Meaning::Form(usage(word)?, strings(word, "options")?, list(word, "rules", rule)?)
        }
        _ => return Err(wrong("kind")),
    };
    Ok(Word { name, meaning })
}

fn usage(word: &Value) -> Result<Usage> {
    let arity = Arity { min: field(word, "min", count)?, max: bound(word, "max")? };
    let (parameters, doc) = (string(word, "parameters")?, string(word, "doc")?);
    Ok(Usage { arity, description: Description { parameters, doc } })
}

fn rule(rule: &Value) -> Result<(Range<usize>, Operands)> {
    let operands = match field(rule, "kind", Value::as_str)? {
        "quoted" => Operands::Quoted,
        "binds" => Operands::Binds(field(rule, "operand", count)?),
        "variables" => Operands::Variables(strings(rule, "names")?),
        "scope" => Operands::Scope(list(rule, "words", word)?),
        _ => return Err(wrong("kind")),
    };
    Ok((field(rule, "start", count)?..bound(rule, "end")?.unwrap_or(usize::MAX), operands))
}

fn field<'v, T>(of: &'v Value, name: &str, read: impl FnOnce(&'v Value) -> Option<T>) -> Result<T> {
    of.get(name).and_then(read).ok_or_else(|| wrong(name))
}

fn string(of: &Value, name: &str) -> Result<String> {
    field(of, name, Value::as_str).map(String::from)
}

fn strings(of: &Value, name: &str) -> Result<Vec<String>> {
    list(of, name, |it| it.as_str().map(String::from).ok_or_else(|| wrong(name)))
}

fn list<T>(of: &Value, name: &str, read: impl Fn(&Value) -> Result<T>) -> Result<Vec<T>> {
    field(of, name, Value::as_array)?.iter().map(read).collect()
}

fn count(value: &Value) -> Option<usize> {
    usize::try_from(i32::try_from(value.as_u64()?).ok()?).ok()
}

/// A count, or `null` for no end.
fn bound(of: &Value, name: &str) -> Result<Option<usize>> {
    field(of, name, |it| if it.is_null() { Some(None) } else { count(it).map(Some) })
}

fn wrong(name: &str) -> Error {
    malformed(format_args!("a field `{name}` is missing or wrong"))
}

fn malformed(reason: impl fmt::Display) -> Error {
    Error::error("osier::host::vocabulary", format!("cannot read the vocabulary: {reason}"))
}
