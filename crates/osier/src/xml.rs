//! Text within XML.

use std::fmt::{self, Display, Write};

/// Shows any text so that it is well-formed as an element's content, and as an attribute in `"`.
pub(crate) struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            // A parser would turn these into spaces within an attribute.
            '\t' | '\n' | '\r' => write!(f, "&#{};", u32::from(c)),
            // XML cannot hold these at all, so they are spelt as Scheme does.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => write!(f, "\\x{:x};", u32::from(c)),
            _ => f.write_char(c),
        })
    }
}
