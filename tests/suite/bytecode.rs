//! The code that the compiler makes, pass by pass.

use osier_eval::Env;
use osier_reader::Source;

use crate::snapshot::{check_bytecode as check, check_bytecode_in};

const SUM: &str = "
(define (sum xs)
  (let loop ((xs xs) (total 0))
    (if (null? xs) total (loop (cdr xs) (+ total (car xs))))))";

#[test]
fn without_the_optimiser() {
    let mut env = Env::new();
    env.set_optimise(false);
    check_bytecode_in(&mut env, SUM);
}

mod convert {
    use super::check;

    #[test]
    fn copies_and_constants_take_no_register() {
        check("(define (scale x)\n  (let* ((y x) (factor 3) (z y))\n    (* z factor)))");
    }

    #[test]
    fn an_applied_lambda_is_a_let() {
        check("(define (twice x)\n  ((lambda (y) (cons y y)) (car x)))");
    }
}

mod known {
    use super::{Env, Source, check, check_bytecode_in};

    #[test]
    fn a_procedure_calls_itself_directly() {
        check("(define (fib n)\n  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))");
    }

    #[test]
    fn a_small_procedure_is_inlined() {
        check("(define (norm x y) (+ (sq x) (sq y)))\n(define (sq x) (* x x))");
    }

    #[test]
    fn an_assigned_procedure_is_called() {
        check("(define (sq x) (* x x))\n(define (f x)\n  (set! sq x)\n  (+ 1 (sq 2)))");
    }

    #[test]
    fn variadic_primitives_are_folded() {
        check("(define (clamp a b c)\n  (max 0 (min a b c)))");
    }

    #[test]
    fn builtins_are_called_with_no_frame() {
        check("(define (tag key table)\n  (list (assq key table) (length table) key))");
    }

    #[test]
    fn record_patterns_are_instructions() {
        check("(define (f type p)\n  (match p (($ type 0 y) y) (($ type x) x)))");
    }

    #[test]
    fn record_procedures_are_instructions() {
        let mut env = Env::new();
        let point = "(define-record-type point (point x y) point? (x x set-x!) (y y))";
        env.run(&Source::new("point.scm", point)).unwrap();
        check_bytecode_in(
            &mut env,
            "(define (f p)\n  (if (point? p) (set-x! p (y p)) (point p p)))",
        );
    }
}

mod letrec {
    use super::check;

    #[test]
    fn ordered_definitions_need_no_box() {
        check("(define (f x)\n  (define (get) y)\n  (define y (car x))\n  get)");
    }

    #[test]
    fn a_value_in_a_cycle_is_boxed() {
        check("(define (ones)\n  (define stream (cons 1 (lambda () stream)))\n  stream)");
    }

    #[test]
    fn mutual_closures_are_tied() {
        check("(define (f x)\n  (define (a) (cons x b))\n  (define (b) a)\n  a)");
    }
}

mod loops {
    use super::{SUM, check};

    #[test]
    fn a_named_let_is_a_jump() {
        check(SUM);
    }

    #[test]
    fn mutual_tail_calls_are_jumps() {
        check(
            "
(define (even-length? xs)
  (define (even xs) (or (null? xs) (odd (cdr xs))))
  (define (odd xs) (and (pair? xs) (even (cdr xs))))
  (even xs))",
        );
    }

    #[test]
    fn a_procedure_that_escapes_is_no_loop() {
        check("(define (f n)\n  (let loop ((i 0))\n    (if (< i n) (loop (+ i 1)) loop)))");
    }
}

mod captures {
    use super::check;

    #[test]
    fn a_closure_holds_only_what_it_uses() {
        check("(define (adder n unused)\n  (lambda (x) (+ x n)))");
    }

    #[test]
    fn an_assigned_variable_is_boxed() {
        check("(define (counter n)\n  (lambda () (set! n (+ n 1)) n))");
    }

    #[test]
    fn a_closure_over_nothing_is_a_constant() {
        check("(define (identity)\n  (lambda (x) x))");
    }
}

mod generate {
    use super::check;

    #[test]
    fn a_tail_call_permutes_its_arguments() {
        check("(define (rotate f a b)\n  (f b f a))");
    }

    #[test]
    fn nested_tests_only_branch() {
        check("(define (f a b)\n  (if (and (pair? a) (or (not b) (< b 9))) 'yes 'no))");
    }
}

mod fuse {
    use super::check;

    #[test]
    fn a_back_edge_joins_the_test_of_its_loop() {
        check("(define (clear! v n)\n  (do ((i 0 (+ i 1))) ((= i n))\n    (vector-set! v i 0)))");
    }
}
