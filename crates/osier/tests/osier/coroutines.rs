//! Tasks that yield, and async functions that call the script back.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::task::Poll;
use std::time::Duration;

use osier::*;

use crate::{code, show, stressed};

fn task(engine: &mut Engine, script: &str) -> Task {
    let script = engine.compile(script).unwrap();
    engine.start(&script, ()).unwrap()
}

#[test]
fn values_go_both_ways() -> Result<()> {
    let mut engine = stressed();
    let mut task = task(
        &mut engine,
        "(map (lambda (n) (+ n (car (yield (list n))))) (iota (length (iota 2))))",
    );
    assert_eq!(engine.resume_with::<Vec<u8>>(&mut task, (), 1)?, Step::Paused);
    assert_eq!(engine.resume_with(&mut task, [99], 1000)?, Step::Yielded(vec![0]));
    assert_eq!(engine.resume_with(&mut task, [10], 1000)?, Step::Yielded(vec![1]));
    assert_eq!(engine.resume_with(&mut task, [20], 1000)?, Step::Done(vec![10, 21]));
    assert_eq!(code(engine.resume_with::<()>(&mut task, (), 1)), "osier::host::task_ended");
    assert_eq!(
        show(&mut engine, "(yield 1)"),
        "<script>:1:1: `yield` cannot suspend the program here"
    );
    Ok(())
}

#[test]
fn an_actor_lives_as_long_as_it_yields() -> Result<()> {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().fuel(2000));
    let mut actor = task(&mut engine, "(let live () (make-list (yield 0)) (live))");
    actor.set_limits(Limits::default().fuel(500));
    for _ in 0..1000 {
        assert_eq!(engine.resume_with(&mut actor, 100, u64::MAX)?, Step::Yielded(0));
    }
    assert!(actor.fuel_spent() > 10_000);
    assert_eq!(code(engine.resume_with::<u8>(&mut actor, 100_000, u64::MAX)), "osier::limit::fuel");
    Ok(())
}

#[test]
fn the_name_yield_gives_way_to_the_host() -> Result<()> {
    let mut engine = Engine::new();
    assert_eq!(engine.get::<Option<f64>>("yield")?, None);
    engine.load("(define (rate) yield) (rate)")?;
    let mut child = engine.freeze()?.engine();
    let mut yielding = task(&mut child, "((rate) 1)");
    assert_eq!(child.resume_with(&mut yielding, (), 100)?, Step::Yielded(1));
    child.set("yield", 5)?;
    assert_eq!(show(&mut child, "(rate)"), "5");

    let mut engine = Engine::new();
    engine.load("(define (rate) yield) (rate)")?;
    engine.set_resolver(|_, name| Ok(Some(name.len())));
    assert_eq!(show(&mut engine, "(list (rate) yield)"), "(5 5)");
    Ok(())
}

#[derive(Object, Clone, Default)]
struct Pool(Arc<Mutex<Vec<String>>>);

#[methods]
impl Pool {
    async fn query(&self, sql: &str) -> usize {
        tokio::time::sleep(Duration::from_millis(1)).await;
        self.0.lock().unwrap().push(sql.into());
        sql.len()
    }

    async fn transaction(&self, script: AsyncContext, work: Procedure) -> Result<Value> {
        self.query("begin").await;
        let outcome = script.call(&work, ()).await;
        self.query(if outcome.is_ok() { "commit" } else { "rollback" }).await;
        outcome
    }

    async fn renew(&mut self) {
        tokio::task::yield_now().await;
        *self = Pool::default();
    }
}

fn with_pool() -> Result<(Engine, Pool)> {
    let (mut engine, pool) = (stressed(), Pool::default());
    let (first, second) = (pool.clone(), pool.clone());
    engine.set("pool", pool.clone())?;
    engine.register("query", Async(async move |sql: &str| first.query(sql).await))?;
    engine.register(
        "with-transaction",
        Async(async move |script: AsyncContext, work: Procedure| {
            second.transaction(script, work).await
        }),
    )?;
    Ok((engine, pool))
}

#[tokio::test]
async fn an_async_function_calls_the_script_back() -> Result<()> {
    let (mut engine, pool) = with_pool()?;
    for (script, value, log) in [
        (
            "(with-transaction (lambda () (+ (query 'a) (pool.query 'bc))))",
            "3",
            "begin a bc commit",
        ),
        (
            "(pool.transaction (lambda () (with-transaction (lambda () (query 'a)))))",
            "1",
            "begin begin a commit commit",
        ),
        (
            "(define p (make-parameter 1)) (parameterize ((p 2)) (with-transaction p))",
            "2",
            "begin commit",
        ),
        (
            "(define x (list 1)) (guard (e (#t (eq? e x))) (with-transaction (lambda () (raise x))))",
            "#t",
            "begin rollback",
        ),
        (
            "(with-transaction (lambda () (guard (e (#t e)) (query 'a) (raise 7))))",
            "7",
            "begin a commit",
        ),
        (
            "(guard (e (#t 'refused)) (call/cc (lambda (k) (with-transaction (lambda () (k 1))))))",
            "refused",
            "begin rollback",
        ),
        ("((get pool 'query) 'a)", "1", "a"),
        ("(pool.renew) (pool.query 'a)", "1", ""),
    ] {
        let result = engine.eval_async::<Value>(script).await?;
        assert_eq!(engine.write(&result)?, value, "{script}");
        assert_eq!(std::mem::take(&mut *pool.0.lock().unwrap()).join(" "), log, "{script}");
    }
    Ok(())
}

#[tokio::test]
async fn a_timeout_abandons_a_callback() -> Result<()> {
    let (mut engine, pool) = with_pool()?;
    let log = pool.clone();
    engine.register("hang", Async(async || std::future::pending::<()>().await))?;
    let within =
        async move |script: AsyncContext, time: Duration, work: Procedure, tidies: bool| {
            let outcome = tokio::time::timeout(time, script.call::<Value>(&work, ())).await;
            if tidies {
                log.query("tidy").await;
            }
            outcome.map_err(Error::host)?
        };
    engine.register("within", Async(within))?;
    engine.load("(define p (make-parameter 1)) (define (spin) (spin))")?;
    for (script, value, log) in [
        ("(within 0.001 hang #f)", "(late 1)", ""),
        ("(within 0.001 hang #t)", "(late 1)", "tidy"),
        ("(within 0.001 (lambda () (parameterize ((p 2)) (spin))) #f)", "(late 1)", ""),
        ("(within 0.001 (lambda () (within 600 hang #t)) #f)", "(late 1)", ""),
        ("(with-transaction (lambda () (within 0.001 hang #f)))", "(late 1)", "begin rollback"),
        ("(within 600 (lambda () (query 'a)) #t)", "1", "a tidy"),
    ] {
        let guarded = format!("(guard (e (#t (list 'late (p)))) {script})");
        let result = engine.eval_async::<Value>(&*guarded).await?;
        assert_eq!(engine.write(&result)?, value, "{script}");
        assert_eq!(std::mem::take(&mut *pool.0.lock().unwrap()).join(" "), log, "{script}");
    }
    Ok(())
}

#[tokio::test]
async fn a_callback_pauses_yields_and_is_limited() -> Result<()> {
    let (mut engine, _) = with_pool()?;
    let mut running =
        task(&mut engine, "(with-transaction (lambda () (map - (iota 50)) (+ 1 (yield 1))))");
    let mut steps = Vec::new();
    while !matches!(steps.last(), Some(Step::Done(_))) {
        steps.push(engine.resume_with::<u8>(&mut running, 10, 20)?);
        steps.dedup();
        tokio::time::sleep(Duration::from_millis(1)).await;
    }
    steps.retain(|step| *step != Step::Waiting);
    assert_eq!(steps[steps.len() - 3..], [Step::Paused, Step::Yielded(1), Step::Done(11)]);

    let mut engine = Engine::new();
    engine.register(
        "via",
        Async(async |script: AsyncContext, work: Procedure| {
            script.call::<()>(&work, ()).await.is_ok()
        }),
    )?;
    let endless = engine.eval_async::<()>("(let deeper () (via deeper))").await;
    assert_eq!(code(endless), "osier::limit::reentry");
    engine.set_limits(Limits::default().fuel(100_000));
    assert_eq!(
        code(engine.eval_async::<()>("(via (lambda () (let spin () (spin))))").await),
        "osier::limit::fuel"
    );
    Ok(())
}

#[tokio::test]
async fn waiting_tasks_are_polled_only_when_woken() -> Result<()> {
    let mut engine = Engine::new();
    engine.register(
        "nap",
        Async(async |millis: u64| tokio::time::sleep(Duration::from_millis(millis)).await),
    )?;
    let mut tasks = Vec::from(["(nap 20)", "(nap 40)"].map(|script| task(&mut engine, script)));
    let polls = AtomicUsize::new(0);
    std::future::poll_fn(|poller| {
        polls.fetch_add(1, Ordering::Relaxed);
        tasks.retain_mut(|task| {
            task.set_waker(poller.waker());
            engine.resume_with::<()>(task, (), u64::MAX).unwrap() == Step::Waiting
        });
        if tasks.is_empty() { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
    assert!(polls.into_inner() <= 4);
    Ok(())
}
