//! Each limit's flag, on both sides of the limit.

use crate::command::osier;

const COUNT: &str = "(do ((i 0 (+ i 1))) ((= i 10000) i))";

#[test]
fn fuel() {
    osier(&["--fuel", "1_000_000", "-e", COUNT]).prints("10000\n");
    osier(&["--fuel", "1000", "-e", COUNT]).exits(3).saying(&["osier::limit::", "--fuel"]);
}

#[test]
fn memory() {
    let program = "(vector-length (make-vector 2000000 0))";
    osier(&["--max-memory", "64M", "-e", program]).prints("2000000\n");
    let refused = osier(&["--max-memory", "8M", "-e", program]).exits(3);
    refused.saying(&["osier::limit::", "--max-memory"]);
}

#[test]
fn timeout() {
    osier(&["--timeout", "1h", "-e", COUNT]).prints("10000\n");
    let stopped = osier(&["--timeout", "20ms", "-e", "(let spin () (spin))"]).exits(3);
    stopped.saying(&["osier::limit::", "--timeout"]);
}

#[test]
fn a_limit_may_stand_before_or_after_the_command() {
    osier(&["--fuel", "1000", "run", "-e", COUNT]).exits(3);
    osier(&["run", "--fuel", "1000", "-e", COUNT]).exits(3);
}

#[test]
fn the_sandbox_computes_and_prints() {
    osier(&["--sandbox", "-e", "(display 1) (+ 1 2)"]).prints("13\n");
}

#[test]
fn the_sandbox_has_no_files_environment_or_exit() {
    for program in [
        r#"(call-with-input-file "one.scm" read)"#,
        r#"(include "one.scm")"#,
        r#"(load "one.scm")"#,
        r#"(eval '(file-exists? "one.scm") (environment '(scheme file)))"#,
        r#"(import (lib))"#,
        r#"(get-environment-variable "PATH")"#,
        "(exit 0)",
    ] {
        let run = |args: &[&str]| {
            osier(args).file("one.scm", "1").file("lib.sld", "(define-library (lib))")
        };
        run(&["-e", program]).exits(0);
        run(&["--sandbox", "-e", program]).exits(1).printing("").saying(&["<eval>:1:"]);
    }
}

#[test]
fn advice_names_flags_and_no_api() {
    for (flags, program, status, advice) in [
        (&["--fuel", "999"][..], "(do () (#f))", 3, "with `--fuel`\n"),
        (&["--max-memory", "4M"], "(make-vector 9999999)", 3, "with `--max-memory`\n"),
        (&["--timeout", "1ms"], "(do () (#f))", 3, "with `--timeout`\n"),
        (&["--sandbox"], "(exit)", 1, "without `--sandbox`\n"),
        (&["--sandbox"], "(import (a b))", 1, "`--sandbox` denies files"),
    ] {
        let finished = osier(&[flags, &["-e", program]].concat()).exits(status).saying(&[advice]);
        assert!(!finished.stderr.contains("Limits::") && !finished.stderr.contains("Grant::"));
    }
}
