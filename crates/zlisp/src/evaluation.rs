//! What `eval`, `load-file` and `macroexpand` need of the evaluator. They only compile: the code is
//! run from `zlisp.scm`, so that it needs no frame of Rust's.

use std::path::Path;
use std::sync::{Arc, Mutex};

use osier_eval::Services;
use osier_eval::builtin::{
    Cx, ErrorClass, Fault, Intrinsic, Native, Reply, Result, Symbol, SystemModule, Value,
    read_source,
};
use osier_reader::{Options, Sexp, Source};

use crate::data::syntax::to_form;
use crate::library::{self, no_such_file};
use crate::program::Program;

pub(crate) static MODULE: SystemModule = SystemModule::new(&[], INTRINSICS, &[]);

const INTRINSICS: &[Intrinsic] = &[
    Intrinsic::new("zlisp/%open-form", (1, Some(1)), open_form),
    Intrinsic::new("zlisp/%open-file", (1, Some(1)), open_file),
    Intrinsic::new("zlisp/%next-step", (1, Some(1)), next_step),
    Intrinsic::new("zlisp/%global", (1, Some(1)), global),
];

/// A program that is being evaluated. It is locked while its next step is lowered.
type Open = Arc<Mutex<Program>>;

fn open(services: &mut Services<'_>, forms: Vec<Sexp>, bytes: usize) -> Result<Reply> {
    services.reply(|cx, _| {
        let open = cx.native("program being evaluated", Open::new(Program::new(forms).into()))?;
        open.set_reserved(cx, bytes)?;
        Ok(open.value())
    })
}

fn open_form(services: &mut Services<'_>) -> Result<Reply> {
    let span = services.call_span();
    let (form, bytes) = services.arguments(|cx, args| to_form(cx, args[0], &span))?;
    open(services, vec![form], bytes)
}

fn open_file(services: &mut Services<'_>) -> Result<Reply> {
    let span = services.call_span();
    let source = services.arguments(|cx, args| {
        let caller = span.source().and_then(Source::path);
        find_file(cx, &library::file_name(cx, cx.expect(args[0])?)?, caller)
    })?;
    let forms = services.read(&source, Options::clojure());
    let forms = forms.map_err(|error| Fault::diagnosed(ErrorClass::Read, error))?;
    open(services, forms, source.text().len().saturating_mul(library::TEXT_BYTES))
}

/// Looks in the working directory, and then beside the file that asks.
fn find_file(cx: Cx<'_>, name: &str, caller: Option<&Path>) -> Result<Source> {
    let beside = caller.and_then(Path::parent).map(|folder| folder.join(name));
    let mut places = [Path::new(name)].into_iter().chain(beside.as_deref());
    places.find_map(|path| read_source(cx, path).transpose()).ok_or_else(|| no_such_file(name))?
}

/// Gives a thunk that takes the next step, paired with whether more follow; or false after the last.
fn next_step(services: &mut Services<'_>) -> Result<Reply> {
    let open = services.arguments(|_, args| args[0].cast::<Native<'_>>()?.get::<Open>().cloned());
    let mut program = open.as_ref().and_then(|open| open.try_lock().ok());
    let tree = program.as_mut().map_or(Ok(None), |program| program.next_tree(services))?;
    let has_more = program.is_some_and(|program| !program.is_finished());
    let Some(tree) = tree else { return services.reply(|_, _| Ok(Value::FALSE)) };
    let thunk = services.compile(&tree)?;
    services.reply(|cx, _| Ok(cx.cons(cx.value(&thunk)?, Value::boolean(has_more)).value()))
}

/// Gives the value of the global that a symbol names, or nil.
fn global(services: &mut Services<'_>) -> Result<Reply> {
    let name =
        services.arguments(|cx, args| cx.expect(args[0]).map(|s: Symbol<'_>| s.name().into()))?;
    let value = services.global(&library::global(&name))?;
    services.reply(|cx, _| value.map_or(Ok(Value::NIL), |value| cx.value(&value)))
}
