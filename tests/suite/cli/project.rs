//! `osier.toml`.

use crate::command::{Osier, osier};
use crate::snapshot;

const LIBRARY: &str =
    "(define-library (one) (import (scheme base)) (export one) (begin (define one 1)))";

fn in_project(args: &[&str]) -> Osier {
    (osier(args).file("game/osier.toml", include_str!("osier-1.toml")))
        .file("game/host.json", include_str!("../plugins/vocabulary-1.json"))
        .file("game/vendor/one.sld", LIBRARY)
        .file("game/src/a.scm", "(import (one) (app maths)) (display (hypot one one))")
}

#[test]
fn it_gives_the_indentation_of_macros_to_the_files_below_it() {
    let text = "(on-event a\n  (rule b\n    (define-later! c\n                   d)))\n";
    in_project(&["fmt", "--check", "game/b.scm"]).file("game/b.scm", text).prints("");
    in_project(&["fmt", "--check", "game/../b.scm"]).file("b.scm", text).exits(1);
    let nearer = in_project(&["fmt", "--check", "game/src/b.scm"]).file("game/src/osier.toml", "");
    nearer.file("game/src/b.scm", text).exits(1);
}

#[test]
fn a_check_takes_its_libraries_and_its_vocabulary() {
    in_project(&["check", "game/src/a.scm"]).prints("");
    let flagged = in_project(&["check", "--vocabulary", "absent.json", "game/src/a.scm"]);
    flagged.exits(2).saying(&["absent.json"]);
}

#[test]
fn a_run_never_reads_it() {
    in_project(&["game/src/a.scm"]).exits(1).saying(&["(one)", "`-I`"]);
    osier(&["a.scm"]).file("a.scm", "(display 1)").file("osier.toml", "[").prints("1");
}

#[test]
fn a_mistake_in_it_is_shown() {
    let mistakes = [
        "library_path = []",
        "colour = 1\nversion = 2",
        "library-path = \"lib\"",
        "library-path = [1]",
        "vocabulary = \".\"",
        "indent = 2",
        "[indent]\nrule = -1",
        "[indent]\nrule! = 1",
    ];
    let said = |command, text| {
        osier(&[command, "a.scm"]).file("a.scm", "").file("osier.toml", text).exits(2).stderr
    };
    snapshot::compare_all("code__read__project_file", mistakes.map(|it| (it, said("fmt", it))));
    assert!(said("check", mistakes[0]).contains("unknown key `library_path`"));
}
