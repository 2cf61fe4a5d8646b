//! Sizes and indexes that do not fit in 32 bits, or whose bytes do not.

use osier::{Engine, Limits, Value};

#[test]
fn a_large_size_or_index_does_not_wrap_around() {
    let mut engine = Engine::new();
    engine.set_limits(Limits::default().memory(16 << 20).fuel(10_000_000));
    for size in [(1u64 << 29) + 1, (1 << 30) + 1, (1 << 31) + 1, (1 << 32) - 1, (1 << 32) + 1] {
        for script in [
            "(make-vector N)",
            "(make-string N #\\a)",
            "(make-string N #\\λ)",
            "(make-bytevector N)",
            "(make-list N)",
            "(iota N)",
            "(import (srfi 4)) (make-f64vector N)",
            "(string-pad \"a\" N)",
            "(expt 3 N)",
            "(arithmetic-shift 1 N)",
            "(vector-ref (vector 1 2) N)",
            "(vector-set! (vector 1 2) N 0)",
            "(string-ref \"ab\" N)",
            "(bytevector-u8-ref (bytevector 1 2) N)",
            "(list-ref '(1 2) N)",
            "(substring \"ab\" 0 N)",
            "(vector-copy! (vector 1 2) N #(1))",
            "(bytevector-copy! (bytevector 1 2) N #u8(1))",
            "(string-copy! (make-string 2) N \"a\")",
            "(integer->char N)",
        ] {
            let script = script.replace('N', &size.to_string());
            let code = crate::code(engine.eval::<Value>(&*script));
            let refusals = ["::memory", "::fuel", "::out_of_range", "::wrong_type"];
            assert!(refusals.iter().any(|it| code.ends_with(it)), "{script}: {code}");
        }
    }
    assert_eq!(crate::show(&mut engine, "(arithmetic-shift 8 (- (+ (expt 2 32) 1)))"), "0");
}
