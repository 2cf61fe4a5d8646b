//! What differs between dialects, and the limit on nesting.

/// How to read a text. The default is Scheme: R7RS, with `[ ]` as parentheses and `#:name` keywords.
///
/// ```
/// use osier_reader::{Options, Reader, Source};
///
/// let source = Source::new("limits", "(0x1F 1_000)");
/// let data = Reader::new(&source, Options::default().dsl_literals(true)).read_all()?;
/// assert_eq!(data[0].to_string(), "(31 1000)");
/// # Ok::<(), osier_reader::Diagnostic>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) clojure: bool,
    pub(crate) colon_keywords: bool,
    pub(crate) dsl_literals: bool,
    pub(crate) fold_case: bool,
    pub(crate) max_depth: usize,
}

impl Options {
    /// How deep data may nest unless [`Options::max_depth`] says otherwise. It is less in WebAssembly,
    /// whose stack of calls cannot be grown.
    pub const DEFAULT_MAX_DEPTH: usize = if cfg!(target_family = "wasm") { 256 } else { 50_000 };

    /// The syntax of Scheme.
    pub const fn scheme() -> Options {
        Options {
            clojure: false,
            colon_keywords: false,
            dsl_literals: false,
            fold_case: false,
            max_depth: Options::DEFAULT_MAX_DEPTH,
        }
    }

    /// The syntax of a small Clojure-like Lisp, such as zLisp.
    ///
    /// It has `[vectors]`, `{maps}`, `:keywords`, `nil`, `true` and `false`, and commas are white
    /// space. `~a`, `~@a`, `@a` and `^m a` read as `(unquote a)`, `(splice-unquote a)`, `(deref a)`
    /// and `(with-meta a m)`. `#`, `|` and `.` are ordinary characters of symbols. In a string, a
    /// backslash that starts no escape stands for itself.
    pub const fn clojure() -> Options {
        Options { clojure: true, colon_keywords: true, ..Options::scheme() }
    }

    /// Reads `:name` as a keyword and not as a symbol.
    #[must_use]
    pub const fn colon_keywords(self, colon_keywords: bool) -> Options {
        Options { colon_keywords, ..self }
    }

    /// Adds the literals that users of C-like languages expect: `nil`, `0x1F`, `100u`, `1_000`,
    /// `"""raw text"""`, and the escapes `\x61`, `\u65e5` and `\U00008a9e`.
    ///
    /// A run of `\x` escapes that spells UTF-8 is read as such. Scheme's `\x61;` keeps its meaning.
    #[must_use]
    pub const fn dsl_literals(self, dsl_literals: bool) -> Options {
        Options { dsl_literals, ..self }
    }

    /// Reads as if the text began with `#!fold-case`.
    #[must_use]
    pub const fn fold_case(self, fold_case: bool) -> Options {
        Options { fold_case, ..self }
    }

    /// Refuses data that nest deeper than this. A quote or a label counts as a level.
    #[must_use]
    pub const fn max_depth(self, max_depth: usize) -> Options {
        Options { max_depth, ..self }
    }
}

impl Default for Options {
    fn default() -> Options {
        Options::scheme()
    }
}
