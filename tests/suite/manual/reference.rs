//! Makes the reference from the declarations in the source.

use std::fmt::{Display, from_fn};

use osier_eval::{Documentation, Language, Scheme};
use osier_stdlib::libraries;

/// The page `docs/reference.md`. Each name is described under the first library that exports it.
pub fn page() -> impl Display {
    const INTRODUCTION: &str = "# Reference

Every standard procedure and form, by library. `osier doc NAME` shows one in a terminal. In a
signature, brackets mark what is optional and `...` what repeats.

This page is made from the declarations in the source. To bring it up to date, run
`UPDATE_REFERENCE=1 cargo test -p osier-tests reference`.
";
    let entries = Scheme.manual();
    from_fn(move |f| {
        writeln!(f, "{INTRODUCTION}")?;
        for library in libraries().map(|library| library.name()) {
            writeln!(f, "- [({library})](#{})", library.replace(' ', "-"))?;
        }
        for library in libraries().map(|library| Some(library.name())).chain([None]) {
            let is_own = |entry: &Documentation| entry.libraries.first().copied() == library;
            let heading = library.map_or("In no library".into(), |name| format!("({name})"));
            writeln!(f, "\n## {heading}")?;
            if entries.iter().any(|entry| is_own(entry) && entry.needs_import) {
                writeln!(f, "\nA program with no `import` does not see the names marked †.")?;
            }
            if entries.iter().any(is_own) {
                writeln!(f, "\n| Use | Meaning |\n|---|---|")?;
            }
            for entry in entries.iter().filter(|entry| is_own(entry)) {
                let mark = if entry.needs_import { " †" } else { "" };
                let cells =
                    [format!("`{}`{mark}", entry.signatures.join("`<br>`")), entry.text.clone()];
                writeln!(f, "| {} |", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))?;
            }
            let shared = entries.iter().filter(|entry| {
                !is_own(entry) && library.is_some_and(|name| entry.libraries.contains(&name))
            });
            let shared: Vec<_> = shared.map(|entry| format!("`{}`", entry.name)).collect();
            if !shared.is_empty() {
                writeln!(f, "\nAlso, as described above: {}.", shared.join(" "))?;
            }
        }
        Ok(())
    })
}
