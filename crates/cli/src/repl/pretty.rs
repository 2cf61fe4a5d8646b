//! Breaks a long written value into lines. Only white space between its items changes.

use osier_reader::TokenKind;
use unicode_width::UnicodeWidthStr;

use crate::language::Language;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Open,
    Close,
    /// White space at which a line may end.
    Break,
    Text,
}

#[derive(PartialEq)]
enum Within {
    Sequence,
    /// `#<` and `>`.
    Angles,
    MapKey,
    MapValue,
}

/// `written` in lines of `width` where it can be. A container that does not fit fills its lines
/// with atoms, and gives each container within it a line of its own.
pub fn lay_out(written: &str, width: usize, language: Language) -> String {
    let pieces = pieces(written, language);
    let widths = item_widths(&pieces);
    let role = |index: usize| pieces.get(index).map(|&(role, _)| role);
    let (mut text, mut column) = (String::new(), 0);
    // For each open container, how far its lines are indented, if it is broken.
    let mut indents: Vec<Option<usize>> = Vec::new();
    for (index, &(own_role, piece)) in pieces.iter().enumerate() {
        match (own_role, indents.last()) {
            (Role::Break, Some(&Some(indent)))
                if role(index - 1) == Some(Role::Close)
                    || role(index + 1) == Some(Role::Open)
                    || column + 1 + widths[index + 1] > width =>
            {
                text.extend(["\n", &" ".repeat(indent)]);
                column = indent;
                continue;
            }
            (Role::Open, _) => {
                // The indentation is bounded, so that deep data takes linear space.
                let indent = (column + piece.width()).min(width / 2);
                indents.push((column + widths[index] > width).then_some(indent));
            }
            (Role::Close, _) => drop(indents.pop()),
            _ => {}
        }
        text += piece;
        column += piece.width();
    }
    text
}

/// The reader's tokens, but with `#<` and `>` as brackets. A key stays with its value.
fn pieces(written: &str, language: Language) -> Vec<(Role, &str)> {
    let (mut pieces, mut open) = (Vec::new(), Vec::new());
    for token in language.tokens(written) {
        let mut text = token.text();
        match token.kind() {
            TokenKind::Open => {
                open.push(if text == "{" { Within::MapKey } else { Within::Sequence });
                pieces.push((Role::Open, text));
            }
            TokenKind::Close => {
                open.pop();
                pieces.push((Role::Close, text));
            }
            TokenKind::Whitespace => {
                let follows_colon = written[..token.range().start].ends_with(':');
                let (role, next) = match open.pop() {
                    Some(Within::MapKey) => (Role::Text, Some(Within::MapValue)),
                    Some(Within::MapValue) => (Role::Break, Some(Within::MapKey)),
                    same @ Some(Within::Angles) if follows_colon => (Role::Text, same),
                    same => (Role::Break, same),
                };
                open.extend(next);
                pieces.push((role, text));
            }
            _ => {
                if let Some(name) = text.strip_prefix("#<") {
                    open.push(Within::Angles);
                    pieces.push((Role::Open, "#<"));
                    text = name;
                }
                let mut closers = 0;
                while let Some(rest) = text.strip_suffix('>')
                    && open.pop_if(|within| *within == Within::Angles).is_some()
                {
                    (text, closers) = (rest, closers + 1);
                }
                pieces.push((Role::Text, text));
                pieces.extend(std::iter::repeat_n((Role::Close, ">"), closers));
            }
        }
    }
    pieces
}

/// For each piece, the width up to the next break that is in no container which starts there or later.
fn item_widths(pieces: &[(Role, &str)]) -> Vec<usize> {
    let mut widths = vec![0; pieces.len() + 1];
    // Widths from a piece to the end of the text: of this one, and of where each closer's item ends.
    let (mut remaining, mut item_ends) = (0, Vec::new());
    for (index, &(role, piece)) in pieces.iter().enumerate().rev() {
        if role == Role::Close {
            item_ends.push(remaining - widths[index + 1]);
        }
        remaining += piece.width();
        widths[index] = match role {
            Role::Break => 0,
            Role::Open => remaining - item_ends.pop().unwrap_or(0),
            Role::Close | Role::Text => piece.width() + widths[index + 1],
        };
    }
    widths
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(written: &str, expected: &str) {
        assert_eq!(lay_out(written, 20, &osier::eval::Scheme), expected);
    }

    #[test]
    fn atoms_fill_lines_and_lists_take_their_own() {
        check("(1 (2 3) \"a b\")", "(1 (2 3) \"a b\")");
        check("#(1 2 3 4 5 6 7 8 9 10 11)", "#(1 2 3 4 5 6 7 8 9\n  10 11)");
        check(
            "((a . 1) (b one two three four five) c)",
            "((a . 1)\n (b one two three\n  four five)\n c)",
        );
    }

    #[test]
    fn a_field_stays_with_its_name() {
        let map = lay_out("{:a 1 :b [1 2 3] :c {:d 4}}", 20, crate::language::named("zlisp"));
        assert_eq!(map, "{:a 1 :b [1 2 3]\n :c {:d 4}}");
        check("(first #<procedure f> x)", "(first\n #<procedure f>\n x)");
        check(
            r#"#<hash-table "a": 1 "bc": #<p x: 2> "d": "e>">"#,
            "#<hash-table \"a\": 1\n  \"bc\": #<p x: 2>\n  \"d\": \"e>\">",
        );
    }

    #[test]
    fn deep_data_takes_linear_space() {
        let written = "(a ".repeat(10_000) + &")".repeat(10_000);
        assert!(lay_out(&written, 20, &osier::eval::Scheme).len() < written.len() * 5);
    }
}
