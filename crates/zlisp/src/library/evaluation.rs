//! What `eval`, `load-file` and `macroexpand` need of the evaluator. They only compile: the code is
//! run from `zlisp.scm`, so that it needs no frame of Rust's.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use osier_eval::{Context, Hosted, Reply, Services, read_source};
use osier_reader::{Options, Sexp, Source};
use osier_runtime::{Arity, Cx, ErrorClass, Fault, Native, Result, Str, Symbol, Value};

use super::text::{TEXT_BYTES, no_such_file};
use crate::data::syntax::to_form;
use crate::program::Program;

const UNARY: Arity = Arity { min: 1, max: Some(1) };

pub(super) const HOSTED: &[Hosted] = &[
    Hosted { name: "zlisp/%open-form", arity: UNARY, run: open_form },
    Hosted { name: "zlisp/%open-file", arity: UNARY, run: open_file },
    Hosted { name: "zlisp/%next-step", arity: UNARY, run: next_step },
    Hosted { name: "zlisp/%global", arity: UNARY, run: global },
];

/// A program that is being evaluated. It is taken out while its next step is lowered.
type Open = Mutex<Program>;

fn open(context: &mut Context<'_>, forms: Vec<Sexp>, bytes: usize) -> Result<Reply> {
    context.reply(|cx, _| {
        let open = cx.native::<Open>("program being evaluated", Mutex::new(Program::new(forms)))?;
        open.set_reserved(cx, bytes)?;
        Ok(open.value())
    })
}

fn open_form(context: &mut Context<'_>) -> Result<Reply> {
    let span = context.call_span();
    let (form, bytes) = context.arguments(|cx, args| to_form(cx, args[0], &span))?;
    open(context, vec![form], bytes)
}

fn open_file(context: &mut Context<'_>) -> Result<Reply> {
    let span = context.call_span();
    let source = context.arguments(|cx, args| {
        let caller = span.source().and_then(Source::path);
        find_file(cx, &cx.expect::<Str<'_>>(args[0])?.to_string(), caller)
    })?;
    let forms = context.read(&source, Options::clojure());
    let forms = forms.map_err(|error| Fault::diagnosed(ErrorClass::Read, error))?;
    open(context, forms, source.text().len().saturating_mul(TEXT_BYTES))
}

/// Looks in the working directory, and then beside the file that asks.
fn find_file(cx: Cx<'_>, name: &str, caller: Option<&Path>) -> Result<Source> {
    let beside = caller.and_then(Path::parent).map(|folder| folder.join(name));
    let mut places = [Path::new(name)].into_iter().chain(beside.as_deref());
    places.find_map(|path| read_source(cx, path).transpose()).ok_or_else(|| no_such_file(name))?
}

/// Gives a thunk that takes the next step, paired with whether more follow; or false after the last.
fn next_step(context: &mut Context<'_>) -> Result<Reply> {
    let exchange = |context: &Context<'_>, program: Program| {
        context.arguments(|_, args| {
            let open = args[0].cast::<Native<'_>>()?.get::<Open>()?;
            let mut held = open.lock().unwrap_or_else(PoisonError::into_inner);
            Some(std::mem::replace(&mut *held, program))
        })
    };
    let mut program = exchange(context, Program::default()).unwrap_or_default();
    let tree = program.next_tree(&mut Services::new(context))?;
    let has_more = !program.is_finished();
    exchange(context, program);
    let Some(tree) = tree else { return context.reply(|_, _| Ok(Value::FALSE)) };
    let thunk = context.compile(&tree)?;
    context.reply(|cx, _| Ok(cx.cons(cx.value(&thunk)?, Value::boolean(has_more)).value()))
}

/// Gives the value of the global that a symbol names, or nil.
fn global(context: &mut Context<'_>) -> Result<Reply> {
    let name =
        context.arguments(|cx, args| cx.expect(args[0]).map(|s: Symbol<'_>| s.name().into()))?;
    let value = context.global(&super::global(&name))?;
    context.reply(|cx, _| value.map_or(Ok(Value::NIL), |value| cx.value(&value)))
}
