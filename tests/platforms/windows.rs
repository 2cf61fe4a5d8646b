//! The command with the paths and the line ends of Windows.

use crate::command::osier;

#[test]
fn paths_have_backslashes_spaces_and_any_letters() {
    let library = "(define-library (a b) (import (scheme base)) (export x) (include \"x.scm\"))";
    (osier(&["-I", r"my libs\é", r".\σ dir\main.scm"]))
        .file("my libs/é/a/b.sld", library)
        .file("my libs/é/a/x.scm", "(define x \"λ\")")
        .file("σ dir/main.scm", "(import (a b) (scheme write)) (display x)")
        .prints("λ");
}

#[test]
fn a_list_of_folders_has_semicolons() {
    let library = "(define-library (b) (import (scheme base)) (export x) (begin (define x 1)))";
    let mut run = osier(&["-e", "(import (b)) x"]).file("two/b.sld", library);
    run.command.env("OSIER_PATH", r"C:\absent;two");
    run.prints("1\n");
}

#[test]
fn crlf_ends_a_line_of_source_and_of_input() {
    (osier(&["a.scm"]).file("a.scm", "; one\r\n(write (read-line))\r\n(car 0)\r\n"))
        .stdin("é\r\nb\r\n")
        .exits(1)
        .printing("\"é\"")
        .saying(&["a.scm:3:1"]);
}
