//! A script's data as bytes, and back. `docs/data.md` describes the format.
//!
//! Both directions keep a stack of their own, so data may have any depth.

mod format;
mod read;
mod types;
mod write;

use osier_runtime::Fault;

use self::format::Input;
use crate::object::Classes;
use crate::{Context, Engine, Result, Value};

/// Saving.
impl Engine {
    /// `value` and all that it holds as bytes, which any engine can [restore](Engine::restore).
    /// Sharing and cycles are kept. This is one evaluation, under the limits.
    ///
    /// ```
    /// use osier::{Engine, Value};
    ///
    /// let mut engine = Engine::new();
    /// let game: Value = engine.eval("'((level . 3) (luck . 2/3))")?;
    /// let bytes = engine.save(&game)?;
    ///
    /// let mut later = Engine::new();
    /// let game = later.restore(&bytes)?;
    /// assert_eq!(later.write(&game)?, "((level . 3) (luck . 2/3))");
    /// # Ok::<(), osier::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it holds what is no data: a procedure, a port, or an object whose class has no
    /// [saving](crate::Class::saving). The error has the path to that.
    pub fn save(&mut self, value: &Value) -> Result<Vec<u8>> {
        self.evaluate(|context| context.save(value))
    }

    /// A new copy of the data that was [saved](Engine::save) as `bytes`. No script runs, and no
    /// variable changes. This is one evaluation, under the limits.
    ///
    /// # Errors
    ///
    /// If the bytes are cut short, altered, or of a later version of the format; or if they hold a
    /// record whose type the engine has not defined, or an object whose class it has not
    /// [registered](Engine::register_class).
    pub fn restore(&mut self, bytes: &[u8]) -> Result<Value> {
        self.evaluate(|context| context.restore(bytes))
    }
}

/// Saving.
impl Context<'_> {
    /// See [`Engine::save`].
    pub fn save(&mut self, value: &Value) -> Result<Vec<u8>> {
        self.inner.evaluate(|inner| {
            let defined = inner.record_types()?;
            inner.visit_with_room(|cx| write::write(cx, cx.value(&value.0)?, &defined))
        })
    }

    /// See [`Engine::restore`].
    pub fn restore(&mut self, bytes: &[u8]) -> Result<Value> {
        self.inner.evaluate(|inner| {
            let (defined, classes) =
                (inner.record_types()?, inner.language_state::<Classes>().clone());
            let value = inner.visit_with_room(|cx| {
                let mut input = Input::open(cx, bytes)?;
                let value = read::read(cx, &mut input, &defined, &classes)?;
                input.finish().map(|()| Value(cx.root(value)))
            })?;
            inner.collect_if_due().map(|()| value)
        })
    }
}

fn unsavable(what: &str) -> Fault {
    Fault::new("osier::host::unsavable", format!("cannot save {what}"))
}

fn damaged(reason: &str) -> Fault {
    Fault::new("osier::host::damaged", format!("the saved data is damaged: {reason}"))
}

/// The data has a `kind` of value, by this `name`, that the engine does not know.
fn unknown_type(kind: &str, name: &str) -> Fault {
    let name: String = name.chars().take(64).collect();
    let message =
        format!("the saved data has the {kind} `{name}`, which this engine does not have");
    Fault::new("osier::host::unknown_type", message)
}
