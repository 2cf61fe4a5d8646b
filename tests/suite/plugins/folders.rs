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

#[test]
#[cfg(unix)]
fn folders_are_the_same_under_either_grant() {
    for is_confined in [true, false] {
        let (root, mut engine) = granted(Access::ReadWrite);
        let inside = root.path().join("inside").canonicalize().unwrap();
        std::os::unix::fs::symlink("a.scm", inside.join(".link")).unwrap();
        if !is_confined {
            engine.grant(osier::Grant::Files);
        }
        engine.load(format!("(define (at name) (path-join {inside:?} name))")).unwrap();
        check(
            &mut engine,
            &[
                (r#"(directory-files (at ""))"#, r#"("a.scm" "lib")"#),
                (r#"(directory-files (at ".") #t)"#, r#"(".link" "a.scm" "lib")"#),
                (r#"(read-symlink (at ".link"))"#, r#""a.scm""#),
                (r#"(equal? (real-path (at "lib/../.link")) (at "a.scm"))"#, "#t"),
                (r#"(file-info:size (file-info (at ".link")))"#, "2"),
                (r#"(file-info-symlink? (file-info (at ".link") #f))"#, "#t"),
                (r#"(time-type (file-info:mtime (file-info (at "lib"))))"#, "time-utc"),
                (
                    r#"(create-directory (at "new") #o700) (file-info:mode (file-info (at "new")))"#,
                    "16832",
                ),
                (r#"(create-directory (at "new"))"#, "run::file"),
                (
                    r#"(rename-file (at "a.scm") (at "new/b")) (delete-directory (at "new"))"#,
                    "run::file",
                ),
                (r#"(define next (make-directory-files-generator (at "new"))) (next)"#, r#""b""#),
                ("(list (next) (next))", "(#<eof> #<eof>)"),
                (
                    r#"(define d (open-directory (at "new"))) (close-directory d) (read-directory d)"#,
                    "run::wrong_type",
                ),
                (
                    r#"(delete-file (at "new/b")) (delete-directory (at "new")) (file-info (at "new"))"#,
                    "run::file",
                ),
            ],
        );
        let start = if is_confined { inside } else { std::env::current_dir().unwrap() };
        assert_eq!(engine.eval::<String>("(current-directory)").unwrap(), start.to_str().unwrap());
    }
}

#[test]
fn reading_changes_no_folder() {
    let (_root, mut engine) = granted(Access::Read);
    check(
        &mut engine,
        &[
            (r#"(define d (open-directory "lib")) (file-info-directory? (file-info "lib"))"#, "#t"),
            (r#"(create-directory "new")"#, "run::denied"),
            (r#"(delete-directory "lib")"#, "run::denied"),
            (r#"(rename-file "a.scm" "b.scm")"#, "run::denied"),
        ],
    );
    let cases = [("(read-directory d)", "run::frozen"), ("(current-directory)", "run::denied")];
    check(&mut engine.freeze().unwrap().engine(), &cases);
}

#[test]
#[cfg(unix)]
fn no_procedure_on_folders_leads_out() {
    let (root, mut engine) = granted(Access::ReadWrite);
    fs::create_dir(root.path().join("beside")).unwrap();
    std::os::unix::fs::symlink("..", root.path().join("inside/up")).unwrap();
    let absolute = root.path().join("beside").display().to_string();
    for path in ["..", "../beside", "lib/../../beside", "up/beside", &absolute] {
        for call in [
            "(directory-files @)",
            "(open-directory @)",
            "(file-info @ #t)",
            "(file-info @ #f)",
            "(real-path @)",
            "(read-symlink @)",
            "(create-directory @)",
            "(delete-directory @)",
            "(rename-file @ \"taken\")",
            "(rename-file \"lib\" @)",
        ] {
            check(&mut engine, &[(&call.replace('@', &format!("{path:?}")), "run::denied")]);
        }
    }
    check(
        &mut engine,
        &[("(directory-files \"up\")", "run::denied"), ("(rename-file \".\" \"x\")", "run::file")],
    );
    assert_eq!(fs::read_dir(root.path()).unwrap().count(), 3);
}
