//! Work on a whole array or collection in one builtin.

use osier_eval::{Env, Language, Limits, Scheme};
use osier_runtime::{Cause, Cx, Heap, Limit, Result, Value};
use osier_zlisp::ZLisp;

use super::{limited, outcome, source};

/// More elements than are covered between two looks for a stop.
const LONG: usize = 600_000;

#[test]
fn an_interrupt_stops_a_pass_that_is_paid_for() {
    let passes: [for<'h> fn(Cx<'h>) -> Result<()>; 5] = [
        |cx| cx.make_vector(LONG, Value::NULL).map(drop),
        |cx| cx.vector(&vec![Value::NULL; LONG]).map(drop),
        |cx| cx.make_bytevector(LONG, 0).map(drop),
        |cx| cx.bytevector(&vec![0; LONG]).map(drop),
        |cx| cx.string(&"a".repeat(LONG)).map(drop),
    ];
    thread_local!(static INTERRUPT: std::cell::RefCell<(usize, osier_eval::Interrupt)> = Default::default());
    for pass in passes {
        let mut heap = Heap::new();
        // The first check is that of the charge, and the third comes in the middle of the pass.
        INTERRUPT.set((0, heap.meter.interrupt()));
        heap.meter.observer.set(Some(|_| {
            INTERRUPT.with_borrow_mut(|(checks, interrupt)| {
                *checks += 1;
                if *checks == 3 {
                    interrupt.trigger();
                }
            });
        }));
        let cause = heap.enter(pass).unwrap_err().into_cause();
        assert!(matches!(cause, Cause::Limit(Limit::Interrupt)));
        heap.collect_garbage().unwrap();
    }
}

#[test]
fn a_long_copy_may_overlap() {
    let mut env = limited(Limits::default());
    for (kind, make) in [
        ("vector", "(list->vector items)"),
        ("bytevector", "(list->bytevector items)"),
        ("string", "(list->string (map integer->char items))"),
    ] {
        let program = format!(
            "(define items (list-tabulate {LONG} (lambda (i) (modulo i 251))))
             (define row {make}) (define before ({kind}-copy row))
             ({kind}-copy! row 7 row 0 (- {LONG} 7)) ({kind}-copy! row 0 row 7)
             (equal? ({kind}-copy row 0 (- {LONG} 7)) ({kind}-copy before 0 (- {LONG} 7)))"
        );
        assert_eq!(outcome(&mut env, &program), "#t", "{kind}");
    }
}

#[test]
fn young_values_survive_when_there_are_too_many_slots_to_remember() {
    let program = format!(
        "(define row (make-vector {LONG} 0)) (define pair (cons 0 0))
         (define (churn) (do ((i 0 (+ i 1))) ((= i 3000)) (make-vector 100)))
         (churn) (vector-fill! row (list 1 2)) (set-car! pair (list 3)) (churn)
         (list (vector-count (lambda (x) (equal? x '(1 2))) row) pair)"
    );
    assert_eq!(outcome(&mut limited(Limits::default()), &program), format!("({LONG} ((3) . 0))"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_bulk_store_takes_no_memory_for_each_slot() {
    for store in
        ["(vector-fill! v (list 1))", "(vector-fill! v (list 1) 0 9000000) (vector-reverse! v)"]
    {
        let program =
            format!("(define v (make-vector 17000000 0)) {store} (vector-ref v 16999999)");
        crate::command::shell(&format!("ulimit -v 380000; $OSIER -e '{program}'")).prints("(1)\n");
    }
}

#[test]
fn work_that_fails_or_finds_nothing_is_paid_for() {
    let data = "(define table (make-hash-table))
        (do ((i 0 (+ i 1))) ((= i 20000)) (hash-table-set! table i i))
        (define text (make-string 20000 #\\λ)) (define digits (make-string 5000 #\\7))
        (define greek (make-string 2000 #\\λ))
        (define deep (do ((i 0 (+ i 1)) (x '() (list x))) ((= i 300) x)))";
    let run = |env: &mut Env, language: &dyn Language, program| {
        env.run_translation(language.translate(&source(program)).unwrap())
    };
    for (language, work) in [
        (&Scheme as &dyn Language, "(json-write table (open-output-string))"),
        (&Scheme, "(string-ci=? greek greek)"),
        (&ZLisp, "(slurp text)"),
        (&ZLisp, "(map to-scheme (list deep deep deep deep deep))"),
        (&ZLisp, "(load-file text)"),
        (&ZLisp, "(read-string digits)"),
        (&ZLisp, "(dissoc {} deep deep deep deep deep deep deep deep deep deep deep deep)"),
    ] {
        let mut env = limited(Limits::default());
        run(&mut env, &Scheme, data).unwrap();
        env.set_limits(Limits::default().fuel(10_000));
        assert_eq!(
            run(&mut env, language, work).unwrap_err().code(),
            "osier::limit::fuel",
            "{work}"
        );
    }
}
