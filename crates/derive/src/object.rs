//! `#[derive(Object)]`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Field, Path, Result, Visibility};

use crate::options::Options;

/// Each option of a type, and the method of `Class` that it calls.
const TRAITS: [(&str, &str); 5] = [
    ("eq", "equality"),
    ("hash", "hashing"),
    ("ord", "ordering"),
    ("display", "display"),
    ("save", "saving"),
];

pub fn derive(input: &DeriveInput) -> Result<TokenStream> {
    if let Some(lifetime) = input.generics.lifetimes().next() {
        return Err(Error::new_spanned(
            lifetime,
            "an object cannot borrow; lend it with `Engine::lend_borrowing`",
        ));
    }
    let options =
        Options::of(&input.attrs, &["name", "eq", "hash", "ord", "display", "save", "heap_size"])?;
    let fields = match &input.data {
        Data::Struct(data) => data.fields.iter().map(field).collect::<Result<_>>()?,
        _ => TokenStream::new(),
    };
    let traits = TRAITS.iter().filter_map(|(option, method)| {
        let span = options.flag(option)?;
        let (class, method) = (quote!(class), syn::Ident::new(method, span));
        Some(quote_spanned!(span=> ::osier::Class::<Self>::#method(::core::convert::identity(#class));))
    });
    let heap_size =
        options.text("heap_size").map(|path| path.parse::<Path>()).transpose()?.into_iter();
    let (ident, name) = (&input.ident, options.name(&input.ident));
    let (parameters, arguments, bounds) = input.generics.split_for_impl();
    Ok(quote! {
        impl #parameters ::osier::Object for #ident #arguments #bounds {
            const NAME: &'static str = #name;

            fn describe(class: &mut ::osier::Class<Self>) {
                use ::osier::__NoMethods as _;
                #fields
                #(#traits)*
                Self::__osier_methods(class);
            }

            #(fn heap_size(&self) -> usize { #heap_size(self) })*
        }
    })
}

fn field(field: &Field) -> Result<TokenStream> {
    let options = Options::of(&field.attrs, &["name", "readonly", "skip"])?;
    let is_readonly = options.flag("readonly").is_some();
    let is_visible = is_readonly || matches!(field.vis, Visibility::Public(_));
    let Some(ident) = field.ident.as_ref().filter(|_| is_visible && options.flag("skip").is_none())
    else {
        return match options.flag("name").or(options.flag("readonly")) {
            Some(span) => {
                Err(Error::new(span, "scripts see only named fields that are `pub` or `readonly`"))
            }
            None => Ok(TokenStream::new()),
        };
    };
    let (name, ty, class) = (options.name(ident), &field.ty, quote!(class));
    let setter = (!is_readonly).then(|| quote_spanned!(ty.span()=> #class.field_setter::<#ty>(#name, |it, value| it.#ident = value);));
    Ok(
        quote_spanned!(ty.span()=> #class.field::<#ty>(#name, |it| ::core::clone::Clone::clone(&it.#ident)); #setter),
    )
}
