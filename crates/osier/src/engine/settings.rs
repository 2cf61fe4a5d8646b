//! What an engine may do and spend, and how it reads scripts.

use std::io::{Read, Write};
use std::path::PathBuf;

use osier_ast::Global;
use osier_eval::Language;
use osier_reader::Name;
use osier_stdlib::Io;

use crate::{Engine, Grant, Interrupt, Limits, Result, Source};

/// Limits.
impl Engine {
    /// Sets what each evaluation from now on may spend.
    pub fn set_limits(&mut self, limits: Limits) {
        self.env.set_limits(limits);
    }

    /// The fuel that the last evaluation spent.
    pub fn fuel_spent(&self) -> u64 {
        self.env.fuel_spent()
    }

    /// A handle with which another thread can stop an evaluation.
    pub fn interrupt(&self) -> Interrupt {
        self.env.interrupt()
    }

    /// Collects after every allocation from now on, and verifies the heap. For Osier's own tests.
    #[doc(hidden)]
    pub fn enable_stress(&mut self) {
        self.env.enable_stress();
    }
}

/// The world outside.
impl Engine {
    /// Lets scripts do what `grant` stands for.
    pub fn grant(&mut self, grant: Grant) {
        self.flushes |= matches!(grant, Grant::Files | Grant::Console);
        self.io(|io| {
            io.grant(grant);
            if grant == Grant::Console && !io.has_output() {
                io.share_output(std::io::stdout());
            }
        });
    }

    /// As a grant of [`Grant::Console`], for a host that prints nothing while a script runs. What
    /// scripts print to a file or a pipe is then written in large blocks, which is faster.
    pub fn take_over_console(&mut self) {
        self.flushes = true;
        self.env.grant(Grant::Console);
    }

    /// Sets what `(command-line)` gives: the program's name, and then its arguments.
    pub fn set_command_line(&mut self, words: impl IntoIterator<Item: Into<String>>) {
        self.io(|io| io.set_command_line(words.into_iter().map(Into::into).collect()));
    }

    /// Keeps what scripts print, for [`Engine::take_output`]. It counts against the memory limit.
    pub fn capture_output(&mut self) {
        self.io(Io::capture_output);
    }

    /// What has been [captured](Engine::capture_output) since this was last called.
    pub fn take_output(&mut self) -> String {
        self.io(Io::take_output)
    }

    /// Gives `writer` what scripts print, as they print it, and flushes it after each evaluation.
    pub fn set_output(&mut self, writer: impl Write + Send + 'static) {
        self.flushes = true;
        self.io(|io| io.share_output(writer));
    }

    /// Gives `writer` what scripts print to `(current-error-port)`.
    pub fn set_error_output(&mut self, writer: impl Write + Send + 'static) {
        self.io(|io| io.set_error_output(writer));
    }

    /// Has `(current-input-port)` read from `reader`.
    pub fn set_input(&mut self, reader: impl Read + Send + 'static) {
        self.io(|io| io.set_input(reader));
    }

    /// As [`Engine::set_input`], for input that arrives over time. `char-ready?` and `u8-ready?` ask
    /// `is_ready` whether `reader` would return at once.
    pub fn set_live_input(
        &mut self,
        reader: impl Read + Send + 'static,
        is_ready: impl Fn() -> bool + Send + 'static,
    ) {
        self.io(|io| io.set_live_input(reader, is_ready));
    }

    /// Takes the next line of the scripts' input, with its ending and its number; `None` at the end.
    /// A host that reads so, as a REPL does, shares one buffer with its scripts. Where a script has
    /// read the start of the line, blanks stand for that.
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// engine.set_input(&b"one\ntwo\n"[..]);
    /// engine.eval::<()>("(read-line) (peek-char)")?;
    /// let line = engine.read_line()?.unwrap();
    /// assert_eq!((line.text(), line.location(0).line), ("two\n", 2));
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn read_line(&mut self) -> Result<Option<Source>> {
        self.context().inner.visit_with_room(Io::read_line)
    }

    /// Adds a directory in which `import` and `include` seek files, once they have access to any.
    pub fn add_library_path(&mut self, directory: impl Into<PathBuf>) {
        self.env.add_library_path(directory);
    }

    fn io<T>(&mut self, visit: impl FnOnce(&mut Io) -> T) -> T {
        self.env.enter(|cx| visit(&mut cx.state::<Io>()))
    }
}

/// The language. These hold for the scripts that are compiled from now on.
impl Engine {
    /// Chooses the language of the scripts that do not name theirs: `"scheme"`, `"zlisp"`,
    /// `"cell"` or one that was [added](Engine::add_language). A script names it by a `#lang` line, or else by the extension of its name.
    ///
    /// All languages share the engine's variables, and can call each other's procedures. Forms,
    /// modules and attributes are Scheme's alone, and so is a [bare](Engine::bare) engine.
    ///
    /// ```
    /// let mut engine = osier::Engine::new();
    /// engine.load("#lang cell\n half = {:(x) x / 2;};")?;
    /// engine.set_language("zlisp")?;
    /// assert_eq!(engine.eval::<Vec<f64>>("(map half [1 5])")?, [0.5, 2.5]);
    /// # Ok::<(), osier::Error>(())
    /// ```
    pub fn set_language(&mut self, name: &str) -> Result<()> {
        let inner = &mut self.context().inner;
        inner.language_named(name).map(|language| *inner.default_language() = language)
    }

    /// Lets scripts be in `language`, which takes the place of any other of its name.
    pub fn add_language(&mut self, language: &'static dyn Language) {
        self.context().inner.add_language(language);
    }

    /// The language that `source` names, or else the [chosen](Engine::set_language) one.
    pub fn language_of(&mut self, source: &Source) -> Result<&'static dyn Language> {
        self.context().inner.language_of(source)
    }

    /// Whether a name such as `order.total` that is not itself defined reads an attribute. At first
    /// it does.
    pub fn set_dotted_names(&mut self, enabled: bool) {
        let reader = enabled.then(|| Global::system(Name::from_static("%attribute")));
        self.context().inner.lowerer().set_attribute_reader(reader);
    }

    /// Adds the literals that users of C-like languages expect: `nil`, `0x1F`, `100u`, `1_000`,
    /// `"""raw text"""`, and the escapes `\x61`, `\u65e5` and `\U00008a9e`.
    pub fn set_dsl_literals(&mut self, enabled: bool) {
        let mut context = self.context();
        let scheme = context.inner.scheme();
        scheme.options = scheme.options.dsl_literals(enabled);
    }

    /// Has `nil`, which stands for JSON's `null` and then for every `None`, test as false. It is still
    /// written as `null`, and taken as `None`.
    ///
    /// Without this `(if user.admin 'allow 'deny)` allows a user whose `admin` is `None`. It holds also
    /// in `not` and in standard procedures such as `filter`. Set it before any script runs.
    pub fn set_nil_is_false(&mut self, nil_is_false: bool) {
        self.env.set_nil_is_false(nil_is_false);
        self.env.enter(|cx| *cx.state() = crate::convert::NilIsFalse(nil_is_false));
    }

    /// Turns the native tier, which compiles hot code to machine code, on or off. It is on from the start
    /// if the feature `native` is, and the system is one that it serves; elsewhere this does nothing.
    /// A snapshot passes the setting on.
    pub fn set_native(&mut self, is_on: bool) {
        self.env.set_native(is_on);
    }

    /// Makes it an error when a test of `if`, `and`, `or` or `cond` is not a boolean.
    pub fn set_strict_booleans(&mut self, strict: bool) {
        self.env.set_strict_booleans(strict);
    }
}
