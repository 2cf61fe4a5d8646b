//! Raising, and error objects: R7RS 6.11. Handlers are in `exceptions.scm`.

use osier_runtime::{
    Cx, ErrorClass, ErrorObject, Fault, Result, Str, Symbol, Value, builtins, print,
};

/// The message and the irritants that the arguments of `error` stand for.
fn message_and_irritants<'a, 'h>(
    cx: Cx<'h>,
    first: Value<'h>,
    others: &'a [Value<'h>],
) -> Result<(Value<'h>, &'a [Value<'h>])> {
    if first.cast::<Str<'h>>().is_some() {
        return Ok((first, others));
    }
    // R6RS and many programs name the culprit first, or give `#f` for none.
    if let [message, irritants @ ..] = others
        && message.cast::<Str<'h>>().is_some()
    {
        if first == Value::FALSE {
            return Ok((*message, irritants));
        }
        if let Some(who) = first.cast::<Symbol<'h>>() {
            let prefix = cx.string(&format!("{}: ", who.name()))?;
            return Ok((cx.concatenate(&[prefix.into(), *message])?.into(), irritants));
        }
    }
    Ok((cx.string(&print::display(cx, first)?)?.into(), others))
}

fn is_of_class(obj: Value<'_>, class: ErrorClass) -> bool {
    obj.cast().map(ErrorObject::class) == Some(class)
}

builtins!(
    /// Calls the current exception handler on obj. It is an error if the handler returns.
    #[name = "raise"]
    fn raise<'h>(cx: Cx<'h>, obj: Value<'h>) -> Result<()> {
        Err(Fault::raise(cx, obj))
    }

    /// Raises a new error object. A symbol before the message names the procedure that complains.
    #[name = "error"]
    fn error<'h>(cx: Cx<'h>, message: Value<'h>, irritant: &[Value<'h>]) -> Result<()> {
        let (message, irritants) = message_and_irritants(cx, message, irritant)?;
        raise(cx, cx.error_object(ErrorClass::General, message, cx.list(irritants)?).into())
    }

    /// Fails because the handler of a `raise` of obj has returned.
    #[name = "%handler-returned"]
    fn handler_returned<'h>(cx: Cx<'h>, obj: Value<'h>) -> Result<()> {
        Err(Fault::new("osier::run::handler_returned", "an exception handler returned after")
            .with(cx, obj)
            .with_help("only `raise-continuable` can go on; use `guard` to catch an error"))
    }

    /// The message of an error object, which is a string.
    #[name = "error-object-message"]
    fn error_message<'h>(error: ErrorObject<'h>) -> Value<'h> {
        error.message()
    }

    /// The list of the values that an error object shows after its message.
    #[name = "error-object-irritants"]
    fn error_irritants<'h>(error: ErrorObject<'h>) -> Value<'h> {
        error.irritants()
    }

    /// Whether obj is the error of a file that could not be opened, read, written or deleted.
    #[name = "file-error?"]
    fn is_file_error<'h>(obj: Value<'h>) -> bool {
        is_of_class(obj, ErrorClass::File)
    }

    /// Whether obj is the error of input that is no datum, or is not UTF-8.
    #[name = "read-error?"]
    fn is_read_error<'h>(obj: Value<'h>) -> bool {
        is_of_class(obj, ErrorClass::Read)
    }
);
