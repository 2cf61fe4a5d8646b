//! The languages that the command runs.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use osier::LANGUAGES;

pub type Language = &'static dyn osier::eval::Language;

/// The default language is also called `r7rs`.
pub fn named(name: &str) -> Language {
    *LANGUAGES.iter().find(|language| language.name() == name).unwrap_or(&LANGUAGES[0])
}

/// The values of `--lang`.
pub fn choices() -> impl TypedValueParser<Value = Language> {
    let mut names = LANGUAGES.iter().map(|language| PossibleValue::new(language.name()));
    let default = names.next().map(|name| name.alias("r7rs"));
    PossibleValuesParser::new(default.into_iter().chain(names)).map(|name| named(&name))
}
