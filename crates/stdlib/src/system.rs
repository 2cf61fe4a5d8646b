//! The process and the clock: R7RS 6.14.

use std::env;
use std::sync::LazyLock;

use osier_runtime::clock::{self, Instant};
use osier_runtime::{Cx, Fault, ListBuilder, Result, Str, Value, builtins};

use crate::{Grant, Io};

const JIFFIES_PER_SECOND: i64 = 1_000_000;

fn list_of<'h, T>(
    cx: Cx<'h>,
    items: impl IntoIterator<Item = T>,
    convert: impl Fn(T) -> Result<Value<'h>>,
) -> Result<Value<'h>> {
    let mut list = ListBuilder::new(cx);
    for item in items {
        cx.charge(16)?;
        list.push(convert(item)?);
    }
    Ok(list.finish())
}

builtins!(
    /// The list of the program's name and its arguments, as strings.
    #[name = "command-line"]
    fn command_line<'h>(cx: Cx<'h>) -> Result<Value<'h>> {
        list_of(cx, cx.state::<Io>().command_line(), |word| Ok(cx.string(word)?.into()))
    }

    /// The value of the environment variable called name, or `#f`.
    #[name = "get-environment-variable"]
    fn environment_variable<'h>(cx: Cx<'h>, name: Str<'h>) -> Result<Option<String>> {
        Grant::Process.require(cx)?;
        cx.charge(16 + name.len() / 16)?;
        Ok(env::var_os(name.to_string()).map(|value| value.to_string_lossy().into_owned()))
    }

    /// An association list of the names and values of all environment variables.
    #[name = "get-environment-variables"]
    fn environment_variables<'h>(cx: Cx<'h>) -> Result<Value<'h>> {
        Grant::Process.require(cx)?;
        // Bare WebAssembly has none, and `std` panics if asked.
        let variables = (!cfg!(target_os = "unknown")).then(env::vars_os);
        list_of(cx, variables.into_iter().flatten(), |(name, value)| {
            let name = cx.string(&name.to_string_lossy())?;
            Ok(cx.cons(name.into(), cx.string(&value.to_string_lossy())?.into()).into())
        })
    }

    /// Fails unless the program may exit.
    #[name = "%check-may-exit"]
    fn check_may_exit<'h>(cx: Cx<'h>) -> Result<()> {
        Grant::Process.require(cx)
    }

    /// Like `exit`, but runs no after thunk of `dynamic-wind`.
    #[name = "emergency-exit"]
    fn emergency_exit<'h>(cx: Cx<'h>, status: Option<Value<'h>>) -> Result<()> {
        Grant::Process.require(cx)?;
        Io::flush(cx)?;
        Err(Fault::exit(match status.unwrap_or(Value::TRUE) {
            Value::TRUE => 0,
            // Only a byte reaches the parent, and no failure may turn into a success.
            status => match status.as_fixnum() {
                Some(code) if code == 0 || code as u8 != 0 => (code as u8).into(),
                _ => 1,
            },
        }))
    }

    /// The seconds since the start of 1970 by the system's clock, as an inexact number.
    #[name = "current-second"]
    fn current_second<'h>(cx: Cx<'h>) -> Result<f64> {
        Grant::Clock.require(cx)?;
        Ok(clock::unix_nanoseconds() as f64 / 1e9)
    }

    /// The microseconds since a fixed moment in this process, by a clock that never goes back.
    #[name = "current-jiffy"]
    fn current_jiffy<'h>(cx: Cx<'h>) -> Result<i64> {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        Grant::Clock.require(cx)?;
        Ok(START.elapsed().as_micros() as i64)
    }

    /// The number of jiffies in a second: a million.
    #[name = "jiffies-per-second"]
    fn jiffies_per_second() -> i64 {
        JIFFIES_PER_SECOND
    }
);
