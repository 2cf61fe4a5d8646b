//! An error in converting a script's result points at the text that made the bad part.

#![allow(dead_code, reason = "the fields are there to be refused")]

use std::collections::BTreeMap;
use std::fmt::Debug;

use osier::*;
use serde::Deserialize;

#[derive(FromValue, Deserialize, Debug)]
struct Config {
    servers: Vec<Server>,
}

#[derive(FromValue, Deserialize, Debug)]
struct Server {
    port: u16,
    retry: Option<Retry>,
}

#[derive(FromValue, Deserialize, Debug)]
#[serde(rename_all = "kebab-case")]
enum Retry {
    Never,
    After(u8),
    Between(u8, u8),
    Backoff { max_wait: u8 },
}

/// The path in the message of `outcome`, and the text that it points at.
#[track_caller]
fn blame<T: Debug>(outcome: Result<T>) -> (String, String) {
    let error = outcome.unwrap_err();
    let path = error.message().strip_prefix("at `").and_then(|rest| rest.split('`').next());
    (path.unwrap_or_default().into(), error.span().map_or("", Span::text).into())
}

/// Asserts what is blamed, by the derived conversion and by serde alike.
#[track_caller]
fn check(script: &str, path: &str, text: &str) {
    let expected = (path.to_owned(), text.to_owned());
    assert_eq!(blame(Engine::new().eval::<Config>(script)), expected, "{script}");
    assert_eq!(blame(Engine::new().eval::<Serde<Config>>(script)), expected, "serde: {script}");
}

#[test]
fn the_literal_is_found() {
    for script in [
        "'((servers ((port . 1)) ((port . -2))))",
        "'((servers . #(((port . 1)) ((\"port\" . -2)))))",
        "`((servers ((port . ,(+ 1 2))) ((port . -2))))",
        "(define p -2) `((servers ((port . 1)) ((port . ,p))))",
        "(define more '(((port . -2)))) `((servers ((port . 1)) ,@more))",
        "(define all '(((port . 1)))) (define all (append all '(((port . -2))))) `((servers . ,all))",
        "(list (cons 'servers (vector '((port . 1)) (list (cons 'port -2)))))",
        "(json-object 'servers (list (json-object 'port 1) (json-object 'port 3 \"port\" -2)))",
        "(alist->hash-table '((servers ((port . 1)) ((port . -2)))))",
        "(define-record-type s (s a port) #f port a) (json-object 'servers (list (s 0 1) (s 1 -2)))",
        "(define (s p) `((port . ,p))) (define (c . all) `((servers . ,all))) (c (s 1) (s -2))",
        "(let* ((p (cond ((odd? 2) 7) (else -2))) (s `((port . ,p)))) `((servers ((port . 1)) ,s)))",
        "(define-syntax s (syntax-rules () ((_ p) (list (cons 'port p))))) `((servers ,(s 1) ,(s -2)))",
    ] {
        check(script, "servers.1.port", "-2");
    }
}

#[test]
fn otherwise_the_nearest_form_is() {
    check("`((servers ((port . ,(- 1 3)))))", "servers.0.port", "(- 1 3)");
    check("`((servers ,@(map list '((port . x)))))", "servers.0.port", "(map list '((port . x)))");
    check("'((servers ((retry . never))))", "servers.0", "((retry . never))");
    check("'((servers ((port 80))))", "servers.0.port", "(port 80)");
    check("`((servers ((port . ,(if (odd? 1) -1 -1)))))", "servers.0.port", "(if (odd? 1) -1 -1)");
}

#[test]
fn a_literal_that_was_replaced_is_not_blamed() {
    let last = "((servers ((port . ,p))))";
    check(&format!("(define p 80) (set! p 'x) `{last}"), "servers.0.port", last);
}

#[test]
fn variants_tuples_and_maps_are_steps() {
    let with = |retry| format!("`((servers ((port . 1) (retry . {retry}))))");
    check(&with("(after -1)"), "servers.0.retry", "-1");
    check(&with("(between 1 -1)"), "servers.0.retry.1", "-1");
    check(&with("(backoff (max-wait . -1))"), "servers.0.retry.max-wait", "-1");
    check(&with(",(json-object 'between '(-1 1))"), "servers.0.retry.0", "-1");

    let mut engine = Engine::new();
    let outcome = engine.eval::<BTreeMap<String, (u8, u8)>>("'((a 1 2) (b 3 . (x)))");
    assert_eq!(blame(outcome), ("b.1".into(), "x".into()));
    let outcome = engine.eval::<BTreeMap<u8, u8>>("'((1 . 2) (x . 3))");
    assert_eq!(blame(outcome), ("".into(), "x".into()));
}

#[test]
fn a_slip_is_shown_with_the_right_name() {
    #[derive(Deserialize, Debug)]
    #[serde(deny_unknown_fields)]
    struct Strict {
        max_wait: Option<u8>,
    }

    let (mut engine, script) = (Engine::new(), "'((servers ((prot . 1))))");
    check(script, "servers.0", "prot");
    let help = |error: Error| error.help().unwrap().to_owned();
    assert_eq!(help(engine.eval::<Config>(script).unwrap_err()), "did you mean `port`?");
    assert_eq!(
        help(engine.eval::<Serde<Config>>(script).unwrap_err()),
        "there is no field `prot`; did you mean `port`?"
    );
    let error = engine.eval::<Serde<Strict>>("'((max-wiat . 1))").unwrap_err();
    assert_eq!(error.span().unwrap().text(), "max-wiat");
    assert_eq!(help(error), "did you mean `max-wait`?");
    assert_eq!(help(engine.eval::<Serde<Retry>>("'nevre").unwrap_err()), "did you mean `never`?");
}

#[test]
fn loaded_scripts_are_searched() -> Result<()> {
    let mut engine = Engine::new();
    engine.load(Source::new("base.scm", "(define port \"80\")"))?;
    engine.load("(define config `((servers ((port . ,port))))) (define (make) config)")?;
    let compiled = engine.compile("(make)")?;
    let mut thawed = engine.freeze()?.engine();
    for outcome in [
        engine.get::<Config>("config"),
        engine.eval("config"),
        engine.call("make", ()),
        engine.call(&compiled, ()),
        thawed.get("config"),
    ] {
        assert_eq!(outcome.unwrap_err().span().unwrap().to_string(), "base.scm:1:14");
    }
    assert_eq!(blame(thawed.get::<u8>("port")).1, "\"80\"");
    thawed.load("(define size 1)")?;
    thawed.set("size", 'x')?;
    assert!(thawed.get::<u8>("size").unwrap_err().span().is_none());
    Ok(())
}

#[test]
fn the_search_has_no_effect() -> Result<()> {
    let mut engine = Engine::new();
    engine.capture_output();
    let script = "(define-macro (m) (display 'expanded) 1) (display 'ran) (list (m) 'x)";
    assert_eq!(blame(engine.eval::<Vec<u8>>(script)), ("1".into(), "x".into()));
    assert_eq!(engine.take_output().len(), "expandedran".len());

    engine.load("(define items '(x))")?;
    let spent = engine.fuel_spent();
    assert!(engine.get::<Vec<u8>>("items").is_err());
    assert_eq!(engine.fuel_spent(), spent);
    Ok(())
}

#[test]
fn the_search_ends() {
    for script in [
        "(define (f n) (if (= n 0) '(x) (if (odd? n) (f (- n 1)) (f (- n 1))))) (f 3)",
        "(define (f) (f)) (set! f (lambda () '(x))) (f)",
        "(define (f) (append (f) (f))) (set! f (lambda () '(x))) (f)",
        "(define (f) ((f))) (set! f (lambda () '(x))) (f)",
    ] {
        for fuel in [50_000, u64::MAX / 2] {
            let mut engine = Engine::new();
            engine.set_limits(Limits::default().fuel(fuel));
            let error = engine.eval::<Vec<u8>>(script).unwrap_err();
            assert_eq!(error.message(), "at `0`: expected an integer, got x");
            assert!(error.span().is_some());
        }
    }
}

#[test]
fn a_file_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("config.scm");
    std::fs::write(&path, "'((servers\n   ((port . 1))\n   ((port . x))))").unwrap();
    let error = Engine::new().eval::<Config>(&path).unwrap_err().to_string();
    assert!(error.ends_with("config.scm:3:13: at `servers.1.port`: expected an integer, got x"));
}
