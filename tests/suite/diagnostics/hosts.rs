//! The errors that take a host: its functions, its snapshots, and the trees that it builds.

use osier_ast::{Def, Defined, Exp, Global, Local};
use osier_eval::builtin::{Reply, SystemModule};
use osier_eval::internal::Evaluator;
use osier_eval::{Env, eval, eval_exp};
use osier_reader::{Diagnostic, Source, Span, read};
use osier_runtime::{Arity, Fault, Limit, Result};

use super::check_code;

fn source(text: &str) -> Source {
    Source::new("test.scm", text)
}

/// Checks `program`, in which `host` is the function `run`.
#[track_caller]
fn check(code: &str, program: &str, run: fn(&mut Evaluator<'_>) -> Result<Reply>) {
    check_code(code, &[program], |program| {
        let mut env = Env::new();
        let host = env
            .evaluator(&mut ())
            .function(osier_vm::HostHeader::new("host", Arity { min: 0, max: None }), run);
        env.define("host", &host.unwrap()).unwrap();
        env.run(&source(program)).unwrap_err()
    });
}

/// Calls the first argument.
fn call_back(evaluator: &mut Evaluator<'_>) -> Result<Reply> {
    let thunk = evaluator.arguments(|cx, args| cx.root(args[0]));
    let result = evaluator.call(&thunk, &[])?;
    evaluator.reply(|cx, _| cx.value(&result))
}

#[test]
fn functions() {
    check("host::error", "(host)", |_| Err(Diagnostic::host("the database is gone").into()));
    check("run::host_panic", "(host)", |_| panic!("the database is gone"));
    check("run::cannot_wait", "(host)", |_| Ok(Reply::later(Box::new(()))));
    check("limit::reentry", "(define (again) (host again))\n(again)", call_back);
    check(
        "run::dead_continuation",
        "(define inside (host (lambda () (call/cc values))))\n(inside 1)",
        call_back,
    );
    // Only the host sees this one, on its way past.
    check_code("run::escape", &["(call/cc (lambda (k) (host (lambda () (k 1)))))"], |program| {
        let (mut env, mut seen) = (Env::new(), None::<Diagnostic>);
        let host = env.evaluator(&mut ()).function(
            osier_vm::HostHeader::new("host", Arity { min: 1, max: None }),
            |evaluator| {
                let thunk = evaluator.arguments(|cx, args| cx.root(args[0]));
                let error = evaluator.call(&thunk, &[]).unwrap_err();
                *evaluator.state.downcast_mut().unwrap() = Some(error.clone());
                Err(error.into())
            },
        );
        env.define("host", &host.unwrap()).unwrap();
        let tree = env.lower_program(&source(program)).unwrap().remove(0);
        env.evaluator(&mut seen).eval(&tree).unwrap();
        seen.unwrap()
    });
}

/// To reach the first two in earnest takes a gigabyte or more.
#[test]
fn limits() {
    check("limit::stack", "(host)", |_| Err(Fault::limit(Limit::Stack(1 << 30))));
    check("limit::system_memory", "(host)", |_| Err(Fault::limit(Limit::SystemMemory)));
    check("limit::interrupted", "(begin (host) (let spin () (spin)))", |evaluator| {
        evaluator.enter(|cx| cx.heap().meter.interrupt().trigger());
        evaluator.reply(|_, _| Ok(osier_runtime::Value::TRUE))
    });
}

#[test]
fn snapshots() {
    let mut env = Env::new();
    env.run(&source("(define rates (vector 1 2)) (define level (make-parameter 0))")).unwrap();
    let snapshot = env.freeze().unwrap();
    check_code(
        "run::frozen",
        &["(vector-set! rates 0 9)", "(set! rates #f)", "(define rates #f)", "(level 1)"],
        |program| snapshot.env().run(&source(program)).unwrap_err(),
    );
    check_code("run::unshareable", &["(define log (open-output-string))"], |program| {
        let mut env = Env::new();
        env.run(&source(program)).unwrap();
        env.freeze().unwrap_err()
    });
}

#[test]
fn pure_evaluation() {
    let programs = ["(set! n 1)", "(bump!)", "(define m 1)", "(load \"more.scm\")"];
    check_code("run::impure", &programs, |program| {
        let mut env = Env::new();
        env.run(&Source::new("rules.scm", "(define n 0)\n(define (bump!) (set! n (+ n 1)))"))
            .unwrap();
        let tree = env.lower(&read(&source(program)).unwrap()[0]).unwrap();
        eval_exp(&tree, &env).unwrap_err()
    });
}

#[test]
fn misused_environments() {
    check_code("run::foreign_value", &["(list 1 2)"], |program| {
        Env::new().write(&Env::new().run(&source(program)).unwrap()).unwrap_err()
    });
    check_code("run::busy", &["(list 1 2)"], |program| {
        let mut env = Env::new();
        let value = env.run(&source(program)).unwrap();
        env.shared(|_| env.write(&value)).unwrap_err()
    });
}

#[test]
fn trees_that_no_lowerer_makes() {
    let whole = |text: &str| source(text).span(0..text.len());
    check_code("run::malformed_tree", &["x"], |text| {
        let stray = Exp::local(&Local::fresh(text, whole(text)), whole(text));
        eval(&stray, &mut Env::new()).unwrap_err()
    });
    check_code("run::standard_binding", &["car"], |text| {
        let name = Defined::new(Global::system(text), whole(text));
        let def = Def::Val(name, Exp::Unspecified(Span::unknown()));
        eval(&Exp::definition(def, whole(text)), &mut Env::new()).unwrap_err()
    });
}

/// The definitions of a module cannot run code, and it is Osier's own fault if one would.
#[test]
fn a_fault_in_a_module() {
    const DEFINITION: &str = "\n(define faulty/value (if 1 2 3))";
    static MODULE: SystemModule = SystemModule::new(&[], &[], &[("faulty.scm", DEFINITION)]);
    check_code("run::internal", &[DEFINITION], |_| {
        let mut env = Env::new();
        env.evaluator(&mut ()).add_module(&MODULE);
        let error = env.evaluator(&mut ()).global(&Global::system("faulty/value")).unwrap_err();
        let (message, place) = error.message().rsplit_once(' ').unwrap();
        assert!(place.contains(".rs:"), "{place}");
        Diagnostic::error(error.code(), format!("{message} FILE:LINE:COLUMN"))
    });
}
