//! What the word before the cursor could become.

use osier_reader::TokenKind;

use super::commands;
use crate::language::Language;

/// Where the word that ends `before` starts, and the `names` or commands that it begins.
pub fn candidates(before: &str, names: &[String], language: Language) -> (usize, Vec<String>) {
    let Some(word) = language.tokens(before).into_iter().last() else { return (0, Vec::new()) };
    let start = word.range().start;
    let pool: Vec<&str> = match word.kind() {
        TokenKind::Symbol if before[..start].trim_start() == "," => commands::NAMES.into(),
        TokenKind::Symbol => names.iter().map(String::as_str).collect(),
        _ => Vec::new(),
    };
    let mut found: Vec<_> =
        pool.into_iter().filter(|name| name.starts_with(word.text())).map(String::from).collect();
    found.sort();
    found.dedup();
    (start, found)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(before: &str, start: usize, expected: &[&str]) {
        let names = ["list?", "list", "length", "list"].map(String::from);
        let (found_start, found) = candidates(before, &names, &osier::eval::Scheme);
        assert_eq!(found, expected);
        assert_eq!(found_start, start);
    }

    #[test]
    fn names_and_commands_are_completed_but_not_strings() {
        check("(map li", 5, &["list", "list?"]);
        check(",l", 1, &["load"]);
        check(",doc le", 5, &["length"]);
        check("(display \"li", 9, &[]);
    }
}
