//! Each example runs with no arguments, and prints what its snapshot holds.

use std::env;
use std::process::Command;

fn output_of(name: &str) -> String {
    let file = format!("../examples/{name}{}", env::consts::EXE_SUFFIX);
    let program = env::current_exe().unwrap().parent().unwrap().join(file);
    // `cargo test` builds the examples, unless it is told which tests to run.
    let is_filtered = env::args().skip(1).any(|arg| !arg.starts_with('-'));
    let output = if program.exists() && !is_filtered {
        Command::new(program).output()
    } else {
        Command::new(env!("CARGO")).args(["run", "-q", "-p", "osier", "--example", name]).output()
    };
    let output = output.unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_example_prints_what_it_should() {
    for name in [
        "stages",
        "rules",
        "json_dsl",
        "mini_awk",
        "game",
        "async_host",
        "vectors",
        "actors",
        "config",
        "plugins",
    ] {
        insta::assert_snapshot!(name, output_of(name));
    }
}
