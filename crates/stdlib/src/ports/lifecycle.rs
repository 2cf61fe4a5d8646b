//! Opening, telling apart and closing ports: R7RS 6.13.1. Files are opened in `files`.

use osier_runtime::{Bytevector, Cx, Fault, Native, Result, Str, Value, builtins};

use super::input::Input;
use super::io::Io;
use super::output::{Output, Sink};
use super::{Account, Closed, Direction, Format, Port, Stream, open, redirection, unsuitable};

fn current(cx: Cx<'_>, stream: Stream) -> Result<Value<'_>> {
    if let Some(port) = redirection(cx, stream) {
        return Ok(port);
    }
    match &mut cx.state::<Io>().ports[stream as usize] {
        Some(port) => cx.value(port),
        unmade => {
            cx.value(unmade.insert(cx.root(cx.shared_native("standard port", stream)?.into())))
        }
    }
}

fn has_format(obj: Value<'_>, format: Format) -> bool {
    Port::of(obj).is_some_and(|port| port.kind().1.serves(format))
}

fn has_direction(obj: Value<'_>, direction: Direction) -> bool {
    Port::of(obj).is_some_and(|port| port.is(direction, Format::Any))
}

fn expect_port<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<Port<'h>> {
    Port::of(value).ok_or_else(|| Fault::wrong_type(cx, "a port", value))
}

fn is_open<'h>(cx: Cx<'h>, port: Value<'h>, direction: Direction) -> Result<bool> {
    let is_closed = match expect_port(cx, port)? {
        Port::Standard(stream) => cx.state::<Io>().is_closed[stream as usize],
        other => matches!(other, Port::Closed(_)),
    };
    Ok(!is_closed && has_direction(port, direction))
}

fn close_one_way<'h>(cx: Cx<'h>, port: Value<'h>, direction: Direction) -> Result<()> {
    if !has_direction(port, direction) {
        return Err(unsuitable(cx, port, direction, Format::Any));
    }
    close_port(cx, port)
}

/// Lends what has been written to a port to memory.
fn with_contents<'h, R>(
    cx: Cx<'h>,
    port: Value<'h>,
    format: Format,
    make: impl FnOnce(&[u8]) -> Result<R>,
) -> Result<R> {
    let made = match Port::of(port).filter(|port| port.is(Direction::Output, format)) {
        Some(Port::Output(_, output)) => output.borrow().contents().map(make),
        Some(Port::Closed(closed)) => closed.contents.as_deref().map(make),
        _ => None,
    };
    made.unwrap_or_else(|| {
        let kind = if format == Format::Text { "string" } else { "bytevector" };
        Err(Fault::wrong_type(cx, &format!("a port made by open-output-{kind}"), port))
    })
}

builtins!(
    /// The port that input procedures use when given none. `parameterize` can change it.
    #[name = "current-input-port"]
    fn current_input_port<'h>(cx: Cx<'h>) -> Result<Value<'h>> {
        current(cx, Stream::Input)
    }

    /// The port that output procedures use when given none. `parameterize` can change it.
    #[name = "current-output-port"]
    fn current_output_port<'h>(cx: Cx<'h>) -> Result<Value<'h>> {
        current(cx, Stream::Output)
    }

    /// The port for error messages. `parameterize` can change it.
    #[name = "current-error-port"]
    fn current_error_port<'h>(cx: Cx<'h>) -> Result<Value<'h>> {
        current(cx, Stream::Error)
    }

    /// Whether obj is a port.
    #[name = "port?"]
    fn is_port<'h>(obj: Value<'h>) -> bool {
        Port::of(obj).is_some()
    }

    /// Whether obj is a port for reading.
    #[name = "input-port?"]
    fn is_input_port<'h>(obj: Value<'h>) -> bool {
        has_direction(obj, Direction::Input)
    }

    /// Whether obj is a port for writing.
    #[name = "output-port?"]
    fn is_output_port<'h>(obj: Value<'h>) -> bool {
        has_direction(obj, Direction::Output)
    }

    /// Whether obj is a port that carries characters.
    #[name = "textual-port?"]
    fn is_textual_port<'h>(obj: Value<'h>) -> bool {
        has_format(obj, Format::Text)
    }

    /// Whether obj is a port that carries bytes.
    #[name = "binary-port?"]
    fn is_binary_port<'h>(obj: Value<'h>) -> bool {
        has_format(obj, Format::Bytes)
    }

    /// Whether port is for reading and has not been closed.
    #[name = "input-port-open?"]
    fn is_input_port_open<'h>(cx: Cx<'h>, port: Value<'h>) -> Result<bool> {
        is_open(cx, port, Direction::Input)
    }

    /// Whether port is for writing and has not been closed.
    #[name = "output-port-open?"]
    fn is_output_port_open<'h>(cx: Cx<'h>, port: Value<'h>) -> Result<bool> {
        is_open(cx, port, Direction::Output)
    }

    /// Flushes and closes port, unless it is closed.
    #[name = "close-port"]
    fn close_port<'h>(cx: Cx<'h>, port: Value<'h>) -> Result<()> {
        let state = expect_port(cx, port)?;
        let (direction, format) = state.kind();
        let (native, contents, outcome) = match state {
            Port::Closed(_) => return Ok(()),
            Port::Standard(stream) => {
                cx.state::<Io>().is_closed[stream as usize] = true;
                let is_output = direction == Direction::Output;
                return if is_output { super::writing::flush(cx, Some(port)) } else { Ok(()) };
            }
            Port::Input(native, input) => {
                input.replace(Input::of_bytes(format, Vec::new()));
                (native, None, Ok(()))
            }
            Port::Output(native, output) => {
                let mut output = output.replace(Output::new(format, Sink::Memory));
                (native, output.take_contents(), output.flush())
            }
        };
        let bytes = contents.as_ref().map_or(0, Vec::capacity);
        native.retire(cx, Closed { direction, format, contents })?;
        outcome.and(Account { cx, owner: Some(native) }.set_reserved(bytes))
    }

    /// Closes port, which must be an input port.
    #[name = "close-input-port"]
    fn close_input_port<'h>(cx: Cx<'h>, port: Value<'h>) -> Result<()> {
        close_one_way(cx, port, Direction::Input)
    }

    /// Flushes and closes port, which must be an output port.
    #[name = "close-output-port"]
    fn close_output_port<'h>(cx: Cx<'h>, port: Value<'h>) -> Result<()> {
        close_one_way(cx, port, Direction::Output)
    }

    /// A port that reads the characters of string.
    #[name = "open-input-string"]
    fn open_input_string<'h>(cx: Cx<'h>, string: Str<'h>) -> Result<Native<'h>> {
        cx.reserve(string.len())?;
        cx.charge(string.len() / 16)?;
        let mut text = String::new();
        string.push_to(&mut text);
        let bytes = text.capacity();
        open(cx, Input::of_bytes(Format::Text, text.into_bytes()), bytes)
    }

    /// A port that reads the bytes of bytevector.
    #[name = "open-input-bytevector"]
    fn open_input_bytevector<'h>(cx: Cx<'h>, bytevector: Bytevector<'h>) -> Result<Native<'h>> {
        cx.reserve(bytevector.len())?;
        cx.charge(bytevector.len() / 64)?;
        open(cx, Input::of_bytes(Format::Bytes, bytevector.read(<[u8]>::to_vec)), bytevector.len())
    }

    /// A port that gathers characters for `get-output-string`.
    #[name = "open-output-string"]
    fn open_output_string<'h>(cx: Cx<'h>) -> Result<Native<'h>> {
        open(cx, Output::new(Format::Text, Sink::Memory), 0)
    }

    /// A port that gathers bytes for `get-output-bytevector`.
    #[name = "open-output-bytevector"]
    fn open_output_bytevector<'h>(cx: Cx<'h>) -> Result<Native<'h>> {
        open(cx, Output::new(Format::Bytes, Sink::Memory), 0)
    }

    /// A new string of all that has been written to port.
    #[name = "get-output-string"]
    fn get_output_string<'h>(cx: Cx<'h>, port: Value<'h>) -> Result<Str<'h>> {
        with_contents(cx, port, Format::Text, |bytes| match bytes.is_ascii() {
            true => cx.latin1_string(bytes),
            false => cx.string(&String::from_utf8_lossy(bytes)),
        })
    }

    /// A new bytevector of all that has been written to port.
    #[name = "get-output-bytevector"]
    fn get_output_bytevector<'h>(cx: Cx<'h>, port: Value<'h>) -> Result<Bytevector<'h>> {
        with_contents(cx, port, Format::Bytes, |bytes| cx.bytevector(bytes))
    }
);
