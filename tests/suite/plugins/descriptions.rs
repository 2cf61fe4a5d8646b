//! What procedures tell of themselves.

use osier::{Documented, Engine, Procedure, Source};

use crate::command::osier;

const SCRIPT: &str = r#"(define (area w h) "The size." (* w h))
(define (text) "only a value")
(define (adder n) (lambda (x . more) "Adds n." (+ x n)))
(define either (case-lambda ((a) a) ((a b) "One or two." b)))
(define-record-type point (point x y) point? (x point-x) (y point-y))"#;

#[test]
fn each_kind_of_procedure_is_described() {
    let mut engine = Engine::new();
    engine.register("log", |_: u8, _: Option<u8>| ()).unwrap();
    engine.register("hypot", Documented::new("x y", "The distance.", f64::hypot)).unwrap();
    engine.load(Source::new("a.scm", SCRIPT)).unwrap();
    for (expression, expected) in [
        ("area", "(area w h) | w, h | 1 | The size."),
        ("(area 1 2) area", "(area w h) | w, h | 1 | The size."),
        ("text", "(text) |  | 2 | "),
        ("(adder 1)", "(procedure x more ...) | x, more ... | 3 | Adds n."),
        ("either", "(either a) (either a b) | a | 4 | One or two."),
        ("point", "(point x y) | x, y | 0 | "),
        ("hypot", "(hypot x y) | x, y | 0 | The distance."),
        ("log", "(log arg1 [arg2]) | arg1, [arg2] | 0 | "),
        (
            "file-exists?",
            "(file-exists? path) | path | 0 | Whether there is a file or a directory at path.",
        ),
        ("list-index", "(list-index pred list1 . lists) | pred, list1, lists ... | 0 | The index"),
        ("(call/cc values)", "(procedure "),
        ("(make-parameter 1)", "(procedure [arg1]) | [arg1] | 0 | "),
    ] {
        let procedure: Procedure = engine.eval(expression).unwrap();
        let it = engine.describe(&procedure).unwrap();
        let line = it.place().and_then(|place| place.location()).map_or(0, |at| at.line);
        let (signatures, parameters) = (it.signatures().join(" "), it.parameters().join(", "));
        let shown = format!("{signatures} | {parameters} | {line} | {}", it.doc().unwrap_or(""));
        assert!(shown.starts_with(expected), "{expression}: {shown}");
    }
    let text = engine.get("text").unwrap();
    assert_eq!(engine.describe(&text).unwrap().doc(), None);
    assert_eq!(Engine::new().describe(&text).unwrap_err().code(), "osier::run::foreign_value");
}

#[test]
fn the_repl_shows_a_doc_string() {
    osier(&["repl"])
        .stdin("(define (last xs) \"Mine.\" 1)\n,doc last\n")
        .prints("(last xs)\n  Mine.\n  Procedure, defined at <stdin>:1.\n");
}
