//! `--profile`.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use osier::Engine;

use crate::console::Console;
use crate::failure::{Failure, Outcome};

/// Does `work`, and reports where its time went, however it ends.
pub fn during(
    path: &Path,
    engine: &mut Engine,
    console: &Console,
    work: impl FnOnce(&mut Engine) -> Outcome,
) -> Outcome {
    // A long run must not be lost to a wrong path.
    let mut file = File::create(path).map_err(|error| Failure::unwritable(path, &error))?;
    // Ctrl-C ends the run, and keeps its profile. A second one is for a program that waits for input.
    let (interrupt, mut is_first) = (engine.interrupt(), true);
    _ = ctrlc::set_handler(move || match std::mem::take(&mut is_first) {
        true => interrupt.trigger(),
        false => std::process::exit(130),
    });
    engine.start_profiling()?;
    let outcome = work(engine);
    let profile = engine.stop_profiling();
    console.note(&profile);
    let Err(error) = file.write_all(profile.flame_graph().as_bytes()) else { return outcome };
    outcome.err().iter().for_each(|failure| console.report_failure(failure));
    Err(Failure::unwritable(path, &error))
}
