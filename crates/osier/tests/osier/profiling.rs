//! The profiler. A pause of the host's is sure to be sampled, so most tests use one.

use std::time::Duration;

use osier::{Engine, Grant, Limits, Profile};

fn profile(script: &str) -> Profile {
    let mut engine = Engine::new();
    engine.grant(Grant::Clock);
    engine.register("pause", || std::thread::sleep(Duration::from_millis(300))).unwrap();
    engine.start_profiling().unwrap();
    engine.eval::<()>(script).unwrap();
    engine.stop_profiling()
}

/// The calls that led to the pause.
fn path(profile: &Profile) -> String {
    let mut stacks =
        profile.stacks().map(|(calls, _)| Vec::from_iter(calls.iter().map(|it| it.name())));
    stacks.find(|names| names.last() == Some(&"pause")).unwrap().join(" ")
}

#[test]
fn callers_are_found_through_inlining_and_standard_procedures() {
    let found = profile(
        "(define (inner x) (list (pause)))
         (define (middle x) (list (inner x)))
         (define (outer) (list (vector-map middle #(1))))
         (outer)",
    );
    assert_eq!(path(&found), "(top level) outer middle inner pause");
    let inner = found.entries().iter().find(|entry| entry.name() == "inner").unwrap();
    assert_eq!(inner.span().unwrap().location().unwrap().line, 1);
    assert!(inner.total_time() > inner.own_time());
    assert_eq!(found.stacks().map(|(_, time)| time).sum::<Duration>(), found.time());
}

#[test]
fn recursion_is_folded() {
    let program = "(define (ping n) (if (= n 0) (begin (pause) (pause) 0) (+ 1 (pong (- n 1)))))
                   (define (pong n) (+ 1 (ping n)))";
    assert_eq!(path(&profile(&format!("{program} (ping 1000)"))), "(top level) ping pause");
    let deep = profile(&format!("{program} (ping 1000000)"));
    assert!(deep.entries().iter().any(|entry| entry.name() == "(deep recursion)"));
    assert!(deep.stacks().all(|(calls, _)| calls.len() <= 5));
}

#[test]
fn a_slow_builtin_is_not_blamed_on_the_many_calls_around_it() {
    let found = profile(
        "(define text (make-string 1000000 #\\a))
         (define (count n) (if (> n 0) (count (- n 1))))
         (define end (+ (current-jiffy) 300000))
         (let again () (count 1000) (string-upcase text) (if (< (current-jiffy) end) (again)))",
    );
    assert_eq!(found.entries()[0].name(), "string-upcase", "{found}");
}

#[test]
fn a_name_stays_text() {
    let found = profile("(define (|<a>&\"\\x1b;| x) (list (pause))) (|<a>&\"\\x1b;| 1)");
    assert!(found.flame_graph().contains(">&lt;a&gt;&amp;&quot;\\x1b;</text>"));
    assert!(found.to_string().contains("<a>&\"\\x1b;"));
}

#[test]
fn results_and_fuel_stay_the_same() {
    let script = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
                  (define (work n) (guard (e (#t (length (sort (iota n) >)))) (raise (fib 16))))
                  (apply + (map work (iota 100 1000 10)))";
    for limits in [Limits::default(), Limits::default().fuel(200_000)] {
        let outcomes = [false, true].map(|is_profiled| {
            let mut engine = Engine::new();
            engine.set_limits(limits);
            if is_profiled {
                engine.start_profiling().unwrap();
            }
            let result = engine.eval::<u64>(script).map_err(|error| error.code());
            result.map(|sum| (sum, engine.fuel_spent()))
        });
        assert_eq!(outcomes[0], outcomes[1]);
    }
}

#[test]
fn the_time_between_calls_is_left_out() {
    let mut engine = Engine::new();
    assert!(engine.stop_profiling().flame_graph().ends_with("</svg>\n"));
    engine.start_profiling().unwrap();
    std::thread::sleep(Duration::from_millis(500));
    engine.eval::<()>("1").unwrap();
    assert!(engine.stop_profiling().time() < Duration::from_millis(500));
}
