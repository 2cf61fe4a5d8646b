//! The line and the column that an input port has come to.

/// How many lines, and how many characters of the next, lie behind.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    pub lines: usize,
    pub characters: usize,
    /// An LF after a CR ends no second line.
    follows_cr: bool,
}

impl Position {
    /// Moves over `bytes`.
    pub fn pass(&mut self, bytes: &[u8]) {
        let mut line_start = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            let follows_cr = end.checked_sub(1).map_or(self.follows_cr, |at| bytes[at] == b'\r');
            self.lines += usize::from(!(follows_cr && bytes[end] == b'\n'));
            (line_start, self.characters) = (end + 1, 0);
        }
        self.characters += bytes[line_start..].iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        self.follows_cr = bytes.last().map_or(self.follows_cr, |&last| last == b'\r');
    }
}
