//! No script and no file can crash, hang or exhaust its host.

mod arguments;
mod budgets;
mod bulk;
mod charging;
#[cfg(target_os = "linux")]
mod memory;
mod nesting;
#[cfg(target_os = "linux")]
mod process;
mod properties;
mod sandbox;
#[path = "../../limits/shapes.rs"]
mod shapes;
mod size;
mod space;
mod tables;
mod trees;

use osier_eval::{Env, Limits};
use osier_reader::{Diagnostic, Source};
use osier_stdlib::Io;

/// An environment in a sandbox, whose output is kept.
fn limited(limits: Limits) -> Env {
    let mut env = Env::new();
    env.set_limits(limits);
    env.enter(|cx| cx.state::<Io>().capture_output());
    env
}

fn source(program: &str) -> Source {
    Source::new("a.scm", program)
}

fn attempt(env: &mut Env, program: &str) -> Result<String, Diagnostic> {
    env.run(&source(program)).and_then(|value| env.write(&value))
}

/// The written value of `program`, or the code of its error.
fn outcome(env: &mut Env, program: &str) -> String {
    attempt(env, program).unwrap_or_else(|error| error.code().into())
}

/// Runs `test` with the stack that Rust gives a new thread.
fn on_a_small_stack(test: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, test).unwrap();
    });
}
