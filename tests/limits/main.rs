//! Measures what `docs/limits.md` promises, on Linux.
//!
//! ```text
//! cargo run --release -p osier-tests --bin limits -- scaling|shapes|memory|latency|rates [FILTER]
//! ```
//!
//! Times are the processor's, so other work on the machine disturbs them little.

mod latency;
mod process;
#[cfg(unix)]
mod rates;
mod scaling;
mod shapes;

use std::env;
use std::process::ExitCode;

fn main() -> ExitCode {
    if process::is_child() {
        return process::act_as_osier();
    }
    let filter = env::args().nth(2).unwrap_or_default();
    match env::args().nth(1).as_deref() {
        Some("scaling") => scaling::report(scaling::PROMISED, &filter),
        Some("shapes") => scaling::report(&scaling::of_shapes(), &filter),
        Some("memory") => memory(&filter),
        Some("latency") => latency::report(&filter),
        #[cfg(unix)]
        Some("rates") => rates::report(&filter),
        _ => {
            eprintln!("usage: limits scaling|shapes|memory|latency|rates [FILTER]");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}

/// The forms of a file that has one on each line.
fn forms(file: &str) -> impl Iterator<Item = &str> {
    file.lines().filter(|line| line.starts_with('('))
}

fn memory(filter: &str) {
    let mut highest = 0.0_f64;
    for program in forms(include_str!("memory.scm")).filter(|form| form.contains(filter)) {
        let run = process::osier(&["--max-memory", "64M"], program);
        highest = highest.max(run.megabytes);
        println!("{:4.0} MB  status {}  {program:.110}", run.megabytes, run.status);
    }
    println!("highest peak: {highest:.0} MB");
}
