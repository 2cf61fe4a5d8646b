//! `--each`.

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::command::{Osier, osier, utf16};

fn each(options: &[&str], program: &str, records: impl AsRef<[u8]>) -> Osier {
    osier(&[&["--each", "a.jsonl", "-e", program], options].concat()).file("a.jsonl", records)
}

#[test]
fn results_and_line_numbers_keep_their_order_across_jobs() {
    let padding = " ".repeat(200);
    let records: String = (1..=3000).map(|line| format!("{line}{padding}\n")).collect();
    let results: String = (1..=3000).filter(|&n| n != 2500).map(|n| format!("{n}\n")).collect();
    for jobs in ["1", "3"] {
        let run = each(&["--jobs", jobs], "(if (= input 2500) (car input) input)", &records);
        run.exits(1).printing(&results).saying(&["line 2500 of a.jsonl", "1 of 3000 records"]);
    }
}

#[test]
fn the_start_runs_once_and_an_unspecified_value_drops_its_record() {
    let program = "(display \"start\\n\") (when (odd? input) (display \"odd \") (list input))";
    each(&["--output", "json"], program, "1\n2\n3").prints("start\nodd [1]\nodd [3]\n");
}

#[test]
fn records_read_the_same_however_they_were_saved() {
    let text = "\"é\"\r\n\r\n  \r\n2\r\n";
    for saved in [text.into(), format!("\u{feff}{text}").into(), utf16(text)] {
        each(&[], "input", saved).prints("\"é\"\n2\n");
    }
    each(&[], "input", "").prints("");
}

#[test]
fn a_broken_record_is_shown_at_its_place_and_the_rest_go_on() {
    let finished = each(&[], "input", b"1\n\n[2,,]\n\"\xE9\"\n5").exits(1).printing("1\n5\n");
    finished.saying(&["a.jsonl:3:4", "a.jsonl:4:2", "2 of 4 records failed"]);
    each(&[], "input", "1 [2,,]").exits(1).printing("1\n").saying(&["a.jsonl:1:6"]);
    let pretty = each(&[], "input", "{\n  \"a\": 1\n  \"b\": 2\n}\n[\n  3\n]").exits(1);
    pretty.printing("#(3)\n").saying(&["a.jsonl:3:3", "1 of 2 records failed"]);
}

#[test]
fn any_stream_of_values_is_taken() {
    let stream = "{\n  \"a\": [\n    1\n  ]\n}\n1 \"b\"[]{}\n[\n2,\n3\n] null";
    each(&["--output", "json"], "input", stream)
        .prints("{\"a\":[1]}\n1\n\"b\"\n[]\n{}\n[2,3]\nnull\n");
    let one_line = format!("[{}1]", " ".repeat(2000)).repeat(3000);
    each(&["--max-memory", "4M"], "(get input 0)", one_line).prints(&"1\n".repeat(3000));
}

#[test]
fn each_of_many_cut_records_costs_its_own_line() {
    let records = "{\"n\":\n".repeat(20_000) + "{\"n\":1}\n{\"n\":2}\n{\n\"n\":3}";
    let finished = each(&[], "(get input 'n)", records).exits(1).printing("1\n2\n3\n");
    finished.saying(&["20000 of 20003 records failed"]);
}

#[test]
fn each_record_has_its_own_random_stream_and_gensyms() {
    let records = format!("0{}\n", " ".repeat(200)).repeat(2000);
    let draw = |jobs, start: &str| {
        let program = format!("{start} (list (random-real) (gensym))");
        each(&["--jobs", jobs], &program, &records).exits(0).stdout
    };
    let drawn = draw("1", "");
    assert_eq!(drawn.split_whitespace().collect::<HashSet<_>>().len(), 4000);
    assert!(drawn == draw("3", ""));
    let seeded = "(random-source-pseudo-randomize! default-random-source 1 2)";
    assert!(draw("1", seeded) == draw("3", seeded) && draw("1", seeded) != drawn);
    let randomised = "(random-source-randomize! default-random-source)";
    assert!(draw("1", randomised) != draw("1", randomised));
}

#[test]
fn a_record_leaves_the_random_source_and_the_ports_to_the_next_as_they_were() {
    let rule =
        |first: &str| format!("(if (= input 1) (begin {first}) (list (random-real) (read-line)))");
    let meddle =
        "(random-source-randomize! default-random-source) (close-port (current-input-port))";
    let expected = each(&["-j1"], &rule("(if #f #f)"), "1 2").exits(0).stdout;
    each(&["-j1"], &rule(meddle), "1 2").prints(&expected);
}

#[test]
fn later_failures_take_a_line_each() {
    let finished = each(&[], "(car input)", "1\n2\n3\n4\n5").exits(1);
    assert_eq!(finished.stderr.matches("osier::run::wrong_type").count(), 3);
    finished.saying(&["line 5 of a.jsonl: car: expected a pair, got 5\n"]);
}

#[test]
fn limits_apply_to_each_record() {
    let count = "(do ((n 0 (+ n 1))) ((= n input) n))";
    let run = each(&["--fuel", "5000", "-j1"], count, "1000\n".repeat(9) + "-1\n1000");
    run.exits(3).printing(&"1000\n".repeat(10)).saying(&["line 10 of", "fuel"]);

    let fill = "(length (make-list input 0))";
    let run = each(&["--max-memory", "8M", "-j1"], fill, "100000\n".repeat(9) + "9000000\n1");
    run.exits(3).printing(&("100000\n".repeat(9) + "1\n")).saying(&["line 10 of", "memory"]);
}

#[test]
fn one_record_cannot_affect_another() {
    for (program, code) in [
        ("(define n 0) (set! n input)", "frozen"),
        ("(define seen (make-hash-table)) (hash-table-set! seen input 1)", "frozen"),
        ("(define next (let ((n 0)) (lambda () (set! n (+ n 1))))) (next)", "frozen"),
        ("(eval '(define n 1) (interaction-environment))", "pure"),
        ("(open-output-file \"note\")", "denied"),
    ] {
        each(&[], program, "1").exits(1).saying(&[code]);
    }
}

#[test]
fn a_program_that_cannot_serve_is_refused() {
    for program in ["", "(define x 1)", "(define input 1) input"] {
        each(&[], program, "1").exits(1).printing("").saying(&["osier::run::unfit_for_each"]);
    }
}

#[test]
fn a_result_comes_before_the_next_record_and_a_closed_pipe_ends_the_run() {
    let mut run = osier(&["--each", "-", "-e", "(+ input 1)"]);
    let mut child = run.command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut records = child.stdin.take().unwrap();
    let mut results = BufReader::new(child.stdout.take().unwrap()).lines();
    for number in 0..3 {
        writeln!(records, "{number}").unwrap();
        assert_eq!(results.next().unwrap().unwrap(), (number + 1).to_string());
    }
    drop(results);
    while writeln!(records, "0").is_ok() {}
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
#[cfg(unix)]
fn a_long_run_shows_progress_on_a_terminal_and_leaves_none_behind() {
    use crate::terminal::{self, Terminal};

    let home = tempfile::TempDir::new().unwrap();
    std::fs::write(home.path().join("a.jsonl"), "0.6\n").unwrap();
    let wait = "(do ((end (+ (current-second) input))) ((> (current-second) end) 'done))";
    let command = terminal::command(home.path()).args(["--each", "a.jsonl", "-e", wait]);
    let mut run = Terminal::start(command);
    assert_eq!(run.status(), Some(0));
    assert!(String::from_utf8_lossy(&run.bytes).contains("100%"));
    assert_eq!(terminal::text(run.screen()), "done");
}

#[test]
fn a_promise_carries_nothing_from_one_record_to_the_next() {
    let args = ["--each", "-", "-j", "1", "-e", "(define p (delay input)) (force p)"];
    osier(&args).stdin("1\n2\n3\n").prints("1\n2\n3\n");
}
