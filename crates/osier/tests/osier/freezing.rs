//! Snapshots.

use std::thread;

use osier::*;

use crate::forms::with_dsl;
use crate::objects::order;
use crate::{check, code, message, show, stressed};

const DATA: &str = "
    (define n 1)
    (define pair (list 1 2))
    (define vec (vector 1 2))
    (define text (string #\\a))
    (define bytes (bytevector 1))
    (define floats #f64(1 2))
    (define (from-160 name) (eval name (environment '(srfi 160 f64))))
    (define table (json-object 'a 1))
    (define-record-type box (make-box content) box? (content content set-content!))
    (define record (make-box 1))
    (define count! (let ((count 0)) (lambda () (set! count (+ count 1)) count)))
    (define (bump!) (set! n 2))";

#[test]
fn each_engine_adds_to_the_default_comparator_of_its_snapshot() -> Result<()> {
    let mut engine = Engine::new();
    engine.load(
        "(import (srfi 113) (srfi 128))
         (define (register! type?)
           (comparator-register-default! (make-comparator type? (lambda (a b) #t) #f #f)))
         (register! procedure?)
         (define procedures (set default-comparator car))
         (define (same-tables?) (=? default-comparator (make-hash-table) (make-hash-table)))",
    )?;
    let snapshot = engine.freeze()?;
    check(&mut snapshot.engine(), &[("(register! hash-table?) (same-tables?)", "#t")]);
    check(
        &mut snapshot.engine(),
        &[("(list (set-contains? procedures cdr) (same-tables?))", "(#t #f)")],
    );
    Ok(())
}

#[test]
fn no_route_changes_frozen_data() -> Result<()> {
    let mut engine = Engine::new();
    engine.set("order", order(&[1]))?;
    engine.load(DATA)?;
    let snapshot = engine.freeze()?;
    for mut engine in [snapshot.engine(), engine] {
        for script in [
            "(set! n 2)",
            "(define n 2)",
            "(bump!)",
            "(eval '(set! n 2))",
            "(set-car! pair 0)",
            "(append! pair '(3))",
            "(vector-set! vec 0 0)",
            "(vector-fill! vec 0)",
            "(vector-sort! > vec)",
            "(string-set! text 0 #\\b)",
            "(bytevector-u8-set! bytes 0 0)",
            "((from-160 'f64vector-set!) floats 0 0)",
            "((from-160 'f64vector-reverse!) floats)",
            "(hash-table-set! table 1 1)",
            "(hash-table-delete! table \"a\")",
            "(set-content! record 2)",
            "(count!)",
            "(order.add! 1)",
        ] {
            let error = engine.load(script).unwrap_err();
            assert_eq!(error.code(), "osier::run::frozen", "{script}");
            assert!(error.message().contains("frozen"), "{error}");
        }
        assert_eq!(code(engine.set("n", 2)), "osier::run::frozen");
        let all = "(list n pair vec text bytes table.a (content record) (order.total))";
        assert_eq!(show(&mut engine, all), "(1 (1 2) #(1 2) \"a\" #u8(1) 1 1 1)");
    }
    Ok(())
}

#[test]
fn what_cannot_be_shared_is_refused_by_name() -> Result<()> {
    let mut engine = Engine::new();
    engine.load("(define n 1) (define log (list (open-output-string)))")?;
    assert_eq!(
        message(engine.freeze()),
        "cannot freeze: `log` holds a textual output port, which threads cannot share"
    );
    engine.load("(set! n 2) (close-port (car log))")?;

    let script = engine.compile("(let spin () (spin))")?;
    let mut task = engine.start(&script, ())?;
    assert!(engine.resume::<()>(&mut task, 100)?.is_pending());
    assert_eq!(
        message(engine.freeze()),
        "cannot freeze: the host holds a continuation, which threads cannot share"
    );
    drop(task);
    assert_eq!(engine.freeze()?.engine().get::<u8>("n")?, 2);
    Ok(())
}

#[test]
fn engines_of_a_snapshot_are_apart() -> Result<()> {
    let mut engine = Engine::new();
    engine.load("(define (greet) (list 'hello guest))")?;
    let snapshot = engine.freeze()?;
    let (mut one, mut other) = (snapshot.engine(), snapshot.engine());
    one.set("guest", 1)?;
    one.load("(define (list . all) 'mine) (define-syntax if (syntax-rules () ((_ . all) 0)))")?;
    assert_eq!(code(other.load("(greet)")), "osier::run::unbound");
    other.set("guest", 2)?;
    assert_eq!(show(&mut one, "(cons (list) (greet))"), "(mine hello 1)");
    assert_eq!(show(&mut other, "(if #t (list (greet)))"), "((hello 2))");

    let mut third = other.freeze()?.engine();
    drop((engine, snapshot, one, other));
    assert_eq!(show(&mut third, "(greet)"), "(hello 2)");
    Ok(())
}

#[test]
fn the_vocabulary_and_the_settings_pass_on() -> Result<()> {
    let mut engine = with_dsl(Engine::new())?;
    engine.register_module("app", Module::new().value("version", 3))?;
    engine.set_limits(Limits::default().fuel(100_000));
    engine.set_strict_booleans(true);
    engine.set_resolver(|_, name| Ok(name.strip_prefix('$').map(|name| Symbol(name.into()))));
    let mut engine = engine.freeze()?.engine();
    check(&mut engine, &[("(import (app)) (list $a (BLOCK (PLUS version 0x10)))", "(a 19)")]);
    assert_eq!(code(engine.load("(if 1 2)")), "osier::run::wrong_type");
    assert_eq!(code(engine.load("(let spin () (spin))")), "osier::limit::fuel");
    Ok(())
}

#[test]
fn threads_share_code_data_and_objects() -> Result<()> {
    let mut engine = with_dsl(Engine::new())?;
    engine.set("order", order(&[10, 20]))?;
    engine.load(DATA)?;
    let rule: Procedure = engine.eval(
        "(lambda (seed) (LET k (order.total seed) (apply + k table.a (map (lambda (x) (* x n)) pair))))",
    )?;
    let snapshot = engine.freeze()?;
    drop(engine);
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                let mut engine = snapshot.engine();
                for seed in 0..2000 {
                    assert_eq!(engine.call::<u32>(&rule, (seed,)).unwrap(), seed + 34);
                }
            });
        }
    });
    Ok(())
}

#[test]
fn a_frozen_promise_is_forced_once_in_each_engine() -> Result<()> {
    let mut parent = stressed();
    parent.load(
        "(define p (delay (begin (display 'p) (list 1))))
         (define chain (delay-force (delay-force p)))
         (define (from n) (cons n (delay (from (+ n 1))))) (define stream (from 0))",
    )?;
    let snapshot = parent.freeze()?;
    for engine in [&mut snapshot.engine(), &mut parent] {
        engine.capture_output();
        check(
            engine,
            &[
                ("(eq? (force (delay-force chain)) (force p))", "#t"),
                ("(car (force (cdr (force (cdr stream)))))", "2"),
            ],
        );
        engine.freeze()?;
        check(
            engine,
            &[
                ("(force chain)", "(1)"),
                ("(car (force (cdr (force (cdr (force (cdr stream)))))))", "3"),
            ],
        );
        assert_eq!(engine.take_output(), "p");
    }
    Ok(())
}
