//! What only a host can test: grants, streams that misbehave, limits and freezing. The procedures'
//! results are tested by programs, under `tests/programs`.

mod grants;
mod ports;
mod robustness;
mod sequences;

use osier_reader::{Source, read};
use osier_runtime::{Cause, Cx, Result, Value, datum, print};
use osier_stdlib::BUILTINS;

fn call<'h>(cx: Cx<'h>, name: &str, args: &[Value<'h>]) -> Result<Value<'h>> {
    BUILTINS.iter().copied().flatten().find(|builtin| builtin.name == name).unwrap().call(cx, args)
}

/// The values of the data in `text`.
fn quote<'h>(cx: Cx<'h>, text: &str) -> Vec<Value<'h>> {
    let data = read(&Source::new("data", text)).unwrap();
    data.iter().map(|sexp| datum::to_value(cx, sexp).unwrap()).collect()
}

/// The written value, the code of the error, or what else ended the call.
fn outcome<'h>(cx: Cx<'h>, result: Result<Value<'h>>) -> String {
    match result.map_err(|fault| fault.into_cause()) {
        Ok(value) => print::write(cx, value).unwrap(),
        Err(Cause::Error(condition)) => condition.code.into(),
        Err(Cause::Diagnosed(_, diagnostic)) => diagnostic.code().into(),
        Err(other) => format!("{other:?}"),
    }
}

/// The outcome of calling `name` on the data in `args`.
fn run(cx: Cx<'_>, name: &str, args: &str) -> String {
    outcome(cx, call(cx, name, &quote(cx, args)))
}
