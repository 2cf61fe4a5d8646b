//! `osier test`.

use std::fs;

use tempfile::TempDir;

use crate::command::osier;
use crate::snapshot::compare_all;

fn suite(tests: &str) -> String {
    format!("(import (scheme base) (scheme write) (scheme process-context) (srfi 64))\n{tests}\n")
}

fn group(tests: &str) -> String {
    suite(&format!("(test-group \"g\"\n  {tests})"))
}

#[track_caller]
fn check(code: &str, files: &[String]) {
    let examples = files.iter().map(|text| {
        let finished = osier(&["test", "a.scm"]).file("a.scm", text).exits(1);
        (text.trim_end(), finished.saying(&[&format!("osier::test::{code}")]).stderr)
    });
    compare_all(&format!("code__test__{code}"), examples);
}

#[test]
fn failures_are_diagnostics() {
    let tests = [
        "(test-equal \"adds\" 4 (+ 2 3))",
        "(test-assert (memq 'a '(b)))",
        "(test-eq (list 1) (list 1))",
        "(test-equal 1 (car '()))",
        "(test-error #t 'fine)",
        "(test-error string? (raise 'other))",
        "(test-equal (make-list 200 'a) (append (make-list 199 'a) '(b)))",
        "(test-expect-fail 1) (test-assert #t)",
        "(test-begin \"two\" 2) (test-assert #t) (test-end)",
        "(call/cc (lambda (leave) (test-assert (leave 1))))",
        "(define (check n) (test-assert (odd? n)))\n  (check 2)",
    ];
    check("failed", &tests.map(group));
    check("exit", &[group("(exit 0) (test-assert #f)"), group("(test-assert #t)") + "(exit 4)"]);
}

#[test]
fn folders_are_searched_by_content_and_by_name() {
    let passing = group("(test-assert #t)");
    osier(&["test"])
        .file("z.scm", &passing)
        .file("src/b.scm", &passing)
        .file("src/c-test.scm", suite("(define (main) (test-group \"g\" (test-assert 1))) (main)"))
        .file("main.scm", "; (test-begin)\n(define (unused) (test-begin \"a\")) (car 1)")
        .file(".hidden/a.scm", group("(test-assert #f)"))
        .prints(
            "src/b.scm: 1 passed\nsrc/c-test.scm: 1 passed\nz.scm: 1 passed\ntotal: 3 passed\n",
        );
    let hidden = "(define (main) (test-group \"g\" (test-assert #f))";
    for (name, text) in [("a.scm", hidden.into()), ("tests/a.scm", format!("{hidden}) (main)"))] {
        osier(&["test"]).file("z.scm", &passing).file(name, suite(&text)).exits(1).saying(&[name]);
    }
    let twice = osier(&["test", ".", "./a.scm"]).file("a.scm", &passing);
    twice.prints("a.scm: 1 passed\ntotal: 1 passed\n");
}

#[test]
fn to_find_no_test_is_a_failure() {
    osier(&["test"]).exits(1).saying(&["no test was found"]);
    osier(&["test", "a.scm"]).file("a.scm", "1").exits(1).saying(&["no test was found"]);
    let filtered = osier(&["test", "-f", "other"]).file("a.scm", group("(test-assert #t)"));
    filtered.exits(1).saying(&["matches the filter"]);
}

#[test]
fn one_file_does_not_stop_the_others() {
    let with = |args: &[&str], text: String| {
        osier(args).file("a.scm", text).file("b.scm", group("(test-assert #t)"))
    };
    let endless = || group("(test-assert #t) (test-assert \"spin\" (let spin () (spin)))");
    for limit in [["--fuel", "1000000"], ["--timeout", "2s"]] {
        (with(&["test", limit[0], limit[1]], endless()).exits(3))
            .printing("a.scm: 1 passed, 1 error\nb.scm: 1 passed\ntotal: 2 passed, 1 error\n")
            .saying(&["in the test `g/spin`"]);
    }
    (with(&["test"], group("(test-assert #t")).exits(1))
        .printing("a.scm: 0 passed, 1 error\nb.scm: 1 passed\ntotal: 1 passed, 1 error\n")
        .saying(&["osier::read::unclosed_list"]);
    (with(&["test", "absent.scm", "b.scm"], String::new()).exits(2))
        .printing("b.scm: 1 passed\ntotal: 1 passed\n")
        .saying(&["cannot read absent.scm"]);
}

#[test]
fn output_is_shown_for_a_failure_or_on_request() {
    let printing = |args: &[&str], result| {
        osier(args).file("a.scm", group(&format!("(display 'hello) (test-assert {result})")))
    };
    printing(&["test"], "#t").prints("a.scm: 1 passed\ntotal: 1 passed\n");
    let shown = "a.scm printed:\nhello\n";
    assert!(printing(&["test", "--show-output"], "#t").exits(0).stdout.starts_with(shown));
    assert!(printing(&["test"], "#f").exits(1).stdout.starts_with(shown));
}

#[test]
fn the_project_names_the_library_path() {
    osier(&["test"])
        .file("osier.toml", "library-path = [\"lib\"]")
        .file(
            "lib/one.sld",
            "(define-library (one) (import (scheme base)) (export one) (begin (define one 1)))",
        )
        .file(
            "t/a.scm",
            "(import (scheme base) (one) (srfi 64)) (test-group \"g\" (test-eqv 1 one))",
        )
        .prints("t/a.scm: 1 passed\ntotal: 1 passed\n");
}

#[test]
fn junit_has_every_outcome_and_escapes_all_text() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("out.xml");
    let tests =
        "(test-assert \"<&\\\"\\x1;>\" #t)\n  (test-eqv 1 2)\n  (test-skip 1) (test-assert #f)";
    let text = group(tests) + "(display \"]]>\\x1b;\") (car 1)";
    osier(&["test", "--junit", path.to_str().unwrap()]).file("a.scm", &text).exits(1);
    let xml = fs::read_to_string(path).unwrap();
    let timeless = xml.split(" time=\"").enumerate().map(|(index, part)| match index {
        0 => part,
        _ => part.split_once('"').unwrap().1,
    });
    compare_all("junit", [(text.as_str(), timeless.collect::<String>())]);
    osier(&["test", "--junit", "a.scm"]).exits(2).saying(&["must end in .xml"]);
}

#[test]
fn a_file_called_test_still_runs() {
    osier(&["test"]).file("test", "(display 1)").prints("1");
}
