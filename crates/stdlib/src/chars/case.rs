//! Unicode's case mappings, derived from the full ones that Rust has.
//!
//! A *simple* mapping gives one character, and a *full* one up to three. Those of characters are simple.

use osier_runtime::builtins;

const DOTLESS_I: char = 'ı';
const DOTTED_I: char = 'İ';

fn only(mut chars: impl Iterator<Item = char>) -> Option<char> {
    chars.next().filter(|_| chars.next().is_none())
}

/// Cherokee is the one script that folds to capitals, which it had before it had small letters.
fn is_cherokee(c: char) -> bool {
    matches!(c, '\u{13A0}'..='\u{13FD}' | '\u{AB70}'..='\u{ABBF}')
}

builtins!(
    /// The upper-case form of `char`, or `char` if it has none.
    #[name = "char-upcase"]
    pub(crate) fn upcase(char: char) -> char {
        let later_by = |offset| char::from_u32(char as u32 + offset).unwrap_or(char);
        match char {
            '\0'..='\x7F' => char.to_ascii_uppercase(),
            // With a subscript iota, a Greek letter has a title-case form but two capitals.
            'ᾀ'..='ᾇ' | 'ᾐ'..='ᾗ' | 'ᾠ'..='ᾧ' => later_by(8),
            'ᾳ' | 'ῃ' | 'ῳ' => later_by(9),
            _ => only(char.to_uppercase()).unwrap_or(char),
        }
    }

    /// The lower-case form of `char`, or `char` if it has none.
    #[name = "char-downcase"]
    pub(crate) fn downcase(char: char) -> char {
        char.to_lowercase().next().unwrap_or(char)
    }

    /// The form of `char` in which differences of case vanish.
    #[name = "char-foldcase"]
    pub(crate) fn fold(char: char) -> char {
        match char {
            '\0'..='\x7F' => char.to_ascii_lowercase(),
            DOTLESS_I | DOTTED_I => char,
            _ if is_cherokee(char) => upcase(char),
            _ => downcase(upcase(char)),
        }
    }
);

/// The full case folding.
#[inline]
pub(crate) fn fold_fully(c: char) -> impl Iterator<Item = char> {
    let is_simple = c.is_ascii() || c == DOTLESS_I || is_cherokee(c);
    let mut folded = [is_simple.then(|| fold(c)), None, None];
    if !is_simple {
        let chars = c.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase);
        folded.iter_mut().zip(chars).for_each(|(slot, c)| *slot = Some(c));
    }
    folded.into_iter().flatten()
}

/// Whether `c` is a letter that has case; `None` if case mapping looks past it, as past an accent.
///
/// Rust does not publish these two properties, but shows them in how it maps a sigma after `c`.
pub(crate) fn is_cased(c: char) -> Option<bool> {
    let ends_word = |before: &str| format!("{before}{c}Σ").to_lowercase().ends_with('ς');
    if ends_word("") { Some(true) } else { (!ends_word("a")).then_some(false) }
}
