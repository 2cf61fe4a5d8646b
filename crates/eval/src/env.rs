//! The environment, and the three ways to evaluate in it.

use std::any::Any;
use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;

use osier_ast::{Def, Exp, Lowerer};
use osier_compile::Listing;
use osier_reader::{Diagnostic, Name, Sexp, Source};
use osier_runtime::{Cx, Handle, Interrupt, Result, datum};
use osier_stdlib::{Grant, Io};
use osier_vm::tier::{Mode, Settings};
use osier_vm::{Machine, refusal};

use crate::check::Analysis;
use crate::driver::{
    EnvData, Evaluator, Language, Role, Serve, Services, SourceLoader, Translation,
};
use crate::limits::Limits;
use crate::scheme::{Scheme, Script};

/// Bindings, and the heap that their values live in.
///
/// A new one has the standard library, and no access to the world until it is
/// [granted](Env::grant). It is cheap to make, and can be sent to another thread.
pub struct Env {
    /// A pure evaluation changes no binding, but still allocates.
    parts: RefCell<(Machine, EnvData)>,
}

/// Evaluates one top-level step: a definition, or else a statement, which may assign globals.
pub fn eval(exp: &Exp, env: &mut Env) -> Result<Handle, Diagnostic> {
    match exp {
        Exp::Def { def, .. } => eval_def(def, env),
        _ => env.evaluator(&mut ()).eval(exp),
    }
}

/// Carries out a definition. Its value is unspecified, unless it is a `val` or a statement.
pub fn eval_def(def: &Def, env: &mut Env) -> Result<Handle, Diagnostic> {
    env.shared(|evaluator| {
        let thunk = evaluator.link(|it| Ok(it.cx().root(osier_compile::definition(it, def)?)))?;
        evaluator.call(&thunk, &[])
    })
}

/// Evaluates an expression, and leaves every binding as it was.
///
/// To define, import or load, or to assign a variable that the expression did not itself bind, is
/// an error, also from within a procedure that it calls. Data such as a vector is no binding, and
/// can be changed unless it is [frozen](Env::freeze).
pub fn eval_exp(exp: &Exp, env: &Env) -> Result<Handle, Diagnostic> {
    env.shared(|evaluator| {
        if let Exp::Def { span, .. } = exp {
            return Err(evaluator.diagnose(refusal::impure_definition()).at(span, "here"));
        }
        evaluator.purely(|evaluator| evaluator.eval(exp))
    })
}

impl Env {
    /// An environment with the standard library.
    pub fn new() -> Env {
        let mut env = Env::of(Machine::default(), EnvData::new(&Scheme));
        env.set_native(true);
        env
    }

    pub(crate) fn of(mut machine: Machine, data: EnvData) -> Env {
        machine.set_memory_limit(data.limits.memory);
        if data.loader.0.is_some() {
            machine.heap().enter(|cx| *cx.state() = data.loader.clone());
        }
        Env { parts: RefCell::new((machine, data)) }
    }

    /// Does `work` as one evaluation, and writes out what was printed.
    fn flushed<T>(
        &mut self,
        work: impl FnOnce(&mut Evaluator<'_>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let outcome = self.evaluator(&mut ()).evaluate(work);
        self.evaluator(&mut ()).flushed(outcome)
    }

    /// Reads, lowers and evaluates a program, and gives its last value.
    pub fn run(&mut self, source: &Source) -> Result<Handle, Diagnostic> {
        self.flushed(|it| {
            it.parse(&Scheme, source, Role::Program).and_then(|program| it.run(program))
        })
    }

    /// Lowers and evaluates forms that add to what has been evaluated so far, as a REPL does.
    pub fn run_forms(&mut self, forms: Vec<Sexp>) -> Result<Handle, Diagnostic> {
        self.run_translation(Script::new(forms, Role::Addition).into())
    }

    /// Writes out what scripts have printed. [`Env::run`] and [`Env::run_forms`] do so themselves.
    pub fn flush(&mut self) -> Result<(), Diagnostic> {
        // This is no evaluation, so that `fuel_spent` still tells of the last one.
        self.evaluator(&mut ()).flushed(Ok(()))
    }

    /// Lowers a form, with the macros and libraries that this environment has seen.
    pub fn lower(&mut self, form: &Sexp) -> Result<Exp, Diagnostic> {
        self.shared(|it| {
            Services::new(it).with_lowerer(|lowerer, host| lowerer.lower_with(form, host))
        })
    }

    /// Reads and lowers a program. Nothing runs but procedural macros.
    pub fn lower_program(&mut self, source: &Source) -> Result<Vec<Exp>, Diagnostic> {
        self.shared(|it| {
            it.parse(&Scheme, source, Role::Program).and_then(|program| it.lower(program))
        })
    }

    /// All that can be found wrong with a program without running it, in the order of its text:
    /// syntax, ill-formed special forms, unbound names, and calls of known procedures with a wrong
    /// number of arguments. Local variables that are never used get
    /// [warnings](Diagnostic::is_warning).
    ///
    /// What this environment binds counts as known, and stays as it was. The program's procedural
    /// macros run apart from it, with limited fuel and no grants.
    ///
    /// ```
    /// use osier_eval::Env;
    /// use osier_reader::Source;
    ///
    /// let found = Env::new().check(&Source::new("a.scm", "(car 1 2)\n(lenght '())"));
    /// assert_eq!(found[0].to_string(), "a.scm:1:1: `car` takes 1 argument, but is given 2");
    /// assert_eq!(found[1].to_string(), "a.scm:2:2: `lenght` is not defined");
    /// ```
    pub fn check(&self, source: &Source) -> Vec<Diagnostic> {
        self.check_in(&Scheme, source)
    }

    /// The bytecode of each top-level form of `program`, and of the procedures in it.
    ///
    /// Nothing runs, but the program's procedures are defined, since how a call is compiled depends
    /// on what it calls.
    pub fn disassemble(&mut self, program: &[Exp]) -> Result<Vec<Listing>, Diagnostic> {
        self.evaluator(&mut ()).disassemble(program)
    }

    /// The value that `name` has at the program's top level.
    pub fn get(&self, name: &str) -> Option<Handle> {
        self.borrowed(|evaluator| evaluator.get(name)).ok()?
    }

    /// Binds `name` at the program's top level, as `define` would.
    pub fn define(&mut self, name: &str, value: &Handle) -> Result<(), Diagnostic> {
        self.evaluator(&mut ()).define(name, value)
    }

    /// The variables and keywords that are visible at the program's top level, sorted.
    pub fn names(&self) -> Vec<Name> {
        self.names_in(&Scheme)
    }

    /// Calls `procedure`.
    pub fn call(&mut self, procedure: &Handle, args: &[Handle]) -> Result<Handle, Diagnostic> {
        self.evaluator(&mut ()).call(procedure, args)
    }

    /// The text that `write` gives for `value`.
    pub fn write(&self, value: &Handle) -> Result<String, Diagnostic> {
        self.write_in(&Scheme, value)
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
        self.evaluator(&mut ()).parse(language, source, Role::Program)
    }

    /// Lowers and runs each step of `program`, as one evaluation, and gives the last value.
    pub fn run_translation(&mut self, program: Translation) -> Result<Handle, Diagnostic> {
        self.flushed(|evaluator| evaluator.run(program))
    }

    /// Lowers and runs the next step of `program`, as a REPL does; `None` after the last.
    pub fn step(&mut self, program: &mut Translation) -> Result<Option<Handle>, Diagnostic> {
        self.flushed(|evaluator| evaluator.step(program))
    }

    /// The trees of `program`. Nothing runs but what its macros need.
    pub fn lower_translation(&mut self, program: Translation) -> Result<Vec<Exp>, Diagnostic> {
        self.evaluator(&mut ()).lower(program)
    }

    /// As [`Env::check`], for a program in `language`.
    pub fn check_in(&self, language: &dyn Language, source: &Source) -> Vec<Diagnostic> {
        let found = self.borrowed(|evaluator| evaluator.check(language, source, Role::Program));
        found.unwrap_or_else(|busy| vec![busy])
    }

    /// As [`Env::check_in`], and also tells what each identifier refers to and which names are in
    /// scope at each place. The text may be unfinished, as it is in an editor.
    ///
    /// ```
    /// use osier_eval::{Env, Scheme};
    /// use osier_reader::Source;
    ///
    /// let text = "(define (area width height) (* width ";
    /// let analysis = Env::new().analyse(&Scheme, &Source::new("a.scm", text));
    /// let width = analysis.reference_at(text.rfind("width").unwrap()).unwrap();
    /// assert_eq!(width.definition.as_ref().unwrap().range(), 14..19);
    /// assert_eq!(analysis.names_at(text.len())[..2], ["height", "width"]);
    /// ```
    pub fn analyse(&mut self, language: &dyn Language, source: &Source) -> Analysis {
        self.evaluator(&mut ()).analyse(language, source, Role::Program)
    }

    /// The names that a program in `language` can use, sorted.
    pub fn names_in(&self, language: &dyn Language) -> Vec<Name> {
        self.borrowed(|evaluator| evaluator.names(language)).unwrap_or_default()
    }

    /// The text of `value` in the notation of `language`.
    pub fn write_in(&self, language: &dyn Language, value: &Handle) -> Result<String, Diagnostic> {
        self.shared(|evaluator| evaluator.write(language, value))
    }
}

/// Settings.
impl Env {
    /// Sets what each evaluation from now on may spend.
    pub fn set_limits(&mut self, limits: Limits) {
        let (machine, data) = self.parts.get_mut();
        machine.set_memory_limit(limits.memory);
        data.limits = limits;
    }

    /// The fuel that the last evaluation spent.
    pub fn fuel_spent(&self) -> u64 {
        self.borrowed(|it| it.machine.fuel_spent()).unwrap_or_default()
    }

    /// A handle with which another thread can stop an evaluation.
    pub fn interrupt(&self) -> Interrupt {
        self.borrowed(|it| it.machine.heap().meter.interrupt()).unwrap_or_default()
    }

    /// Lets scripts do what `grant` stands for.
    pub fn grant(&mut self, grant: Grant) {
        self.enter(|cx| cx.state::<Io>().grant(grant));
    }

    /// Adds a directory in which libraries and included files are sought.
    pub fn add_library_path(&mut self, directory: impl Into<PathBuf>) {
        self.parts.get_mut().1.library_path.push(directory.into());
    }

    /// Makes it an error, in what is lowered from now on, when a test of the user's `if`, `and`,
    /// `or` or `cond` is not a boolean.
    pub fn set_strict_booleans(&mut self, strict: bool) {
        self.change_lowerer(|lowerer| lowerer.strict_booleans(strict));
    }

    /// Has `nil`, which stands for JSON's `null` and a host's absent value, test as false, also in
    /// `not` and in standard procedures such as `filter`. Set it before anything is evaluated.
    pub fn set_nil_is_false(&mut self, nil_is_false: bool) {
        self.parts.get_mut().0.load(|mut loader| loader.set_nil_is_false(nil_is_false));
    }

    /// Turns the native tier on or off. It is on from the start if the feature `native` is, and the
    /// system is one that it serves; elsewhere this does nothing. A snapshot passes the setting on.
    pub fn set_native(&mut self, is_on: bool) {
        self.set_native_mode(is_on.then_some(Mode::Hot));
    }

    /// Has `resolver` asked, at each use of a name that is not bound, for the datum that it stands
    /// for. If it gives none, the use is an error as usual.
    pub fn set_resolver(
        &mut self,
        resolver: impl Fn(&str) -> Option<Sexp> + Send + Sync + 'static,
    ) {
        self.set_host_resolver(move |evaluator, name| {
            let make = |found| evaluator.enter(|cx| Ok(cx.root(datum::to_value(cx, &found)?)));
            resolver(name).map(make).transpose()
        });
    }
}

/// What Osier's own crates share. It is unstable.
#[doc(hidden)]
impl Env {
    /// The environment, with `state` lent to the host's functions.
    #[inline]
    pub fn evaluator<'a>(&'a mut self, state: &'a mut dyn Any) -> Evaluator<'a> {
        let (machine, data) = self.parts.get_mut();
        Evaluator { machine, data, state }
    }

    /// Does `work`, unless an evaluation has borrowed the environment already.
    pub fn borrowed<T>(&self, work: impl FnOnce(&mut Evaluator<'_>) -> T) -> Result<T, Diagnostic> {
        let (machine, data) = &mut *self.parts.try_borrow_mut().map_err(|_| Evaluator::busy())?;
        Ok(work(&mut Evaluator { machine, data, state: &mut () }))
    }

    /// As [`Env::borrowed`], as one evaluation.
    pub fn shared<T>(
        &self,
        work: impl FnOnce(&mut Evaluator<'_>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        self.borrowed(|evaluator| evaluator.evaluate(work))?
    }

    /// Replaces the lowerer of Scheme with what `change` makes of it.
    pub fn change_lowerer(&mut self, change: impl FnOnce(Lowerer) -> Lowerer) {
        let mut nothing = ();
        let mut evaluator = self.evaluator(&mut nothing);
        *evaluator.lowerer() = change(evaluator.lowerer().clone());
    }

    /// Visits the heap.
    #[inline]
    pub fn enter<T>(&mut self, visit: impl for<'h> FnOnce(Cx<'h>) -> T) -> T {
        self.parts.get_mut().0.heap().enter(visit)
    }

    /// As [`Env::set_resolver`], for any value.
    pub fn set_host_resolver(
        &mut self,
        resolver: impl Fn(&mut Evaluator<'_>, &str) -> Result<Option<Handle>> + Send + Sync + 'static,
    ) {
        self.parts.get_mut().1.resolver = Some(Arc::new(resolver));
        // If memory is short, the code that has been compiled keeps its fallbacks.
        _ = self.evaluator(&mut ()).link(|linker| linker.defer_fallbacks());
    }

    /// Has `serve` asked for each file of code, before any that is granted.
    pub fn set_source_loader(
        &mut self,
        serve: impl Fn(&str) -> Result<Option<Box<dyn AsRef<[u8]>>>> + Send + Sync + 'static,
    ) {
        self.set_loader(Serve::Rooted(Arc::new(serve)));
    }

    /// As [`Env::set_source_loader`], for a loader that takes any path as it is.
    pub fn set_path_loader(
        &mut self,
        serve: impl Fn(&std::path::Path) -> Result<Option<Box<dyn AsRef<[u8]>>>> + Send + Sync + 'static,
    ) {
        self.set_loader(Serve::Anywhere(Arc::new(serve)));
    }

    fn set_loader(&mut self, serve: Serve) {
        let loader = SourceLoader(Some(serve));
        self.enter(|cx| *cx.state() = loader.clone());
        self.parts.get_mut().1.loader = loader;
    }

    /// Collects after every allocation from now on, verifies the heap, and keeps the stack short.
    pub fn enable_stress(&mut self) {
        self.parts.get_mut().0.idle_heap().enable_stress();
    }

    /// As [`Env::set_native`], and says when to compile.
    pub fn set_native_mode(&mut self, mode: Option<Mode>) {
        let compiler = cfg_select! {
            feature = "native" => osier_native::compiler(),
            _ => None,
        };
        // Machine code keeps only the variables that it needs, and a debugger shows all.
        let mode = mode.filter(|_| !self.parts.get_mut().1.links.debugging);
        let settings = compiler.zip(mode).map(|(compiler, mode)| Settings { compiler, mode });
        self.parts.get_mut().0.set_native(settings);
    }

    /// Turns the compiler's optimisations on or off, for what it compiles from now on.
    pub fn set_optimise(&mut self, optimise: bool) {
        self.parts.get_mut().1.links.optimise = optimise;
    }
}

impl Default for Env {
    fn default() -> Env {
        Env::new()
    }
}

osier_reader::opaque_debug!(Env);
