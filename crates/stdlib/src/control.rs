//! Multiple values, and the dynamic state that `control.scm` and `exceptions.scm` work on.

use osier_runtime::table::{Equivalence, Table};
use osier_runtime::{
    Cx, Dynamic, Fault, Handle, Pair, Procedure, ProcedureKind, Result, Value, Values, builtins,
};

use crate::checks::blame;

fn value_count(values: Value<'_>) -> usize {
    values.cast().map_or(1, Values::len)
}

/// An `eq?` table from the state of each frozen promise that this heap has forced to its own copy.
#[derive(Default)]
pub(crate) struct Thawed(Option<Handle>);

builtins!(
    /// The state of a promise, or if that is frozen, this heap's copy of it.
    #[name = "%thaw"]
    fn thaw<'h>(cx: Cx<'h>, state: Pair<'h>) -> Result<Pair<'h>> {
        let mut state = state;
        while cx.is_frozen(state.value()) {
            let kept = cx.state::<Thawed>().0.as_ref().map(|table| cx.value(table)).transpose()?;
            let mut table =
                kept.map_or_else(|| Table::new(cx, Equivalence::Eq), |it| cx.expect(it))?;
            if cx.is_frozen(table.value()) {
                table = table.copy(cx)?;
            }
            cx.state::<Thawed>().0 = Some(cx.root(table.value()));
            state = match table.get(cx, state.value())? {
                Some(copy) => cx.expect(copy)?,
                None => {
                    let copy = cx.cons(state.car(), state.cdr());
                    table.set(cx, state.value(), copy.value()).map(|()| copy)?
                }
            };
        }
        Ok(state)
    }
    /// Returns all its arguments, for `call-with-values`, `let-values` or `receive` to take.
    #[name = "values"]
    fn make_values<'h>(cx: Cx<'h>, obj: &[Value<'h>]) -> Result<Value<'h>> {
        cx.values(obj)
    }

    /// values, if there are count of them, or more and a variable for the rest.
    #[name = "%expect-values"]
    fn expect_values<'h>(values: Value<'h>, count: usize, has_rest: bool) -> Result<Value<'h>> {
        let given = value_count(values);
        if given == count || (has_rest && given > count) {
            return Ok(values);
        }
        let bound = if has_rest { "at least " } else { "" };
        let plural = if count == 1 { "" } else { "s" };
        let message = format!("expected {bound}{count} value{plural}, got {given}");
        Err(Fault::new("osier::run::value_count", message))
    }

    /// The one of values at index.
    #[name = "%value-ref"]
    fn value_ref<'h>(values: Value<'h>, index: usize) -> Result<Value<'h>> {
        let value = match values.cast::<Values<'h>>() {
            Some(several) => several.get(index),
            None => (index == 0).then_some(values),
        };
        value.ok_or_else(|| Fault::out_of_range(index, value_count(values)))
    }

    /// The list of values from start on.
    #[name = "%values-from"]
    fn values_from<'h>(cx: Cx<'h>, values: Value<'h>, start: usize) -> Result<Value<'h>> {
        (start..value_count(values)).try_rfold(Value::NULL, |rest, index| {
            cx.charge(1)?;
            Ok(cx.cons(value_ref(values, index)?, rest).into())
        })
    }

    /// The procedure that `parameterize` passes the values of parameter through.
    #[name = "%parameter-converter"]
    fn parameter_converter<'h>(cx: Cx<'h>, parameter: Value<'h>) -> Result<Value<'h>> {
        match parameter.cast().map(Procedure::kind) {
            Some(ProcedureKind::Parameter { converter, .. }) => Ok(converter),
            _ => Err(blame(cx, cx.symbol("parameterize")?, "a parameter", parameter)),
        }
    }

    /// The exception handlers, innermost first.
    #[name = "%handlers"]
    fn handlers<'h>(cx: Cx<'h>) -> Value<'h> {
        cx.register(Dynamic::Handlers)
    }

    /// Replaces the exception handlers.
    #[name = "%set-handlers!"]
    fn set_handlers<'h>(cx: Cx<'h>, list: Value<'h>) {
        cx.set_register(Dynamic::Handlers, list);
    }

    /// The entries of the `dynamic-wind`s that control is within, innermost first.
    #[name = "%winders"]
    fn winders<'h>(cx: Cx<'h>) -> Value<'h> {
        cx.register(Dynamic::Winders)
    }

    /// Replaces the entries of the `dynamic-wind`s.
    #[name = "%set-winders!"]
    fn set_winders<'h>(cx: Cx<'h>, list: Value<'h>) {
        cx.set_register(Dynamic::Winders, list);
    }

    /// The bindings that `parameterize` has made.
    #[name = "%parameters"]
    fn parameters<'h>(cx: Cx<'h>) -> Value<'h> {
        cx.register(Dynamic::Parameters)
    }

    /// Replaces the bindings of parameters.
    #[name = "%set-parameters!"]
    fn set_parameters<'h>(cx: Cx<'h>, alist: Value<'h>) {
        cx.set_register(Dynamic::Parameters, alist);
    }
);
