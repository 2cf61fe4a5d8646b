//! Named environments.

use std::sync::Arc;

use osier::{Class, Context, Engine, Form, Limits, Object, Procedure, Result, Source, Symbol};

use super::{check, check_in};

fn stressed() -> Engine {
    let mut engine = Engine::new();
    engine.enable_stress();
    engine
}

#[test]
fn values_are_shared_and_names_are_not() -> Result<()> {
    let mut engine = stressed();
    engine.load("(define secret 1) (define (length x) 'main)")?;
    engine.set("shared", vec![1, 2])?;
    engine.register_form("TWICE", Form::new(1, |cx, all| Ok(2 * all[0].eval::<u8>(cx)?)))?;
    engine.load_environment("a", "(define x 'a) (define (f) (list x (length shared) late))")?;
    engine.load_environment("b", "(define (f) (cdr x)) (define x 'b) (define (cdr x) x)")?;
    engine.set("late", 3)?;
    check_in(
        &mut engine,
        "a",
        &[
            ("(f)", "(a 2 3)"),
            ("(TWICE 4)", "8"),
            ("secret", "run::unbound"),
            ("(set! shared 1)", "syntax::assigned_import"),
            ("(set-car! shared 9) (define shared 0) shared", "0"),
            ("(define-library (l))", "syntax::malformed"),
        ],
    );
    check_in(&mut engine, "b", &[("(f)", "b"), ("shared", "(9 2)")]);
    check(&mut engine, &[("x", "run::unbound"), ("(cdr shared)", "(2)")]);
    assert_eq!(engine.get_in::<Option<u8>>("b", "shared")?, None);
    assert_eq!(engine.definitions(), ["secret", "length"]);
    assert_eq!(engine.definitions_in("b")?, ["f", "x", "cdr"]);
    assert_eq!(engine.environments(), ["a", "b"]);
    Ok(())
}

#[test]
fn the_host_can_give_one_environment_a_value() -> Result<()> {
    let mut engine = stressed();
    let script = "(define (f) (list settings size)) (define (size) 0)";
    engine.load_environment("a", script)?;
    engine.load_environment("b", "(define (f) settings)")?;
    engine.set_in("a", "settings", (Symbol("car".into()), 1))?;
    engine.set_in("a", "size", 2)?;
    engine.set("settings", "shared")?;
    check_in(&mut engine, "a", &[("(f)", "((car 1) 2)")]);
    check_in(&mut engine, "b", &[("(f)", "\"shared\"")]);
    engine.load_environment("a", script)?;
    check_in(&mut engine, "a", &[("(car (f))", "\"shared\"")]);
    assert_eq!(engine.set_in("c", "x", 1).unwrap_err().code(), "osier::run::no_environment");
    Ok(())
}

#[test]
fn eval_stays_within() -> Result<()> {
    let mut engine = stressed();
    let script = "(define old-car car) (define (car x) (list (old-car x)))
        (eval '(define y 1)) (eval '(define z 2) (interaction-environment)) (define (run x) (eval x))";
    engine.load_environment("a", script)?;
    check_in(&mut engine, "a", &[("(list y z (car '(3)))", "(1 2 (3))"), ("(length (env))", "5")]);
    check_in(&mut engine, "a", &[("(import (rename (scheme eval) (eval e))) (e 'y)", "1")]);
    check(&mut engine, &[("y", "run::unbound"), ("z", "run::unbound")]);
    let run: Procedure = engine.get_in("a", "run")?;
    engine.unload_environment("a")?;
    assert_eq!(engine.call::<u8>(&run, (1,)).unwrap_err().code(), "osier::run::no_environment");
    Ok(())
}

#[test]
fn a_reload_reaches_importers_and_drops_what_was_deleted() -> Result<()> {
    let mut engine = stressed();
    let first = "(define n 0) (define (h) 'h) (define (f) (set! n (+ n 1)) (h))";
    engine.load_environment("app a", first)?;
    engine.load_environment("b", "(import (prefix (app a) a:)) (define (g) (a:f))")?;
    engine.load("(define (early) (f))")?;
    engine.load(
        "(define-library (l) (export in-library) (import (scheme base) (app a))
           (begin (define (in-library) (f))))
         (import (app a) (b) (l)) (define old f) (define (all) (list (early) (g) (in-library) (f)))",
    )?;
    check(
        &mut engine,
        &[("(list (all) n)", "((h h h h) 4)"), ("(set! n 1)", "syntax::assigned_import")],
    );
    assert_eq!(engine.get::<u8>("n")?, 4);

    engine.load_environment("app a", "(define (f) 'new) (define (stale) (h))")?;
    check(&mut engine, &[("(all)", "(new new new new)"), ("(h)", "run::unbound"), ("(old)", "h")]);
    check_in(&mut engine, "app a", &[("(stale)", "run::unbound")]);

    assert!(engine.unload_environment("app a")? && !engine.unload_environment("app a")?);
    check(&mut engine, &[("(g)", "run::unbound"), ("(old)", "h")]);
    engine.load_environment("app a", "(define (f) 'back)")?;
    check(&mut engine, &[("(g)", "back")]);
    Ok(())
}

#[test]
fn a_reload_that_fails_changes_nothing() -> Result<()> {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().fuel(100_000).memory(4 << 20));
    engine.register("peek", |cx: &mut Context| cx.call::<u8>(("a", "f"), ()))?;
    engine.load_environment("a", "(define n 1) (define (f) n)")?;
    engine.load("(import (a))")?;
    for fault in ["(", "(if)", "(car 1)", "(do () (#f))", "(make-vector 9999999)", "(raise (peek))"]
    {
        let script = format!("(define n 2) (define (f) 2) (define new 2) {fault}");
        assert!(engine.load_environment("a", &script).is_err(), "{fault}");
        assert!(engine.load_environment("never", &script).is_err(), "{fault}");
        check(&mut engine, &[("(list n (f))", "(1 1)")]);
        assert_eq!(engine.definitions_in("a")?, ["n", "f"]);
        assert_eq!(engine.environments(), ["a"]);
    }
    engine.load_environment("a", "(import (prefix (a) old-)) (define n (+ old-n (peek)))")?;
    check(&mut engine, &[("n", "2")]);
    Ok(())
}

struct Token(#[expect(dead_code, reason = "its count tells when it is dropped")] Arc<()>);

impl Object for Token {
    const NAME: &'static str = "Token";

    fn describe(_: &mut Class<Token>) {}
}

#[test]
fn replacing_and_unloading_free_what_was_held() -> Result<()> {
    let (mut engine, count) = (Engine::new(), Arc::new(()));
    let shared = Arc::downgrade(&count);
    engine.register("token", move || shared.upgrade().map(Token))?;
    let script = "(define held (token)) (define (f) held) (define-record-type p (p) p?)";
    for _ in 0..3 {
        engine.load_environment("a", script)?;
        engine.load("(import (a)) (f)")?;
        assert!(engine.load_environment("a", format!("{script} (car 1)")).is_err());
        engine.collect_garbage()?;
        assert_eq!(Arc::strong_count(&count), 2);
    }
    engine.unload_environment("a")?;
    engine.collect_garbage()?;
    assert_eq!(Arc::strong_count(&count), 1);
    Ok(())
}

#[test]
fn reloading_takes_no_more_memory() -> Result<()> {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().memory(1 << 20));
    for turn in 0..std::env::var("RELOADS").map_or(1500, |count| count.parse().unwrap()) {
        let script = format!(
            "(define-record-type point (point x) point? (x x)) (define data-{turn} (make-vector 500))
             (define-syntax m (syntax-rules () ((_) (x (point {turn}))))) (define (f) (m))"
        );
        engine.load_environment("a", &script)?;
        assert!(engine.load_environment("a", script + "(raise 1)").is_err());
        let name = format!("user-{turn}");
        engine.load_environment(
            &name,
            format!("(import (a)) (define (g) data-{turn} (+ (f) (m)))"),
        )?;
        assert_eq!(engine.call::<u32>((&name, "g"), ())?, 2 * turn);
        engine.unload_environment(&name)?;
    }
    Ok(())
}

#[test]
fn a_snapshot_and_a_pure_evaluation_are_left_untouched() -> Result<()> {
    let mut engine = Engine::new();
    engine.load_environment("a", "(define n 1) (define (f) n)")?;
    engine.load("(import (a)) (define (g) (f))")?;
    for outcome in [
        engine.purely(|cx| cx.load_environment("a", "")),
        engine.purely(|cx| cx.unload_environment("a").map(drop)),
        engine.purely(|cx| cx.eval_in("a", "(set! n 2)")),
        engine.purely(|cx| cx.eval_in("a", "(define m 2)")),
    ] {
        assert_eq!(outcome.unwrap_err().code(), "osier::run::impure");
    }
    let snapshot = engine.freeze()?;
    let mut child = snapshot.engine();
    check_in(&mut child, "a", &[("(set! n 2)", "run::frozen"), ("(define m 3) (+ m n)", "4")]);
    child.load_environment("a", "(define (f) 2)")?;
    check(&mut child, &[("(g)", "2")]);
    check(&mut snapshot.engine(), &[("(g)", "1")]);
    assert_eq!(snapshot.engine().definitions_in("a")?, ["n", "f"]);
    Ok(())
}

#[test]
fn a_bare_engine_stays_bare() -> Result<()> {
    let mut engine = Engine::bare();
    engine.alias("DEF", "define")?;
    engine.load_environment("a", "(DEF (f) (g)) (DEF (g) 1)")?;
    check_in(&mut engine, "a", &[("(f)", "1"), ("car", "run::unbound"), ("eval", "run::unbound")]);
    let error = engine.load_environment("a", "(DEF (f) (car 1))").unwrap_err();
    assert_eq!(error.code(), "osier::syntax::unbound");
    Ok(())
}

#[test]
fn errors_have_places_and_advice() -> Result<()> {
    let mut engine = Engine::new();
    engine.load_environment("style", "(define (stress) 1)")?;
    engine.load("(import (style))")?;
    let mut load = |text| engine.load_environment("style", Source::new("style.scm", text));
    let errors =
        [load("(define total 1)\n(+ totl 1)"), load("#lang cell\n1;"), load("(define (plain) 1)")];
    let others = [
        engine.eval("(stress)"),
        engine.call(("styl", "plain"), ()),
        engine.call(("style", "plan"), ()),
    ];
    let errors = errors.into_iter().chain(others).filter_map(Result::err);
    let shown = errors.map(|error| (error.message().to_owned(), osier_cli::render(&error)));
    let shown = Vec::from_iter(shown);
    crate::snapshot::compare_all(
        "named_environments",
        shown.iter().map(|it| (&*it.0, it.1.clone())),
    );
    Ok(())
}

#[test]
fn an_environment_cannot_replace_a_library() {
    let mut engine = osier::Engine::new();
    engine.register_module("app", osier::Module::new().value("version", 1)).unwrap();
    for name in ["scheme base", "app"] {
        let error = engine.load_environment(name, "(define (car x) 0)").unwrap_err();
        assert_eq!(
            error.message(),
            format!("an environment cannot take the name of the library ({name})")
        );
    }
    check(&mut engine, &[("(import (scheme base) (app)) (car (list version))", "1")]);
}
