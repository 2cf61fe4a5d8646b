//! Runs each workload on Osier and on the peers that are installed, checks that all print the same,
//! and prints ratios of time and peak memory.
//!
//! `cargo run --release --manifest-path tests/bench/Cargo.toml`

mod reading;
mod runner;
mod table;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::Parser;
use runner::{Runner, Sample};
use table::Row;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const HERE: &str = env!("CARGO_MANIFEST_DIR");
/// Starting takes so little time that it needs many more runs than a workload.
const STARTS: usize = 300;

#[derive(Parser)]
#[command(about)]
struct Options {
    /// Runs only what has one of these names: workloads, `core`, `library`, `startup`, `reading`.
    names: Vec<String>,
    /// How many times each runs. The fastest run counts.
    #[arg(long, default_value_t = 9)]
    runs: usize,
    /// One run of `reading`.
    #[arg(long, hide = true)]
    read_with: Option<reading::Reader>,
}

impl Options {
    fn wants(&self, name: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|wanted| wanted == name)
    }
}

fn main() -> Result<()> {
    let options = Options::parse();
    if let Some(reader) = options.read_with {
        return reading::read_once(reader);
    }
    if options.names != ["reading"] {
        compare_workloads(&options)?;
    }
    if options.wants("reading") {
        reading::compare(options.runs)?;
    }
    Ok(())
}

fn compare_workloads(options: &Options) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let runners = Runner::installed(
        &build("../..", "osier-cli", "osier")?,
        // It needs a C++ compiler, and is left out like any other peer that is not there.
        &build("../luau", "osier-luau", "osier-luau").unwrap_or_default(),
    );
    for group in ["core", "library", "startup"] {
        let runs = if group == "startup" { STARTS } else { options.runs };
        let mut rows = Vec::new();
        for workload in workloads(group)? {
            let name = workload.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            if options.wants(group) || options.wants(&name) {
                let samples = race(&runners, &workload, runs, scratch.path())?;
                rows.push(Row { name, samples });
            }
        }
        table::print(group, &runners, &rows);
    }
    Ok(())
}

/// Builds a package of the workspace in `folder` as a user would, and gives the path of its binary.
fn build(folder: &str, package: &str, binary: &str) -> Result<PathBuf> {
    let root = Path::new(HERE).join(folder);
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--package", package, "--target-dir", "target"]);
    if !cargo.current_dir(&root).status()?.success() {
        return Err(format!("{package} does not build").into());
    }
    Ok(root.join("target/release").join(binary))
}

fn workloads(group: &str) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(Path::new(HERE).join("workloads").join(group))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "scm"));
    paths.sort();
    Ok(paths)
}

/// The best run of each runner. They take turns, so that a noisy spell hits them all.
fn race(
    runners: &[Runner],
    workload: &Path,
    runs: usize,
    scratch: &Path,
) -> Result<Vec<Option<Sample>>> {
    eprintln!("running {}", workload.file_name().unwrap_or_default().display());
    let mut best: Vec<Option<Sample>> = vec![None; runners.len()];
    let mut expected = None;
    for _ in 0..runs {
        for (runner, best) in runners.iter().zip(&mut best) {
            let Some((sample, printed)) = runner.run(workload, scratch)? else { continue };
            let expected = expected.get_or_insert_with(|| printed.clone());
            if printed != *expected {
                return Err(format!("{} prints {printed:?}, not {expected:?}", runner.name).into());
            }
            *best = Some(best.map_or(sample, |best| best.min(sample)));
        }
    }
    Ok(best)
}
