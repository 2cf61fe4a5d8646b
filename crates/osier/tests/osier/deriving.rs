//! Conversions that are derived, and those of further standard types.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::time::Duration;

use osier::*;

use crate::{check, code, message, show, stressed};

#[derive(IntoValue, FromValue, Clone, Debug, PartialEq)]
struct Port(u16);

#[derive(IntoValue, FromValue, Clone, Debug, PartialEq)]
struct Server<T> {
    host_name: T,
    port: Port,
    backup: Option<Box<Server<T>>>,
    #[osier(default, name = "tls?")]
    is_secure: bool,
    #[osier(skip)]
    visits: u8,
}

#[derive(IntoValue, FromValue, Clone, Debug, PartialEq)]
enum Order {
    StandStill,
    Say(String),
    Move(i8, i8),
    Wait { frames: u8 },
    Twice(Box<Order>),
}

#[track_caller]
fn round_trip<T: IntoValue + FromValue + Clone + Debug + PartialEq>(value: T, json: &str) {
    let mut engine = stressed();
    let given = engine.value(value.clone()).unwrap();
    assert_eq!(engine.evaluate(|it| it.write_json(&given)).unwrap(), json);
    assert_eq!(engine.convert::<T>(&given).unwrap(), value);
}

#[test]
fn what_is_given_comes_back() {
    let server = Server { host_name: 1, port: Port(80), backup: None, is_secure: true, visits: 0 };
    round_trip(server, r#"{"host-name":1,"port":80,"backup":false,"tls?":true}"#);
    round_trip(Order::StandStill, r#""stand-still""#);
    round_trip(Order::Move(1, -1), r#"{"move":[1,-1]}"#);
    round_trip(
        Order::Twice(Order::Wait { frames: 2 }.into()),
        r#"{"twice":{"wait":{"frames":2}}}"#,
    );
    round_trip(
        (PathBuf::from("a/b"), Duration::from_secs(2), Duration::from_millis(1500)),
        r#"["a/b",2,1.5]"#,
    );
    round_trip((BTreeSet::from([2, 1]), HashSet::from([3])), "[[1,2],[3]]");
    round_trip(serde_json::json!({"a": [null, false, 1.5]}), r#"{"a":[null,false,1.5]}"#);
}

#[test]
fn data_is_taken_as_scheme_writes_it() -> Result<()> {
    let mut engine = Engine::new();
    let orders: Vec<Order> =
        engine.eval(r#"'(stand-still (say "hi") (move 1 2) (wait (frames . 3)))"#)?;
    assert_eq!(
        orders,
        [Order::StandStill, Order::Say("hi".into()), Order::Move(1, 2), Order::Wait { frames: 3 }]
    );
    let server: Server<u8> = engine.eval("'((host_name . 1) (port . 2) (comment . 3))")?;
    assert_eq!((server.host_name, server.backup, server.is_secure), (1, None, false));

    let slip = engine.eval::<Server<u8>>("'((host-name . 1) (port . 2) (bakup . 3))").unwrap_err();
    assert_eq!(
        (slip.message(), slip.help()),
        ("unknown field `bakup`", Some("did you mean `backup`?"))
    );
    assert_eq!(message(engine.eval::<Server<u8>>("'((port . 2))")), "missing field `host-name`");
    assert_eq!(
        engine.eval::<Order>("'(mvoe 1 2)").unwrap_err().help(),
        Some("did you mean `move`?")
    );
    assert_eq!(code(engine.eval::<Order>("'#0=(twice #0#)")), "osier::host::too_deep");
    Ok(())
}

#[test]
fn parameters_borrow_bytes_and_paths() -> Result<()> {
    let mut engine = Engine::new();
    engine.register("sizes", |bytes: &[u8], path: &Path| (bytes.len(), path.iter().count()))?;
    assert_eq!(show(&mut engine, r#"(sizes #u8(1 2 3) "a/b")"#), "(3 2)");
    Ok(())
}

#[test]
fn a_value_tells_its_kind() -> Result<()> {
    let mut engine = stressed();
    let all = "(define-record-type point (point x) #f (x x))
        (list (json-null) #f 1 (expt 10 30) 1/2 #\\a \"s\" 's #:k #u8() '() '(1 . 2) '#0=(1 . #0#) #(1) (json-object)
              (point 1) (guard (e (#t e)) (error \"no\")) car (current-output-port) +i)";
    let kinds = engine.eval::<Vec<Data>>(all)?.into_iter().map(|data| format!("{data:?}"));
    let kinds =
        Vec::from_iter(kinds.map(|kind| kind.split('(').next().unwrap().to_owned())).join(" ");
    assert_eq!(
        kinds,
        "Nil Bool Integer Real Real Char String Symbol Keyword Bytes List Pair Pair Vector Table Record Error Procedure Object Other"
    );

    let error = engine.eval::<()>("(error \"denied\" 403)").unwrap_err();
    let Data::Error(_, irritants) = engine.convert(&Value::raised(&error).unwrap())? else {
        panic!()
    };
    assert_eq!(engine.convert::<u16>(&irritants[0])?, 403);
    assert!(Value::raised(&engine.eval::<()>("(if)").unwrap_err()).is_none());
    Ok(())
}

#[test]
fn an_absent_value_can_be_false() -> Result<()> {
    let user = serde_json::json!({"admin": null});
    let mut engine = Engine::new();
    engine.set("u", &user)?;
    assert_eq!(show(&mut engine, "(if u.admin 'allow 'deny)"), "allow");

    let mut engine = Engine::new();
    engine.set_nil_is_false(true);
    engine.set_dsl_literals(true);
    engine.set("u", &user)?;
    engine.load(
        "(define (admin u) u.admin) (define (door u) (if (admin u) 'allow 'deny)) (door u)",
    )?;
    engine.load("(define (admin u) (get u 'admin))")?;
    for engine in [&mut engine.freeze()?.engine(), &mut engine] {
        check(
            engine,
            &[
                (
                    "(list (door u) (if nil 1 2) (not u.admin) (map not (list u.admin)) (or u.admin 3) (and u.admin 4))",
                    "(deny 2 #t (#t) 3 #f)",
                ),
                (
                    "(list (cond (u.admin => list) (else 5)) (unless u.admin 6) (filter admin (list u)) (any admin (list u u)))",
                    "(5 6 () nil)",
                ),
            ],
        );
        assert_eq!(engine.eval::<serde_json::Value>("u")?, user);
        assert_eq!(engine.eval::<Option<bool>>("u.admin")?, None);
        engine.set("ages", [None, Some(3)])?;
        assert_eq!(show(engine, "(filter values ages)"), "(3)");
        assert_eq!(engine.eval::<serde_json::Value>("ages")?, serde_json::json!([null, 3]));
    }
    Ok(())
}

#[test]
fn a_type_can_be_strict_have_defaults_and_be_given_by_reference() -> Result<()> {
    #[derive(osier::IntoValue, osier::FromValue, Clone, Debug, PartialEq)]
    #[osier(deny_unknown_fields)]
    struct Listener {
        #[osier(default = "usual_port")]
        port: u16,
    }
    fn usual_port() -> u16 {
        80
    }
    let mut engine = Engine::new();
    let listener = engine.eval::<Listener>("'()")?;
    assert_eq!(listener, Listener { port: 80 });
    assert_eq!(engine.call::<Listener>("values", (&listener,))?, listener);
    let error = engine.eval::<Listener>("'((ssl . #t))").unwrap_err();
    assert_eq!(
        (error.message(), error.help()),
        ("unknown field `ssl`", Some("the fields are port"))
    );
    Ok(())
}

#[test]
fn items_are_assigned_and_an_arc_is_equal_to_itself() -> Result<()> {
    #[derive(osier::Object)]
    struct Grid([u8; 4]);

    #[osier::methods]
    impl Grid {
        pub const EMPTY: Grid = Grid([0; 4]);

        #[osier(overload = "get")]
        fn at(&self, index: usize) -> Option<u8> {
            self.0.get(index).copied()
        }

        #[osier(overload = "set!")]
        fn put(&mut self, index: usize, cell: u8) {
            self.0[index % 4] = cell;
        }
    }
    let (mut engine, shared) = (Engine::new(), std::sync::Arc::new(Grid::EMPTY));
    engine.register_class::<Grid>()?;
    engine.register("shared", move || shared.clone())?;
    check(
        &mut engine,
        &[
            ("(define g (grid-empty)) (set! (get g 2) 7) (get g 2)", "7"),
            ("(let ((v (vector 1 2))) (set! (get v 1) 5) v)", "#(1 5)"),
            ("(let ((t (json-object))) (set! (get t \"k\") 5) t.k)", "5"),
            ("(list (equal? (shared) (shared)) (equal? (shared) g))", "(#t #f)"),
            ("(hash-table-ref (alist->hash-table (list (cons (shared) 1))) (shared))", "1"),
        ],
    );
    assert_eq!(
        engine.eval::<()>("(set! (get g 1 2) 3)").unwrap_err().code(),
        "osier::run::read_only"
    );
    Ok(())
}
