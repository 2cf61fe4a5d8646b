//! Symbols and keywords.

use osier_runtime::{Cx, Fault, Keyword, Result, Str, Symbol, Value, View, builtins};

use crate::chain::chain;
use crate::strings::buffer::Buffer;

/// How many symbols `gensym` has made. It numbers them, so that their names differ too.
#[derive(Default)]
pub(crate) struct Generated {
    pub count: u64,
    /// What tells them from those of other engines, once this one is [isolated](crate::isolate).
    pub series: Option<u64>,
}

builtins!(
    /// Whether the symbols are all the same.
    #[name = "symbol=?"]
    fn equal<'h>(cx: Cx<'h>, symbol1: Symbol<'h>, symbol2: &[Value<'h>]) -> Result<bool> {
        chain(cx, symbol1, symbol2, |a, b| Ok(a == b))
    }

    /// Whether the name of each symbol comes before that of the next.
    #[name = "symbol<?"]
    fn less<'h>(cx: Cx<'h>, symbol1: Symbol<'h>, symbol2: &[Value<'h>]) -> Result<bool> {
        chain(cx, symbol1, symbol2, |a, b| {
            cx.charge(a.name().len().min(b.name().len()) / 16)?;
            Ok(a.name() < b.name())
        })
    }

    /// The name of `symbol`, as a new string.
    #[name = "symbol->string"]
    fn symbol_to_string<'h>(symbol: Symbol<'h>) -> &'h str {
        symbol.name()
    }

    /// The symbol whose name is `string`.
    #[name = "string->symbol"]
    fn string_to_symbol<'h>(cx: Cx<'h>, string: Str<'h>) -> Result<Symbol<'h>> {
        cx.symbol(Buffer::of(cx, string)?.as_str())
    }

    /// The symbol whose name is the names of the symbols joined.
    #[name = "symbol-append"]
    fn append<'h>(cx: Cx<'h>, symbol: &[Value<'h>]) -> Result<Symbol<'h>> {
        let mut name = Buffer::new(cx);
        for &part in symbol {
            name.push_str(cx.expect::<Symbol<'h>>(part)?.name())?;
        }
        cx.symbol(name.as_str())
    }

    /// A symbol that is no other symbol. Its name starts with `prefix`, a string or a symbol.
    #[name = "gensym"]
    pub(crate) fn gensym<'h>(cx: Cx<'h>, prefix: Option<Value<'h>>) -> Result<Symbol<'h>> {
        let mut name = Buffer::new(cx);
        match prefix.map(|prefix| (prefix, prefix.view())) {
            None => name.push('g')?,
            Some((_, View::Symbol(symbol))) => name.push_str(symbol.name())?,
            Some((_, View::String(string))) => name.push_range(string, 0..string.len())?,
            Some((other, _)) => return Err(Fault::wrong_type(cx, "a string or a symbol", other)),
        }
        let Generated { count, series } = &mut *cx.state();
        *count += 1;
        name.push_str(&match series {
            Some(series) => format!("%{series}.{count}"),
            None => format!("%{count}"),
        })?;
        cx.uninterned_symbol(name.as_str())
    }

    /// The name of `keyword` without its `#:`, as a new string.
    #[name = "keyword->string"]
    fn keyword_to_string<'h>(keyword: Keyword<'h>) -> &'h str {
        keyword.name()
    }

    /// The keyword whose name is `string`.
    #[name = "string->keyword"]
    fn string_to_keyword<'h>(cx: Cx<'h>, string: Str<'h>) -> Result<Keyword<'h>> {
        cx.keyword(Buffer::of(cx, string)?.as_str())
    }

    /// The symbol with the name of `keyword`.
    #[name = "keyword->symbol"]
    fn keyword_to_symbol<'h>(cx: Cx<'h>, keyword: Keyword<'h>) -> Result<Symbol<'h>> {
        cx.symbol(keyword.name())
    }

    /// The keyword with the name of `symbol`.
    #[name = "symbol->keyword"]
    fn symbol_to_keyword<'h>(cx: Cx<'h>, symbol: Symbol<'h>) -> Result<Keyword<'h>> {
        cx.keyword(symbol.name())
    }
);
