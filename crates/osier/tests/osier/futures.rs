//! Async functions. No runtime is used: the tests poll by themselves.

use std::future::{pending, poll_fn};
use std::num::ParseIntError;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{self, Poll, Wake, Waker};

use osier::*;

use crate::reentry::with_callers;
use crate::{code, message, show, stressed};

#[derive(Default)]
struct Bell(AtomicBool);

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Polls `future` for as long as it asks to be, up to `polls` times, and then drops it.
fn drive<T>(polls: usize, future: impl Future<Output = T> + Send) -> Poll<T> {
    let (bell, mut future) = (Arc::new(Bell::default()), pin!(future));
    let waker = Waker::from(Arc::clone(&bell));
    for _ in 0..polls {
        let polled = future.as_mut().poll(&mut task::Context::from_waker(&waker));
        if polled.is_ready() || !bell.0.swap(false, Ordering::Relaxed) {
            return polled;
        }
    }
    Poll::Pending
}

fn finish<T>(future: impl Future<Output = T> + Send) -> T {
    match drive(10_000, future) {
        Poll::Ready(output) => output,
        Poll::Pending => panic!("the future is stuck"),
    }
}

async fn slow_parse(text: String) -> Result<u32, ParseIntError> {
    let mut has_waited = false;
    poll_fn(|cx| {
        cx.waker().wake_by_ref();
        if std::mem::replace(&mut has_waited, true) { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
    assert_ne!(text, "panic");
    text.parse()
}

fn engine() -> Engine {
    let mut engine = with_callers(stressed());
    engine.register_async("parse", slow_parse).unwrap();
    engine
}

#[test]
fn a_script_awaits_anywhere() -> Result<()> {
    let mut engine = engine();
    let script = r#"(define (less? a b) (< (parse a) (parse b)))
                    (map parse (sort '("30" "4" "100") less?))"#;
    assert_eq!(finish(engine.eval_async::<Vec<u32>>(script))?, [4, 30, 100]);
    assert!(finish(engine.call_async::<bool>("less?", ("1", "2")))?);
    assert_eq!(finish(engine.call_async::<u32>("parse", ("7",)))?, 7);
    engine.register_module("app", Module::new().async_function("twice", async |n: u8| n * 2))?;
    assert_eq!(finish(engine.eval_async::<u8>("(import (app)) (twice 4)"))?, 8);
    Ok(())
}

#[test]
fn errors_and_panics_of_a_future_reach_the_script() -> Result<()> {
    let mut engine = engine();
    let mut run = |script| finish(engine.eval_async::<u32>(script));
    assert_eq!(run("(guard (e (#t (parse \"1\"))) (parse \"x\"))")?, 1);
    let error = run("(+ 1 (parse \"x\"))").unwrap_err();
    assert_eq!(error.to_string(), "<script>:1:6: invalid digit found in string");
    assert!(error.downcast_ref::<ParseIntError>().is_some());
    assert_eq!(
        run("(parse \"x\")").unwrap_err().to_string(),
        "<script>:1:1: invalid digit found in string"
    );
    assert_eq!(code(run("(parse \"panic\")")), "osier::run::host_panic");
    assert_eq!(message(run("(parse 5)")), "parse: expected a string, got 5");
    assert_eq!(code(run("(parse")), "osier::read::unclosed_list");
    Ok(())
}

#[test]
fn where_nothing_can_wait_a_call_is_an_error() {
    let mut engine = engine();
    assert_eq!(code(engine.load("(parse \"1\")")), "osier::run::cannot_wait");
    let nested = finish(engine.eval_async::<()>("(via (lambda () (parse \"1\")))"));
    assert_eq!(code(nested), "osier::run::cannot_wait");
}

#[test]
fn a_future_can_be_dropped_half_way() -> Result<()> {
    let (mut engine, resource) = (Engine::new(), Arc::new(()));
    let weak = Arc::downgrade(&resource);
    engine.register_async("hang", move || {
        let held = weak.upgrade();
        async move { (pending::<()>().await, drop(held)).0 }
    })?;
    engine.load("(define p (make-parameter 1)) (define n 0)")?;
    let mut future =
        Box::pin(engine.eval_async::<()>("(parameterize ((p 2)) (set! n 1) (hang) (set! n 2))"));
    assert!(drive(5, &mut future).is_pending());
    assert_eq!(Arc::strong_count(&resource), 2);
    drop(future);
    assert_eq!(Arc::strong_count(&resource), 1);
    assert!(drive(3, engine.eval_async::<()>("(let spin () (spin))")).is_pending());
    assert_eq!(show(&mut engine, "(list (p) n)"), "(1 1)");
    engine.freeze().map(drop)
}

#[test]
fn a_script_that_never_has_to_wait_still_yields_and_has_limits() -> Result<()> {
    let mut engine = Engine::new();
    engine.register_async("now", async || 1)?;
    let script = "(let more () (now) (more))";
    assert!(drive(1, engine.eval_async::<()>(script)).is_pending());
    engine.set_limits(Limits::default().fuel(5000));
    assert_eq!(code(finish(engine.eval_async::<()>(script))), "osier::limit::fuel");
    Ok(())
}

#[test]
fn state_is_lent_for_the_life_of_the_future() -> Result<()> {
    let mut engine = engine();
    engine.register_async("next", |queue: &mut Vec<String>| slow_parse(queue.remove(0)))?;
    let script = engine.compile("(- (next) (next))")?;
    let mut queue: Vec<String> = vec!["9".into(), "2".into(), "0".into()];
    assert_eq!(finish(engine.call_async_with::<u32>(&mut queue, &script, ()))?, 7);
    assert_eq!(queue, ["0"]);
    Ok(())
}

#[test]
fn a_task_polls_what_it_waits_for_at_each_turn() -> Result<()> {
    let mut engine = engine();
    let script = engine.compile("(+ (parse \"1\") (parse \"2\"))")?;
    let mut task = engine.start(&script, ())?;
    let mut turn = || engine.resume::<u8>(&mut task, 1000);
    assert_eq!([turn()?, turn()?, turn()?], [Poll::Pending, Poll::Pending, Poll::Ready(3)]);
    Ok(())
}

#[test]
fn a_script_that_waits_often_is_still_stopped() -> Result<()> {
    let ticking = "(let l () (tick \"1\") (do ((i 0 (+ i 1))) ((= i 10))) (l))";
    let mut engine = Engine::new();
    engine.register_async("tick", slow_parse)?;
    let (script, interrupt) = (engine.compile(ticking)?, engine.interrupt());
    let mut task = engine.start(&script, ())?;
    assert!(engine.resume::<()>(&mut task, 100)?.is_pending());
    interrupt.trigger();
    let stop = (0..3).find_map(|_| engine.resume::<()>(&mut task, 100).err());
    assert_eq!(stop.unwrap().code(), "osier::limit::interrupted");

    engine.set_limits(Limits::default().timeout(std::time::Duration::from_millis(20)));
    let Poll::Ready(outcome) = drive(usize::MAX, engine.eval_async::<()>(ticking)) else {
        panic!()
    };
    assert_eq!(code(outcome), "osier::limit::timeout");
    Ok(())
}
