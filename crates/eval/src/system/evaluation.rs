//! What `eval`, `load` and their kin need of the evaluator; see `scheme/evaluation.scm`.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use osier_ast::{Def, Environment, Exp};
use osier_reader::{Options, Sexp};
use osier_runtime::{
    Arity, Cx, ErrorClass, Fault, Handle, ListBuilder, Native, Procedure, Result, Str, Value, datum,
};

use super::Hosted;
use crate::context::Context;
use crate::errors;
use crate::lowering::{Script, read_source};
use crate::task::Program;
use crate::vm::Reply;

pub(super) static HOSTED: &[Hosted] = &[
    hosted("%compile", 2, compile),
    hosted("%environment", 1, environment),
    hosted("%top-level", 0, top_level),
    hosted("%open-program", 2, open_program),
    hosted("%next-step", 1, next_step),
    hosted("%definitions", 0, definitions),
    hosted("%features", 0, features),
    hosted("%store-parameter!", 3, store_parameter),
];

const fn hosted(
    name: &'static str,
    count: usize,
    run: fn(&mut Context<'_>) -> Result<Reply>,
) -> Hosted {
    Hosted { name, arity: Arity { min: count, max: Some(count) }, run }
}

/// An environment specifier: imports alone, or else the program's top level.
type Specifier = Option<Environment>;

fn specifier<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<Specifier> {
    let found = value.cast::<Native<'h>>().and_then(Native::get::<Specifier>);
    found.cloned().ok_or_else(|| Fault::wrong_type(cx, "an environment", value))
}

fn reply_with(context: &mut Context<'_>, result: &Handle) -> Result<Reply> {
    context.reply(|cx, _| cx.value(result))
}

fn compile(context: &mut Context<'_>) -> Result<Reply> {
    let span = context.call_span();
    let (form, specifier) = context.arguments(|cx, args| -> Result<_> {
        Ok((datum::to_sexp(cx, args[0], &span)?, specifier(cx, args[1])?))
    })?;
    let reservation = context.reservation(form.size_in_bytes(), &span)?;
    let tree = context.with_lowerer(|lowerer, host| match &specifier {
        Some(environment) => lowerer.lower_in(environment, &form, host),
        None => lowerer.lower_with(&form, host),
    })?;
    drop((form, reservation));
    if context.is_pure() && matches!(tree, Exp::Def { .. }) {
        return Err(errors::impure_definition());
    }
    let thunk = context.compile(&tree)?;
    reply_with(context, &thunk)
}

/// Gives the environment, paired with a thunk that runs its imports.
fn environment(context: &mut Context<'_>) -> Result<Reply> {
    let span = context.call_span();
    let sets: Vec<Sexp> = context.arguments(|cx, args| {
        cx.elements(args[0]).map(|set| datum::to_sexp(cx, set?, &span)).collect::<Result<_>>()
    })?;
    let (environment, imports) =
        context.with_lowerer(|lowerer, host| lowerer.environment(&sets, host))?;
    let thunk = context.compile(&Exp::definition(Def::Import(imports), span))?;
    context.reply(|cx, _| {
        let specifier = cx.shared_native::<Specifier>("environment", Some(environment))?;
        // It holds a table of up to some hundreds of names.
        specifier.set_reserved(cx, 32 << 10)?;
        Ok(cx.cons(specifier.value(), cx.value(&thunk)?).value())
    })
}

fn top_level(context: &mut Context<'_>) -> Result<Reply> {
    context.reply(|cx, _| Ok(cx.shared_native::<Specifier>("environment", None)?.value()))
}

/// A file that is being loaded.
type Loading = Mutex<Option<Script>>;

fn open_program(context: &mut Context<'_>) -> Result<Reply> {
    if context.is_pure() {
        return Err(errors::impure_load());
    }
    let (source, specifier) = context.arguments(|cx, args| -> Result<_> {
        let name = cx.expect::<Str<'_>>(args[0])?.to_string();
        let source =
            read_source(cx, Path::new(&name))?.ok_or_else(|| errors::no_such_file(&name))?;
        Ok((source, specifier(cx, args[1])?))
    })?;
    let forms = context.read(&source, Options::default());
    let forms = forms.map_err(|error| Fault::diagnosed(ErrorClass::Read, error))?;
    let script = Script::addition(forms).within(specifier);
    context.reply(|cx, _| {
        let loading = cx.native::<Loading>("file being loaded", Mutex::new(Some(script)))?;
        loading.set_reserved(cx, source.text().len())?;
        Ok(loading.value())
    })
}

/// Gives a thunk that evaluates the next form, or false after the last.
fn next_step(context: &mut Context<'_>) -> Result<Reply> {
    let exchange = |context: &Context<'_>, script: Option<Script>| {
        context.arguments(|_, args| {
            let loading = args[0].cast::<Native<'_>>()?.get::<Loading>()?;
            std::mem::replace(&mut *loading.lock().unwrap_or_else(PoisonError::into_inner), script)
        })
    };
    let mut script = exchange(context, None);
    let step = script.as_mut().map_or(Ok(None), |script| script.next_step(context));
    exchange(context, script);
    match step? {
        Some(thunk) => reply_with(context, &thunk),
        None => context.reply(|_, _| Ok(Value::FALSE)),
    }
}

fn definitions(context: &mut Context<'_>) -> Result<Reply> {
    let list = context.link(|linker| {
        let cx = linker.cx();
        let mut list = ListBuilder::new(cx);
        for (name, value) in linker.image.globals.definitions(cx) {
            cx.charge(8)?;
            // The last result of a REPL is not the user's definition.
            if name != "_" {
                list.push(cx.cons(cx.symbol(&name)?.value(), value).value());
            }
        }
        Ok(cx.root(list.finish()))
    })?;
    reply_with(context, &list)
}

fn features(context: &mut Context<'_>) -> Result<Reply> {
    context.reply(|cx, _| {
        let symbols = osier_ast::features().map(|name| Ok(cx.symbol(name)?.value()));
        cx.list(&symbols.collect::<Result<Vec<_>>>()?)
    })
}

/// Takes a parameter object, its innermost binding or else false, and the new value.
fn store_parameter(context: &mut Context<'_>) -> Result<Reply> {
    if context.is_pure() {
        return Err(errors::impure_parameter());
    }
    context.reply(|cx, args| {
        match args[1].as_pair() {
            Some(binding) => binding.set_cdr(cx, args[2])?,
            None => cx.expect::<Procedure<'_>>(args[0])?.set_parameter(cx, args[2])?,
        }
        Ok(Value::UNSPECIFIED)
    })
}
