//! The `#lang` line, with which a text names its language.

use crate::{Diagnostic, Options, Source, Span, TokenKind, Tokens};

/// A line such as `#lang r7rs`. Only a shebang line, comments and white space may come before it.
///
/// The reader itself passes over the line: choosing a language by it is up to the caller.
///
/// ```
/// use osier_reader::{LangLine, Source};
///
/// let line = LangLine::find(&Source::new("a", "#lang zlisp\n(prn 1)")).unwrap();
/// assert_eq!((line.name(), line.is_scheme()), ("zlisp", false));
/// ```
#[derive(Clone, Debug)]
pub struct LangLine {
    span: Span,
}

impl LangLine {
    /// The `#lang` line of a source, if it has one.
    pub fn find(source: &Source) -> Option<LangLine> {
        let first = Tokens::new(source.text(), Options::default())
            .find(|token| !token.kind().is_trivia())?;
        (first.kind() == TokenKind::Lang).then(|| LangLine { span: source.span(first.range()) })
    }

    /// The name of the language.
    pub fn name(&self) -> &str {
        self.span.text().trim_start_matches("#lang").trim_start()
    }

    /// The place of `#lang` and the name. The program starts where it ends.
    pub fn span(&self) -> &Span {
        &self.span
    }

    /// Whether the name selects Scheme, as `scheme`, `r7rs`, `sicp` and `racket` do.
    pub fn is_scheme(&self) -> bool {
        matches!(self.name(), "scheme" | "r7rs" | "sicp") || self.is_racket()
    }

    /// The usual name of the language that it selects: `scheme` for `r7rs`, say.
    #[doc(hidden)]
    pub fn language(&self) -> &str {
        if self.is_scheme() { "scheme" } else { self.name() }
    }

    /// What the user should know before the program is run as Scheme.
    pub fn warning(&self) -> Option<Diagnostic> {
        self.is_racket().then(|| {
            Diagnostic::warning(
                "osier::read::racket",
                "this runs as R7RS Scheme: Racket's own libraries are absent",
            )
            .at(&self.span, "")
            .with_help("write `#lang r7rs` if the program needs none of them")
        })
    }

    fn is_racket(&self) -> bool {
        matches!(self.name(), "racket" | "racket/base")
    }
}
