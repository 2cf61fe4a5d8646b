//! Characters: Unicode scalar values.

pub(crate) mod case;
mod digits;
pub(crate) mod set;

use osier_runtime::{Cx, Fault, Result, Value, builtins};

builtins!(
    /// The code point of `char`.
    #[name = "char->integer"]
    fn char_to_integer<'h>(char: char) -> Value<'h> {
        Value::count(char as usize)
    }

    /// The character with the code point `n`.
    #[name = "integer->char"]
    fn integer_to_char<'h>(cx: Cx<'h>, n: Value<'h>) -> Result<char> {
        let char = n.as_fixnum().and_then(|n| char::from_u32(n.try_into().ok()?));
        char.ok_or_else(|| Fault::wrong_type(cx, "a Unicode scalar value", n))
    }

    /// Whether `char` is a letter of any script.
    #[name = "char-alphabetic?"]
    fn is_alphabetic(char: char) -> bool {
        char.is_alphabetic()
    }

    /// Whether `char` is a decimal digit of any script.
    #[name = "char-numeric?"]
    fn is_digit(char: char) -> bool {
        char.is_ascii_digit() || !char.is_ascii() && digits::value(char).is_some()
    }

    /// Whether `char` is white space.
    #[name = "char-whitespace?"]
    fn is_whitespace(char: char) -> bool {
        char.is_whitespace()
    }

    /// Whether `char` is in upper case.
    #[name = "char-upper-case?"]
    fn is_upper_case(char: char) -> bool {
        char.is_uppercase()
    }

    /// Whether `char` is in lower case.
    #[name = "char-lower-case?"]
    fn is_lower_case(char: char) -> bool {
        char.is_lowercase()
    }

    /// The value of a decimal digit of any script, or #f for another character.
    #[name = "digit-value"]
    fn digit_value(char: char) -> Option<u8> {
        if char.is_ascii() {
            return char.to_digit(10).map(|digit| digit as u8);
        }
        digits::value(char)
    }
);
