//! JSON: objects are hash tables in their key order, arrays are vectors, and null is `nil`.

mod malformed;
mod parse;
pub(crate) mod path;
#[cfg(test)]
mod tests;
mod write;

use osier_runtime::table::{Equivalence, Table};
use osier_runtime::{Cx, Fault, Result, Value, View, builtins};

pub use malformed::Malformed;
pub use parse::{Refusal, parse};
pub use path::select;
pub use write::append;

builtins!(
    /// JSON's `null`, which is written `nil` and is neither `#f` nor the empty list.
    #[name = "json-null"]
    fn json_null<'h>() -> Value<'h> {
        Value::NIL
    }

    /// Whether obj is JSON's `null`.
    #[name = "json-null?"]
    fn is_json_null<'h>(obj: Value<'h>) -> bool {
        obj == Value::NIL
    }

    /// A hash table as `json-read` makes them, of alternating keys and values. A key that is a
    /// symbol becomes a string.
    #[name = "json-object"]
    fn json_object<'h>(cx: Cx<'h>, key_and_value: &[Value<'h>]) -> Result<Value<'h>> {
        let mut items = key_and_value.to_vec();
        for entry in items.chunks_mut(2) {
            let [key, _] = entry else {
                let fault = Fault::new("osier::run::arity", "no value follows the key");
                return Err(fault.with(cx, entry[0]));
            };
            match key.view() {
                View::String(_) => {}
                View::Symbol(symbol) => *key = cx.string(symbol.name())?.into(),
                _ => return Err(Fault::wrong_type(cx, "a string or a symbol as a key", *key)),
            }
        }
        object(cx, &items)
    }
);

/// The table of alternating keys and values. A repeated key has its first place and its last value.
fn object<'h>(cx: Cx<'h>, items: &[Value<'h>]) -> Result<Value<'h>> {
    Table::of_entries(cx, Equivalence::Equal, items.as_chunks().0).map(Value::from)
}
