//! The standard functions. Each is in the system namespace under a prefix, and is the value of the
//! program's variable of that name until the program assigns its own.

use osier_ast::Global;
use osier_eval::builtin::SystemModule;
use osier_eval::builtin::{Cx, Fault, Result, Str, Symbol, Value, builtins, standard};
use osier_reader::Name;

use crate::print;

pub(crate) static LIBRARY: SystemModule =
    SystemModule::new(&[BUILTINS], &[], &[("cell.scm", include_str!("../scheme/cell.scm"))])
        .with_tail_callers(&["cell/if"]);

/// The standard names that only a function's own variables can hide. So a call of one is known
/// for what it is, and is lowered to the core's conditional or assignment.
pub(crate) fn is_fixed(name: &str) -> bool {
    matches!(name, "if" | "set")
}

/// The program's variable `name`.
pub(crate) fn global(name: &Name) -> Global {
    let (global, system) = (Global::program(name.clone()), format!("cell/{name}"));
    if LIBRARY.defines(&system) && !name.starts_with('%') {
        global.with_default(system)
    } else {
        global
    }
}

/// Cell's own numbers are floats, but a host or another language may hand it any.
fn float<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<f64> {
    if let Some(float) = value.as_float() {
        return Ok(float);
    }
    cx.charge(standard::number_size(value))?;
    Ok(value.to_real().ok_or_else(|| Fault::wrong_type(cx, "a number", value))?.to_f64())
}

fn truth(holds: bool) -> f64 {
    f64::from(holds)
}

builtins!(
    /// None, which Scheme has no literal for.
    #[name = "cell/%none"]
    fn none<'h>(_cx: Cx<'h>) -> Value<'h> {
        Value::NIL
    }

    /// Fails because the variable called name has not been assigned yet.
    #[name = "cell/%too-early"]
    fn too_early<'h>(name: Symbol<'h>) -> Result<()> {
        let message = format!("`{}` is used before its definition has run", name.name());
        Err(Fault::new("osier::run::uninitialised", message))
    }

    /// Whether test is not 0.
    #[name = "cell/%holds?"]
    fn holds<'h>(cx: Cx<'h>, test: Value<'h>) -> Result<bool> {
        test.as_bool().map_or_else(|| float(cx, test).map(|test| test != 0.0), Ok)
    }

    /// a divided by b.
    #[name = "cell/%divide"]
    fn divide<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<f64> {
        match (float(cx, a)?, float(cx, b)?) {
            (_, 0.0) => Err(standard::division_by_zero()),
            (a, b) => Ok(a / b),
        }
    }

    /// What `print` prints.
    #[name = "cell/%text"]
    fn text<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<Value<'h>> {
        match value.cast::<Str<'h>>() {
            Some(_) => Ok(value),
            None => Ok(cx.string(&print::write(cx, value)?)?.value()),
        }
    }

    /// 1 if value is 0, and else 0.
    #[name = "cell/not"]
    fn not<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<f64> {
        Ok(truth(!holds(cx, value)?))
    }

    /// 1 if a and b are the same number, string or function, or both None; and else 0.
    #[name = "cell/equals"]
    fn equals<'h>(cx: Cx<'h>, a: Value<'h>, b: Value<'h>) -> Result<f64> {
        let compare =
            if a.is_number() && b.is_number() { standard::numbers_equal } else { standard::equal };
        compare(cx, a, b).map(truth)
    }

    /// How many characters string has.
    #[name = "cell/len"]
    fn length<'h>(string: Str<'h>) -> f64 {
        string.len() as f64
    }

    /// The character of string at index, counted from 0, or None if there is none.
    #[name = "cell/char_at"]
    fn char_at<'h>(cx: Cx<'h>, index: Value<'h>, string: Str<'h>) -> Result<Value<'h>> {
        let index = float(cx, index)?.trunc();
        if !(0.0..string.len() as f64).contains(&index) {
            return Ok(Value::NIL);
        }
        Ok(cx.substring(string, index as usize..index as usize + 1)?.value())
    }

    /// The two strings as one.
    #[name = "cell/concat"]
    fn concat<'h>(cx: Cx<'h>, a: Str<'h>, b: Str<'h>) -> Result<Str<'h>> {
        cx.concatenate(&[a.value(), b.value()])
    }
);
