//! Makes the reference from the declarations in the source.

use std::collections::BTreeMap;
use std::fmt::{Display, from_fn};

use osier_eval::{Documentation, Language, Scheme};
use osier_stdlib::libraries;

const INTRODUCTION: &str = "# Reference

Every standard procedure and form, by library. `osier doc NAME` shows one in a terminal. In a
signature, brackets mark what is optional and `...` what repeats. A program with no `import` does not see
the names marked †.

These pages are made from the declarations in the source. To bring them up to date, run
`UPDATE_REFERENCE=1 cargo test -p osier-tests reference`.
";

/// The text of each page, by its path within `docs`. A name is described under the first library
/// that exports it, and a library with none of its own has no page.
pub fn pages() -> BTreeMap<String, String> {
    let (entries, mut pages, mut index) = (Scheme.manual(), BTreeMap::new(), String::new());
    for library in libraries().map(|library| Some(library.name())).chain([None]) {
        let title = library.map_or("In no library".into(), |name| format!("({name})"));
        let exports = entries.iter().filter(|entry| match library {
            Some(name) => entry.libraries.contains(&name),
            None => entry.libraries.is_empty(),
        });
        let (own, shared): (Vec<_>, Vec<_>) =
            exports.partition(|entry| entry.libraries.first().copied() == library);
        if own.is_empty() {
            let mut homes =
                Vec::from_iter(shared.iter().map(|entry| link(entry.libraries[0], "reference/")));
            homes.sort();
            homes.dedup();
            index += &format!("- `{title}`: names of {}\n", homes.join(", "));
            continue;
        }
        let path = format!("reference/{}", file(library.unwrap_or("others")));
        index += &format!("- [{title}]({path})\n");
        pages.insert(path, page(&title, &own, &shared).to_string());
    }
    pages.insert("reference.md".into(), format!("{INTRODUCTION}\n{index}"));
    pages
}

fn file(library: &str) -> String {
    library.replace(' ', "-") + ".md"
}

fn link(library: &str, folder: &str) -> String {
    format!("[({library})]({folder}{})", file(library))
}

fn page(title: &str, own: &[&Documentation], shared: &[&Documentation]) -> impl Display {
    from_fn(move |f| {
        writeln!(
            f,
            "# {title}\n\nA part of the [reference](../reference.md).\n\n| Use | Meaning |\n|---|---|"
        )?;
        for entry in own {
            let mark = if entry.needs_import { " †" } else { "" };
            let cells =
                [format!("`{}`{mark}", entry.signatures.join("`<br>`")), entry.text.clone()];
            writeln!(f, "| {} |", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))?;
        }
        let mut homes = BTreeMap::<_, Vec<_>>::new();
        for entry in shared {
            homes.entry(entry.libraries[0]).or_default().push(format!("`{}`", entry.name));
        }
        homes.iter().try_for_each(|(home, names)| {
            writeln!(f, "\nAs in {}: {}.", link(home, ""), names.join(" "))
        })
    })
}
