//! Colour for an entry, from the reader's tokens.

use osier_reader::{Token, TokenKind};

use crate::language::Language;

const PARTNER: &str = "1;7";
const WRONG: &str = "31";

/// `text` with terminal escapes. The partner of the bracket at or before `cursor` stands out.
pub fn paint(text: &str, cursor: Option<usize>, language: Language) -> String {
    let tokens: Vec<_> = language.tokens(text);
    let partners = partners(&tokens);
    let partner_at = |offset: usize| {
        *partners.get(tokens.partition_point(|token| token.range().end <= offset))?
    };
    let partner =
        cursor.and_then(|cursor| cursor.checked_sub(1).and_then(partner_at).or(partner_at(cursor)));

    let mut painted = String::new();
    for (index, token) in tokens.iter().enumerate() {
        let style = match token.kind() {
            _ if partner == Some(index) => Some(PARTNER),
            TokenKind::Close if partners[index].is_none() => Some(WRONG),
            kind => style(kind),
        };
        match style {
            Some(style) => painted.extend(["\x1b[", style, "m", token.text(), "\x1b[0m"]),
            None => painted += token.text(),
        }
    }
    painted
}

fn style(kind: TokenKind) -> Option<&'static str> {
    use TokenKind::*;
    match kind {
        LineComment | BlockComment | DatumComment | UnclosedComment => Some("2"),
        String | UnclosedString | Character => Some("32"),
        Number | Boolean | Nil => Some("36"),
        Keyword | Abbreviation => Some("35"),
        _ => None,
    }
}

/// For each token that is a bracket, the index of the one that matches it.
fn partners(tokens: &[Token<'_>]) -> Vec<Option<usize>> {
    let (mut partners, mut open) = (vec![None; tokens.len()], Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        if token.kind() == TokenKind::Open {
            open.push(index);
        } else if token.kind() == TokenKind::Close
            && let Some(opener) = open.pop()
        {
            (partners[opener], partners[index]) = (Some(index), Some(opener));
        }
    }
    partners
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(text: &str, cursor: usize, expected: &str) {
        let painted = paint(text, Some(cursor), &osier::eval::Scheme);
        assert_eq!(painted.replace("\x1b[0m", ">").replace("\x1b[", "<"), expected);
    }

    #[test]
    fn brackets_in_strings_and_characters_have_no_partner() {
        check(r#"(f ")" #\( 1)"#, 13, r#"<1;7m(>f <32m")"> <32m#\(> <36m1>)"#);
        check("(a (b))", 3, "(a (b<1;7m)>)");
        check("a) ; b", 0, "a<31m)> <2m; b>");
    }
}
