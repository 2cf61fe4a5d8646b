//! A named text, shared by every span that points into it.

use std::borrow::Cow;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::lines::LineIndex;
use crate::{Location, Name};

/// A named program text. Clones share the text, and two sources are equal if one is a clone of the
/// other.
#[derive(Clone)]
pub struct Source(Arc<Contents>);

#[derive(Clone, Default)]
struct Contents {
    name: Name,
    text: Cow<'static, str>,
    path: Option<PathBuf>,
    builtin: bool,
    first_line: usize,
    lines: OnceLock<LineIndex>,
    held: Option<Arc<dyn Send + Sync + RefUnwindSafe>>,
}

impl Source {
    /// Makes a source that diagnostics call `name`.
    pub fn new(name: impl AsRef<str>, text: impl Into<String>) -> Source {
        Source::assemble(name.as_ref(), Cow::Owned(text.into()), false)
    }

    /// Wraps text of the standard library without copying it. Later stages keep such text out of
    /// the diagnostics that users see.
    pub fn builtin(name: impl AsRef<str>, text: &'static str) -> Source {
        Source::assemble(name.as_ref(), Cow::Borrowed(text), true)
    }

    /// As [`Source::builtin`], for a text that may have been made at run time.
    #[doc(hidden)]
    pub fn builtin_from(name: &str, text: Cow<'static, str>) -> Source {
        Source::assemble(name, text, true)
    }

    fn assemble(name: &str, text: Cow<'static, str>, builtin: bool) -> Source {
        let name = name.into();
        Source(Arc::new(Contents { name, text, builtin, first_line: 1, ..Contents::default() }))
    }

    /// Records the file that the text came from, beside which included files are sought.
    #[must_use]
    pub fn with_path(mut self, path: impl Into<PathBuf>) -> Source {
        Arc::make_mut(&mut self.0).path = Some(path.into());
        self
    }

    /// Numbers the lines from `line` on: for a piece of a longer input, such as an entry of a REPL.
    #[must_use]
    pub fn with_first_line(mut self, line: usize) -> Source {
        let contents = Arc::make_mut(&mut self.0);
        contents.first_line = line.clamp(1, usize::MAX / 2);
        contents.lines.take();
        self
    }

    /// Keeps `held`, such as a reservation of memory for the text, as long as the source. Unstable.
    #[doc(hidden)]
    #[must_use]
    pub fn holding(mut self, held: impl Send + Sync + RefUnwindSafe + 'static) -> Source {
        Arc::make_mut(&mut self.0).held = Some(Arc::new(held));
        self
    }

    /// What diagnostics call this source.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The whole text.
    #[inline]
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The file that the text came from, if any.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// Whether this is text of the standard library.
    pub fn is_builtin(&self) -> bool {
        self.0.builtin
    }

    /// The line and column of a byte offset. Its cost does not grow with the length of the line.
    pub fn location(&self, offset: usize) -> Location {
        self.lines().location(self.text(), self.text().floor_char_boundary(offset))
    }

    pub(crate) fn lines(&self) -> &LineIndex {
        self.0.lines.get_or_init(|| LineIndex::new(self.text(), self.0.first_line))
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Source) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Source {}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.name()).finish()
    }
}
