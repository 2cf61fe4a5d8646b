//! What the code of `match` calls.

use osier_runtime::{Cx, Fault, Record, RecordType, Result, Str, Value, builtins, print};

use crate::lists::shape::measure;

builtins!(
    /// Reports that obj fits no pattern.
    #[name = "%match-failure"]
    fn failure<'h>(cx: Cx<'h>, obj: Value<'h>, help: Option<Str<'h>>) -> Result<()> {
        let fault = Fault::new("osier::run::no_match", "no pattern matches").with(cx, obj);
        Err(help.iter().map(Str::to_string).fold(fault, Fault::with_help))
    }

    /// How many more pairs than reserved obj starts with; #f if it has fewer, or is circular.
    #[name = "%match-count"]
    fn count<'h>(cx: Cx<'h>, obj: Value<'h>, reserved: usize) -> Result<Option<usize>> {
        Ok(measure(cx, obj)?.and_then(|chain| chain.length.checked_sub(reserved)))
    }

    /// Whether obj is a record of that type.
    #[name = "%match-type?"]
    fn has_type<'h>(cx: Cx<'h>, obj: Value<'h>, of: Value<'h>) -> Result<bool> {
        if of.cast::<RecordType<'h>>().is_none() {
            return Err(Fault::wrong_type(cx, "a record type in the pattern", of)
                .with_help("name the type as `define-record-type` does, not its constructor"));
        }
        Ok(obj.cast::<Record<'h>>().is_some_and(|record| record.record_type().value() == of))
    }

    /// The field of record that has a position or a name.
    #[name = "%match-field"]
    fn field<'h>(cx: Cx<'h>, record: Record<'h>, key: Value<'h>) -> Result<Value<'h>> {
        record.get(position(cx, record, key)?).ok_or_else(|| no_field(cx, record, key))
    }

    /// Changes that field.
    #[name = "%match-set-field!"]
    fn set_field<'h>(cx: Cx<'h>, record: Record<'h>, key: Value<'h>, obj: Value<'h>) -> Result<()> {
        record.set(cx, position(cx, record, key)?, obj)
    }
);

fn position<'h>(cx: Cx<'h>, record: Record<'h>, key: Value<'h>) -> Result<usize> {
    let names = record.record_type().field_names();
    cx.charge(names.len() / 16)?;
    let position = key.cast().or_else(|| names.iter().position(|name| name == key));
    position.ok_or_else(|| no_field(cx, record, key))
}

#[cold]
fn no_field<'h>(cx: Cx<'h>, record: Record<'h>, key: Value<'h>) -> Fault {
    let of = record.record_type();
    let message = match key.cast::<usize>() {
        Some(_) => format!("the pattern has more fields than `{}`", of.name()),
        None => format!("`{}` has no field `{}`", of.name(), print::brief(cx, key)),
    };
    let names = print::brief(cx, of.field_names().into());
    Fault::new("osier::run::missing_key", message)
        .with_help(format!("its fields are {}", names.trim_start_matches('#')))
}
