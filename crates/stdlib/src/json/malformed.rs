//! What can be wrong with a JSON text, in the user's terms.

use std::ops::Range;

use osier_reader::{Diagnostic, Source};

/// Where and why a text is not JSON. It is cheap until it is [described](Malformed::diagnostic).
pub struct Malformed {
    pub(super) problem: Problem,
    pub(super) range: Range<usize>,
}

/// What is wrong, as its message.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Problem(&'static str);

impl Malformed {
    /// The diagnostic, given a source that holds, from `start` on, the text that was parsed.
    pub fn diagnostic(&self, source: &Source, start: usize) -> Diagnostic {
        let span = source.span(start + self.range.start..start + self.range.end);
        let help = self.problem.help(span.text());
        let message = format!("malformed JSON: {}", self.problem.0);
        let diagnostic = Diagnostic::error("osier::read::json", message).at(span, "");
        help.into_iter().fold(diagnostic, Diagnostic::with_help)
    }
}

impl Problem {
    pub const EMPTY: Problem = Problem("there is no value");
    pub const MORE_TEXT: Problem = Problem("more text follows the value");
    pub const UNCLOSED: Problem = Problem("this bracket is never closed");
    pub const EXPECTED_VALUE: Problem = Problem("expected a value");
    pub const EXPECTED_KEY: Problem = Problem("expected a key in double quotes");
    pub const EXPECTED_COLON: Problem = Problem("expected `:` after the key");
    pub const EXPECTED_BRACKET: Problem = Problem("expected `,` or `]`");
    pub const EXPECTED_BRACE: Problem = Problem("expected `,` or `}`");
    pub const TRAILING_COMMA: Problem = Problem("the last item is followed by a comma");
    pub const BAD_NUMBER: Problem = Problem("this is not a number");
    pub const HUGE_FLOAT: Problem = Problem("this number is too large for a float");
    pub const UNCLOSED_STRING: Problem = Problem("this string is not closed on its line");
    pub const CONTROL_CHARACTER: Problem = Problem("a string holds a control character");
    pub const BAD_ESCAPE: Problem = Problem("this is not an escape");
    pub const LONE_SURROGATE: Problem =
        Problem("this is half of a surrogate pair, and no character");

    fn help(self, found: &str) -> Option<&'static str> {
        Some(match (self, found) {
            (_, "'") => "JSON's strings are in double quotes",
            (_, "“" | "”" | "‘" | "’") => {
                "this is a curly quote; JSON needs the straight `\"`"
            }
            (_, "/" | "#") => "JSON has no comments",
            (_, "\u{a0}") => "this is a no-break space; JSON needs an ordinary one",
            (Problem::EXPECTED_VALUE, _) if found.starts_with(char::is_alphabetic) => {
                "JSON's only bare words are `true`, `false` and `null`"
            }
            (Problem::MORE_TEXT, "{" | "[") => "several values, one on each line, are JSON Lines",
            (Problem::BAD_NUMBER, _) => "JSON's numbers look like `0`, `-12`, `0.5` and `1e9`",
            (Problem::CONTROL_CHARACTER, _) => r"write it as an escape, such as `\t`",
            (Problem::BAD_ESCAPE, _) => r"a backslash itself is written `\\`",
            _ => return None,
        })
    }
}
