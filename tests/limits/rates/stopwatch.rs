//! Times one trial by the processor time of this thread.
//!
//! A stop takes effect at the meter's next check, so the longest time between two checks is the
//! delay of a stop that comes at the worst moment.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use nix::time::ClockId;
use osier_eval::{Env, Interrupt};
use osier_reader::Source;

use super::{Scale, limits};

/// The processor's clock takes a system call, so it is read no more often than this.
const RESOLUTION: Duration = Duration::from_micros(50);

#[derive(Clone, Copy, Default)]
pub struct Reading {
    /// For each unit of fuel.
    pub nanos: f64,
    pub delay: Duration,
    /// The longest delay, leaving out the time of major collections.
    pub own_delay: Duration,
    /// Whether the work has gone without an error.
    pub has_succeeded: bool,
}

struct Watch {
    read_at: Instant,
    last: Duration,
    /// When a major collection began, if one has since `last`.
    collecting: Option<Duration>,
    reading: Reading,
    stop_at: Duration,
    interrupt: Interrupt,
}

thread_local!(static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) });

fn now() -> Duration {
    ClockId::CLOCK_THREAD_CPUTIME_ID.now().unwrap().into()
}

impl Watch {
    fn lap(&mut self) {
        let now = now();
        let own = self.collecting.take().unwrap_or(now) - self.last;
        self.reading.delay = self.reading.delay.max(now - self.last);
        self.reading.own_delay = self.reading.own_delay.max(own);
        (self.last, self.read_at) = (now, Instant::now());
        if now > self.stop_at {
            self.interrupt.trigger();
        }
    }
}

/// Has `env` report its checks, and print to nowhere.
pub fn attach(env: &mut Env) {
    let observer: fn(bool) = |is_collecting| {
        WATCH.with_borrow_mut(|watch| match watch {
            Some(watch) if is_collecting => _ = watch.collecting.get_or_insert_with(now),
            Some(watch) if watch.read_at.elapsed() > RESOLUTION => watch.lap(),
            _ => {}
        });
    };
    env.enter(|cx| {
        cx.heap().meter.observer.set(Some(observer));
        cx.state::<osier_stdlib::Io>().set_output(std::io::sink());
    });
}

/// Calls the thunk that `program` gives, more and more often until that takes long enough to time.
/// It is `None` if the program fails.
pub fn time(env: &mut Env, program: &str, scale: &Scale) -> Option<Reading> {
    // A form such as `while` never comes back from the call that warms it up.
    env.set_limits(limits().timeout(Duration::from_secs(5)));
    let repeat = env.run(&Source::new("trial", format!("(repeater {program})")));
    env.set_limits(limits());
    let repeat = repeat.ok()?;
    // Making the data has left a collection due, which is none of the trial's doing.
    env.evaluator(&mut ()).collect_garbage().ok()?;
    let mut reading = Reading::default();
    for times in (0..).map(|round| 4_i64.pow(round)) {
        let (times, interrupt) = (env.enter(|cx| cx.root(cx.integer(times))), env.interrupt());
        let start = now();
        let (read_at, stop_at) = (Instant::now(), start + scale.most);
        WATCH.set(Some(Watch {
            read_at,
            last: start,
            collecting: None,
            reading,
            stop_at,
            interrupt,
        }));
        let outcome = env.call(&repeat, &[times]);
        let mut watch = WATCH.take()?;
        watch.lap();
        watch.interrupt.clear();
        let taken = watch.last - start;
        reading = watch.reading;
        reading.nanos = taken.as_nanos() as f64 / env.fuel_spent().max(1) as f64;
        reading.has_succeeded |= match &outcome {
            Ok(succeeded) => env.write(succeeded).is_ok_and(|text| text == "#t"),
            Err(error) => error.code().starts_with("osier::limit::"),
        };
        if taken >= scale.least || outcome.is_err() {
            break;
        }
    }
    Some(reading)
}
