//! All that the command does, an application can: any language, a stage or a step at a time.

use osier::ast::{Def, Defined, Exp, Global};
use osier::eval::{Language, Role, Scheme, Translation};
use osier::reader::read;
use osier::{Engine, Error, Limits, Source, Value};

/// A program is names and numbers. It defines `total` as their sum.
struct Sums;

impl Language for Sums {
    fn name(&self) -> &'static str {
        "sums"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["sum"]
    }

    fn translate(&self, source: &Source) -> Result<Translation, Error> {
        let whole = source.span(0..source.text().len());
        let terms = read(source)?.into_iter().map(|term| match term.as_symbol() {
            Some(name) => Exp::global(Global::program(name.clone()), term.span.clone()),
            None => Exp::Literal(term),
        });
        let sum = Exp::call_system("+", terms.collect(), whole.clone());
        let total = Defined::new(Global::program("total"), whole.clone()).giving_value();
        let mut tree = Some(Exp::definition(Def::Val(total, sum), whole));
        Ok(Translation::new(&Sums, move |_| Ok(tree.take())))
    }
}

#[test]
fn a_third_party_language_is_like_the_others() {
    let mut engine = Engine::new();
    assert_eq!(engine.set_language("sums").unwrap_err().code(), "osier::read::unknown_language");
    engine.add_language(&Sums);
    engine.set("bonus", 10).unwrap();
    assert_eq!(engine.eval::<u8>("#lang sums\n1 2 bonus").unwrap(), 13);
    engine.load(Source::new("bill.sum", "total 1")).unwrap();
    assert!(engine.check("(+ total 1)").is_empty());
    assert_eq!(engine.eval::<u8>("total").unwrap(), 14);

    engine.set_language("sums").unwrap();
    assert_eq!(engine.check("1 bonsu")[0].help(), Some("did you mean `bonus`?"));
    assert_eq!(engine.names(), ["bonus", "total"]);
    let procedure = engine.compile("bonus 5").unwrap();
    let mut guest = engine.freeze().unwrap().engine();
    assert_eq!(guest.eval::<u8>("1 1").unwrap_err().code(), "osier::run::frozen");
    assert_eq!(guest.call::<u8>(&procedure, ()).unwrap_err().code(), "osier::run::frozen");
}

#[test]
fn the_role_of_a_text_decides_what_it_sees() {
    let run = |role| {
        Engine::new().evaluate(|cx| {
            let program = cx.parse(&Scheme, "(import (scheme base)) (iota 1)", role)?;
            cx.run::<Vec<u8>>(program)
        })
    };
    assert_eq!(run(Role::Addition).unwrap(), [0]);
    assert_eq!(run(Role::Program).unwrap_err().code(), "osier::run::unbound");
}

#[test]
fn lowering_runs_only_what_macros_need() {
    let scheme = "(define noise (display 1)) (define-macro (m) (if #f noise 42)) (display (m))";
    let zlisp = "#lang zlisp\n(defn double [x] (* 2 x)) (def noise (prn 1))
                 (defmacro m [] (double 21)) (prn (m))";
    let mut engine = Engine::new();
    engine.capture_output();
    for source in [scheme, zlisp].map(|text| Source::new("main", text)) {
        let language = engine.language_of(&source).unwrap();
        let trees = engine
            .evaluate(|cx| cx.parse(language, source, Role::Program).and_then(|it| cx.lower(it)));
        assert!(osier::ast::dump::text(&trees.unwrap()).ends_with("Literal 42\n"));
    }
    assert_eq!(engine.take_output(), "");
}

#[test]
fn a_pure_lowering_knows_its_own_macros_and_forgets_them() {
    let mut engine = Engine::new();
    let trees = engine.purely(|cx| {
        cx.parse(&Scheme, "(define-macro (m) 42) (m)", Role::Addition).and_then(|it| cx.lower(it))
    });
    assert!(osier::ast::dump::text(&trees.unwrap()).ends_with("Literal 42\n"));
    assert_eq!(engine.eval::<()>("(m)").unwrap_err().code(), "osier::run::unbound");
}

#[test]
fn the_parts_of_one_evaluation_share_a_budget() {
    const WORK: &str = "(do ((i 0 (+ i 1))) ((= i 6000)))";
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().fuel(10_000));
    engine.eval::<()>(WORK).and_then(|()| engine.eval::<()>(WORK)).unwrap();
    let error = engine.evaluate(|cx| cx.eval::<()>(WORK).and_then(|()| cx.eval::<()>(WORK)));
    assert_eq!(error.unwrap_err().code(), "osier::limit::fuel");
}

#[test]
fn the_settings_of_the_command_are_an_engines() {
    let mut engine = Engine::new();
    engine.set_command_line(["tool", "-v"]);
    assert_eq!(engine.eval::<Vec<String>>("(command-line)").unwrap(), ["tool", "-v"]);
    engine.set_dotted_names(false);
    assert_eq!(engine.eval::<()>("car.x").unwrap_err().message(), "`car.x` is not defined");
    let several: Value = engine.eval("(values 1 2)").unwrap();
    assert_eq!(engine.evaluate(|cx| cx.values(&several)).unwrap().len(), 2);
}
