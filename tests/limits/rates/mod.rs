//! For every documented procedure and form: the time of a unit of fuel, and the delay of a stop.
//!
//! The names and signatures come from each language's manual, so whatever is declared is measured.
//! Each gets many trials on data of a moderate size, and the worst of them again on large data.

mod arguments;
mod forms;
mod stopwatch;

use std::time::Duration;

use osier_eval::{Documentation, Env, Grant, Language, Limits, Scheme};
use osier_reader::Source;

use stopwatch::Reading;

/// The most that a unit may take, in units of the plain loop.
const MOST_RATIO: f64 = 100.0;
const MOST_DELAY: Duration = Duration::from_millis(50);

/// A size of data, how long work on it is repeated at least, and when it is stopped.
struct Scale {
    size: usize,
    least: Duration,
    most: Duration,
}

const MODERATE: Scale =
    Scale { size: 10_000, least: Duration::from_micros(200), most: Duration::from_millis(2) };
const LARGE: Scale =
    Scale { size: 1_000_000, least: Duration::from_millis(2), most: Duration::from_millis(100) };

/// One use of a procedure or a form.
struct Trial {
    /// What it is called in the report.
    label: String,
    /// For a size, an expression that makes the data, and gives a thunk that does the work.
    program: Box<dyn Fn(usize) -> String>,
}

/// An entry of a manual, and its language.
type Subject<'a> = (&'static dyn Language, &'a Documentation);

pub fn report(filter: &str) {
    let plain = plain_loop();
    println!(
        "the plain loop takes {plain:.2} ns a unit\n   ratio    delay      own  name  slowest trial; latest trial"
    );
    let (mut measured, mut beyond, mut refused) = (0, 0, Vec::new());
    for &language in osier::LANGUAGES {
        for entry in language.manual() {
            let name = format!("{}/{}", language.name(), entry.name);
            // A space marks each end of a name, so that a filter can ask for it exactly.
            if !filter.split(',').any(|part| format!(" {name} ").contains(part)) {
                continue;
            }
            let readings = worst_trials((language, &entry));
            if !readings.iter().any(|(_, reading)| reading.has_succeeded) {
                refused.push(name.clone());
            }
            let slowest = readings.iter().max_by(|a, b| a.1.nanos.total_cmp(&b.1.nanos));
            let latest = readings.iter().max_by_key(|(_, reading)| reading.own_delay);
            let (Some((slow, slowest)), Some((late, latest))) = (slowest, latest) else { continue };
            let (ratio, own) = (slowest.nanos / plain, latest.own_delay);
            let delay = readings.iter().map(|(_, reading)| reading.delay).max().unwrap_or(own);
            let is_beyond = ratio > MOST_RATIO || delay > MOST_DELAY;
            (measured, beyond) = (measured + 1, beyond + usize::from(is_beyond));
            let mark = if is_beyond { '!' } else { ' ' };
            let [delay, own] = [delay, own].map(|delay| delay.as_millis());
            println!("{mark}{ratio:6.0}× {delay:5} ms {own:5} ms  {name}  {slow}; {late}");
        }
    }
    println!("{beyond} of {measured} exceed {MOST_RATIO}× or {MOST_DELAY:?}");
    println!("no trial succeeded for: {}", refused.join(" "));
}

/// Nanoseconds for each unit.
fn plain_loop() -> f64 {
    let program = "(lambda () (do ((i 0 (+ i 1))) ((= i 10000000))))";
    let once = |_| stopwatch::time(&mut environment(None, 0)?, program, &LARGE);
    (0..5).filter_map(once).map(|reading| reading.nanos).fold(f64::MAX, f64::min)
}

/// The readings on large data of the trials that were slowest, and latest to stop, on moderate data.
fn worst_trials(subject: Subject<'_>) -> Vec<(String, Reading)> {
    let trials = match subject.1.kind {
        Some("Syntax") => subject.1.signatures.iter().flat_map(|it| forms::trials(it)).collect(),
        _ => subject.1.signatures.iter().flat_map(|it| arguments::trials(it)).collect::<Vec<_>>(),
    };
    let Some(mut env) = environment(Some(subject), MODERATE.size) else { return Vec::new() };
    let mut time =
        |trial: &Trial| stopwatch::time(&mut env, &(trial.program)(MODERATE.size), &MODERATE);
    // The first calls compile the standard library's code.
    trials.iter().take(2).for_each(|trial| _ = time(trial));
    let mut ranked: Vec<_> = trials.iter().filter_map(|it| Some((it, time(it)?))).collect();
    let has_succeeded = ranked.iter().any(|(_, reading)| reading.has_succeeded);
    ranked.sort_by(|a, b| b.1.nanos.total_cmp(&a.1.nanos));
    if let Some(rest) = ranked.get_mut(2..) {
        rest.sort_by_key(|(_, reading)| std::cmp::Reverse(reading.own_delay));
    }
    let enlarge = |(trial, moderate): (&Trial, Reading)| {
        // What is this late already might not end at all on large data.
        if moderate.own_delay > MOST_DELAY {
            return Some((format!("{} at a hundredth of the size", trial.label), moderate));
        }
        let program = (trial.program)(LARGE.size);
        let time =
            || stopwatch::time(&mut environment(Some(subject), LARGE.size)?, &program, &LARGE);
        Some((trial.label.clone(), Reading { has_succeeded, ..time()? }))
    };
    ranked.into_iter().take(5).filter_map(enlarge).collect()
}

fn limits() -> Limits {
    Limits::default().memory(1 << 30)
}

/// A sandbox with the data's makers, in which `subject` names the procedure, if it is one.
fn environment(subject: Option<Subject<'_>>, size: usize) -> Option<Env> {
    let mut env = Env::new();
    // The unit is the interpreter's, which is the only tier on some systems.
    env.set_native(false);
    env.set_limits(limits());
    env.grant(Grant::Clock);
    stopwatch::attach(&mut env);
    let mut bind = |name, language: &dyn Language, text: String| {
        let program = language.translate(&Source::new("subject", text)).ok()?;
        let value = env.run_translation(program).ok()?;
        env.define(name, &value).ok()
    };
    if let Some((language, entry)) = subject {
        // What is documented once for all numeric vectors is tried on those that are bytevectors.
        let name = entry.name.replace('@', "u8");
        if let Some(library) = entry.libraries.first().filter(|_| entry.needs_import) {
            bind("imported", &Scheme, format!("(eval '(import (only ({library}) {name})))"))?;
        }
        match (language.name(), entry.kind) {
            (_, Some("Syntax")) => {}
            ("cell", _) => bind("subject", language, format!("{name};"))?,
            _ => bind("subject", language, name.to_string())?,
        }
    }
    let zlisp = *osier::LANGUAGES.iter().find(|language| language.name() == "zlisp")?;
    bind("zlisp-makers", zlisp, "(list vec hash-map atom)".into())?;
    bind("n", &Scheme, size.to_string())?;
    env.run(&Source::new("data.scm", include_str!("data.scm"))).unwrap();
    Some(env)
}
