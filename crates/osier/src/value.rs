//! The values that a host can hold, and the wrappers that choose a conversion.

use osier_reader::Span;
use osier_runtime::Handle;

/// Any value of a script. It keeps the value alive, and is cheap to clone and to send.
///
/// To look inside, [convert](crate::Engine::convert) it, perhaps to [`Data`](crate::Data). It works in the engine that made it and,
/// once that is frozen, in every engine of the snapshot; anywhere else it is an error.
#[derive(Clone, Debug)]
pub struct Value(pub(crate) Handle);

impl Value {
    /// `nil`, the absent value of hosts and of JSON. It is neither `#f` nor the empty list.
    pub const NIL: Value = Value(Handle::NIL);

    /// What a script has raised, if `error` reports that no handler took it: any value, or the
    /// [error object](crate::Data::Error) that `error` made.
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// let error = engine.eval::<()>("(raise '(deny 403))").unwrap_err();
    /// let raised = osier::Value::raised(&error).unwrap();
    /// assert_eq!(engine.convert::<(String, u16)>(&raised)?, ("deny".into(), 403));
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn raised(error: &crate::Error) -> Option<Value> {
        error.raised().cloned().map(Value)
    }

    /// Whether this is anything but `#f`. It is so for `nil`: to decide on a script's answer, ask
    /// for a [`Truth`].
    pub fn is_true(&self) -> bool {
        self.0.is_true()
    }

    /// Whether this is [`Value::NIL`].
    pub fn is_nil(&self) -> bool {
        self.0.is_nil()
    }

    /// Whether this is the result of a form that has none to give, such as `define`.
    pub fn is_unspecified(&self) -> bool {
        self.0.is_unspecified()
    }
}

/// A [`Value`] that can be [called](crate::Engine::call): a procedure, or a
/// [compiled](crate::Engine::compile) script.
#[derive(Clone, Debug)]
pub struct Procedure(
    pub(crate) Handle,
    /// The last form of a compiled script, which its code does not know.
    pub(crate) Option<Span>,
);

impl Procedure {
    pub(crate) fn new(handle: Handle) -> Procedure {
        Procedure(handle, None)
    }
}

impl From<Procedure> for Value {
    fn from(procedure: Procedure) -> Value {
        Value(procedure.0)
    }
}

/// Any value, as a yes or a no. `#f`, `nil` and the unspecified value say no, whatever the engine's settings.
///
/// ```
/// # use osier::Truth;
/// let mut engine = osier::Engine::new();
/// assert_eq!(engine.eval::<Truth>("(memq 'b '(a b))")?, Truth(true));
/// assert_eq!(engine.eval::<Truth>("(json-null)")?, Truth(false));
/// assert_eq!(engine.eval::<Truth>("(when #f 'allow)")?, Truth(false));
/// # Ok::<(), osier::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Truth(pub bool);

/// A symbol, by its name.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub String);

/// A bytevector. A plain `Vec<u8>` becomes a list of numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bytes(pub Vec<u8>);

impl std::borrow::Borrow<[u8]> for Bytes {
    fn borrow(&self) -> &[u8] {
        &self.0
    }
}

/// Any number of arguments: the last parameter of a host [function](crate::Function), or all the
/// [arguments](crate::Arguments) of a call.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rest<T>(pub Vec<T>);
