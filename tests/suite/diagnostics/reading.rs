//! The errors of the reader.

use osier_reader::{LangLine, Options, Reader, Source};

use super::check_code;

#[rustfmt::skip]
const EXAMPLES: &[(&str, &[&str])] = &[
    ("read::unclosed_list", &["(list 1 2", "(let ((a 1)\n      (b 2)\n  (+ a b))", "#(1 2"]),
    ("read::unclosed_string", &["(display \"hello)", "(display \"one)\n(display \"two\")"]),
    ("read::unclosed_symbol", &["'|two words"]),
    ("read::unclosed_comment", &["#| outer #| inner |#\n(display 1)"]),
    ("read::missing_datum", &["(list 1 ')", "#;"]),
    ("read::unexpected_close", &["(define (f x)\n  (* x 2)))"]),
    ("read::mismatched_close", &["(let ([a 1)) a)"]),
    ("read::bad_dot", &["(. a)", "(a . b c)", "(a .)", "#(a . b)"]),
    ("read::bad_byte", &["#u8(1 256)"]),
    ("read::bad_label", &["'(a #0#)", "'(#0=a #0=b)"]),
    ("read::bad_escape", &[r#""C:\users""#, r#""\x41""#]),
    ("read::bad_number", &["1/0", "#xFG", "#e+inf.0"]),
    ("read::number_too_large", &["#e1e999999999"]),
    ("read::unknown_character", &[r"#\spaec"]),
    ("read::unknown_directive", &["#!optional"]),
    ("read::unknown_syntax", &["#tru"]),
    ("read::late_lang", &["(display 1)\n#lang r7rs"]),
    ("read::curly_quote", &["(display “hello”)"]),
    ("read::stray_character", &["{1 2}", "(+ 1 \u{200b}2)"]),
];

#[track_caller]
fn check(code: &str, options: Options, texts: &[&str]) {
    check_code(code, texts, |text| {
        Reader::new(&Source::new("test.scm", text), options).read_all().unwrap_err()
    });
}

#[test]
fn scheme() {
    EXAMPLES.iter().for_each(|(code, texts)| check(code, Options::default(), texts));
}

#[test]
fn other_options() {
    check("read::odd_map", Options::clojure(), &["{:a 1 :b}"]);
    check("limit::nesting", Options::default().max_depth(2), &["(a (b (c)))"]);
}

/// Each character of an example stands for the byte with its code.
#[test]
fn encodings() {
    let decode = |text: &str| {
        let bytes: Vec<u8> = text.replace(r"\0", "\0").chars().map(|c| c as u8).collect();
        Source::decode("test.scm", &bytes).unwrap_err()
    };
    check_code("read::bad_encoding", &["(display \"café\")"], decode);
    check_code("read::binary_file", &[r"ELF\0\0\0\0"], decode);
}

#[test]
fn racket() {
    check_code("read::racket", &["#lang racket\n(display 1)"], |text| {
        LangLine::find(&Source::new("test.rkt", text)).unwrap().warning().unwrap()
    });
}
