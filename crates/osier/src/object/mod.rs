//! Rust values that scripts hold without seeing inside.

mod class;
mod instance;
mod listing;
pub(crate) mod members;
mod saving;

use std::any::Any;
use std::sync::Arc;

pub use class::Class;
pub(crate) use class::Classes;
pub(crate) use instance::{Exclusive, Instance, recount};
use osier_runtime::{Cx, Result, Value as Raw};
pub(crate) use saving::Restore;

use crate::convert::Intake;
use crate::function::parameter::Referent;
use crate::{FromValue, IntoValue};

/// A Rust type whose values scripts can hold. They see only what [`Object::describe`] declares, which
/// is most easily [derived](macro@crate::Object).
///
/// Giving one to a script moves it into the engine, which drops it once nothing refers to it. To
/// keep it too, give an `Arc`. A host function takes it back as `&T` or `&mut T`, as `Arc<T>`, or as a clone.
///
/// ```
/// use osier::{Class, Engine, Object};
///
/// struct Account { owner: String, cents: u64 }
///
/// impl Object for Account {
///     const NAME: &str = "account";
///
///     fn describe(class: &mut Class<Self>) {
///         class.attribute("owner", |account| account.owner.clone());
///         class.method("covers?", |account: &Account, cents: u64| account.cents >= cents);
///         class.method_mut("deposit!", |account: &mut Account, cents: u64| account.cents += cents);
///     }
/// }
///
/// let mut engine = Engine::new();
/// engine.set("account", Account { owner: "Acme".into(), cents: 0 })?;
/// let answer = engine.eval("(account.deposit! 500) (list account.owner (account.covers? 300))")?;
/// assert_eq!(("Acme".to_string(), true), answer);
/// # Ok::<(), osier::Error>(())
/// ```
pub trait Object: Any + Send + Sync + Sized {
    /// What errors call it. By default it prints as `#<NAME>`.
    const NAME: &'static str;

    /// Declares its attributes and methods. By default it has none.
    fn describe(class: &mut Class<Self>) {
        let _ = class;
    }

    /// How many bytes it owns beyond its own size. They count against the memory limit, and make the
    /// engine collect sooner. This is asked when a script gets the value, and after each change.
    fn heap_size(&self) -> usize {
        0
    }
}

/// Gives way to the function of the same name that `#[methods]` defines on the type itself.
#[doc(hidden)]
pub trait NoMethods: Sized {
    fn __osier_methods(_: &mut Class<Self>) {}
}

impl<T> NoMethods for T {}

/// How many bytes of the memory limit `object` takes up.
fn size_in_bytes<T: Object>(object: &T) -> usize {
    const OVERHEAD: usize = 160;
    object.heap_size().saturating_add(OVERHEAD + size_of::<T>())
}

impl<T: Object> Referent for T {
    type Owner = Arc<T>;
}

impl<T: Object> IntoValue for T {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        Arc::new(self).into_value(cx)
    }
}

impl<T: Object> IntoValue for Arc<T> {
    fn into_value(self, cx: Cx<'_>) -> Result<Raw<'_>> {
        Instance::adopt(cx, self)
    }
}

impl<T: Object> FromValue for Arc<T> {
    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self> {
        let shared = Instance::of(value).map(Instance::share).transpose()?;
        let found = shared.and_then(|shared| shared.downcast().ok());
        found.ok_or_else(|| intake.refuse(&format!("an object of type {}", T::NAME), value))
    }
}

impl<T: Object + Clone> FromValue for T {
    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Self> {
        let object = Arc::<T>::from_value(value, intake)?;
        intake.account(size_in_bytes(&*object))?;
        Ok(T::clone(&object))
    }
}
