//! Host objects as operands and as operators. They are tried only once an instruction has failed, so
//! they cost other values nothing.

use osier_runtime::{Builtin, Cx, Fault, Native, Result, Value};
use smallvec::SmallVec;

use super::{Stack, Upcalls};
use crate::Loader;

/// What the host objects among `operands` make of a call of `builtin` that has failed with `fault`.
pub(super) fn rescue<'h>(
    cx: Cx<'h>,
    builtin: &Builtin,
    operands: &[Value<'h>],
    fault: Fault,
) -> Result<Value<'h>> {
    let of_two = |a, b| builtin.call(cx, &[a, b]).or_else(|it| rescue(cx, builtin, &[a, b], it));
    match (builtin.name, operands) {
        _ if !fault.is_wrong_type() => Err(fault),
        ("+" | "-" | "*" | "/", [first, rest @ ..]) if rest.len() > 1 => {
            rest.iter().try_fold(*first, |a, &b| of_two(a, b))
        }
        ("=" | "<" | ">" | "<=" | ">=", [_, _, _, ..]) => {
            let both =
                |holds: bool, two: &[_]| Ok::<_, Fault>(holds & of_two(two[0], two[1])?.is_true());
            operands.windows(2).try_fold(true, both).map(Value::boolean)
        }
        (name, _) if let Some(result) = cx.overloaded(name, operands)? => Ok(result),
        (name, _) if !is_overloaded(cx, name, operands)? => Err(fault),
        ("+" | "*", &[only]) => Ok(only),
        _ => {
            let fault = Fault::new(
                "osier::run::wrong_type",
                "the host's object has no overload for the arguments",
            );
            Err(operands.iter().take(8).fold(fault, |fault, &it| fault.with(cx, it)))
        }
    }
}

fn is_overloaded<'h>(cx: Cx<'h>, name: &str, operands: &[Value<'h>]) -> Result<bool> {
    let is_possible = operands.iter().take(8).any(|it| it.cast::<Native<'_>>().is_some());
    Ok(is_possible && cx.overloaded(&format!("%overloads? {name}"), operands)?.is_some())
}

pub(super) fn is_callable<'h>(cx: Cx<'h>, value: Value<'h>) -> bool {
    matches!(cx.overloaded("%callable?", &[value]), Ok(Some(_)))
}

/// Makes the running frame a call of the [callable](is_callable) `object`.
pub(super) fn call_object<'h>(
    stack: &mut Stack,
    loader: Loader<'_, 'h>,
    above: &mut dyn Upcalls,
    object: Value<'h>,
    mut args: SmallVec<[Value<'h>; 8]>,
) -> Result<()> {
    let heap = loader.cx.heap();
    args.insert(0, object);
    stack.replace_frame(heap, above.procedure(loader, "%call-object")?, &args)
}
