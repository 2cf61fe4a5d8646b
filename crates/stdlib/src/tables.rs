//! Hash tables: SRFI 69. What may have to call a table's procedures is in `tables.scm`.
//!
//! The private procedures that take a key first try without its hash. They decline, leaving the
//! checks and the calls to `%resolve-key`, unless the table has a standard equivalence.

use osier_runtime::table::{Equivalence, Key, Table, stable_hash};
use osier_runtime::{Bounds, Cx, Fault, Procedure, Result, Str, Symbol, Value, View, builtins};

#[cfg(feature = "libraries")]
use crate::default_comparator::default_key;
use crate::lists::building::PAIR_BYTES;
use crate::strings::selected;

/// The bound of a hash code when the program gives none.
const DEFAULT_BOUND: u64 = 1 << 31;

/// The standard equivalences, each with its procedure and the hash function that is made for it.
const STANDARD: [(Equivalence, &str, Option<&str>); 4] = [
    (Equivalence::Eq, "eq?", None),
    (Equivalence::Eqv, "eqv?", Some("hash-by-identity")),
    (Equivalence::Equal, "equal?", Some("hash")),
    (Equivalence::String, "string=?", Some("string-hash")),
];

fn standard_equivalence(procedure: Value<'_>) -> Option<Equivalence> {
    let name = procedure.cast::<Procedure<'_>>()?.builtin()?.name;
    STANDARD.iter().find(|(_, same, _)| *same == name).map(|standard| standard.0)
}

fn standard_hashing(procedure: Value<'_>) -> Option<Equivalence> {
    if procedure.as_pair().is_some() {
        return Some(Equivalence::Equal);
    }
    let name = procedure.cast::<Procedure<'_>>()?.builtin()?.name;
    STANDARD.iter().find(|(.., hash)| *hash == Some(name)).map(|standard| standard.0)
}

/// `code` is what the table's hash function gave, or a list of what to hash in the key's place, or
/// `#f` if the table hashes the key by itself.
fn exact_key<'h>(cx: Cx<'h>, table: Table<'h>, key: Value<'h>, code: Value<'h>) -> Result<Key<'h>> {
    let code = match code.view() {
        View::Bool(false) => None,
        View::Pair(stand_in) => return table.key_like(cx, key, stand_in.car()),
        View::Fixnum(code) => Some(code as u64),
        View::Bignum(code) => code.digits().first().copied(),
        _ => return Err(Fault::wrong_type(cx, "an exact integer as the hash code", code)),
    };
    table.exact_key(cx, key, code)
}

#[inline(always)]
pub(crate) fn resolve<'h>(
    cx: Cx<'h>,
    table: Value<'h>,
    key: Value<'h>,
    code: Option<Value<'h>>,
) -> Result<Option<(Table<'h>, Key<'h>)>> {
    Ok(match (table.cast::<Table<'h>>(), code) {
        (Some(table), _) if !table.is_custom() => Some((table, table.key(cx, key)?)),
        (Some(table), Some(code)) => Some((table, exact_key(cx, table, key, code)?)),
        #[cfg(feature = "libraries")]
        (Some(table), None) => default_key(cx, table, key)?.map(|key| (table, key)),
        _ => None,
    })
}

fn list_entries<'h>(
    cx: Cx<'h>,
    table: Table<'h>,
    item: impl Fn(Value<'h>, Value<'h>) -> Value<'h>,
) -> Result<Value<'h>> {
    cx.reserve(table.len() * PAIR_BYTES)?;
    table.entries().try_rfold(Value::NULL, |rest, (key, value)| {
        cx.charge(2).map(|()| cx.cons(item(key, value), rest).into())
    })
}

pub(crate) fn bounded_hash<'h>(
    cx: Cx<'h>,
    equivalence: Equivalence,
    obj: Value<'h>,
    bound: Option<Value<'h>>,
) -> Result<i64> {
    let bound = bound.map_or(Ok(DEFAULT_BOUND), |bound| match bound.view() {
        View::Fixnum(small @ 1..) => Ok(small as u64),
        View::Bignum(large) if !large.is_negative() => Ok(DEFAULT_BOUND),
        _ => Err(Fault::wrong_type(cx, "a positive exact integer", bound)),
    })?;
    Ok((stable_hash(cx, equivalence, obj)? % bound) as i64)
}

builtins!(
    /// The number of entries in table.
    #[name = "hash-table-size"]
    fn size<'h>(table: Table<'h>) -> usize {
        table.len()
    }

    /// The list of the keys of table, oldest first.
    #[name = "hash-table-keys"]
    fn keys<'h>(cx: Cx<'h>, table: Table<'h>) -> Result<Value<'h>> {
        list_entries(cx, table, |key, _| key)
    }

    /// The list of the values of table, in the order of its keys.
    #[name = "hash-table-values"]
    fn values<'h>(cx: Cx<'h>, table: Table<'h>) -> Result<Value<'h>> {
        list_entries(cx, table, |_, value| value)
    }

    /// A new association list of the entries of table, oldest first.
    #[name = "hash-table->alist"]
    fn to_alist<'h>(cx: Cx<'h>, table: Table<'h>) -> Result<Value<'h>> {
        list_entries(cx, table, |key, value| cx.cons(key, value).into())
    }

    /// A new table with the equivalence and the entries of table. It is always mutable.
    #[name = "hash-table-copy"]
    fn copy<'h>(cx: Cx<'h>, table: Table<'h>, _mutable: Option<Value<'h>>) -> Result<Table<'h>> {
        table.copy(cx)
    }

    /// Removes every entry from table.
    #[name = "hash-table-clear!"]
    fn clear<'h>(cx: Cx<'h>, table: Table<'h>) -> Result<()> {
        table.clear(cx)
    }

    /// A hash code below bound that is the same for objects that are `equal?`.
    #[name = "hash"]
    fn hash<'h>(cx: Cx<'h>, obj: Value<'h>, bound: Option<Value<'h>>) -> Result<i64> {
        bounded_hash(cx, Equivalence::Equal, obj, bound)
    }

    /// A hash code below bound that is the same for strings that are `string=?`.
    #[name = "string-hash"]
    pub(crate) fn string_hash<'h>(
        cx: Cx<'h>,
        string: Str<'h>,
        bound: Option<Value<'h>>,
        range: Bounds,
    ) -> Result<i64> {
        // In SRFI 13, zero asks for no bound.
        let bound = bound.filter(|&bound| bound != Value::count(0));
        bounded_hash(cx, Equivalence::String, selected(cx, string, range)?.into(), bound)
    }

    /// A hash code below bound that is the same for objects that are `eqv?`.
    #[name = "hash-by-identity"]
    fn hash_by_identity<'h>(cx: Cx<'h>, obj: Value<'h>, bound: Option<Value<'h>>) -> Result<i64> {
        bounded_hash(cx, Equivalence::Eqv, obj, bound)
    }

    /// Whether a table can compare keys as procedure does without calling it.
    #[name = "%native-equivalence"]
    fn is_native_equivalence<'h>(procedure: Value<'h>) -> bool {
        standard_equivalence(procedure).is_some()
    }

    /// Whether a table can hash keys as procedure does without calling it.
    #[name = "%native-hash?"]
    fn is_native_hash<'h>(procedure: Value<'h>) -> bool {
        standard_hashing(procedure).is_some()
    }

    /// An empty table with those procedures. For the default comparator, hash is a pair: the hash
    /// function, and a procedure from a key to the stand-in that the table hashes in its place.
    #[name = "%make-table"]
    fn make_table<'h>(cx: Cx<'h>, same: Value<'h>, hash: Value<'h>) -> Result<Table<'h>> {
        let standard = standard_equivalence(same);
        let equivalence = standard.or_else(|| standard_hashing(hash)).unwrap_or(Equivalence::Eq);
        let table = Table::new(cx, equivalence)?;
        table.set_procedures(cx, cx.cons(same, hash).into(), standard.is_none())?;
        Ok(table)
    }

    /// The pair of the procedures that table was made with. For a table that a host made, it is
    /// the position of its equivalence among `eq?`, `eqv?`, `equal?` and `string=?`.
    #[name = "%table-procedures"]
    fn procedures<'h>(table: Table<'h>) -> Value<'h> {
        match table.procedures() {
            Value::FALSE => Value::count(table.equivalence() as usize),
            procedures => procedures,
        }
    }

    /// Whether table has to call a procedure to compare keys.
    #[name = "%table-custom?"]
    fn is_custom<'h>(table: Table<'h>) -> bool {
        table.is_custom()
    }

    /// The keys of table that have the same hash code as key.
    #[name = "%table-candidates"]
    fn candidates<'h>(
        cx: Cx<'h>,
        table: Table<'h>,
        key: Value<'h>,
        code: Value<'h>,
    ) -> Result<Value<'h>> {
        table.candidates(cx, exact_key(cx, table, key, code)?)
    }

    /// The value of key, or else default. Declines by returning table.
    #[name = "%table-ref"]
    fn get<'h>(
        cx: Cx<'h>,
        table: Value<'h>,
        key: Value<'h>,
        default: Value<'h>,
        code: Option<Value<'h>>,
    ) -> Result<Value<'h>> {
        let Some((table, key)) = resolve(cx, table, key, code)? else { return Ok(table) };
        Ok(table.find(cx, key)?.unwrap_or(default))
    }

    /// Gives key that value. Declines by returning `#f`.
    #[name = "%table-set!"]
    fn set<'h>(
        cx: Cx<'h>,
        table: Value<'h>,
        key: Value<'h>,
        value: Value<'h>,
        code: Option<Value<'h>>,
    ) -> Result<Option<()>> {
        let resolved = resolve(cx, table, key, code)?;
        resolved.map(|(table, key)| table.insert(cx, key, value)).transpose()
    }

    /// Removes key. Declines by returning `#f`.
    #[name = "%table-delete!"]
    fn delete<'h>(
        cx: Cx<'h>,
        table: Value<'h>,
        key: Value<'h>,
        code: Option<Value<'h>>,
    ) -> Result<Option<()>> {
        let resolved = resolve(cx, table, key, code)?;
        resolved.map(|(table, key)| table.remove(cx, key).map(drop)).transpose()
    }

    /// Fails, saying that who found no entry for key.
    #[name = "%missing-key"]
    fn missing_key<'h>(cx: Cx<'h>, who: Symbol<'h>, key: Value<'h>) -> Result<()> {
        let message = format!("{}: the table has no key", who.name());
        Err(Fault::new("osier::run::missing_key", message)
            .with(cx, key)
            .with_help("pass a thunk to call in that case, or use the `/default` procedure"))
    }
);
