//! `#[methods]` and `#[module]`.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{
    Attribute, Error, FnArg, GenericArgument, ImplItem, Item, ItemImpl, ItemMod, Pat, PatType,
    PathArguments, Result, ReturnType, Signature, Type, Visibility, parse_quote,
};

use crate::options::{Options, doc, kebab};

/// Collects every outcome before it looks at any, so that all `#[osier]` attributes get removed.
fn all(outcomes: impl Iterator<Item = Result<TokenStream>>) -> Result<TokenStream> {
    Vec::from_iter(outcomes).into_iter().collect()
}

/// Gives a second block, which declares the functions of `block`.
pub fn methods(block: &mut ItemImpl) -> Result<TokenStream> {
    let declarations = all(block.items.iter_mut().map(|item| match item {
        ImplItem::Fn(function) => method(&mut function.attrs, &function.sig)
            .and_then(|it| unmark(&mut function.sig).map(|()| it)),
        ImplItem::Const(constant) => associated_constant(constant),
        _ => Ok(TokenStream::new()),
    }))?;
    if block.trait_.is_some() {
        return Err(Error::new(
            block.impl_token.span,
            "`methods` is for a type's own `impl`, not a trait's",
        ));
    }
    let (ty, (parameters, _, bounds)) = (&block.self_ty, block.generics.split_for_impl());
    Ok(quote! {
        impl #parameters #ty #bounds {
            #[doc(hidden)]
            pub fn __osier_methods(class: &mut ::osier::Class<Self>) {
                #declarations
            }
        }
    })
}

/// A public one becomes a function, so that each use gets a value of its own to change.
fn associated_constant(constant: &mut syn::ImplItemConst) -> Result<TokenStream> {
    let options = Options::take(&mut constant.attrs, &["skip"])?;
    if options.flag("skip").is_some() || !matches!(constant.vis, Visibility::Public(_)) {
        return Ok(TokenStream::new());
    }
    let (ident, conditions) = (&constant.ident, conditions(&constant.attrs));
    let name = kebab(ident);
    let call =
        quote!(function(&[<Self as ::osier::Object>::NAME, #name].join("-"), || Self::#ident));
    let call = placed(call, ident);
    Ok(quote!(#(#conditions)* class.#call;))
}

fn method(attributes: &mut Vec<Attribute>, signature: &Signature) -> Result<TokenStream> {
    let options = Options::take(attributes, &["name", "get", "set", "overload", "items", "skip"])?;
    if options.flag("skip").is_some() {
        return Ok(TokenStream::new());
    }
    let (ident, class) = (&signature.ident, quote!(class));
    let (function, name) =
        (wrapped(quote!(Self::#ident), attributes, signature)?, options.name(ident));
    let mut roles = ["get", "set", "items", "overload"]
        .into_iter()
        .filter_map(|it| Some((it, options.flag(it)?)));
    let (role, receiver) = (roles.next(), signature.receiver());
    if let Some((_, span)) = roles.next() {
        return Err(Error::new(
            span,
            "a function is only one of `get`, `set`, `items` and `overload`",
        ));
    }
    let is_changing = receiver.is_some_and(|it| is_mutable(&receiver_type(it)));
    let (is_sync, owning) = (signature.asyncness.is_none(), owning(signature));
    let is_simple = is_sync && lead(signature).is_none();
    let call = match (role, signature.inputs.len()) {
        (Some(("get", _)), 1) if receiver.is_some() && !is_changing && is_sync => {
            quote!(attribute(#name, |it| it.#ident() #owning))
        }
        (Some(("items", _)), 1) if receiver.is_some() && !is_changing && is_sync => {
            let collected = quote!(::std::vec::Vec::from_iter(it.#ident() #owning));
            let items = placed(quote!(items(|it| it.#ident() #owning)), ident);
            let method = placed(quote!(method(#name, |it: &Self| #collected)), ident);
            let conditions = conditions(attributes);
            return Ok(quote!(#(#conditions)* { #class.#items; #class.#method; }));
        }
        (Some(("get" | "items", span)), _) => {
            return Err(Error::new(span, "this is for a function of `&self` alone"));
        }
        (Some(("set", _)), 2) if is_changing && is_simple => {
            let name = name.strip_prefix("set-").unwrap_or(&name);
            quote!(setter(#name, #function))
        }
        (Some(("set", span)), _) => {
            return Err(Error::new(span, "a setter takes `&mut self` and one value"));
        }
        (Some((_, span)), _) => match options.text("overload") {
            Some(procedure) if is_simple || procedure.value() == "apply" => {
                quote!(overload(#procedure, #function))
            }
            _ => return Err(Error::new(span, "only `apply` may be async or take a context")),
        },
        (None, _) if is_changing && is_simple => quote!(method_mut(#name, #function)),
        (None, _) if receiver.is_some() => quote!(method(#name, #function)),
        (None, _) if options.text("name").is_some() => quote!(function(#name, #function)),
        (None, _) if ident == "new" => quote!(function(<Self as ::osier::Object>::NAME, #function)),
        (None, _) => {
            quote!(function(&[<Self as ::osier::Object>::NAME, #name].join("-"), #function))
        }
    };
    let (call, conditions) = (placed(call, ident), conditions(attributes));
    Ok(quote!(#(#conditions)* #class.#call;))
}

/// Adds the function `module` to `module`.
pub fn module(module: &mut ItemMod) -> Result<()> {
    let Some((_, items)) = &mut module.content else {
        return Err(Error::new_spanned(module, "`module` needs the items between braces"));
    };
    let members = all(items.iter_mut().map(member))?;
    items.push(parse_quote! {
        /// This module, for scripts.
        pub fn module() -> ::osier::Module {
            let module = ::osier::Module::new();
            #members
            module
        }
    });
    Ok(())
}

fn member(item: &mut Item) -> Result<TokenStream> {
    let options = match item {
        Item::Fn(syn::ItemFn { attrs, .. }) | Item::Const(syn::ItemConst { attrs, .. }) => {
            Options::take(attrs, &["name", "skip"])?
        }
        _ => Options::of(&[], &[])?,
    };
    let (call, visibility, attributes) = match item {
        _ if options.flag("skip").is_some() => return Ok(TokenStream::new()),
        Item::Fn(it) if matches!(it.vis, Visibility::Public(_)) => {
            let name = options.name(&it.sig.ident);
            let function = wrapped(it.sig.ident.to_token_stream(), &it.attrs, &it.sig)?;
            unmark(&mut it.sig)?;
            (placed(quote!(function(#name, #function)), &it.sig.ident), &it.vis, &it.attrs)
        }
        Item::Const(it) => {
            let (name, ident) = (options.name(&it.ident), &it.ident);
            (quote_spanned!(it.ty.span()=> value(#name, #ident)), &it.vis, &it.attrs)
        }
        Item::Struct(syn::ItemStruct { attrs, vis, ident, .. })
        | Item::Enum(syn::ItemEnum { attrs, vis, ident, .. })
            if derives_object(attrs) =>
        {
            (quote!(class::<#ident>()), &*vis, &*attrs)
        }
        _ => return Ok(TokenStream::new()),
    };
    let (is_public, conditions) =
        (matches!(visibility, Visibility::Public(_)), conditions(attributes));
    Ok(if is_public {
        quote!(#(#conditions)* let module = module.#call;)
    } else {
        TokenStream::new()
    })
}

fn derives_object(attributes: &[Attribute]) -> bool {
    let lists = attributes
        .iter()
        .filter(|it| it.path().is_ident("derive"))
        .filter_map(|it| it.meta.require_list().ok());
    lists.flat_map(|list| list.tokens.clone()).any(|token| token.to_string() == "Object")
}

fn conditions(attributes: &[Attribute]) -> Vec<&Attribute> {
    attributes.iter().filter(|it| it.path().is_ident("cfg")).collect()
}

/// `tokens`, of which the compiler will blame the outermost on `ident`.
fn placed(tokens: TokenStream, ident: &syn::Ident) -> TokenStream {
    let place = |mut token: proc_macro2::TokenTree| {
        token.set_span(ident.span());
        token
    };
    tokens.into_iter().map(place).collect()
}

fn receiver_type(receiver: &syn::Receiver) -> Type {
    match &receiver.kind {
        syn::ReceiverKind::Reference(_, _, mutability) => parse_quote!(&#mutability Self),
        syn::ReceiverKind::Typed(_, ty) => (**ty).clone(),
        _ => parse_quote!(Self),
    }
}

fn is_mutable(ty: &Type) -> bool {
    matches!(ty, Type::Reference(reference) if reference.mutability.is_some())
}

/// The last word of the path that `ty` is, or refers to.
pub fn last_word(ty: &Type) -> String {
    match ty {
        Type::Reference(reference) => last_word(&reference.elem),
        Type::Path(path) => {
            path.path.segments.last().map(|it| it.ident.to_string()).unwrap_or_default()
        }
        _ => String::new(),
    }
}

fn parameters(signature: &Signature) -> impl Iterator<Item = &PatType> {
    signature
        .inputs
        .iter()
        .filter_map(|input| if let FnArg::Typed(it) = input { Some(it) } else { None })
}

/// The parameter that takes no argument of the script's: a context, or one marked `#[osier(lent)]`.
fn lead(signature: &Signature) -> Option<&PatType> {
    parameters(signature).next().filter(|it| {
        ["Context", "AsyncContext"].contains(&last_word(&it.ty).as_str())
            || it.attrs.iter().any(|it| it.path().is_ident("osier"))
    })
}

/// Removes `#[osier(lent)]`, which only the first parameter may have.
fn unmark(signature: &mut Signature) -> Result<()> {
    let typed = signature
        .inputs
        .iter_mut()
        .filter_map(|input| if let FnArg::Typed(it) = input { Some(it) } else { None });
    typed.enumerate().try_for_each(|(index, it)| {
        Options::take(&mut it.attrs, if index == 0 { &["lent"] } else { &[] }).map(drop)
    })
}

/// The call that copies a result of type `&T` or `Option<&T>`, since scripts cannot borrow.
fn owning(signature: &Signature) -> Option<TokenStream> {
    let ReturnType::Type(_, ty) = &signature.output else { return None };
    match (&**ty, first_argument(ty)) {
        (Type::Reference(_), _) => Some(quote!(.to_owned())),
        (_, Some(Type::Reference(_))) if last_word(ty) == "Option" => {
            Some(quote!(.map(::std::borrow::ToOwned::to_owned)))
        }
        _ => None,
    }
}

/// The `T` of a type such as `Option<T>`.
pub fn first_argument(ty: &Type) -> Option<&Type> {
    let Type::Path(path) = ty else { return None };
    let PathArguments::AngleBracketed(arguments) = &path.path.segments.last()?.arguments else {
        return None;
    };
    if let GenericArgument::Type(inner) = arguments.args.first()? { Some(inner) } else { None }
}

/// The `Documented` function that calls `path`.
fn wrapped(
    path: TokenStream,
    attributes: &[Attribute],
    signature: &Signature,
) -> Result<TokenStream> {
    if let Some(generic) = signature.generics.type_params().next() {
        return Err(Error::new_spanned(
            generic,
            "scripts cannot call a generic function; mark it `#[osier(skip)]`",
        ));
    }
    let has_lead = usize::from(lead(signature).is_some());
    let usage = parameters(signature).skip(has_lead).map(|parameter| {
        let name = match &*parameter.pat {
            Pat::Ident(it) => kebab(&it.ident),
            Pat::TupleStruct(it) if let Some(Pat::Ident(it)) = it.elems.first() => kebab(&it.ident),
            _ => "arg".into(),
        };
        match last_word(&parameter.ty).as_str() {
            "Option" => format!("[{name}]"),
            "Rest" => format!("{name} ..."),
            _ => name,
        }
    });
    let (usage, doc) = (Vec::from_iter(usage).join(" "), doc(attributes));

    // A method has its object first, but a closure for scripts has it after the context.
    let receiver = signature.receiver().map(receiver_type);
    let types = Vec::from_iter(receiver.iter().chain(parameters(signature).map(|it| &*it.ty)));
    let names = Vec::from_iter((0..types.len()).map(|index| format_ident!("arg{index}")));
    let mut inputs = Vec::from_iter(names.iter().zip(&types).map(|(name, ty)| quote!(#name: #ty)));
    if receiver.is_some() && has_lead == 1 {
        inputs.swap(0, 1);
    }
    let (span, owning) = (signature.ident.span(), owning(signature));
    let function = match signature.asyncness {
        Some(_) if receiver.is_none() && owning.is_none() => {
            quote_spanned!(span=> ::osier::Async(#path))
        }
        None if (has_lead == 0 || receiver.is_none()) && owning.is_none() => path,
        Some(_) => {
            quote_spanned!(span=> ::osier::Async(async |#(#inputs),*| #path(#(#names),*).await #owning))
        }
        None => quote_spanned!(span=> |#(#inputs),*| #path(#(#names),*) #owning),
    };
    Ok(quote_spanned!(span=> ::osier::Documented::new(#usage, #doc, #function)))
}
