//! What dotted names and standard procedures do with objects; see `scheme/host.scm`.

use std::sync::Arc;

use osier_eval::Services;
use osier_eval::builtin::{Intrinsic, Reply};
use osier_runtime::table::{Equivalence, Table};
use osier_runtime::{
    Cx, Fault, Handle, Native, Result, Symbol, Value as Raw, View, builtins, print,
};
use osier_stdlib::json::select;
use osier_vm::{catching_panics, internal};

use super::class::{CALL, Member, Method};
use super::instance::{Instance, copying};
use crate::convert::Intake;
use crate::errors;
use crate::function::with_usage;

builtins!(
    /// The attribute name of object, or marker if that is a method.
    #[name = "%read-attribute"]
    fn read_attribute<'h>(
        cx: Cx<'h>,
        object: Raw<'h>,
        name: Symbol<'h>,
        marker: Raw<'h>,
    ) -> Result<Raw<'h>> {
        read(cx, object, name, Access::Look(marker))?
            .ok_or_else(|| no_attribute(cx, object, name.name()))
    }

    /// As that, but false for what is absent. The name may end in the `?` of an optional link.
    #[name = "%read-optional-attribute"]
    fn read_optional<'h>(
        cx: Cx<'h>,
        object: Raw<'h>,
        name: Symbol<'h>,
        marker: Raw<'h>,
    ) -> Result<Raw<'h>> {
        let bare = name.name().strip_suffix('?').map_or(Ok(name), |bare| cx.symbol(bare))?;
        let found = match read(cx, object, name, Access::Look(marker))? {
            None if bare != name => read(cx, object, bare, Access::Look(marker))?,
            found => found,
        };
        match (found, Instance::of(object)) {
            // What a class does not declare is a mistake, and not an absent value.
            (None, Some(it)) if it.members.other_attributes.is_none() => {
                Err(no_attribute(cx, object, bare.name()))
            }
            _ => Ok(found.filter(|&value| value != Raw::NIL).unwrap_or(Raw::FALSE)),
        }
    }

    /// Calls the method name of the first of args if it needs no context, and else gives marker.
    #[name = "%try-method"]
    fn try_method<'h>(
        cx: Cx<'h>,
        marker: Raw<'h>,
        name: Symbol<'h>,
        args: &[Raw<'h>],
    ) -> Result<Raw<'h>> {
        let member = args.first().and_then(|&it| Instance::of(it)?.members.named.get(name.name()));
        match member {
            Some(Member::Method(method)) if method.at_once.is_some() => {
                call_at_once(cx, name.name(), method, args)
            }
            _ => Ok(marker),
        }
    }

    /// The name of the method that a call of object runs, paired with whose it is.
    #[name = "%call-target"]
    fn call_target<'h>(cx: Cx<'h>, object: Raw<'h>) -> Result<Raw<'h>> {
        match object.cast::<Native<'h>>().and_then(|it| it.get()) {
            Some(BoundMethod(target)) => cx.value(target),
            None => Ok(cx.cons(cx.symbol(CALL)?.into(), object).into()),
        }
    }

    /// Stores value where `get` would find it.
    #[name = "%set-item!"]
    fn set_item<'h>(cx: Cx<'h>, value: Raw<'h>, object: Raw<'h>, keys: &[Raw<'h>]) -> Result<()> {
        match (object.view(), keys) {
            _ if keys.iter().all(|key| key.cast::<Symbol<'h>>().is_some()) => {
                set_attribute(cx, value, object, keys)
            }
            (View::Table(table), &[key]) if !table.is_custom() => table.set(cx, key, value),
            (View::Vector(vector), &[index]) => vector.set(cx, cx.expect(index)?, value),
            _ => match cx.overloaded("set!", &[&[object], keys, &[value]].concat())? {
                Some(_) => Ok(()),
                None => Err(read_only(cx, object, &print::brief(cx, keys[0]))),
            },
        }
    }

    /// Stores value at the end of the links from object. An object gives copies, which are stored back.
    #[name = "%set-attribute!"]
    fn set_attribute<'h>(
        cx: Cx<'h>,
        value: Raw<'h>,
        object: Raw<'h>,
        links: &[Raw<'h>],
    ) -> Result<()> {
        let names =
            links.iter().map(|&link| cx.expect(link)).collect::<Result<Vec<Symbol<'h>>>>()?;
        let mut chain = vec![object];
        cx.charge(names.len())?;
        for (index, &name) in names.iter().enumerate() {
            let (owner, is_last) = (chain[index], index + 1 == names.len());
            let is_writable = match Instance::of(owner) {
                Some(Instance { members, .. }) => {
                    members.setters.contains_key(name.name())
                        || members.overloads.contains_key("set!")
                }
                None => !is_last || owner.cast::<Table<'h>>().is_some_and(|it| !it.is_custom()),
            };
            let next = if is_last && is_writable {
                Some(value)
            } else {
                read(
                    cx,
                    owner,
                    name,
                    if is_writable { Access::Change } else { Access::Look(owner) },
                )?
            };
            chain.push(next.ok_or_else(|| no_attribute(cx, owner, name.name()))?);
            if !is_writable {
                return Err(read_only(cx, owner, name.name()));
            }
        }
        let links = chain.windows(2).zip(&names).rev().enumerate();
        let mut due =
            links.filter(|(depth, (two, _))| *depth == 0 || Instance::of(two[0]).is_some());
        due.try_for_each(|(_, (two, &name))| write(cx, two[0], name, two[1]))?;
        // A key that the Rust type does not have has been dropped on the way back.
        if chain[..names.len()].last().is_some_and(|it| it.cast::<Table<'h>>().is_some()) {
            names.iter().try_fold(object, |owner, &name| {
                read(cx, owner, name, Access::Look(owner))?
                    .ok_or_else(|| no_attribute(cx, owner, name.name()))
            })?;
        }
        Ok(())
    }
);

pub(crate) const INTRINSICS: &[Intrinsic] =
    &[Intrinsic::new("%call-method", (2, None), call_method)];

/// What `get` gives for a method: its name, paired with its object. A builtin cannot make a closure.
struct BoundMethod(Handle);

fn bind_method<'h>(cx: Cx<'h>, name: &str, owner: Raw<'h>) -> Result<Raw<'h>> {
    let target = cx.root(cx.cons(cx.symbol(name)?.into(), owner).into());
    let method = cx.host_object(
        "method",
        |_, _, operation, _| Ok((operation == "%callable?").then_some(Raw::TRUE)),
        BoundMethod(target),
    );
    method.map(Raw::from)
}

/// What an attribute is read for.
#[derive(Clone, Copy)]
enum Access<'h> {
    /// For its value. A method gives that marker.
    Look(Raw<'h>),
    /// To be changed and stored back.
    Change,
}

#[inline]
fn read<'h>(
    cx: Cx<'h>,
    object: Raw<'h>,
    name: Symbol<'h>,
    access: Access<'h>,
) -> Result<Option<Raw<'h>>> {
    match Instance::of(object) {
        Some(instance) => attribute(cx, instance, name.name(), access),
        None if object.cast::<Table<'_>>().is_some_and(Table::is_custom) => Ok(None),
        None => match select(cx, object, name.into())? {
            None if let Some(snake) = in_snake_case(cx, name)? => select(cx, object, snake.into()),
            found => Ok(found),
        },
    }
}

/// The fields and attributes that the class of `object` declares. One that cannot be read is left out.
pub(crate) fn attributes<'h>(cx: Cx<'h>, object: Raw<'h>) -> Vec<(String, Raw<'h>)> {
    let Some(instance) = Instance::of(object) else { return Vec::new() };
    let named = instance.members.named.iter().filter(|(_, it)| !matches!(it, Member::Method(_)));
    let read = |name: &str| attribute(cx, instance, name, Access::Look(object)).ok()?;
    named.filter_map(|(name, _)| Some((name.to_string(), read(name)?))).collect()
}

/// `name` as serde spells it, if that differs. A rule must mean the same whichever way its data came.
fn in_snake_case<'h>(cx: Cx<'h>, name: Symbol<'h>) -> Result<Option<Symbol<'h>>> {
    cx.charge(name.name().len() / 16)?;
    name.name().contains('-').then(|| cx.symbol(&name.name().replace('-', "_"))).transpose()
}

#[inline]
fn attribute<'h>(
    cx: Cx<'h>,
    instance: &Instance,
    name: &str,
    access: Access<'h>,
) -> Result<Option<Raw<'h>>> {
    let (getter, is_copy) = match (instance.members.named.get(name), access) {
        (Some(Member::Method(_)), Access::Look(marker)) => return Ok(Some(marker)),
        (Some(Member::Field(getter)), Access::Look(_)) => (Some(getter), true),
        (Some(Member::Field(getter) | Member::Attribute(getter)), _) => (Some(getter), false),
        _ => (instance.members.other_attributes.as_ref(), false),
    };
    let Some(getter) = getter else { return Ok(None) };
    cx.note_effect();
    let get = || instance.read(|object| getter(&**object, name, cx))?.transpose();
    catching_panics(|| if is_copy { copying(get) } else { get() })
}

fn write<'h>(cx: Cx<'h>, owner: Raw<'h>, name: Symbol<'h>, value: Raw<'h>) -> Result<()> {
    let Some(instance) = Instance::of(owner) else {
        let name = match in_snake_case(cx, name)? {
            Some(snake)
                if select(cx, owner, name.into())?.is_none()
                    && select(cx, owner, snake.into())?.is_some() =>
            {
                snake
            }
            _ => name,
        };
        let (table, text) = (cx.expect::<Table<'h>>(owner)?, cx.string(name.name())?.value());
        let is_symbol = match table.equivalence() {
            Equivalence::String => false,
            Equivalence::Equal => {
                table.get(cx, text)?.is_none() && table.get(cx, name.into())?.is_some()
            }
            _ => true,
        };
        return table.set(cx, if is_symbol { name.into() } else { text }, value);
    };
    match instance.members.setters.get(name.name()) {
        Some(setter) => call_at_once(cx, name.name(), setter, &[owner, value]).map(drop),
        None => match cx.overloaded("set!", &[owner, name.into(), value])? {
            Some(_) => Ok(()),
            None => Err(read_only(cx, owner, name.name())),
        },
    }
}

/// What the standard `procedure` does with `object`, which is among its `operands`.
pub(super) fn overload<'h>(
    object: Native<'h>,
    cx: Cx<'h>,
    procedure: &str,
    operands: &[Raw<'h>],
) -> Result<Option<Raw<'h>>> {
    let instance = Instance::of(object.value()).ok_or_else(internal)?;
    let mut method = None;
    match (procedure, operands) {
        ("%callable?", _) => return Ok(instance.members.named.get(CALL).map(|_| Raw::TRUE)),
        _ if let Some(name) = procedure.strip_prefix("%overloads? ") => {
            return Ok(instance.members.overloads.get(name).map(|_| Raw::TRUE));
        }
        ("equal?" | "hash", _) if !instance.members.overloads.contains_key("equal?") => {
            let is_it =
                |&other| Instance::of(other).is_some_and(|it| it.address == instance.address);
            return Ok(Some(match procedure {
                "hash" => Raw::count(instance.address >> 4),
                _ => Raw::boolean(operands.iter().all(is_it)),
            }));
        }
        ("get", &[owner, key])
            if owner == object.value()
                && matches!(key.view(), View::Symbol(_) | View::String(_)) =>
        {
            let name = Intake::new(cx).text(key)?;
            match attribute(cx, instance, &name, Access::Look(owner))? {
                Some(found) if found != owner => return Ok(Some(found)),
                // An object's own items go before its methods.
                Some(_) => method = Some(name),
                None => {}
            }
        }
        _ => {}
    }
    let methods = instance.members.overloads.get(procedure).into_iter().flatten();
    for run in
        methods.filter(|it| it.arity.accepts(operands.len())).filter_map(|it| it.at_once.as_ref())
    {
        cx.charge(8)?;
        match run(cx, operands) {
            Err(fault) if fault.is_wrong_type() => {}
            outcome => return outcome?.map(Some),
        }
    }
    method.map(|name| bind_method(cx, &name, object.value())).transpose()
}

/// Refuses a call of `method` on `count` arguments, of which the object is one.
#[inline]
fn check_count(name: &str, method: &Method, count: usize) -> Result<()> {
    if method.arity.accepts(count) {
        return Ok(());
    }
    let arity = method.arity_after_object();
    let name = if name == CALL { "object" } else { name };
    let fault =
        Fault::new("osier::run::arity", errors::wrong_count(name, arity, "argument", count - 1));
    Err(method.description.iter().fold(fault, |fault, it| fault.with_help(it.usage(name))))
}

#[inline]
fn call_at_once<'h>(cx: Cx<'h>, name: &str, method: &Method, args: &[Raw<'h>]) -> Result<Raw<'h>> {
    check_count(name, method, args.len())?;
    let outcome = method.at_once.as_ref().ok_or_else(internal)?(cx, args);
    let outcome =
        outcome.unwrap_or_else(|fault| Err(with_usage(fault, name, method.description.as_ref())));
    outcome.map_err(|fault| fault.in_procedure(name))
}

/// Takes the method's name, the object and the arguments.
fn call_method(services: &mut Services<'_>) -> Result<Reply> {
    let (members, index, count) = services.arguments(|cx, args| -> Result<_> {
        let (name, object) = (cx.expect::<Symbol<'_>>(args[0])?.name(), args[1]);
        let found = Instance::of(object).and_then(|Instance { members, .. }| {
            Some((Arc::clone(members), members.named.get_index_of(name)?, args.len() - 1))
        });
        found.ok_or_else(|| no_attribute(cx, object, name))
    })?;
    let Some((name, Member::Method(method))) = members.named.get_index(index) else {
        return Err(internal());
    };
    if method.at_once.is_some() {
        return services.reply(|cx, args| call_at_once(cx, name, method, &args[1..]));
    }
    check_count(name, method, count)?;
    (method.run)(services.evaluator(), 1).map_err(|it| it.in_procedure(name))
}

/// What to call `object` in an error, and the names of its attributes.
fn describe<'h>(cx: Cx<'h>, object: Raw<'h>) -> (String, String) {
    let name = |key| print::brief(cx, key).replace('"', "");
    match (object.view(), Instance::of(object)) {
        (View::Table(table), _) => {
            ("the hash table".into(), errors::some_of(table.entries().map(|(key, _)| name(key))))
        }
        (View::Record(record), _) => (
            print::brief(cx, object),
            errors::some_of(record.record_type().field_names().iter().map(name)),
        ),
        (_, Some(Instance { members, .. })) => {
            let names =
                members.named.keys().filter(|name| &***name != CALL).map(ToString::to_string);
            (format!("the {}", members.name), errors::some_of(names))
        }
        _ => (print::brief(cx, object), String::new()),
    }
}

#[cold]
fn no_attribute<'h>(cx: Cx<'h>, object: Raw<'h>, name: &str) -> Fault {
    let (subject, others) = describe(cx, object);
    let fault =
        Fault::new("osier::run::no_attribute", format!("{subject} has no attribute `{name}`"));
    match others.is_empty() {
        true if object == Raw::NIL || object == Raw::FALSE => fault.with_help(format!(
            "where a link may be absent, write `?.` as in user.address?.{name}"
        )),
        true => fault,
        false => fault.with_help(format!("it has {others}")),
    }
}

#[cold]
fn read_only<'h>(cx: Cx<'h>, object: Raw<'h>, name: &str) -> Fault {
    let message =
        format!("the attribute `{name}` of {} cannot be assigned", describe(cx, object).0);
    let fault = Fault::new("osier::run::read_only", message);
    if let View::Record(_) = object.view() {
        fault.with_help("use the field's modifier")
    } else {
        fault
    }
}
