//! What `eval`, `load` and their kin need of the evaluator; see `scheme/evaluation.scm`.

use std::path::Path;
use std::sync::{Arc, Mutex};

use osier_ast::{Def, Environment, Exp, Global, Rebinding, VersionId};
use osier_reader::{Opaque, Options, Reader, Sexp};
use osier_runtime::{
    Cx, ErrorClass, Fault, ListBuilder, Native, Procedure, Result, Str, Value, datum,
};
use osier_vm::{Reply, refusal};

use super::Script;
use crate::driver::{Intrinsic, Role, Services, SystemModule, Translation, read_source};

pub(super) static LIBRARY: SystemModule = SystemModule::new(
    &[osier_vm::BUILTINS],
    &[
        Intrinsic::new("%compile", (2, Some(2)), compile),
        Intrinsic::new("%environment", (1, Some(1)), environment),
        Intrinsic::new("%import", (1, Some(1)), import),
        Intrinsic::new("%top-level", (0, Some(0)), top_level),
        Intrinsic::new("%open-program", (2, Some(2)), open_program),
        Intrinsic::new("%next-step", (1, Some(1)), next_step),
        Intrinsic::new("%definitions", (0, Some(1)), definitions),
        Intrinsic::new("%undefine", (1, Some(1)), undefine),
        Intrinsic::new("%named-environment", (1, Some(1)), named_environment),
        Intrinsic::new("%features", (0, Some(0)), features),
        Intrinsic::new("%store-parameter!", (3, Some(3)), store_parameter),
    ],
    &[("evaluation.scm", include_str!("../../scheme/evaluation.scm"))],
)
.with_tail_callers(&["eval"])
.with_definers(&[("load", "`load` or `eval`"), ("interaction-environment", "`load` or `eval`")]);

/// An environment specifier: imports alone, or else the program's top level.
type Specifier = Option<Environment>;

fn specifier<'h>(cx: Cx<'h>, value: Value<'h>) -> Result<Specifier> {
    let found = value.cast::<Native<'h>>().and_then(Native::get::<Specifier>);
    found.cloned().ok_or_else(|| Fault::wrong_type(cx, "an environment", value))
}

fn compile(services: &mut Services<'_>) -> Result<Reply> {
    let span = services.call_span();
    let (form, specifier) = services.arguments(|cx, args| -> Result<_> {
        Ok((datum::to_sexp(cx, args[0], &span)?, specifier(cx, args[1])?))
    })?;
    let reservation = services.reservation(form.size_in_bytes(), &span)?;
    let tree = services.with_lowerer(|lowerer, host| match &specifier {
        Some(environment) => lowerer.lower_in(environment, &form, host),
        None => lowerer.lower_with(&form, host),
    })?;
    drop((form, reservation));
    if services.evaluator.machine.is_pure() && matches!(tree, Exp::Def { .. }) {
        return Err(refusal::impure_definition());
    }
    let thunk = services.compile(&tree)?;
    services.reply(|cx, _| cx.value(&thunk))
}

/// Gives the environment, paired with a thunk that runs its imports.
fn environment(services: &mut Services<'_>) -> Result<Reply> {
    let span = services.call_span();
    let sets: Vec<Sexp> = services.arguments(|cx, args| {
        cx.elements(args[0]).map(|set| datum::to_sexp(cx, set?, &span)).collect::<Result<_>>()
    })?;
    let (environment, imports) =
        services.with_lowerer(|lowerer, host| lowerer.environment(&sets, host))?;
    let thunk = services.compile(&Exp::definition(Def::Import(imports), span))?;
    services.reply(|cx, _| {
        let specifier = cx.shared_native::<Specifier>("environment", Some(environment))?;
        // It holds a table of up to some hundreds of names.
        specifier.set_reserved(cx, 32 << 10)?;
        Ok(cx.cons(specifier.value(), cx.value(&thunk)?).value())
    })
}

/// Lets the code that was lowered before an import see the names that it brings.
fn import(services: &mut Services<'_>) -> Result<Reply> {
    if let Some(names) = opaque_argument(services)
        && let Some(Rebinding { names, is_forced }) = names.downcast_ref()
        && !services.evaluator.machine.is_pure()
    {
        services.evaluator.link(|linker| {
            linker.cx().charge(8 * names.len())?;
            names.iter().try_for_each(|(name, other)| linker.import(name, other, *is_forced))
        })?;
    }
    services.reply(|_, _| Ok(Value::UNSPECIFIED))
}

/// Takes back the definitions that a library has dropped.
fn undefine(services: &mut Services<'_>) -> Result<Reply> {
    if let Some(dropped) = opaque_argument(services)
        && let Some(dropped) = dropped.downcast_ref::<Vec<Global>>()
        && !services.evaluator.machine.is_pure()
    {
        services.evaluator.link(|linker| {
            linker.cx().charge(8 * dropped.len())?;
            dropped.iter().try_for_each(|global| linker.undefine(global))
        })?;
    }
    services.reply(|_, _| Ok(Value::UNSPECIFIED))
}

fn opaque_argument(services: &Services<'_>) -> Option<Opaque> {
    services.arguments(|_, args| args.first()?.cast::<Native<'_>>()?.get::<Opaque>().cloned())
}

fn version_argument(services: &Services<'_>) -> Option<VersionId> {
    opaque_argument(services)?.downcast_ref().copied()
}

fn named_environment(services: &mut Services<'_>) -> Result<Reply> {
    let environment = Some(version_argument(services).ok_or_else(osier_vm::internal)?.into());
    services.reply(|cx, _| Ok(cx.shared_native::<Specifier>("environment", environment)?.value()))
}

fn top_level(services: &mut Services<'_>) -> Result<Reply> {
    services.reply(|cx, _| Ok(cx.shared_native::<Specifier>("environment", None)?.value()))
}

/// A file that is being loaded. It is locked while its next step is lowered.
type Loading = Arc<Mutex<Translation>>;

fn open_program(services: &mut Services<'_>) -> Result<Reply> {
    if services.evaluator.machine.is_pure() {
        return Err(refusal::impure("load a file"));
    }
    let (source, specifier) = services.arguments(|cx, args| -> Result<_> {
        let name = cx.expect::<Str<'_>>(args[0])?;
        let name =
            cx.charge(name.len() / 4).and(cx.reserve(4 * name.len())).map(|()| name.to_string())?;
        let found = match read_source(cx, Path::new(&name))? {
            None => read_source(cx, Path::new(&format!("{name}.scm")))?,
            found => found,
        };
        let source = found.ok_or_else(|| {
            Fault::new("osier::run::file", format!("cannot read `{name}`: there is no such file"))
                .with_class(ErrorClass::File)
        })?;
        Ok((source, specifier(cx, args[1])?))
    })?;
    let forms = services.read_with(&mut Reader::new(&source, Options::default()), &source);
    let forms = forms.map_err(|error| Fault::diagnosed(ErrorClass::Read, error))?;
    let mut script = Script::of(&source, forms, Role::Addition);
    script.environment = specifier;
    services.reply(|cx, _| {
        let loading = cx.native("file being loaded", Loading::new(Mutex::new(script.into())))?;
        loading.set_reserved(cx, source.text().len())?;
        Ok(loading.value())
    })
}

/// Gives a thunk that evaluates the next form, or false after the last.
fn next_step(services: &mut Services<'_>) -> Result<Reply> {
    let file =
        services.arguments(|_, args| args[0].cast::<Native<'_>>()?.get::<Loading>().cloned());
    let script = file.as_ref().and_then(|file| file.try_lock().ok());
    let step = script.map_or(Ok(None), |mut script| services.evaluator.next_step(&mut script))?;
    services.reply(|cx, _| step.map_or(Ok(Value::FALSE), |thunk| cx.value(&thunk)))
}

/// Those of the program, or of the version of a named environment that it is given.
fn definitions(services: &mut Services<'_>) -> Result<Reply> {
    let own =
        version_argument(services).map(|it| services.evaluator.lowerer().version_variables(it));
    let list = services.evaluator.enter(|cx| -> Result<_> {
        let (mut list, globals) = (ListBuilder::new(cx), &services.evaluator.data.links.globals);
        let defined = |it: &Global| Some((it.name.clone(), globals.value(cx, it)?));
        let own = own.map(|own| own.iter().rev().filter_map(defined).collect());
        for (name, value) in own.unwrap_or_else(|| globals.definitions(cx)) {
            cx.charge(8)?;
            // The last result of a REPL is not the user's definition.
            if name != "_" {
                list.push(cx.cons(cx.symbol(&name)?.value(), value).value());
            }
        }
        Ok(cx.root(list.finish()))
    })?;
    services.reply(|cx, _| cx.value(&list))
}

fn features(services: &mut Services<'_>) -> Result<Reply> {
    services.reply(|cx, _| {
        let symbols = osier_ast::features().map(|name| Ok(cx.symbol(name)?.value()));
        cx.list(&symbols.collect::<Result<Vec<_>>>()?)
    })
}

/// Takes a parameter object, its innermost binding or else false, and the new value.
fn store_parameter(services: &mut Services<'_>) -> Result<Reply> {
    if services.evaluator.machine.is_pure() {
        return Err(refusal::impure("set a parameter").with_help("use `parameterize`"));
    }
    services.reply(|cx, args| {
        match args[1].as_pair() {
            Some(binding) => binding.set_cdr(cx, args[2])?,
            None => cx.expect::<Procedure<'_>>(args[0])?.set_parameter(cx, args[2])?,
        }
        Ok(Value::UNSPECIFIED)
    })
}
