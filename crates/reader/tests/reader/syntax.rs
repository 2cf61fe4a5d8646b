use osier_reader::{Options, Source, read};

use crate::{check, check_with};

#[test]
fn lists_and_pairs() {
    check("() (a) (a (b c) [d])", "() (a) (a (b c) (d))");
    check("(a . b) (a b . c) [a . b]", "(a . b) (a b . c) (a . b)");
    check("(a .b) (a ... . c)", "(a .b) (a ... . c)");
}

#[test]
fn a_list_after_a_dot_is_flattened() {
    check("(1 . (2 3 . (4 . ())))", "(1 2 3 4)");
    check("(1 . (2 . (3 . 4)))", "(1 2 3 . 4)");
    check("(1 . ,x) (1 . #(2))", "(1 unquote x) (1 . #(2))");
}

#[test]
fn vectors_and_bytevectors() {
    check("#() #(1 #(a)) #u8() #U8(0 #xff #;300)", "#() #(1 #(a)) #u8() #u8(0 255)");
    check("#s8(-1) #F64(1 1/2) #c64(+i)", "#s8(-1) #f64(1.0 0.5) #c64(0.0+1.0i)");
}

#[test]
fn abbreviations() {
    check(
        "'a `(,b ,@c) ' 'd",
        "(quote a) (quasiquote ((unquote b) (unquote-splicing c))) (quote (quote d))",
    );
    check("#'a #`(#,b #,@c)", "(syntax a) (quasisyntax ((unsyntax b) (unsyntax-splicing c)))");
    check("(a,b'c)", "(a (unquote b) (quote c))");
}

#[test]
fn booleans() {
    check("#t #f #true #false #T #FALSE #t(1)#f\"s\"", "#t #f #t #f #t #f #t (1) #f \"s\"");
}

#[test]
fn symbols() {
    let plain = "+ - ... 1+ -1+ ->x +a a.b a#b λ :k a: nil true 0x1F @a ~a";
    check(plain, plain);
    check(r"|a| |a b| || |H\x65;llo| |\|\t| a|b|", r"a |a b| || Hello |\|\t| a b");
    let barred = r"|.| |1| |+i| |-.4| |1/0| |+inf.0| |+NaN.0abc| |#a| |a;| |\\|";
    check(barred, barred);
}

#[test]
fn keywords() {
    check("#:out #:|two words|", "#:out #:|two words|");
}

#[test]
fn characters() {
    check(
        r"#\a #\A #\λ #\( #\) #\; #\x #\x41 #\X3bb #\ ",
        r"#\a #\A #\λ #\( #\) #\; #\x #\A #\λ #\space",
    );
    let named = r"#\alarm #\backspace #\delete #\escape #\newline #\null #\return #\space #\tab";
    check(named, named);
    check(r"#\nul #\linefeed #\page #\xa0 (#\a)", r"#\null #\newline #\xc #\xa0 (#\a)");
}

#[test]
fn strings() {
    check(r#""" "a\a\b\t\n\r\"\\\|" "\x3bb;\x0;""#, r#""" "a\a\b\t\n\r\"\\|" "λ\x0;""#);
    check("\"one \\ \t\n\t two\\\n\nthree\"", r#""one two\nthree""#);
    check(r#""""a""""#, r#""" "a" """#);
}

#[test]
fn comments() {
    check("a ; b\nc #| d #| e |# f |# g #||# #|#||#|# h;", "a c g h");
    check("#;a b (c #;(d #;e) f) (#; #; g h i) '#;j k", "b (c f) (i) (quote k)");
    check("(a . #;b c) (a . b #;c) (a . #;(b) (c))", "(a . c) (a . b) (a c)");
}

#[test]
fn datum_labels() {
    check("#0=(a . #0#) (#0=x #12=(#0#) #12#)", "#0=(a . #0#) (#0=x #12=(#0#) #12#)");
}

#[test]
fn case_folding() {
    check(
        "A #!fold-case A |A| Straße #:K #\\A #\\SPACE #!no-fold-case A",
        "A a A strasse #:k #\\A #\\space A",
    );
    check_with(Options::default().fold_case(true), "(A #!no-fold-case B)", "(a B)");
}

#[test]
fn every_datum_has_its_span() {
    let data = read(&Source::new("test", " (λ 'b\n  #(\"c\"))")).unwrap();
    let items = data[0].as_list().unwrap();
    let spans = [&data[0], &items[0], &items[1], &items[1].as_list().unwrap()[0], &items[2]]
        .map(|sexp| format!("{} {}", sexp.span, sexp.span.text()));
    assert_eq!(
        spans,
        [
            "test:1:2 (λ 'b\n  #(\"c\"))",
            "test:1:3 λ",
            "test:1:5 'b",
            "test:1:5 '",
            "test:2:3 #(\"c\")"
        ]
    );
}
