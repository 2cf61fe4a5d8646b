//! A host's runner of SRFI 64 tests.

use std::num::NonZero;
use std::sync::{Arc, Barrier};

use osier::testing::{Report, Runner};
use osier::{Engine, Grant, Limits, Source};

fn file(name: &str, tests: &str) -> Source {
    Source::new(name, format!("(import (scheme base) (scheme write) (srfi 64)) {tests}"))
}

fn run(runner: Runner, tests: &str) -> Report {
    runner.run(&[file("a.scm", tests)], |_| {
        let mut engine = Engine::new();
        engine.set_limits(Limits::default().memory(4 << 20));
        engine.grant(Grant::Process);
        Ok(engine)
    })
}

#[test]
fn what_counts() {
    let exit = "(import (scheme process-context))";
    for (tests, summary) in [
        ("(test-group \"g\" (test-expect-fail 1) (test-assert #f))", "1 passed"),
        ("(test-group \"g\" (test-skip \"h\") (test-group \"h\" (car 1)))", "0 passed, 1 skipped"),
        ("(test-group \"g\" (test-assert (begin (test-assert #f) #t)))", "1 passed, 1 failed"),
        ("(test-with-runner (test-runner-null) (test-assert #f))", "0 passed, 1 failed"),
        ("(test-group \"g\" (test-with-runner (test-runner-null) (test-assert #f)))", "no tests"),
        (
            "(test-group \"g\" (test-assert #f)) (test-group \"h\" (test-assert 1))",
            "1 passed, 1 failed",
        ),
        ("(test-begin \"g\") (test-assert #t) (test-end \"h\")", "1 passed, 1 error"),
        (&format!("{exit} (test-begin \"g\") (test-assert #t) (exit)"), "1 passed"),
        (&format!("{exit} (test-begin \"g\") (test-assert #f) (exit 1)"), "0 passed, 1 failed"),
        (&format!("{exit} (test-begin \"g\") (exit) (test-assert #f)"), "0 passed, 1 error"),
        (&format!("{exit} (test-begin \"g\") (test-assert (exit))"), "0 passed, 1 error"),
    ] {
        assert_eq!(run(Runner::new(), tests).to_string(), summary, "{tests}");
    }
}

#[test]
fn a_filter_keeps_other_tests_from_running() {
    let tests = "(test-begin \"g\" 3)
                 (test-assert \"a\" (display 1)) (test-assert \"b\" (display 2)) (test-assert \"c\" (display 3))
                 (test-end)";
    let report = run(Runner::new().filter("g/a").filter("c"), tests);
    assert_eq!((report.to_string().as_str(), report.files()[0].output()), ("2 passed", "13"));
}

#[test]
fn results_and_output_cannot_grow_without_end() {
    let report = run(Runner::new(), "(test-begin \"g\") (let again () (test-assert #t) (again))");
    assert_eq!(report.files()[0].error().unwrap().code(), "osier::limit::memory");
    let report = run(Runner::new(), "(display (make-string 200000 #\\a)) (display 'end)");
    let output = report.files()[0].output();
    assert!(output.starts_with("[134467 bytes are left out]\n") && output.ends_with("aend"));
}

#[test]
fn files_run_at_once_and_apart_and_are_reported_in_order() {
    let (mut engine, barrier) = (Engine::new(), Arc::new(Barrier::new(2)));
    engine.register("meet", move || _ = barrier.wait()).unwrap();
    let snapshot = engine.freeze().unwrap();
    // The first waits for the third, which starts only when the second has ended.
    let files = [
        file("1", "(meet) (test-group \"g\" (test-error #t secret))"),
        file("2", "(define secret 1) (test-begin \"open\") (test-skip 9)"),
        file("3", "(meet) (test-group \"g\" (test-error #t secret))"),
    ];
    let mut seen = Vec::new();
    Runner::new().jobs(NonZero::new(2).unwrap()).run_with_progress(
        &files,
        |_| Ok(snapshot.engine()),
        |file| seen.push(format!("{}: {}", file.name(), file.summary())),
    );
    assert_eq!(seen, ["1: 1 passed", "2: no tests", "3: 1 passed"]);
}

#[test]
fn the_observer_survives_collections() {
    let tests = "(test-group \"g\" (test-equal '(1) (list 2)) (test-assert (raise 'x)))";
    let report = Runner::new().run(&[file("a.scm", tests)], |_| Ok(crate::stressed()));
    let [first, second] = report.files()[0].tests() else { panic!("{report:?}") };
    assert_eq!((first.expected(), first.actual()), (Some("(1)"), Some("(2)")));
    assert!(second.failure().unwrap().message().ends_with("uncaught exception: x"));
}
