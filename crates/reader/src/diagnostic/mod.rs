//! The one shape of error that every stage reports.

mod excerpt;
mod plain;
mod protocol;
mod shorten;
mod trace;

use std::error::Error;
use std::fmt;
use std::mem::{self, ManuallyDrop};
use std::sync::{Arc, OnceLock};

use excerpt::Excerpt;
use shorten::shorten;
pub use trace::Caller;

use crate::{Opaque, Span};

/// An error or a warning of any stage: a code, a message, labelled places, help, and at run time
/// the calls that led there.
///
/// `{}` displays one line, and `{:#}` everything, as plain text with the source lines. It is also a
/// [`miette::Diagnostic`], for an application that has a miette renderer.
///
/// ```
/// use osier_reader::{Diagnostic, Source};
///
/// let source = Source::new("rules.scm", "(discount 150)");
/// let error = Diagnostic::error("shop::too_generous", "a discount is at most 100")
///     .at(source.span(10..13), "this is more");
/// assert_eq!(error.to_string(), "rules.scm:1:11: a discount is at most 100");
/// ```
pub struct Diagnostic(Box<ManuallyDrop<Parts>>);

#[derive(Clone, Default)]
struct Parts {
    code: &'static str,
    message: String,
    is_warning: bool,
    kind: ErrorKind,
    primary: Option<Label>,
    secondary: Vec<Label>,
    help: Option<String>,
    trace: Vec<Caller>,
    cause: Option<Arc<dyn Error + Send + Sync>>,
    raised: Option<Opaque>,
    /// One for each source that has labels, made when they are first shown.
    excerpts: OnceLock<Vec<Excerpt>>,
}

/// What a caller may want to do about a [`Diagnostic`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The program is wrong.
    #[default]
    Program,
    /// The text ends in the middle of a datum, and more text could complete it.
    Incomplete,
    /// A limit was reached.
    Limit,
    /// The program called `exit` with this status.
    Exit(i32),
}

/// A place in a [`Diagnostic`], and what there is to say about it.
#[derive(Clone, Debug)]
pub struct Label {
    span: Span,
    text: String,
}

impl Label {
    /// The place, which is always known.
    pub fn span(&self) -> &Span {
        &self.span
    }

    /// What is said about the place; may be empty.
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl Diagnostic {
    /// An error with a code such as `osier::read::unclosed_list`.
    pub fn error(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, message.into())
    }

    // Each generic builder only converts its arguments, so that its work is compiled once.
    #[cold]
    #[inline(never)]
    fn new(code: &'static str, message: String) -> Diagnostic {
        let parts = Parts { code, message: shorten(message), ..Parts::default() };
        Diagnostic(Box::new(ManuallyDrop::new(parts)))
    }

    /// A warning: something to tell the user that does not stop the program.
    pub fn warning(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(code, message).edit(|parts| parts.is_warning = true)
    }

    /// An error of the host's own, with the code `osier::host::error`. It can be
    /// [downcast](Diagnostic::downcast_ref) again. A diagnostic stays as it is, and so does a limit or
    /// an exit among the error's sources, since no script may catch those.
    pub fn host(error: impl Into<Box<dyn Error + Send + Sync>>) -> Diagnostic {
        Diagnostic::of_host(error.into())
    }

    fn of_host(error: Box<dyn Error + Send + Sync>) -> Diagnostic {
        let sources = std::iter::successors(error.source(), |&error| error.source());
        let mut diagnostics = sources.filter_map(|source| source.downcast_ref::<Diagnostic>());
        let is_final =
            |it: &&Diagnostic| matches!(it.kind(), ErrorKind::Limit | ErrorKind::Exit(_));
        if let Some(stop) = diagnostics.find(is_final) {
            return stop.clone();
        }
        match error.downcast::<Diagnostic>() {
            Ok(diagnostic) => *diagnostic,
            Err(error) => {
                Diagnostic::error("osier::host::error", error.to_string()).with_cause(error.into())
            }
        }
    }

    fn edit(mut self, change: impl FnOnce(&mut Parts)) -> Diagnostic {
        change(&mut self.0);
        self.0.excerpts.take();
        self
    }

    /// Sets the place of the diagnostic. An unknown span changes nothing.
    #[must_use]
    pub fn at(self, span: impl Into<Span>, label: impl Into<String>) -> Diagnostic {
        self.with_label(span.into(), label.into(), true)
    }

    /// Adds a related place, which may lie in another source. An unknown span changes nothing.
    #[must_use]
    pub fn also(self, span: impl Into<Span>, label: impl Into<String>) -> Diagnostic {
        self.with_label(span.into(), label.into(), false)
    }

    #[inline(never)]
    fn with_label(self, span: Span, text: String, is_primary: bool) -> Diagnostic {
        if !span.is_known() {
            return self;
        }
        let label = Label { span, text: shorten(text) };
        self.edit(|parts| {
            if is_primary { parts.primary = Some(label) } else { parts.secondary.push(label) }
        })
    }

    /// Sets the advice on how to put the error right.
    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Diagnostic {
        self.with_help_text(help.into())
    }

    #[inline(never)]
    fn with_help_text(self, help: String) -> Diagnostic {
        self.edit(|parts| parts.help = Some(shorten(help)))
    }

    /// Sets the calls that led to the error, innermost first.
    #[must_use]
    pub fn with_trace(self, trace: Vec<Caller>) -> Diagnostic {
        self.edit(|parts| parts.trace = trace)
    }

    /// Sets the underlying error, such as that of a host function.
    #[must_use]
    pub fn with_cause(self, cause: Arc<dyn Error + Send + Sync>) -> Diagnostic {
        self.edit(|parts| parts.cause = Some(cause))
    }

    /// Attaches the value whose raising it reports.
    #[doc(hidden)]
    #[must_use]
    pub fn with_raised(self, value: Opaque) -> Diagnostic {
        self.edit(|parts| parts.raised = Some(value))
    }

    /// What [`Diagnostic::with_raised`] has attached, if that is a `T`.
    #[doc(hidden)]
    pub fn raised<T: std::any::Any>(&self) -> Option<&T> {
        self.0.raised.as_ref()?.downcast_ref()
    }

    /// Sets the kind, which is [`ErrorKind::Program`] at first.
    #[must_use]
    pub fn with_kind(self, kind: ErrorKind) -> Diagnostic {
        self.edit(|parts| parts.kind = kind)
    }

    /// The stable name of this sort of diagnostic.
    pub fn code(&self) -> &'static str {
        self.0.code
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Whether this is a warning and not an error.
    pub fn is_warning(&self) -> bool {
        self.0.is_warning
    }

    /// The place of the diagnostic, if it has one.
    pub fn span(&self) -> Option<&Span> {
        self.0.primary.as_ref().map(Label::span)
    }

    /// The place of the diagnostic, then the related places.
    pub fn labels(&self) -> impl Iterator<Item = &Label> {
        self.0.primary.iter().chain(&self.0.secondary)
    }

    /// The advice on how to put the error right.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The calls that led to the error, innermost first.
    pub fn trace(&self) -> &[Caller] {
        &self.0.trace
    }

    /// The trace as lines of text, with repeats folded and the middle of a long one left out. miette
    /// has no place for a trace, so show this after its rendering.
    pub fn display_trace(&self) -> impl fmt::Display {
        fmt::from_fn(|f| trace::write(f, self.trace()))
    }

    /// What a caller may want to do about the diagnostic.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The underlying error, which can be downcast.
    pub fn cause(&self) -> Option<&(dyn Error + Send + Sync + 'static)> {
        self.0.cause.as_deref()
    }

    /// The underlying error, if it is an `E`.
    pub fn downcast_ref<E: Error + 'static>(&self) -> Option<&E> {
        self.cause()?.downcast_ref()
    }

    fn excerpts(&self) -> &[Excerpt] {
        self.0.excerpts.get_or_init(|| {
            let mut excerpts: Vec<Excerpt> = Vec::new();
            for source in self.labels().filter_map(|label| label.span.source()) {
                if excerpts.iter().all(|excerpt| excerpt.source != *source) {
                    let labels: Vec<_> =
                        self.labels().filter(|label| label.span.source() == Some(source)).collect();
                    excerpts.push(Excerpt::new(source, &labels));
                }
            }
            excerpts
        })
    }
}

impl Clone for Diagnostic {
    #[inline(never)]
    fn clone(&self) -> Diagnostic {
        Diagnostic(self.0.clone())
    }
}

// The compiler would copy the drop glue of the parts into every unit of code that can fail.
impl Drop for Diagnostic {
    #[inline(never)]
    fn drop(&mut self) {
        drop(mem::take::<Parts>(&mut self.0));
    }
}

impl Error for Diagnostic {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.cause().map(|cause| cause as &dyn Error)
    }
}
