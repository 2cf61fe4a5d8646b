//! Each route by which `eval_exp` could change a binding.

use osier_eval::{Env, Grant, eval_exp};
use osier_reader::{Source, read};

const IMPURE: &str = "osier::run::impure";

const RULES: &str = "
(define n 0)
(define-library (tally)
  (export total add!)
  (import (scheme base))
  (begin (define total 0) (define (add!) (set! total (+ total 1)))))
(define-library (unused) (export fresh) (import (scheme base)) (begin (define fresh 1)))
(import (tally))
(define (bump! . ignored) (set! n (+ n 1)))
(define-values (peek tick!)
  (let ((count 0)) (values (lambda () count) (lambda () (set! count (+ count 1))))))
(define-syntax zero (syntax-rules () ((_) 0)))
(define-macro (bump-while-expanding) (bump!) 1)
(define level (make-parameter 0))
(define noisy (make-parameter 0 (lambda (x) (unless (eqv? x 0) (bump!)) x)))
(define later (delay (bump!)))
(define redefine (call/cc values))
(define reassign (let ((k (call/cc values))) (unless (procedure? k) (bump!)) k))
(define cell (vector #f))";

/// Shows every binding that a test tries to change.
const STATE: &str = "(list (map car (env)) n (peek) total (zero) (level) (noisy) (car '(1))
                           (procedure? redefine) (current-output-port))";

fn rules() -> Env {
    let mut env = Env::new();
    env.grant(Grant::Files);
    env.run(&Source::new("rules.scm", RULES)).unwrap();
    env
}

/// The written value, or the code of the error.
fn evaluate_purely(env: &mut Env, text: &str) -> String {
    let tree = env.lower(&read(&Source::new("guest.scm", text)).unwrap()[0]).unwrap();
    eval_exp(&tree, env)
        .map_or_else(|error| error.code().into(), |value| env.write(&value).unwrap())
}

fn state(env: &mut Env) -> String {
    let value = env.run(&Source::new("state.scm", STATE)).unwrap();
    env.write(&value).unwrap()
}

/// Evaluates each expression twice, as code that has run is compiled, and checks its outcome and
/// that no binding has changed.
#[track_caller]
fn check(expected: &str, expressions: &[&str]) {
    for text in expressions {
        let mut env = rules();
        let before = state(&mut env);
        for _ in 0..2 {
            assert_eq!(evaluate_purely(&mut env, text), expected, "{text}");
            assert_eq!(state(&mut env), before, "{text}");
        }
    }
}

#[test]
fn assignment() {
    check(IMPURE, &["(set! n 1)", "(set! car cdr)", "(let loop ((i 0)) (set! n i) (loop 1))"]);
}

#[test]
fn definition() {
    check(IMPURE, &["(define m 1)", "(define n 1)", "(val m 1)", "(begin 1 (define m 1))"]);
    check(
        IMPURE,
        &["(define-values (m) 1)", "(define-record-type t (make) t?)", "(import (unused))"],
    );
}

#[test]
fn calls() {
    check(IMPURE, &["(bump!)", "(apply bump! '())", "(map bump! '(1))", "(sort '(1 2) bump!)"]);
    check(IMPURE, &["(call-with-values values bump!)", "(force later)"]);
    check(IMPURE, &["(hash-table-set! (make-hash-table = bump!) 1 2)"]);
}

#[test]
fn variables_of_closures_and_libraries() {
    check(IMPURE, &["(tick!)", "(add!)", "(eval '(add!) (environment '(tally)))"]);
}

#[test]
fn load() {
    check(
        IMPURE,
        &["(load \"programs/eval/files/definitions.scm\")", "(for-each load '(\"absent\"))"],
    );
}

#[test]
fn eval() {
    check(IMPURE, &["(eval '(set! n 1))", "(eval '(define m 1))", "(eval '(eval '(bump!)))"]);
    check(IMPURE, &["(eval '(define-syntax zero (syntax-rules () ((_) 1))))"]);
    check(IMPURE, &["(eval '(import (rename (scheme base) (cdr car))))"]);
    check(IMPURE, &["(eval '(define-library (tally)))", "(environment '(unused))"]);
}

#[test]
fn procedural_macros() {
    check(IMPURE, &["(eval '(bump-while-expanding))", "(eval '(define-macro (zero) 1))"]);
    check(IMPURE, &["(eval '(let () (define-macro (m) (set! n 1)) (m)))"]);
}

#[test]
fn continuations() {
    check(IMPURE, &["(redefine 1)", "(reassign 1)", "(call/cc bump!)"]);
    check(IMPURE, &["(call/cc (lambda (k) (dynamic-wind values k bump!)))"]);
}

#[test]
fn handlers() {
    check(IMPURE, &["(with-exception-handler bump! (lambda () (raise-continuable 1)))"]);
    check(IMPURE, &["(guard (e (#t (bump!))) (bump!))"]);
    check("caught", &["(guard (e (#t 'caught)) (bump!))"]);
}

#[test]
fn parameters() {
    check("1", &["(parameterize ((level 1)) (level))"]);
    check(
        "osier::run::uncaught",
        &["(parameterize ((level 1) (current-output-port (open-output-string))) (raise 1))"],
    );
    check(IMPURE, &["(level 1)", "(parameterize ((noisy 1)) 1)"]);
}

#[test]
fn the_list_of_bindings_is_a_copy() {
    check("1", &["(begin (set-cdr! (assq 'n (env)) 1) 1)"]);
}

#[test]
fn an_expression_may_assign_its_own_variables() {
    check("2", &["(let ((i 0)) (for-each (lambda (x) (set! i (+ i 1))) '(a b)) i)"]);
    check("2", &["(let () (define n 1) (set! n 2) n)", "(eval '(let ((i 0)) (set! i 2) i))"]);
}

#[test]
fn the_variables_of_one_evaluation_are_closed_to_the_next() {
    let mut env = rules();
    evaluate_purely(&mut env, "(let ((i 0)) (vector-set! cell 0 (lambda () (set! i 1))))");
    assert_eq!(evaluate_purely(&mut env, "((vector-ref cell 0))"), IMPURE);
}

#[test]
fn statements_may_assign_again_afterwards() {
    let mut env = rules();
    assert_eq!(evaluate_purely(&mut env, "(bump!)"), IMPURE);
    env.run(&Source::new("next.scm", "(bump!) (tick!)")).unwrap();
    assert_eq!(evaluate_purely(&mut env, "(list n (peek))"), "(1 1)");
}

/// What a program might try, to leave a mark. `NAME` and `OTHER` stand for variables.
const ATTEMPTS: [&str; 12] = [
    "(import (rename (only (scheme base) cdr) (cdr NAME))) NAME",
    "(import (rename (tally) (total NAME))) (lambda () NAME)",
    "(if #f (set! NAME 1))",
    "(set! NAME OTHER)",
    "(define NAME OTHER)",
    "(define-syntax NAME (syntax-rules () ((_ x) 0)))",
    "(define-values (NAME OTHER) (values 1 2))",
    "(define-record-type thing (NAME x) OTHER (x x))",
    "(eval '(import (rename (only (scheme base) >) (> NAME))))",
    "(eval 'NAME (environment '(rename (only (scheme base) list) (list NAME))))",
    "(lambda () (set! NAME (OTHER)))",
    "(list (early-car) (early-length) NAME)",
];

#[test]
fn after_a_pure_or_a_refused_evaluation_all_is_as_before() {
    const NAMES: [&str; 6] = ["car", "length", "<", "n", "bump!", "missing"];
    let program = NAMES.iter().fold(RULES.to_string(), |program, name| {
        format!(
            "{program} (define (early-{name}) (string? 0) (guard (e (#t 'fails)) ({name} '(1 2))))"
        )
    });
    let observe = |engine: &mut osier::Engine| {
        let probes =
            NAMES.iter().flat_map(|name| [format!("(early-{name})"), format!("({name} '(1 2))")]);
        let seen = probes.chain([STATE.into()]).map(|probe| {
            let outcome = engine.eval(probe).and_then(|value| engine.write(&value));
            (outcome.map_err(|error| error.to_string()), engine.fuel_spent())
        });
        (Vec::from_iter(seen), engine.names())
    };
    let loaded = || {
        let mut engine = osier::Engine::new();
        engine.load(&*program).unwrap();
        engine
    };
    let untouched = observe(&mut loaded());
    for seed in crate::cases::seeds(100) {
        let (mut rng, mut engine, mut tried) =
            (fastrand::Rng::with_seed(seed), loaded(), Vec::new());
        for _ in 0..4 {
            let [name, other] = [(); 2].map(|()| rng.choice(NAMES).unwrap());
            let attempt =
                rng.choice(ATTEMPTS).unwrap().replace("NAME", name).replace("OTHER", other);
            let way = rng.u8(0..4);
            match way {
                0 => _ = engine.purely(|it| it.eval::<()>(&*attempt)),
                1 => {
                    _ = engine
                        .purely(|it| it.compile(&*attempt).and_then(|it2| it.call::<()>(&it2, ())))
                }
                2 => _ = engine.check(&*attempt),
                _ => assert!(engine.eval::<()>(format!("(begin {attempt} (if))")).is_err()),
            }
            tried.push((way, attempt));
        }
        assert!(observe(&mut engine) == untouched, "seed {seed}: {tried:#?}");
    }
}

#[test]
fn compiling_an_import_changes_no_procedure() {
    let mut engine = osier::Engine::new();
    engine.load("(define (less? a b) (string? a) (< a b))").unwrap();
    engine.compile("(import (rename (only (scheme base) >) (> <))) <").unwrap();
    assert!(engine.call::<bool>("less?", (1, 2)).unwrap());
}
