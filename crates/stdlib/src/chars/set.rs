//! Sets of characters, as far as the string procedures need them. SRFI 14 makes them.

use osier_runtime::{FromValue, Native, Value, builtins};

/// The first and last character of each run, in order. No two runs touch.
pub(crate) type Runs = Box<[(char, char)]>;

/// An immutable set of characters.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct CharSet<'h>(pub(crate) &'h [(char, char)]);

impl<'h> FromValue<'h> for CharSet<'h> {
    const EXPECTED: &'static str = "a char-set";

    fn from_value(value: Value<'h>) -> Option<Self> {
        Some(CharSet(value.cast::<Native<'h>>()?.get::<Runs>()?))
    }
}

impl CharSet<'_> {
    /// The least member that is not below `char`.
    pub(crate) fn first_from(self, char: char) -> Option<char> {
        let run = self.0.get(self.0.partition_point(|run| run.1 < char))?;
        Some(run.0.max(char))
    }
}

builtins!(
    /// Whether `obj` is a set of characters.
    #[name = "char-set?"]
    fn is_set<'h>(obj: Value<'h>) -> bool {
        obj.cast::<CharSet<'h>>().is_some()
    }

    /// Whether `char` is in `set`.
    #[name = "char-set-contains?"]
    fn contains<'h>(set: CharSet<'h>, char: char) -> bool {
        set.first_from(char) == Some(char)
    }
);
