//! The grant of one folder.

use std::fs;

use osier::{Access, Engine};
use tempfile::TempDir;

use super::check;

/// A folder `inside` that is granted, beside a file that is not.
fn granted(access: Access) -> (TempDir, Engine) {
    let (root, mut engine) = (TempDir::new().unwrap(), Engine::new());
    fs::create_dir_all(root.path().join("inside/lib")).unwrap();
    for (path, text) in [
        ("outside.scm", "'outside"),
        ("inside/a.scm", "'a"),
        ("inside/lib/main.scm", "(include \"../a.scm\")"),
        ("inside/lib/x.sld", "(define-library (lib x) (export car) (import (scheme base)))"),
    ] {
        fs::write(root.path().join(path), text).unwrap();
    }
    engine.grant_folder(root.path().join("inside"), access).unwrap();
    (root, engine)
}

const USES: [&str; 7] = [
    "open-input-file",
    "open-binary-input-file",
    "open-output-file",
    "open-binary-output-file",
    "file-exists?",
    "load",
    "include",
];

#[test]
fn reading_allows_no_change() {
    let (root, mut engine) = granted(Access::Read);
    engine.add_library_path(root.path());
    check(
        &mut engine,
        &[
            ("(call-with-input-file \"lib/../a.scm\" read)", "(quote a)"),
            ("(map file-exists? '(\"a.scm\" \"b.scm\" \"lib\" \"\"))", "(#t #f #t #f)"),
            ("(list (load \"a.scm\") (include \"lib/main.scm\"))", "(a a)"),
            ("(import (lib x)) 1", "1"),
            ("(open-input-file \"lib\")", "run::file"),
            ("(open-output-file \"a.scm\")", "run::denied"),
            ("(delete-file \"a.scm\")", "run::denied"),
        ],
    );
    assert_eq!(engine.eval::<String>(root.path().join("inside/lib/main.scm")).unwrap(), "a");
    check(&mut engine.freeze().unwrap().engine(), &[("(load \"a.scm\")", "run::denied")]);
}

#[test]
fn writing_allows_all_within() {
    let (root, mut engine) = granted(Access::ReadWrite);
    engine.load("(write 'b (open-output-file \"b\")) (delete-file \"a.scm\")").unwrap();
    assert_eq!(fs::read_to_string(root.path().join("inside/b")).unwrap(), "b");
    assert!(!root.path().join("inside/a.scm").exists());
    let error = engine.grant_folder(root.path().join("absent"), Access::Read).unwrap_err();
    assert_eq!(error.code(), "osier::host::file");
}

#[test]
#[cfg(unix)]
fn no_path_leads_out() {
    use std::os::unix::fs::symlink;

    let (root, mut engine) = granted(Access::ReadWrite);
    let at = |path: &str| root.path().join(path).display().to_string();
    symlink("..", at("inside/up")).unwrap();
    symlink(at("outside.scm"), at("inside/link")).unwrap();
    symlink("../new", at("inside/dangling")).unwrap();
    symlink("a.scm", at("inside/within")).unwrap();
    let paths = ["../outside.scm", "../absent", "lib/../../outside.scm", "up/outside.scm"];
    let paths =
        [&paths.map(String::from)[..], &[at("outside.scm"), at("inside/../outside.scm")]].concat();
    for path in &paths {
        check(&mut engine, &[(&format!("(delete-file {path:?})"), "run::denied")]);
    }
    for path in paths.iter().map(String::as_str).chain(["link", "dangling"]) {
        for operator in USES {
            check(&mut engine, &[(&format!("({operator} {path:?})"), "run::denied")]);
        }
    }
    check(&mut engine, &[("(import (up x))", "run::denied"), ("(load \"within\")", "a")]);
    engine.load("(delete-file \"link\")").unwrap();
    assert_eq!(fs::read_to_string(at("outside.scm")).unwrap(), "'outside");
    assert_eq!(fs::read_dir(root.path()).unwrap().count(), 2);
}
