//! Which library a name leads to, the modules of `#lang sicp`, and advice on other Schemes' names.

use crate::command::osier;

fn library(name: &str, import: &str, word: &str) -> String {
    format!("(define-library {name} (import {import}) (export fold) (begin (define fold '{word})))")
}

#[test]
fn a_file_goes_before_a_built_in_srfi_unless_it_is_another_schemes() {
    for name in ["(srfi 1)", "(scheme list)"] {
        let text = format!("(import {name}) fold");
        let with =
            |import| osier(&["-e", &text]).file("srfi/1.sld", library("(srfi 1)", import, "mine"));
        with("(scheme base)").prints("mine\n");
        with("(scheme base) (except (scheme list) fold)").prints("mine\n");
        with("(scheme base) (other scheme)").prints("#<primitive:fold>\n");
        with("(scheme base)) (include-shared \"1\"").prints("#<primitive:fold>\n");
        with("(only (scheme base) absent)) (import (other)").prints("#<primitive:fold>\n");
        with("(only (scheme base) absent)").exits(1).saying(&["srfi/1.sld:1:"]);
    }
    let own = library("(scheme char)", "(scheme base)", "mine");
    osier(&["-e", "(import (scheme char)) (char-upcase #\\a)"])
        .file("scheme/char.sld", own)
        .prints("#\\A\n");
}

#[test]
fn the_names_of_r7rs_large_lead_to_their_srfis() {
    let own = library("(srfi 134)", "(scheme base)", "mine");
    osier(&["-e", "(import (scheme ideque)) fold"]).file("srfi/134.sld", own).prints("mine\n");
    let own = library("(srfi 101)", "(scheme base)", "mine");
    osier(&["-e", "(import (scheme rlist)) rfold"]).file("srfi/101.sld", own).prints("mine\n");
    osier(&["-e", "(import (scheme ideque))"])
        .exits(1)
        .saying(&["stands for (srfi 134)", "srfi/134.sld"]);
    let text = "(import (scheme small))
        (write (list (cond-expand ((library (scheme sort)) 1)) (cond-expand ((library (scheme text)) 1) (else (sqrt 4)))))";
    osier(&["-e", text]).prints("(1 2)");
}

#[test]
fn a_variable_adds_folders() {
    let mut run = osier(&["-e", "(import (a)) fold"])
        .file("two/a.sld", library("(a)", "(scheme base)", "found"));
    run.command.env("OSIER_PATH", std::env::join_paths(["one", "two"]).unwrap());
    run.prints("found\n");
}

#[test]
fn sicp_has_modules_and_shows_values() {
    let program =
        "#lang sicp\n(#%require \"lib/b.rkt\" (prefix c: \"lib/c.rkt\") (only racket/base random))
        (define x (twice 4))\nx (list nil (dec 1) (c:double 2) (random 1)) (display \"end\")";
    let run = |program| {
        osier(&["a.rkt"])
            .file("a.rkt", program)
            .file(
                "lib/b.rkt",
                "#lang sicp\n(#%require \"c.rkt\") (#%provide (rename again twice))
                (define (again n) (double (inc n))) (define hidden 1)",
            )
            .file(
                "lib/c.rkt",
                "#lang sicp\n(#%provide (all-defined)) (display \"once \")
                (define (double n) (stream-car (cons-stream (* 2 n) nil)))",
            )
    };
    run(program).prints("once 10\n(() 0 4 0)\nend");
    run("#lang sicp\n(#%require \"lib/b.rkt\") hidden")
        .exits(1)
        .saying(&["`hidden` is not defined"]);
    run("#lang sicp\n(#%require \"a.rkt\")").exits(1).saying(&["import each other"]);
    run("#lang sicp\n(#%require sicp-pict)")
        .exits(1)
        .saying(&["Racket's own libraries are absent"]);
}

#[test]
fn advice_is_honest() {
    for (text, said) in [
        ("(import (rnrs))", "R6RS's"),
        (
            "(define-library (a) (cond-expand (else (error \"not for this Scheme\"))))",
            "1:40: not for this Scheme",
        ),
        ("(import (rnrs lists (6)))", "import (scheme list)"),
        ("(import (srfi :1 lists))", "import (srfi 1)"),
        ("(library (a) (export x) (import (rnrs)) (define x 1))", "write (define-library"),
        ("(define-record-type point (fields x y))", "R6RS's"),
        ("(import (scheme srot))", "did you mean `(scheme sort)`?"),
        ("(assign val (reg val))", "`assign` is not defined"),
        ("(assign x (reg val))", "`assign` is not defined"),
    ] {
        osier(&["-e", text]).exits(1).saying(&[said]);
    }
    assert!(!osier(&["-e", "(import (scheme xyz))"]).exits(1).stderr.contains("did you mean"));
}

#[test]
fn load_tries_the_extension_second() {
    let run = || osier(&["-e", "(load \"part\")"]).file("part.scm", "2");
    run().prints("2\n");
    run().file("part", "1").prints("1\n");
}

#[test]
fn habits_from_other_schemes_get_advice() {
    for (program, advice) in [
        ("(match '(1 2) ((list a b) a))", "(a . b)"),
        (
            "(define (f) (while #f 2)) (define-syntax while (syntax-rules () ((_ a b) 1))) (f)",
            "must be defined before",
        ),
        ("(define (f) (assume 1)) (define-macro (assume a) a) (f)", "must be defined before"),
        ("(stream-take 2 (stream 1 2))", "stream-head"),
        (
            "(import (srfi 41) (only (osier learning) cons-stream)) (stream-take 1 (cons-stream 1 2))",
            "another type",
        ),
        ("(stream->list 3 (stream 1 2))", "stream->list: expected"),
        ("(stream-ref 0 (stream 1 2))", "stream-ref: expected"),
        ("(define (f a #:optional b) a)", "define*"),
        ("(lambda (a #!optional b) a)", "lambda*"),
        ("(import (ice-9 match))", "(osier match)"),
        ("(import (srfi 170))", "(osier files)"),
        ("(string-match \"a\" \"a\")", "regexp-search"),
        ("(time 1)", "current-jiffy"),
        ("#lang planet neil/sicp", "r7rs and sicp"),
        ("#lang sicp\n(#%require (only racket/base x))", "libraries are absent"),
        ("(json-write (make-date 0 0 0 0 1 1 2000 0))", "date->rfc3339"),
    ] {
        osier(&["a.scm"]).file("a.scm", program).exits(1).saying(&[advice]);
    }
}
