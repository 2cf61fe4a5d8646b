//! Why a builtin gave no value. The evaluator adds the place, and the name of the builtin.

use std::any::Any;
use std::fmt;
use std::mem::ManuallyDrop;

use osier_reader::Diagnostic;

use crate::cx::Cx;
use crate::handle::Handle;
use crate::meter::Limit;
use crate::objects::ErrorClass;
use crate::value::Value;

/// The result of anything that a builtin does.
pub type Result<T, E = Fault> = std::result::Result<T, E>;

/// Why a builtin gave no value.
pub struct Fault(ManuallyDrop<Box<Cause>>);

/// What a [`Fault`] holds.
#[derive(Debug)]
pub enum Cause {
    /// An error, which a script can catch as an error object.
    Error(Condition),
    /// An error that has its diagnostic already: the reader's, the expander's or the host's.
    Diagnosed(ErrorClass, Diagnostic),
    /// `raise` of that value.
    Raise(Handle),
    /// A limit was reached. No script can catch this.
    Limit(Limit),
    /// The program ends with that status.
    Exit(i32),
}

/// An error of a builtin. It reads as the builtin's name, the message and then the irritants.
#[derive(Debug)]
pub struct Condition {
    /// The diagnostic code.
    pub code: &'static str,
    /// Which predicates the error object satisfies.
    pub class: ErrorClass,
    /// What is wrong.
    pub message: String,
    /// The values at fault.
    pub irritants: Vec<Handle>,
    /// What to do about it.
    pub help: Option<String>,
    /// What the Rust code that passes it on has noted. No script sees that.
    pub detail: Option<Box<dyn Any + Send + Sync>>,
}

impl Fault {
    /// An error with a code such as `osier::run::division_by_zero`.
    #[cold]
    pub fn new(code: &'static str, message: impl Into<String>) -> Fault {
        Fault::general(code, message.into())
    }

    #[inline(never)]
    fn general(code: &'static str, message: String) -> Fault {
        let (class, irritants) = (ErrorClass::General, Vec::new());
        Cause::Error(Condition { code, class, message, irritants, help: None, detail: None }).into()
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn too_few_arguments() -> Fault {
        Fault::new("osier::run::arity", "too few arguments")
    }

    /// `value` is not what was `expected`, which is a phrase such as "a pair".
    #[cold]
    pub fn wrong_type<'h>(cx: Cx<'h>, expected: &str, value: Value<'h>) -> Fault {
        Fault::new("osier::run::wrong_type", format!("expected {expected}, got")).with(cx, value)
    }

    /// Whether it says that a value is of the [wrong type](Fault::wrong_type).
    #[doc(hidden)]
    pub fn is_wrong_type(&self) -> bool {
        matches!(self.cause(), Cause::Error(error) if error.code == "osier::run::wrong_type")
    }

    /// `index` is not below `length`.
    #[cold]
    pub fn out_of_range(index: usize, length: usize) -> Fault {
        let message = format!("index {index} is out of range for length {length}");
        Fault::new("osier::run::out_of_range", message)
    }

    /// `value` belongs to a snapshot.
    #[cold]
    pub fn frozen<'h>(cx: Cx<'h>, value: Value<'h>) -> Fault {
        Fault::new("osier::run::frozen", "cannot change the frozen value")
            .with(cx, value)
            .with_help("what a snapshot holds is shared, so it is immutable; change a copy")
    }

    #[cold]
    pub(crate) fn foreign_value() -> Fault {
        Fault::new("osier::run::foreign_value", "this value belongs to another engine")
            .with_help("convert it to a Rust value, or share it through a snapshot")
    }

    /// An error that `diagnostic` describes.
    #[cold]
    pub fn diagnosed(class: ErrorClass, diagnostic: Diagnostic) -> Fault {
        Cause::Diagnosed(class, diagnostic).into()
    }

    /// Raises `value`, as `raise` does.
    pub fn raise<'h>(cx: Cx<'h>, value: Value<'h>) -> Fault {
        Cause::Raise(cx.root(value)).into()
    }

    /// A limit was reached.
    #[cold]
    #[doc(hidden)]
    pub fn limit(limit: Limit) -> Fault {
        Cause::Limit(limit).into()
    }

    /// Ends the program.
    #[cold]
    pub fn exit(status: i32) -> Fault {
        Cause::Exit(status).into()
    }

    /// Adds an irritant to an error: a value to show after the message.
    pub fn with<'h>(self, cx: Cx<'h>, irritant: Value<'h>) -> Fault {
        self.amend(|condition| condition.irritants.push(cx.root(irritant)))
    }

    /// Adds advice to an error.
    pub fn with_help(self, help: impl Into<String>) -> Fault {
        self.with_help_text(help.into())
    }

    #[inline(never)]
    fn with_help_text(self, help: String) -> Fault {
        self.amend(|condition| condition.help = Some(help))
    }

    /// Makes an error satisfy `file-error?` or `read-error?`.
    pub fn with_class(self, class: ErrorClass) -> Fault {
        self.amend(|condition| condition.class = class)
    }

    /// Puts the name of the procedure that failed in front of an error's message, unless that name
    /// is private.
    #[doc(hidden)]
    pub fn in_procedure(self, name: &str) -> Fault {
        match unprefixed(name) {
            name if name.starts_with('%') => self,
            name => self.amend(|error| error.message = format!("{name}: {}", error.message)),
        }
    }

    fn amend(mut self, change: impl FnOnce(&mut Condition)) -> Fault {
        if let Cause::Error(condition) = &mut **self.0 {
            change(condition);
        }
        self
    }

    /// What happened.
    #[doc(hidden)]
    pub fn cause(&self) -> &Cause {
        &self.0
    }

    /// What happened.
    #[doc(hidden)]
    pub fn into_cause(self) -> Cause {
        // SAFETY: the fault is neither used again nor dropped.
        *unsafe { ManuallyDrop::take(&mut ManuallyDrop::new(self).0) }
    }
}

// The compiler would copy the drop glue of a cause into every unit of code that can fail.
impl Drop for Fault {
    #[inline(never)]
    fn drop(&mut self) {
        // SAFETY: the fault is not used again.
        unsafe { ManuallyDrop::drop(&mut self.0) }
    }
}

impl fmt::Debug for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Fault").field(self.cause()).finish()
    }
}

impl From<Cause> for Fault {
    fn from(cause: Cause) -> Fault {
        Fault(ManuallyDrop::new(Box::new(cause)))
    }
}

impl From<Limit> for Fault {
    fn from(limit: Limit) -> Fault {
        Fault::limit(limit)
    }
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Fault {
        Fault::diagnosed(ErrorClass::General, diagnostic)
    }
}

/// What programs call the system name `name`: it without the prefix of its language, such as `cell/`.
pub fn unprefixed(name: &str) -> &str {
    match name.split_once('/') {
        Some((prefix, rest)) if !rest.is_empty() && prefix.len() > 1 => rest,
        _ => name,
    }
}
