//! Pausing and resuming.

use std::task::Poll;

use osier::*;

use crate::reentry::with_callers;
use crate::{code, show, stressed};

/// The written value of `script` when it gets `fuel` at a time, and how often it paused.
fn in_slices(engine: &mut Engine, script: &str, fuel: u64) -> Result<(String, u32)> {
    let script = engine.compile(script)?;
    let (mut task, mut pauses) = (engine.start(&script, ())?, 0);
    loop {
        match engine.resume::<Value>(&mut task, fuel)? {
            Poll::Ready(value) => return Ok((engine.write(&value)?, pauses)),
            Poll::Pending => pauses += 1,
        }
        engine.call::<()>("make-list", (10, "other work"))?;
    }
}

#[test]
fn a_task_pauses_anywhere_and_gives_the_same() -> Result<()> {
    for script in [
        "(map (lambda (n) (* n n)) (iota 30))",
        "(sort (map (lambda (n) (modulo (* n 7) 31)) (iota 30)) <)",
        "(let deep ((n 50)) (if (= n 0) '() (cons n (deep (- n 1)))))",
        "(define p (make-parameter 1)) (parameterize ((p 2)) (map (lambda (n) (+ n (p))) (iota 20)))",
        "(guard (e (#t e)) (for-each (lambda (n) (if (= n 20) (raise n))) (iota 30)))",
        "(let ((n 0) (k #f)) (call/cc (lambda (c) (set! k c))) (set! n (+ n 1)) (if (< n 20) (k 0) n))",
        "(let ((log '())) (dynamic-wind list (lambda () (map - (iota 20))) (lambda () (set! log (cons 1 log)))) log)",
    ] {
        let expected = show(&mut Engine::new(), script);
        for fuel in [1, 7] {
            let (written, pauses) = in_slices(&mut stressed(), script, fuel)?;
            assert_eq!(written, expected, "{script}");
            assert!(pauses > 1, "{script}");
        }
    }
    Ok(())
}

#[test]
fn a_wide_frame_gets_on_in_the_smallest_slices() -> Result<()> {
    let script = format!("(define (f) (string? 0) 1) (length (list {}))", "(f) ".repeat(400));
    assert_eq!(in_slices(&mut Engine::new(), &script, 1)?.0, "400");
    Ok(())
}

#[test]
fn tasks_take_turns_and_see_a_reload() -> Result<()> {
    let mut engine = Engine::new();
    engine.register("log", |log: &mut String, text: &str| log.push_str(text))?;
    engine.load(
        "(define (mark name) name) (define (chant name) (let more () (log (mark name)) (more)))",
    )?;
    let (mut log, mut tasks) =
        (String::new(), [engine.start("chant", ("a",))?, engine.start("chant", ("b",))?]);
    for _ in 0..2 {
        for task in &mut tasks {
            assert!(engine.lend(&mut log).resume::<()>(task, 30)?.is_pending());
        }
        engine.load("(define (mark name) (string-upcase name))")?;
    }
    let mut turns: Vec<char> = log.chars().collect();
    turns.dedup();
    turns.retain(|turn| turn.is_uppercase());
    assert!(log.starts_with("aa") && log.contains("ab"), "{log}");
    assert_eq!(turns, ['A', 'B']);
    assert!((60..70).contains(&tasks[0].fuel_spent()));
    Ok(())
}

#[test]
fn a_pause_waits_until_the_host_has_returned() -> Result<()> {
    let mut engine = with_callers(Engine::new());
    engine.load("(define (count n) (do ((i 0 (+ i 1))) ((= i n) n)))")?;
    let (written, pauses) =
        in_slices(&mut engine, "(+ (via (lambda () (count 1000))) (count 5))", 100)?;
    assert_eq!((written.as_str(), pauses), ("1005", 1));
    Ok(())
}

#[test]
fn the_limits_hold_for_all_slices_together() -> Result<()> {
    let mut engine = with_callers(Engine::new());
    engine.set_limits(Limits::default().fuel(10_000));
    for script in ["(let spin () (spin))", "(via (lambda () (let spin () (spin))))"] {
        assert_eq!(code(in_slices(&mut engine, script, 1000)), "osier::limit::fuel");
    }
    Ok(())
}

#[test]
fn a_task_ends_once() -> Result<()> {
    let mut engine = Engine::new();
    let (mut good, mut bad) = (engine.start("+", (1, 2))?, engine.start("car", (1,))?);
    assert!(engine.resume::<u8>(&mut good, 0)?.is_pending());
    assert_eq!(engine.resume(&mut good, 100)?, Poll::Ready(3));
    assert_eq!(code(engine.resume::<()>(&mut bad, 100)), "osier::run::wrong_type");
    for task in [&mut good, &mut bad] {
        assert_eq!(code(engine.resume::<()>(task, 100)), "osier::host::task_ended");
    }
    Ok(())
}

#[test]
fn a_host_function_can_start_a_task_but_not_resume_it() -> Result<()> {
    let mut engine = Engine::new();
    engine.register("spawn", |cx: &mut Context, thunk: Procedure| {
        let mut task = cx.start(&thunk, ())?;
        assert_eq!(code(cx.resume::<()>(&mut task, 100)), "osier::run::busy");
        cx.state::<Vec<Task>>().map(|tasks| tasks.push(task))
    })?;
    let mut tasks = Vec::<Task>::new();
    engine.lend(&mut tasks).load("(spawn (lambda () 7))")?;
    assert_eq!(engine.resume(&mut tasks[0], 100)?, Poll::Ready(7));
    Ok(())
}
