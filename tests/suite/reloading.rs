//! Loading a program again and again, and importing after code has been compiled.

use osier::{Engine, Limits, Value};

fn show(engine: &mut Engine, script: &str) -> String {
    let written = engine.eval::<Value>(script).and_then(|value| engine.write(&value));
    written.unwrap_or_else(|error| error.message().into())
}

const LIBRARY: &str = "(define-library (a) (export f m) (import (scheme base))
    (begin (define-record-type point (point x) point? (x x))
           (define (helper) (x (point 1)))
           (define (f) (helper))
           (define-syntax m (syntax-rules () ((_) (helper))))))";

const COUNTER: &str = "(define-syntax counter (syntax-rules ()
    ((_ next) (begin (define n 0) (define (step) (set! n (+ n 1)) n)
                     (define-syntax next (syntax-rules () ((_) (step))))))))";

/// `RELOADS=100000` tries as many as the manual promises.
#[test]
fn reloading_takes_no_more_memory() {
    let reloads = std::env::var("RELOADS").map_or(1500, |count| count.parse().unwrap());
    for script in [
        format!("{LIBRARY} (import (a)) (- (+ (f) (m)) 1)"),
        format!("{COUNTER} (counter tick) (tick)"),
        "(define-record-type point (point x) point? (x x)) (x (point 1))".into(),
        "(define-values (a b) (values 1 2)) (define (f) a) (f)".into(),
        "(define-macro (m) 1) (define (f) (m)) (f)".into(),
        "(define-syntax m (lambda (x) #'(begin (define n 1) n))) (m)".into(),
        format!("{LIBRARY} (define e (environment '(a))) (eval '(m) e)"),
    ] {
        let mut engine = Engine::new();
        engine.set_limits(Limits::default().memory(2 << 20));
        engine.eval::<()>("(import (scheme eval))").unwrap();
        for turn in 0..reloads {
            let value = match turn % 2 {
                0 => engine.eval::<u8>(&*script),
                _ => engine.load(&*script).map(|()| 1),
            };
            assert_eq!(value.map_err(|error| error.to_string()), Ok(1), "turn {turn} of {script}");
        }
    }
}

#[test]
fn what_an_earlier_load_made_lives_as_long_as_it_can_be_named() {
    let mut engine = Engine::new();
    engine.enable_stress();
    let first = format!(
        "{LIBRARY} (import (rename (a) (m old))) (define e (environment '(a)))
        {COUNTER} (counter kept) (counter dropped) (define (use) (dropped)) (kept) (use)"
    );
    assert_eq!(show(&mut engine, &first), "1");
    for _ in 0..20 {
        assert_eq!(show(&mut engine, &format!("{LIBRARY} (counter dropped) (dropped)")), "1");
    }
    assert_eq!(show(&mut engine, "(list (kept) (use) (old) (eval '(m) e))"), "(2 2 1 1)");
}

#[test]
fn an_import_reaches_earlier_code_whenever_that_is_compiled() {
    let swap = "(import (rename (only (scheme base) cdr) (cdr car)))";
    for before in ["", "(first '(0))", "(first '(0)) (first '(0))"] {
        let script =
            format!("(define (first x) (string? x) (car x)) {before} {swap} (first '(1 2))");
        assert_eq!(show(&mut Engine::new(), &script), "(2)", "{before}");
    }
    let late = format!("(define (g) (f)) {LIBRARY} (import (a)) (g)");
    assert_eq!(show(&mut Engine::new(), &late), "1");
    let own = format!("(define (car x) 'own) (define (first x) (car x)) {swap} (first 0)");
    assert_eq!(show(&mut Engine::new(), &own), "own");
}

#[test]
fn a_transformer_works_on_top_of_a_snapshot() {
    let mut env = osier_eval::Env::new();
    let source = |text| osier_reader::Source::new("a.scm", text);
    let rules = "(define plus #'+) (define (doubled e) #`(let ((t #,e)) (#,plus t t)))
        (define-syntax twice (lambda (x) (syntax-case x () ((_ e) (doubled #'e)))))";
    env.run(&source(rules)).unwrap();
    let snapshot = env.freeze().unwrap();
    let worker = std::thread::spawn(move || {
        let mut env = snapshot.env();
        let value = env.run(&source("(let ((+ 3)) (twice (twice +)))")).unwrap();
        env.write(&value).unwrap()
    });
    assert_eq!(worker.join().unwrap(), "12");
}

#[test]
fn eval_in_a_macro_sees_the_program() {
    let script = "(define-syntax two (syntax-rules () ((_) 2)))
        (define-macro (three) 3)
        (define-macro (now form) (eval form (interaction-environment)))
        (now (+ (two) (three)))";
    assert_eq!(show(&mut Engine::new(), script), "5");
    assert_eq!(Engine::new().check(script).len(), 0);

    let mut bare = Engine::bare();
    for name in ["define-macro", "eval", "interaction-environment"] {
        bare.alias(name, name).unwrap();
    }
    bare.load("(define-macro (now form) (eval form (interaction-environment)))").unwrap();
    assert_eq!(show(&mut bare, "(now (+ 1 2))"), "`+` is not defined");
}

#[test]
fn a_library_that_is_declared_again_drops_what_it_no_longer_defines() {
    let library = |body| {
        format!(
            "(define-library (a) (export f) (import (scheme base)) (begin {body})) (import (a))"
        )
    };
    let mut engine = Engine::new();
    engine.enable_stress();
    for (body, expected) in [
        ("(define (h) 1) (define (f) (h))", "(1 1)"),
        ("(define (f) (h))", "`h` is not defined"),
        ("(define (f) (h)) (define (h) 2) (set! h h)", "(2 2)"),
        ("(define (f) (set! h 1))", "`h` is not defined"),
        ("(define (f) (h)) (define (h) 3)", "(3 3)"),
    ] {
        let script = library(body) + "(define (g) (f)) (list (f) (g))";
        assert_eq!(show(&mut engine, &script), expected, "{body}");
    }
}
