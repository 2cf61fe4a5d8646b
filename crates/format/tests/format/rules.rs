use osier_format::{Indent, Style, format, indentation};
use osier_reader::{Options, Source};

#[track_caller]
fn check_in(style: &Style, text: &str, expected: &str) {
    for text in [text, expected] {
        assert_eq!(format(&Source::new("a", text), style).unwrap(), expected);
    }
}

#[track_caller]
fn check(text: &str, expected: &str) {
    check_in(&Style::default(), text, expected);
}

/// Both the formatter and an editor must restore the indentation of `expected`.
#[track_caller]
fn indents(style: &Style, expected: &str) {
    let flat = Vec::from_iter(expected.lines().map(str::trim_start)).join("\n");
    check_in(style, &flat, &format!("{expected}\n"));
    for (at, _) in expected.match_indices('\n') {
        let spaces = expected[at + 1..].bytes().take_while(|&byte| byte == b' ').count();
        assert_eq!(indentation(&expected[..at], 0, style), spaces, "{}", &expected[..at]);
    }
}

#[test]
fn forms_are_indented_as_emacs_does() {
    for expected in [
        "(define (f x)\n  (if x\n      1\n      2))",
        "(list\n a\n b)",
        "((f x) a\n b)",
        "(let ((a 1)\n      [b 2])\n  a)",
        "(let loop\n    ((a 1))\n  a)",
        "(let loop ((a 1))\n  a\n  b)",
        "(do ((i 0))\n    ((done? i))\n  (step))",
        "(begin a\n       b)",
        "(begin\n  a\n  b)",
        "(cond ((a) 1)\n      (else\n       2))",
        "(dynamic-wind\n    a\n    b\n    c)",
        "(define-thing a\n  b)",
        "(default-thing a\n               b)",
        "`(,f ,a\n     ,@b)",
        "(when #;(old) 'new\n  a)",
        "(表示 a\n      b)",
    ] {
        indents(&Style::default(), expected);
    }
    check("(f \"a\n b\" (g c\nd))", "(f \"a\n b\" (g c\n       d))\n");
}

#[test]
fn data_line_up_with_their_first_item() {
    for expected in
        ["(1 2\n 3)", "'(a b\n  (c d\n   e))", "#u8(1 2\n    3)", "'(when a\n   (f b\n      c))"]
    {
        indents(&Style::default(), expected);
    }
}

#[test]
fn zlisp_has_its_own_forms_and_keeps_its_commas() {
    let style = Style::default().options(Options::clojure());
    indents(
        &style,
        "(defn f [a b\n         c]\n  (if a\n    {:a 1,\n     :b 2}\n    (do\n      c)))",
    );
    indents(&style, "(when ^{:a 1} b\n  c)");
    check_in(&style, "{:a 1 ,:b ~ @c}", "{:a 1, :b ~ @c}\n");
}

#[test]
fn a_style_adds_forms_and_overrides_them() {
    let style = Style::default().indent("rule", Indent::Definition);
    let style = style.indent("for", Indent::Body(2)).indent("let", Indent::Call);
    indents(&style, "(rule a\n  (for x\n      xs\n    (let y\n         z)))");
}

#[test]
fn spacing_is_made_regular() {
    check("\n\n  ( f   a(g)\"s\"\t' b )  ", "(f a (g) \"s\" 'b)\n");
    check("(\nf a\n\n\n\nb\n)\n\n\n\n\nc\n\n", "(f a\n\n   b)\n\n\nc\n");
    check("(a , @b #\\  #\\( )", "(a , @b #\\  #\\()\n");
    check("a\n\u{c}\nb", "a\n\u{c}\nb\n");
    check(" \n", "");
}

#[test]
fn comments_stay_where_they_belong() {
    check("(f a;one\n;; two\nb ; three\n)", "(f a ;one\n   ;; two\n   b ; three\n   )\n");
    check("(f  a     ; one\n          ; more\nb)", "(f a      ; one\n          ; more\n   b)\n");
    check("(begin\n;;; Title\n#| a\n b |#\nc)", "(begin\n;;; Title\n  #| a\n b |#\n  c)\n");
}

#[test]
fn the_start_of_a_file_and_its_line_endings_are_kept() {
    check(
        "\u{feff}#!/bin/osier\r\n(f\r\n\"a\nb\")",
        "\u{feff}#!/bin/osier\r\n(f\r\n \"a\nb\")\r\n",
    );
    check("#lang r7rs\r(f\ra)", "#lang r7rs\r(f\r a)\r");
}

#[test]
fn a_syntax_error_is_refused() {
    let error = format(&Source::new("a", "(a)\n(b"), &Style::default()).unwrap_err();
    assert_eq!(error.code(), "osier::read::unclosed_list");
}

#[test]
fn a_token_that_depends_on_its_spacing_is_refused() {
    let style = Style::default().options(Options::clojure());
    let error = format(&Source::new("a.zl", " #!/not-a-shebang a"), &style).unwrap_err();
    insta::assert_snapshot!(format!("{error:#}"));
}

#[test]
fn deep_nesting_takes_linear_space() {
    let text = "(a\n".repeat(40_000) + &")".repeat(40_000);
    assert!(format(&Source::new("a", &text), &Style::default()).unwrap().len() < 60 * text.len());
}
