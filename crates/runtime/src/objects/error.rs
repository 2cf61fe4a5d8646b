//! Error objects.

use crate::cx::Cx;
use crate::layout::Kind;
use crate::value::Value;
use crate::word::Word;

typed_value!(
    /// What `error` and a failing builtin raise.
    ErrorObject,
    "an error object",
    Error
);

/// Which of the predicates on errors an error satisfies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorClass {
    /// Neither.
    General,
    /// `file-error?`
    File,
    /// `read-error?`
    Read,
}

impl<'h> ErrorObject<'h> {
    field_readers! {
        /// The message, normally a string.
        message = 1;
        /// The list of irritants.
        irritants = 2;
        /// Where it was first raised, as the evaluator notes it, or `#f`.
        #[doc(hidden)]
        origin = 3;
    }

    /// Which predicates it satisfies.
    pub fn class(self) -> ErrorClass {
        // SAFETY: every error object has this field.
        let class = unsafe { self.object().field(0) }.index();
        [ErrorClass::General, ErrorClass::File, ErrorClass::Read][class]
    }

    /// Notes where it was first raised. A frozen error object stays as it is.
    #[doc(hidden)]
    pub fn set_origin(self, cx: Cx<'h>, origin: Value<'h>) {
        if !cx.is_frozen(self.0) {
            // SAFETY: the slot is in a live object that is not frozen.
            unsafe { cx.0.store(self.object().slot(3), origin.word()) };
        }
    }
}

impl<'h> Cx<'h> {
    /// A new error object.
    #[doc(hidden)]
    pub fn error_object(
        self,
        class: ErrorClass,
        message: Value<'h>,
        irritants: Value<'h>,
    ) -> ErrorObject<'h> {
        let fields = [Word::count(class as usize), message.word(), irritants.word(), Word::FALSE];
        ErrorObject(self.small_object(Kind::Error, fields))
    }
}
