//! Syntax that gives way to a program's own names, as the commands see it.

use crate::command::osier;

const OWN_MATCH: &str = "(define (f) (match 1 2)) (define (match a b) (+ a b)) (display (f))";

#[test]
fn a_later_prompt_may_define_the_name() {
    let typed = "(define (f) (match 1 (list 2)))\n(f)\n(define (match a b) b)\n(f)\n";
    osier(&["repl"]).stdin(typed).prints("2\n(2)\n");
}

#[test]
fn so_may_a_macro_an_import_or_eval() {
    for definition in [
        "(define-syntax bind (syntax-rules () ((_ a b) (define a b)))) (bind match list)",
        "(define-syntax bind (syntax-rules () ((_ a b) (define a b)))) (bind (match . all) all)",
        "(define-macro (bind) `(define ,(string->symbol \"match\") list)) (bind)",
        "(define-library (own) (import (scheme base)) (export (rename list match))) (import (own))",
        "(eval (list 'define (string->symbol \"match\") 'list) (interaction-environment))",
    ] {
        let program = format!("(define (f) (match 1 (list 2))) {definition} (f)");
        osier(&["-e", &program]).prints("(1 (2))\n");
    }
}

#[test]
fn unbound_names_stay_symbols_and_the_forms_still_work() {
    let program = "(list match while format (match '(1) ((a) a)))";
    osier(&["--unbound=symbol", "-e", program]).prints("(match while format 1)\n");
}

#[test]
fn an_ill_formed_use_is_explained() {
    let said = ["ill-formed `match`", "expected (pattern body ...)"];
    osier(&["-e", "(display 1) (match 1 2)"]).exits(1).printing("").saying(&said);
    osier(&["repl"]).stdin("(match 1 2)\n").run().saying(&said);
    for program in ["(match 1 2)", "(define (f match) match) (match 1 2)"] {
        osier(&["check", "a.scm"]).file("a.scm", program).exits(1).saying(&said);
    }
}

#[test]
fn a_check_knows_the_variables_of_patterns() {
    let used = "(define (f v) (match v ((a a) 0) ((or (b) #(b)) b) (((c _d) ...) c) (else 1)))
                (define* (g #:optional a #:key b) 0)";
    assert_eq!(osier(&["check", "a.scm"]).file("a.scm", used).exits(0).stderr, "");
    let unused = "(define (f v) (match v ((a b) a) (((c) ...) 0)))";
    let said = ["`b` is never used", "`c` is never used"];
    osier(&["check", "a.scm"]).file("a.scm", unused).run().saying(&said);
}

#[test]
fn tools_see_a_call_of_the_programs_own_procedure() {
    let others = "(define (f a) (match a (list 1)) (while a (list 2)))
                  (define-values (b match) (values 1 list))
                  (define-record-type pause (while test body) #f (test test-of) (body body-of))";
    for program in [OWN_MATCH, others] {
        assert_eq!(osier(&["check", "a.scm"]).file("a.scm", program).exits(0).stderr, "");
    }
    assert!(!osier(&["ast", "-e", OWN_MATCH]).exits(0).stdout.contains("%match"));
    assert!(osier(&["ast", "-e", "(match 1 ((a) a))"]).exits(0).stdout.contains("pair?"));
}

#[test]
fn a_loop_through_match_makes_no_closure() {
    let program = "(define (f l n) (let next ((l l))
                     (match l (() n) (((or 1 2) . r) (next r)) (((k v ...) ...) k) ((_ . r) (next r)))))";
    assert!(!osier(&["bytecode", "-e", program]).exits(0).stdout.contains("Closure"));
}
