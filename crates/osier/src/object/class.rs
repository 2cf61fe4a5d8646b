//! What scripts can see of an object.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use indexmap::IndexMap;
use osier_eval::builtin::Reply;
use osier_eval::internal::Evaluator;
use osier_runtime::{Arity, Cx, Native, Result, Value as Raw};

use super::{Instance, Object, size_in_bytes};
use crate::convert::give;
use crate::function::{WithState, answer};
use crate::{Context, Function, IntoValue, errors};

/// Where the object stands among the arguments of `%call-method`; the method's own follow it.
pub(super) const RECEIVER: usize = 1;

/// The attributes and methods of the [`Object`] type `T`.
pub struct Class<T> {
    members: Members,
    of: PhantomData<fn(T)>,
}

type Getter = dyn for<'h> Fn(&dyn Any, &str, Cx<'h>) -> Option<Result<Raw<'h>>> + Send + Sync;
type Method = dyn Fn(&mut Evaluator<'_>) -> Result<Reply> + Send + Sync;

pub(super) struct Members {
    pub name: &'static str,
    pub named: IndexMap<Box<str>, Member>,
    pub other_attributes: Option<Box<Getter>>,
}

pub(super) enum Member {
    Attribute(Box<Getter>),
    Method(Arity, Box<Method>),
}

impl<T: Object> Class<T> {
    /// Lets scripts read `object.name`.
    pub fn attribute<R: IntoValue>(
        &mut self,
        name: &str,
        read: impl Fn(&T) -> R + Send + Sync + 'static,
    ) {
        let getter = getter(move |object, _| Some(read(object)));
        self.members.named.insert(name.into(), Member::Attribute(getter));
    }

    /// Has `read` asked for any attribute that is not declared. If it gives none, that is an error.
    pub fn other_attributes<R: IntoValue>(
        &mut self,
        read: impl Fn(&T, &str) -> Option<R> + Send + Sync + 'static,
    ) {
        self.members.other_attributes = Some(getter(read));
    }

    /// Lets scripts call `(object.name arg ...)`. The object is the function's first argument, which
    /// it takes as `&T`.
    pub fn method<S, F: Function<S, Output: IntoValue>>(&mut self, name: &str, method: F) {
        let Arity { min, max } = const {
            assert!(F::ARITY.min > 0, "a method needs a parameter for its object");
            F::ARITY
        };
        let arity = Arity { min: min - 1, max: max.map(|max| max - 1) };
        let run = Box::new(move |inner: &mut Evaluator<'_>| answer(&method, inner, RECEIVER));
        self.members.named.insert(name.into(), Member::Method(arity, run));
    }

    /// As [`Class::method`], for a function whose first parameter is `&mut T`. Calling it is an error
    /// if the object is frozen, or while the host holds an `Arc` of it.
    pub fn method_mut<S, F>(&mut self, name: &str, method: F)
    where
        F: Function<(WithState<T>, S), Output: IntoValue>,
    {
        let run = Box::new(move |inner: &mut Evaluator<'_>| change(&method, inner));
        self.members.named.insert(name.into(), Member::Method(F::ARITY, run));
    }
}

fn getter<T: Object, R: IntoValue>(
    read: impl Fn(&T, &str) -> Option<R> + Send + Sync + 'static,
) -> Box<Getter> {
    Box::new(move |object, name, cx| Some(give(cx, read(object.downcast_ref()?, name)?)))
}

/// Calls `method` with the receiver in the place of the lent state.
fn change<T: Object, S>(
    method: &impl Function<(WithState<T>, S), Output: IntoValue>,
    inner: &mut Evaluator<'_>,
) -> Result<Reply> {
    let instance = inner.arguments(|cx, args| {
        cx.check_mutable(args[RECEIVER])?;
        let instance = cx.expect::<Native<'_>>(args[RECEIVER])?.get::<Arc<Instance>>();
        instance.cloned().ok_or_else(|| errors::in_use(T::NAME))
    })?;
    let mut shared = instance.locked(instance.value.try_write())?;
    let object = Arc::get_mut(&mut shared).and_then(|object| object.downcast_mut::<T>());
    let object = object.ok_or_else(|| errors::in_use(T::NAME))?;
    let output = method.apply(&mut Context::nested(&mut inner.lending(object)), RECEIVER + 1)?;
    inner.reply(|cx, args| {
        cx.expect::<Native<'_>>(args[RECEIVER])?.set_reserved(cx, size_in_bytes(object))?;
        give(cx, output)
    })
}

impl Members {
    /// Each thread describes a type once, so that making an object takes no lock.
    pub fn of<T: Object>() -> Arc<Members> {
        thread_local! {
            static KNOWN: RefCell<HashMap<TypeId, Arc<Members>>> = RefCell::default();
        }
        let id = TypeId::of::<T>();
        if let Ok(Some(known)) = KNOWN.try_with(|known| known.borrow().get(&id).cloned()) {
            return known;
        }
        let members = Members { name: T::NAME, named: IndexMap::new(), other_attributes: None };
        let mut class = Class { members, of: PhantomData };
        T::describe(&mut class);
        let members = Arc::new(class.members);
        _ = KNOWN.try_with(|known| known.borrow_mut().insert(id, Arc::clone(&members)));
        members
    }
}

impl<T> fmt::Debug for Class<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Class").field("name", &self.members.name).finish_non_exhaustive()
    }
}
