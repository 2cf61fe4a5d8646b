//! The REPL with its input from a pipe.

use crate::command::{Osier, osier};

fn repl(input: &str) -> Osier {
    osier(&["repl"]).stdin(input)
}

#[test]
fn each_value_is_on_a_line_and_a_definition_has_none() {
    repl("(define x 2) x\n\n(+ x\n   1) \"two\nlines\"\n'\nlast")
        .prints("2\n3\n\"two\\nlines\"\nlast\n");
}

#[test]
fn the_last_result_is_kept() {
    repl("(+ 1 2)\n(define y 1)\n(* _ 2)\n_").prints("3\n6\n6\n");
}

#[test]
fn it_goes_on_after_an_error_and_names_the_line() {
    let finished = repl("1\n(car 5)\n)\n(if)\n2\n(list").exits(0).printing("1\n2\n");
    finished.saying(&["<stdin>:2:1", "<stdin>:3:1", "<stdin>:4:1", "<stdin>:6:1"]);
}

#[test]
fn an_error_shows_the_text_that_was_typed_earlier() {
    repl("(define (head x) (car x))\n1\n(head 5)").exits(0).saying(&["(define (head x) (car x))"]);
}

#[test]
fn limits_apply_to_each_form() {
    let run = osier(&["repl", "--fuel", "10000"]).stdin("(let spin () (spin))\n(+ 1 2)");
    run.exits(0).printing("3\n").saying(&["fuel"]);
}

#[test]
fn exit_ends_it() {
    repl("1\n(exit 4)\n2").exits(4).printing("1\n");
}

#[test]
fn fold_case_lasts() {
    repl("#!fold-case\n'ABC").prints("abc\n");
}

#[test]
fn a_program_can_read_the_lines_that_follow() {
    repl("(read-line)\nsome text\n2").prints("\"some text\"\n2\n");
}

#[test]
fn an_import_reads_anew_the_libraries_whose_files_have_changed() {
    let library = |name: &str, import: &str, body: &str| {
        format!(
            "(define-library ({name}) (import (scheme base) (scheme write) {import}) (export {name}) {body})"
        )
    };
    let session = r#"(import (outer) (same)) outer
        (call-with-output-file "part.scm" (lambda (port) (write '(define inner 2) port)))
        (import (outer) (same)) outer"#;
    repl(session)
        .file("outer.sld", library("outer", "(inner)", "(begin (define outer (* 10 inner)))"))
        .file("inner.sld", library("inner", "", r#"(include "part.scm")"#))
        .file("same.sld", library("same", "", r#"(begin (define same (display "once\n")))"#))
        .file("part.scm", "(define inner 1)")
        .prints("once\n10\n20\n");
}

#[test]
fn an_import_reaches_earlier_code_and_replaces_definitions() {
    repl("(define (f) (twice 4)) (define (twice x) x) (f) (import (geo)) (f) (define (twice x) 0) (f)")
        .file("geo.sld", "(define-library (geo) (import (scheme base)) (export twice) (begin (define (twice x) (* 2 x))))")
        .prints("4\n8\n0\n");
    repl("(define car cdr) (define (f x) (car x)) (f '(1)) (import (scheme base)) (f '(1)) (car '(2))")
        .prints("()\n1\n2\n");
}

#[test]
fn what_a_program_leaves_unread_is_the_next_entry() {
    repl("(peek-char)\n(+ 10 20)\n(read)\na (+ 1 2)\n(read-string 3)\nabc'd")
        .prints("#\\(\n30\na\n3\n\"abc\"\nd\n");
    repl("(read-line)\ntext\n(read)\na (car 1)").exits(0).saying(&["<stdin>:4:3"]);
    repl("1\n(json-read)\n[x]").exits(0).saying(&["<stdin>:3:2"]);
}

#[test]
fn it_outlives_a_bad_byte_and_a_closed_port() {
    let run =
        osier(&["repl"]).stdin(b"\xEF\xBB\xBF1\n'caf\xE9 2\n(close-port (current-input-port))\n3");
    run.exits(0).printing("1\n3\n").saying(&["<stdin>:2:5 is not UTF-8"]);
}

#[test]
fn earlier_code_cannot_assign_what_an_import_has_replaced() {
    let library = "(define-library (a) (export x) (import (scheme base)) (begin (define x 1)))";
    let run = repl(&format!("(define x 0) (define (s) (set! x 9)) {library} (import (a)) (s) x"));
    run.exits(0).printing("1\n").saying(&["`x` is imported"]);
}
