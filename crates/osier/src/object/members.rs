//! What `object.name` does; see `%attribute` in `scheme/host.scm`.

use std::sync::Arc;

use osier_eval::Services;
use osier_eval::builtin::{Intrinsic, Reply};
use osier_runtime::table::{Equivalence, Table};
use osier_runtime::{Cx, Fault, Result, Symbol, Value as Raw, builtins, print};

use super::Instance;
use super::class::{Member, RECEIVER};
use crate::errors;

builtins!(
    /// Whether object has a method of that name.
    #[name = "%method?"]
    fn is_method<'h>(object: Raw<'h>, name: Symbol<'h>) -> bool {
        let member = Instance::of(object).and_then(|it| it.members.named.get(name.name()));
        matches!(member, Some(Member::Method(..)))
    }
);

pub(crate) const INTRINSICS: &[Intrinsic] = &[
    Intrinsic::new("%read-attribute", (2, Some(2)), read_attribute),
    Intrinsic::new("%call-method", (2, None), call_method),
];

fn read_attribute(services: &mut Services<'_>) -> Result<Reply> {
    services.reply(|cx, args| {
        let (object, name) = (args[0], cx.expect::<Symbol<'_>>(args[1])?);
        let found = match (object.cast::<Table<'_>>(), Instance::of(object)) {
            (Some(table), _) if !table.is_custom() => entry(cx, table, name)?,
            (_, Some(instance)) => attribute(cx, instance, name.name())?,
            _ => None,
        };
        found.ok_or_else(|| no_attribute(cx, object, name.name()))
    })
}

/// What `table` has under `name`, as a string or as a symbol.
fn entry<'h>(cx: Cx<'h>, table: Table<'h>, name: Symbol<'h>) -> Result<Option<Raw<'h>>> {
    match table.get(cx, cx.string(name.name())?.into())? {
        None if table.equivalence() != Equivalence::String => table.get(cx, name.into()),
        found => Ok(found),
    }
}

fn attribute<'h>(cx: Cx<'h>, instance: &Instance, name: &str) -> Result<Option<Raw<'h>>> {
    let getter = match instance.members.named.get(name) {
        Some(Member::Attribute(getter)) => Some(getter),
        _ => instance.members.other_attributes.as_ref(),
    };
    let object = instance.share()?;
    getter.and_then(|getter| getter(&*object, name, cx)).transpose()
}

#[cold]
fn no_attribute<'h>(cx: Cx<'h>, object: Raw<'h>, name: &str) -> Fault {
    let (subject, others) = match (object.cast::<Table<'_>>(), Instance::of(object)) {
        (Some(table), _) => {
            let keys = table.entries().map(|(key, _)| print::brief(cx, key).replace('"', ""));
            ("the hash table".into(), errors::some_of(keys))
        }
        (_, Some(Instance { members, .. })) => {
            let names = members.named.keys().map(ToString::to_string);
            (format!("the {}", members.name), errors::some_of(names))
        }
        _ => (print::brief(cx, object), String::new()),
    };
    let fault =
        Fault::new("osier::run::no_attribute", format!("{subject} has no attribute `{name}`"));
    if others.is_empty() { fault } else { fault.with_help(format!("it has {others}")) }
}

fn call_method(services: &mut Services<'_>) -> Result<Reply> {
    let (members, index, count) = services.arguments(|cx, args| -> Result<_> {
        let (name, object) = (cx.expect::<Symbol<'_>>(args[0])?.name(), args[RECEIVER]);
        let found = Instance::of(object).and_then(|Instance { members, .. }| {
            Some((
                Arc::clone(members),
                members.named.get_index_of(name)?,
                args.len() - RECEIVER - 1,
            ))
        });
        found.ok_or_else(|| no_attribute(cx, object, name))
    })?;
    match members.named.get_index(index) {
        Some((name, Member::Method(arity, _))) if !arity.accepts(count) => Err(Fault::new(
            "osier::run::arity",
            errors::wrong_count(name, *arity, "argument", count),
        )),
        Some((name, Member::Method(_, run))) => {
            run(services.evaluator()).map_err(|it| it.in_procedure(name))
        }
        _ => Err(Fault::new("osier::run::not_a_procedure", "an attribute is no method")),
    }
}
