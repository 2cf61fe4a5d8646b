//! Serde types, in both directions.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use osier::{Engine, Result, Serde};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use crate::{check, code, message, stressed};

#[derive(Serialize, Deserialize, Debug, PartialEq)]
enum Shape {
    Point,
    Circle(f64),
    Line(u8, u8),
    Box { side_length: u8 },
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
struct Item {
    unit_price: u32,
    note: Option<String>,
}

#[track_caller]
fn crosses<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    let Serde::<T>(back) = stressed().call("values", (Serde(&value),)).unwrap();
    assert_eq!(back, value);
}

fn taken<T: DeserializeOwned>(script: &str) -> Result<T> {
    Engine::new().eval(script).map(|Serde(value)| value)
}

#[test]
fn the_whole_data_model_crosses() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Unit;
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Meters(f32);
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Pair(char, ());
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Empty {}

    crosses((u64::MAX, i128::MIN, u128::MAX, Unit, Meters(0.1), Pair('é', ()), Empty {}));
    crosses(vec![
        Shape::Point,
        Shape::Circle(1.5),
        Shape::Line(1, 2),
        Shape::Box { side_length: 3 },
    ]);
    crosses(vec![None, Some(false), Some(true)]);
    crosses(BTreeMap::from([((1, 2), BTreeSet::from([3])), ((4, 5), BTreeSet::new())]));
    crosses((std::ffi::CString::new("bytes").unwrap(), std::time::Duration::from_millis(1500)));
    crosses(json!({ "a": [1, -2, 0.5, u64::MAX, i64::MIN, null, false, [], {}], "b-c": "text" }));
}

#[test]
fn tagged_untagged_and_flattened_types_cross() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(tag = "type", rename_all = "kebab-case")]
    enum Event {
        ShutDown,
        Sale {
            #[serde(flatten)]
            item: Item,
            shape: Shape,
            amounts: Vec<Amount>,
        },
    }
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(untagged)]
    enum Amount {
        Count(u8),
        Words(String),
    }
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        One(u8),
    }

    let amounts = vec![Amount::Count(1), Amount::Words("two".into())];
    let item = Item { unit_price: 5, note: None };
    crosses(vec![Event::ShutDown, Event::Sale { item, shape: Shape::Point, amounts }]);
    crosses(Adjacent::One(1));
}

#[test]
fn how_a_script_sees_data() -> Result<()> {
    let mut engine = Engine::new();
    engine.set("item", Serde(Item { unit_price: 5, note: None }))?;
    engine.set("shapes", Serde([Shape::Point, Shape::Line(1, 2)]))?;
    check(
        &mut engine,
        &[
            ("(list item.unit_price (json-null? item.note))", "(5 #t)"),
            ("(let ((line (cadr shapes))) (list (car shapes) line.Line))", "(Point (1 2))"),
            ("(hash-table-keys item)", "(\"unit_price\" \"note\")"),
        ],
    );
    Ok(())
}

#[test]
fn a_script_can_use_its_own_idioms() -> Result<()> {
    let record = "(define-record-type item (make unit-price) item? (unit-price price)) (make 5)";
    for script in ["'((unit-price . 5))", "(json-object 'unit_price 5 'other car)", record] {
        assert_eq!(taken::<Item>(script)?, Item { unit_price: 5, note: None });
    }
    let shapes: Vec<Shape> = taken("#(\"Point\" (Circle 1/2) (Line 1 2) (Box (side-length . 3)))")?;
    assert_eq!(
        shapes,
        [Shape::Point, Shape::Circle(0.5), Shape::Line(1, 2), Shape::Box { side_length: 3 }]
    );
    Ok(())
}

#[test]
fn an_error_says_where() {
    let items = |script| message(taken::<BTreeMap<String, Vec<Item>>>(script));
    assert_eq!(
        items("'((cart ((unit_price . 1)) ((unit_price . -1))))"),
        "at `cart.1.unit_price`: expected an integer from 0 to 4294967295, got -1"
    );
    assert_eq!(items("'((cart ()))"), "at `cart.0`: missing field `unit_price`");
    assert_eq!(
        message(taken::<Json>("(list car)")),
        "at `0`: expected plain data, got #<primitive:car>"
    );
    assert!(message(taken::<Shape>("'Cube")).starts_with("unknown variant `Cube`"));
    assert_eq!(message(taken::<Shape>("'(Point 1)")), "expected nothing after the name, got (1)");
    assert_eq!(
        message(taken::<Shape>("'(Line 1 2 3)")),
        "expected a list of length 2, got (1 2 3)"
    );
}

#[test]
fn depth_has_a_limit_in_both_directions() {
    let nested = |depth| format!("(do ((n 0 (+ n 1)) (x 0 (list x))) ((= n {depth}) x))");
    let deepest: Json = taken(&nested(256)).unwrap();
    assert_eq!(code(taken::<Json>(&nested(257))), "osier::host::too_deep");
    assert_eq!(code(taken::<Json>(&nested(200_000))), "osier::host::too_deep");
    Engine::new().set("x", Serde(&deepest)).unwrap();
    assert_eq!(code(Engine::new().set("x", Serde([deepest]))), "osier::host::too_deep");
}

#[test]
fn a_cycle_is_an_error() {
    #[derive(Deserialize, Debug)]
    struct Endless(#[allow(dead_code)] Option<Box<Endless>>);
    struct Ring;
    impl Serialize for Ring {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            [Ring].serialize(serializer)
        }
    }

    let table = "(let ((t (json-object))) (hash-table-set! t \"self\" t) t)";
    for script in ["'#0=#(#0#)", "'#0=(#0#)", table] {
        assert_eq!(code(taken::<Json>(script)), "osier::host::too_deep", "{script}");
    }
    assert_eq!(code(taken::<Json>("'#0=(1 . #0#)")), "osier::run::wrong_type");
    assert_eq!(code(taken::<Endless>("1")), "osier::host::too_deep");
    assert_eq!(code(Engine::new().set("x", Serde(Ring))), "osier::host::too_deep");
}

#[derive(Deserialize, Debug, PartialEq)]
struct Layout {
    max_width: Option<u8>,
}

#[test]
fn idioms_hold_under_flatten() -> Result<()> {
    #[derive(Deserialize, Debug, PartialEq)]
    #[serde(rename_all = "kebab-case")]
    struct Kebab {
        tab_size: Option<u8>,
    }
    #[derive(Deserialize, Debug, PartialEq)]
    struct Config {
        first_line: Option<u8>,
        #[serde(flatten)]
        layout: Layout,
        #[serde(flatten)]
        kebab: Kebab,
        #[serde(flatten)]
        rest: Json,
    }

    let config: Config = taken("'((max-width . 1) (tab-size . 2) (first-line . 3) (x-y (a . 4)))")?;
    let (layout, kebab) = (Layout { max_width: Some(1) }, Kebab { tab_size: Some(2) });
    let rest = json!({ "x-y": [["a", 4]] });
    assert_eq!(config, Config { first_line: Some(3), layout, kebab, rest });
    assert!(message(taken::<Config>("'((max-width . wide))")).contains("expected u8"));
    Ok(())
}

#[test]
fn idioms_hold_under_tag_and_untagged() -> Result<()> {
    #[derive(Deserialize, Debug, PartialEq)]
    #[serde(tag = "step_kind", rename_all = "snake_case", deny_unknown_fields)]
    enum Step {
        LayOut { page_layout: Layout, marks: Vec<(String, u8)> },
        ShutDown,
    }
    #[derive(Deserialize, Debug, PartialEq)]
    #[serde(untagged)]
    enum Either {
        Width(u8),
        Layout(Layout),
    }

    let layout = || Layout { max_width: Some(1) };
    let steps = "'(((step-kind . shut-down))
                   ((step-kind . lay-out) (page-layout (max-width . 1)) (marks . #((a-b . 2)))))";
    let marks = vec![("a-b".into(), 2)];
    assert_eq!(
        taken::<Vec<Step>>(steps)?,
        [Step::ShutDown, Step::LayOut { page_layout: layout(), marks }]
    );
    assert_eq!(taken::<Either>("'((max-width . 1))")?, Either::Layout(layout()));
    assert_eq!(taken::<Either>("(json-object 'max-width 1)")?, Either::Layout(layout()));
    let misspelt = "'((step-kind . lay-out) (mraks))";
    assert!(message(taken::<Step>(misspelt)).starts_with("unknown field `mraks`"));
    Ok(())
}

#[test]
fn what_serde_json_takes_is_taken() {
    #[track_caller]
    fn agrees<T: DeserializeOwned + PartialEq + Debug>(text: &str) {
        let taken = Engine::new().evaluate(|cx| cx.read_json(text).and_then(|it| cx.convert(&it)));
        assert_eq!(taken.ok(), serde_json::from_str::<T>(text).ok().map(Serde), "{text}");
    }
    #[derive(Deserialize, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Id(u64);

    for text in [r#"{"-1": "a", "2": "é"}"#, r#"{"x": "a"}"#, r#"{"300": "a"}"#, r#"{"1": "ab"}"#]
    {
        agrees::<BTreeMap<i8, char>>(text);
    }
    agrees::<BTreeMap<Id, BTreeMap<bool, BTreeMap<char, u8>>>>(r#"{"7": {"true": {"c": 1}}}"#);
    agrees::<BTreeMap<u8, u8>>(r#"{"1": "1"}"#);
    agrees::<Vec<Item>>("[[1, null]]");
    agrees::<Item>("[1, null, 2]");
    agrees::<Json>("[100000000000000000000]");
}

#[test]
fn json_is_written_as_serde_json_writes_it() -> Result<()> {
    let keyed =
        (BTreeMap::from([(-1, 'é')]), BTreeMap::from([(true, ())]), BTreeMap::from([('"', 1)]));
    let data = (keyed, std::ffi::CString::new("ab").unwrap(), [Shape::Point, Shape::Line(1, 2)]);
    let written =
        stressed().evaluate(|cx| cx.value(Serde(&data)).and_then(|it| cx.write_json(&it)))?;
    assert_eq!(written, serde_json::to_string(&data).unwrap());
    Ok(())
}
