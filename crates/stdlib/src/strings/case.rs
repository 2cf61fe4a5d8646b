//! The case of strings. It knows no locale.

use osier_runtime::{Bounds, Cx, Result, Str, builtins};

use super::buffer::Buffer;
use super::selected;
use crate::chars::case::{fold_fully, is_cased};

fn map_case<'h, I: Iterator<Item = char>>(
    cx: Cx<'h>,
    string: Str<'h>,
    of_ascii: fn(&mut [u8]),
    of_any: impl Fn(usize, char) -> Result<I>,
) -> Result<Str<'h>> {
    let mut mapped = Buffer::new(cx);
    if string.read_narrow(<[u8]>::is_ascii) == Some(true) {
        mapped.push_range(string, 0..string.len())?;
        of_ascii(mapped.as_bytes_mut());
    } else {
        for (index, char) in string.chars().enumerate() {
            of_any(index, char)?.try_for_each(|char| mapped.push(char))?;
        }
    }
    mapped.finish()
}

/// Whether a letter comes before the character at `index`, and none after it.
fn ends_word<'h>(cx: Cx<'h>, string: Str<'h>, index: usize) -> Result<bool> {
    let starts_with_letter = |chars: &mut dyn Iterator<Item = char>| -> Result<bool> {
        for char in chars {
            cx.charge(32)?;
            if let Some(is_cased) = is_cased(char) {
                return Ok(is_cased);
            }
        }
        Ok(false)
    };
    Ok(starts_with_letter(&mut string.chars_in(0..index).rev())?
        && !starts_with_letter(&mut string.chars_in(index + 1..string.len()))?)
}

builtins!(
    /// `string` in upper case, which may be longer: "ß" gives "SS".
    #[name = "string-upcase"]
    fn upcase<'h>(cx: Cx<'h>, string: Str<'h>, range: Bounds) -> Result<Str<'h>> {
        let string = selected(cx, string, range)?;
        map_case(cx, string, <[u8]>::make_ascii_uppercase, |_, char| Ok(char.to_uppercase()))
    }

    /// `string` in lower case, with a final sigma where a word ends.
    #[name = "string-downcase"]
    fn downcase<'h>(cx: Cx<'h>, string: Str<'h>, range: Bounds) -> Result<Str<'h>> {
        let string = selected(cx, string, range)?;
        map_case(cx, string, <[u8]>::make_ascii_lowercase, |index, char| {
            let is_final = char == 'Σ' && ends_word(cx, string, index)?;
            Ok(if is_final { 'ς' } else { char }.to_lowercase())
        })
    }

    /// The form of `string` in which differences of case vanish.
    #[name = "string-foldcase"]
    fn foldcase<'h>(cx: Cx<'h>, string: Str<'h>) -> Result<Str<'h>> {
        map_case(cx, string, <[u8]>::make_ascii_lowercase, |_, char| Ok(fold_fully(char)))
    }
);
