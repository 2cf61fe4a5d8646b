//! Real programs, lowered with the standard library's names and no later stage.

use osier_ast::standard::{MACROS, libraries};
use osier_ast::{Export, Lowerer};

use crate::{given_keywords, read, summary};

#[track_caller]
fn check(mut lowerer: Lowerer, text: &str, expected: &[&str]) {
    let forms = read(text);
    lowerer.begin_program(&forms);
    lowerer.scan_definitions(&forms);
    let (trees, mut errors) = lowerer.lower_recovering(&forms, &mut ());
    errors.extend(lowerer.unbound_names(&trees));
    assert_eq!(errors.iter().map(summary).collect::<Vec<_>>(), expected, "lowering {text}");
}

const SHAPES: &str = r#"
    (define-record-type point (make-point x y) point? (x point-x) (y point-y set-point-y!))
    (define (total points) (fold + 0 (map point-x (filter point? points))))
    (define (shift! points) (for-each (cut set-point-y! <> 0) points))
    (receive (small large) (partition (cute < <> (total '())) (iota 10))
      (guard (error ((string? error) (display error)))
        (write `(,@small ,(length large)))))"#;

#[test]
fn a_program_with_imports() {
    let imports = "(import (scheme base) (scheme write) (srfi 1) (srfi 8) (srfi 26))";
    check(Lowerer::new(), &format!("{imports}{SHAPES}"), &[]);
    check(Lowerer::new(), "(import (scheme base)) (fold car)", &["unbound 1:25"]);
}

#[test]
fn a_library_and_its_tests() {
    let text = r#"
        (define-library (stack) (export push) (import (scheme base))
          (begin (define (push item stack) (cons item stack))))
        (import (scheme base) (stack) (prefix (srfi 64) t:))
        (t:test-group "stack"
          (t:test-equal '(1) (push 1 '()))
          (t:test-approximate 1.0 (car (push 1 '())) 0.1)
          (t:test-error (push)))"#;
    check(Lowerer::new(), text, &[]);
}

#[test]
fn only_the_standard_lowerer_has_the_prelude() {
    check(Lowerer::standard(), SHAPES, &[]);
    check(Lowerer::new(), "(if car (assert 1))", &["unbound 1:5", "unbound 1:10"]);
    assert_eq!(Lowerer::new().names().len(), given_keywords().count());
}

#[test]
fn every_standard_library_can_be_imported() {
    for library in libraries() {
        check(Lowerer::new(), &format!("(import ({}))", library.name()), &[]);
    }
}

#[test]
fn every_standard_macro_is_found_by_its_name() {
    for definition in read(MACROS.1) {
        let name = definition.as_list().unwrap()[1].as_symbol().unwrap();
        let mut lowerer = Lowerer::new();
        lowerer.bind("m", Export::Standard(name.clone()));
        let error = lowerer.lower(&read("(m . 1)")[0]).unwrap_err();
        assert!(error.message().contains(&format!("`{name}`")), "{error:#}");
    }
}
