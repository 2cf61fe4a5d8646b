//! Any serde type as a script's data.

mod de;
mod guess;
mod saving;
mod ser;

use std::fmt::{self, Display};

use osier_reader::grow_stack;
use osier_runtime::{Cx, Fault, Value as Raw};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde::de::value::Error as Plain;

use self::guess::{Guess, Known};
use crate::convert::spelling::nearest;
use crate::convert::{Intake, MAX_DEPTH, path};
use crate::{FromValue, IntoValue, errors};

/// Converts by way of serde: `Serde(&order)` to give a value, `Serde<Order>` to take one.
///
/// | Rust | Script | Also taken |
/// |---|---|---|
/// | A struct or a map | A hash table; a field's key is a string | An association list or a record, with symbols as keys, and `-` for `_` |
/// | A sequence or a tuple | A list | A vector |
/// | `None`, `()` | `nil` | Unspecified |
/// | A unit variant | A symbol | A string |
/// | Any other variant | A hash table with one entry | A list: `(name field ...)` |
///
/// What serde_json takes from the same JSON is taken too, such as `"7"` for an integer key and `"a"`
/// for a `char`. All this holds under `flatten`, `tag` and `untagged`, where `T::deserialize` may run
/// several times to find out what the type wants.
///
/// Data that nests more than 256 deep, as circular data does, is an error.
///
/// ```
/// use osier::{Engine, Serde};
///
/// #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
/// struct Size { width: u32, height: u32 }
///
/// let mut engine = Engine::new();
/// engine.set("size", Serde(Size { width: 4, height: 3 }))?;
/// let Serde::<Size>(turned) = engine.eval("`((width . ,size.height) (height . ,size.width))")?;
/// assert_eq!(turned, Size { width: 3, height: 4 });
/// # Ok::<(), osier::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Serde<T>(pub T);

impl<T: Serialize> IntoValue for Serde<T> {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>, Fault> {
        self.0.serialize(ser::Writer::new(cx)).map_err(Failure::into_fault)
    }
}

impl<T: DeserializeOwned> FromValue for Serde<T> {
    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self, Fault> {
        let copied = intake.copied();
        let attempt = |guess: &Guess| {
            intake.rewind(copied);
            de::Reader::new(value, intake, guess).and_then(T::deserialize)
        };
        Guess::settle(attempt).map(Serde).map_err(Failure::into_fault)
    }
}

impl IntoValue for serde_json::Value {
    const MAY_BE_FALSE: bool = true;

    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>, Fault> {
        Serde(self).into_value(cx)
    }
}

impl IntoValue for &serde_json::Value {
    const MAY_BE_FALSE: bool = true;

    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>, Fault> {
        Serde(self).into_value(cx)
    }
}

impl FromValue for serde_json::Value {
    const MAY_BE_FALSE: bool = true;

    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self, Fault> {
        Serde::from_value(value, intake).map(|Serde(json)| json)
    }
}

/// Converts a part of what lies at `depth`, which `convert` is given the depth of.
fn deeper<T>(depth: usize, convert: impl FnOnce(usize) -> Outcome<T>) -> Outcome<T> {
    if depth >= MAX_DEPTH {
        return Err(errors::too_deep(MAX_DEPTH).into());
    }
    grow_stack(|| convert(depth + 1))
}

type Outcome<T> = Result<T, Failure>;

/// A fault as serde's error. It displays without its path.
#[derive(Debug)]
struct Failure {
    fault: Fault,
    /// The field that is missing, until a key has been sought that may be a slip for it.
    missing: Option<&'static str>,
}

impl Failure {
    /// Adds a step to the path of the fault.
    fn placed(self, place: impl FnOnce(Fault) -> Fault) -> Failure {
        place(self.fault).into()
    }

    fn advised(self, given: &str, names: &[&str]) -> Failure {
        nearest(given, names.iter().copied()).into_iter().fold(self.fault, Fault::with_help).into()
    }

    fn into_fault(self) -> Fault {
        self.fault
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure { fault, missing: None }
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(path::bare_message(&self.fault).unwrap_or("the conversion was stopped"))
    }
}

impl std::error::Error for Failure {}

impl serde::ser::Error for Failure {
    fn custom<T: Display>(message: T) -> Failure {
        Fault::new("osier::host::serde", message.to_string()).into()
    }
}

impl serde::de::Error for Failure {
    fn custom<T: Display>(message: T) -> Failure {
        serde::ser::Error::custom(message)
    }

    fn missing_field(field: &'static str) -> Failure {
        Failure { missing: Some(field), ..Self::custom(Plain::missing_field(field)) }
    }

    fn duplicate_field(field: &'static str) -> Failure {
        guess::hear([Known::Field(field)]);
        Self::custom(Plain::duplicate_field(field))
    }

    fn unknown_field(field: &str, expected: &'static [&'static str]) -> Failure {
        guess::hear(expected.iter().copied().map(Known::Field));
        Self::custom(Plain::unknown_field(field, expected)).advised(field, expected)
    }

    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Failure {
        guess::hear(expected.iter().copied().map(Known::Variant));
        Self::custom(Plain::unknown_variant(variant, expected)).advised(variant, expected)
    }
}
