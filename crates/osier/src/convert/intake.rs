//! Taking a script's data apart, within the engine's limits.

use std::cell::Cell;

use osier_reader::grow_stack;
use osier_runtime::table::{Equivalence, Table};
use osier_runtime::{Cx, Fault, Result, Value as Raw, View};

use super::{FromValue, path};
use crate::errors;

/// About how many bytes an item takes up on the host's side, apart from its text.
const ITEM_BYTES: usize = 32;

/// Rust drops, clones and prints its data by recursion, so it must not be given any depth.
pub(crate) const MAX_DEPTH: usize = 256;

/// One conversion to Rust. It takes values apart within the engine's limits.
///
/// A small value can hold one big part a million times, and Rust gets a copy of each. So all that
/// is copied must fit in the memory limit together.
pub struct Intake<'h> {
    pub(crate) cx: Cx<'h>,
    bytes: Cell<usize>,
    depth: Cell<usize>,
}

impl<'h> Intake<'h> {
    #[inline]
    pub(crate) fn new(cx: Cx<'h>) -> Self {
        Intake { cx, bytes: Cell::new(0), depth: Cell::new(0) }
    }

    /// Converts a part of a value. Data that is circular or too deep is an error.
    #[inline]
    pub fn part<T: FromValue>(&self, value: Raw<'h>) -> Result<T> {
        let depth = self.depth.get();
        if depth >= MAX_DEPTH {
            return Err(errors::too_deep(MAX_DEPTH));
        }
        self.depth.set(depth + 1);
        let convert = || T::from_value(value, self);
        let part = if depth < 4 { convert() } else { grow_stack(convert) };
        self.depth.set(depth);
        part
    }

    /// As [`Intake::part`], for the item at `index` of a sequence. An error has that in its path.
    #[inline]
    pub fn item<T: FromValue>(&self, index: usize, item: Raw<'h>) -> Result<T> {
        self.part(item).map_err(|fault| path::in_item(self.cx, fault, index, item))
    }

    /// As [`Intake::part`], for the value of one of the [entries](Intake::entries). An error has the
    /// key in its path.
    #[inline]
    pub fn entry<T: FromValue>(&self, key: Raw<'h>, value: Raw<'h>) -> Result<T> {
        self.part(value).map_err(|fault| path::in_entry(self.cx, fault, (key, value)))
    }

    /// Pays for `bytes` that are about to be copied.
    #[inline]
    pub(crate) fn account(&self, bytes: usize) -> Result<()> {
        self.bytes.set(self.bytes.get().saturating_add(bytes));
        self.cx.reserve(self.bytes.get())?;
        self.cx.charge(bytes / ITEM_BYTES)
    }

    /// How many bytes have been copied so far.
    #[cfg(feature = "serde")]
    pub(crate) fn copied(&self) -> usize {
        self.bytes.get()
    }

    /// Notes that all but the first `copied` bytes have been dropped.
    #[cfg(feature = "serde")]
    pub(crate) fn rewind(&self, copied: usize) {
        self.bytes.set(copied);
    }

    /// The error that `value` is not what was `expected`, which is a phrase such as "a colour".
    #[cold]
    pub fn refuse(&self, expected: &str, value: Raw<'h>) -> Fault {
        Fault::wrong_type(self.cx, expected, value)
    }

    /// The characters of a string, or the name of a symbol or a keyword.
    pub(crate) fn text(&self, value: Raw<'h>) -> Result<String> {
        match value.view() {
            View::String(string) => {
                self.account(string.len())?;
                let mut text = String::with_capacity(string.len());
                string.push_to(&mut text);
                Ok(text)
            }
            View::Symbol(symbol) => self.copy(symbol.name()),
            View::Keyword(keyword) => self.copy(keyword.name()),
            _ => Err(self.refuse("a string", value)),
        }
    }

    fn copy(&self, name: &str) -> Result<String> {
        self.account(name.len()).map(|()| name.into())
    }

    /// `value`, or Scheme's like of it if it is one of zLisp's collections, which are records.
    pub(crate) fn plain(&self, value: Raw<'h>) -> Result<Raw<'h>> {
        #[cfg(feature = "dialects")]
        if let View::Record(_) = value.view() {
            return osier_eval::Language::export(&osier_zlisp::ZLisp, self.cx, value);
        }
        Ok(value)
    }

    pub(crate) fn bytes(&self, value: Raw<'h>) -> Result<Vec<u8>> {
        let View::Bytevector(bytes) = value.view() else {
            return Err(self.refuse("a bytevector", value));
        };
        self.account(bytes.len())?;
        Ok(bytes.read(<[u8]>::to_vec))
    }

    /// The items of a sequence of any kind.
    pub fn items(&self, value: Raw<'h>) -> Result<Vec<Raw<'h>>> {
        let value = self.plain(value)?;
        let pay = |count: usize| self.account(count.saturating_mul(ITEM_BYTES));
        match value.view() {
            View::Vector(vector) => pay(vector.len()).map(|()| vector.iter().collect()),
            View::Values(values) => pay(values.len()).map(|()| values.iter().collect()),
            View::Bytevector(bytes) => {
                pay(bytes.len())?;
                Ok(self.bytes(value)?.into_iter().map(|byte| Raw::count(byte.into())).collect())
            }
            View::Null | View::Pair(_) => {
                self.cx.elements(value).map(|item| pay(1).and(item)).collect()
            }
            _ => Err(self.refuse("a list or a vector", value)),
        }
    }

    /// The items of a sequence that must have `count` of them. Two may also be a pair.
    pub(crate) fn counted(&self, value: Raw<'h>, count: usize) -> Result<Vec<Raw<'h>>> {
        let items = match value.as_pair() {
            Some(pair) if !matches!(pair.cdr().view(), View::Null | View::Pair(_)) => {
                vec![pair.car(), pair.cdr()]
            }
            _ => self.items(value)?,
        };
        if items.len() != count {
            return Err(self.refuse(&format!("a list of length {count}"), value));
        }
        Ok(items)
    }

    #[doc(hidden)]
    pub fn exactly<const N: usize>(&self, value: Raw<'h>) -> Result<[Raw<'h>; N]> {
        let items = self.counted(value, N)?;
        Ok(std::array::from_fn(|index| items[index]))
    }

    /// The keys and values of a hash table, a record or an association list.
    pub fn entries(&self, value: Raw<'h>) -> Result<Vec<(Raw<'h>, Raw<'h>)>> {
        let value = self.plain(value)?;
        let refusal = || self.refuse("a hash table, a record or an association list", value);
        let entries: Vec<_> = match (value.cast::<Table<'h>>(), value.view()) {
            (Some(table), _) => table.entries().collect(),
            (_, View::Record(record)) => {
                record.record_type().field_names().iter().zip(record.fields()).collect()
            }
            (_, View::Null | View::Pair(_)) => {
                // Of the entries with one key, the first counts.
                let firsts = Table::new(self.cx, Equivalence::Equal)?;
                for item in self.items(value)? {
                    let entry = item.as_pair().ok_or_else(refusal)?;
                    if firsts.get(self.cx, entry.car())?.is_none() {
                        firsts.set(self.cx, entry.car(), entry.cdr())?;
                    }
                }
                firsts.entries().collect()
            }
            _ => return Err(refusal()),
        };
        self.account(entries.len().saturating_mul(2 * ITEM_BYTES))?;
        Ok(entries)
    }
}
