//! Running a program within the playground's limits. The page keeps the time, and ends the worker.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use osier::eval::Role;
use osier::{Grant, Interrupt, Limits, Result};
use serde_json::{Value, json};

use crate::program::Program;

const MEMORY: usize = 256 << 20;
/// The most bytes that a program prints. A browser lays out that much without a pause.
pub const OUTPUT: usize = 100_000;

/// Gives the values of the last form, as the language writes them.
pub fn run(program: Program, print: fn(&[u8])) -> Result<Value> {
    let Program { mut engine, language, source } = program;
    let mut output = Output { print, written: Arc::default(), interrupt: engine.interrupt() };
    engine.set_limits(Limits::default().memory(MEMORY));
    engine.grant(Grant::Clock);
    engine.set_output(output.clone());
    engine.set_error_output(output.clone());
    engine.set_input(io::empty());
    engine.set_command_line([source.name()]);
    let outcome = engine.evaluate(|context| {
        let parsed = context.parse(language, &source, Role::Program)?;
        let last = context.run(parsed)?;
        let values = context.values(&last)?;
        let shown = values.iter().filter(|value| !value.is_unspecified());
        shown.map(|value| context.write(value)).collect::<Result<Vec<_>>>()
    });
    // A value is shown too, so one that is too long is cut as output is.
    if let Ok(values) = &outcome
        && values.iter().map(String::len).sum::<usize>() > OUTPUT
    {
        output.pass(values.join("\n").as_bytes());
    }
    if output.written.load(Relaxed) > OUTPUT {
        return Ok(json!({"error": format!("Stopped at the limit of {OUTPUT} bytes of output.")}));
    }
    Ok(json!({"values": outcome?}))
}

#[derive(Clone)]
struct Output {
    print: fn(&[u8]),
    written: Arc<AtomicUsize>,
    interrupt: Interrupt,
}

impl Output {
    fn pass(&mut self, bytes: &[u8]) {
        let written = self.written.load(Relaxed);
        self.written.store(written.saturating_add(bytes.len()), Relaxed);
        let room = OUTPUT.saturating_sub(written);
        if room > 0 {
            (self.print)(&bytes[..bytes.len().min(room)]);
        }
        // A program could catch an error of its port, but not this.
        if bytes.len() > room {
            self.interrupt.trigger();
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pass(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
