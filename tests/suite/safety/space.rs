//! A variable that will not be used again keeps nothing alive.

use osier_eval::Limits;

use super::{limited, outcome};

const STREAMS: &str = "(define (from n) (cons n (delay (from (+ n 1)))))
    (define (next s) (force (cdr s)))
    (define (walk s n) (if (= n 0) (car s) (walk (next s) (- n 1))))
    (define n 200000)";

#[test]
fn a_stream_is_garbage_behind_its_walker() {
    for walk in [
        "(walk (from 0) n)",
        "(let loop ((s (from 0)) (i 0)) (if (= i n) (car s) (loop (next s) (+ i 1))))",
        "(define (f s) (let loop ((t s) (i 0)) (if (= i n) (car t) (loop (next t) (+ i 1))))) (f (from 0))",
        "(define (f s) (+ 0 (walk s n))) (f (from 0))",
        "(let ((s (from 0))) (let ((last (walk s n))) (string? last) last))",
        "(define (f s) (lambda () (+ 0 (walk s n)))) ((f (from 0)))",
        "(define (f s) (do ((t s (next t)) (i 0 (+ i 1))) ((= i n) (car t)))) (f (from 0))",
        "(define (f s depth) (if (= depth 0) (walk s n) (+ 0 (f s (- depth 1))))) (f (from 0) 9000)",
        "(define (f s) (+ 0 (call/cc (lambda (k) (k (walk s n)))))) (f (from 0))",
    ] {
        let mut env = limited(Limits::default().memory(4 << 20));
        assert_eq!(outcome(&mut env, &format!("{STREAMS} {walk}")), "200000", "{walk}");
    }
}

#[test]
fn a_variable_that_is_used_again_keeps_its_data() {
    let program = format!("{STREAMS} (define (f s) (+ (walk s n) (car s))) (f (from 0))");
    let mut env = limited(Limits::default().memory(4 << 20));
    assert_eq!(outcome(&mut env, &program), "osier::limit::memory");
}
