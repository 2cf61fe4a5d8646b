//! Ephemerons. `heap/ephemerons.rs` tells how the collector breaks them.

use crate::cx::Cx;
use crate::layout::Kind;
use crate::value::Value;
use crate::word::Word;

typed_value!(
    /// A key that is not kept alive, and a datum that is kept for as long as the key lives.
    Ephemeron,
    "an ephemeron",
    Ephemeron
);

impl<'h> Ephemeron<'h> {
    field_readers! {
        /// The key, or `#f` once it is broken.
        key = 0;
        /// The datum, or `#f` once it is broken.
        datum = 1;
        /// `#t` once the collector has found the key dead, and until then `#f`.
        broken = 2;
    }

    /// A new ephemeron.
    pub fn new(cx: Cx<'h>, key: Value<'h>, datum: Value<'h>) -> Self {
        cx.0.note_ephemeron();
        Ephemeron(cx.small_object(Kind::Ephemeron, [key.word(), datum.word(), Word::FALSE]))
    }
}
