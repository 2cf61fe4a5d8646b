//! The errors that a program meets by itself.

use std::time::Duration;

use osier_eval::{Env, Grant, Limits};
use osier_reader::Source;

use super::check_code;

#[rustfmt::skip]
const EXAMPLES: &[(&str, &[&str])] = &[
    ("run::unbound", &[
        "(import (prefix (scheme base) s:))\n(car 1)",
        "(define order (make-hash-table))\norder.customer.name",
        "(define (area width height)\n  (* widht height))\n(area 2 3)",
        "(defien total 0)",
        "(defun square (x) (* x x))",
        "(import (scheme base))\n(list true)",
        "(let ((width 2) (area (* width width))) area)",
        "(let ((down (lambda (n) (down n)))) (down 1))",
        "(set! total 0)",
        "(display total)\n(define total 0)",
        "(import (scheme base))\n(display 1)",
        "(import (scheme write))\n(display '(1 2))",
        "(eval 'iota (environment '(scheme base)))",
    ]),
    ("run::uninitialised", &["(define (f)\n  (define a (+ b 1))\n  (define b (* a 2))\n  b)\n(f)"]),
    ("run::arity", &[
        "(substring \"abc\")",
        "(map (lambda (x y) x) '(1 2))",
        "(define plus\n  (case-lambda ((a) a) ((a b c . more) a)))\n(plus 1 2)",
        "(define-record-type point (make-point y x) point? (x point-x) (y point-y))\n(make-point 1)",
    ]),
    ("run::not_a_procedure", &["(1 + 2)", "((newline (open-output-string)) 2)", "(map 5 '(1 2))"]),
    ("run::wrong_type", &[
        "(string-append \"n = \" 5)",
        "(vector-map + '(1 2))",
        "(sort '(2 a) <)",
        "(read-u8 (open-input-string \"\"))",
        "(define-record-type point (make-point x) point? (x point-x))\n(point-x '(1))",
        "(eval '(car 1) (environment '(scheme base)))",
    ]),
    ("run::out_of_range", &["(vector-ref #(a b) 2)", "(substring \"abc\" 2 1)"]),
    ("run::regexp", &[
        "(string->regexp \"a(b\")",
        "(regexp-search '(: ($ any) (backref 1)) \"aa\")",
        "(regexp '(+ lettre))",
        "(regexp '(= 1000 (= 1000 any)))",
    ]),
    ("run::division_by_zero", &["(modulo 7 0)"]),
    ("run::value_count", &["(let-values (((q r) (values 1 2 3))) q)"]),
    ("run::missing_key", &[
        "(hash-table-ref (make-hash-table) 'size)",
        "(get (json-object \"size\" 1) \"szie\")",
    ]),
    ("run::no_match", &["(match (list 1 23)\n  ((a) a))", "(match-let (((a b) '(1))) a)"]),
    ("run::error", &[
        "(error \"no such account:\" 42 \"Ada\")",
        "(assert (< 2 1))",
        "(define kept (guard (e (#t e)) (error \"too early\")))\n(raise kept)",
    ]),
    ("run::uncaught", &["(guard (e ((string? e) e))\n  (raise 'oops))"]),
    ("run::handler_returned", &[
        "(with-exception-handler\n  (lambda (e) 0)\n  (lambda () (error \"no such account:\" 42)))",
    ]),
    ("run::exit", &["(exit 4)"]),
    ("run::file", &["(load \"absent.scm\")"]),
    ("run::closed_port", &["(define port (open-input-string \"a\"))\n(close-port port)\n(read port)"]),
    ("run::encoding", &["(call-with-input-file \"programs/ports/files/latin-1.txt\" read-line)"]),
    ("run::no_json_form", &["(json-write (vector 1 car) (open-output-string))"]),
    ("read::json", &["(json-read (open-input-string \"[1, }\"))"]),
    ("syntax::malformed", &["(define-macro (m . operands) 1)\n(m . 1)"]),
    ("syntax::misplaced_keyword", &["(cnod ((< 1 2) 'less)\n      (else 'more))"]),
];

#[track_caller]
fn check(code: &str, programs: &[&str], prepare: impl Fn(&mut Env)) {
    check_code(code, programs, |program| {
        let mut env = Env::new();
        prepare(&mut env);
        env.run(&Source::new("test.scm", program)).expect_err(program)
    });
}

#[test]
fn errors() {
    for (code, programs) in EXAMPLES {
        check(code, programs, |env| {
            [Grant::Files, Grant::Process].into_iter().for_each(|grant| env.grant(grant))
        });
    }
}

#[test]
fn without_a_grant() {
    check("run::denied", &["(open-input-file \"secret\")", "(current-second)", "(exit)"], |_| {});
}

#[test]
fn strict_booleans() {
    let mut env = Env::new();
    env.set_strict_booleans(true);
    super::check_in(&mut env, "(if (memq 'a '(a b)) 'found 'absent)");
}

#[test]
fn limits() {
    let within = |limits| move |env: &mut Env| env.set_limits(limits);
    let memory = Limits::default().memory(8 << 20);
    check("limit::memory", &["(make-vector 10000000)"], within(memory));
    let timeout = Limits::default().timeout(Duration::from_millis(500));
    check("limit::timeout", &["(let spin () (spin))"], within(timeout));
}
