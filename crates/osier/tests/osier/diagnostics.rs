//! Each error of the border, as a user sees it.

use std::fmt::Write;

use osier::*;

use crate::forms::with_dsl;
use crate::objects::order;

#[test]
fn rendered() -> Result<()> {
    let mut engine = with_dsl(crate::classes::world())?;
    engine.set("order", order(&[1]))?;
    engine.set("row", Serde(serde_json::json!({ "id": 1, "name": "a" })))?;
    engine.register("parse", |text: &str| text.parse::<u8>())?;
    engine.register("score", |score: &mut u64| *score)?;
    engine.register("store", |_: Serde<Vec<std::time::Duration>>| ())?;
    engine.register("dump", |_: Serde<serde_json::Value>| ())?;
    engine.register_async("fetch", async || ())?;
    engine.register_form("COUNT", Form::new(1, |cx, all| all[0].eval::<u8>(cx)))?;
    engine.register_form(
        "EACH",
        Form::new(1, |cx, all| all[0].eval::<()>(cx)).variables(0, ["it"]),
    )?;
    engine.register_form(
        "NEVER",
        Form::new(1, |_, all| -> Result<()> {
            Err(Error::error("app::never", "this cannot be").at(all[0].span(), "not this"))
        }),
    )?;

    let mut report = String::new();
    for script in [
        "(define (age text)\n  (+ 1 (parse text)))\n(display (age \"x\"))",
        "(score)",
        "(store '(((secs . 1))))",
        "(dump '#0=(#0#))",
        "(fetch)",
        "order.totl",
        "row.nmae",
        "(order.merge! order)",
        "(set! order.total 1)",
        "(en.position.set-x! 9)",
        "en.target.x",
        "(yield 1)",
        "(IF 1)",
        "(PRINT 1 #:to 2)",
        "(PRINT 1 #:out)",
        "(LET (x) 1 2)",
        "(CASE 1 2)",
        "(BLOCK (PLSU 1))",
        "(IF #t\n    (COUNT \"many\"))",
        "(define (f x) (BLOCK (IF x (car x))))\n(display (f 1))",
        "(EACH it)",
        "(NEVER (+ 1 2))",
    ] {
        _ = writeln!(
            report,
            "{script}\n\n{:#}\n\n",
            engine.load(Source::new("a.scm", script)).unwrap_err()
        );
    }
    let mut task = engine.start("list", ())?;
    assert!(engine.resume::<()>(&mut task, 10)?.is_ready());
    _ = writeln!(report, "{:#}\n", engine.resume::<()>(&mut task, 10).unwrap_err());
    let absent = engine.load(std::path::Path::new("absent.scm")).unwrap_err();
    _ = writeln!(report, "{}: {absent}", absent.code());
    insta::assert_snapshot!(report.trim_end());
    Ok(())
}

#[test]
fn advice_fits_a_keyword_and_an_attribute() {
    let mut engine = osier::Engine::new();
    let error = engine.get::<i64>("if").unwrap_err();
    assert_eq!(error.help(), Some("`if` is syntax, and has no value"));

    engine.load("(define order (json-object 'total 1))").unwrap();
    let error = engine.get::<u8>("order.total").unwrap_err();
    assert_eq!(error.help(), Some("a dotted name means an attribute only in a script"));
}

#[test]
fn advice_names_the_api_and_no_flag() {
    let mut engine = Engine::new();
    engine.set_limits(osier::Limits::default().fuel(10_000));
    let error = engine.eval::<()>("(do () (#f))").unwrap_err();
    assert_eq!(error.help(), Some("raise the limit with `Limits::fuel`"));
}

#[test]
fn what_is_missing_is_named_also_when_files_are_denied() {
    for (script, wanted) in [("(import (a b))", "library (a b)"), ("(include \"a\")", "file `a`")] {
        let error = Engine::new().eval::<()>(script).unwrap_err();
        let message = format!("cannot find the {wanted}: this script has no access to files");
        assert_eq!((error.code(), error.message()), ("osier::run::denied", &*message));
        assert!(error.span().is_some() && error.help().unwrap().contains("Grant::Files"));
    }
}

#[test]
fn a_result_that_does_not_convert_has_the_place_of_its_code() -> osier::Result<()> {
    let script = || osier::Source::new("a.scm", "\n(define (f) 'x)\n (f)");
    let place = |outcome: osier::Result<u8>| {
        outcome.unwrap_err().to_string().replace(": expected an integer, got x", "")
    };
    let mut engine = Engine::new();
    assert_eq!(place(engine.eval(script())), "a.scm:3:2");
    assert_eq!(place(engine.call("f", ())), "a.scm:2:1");
    let compiled = engine.compile(script())?;
    assert_eq!(place(engine.call(&compiled, ())), "a.scm:3:2");
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    assert_eq!(place(runtime.block_on(engine.eval_async(script()))), "a.scm:3:2");
    assert_eq!(place(runtime.block_on(engine.call_async("f", ()))), "a.scm:2:1");
    Ok(())
}
