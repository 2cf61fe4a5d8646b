//! Symbols and keywords. They are interned in each heap, never move, and are collected.

use std::hash::BuildHasher;

use hashbrown::HashTable;

use crate::cx::Cx;
use crate::fault::Result;
use crate::layout::{Kind, Object};
use crate::value::Value;
use crate::word::{Tag, Word};

const LENGTH: usize = 0;
const HASH: usize = 1;
const TEXT: usize = 2;

/// A heap's symbols and keywords. The table does not keep them alive.
pub(crate) type Symbols = HashTable<Word>;

typed_value!(
    /// A symbol.
    Symbol,
    "a symbol",
    Symbol
);

typed_value!(
    /// A keyword, such as `#:name`.
    Keyword,
    "a keyword",
    Keyword
);

impl<'h> Symbol<'h> {
    /// Its name.
    #[inline]
    pub fn name(self) -> &'h str {
        // SAFETY: this is a live symbol.
        unsafe { name_of(self.object()) }
    }
}

impl<'h> Keyword<'h> {
    /// Its name, without the prefix.
    #[inline]
    pub fn name(self) -> &'h str {
        // SAFETY: this is a live keyword.
        unsafe { name_of(self.object()) }
    }
}

/// # Safety
/// `object` is a symbol or a keyword that lives for `'h`.
#[inline]
unsafe fn name_of<'h>(object: Object) -> &'h str {
    // SAFETY: the text was copied from a `str` and never changes.
    unsafe {
        let length = object.field(LENGTH).index();
        str::from_utf8_unchecked(std::slice::from_raw_parts(object.slot(TEXT).cast(), length))
    }
}

/// # Safety
/// `symbol` is a live symbol or keyword.
unsafe fn symbol_hash(symbol: Word) -> u64 {
    // SAFETY: both kinds have this field.
    unsafe { Object(symbol.untag(Tag::Object)).field(HASH).0 }
}

impl<'h> Cx<'h> {
    /// The symbol with that name.
    #[inline]
    pub fn symbol(self, name: &str) -> Result<Symbol<'h>> {
        self.intern(Kind::Symbol, name).map(Symbol)
    }

    /// A new symbol that differs from every other, even one of the same name.
    pub fn uninterned_symbol(self, name: &str) -> Result<Symbol<'h>> {
        self.named(Kind::Symbol, name, self.0.hasher.hash_one(name)).map(Symbol)
    }

    /// The keyword with that name.
    pub fn keyword(self, name: &str) -> Result<Keyword<'h>> {
        self.intern(Kind::Keyword, name).map(Keyword)
    }

    fn intern(self, kind: Kind, name: &str) -> Result<Value<'h>> {
        self.charge(name.len() / 16)?;
        let hash = self.0.hasher.hash_one(name);
        // SAFETY: the tables hold live symbols and keywords only.
        let matches = |&word: &Word| unsafe {
            Object::of_kind(word, kind).is_some_and(|object| name_of(object) == name)
        };
        let frozen = self.0.ancestors.iter().find_map(|frozen| frozen.symbols.find(hash, matches));
        if let Some(&word) = frozen.or(self.0.symbols.borrow().find(hash, matches)) {
            // SAFETY: as above.
            return Ok(unsafe { Value::from_word(word) });
        }
        let symbol = self.named(kind, name, hash)?;
        // SAFETY: as above.
        let rehash = |&symbol: &Word| unsafe { symbol_hash(symbol) };
        self.0.symbols.borrow_mut().insert_unique(hash, symbol.word(), rehash);
        Ok(symbol)
    }

    fn named(self, kind: Kind, name: &str, hash: u64) -> Result<Value<'h>> {
        self.reserve(name.len())?;
        // SAFETY: it is filled below.
        let object =
            unsafe { self.0.allocate_pinned(kind, TEXT + name.len().div_ceil(size_of::<Word>())) }?;
        // SAFETY: the object is fresh and has room for the name.
        unsafe {
            object.init(LENGTH, Word::count(name.len()));
            object.init(HASH, Word(hash));
            object.slot(TEXT).cast::<u8>().copy_from_nonoverlapping(name.as_ptr(), name.len());
            Ok(self.finish(object, kind))
        }
    }
}
