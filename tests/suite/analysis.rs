//! What the checker tells beside its diagnostics. In these texts `¦` marks a place.

use osier::eval::builtin::SystemModule;
use osier::eval::{Analysis, Role, Target};
use osier::{Engine, LANGUAGES, Source};

fn analyse(text: &str) -> (Analysis, usize) {
    let (mut engine, source) = (Engine::new(), Source::new("main", text.replace('¦', "")));
    engine.set("from-host", 1).unwrap();
    let language = engine.language_of(&source).unwrap();
    (engine.analyse(language, &source, Role::Program), text.find('¦').unwrap())
}

/// Checks the kind of the identifier at the first mark, and that it is bound at the other, if any.
#[track_caller]
fn check_reference(text: &str, kind: &str) {
    let (analysis, at) = analyse(&text.replace('¡', ""));
    let reference = analysis.reference_at(at).expect("an identifier");
    let found = match &reference.target {
        Target::Local(_) => "local",
        Target::Global(global) if global.standard_name().is_some() => "standard",
        Target::Global(_) => "global",
        _ => "syntax",
    };
    let definition = reference.definition.as_ref().map(|span| span.range().start);
    assert_eq!((found, definition), (kind, text.replace('¦', "").find('¡')), "{text}");
}

#[track_caller]
fn check_scope(text: &str, present: &[&str], absent: &[&str]) {
    let (analysis, at) = analyse(text);
    let names = analysis.names_at(at);
    let has = |name: &&str| names.iter().any(|it| it == name);
    assert_eq!(Vec::from_iter(present.iter().copied().filter(has)), present, "{text}");
    assert_eq!(absent.iter().copied().find(has), None, "{text}");
}

#[test]
fn identifiers_refer_to_their_bindings() {
    for (text, kind) in [
        ("(lambda (x) (lambda (¡x) ¦x))", "local"),
        ("(lambda (¡x) (let ((x ¦x)) x))", "local"),
        ("(let ¡next ((i 0)) (next¦ i))", "local"),
        ("(let ((¡¦x 1)) x)", "local"),
        ("(let ((¡if list)) (¦if 1 2))", "local"),
        ("(define (f) (¦g)) (define (¡g) 1) (define (g) 2)", "global"),
        ("(define ¡n 1) (set! ¦n 2)", "global"),
        ("(define-record-type p (make x) p? (x ¡p-x)) (¦p-x (make 1))", "global"),
        ("(define-library (a) (export (rename f g)) (import (scheme base)) (begin (define ¡f 1)))
          (import (a)) ¦g", "global"),
        ("(¦nothing 1)", "global"),
        ("(¦car '(1))", "standard"),
        ("(¦apply + '(1))", "standard"),
        ("(¦when 1 2)", "syntax"),
        ("(define-syntax ¡m (syntax-rules () ((_ e) e))) (¦m 1)", "syntax"),
        ("(define-syntax m (syntax-rules () ((_ e) (let ((x 1)) e)))) (lambda (¡x) (m ¦x))", "local"),
        ("#lang zlisp\n(defn f [¡x] (+ ¦x 1))", "local"),
        ("#lang zlisp\n(defmacro ¡twice [e] `(do ~e ~e)) (¦twice 1)", "syntax"),
        ("#lang zlisp\n(¦if 1 2 3)", "syntax"),
        ("#lang cell\n¡f = {:(x) x;}; ¦f(1);", "global"),
    ] {
        check_reference(text, kind);
    }
    let (analysis, at) = analyse("(list 'a¦ \"b\") ; c");
    assert!(analysis.reference_at(at).is_none());
    assert_eq!(analysis.references().len(), 1);
}

#[test]
fn scopes_follow_the_binding_forms() {
    check_scope(
        "(define (f a) (let* ((b 1) (c ¦b)) c)) (define g)",
        &["a", "b", "f", "car"],
        &["c"],
    );
    check_scope("(define (f a) ¦(define b 1) a)", &["a", "b", "from-host", "lambda"], &[]);
    check_scope("(define (f a) a)¦ (lambda (b) b)", &["f"], &["a", "b"]);
    check_scope("(import (only (scheme base) car)) ¦", &["car"], &["cdr", "lambda"]);
    let library =
        "(define-library (a) (import (scheme base)) (begin (define own ¦1))) (define other 2)";
    check_scope(library, &["own", "car"], &["other", "display"]);
    check_scope("#lang zlisp\n(defn f [a] (let [b 1] ¦b))", &["a", "b", "f", "conj"], &["car"]);
    check_scope(
        "#lang cell\nf = {:(a) b = 1; ¦b;}; g = {:(c) c;};",
        &["a", "b", "g", "len"],
        &["c"],
    );
}

#[test]
fn initial_values_do_not_see_the_variables_of_their_form() {
    for text in [
        "(lambda (a) (let ((b 1) (c ¦a)) (define d 2) d))",
        "(lambda (a) (let d ((b 1) (c (list ¦))) b))",
        "(lambda (a) (let-values (((b) 1) ((c) ¦a)) b))",
        "(lambda (a) (do ((b 1) (c a¦ c)) (#t)))",
        "(lambda (a) (let ((b 1) (c ¦",
    ] {
        check_scope(text, &["a"], &["b", "c", "d"]);
    }
    check_scope("(let ((b 1) (c (lambda (a) ¦a))) b)", &["a"], &["b"]);
    check_scope("(do ((b 1) (c 2 ¦b)) (#t))", &["b", "c"], &[]);
}

#[test]
fn local_macros_are_in_scope_and_templates_have_references() {
    let rules = "(syntax-rules () ((_) 1))";
    check_scope(&format!("(lambda () (define-syntax m {rules}) ¦1)"), &["m"], &[]);
    check_scope(&format!("(let-syntax ((m {rules})) ¦1)"), &["m"], &[]);
    check_scope(&format!("(let-syntax ((m {rules})) 1) ¦"), &[], &["m"]);
    check_reference(&format!("(let-syntax ((¡m {rules})) (¦m))"), "syntax");
    check_reference("(define-syntax m (syntax-rules () ((_) (¦f)))) (define (¡f) 1)", "global");
    check_reference("(define-syntax ¡m (syntax-rules () ((_ a) (¦m))))", "syntax");
    check_reference(
        "(define t 1) (define-syntax m (syntax-rules () ((_) (let ((¡t 2)) ¦t)))) (m)",
        "local",
    );
}

#[test]
fn unfinished_text_has_scopes_and_references() {
    check_scope("(define (f a) (let ((b 1)) (+ a ¦", &["a", "b", "f"], &[]);
    check_scope("(define (f a)\n  (list \"x\" ¦\n(define (g c) c)", &["a", "f", "g"], &["c"]);
    check_scope("(define (f a)\n  (list a\n(define (g c) ¦c)", &["c", "f", "g"], &["a"]);
    for text in [
        "(define (f a) (if ¦",
        "(define (f a) ¦",
        "(define (f a) ¦)",
        "(lambda (a) ¦",
        "(let ((a 2)) ¦)",
        "(let next ((a 2)) ¦",
        "(let* ((a 1) (b ¦",
        "(do ((a 0 ¦",
        "(do ((a 0)) (¦",
        "#lang zlisp\n(defn f [a] (if ¦",
        "#lang zlisp\n(let [a 2 k ¦",
        "#lang cell\nf = {:(a) \"ab¦",
    ] {
        check_scope(text, &["a"], &[]);
    }
    check_scope("#lang zlisp\n(defn f [a] (let [b 1] (+ ¦", &["a", "b"], &[]);
    check_scope("#lang cell\nf = {:(a) print(a + ¦", &["a", "f"], &[]);
    check_reference("(define (f ¡a) (+ #\\what ¦a", "local");
    check_reference("#lang cell\nf = {:(¡a) 2 * ¦a", "local");
}

#[test]
fn unfinished_text_has_only_its_own_error() {
    for text in [
        "(f 1 2 3)\n(define (f a) (let ((unused 1)) (car a a) (nothing¦",
        "#lang zlisp\n(defn f [a] (let [unused 1] (nothing¦",
        "#lang cell\nf = {:(a) nothing(¦",
    ] {
        let codes: Vec<_> = analyse(text).0.diagnostics().iter().map(|it| it.code()).collect();
        assert!(matches!(codes[..], [code] if code.contains("unclosed")), "{text}: {codes:?}");
    }
}

#[test]
fn an_analysis_leaves_the_engine_as_it_was() {
    let mut engine = Engine::new();
    let before = engine.names();
    for text in ["(define if 1) (import (srfi 64))", "#lang zlisp\n(defmacro m [] 1) (def x (m))"] {
        let source = Source::new("main", text);
        let language = engine.language_of(&source).unwrap();
        assert_eq!(engine.analyse(language, &source, Role::Program).diagnostics().len(), 0);
    }
    assert_eq!(engine.names(), before);
    assert_eq!(engine.eval::<u8>("(if #t 1 2)").unwrap(), 1);
}

#[test]
fn an_interrupt_stops_the_macros_of_a_check() {
    let mut engine = Engine::new();
    let interrupt = engine.interrupt();
    engine.set_path_loader(move |_| {
        interrupt.trigger();
        Ok(Some("(define-macro (m) (let spin () (spin))) (m)"))
    });
    assert_eq!(engine.check("(include \"/any/where.scm\")")[0].code(), "osier::limit::interrupted");
    assert!(engine.check("(car '(1))").is_empty());
}

#[test]
fn standard_names_are_defined_exactly_once() {
    let modules: Vec<_> =
        LANGUAGES.iter().flat_map(|language| language.modules()).copied().collect();
    assert_eq!(SystemModule::wrong_names(&modules), [""; 0]);

    const TEXT: &str = "\n(define (car x) (misspelt x))";
    static WRONG: SystemModule = SystemModule::new(&[], &[], &[("wrong.scm", TEXT)]);
    assert_eq!(SystemModule::wrong_names(&[&modules, &[&WRONG][..]].concat()), ["misspelt", "car"]);
}
