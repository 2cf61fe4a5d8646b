//! How long an evaluation goes on after an interrupt, and after its timeout.

use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};
use std::{fs, thread};

use osier_eval::{Env, Limits};
use osier_reader::Source;

use crate::process::processor_time;

/// How far into the work it is stopped, in milliseconds.
const MOMENTS: [u64; 7] = [2, 10, 25, 50, 100, 200, 400];

pub fn report(filter: &str) {
    let mut forms = crate::forms(include_str!("work.scm")).map(|form| Source::new("work", form));
    let mut env = Env::new();
    env.run(&forms.next().unwrap()).unwrap();
    let mut longest = [Duration::ZERO; 2];
    println!("interrupt  timeout");
    for work in forms.filter(|work| work.text().contains(filter)) {
        let delays = [after_interrupt, after_timeout].map(|delay| {
            let delays = MOMENTS.iter().map_while(|&moment| {
                env.evaluator(&mut ()).collect_garbage().unwrap();
                delay(&mut env, &work, Duration::from_millis(moment))
            });
            delays.max().unwrap_or_default()
        });
        longest = [0, 1].map(|way| longest[way].max(delays[way]));
        let [interrupt, timeout] = delays.map(|delay| delay.as_millis());
        println!("{interrupt:6} ms {timeout:5} ms  {:.100}", work.text());
    }
    println!("longest: {:.0?} after an interrupt, {:.0?} after a timeout", longest[0], longest[1]);
}

/// `None` if the work was done before the `moment`.
fn after_interrupt(env: &mut Env, work: &Source, moment: Duration) -> Option<Duration> {
    let interrupt = env.interrupt();
    let delay = delay_from(|used, _| used >= moment, || interrupt.trigger(), env, work);
    interrupt.clear();
    delay
}

fn after_timeout(env: &mut Env, work: &Source, moment: Duration) -> Option<Duration> {
    env.set_limits(Limits::default().timeout(moment));
    let delay = delay_from(|_, elapsed| elapsed >= moment, || (), env, work);
    env.set_limits(Limits::default());
    delay.or(Some(Duration::ZERO))
}

/// The processor time that `work` takes after `stop`, which is called when it `is_time`.
fn delay_from(
    is_time: impl Fn(Duration, Duration) -> bool + Send,
    stop: impl FnOnce() + Send,
    env: &mut Env,
    work: &Source,
) -> Option<Duration> {
    let worker = &Path::new("/proc").join(fs::read_link("/proc/thread-self").unwrap());
    let (before, started) = (processor_time(worker), Instant::now());
    let (running, ended) = channel::<()>();
    thread::scope(|scope| {
        let watcher = scope.spawn(move || {
            while ended.recv_timeout(Duration::from_micros(500)) == Err(RecvTimeoutError::Timeout) {
                let now = processor_time(worker);
                if is_time(now - before, started.elapsed()) {
                    stop();
                    return Some(now);
                }
            }
            None
        });
        let outcome = env.run(work);
        let after = processor_time(worker);
        drop(running);
        if let Err(error) = outcome {
            assert!(error.code().starts_with("osier::limit::"), "{error:#}");
        }
        Some(after.saturating_sub(watcher.join().unwrap()?))
    })
}
