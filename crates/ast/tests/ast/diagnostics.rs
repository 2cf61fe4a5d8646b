//! Every diagnostic, as its reader sees it.

use osier_ast::Lowerer;

use crate::{lower, lowerer, read, show_all, show_with};

#[rustfmt::skip]
const EXAMPLES: &[(&str, &[&str])] = &[
    ("malformed", &[
        "(define (f) (if))",
        "(if a b c d)",
        "(let ((x)) x)",
        "(let (x 1) x)",
        "(let loop ((i 0)))",
        "(lambda (x 1) x)",
        "(define (f x))",
        "(define x 1 2)",
        "(set! (car x) 1)",
        "(cond (else 1) (a 2))",
        "(cond (a => f g))",
        "(case k (1 a))",
        "(do ((i 0 1 2)) (#t))",
        "(do () ())",
        "(guard e (f))",
        "(case-lambda (x))",
        "(define-record-type t (make) t? (x a b c))",
        "(define-syntax m (syntax-rule () ((_) 1)))",
        "(define-syntax m (syntax-rules ((_) 1)))",
        "(cond-expand ((nor a) 1))",
        "(include two)",
        "(import scheme)",
        "(define-library (a) (exprot x))",
        "(define-library (a) (define x 1))",
        "(define-syntax bind\n  (syntax-rules () ((_ x) (let (x) 1))))\n\n(bind y)",
    ]),
    ("duplicate", &[
        "(lambda (x y x) x)",
        "(let () (define a 1) (define a 2) a)",
        "(define-syntax m (syntax-rules () ((_ a a) a)))\n(m 1 2)",
        "(define-record-type t #f #f (x get) (y get))",
    ]),
    ("misplaced_definition", &["(+ 1 (define x 2))", "(when a (define x 2) x)"]),
    ("misplaced_keyword", &["(list ,a)", "`,@a", "(else 1)", "(lambda () (import (scheme base)))"]),
    ("keyword_as_variable", &["(apply and flags)", "(set! if 1)", "(list assert)"]),
    ("empty_call", &["(import (scheme base))\n(cons 1 ())"]),
    ("dotted_call", &["(f 1 . rest)"]),
    ("no_expression", &["(lambda () (define x 1))"]),
    ("circular", &["#0=(f #0#)", "#0=(f '#0#)"]),
    ("assigned_import", &[
        "(import (scheme base) (near))\n(set! x 2)",
        "(define-library (a) (import (scheme base)) (begin (set! car cdr)))",
    ]),
    ("unknown_field", &["(define-record-type t (make widht) t? (width width-of))"]),
    ("ellipsis", &[
        "(define-syntax m (syntax-rules () ((_ ... a) 1)))\n(m)",
        "(define-syntax m (syntax-rules () ((_ a ... b ...) 1)))\n(m)",
        "(define-syntax m (syntax-rules () ((_ a ...) (f a))))\n(m)",
        "(define-syntax m (syntax-rules () ((_ a) (f a ...))))\n(m 1)",
    ]),
    ("unequal_lengths", &[
        "(define-syntax zip (syntax-rules () ((_ (a ...) (b ...)) '((a b) ...))))\n(zip (1 2) (3))",
    ]),
    ("no_matching_rule", &[
        "(define-syntax swap! (syntax-rules () ((_ a b) 1) ((_ a b c) 2)))\n(swap! x)",
        "(define-syntax check (syntax-rules () ((_ x) (assert x x))))\n(check 1)",
    ]),
    ("syntax_error", &[
        "(define-syntax m (syntax-rules () ((_ x) (syntax-error \"expected a pair, not\" x))))\n(m 5)",
    ]),
    ("local_in_macro", &["(lambda (n) (define-macro (m) n) (m))"]),
    ("missing_file", &["(include \"none.scm\")"]),
    ("include_cycle", &["(include \"self.scm\")"]),
    ("missing_library", &[
        "(import (no such))",
        "(import (scheme bsae))",
        "(import (srfi 13))",
        "(import (misnamed))",
        "(import (.. secret))",
    ]),
    ("import_cycle", &["(import (ping))"]),
    ("not_exported", &["(import (only (scheme base) lenght))"]),
    ("undefined_export", &[
        "(define-library (a) (export aera) (import (scheme base)) (begin (define area 1)))",
        "(define-library (a) (export x) (begin (define x 1)))",
    ]),
    ("code_depth", &["(define-syntax m (syntax-rules () ((_) (f (m)))))\n(m)"]),
];

#[test]
fn snapshots() {
    for (code, programs) in EXAMPLES {
        for text in *programs {
            assert!(lower(text).unwrap_err().code().ends_with(code), "{text}");
        }
        insta::assert_snapshot!(*code, show_all(programs), code);
    }
}

#[test]
fn expansion() {
    let text = "(define-syntax m (syntax-rules () ((_ x) (m (x x)))))\n(m 1)";
    insta::assert_snapshot!(show_with(&lowerer().max_expansion(10_000), text));
}

#[test]
fn without_a_host() {
    let show = |text| {
        let error = Lowerer::new().lower(&read(text)[0]).unwrap_err();
        format!("----- source\n{text}\n----- output\n{error:#}\n\n")
    };
    insta::assert_snapshot!(["(include \"two.scm\")", "(define-macro (m) 1)"].map(show).concat());
}
