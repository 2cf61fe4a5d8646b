//! Limits and interrupts, as a host meets them.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use osier::*;

use crate::reentry::with_callers;
use crate::{code, show};

const SPIN: &str = "(let spin () (spin))";

#[test]
fn fuel_is_exact_and_for_each_evaluation() -> Result<()> {
    let mut engine = with_callers(Engine::new());
    let script = engine.compile("(via (lambda () (length (map - (iota 500)))))")?;
    engine.call::<()>(&script, ())?;
    let needed = engine.fuel_spent();
    engine.set_limits(Limits::default().fuel(needed));
    for _ in 0..3 {
        assert_eq!(engine.call::<u32>(&script, ())?, 500);
    }
    engine.set_limits(Limits::default().fuel(needed - 1));
    assert_eq!(code(engine.call::<()>(&script, ())), "osier::limit::fuel");
    Ok(())
}

#[test]
fn no_limit_can_be_caught() {
    let hoard = "(let grow ((all '())) (grow (cons (make-vector 100) all)))";
    for (limits, work, expected) in [
        (Limits::default().fuel(50_000), SPIN, "osier::limit::fuel"),
        (Limits::default().timeout(Duration::from_millis(200)), SPIN, "osier::limit::timeout"),
        (Limits::default().memory(2 << 20), hoard, "osier::limit::memory"),
    ] {
        let mut engine = with_callers(Engine::new());
        engine.set_limits(limits);
        let error =
            engine.load(format!("(guard (e (#t 0)) (via (lambda () {work})))")).unwrap_err();
        assert_eq!((error.code(), error.kind()), (expected, ErrorKind::Limit));
        assert_eq!(show(&mut engine, "(+ 1 2)"), "3");
    }
}

#[test]
fn another_thread_can_interrupt() -> Result<()> {
    let mut engine = Engine::new();
    let ((started, has_started), interrupt) = (mpsc::channel(), engine.interrupt());
    engine.register("started", move || started.send(()))?;
    engine.register("labour", |cx: &mut Context| -> Result<()> {
        loop {
            cx.charge(100)?;
        }
    })?;
    let watcher = thread::spawn(move || has_started.iter().for_each(|()| interrupt.trigger()));
    for work in [SPIN, "(labour)"] {
        assert_eq!(code(engine.load(format!("(started) {work}"))), "osier::limit::interrupted");
        assert_eq!(show(&mut engine, "(length (iota 10000))"), "10000");
    }
    drop(engine);
    watcher.join().unwrap();
    Ok(())
}

#[test]
fn a_limit_stays_one_when_the_host_rewords_it() -> Result<()> {
    #[derive(Debug)]
    struct Wrapped(Error);
    impl std::fmt::Display for Wrapped {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("the callback failed")
        }
    }
    impl std::error::Error for Wrapped {
        fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
            Some(&self.0)
        }
    }

    let mut engine = with_callers(Engine::new());
    engine.register("wrap", |cx: &mut Context, f: Procedure| {
        cx.call::<()>(&f, ()).map_err(Wrapped)
    })?;
    assert_eq!(
        code(engine.load("(guard (e (#t 0)) (let f () (wrap f)))")),
        "osier::limit::reentry"
    );
    assert_eq!(code(engine.load("(wrap car)")), "osier::host::error");

    let script = engine.compile(format!("(try (lambda () {SPIN}))"))?;
    engine.interrupt().trigger();
    assert_eq!(code(engine.call::<()>(&script, ())), "osier::limit::interrupted");
    assert_eq!(show(&mut engine, "(length (iota 10000))"), "10000");
    Ok(())
}

#[test]
fn no_language_is_read_beyond_the_limits() {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().memory(1 << 20));
    for (language, form) in [("scheme", "1 "), ("zlisp", "1 "), ("cell", "1;")] {
        let script = |count| format!("#lang {language}\n{}", form.repeat(count));
        assert_eq!(engine.eval::<u8>(script(100)).unwrap(), 1);
        assert_eq!(code(engine.eval::<u8>(script(100_000))), "osier::limit::memory", "{language}");
    }
    engine.set_limits(Limits::default().fuel(100_000));
    let numeral = format!("#lang zlisp\n{}", "7".repeat(50_000));
    assert_eq!(code(engine.load(numeral)), "osier::limit::fuel");
}

#[test]
fn an_interrupt_is_for_one_engine_of_a_snapshot() -> Result<()> {
    let snapshot = Engine::new().freeze()?;
    let (mut one, mut other) = (snapshot.engine(), snapshot.engine());
    one.interrupt().trigger();
    assert_eq!(show(&mut other, "(length (iota 10000))"), "10000");
    assert_eq!(code(one.load(SPIN)), "osier::limit::interrupted");
    Ok(())
}

#[test]
fn captured_output_counts_as_memory() {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().memory(2 << 20));
    engine.capture_output();
    let flood = "(let ((line (make-string 1000 #\\a))) (let more () (display line) (more)))";
    assert_eq!(code(engine.load(flood)), "osier::limit::memory");
    assert!(engine.take_output().len() <= 2 << 20);
    assert_eq!(show(&mut engine, "(string-length (make-string 1000000))"), "1000000");
}

#[test]
fn many_evaluations_leave_nothing_behind() -> Result<()> {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().memory(1 << 20));
    engine.register_form("DO", Form::new(1, |cx, all| all[0].eval::<Value>(cx)))?;
    for turn in 0..3000 {
        engine.set("turn", turn)?;
        engine.register("next", move || turn + 1)?;
        assert_eq!(engine.eval::<u32>("(define (f) (DO (+ turn (next)))) (f)")?, 2 * turn + 1);
    }
    Ok(())
}

#[test]
fn conversions_are_under_the_limits() -> Result<()> {
    let mut engine = Engine::new();
    let shared: Value = engine.eval("(do ((i 0 (+ i 1)) (x '(0) (list x x))) ((= i 60) x))")?;
    let spent = engine.fuel_spent();
    engine.set_limits(Limits::default().fuel(10_000));
    engine.set("few", vec![1; 100])?;
    assert_eq!(code(engine.set("many", vec![1; 1_000_000])), "osier::limit::fuel");
    assert_eq!(code(engine.convert::<Serde<serde_json::Value>>(&shared)), "osier::limit::fuel");
    assert_eq!(engine.fuel_spent(), spent);
    Ok(())
}
