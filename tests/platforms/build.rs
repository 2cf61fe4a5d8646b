//! Gathers the sources of other tests into one file, without those that cannot run on the target.
//!
//! WebAssembly has no files to list and no test runner, so each program becomes a test that holds its
//! text, and there each test becomes an export. This relies on rustfmt's layout.

use std::path::{Path, PathBuf};
use std::{env, fs};

const EMBEDDING: &str = "../../crates/osier/tests/osier";

/// An item that has one of these words is left out, for the reason beside it.
type Omissions = &'static [(&'static str, &'static str)];

const EVERYWHERE: Omissions = &[
    ("trybuild::", "it runs Cargo"),
    ("output_of(", "it runs Cargo"),
    ("CARGO_MANIFEST_DIR", "it is about the repository"),
    ("insta::", "its snapshot is found through Cargo"),
    ("snapshot::", "its snapshot is found through Cargo"),
    ("tokio", "Tokio is not built"),
    ("Pool", "Tokio is not built"),
    ("run_all(", "each program is a test of its own"),
];
const WITHOUT_THE_COMMAND: Omissions = &[("osier(&", "the command is not built")];
const IN_WEBASSEMBLY: Omissions = &[
    ("thread::", "there are no threads"),
    ("profile(", "there are no threads"),
    ("profiling().unwrap", "there are no threads"),
    ("Barrier::", "there are no threads"),
    ("tempfile::", "there are no files"),
    ("catch_unwind(", "a panic cannot be caught"),
    ("panic!(\"dropped", "a panic cannot be caught"),
    ("panic!(\"no ", "a panic cannot be caught"),
    ("(/ v 0)", "a panic cannot be caught"),
    ("host_panic", "a panic cannot be caught"),
];
/// The programs that open files.
const WITH_FILES: &[&str] = &[
    "eval/eval.scm",
    "fallbacks/loaded.scm",
    "libraries/files.scm",
    "redefinition/running.scm",
    "syntax/primitive.scm",
    "system/process.scm",
    "zlisp/values.zl",
];

struct Gatherer {
    omissions: Vec<(&'static str, &'static str)>,
    is_wasm: bool,
    /// A line for each test that was left out.
    left_out: String,
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_TESTS").is_none() {
        return;
    }
    let family = env::var("CARGO_CFG_TARGET_FAMILY").unwrap();
    let is_native = env::var_os("CARGO_FEATURE_NATIVE").is_some();
    let omissions = match &*family {
        "wasm" => [EVERYWHERE, WITHOUT_THE_COMMAND, IN_WEBASSEMBLY].concat(),
        "windows" => EVERYWHERE.into(),
        _ => [EVERYWHERE, WITHOUT_THE_COMMAND].concat(),
    };
    let mut all = Gatherer { omissions, is_wasm: family == "wasm", left_out: String::new() };

    let mut code = String::new();
    for item in items(&format!("{EMBEDDING}/main.rs")) {
        let names = item.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'));
        let modules = names.map(|name| all.module(name, items(&format!("{EMBEDDING}/{name}.rs"))));
        code += &Some(String::from_iter(modules)).filter(|it| !it.is_empty()).unwrap_or(item);
    }
    let programs = [items("../suite/programs.rs"), all.programs(is_native)].concat();
    code += &all.module("program", programs);
    code += &all.module("sizes", items("sizes.rs"));
    code += &all.module("depth", items("../suite/depth.rs"));
    code += &all.module("arguments", items("../suite/safety/arguments.rs"));
    code += &format!("#[path = {:?}] mod cases;", fs::canonicalize("../suite/cases.rs").unwrap());
    if is_native {
        code += &all.module("native", items("../suite/native.rs"));
    }
    if all.is_wasm {
        code += &all.module("wasm", items("wasm.rs"));
    }
    if family == "windows" {
        code += &all.module("command", items("../suite/command.rs"));
        code += &all.module("windows", items("windows.rs"));
        code += &all.module("file_ports", items("../suite/file_ports.rs"));
        for name in ["each", "files", "fmt", "input", "libraries", "piped_repl", "running"] {
            code += &all.module(&format!("cli_{name}"), items(&format!("../suite/cli/{name}.rs")));
        }
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    fs::write(out.join("tests.rs"), code).unwrap();
    // Beside the binary, for `run` to print.
    fs::write(out.join("../../../left-out.txt"), all.left_out).unwrap();
}

/// The paragraphs of a file that start at the margin, without its heading.
fn items(path: &str) -> Vec<String> {
    println!("cargo::rerun-if-changed={path}");
    let folder = fs::canonicalize(path).unwrap().with_file_name("");
    let text = (fs::read_to_string(path).unwrap())
        .replace("osier-under-test", "osier-elsewhere")
        .replace("include_bytes!(\"", &format!("include_bytes!(\"{}/", folder.display()));
    let mut items = Vec::<String>::new();
    for paragraph in text.split_inclusive("\n\n").filter(|it| !it.starts_with("//!")) {
        match items.last_mut() {
            Some(item) if paragraph.starts_with(' ') => *item += paragraph,
            _ => items.push(paragraph.into()),
        }
    }
    items
}

fn children(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    let mut paths = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
    paths.sort();
    paths
}

impl Gatherer {
    fn module(&mut self, module: &str, items: Vec<String>) -> String {
        let mut code = String::new();
        for item in items {
            let test = item.split_once("test]\n").and_then(|it| it.1.split_once("fn "));
            let test = test.and_then(|it| Some(it.1.split_once('(')?.0));
            let omission = self.omissions.iter().find(|(word, _)| item.contains(word));
            match (test, omission) {
                (Some(name), Some((_, why))) => self.leave_out(&format!("{module}::{name}"), why),
                (None, Some(_)) if !item.starts_with("use ") => {}
                (Some(name), None) if self.is_wasm => {
                    code += &item.replace("#[test]\n", "");
                    code += &format!("export!(\"{module}::{name}\", {name});\n");
                }
                _ if self.omissions.contains(&WITHOUT_THE_COMMAND[0]) => {
                    code += &item.replace("use crate::command::osier;", "");
                }
                _ => code += &item,
            }
        }
        format!("mod {module} {{\n{code}}}\n")
    }

    fn leave_out(&mut self, name: &str, why: &str) {
        self.left_out += &format!("left out {name}: {why}\n");
    }

    /// A test for each program in each mode.
    fn programs(&mut self, is_native: bool) -> Vec<String> {
        println!("cargo::rerun-if-changed=../programs");
        let modes = [
            ("by_forms", "Repl"),
            ("as_a_file", "File"),
            ("in_machine_code", "Native(tier::Mode::AtOnce, false)"),
            ("guessing_wrong", "Native(tier::Mode::Contrary, false)"),
        ];
        let mut tests = Vec::new();
        for file in children("../programs".as_ref()).iter().flat_map(|topic| children(topic)) {
            let path = file.strip_prefix("..").unwrap().to_str().unwrap();
            if ![".scm", ".zl", ".cell"].iter().any(|end| path.ends_with(end)) {
                continue;
            }
            let name = path["programs/".len()..].replace(|c: char| !c.is_alphanumeric(), "_");
            let file = file.canonicalize().unwrap();
            for (how, mode) in &modes[..if is_native { 4 } else { 2 }] {
                if self.is_wasm && WITH_FILES.iter().any(|it| path.ends_with(it)) {
                    self.leave_out(&format!("program::{name}_{how}"), "there are no files");
                    continue;
                }
                tests.push(format!(
                    "#[test]\nfn {name}_{how}() {{
                        let source = Source::new({path:?}, include_str!({file:?})).with_path({path:?});
                        let misses = run(&source, Mode::{mode}).unwrap();
                        assert!(misses.is_empty(), \"{{}}\", misses.join(\"\\n\\n\"));
                    }}\n"
                ));
            }
        }
        tests
    }
}
