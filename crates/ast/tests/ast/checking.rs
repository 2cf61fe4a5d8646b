//! Finding all the errors of a program without running it.

use osier_ast::{Exp, Global, Home, Host, LibraryName, unbound_uses};
use osier_reader::{Diagnostic, Span};

use crate::{TestHost, lower, lowerer, read, summary};

fn errors(text: &str) -> Vec<Diagnostic> {
    let (mut lowerer, forms) = (lowerer().max_expansion(10_000), read(text));
    lowerer.begin_program(&forms);
    let (trees, mut errors) = lowerer.lower_recovering(&forms, &mut TestHost::default());
    errors.extend(lowerer.unbound_names(&trees));
    errors
}

#[track_caller]
fn check(text: &str, expected: &[&str]) {
    assert_eq!(errors(text).iter().map(summary).collect::<Vec<_>>(), expected, "checking {text}");
}

#[test]
fn all_errors_are_found_in_order() {
    check(
        "(define (f)\n(list (if) (let))\n(define)\n(g))\n(lambda)",
        &["malformed 2:7", "malformed 2:12", "malformed 3:1", "malformed 5:1", "unbound 4:2"],
    );
}

#[test]
fn an_error_does_not_cause_others() {
    check("(define (f 1) 1) (f)", &["malformed 1:12"]);
    check("(define x 1 2) x", &["malformed 1:13"]);
    check("(define-syntax m 1) (m a (if))", &["malformed 1:18"]);
    check("(define-record-type t (make y) t? (x get)) (get (make 1))", &["unknown_field 1:29"]);
    check("(import (scheme base) (no such)) (what)", &["missing_library 1:23"]);
    check("(include \"none.scm\") (what)", &["missing_file 1:10"]);
    check("(lambda () (let))", &["malformed 1:12"]);
}

#[test]
fn a_limit_ends_the_search() {
    check(
        "(f) (define-syntax m (syntax-rules () ((_) (m))))\n(m) (define (f) (if))",
        &["expansion 2:1"],
    );
}

#[test]
fn what_counts_as_bound() {
    check("(define (f) (g car)) (define (g x) (set! f x))", &[]);
    check("(set! x 1)", &["unbound 1:7"]);
    check("(import (near)) (x car)", &["unbound 1:20"]);
    check(
        "(define-library (l) (import (scheme base)) (begin (define (f) (f g))))",
        &["unbound 1:66"],
    );
    check(
        "(define-syntax twice (syntax-rules () ((_ x) (list x x))))\n(twice y)",
        &["unbound 2:8"],
    );
}

#[test]
fn unbound() {
    let text = "(define (area width) (lenght widht))\n(fold)\n(early)\n\
                (define-syntax early (syntax-rules () ((_) 1)))\nnothing-like-it";
    let errors: String = errors(text).iter().map(|error| format!("{error:#}\n\n")).collect();
    insta::assert_snapshot!(format!("----- source\n{text}\n----- output\n{errors}"));
}

#[test]
fn visible_names() {
    let mut lowerer = lowerer();
    lowerer.lower(&read("(define-values (mine) 1)")[0]).unwrap();
    let names = lowerer.names();
    let visible = |name: &str| names.iter().any(|visible| visible == name);
    assert_eq!(
        ["mine", "car", "lambda", "fold", "values"].map(visible),
        [true, true, true, false, false]
    );
}

#[test]
fn the_names_of_a_library() {
    let mut lowerer = lowerer();
    let library = "(define-library (l) (import (only (scheme base) define)) (begin (define x 1)))";
    lowerer.lower(&read(library)[0]).unwrap();
    assert_eq!(lowerer.names_in(&Home::Library(LibraryName::new(["l"]))), ["define", "x"]);
}

#[test]
fn reads_assignments_and_apply_are_uses() {
    let text = "(define-syntax twice (syntax-rules () ((_ x) (list x x))))
                (lambda (local) (set! a (twice b)) (apply c local))";
    let trees = lower(text).unwrap();
    let is_bound = |global: &Global| global.name == "list";
    let uses = unbound_uses(trees.iter().flat_map(Exp::walk), is_bound);
    assert_eq!(uses.map(|(_, span)| span.text()).collect::<Vec<_>>(), ["a", "b", "apply", "c"]);
}

#[test]
fn the_host_hears_of_each_use_of_syntax() {
    struct Listener(Vec<String>);

    impl Host for Listener {
        fn syntax_used(&mut self, name: &Span, definition: Option<&Span>) {
            let place = definition.map(|span| format!("@{}", span.location().unwrap()));
            self.0.push(format!("{}{}", name.text(), place.unwrap_or_default()));
        }
    }

    let text = "(define-syntax m (syntax-rules () ((_ x) x)))
                (cond ((m 1) => car) (else (let ((if list)) (if 1))))";
    let mut listener = Listener(Vec::new());
    let (_, errors) = lowerer().lower_recovering(&read(text), &mut listener);
    assert!(errors.is_empty());
    listener.0.sort();
    listener.0.dedup();
    assert_eq!(
        listener.0,
        ["=>", "cond", "define-syntax", "else", "let", "m@1:16", "syntax-rules"]
    );
}
