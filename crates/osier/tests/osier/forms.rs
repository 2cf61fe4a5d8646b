//! Special forms written in Rust, and bare engines.

use osier::*;

use crate::{check, code, show};

#[derive(Clone)]
struct Case(Operand, Operand);

impl Object for Case {
    const NAME: &str = "case";
}

fn switch() -> Form {
    let case = Form::new(2, |_, all| Ok(Case(all[0].clone(), all[1].clone())));
    let switch = Form::new(1.., |cx, all| {
        let subject: Value = all[0].eval(cx)?;
        for clause in &all[1..] {
            let Case(label, result) = clause.eval(cx)?;
            let label: Value = label.eval(cx)?;
            if cx.equal(&subject, &label)? {
                return result.eval(cx);
            }
        }
        Ok(Value::NIL)
    });
    switch.scope(1.., Module::new().form("CASE", case))
}

/// Adds a small language, whose `PRINT` leaves its words in the variable `printed`.
pub fn with_dsl(mut engine: Engine) -> Result<Engine> {
    let conditional = Form::new(2..=3, |cx, all| {
        let test: Value = all[0].eval(cx)?;
        let branch = all.get(if test.is_true() && !test.is_nil() { 1 } else { 2 });
        branch.map_or(Ok(Value::NIL), |branch| branch.eval(cx))
    });
    let binding = Form::new(3, |cx, all| {
        let value: Value = all[1].eval(cx)?;
        all[2].eval_with::<Value>(cx, (value,))
    });
    let block = Form::new(.., |cx, all| all.iter().try_fold(Value::NIL, |_, step| step.eval(cx)));
    let plus = Module::new()
        .function("PLUS", |Rest(all): Rest<i64>| all.iter().sum::<i64>())
        .value("ONE", 1);
    let print = Form::new(1.., |cx, all| {
        let out = all.option("out").map_or(Ok("stdout".to_string()), |out| out.eval(cx))?;
        let words: Vec<Value> = all.iter().map(|word| word.eval(cx)).collect::<Result<_>>()?;
        cx.set("printed", (out, words))
    });
    engine.set_dsl_literals(true);
    engine.set("printed", false)?;
    engine.register_form("IF", conditional)?;
    engine.register_form("LET", binding.binds(0, 2))?;
    engine.register_form("SWITCH", switch())?;
    engine.register_form("BLOCK", block.scope(.., plus))?;
    engine.register_form("PRINT", print.option("out"))?;
    Ok(engine)
}

fn bare() -> Engine {
    let mut engine = Engine::bare();
    engine.enable_stress();
    with_dsl(engine).unwrap()
}

#[test]
fn control_binding_and_scope() {
    check(
        &mut bare(),
        &[
            ("(IF nil (PRINT 1) \"no\")", "\"no\""),
            ("printed", "#f"),
            ("(LET x 1 (LET y x (LET x 20 (BLOCK (PLUS x y ONE)))))", "22"),
            ("(SWITCH \"FOO\" (CASE \"BAR\" (PRINT 1)) (CASE \"FOO\" \"yes\"))", "\"yes\""),
            ("(LET k 2 (SWITCH k (CASE 1 0) (CASE k (SWITCH 0 (CASE 1 1)))))", "nil"),
            ("(BLOCK (LET PLUS 5 PLUS))", "5"),
            ("(LET IF 5 IF)", "5"),
            ("printed", "#f"),
        ],
    );
}

#[test]
fn options_stand_anywhere() {
    let mut engine = bare();
    for script in [
        "(PRINT #:out \"err\" 1 2)",
        "(PRINT 1 #:out (IF 1 \"err\") 2)",
        "(PRINT 1 2 #:out \"err\")",
    ] {
        assert_eq!(show(&mut engine, &format!("{script} printed")), "(\"err\" (1 2))");
    }
    assert_eq!(show(&mut engine, "(PRINT 1) printed"), "(\"stdout\" (1))");
}

#[test]
fn mistakes_are_found_before_anything_runs() -> Result<()> {
    for mut engine in [bare(), with_dsl(Engine::new())?] {
        for (mistake, expected) in [
            ("(IF 1)", "`IF` takes 2 or 3 operands, but is given 1"),
            ("(PRINT #:out 1)", "`PRINT` takes at least 1 operand, but is given 0"),
            ("(PRINT 1 #:to 2)", "`PRINT` has no option `#:to`"),
            ("(PRINT 1 #:out)", "ill-formed `PRINT`"),
            ("(PRINT 1 #:out 1 #:out 2)", "ill-formed `PRINT`"),
            ("(LET 5 1 2)", "ill-formed `LET`"),
            ("(LET x x 1)", "`x` is not defined"),
            ("(PLUS 1 2)", "`PLUS` is not defined"),
            ("(SWITCH (CASE 1 2))", "`CASE` is not defined"),
            ("(SWITCH 1 (CASE 1))", "`CASE` takes 2 operands, but is given 1"),
            ("(BLOCK (MINUS 1))", "`MINUS` is not defined"),
        ] {
            let script = format!("(PRINT 1) (IF #f {mistake})");
            assert_eq!(engine.eval::<()>(&script).unwrap_err().message(), expected);
            assert_eq!(engine.load(&script).unwrap_err().message(), expected);
            assert!(!engine.get::<bool>("printed")?);
        }
    }
    Ok(())
}

#[test]
fn forms_mix_with_scheme() -> Result<()> {
    let mut engine = with_dsl(Engine::new())?;
    check(
        &mut engine,
        &[
            (
                "(define (even n) (IF (= n 0) #t (odd (- n 1)))) (define (odd n) (not (even n))) (even 2)",
                "#t",
            ),
            ("(let ((n 0)) (BLOCK (set! n (PLUS n 5))) n)", "5"),
            ("(map (lambda (f) (f)) (map (lambda (n) (LET x n (lambda () x))) '(1 2)))", "(1 2)"),
            (
                "(define-syntax with-x (syntax-rules () ((_ e) (LET x 1 (+ x e))))) (let ((x 10)) (with-x x))",
                "11",
            ),
            ("(guard (e (#t e)) (IF 1 (raise 'out)))", "out"),
            ("(call/cc (lambda (k) (BLOCK (k 1) 2)))", "1"),
            ("(eval '(BLOCK ONE))", "1"),
            ("(define (later) (not-yet)) 1", "1"),
            ("(define n 1) (if #f (PLUS))", "<script>:1:22: `PLUS` is not defined"),
            ("n", "<script>:1:1: `n` is not defined"),
            ("(define (PLUS) 'own) (list (PLUS) (BLOCK (PLUS)))", "(own 0)"),
        ],
    );
    assert_eq!(code(engine.load("(BLOCK (set! ONE 2))")), "osier::syntax::assigned_import");
    Ok(())
}

#[test]
fn operands_can_be_inspected() -> Result<()> {
    let describe = Form::new(.., |_, all| {
        let one = |it: &Operand| format!("{:?} {} {}", it.kind(), it.text(), it.span());
        Ok(all.iter().map(one).collect::<Vec<_>>())
    });
    let mut engine = with_dsl(Engine::new())?;
    engine.register_form("describe", describe.quoted(..))?;
    let source = Source::new("a", "(describe x (f  1)\n0x1F \"s\" #t nil #\\a)");
    assert_eq!(
        engine.eval::<Vec<String>>(source)?,
        [
            "Name x a:1:11",
            "List (f  1) a:1:13",
            "Number 0x1F a:2:1",
            "String \"s\" a:2:6",
            "Boolean #t a:2:10",
            "Nil nil a:2:13",
            "Other #\\a a:2:17",
        ]
    );
    let source =
        Source::new("a", "(define-syntax m (syntax-rules () ((_) (describe (g 2)))))\n(m)");
    assert_eq!(engine.eval::<Vec<String>>(source)?, ["List (g 2) a:2:1"]);

    engine.register_form("data", Form::new(1, |cx, all| all[0].eval::<Value>(cx)).quoted(0))?;
    assert_eq!(show(&mut engine, "(data (if 1))"), "(if 1)");
    Ok(())
}

#[test]
fn an_operand_runs_many_times_and_after_its_form() -> Result<()> {
    let on =
        Form::new(1, |cx, all| cx.state::<Vec<Operand>>().map(|kept| kept.push(all[0].clone())));
    let mut engine = Engine::new();
    engine.register_form("on-event", on.variables(0, ["x", "y"]))?;
    let mut handlers = Vec::<Operand>::new();
    engine.lend(&mut handlers).load("(let ((n 0)) (on-event (begin (set! n (+ n (- x y))) n)))")?;
    engine.collect_garbage()?;
    let mut nothing = ();
    let cx = &mut engine.lend(&mut nothing);
    assert_eq!((handlers[0].eval_with(cx, (5, 1))?, handlers[0].eval_with(cx, (3, 1))?), (4, 6));
    assert_eq!(code(handlers[0].eval::<()>(cx)), "osier::host::variables");
    Ok(())
}

#[test]
fn a_bare_engine_has_only_the_hosts_words() -> Result<()> {
    let mut engine = Engine::bare();
    assert_eq!(engine.names(), [""; 0]);
    for script in
        ["(+ 1 2)", "(define x 1)", "'x", "(import (scheme base))", "(lambda (x) x)", "%sequence"]
    {
        assert_eq!(code(engine.load(script)), "osier::syntax::unbound", "{script}");
    }
    assert_eq!(code(engine.get::<Value>("car")), "osier::run::unbound");
    for (name, standard) in
        [("FN", "lambda"), ("SUM", "+"), ("AND", "bitwise-and"), ("ASSERT", "assert")]
    {
        engine.alias(name, standard)?;
    }
    assert_eq!(code(engine.alias("x", "%sequence")), "osier::run::unbound");
    engine.set("user", Serde(serde_json::json!({ "age": 40 })))?;
    assert_eq!(engine.names(), ["AND", "ASSERT", "FN", "SUM", "user"]);
    assert_eq!(show(&mut engine, "(ASSERT 1) ((FN (x) (AND 7 (SUM x 1))) user.age)"), "1");
    assert_eq!(code(engine.freeze()?.engine().load("(car user)")), "osier::syntax::unbound");
    Ok(())
}

#[test]
fn literals() {
    check(
        &mut bare(),
        &[
            (
                "(PRINT nil 0x10 0X10u 100u -1 1_000 0. .25 1.e+0 1E6) printed",
                "(\"stdout\" (nil 16 16 100 -1 1000 0.0 0.25 1.0 1000000.0))",
            ),
            (r#""\u65e5本\U00008a9e\x61\'""#, "\"日本語a'\""),
            ("\"\"\"\\u65e5\nline\"\"\" ; a comment", r#""\\u65e5\nline""#),
            ("(LET @a-b? 1 (LET $1 @a-b? (LET _w $1 _w)))", "1"),
        ],
    );
    assert_eq!(code(Engine::new().load("nil")), "osier::run::unbound");
}

#[test]
fn deep_and_wide_uses() -> Result<()> {
    let mut engine = with_dsl(Engine::bare())?;
    let nested = |depth| format!("{}1{}", "(IF 1 ".repeat(depth), ")".repeat(depth));
    let (deep, too_deep) = if cfg!(target_family = "wasm") { (90, 120) } else { (900, 3000) };
    assert_eq!(engine.eval::<u8>(nested(deep))?, 1);
    assert_eq!(code(engine.eval::<u8>(nested(too_deep))), "osier::limit::reentry");
    assert_eq!(engine.eval::<u8>(format!("(BLOCK {} 2)", "ONE ".repeat(5000)))?, 2);
    Ok(())
}
