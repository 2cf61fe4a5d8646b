//! The interface of a front end.

use std::fmt;

use osier_ast::{Exp, Global};
use osier_reader::{
    Diagnostic, Name, Options, Reader, Sexp, Source, Span, Token, TokenKind, Tokens,
};
use osier_runtime::{Cx, Handle, Reservation, Result, Value, datum, print};

use crate::context::Context;
use crate::lowering::{Script, UNIT_BYTES, keep_frame};
use crate::system::Module;
use crate::task::Program;
use crate::{Env, errors, system};

/// A language that runs on the VM: it turns text into [`Exp`]s.
///
/// All the languages of an [`Env`] share its values and its program's globals, so a procedure that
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

    /// About how many bytes `source` takes up once it is parsed, which [`Env::translate`] checks
    /// first. By default each of the reader's tokens counts as a node.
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
        errors::not_defined(name)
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

    /// The builtins that its trees refer to, beside the standard library's. Unstable.
    #[doc(hidden)]
    fn library(&self) -> Option<&'static Module> {
        None
    }

    /// The start of the text of `value`, for a diagnostic. Unstable.
    #[doc(hidden)]
    fn brief<'h>(&self, cx: Cx<'h>, value: Value<'h>) -> String {
        print::brief(cx, value)
    }

    /// `value` with this language's own collections made Scheme's, for JSON or a host. Unstable.
    #[doc(hidden)]
    fn export<'h>(&self, _: Cx<'h>, value: Value<'h>) -> Result<Value<'h>> {
        Ok(value)
    }
}

impl fmt::Debug for dyn Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// R7RS Scheme, as a [`Language`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Scheme;

impl Language for Scheme {
    fn name(&self) -> &'static str {
        "scheme"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["scm", "ss", "sld"]
    }

    fn translate(&self, source: &Source) -> Result<Translation, Diagnostic> {
        let mut script = Script::program(self.read(source)?);
        Ok(Translation::new(&Scheme, move |services| script.next_tree(services.context())))
    }

    fn names(&self) -> Vec<Name> {
        system::lowerer().names()
    }

    fn reader_options(&self) -> Option<Options> {
        Some(Options::scheme())
    }
}

type NextTree = dyn FnMut(&mut Services<'_>) -> Result<Option<Exp>, Diagnostic> + Send;

/// A parsed program, which is lowered a step at a time. It is asked for each step's tree only when
/// the one before has run, so its macros can use what it has defined.
pub struct Translation {
    language: &'static dyn Language,
    next_tree: Box<NextTree>,
    warnings: Vec<Diagnostic>,
    /// The memory of what was parsed, if that is counted.
    _reservation: Option<Reservation>,
}

impl Translation {
    /// A program whose steps `next_tree` gives, until it gives none. After an error it may be
    /// asked again, by a check, and should go on with the next step.
    pub fn new(
        language: &'static dyn Language,
        next_tree: impl FnMut(&mut Services<'_>) -> Result<Option<Exp>, Diagnostic> + Send + 'static,
    ) -> Translation {
        Translation {
            language,
            next_tree: Box::new(next_tree),
            warnings: Vec::new(),
            _reservation: None,
        }
    }

    /// Sets what the user should be told before the program runs.
    #[must_use]
    pub fn with_warnings(self, warnings: Vec<Diagnostic>) -> Translation {
        Translation { warnings, ..self }
    }

    /// What the user should be told before the program runs.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The tree of the next step. Unstable.
    #[doc(hidden)]
    pub fn next_tree(
        &mut self,
        context: &mut Context<'_>,
        will_run: bool,
    ) -> Result<Option<Exp>, Diagnostic> {
        context.speak(Some(self.language));
        (self.next_tree)(&mut Services { will_run, ..Services::new(context) })
    }
}

impl Program for Translation {
    fn next_step(&mut self, context: &mut Context<'_>) -> Result<Option<Handle>, Diagnostic> {
        self.next_tree(context, true)?.map(|tree| context.compile(&keep_frame(tree))).transpose()
    }
}

impl fmt::Debug for Translation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Translation").field("language", &self.language).finish_non_exhaustive()
    }
}

/// What a front end may ask of the environment. All of it counts against the limits.
pub struct Services<'a> {
    context: Context<'a>,
    will_run: bool,
    /// The work that has been done for the tree that is being made.
    units: usize,
}

impl<'a> Services<'a> {
    /// Accounts for `units` nodes of syntax made at `span`, or fails if a limit is reached.
    pub fn charge(&mut self, units: usize, span: &Span) -> Result<(), Diagnostic> {
        self.units = self.units.saturating_add(units);
        let bytes = self.units.saturating_mul(UNIT_BYTES);
        self.context
            .charge_and_reserve(units, bytes)
            .map_err(|error| error.at(span, "while expanding this"))
    }

    /// The value of `global`, if it has one.
    pub fn global(&mut self, global: &Global) -> Result<Option<Handle>, Diagnostic> {
        self.context.global(global)
    }

    /// Whether a definition of `global` has run, in any language. A default value is none.
    pub fn is_defined(&self, global: &Global) -> bool {
        self.context.machine.image.globals.is_defined(global)
    }

    /// Evaluates `exp` now, as a procedural macro needs.
    pub fn eval(&mut self, exp: &Exp) -> Result<Handle, Diagnostic> {
        self.context.eval(exp)
    }

    /// `value` as an S-expression at `span`. What has no written form is
    /// [opaque](osier_reader::Datum::Opaque), and stands for itself in a literal.
    pub fn datum(&mut self, value: &Handle, span: &Span) -> Result<Sexp, Diagnostic> {
        self.enter(|cx| datum::to_sexp(cx, cx.value(value)?, span))
    }

    /// Whether each tree runs before the next is asked for. It does not for a dump or a check.
    pub fn will_run(&self) -> bool {
        self.will_run
    }

    /// The services of `context`, for a builtin such as `eval`. Unstable.
    #[doc(hidden)]
    pub fn new(context: &'a mut Context<'_>) -> Services<'a> {
        Services { context: context.reborrow(), will_run: true, units: 0 }
    }

    /// Unstable.
    #[doc(hidden)]
    pub fn context(&mut self) -> &mut Context<'a> {
        &mut self.context
    }

    /// Visits the heap. Unstable.
    #[doc(hidden)]
    pub fn enter<T>(
        &self,
        visit: impl for<'h> FnOnce(Cx<'h>) -> Result<T>,
    ) -> Result<T, Diagnostic> {
        self.context.enter(visit).map_err(|fault| self.context.diagnose(fault))
    }
}

impl fmt::Debug for Services<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Services").finish_non_exhaustive()
    }
}

/// The language of the program that was last lowered, unless that was Scheme. Diagnostics are
/// worded in it.
#[derive(Default)]
struct Spoken(Option<&'static dyn Language>);

pub(crate) fn spoken(cx: Cx<'_>) -> Option<&'static dyn Language> {
    cx.state::<Spoken>().0
}

/// The start of the text of `value`, in the language that is spoken.
pub(crate) fn brief<'h>(cx: Cx<'h>, value: Value<'h>) -> String {
    spoken(cx).unwrap_or(&Scheme).brief(cx, value)
}

impl Context<'_> {
    /// As [`Env::translate`].
    pub fn translate(
        &mut self,
        language: &dyn Language,
        source: &Source,
    ) -> Result<Translation, Diagnostic> {
        let bytes = language.weight(source);
        let reservation = self.evaluate(|context| {
            let paid = context.charge_and_reserve(bytes / UNIT_BYTES, bytes);
            paid.map_err(|error| error.at(source.span(0..0), "while reading this"))?;
            context.reservation(bytes, &source.span(0..0))
        })?;
        Ok(Translation { _reservation: Some(reservation), ..language.translate(source)? })
    }

    /// Has diagnostics worded in `language` from now on, and adds its library.
    pub fn speak(&mut self, language: Option<&'static dyn Language>) {
        language.and_then(Language::library).into_iter().for_each(|module| self.add_module(module));
        let other = language.filter(|language| language.name() != Scheme.name());
        self.enter(|cx| cx.state::<Spoken>().0 = other);
    }
}

/// Programs in any [`Language`].
impl Env {
    /// As [`Language::translate`], but a text that is too large for the limits is refused.
    pub fn translate(
        &mut self,
        language: &dyn Language,
        source: &Source,
    ) -> Result<Translation, Diagnostic> {
        self.context(&mut ()).translate(language, source)
    }

    /// Lowers and runs each step of `program`, as one evaluation, and gives the last value.
    pub fn run_translation(&mut self, mut program: Translation) -> Result<Handle, Diagnostic> {
        self.flushed(|context| context.run(&mut program))
    }

    /// Lowers and runs the next step of `program`, as a REPL does; `None` after the last.
    pub fn step(&mut self, program: &mut Translation) -> Result<Option<Handle>, Diagnostic> {
        self.flushed(|context| {
            program.next_step(context)?.map(|step| context.call(&step, &[])).transpose()
        })
    }

    /// The trees of `program`. Nothing runs but what its macros need.
    pub fn lower_translation(&mut self, mut program: Translation) -> Result<Vec<Exp>, Diagnostic> {
        self.with(|context| {
            std::iter::from_fn(|| program.next_tree(context, false).transpose()).collect()
        })
    }

    /// The names that a program in `language` can use, sorted.
    pub fn names_in(&self, language: &dyn Language) -> Vec<Name> {
        let defined = self.shared(|context| {
            Ok(context.enter(|cx| {
                Vec::from_iter(
                    context.machine.image.globals.definitions(cx).into_iter().map(|pair| pair.0),
                )
            }))
        });
        let mut names =
            if language.name() == Scheme.name() { self.names() } else { language.names() };
        names.extend(defined.unwrap_or_default());
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The text of `value` in the notation of `language`.
    pub fn write_in(&self, language: &dyn Language, value: &Handle) -> Result<String, Diagnostic> {
        self.shared(|context| language.write(value, &mut Services::new(context)))
    }
}
