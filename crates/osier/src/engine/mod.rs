//! The engine: running scripts, and their variables.

mod environments;
mod files;
mod inspection;
mod pausing;
mod profiling;
mod settings;
mod snapshot;
mod vocabulary;

use std::any::Any;

use osier_ast::Lowerer;
use osier_eval::builtin::SystemModule;
use osier_eval::{Analysis, Env, Language, Role, Scheme};
use osier_runtime::{Borrowing, loan};
pub use snapshot::Snapshot;

use crate::object::members;
use crate::{
    Arguments, Callee, Context, Error, FromValue, IntoSource, IntoValue, Procedure, Result, Source,
    Value,
};

/// What the embedding adds to the system namespace.
static SYSTEM: SystemModule = SystemModule::new(
    &[members::BUILTINS],
    members::INTRINSICS,
    &[("host.scm", include_str!("../../scheme/host.scm"))],
);

/// The languages that a [new](Engine::new) engine has. The first is its default.
pub static LANGUAGES: &[&dyn Language] = &[
    &Scheme,
    #[cfg(feature = "dialects")]
    &osier_zlisp::ZLisp,
    #[cfg(feature = "dialects")]
    &osier_cell::Cell,
];

/// Runs scripts, and holds their variables and their data.
///
/// It is cheap to make and can be sent to another thread. It has no access to files, the process,
/// the clock or the console until that is [granted](Engine::grant). After any error it can be used
/// again.
pub struct Engine {
    env: Env,
    /// Whether scripts have a way to output that may need flushing.
    flushes: bool,
    /// What [`Engine::isolate`] derives random numbers from.
    seed: u64,
    /// What is lent when nothing is.
    nothing: (),
}

/// Running scripts.
impl Engine {
    /// An engine with the standard library.
    pub fn new() -> Engine {
        let mut engine = Engine::of_scheme();
        LANGUAGES.iter().for_each(|&language| engine.add_language(language));
        engine
    }

    /// An engine in which no name means anything, not even `define` or `import`, until the host
    /// gives it a meaning. A name that has none is an error before anything runs.
    pub fn bare() -> Engine {
        // Another language would bring its own words.
        let mut engine = Engine::of_scheme();
        engine.env.change_lowerer(Lowerer::bare);
        engine
    }

    fn of_scheme() -> Engine {
        let mut engine = Engine::of(Env::new());
        engine.context().inner.add_module(&SYSTEM);
        engine.set_dotted_names(true);
        engine
    }

    fn of(env: Env) -> Engine {
        Engine { env, flushes: false, seed: 0, nothing: () }
    }

    #[inline]
    fn context(&mut self) -> Context<'_> {
        Context::new(self.env.evaluator(&mut self.nothing), self.flushes)
    }

    /// Runs `script`, and gives the value of its last form. What it defines stays defined.
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// assert_eq!(engine.eval::<Vec<u32>>("(define n 3) (iota n)")?, [0, 1, 2]);
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn eval<T: FromValue>(&mut self, script: impl IntoSource) -> Result<T> {
        self.context().eval(script)
    }

    /// [Compiles](Engine::compile) all of `script`, and then runs it for its definitions. They
    /// replace those of the same names, also in code that was loaded earlier.
    ///
    /// A script that cannot be read or compiled changes nothing.
    pub fn load(&mut self, script: impl IntoSource) -> Result<()> {
        self.context().load(script)
    }

    /// Compiles `script` to a procedure of no arguments, to be [called](Engine::call) any number of
    /// times. It sees the variables as they are at each call.
    ///
    /// None of the script runs before all is compiled. So unlike in [`Engine::eval`], a procedural
    /// macro cannot call a procedure that the same script defines.
    pub fn compile(&mut self, script: impl IntoSource) -> Result<Procedure> {
        self.context().compile(script)
    }

    /// All that can be found wrong with a script without running it: its syntax, the uses of special
    /// forms, undefined names and wrong numbers of arguments, with [warnings](Error::is_warning) among
    /// them. What the host has defined counts as known. Nothing changes.
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// engine.register("notify", |_: String| ())?;
    /// let found = engine.check("(define (alarm) (notify))");
    /// assert_eq!(found[0].message(), "`notify` takes 1 argument, but is given 0");
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn check(&mut self, script: impl IntoSource) -> Vec<Error> {
        let found = script.into_source().and_then(|source| {
            let language = self.language_of(&source)?;
            Ok(self.context().inner.check(language, &source, Role::Addition))
        });
        found.unwrap_or_else(|error| vec![error])
    }

    /// As [`Engine::check`], and also tells what each identifier refers to and which names are in
    /// scope at each place. The text may be unfinished, as it is in an editor.
    pub fn analyse(&mut self, language: &dyn Language, source: &Source, role: Role) -> Analysis {
        self.context().inner.analyse(language, source, role)
    }

    /// The innermost use of a Scheme macro around the byte `offset`, and the text that one step of
    /// expansion makes of it. No more runs than in a [check](Engine::check).
    ///
    /// ```
    /// use osier::eval::{Role, Scheme};
    ///
    /// let text = "(define-syntax twice (syntax-rules () ((_ e) (begin e e)))) (twice (newline))";
    /// let source = osier::Source::new("a.scm", text);
    /// let found = osier::Engine::new().expansion(&Scheme, &source, Role::Program, text.len() - 1);
    /// assert_eq!(found.unwrap().1, "(begin (newline) (newline))");
    /// ```
    pub fn expansion(
        &mut self,
        language: &dyn Language,
        source: &Source,
        role: Role,
        offset: usize,
    ) -> Option<(crate::Span, String)> {
        self.context().inner.expansion(language, source, role, offset)
    }

    /// Calls a procedure, given as itself or by name.
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// assert_eq!(engine.call::<String>("string-append", ("os", "ier"))?, "osier");
    /// # Ok::<(), osier::Error>(())
    /// ```
    #[inline]
    pub fn call<T: FromValue>(&mut self, callee: impl Callee, args: impl Arguments) -> Result<T> {
        self.context().call(callee, args)
    }

    /// Lends `state` to the host's functions, for whatever is run through the result.
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// engine.register("log", |lines: &mut Vec<String>, line: String| lines.push(line))?;
    ///
    /// let mut lines = Vec::<String>::new();
    /// engine.lend(&mut lines).load("(for-each log '(one two))")?;
    /// assert_eq!(lines, ["one", "two"]);
    /// # Ok::<(), osier::Error>(())
    /// ```
    #[inline]
    pub fn lend<'a, T: Any>(&'a mut self, state: &'a mut T) -> Context<'a> {
        Context::new(self.env.evaluator(state), self.flushes)
    }

    /// As [`Engine::lend`], for state that itself [borrows](Borrowing), during `work`. The host's
    /// functions reach it by [`Context::with_borrowing`].
    ///
    /// ```
    /// use osier::{Borrowing, Context, Engine};
    ///
    /// struct Job<'a> { words: std::str::SplitWhitespace<'a> }
    ///
    /// impl Borrowing for Job<'_> {
    ///     type For<'a> = Job<'a>;
    /// }
    ///
    /// let mut engine = Engine::new();
    /// engine.register("next-word", |cx: &mut Context| {
    ///     cx.with_borrowing::<Job, _>(|job| job.words.next().map(String::from))
    /// })?;
    ///
    /// let text = String::from("one two");
    /// let mut job = Job { words: text.split_whitespace() };
    /// let word: String = engine.lend_borrowing(&mut job, |cx| cx.eval("(next-word)"))?;
    /// assert_eq!((word.as_str(), job.words.next()), ("one", Some("two")));
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn lend_borrowing<'a, T, R>(
        &mut self,
        state: &mut T,
        work: impl FnOnce(&mut Context<'_>) -> R,
    ) -> R
    where
        T: Borrowing<For<'static>: Borrowing<For<'a> = T> + 'static>,
    {
        loan::lend::<T::For<'static>, R>(state, |lent| {
            work(&mut Context::new(self.env.evaluator(lent), self.flushes))
        })
    }

    /// Does `work` as one evaluation: all that it runs shares one budget of fuel and time.
    pub fn evaluate<T>(&mut self, work: impl FnOnce(&mut Context<'_>) -> Result<T>) -> Result<T> {
        self.context().evaluate(work)
    }

    /// Does `work` as one evaluation that leaves every binding as it was. To define, import or
    /// load, or to assign a variable that was there before, is an error.
    ///
    /// Data such as a vector is no binding; to protect that too, [freeze](Engine::freeze) it.
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// engine.set("limit", 10)?;
    /// assert_eq!(engine.purely(|cx| cx.eval::<u32>("(* limit 2)"))?, 20);
    /// assert!(engine.purely(|cx| cx.eval::<()>("(set! limit 99)")).is_err());
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn purely<T>(&mut self, work: impl FnOnce(&mut Context<'_>) -> Result<T>) -> Result<T> {
        self.context().purely(work)
    }
}

/// Variables and values.
impl Engine {
    /// The value of a variable. It is an error if there is none, unless `T` is an `Option`.
    pub fn get<T: FromValue>(&mut self, name: &str) -> Result<T> {
        self.context().get(name)
    }

    /// Defines a variable, or gives it a new value.
    pub fn set(&mut self, name: &str, value: impl IntoValue) -> Result<()> {
        self.context().set(name, value)
    }

    /// Converts a Rust value once, so that it can be given to scripts many times.
    pub fn value(&mut self, value: impl IntoValue) -> Result<Value> {
        self.context().value(value)
    }

    /// Converts `value` to a Rust type.
    pub fn convert<T: FromValue>(&mut self, value: &Value) -> Result<T> {
        self.context().convert(value)
    }

    /// The text that `write` gives for `value`, or its like in the engine's
    /// [language](Engine::set_language).
    pub fn write(&mut self, value: &Value) -> Result<String> {
        self.context().write(value)
    }

    /// Frees all that nothing refers to, and drops the [objects](crate::Object) among it. An engine
    /// does so by itself as it allocates.
    pub fn collect_garbage(&mut self) -> Result<()> {
        self.context().inner.collect_garbage()
    }
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

osier_reader::opaque_debug!(Engine);
