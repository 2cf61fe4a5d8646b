//! An object as the heap holds it, and who may read or change it.

use std::any::{Any, TypeId};
use std::cell::Cell;
use std::marker::PhantomData;
use std::sync::{Arc, PoisonError, RwLock};

use osier_runtime::{Cx, Fault, Native, Result, Value as Raw};

use super::class::Members;
use super::{Object, members, size_in_bytes};
use crate::errors;

type Shared = Arc<dyn Any + Send + Sync>;

/// Who reads it takes a clone of the `Arc`. Who changes it takes the `Arc` out, and must have the only
/// one. The lock is held only for that, and nothing changes a frozen object, so threads never wait.
pub(crate) struct Instance {
    pub(super) members: Arc<Members>,
    value: RwLock<Option<Shared>>,
    /// It is a copy of a field, so a change would be lost.
    is_copy: bool,
    /// That of the Rust value, which the host may give to scripts any number of times.
    pub(super) address: usize,
}

thread_local! {
    /// Whether the objects that are made now are copies of a field, or parts of one.
    static IS_COPYING: Cell<bool> = const { Cell::new(false) };
}

/// Has the objects that `read` makes refuse to be changed.
pub(super) fn copying<T>(read: impl FnOnce() -> T) -> T {
    struct Restore(bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            IS_COPYING.set(self.0);
        }
    }

    let _restore = Restore(IS_COPYING.replace(true));
    read()
}

fn held(value: Raw<'_>) -> Option<&Arc<Instance>> {
    value.cast::<Native<'_>>()?.get()
}

impl Instance {
    pub(super) fn adopt<T: Object>(cx: Cx<'_>, object: Arc<T>) -> Result<Raw<'_>> {
        let (bytes, is_copy) = (size_in_bytes(&*object), IS_COPYING.get());
        let (members, address) = (Members::of::<T>(), Arc::as_ptr(&object).addr());
        let instance = Instance { members, value: RwLock::new(Some(object)), is_copy, address };
        let native = cx.host_object(T::NAME, members::overload, Arc::new(instance))?;
        native.set_reserved(cx, bytes)?;
        Ok(native.into())
    }

    #[inline]
    pub fn of(value: Raw<'_>) -> Option<&Instance> {
        held(value).map(|instance| &**instance)
    }

    pub fn is<T: Any>(&self) -> bool {
        self.members.id == TypeId::of::<T>()
    }

    #[inline]
    pub(super) fn read<T>(&self, read: impl FnOnce(&Shared) -> T) -> Result<T> {
        let value = self.value.read().unwrap_or_else(PoisonError::into_inner);
        value.as_ref().map(read).ok_or_else(|| errors::in_use(self.members.name))
    }

    #[inline]
    pub(super) fn share(&self) -> Result<Shared> {
        self.read(Arc::clone)
    }
}

/// Counts anew the memory of the objects among `args`, which a function may have changed.
#[inline]
pub(crate) fn recount<'h>(cx: Cx<'h>, args: &[Raw<'h>]) -> Result<()> {
    for &arg in args {
        if let Some(instance) = Instance::of(arg).filter(|_| !cx.is_frozen(arg))
            && let Ok(bytes) = instance.read(|object| (instance.members.size)(&**object))
        {
            cx.expect::<Native<'_>>(arg)?.set_reserved(cx, bytes)?;
        }
    }
    Ok(())
}

/// An object that has been taken out to be changed. It goes back when this is dropped, so a panic
/// leaves it as far as the function got, as it would in Rust.
pub struct Exclusive<T> {
    home: Arc<Instance>,
    object: Option<Shared>,
    of: PhantomData<fn(T)>,
}

impl<T: Any> Exclusive<T> {
    pub(crate) fn take<'h>(cx: Cx<'h>, value: Raw<'h>, name: &str) -> Result<Exclusive<T>> {
        let home = held(value).filter(|instance| instance.is::<T>());
        let home =
            home.ok_or_else(|| Fault::wrong_type(cx, &format!("an object of type {name}"), value))?;
        cx.check_mutable(value)?;
        if home.is_copy {
            return Err(errors::copy_of_field(home.members.name));
        }
        let mut slot = home.value.write().unwrap_or_else(PoisonError::into_inner);
        match slot.take_if(|object| Arc::get_mut(object).is_some()) {
            None => Err(errors::in_use(home.members.name)),
            object => Ok(Exclusive { home: Arc::clone(home), object, of: PhantomData }),
        }
    }

    pub(crate) fn get(&mut self) -> &mut T {
        let object = self.object.as_mut().and_then(Arc::get_mut).and_then(|it| it.downcast_mut());
        object.expect("it was taken as the only reference to a `T`")
    }
}

impl<T> Drop for Exclusive<T> {
    fn drop(&mut self) {
        *self.home.value.write().unwrap_or_else(PoisonError::into_inner) = self.object.take();
    }
}
