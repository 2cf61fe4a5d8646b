//! `--profile`.

use std::fs;

use tempfile::TempDir;

use crate::command::osier;

/// It takes a tenth of a second on any machine.
const BUSY: &str = "(define (busy end) (if (< (current-jiffy) end) (busy end)))
                    (busy (+ (current-jiffy) 100000))";

#[test]
fn the_profile_is_written_however_the_program_ends() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("a.svg");
    for (ending, status) in
        [("", 0), ("(car 1)", 1), ("(exit 7)", 7), ("(make-vector 100000000 0)", 3)]
    {
        let args = ["--max-memory", "64M", "--profile", path.to_str().unwrap(), "a.scm"];
        let command = osier(&args).file("a.scm", format!("{BUSY} (display 1) {ending}"));
        command.exits(status).printing("1").saying(&["own ms", "busy", "a.scm:1:1"]);
        assert!(fs::read_to_string(&path).unwrap().contains("<title>busy at a.scm:1:1: "));
        fs::remove_file(&path).unwrap();
    }
}

#[test]
fn a_wrong_path_is_refused_before_the_program_runs() {
    osier(&["--profile", "a.scm"]).file("a.scm", "1").exits(2).saying(&["must end in .svg"]);
    let finished = osier(&["--profile", "no/a.svg", "-e", "(display 1)"]).exits(2);
    finished.printing("").saying(&["cannot write no/a.svg"]);
}
