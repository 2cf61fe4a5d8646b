//! `#[osier(…)]`, and doc comments.

use std::collections::HashMap;

use heck::ToKebabCase;
use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::{Attribute, Expr, Ident, Lit, LitStr, Result};

/// The options that take a string.
const WITH_TEXT: [&str; 3] = ["name", "overload", "heap_size"];

/// What stands in the `#[osier(…)]` of one item.
pub struct Options(HashMap<String, (Span, Option<LitStr>)>);

impl Options {
    /// Any option that is not `allowed` is an error.
    pub fn of(attributes: &[Attribute], allowed: &[&str]) -> Result<Options> {
        let mut given = HashMap::new();
        for attribute in attributes.iter().filter(|it| it.path().is_ident("osier")) {
            attribute.parse_nested_meta(|meta| {
                let option = meta.path.require_ident()?;
                let key = option.to_string();
                if !allowed.contains(&key.as_str()) {
                    let list = allowed.join("`, `");
                    return Err(meta.error(match allowed {
                        [] => format!("there is no option `{key}` here"),
                        _ => format!("there is no option `{key}` here; there are `{list}`"),
                    }));
                }
                let has_text = WITH_TEXT.contains(&key.as_str())
                    || key == "default" && meta.input.peek(syn::Token![=]);
                let text = has_text.then(|| meta.value()?.parse()).transpose()?;
                match given.insert(key, (option.span(), text)) {
                    Some(_) => Err(meta.error("this option is given twice")),
                    None => Ok(()),
                }
            })?;
        }
        Ok(Options(given))
    }

    /// As [`Options::of`], and removes the attributes, which the compiler would not know.
    pub fn take(attributes: &mut Vec<Attribute>, allowed: &[&str]) -> Result<Options> {
        let own = Vec::from_iter(attributes.extract_if(.., |it| it.path().is_ident("osier")));
        Options::of(&own, allowed)
    }

    /// Where `option` is given, if it is.
    pub fn flag(&self, option: &str) -> Option<Span> {
        self.0.get(option).map(|it| it.0)
    }

    pub fn text(&self, option: &str) -> Option<&LitStr> {
        self.0.get(option)?.1.as_ref()
    }

    /// What scripts call the item `ident`.
    pub fn name(&self, ident: &Ident) -> String {
        self.text("name").map_or_else(|| kebab(ident), LitStr::value)
    }
}

pub fn kebab(ident: &Ident) -> String {
    ident.unraw().to_string().to_kebab_case()
}

/// The text of the doc comments among `attributes`.
pub fn doc(attributes: &[Attribute]) -> String {
    let lines = attributes.iter().filter(|it| it.path().is_ident("doc")).filter_map(|it| {
        let Expr::Lit(literal) = &it.meta.require_name_value().ok()?.value else { return None };
        let Lit::Str(line) = &literal.lit else { return None };
        Some(line.value().trim().to_owned())
    });
    Vec::from_iter(lines).join("\n")
}
