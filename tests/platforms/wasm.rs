//! What only WebAssembly lacks: a clock, files, an environment, and a stack that grows.

use std::time::Duration;

use osier::reader::Options;
use osier::{Engine, Grant, Limits, Source, Value};

use crate::exports::note;
use crate::shapes::{DEEP, WIDE};
use crate::{code, message, show};

#[test]
fn without_a_clock_the_time_is_an_error() {
    let mut engine = Engine::new();
    engine.grant(Grant::Clock);
    for script in ["(current-second)", "(current-jiffy)", "(import (srfi 19)) (current-date)"] {
        assert!(message(engine.load(script)).contains("has no clock"), "{script}");
    }
    engine.set_limits(Limits::default().timeout(Duration::from_secs(1)));
    assert!(message(engine.load("(let spin () (spin))")).contains("needs a clock"));
}

#[test]
fn the_hosts_clock_tells_the_date() {
    let mut engine = Engine::new();
    engine.grant(Grant::Clock);
    assert_eq!(show(&mut engine, "(import (srfi 19)) (< 2024 (date-year (current-date)))"), "#t");
}

#[test]
fn there_are_no_files_and_no_environment() {
    let mut engine = Engine::new();
    engine.grant(Grant::Files);
    engine.grant(Grant::Process);
    assert_eq!(code(engine.load("(open-input-file \"a\")")), "osier::run::file");
    assert_eq!(show(&mut engine, "(get-environment-variables)"), "()");
    assert!(engine.start_profiling().is_err());
}

#[test]
fn endless_growth_meets_a_limit() {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().memory(usize::MAX));
    let hoard = "(let grow ((all '())) (grow (cons (make-bytevector 100000000) all)))";
    assert!(code(engine.load(hoard)).ends_with("memory"));
    assert_eq!(show(&mut engine, "(+ 1 2)"), "3");
}

/// Whether `program` gives `size`. If not, it must be refused as too deep.
fn fits(name: &str, size: usize, program: String) -> bool {
    note(&format!("{name}, {size}"));
    let (mut engine, source) = (Engine::new(), Source::new("a", program));
    engine.check(&source);
    match engine.eval::<usize>(&source) {
        Ok(value) => assert_eq!(value, size),
        Err(error) => {
            let limits = ["osier::limit::nesting", "osier::limit::code_depth"];
            assert!(limits.contains(&error.code()), "{error}");
            return false;
        }
    }
    true
}

#[test]
fn deep_source_meets_the_nesting_limit() {
    for (name, shape) in DEEP {
        assert!(fits(name, 40, shape(40)));
        for size in [60, 80, 124, Options::DEFAULT_MAX_DEPTH - 10] {
            fits(name, size, shape(size));
        }
        assert!(!fits(name, 20_000, shape(20_000)));
    }
}

#[test]
fn wide_source_runs_or_meets_the_nesting_limit() {
    for (name, shape) in WIDE {
        assert!(fits(name, 100, shape(100)));
        for size in [Options::DEFAULT_MAX_DEPTH - 10, 5000] {
            fits(name, size, shape(size));
        }
    }
}

#[test]
fn the_other_languages_meet_the_nesting_limit() {
    for size in [50, 80, 125, 250, 20_000] {
        let (open, close) = ("(+ 1 ".repeat(size), ")".repeat(size));
        for program in [
            format!("#lang zlisp\n{open}0{close}"),
            format!("#lang cell\n{}0;", "1 + ".repeat(size)),
            format!("#lang cell\n{}{size}{};", "{".repeat(size), ";}()".repeat(size)),
        ] {
            assert!(fits(&program[..16], size, program.clone()) || size > 50);
        }
    }
}

#[test]
fn deep_data_is_handled_or_refused() {
    let mut engine = Engine::new();
    let nest = "(define (nest) (do ((i 0 (+ i 1)) (x 0 (vector x))) ((= i 50000) x)))";
    engine.load(nest).unwrap();
    assert_eq!(show(&mut engine, "(equal? (nest) (nest))"), "#t");
    assert_eq!(show(&mut engine, "(nest)").len(), 150_001);
    assert_eq!(code(engine.load("(eval (list 'quote (nest)))")), "osier::run::out_of_range");
    let read = "(read (open-input-string (make-string 50000 #\\()))";
    assert_eq!(code(engine.load(read)), "osier::limit::nesting");
    let regexp = "(import (srfi 115))
        (define (deep n) (regexp (do ((i 0 (+ i 1)) (x \"a\" (list '$ x))) ((= i n) x))))";
    engine.load(regexp).unwrap();
    assert_eq!(show(&mut engine, "(regexp-matches? (deep 240) \"a\")"), "#t");
    assert_eq!(code(engine.load("(deep 50000)")), "osier::run::regexp");
}
