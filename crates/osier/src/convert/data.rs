//! Looking into a value whose type is not known beforehand.

use osier_runtime::{Result, Value as Raw, View};

use super::{FromValue, Intake};
use crate::{Procedure, Value};

/// What kind of value something is, and its parts. Any value can be [converted](crate::Engine::convert)
/// to this, and a host function can take it.
///
/// ```
/// use osier::{Data, Engine};
///
/// let mut engine = Engine::new();
/// let Data::List(items) = engine.eval("'(deny 403)")? else { panic!() };
/// assert!(matches!(engine.convert(&items[1])?, Data::Integer(403)));
/// # Ok::<(), osier::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Data {
    /// The result of a form that has none to give.
    Unspecified,
    /// `None`, or JSON's `null`.
    Nil,
    /// `#t` or `#f`.
    Bool(bool),
    /// An exact integer that fits.
    Integer(i64),
    /// Any other real number, as near as a float comes.
    Real(f64),
    /// A character.
    Char(char),
    /// A string.
    String(String),
    /// A symbol, by its name.
    Symbol(String),
    /// A keyword, by its name without the `#:`.
    Keyword(String),
    /// A bytevector.
    Bytes(Vec<u8>),
    /// A proper list.
    List(Vec<Value>),
    /// A pair that starts no proper list.
    Pair(Value, Value),
    /// A vector.
    Vector(Vec<Value>),
    /// A hash table, in the order of insertion.
    Table(Vec<(Value, Value)>),
    /// A record, with the name of its type and its fields.
    Record(String, Vec<(String, Value)>),
    /// An error object, with its message and its irritants.
    Error(Value, Vec<Value>),
    /// A procedure.
    Procedure(Procedure),
    /// An [`Object`](crate::Object) or another Rust value, such as a port, with the name of its type.
    Object(&'static str),
    /// Anything else, such as a complex number.
    Other,
}

impl FromValue for Data {
    const MAY_BE_FALSE: bool = true;

    fn from_value<'h>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Data> {
        let value = intake.plain(value)?;
        Ok(match value.view() {
            _ if value == Raw::NIL => Data::Nil,
            _ if let Some(truth) = value.as_bool() => Data::Bool(truth),
            _ if let Some(character) = value.as_char() => Data::Char(character),
            View::Unspecified => Data::Unspecified,
            View::Fixnum(_) | View::Bignum(_) if let Ok(it) = intake.part(value) => {
                Data::Integer(it)
            }
            View::Bignum(_) | View::Ratio(_) | View::Float(_) => {
                intake.part(value).map_or(Data::Other, Data::Real)
            }
            View::String(_) => Data::String(intake.text(value)?),
            View::Symbol(_) => Data::Symbol(intake.text(value)?),
            View::Keyword(_) => Data::Keyword(intake.text(value)?),
            View::Bytevector(_) => Data::Bytes(intake.bytes(value)?),
            View::Pair(pair) if !osier_stdlib::is_list(intake.cx, value)? => {
                Data::Pair(intake.part(pair.car())?, intake.part(pair.cdr())?)
            }
            View::Null | View::Pair(_) => Data::List(intake.part(value)?),
            View::Vector(_) => Data::Vector(intake.part(value)?),
            View::Table(_) => Data::Table(entries(value, intake)?),
            View::Record(record) => {
                Data::Record(record.record_type().name().into(), entries(value, intake)?)
            }
            View::Procedure(_) => Data::Procedure(intake.part(value)?),
            View::Native(native) => Data::Object(native.type_name()),
            _ => match value.cast::<osier_runtime::ErrorObject<'h>>() {
                Some(error) => {
                    Data::Error(intake.part(error.message())?, intake.part(error.irritants())?)
                }
                None => Data::Other,
            },
        })
    }
}

fn entries<'h, K: FromValue>(value: Raw<'h>, intake: &Intake<'h>) -> Result<Vec<(K, Value)>> {
    let entry = |(key, value)| Ok((intake.part(key)?, intake.part(value)?));
    intake.entries(value)?.into_iter().map(entry).collect()
}
