//! The REPL on a terminal.

use std::fs;

use tempfile::TempDir;
use vt100::{Color, Screen};

use crate::terminal::{self, Terminal, command};

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const LEFT: &str = "\x1b[D";

/// A REPL at its first prompt, and its home.
fn repl() -> (Terminal, TempDir) {
    let home = TempDir::new().unwrap();
    let mut repl = Terminal::start(command(home.path()));
    repl.shows("Ctrl-D leaves.\nosier>");
    (repl, home)
}

#[track_caller]
fn assert_on_screen(repl: &Terminal, wanted: &str) {
    let text = terminal::text(repl.screen());
    assert!(text.contains(wanted), "no `{wanted}` in:\n{text}");
}

#[test]
fn it_evaluates_until_ctrl_d() {
    let (mut repl, _home) = repl();
    repl.press("(+ 1 2)\r").shows("osier> (+ 1 2)\n3\nosier>");
    repl.press("(display \"no newline\")\r").shows("\nno newline\nosier>");
    repl.press("(values 'a 'b)\r").shows("\na\nb\nosier>");
    assert_eq!(repl.press(CTRL_D).status(), Some(0));
}

#[test]
fn an_open_entry_goes_on_with_indentation() {
    let (mut repl, _home) = repl();
    repl.press("(define (sign n)\r(if (< n 0)\r-1\r1))\r").shows(
        "osier> (define (sign n)
         (if (< n 0)
             -1
             1))
osier>",
    );
    repl.press("(sign -5)\r").shows("\n-1\nosier>");
}

#[test]
fn an_earlier_line_of_the_entry_can_be_edited() {
    let (mut repl, _home) = repl();
    repl.press("(+ 1\r2").shows("2").press("\x1b[A\x05").press("00\x1b[B\x05)\r");
    repl.shows("osier> (+ 100\n          2)\n102\nosier>");
}

#[test]
fn tokens_have_colour_and_a_bracket_shows_its_partner() {
    let cell = |screen: &Screen, column: u16| screen.cell(1, 7 + column).unwrap().clone();
    let (mut repl, _home) = repl();
    repl.press("(f (g \")\" 1))").wait_until("the outer bracket", |at| cell(at, 0).inverse());
    let colours = [1, 7, 10].map(|column| cell(repl.screen(), column).fgcolor());
    assert_eq!(colours, [Color::Default, Color::Idx(2), Color::Idx(6)]);
    repl.press(LEFT).wait_until("the inner", |at| cell(at, 3).inverse() && !cell(at, 0).inverse());
}

#[test]
fn no_color_is_obeyed() {
    let home = TempDir::new().unwrap();
    let mut repl = Terminal::start(command(home.path()).env("NO_COLOR", "1"));
    repl.shows("osier>").press("(car \"a\")\r").shows("╰────\nosier>");
    assert!(!String::from_utf8_lossy(&repl.bytes).contains("\x1b[0m"));
}

#[test]
fn tab_completes_standard_and_own_names() {
    let (mut repl, _home) = repl();
    repl.press("(define walrus-count 3) 0\r").shows("\n0\nosier>");
    repl.press("(exact->in\t walr\t)\r").shows("(exact->inexact walrus-count)\n3.0\nosier>");
    repl.press("char-up\t\t").shows("char-upcase       char-upper-case?\nosier> char-up");
}

#[test]
fn a_paste_keeps_its_layout_and_each_form_is_evaluated() {
    let (mut repl, _home) = repl();
    repl.press("\x1b[200~(define (f x)\n  (* x 2))\n(f 1)\n(f 2)\x1b[201~\r");
    repl.shows("osier> (define (f x)\n  (* x 2))\n(f 1)\n(f 2)\n2\n4\nosier>");
}

#[test]
fn no_line_is_lost_from_a_paste_that_the_terminal_does_not_mark() {
    let (mut repl, _home) = repl();
    repl.press("(define a 20)\r(define b\r22)\r(+ a b)\r").shows("\n42\nosier>");
}

#[test]
fn a_long_value_is_laid_out() {
    let (mut repl, _home) = repl();
    repl.press("(make-list 2 (iota 15))\r").shows(
        "((0 1 2 3 4 5 6 7 8 9 10 11 12 13 14)
 (0 1 2 3 4 5 6 7 8 9 10 11 12 13 14))
osier>",
    );
}

#[test]
fn ctrl_c_stops_an_evaluation_and_keeps_the_definitions() {
    let (mut repl, _home) = repl();
    repl.press("(define kept 7) 0\r").shows("\n0\nosier>");
    for endless in ["(let spin () (guard (e (#t 0)) 1) (spin))", "(read-line)"] {
        repl.press(&format!("(begin (display \"go\\n\") {endless})\r")).shows("\ngo");
        if endless == "(read-line)" {
            repl.wait_until("the editor to read the line", |screen| screen.bracketed_paste());
        }
        repl.press(CTRL_C).shows("\nosier>").press("kept\r").shows("osier> kept\n7\nosier>");
    }
    assert_eq!(terminal::text(repl.screen()).matches("osier::limit::interrupted").count(), 2);
}

#[test]
fn ctrl_c_drops_an_unfinished_entry() {
    let (mut repl, _home) = repl();
    repl.press("(list 1\r2").shows(" 2").press(CTRL_C).shows("\nosier>");
    repl.press("5\r").shows("osier> 5\n5\nosier>");
}

#[test]
fn a_program_can_ask_for_a_line() {
    let (mut repl, _home) = repl();
    repl.press("(begin (display \"Name? \") (read-line))\r").shows("\nName?");
    repl.press("Ada\r").shows("Name? Ada\n\"Ada\"\nosier>");
}

#[test]
fn an_error_shows_the_text_that_was_typed_earlier() {
    let (mut repl, _home) = repl();
    repl.press("(define (head x)\r(car x)) 0\r").shows("\n0\nosier>");
    repl.press("(head 5)\r").shows("at <repl>:3:1\nosier>");
    assert_on_screen(&repl, " 1 │ (define (head x)\n 2 │   (car x)) 0");
}

#[test]
fn commands_are_obeyed() {
    let (mut repl, home) = repl();
    fs::write(home.path().join("my file.scm"), "(define loaded 9)").unwrap();
    repl.press(",load my file.scm\rloaded\r").shows("\n9\nosier>");
    repl.press(",ast (and a\r1)\r").shows("└─ Literal 1\nosier>");
    repl.press(",doc car\r").shows("(srfi 1).\nosier>");
    repl.press(",time (* 6 7)\r").shows("s\nosier>");
    repl.press(",help\r").shows("line.\nosier>");
    for text in ["(car pair)", "\n42\n; ", ",load FILE"] {
        assert_on_screen(&repl, text);
    }
    repl.press(",nope\r").shows("lists them\nosier>");
    assert_eq!(repl.press(",quit\r").status(), Some(0));
}

#[test]
fn a_dumb_terminal_gets_a_plain_prompt() {
    let home = TempDir::new().unwrap();
    let mut repl = Terminal::start(command(home.path()).env("TERM", "dumb"));
    repl.shows("osier>").press("(+ 1\r").shows("...").press("2)\r").shows("\n3\nosier>");
    repl.press("(car 1)\r").shows("`----\nosier>");
    assert_eq!(repl.press(CTRL_D).status(), Some(0));
    assert!(repl.bytes.is_ascii() && !repl.bytes.contains(&0x1b));
}

#[test]
fn ctrl_c_drops_the_entry_on_a_dumb_terminal() {
    let home = TempDir::new().unwrap();
    let mut repl = Terminal::start(command(home.path()).env("TERM", "dumb"));
    repl.shows("osier>").press("(list 1\r").shows("...").press(CTRL_C).shows("\nosier>");
    repl.press("5\r").shows("osier> 5\n5\nosier>");
    repl.press("(begin (display \"go\\n\") (read-line))\r").shows("\ngo");
    repl.press(CTRL_C).shows("\nosier>").press("6\r").shows("osier> 6\n6\nosier>");
}

#[test]
fn what_is_typed_ahead_goes_to_whoever_reads_next() {
    for (kind, ending) in
        [("xterm", "\n(\"(Ada\" x)\n42\nosier>"), ("dumb", "x)\nosier> 42\nosier>")]
    {
        let home = TempDir::new().unwrap();
        let mut repl = Terminal::start(command(home.path()).env("TERM", kind));
        repl.shows("osier>")
            .press("(let* ((a (read-line)) (b (read))) (list a b))\r(Ada\rx (* 6 7)\r");
        repl.shows(ending).press("(char-ready?)\r").shows("\n#f\nosier>");
    }
}

#[test]
fn a_terminal_is_ready_once_a_line_is_typed() {
    let home = TempDir::new().unwrap();
    let program = "(write (char-ready?)) (newline) (do () ((u8-ready?) (read-line)))";
    let mut run = Terminal::start(command(home.path()).args(["-e", program]));
    run.shows("#f").press("a\r").shows("\"a\"");
}

#[test]
fn a_usage_error_obeys_the_choice_of_colour() {
    let home = TempDir::new().unwrap();
    let has_color = |args: &[&str]| {
        let mut run = Terminal::start(command(home.path()).args(args));
        assert_eq!(run.status(), Some(2));
        run.bytes.contains(&0x1b)
    };
    assert!(has_color(&["--bogus"]));
    assert!(!has_color(&["--color", "never", "--bogus"]));
    assert!(!has_color(&["check", "--bogus", "--color=never"]));
}
