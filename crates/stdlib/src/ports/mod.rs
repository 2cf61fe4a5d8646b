//! Ports: R7RS 6.13.
//!
//! A port is a native object that holds one of four things: an [`Input`], an [`Output`], the name
//! of a standard [`Stream`], whose state is in [`Io`], or what is left when it is [`Closed`]. The
//! last two can be frozen.
//!
//! A builtin that runs out of memory is called again after a collection. So input is consumed only
//! once its value has been made, and output is appended only once there is room for all of it.

pub(crate) mod input;
pub(crate) mod io;
pub(crate) mod json;
pub(crate) mod lifecycle;
pub(crate) mod output;
mod parsing;
mod position;
pub(crate) mod reading;
pub(crate) mod source;
pub(crate) mod writing;

use std::cell::RefCell;

use input::Input;
use io::Io;
use osier_runtime::{Cx, Dynamic, ErrorClass, Fault, Native, Result, Value};
use output::Output;

/// The bytes that a file is read and written by.
pub(crate) const BUFFER_SIZE: usize = 32 << 10;
/// The bytes that a port takes up apart from its buffer.
const PORT_SIZE: usize = 256;

/// What a port carries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Bytes,
    /// Both, as the standard streams do.
    Any,
}

impl Format {
    #[inline]
    fn serves(self, wanted: Format) -> bool {
        self == wanted || self == Format::Any || wanted == Format::Any
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Input,
    Output,
}

/// A standard stream. `parameterize` binds the current port under its number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stream {
    Input,
    Output,
    Error,
}

/// A port that has been closed.
struct Closed {
    direction: Direction,
    format: Format,
    /// What was written, if it was a string or bytevector port.
    contents: Option<Vec<u8>>,
}

/// A port, taken apart.
#[derive(Clone, Copy)]
enum Port<'h> {
    Input(Native<'h>, &'h RefCell<Input>),
    Output(Native<'h>, &'h RefCell<Output>),
    Standard(Stream),
    Closed(&'h Closed),
}

impl<'h> Port<'h> {
    fn of(value: Value<'h>) -> Option<Self> {
        let native = value.cast::<Native<'h>>()?;
        (native.get().map(|input| Port::Input(native, input)))
            .or_else(|| native.get().map(|output| Port::Output(native, output)))
            .or_else(|| native.get().copied().map(Port::Standard))
            .or_else(|| native.get().map(Port::Closed))
    }

    fn kind(self) -> (Direction, Format) {
        match self {
            Port::Input(_, input) => (Direction::Input, input.borrow().format),
            Port::Output(_, output) => (Direction::Output, output.borrow().format),
            Port::Standard(Stream::Input) => (Direction::Input, Format::Any),
            Port::Standard(_) => (Direction::Output, Format::Any),
            Port::Closed(closed) => (closed.direction, closed.format),
        }
    }

    fn is(self, direction: Direction, format: Format) -> bool {
        let kind = self.kind();
        kind.0 == direction && kind.1.serves(format)
    }
}

/// Pays for a port's buffer.
#[derive(Clone, Copy)]
pub(crate) struct Account<'h> {
    cx: Cx<'h>,
    /// A standard stream has no object to reserve memory for, and is only checked against the limit.
    owner: Option<Native<'h>>,
}

impl Account<'_> {
    /// Makes room for `more` bytes at the end of `buffer`.
    #[inline]
    fn grow(self, buffer: &mut Vec<u8>, more: usize) -> Result<()> {
        if more <= buffer.capacity() - buffer.len() { Ok(()) } else { self.enlarge(buffer, more) }
    }

    #[cold]
    fn enlarge(self, buffer: &mut Vec<u8>, more: usize) -> Result<()> {
        let capacity = buffer.len().saturating_add(more).max(buffer.capacity() / 2 * 3).max(64);
        self.set_reserved(capacity)?;
        buffer.reserve_exact(capacity - buffer.len());
        Ok(())
    }

    fn set_reserved(self, bytes: usize) -> Result<()> {
        match self.owner {
            Some(port) => port.set_reserved(self.cx, bytes.saturating_add(PORT_SIZE)),
            None => self.cx.reserve(bytes),
        }
    }
}

/// The state of an open port.
pub(crate) trait Open: Send + 'static {
    /// What the port is printed as.
    fn name(&self) -> &'static str;
}

impl Open for Input {
    fn name(&self) -> &'static str {
        if self.format == Format::Bytes { "binary input port" } else { "textual input port" }
    }
}

impl Open for Output {
    fn name(&self) -> &'static str {
        if self.format == Format::Bytes { "binary output port" } else { "textual output port" }
    }
}

/// A new open port, whose buffer takes up `bytes`.
pub(crate) fn open<'h, T: Open>(cx: Cx<'h>, state: T, bytes: usize) -> Result<Native<'h>> {
    let port = cx.native(state.name(), RefCell::new(state))?;
    Account { cx, owner: Some(port) }.set_reserved(bytes).map(|()| port)
}

/// The port that `parameterize` has put in the place of a standard stream.
#[inline]
fn redirection(cx: Cx<'_>, stream: Stream) -> Option<Value<'_>> {
    let mut bindings = cx.register(Dynamic::Parameters);
    loop {
        let pair = bindings.as_pair()?;
        let binding = pair.car().as_pair()?;
        if binding.car() == Value::count(stream as usize) {
            return Some(binding.cdr());
        }
        cx.heap().meter.spend(1);
        bindings = pair.cdr();
    }
}

#[cold]
fn closed() -> Fault {
    Fault::new("osier::run::closed_port", "the port is closed")
}

#[cold]
fn unsuitable<'h>(cx: Cx<'h>, value: Value<'h>, direction: Direction, format: Format) -> Fault {
    if Port::of(value).is_some_and(|port| port.is(direction, format)) {
        return closed();
    }
    let article = match format {
        Format::Text => "a textual",
        Format::Bytes => "a binary",
        Format::Any => "an",
    };
    let direction = if direction == Direction::Input { "input" } else { "output" };
    Fault::wrong_type(cx, &format!("{article} {direction} port"), value)
}

/// Lends the state of `port`, or of the current input port.
#[inline]
fn with_input<'h, R>(
    cx: Cx<'h>,
    port: Option<Value<'h>>,
    format: Format,
    action: impl FnOnce(&mut Input, Account<'h>) -> Result<R>,
) -> Result<R> {
    if let Some(port) = port.or_else(|| redirection(cx, Stream::Input)) {
        let owner = port.cast::<Native<'h>>();
        let input = owner.and_then(Native::get::<RefCell<Input>>).map(RefCell::borrow_mut);
        if let Some(mut input) = input.filter(|input| input.format.serves(format)) {
            return action(&mut input, Account { cx, owner });
        }
        if owner.and_then(Native::get) != Some(&Stream::Input) {
            return Err(unsuitable(cx, port, Direction::Input, format));
        }
    }
    let mut io = cx.state::<Io>();
    if io.is_closed[Stream::Input as usize] {
        return Err(closed());
    }
    action(io.input()?, Account { cx, owner: None })
}

/// As [`with_input`], to read text.
#[inline]
fn with_text_input<'h, R>(
    cx: Cx<'h>,
    port: Option<Value<'h>>,
    action: impl FnOnce(&mut Input, Account<'h>) -> Result<R>,
) -> Result<R> {
    with_input(
        cx,
        port,
        Format::Text,
        #[inline(always)]
        |input, account| {
            input.skip_mark(account)?;
            action(input, account)
        },
    )
}

/// Lends the state of `port`, or of the current output port.
#[inline]
fn with_output<'h>(
    cx: Cx<'h>,
    port: Option<Value<'h>>,
    format: Format,
    action: impl FnOnce(&mut Output, Account<'h>) -> Result<()>,
) -> Result<()> {
    let mut stream = Stream::Output;
    if let Some(port) = port.or_else(|| redirection(cx, stream)) {
        let owner = port.cast::<Native<'h>>();
        let output = owner.and_then(Native::get::<RefCell<Output>>).map(RefCell::borrow_mut);
        if let Some((mut output, port)) = output.filter(|out| out.format.serves(format)).zip(owner)
        {
            action(&mut output, Account { cx, owner })?;
            if !output.needs_watching() {
                return Ok(());
            }
            drop(output);
            return cx.state::<Io>().note_unflushed(cx, port);
        }
        stream = match owner.and_then(Native::get) {
            Some(&stream @ (Stream::Output | Stream::Error)) => stream,
            _ => return Err(unsuitable(cx, port, Direction::Output, format)),
        };
    }
    let mut io = cx.state::<Io>();
    let output = io.output(stream)?;
    action(output, Account { cx, owner: None })?;
    if stream == Stream::Error { output.flush() } else { Ok(()) }
}

/// Flushes a file port on behalf of [`Io`], unless it has been closed since.
pub(crate) fn flush_file(port: Value<'_>) -> Result<()> {
    match Port::of(port) {
        Some(Port::Output(_, output)) => output.borrow_mut().flush_and_unwatch(),
        _ => Ok(()),
    }
}

/// The operating system could not do what was `attempted`, such as "open a.txt".
#[cold]
pub(crate) fn system_error(attempted: &str, error: &std::io::Error) -> Fault {
    let reason = error.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default();
    Fault::new("osier::run::file", format!("cannot {attempted}: {reason}"))
        .with_class(ErrorClass::File)
}
