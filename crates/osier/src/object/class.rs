//! What scripts can see of an object.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::{self, Display};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::marker::PhantomData;
use std::sync::Arc;

use indexmap::IndexMap;
use osier_eval::builtin::Reply;
use osier_eval::internal::Evaluator;
use osier_reader::Name;
use osier_runtime::{Arity, Cx, Handle, Result, Value as Raw};
use osier_vm::Description;
use rustc_hash::FxBuildHasher;

use super::saving::{Restore, Save};
use super::{Instance, Object, size_in_bytes};
use crate::convert::{Intake, Items, give};
use crate::function::parameter::Owned;
use crate::function::{Lead, WithState, answer, answer_at_once, with_receiver};
use crate::{Context, Documented, Error, FromValue, Function, IntoValue};

/// The name of the method that runs when the object itself is called.
pub(super) const CALL: &str = "()";

/// The attributes, methods and operators of the [`Object`] type `T`.
pub struct Class<T> {
    pub(super) members: Members,
    of: PhantomData<fn(T)>,
}

type Getter = dyn for<'h> Fn(&dyn Any, &str, Cx<'h>) -> Option<Result<Raw<'h>>> + Send + Sync;
type Run = dyn Fn(&mut Evaluator<'_>, usize) -> Result<Reply> + Send + Sync;
type RunAtOnce = dyn for<'h> Fn(Cx<'h>, &[Raw<'h>]) -> Result<Result<Raw<'h>>> + Send + Sync;
type Named<T> = IndexMap<Box<str>, T, FxBuildHasher>;

pub(super) struct Members {
    pub name: &'static str,
    pub id: TypeId,
    pub size: fn(&dyn Any) -> usize,
    pub named: Named<Member>,
    pub other_attributes: Option<Box<Getter>>,
    pub setters: Named<Method>,
    pub overloads: Named<Vec<Method>>,
    functions: Named<Arc<Method>>,
    pub saving: Option<(Save, Restore)>,
}

pub(super) enum Member {
    Attribute(Box<Getter>),
    /// An attribute that gives a copy of a part of the object.
    Field(Box<Getter>),
    Method(Method),
}

/// A [`Function`] of any type.
pub(super) struct Method {
    /// With the object, if it takes one.
    pub arity: Arity,
    lead: Lead,
    pub description: Option<Description>,
    pub run: Box<Run>,
    /// The same within a builtin, if it needs no more than the heap.
    pub at_once: Option<Box<RunAtOnce>>,
}

impl Method {
    fn new<S, F: Function<S, Output: IntoValue>>(name: &str, function: F) -> Method {
        let (name, description) = (Name::new(name), function.description().cloned());
        let (function, lead) = (Arc::new(function), F::LEAD);
        let shared = Arc::clone(&function);
        let at_once: Box<RunAtOnce> = Box::new(move |cx, args| answer_at_once(&*shared, cx, args));
        let at_once = Some(at_once).filter(|_| !matches!(lead, Lead::Context));
        let run = Box::new(move |inner: &mut Evaluator<'_>, first| {
            answer((&name, &*function), inner, first)
        });
        Method { arity: F::ARITY, lead, description, run, at_once }
    }

    /// How many arguments a script gives it, beside the object.
    pub fn arity_after_object(&self) -> Arity {
        let less_one = |count: usize| count.saturating_sub(1);
        Arity { min: less_one(self.arity.min), max: self.arity.max.map(less_one) }
    }

    /// Has a leading `&mut` be the object, and never lent state.
    fn on_object(self) -> Method {
        let is_led = matches!(self.lead, Lead::State(_));
        Method { arity: if is_led { with_receiver(self.arity) } else { self.arity }, ..self }
    }
}

/// Attributes.
impl<T: Object> Class<T> {
    /// Lets scripts read `object.name`, and `(get object 'name)`.
    pub fn attribute<R: IntoValue>(
        &mut self,
        name: &str,
        read: impl Fn(&T) -> R + Send + Sync + 'static,
    ) {
        let getter = getter(move |object, _| Some(read(object)));
        self.members.named.insert(name.into(), Member::Attribute(getter));
    }

    /// As [`Class::attribute`], where `read` copies a part of the object. A script cannot change the
    /// objects in that copy, since the change would be lost.
    #[doc(hidden)]
    pub fn field<R: IntoValue + 'static>(&mut self, name: &str, read: fn(&T) -> R) {
        let getter = getter(move |object, _| Some(read(object)));
        self.members.named.insert(name.into(), Member::Field(getter));
    }

    /// As [`Class::setter`], with a bound that makes a plain error of a field's type.
    #[doc(hidden)]
    pub fn field_setter<V: FromValue + 'static>(&mut self, name: &str, write: fn(&mut T, V))
    where
        T: Unpin,
    {
        self.setter::<((V, Owned),), _>(name, write);
    }

    /// Has `read` asked for any attribute that is not declared. If it gives none, that is an error.
    pub fn other_attributes<R: IntoValue>(
        &mut self,
        read: impl Fn(&T, &str) -> Option<R> + Send + Sync + 'static,
    ) {
        self.members.other_attributes = Some(getter(read));
    }

    /// Lets scripts `(set! object.name value)`. The function takes `&mut T` and the value.
    ///
    /// `(set! object.name.part value)` reads the attribute, changes that, and sets it again.
    pub fn setter<S, F>(&mut self, name: &str, write: F)
    where
        F: Function<(WithState<T>, S), Output: IntoValue>,
    {
        const {
            assert!(
                F::ARITY.min <= 1 && !matches!(F::ARITY.max, Some(0)),
                "a setter takes one value"
            )
        };
        self.members.setters.insert(name.into(), Method::new(name, write).on_object());
    }
}

/// Methods.
impl<T: Object> Class<T> {
    /// Lets scripts call `(object.name arg ...)`. The object is the function's first argument, which
    /// it takes as `&T`; or as `&mut T` after a [`Context`], or if it is [`Async`](crate::Async).
    pub fn method<S, F: Function<S, Output: IntoValue>>(&mut self, name: &str, method: F) {
        const { assert!(F::ARITY.min > 0, "a method needs a parameter for its object") };
        let mut method = Method::new(name, method);
        method.at_once.take_if(|_| matches!(F::LEAD, Lead::State(_)));
        self.members.named.insert(name.into(), Member::Method(method));
    }

    /// As [`Class::method`], for a function whose first parameter is `&mut T`. Calling it is an error
    /// if the object is frozen, or while the host holds an `Arc` of it.
    pub fn method_mut<S, F>(&mut self, name: &str, method: F)
    where
        F: Function<(WithState<T>, S), Output: IntoValue>,
    {
        self.members
            .named
            .insert(name.into(), Member::Method(Method::new(name, method).on_object()));
    }

    /// Adds a function that belongs to the type, such as a constructor.
    /// [`Engine::register_class`](crate::Engine::register_class) defines it.
    pub fn function<S>(&mut self, name: &str, function: impl Function<S, Output: IntoValue>) {
        self.members.functions.insert(name.into(), Method::new(name, function).into());
    }
}

/// Standard procedures on objects.
impl<T: Object> Class<T> {
    /// Has `function` stand in for the standard `procedure` where that refuses an object of `T`. Of
    /// several functions for one procedure, the first whose parameters fit is called.
    ///
    /// | `procedure` | Is called for |
    /// |---|---|
    /// | `+`, `-`, `*`, `/` | Two operands, of which either is the object; or one. More are taken in twos |
    /// | `get` | `(get object key)`, unless `key` names an attribute |
    /// | `set!` | `(set! (get object key ...) value)`, and `(set! object.name value)` where there is no setter, with the keys and the value |
    /// | `apply` | `(object arg ...)` |
    /// | Any other that is written in Rust, such as `length` or `abs` | A call that has the object as an argument |
    ///
    /// A leading `&mut T` is the object. Only the function for `apply` may take a [`Context`] or be async.
    ///
    /// # Panics
    ///
    /// If another function does.
    pub fn overload<S>(&mut self, procedure: &str, function: impl Function<S, Output: IntoValue>) {
        let method = Method::new(procedure, function).on_object();
        if procedure == "apply" {
            self.members.named.insert(CALL.into(), Member::Method(method));
            return;
        }
        assert!(
            method.at_once.is_some(),
            "`{procedure}` on `{}` cannot take a context or be async",
            T::NAME
        );
        if procedure == "equal?" && !self.members.overloads.contains_key("hash") {
            self.members.overloads.insert("hash".into(), vec![Method::new("hash", |_: &T| 0)]);
        }
        self.members.overloads.entry(procedure.into()).or_default().push(method);
    }

    /// Has `map`, `for-each`, `filter` and their kin take an object as the list of what `items` gives.
    pub fn items<I: IntoIterator<Item: IntoValue> + 'static>(
        &mut self,
        items: impl Fn(&T) -> I + Send + Sync + 'static,
    ) {
        self.overload("%listed", move |object: &T| Items(items(object)));
    }

    /// Has `equal?` and `=` compare objects by their content.
    pub fn equality(&mut self)
    where
        T: PartialEq,
    {
        for procedure in ["equal?", "="] {
            self.overload(procedure, |a: &T, b: &T| a == b);
        }
    }

    /// As [`Class::equality`], and makes objects quick to find as the keys of a hash table.
    pub fn hashing(&mut self)
    where
        T: Eq + Hash,
    {
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        self.members.overloads.swap_remove("hash");
        self.overload("hash", move |object: &T| hasher.hash_one(object) >> 4);
        self.equality();
    }

    /// As [`Class::equality`], and has `<`, `>`, `<=` and `>=` compare objects.
    pub fn ordering(&mut self)
    where
        T: PartialOrd,
    {
        self.overload("<", |a: &T, b: &T| a < b);
        self.overload(">", |a: &T, b: &T| a > b);
        self.overload("<=", |a: &T, b: &T| a <= b);
        self.overload(">=", |a: &T, b: &T| a >= b);
        self.equality();
    }

    /// Has `display`, `write` and errors show an object as Rust displays it.
    pub fn display(&mut self)
    where
        T: Display,
    {
        self.overload("display", |object: &T| object.to_string());
    }
}

fn getter<T: Object, R: IntoValue>(
    read: impl Fn(&T, &str) -> Option<R> + Send + Sync + 'static,
) -> Box<Getter> {
    Box::new(move |object, name, cx| Some(give(cx, read(object.downcast_ref()?, name)?)))
}

impl Members {
    /// Each thread describes a type once, so that making an object takes no lock.
    pub fn of<T: Object>() -> Arc<Members> {
        thread_local! {
            static KNOWN: RefCell<HashMap<TypeId, Arc<Members>, FxBuildHasher>> = RefCell::default();
        }
        let id = TypeId::of::<T>();
        if let Ok(Some(known)) = KNOWN.try_with(|known| known.borrow().get(&id).cloned()) {
            return known;
        }
        let members = Members {
            name: T::NAME,
            id,
            size: |object| object.downcast_ref::<T>().map_or(0, size_in_bytes),
            named: Named::default(),
            other_attributes: None,
            setters: Named::default(),
            overloads: Named::default(),
            functions: Named::default(),
            saving: None,
        };
        let mut class = Class { members, of: PhantomData };
        T::describe(&mut class);
        let members = Arc::new(class.members);
        _ = KNOWN.try_with(|known| known.borrow_mut().insert(id, Arc::clone(&members)));
        members
    }
}

/// The classes that an engine has registered.
#[derive(Clone, Default)]
pub(crate) struct Classes(pub(super) Vec<Arc<Members>>);

impl Classes {
    pub fn contains(&self, id: TypeId) -> bool {
        self.0.iter().any(|members| members.id == id)
    }
}

/// Any value, as whether it is an object of `T`.
struct Is<T>(bool, PhantomData<fn(T)>);

impl<T: Object> FromValue for Is<T> {
    fn from_value<'h>(value: Raw<'h>, _: &Intake<'h>) -> Result<Self> {
        Ok(Is(Instance::of(value).is_some_and(Instance::is::<T>), PhantomData))
    }
}

impl Context<'_> {
    /// Registers `T`, and gives its predicate and its functions with their names.
    pub(crate) fn install_class<T: Object>(&mut self) -> Result<Vec<(Name, Handle)>, Error> {
        let (members, classes) = (Members::of::<T>(), self.inner.language_state::<Classes>());
        classes.0.extend(Some(Arc::clone(&members)).filter(|it| !classes.contains(it.id)));
        let (name, doc) =
            (format!("{}?", T::NAME), format!("Whether obj is an object of type {}.", T::NAME));
        let predicate = self.procedure(&name, Documented::new("obj", &doc, |it: Is<T>| it.0))?;
        let functions = members.functions.iter().map(|(name, function)| {
            let header =
                self.header(name, function.arity, function.lead, function.description.as_ref());
            let function = Arc::clone(function);
            Ok((
                Name::new(name),
                self.inner.function(header, move |inner| (function.run)(inner, 0))?,
            ))
        });
        [Ok((name.into(), predicate))].into_iter().chain(functions).collect()
    }
}

impl<T> fmt::Debug for Class<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Class").field("name", &self.members.name).finish_non_exhaustive()
    }
}
