//! Booleans, R7RS 6.3, and the other constants.

use osier_runtime::{Cx, Fault, Result, Value, builtins};

use crate::chain::chain;

builtins!(
    /// Whether obj is `#f`.
    #[name = "not"]
    fn not<'h>(obj: Value<'h>) -> bool {
        !obj.is_true()
    }

    /// `not`, where `nil` is false too.
    #[name = "%falsy?"]
    fn is_falsy<'h>(obj: Value<'h>) -> bool {
        !obj.is_true() || obj == Value::NIL
    }

    /// Whether the booleans are all `#t` or all `#f`.
    #[name = "boolean=?"]
    fn are_same<'h>(
        cx: Cx<'h>,
        boolean1: bool,
        boolean2: bool,
        booleans: &[Value<'h>],
    ) -> Result<bool> {
        Ok(chain(cx, boolean2, booleans, |a, b| Ok(a == b))? && boolean1 == boolean2)
    }

    /// The test of a conditional under strict booleans.
    #[name = "%strict-boolean"]
    fn strict_boolean<'h>(cx: Cx<'h>, test: Value<'h>) -> Result<bool> {
        test.as_bool().ok_or_else(|| {
            Fault::wrong_type(cx, "a boolean as the test", test)
                .with_help("with strict booleans, a test must be #t or #f")
        })
    }

    /// Whether obj is `nil`, the absent value of JSON and of hosts, which is neither `#f` nor `()`.
    #[name = "nil?"]
    fn is_nil<'h>(obj: Value<'h>) -> bool {
        obj == Value::NIL
    }

    /// The unspecified value, whatever the arguments.
    #[name = "void"]
    fn void<'h>(_obj: &[Value<'h>]) {}
);
