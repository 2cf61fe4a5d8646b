//! Libraries: declaring them, importing them, and finding their files.

mod advice;
mod choice;
mod declaration;
mod files;
mod import;
mod module;

use osier_reader::{Datum, Name, Number, Real};

pub(crate) use files::{Files, search_root};

use crate::expand::Usage;
use crate::{LibraryName, Result, Syntax, error};

pub(crate) fn library_name(usage: &Usage, name: &Syntax) -> Result<LibraryName> {
    let part = |part: &Syntax| match part.as_atom() {
        Some(Datum::Number(Number::Real(Real::Int(number @ 0..)))) => {
            Some(number.to_string().into())
        }
        _ => part.as_symbol().cloned(),
    };
    let parts: Option<Vec<Name>> = name.items().map(part).collect();
    let parts = parts.filter(|parts| !parts.is_empty() && name.is_list());
    parts.map(LibraryName::new).ok_or_else(|| {
        let error = usage.malformed(name, "expected a library name, such as (scheme base)");
        error::with_advice(error, advice::on_spelling(name))
    })
}
