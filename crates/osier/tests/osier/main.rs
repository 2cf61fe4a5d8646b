//! The embedding API, as an application uses it.

mod basics;
mod classes;
mod configuration;
mod conversions;
mod coroutines;
mod deriving;
mod diagnostics;
mod examples;
mod forms;
mod freezing;
mod functions;
mod futures;
mod languages;
mod limits;
mod objects;
mod profiling;
mod programs;
mod reentry;
mod saving;
mod serde_data;
mod tasks;
mod testing;

use std::fmt::Debug;

use osier::{Engine, Result, Value};

/// What `write` gives for the value of `script`, or else its error as one line.
fn show(engine: &mut Engine, script: &str) -> String {
    let written = engine.eval::<Value>(script).and_then(|value| engine.write(&value));
    written.unwrap_or_else(|error| error.to_string())
}

/// Asserts what [`show`] gives for each script in turn.
#[track_caller]
fn check(engine: &mut Engine, cases: &[(&str, &str)]) {
    for (script, expected) in cases {
        assert_eq!(show(engine, script), *expected, "{script}");
    }
}

#[track_caller]
fn code<T: Debug>(outcome: Result<T>) -> &'static str {
    outcome.unwrap_err().code()
}

#[track_caller]
fn message<T: Debug>(outcome: Result<T>) -> String {
    outcome.unwrap_err().message().into()
}

/// An engine that collects at every allocation, and verifies its heap.
fn stressed() -> Engine {
    let mut engine = Engine::new();
    engine.enable_stress();
    engine
}
