//! Host types that are derived, and what standard procedures do with them.

use std::collections::HashMap;
use std::fmt;

use osier::*;

use crate::{check, code, show, stressed};

#[derive(Object, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Hash)]
#[osier(hash, ord, display)]
pub struct Vec2 {
    pub x: i32,
    pub y: i32,
}

impl fmt::Display for Vec2 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{} {}>", self.x, self.y)
    }
}

#[methods]
impl Vec2 {
    /// The vector with those parts.
    fn new(x: i32, y: Option<i32>) -> Vec2 {
        Vec2 { x, y: y.unwrap_or(x) }
    }

    fn zero() -> Vec2 {
        Vec2::new(0, None)
    }

    fn dot(&self, other: &Vec2) -> i32 {
        self.x * other.x + self.y * other.y
    }

    #[osier(name = "set-x!")]
    fn set_x(&mut self, x: i32) {
        self.x = x;
    }

    fn update_x(&mut self, context: &mut Context, change: Procedure) -> Result<()> {
        context.call(&change, (self.x,)).map(|x| self.x = x)
    }

    fn record(&self, #[osier(lent)] log: &mut Vec<i32>) {
        log.push(self.x);
    }

    #[osier(get)]
    fn sum(&self) -> i32 {
        self.x + self.y
    }

    #[osier(get)]
    fn side(&self) -> &str {
        if self.x < 0 { "left" } else { "right" }
    }

    fn axis(&self) -> Option<&str> {
        (self.y == 0).then_some("x")
    }

    #[osier(set)]
    fn set_sum(&mut self, sum: i32) {
        self.y = sum - self.x;
    }

    #[osier(overload = "+")]
    fn add(self, other: Vec2) -> Vec2 {
        Vec2 { x: self.x + other.x, y: self.y + other.y }
    }

    #[osier(overload = "-")]
    fn negate(self) -> Vec2 {
        self.scale(-1)
    }

    #[osier(overload = "*")]
    fn scale(self, factor: i32) -> Vec2 {
        Vec2 { x: self.x * factor, y: self.y * factor }
    }

    #[osier(overload = "*")]
    fn scale_left(factor: i32, vector: Vec2) -> Vec2 {
        vector.scale(factor)
    }

    #[osier(overload = "/")]
    fn divide(self, divisor: i32) -> Vec2 {
        Vec2 { x: self.x / divisor, y: self.y / divisor }
    }

    #[osier(overload = "get")]
    fn part(&self, index: usize) -> Result<i32, &'static str> {
        self.parts().get(index).copied().ok_or("no such part")
    }

    #[osier(overload = "apply")]
    fn at(&self, time: i32) -> i32 {
        self.x + self.y * time
    }

    #[osier(items)]
    fn parts(&self) -> [i32; 2] {
        [self.x, self.y]
    }
}

#[derive(Object)]
struct Enemy {
    pub position: Vec2,
    pub trail: Vec<Vec2>,
    pub target: Option<Vec2>,
    pub loot: HashMap<String, u8>,
    #[osier(readonly)]
    hit_points: u8,
    #[expect(dead_code, reason = "scripts must not see it")]
    secret: u8,
}

pub fn world() -> Engine {
    let (mut engine, position) = (stressed(), Vec2::new(1, Some(2)));
    engine.register_class::<Vec2>().unwrap();
    let (trail, loot) = (vec![position], HashMap::new());
    engine
        .set("en", Enemy { position, trail, target: None, loot, hit_points: 9, secret: 0 })
        .unwrap();
    engine.set("v", position).unwrap();
    engine
}

#[test]
fn constructors_predicates_and_printing() {
    check(
        &mut world(),
        &[
            ("(list (vec2 1 2) (vec2 3) (vec2-zero) en)", "(<1 2> <3 3> <0 0> #<enemy>)"),
            ("(map vec2? (list v en 1))", "(#t #f #f)"),
            (
                "(list v.sum (v.dot v) (get (vec2 7 8) 'y) (get en 'position 0) (get-or 0 v 'z))",
                "(3 5 8 1 0)",
            ),
            ("(car v)", "<script>:1:1: car: expected a pair, got <1 2>"),
        ],
    );
}

#[test]
fn arithmetic_and_comparison() {
    check(
        &mut world(),
        &[
            (
                "(list (+ v v) (+ v v v) (- v) (* v 2) (* 2 3 v) (/ (* v 4) 2))",
                "(<2 4> <3 6> <-1 -2> <2 4> <6 12> <2 4>)",
            ),
            (
                "(define (twice a) (* 2 a)) (list (twice 1) (twice v) (apply + (list v v)) (fold + v (list v)))",
                "(2 <2 4> <2 4> <2 4>)",
            ),
            (
                "(list (equal? (list v) (list (vec2 1 2))) (eqv? v (vec2 1 2)) (= v v v) (equal? v en))",
                "(#t #f #t #f)",
            ),
            (
                "(list (if (< v (vec2 2)) 'yes 'no) (> v v) (<= v v (vec2 0)) (sort (list (vec2 3) v) <))",
                "(yes #f #f (<1 2> <3 3>))",
            ),
            (
                "(let ((t (make-hash-table))) (hash-table-set! t (list v) 1) (hash-table-ref t (list (vec2 1 2))))",
                "1",
            ),
            ("(list (+ v) v.side (v.axis))", "(<1 2> \"right\" #f)"),
            (
                "(+ v 1)",
                "<script>:1:1: +: the host's object has no overload for the arguments <1 2> 1",
            ),
            ("(+ en 1)", "<script>:1:1: +: expected a number, got #<enemy>"),
            ("(guard (e (#t 'caught)) (/ v 0))", "caught"),
        ],
    );
}

#[test]
fn iteration_indexing_and_calls() {
    check(
        &mut world(),
        &[
            (
                "(list (map - v) (map + v v) (map + v '(1 1) v) (fold + 0 v))",
                "((-1 -2) (2 4) (3 5) 3)",
            ),
            ("(let ((sum 0)) (for-each (lambda (n) (set! sum (+ sum n))) v) sum)", "3"),
            (
                "(list (filter odd? v) (find even? v) (any zero? v) (count odd? v) (sort v >) (v.parts))",
                "((1) 2 #f 1 (2 1) (1 2))",
            ),
            ("(list (delete-duplicates v) (reduce + 0 v))", "((1 2) 3)"),
            ("(map - en)", "<script>:1:1: map: expected a list, got #<enemy>"),
            ("(get v 2)", "<script>:1:1: no such part"),
            (
                "(define (tail f) (f 3)) (list (v 1) (apply v '(2)) (tail v) (map v '(0 1)) ((vec2 1) 1))",
                "(3 5 7 (1 3) 2)",
            ),
        ],
    );
    assert_eq!(code(world().eval::<()>("(en 1)")), "osier::run::not_a_procedure");
    assert_eq!(code(world().eval::<()>("(v)")), "osier::run::arity");
}

#[test]
fn items_serve_as_a_generator() {
    check(
        &mut world(),
        &[
            ("(import (srfi 158)) (generator->list (list->generator v))", "(1 2)"),
            (
                "(list (generator-fold + 0 v) (generator->list (gmap + v (gappend v v))))",
                "(3 (2 4))",
            ),
            ("(gtake en 1)", "<script>:1:1: gtake: expected a generator, got #<enemy>"),
        ],
    );
}

#[test]
fn fields_write_through_or_refuse() {
    let mut engine = world();
    check(
        &mut engine,
        &[
            ("(set! v.x 5) (set! v.sum 6) v", "<5 1>"),
            ("(v.update-x (lambda (x) (* x 2))) v", "<10 1>"),
            (
                "(set! en.position.x 9) (set! en.loot.gold 3) (list en.position en.loot.gold)",
                "(<9 2> 3)",
            ),
            ("(let ((p en.position)) (set! en.target p) en.target.x)", "9"),
            ("(define t (json-object 'a (json-object))) (set! t.a.b 1) t.a.b", "1"),
        ],
    );
    for (script, expected) in [
        ("(en.position.set-x! 0)", "osier::host::copy"),
        ("(let ((p (car en.trail))) (set! p.x 0))", "osier::host::copy"),
        ("(set! en.hit-points 0)", "osier::run::read_only"),
        ("(set! en.secret 0)", "osier::run::no_attribute"),
        ("en.secret", "osier::run::no_attribute"),
        ("(set! v.x 'one)", "osier::run::wrong_type"),
        ("(v.update-x (lambda (x) v.x))", "osier::host::in_use"),
    ] {
        assert_eq!(code(engine.eval::<()>(script)), expected, "{script}");
    }
    engine.freeze().unwrap();
    assert_eq!(code(engine.eval::<()>("(set! en.position.x 0)")), "osier::run::frozen");
    assert_eq!(show(&mut engine, "(list en.position en.hit-points v)"), "(<9 2> 9 <10 1>)");
}

#[test]
fn dotted_names_on_records_in_macros_and_past_absent_links() {
    check(
        &mut world(),
        &[
            (
                "(define-record-type box (box item) box? (item item)) (define b (box v)) (list b.item.x (get b 'item 'y))",
                "(1 2)",
            ),
            ("(set! b.item.x 3) v", "<3 2>"),
            (
                "(set! b.item 3)",
                "<script>:1:1: the attribute `item` of #<box item: <3 2>> cannot be assigned",
            ),
            (
                "(define-syntax xs (syntax-rules () ((_ p ...) (list p.x ...)))) (xs v (vec2 7))",
                "(3 7)",
            ),
            (
                "(define-syntax bump! (syntax-rules () ((_ p) (begin (set! p.y (p.dot p)) 'p.y)))) (list (bump! v) v)",
                "(p.y <3 13>)",
            ),
            ("(define none #f) (list en.target?.x none?.a.b v?.x)", "(#f #f 3)"),
            (
                "(define t (json-object 'a (json-null) 'ok? (json-object 'b 1))) (list t.a?.b t.z?.b t.ok?.b t?.a)",
                "(#f #f 1 #f)",
            ),
            (
                "(define r (json-object 'is_banned #t)) (set! r.is-banned 1) (list r?.is-banned r.is_banned)",
                "(1 1)",
            ),
            ("(list (none?.dot (car 0)) (en.target?.dot v) (v?.dot (vec2 1 0)))", "(#f #f 3)"),
            ("((get (vec2 2) 'dot) (vec2 3))", "12"),
            ("(let ((w (vec2 2))) (for-each (get w 'set-x!) '(5 7)) w)", "<7 2>"),
            ("(list (apply (get v 'dot) (list (vec2 0))) (get-or #f v 'dott))", "(0 #f)"),
            ("en.targte?.x", "<script>:1:1: the enemy has no attribute `targte`"),
            (
                "(define o (json-object 'loop (lambda (n) (if (= n 0) 'done (o.loop (- n 1)))))) (o.loop 10)",
                "done",
            ),
        ],
    );
}

#[test]
fn a_slip_within_a_field_of_data_is_an_error() -> Result<()> {
    #[derive(IntoValue, FromValue, Clone)]
    struct Skills {
        magic: u8,
    }

    #[derive(Object)]
    struct Hero {
        pub skills: Skills,
    }

    let mut engine = stressed();
    engine.set("hero", Hero { skills: Skills { magic: 1 } })?;
    assert_eq!(code(engine.eval::<()>("(set! hero.skills.magik 7)")), "osier::run::no_attribute");
    assert_eq!(show(&mut engine, "(set! hero.skills.magic 2) hero.skills.magic"), "2");
    Ok(())
}

#[test]
fn a_function_can_change_an_object() -> Result<()> {
    let grow = |vector: &mut Vec2, by: Option<i32>| vector.x += by.unwrap_or(1);
    let mut unregistered = Engine::new();
    unregistered.set("v", Vec2::new(1, Some(2)))?;
    for mut engine in [world(), unregistered] {
        engine.register("grow!", grow)?;
        engine.register("copy!", |from: &Vec2, to: &mut Vec2| *to = *from)?;
        assert_eq!(show(&mut engine, "(grow! v) (grow! v 10) v"), "<12 2>");
        assert_eq!(code(engine.eval::<()>("(copy! v v)")), "osier::host::in_use");
        assert_eq!(code(engine.eval::<()>("(grow! v 1 2)")), "osier::run::arity");
        let mut log = Vec::<i32>::new();
        engine.lend(&mut log).load("(v.record)")?;
        assert_eq!(log, [12]);
    }
    let mut engine = world();
    engine.register("grow!", grow)?;
    assert!(engine.check("(grow! v 2)").is_empty());
    Ok(())
}

#[test]
fn a_closure_can_keep_state() -> Result<()> {
    let (mut engine, mut seen) = (stressed(), Vec::new());
    engine.register(
        "note",
        Stateful::new(move |context: &mut Context, word: &str, then: Procedure| {
            seen.push(word.to_owned());
            context.call::<()>(&then, ()).map(|()| seen.clone())
        }),
    )?;
    assert_eq!(
        code(engine.eval::<()>("(note 'a (lambda () (note 'b list)))")),
        "osier::host::in_use"
    );
    assert_eq!(show(&mut engine, "(note 'c list)"), r#"("a" "c")"#);
    Ok(())
}

#[module]
mod shapes {
    use osier::{Object, Rest};

    pub const UNIT_AREA: u8 = 1;

    #[derive(Object)]
    pub struct Square;

    /// The area of the squares with those sides.
    pub fn total_area(scale: u32, Rest(sides): Rest<u32>) -> u32 {
        sides.iter().map(|&side| scale * square(side)).sum()
    }

    #[osier(name = "square!")]
    pub fn make() -> Square {
        Square
    }

    fn square(side: u32) -> u32 {
        side * side
    }
}

#[test]
fn a_module_carries_its_names_to_errors() -> Result<()> {
    let mut engine = world();
    engine.register_module("shapes", shapes::module())?;
    assert_eq!(
        show(
            &mut engine,
            "(import (shapes)) (list (total-area unit-area 2 3) (square? (square!)))"
        ),
        "(13 #t)"
    );
    for (script, usage) in [
        ("(total-area)", "(total-area scale sides ...)"),
        ("(total-area 'one)", "(total-area scale sides ...)"),
        ("(vec2)", "(vec2 x [y])"),
        ("(v.dot)", "(dot other)"),
        ("(v.dot 1)", "(dot other)"),
    ] {
        let error = engine.eval::<()>(script).unwrap_err();
        assert_eq!(error.help(), Some(&*format!("it is called as {usage}")), "{script}");
    }
    assert_eq!(engine.check("(vec2)")[0].help(), Some("it is called as (vec2 x [y])"));
    Ok(())
}

#[test]
fn misuse_is_a_plain_compile_error() {
    trybuild::TestCases::new().compile_fail("tests/misuse/*.rs");
}
