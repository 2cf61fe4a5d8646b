//! The interface of a front end.

use std::fmt;

use osier_ast::{Global, Home, near_name};
use osier_reader::{
    Diagnostic, Name, Options, Reader, Sexp, Source, Span, Token, TokenKind, Tokens,
};
use osier_runtime::{Cx, Handle, Result, Value, print};

use super::{Services, SystemModule, Translation};

/// A language that runs on the VM: it turns text into [`Exp`](osier_ast::Exp)s.
///
/// All the languages of an [`Env`](crate::Env) share its values and its program's globals, so a procedure that
/// is defined in one can be called from the others.
///
/// ```
/// use osier_ast::Exp;
/// use osier_eval::{Env, Language, Translation};
/// use osier_reader::{Diagnostic, Source, read};
///
/// /// A program is numbers, and its value is their sum.
/// struct Sums;
///
/// impl Language for Sums {
///     fn name(&self) -> &'static str {
///         "sums"
///     }
///
///     fn translate(&self, source: &Source) -> Result<Translation, Diagnostic> {
///         let terms = read(source)?.into_iter().map(Exp::Literal).collect();
///         let mut sum = Some(Exp::call_system("+", terms, source.span(0..source.text().len())));
///         Ok(Translation::new(&Sums, move |_| Ok(sum.take())))
///     }
/// }
///
/// let mut env = Env::new();
/// let sum = env.run_translation(Sums.translate(&Source::new("bill", "20 21 1"))?)?;
/// assert_eq!(env.write_in(&Sums, &sum)?, "42");
/// # Ok::<(), Diagnostic>(())
/// ```
pub trait Language: Sync {
    /// What a `#lang` line calls it.
    fn name(&self) -> &'static str;

    /// The extensions of its files, without the dot.
    fn extensions(&self) -> &'static [&'static str] {
        &[]
    }

    /// Parses a program. Nothing is lowered or run yet.
    ///
    /// # Errors
    ///
    /// If more text could put it right, the error is of kind
    /// [`Incomplete`](osier_reader::ErrorKind::Incomplete), and a REPL waits for another line.
    fn translate(&self, source: &Source) -> Result<Translation, Diagnostic>;

    /// As [`Language::translate`], within the limits. This is how an environment takes in a text.
    ///
    /// By default it [reserves](Services::reserve) the text's [weight](Language::weight) first. A
    /// language overrides it to [read](Services::read) S-expressions, to heed the `role`, or to
    /// [recover](Services::recover) from errors.
    fn parse(
        &self,
        source: &Source,
        role: Role,
        services: &mut Services<'_>,
    ) -> Result<Translation, Diagnostic> {
        _ = role;
        services.reserve(self.weight(source), source)?;
        self.translate(source)
    }

    /// About how many bytes `source` takes up once it is parsed. By default each of the reader's
    /// tokens counts as a node.
    fn weight(&self, source: &Source) -> usize {
        let tokens = Tokens::new(source.text(), self.reader_options().unwrap_or_default());
        let nodes =
            tokens.filter(|token| !token.kind().is_trivia() && token.kind() != TokenKind::Close);
        source.text().len() + nodes.count() * size_of::<Sexp>() * 2
    }

    /// The text of `value` in this language's notation. By default it is Scheme's.
    fn write(&self, value: &Handle, services: &mut Services<'_>) -> Result<String, Diagnostic> {
        services.enter(|cx| print::write(cx, cx.value(value)?))
    }

    /// The error for a use of `name`, which is not defined. The evaluator adds the place.
    fn unbound(&self, name: &str) -> Diagnostic {
        Diagnostic::error(osier_vm::UNBOUND, format!("`{name}` is not defined"))
    }

    /// Its keywords and standard names, for completion and for advice on a misspelt name.
    fn names(&self) -> Vec<Name> {
        Vec::new()
    }

    /// How one of its [names](Language::names) is used, and what it does.
    fn describe(&self, name: &str) -> Option<(String, String)> {
        _ = name;
        None
    }

    /// All that it documents, sorted by name. By default that is what it [describes](Language::describe).
    fn manual(&self) -> Vec<Documentation> {
        let entry = |name: Name| {
            let (signature, text) = self.describe(&name)?;
            Some(Documentation { name, signatures: vec![signature], text, ..Default::default() })
        };
        self.names().into_iter().filter_map(entry).collect()
    }

    /// How the reader reads it, if it is made of S-expressions.
    fn reader_options(&self) -> Option<Options> {
        None
    }

    /// All of `text` as tokens, for dumps and highlighting. By default they are the reader's.
    fn tokens<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        Tokens::new(text, self.reader_options().unwrap_or_default()).collect()
    }

    /// What was parsed, as S-expressions, for dumps. By default they are the reader's.
    fn read(&self, source: &Source) -> Result<Vec<Sexp>, Diagnostic> {
        Reader::new(source, self.reader_options().unwrap_or_default()).read_all()
    }

    /// The builtins that its trees refer to, beside the standard library's.
    fn modules(&self) -> &'static [&'static SystemModule] {
        &[]
    }

    /// The start of the text of `value`, for a diagnostic.
    fn brief<'h>(&self, cx: Cx<'h>, value: Value<'h>) -> String {
        print::brief(cx, value)
    }

    /// `value` with this language's own collections made the standard ones, for JSON or a host.
    fn export<'h>(&self, _: Cx<'h>, value: Value<'h>) -> Result<Value<'h>> {
        Ok(value)
    }

    // The rest is for a language that keeps track of top-level names by itself.

    /// The names that are visible at the top level of `home`, beside the defined variables.
    #[doc(hidden)]
    fn visible_names(&self, _home: &Home, _: &mut Services<'_>) -> Vec<Name> {
        self.names()
    }

    /// Whether something binds `global`, although no definition of it may have run.
    #[doc(hidden)]
    fn binds(&self, global: &Global, _: &mut Services<'_>) -> bool {
        global.home != Home::Program || global.standard_name().is_some()
    }

    /// Hears that a program in some language defines the variable `name`.
    #[doc(hidden)]
    fn declare(&self, _name: &Name, _: &mut Services<'_>) {}

    /// What supplies the value of a named environment's `global`, while that has none.
    #[doc(hidden)]
    fn stand_in(&self, _: &Global, _: &mut Services<'_>) -> Option<Global> {
        None
    }

    /// Help for the use at `span` of a variable that nothing binds. By default it is a near name.
    #[doc(hidden)]
    fn advise(&self, global: &Global, span: &Span, services: &mut Services<'_>) -> Option<String> {
        // The words that closely precede the use stand for the local variables.
        const REACH: usize = 1024;
        let text = span.source().map_or("", |source| &source.text()[..span.range().start]);
        let near = self.tokens(&text[text.floor_char_boundary(text.len().saturating_sub(REACH))..]);
        let words = near.iter().filter(|token| token.kind() == TokenKind::Symbol);
        let known = [services.defined_names(), self.names()].concat();
        services.spend(4096 + 8 * known.len());
        near_name(&global.name, words.map(|token| token.text().into()).chain(known))
    }

    /// Help for a call of `operator`, which is no procedure.
    #[doc(hidden)]
    fn advise_on_call(&self, _operator: Value<'_>) -> Option<&'static str> {
        None
    }
}

impl fmt::Debug for dyn Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What a text is to the environment that takes it in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A whole program. In Scheme, one that starts with `import` sees only what it imports, and so
    /// do the texts that come after it.
    Program,
    /// It adds to what has been evaluated so far.
    Addition,
    /// An addition that may replace earlier definitions, also where a language forbids that.
    Reload,
    /// An addition that is typed at a REPL: each form runs before the next is looked at.
    Entry,
}

/// One meaning of a name in a language's [manual](Language::manual).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Documentation {
    /// The name.
    pub name: Name,
    /// The ways in which it is used, such as `(substring string start [end])`.
    pub signatures: Vec<String>,
    /// What it does.
    pub text: String,
    /// `"Syntax"`, `"Procedure"` or `"Variable"`, if the language tells.
    pub kind: Option<&'static str>,
    /// The libraries that export it, such as `"scheme base"`.
    pub libraries: Vec<&'static str>,
    /// Whether a program sees it only if it imports one of those.
    pub needs_import: bool,
}
