use osier_reader::Source;
use osier_runtime::Heap;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value as Json;

use super::{Refusal, append, parse};

/// `text` parsed and written again, or its error.
fn round_trip(text: &str) -> Result<String, String> {
    Heap::new().enter(|cx| match parse(cx, text) {
        Ok(value) => {
            let mut written = String::new();
            append(cx, value, &mut written).unwrap();
            Ok(written)
        }
        Err(Refusal::Malformed(error)) => {
            Err(error.diagnostic(&Source::new("a", text), 0).to_string())
        }
        Err(Refusal::Fault(fault)) => panic!("{fault:?}"),
    })
}

#[test]
fn any_depth_is_read_and_written() {
    let text = r#"[{"a":"#.repeat(50_000) + "1" + &"}]".repeat(50_000);
    assert_eq!(round_trip(&text), Ok(text));
}

#[test]
fn an_error_is_at_its_place() {
    for (text, place, message) in [
        ("", "1:1", "there is no value"),
        ("\u{feff}[1,\r\n  [2", "2:3", "this bracket is never closed"),
        ("{\"é\" 1}", "1:6", "expected `:` after the key"),
        ("{a: 1}", "1:2", "expected a key in double quotes"),
        ("[1,\n]", "2:1", "the last item is followed by a comma"),
        ("[1 2]", "1:4", "expected `,` or `]`"),
        ("[True]", "1:2", "expected a value"),
        ("[007]", "1:2", "this is not a number"),
        ("[\"a\n\"]", "1:2", "this string is not closed on its line"),
        (r#""C:\dir""#, "1:4", "this is not an escape"),
        ("1 2", "1:3", "more text follows the value"),
    ] {
        assert_eq!(round_trip(text), Err(format!("a:{place}: malformed JSON: {message}")));
    }
}

fn documents() -> impl Strategy<Value = Json> {
    let scalar = prop_oneof![
        any::<Option<bool>>().prop_map(Json::from),
        any::<i64>().prop_map(Json::from),
        any::<i32>().prop_map(|eighths| Json::from(f64::from(eighths) / 8.0)),
        prop::collection::vec(any::<char>(), 0..20).prop_map(|text| String::from_iter(text).into()),
    ];
    scalar.prop_recursive(4, 24, 4, |item| {
        let entry = (any::<char>().prop_map(String::from), item.clone());
        prop_oneof![
            prop::collection::vec(item, 0..4).prop_map(Json::from),
            prop::collection::vec(entry, 0..4).prop_map(Json::from_iter),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(1000)
    })]

    #[test]
    fn a_document_survives(document in documents()) {
        let written = round_trip(&format!("{document:#}")).unwrap();
        prop_assert_eq!(serde_json::from_str::<Json>(&written).unwrap(), document);
    }

    #[test]
    fn a_damaged_document_is_judged_as_serde_json_judges_it(
        document in documents(),
        place in any::<prop::sample::Index>(),
        intruder in prop::sample::select(Vec::from_iter("[]{}\",:\\u0-.eé \n".chars())),
        replaces in any::<bool>(),
    ) {
        let mut text: Vec<char> = document.to_string().chars().collect();
        let at = place.index(text.len());
        text.splice(at..at + usize::from(replaces), [intruder]);
        let text = String::from_iter(text);
        prop_assert_eq!(round_trip(&text).is_ok(), serde_json::from_str::<Json>(&text).is_ok());
    }
}
