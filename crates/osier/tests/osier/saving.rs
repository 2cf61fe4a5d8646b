//! Data is saved in one engine, and restored in another.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;
use osier::*;
use serde::{Deserialize, Serialize};

use crate::{check, code, message, stressed};

#[derive(Object, Serialize, Deserialize, Clone, PartialEq, Eq, Hash, Default)]
#[osier(save, hash)]
struct Bag {
    pub coins: u32,
    items: BTreeMap<String, Option<u8>>,
}

#[derive(Object)]
struct Socket;

const TYPES: &str = "
    (define-record-type point (make-point x y) point? (x point-x) (y point-y set-point-y!))
    (define-record-type box (box content) box? (content unbox))";

/// It has a value of each kind. `saved-v1.bin` is this, and must never be written again.
const SAMPLE: &str = r#"
    (let ((table (make-hash-table)) (point (make-point 1 2)) (text (string #\λ)) (bag (new-bag 7)))
      (hash-table-set! table (list 'key text) point)
      (set-point-y! point table)
      (vector #f #t '() (json-null) (if #f #f) (eof-object) #\a -5 -0.0 (expt -7 41) 2/3 1/2+3.5i
              text text 'name (gensym) '#:key #u8(1 2) '#0=(1 . #0#) table point bag bag))"#;

fn equip(mut engine: Engine) -> Engine {
    engine.load(TYPES).unwrap();
    engine.register_class::<Bag>().unwrap();
    let items = || BTreeMap::from([("rope-end".into(), Some(1)), ("map".into(), None)]);
    engine.register("new-bag", move |coins: u32| Bag { coins, items: items() }).unwrap();
    engine.register("new-socket", || Socket).unwrap();
    engine
}

fn engine() -> Engine {
    equip(Engine::new())
}

fn save(engine: &mut Engine, script: &str) -> Result<Vec<u8>> {
    engine.eval::<Value>(script).and_then(|value| engine.save(&value))
}

/// `engine`, with what `bytes` hold as `it`.
fn restored(mut engine: Engine, bytes: &[u8]) -> Engine {
    let value = engine.restore(bytes).unwrap();
    engine.set("it", value).unwrap();
    engine
}

/// `body` in an envelope that is in order.
fn sealed(body: &[u8]) -> Vec<u8> {
    let bytes = [b"\x89OSIER\x01\x00", &(body.len() as u64).to_le_bytes()[..], body].concat();
    [&bytes[..], &crc32fast::hash(&bytes).to_le_bytes()].concat()
}

fn check_sample(bytes: &[u8]) {
    let mut engine = restored(equip(stressed()), bytes);
    engine.load("(define (at index) (vector-ref it index))").unwrap();
    check(
        &mut engine,
        &[
            ("(map at '(0 1 2 6 7 8 10 11))", r"(#f #t () #\a -5 -0.0 2/3 1/2+3.5i)"),
            ("(map at '(12 14 16 17 18))", r#"("λ" name #:key #u8(1 2) #0=(1 . #0#))"#),
            (
                "(equal? (map at '(3 4 5 9)) (list (json-null) (if #f #f) (eof-object) (expt -7 41)))",
                "#t",
            ),
            (
                "(list (eq? (at 12) (at 13)) (eq? (at 21) (at 22)) (eq? (at 14) 'name))",
                "(#t #t #t)",
            ),
            ("(eq? (at 15) (string->symbol (symbol->string (at 15))))", "#f"),
            (r#"(eq? (hash-table-ref (at 19) '(key "λ")) (at 20))"#, "#t"),
            ("(list (point-x (at 20)) (eq? (point-y (at 20)) (at 19)))", "(1 #t)"),
            ("(equal? (at 21) (new-bag 7))", "#t"),
        ],
    );
}

#[test]
fn every_kind_comes_back() -> Result<()> {
    check_sample(&save(&mut equip(stressed()), SAMPLE)?);
    Ok(())
}

#[test]
fn version_1_stays_readable() {
    check_sample(include_bytes!("saved-v1.bin"));
}

#[test]
fn tables_keep_their_equivalence_and_their_order() -> Result<()> {
    let script = r#"
        (let ((key (list 1)) (by-eq (make-hash-table eq?)) (by-equal (make-hash-table)))
          (hash-table-set! by-eq key 'found)
          (for-each (lambda (key) (hash-table-set! by-equal key 0)) (list 'z (new-bag 1) 'a))
          (list key by-eq by-equal))"#;
    check(
        &mut restored(engine(), &save(&mut engine(), script)?),
        &[
            ("(hash-table-ref (cadr it) (car it))", "found"),
            ("(hash-table-ref/default (cadr it) (list 1) 'absent)", "absent"),
            ("(hash-table-ref (caddr it) (new-bag 1))", "0"),
            ("(hash-table-keys (caddr it))", "(z #<bag> a)"),
        ],
    );
    Ok(())
}

#[test]
fn record_types_are_found_in_libraries_and_snapshots() -> Result<()> {
    let library = |name| {
        format!(
            "(define-library ({name}) (export make value) (import (scheme base))
               (begin (define-record-type cell (make value) #f (value value))))
             (import (prefix ({name}) {name}:))"
        )
    };
    let start = || {
        let mut engine = engine();
        engine.load(library("a") + &library("b"))?;
        Ok::<_, Error>(engine.freeze()?.engine())
    };
    let bytes = save(&mut start()?, "(list (a:make 1) (b:make 2) (box 3))")?;
    let script = "(list (a:value (car it)) (b:value (cadr it)) (unbox (caddr it)))";
    check(&mut restored(start()?, &bytes), &[(script, "(1 2 3)")]);
    Ok(())
}

#[test]
fn a_record_from_before_a_reload_gets_the_new_type() -> Result<()> {
    let mut engine = engine();
    engine.load("(define old (make-point 1 2)) (define old-x point-x)")?;
    engine.load(TYPES)?;
    engine.load("(define older-x old-x)")?;
    let bytes = save(&mut engine, "old")?;
    check(&mut restored(engine, &bytes), &[("(list (point? old) (point-x it))", "(#f 1)")]);
    Ok(())
}

#[test]
fn what_is_frozen_is_saved_and_comes_back_as_a_copy() -> Result<()> {
    let mut first = engine();
    first.load("(define data (json-object 'a (vector 1)))")?;
    let snapshot = first.freeze()?;
    let bytes = save(&mut snapshot.engine(), "data")?;
    let script = "(vector-set! it.a 0 2) (list it.a data.a)";
    check(&mut restored(snapshot.engine(), &bytes), &[(script, "(#(2) #(1))")]);
    Ok(())
}

#[test]
fn the_collections_of_zlisp_come_back() -> Result<()> {
    let bytes = save(&mut engine(), "#lang zlisp\n{:a [1 2] \"b\" (atom 3)}")?;
    let script = "#lang zlisp\n(+ (nth (get it :a) 1) (deref (get it \"b\")))";
    assert_eq!(restored(engine(), &bytes).eval::<u8>(script)?, 5);
    Ok(())
}

#[test]
fn what_is_no_data_is_refused_by_its_path() {
    for (script, expected) in [
        ("(list (make-promise 1))", "at `0`: cannot save a record of type promise"),
        ("(let () (define-record-type t (t) #f) (t))", "cannot save a record of type t"),
        ("car", "cannot save the procedure"),
        (
            "(json-object 'hooks (vector 1 (list 2 3 car)))",
            "at `hooks.1.2`: cannot save the procedure",
        ),
        ("`((a . 1) (on-hit . ,car))", "at `on-hit`: cannot save the procedure"),
        (
            "(make-point 1 (box (new-socket)))",
            "at `y.content`: cannot save an object of type socket",
        ),
        ("(list (open-input-string \"\"))", "at `0`: cannot save an object of type"),
        ("(list (make-hash-table (lambda (a b) #t) (lambda (a) 0)))", "at `0`: cannot save a hash"),
        ("(fold vector car (iota 9999))", "at `1.1.1.1.1.1.1.1.…`: cannot save the procedure"),
    ] {
        let message = message(save(&mut engine(), script));
        assert!(message.starts_with(expected), "{script}: {message}");
    }
}

#[test]
fn rendered() -> Result<()> {
    let (point, bag) =
        (save(&mut engine(), "(make-point 1 2)")?, save(&mut engine(), "(new-bag 1)")?);
    let changed = |index: usize| {
        let mut bytes = point.clone();
        bytes[index] += 1;
        engine().restore(&bytes).unwrap_err()
    };
    let mut other = Engine::new();
    other.load("(define-record-type point #f #f x y z)")?;
    let mut report = String::new();
    for error in [
        save(&mut engine(), "(json-object 'on-hit (list car))").unwrap_err(),
        save(&mut engine(), "(list (new-socket))").unwrap_err(),
        engine().restore(b"(define x 1)").unwrap_err(),
        engine().restore(&point[..20]).unwrap_err(),
        changed(20),
        changed(6),
        Engine::new().restore(&point).unwrap_err(),
        other.restore(&point).unwrap_err(),
        other.restore(&bag).unwrap_err(),
        engine().restore(&sealed(b"\x17\x03bag\x02")).unwrap_err(),
    ] {
        _ = writeln!(report, "{error:#}\n");
    }
    insta::assert_snapshot!(report.trim_end());
    Ok(())
}

#[test]
fn any_depth_and_any_sharing() -> Result<()> {
    for script in [
        "(iota 50000)",
        "(fold (lambda (n inner) (vector (list (box inner) n) n)) 0 (iota 20000))",
        "(fold (lambda (n inner) (json-object 'a inner 'b n)) 0 (iota 10000))",
        "(fold (lambda (n inner) (cons inner inner)) 0 (iota 500))",
    ] {
        let bytes = save(&mut engine(), script)?;
        assert!(save(&mut restored(engine(), &bytes), "it")? == bytes, "{script}");
    }
    let nested_objects = sealed(&[&b"\x17\x03bag".repeat(50_000)[..], b"\x00"].concat());
    assert_eq!(code(engine().restore(&nested_objects)), "osier::run::wrong_type");
    Ok(())
}

#[test]
fn the_limits_hold() -> Result<()> {
    let mut first = engine();
    let value: Value = first.eval("(iota 100000)")?;
    let bytes = first.save(&value)?;
    for (limits, expected) in [
        (Limits::default().fuel(50_000), "osier::limit::fuel"),
        (Limits::default().memory(2 << 20), "osier::limit::memory"),
    ] {
        let mut second = engine();
        second.set_limits(limits);
        assert_eq!(code(second.restore(&bytes)), expected);
        assert_eq!(second.eval::<u8>("(+ 1 2)")?, 3);
        first.set_limits(limits);
        assert_eq!(code(first.save(&value)), expected);
    }
    Ok(())
}

#[test]
fn a_body_that_lies_is_refused() {
    for body in [
        &b""[..],
        b"\x00\x00",
        b"\xff",
        b"\x13\xff\xff\xff\xff\xff\xff\xff\xff\x7f",
        b"\x14\x02\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01",
        b"\x14\x03\x01\x00\x00",
        b"\x09\x00",
        b"\x17\x03bag\x09\x00",
        b"\x06\x80\xb0\x03",
        b"\x0d\x01\xff",
        b"\x0b\x07\x01\x07\x00",
        b"\x12\x0c\x09\x00\x07\x01\x02",
        b"\x12\x16\x09\x00\x02",
        &[0x0b; 100_000],
        &[0x16; 100_000],
    ] {
        assert_eq!(code(engine().restore(&sealed(body))), "osier::host::damaged");
    }
    check(&mut restored(engine(), &sealed(b"\x0b\x07\x04\x07\x7a")), &[("it", "-2/3")]);
}

/// An expression whose parts may be among the first `made` of `parts`.
fn random_part(rng: &mut Rng, made: usize) -> String {
    let [a, b] = [(); 2].map(|()| format!("(vector-ref parts {})", rng.usize(..=made)));
    match rng.u8(..13) {
        0 => rng.i64(..).to_string(),
        1 => format!("{}/{}", rng.i128(..), rng.u64(1..)),
        2 => format!("(make-rectangular {:e} {})", rng.f64(), rng.i8(..)),
        3 => format!("(string (integer->char {}))", u32::from(rng.char(..))),
        4 => format!("'s{}", rng.u8(..4)),
        5 => format!("(make-bytevector {} 1)", rng.u8(..4)),
        6 => format!("(new-bag {})", rng.u8(..)),
        7 => format!("(make-point {a} {b})"),
        8 => format!("(alist->hash-table (list (cons {a} {b})) eqv?)"),
        9 => format!("(vector {a} {b} parts)"),
        10 => format!("(json-object 'a {a} 'b {b})"),
        _ => format!("(cons {a} {b})"),
    }
}

#[test]
fn random_data_comes_back_and_random_damage_is_noticed() -> Result<()> {
    let (mut first, mut second) = (engine(), engine());
    second.set_limits(Limits::default().fuel(1_000_000).memory(32 << 20));
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let mut script = String::from("(define parts (make-vector 12 '()))");
        for index in 0..12 {
            _ = write!(script, "(vector-set! parts {index} {})", random_part(rng, index));
        }
        let value: Value = first.eval(script + "parts")?;
        let bytes = first.save(&value)?;
        let copy = second.restore(&bytes)?;
        assert_eq!(second.write(&copy)?, first.write(&value)?, "seed {seed}");
        assert_eq!(second.save(&copy)?, bytes, "seed {seed}");

        for _ in 0..40 {
            assert_eq!(
                code(second.restore(&bytes[..rng.usize(..bytes.len())])),
                "osier::host::damaged"
            );
            let (mut altered, index) = (bytes.clone(), rng.usize(..bytes.len()));
            altered[index] ^= 1 << rng.u8(..8);
            let expected = if (6..8).contains(&index) { "version" } else { "damaged" };
            assert!(code(second.restore(&altered)).ends_with(expected), "seed {seed}");

            // With a checksum that matches, it is an error or else sound data.
            match second.restore(&sealed(&altered[16..altered.len() - 4])) {
                Ok(value) => _ = (second.write(&value)?, second.save(&value)?),
                Err(error) => assert_eq!(error.kind(), ErrorKind::Program, "seed {seed}"),
            }
        }
    }
    Ok(())
}

#[test]
fn numeric_vectors_keep_their_type_and_their_sharing() {
    let bytes = save(&mut engine(), "(let ((v #f64(1.5))) (list v v #s8(-1) #c64(+i)))").unwrap();
    let mut engine = restored(engine(), &bytes);
    let shown = crate::show(&mut engine, "(cons (eq? (car it) (cadr it)) (cdr it))");
    assert_eq!(shown, "(#t #f64(1.5) #s8(-1) #c64(0.0+1.0i))");
    // No type has the number 12, and three bytes are no `u16`s.
    for body in [&[24, 12, 0][..], &[24, 2, 3, 0, 0, 0]] {
        assert!(engine.restore(&sealed(body)).is_err());
    }
}
