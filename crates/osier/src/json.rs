//! JSON, as `json-read` and `json-write` see it.

use osier_stdlib::json::{self, Refusal};

use crate::{Context, IntoSource, Result, Value};

/// Room in which most values are written without growing it.
const USUAL_LENGTH: usize = 512;

/// JSON.
impl Context<'_> {
    /// The value of a JSON text: objects are hash tables, arrays are vectors, and `null` is `nil`.
    ///
    /// ```
    /// let text = osier::Engine::new().evaluate(|cx| {
    ///     let order = cx.read_json(r#"{"prices": [250, 400]}"#)?;
    ///     let prices = cx.call("get", (order, "prices"))?;
    ///     cx.write_json(&prices)
    /// })?;
    /// assert_eq!(text, "[250,400]");
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn read_json(&mut self, text: impl IntoSource) -> Result<Value> {
        let source = text.into_source()?;
        self.inner.visit_with_room(|cx| match json::parse(cx, source.text()) {
            Ok(value) => Ok(Value(cx.root(value))),
            Err(Refusal::Malformed(malformed)) => Err(malformed.diagnostic(&source, 0).into()),
            Err(Refusal::Fault(fault)) => Err(fault),
        })
    }

    /// `value` as compact JSON. The collections of the engine's
    /// [language](crate::Engine::set_language) count as arrays and objects.
    pub fn write_json(&mut self, value: &Value) -> Result<String> {
        let language = *self.inner.default_language();
        self.inner.visit_with_room(|cx| {
            let mut text = String::with_capacity(USUAL_LENGTH);
            json::append(cx, language.export(cx, cx.value(&value.0)?)?, &mut text).map(|()| text)
        })
    }
}
