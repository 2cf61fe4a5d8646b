//! Checks of arguments for the procedures written in Scheme. Each names the procedure to blame.

use osier_runtime::{Bounds, Cx, Fault, Result, Str, Symbol, Value, builtins};

/// The procedure `who` was given `value`, and not what it `expected`.
#[cold]
pub(crate) fn blame<'h>(cx: Cx<'h>, who: Symbol<'h>, expected: &str, value: Value<'h>) -> Fault {
    let message = format!("{}: expected {expected}, got", who.name());
    Fault::new("osier::run::wrong_type", message).with(cx, value)
}

builtins!(
    /// Reports a form that might have been a call, and so could not be refused any sooner.
    #[name = "%refuse-syntax"]
    fn refuse_syntax<'h>(message: Str<'h>, help: Str<'h>) -> Result<()> {
        let fault = Fault::new("osier::syntax::malformed", message.to_string());
        Err(if help.is_empty() { fault } else { fault.with_help(help.to_string()) })
    }
    /// Fails, saying that who expected something other than obj.
    #[name = "%wrong-type"]
    fn wrong_type<'h>(
        cx: Cx<'h>,
        who: Symbol<'h>,
        expected: Str<'h>,
        obj: Value<'h>,
    ) -> Result<()> {
        Err(blame(cx, who, &expected.to_string(), obj))
    }

    /// obj, if it is a count.
    #[name = "%check-count"]
    fn check_count<'h>(cx: Cx<'h>, who: Symbol<'h>, obj: Value<'h>) -> Result<usize> {
        obj.cast().ok_or_else(|| blame(cx, who, "a non-negative exact integer", obj))
    }

    /// Two values: start and end, or 0 and length in their absence, if they fit length.
    #[name = "%check-bounds"]
    fn check_bounds<'h>(
        cx: Cx<'h>,
        who: Symbol<'h>,
        length: usize,
        start: Option<Value<'h>>,
        end: Option<Value<'h>>,
    ) -> Result<Value<'h>> {
        let start = start.map_or(Ok(0), |start| check_count(cx, who, start))?;
        let end = end.map_or(Ok(length), |end| check_count(cx, who, end))?;
        Bounds(Some(start), Some(end)).within(length).map_err(|it| it.in_procedure(who.name()))?;
        cx.values(&[Value::count(start), Value::count(end)])
    }
);
