use crate::check;

#[test]
fn incomplete_input_is_told_from_wrong_input() {
    check("(a (b", "<unclosed_list 1:4 incomplete>");
    check("#(a . b", "<bad_dot 1:5> <unclosed_list 1:1 incomplete>");
    check("(a .", "<unclosed_list 1:1 incomplete>");
    check("(a \"b\\", "<unclosed_string 1:4 incomplete>");
    check("|a", "<unclosed_symbol 1:1 incomplete>");
    check("a #| #| |#", "a <unclosed_comment 1:3 incomplete>");
    for prefix in ["'", ",@", "#;", "#0=", "#\\"] {
        check(prefix, "<missing_datum 1:1 incomplete>");
    }
    check("(a ') b", "<missing_datum 1:4> b");
}

#[test]
fn brackets() {
    check("(a)) b", "(a) <unexpected_close 1:4 1:3> b");
    check("(let ([a 1)) a) b", "<mismatched_close 1:11 1:7> b");
    check("{a}", "<stray_character 1:1> a <stray_character 1:3>");
}

#[test]
fn dots() {
    check("( . a)", "<bad_dot 1:3>");
    check("(a . )", "<bad_dot 1:4>");
    check("(a . b c d)", "<bad_dot 1:8>");
    check("(a . (b) c)", "<bad_dot 1:10>");
    check("(a . ( . b))", "<bad_dot 1:8>");
    check("(a . . b)", "<bad_dot 1:6>");
    check("(#;a . b) (a . #;b) (a #;. b)", "<bad_dot 1:6> <bad_dot 1:14> <bad_dot 1:26>");
}

#[test]
fn atoms() {
    check(r"#\spaec #\xD800", "<unknown_character 1:1> <unknown_character 1:9>");
    check(r#""a\qb" "\x41" "\x110000;""#, "<bad_escape 1:3> <bad_escape 1:9> <bad_escape 1:16>");
    check("#tru # #!eof", "<unknown_syntax 1:1> <unknown_syntax 1:6> <unknown_directive 1:8>");
    check("#u8(1 256 a 1.0)", "<bad_byte 1:7> <bad_byte 1:11> <bad_byte 1:13>");
}

#[test]
fn labels() {
    check("#0=a #0#", "#0=a <bad_label 1:6>");
    check("#0=#1=#0#", "<bad_label 1:7>");
    check("(#0=a #0=b)", "<bad_label 1:7>");
    check("(#;#0=a #0#)", "<bad_label 1:9>");
    check("#99999999999999999999#", "<bad_label 1:1>");
}

#[test]
fn indentation_shows_where_a_bracket_is_missing() {
    check("(define (f x)\n  (* x 2) ; twice\n(g)", "<unclosed_list 1:1 2:9 incomplete> (g)");
    check("(define (f x\n  (* x 2))", "<unclosed_list 1:1 1:12 incomplete>");
    check("(let ((a 1)\n      (b 2)\n  (+ a b))", "<unclosed_list 1:1 2:11 incomplete>");
    check("(a\n\t(b\n        c)", "<unclosed_list 1:1 2:3 incomplete>");
    check("(a\n  (b)\n  (c)", "<unclosed_list 1:1 incomplete>");
}

#[test]
fn a_lost_quote_is_traced_to_the_string_that_lacks_it() {
    check("(f \"a)\n(g \"b\")", "<unclosed_string 2:6 1:4 incomplete>");
}

#[test]
fn each_error_is_reported_once_and_good_forms_are_kept() {
    check(
        "(a #\\bad) (b) '(1/0 #z) c",
        "<unknown_character 1:4> (b) <bad_number 1:17> <unknown_syntax 1:21> c",
    );
    check(
        "(a\n(b)\n(c #z)\n(d\n(e)",
        "<unknown_syntax 3:4> <unclosed_list 1:1 1:2 incomplete> (b) <unclosed_list 4:1 incomplete> (e)",
    );
}
