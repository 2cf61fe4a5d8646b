//! What each special form lowers to.

use osier_ast::Keyword;

use crate::{check_error, check_same, given_keywords, lower, lowerer, show_all, show_with};

#[rustfmt::skip]
const EXAMPLES: &[(&str, &[&str])] = &[
    ("constants_and_calls", &[
        r#"1 "text" #\a #t #:key #(a b) #u8(1) ()"#,
        "(f x 1)",
        "(apply f 1 rest)",
        "(apply f)",
    ]),
    ("quote", &["(quote (a . b))", "'#0=(1 . #0#)", "(list '#5=(a) '(#5# #5#))"]),
    ("quasiquote", &[
        "(quasiquote (a (unquote b) (unquote-splicing c) d e))",
        "`(a #(b) c)",
        "`(a . ,b)",
        "`#(1 ,@b)",
        "`(a `(b ,(c ,d)))",
    ]),
    ("lambda", &["(lambda (x y) x y)", "(lambda (x . rest) rest)", "(lambda all all)"]),
    ("case_lambda", &["(define f (case-lambda ((x) x) ((x . more) more)))"]),
    ("if", &["(if a b c)", "(if a b)"]),
    ("and_or", &["(and a (or b c))", "(and) (or)"]),
    ("when_unless", &["(when a b c)", "(unless a b)"]),
    ("cond", &["(cond (a b) (c) (d => e) (else f g))", "(cond (a b))"]),
    ("case", &[
        "(case k ((1) a) ((2 x) => b) (() c) (else => d))",
        "(case k ((1 2 3 4 5 6 7 8 9) a))",
    ]),
    ("set", &["(set! a 1)", "(lambda (a) (set! a 1))"]),
    ("begin", &["(begin a b)", "(begin (define a 1) a)", "(begin)"]),
    ("let", &[
        "(let ((x 1) (y x)) y)",
        "(let again ((n n)) (again n))",
        "(let ((x 1) (y (f))) (set! x y))",
    ]),
    ("let_star", &["(let* ((x 1) (x x)) x)"]),
    ("letrec", &["(letrec ((f (lambda () (g))) (g f)) f)", "(letrec* ((a 1) (b a)) b)"]),
    ("let_values", &["(let-values (((a . b) x) (c a)) c)", "(let*-values (((a) x) ((a) a)) a)"]),
    ("do", &["(do ((i 0 (+ i 1)) (v x)) ((= i 3) v) (f i))"]),
    ("delay", &["(delay a)", "(delay-force a)"]),
    ("parameterize", &["(parameterize ((p 1) (q 2)) a)"]),
    ("guard", &["(guard (e ((f e) 1)) a)"]),
    ("define", &[
        "(define x 1)",
        "(define (f x . rest) x)",
        "(define ((adder a) b) (+ a b))",
        "(val x 3)",
        "(lambda () (define (f) g) (f) (define g 1) g)",
    ]),
    ("define_values", &["(define-values (a . b) x)", "(let () (define-values (a) x) a)"]),
    ("define_record_type", &[
        "(define-record-type point (make y) point? (x x-of) (y y-of set-y!))",
        "(let () (define-record-type box box #f item) box)",
    ]),
    ("define_syntax", &[
        "(define-syntax all (syntax-rules () ((_ x ...) (let ((t 1)) (list t x ...)))))\n(all t 2)",
        "(define-syntax def (syntax-rules () ((_) (begin (define (f) n) (define n 1)))))\n(def)",
        "(define-syntax no (syntax-rules () ((_ x) (syntax-error \"not with\" x))))\n(no 1)",
    ]),
    ("define_macro", &["(define-macro (backwards . forms) (reverse forms))\n(backwards 1 2 f)"]),
    ("let_syntax", &[
        "(let-syntax ((f (syntax-rules () ((_) (f 1))))) (f))",
        "(letrec-syntax ((f (syntax-rules () ((_) (f 1)) ((_ x) x)))) (f))",
    ]),
    ("cond_expand", &[
        "(cond-expand ((and r7rs (not other) (library (scheme base))) a) (else b))",
        "(cond-expand ((or other (library (no such))) a) (else b))",
    ]),
    ("include", &[r#"(include "two.scm" "far.scm")"#, r#"(include-ci "LOUD.scm")"#]),
    ("libraries", &[
        "(define-library (a b) (export (rename x y)) (import (scheme base)) (begin (define x car)))\n\
         (import (a b) (prefix (geo area) geo:))\n\
         (y (geo:squared geo:unit))",
    ]),
];

#[test]
fn snapshots() {
    for (name, programs) in EXAMPLES {
        insta::assert_snapshot!(*name, show_all(programs), name);
    }
}

#[test]
fn every_keyword_has_an_example_and_documentation() {
    let programs = EXAMPLES.iter().flat_map(|(_, programs)| *programs);
    let words: Vec<_> = programs.flat_map(|text| text.split(['(', ')', ' '])).collect();
    assert_eq!(given_keywords().find(|keyword| !words.contains(&keyword.name())), None);
    for &keyword in Keyword::ALL {
        assert!(keyword.signature().contains(keyword.name()), "{keyword:?}");
        assert!(keyword.documentation().ends_with('.'), "{keyword:?}");
        assert_eq!(Keyword::named(keyword.name()), Some(keyword));
    }
}

#[test]
fn strict_booleans() {
    let text = "(if a (and b c) (cond (d 1) (e => f)))\n(assert g)";
    insta::assert_snapshot!(show_with(&lowerer().strict_booleans(true), text));
}

#[test]
fn procedures_take_the_name_they_are_bound_to() {
    check_same("(define f (lambda () 1))", "(define (f) 1)");
}

#[test]
fn the_teaching_habits_end_with_import() {
    check_error("(import (only (scheme base) list)) (list ())", "empty_call 1:42");
    check_same("(import (only (scheme base) list)) (val x 1)", "(define val 0) (val x 1)");
}

#[test]
fn labels_may_share_code() {
    check_same("(let (#0=(a #1=(f))) #1#)", "(let ((a (f))) (f))");
}

#[test]
fn no_form_takes_a_dotted_tail() {
    for keyword in given_keywords() {
        let error = lower(&format!("({} a . b)", keyword.name())).unwrap_err();
        assert_eq!(error.code(), "osier::syntax::malformed", "{keyword:?}");
    }
}

#[test]
fn every_keyword_has_a_snapshot() {
    let folder = std::fs::read_dir("tests/ast/snapshots").unwrap();
    let paths = folder.map(|entry| entry.unwrap().path());
    let own = paths.filter(|path| path.to_string_lossy().contains("__forms__"));
    let text: String = own.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let words: Vec<_> = text.split(['(', ')', ' ', '\n']).collect();
    for keyword in given_keywords() {
        assert!(words.contains(&keyword.name()), "{keyword:?}");
    }
}
