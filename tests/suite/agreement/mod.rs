//! Generated programs mean the same to a reference evaluator and to the VM in each of its modes.
//!
//! `CASES=20000 SEED=1000 cargo test -p osier-tests agreement` tries more of them, and others. A
//! program that fails is cut down before it is shown.

mod generator;
mod reference;
mod shrink;

use std::panic::catch_unwind;

use generator::Grammar;
use osier_eval::{Env, Limits, eval};
use osier_reader::{Diagnostic, ErrorKind, Source};
use osier_stdlib::{BUILTINS, Io};
use osier_vm::tier::Mode::{AtOnce, Contrary, Early};

use crate::cases::seeds;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    Plain,
    Optimised,
    Stressed,
}

/// What came of one top-level form.
#[derive(Debug, PartialEq)]
struct Outcome {
    output: String,
    /// The written value, if the form did not fail.
    value: Option<String>,
}

#[test]
fn generated_programs_agree() {
    let grammar = Grammar::new();
    let (mut forms, mut compared, mut failed) = (0, 0, 0);
    for seed in seeds(250) {
        let program = grammar.program(seed);
        let outcomes = compare(&program).unwrap_or_else(|difference| {
            let is_well_formed = |text: &str| Env::new().lower_program(&source(text)).is_ok();
            assert!(is_well_formed(&program), "seed {seed} is ill-formed:\n{program}");
            let small =
                shrink::shrink(&program, |text| is_well_formed(text) && compare(text).is_err());
            panic!(
                "seed {seed}: {difference}\n\nCut down:\n{small}\n{}",
                compare(&small).unwrap_err()
            )
        });
        forms += program.lines().count();
        compared += outcomes.len();
        failed += outcomes.iter().filter(|outcome| outcome.value.is_none()).count();
    }
    // Programs that stop early would agree too easily.
    println!("{forms} forms, {compared} compared, {failed} ending in an error");
    assert!(compared * 10 > forms * 8 && failed * 10 < compared);
}

#[test]
fn generated_programs_agree_with_machine_code_also_in_fuel() {
    let grammar = Grammar::new();
    for seed in seeds(12) {
        let program = grammar.program(seed);
        if let Err(difference) = compare_tiers(&program) {
            let is_well_formed = |text: &str| Env::new().lower_program(&source(text)).is_ok();
            let small = shrink::shrink(&program, |text| {
                is_well_formed(text) && compare_tiers(text).is_err()
            });
            panic!(
                "seed {seed}: {difference}\n\nCut down:\n{small}\n{}",
                compare_tiers(&small).unwrap_err()
            );
        }
    }
}

/// Compares all that can be told of each form: its output, its value or whole error, and its fuel.
fn compare_tiers(program: &str) -> Result<(), String> {
    let run = |mode, is_stressed| {
        let mut env = prepared(is_stressed);
        env.set_native_mode(mode);
        let trees = env.lower_program(&source(program)).unwrap();
        let outcomes = trees.iter().map(|tree| {
            let (value, fuel) = (eval(tree, &mut env), env.fuel_spent());
            let value = value.and_then(|value| env.write(&value));
            let is_whole = !value.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit);
            let output = env.enter(|cx| cx.state::<Io>().take_output());
            is_whole.then(|| (output, value.map_err(|error| format!("{error:#}")), fuel))
        });
        // Where a limit stops a form is not the same, so neither is what follows.
        Vec::from_iter(outcomes.map_while(|outcome| outcome))
    };
    let expected = run(None, false);
    for (mode, is_stressed) in [(AtOnce, false), (Early, false), (Contrary, false), (Early, true)] {
        let found = catch_unwind(|| run(Some(mode), is_stressed))
            .map_err(|_| format!("{mode:?} panicked"))?;
        if let Some(form) = (0..=expected.len()).find(|&form| expected.get(form) != found.get(form))
        {
            return Err(format!(
                "line {}\nInterpreted: {:?}\n{mode:?}: {:?}",
                form + 1,
                expected.get(form),
                found.get(form)
            ));
        }
    }
    Ok(())
}

fn prepared(is_stressed: bool) -> Env {
    let mut env = Env::new();
    env.set_limits(Limits::default().fuel(2_000_000).memory(64 << 20));
    env.enter(|cx| cx.state::<Io>().capture_output());
    if is_stressed {
        env.enable_stress();
    }
    env
}

#[test]
fn the_reference_follows_the_standard() {
    let cases = [
        ("(* 4294967296 4294967296)", "18446744073709551616"),
        ("(let ((x 1)) (list x (begin (set! x 2) x)))", "(1 2)"),
        ("(let ((n 0)) (let ((k (call/cc values))) (set! n (+ n 1)) (if (< n 3) (k k) n)))", "3"),
        ("(guard (e (#t (list e))) (guard (e ((symbol? e) 0)) (raise 1)))", "(1)"),
        ("(with-exception-handler - (lambda () (+ 1 (raise-continuable 5))))", "-4"),
    ];
    for (program, value) in cases {
        assert_eq!(compare(program).unwrap()[0].value.as_deref(), Some(value));
    }
}

fn source(text: &str) -> Source {
    Source::new("generated.scm", text)
}

/// The outcomes that all agree on, up to the first form whose meaning the standard leaves open.
fn compare(program: &str) -> Result<Vec<Outcome>, String> {
    let trees = Env::new().lower_program(&source(program)).map_err(|error| error.to_string())?;
    let expected = reference::run(&trees);
    let mut plain_errors = None;
    for mode in [Mode::Plain, Mode::Optimised, Mode::Stressed] {
        let (found, errors) = catch_unwind(|| run(program, mode, expected.len()))
            .map_err(|_| format!("{mode:?} panicked"))?;
        if let Some(form) = (0..expected.len()).find(|&form| expected[form] != found[form]) {
            let (line, expected, found) = (form + 1, &expected[form], &found[form]);
            return Err(format!("line {line}\nReference: {expected:?}\n{mode:?}: {found:?}"));
        }
        let plain_errors = plain_errors.get_or_insert_with(|| errors.clone());
        if *plain_errors != errors {
            return Err(format!("Plain: {plain_errors:#?}\n{mode:?}: {errors:#?}"));
        }
    }
    Ok(expected)
}

/// The outcomes of the first `count` forms, and the place and message of each error.
fn run(program: &str, mode: Mode, count: usize) -> (Vec<Outcome>, Vec<String>) {
    let mut env = prepared(mode == Mode::Stressed);
    env.set_optimise(mode != Mode::Plain);
    let (mut outcomes, mut errors) = (Vec::new(), Vec::new());
    for tree in &env.lower_program(&source(program)).unwrap()[..count] {
        let value = eval(tree, &mut env).and_then(|value| env.write(&value));
        errors.extend(value.as_ref().err().map(describe));
        let output = env.enter(|cx| cx.state::<Io>().take_output());
        outcomes.push(Outcome { output, value: value.ok() }.without_opaque_details());
    }
    (outcomes, errors)
}

/// Only the optimiser keeps the frame that makes a tail call of a standard procedure in Scheme, so
/// only the errors of builtins have the same place in every mode.
fn describe(error: &Diagnostic) -> String {
    let is_builtin = |name| BUILTINS.iter().copied().flatten().any(|builtin| builtin.name == name);
    match error.message().split_once(": ") {
        Some((culprit, _)) if is_builtin(culprit) => error.to_string(),
        _ => error.message().into(),
    }
}

impl Outcome {
    /// Writes each `#<...>` as `#<>`, since the standard gives such values no notation.
    fn without_opaque_details(self) -> Outcome {
        let plain = |text: &str| {
            let mut pieces = text.split("#<");
            let first = pieces.next().unwrap_or_default().to_owned();
            pieces.fold(first, |text, piece| {
                text + "#<>" + piece.split_once('>').map_or("", |(_, rest)| rest)
            })
        };
        Outcome { output: plain(&self.output), value: self.value.as_deref().map(plain) }
    }
}
