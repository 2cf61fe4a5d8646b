//! zLisp and Cell beside Scheme, in one engine.

use std::collections::BTreeMap;

use osier::*;
use serde_json::json;

use crate::forms::with_dsl;
use crate::{check, code, show};

#[test]
fn a_language_is_chosen_by_line_then_extension_then_engine() -> Result<()> {
    let mut engine = Engine::new();
    assert_eq!(engine.eval::<u8>("#lang cell\n6 * 7;")?, 42);
    assert_eq!(engine.eval::<u8>(Source::new("a.ZL", "(count [1 2])"))?, 2);
    assert_eq!(engine.eval::<u8>(Source::new("a.zl", "#lang r7rs\n(length '(1))"))?, 1);
    engine.set_language("zlisp")?;
    assert_eq!(show(&mut engine, "{:a [1 nil]}"), "{:a [1 nil]}");
    assert_eq!(engine.eval::<u8>(Source::new("a.scm", "(vector-length #(1))"))?, 1);
    assert_eq!(engine.freeze()?.engine().eval::<u8>("(count [1])")?, 1);

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.cell"), "1 + 2;").unwrap();
    assert_eq!(engine.eval::<u8>(folder.path().join("a.cell"))?, 3);

    assert_eq!(code(engine.set_language("cobol")), "osier::read::unknown_language");
    let error = engine.load("#lang cobol").unwrap_err();
    assert_eq!(error.to_string(), "<script>:1:1: there is no language `cobol`");
    assert_eq!(
        error.help(),
        Some("the languages at hand are: scheme, zlisp, cell; `#lang` also takes r7rs and sicp")
    );
    Ok(())
}

#[test]
fn no_other_language_gets_into_a_bare_engine() {
    let mut engine = Engine::bare();
    assert_eq!(code(engine.load("#lang zlisp\n(+ 1 2)")), "osier::read::unknown_language");
    assert_eq!(code(engine.load(Source::new("a.zl", "(+ 1 2)"))), "osier::syntax::unbound");
    assert_eq!(code(engine.set_language("cell")), "osier::read::unknown_language");
}

#[test]
fn each_calls_the_others_and_the_host() -> Result<()> {
    let mut engine = with_dsl(Engine::new())?;
    engine.register("host", |n: i32| n + 1)?;
    engine.load("(define (scm n) (* 2 n))")?;
    engine.load("#lang zlisp\n(defn zl [n] (scm (host n)))")?;
    engine.load("#lang cell\ncl = {:(n) host(zl(n));};")?;
    check(
        &mut engine,
        &[
            ("(list (zl 1) (cl 1) (IF #t (zl 2)))", "(4 5 6)"),
            ("#lang zlisp\n(map cl (list 1 2))", "(5 7)"),
            ("#lang zlisp\n(defmacro! when (fn* [x] x)) (when 1)", "1"),
            ("(when #t 1 2)", "2"),
        ],
    );
    let mut engine = engine.freeze()?.engine();
    assert_eq!((engine.call("zl", (3,))?, engine.call("cl", (3,))?), (8, 9));
    assert!(engine.check("(zl (cl 1))").is_empty());
    assert_eq!(engine.check("#lang zlisp\n(host)")[0].code(), "osier::run::arity");
    Ok(())
}

#[test]
fn zlisps_collections_convert() -> Result<()> {
    let mut engine = Engine::new();
    engine.set_language("zlisp")?;
    engine.register("sum", |all: Vec<Vec<u32>>| all.concat().iter().sum::<u32>())?;
    assert_eq!(engine.eval::<u32>("(sum [[1 2] (list 3)])")?, 6);
    assert_eq!(engine.eval::<BTreeMap<String, u8>>("{:a 1}")?, [("a".into(), 1)].into());
    let Serde::<serde_json::Value>(data) = engine.eval("(list {:tags [:x nil]})")?;
    assert_eq!(data, json!([{ "tags": ["x", null] }]));
    engine.set("order", Serde(json!({ "lines": [5, 6] })))?;
    assert_eq!(engine.eval::<u8>("(first (get order \"lines\"))")?, 5);
    Ok(())
}

#[test]
fn reloading_replaces_or_else_changes_nothing() -> Result<()> {
    for (name, define, mistake) in
        [("a.zl", "(def! n N)", "(let* 1)"), ("a.cell", "n = N;", "n = 0;")]
    {
        let mut engine = Engine::new();
        let script = |n, rest| Source::new(name, format!("{} {rest}", define.replace('N', n)));
        engine.load(script("1", ""))?;
        engine.load(script("2", ""))?;
        assert!(engine.load(script("3", mistake)).is_err());
        let later = engine.compile(script("4", ""))?;
        assert_eq!(engine.get::<u8>("n")?, 2, "{name}");
        engine.call::<()>(&later, ())?;
        assert_eq!(engine.get::<u8>("n")?, 4, "{name}");
    }
    let mut engine = Engine::new();
    engine.load("#lang zlisp\n(defn flip [a b] (list b a)) (defmacro! back (fn* [a b] (flip a b))) (def! n (back 1 -))")?;
    assert_eq!(engine.get::<i8>("n")?, -1);
    Ok(())
}
