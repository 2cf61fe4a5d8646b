//! Running a program within the playground's limits. The page keeps the time, and ends the worker.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use osier::eval::Role;
use osier::{Context, Grant, Interrupt, Limits, Result, Value};
use serde_json::json;

use crate::program::Program;

const MEMORY: usize = 256 << 20;
/// The most bytes that a program prints. A browser lays out that much without a long pause.
pub const OUTPUT: usize = 100_000;

/// Prints the value of each form too, since the manual's examples are lists of expressions. In an
/// infix language every statement has a value, and only the last is printed.
pub fn run(program: Program, print: fn(&[u8])) -> Result<serde_json::Value> {
    let Program { mut engine, language, source } = program;
    let interrupt = engine.interrupt();
    let output = Output { print, interrupt, written: Arc::default(), is_in_line: Arc::default() };
    engine.set_limits(Limits::default().memory(MEMORY));
    engine.grant(Grant::Clock);
    engine.set_output(output.clone());
    engine.set_error_output(output.clone());
    engine.set_input(io::empty());
    engine.set_command_line([source.name()]);
    let outcome = engine.evaluate(|context| {
        let mut parsed = context.parse(language, &source, Role::Program)?;
        if language.reader_options().is_none() {
            let last = context.run(parsed)?;
            return output.show(context, &last);
        }
        while let Some(result) = context.step(&mut parsed)? {
            output.show(context, &result)?;
        }
        Ok(())
    });
    if output.written.load(Relaxed) > OUTPUT {
        return Ok(json!({"error": format!("Stopped at the limit of {OUTPUT} bytes of output.")}));
    }
    outcome.map(|()| json!({}))
}

#[derive(Clone)]
struct Output {
    print: fn(&[u8]),
    interrupt: Interrupt,
    written: Arc<AtomicUsize>,
    is_in_line: Arc<AtomicBool>,
}

impl Output {
    fn show(&self, context: &mut Context<'_>, result: &Value) -> Result<()> {
        for value in context.values(result)?.iter().filter(|value| !value.is_unspecified()) {
            let start = if self.is_in_line.load(Relaxed) { "\n" } else { "" };
            self.pass(format!("{start}=> {}\n", context.write(value)?).as_bytes());
        }
        Ok(())
    }

    fn pass(&self, bytes: &[u8]) {
        let written = self.written.load(Relaxed);
        self.written.store(written.saturating_add(bytes.len()), Relaxed);
        let room = OUTPUT.saturating_sub(written);
        if let shown @ [.., last] = &bytes[..bytes.len().min(room)] {
            self.is_in_line.store(*last != b'\n', Relaxed);
            (self.print)(shown);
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
