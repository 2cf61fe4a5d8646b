//! The structure of the source, checked from its text.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

/// The modules that may import each other, by crate. A method is a function, and a function takes objects.
const CORES: &[(&str, &[&str])] = &[
    ("runtime", &["builtin", "convert", "cx", "fault", "heap", "objects", "value"]),
    ("osier", &["function", "object"]),
];

/// The names of the folders in `crates/`, sorted.
fn crates() -> Vec<String> {
    let folders = entries(&crates_folder()).into_iter().filter(|path| path.is_dir());
    folders.map(|path| path.file_name().unwrap().to_string_lossy().into()).collect()
}

fn crates_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates")
}

fn entries(folder: &Path) -> BTreeSet<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// The [`code`] of each Rust file of a crate, by its path within `src`. A `tests.rs` is left out.
fn source_files(name: &str) -> BTreeMap<PathBuf, String> {
    let root = crates_folder().join(name).join("src");
    let (mut unseen, mut files) = (vec![root.clone()], BTreeMap::new());
    while let Some(path) = unseen.pop() {
        if path.is_dir() {
            unseen.extend(entries(&path));
        } else if path.extension().is_some_and(|it| it == "rs") && !path.ends_with("tests.rs") {
            let text = fs::read_to_string(&path).unwrap();
            files.insert(path.strip_prefix(&root).unwrap().to_owned(), code(&text));
        }
    }
    files
}

/// `text` without its lines of comment and its `#[cfg(test)]` items. It relies on rustfmt's layout.
fn code(text: &str) -> String {
    let mut lines = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let mut kept = String::new();
    while let Some(line) = lines.next() {
        match line.strip_suffix("#[cfg(test)]") {
            Some(indent) => {
                let is_outermost =
                    |line: &&str| line.len() - line.trim_start().len() == indent.len();
                lines.by_ref().filter(is_outermost).find(|line| line.ends_with([';', '}', ',']));
            }
            None => kept.extend([line, "\n"]),
        }
    }
    kept
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The name that `path` starts with or, if that is a group such as `{a::b, c}`, that each part does.
fn first_names(path: &str) -> Vec<&str> {
    let (mut starts, mut depth) = (vec![0], 0);
    for (at, c) in path.char_indices() {
        depth += i32::from(c == '{') - i32::from(c == '}');
        match (depth, c) {
            (..=0, _) => break,
            (1, '{' | ',') => starts.push(at + 1),
            _ => {}
        }
    }
    let names =
        starts.into_iter().filter_map(|at| path[at..].trim().split(|c| !is_in_name(c)).next());
    names.filter(|name| !name.is_empty()).collect()
}

/// For each top-level module of a crate, the others that its code names.
fn imports(files: &BTreeMap<PathBuf, String>) -> BTreeMap<String, BTreeSet<String>> {
    let module_of = |path: &Path| path.with_extension("").iter().next()?.to_str().map(String::from);
    let modules: BTreeSet<_> = files.keys().filter_map(|path| module_of(path)).collect();
    // What `crate::name` can be: a module, or an item that the root takes from one.
    let mut homes: BTreeMap<&str, &str> = modules.iter().map(|it| (&**it, &**it)).collect();
    let root = files.get(Path::new("lib.rs")).or(files.get(Path::new("main.rs"))).unwrap();
    for tree in root.split(';').filter_map(|item| Some(item.split_once("use ")?.1)) {
        let mut home = None;
        for word in tree.split_inclusive(|c| !is_in_name(c)) {
            let name = word.trim_end_matches(|c| !is_in_name(c));
            if word.ends_with(':') {
                home = modules.get(name).or(home);
            } else if let Some(home) = home {
                homes.entry(name).or_insert(home);
            }
        }
    }
    let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
    for (path, code) in files {
        let module = module_of(path).unwrap();
        let depth = path.iter().count() - usize::from(path.ends_with("mod.rs"));
        let to_root = ["crate::".to_owned(), "super::".repeat(depth)];
        let paths = to_root.iter().flat_map(|prefix| code.split(prefix).skip(1));
        let used = paths.flat_map(first_names).filter_map(|name| homes.get(name));
        let others: Vec<_> =
            used.filter(|used| **used != module).map(|it| it.to_string()).collect();
        imports.entry(module).or_default().extend(others);
    }
    imports
}

/// A shortest chain of imports that leads from `start` back to it.
fn cycle_from(start: &str, imports: &BTreeMap<String, BTreeSet<String>>) -> Option<String> {
    let (mut queue, mut seen) = (VecDeque::from([(start, start.to_owned())]), BTreeSet::new());
    while let Some((module, chain)) = queue.pop_front() {
        for next in imports[module].iter().filter(|next| seen.insert(*next)) {
            let chain = format!("{chain} -> {next}");
            if next == start {
                return Some(chain);
            }
            queue.push_back((next, chain));
        }
    }
    None
}

#[test]
fn modules_form_no_cycles_outside_the_cores() {
    let mut cycles = Vec::new();
    for name in crates() {
        let imports = imports(&source_files(&name));
        let core = CORES.iter().find(|core| core.0 == name).map_or(&[][..], |core| core.1);
        for module in imports.keys() {
            match (cycle_from(module, &imports), core.contains(&module.as_str())) {
                (Some(cycle), false) => cycles.push(format!("{name}: {cycle}")),
                (None, true) => cycles.push(format!("{name}: {module} need not be in the core")),
                _ => {}
            }
        }
    }
    assert!(cycles.is_empty(), "modules import each other:\n{}", cycles.join("\n"));
}

#[test]
fn a_cycle_is_found_through_any_kind_of_path() {
    let files = [
        ("lib.rs", "mod a;\nmod b;\nmod c;\nmod d;\npub use {b::inner::B, d::D};"),
        ("a.rs", "use crate::{\n    B, d::{c, x},\n};"),
        ("b/inner.rs", "fn f() { super::super::c::g(); super::d(); }"),
        ("c/mod.rs", "fn g() { crate::a::h() }"),
        ("d.rs", "/// [`crate::a`]\n#[cfg(test)]\nmod tests {\n    use crate::a;\n}"),
    ];
    let imports = imports(&files.map(|(path, text)| (path.into(), code(text))).into());
    assert_eq!(cycle_from("a", &imports).as_deref(), Some("a -> b -> c -> a"));
    assert_eq!(cycle_from("d", &imports), None);
}

/// For each crate: the only crates of Osier's that it may depend on, and words that its code must
/// not have, since they belong to what it never knows.
const LAYERS: &[(&str, &[&str], &[&str])] = &[
    ("reader", &[], &["\"lambda\"", "\"define\""]),
    ("ast", &["reader"], &[]),
    ("format", &["reader"], &[]),
    ("runtime", &["reader"], &["Exp"]),
    ("stdlib", &["reader", "ast", "format", "runtime"], &["Exp", "Lowerer"]),
    ("vm", &["reader", "runtime"], &["Exp", "Language", "Scheme", "Sexp"]),
    ("native", &["runtime", "vm"], &["Exp", "Language", "Scheme", "Sexp"]),
    (
        "compile",
        &["reader", "ast", "runtime", "vm"],
        &["Lowerer", "Reader", "Syntax", "Language", "Machine", "Upcalls"],
    ),
    (
        "eval",
        &["reader", "ast", "runtime", "stdlib", "vm", "compile", "native"],
        &["Instr", "Op", "Assembler", "CodeInfo"],
    ),
    ("zlisp", &["reader", "ast", "eval"], &[]),
    ("cell", &["reader", "ast", "eval"], &[]),
    ("derive", &[], &[]),
    (
        "osier",
        &["reader", "ast", "runtime", "stdlib", "vm", "eval", "zlisp", "cell", "derive"],
        &["Machine", "IsTerminal"],
    ),
    ("lsp", &["format", "osier"], &["Env", "Lowerer", "Exp"]),
    ("dap", &["osier"], &["Env", "Exp", "Machine"]),
    ("playground", &["format", "osier"], &["Env", "Lowerer"]),
    ("cli", &["reader", "ast", "format", "osier", "dap", "lsp"], &["Env", "Lowerer"]),
];
const INTERNAL: &[&str] =
    &["runtime", "stdlib", "vm", "compile", "native", "derive", "playground", "cli"];
const ON_PUBLIC_API: &[&str] = &["zlisp", "cell", "format", "dap", "lsp", "cli"];

fn text_of(name: &str, file: &str) -> String {
    fs::read_to_string(crates_folder().join(name).join(file)).unwrap()
}

/// The packages that a crate's own code depends on.
fn dependencies(name: &str) -> Vec<String> {
    let manifest = text_of(name, "Cargo.toml");
    let tables = manifest.split("\n[").filter_map(|table| table.split_once("dependencies]\n"));
    let lines = tables.filter(|(kind, _)| *kind != "dev-").flat_map(|(_, table)| table.lines());
    lines.filter_map(|line| line.split(['.', ' ']).next()).map(String::from).collect()
}

fn has_word(code: &str, word: &str) -> bool {
    code.match_indices(word).any(|(at, _)| {
        !code[..at].ends_with(is_in_name) && !code[at + word.len()..].starts_with(is_in_name)
    })
}

#[test]
fn each_crate_keeps_to_what_it_may_know() {
    assert_eq!(BTreeSet::from_iter(crates()), LAYERS.iter().map(|it| it.0.into()).collect());
    for (name, below, words) in LAYERS {
        for package in dependencies(name) {
            let own = package.strip_prefix("osier-").or((package == "osier").then_some("osier"));
            assert!(own.is_none_or(|own| below.contains(&own)), "{name} depends on {package}");
            let is_for_terminals = ["clap", "ctrlc", "rustyline", "nix"].contains(&&*package);
            assert!(*name == "cli" || !is_for_terminals, "{name} depends on {package}");
        }
        for (path, code) in source_files(name) {
            let found = words.iter().find(|word| has_word(&code, word));
            assert_eq!(found, None, "in {name}/src/{}", path.display());
        }
    }
}

#[test]
fn the_driver_and_the_checker_single_out_no_language() {
    for (path, code) in source_files("eval") {
        if path.starts_with("driver") || path.starts_with("check") {
            let found =
                ["Scheme", "Lowerer", "\"scheme\""].into_iter().find(|it| has_word(&code, it));
            assert_eq!(found, None, "in eval/src/{}", path.display());
        }
    }
}

#[test]
fn each_front_page_says_whether_its_crate_is_stable() {
    for name in crates() {
        let (page, is_internal) = (text_of(&name, "src/lib.rs"), INTERNAL.contains(&&*name));
        assert_eq!(page.contains("This crate is internal"), is_internal, "{name}");
        assert_eq!(page.contains("This crate is a stable boundary"), !is_internal, "{name}");
        let may_be_unsafe = ["runtime", "vm", "native", "playground"].contains(&&*name);
        assert_eq!(page.contains("#![forbid(unsafe_code)]"), !may_be_unsafe, "{name}");
    }
    let workspace = text_of("..", "Cargo.toml");
    let own = workspace.lines().filter(|line| line.contains("path = \"crates/"));
    assert_eq!(own.filter(|line| line.contains("version = \"=")).count(), crates().len());
}

#[test]
fn the_playground_is_unsafe_only_to_name_its_imports_and_exports() {
    for (path, code) in source_files("playground") {
        for line in code.lines().filter(|line| has_word(line, "unsafe")) {
            let is_naming = ["#[unsafe(no_mangle)]", "unsafe extern \"C\" {"].contains(&line);
            let is_allowed = is_naming && path == Path::new("exports.rs");
            assert!(is_allowed, "playground/src/{}: {line}", path.display());
        }
    }
}

/// Names are not resolved, so one that is hidden in one place and public in another passes.
#[test]
fn the_front_ends_and_the_command_name_nothing_hidden() {
    // Rust's own collections have a `remove`.
    let (mut hidden, mut public) = (BTreeSet::new(), BTreeSet::from(["remove".to_owned()]));
    for code in crates().iter().flat_map(|name| source_files(name).into_values()) {
        let mut hidden_until = None;
        for line in code.lines().filter(|line| !line.trim().is_empty()) {
            let (text, indent) = (line.trim(), line.len() - line.trim_start().len());
            let words: Vec<_> = text.split(|c| !is_in_name(c)).collect();
            let name = words.windows(2).find(|two| ["fn", "mod"].contains(&two[0]));
            let names = if hidden_until.is_some() { &mut hidden } else { &mut public };
            names.extend(name.map(|two| two[1].to_owned()));
            if text == "#[doc(hidden)]" {
                hidden_until = hidden_until.or(Some(indent));
            } else if hidden_until == Some(indent) && text.ends_with([';', '}']) {
                hidden_until = None;
            }
        }
    }
    assert!(hidden.contains("internal") && hidden.contains("enable_stress"));
    for name in ON_PUBLIC_API {
        for (path, code) in source_files(name) {
            let code = code.replace("osier::limit::", "").replace("::", " .").replace('.', " .");
            let is_used = |item: &&String| has_word(&code, &format!(".{item}"));
            let used: Vec<_> = hidden.difference(&public).filter(is_used).collect();
            assert!(used.is_empty(), "{name}/src/{} uses {used:?}", path.display());
        }
    }
}
