//! The derives and attributes of the crate `osier`, which re-exports them.
//!
//! This crate is internal: use them from there.
//!
//! They take Rust items, and give the calls of `Class` and `Module` that a host could write by hand.
//! Every name becomes Scheme's kebab-case, unless `#[osier(name = "…")]` gives another.

#![forbid(unsafe_code)]

mod conversions;
mod functions;
mod object;
mod options;

use proc_macro::TokenStream;
use quote::ToTokens;
use syn::parse_macro_input;

/// Gives a struct or an enum to scripts as a copy, in plain data.
///
/// | Rust | Script |
/// |---|---|
/// | A struct with named fields | A hash table with strings as keys |
/// | A newtype | What it holds |
/// | A tuple struct | A list |
/// | A unit variant | A symbol |
/// | Any other variant | A hash table with one entry |
///
/// A field or a variant takes `#[osier(name = "…")]`, and a named field `#[osier(skip)]`.
#[proc_macro_derive(IntoValue, attributes(osier))]
pub fn into_value(input: TokenStream) -> TokenStream {
    finish(conversions::into_value(&parse_macro_input!(input)))
}

/// Takes a struct or an enum from the data that [`IntoValue`](macro@IntoValue) gives.
///
/// Fields may also come as an association list or a record, and a variant as a list such as
/// `(move 1 2)`. An `Option` may be left out, and so may a field with `#[osier(default)]`. A key that is
/// no field is passed over, unless it looks like a slip for one that is missing.
#[proc_macro_derive(FromValue, attributes(osier))]
pub fn from_value(input: TokenStream) -> TokenStream {
    finish(conversions::from_value(&parse_macro_input!(input)))
}

/// Lets scripts hold values of a type, read and assign its `pub` fields, and call its [`macro@methods`].
///
/// | `#[osier(…)]` | On | Means |
/// |---|---|---|
/// | `name = "…"` | The type, a field | What scripts call it |
/// | `eq`, `hash`, `ord`, `display` | The type | Scripts use its `PartialEq`, `Hash`, `PartialOrd` or `Display` |
/// | `save` | The type | `Engine::save` takes it, by its `Serialize` and `Deserialize` |
/// | `heap_size = "path"` | The type | That function of `&Self` tells the bytes that it owns |
/// | `readonly` | A field | Scripts can read it, even if it is private, and cannot assign it |
/// | `skip` | A field | Scripts do not see it |
///
/// Reading a field gives a copy. `(set! enemy.position.x 9)` writes through, and a method that would
/// change only the copy is an error.
#[proc_macro_derive(Object, attributes(osier))]
pub fn object(input: TokenStream) -> TokenStream {
    finish(object::derive(&parse_macro_input!(input)))
}

/// Lets scripts call the functions of one `impl` block of a type that derives [`Object`](macro@Object).
///
/// One with `self` is a method. `new` becomes a procedure with the name of the type, and any other
/// gets that name as a prefix; `Engine::register_class` defines those. Doc comments and the names of
/// parameters go with them. A `&mut Context` or an `AsyncContext` stands first after `self`, and so does
/// lent state, which is marked `#[osier(lent)]`.
///
/// | `#[osier(…)]` | Means |
/// |---|---|
/// | `name = "…"` | What scripts call it |
/// | `get`, `set` | It reads or assigns an attribute. A `set_` in front of its name is dropped |
/// | `overload = "+"` | It stands in for that standard procedure: see `Class::overload` |
/// | `items` | It gives what `map`, `for-each`, `filter` and their kin go through, and is a method too |
/// | `skip` | Scripts do not see it |
#[proc_macro_attribute]
pub fn methods(options: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(options as syn::parse::Nothing);
    let mut block: syn::ItemImpl = parse_macro_input!(item);
    let added = functions::methods(&mut block);
    [block.into_token_stream().into(), finish(added)].into_iter().collect()
}

/// Adds to a Rust module `pub fn module() -> osier::Module`, which has its `pub` functions and
/// constants, and its `pub` types that derive [`Object`](macro@Object).
///
/// Doc comments and the names of parameters go with them. A function or a constant takes
/// `#[osier(name = "…")]` and `#[osier(skip)]`, and a parameter for lent state `#[osier(lent)]`.
#[proc_macro_attribute]
pub fn module(options: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(options as syn::parse::Nothing);
    let mut module: syn::ItemMod = parse_macro_input!(item);
    let errors = functions::module(&mut module).map(|()| proc_macro2::TokenStream::new());
    [module.into_token_stream().into(), finish(errors)].into_iter().collect()
}

fn finish(outcome: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    outcome.unwrap_or_else(syn::Error::into_compile_error).into()
}
