//! Ephemerons: SRFI 124.

use osier_runtime::{Cx, Ephemeron, Value, builtins};

builtins!(
    /// Whether obj is an ephemeron.
    #[name = "ephemeron?"]
    fn is_ephemeron<'h>(obj: Value<'h>) -> bool {
        obj.cast::<Ephemeron<'h>>().is_some()
    }

    /// An ephemeron, which keeps datum alive for as long as something else keeps key alive.
    #[name = "make-ephemeron"]
    fn make<'h>(cx: Cx<'h>, key: Value<'h>, datum: Value<'h>) -> Ephemeron<'h> {
        Ephemeron::new(cx, key, datum)
    }

    /// Whether the collector has found that the key of ephemeron is dead.
    #[name = "ephemeron-broken?"]
    fn is_broken<'h>(ephemeron: Ephemeron<'h>) -> Value<'h> {
        ephemeron.broken()
    }

    /// The key of ephemeron, or `#f` if it is broken.
    #[name = "ephemeron-key"]
    fn key<'h>(ephemeron: Ephemeron<'h>) -> Value<'h> {
        ephemeron.key()
    }

    /// The datum of ephemeron, or `#f` if it is broken.
    #[name = "ephemeron-datum"]
    fn datum<'h>(ephemeron: Ephemeron<'h>) -> Value<'h> {
        ephemeron.datum()
    }

    /// Keeps key alive until this call.
    #[name = "reference-barrier"]
    fn barrier<'h>(_key: Value<'h>) {}
);
