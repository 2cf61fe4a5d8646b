//! `osier fmt`. The style itself is tested in `crates/format`.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::command::{Osier, osier, utf16};

const UNTIDY: &str = "(when é\nb )";
const TIDY: &str = "(when é\n  b)\n";

fn fmt_in(folder: impl AsRef<Path>, args: &[&str]) -> Osier {
    let mut osier = osier(&[&["fmt"], args].concat());
    osier.command.current_dir(folder);
    osier
}

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn text_of(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_folder_is_formatted_but_for_what_is_hidden_foreign_or_wrong() {
    let files = [
        ("a.scm", "(a  (b", "(a  (b"),
        ("b/c.sld", UNTIDY, TIDY),
        ("d.zl", "(if a\nb)", "(if a\n  b)\n"),
        ("e.scm", "#lang zlisp\n(if a\nb)", "#lang zlisp\n(if a\n  b)\n"),
        (".git/f.scm", UNTIDY, UNTIDY),
        ("g.cell", UNTIDY, UNTIDY),
        ("h.yml", "a:\n  b: 1\n", "a:\n  b: 1\n"),
    ];
    let folder = folder_with(&files.map(|file| (file.0, file.1)));
    fmt_in(&folder, &[]).exits(1).printing("").saying(&["osier::read::unclosed_list", "a.scm:1"]);
    fmt_in(&folder, &["g.cell"]).exits(2).saying(&["cell has no formatter"]);
    fmt_in(&folder, &["h.yml"]).exits(2).saying(&["cannot tell the language of h.yml"]);
    fmt_in(&folder, &["absent.scm"]).exits(2).saying(&["cannot read absent.scm"]);
    for (name, _, expected) in files {
        assert_eq!(text_of(&folder, name), expected, "{name}");
    }
}

#[test]
fn a_check_prints_the_difference_and_changes_nothing() {
    let folder = folder_with(&[("a.scm", "(f\nb)\n"), ("b.scm", TIDY)]);
    let difference = "--- a.scm\n+++ a.scm\n@@ -1,2 +1,2 @@\n (f\n-b)\n+ b)\n";
    fmt_in(&folder, &["--check"]).exits(1).printing(difference);
    fmt_in(&folder, &["--check", "b.scm"]).prints("");
    assert_eq!(text_of(&folder, "a.scm"), "(f\nb)\n");
}

#[test]
fn standard_input_goes_to_standard_output() {
    osier(&["fmt", "-"]).stdin(UNTIDY).prints(TIDY);
    osier(&["fmt", "-"]).stdin(TIDY).prints(TIDY);
    osier(&["fmt", "--lang", "zlisp", "-"]).stdin("{ :a 1 }").prints("{:a 1}\n");
    osier(&["fmt", "-"]).stdin("(a").exits(1).printing("");
}

#[test]
fn the_encoding_and_the_line_endings_are_kept() {
    let savers: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        utf16,
        |text| utf16(text).split_off(2),
        |text| utf16(text).chunks(2).flat_map(|unit| [unit[1], unit[0]]).collect(),
    ];
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("a.scm");
    for save in savers {
        fs::write(&path, save(UNTIDY)).unwrap();
        fmt_in(&folder, &[]).prints("");
        assert_eq!(fs::read(&path).unwrap(), save(TIDY));
    }
    fs::write(&path, b"( caf\xe9 )").unwrap();
    fmt_in(&folder, &[]).exits(2).saying(&["not valid UTF-8"]);
    assert_eq!(fs::read(&path).unwrap(), b"( caf\xe9 )");
}

#[test]
#[cfg(unix)]
fn modes_and_links_are_kept() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    let folder = folder_with(&[("script", UNTIDY), ("hard.scm", "(a      )"), ("tidy.scm", TIDY)]);
    let path = |name| folder.path().join(name);
    let metadata = |name| path(name).symlink_metadata().unwrap();
    fs::set_permissions(path("script"), PermissionsExt::from_mode(0o751)).unwrap();
    fs::hard_link(path("hard.scm"), path("twin")).unwrap();
    symlink("script", path("soft.scm")).unwrap();
    symlink(".", path("loop")).unwrap();
    let (script, tidy) = (metadata("script").ino(), metadata("tidy.scm").ino());

    fmt_in(&folder, &[]).prints("");
    assert_eq!([text_of(&folder, "script"), text_of(&folder, "twin")], [TIDY, "(a)\n"]);
    assert!(metadata("soft.scm").is_symlink());
    assert_eq!(metadata("script").mode() & 0o777, 0o751);
    assert_ne!(metadata("script").ino(), script, "a file is replaced in one step");
    assert_eq!(metadata("tidy.scm").ino(), tidy, "a formatted file is not written");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 6);
}

#[test]
fn a_file_called_fmt_is_still_run() {
    let program = "(write (cdr (command-line)))";
    osier(&["fmt", "a"]).file("fmt", program).prints("(\"a\")");
    osier(&["--sandbox", "fmt", "--check"]).file("fmt", program).prints("(\"--check\")");
    osier(&["fmt", "--check"]).file("fmt/a.scm", TIDY).prints("");
}

#[test]
fn the_projects_own_scheme_is_formatted() {
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
    fmt_in(root, &["--check", "crates", "docs", "tests"]).prints("");
}
