//! Saving a host's objects by way of serde.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Serde;
use crate::convert::take;
use crate::{Class, IntoValue, Object};

/// Saving.
impl<T: Object> Class<T> {
    /// Lets objects be [saved](crate::Engine::save), as the data that [`Serde`] makes of them. An
    /// engine can restore them once it has [registered](crate::Engine::register_class) the class, which
    /// it finds by [`Object::NAME`].
    pub fn saving(&mut self)
    where
        T: Serialize + DeserializeOwned,
    {
        self.save_by(
            |cx, object| Some(Serde(object.downcast_ref::<T>()?).into_value(cx)),
            |cx, content| match take::<Serde<T>>(cx, content) {
                Ok(Serde(object)) => object.into_value(cx),
                Err(fault) => Err(fault.in_procedure(&format!("the saved {}", T::NAME))),
            },
        );
    }
}
