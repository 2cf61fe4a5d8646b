//! Rust values that live in the heap: ports, host objects and the like. They get their `Drop`.

use std::any::Any;
use std::cell::{Cell, OnceCell};

use crate::cx::Cx;
use crate::fault::Result;
use crate::layout::Kind;
use crate::value::Value;
use crate::word::Word;

typed_value!(
    /// A Rust value in the heap.
    Native,
    "a host object",
    Native
);

/// What a host's object makes of an operation, by the name of the standard procedure, on operands of
/// which it is one. It gives `None` if it has no part in that.
pub type Overload = for<'h> fn(Native<'h>, Cx<'h>, &str, &[Value<'h>]) -> Result<Option<Value<'h>>>;

/// What a native object owns.
pub(crate) struct Payload {
    value: Box<dyn Any + Send>,
    pub(crate) type_name: &'static str,
    /// Whether `value` is also `Sync`, so that it can be frozen.
    shareable: bool,
    overload: Option<Overload>,
    /// What takes the place of `value` once that is retired.
    remains: OnceCell<Box<dyn Any + Send + Sync>>,
    /// The bytes that count against the memory limit.
    pub(crate) reserved: Cell<usize>,
}

impl Payload {
    /// Whether all that can be reached of it is `Sync`.
    pub(crate) fn is_shareable(&self) -> bool {
        self.shareable || self.remains.get().is_some()
    }
}

impl<'h> Native<'h> {
    #[inline]
    fn payload(self) -> &'h Payload {
        // SAFETY: the one field is the address of a payload that lives as long as the object.
        unsafe { &*self.object().field(0).as_foreign() }
    }

    /// The Rust value, if it is a `T`.
    #[inline]
    pub fn get<T: Any>(self) -> Option<&'h T> {
        self.as_any().downcast_ref()
    }

    /// The Rust value, of whatever type.
    #[doc(hidden)]
    #[inline]
    pub fn as_any(self) -> &'h dyn Any {
        let payload = self.payload();
        payload.remains.get().map_or(&*payload.value as &dyn Any, |remains| &**remains)
    }

    /// Puts `remains` in the place of the Rust value, once, after which the object can be frozen.
    /// This is how a port is closed.
    #[doc(hidden)]
    pub fn retire<T: Any + Send + Sync>(self, cx: Cx<'h>, remains: T) -> Result<()> {
        cx.check_mutable(self.0)?;
        self.payload().remains.get_or_init(|| Box::new(remains));
        Ok(())
    }

    /// What to call it in print and in diagnostics, such as "port".
    pub fn type_name(self) -> &'static str {
        self.payload().type_name
    }

    /// Sets how many bytes of the memory limit it takes up, and fails if they are not to be had.
    #[inline]
    pub fn set_reserved(self, cx: Cx<'h>, bytes: usize) -> Result<()> {
        cx.check_mutable(self.0)?;
        let reserved = &self.payload().reserved;
        cx.0.update_reserved(reserved.get(), bytes)?;
        reserved.set(bytes);
        Ok(())
    }
}

impl<'h> Cx<'h> {
    /// Moves `value` into the heap. A heap that holds it cannot be frozen.
    pub fn native<T: Any + Send>(self, type_name: &'static str, value: T) -> Result<Native<'h>> {
        self.adopt(type_name, false, None, value)
    }

    /// Moves `value` into the heap. Freezing shares it between threads.
    pub fn shared_native<T: Any + Send + Sync>(
        self,
        type_name: &'static str,
        value: T,
    ) -> Result<Native<'h>> {
        self.adopt(type_name, true, None, value)
    }

    /// As [`Cx::shared_native`], for an object that takes part in standard operations.
    #[doc(hidden)]
    pub fn host_object<T: Any + Send + Sync>(
        self,
        type_name: &'static str,
        overload: Overload,
        value: T,
    ) -> Result<Native<'h>> {
        self.adopt(type_name, true, Some(overload), value)
    }

    /// What the first host object among `operands` that has a part in `operation` makes of it.
    #[doc(hidden)]
    #[inline(never)]
    pub fn overloaded(self, operation: &str, operands: &[Value<'h>]) -> Result<Option<Value<'h>>> {
        for object in operands.iter().take(8).filter_map(|operand| operand.cast::<Native<'h>>()) {
            if let Some(overload) = object.payload().overload
                && let Some(result) = overload(object, self, operation, operands)?
            {
                return Ok(Some(result));
            }
        }
        Ok(None)
    }

    fn adopt<T: Any + Send>(
        self,
        type_name: &'static str,
        shareable: bool,
        overload: Option<Overload>,
        value: T,
    ) -> Result<Native<'h>> {
        self.adopt_boxed(type_name, shareable, overload, Box::new(value))
    }

    fn adopt_boxed(
        self,
        type_name: &'static str,
        shareable: bool,
        overload: Option<Overload>,
        value: Box<dyn Any + Send>,
    ) -> Result<Native<'h>> {
        let size = size_of::<Payload>() + size_of_val(&*value);
        // SAFETY: it is filled below.
        let object = unsafe { self.0.allocate_pinned(Kind::Native, 1) }?;
        let (remains, reserved) = (OnceCell::new(), Cell::new(0));
        let payload = Payload { value, type_name, shareable, overload, remains, reserved };
        // SAFETY: the address of the payload fills the fresh object, which owns it from now on.
        let native = unsafe {
            object.init(0, Word::foreign(Box::into_raw(Box::new(payload))));
            Native(self.finish(object, Kind::Native))
        };
        native.set_reserved(self, size)?;
        Ok(native)
    }
}
