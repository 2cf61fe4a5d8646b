//! `osier check`, and `Env::check` beneath it.

use osier_eval::Env;
use osier_reader::Source;
use serde_json::json;

use crate::command::osier;
use crate::snapshot;

/// Asserts the line and the last part of the code of all that is found in `program`.
#[track_caller]
fn finds(program: &str, expected: &[&str]) {
    finds_in(&Env::new(), program, expected);
}

#[track_caller]
fn finds_in(env: &Env, program: &str, expected: &[&str]) {
    let found = env.check(&Source::new("a.scm", program));
    let summary = found.iter().map(|diagnostic| {
        let line = diagnostic.span().and_then(|span| span.location()).map_or(0, |at| at.line);
        let mark = if diagnostic.is_warning() { "?" } else { "" };
        format!("{line} {}{mark}", diagnostic.code().rsplit("::").next().unwrap())
    });
    assert_eq!(summary.collect::<Vec<_>>(), expected, "{found:#?}");
}

#[test]
fn every_kind_of_error_is_reported_in_one_run() {
    let program = r#"(display "ran")
(define (area w h) (* w h))
(define (f) (area 1))
(define (g) (aera 1 2))
(define (h) (let ((x)) x))
(define (i) (let ((spare 1)) #\tabb))
(define (j) (let ((spare 1)) 2))"#;
    let finished = osier(&["check", "a.scm"]).file("a.scm", program).exits(1).printing("");
    snapshot::compare(program, &finished.stderr);
}

#[test]
fn calls_of_known_procedures_are_counted() {
    finds("(car)\n(map car)\n((lambda (a) a))", &["1 arity", "2 arity", "3 arity"]);
    finds("(define (f) (g))\n(define (g a . more) a)\n(g 1 2 3)", &["1 arity"]);
    finds("(let loop ((n 0))\n(loop))", &["2 arity"]);
    finds("(define f (case-lambda ((a) 1) ((a b c) 3)))\n(f 1)\n(f 1 2)", &["3 arity"]);
    finds("(define-record-type p (make a) p? (a p-a))\n(make)\n(p-a 1 2)", &["2 arity", "3 arity"]);
}

#[test]
fn a_procedure_that_may_change_is_not_known() {
    finds("(define (f a) a) (set! f list) (f)", &[]);
    finds("(define (f a) a) (f 1) (define (f) 0) (f)", &[]);
    finds("(car '(1)) (define (car a b) a) (car 1 2)", &[]);
    finds("(define (f car) (car 1 2))", &[]);
}

#[test]
fn names_may_be_defined_later_or_at_run_time() {
    finds("(define (f) (g))\n(define (g) (h))", &["2 unbound"]);
    finds("(set! absent 1)", &["1 unbound"]);
    finds("(load \"more.scm\")\n(more)", &["2 unbound?"]);
    finds("(import (only (scheme base) car))\n(cdr 1)", &["2 unbound"]);
}

#[test]
fn one_fault_is_one_error() {
    for program in ["(define (f) (if))\n(f)", "(define (f) #\\tabb)\n(f)", "(f)\n(define (f) (g"] {
        assert_eq!(Env::new().check(&Source::new("a.scm", program)).len(), 1, "{program}");
    }
}

#[test]
fn only_variables_that_the_user_bound_in_vain_are_warned_of() {
    finds("(let ((a 1)\n(b 2) (_c 3)) a)", &["2 unused?"]);
    finds("(define (f ignored)\n(define (g) 1) 2)", &["2 unused?"]);
    finds("(let ((a 1)) (set! a 2))", &["1 unused?"]);
    finds("(define-syntax m (syntax-rules () ((_) (let ((t 1)) 2))))\n(m)", &[]);
    finds("(do ((i 0 (+ i 1))) (#t)) (guard (e (#t 1)) 2) (case 1 (else 2))", &[]);
    osier(&["check", "-e", "(let ((a 1)) 2)"]).exits(0).saying(&["`a` is never used"]);
}

#[test]
fn a_macro_can_use_the_definitions_before_it() {
    let program = "(define (twice x) (list 'cons x x))\n(define-macro (m x) (twice x))\n(m absent)";
    finds(program, &["3 unbound"]);
}

#[test]
fn a_transformer_can_use_its_library_and_its_errors_are_in_the_users_text() {
    let program = "(define-library (a) (export m) (import (scheme base) (osier syntax))
          (begin (define (name x) (if (identifier? x) x (syntax-violation 'm \"no name\" x)))
                 (define-syntax m (lambda (x) (syntax-case x () ((_ e) (name #'e)))))))
        (import (a))
        (m
         absent)
        (m
         1)";
    finds(program, &["6 unbound", "8 syntax_error"]);
    let renaming =
        "(define-syntax m (er-macro-transformer (lambda (x r c) (cons (r 'or) (cdr x)))))
        (m (if)
           absent)";
    finds(renaming, &["2 malformed", "3 unbound"]);
}

#[test]
fn a_failed_transformer_tells_what_was_not_run() {
    let help = |before: &str, body: &str| {
        let program = format!("{before} (define-syntax m (lambda (x) {body})) (m)");
        Env::new().check(&Source::new("a.scm", program))[0].help().unwrap_or_default().to_owned()
    };
    let assigned = "(define n 0) (set! n 1)";
    assert!(help(assigned, "(/ 1 n)").contains("did not run"));
    assert!(help("(define n (open-input-file \"n\"))", "(read n)").contains("could not run"));
    assert!(!help("(define n 0)", "(/ 1 n)").contains("a check"));
    assert!(!help(assigned, "(syntax-violation 'm \"wrong\" x)").contains("a check"));
}

#[test]
fn an_ill_formed_rule_is_a_warning_until_it_is_used() {
    let rules = "(define-syntax m (syntax-rules () ((_) 1) ((_ a ...) a)))";
    finds(rules, &["1 ellipsis?"]);
    osier(&["-e", &format!("{rules} (m)")]).exits(0).printing("1\n").saying(&["warning"]);
    osier(&["-e", &format!("{rules} (m 1)")]).exits(1).saying(&["this use reaches it"]);
}

#[test]
fn a_macro_has_no_files_and_no_endless_time() {
    let program = "(define-macro (m) (display \"ran\") (delete-file \"a.scm\"))\n(m)";
    let run = osier(&["check", "a.scm"]).file("a.scm", program);
    run.exits(1).printing("").saying(&["no access to files"]);
    let greedy = "(define-macro (m) (make-vector 100000000 0)) (m)";
    osier(&["check", "-e", greedy]).exits(3).saying(&["osier::limit::"]);
    for program in [
        "(define-macro (m) (let spin () (spin))) (m)",
        "(define-syntax m (syntax-rules () ((_) (m)))) (m)",
    ] {
        osier(&["check", "--fuel", "20000", "-e", program]).exits(3).saying(&["<eval>:1:", "fuel"]);
    }
}

#[test]
fn the_vocabulary_of_the_environment_is_known_and_unchanged() {
    let mut env = Env::new();
    env.run(&Source::new("host.scm", "(define (price item) 1)")).unwrap();
    finds_in(&env, "(define mine 1)\n(price mine)\n(price)", &["3 arity"]);
    finds_in(&env, "mine", &["1 unbound"]);
    osier(&["check", "--bound", "input", "-e", "(get input 1)"]).prints("");
}

#[test]
fn a_library_is_read_and_not_run() {
    let library = "(define-library (lib) (export f) (import (scheme base) (scheme write))
                     (begin (display \"ran\") (define (f a) a)))";
    let run = osier(&["check", "-e", "(import (lib)) (f)"]).file("lib.sld", library);
    run.exits(1).printing("").saying(&["`f` takes 1 argument"]);
}

#[test]
fn json_has_every_file_with_places() {
    let run = osier(&["check", "--format", "json", "absent.scm", "a.scm"]);
    let finished = run.file("a.scm", "\n (lenght 1)").exits(2);
    let place = json!({
        "text": "used here", "file": "a.scm",
        "line": 2, "column": 3, "end_line": 2, "end_column": 9,
    });
    let unbound = json!({
        "severity": "error", "code": "osier::syntax::unbound",
        "message": "`lenght` is not defined", "help": "did you mean `length`?",
        "file": "a.scm", "line": 2, "column": 3, "labels": [place],
    });
    let report = finished.json();
    assert_eq!((&report["version"], &report["diagnostics"][1]), (&json!(1), &unbound));
    assert_eq!(report["diagnostics"][0]["file"], "absent.scm");
    assert_eq!(finished.stderr, "");
}

#[test]
#[cfg(target_os = "linux")]
fn a_library_file_finds_its_neighbours() {
    let area = "(define-library (geo area) (import (geo units)) (export metre))";
    let units = "(define-library (geo units) (import (scheme base)) (export metre) (begin (define metre 1)))";
    let script = "$OSIER check lib/geo/*.sld && cd lib && $OSIER check geo/area.sld && cd geo && $OSIER check area.sld";
    crate::command::shell(script)
        .file("lib/geo/area.sld", area)
        .file("lib/geo/units.sld", units)
        .prints("");
}

#[test]
fn a_misspelt_local_is_suggested_in_every_language() {
    for (language, text) in [("zlisp", "(let [width 1] widht)"), ("cell", "{:(width) widht;}(1);")]
    {
        osier(&["--lang", language, "-e", text]).exits(1).saying(&["did you mean `width`?"]);
        osier(&["check", "--lang", language, "-e", text])
            .exits(1)
            .saying(&["did you mean `width`?"]);
    }
}
