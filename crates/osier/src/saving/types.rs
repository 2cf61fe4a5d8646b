//! Record types across engines. One is known by its name and its fields, and by its library where
//! that is not enough.

use osier_eval::internal::DefinedType;
use osier_runtime::{Cx, RecordType, Result, Symbol, Value as Raw};

use super::format::{Input, Output};
use super::{unknown_type, unsavable};
use crate::errors;

/// zLisp's collections are records, whose types it knows by their names alone.
const ZLISP_PREFIX: &str = "%zlisp-";

fn field_names<'h>(of: RecordType<'h>) -> impl ExactSizeIterator<Item = &'h str> {
    of.field_names().iter().map(|name| name.cast().map_or("", Symbol::name))
}

/// The types called `name` among those that are `defined`, each with its library.
fn called<'d, 'h>(
    cx: Cx<'h>,
    name: &str,
    defined: &'d [DefinedType],
) -> Result<Vec<(&'d str, RecordType<'h>)>> {
    cx.charge(defined.len())?;
    let all =
        defined.iter().filter_map(|it| Some((&*it.library, cx.value(&it.value).ok()?.cast()?)));
    Ok(all.filter(|(_, it): &(_, RecordType<'h>)| it.name() == name).collect())
}

pub(super) fn write<'h>(
    cx: Cx<'h>,
    output: &mut Output<'h>,
    of: RecordType<'h>,
    defined: &[DefinedType],
) -> Result<()> {
    // After a reload, a record may be of an older type with the same name.
    let candidates = called(cx, of.name(), defined)?;
    let home = candidates.iter().find(|(_, it)| *it == of).or(candidates.first()).copied();
    if home.is_none() && !of.name().starts_with(ZLISP_PREFIX) {
        let name: String = of.name().trim_start_matches('%').chars().take(64).collect();
        return Err(unsavable(&format!("a record of type {name}")).with_help(
            "only a type from the top level of the program, or of its libraries, can be restored",
        ));
    }
    output.bytes(of.name().as_bytes())?;
    output.bytes(home.map_or("", |(library, _)| library).as_bytes())?;
    output.count(of.field_names().len());
    cx.charge(of.field_names().len())?;
    field_names(of).try_for_each(|name| output.bytes(name.as_bytes()))
}

pub(super) fn read<'h>(
    cx: Cx<'h>,
    input: &mut Input<'_, 'h>,
    defined: &[DefinedType],
) -> Result<RecordType<'h>> {
    let (name, library, count) = (input.text()?, input.text()?, input.count()?);
    input.expect(count)?;
    let fields = cx.make_vector(count, Raw::FALSE)?;
    for index in 0..count {
        cx.charge(2)?;
        fields.set(cx, index, cx.symbol(input.text()?)?.into())?;
    }
    let saved = cx.record_type(cx.symbol(name)?, fields);
    if name.starts_with(ZLISP_PREFIX) {
        return Ok(saved);
    }
    let candidates = called(cx, name, defined)?;
    let Some(&(_, found)) = candidates.iter().find(|it| it.0 == library).or(candidates.first())
    else {
        return Err(unknown_type("record type", name)
            .with_help("load its `define-record-type` first, at the top level or in a library"));
    };
    if found.field_names().iter().eq(fields.iter()) {
        return Ok(found);
    }
    let [then, now] = [saved, found]
        .map(|of| errors::some_of(field_names(of).map(|name| name.chars().take(64).collect())));
    Err(unknown_type("record type", name).with_help(format!(
        "it was saved with the fields ({then}), and the type of that name now has ({now})"
    )))
}
