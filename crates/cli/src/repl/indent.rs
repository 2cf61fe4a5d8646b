//! How far the next line of an entry is indented.
//!
//! An entry's first line stands after the prompt and the others do not. So that they line up on the
//! screen, the others are indented by a `margin` more, which [`remove_margin`] takes away again.

use osier_format::Style;
use osier_reader::TokenKind;
use unicode_width::UnicodeWidthStr;

use crate::language::Language;

const BLOCK_STEP: usize = 4;

/// The column for a line that follows `before`.
pub fn next_line(before: &str, margin: usize, language: Language) -> usize {
    match language.reader_options() {
        Some(options) => {
            osier_format::indentation(before, margin, &Style::default().options(options))
        }
        None => in_blocks(before, margin, language),
    }
}

/// For an infix language: a step further in than the line that opened the innermost bracket.
fn in_blocks(before: &str, margin: usize, language: Language) -> usize {
    let (mut open, mut line_indent) = (Vec::new(), margin);
    for token in language.tokens(before) {
        match token.kind() {
            TokenKind::Open => open.push(line_indent),
            // What follows a closing bracket belongs to the line that opened it.
            TokenKind::Close => line_indent = open.pop().unwrap_or(line_indent),
            TokenKind::Whitespace if let Some((_, indent)) = token.text().rsplit_once('\n') => {
                line_indent = indent.width();
            }
            TokenKind::UnclosedString => return 0,
            _ => {}
        }
    }
    open.last().map_or(margin, |indent| indent + BLOCK_STEP)
}

/// `entry` as it would be in a file. Pasted text, which has no margin, is left as it is.
pub fn remove_margin(entry: &str, margin: usize, language: Language) -> String {
    let indented = format!("\n{:margin$}", "");
    let pieces =
        language.tokens(entry).into_iter().map(|token| match (token.kind(), token.text()) {
            (TokenKind::Whitespace, space) if space.contains('\n') => {
                space.contains(&indented).then(|| space.replace(&indented, "\n"))
            }
            (_, text) => Some(text.to_owned()),
        });
    pieces.collect::<Option<_>>().unwrap_or_else(|| entry.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_body_is_indented_and_operands_line_up() {
        for (before, column) in [
            ("(define (f x)", 12),
            ("(if (even? n)", 14),
            ("(let ((a 1)", 16),
            ("(list", 11),
            ("#(a b", 12),
            ("(define (f x)\n            (cond ((a) 1) ; why", 18),
            ("(display \"text", 0),
            ("'", 10),
        ] {
            assert_eq!(next_line(before, 10, &osier::eval::Scheme), column, "{before}");
        }
    }

    #[test]
    fn an_infix_language_is_indented_by_blocks() {
        for (before, column) in [
            ("square = {:(x)", 14),
            ("if(equals(a, b), {", 14),
            ("f = {\n              g = {:(x)", 18),
            ("f = {\n              g = { 1; };", 14),
            ("if(a, {\n              1; }, {", 14),
            ("x = 1 +", 10),
            ("f = { print('text", 0),
        ] {
            assert_eq!(next_line(before, 10, crate::language::named("cell")), column, "{before}");
        }
    }

    #[test]
    fn the_margin_is_removed_only_where_it_was_added() {
        let without = |entry| remove_margin(entry, 4, &osier::eval::Scheme);
        assert_eq!(without("(f\n     \"a\n    b\")"), "(f\n \"a\n    b\")");
        assert_eq!(without("(f\n (g\n     x))"), "(f\n (g\n     x))");
    }
}
