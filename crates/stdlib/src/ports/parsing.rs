//! Reading a datum from a port.
//!
//! The reader wants text that holds the whole datum, and a port cannot know where that ends. So it
//! tries a window, and a larger one as long as the reader runs into the window's end.

use osier_reader::{Balance, Diagnostic, ErrorKind, Options, Reader};
use osier_runtime::{Cause, ErrorClass, Fault, Result, Value, datum};

use super::Account;
use super::input::Input;

const FIRST_WINDOW: usize = 256;
/// From this many bytes on, input that is still arriving is read only once its brackets are closed.
const LONG_DATUM: usize = 2048;

/// The next datum, or the end-of-file object.
pub(super) fn read_datum<'h>(input: &mut Input, account: Account<'h>) -> Result<Value<'h>> {
    let cx = account.cx;
    let mut window = FIRST_WINDOW;
    let mut text = String::with_capacity(window);
    let mut balance = Balance::new(Options::default());
    loop {
        let has_grown = extend(&mut text, window, input, account)?;
        if text.len() >= window {
            window *= 4;
        } else if has_grown
            && input.is_live()
            && text.len() > LONG_DATUM
            && !balance.is_closed(&text)
        {
            // Lines arrive one by one, and trying after each would take quadratic time.
            continue;
        }
        let (mut reader, mut bytes) = (input.reader, 2 * text.len());
        let (outcome, used) = reader.read_paying(&text, |cost| {
            bytes += cost.bytes;
            cx.charge(cost.work).and_then(|()| cx.reserve(bytes))
        })?;
        cx.charge(used.min(LONG_DATUM))?;
        let _held = (bytes > 1 << 16).then(|| cx.reservation(bytes)).transpose()?;
        let is_cut = match &outcome {
            Ok(Some(_)) if text.ends_with(')') => false,
            Err(error) if error.kind() == ErrorKind::Incomplete => true,
            _ => used == text.len(),
        };
        let is_blank = matches!(outcome, Ok(None)) && text.ends_with('\n');
        let result = match outcome {
            _ if is_blank => None,
            _ if is_cut && has_grown => continue,
            Ok(Some(sexp)) => Some(Ok(datum::to_value(cx, &sexp)?)),
            Ok(None) => Some(Ok(Value::EOF)),
            Err(diagnostic) => {
                let (source, _) = input.evidence(cx, text.len())?;
                Some(Err(read_error(diagnostic, Reader::new(&source, input.reader.options()))))
            }
        };
        input.reader = reader;
        input.consume(used);
        match result {
            Some(result) => return result,
            None => text.clear(),
        }
        balance = Balance::new(Options::default());
    }
}

/// Adds to `text` from the input that follows it, and tells whether there was any. It waits only if
/// nothing is available, and stops before what is not UTF-8 unless that comes first.
fn extend(
    text: &mut String,
    window: usize,
    input: &mut Input,
    account: Account<'_>,
) -> Result<bool> {
    let next = match input.peek_char(account, text.len()) {
        Ok(Some(next)) => next,
        Ok(None) => return Ok(false),
        // The rest of a spoilt line would be read as data that nobody wrote.
        Err(fault) if is_bad_byte(&fault) => {
            let (length, ending) = input.measure_line(account)?;
            input.consume(length + ending);
            return Err(fault);
        }
        Err(fault) => return Err(fault),
    };
    text.push(next);
    if !input.is_live() {
        input.peek_bytes(account, window)?;
    }
    account.cx.reserve(window.min(input.available().len()))?;
    let available = &input.available()[text.len()..];
    let wanted = &available[..window.saturating_sub(text.len()).min(available.len())];
    text.push_str(match str::from_utf8(wanted) {
        Ok(valid) => valid,
        Err(_) => wanted.utf8_chunks().next().map_or("", |chunk| chunk.valid()),
    });
    Ok(true)
}

fn is_bad_byte(fault: &Fault) -> bool {
    matches!(fault.cause(), Cause::Error(error) if error.class == ErrorClass::Read)
}

/// A port's reader keeps no places, so `again` reads the same text to find them. The error is never
/// of the kind `Incomplete`, or a REPL would take the end of a port for its own unfinished input.
fn read_error(cause: Diagnostic, mut again: Reader<'_>) -> Fault {
    let cause = again.next().and_then(Result::err).unwrap_or(cause);
    let error = Diagnostic::error(cause.code(), format!("read: in its input, {}", cause.message()));
    let error = cause.labels().fold(error, |error, label| match error.span() {
        None => error.at(label.span(), label.text()),
        Some(_) => error.also(label.span(), label.text()),
    });
    Fault::diagnosed(ErrorClass::Read, cause.help().into_iter().fold(error, Diagnostic::with_help))
}
