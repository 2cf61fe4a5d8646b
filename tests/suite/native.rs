//! The native tier, on programs that run long enough to reach it as a user's do.

use std::time::Duration;

use osier::{Engine, Limits, Step, Value};

use crate::command::osier;

/// The written value or the whole error of each script in turn, with its fuel.
fn outcomes(is_native: bool, scripts: &[&str]) -> Vec<(String, u64)> {
    let mut engine = Engine::new();
    engine.set_native(is_native);
    let run = |script: &&str| {
        let (value, fuel) = (engine.eval::<Value>(*script), engine.fuel_spent());
        (
            value
                .and_then(|value| engine.write(&value))
                .unwrap_or_else(|error| format!("{error:#}")),
            fuel,
        )
    };
    scripts.iter().map(run).collect()
}

#[track_caller]
fn check(scripts: &[&str], last: &str) {
    let native = outcomes(true, scripts);
    assert_eq!(native, outcomes(false, scripts));
    assert!(native.last().unwrap().0.contains(last), "{native:?}");
}

const SUM: &str = "(define (sum f n start) (do ((i 0 (+ i 1)) (total start (+ total (f i)))) ((= i n) total)))
                   (define (half i) (let loop ((k 2) (i i)) (if (= k 0) (quotient i 2) (loop (- k 1) i))))";

#[test]
fn types_change_under_running_code() {
    let scripts =
        ["(sum half 900000 0)", "(sum half 900000 0.5)", "(sum half 900000 2305843009213000000)"];
    check(
        &[
            &[SUM][..],
            &scripts,
            &["(sum (lambda (i) 1e300) 900000 1e-300)", "(sum half 90000 1/3)"],
        ]
        .concat(),
        "6074865001/3",
    );
}

#[test]
fn redefinition_reaches_code_that_was_inlined() {
    let change =
        "(sum (lambda (i) (if (= i 800000) (set! quotient (lambda (a b) 1))) (half i)) 900000 0)";
    check(
        &[SUM, "(sum half 900000 0)", change, "(define (half i) 2) (sum half 900000 0)"],
        "1800000",
    );
}

#[test]
fn an_error_has_the_calls_that_were_inlined() {
    let script = "(define v (make-vector 900000 1)) (vector-set! v 899999 'a)
                  (define (nested i) (let ((r (half (vector-ref v i)))) (list r) r)) (sum nested 900000 0)";
    check(&[SUM, script], "quotient");
}

#[test]
fn a_continuation_is_captured_deep_in_machine_code_and_entered_again() {
    let script = "(define k #f) (define turns 0)
                  (define (deep n x) (if (= n 0) (call/cc (lambda (c) (set! k c) x)) (+ x (deep (- n 1) x))))
                  (let ((total (sum (lambda (i) (deep 3000 0.5)) 400 0)))
                    (set! turns (+ turns 1))
                    (if (< turns 3) (k turns) total))";
    check(&[SUM, script], "600201.5");
}

#[test]
fn deep_recursion_needs_little_of_a_threads_stack() {
    let script = "(define (count n) (if (= n 0) 0 (+ 1 (count (- n 1))))) (count 3000000)";
    let thread =
        std::thread::Builder::new().stack_size(400 << 10).spawn(|| check(&[script], "3000000"));
    thread.unwrap().join().unwrap();
}

#[test]
fn a_loop_that_is_entered_in_its_middle_is_called_from_hot_code() {
    for first in ["(odd i)", "(if (< i 5) (even i) (odd i))"] {
        let script = format!(
            "(define (parity i)
               (letrec ((even (lambda (n) (if (= n 0) 1 (odd (- n 1)))))
                        (odd (lambda (n) (if (= n 0) 0 (even (- n 1))))))
                 {first}))
             (define f parity) (set! f parity)
             (sum (lambda (i) (f (+ 5 (modulo i 2)))) 400000 0)"
        );
        check(&[SUM, &script], "200000");
    }
}

#[test]
fn builtins_and_rest_arguments_keep_their_meaning_when_hot() {
    let script = "(define (rest . all) all) (define nans (list 1 +nan.0))
                  (define (each i)
                    (let* ((huge (* 1e200 (+ i 1.0))) (both (cons huge huge)))
                      (+ (length (memv (- +nan.0) nans)) (length (rest i rest each)) (length (rest))
                         (cdr (assq 'b (list '(a . 1) '(b . 2)))) (if (eq? (car both) (cdr both)) 1 0))))
                  (sum each 300000 0)";
    check(&[SUM, script], "2100000");
}

#[test]
fn limits_and_slices_stop_machine_code() {
    let endless = "(let loop ((x 0.5)) (loop (+ x 1.0)))";
    for (limits, code) in [
        (Limits::default().fuel(5_000_000), "osier::limit::fuel"),
        (Limits::default().timeout(Duration::from_millis(200)), "osier::limit::timeout"),
    ] {
        let mut engine = Engine::new();
        engine.set_limits(limits);
        assert_eq!(engine.eval::<()>(endless).unwrap_err().code(), code);
    }
    let mut engine = Engine::new();
    let script = engine.compile(endless).unwrap();
    let mut task = engine.start(&script, ()).unwrap();
    for turn in 1..=50 {
        assert_eq!(engine.resume_with::<()>(&mut task, (), 100_000).unwrap(), Step::Paused);
        assert!(task.fuel_spent().abs_diff(turn * 100_000) < 200);
    }
}

#[test]
fn threads_share_a_snapshot_and_cannot_change_it() {
    let mut engine = Engine::new();
    engine.load(SUM).unwrap();
    engine.load("(define own (vector 0)) (define (fill! v) (sum (lambda (i) (vector-set! v 0 i) 1) 2000 0))").unwrap();
    let snapshot = engine.freeze().unwrap();
    std::thread::scope(|scope| {
        for start in ["0", "0.0", "0"] {
            let snapshot = &snapshot;
            scope.spawn(move || {
                for _ in 0..400 {
                    let script = format!(
                        "(+ (fill! (vector 0)) (sum half 1000 {start}) (sum (lambda (i) 1) 9 0))"
                    );
                    assert_eq!(snapshot.engine().eval::<f64>(script).unwrap(), 251_509.0);
                }
                assert_eq!(
                    snapshot.engine().eval::<()>("(fill! own)").unwrap_err().code(),
                    "osier::run::frozen"
                );
            });
        }
    });
}

#[test]
#[cfg(any(all(unix, target_arch = "x86_64"), all(target_os = "linux", target_arch = "aarch64")))]
fn machine_code_is_freed_with_its_procedure() {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().memory(1 << 20));
    // Each round makes at least a page.
    for _ in 0..300 {
        let script = "(define (spin n) (if (> n 0) (spin (- n 1)) n)) (spin 400000)";
        assert_eq!(engine.eval::<i64>(script).unwrap(), 0);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_command_maps_code_only_for_what_is_hot_and_never_writable() {
    let maps = |options: &[&str], turns: u32| {
        let text = format!(
            "(do ((i 0 (+ i 1))) ((= i {turns}))) (display (with-input-from-file \"/proc/self/maps\" (lambda () (read-string 1000000))))"
        );
        let maps = osier(&[options, &["-e", &text]].concat()).exits(0).stdout;
        assert!(!maps.contains("rwx"));
        maps.lines()
            .filter(|line| line.contains("r-xp") && line.split_whitespace().count() == 5)
            .count()
    };
    assert_eq!((maps(&[], 1000), maps(&["--no-native"], 3_000_000)), (0, 0));
    assert_eq!(
        maps(&[], 3_000_000) > 0,
        cfg!(any(target_arch = "x86_64", target_arch = "aarch64"))
    );
}

#[test]
#[cfg(all(unix, target_arch = "x86_64"))]
fn the_input_of_cranelift() {
    let text = "(define (count n x) (if (< n 1) x (count (- n 1) (* x 0.5))))";
    let dump = osier(&["bytecode", "--native", "-e", text]).exits(0).stdout;
    // Addresses differ from run to run, and offsets in the machine from build to build.
    let words = dump.split_inclusive([' ', '\n', '+']).map(|word| match word.trim_end() {
        hex if hex.starts_with("0x") && (13..19).contains(&hex.len()) => {
            word.replace(hex, "ADDRESS")
        }
        digits if digits.parse::<u16>().is_ok_and(|it| it > 99) => word.replace(digits, "OFFSET"),
        _ => word.into(),
    });
    crate::snapshot::compare(text, &String::from_iter(words));
}
