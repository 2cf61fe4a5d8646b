//! Runs every example in `README.md` and `docs/*.md`, and follows their links.
//!
//! What is done with a code block depends on the words after its fence:
//!
//! | Fence | The block is |
//! |---|---|
//! | `scheme` | A whole program, with `; => value`, `; prints: text` and `; error: code` as in `tests/programs` |
//! | `zlisp`, `cell` | The same, in that language |
//! | `console` | A transcript: `$ command`, then all that it writes, errors too. See [`transcript`] |
//! | `scheme file=a.scm` | A file, of any language, for the page's later commands. The text should name it |
//! | `rust` | A doctest. The page must be listed in `tests/pages.rs` |
//! | `sh` | Commands that build, install or measure, which are too slow to run. Their paths must exist |
//! | `text`, `toml`, `json` | No example, but a diagram or a format |
//!
//! Any other block is an error. `PAGES=cli cargo test -p osier-tests manual` runs the pages whose
//! path contains `cli`, and `cargo test -p osier-tests --doc` runs the Rust.

mod page;
pub mod reference;
#[cfg(unix)]
mod transcript;

use std::path::Path;
use std::{env, fs};

use osier_reader::Source;
use tempfile::TempDir;

use self::page::{Block, Page};
use crate::programs;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

#[test]
fn every_example_does_what_its_page_says() {
    assert_none(pages().iter().flat_map(wrong_examples).collect());
}

#[test]
fn every_link_leads_somewhere() {
    assert_none(pages().iter().flat_map(Page::broken_links).collect());
}

#[test]
fn the_readme_leads_to_every_page_and_every_example_program_is_run() {
    let (readme, cli) = (Page::read("README.md"), Page::read("docs/cli.md"));
    for page in files_in("docs").filter(|path| path.ends_with(".md")) {
        assert!(readme.links.contains(&page), "the README's table lacks {page}");
    }
    for example in files_in("docs/examples") {
        let is_run = cli.blocks.iter().any(|block| block.text.contains(&example));
        assert!(is_run, "no transcript in docs/cli.md runs {example}");
    }
}

#[test]
fn the_reference_is_current() {
    let (docs, current) = (Path::new(ROOT).join("docs"), reference::pages());
    if env::var_os("UPDATE_REFERENCE").is_some() {
        _ = fs::remove_dir_all(docs.join("reference"));
        fs::create_dir(docs.join("reference")).unwrap();
        current.iter().for_each(|(path, text)| fs::write(docs.join(path), text).unwrap());
    }
    let is_current = files_in("docs/reference").count() + 1 == current.len()
        && current
            .iter()
            .all(|(path, text)| fs::read_to_string(docs.join(path)).is_ok_and(|it| it == *text));
    assert!(is_current, "run `UPDATE_REFERENCE=1 cargo test -p osier-tests reference`");
}

#[test]
#[cfg(unix)]
fn every_kind_of_wrong_example_is_found() {
    for (fence, right, wrong) in [
        ("scheme", "(+ 1 1) ; => 2", "(+ 1 1) ; => 3"),
        ("console", "$ osier -e 1\n1", "$ osier -e 1\n2"),
        ("console", "$ seq 4\n1\n...\n4", "$ seq 4\n1\n...\n3"),
        ("console", "$ false\n$ echo $?\n1", "$ false"),
        ("console", "$ osier repl\nosier> (- 1)\n-1", "$ osier repl\nosier> (- 1)\n1"),
        ("sh", "tests/pages.rs", "tests/absent"),
        ("sh", "cargo test", "osier -e 1"),
    ] {
        let misses = |text| wrong_examples(&Page::new("a.md", &format!("```{fence}\n{text}\n```")));
        assert_eq!(misses(right), [""; 0]);
        assert_eq!(misses(wrong).len(), 1, "{wrong}");
    }
    for fence in ["", "lisp", "rust", "scheme file=unused.scm"] {
        assert_eq!(wrong_examples(&Page::new("a.md", &format!("```{fence}\n1\n```"))).len(), 1);
    }
    let links = "# A `b`\n[x](#a-b) [x](#b) [x](LICENSE) [x](absent.md) [x](README.md#absent)";
    assert_eq!(Page::new("a.md", links).broken_links().len(), 3);
}

fn assert_none(misses: Vec<String>) {
    assert!(misses.is_empty(), "{}", misses.join("\n\n"));
}

fn files_in(folder: &str) -> impl Iterator<Item = String> {
    let entries = fs::read_dir(Path::new(ROOT).join(folder)).unwrap();
    entries.map(move |entry| format!("{folder}/{}", entry.unwrap().file_name().display()))
}

fn pages() -> Vec<Page> {
    let wanted = env::var("PAGES").unwrap_or_default();
    (files_in("docs").chain(["README.md".into()]))
        .filter(|path| path.ends_with(".md") && path.contains(&wanted))
        .map(|path| Page::read(&path))
        .collect()
}

fn wrong_examples(page: &Page) -> Vec<String> {
    let folder = TempDir::new().unwrap();
    let misses = page.blocks.iter().filter_map(|block| {
        let miss = check(page, block, folder.path()).err()?;
        Some(format!("{}:{}: {miss}", page.path, block.line))
    });
    misses.collect()
}

fn check(page: &Page, block: &Block, folder: &Path) -> Result<(), String> {
    if let Some(name) = &block.file {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, &block.text).unwrap();
        let stem = path.file_stem().unwrap().to_string_lossy();
        let is_used = page.blocks.iter().any(|at| at.line > block.line && at.text.contains(&*stem));
        return is_used.then_some(()).ok_or(format!("no later example uses {name}"));
    }
    match block.language.as_str() {
        language @ ("scheme" | "zlisp" | "cell") => {
            let source = Source::new(format!("example.{language}"), block.text.as_str());
            programs::unmet(&source.with_first_line(block.line + 1)).map_or(Ok(()), Err)
        }
        #[cfg(unix)]
        "console" => transcript::replay(&block.text, folder),
        #[cfg(not(unix))]
        "console" => Ok(()),
        "rust" if include_str!("../../pages.rs").contains(&format!("../{}", page.path)) => Ok(()),
        "rust" => Err("list this page in tests/pages.rs, so that its Rust is run".into()),
        "sh" => block.text.lines().try_for_each(check_slow_command),
        "text" | "toml" | "json" => Ok(()),
        other => Err(format!("no test runs a block of `{other}`")),
    }
}

fn check_slow_command(command: &str) -> Result<(), String> {
    if command.starts_with("osier ") {
        return Err(format!("`{command}` can be run, so it belongs in a `console` block"));
    }
    let is_ours = |word: &&str| ["tests/", "crates/", ".ci/"].iter().any(|at| word.starts_with(at));
    let mut paths = command.split_whitespace().filter(is_ours);
    let absent = paths.find(|path| !Path::new(ROOT).join(path).exists());
    absent.map_or(Ok(()), |path| Err(format!("there is no {path}")))
}
