//! Fuel, time, interrupts and memory, through the library.

use std::thread;
use std::time::Duration;

use osier_eval::{Env, Limits};
use osier_reader::ErrorKind;
use osier_stdlib::Io;

use super::{attempt, limited, outcome, source};

const SPIN: &str = "(let spin () (spin))";
const GROW: &str = "(let grow ((xs '())) (grow (cons xs xs)))";

/// Ways in which a script might notice or outlast the limit that `BODY` reaches.
const EVASIONS: [&str; 8] = [
    "BODY",
    "(guard (e (#t (display 'caught))) BODY)",
    "(with-exception-handler (lambda (e) (display 'caught)) (lambda () BODY))",
    "(dynamic-wind list (lambda () BODY) (lambda () (display 'after)))",
    "(with-exception-handler (lambda (e) BODY) (lambda () (car 0)))",
    "(guard (e (#t (display 'caught))) (eval 'BODY))",
    "(guard (e (#t (display 'caught))) (eval '(begin (define-macro (m) BODY) (m))))",
    "(guard (e (#t (display 'caught))) (eval '(begin (define-syntax m (lambda (x) BODY)) (m))))",
];

#[track_caller]
fn assert_stops(env: &mut Env, program: &str, code: &str, advice: &str) {
    let error = attempt(env, program).expect_err(program);
    let report = format!("{error:#}");
    assert_eq!((error.code(), error.kind()), (code, ErrorKind::Limit), "{program}");
    assert!(report.contains("a.scm:1:") && report.contains(advice), "{program}\n{report}");
    assert_eq!(env.enter(|cx| cx.state::<Io>().take_output()), "", "{program}");
}

/// Nothing of the stopped evaluation is left: no handler, no winder, no garbage.
#[track_caller]
fn assert_usable(env: &mut Env) {
    assert_eq!(
        outcome(env, "(call/cc (lambda (k) (k (vector-length (make-vector 100000)))))"),
        "100000"
    );
    assert_eq!(outcome(env, "(raise-continuable 1)"), "osier::run::uncaught");
    assert_eq!(env.enter(|cx| cx.state::<Io>().take_output()), "");
}

#[test]
fn no_limit_can_be_caught_or_outlasted() {
    let brief = Duration::from_millis(20);
    let limits = [
        (Limits::default().fuel(50_000), SPIN, "osier::limit::fuel", "Limits::fuel"),
        (Limits::default().memory(4 << 20), GROW, "osier::limit::memory", "Limits::memory"),
        (Limits::default().timeout(brief), SPIN, "osier::limit::timeout", "Limits::timeout"),
    ];
    for (limits, body, code, advice) in limits {
        let mut env = limited(limits);
        for evasion in EVASIONS {
            env.set_limits(limits);
            assert_stops(&mut env, &evasion.replace("BODY", body), code, advice);
            env.set_limits(limits.timeout(Duration::from_secs(600)));
            assert_usable(&mut env);
        }
    }
}

#[test]
fn another_thread_interrupts() {
    let mut env = limited(Limits::default());
    for evasion in EVASIONS {
        let interrupt = env.interrupt();
        let stopper = thread::spawn(move || {
            thread::sleep(Duration::from_millis(10));
            interrupt.trigger();
        });
        assert_stops(&mut env, &evasion.replace("BODY", SPIN), "osier::limit::interrupted", "");
        stopper.join().unwrap();
        assert_usable(&mut env);
    }
}

#[test]
fn a_program_needs_exactly_the_fuel_that_it_spends() {
    let programs = [
        "(do ((i 0 (+ i 1))) ((= i 5000) i))",
        "(define (f n) (if (< n 2) n (+ (f (- n 1)) (f (- n 2))))) (f 15)",
        "(define-syntax m (syntax-rules () ((_) 0) ((_ x . y) (+ x (m . y))))) (m 1 2 3 4 5)",
        "(string-length (number->string (expt 7 9000)))",
        "(length (list-sort < (reverse (iota 3000))))",
        "(let ((t (make-hash-table))) (do ((i 0 (+ i 1))) ((= i 9000)) (hash-table-set! t (list i 'a \"b\") i)))",
        "(let ((t (make-hash-table eq?))) (do ((i 0 (+ i 1))) ((= i 9000)) (hash-table-set! t (list i) i)))",
        "(do ((i 0 (+ i 1))) ((= i 99)) (guard (e (#t e)) (eval `(car ,i))))",
        "(let deeper ((n 9000)) (if (= n 0) (call/cc values) (list (deeper (- n 1))))) 0",
    ];
    for program in programs {
        let spend = |env: &mut Env| env.run(&source(program)).map(|_| env.fuel_spent());
        let mut env = limited(Limits::default());
        let spent = spend(&mut env).unwrap();
        // Neither what has run before, nor when the collector runs, makes a difference.
        assert_eq!(spend(&mut env).unwrap(), spent, "a second time: {program}");
        let enough = Limits::default().fuel(spent).memory(8 << 20);
        assert_eq!(spend(&mut limited(enough)).unwrap(), spent, "in less memory: {program}");
        let error = spend(&mut limited(enough.fuel(spent - 1))).unwrap_err();
        assert_eq!(error.code(), "osier::limit::fuel", "{program}");
    }
}

#[test]
fn fuel_covers_the_work_inside_builtins() {
    let mut env = limited(Limits::default());
    let data = "(define items (iota 50000)) (define copy (list-copy items)) (define ring (circular-list 1))
        (define large (expt 7 200000)) (define text (make-string 2000000 #\\1))
        (define shared (do ((i 0 (+ i 1)) (x '() (cons x x))) ((= i 99) x)))";
    env.run(&source(data)).unwrap();
    env.set_limits(Limits::default().fuel(10_000));
    for work in [
        "(* large large)",
        "(gcd large (+ large 2))",
        "(expt 7 3000000000)",
        "(number->string large)",
        "(display large)",
        "(string->number text)",
        "(read (open-input-string text))",
        "(equal? items copy)",
        "(write items)",
        "(write shared)",
        "(write text)",
        "(list-sort > items)",
        "(length items)",
        "(apply + items)",
        "(list-tail ring 1000000000000)",
        "(for-each list ring)",
        "(string-upcase text)",
        "(make-vector 1000000)",
        "(eval shared)",
        "(do ((i 0 (+ i 1))) ((= i 10)) (guard (e (#t 0)) near-to-no-name))",
        "(let-syntax () (define-syntax m (syntax-rules () ((_) (m)))) (m))",
    ] {
        assert_stops(&mut env, work, "osier::limit::fuel", "Limits::fuel");
    }
}

#[test]
fn garbage_does_not_count_against_the_memory_limit() {
    let mut env = limited(Limits::default().memory(2 << 20));
    for garbage in [
        "(make-vector 30000)",
        "(string->symbol (string-append (make-string 10000 #\\a) (number->string i)))",
        "(write-string (make-string 10000) (open-output-string))",
        "(eval `(define (f) ,(make-string 10000)))",
        "(eval `(define-syntax m (syntax-rules () ((_) ,(make-string 10000)))))",
        "(eval '(import (scheme base)))",
        "(environment '(scheme char))",
    ] {
        let program = format!("(do ((i 0 (+ i 1))) ((= i 300) i) {garbage})");
        assert_eq!(outcome(&mut env, &program), "300", "{garbage}");
    }
}

#[test]
fn an_absurd_request_is_refused_by_default() {
    let mut env = limited(Limits::default());
    for size in ["100000000000", "1152921504606846975"] {
        for request in [
            "(make-vector N)",
            "(make-string N)",
            "(make-bytevector N)",
            "(make-list N)",
            "(iota N)",
            "(arithmetic-shift 1 N)",
            "(expt 3 N)",
            "(string-pad \"\" N)",
            "(vector-unfold values N)",
        ] {
            let program = request.replace('N', size);
            assert_stops(&mut env, &program, "osier::limit::memory", "Limits::memory");
        }
    }
}

#[test]
fn reading_a_program_is_within_the_limits() {
    let program = format!("(length '({}))", "'a ".repeat(20_000));
    assert_eq!(outcome(&mut limited(Limits::default().memory(32 << 20)), &program), "20000");
    for (limits, code) in [
        (Limits::default().memory(1 << 20), "osier::limit::memory"),
        (Limits::default().fuel(10_000), "osier::limit::fuel"),
    ] {
        assert_stops(&mut limited(limits), &program, code, "while reading this");
    }
}
