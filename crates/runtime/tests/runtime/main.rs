//! Tests of printing, comparing, quoting and hashing values.

mod collection;
mod data;
mod ephemerons;
mod tables;

use osier_reader::{Source, read};
use osier_runtime::{Cx, Value, datum};
use proptest::test_runner::{Config, RngSeed};

/// The value of the one datum in `text`.
fn quote<'h>(cx: Cx<'h>, text: &str) -> Value<'h> {
    datum::to_value(cx, &read(&Source::new("datum", text)).unwrap()[0]).unwrap()
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}
