//! What a host of plugins needs: its own sources, a folder, environments, descriptions, a vocabulary.

mod clock;
mod descriptions;
mod environments;
mod folders;
mod sources;
mod vocabulary;

use osier::{Engine, Result, Value};

/// What `write` gives for the value, or else the error's code without its `osier::`.
fn shown(engine: &mut Engine, outcome: Result<Value>) -> String {
    let written = outcome.and_then(|value| engine.write(&value));
    written.unwrap_or_else(|error| error.code().replace("osier::", ""))
}

#[track_caller]
fn check(engine: &mut Engine, cases: &[(&str, &str)]) {
    for (script, expected) in cases {
        let outcome = engine.eval(*script);
        assert_eq!(shown(engine, outcome), *expected, "{script}");
    }
}

#[track_caller]
fn check_in(engine: &mut Engine, environment: &str, cases: &[(&str, &str)]) {
    for (script, expected) in cases {
        let outcome = engine.eval_in(environment, *script);
        assert_eq!(shown(engine, outcome), *expected, "{script}");
    }
}
