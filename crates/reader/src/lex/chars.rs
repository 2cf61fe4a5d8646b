//! Classes of characters.

use crate::lines::BYTE_ORDER_MARK;

pub(crate) const ZERO_WIDTH_SPACE: char = '\u{200b}';

#[inline]
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || c == BYTE_ORDER_MARK
}

#[inline]
pub(crate) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// The quotation marks that word processors put in place of `"` and `'`.
pub(crate) fn is_curly_quote(c: char) -> bool {
    matches!(c, '“' | '”' | '„' | '‘' | '’' | '‚')
}

pub(crate) fn is_invisible(c: char) -> bool {
    is_space(c) || c.is_control() || c == ZERO_WIDTH_SPACE
}

/// Control characters, the space, and the punctuation that is listed.
const ASCII_DELIMITERS: [bool; 128] = {
    let (mut table, mut listed) = ([true; 128], b"()[]{}\";|'`,".as_slice());
    let mut printable = b'!';
    while printable <= b'~' {
        table[printable as usize] = false;
        printable += 1;
    }
    while let [byte, rest @ ..] = listed {
        (table[*byte as usize], listed) = (true, rest);
    }
    table
};

/// Whether a character ends a symbol or a number in Scheme.
#[inline]
pub(crate) fn is_delimiter(c: char) -> bool {
    match ASCII_DELIMITERS.get(c as usize) {
        Some(&is_delimiter) => is_delimiter,
        None => is_invisible(c) || is_curly_quote(c),
    }
}
