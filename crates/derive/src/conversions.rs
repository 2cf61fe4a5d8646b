//! `#[derive(IntoValue, FromValue)]`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Fields, Generics, Ident, Member, Result, Type, parse_quote};

use crate::functions::{first_argument, last_word};
use crate::options::Options;

const STRICT: &str = "deny_unknown_fields";

/// A struct, or one variant.
struct Shape<'a> {
    path: TokenStream,
    /// That of a variant.
    name: Option<String>,
    fields: &'a Fields,
    parts: Vec<Part<'a>>,
}

/// A field.
struct Part<'a> {
    member: Member,
    local: Ident,
    name: String,
    ty: &'a Type,
    options: Options,
}

fn shapes(input: &DeriveInput) -> Result<Vec<Shape<'_>>> {
    Options::of(&input.attrs, &[STRICT])?;
    match &input.data {
        Data::Struct(data) => Ok(vec![Shape::new(quote!(Self), None, &data.fields)?]),
        Data::Enum(data) => data
            .variants
            .iter()
            .map(|variant| {
                let (ident, options) = (&variant.ident, Options::of(&variant.attrs, &["name"])?);
                Shape::new(quote!(Self::#ident), Some(options.name(ident)), &variant.fields)
            })
            .collect(),
        Data::Union(data) => Err(Error::new(data.union_token.span, "a union cannot be converted")),
    }
}

fn bounded(generics: &Generics, bound: &TokenStream) -> Generics {
    let mut generics = generics.clone();
    generics.type_params_mut().for_each(|parameter| parameter.bounds.push(parse_quote!(#bound)));
    generics
}

pub fn into_value(input: &DeriveInput) -> Result<TokenStream> {
    let shapes = shapes(input)?;
    let (ident, generics) = (&input.ident, bounded(&input.generics, &quote!(::osier::IntoValue)));
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let (arms, inner) = (shapes.iter().map(Shape::give), wrapped_type(&shapes).into_iter());
    let mut cloning = generics.clone();
    // With `for`, a bound that does not hold is no error, and only keeps the `impl` from applying.
    let is_clone = parse_quote!(for<'clone> #ident #arguments: ::core::clone::Clone);
    cloning.make_where_clause().predicates.push(is_clone);
    let cloning = &cloning.where_clause;
    Ok(quote! {
        impl #parameters ::osier::IntoValue for &#ident #arguments #cloning {
            const MAY_BE_FALSE: bool = <#ident #arguments as ::osier::IntoValue>::MAY_BE_FALSE;

            fn into_value(self, cx: ::osier::convert::Cx<'_>) -> ::osier::Result<::osier::convert::Raw<'_>, ::osier::convert::Fault> {
                ::osier::IntoValue::into_value(<#ident #arguments as ::core::clone::Clone>::clone(self), cx)
            }
        }
        impl #parameters ::osier::IntoValue for #ident #arguments #bounds {
            #(const MAY_BE_FALSE: bool = <#inner as ::osier::IntoValue>::MAY_BE_FALSE;)*

            fn into_value(self, cx: ::osier::convert::Cx<'_>) -> ::osier::Result<::osier::convert::Raw<'_>, ::osier::convert::Fault> {
                match self { #(#arms)* }
            }
        }
    })
}

pub fn from_value(input: &DeriveInput) -> Result<TokenStream> {
    if let Some(lifetime) = input.generics.lifetimes().next() {
        return Err(Error::new_spanned(
            lifetime,
            "a value from a script is a copy, so it cannot borrow",
        ));
    }
    let shapes = shapes(input)?;
    let (ident, generics) = (&input.ident, bounded(&input.generics, &quote!(::osier::FromValue)));
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let is_strict = Options::of(&input.attrs, &[STRICT])?.flag(STRICT).is_some();
    let bodies = shapes.iter().map(|shape| shape.take(is_strict));
    let inner = wrapped_type(&shapes).into_iter();
    let body = match input.data {
        Data::Struct(_) => quote!(#(#bodies)*),
        _ => {
            let (names, indexes) = (shapes.iter().map(|it| &it.name), 0..shapes.len());
            let are_newtypes = shapes.iter().map(Shape::is_newtype);
            quote! {
                ::osier::convert::derived::variant(value, intake, &[#((#names, #are_newtypes)),*], |index, value| match index {
                    #(#indexes => { #bodies })*
                    _ => ::core::result::Result::Err(intake.refuse("a variant", value)),
                })
            }
        }
    };
    Ok(quote! {
        impl #parameters ::osier::FromValue for #ident #arguments #bounds {
            #(const MAY_BE_FALSE: bool = <#inner as ::osier::FromValue>::MAY_BE_FALSE;)*

            fn from_value<'h>(value: ::osier::convert::Raw<'h>, intake: &::osier::convert::Intake<'h>) -> ::osier::Result<Self, ::osier::convert::Fault> {
                #body
            }
        }
    })
}

/// What a newtype struct holds, unless that is boxed.
fn wrapped_type<'a>(shapes: &[Shape<'a>]) -> Option<&'a Type> {
    let [shape @ Shape { name: None, .. }] = shapes else { return None };
    shape
        .parts
        .first()
        .filter(|part| shape.is_newtype() && part.boxing().is_none())
        .map(|part| part.ty)
}

impl<'a> Shape<'a> {
    fn new(path: TokenStream, name: Option<String>, fields: &'a Fields) -> Result<Shape<'a>> {
        let parts =
            fields.iter().zip(fields.members()).enumerate().map(|(index, (field, member))| {
                let allowed: &[&str] =
                    if field.ident.is_some() { &["name", "default", "skip"] } else { &[] };
                let options = Options::of(&field.attrs, allowed)?;
                let name =
                    field.ident.as_ref().map_or(index.to_string(), |ident| options.name(ident));
                Ok(Part {
                    member,
                    local: format_ident!("field{index}", span = field.ty.span()),
                    name,
                    ty: &field.ty,
                    options,
                })
            });
        Ok(Shape { path, name, fields, parts: parts.collect::<Result<_>>()? })
    }

    fn is_newtype(&self) -> bool {
        matches!(self.fields, Fields::Unnamed(_)) && self.parts.len() == 1
    }

    fn shown(&self) -> impl Iterator<Item = &Part<'a>> {
        self.parts.iter().filter(|part| part.options.flag("skip").is_none())
    }

    /// The arm of a `match` that gives it.
    fn give(&self) -> TokenStream {
        let (names, values) = (self.shown().map(|it| &it.name), self.shown().map(Part::give));
        let content = match self.fields {
            Fields::Named(_) => {
                quote!(::osier::convert::derived::table(cx, &[#((#names, #values?)),*]))
            }
            _ if self.is_newtype() => quote!(#(#values)*),
            Fields::Unnamed(_) => quote!(cx.list(&[#(#values?),*])),
            Fields::Unit => quote!(::osier::IntoValue::into_value((), cx)),
        };
        let value = match (&self.name, self.fields) {
            (None, _) => content,
            (Some(name), Fields::Unit) => quote!(cx.symbol(#name).map(::core::convert::Into::into)),
            (Some(name), _) => quote!(::osier::convert::derived::table(cx, &[(#name, #content?)])),
        };
        let (path, members, locals) =
            (&self.path, self.shown().map(|it| &it.member), self.shown().map(|it| &it.local));
        quote!(#path { #(#members: #locals,)* .. } => #value,)
    }

    /// The statements that take it from `value`.
    fn take(&self, is_strict: bool) -> TokenStream {
        let (names, locals) = (self.shown().map(|it| &it.name), self.shown().map(|it| &it.local));
        let apart = match self.fields {
            Fields::Named(_) => {
                quote!(let [#(#locals),*] = ::osier::convert::derived::fields(value, intake, [#(#names),*], #is_strict)?;)
            }
            _ if self.is_newtype() => quote!(let #(#locals)* = value;),
            Fields::Unit if self.name.is_none() => quote!(let _ = (value, intake);),
            _ => quote!(let [#(#locals),*] = intake.exactly(value)?;),
        };
        let (path, members) = (&self.path, self.parts.iter().map(|it| &it.member));
        let values = self.parts.iter().map(|part| part.take(self.is_newtype()));
        quote!(#apart ::core::result::Result::Ok(#path { #(#members: #values),* }))
    }
}

/// How a field holds a `Box`. No conversion can be implemented for every `Box`, since another crate
/// may make one an `Object`.
enum Boxing {
    Plain,
    Optional,
}

impl Part<'_> {
    fn boxing(&self) -> Option<Boxing> {
        match (last_word(self.ty).as_str(), last_word(first_argument(self.ty)?).as_str()) {
            ("Box", _) => Some(Boxing::Plain),
            ("Option", "Box") => Some(Boxing::Optional),
            _ => None,
        }
    }

    fn give(&self) -> TokenStream {
        let (local, cx) = (&self.local, quote!(cx));
        let value = match self.boxing() {
            Some(Boxing::Plain) => quote!(*#local),
            Some(Boxing::Optional) => quote!(#local.map(|boxed| *boxed)),
            None => quote!(#local),
        };
        quote_spanned!(self.ty.span()=> ::osier::convert::derived::part(#cx, #value))
    }

    fn take(&self, is_whole: bool) -> TokenStream {
        let (Part { local, name, ty, .. }, intake) = (self, quote!(intake));
        if self.options.flag("skip").is_some() {
            return quote_spanned!(ty.span()=> <#ty as ::core::default::Default>::default());
        }
        let taken = if self.boxing().is_some() { quote!(_) } else { quote!(#ty) };
        let default = match self.options.flag("default") {
            Some(_) if let Some(path) = self.options.text("default") => {
                path.parse::<syn::Path>().map_or_else(
                    Error::into_compile_error,
                    |path| quote!(::core::option::Option::Some(#path)),
                )
            }
            Some(span) => {
                quote_spanned!(span=> ::core::option::Option::Some(::core::default::Default::default))
            }
            None => quote!(::core::option::Option::None),
        };
        let value = match self.member {
            Member::Named(_) => {
                quote_spanned!(ty.span()=> ::osier::convert::derived::field::<#taken>(#local, #intake, #name, #default)?)
            }
            _ if is_whole => quote_spanned!(ty.span()=> #intake.part::<#taken>(#local)?),
            Member::Unnamed(syn::Index { index, .. }) => {
                let index = index as usize;
                quote_spanned!(ty.span()=> #intake.item::<#taken>(#index, #local)?)
            }
        };
        match self.boxing() {
            Some(Boxing::Plain) => quote!(::std::boxed::Box::new(#value)),
            Some(Boxing::Optional) => {
                quote!(::core::option::Option::map(#value, ::std::boxed::Box::new))
            }
            None => value,
        }
    }
}
