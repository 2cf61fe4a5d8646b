//! Seeded properties of the whole pipeline. `CASES` and `SEED` try more of them.

use std::fs;

use fastrand::Rng;
use osier_eval::{Env, Limits};
use osier_reader::{Options, Source, Tokens};

use super::{limited, source};
use crate::cases::{assert_harmless, seeds};

fn modest() -> Env {
    limited(Limits::default().fuel(5_000).memory(16 << 20))
}

/// Each case is a few lines of a program test, with some tokens or bytes changed.
#[test]
fn any_bytes_give_a_result_or_a_diagnostic() {
    let topics = [
        "syntax/binding",
        "syntax/quasiquote",
        "macros/patterns",
        "macros/define-macro",
        "records/records",
        "libraries/declarations",
        "control/dynamic-wind",
        "exceptions/handlers",
    ];
    let text =
        topics.map(|topic| fs::read_to_string(format!("programs/{topic}.scm")).unwrap()).concat();
    let forms = osier_reader::read(&source(&text)).unwrap();
    let atoms: Vec<_> = Tokens::new(&text, Options::default())
        .map(|token| token.text())
        .filter(|text| !text.starts_with([';', ' ', '(', ')']))
        .collect();
    for seed in seeds(400) {
        let mut rng = Rng::with_seed(seed);
        let mut bytes = Vec::new();
        for form in forms[rng.usize(..forms.len())..].iter().take(3) {
            for token in Tokens::new(form.span.text(), Options::default()) {
                match rng.u8(..) {
                    0 => bytes.push(rng.u8(..)),
                    1..16 if !token.text().ends_with(['(', ')']) => {
                        bytes.extend(format!(" {} ", atoms[rng.usize(..atoms.len())]).bytes())
                    }
                    _ => bytes.extend(token.text().bytes()),
                }
            }
        }
        let mut env = modest();
        assert_harmless(
            || format!("seed {seed}: {}", String::from_utf8_lossy(&bytes)),
            || {
                let program = Source::decode("a.scm", &bytes)?;
                env.check(&program);
                env.run(&program).and_then(|value| env.write(&value))
            },
        );
    }
}

/// An expression that makes a datum without the reader's help.
fn maker(rng: &mut Rng, depth: u8) -> String {
    let character = |rng: &mut Rng| {
        let marks: Vec<_> = "|\\\"#.+-1ei;' \n\r\t\0\u{85}\u{a0}\u{feff}“λ".chars().collect();
        let choices = [rng.char(..), rng.char(..'\u{100}'), marks[rng.usize(..marks.len())]];
        format!("(integer->char {})", u32::from(choices[rng.usize(..4).min(2)]))
    };
    let several = |rng: &mut Rng, item: &dyn Fn(&mut Rng) -> String| {
        (0..rng.u8(..4)).map(|_| item(rng)).collect::<Vec<_>>().join(" ")
    };
    let part = |rng: &mut Rng| maker(rng, depth - 1);
    match rng.u8(..if depth == 0 { 9 } else { 18 }) {
        0 => format!("(* {} {})", rng.i64(..), rng.i128(..) >> rng.u8(..128)),
        1 => format!("(/ {} {})", rng.i64(..), rng.u64(1..)),
        2 => format!("(* {}. (expt 2. {}))", rng.i64(..) >> rng.u8(..64), rng.i32(-1100..1100)),
        3 => format!(
            "(make-rectangular (/ {} 3.) (/ {}. {}.))",
            rng.i8(..),
            rng.i8(-1..2),
            rng.u8(..3)
        ),
        4 => character(rng),
        5 => format!("(string {})", several(rng, &character)),
        6 | 7 => format!("(string->symbol (string {}))", several(rng, &character)),
        8 => format!("(bytevector {})", several(rng, &|rng| rng.u8(..).to_string())),
        9..12 => format!("(list {})", several(rng, &part)),
        12 | 13 => format!("(vector {})", several(rng, &part)),
        14 => format!("(cons {} {})", part(rng), part(rng)),
        15 => format!("(let ((x {})) (list 'quote x x))", part(rng)),
        16 => format!("(circular-list {} {})", part(rng), part(rng)),
        _ => format!("(let ((v (vector 0 {}))) (vector-set! v 0 (list v)) v)", part(rng)),
    }
}

#[test]
fn what_is_written_reads_back() {
    let mut env = Env::new();
    let definition = "(define (reads-back? x)
        (every (lambda (write)
                 (let ((port (open-output-string)))
                   (write x port)
                   (equal? x (read (open-input-string (get-output-string port))))))
               (list write write-shared)))";
    env.run(&source(definition)).unwrap();
    for seed in seeds(1000) {
        let maker = maker(&mut Rng::with_seed(seed), 3);
        assert_eq!(
            super::outcome(&mut env, &format!("(reads-back? {maker})")),
            "#t",
            "seed {seed}: {maker}"
        );
    }
}
