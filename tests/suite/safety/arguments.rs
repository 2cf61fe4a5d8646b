//! No arguments make a standard procedure panic. `CASES` and `SEED` try more of them.

use fastrand::Rng;
use osier_eval::{Documentation, Env, Handle, Language, Limits, Scheme};
use osier_reader::Source;
use osier_stdlib::Io;

use crate::cases::{assert_harmless, seeds};

/// An expression for a value of each kind, and for the edges of each.
const SPECIMENS: &str = r#"0 1 2 3 -1 37 256 55296 1114112 2147483647 4294967295 2305843009213693951
    -2305843009213693952 9223372036854775808 (- (expt 10 40)) 1/2 -7/3 0.0 -0.0 2.0 0.5 1e308 5e-324
    +inf.0 -inf.0 +nan.0 1+2i +nan.0+inf.0i #t #f #\a #\λ #\null "" "abc" (string #\λ #\Σ) (make-string 3)
    'name '|| #:key '() '(1 2 3) (list 3 2.5 1) (list "b" "a") (list #\a) (cons 1 2) '((a . 1) (b))
    '((1 2) (3)) '#0=(1 . #0#) '#1=(#1#) '#2=#(#2#) #() (vector 1 2 3) #u8() (bytevector 1 2 255)
    car + < list values eq? (lambda _ #t) (lambda _ #f) (lambda _ -1) (lambda _ (values))
    (lambda _ (values 1 2)) (lambda (x) x) (make-parameter 1) (call/cc values) (delay 1) (eof-object)
    (if #f #f) (values 1 2) (guard (e (#t e)) (car 0)) (interaction-environment) (make-hash-table)
    (alist->hash-table '((1 . 2) ("a" . 3))) (make-hash-table (lambda (a b) #t) (lambda _ -1.5))
    (open-input-string "a λ (") (open-input-bytevector #u8(1 2)) (open-output-string)
    (open-output-bytevector) (current-output-port) (let ((port (open-input-string ""))) (close-port port) port)
    (make-random-source) (let () (define-record-type point (point x) #f (x x)) (point 1))"#;

/// How many of those, from the first on, are exact integers.
const INTEGERS: usize = 15;

/// A word in the names of procedures, and what those procedures take, with the SRFI that makes it.
const OPERANDS: &[(&str, u32, &str)] = &[
    ("string", 13, r#"(string-copy "ab λ")"#),
    ("vector", 133, "(vector 1 2 3)"),
    ("bytevector", 1, "(bytevector 1 2 3)"),
    ("s16vector", 4, "(s16vector 1 2 3)"),
    ("char-set", 14, "char-set:digit"),
    ("date", 19, "(make-date 0 60 59 23 31 12 9999 0)"),
    ("time", 19, "(make-time time-utc 0 1)"),
    ("stream", 41, "(stream 1 2 3)"),
    ("set", 113, "(set comparator 1 2)"),
    ("bag", 113, "(bag comparator 1 1 2)"),
    ("regexp", 115, r#"(regexp '($ (* any)))"#),
    ("regexp-match", 115, r#"(regexp-search '($ "a") "abc")"#),
    ("hash-table", 125, "(hash-table comparator 1 2)"),
    ("comparator", 128, "comparator"),
    ("fl", 144, "1.5"),
    ("mapping", 146, "(mapping comparator 1 2 3 4)"),
    ("generator", 158, "(circular-generator 1 2)"),
];

fn run(env: &mut Env, program: &str) -> Handle {
    env.set_limits(Limits::default());
    env.run(&Source::new("a.scm", program)).unwrap()
}

/// The values of [`SPECIMENS`], and then those of [`OPERANDS`].
fn specimens(env: &mut Env) -> Vec<Handle> {
    let operands = String::from_iter(OPERANDS.iter().map(|(_, srfi, text)| {
        let imports = format!("'(scheme base) '(srfi {srfi}) '(prefix (srfi 128) c:)");
        format!("(eval '(let ((comparator (c:make-default-comparator))) {text}) (environment {imports}))")
    }));
    let row = run(env, &format!("(vector {SPECIMENS} {operands})"));
    env.enter(|cx| {
        let row = cx.value(&row).unwrap().cast::<osier_runtime::Vector<'_>>().unwrap();
        row.iter().map(|value| cx.root(value)).collect()
    })
}

/// The call is compiled, so it tries the instructions too.
fn caller(env: &mut Env, entry: &Documentation, count: usize) -> Handle {
    let (name, params) = (entry.name.replace('@', "s16"), &"a b c d e "[..2 * count]);
    let code = format!("(lambda ({params}) ({name} {params}))");
    match entry.libraries.first().filter(|_| entry.needs_import) {
        None => run(env, &code),
        Some(library) => {
            let library = library.replace("u8", "s16");
            let imports = format!("'(only (scheme base) lambda) '(only ({library}) {name})");
            run(env, &format!("(eval '{code} (environment {imports}))"))
        }
    }
}

/// Changes one argument at a time of a call that has succeeded, so as to get past the first checks.
fn try_out(env: &mut Env, entry: &Documentation, specimens: &[Handle], count: usize, seed: u64) {
    let (caller, mut rng) = (caller(env, entry, count), Rng::with_seed(seed));
    let name = entry.name.replace('@', "s16");
    let operands = (specimens.len() - OPERANDS.len()..).zip(OPERANDS);
    let likely = operands.filter(|(_, operand)| name.contains(operand.0)).map(|it| it.0);
    let likely = Vec::from_iter(likely.chain([0, 1]));
    let pick = |rng: &mut Rng| match rng.u8(..6) {
        0..3 => likely[rng.usize(..likely.len())],
        3 => rng.usize(..INTEGERS),
        _ => rng.usize(..specimens.len()),
    };
    let mut accepted: Option<Vec<usize>> = None;
    env.set_limits(Limits::default().fuel(2_000).memory(16 << 20));
    for _ in 0..=12 * count {
        let fresh = Vec::from_iter((0..count).map(|_| pick(&mut rng)));
        let mut picks = accepted.clone().unwrap_or(fresh);
        if accepted.is_some() {
            let choices = if rng.bool() { INTEGERS } else { specimens.len() };
            picks[rng.usize(..count)] = rng.usize(..choices);
        }
        let args = Vec::from_iter(picks.iter().map(|&pick| specimens[pick].clone()));
        let mut is_arity_wrong = false;
        assert_harmless(
            || format!("`{name}` on specimens {picks:?}"),
            || {
                let outcome = env.call(&caller, &args);
                is_arity_wrong =
                    outcome.as_ref().is_err_and(|it| it.message().contains("but is given"));
                accepted = outcome.is_ok().then(|| picks.clone()).or(accepted.take());
                env.write(&outcome?)
            },
        );
        if is_arity_wrong {
            break;
        }
    }
}

#[test]
fn every_standard_procedure_takes_any_values() {
    let procedures = Scheme.manual().into_iter().filter(|entry| entry.kind == Some("Procedure"));
    let procedures = Vec::from_iter(procedures);
    assert!(procedures.len() > 1500);
    for seed in seeds(1) {
        let (mut env, mut rng) = (Env::new(), Rng::with_seed(seed));
        env.enter(|cx| cx.state::<Io>().capture_output());
        for some in procedures.chunks(20) {
            let specimens = specimens(&mut env);
            for (entry, count) in some.iter().flat_map(|it| (0..=5).map(move |count| (it, count))) {
                try_out(&mut env, entry, &specimens, count, rng.u64(..));
            }
        }
    }
}
