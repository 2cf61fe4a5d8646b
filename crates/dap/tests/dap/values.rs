//! Variables, their parts, and evaluation.

use osier::{Engine, Object, Source};
use serde_json::json;

use crate::editor::{Editor, debug};

const COUNTER: &str = "\
(define limit 10)
(define (counter step unused)
  (define count 0)
  (lambda (list . more)
    (let* ((copy list) (two 2) (two (+ two 1)))
      (set! count (+ count step))
      count)))
(define (run dead)
  (+ 1 ((counter 5 6) '(a) 7)))
(run (vector 1 2))";

#[test]
fn variables_have_their_names_and_outlast_collections() {
    let mut engine = Engine::new();
    engine.enable_stress();
    let mut editor = Editor::new(engine, Source::new("a.scm", COUNTER)).launch(&[7]);
    assert_eq!(editor.stop(), "breakpoint lambda:7 run:9 top level:10");
    assert_eq!(editor.eval(1, "(length (iota 50))"), "50");
    assert_eq!(editor.scope(1, "Locals"), "list=(a) more=(7) copy=(a) two=3");
    assert_eq!(editor.scope(1, "Captured"), "step=5 count=5");
    assert_eq!(editor.scope(2, "Locals"), "dead=#(1 2)");
    assert!(editor.scope(1, "Globals").starts_with("limit=10 counter="));
    assert_eq!(editor.finish(), "6");
}

#[test]
fn an_expression_sees_and_assigns_the_variables_of_its_frame() {
    let mut editor = debug(COUNTER, &[7]);
    editor.stop();
    assert_eq!(editor.eval(1, "`(,limit ,list ,@more)"), "(10 (a) 7)");
    assert_eq!(editor.eval(1, "(map (lambda (two) (* two step)) more)"), "(35)");
    assert_eq!(editor.eval(2, "(list dead)"), "(#(1 2))");
    assert_eq!(editor.eval(2, "step"), "`step` is not defined");
    assert_eq!(editor.eval(1, "(set! step 1)"), "cannot assign `step` here");
    assert_eq!(editor.eval(1, "(define (scaled) (* step limit)) (set! count (scaled))"), "");
    assert_eq!(editor.ask("evaluate", json!({"expression": "(scaled)"}))["result"], "50");
    assert_eq!(editor.finish(), "51");
}

#[test]
fn a_variable_is_shown_only_within_its_scope() {
    let text = "(define (id x) x)\n(define (f a)\n (list (let ((b 1)) (id b))\n (do ((i 0 (+ i 1))) ((= i 2) i)\n (id i))\n (id a)))\n(f 7)";
    let mut editor = debug(text, &[5, 6]);
    editor.stop();
    assert_eq!(editor.scope(1, "Locals"), "a=7 i=0");
    editor.go("continue");
    assert_eq!(editor.scope(1, "Locals"), "a=7 i=1");
    editor.go("continue");
    assert_eq!(editor.scope(1, "Locals"), "a=7");
    assert_eq!(editor.finish(), "(1 2 7)");
}

#[test]
fn a_macros_variable_does_not_hide_the_authors() {
    let text = "(define-syntax after (syntax-rules () ((_ e) (let ((t 0)) (+ t e)))))\n(let ((t 1))\n (after\n (- t)))";
    let mut editor = debug(text, &[4]);
    editor.stop();
    assert_eq!(editor.scope(1, "Locals"), "t=1");
    assert_eq!(editor.finish(), "-1");
}

#[test]
fn a_procedure_of_a_library_sees_what_that_does_not_export() {
    let text = "(define-library (tax) (export tax) (import (scheme base))\n (begin (define rate 3) (define (tax n)\n (* n rate))))\n(import (tax))\n(tax 2)";
    let mut editor = debug(text, &[3]);
    assert_eq!(editor.stop(), "breakpoint tax:3 top level:5");
    assert_eq!(editor.scope(1, "Library"), "rate=3");
    assert_eq!(editor.eval(1, "(+ n rate)"), "5");
    assert_eq!(editor.finish(), "6");
}

#[test]
fn an_import_has_the_prefix_that_the_library_gives_it() {
    let text = "(define-library (a) (export twice) (import (scheme base)) (begin (define (twice n) (* 2 n))))
(define-library (b) (export f) (import (scheme base) (prefix (a) a:)) (begin (define (f n)
 (+ 1 (a:twice n)))))\n(import (b))\n(f 2)";
    let mut editor = debug(text, &[3]);
    editor.stop();
    assert_eq!(editor.eval(1, "(a:twice 10)"), "20");
}

#[derive(Object)]
pub struct Player {
    pub health: u32,
}

#[test]
fn data_unfolds() {
    let mut engine = Engine::new();
    engine.set("hero", Player { health: 9 }).unwrap();
    let text = "(define-record-type point (make-point x y) point? (x px) (y py))\n(let ((p hero))\n p.health)";
    let mut editor = Editor::new(engine, Source::new("a.scm", text)).launch(&[3]);
    editor.stop();
    assert_eq!(editor.eval(1, "p.health"), "9");
    for (expression, parts) in [
        ("(make-point 1 \"a\")", "x=1 y=\"a\""),
        ("'(1 . 2)", "car=1 cdr=2"),
        ("(bytevector 7 8)", "0=7 1=8"),
        ("(let ((t (make-hash-table))) (hash-table-set! t 'k 1) t)", "k=1"),
        ("(guard (e (#t e)) (error \"no\" 1))", "message=\"no\" irritants=(1)"),
        ("p", "health=9"),
    ] {
        let value = editor.value(1, expression).unwrap();
        assert_eq!(editor.parts(&value), parts);
    }
    let nested = editor.value(1, "(vector 0 '(a b))").unwrap();
    let nested = editor.unfold(&nested);
    assert_eq!(nested[0]["variablesReference"], 0);
    assert_eq!(editor.parts(&nested[1]), "0=a 1=b");

    let cycle = editor.value(1, "(let ((c (list 1))) (set-cdr! c c) c)").unwrap();
    let cdr = editor.unfold(&cycle).remove(1);
    assert!(editor.parts(&cdr).starts_with("car=1 cdr="));

    let long = editor.value(1, "(iota 100000)").unwrap();
    assert_eq!(long["indexedVariables"], 100_000);
    assert!(editor.parts(&long).ends_with("999=999 …=99000 more"));
    let reference = &long["variablesReference"];
    let last =
        json!({"variablesReference": reference, "filter": "indexed", "start": 99_999, "count": 5});
    let last = editor.ask("variables", last);
    assert_eq!(
        last["variables"],
        json!([{"name": "99999", "value": "99999", "variablesReference": 0}])
    );
    assert_eq!(editor.finish(), "9");
}

#[test]
fn each_language_is_debugged_in_its_own_words() {
    for (language, text, expression) in [
        ("zlisp", "(def! f (fn* (n)\n (* n 2)))\n(f 4)", "(nth [n (+ n 1)] 1)"),
        ("cell", "f = {:(n)\n n * 2; };\nf(4);", "n + 1;"),
    ] {
        let source = Source::new("a", format!("#lang {language}\n{text}"));
        let mut editor = Editor::new(Engine::new(), source).launch(&[3]);
        assert!(editor.stop().ends_with(":3 top level:4"));
        assert_eq!(editor.scope(1, "Locals"), "n=4");
        assert_eq!(editor.eval(1, expression), "5");
        assert_eq!(editor.finish().parse(), Ok(8.0));
    }
}

#[test]
fn a_bare_engine_knows_the_variables_of_a_frame() {
    let mut engine = Engine::bare();
    engine.register("TWICE", |n: u32| 2 * n).unwrap();
    let with = osier::Form::new(1, |cx, operands| operands[0].eval_with::<u32>(cx, (4,)));
    engine.register_form("WITH", with.variables(0, ["N"])).unwrap();
    let mut editor = Editor::new(engine, Source::new("a", "(WITH\n (TWICE N))")).launch(&[2]);
    editor.stop();
    assert_eq!(editor.eval(1, "(TWICE (TWICE N))"), "16");
    assert_eq!(editor.finish(), "8");
}
