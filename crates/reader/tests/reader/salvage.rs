//! What an editor gets of a text that is half typed.

use osier_reader::{Diagnostic, Options, Reader, Sexp, Source};

fn salvage(text: &str) -> (Vec<Sexp>, Vec<Diagnostic>) {
    Reader::new(&Source::new("test", text), Options::default()).read_recovering(|_| Ok(())).unwrap()
}

/// Checks the data, and that each error starts within one of them.
#[track_caller]
fn check(text: &str, expected: &str) {
    let (data, errors) = salvage(text);
    assert_eq!(data.iter().map(Sexp::to_string).collect::<Vec<_>>().join(" "), expected);
    assert!(!errors.is_empty());
    for error in errors {
        let start = error.span().unwrap().range().start;
        assert!(data.iter().any(|datum| datum.span.range().contains(&start)), "{error:#}");
    }
}

#[test]
fn what_is_open_is_closed() {
    check("(define (f x) (let ((y 1)) (+ x ", "(define (f x) (let ((y 1)) (+ x)))");
    check("a (f #(1 \"two", "a (f #(1 \"two\"))");
    check("(f . ", "(f)");
    check("(f #| g", "(f)");
    check("(f #;(g", "(f)");
    check("(f '", "(f (quote nil))");
}

#[test]
fn an_open_list_ends_where_the_next_form_starts() {
    check("(a (b\n(c)\n(d #z\n(e)", "(a (b)) (c) (d nil) (e)");
    check("(a (b\n(c))\n(d)", "(a (b)) (c) (d)");
    check("'\n(a\n(b)", "(quote (a)) (b)");
    for (text, end) in [("(f (g x \n\n(h)", 10), ("(f (g x ", 8)] {
        let outer = &salvage(text).0[0];
        assert_eq!(outer.span.range(), 0..end);
        assert_eq!(outer.as_list().unwrap()[1].span.range(), 3..end);
    }
}

#[test]
fn a_wrong_part_spares_the_rest() {
    check(r"(a #\bad b) 1/0 c", "(a nil b) nil c");
    check("(let ([a 1)) a) b", "(let ((a 1)) a) b");
    check("(a ') b", "(a nil) b");
}

#[test]
fn reading_can_be_stopped() {
    let source = Source::new("test", "(a ".repeat(1000));
    let refuse = |_| Err(Diagnostic::error("test::stop", "enough"));
    let outcome = Reader::new(&source, Options::default()).read_recovering(refuse);
    assert_eq!(outcome.unwrap_err().code(), "test::stop");
}
