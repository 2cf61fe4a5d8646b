//! Hashing is within the limits, and its seed is hidden from programs.

use osier_eval::{Env, Language, Limits};
use osier_zlisp::ZLisp;

use super::{limited, outcome, source};
use crate::command::osier;

fn fuel(env: &mut Env, program: &str) -> u64 {
    env.run(&source(program)).unwrap_or_else(|error| panic!("{error:#}"));
    env.fuel_spent()
}

/// What it costs to put `count` keys in a table. `key` is the one for `i`.
fn fuel_for_keys(count: usize, key: &str) -> u64 {
    let mut env = limited(Limits::default());
    fuel(&mut env, &format!("(define keys (list-tabulate {count} (lambda (i) {key})))"));
    fuel(&mut env, "(define t (make-hash-table)) (for-each (cut hash-table-set! t <> 0) keys)")
}

#[test]
fn hashing_stops_as_soon_as_the_fuel_is_gone() {
    for part in [
        "(make-string 1000000 #\\λ)",
        "(make-string 1000000 #\\a)",
        "(make-bytevector 1000000)",
        "(arithmetic-shift 1 1000000)",
    ] {
        let mut env = limited(Limits::default());
        fuel(&mut env, &format!("(define key (make-vector 2047 {part}))"));
        env.set_limits(Limits::default().fuel(10_000));
        for work in ["(hash-table-ref/default (make-hash-table) key #f)", "(hash key)"] {
            assert_eq!(outcome(&mut env, work), "osier::limit::fuel", "{part}");
            assert!(env.fuel_spent() < 50_000, "{} for {part}", env.fuel_spent());
        }
    }
}

#[test]
fn chosen_keys_cost_what_ordinary_ones_do() {
    // The first word cancels the first constant of the hash that programs get.
    let prefix = r#""\xd3;\x8;\xa3;\x85;\x88;\x6a;\x3f;\x24;""#;
    let text = |prefix: &str| format!("(string-append {prefix} (string-pad (number->string i) 8))");
    let bits = |one| format!("(map (lambda (bit) (if bit {one} 0)) (bits->list i 11))");
    for (chosen, ordinary) in [
        (text(prefix), text("\"ordinary\"")),
        (bits("0.0"), bits("1.0")),
        (bits("'#()"), bits("1")),
    ] {
        let [chosen, ordinary] = [chosen, ordinary].map(|key| fuel_for_keys(2000, &key));
        assert_eq!(chosen, ordinary);
    }
    let zlisp = |prefix: &str| {
        let mut env = limited(Limits::default());
        let keys = format!("(define keys (list-tabulate 2000 (lambda (i) {})))", text(prefix));
        fuel(&mut env, &keys);
        let program = source("(reduce (fn [m key] (assoc m key 0)) {} keys)");
        env.run_translation(ZLisp.translate(&program).unwrap()).unwrap();
        env.fuel_spent()
    };
    assert_eq!(zlisp(prefix), zlisp("\"ordinary\""));
}

#[test]
fn keys_with_one_code_pay_for_each_comparison() {
    let deep = "(do ((depth 0 (+ depth 1)) (key i (list key))) ((= depth 50) key))";
    let [few, many] = [100, 400].map(|count| fuel_for_keys(count, deep));
    assert!(many > 10 * few, "{few} and {many}");
}

/// Records are hashed by their addresses, alone and as parts, and some keys have one code.
const MOVING: &str = "
    (define-record-type point (point) point?)
    (define shared (point))
    (define (bury x) (do ((depth 0 (+ depth 1)) (x x (list x))) ((= depth 50) (cons shared x))))
    (define (key i)
      (case (modulo i 50) ((0) (bury i)) ((1 2 3) (point)) ((4 5) i) (else (list \"a\" (point) i))))
    (define keys (list-tabulate 3000 key))
    (define table (make-hash-table))
    (for-each (lambda (key) (make-vector 500) (hash-table-set! table key key)) keys)
    (for-each (lambda (key) (make-vector 500) (hash-table-delete! table key)) (take keys 1000))
    (define copy (hash-table-copy table))
    (do ((i 0 (+ i 1))) ((= i 100)) (make-vector 20000))
    (list (count (lambda (key) (hash-table-exists? copy (list-copy key))) keys)
          (equal? (hash-table-keys table) (drop keys 1000)))";

#[test]
fn fuel_does_not_depend_on_collections() {
    let spent = [4 << 20, 16 << 20, 1 << 30].map(|memory| {
        let mut env = limited(Limits::default().memory(memory));
        let value = env.run(&source(MOVING)).unwrap();
        let spent = env.fuel_spent();
        assert_eq!(env.write(&value).unwrap(), "(2000 #t)");
        spent
    });
    assert_eq!(spent, [spent[0]; 3]);
}

#[test]
fn every_process_spends_the_same_fuel() {
    let maps = "(def m (reduce (fn [m i] (assoc m (str i) [i])) {} (range 500)))
        (list (= m (assoc m \"7\" 0)) (count (keys (dissoc m \"8\"))))";
    for (language, program) in [("scheme", MOVING), ("zlisp", maps)] {
        let suffices = |fuel: u64| {
            let args = ["--lang", language, "--fuel", &fuel.to_string(), "-"];
            osier(&args).stdin(program).run().status == Some(0)
        };
        // Each run has a seed of its own.
        let least = (0..22).rev().fold(0, |least, bit| {
            if suffices(least | 1 << bit) { least } else { least | 1 << bit }
        }) + 1;
        assert!((0..3).all(|_| suffices(least) && !suffices(least - 1)), "{language}");
    }
}

#[test]
fn the_codes_that_programs_get_are_fixed() {
    let program = r#"(list (string-hash "osier") (hash "λ") (hash '(1 2.5 #(a "b") #u8(3))))"#;
    assert_eq!(
        outcome(&mut limited(Limits::default()), program),
        "(1875862051 778660079 744454702)"
    );
}

#[test]
fn a_long_text_has_one_code_however_it_is_stored() {
    let program = "(define narrow (make-string 70000 #\\a)) (define wide (make-string 70000 #\\λ))
        (string-fill! wide #\\a) (define table (make-hash-table)) (hash-table-set! table narrow 1)
        (list (hash-table-ref table wide) (= (hash narrow) (hash wide)))";
    assert_eq!(outcome(&mut limited(Limits::default()), program), "(1 #t)");
}
