//! An engine's standard streams, and the grants that it holds.

use std::io::{Read, Write};

use osier_runtime::{Cx, Handle, Native, Result, Value};

use super::input::Input;
use super::output::{Output, Sink};
use super::source::Source;
use super::{Account, Format, Stream, flush_file};
use crate::Grant;

/// With this many files waiting to be flushed, they are, so that those not in use can be collected.
const MOST_UNFLUSHED: usize = 32;

const INPUT_NAME: &str = "<stdin>";

impl Grant {
    /// Fails unless this is granted.
    pub fn require(self, cx: Cx<'_>) -> Result<()> {
        if !cx.state::<Io>().is_granted(self) {
            return Err(self.refusal());
        }
        if self == Grant::Clock && !osier_runtime::clock::exists() {
            let absent =
                osier_runtime::Fault::new("osier::run::denied", "this system has no clock");
            return Err(absent.with_help("its host can supply one with `osier::set_clock`"));
        }
        Ok(())
    }
}

/// An engine's grants and standard streams, found through `cx.state::<Io>()`. At first it has none.
///
/// ```
/// use osier_runtime::{Heap, Value};
/// use osier_stdlib::{BUILTINS, Io};
///
/// let display = BUILTINS.iter().copied().flatten().find(|builtin| builtin.name == "display");
/// Heap::new().enter(|cx| {
///     assert!(display.unwrap().call(cx, &[Value::TRUE]).is_err());
///     cx.state::<Io>().capture_output();
///     display.unwrap().call(cx, &[Value::TRUE]).unwrap();
///     assert_eq!(cx.state::<Io>().take_output(), "#t");
/// });
/// ```
#[derive(Default)]
pub struct Io {
    grants: u8,
    command_line: Vec<String>,
    // Each stream is made when it is first used, unless the host has supplied it.
    input: Option<Input>,
    output: Option<Output>,
    error: Option<Output>,
    /// The objects that stand for the streams, once a program has asked for them.
    pub(crate) ports: [Option<Handle>; 3],
    /// Which of them the program has closed. The streams are the host's, and stay as they are.
    pub(crate) is_closed: [bool; 3],
    /// File ports with buffered output. Holding them here means that no failure goes unreported.
    unflushed: Vec<Handle>,
}

impl Io {
    /// Lets scripts do what `grant` stands for.
    pub fn grant(&mut self, grant: Grant) {
        self.grants |= 1 << grant as u8;
    }

    /// Whether scripts may do what `grant` stands for.
    pub fn is_granted(&self, grant: Grant) -> bool {
        self.grants & 1 << grant as u8 != 0
    }

    /// Whether scripts may use files, which also governs `load`, `include` and library files.
    pub fn may_use_files(&self) -> bool {
        self.is_granted(Grant::Files)
    }

    /// Sets what `(command-line)` gives: the program's name, then its arguments.
    pub fn set_command_line(&mut self, words: Vec<String>) {
        self.command_line = words;
    }

    pub(crate) fn command_line(&self) -> &[String] {
        &self.command_line
    }

    /// Takes standard input from `reader`. That needs no grant.
    pub fn set_input(&mut self, reader: impl Read + Send + 'static) {
        self.set_live_input(reader, || true);
    }

    /// As [`Io::set_input`], for a reader of which `is_ready` tells whether it would not wait.
    pub fn set_live_input(
        &mut self,
        reader: impl Read + Send + 'static,
        is_ready: impl Fn() -> bool + Send + 'static,
    ) {
        let source = Source::Reader { reader: Box::new(reader), is_ready: Box::new(is_ready) };
        self.input = Some(Input::new(Format::Any, INPUT_NAME, source));
        self.is_closed[Stream::Input as usize] = false;
    }

    /// Takes the rest of the current line of standard input, with its ending, for the host.
    pub fn read_line(cx: Cx<'_>) -> Result<Option<osier_reader::Source>> {
        let (mut io, account) = (cx.state::<Io>(), Account { cx, owner: None });
        let input = io.input()?;
        input.skip_mark(account)?;
        let (length, ending) = input.measure_line(account)?;
        input.with_text(length, ending, |_| ())?;
        let (line, _) = input.excerpt(cx, length + ending)?;
        input.consume(length + ending);
        Ok((length + ending > 0).then_some(line))
    }

    /// Sends standard output to `writer`. That needs no grant.
    pub fn set_output(&mut self, writer: impl Write + Send + 'static) {
        self.output = Some(Output::new(Format::Any, Sink::standard(writer)));
    }

    /// Sends standard error to `writer`. That needs no grant.
    pub fn set_error_output(&mut self, writer: impl Write + Send + 'static) {
        self.error = Some(Output::new(Format::Any, Sink::standard(writer)));
    }

    /// As [`Io::set_output`], with no buffer in between: for a writer that the host uses too.
    pub fn share_output(&mut self, writer: impl Write + Send + 'static) {
        let sink = Sink::Shared { writer: Box::new(writer), needs_flush: false };
        self.output = Some(Output::new(Format::Any, sink));
    }

    /// Whether standard output has been set, captured or used.
    pub fn has_output(&self) -> bool {
        self.output.is_some()
    }

    /// Keeps standard output for [`Io::take_output`]. That needs no grant.
    pub fn capture_output(&mut self) {
        self.output = Some(Output::new(Format::Any, Sink::Memory));
    }

    /// The output that has been captured since this was last called.
    pub fn take_output(&mut self) -> String {
        let bytes = self.output.as_mut().and_then(Output::take_contents).unwrap_or_default();
        String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }

    /// Writes out all that is buffered for standard output and for files. A host calls this after
    /// an evaluation, and before it prints anything itself. If standard output is a closed pipe, the
    /// fault is an exit with status 0.
    pub fn flush(cx: Cx<'_>) -> Result<()> {
        let mut io = cx.state::<Io>();
        let files = io.flush_files(cx);
        let output = io.flush_output();
        files.and(output)
    }

    fn flush_output(&mut self) -> Result<()> {
        self.output.as_mut().map_or(Ok(()), Output::flush)
    }

    /// Flushes every file, even after one has failed.
    fn flush_files(&mut self, cx: Cx<'_>) -> Result<()> {
        let mut outcome = Ok(());
        for port in self.unflushed.drain(..) {
            outcome = outcome.and(cx.value(&port).and_then(flush_file));
        }
        outcome
    }

    /// Notes that a file port has begun to buffer output.
    pub(crate) fn note_unflushed<'h>(&mut self, cx: Cx<'h>, port: Native<'h>) -> Result<()> {
        let outcome =
            if self.unflushed.len() < MOST_UNFLUSHED { Ok(()) } else { self.flush_files(cx) };
        self.unflushed.push(cx.root(Value::from(port)));
        outcome
    }

    fn require_console(&self) -> Result<()> {
        if self.is_granted(Grant::Console) { Ok(()) } else { Err(Grant::Console.refusal()) }
    }

    /// Standard input. A prompt is shown before the program waits for its answer.
    #[inline]
    pub(crate) fn input(&mut self) -> Result<&mut Input> {
        if self.input.is_none() {
            self.require_console()?;
        }
        if self.input.as_ref().is_none_or(Input::may_wait) {
            self.flush_output()?;
        }
        let console = || Input::new(Format::Any, INPUT_NAME, Source::Console { has_more: false });
        Ok(self.input.get_or_insert_with(console))
    }

    /// Standard output or standard error. The two keep their order.
    #[inline]
    pub(crate) fn output(&mut self, stream: Stream) -> Result<&mut Output> {
        let is_error = stream == Stream::Error;
        if is_error {
            self.flush_output()?;
        }
        if (if is_error { &self.error } else { &self.output }).is_none() {
            self.require_console()?;
        }
        let output = if is_error { &mut self.error } else { &mut self.output };
        Ok(output.get_or_insert_with(|| Output::console(stream)))
    }
}
