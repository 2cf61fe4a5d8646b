//! What SRFI 125 and the sets need of a table beyond SRFI 69.

use osier_runtime::table::Table;
use osier_runtime::{Cx, Fault, Result, Value, builtins};

use crate::tables::resolve;

builtins!(
    /// Whether table can be changed, as all can but those of a snapshot.
    #[name = "hash-table-mutable?"]
    fn is_mutable<'h>(cx: Cx<'h>, table: Table<'h>) -> bool {
        !cx.is_frozen(table.value())
    }

    /// Removes the newest entry of table, and gives two values: its key and its value.
    #[name = "hash-table-pop!"]
    fn pop<'h>(cx: Cx<'h>, table: Table<'h>) -> Result<Value<'h>> {
        let empty = || Fault::wrong_type(cx, "a hash table with an entry", table.value());
        cx.values(&table.pop(cx)?.ok_or_else(empty)?)
    }

    /// The table's own key that is the same as key, or else default. code is `%resolve-key`'s.
    #[name = "%table-key"]
    fn own_key<'h>(
        cx: Cx<'h>,
        table: Value<'h>,
        key: Value<'h>,
        default: Value<'h>,
        code: Value<'h>,
    ) -> Result<Value<'h>> {
        let Some((table, key)) = resolve(cx, table, key, Some(code))? else { return Ok(default) };
        Ok(table.find_key(cx, key)?.unwrap_or(default))
    }
);
