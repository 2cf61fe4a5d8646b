//! Work of the machine itself that grows with a size, and so must cost more fuel as it does.

use osier_eval::{Env, Limits};

use super::{limited, outcome};

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(" ")
}

type Program = fn(usize) -> String;

/// Programs by size, each of which defines `(work)`.
const WORK: [(&str, Program); 9] = [
    ("clauses", |n| {
        let clauses = each(n, |_| "((a) 0)".into());
        format!("(define f (case-lambda {clauses} (() 1))) (define (work) (f))")
    }),
    ("parameterize", |n| {
        format!(
            "(define p (make-parameter 0)) (define k #f) (define out values)
             (define (work) (call/cc (lambda (c) (set! out c) (k 0))))
             (define inside (let nest ((n {n}))
               (if (= n 0) (begin (call/cc (lambda (c) (set! k c))) (out (p)))
                   (parameterize (((make-parameter 0) n)) (nest (- n 1))))))"
        )
    }),
    ("fields", |n| {
        let fields = each(n, |i| format!("(f{i} get{i})"));
        format!("(define-record-type wide (make) wide? {fields}) (define (work) (make))")
    }),
    ("captures", |n| {
        let (names, values) = (each(n, |i| format!("v{i}")), each(n, |i| i.to_string()));
        format!(
            "(define work (apply (lambda ({names}) (lambda () (lambda () (list {names})))) '({values})))"
        )
    }),
    ("returns", |n| {
        format!(
            "(define k #f) (define out values)
             (define (deep n) (if (= n 0) (call/cc (lambda (c) (set! k c) 0)) (+ 1 (deep (- n 1)))))
             (let ((sum (deep {n}))) (out sum))
             (define (work) (call/cc (lambda (c) (set! out c) (k 0))))"
        )
    }),
    ("frames", |n| {
        let before = each(8 * n, |_| "x".into());
        format!(
            "(define k #f) (define out values) (define x 0)
             (list {before} (let ((y (call/cc (lambda (c) (set! k c))))) (out y)))
             (define (work) (call/cc (lambda (c) (set! out c) (k 0))))"
        )
    }),
    ("frames that are left early", |n| {
        let later = each(8 * n, |_| "(x)".into());
        format!(
            "(define x #f) (define (wide) (list (x) {later}))
             (define (work) (guard (e (#t 0)) (wide)))"
        )
    }),
    ("near names", |n| {
        let names = each(n, |i| format!("(define name-{i} 0)"));
        format!("{names} (define (work) (guard (e (#t 0)) name-x))")
    }),
    ("traces", |n| {
        format!(
            "(define-macro (bad) (raise 0))
             (define (work) (let deep ((n {n}))
               (if (= n 0) (do ((i 0 (+ i 1))) ((= i 100) 0) (guard (e (#t 0)) (eval '(bad))))
                   (+ 1 (deep (- n 1))))))"
        )
    }),
];

#[test]
fn fuel_grows_with_the_size_of_the_work() {
    for (name, program) in WORK {
        let [small, large] = [10, 4000].map(|size| {
            let mut env = Env::new();
            super::attempt(&mut env, &program(size)).expect(name);
            let work = env.get("work").unwrap();
            env.call(&work, &[]).expect(name);
            env.fuel_spent()
        });
        assert!(large > 4 * small, "{name}: {small} units, and then {large}");
    }
}

#[test]
fn fuel_is_the_same_under_every_memory_limit() {
    let program = "(do ((i 0 (+ i 1))) ((= i 200))
        (string-append (make-string 100000) (symbol->string 'a))
        (list->vector (make-list 9000 i))
        (eval `(define (f) ,i)) (eval '(f)))";
    let spent = [2, 3, 5, 1000].map(|mebibytes| {
        let mut env = limited(Limits::default().memory(mebibytes << 20));
        env.run(&super::source(program)).unwrap();
        env.fuel_spent()
    });
    assert_eq!(spent, [spent[0]; 4]);
}

#[test]
fn an_interrupt_while_idle_stops_the_next_evaluation_and_no_later_one() {
    let mut env = Env::new();
    env.interrupt().trigger();
    assert_eq!(outcome(&mut env, "1"), "osier::limit::interrupted");
    assert_eq!(outcome(&mut env, "(length (iota 10000))"), "10000");
}
