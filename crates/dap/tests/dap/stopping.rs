//! Breakpoints, steps, pauses and errors.

use std::time::Duration;

use osier::{Context, Engine, Limits, Procedure, Source};
use serde_json::json;

use crate::editor::{Editor, debug};

const SQUARES: &str = "\
(define (square x)
  (* x x))
(define (sum a b)
  (let ((first (square a)))
    (+ first
       (square b))))
(define total (sum 3 4))
(list total)";

#[test]
fn steps_go_in_over_and_out() {
    let editor = Editor::new(Engine::new(), Source::new("a.scm", SQUARES));
    let mut editor = editor.start("launch", json!({"stopOnEntry": true}), json!([]));
    assert_eq!(editor.stop(), "entry top level:7");
    assert_eq!(editor.go("stepIn"), "step sum:4 top level:7");
    assert_eq!(editor.go("next"), "step sum:5 top level:7");
    assert_eq!(editor.go("next"), "step sum:6 top level:7");
    assert_eq!(editor.go("stepIn"), "step square:2 sum:6 top level:7");
    assert_eq!(editor.go("stepOut"), "step sum:6 top level:7");
    assert_eq!(editor.go("next"), "step top level:7");
    assert_eq!(editor.go("next"), "step top level:8");
    assert_eq!(editor.finish(), "(25)");
}

#[test]
fn a_line_with_no_code_of_its_own_stops_at_the_next() {
    let text = "(define (sign n)\n (cond ((< n 0) 'minus)\n (else\n 'plus)))\n(sign -1)\n(sign 1)";
    let mut editor = debug(text, &[1, 3]);
    assert_eq!(editor.stop(), "breakpoint sign:2 top level:5");
    assert_eq!(editor.go("continue"), "breakpoint sign:2 top level:6");
    assert_eq!(editor.go("continue"), "breakpoint sign:4 top level:6");
    assert_eq!(editor.finish(), "plus");
}

#[test]
fn a_step_over_passes_tail_calls_and_recursion_but_enters_bodies() {
    let text = "\
(define (depth n)
  (if (= n 0) 0
      (+ 1 (depth (- n 1)))))
(define (f)
  (guard (e (#t 0))
    (depth 100000))
  (depth 2))
(f)
'done";
    let mut editor = debug(text, &[5]);
    assert_eq!(editor.stop(), "breakpoint f:5 top level:8");
    assert_eq!(editor.go("next"), "step lambda:6 f:5 top level:8");
    assert_eq!(editor.go("next"), "step f:5 top level:8");
    assert_eq!(editor.go("next"), "step f:7 top level:8");
    assert_eq!(editor.go("next"), "step top level:8");
    assert_eq!(editor.finish(), "done");
}

#[test]
fn frames_that_have_moved_to_the_heap_keep_their_variables_and_their_order() {
    let text = "(define (down n)\n (if (= n 0)\n (call/cc (lambda (k) 0))\n (+ 1 (down (- n 1)))))\n(down 100000)";
    let mut editor = debug(text, &[3]);
    editor.stop();
    editor.set_breakpoints(json!([]));
    let stack = editor.ask("stackTrace", json!({"startFrame": 100_000}));
    assert_eq!(stack["totalFrames"], 100_002);
    assert_eq!(stack["stackFrames"][1]["name"], "top level");
    assert_eq!(editor.scope(70_001, "Locals"), "n=70000");
    for n in ["1", "2", "3"] {
        editor.go("stepOut");
        assert_eq!(editor.eval(1, "n"), n);
    }
    assert_eq!(editor.finish(), "100000");
}

#[test]
fn a_condition_chooses_the_stop_and_tail_calls_leave_no_frames() {
    let text = "(define (ping n)\n (pong (+ n 1)))\n(define (pong n)\n (if (< n 300) (ping n) n))\n(ping 0)";
    let editor = Editor::new(Engine::new(), Source::new("a.scm", text));
    let mut editor =
        editor.start("launch", json!({}), json!([{"line": 2, "condition": "(= n 200)"}]));
    assert_eq!(editor.stop(), "breakpoint ping:2 top level:5");
    assert_eq!(editor.scope(1, "Locals"), "n=200");
    editor.set_breakpoints(json!([{"line": 2, "condition": "(car n)"}]));
    editor.ask("continue", json!({}));
    assert!(editor.event("output")["output"].as_str().unwrap().contains("(car n) has failed"));
    assert_eq!(editor.stop(), "breakpoint ping:2 top level:5");
    assert_eq!(editor.finish(), "300");
}

#[test]
fn a_false_condition_does_not_end_a_step() {
    let editor = Editor::new(Engine::new(), Source::new("a.scm", SQUARES));
    let breakpoints = json!([{"line": 4}, {"line": 2, "condition": "#f"}]);
    let mut editor = editor.start("launch", json!({}), breakpoints);
    editor.stop();
    assert_eq!(editor.go("next"), "step sum:5 top level:7");
    assert_eq!(editor.finish(), "(25)");
}

#[test]
fn a_loop_is_paused_and_is_ended_by_leaving() {
    let mut editor =
        debug("(define on #t)\n(let spin () (when on (display 1) (set! on #f)) (spin))", &[]);
    editor.event("output");
    assert_eq!(editor.attempt("stackTrace", json!({})).unwrap_err(), "the script is not stopped");
    assert_eq!(editor.go("pause"), "pause top level:2");
    editor.ask("disconnect", json!({}));
    assert_eq!(editor.outcome(), "osier::limit::interrupted");
}

#[test]
fn a_script_that_was_attached_to_runs_on_when_the_editor_goes() {
    let editor = Editor::new(Engine::new(), Source::new("a.scm", SQUARES));
    let mut editor = editor.start("attach", json!({}), json!([{"line": 2}]));
    assert_eq!(editor.stop(), "breakpoint square:2 sum:4 top level:7");
    assert_eq!(editor.outcome(), "(25)");
}

#[test]
fn only_an_uncaught_error_stops_and_its_frame_is_intact() {
    for (call, code) in [
        ("(car b)", "wrong_type"),
        ("(error \"no\" b)", "error"),
        ("(missing b a)", "unbound"),
        ("(b b a)", "not_a_procedure"),
        ("(guard (e ((string? e) a)) (raise (list a b)))", "uncaught"),
    ] {
        let text = format!("(define (f a b)\n {call})\n(guard (e (#t 0)) (f 8 9))\n(f 1 2)");
        let mut editor = debug(&text, &[]);
        let stop = editor.stop();
        assert!(
            stop.starts_with("exception ") && stop.ends_with(":2 top level:4"),
            "{call}: {stop}"
        );
        assert_eq!(editor.eval(1, "(list a b)"), "(1 2)", "{call}");
        let code = format!("osier::run::{code}");
        assert_eq!(editor.ask("exceptionInfo", json!({}))["exceptionId"], code);
        assert_eq!(editor.finish(), code);
    }
}

#[test]
fn stopping_on_errors_can_be_turned_off() {
    let mut editor = debug("(car 1)", &[1]);
    editor.stop();
    editor.ask("setExceptionBreakpoints", json!({"filters": []}));
    assert_eq!(editor.finish(), "osier::run::wrong_type");
}

#[test]
fn a_call_through_the_host_is_on_the_stack_and_its_error_stops_once() {
    let mut engine = Engine::new();
    engine.register("call", |cx: &mut Context, f: Procedure| cx.call::<u32>(&f, ())).unwrap();
    let text = "(define (f)\n (car 1))\n(guard (e (#t 0)) (call f))\n(call f)";
    let mut editor = Editor::new(engine, Source::new("a.scm", text)).launch(&[]);
    assert_eq!(editor.stop(), "exception f:2 top level:4");
    assert_eq!(editor.finish(), "osier::run::wrong_type");
}

#[test]
fn a_continuation_comes_back_to_a_breakpoint() {
    let text = "(let ((n 0) (again #f))\n (call/cc (lambda (k) (set! again k)))\n (set! n (+ n 1))\n (if (< n 3) (again #f) n))";
    let mut editor = debug(text, &[3]);
    editor.stop();
    assert_eq!(editor.go("continue"), "breakpoint top level:3");
    assert_eq!(editor.eval(1, "n"), "1");
    assert_eq!(editor.finish(), "3");
}

#[test]
fn the_limits_hold_for_the_script_and_apart_from_it_for_the_editor() {
    let limited = |limits, text| {
        let mut engine = Engine::new();
        engine.set_limits(limits);
        let mut editor = Editor::new(engine, Source::new("a.scm", text)).launch(&[1]);
        editor.stop();
        let spun = editor.eval(1, "(let spin () (spin))");
        assert!(spun.starts_with("the program ran out of"), "{spun}");
        editor.finish()
    };
    let (fuel, time) =
        (Limits::default().fuel(50_000), Limits::default().timeout(Duration::from_secs(2)));
    assert_eq!(limited(fuel, "(length (iota 9000))"), "9000");
    assert_eq!(limited(fuel, "(let spin () (spin))"), "osier::limit::fuel");
    assert_eq!(limited(time, "(length (iota 9000))"), "9000");
    assert_eq!(limited(time, "(let spin () (spin))"), "osier::limit::timeout");
}
