//! The pretty printer, which lays out what `write` prints as the REPL does.

use std::cell::Cell;

use osier_format::Style;
use osier_reader::{Options, Tokens};
use osier_runtime::{Cx, Result, Value, builtins, print};

use crate::ports::writing::write_text;

const WIDTH: usize = 79;
/// About how much memory the layout needs for each token.
const TOKEN_BYTES: usize = 160;

builtins!(
    /// Writes obj as `write` does, but indented in lines of 79 columns, and ends the last line.
    #[name = "pretty-print"]
    /// The same as `pretty-print`.
    #[name = "pp"]
    fn pretty_print<'h>(cx: Cx<'h>, obj: Value<'h>, port: Option<Value<'h>>) -> Result<()> {
        let mut text = String::new();
        append(cx, obj, &mut text)?;
        write_text(cx, &text, port)
    }
);

/// Prints the lines of `obj` at the end of `out`.
pub(super) fn append<'h>(cx: Cx<'h>, obj: Value<'h>, out: &mut String) -> Result<()> {
    let written = print::write(cx, obj)?;
    // No line can end within an atom, and a long one is slow to scan.
    if written.len() <= WIDTH || !written.ends_with([')', '>']) {
        cx.reserve(out.len() + 2 * written.len())?;
        out.extend([&written, "\n"]);
        return Ok(());
    }
    cx.charge(written.len() / 2)?;
    let (held, fault) = (Cell::new(out.len() + written.len()), Cell::new(None));
    let pay = |fuel, bytes| {
        held.set(held.get() + bytes);
        cx.charge(fuel).and_then(|()| cx.reserve(held.get()))
    };
    let tokens = Tokens::new(&written, Options::default())
        .take_while(|_| pay(16, TOKEN_BYTES).map_err(|it| fault.set(Some(it))).is_ok());
    let style = Style::default();
    let pieces = osier_format::lay_out(tokens, WIDTH, &style);
    fault.take().map_or(Ok(()), Err)?;
    for piece in pieces {
        pay(4, piece.len())?;
        out.push_str(&piece);
    }
    out.push('\n');
    Ok(())
}
