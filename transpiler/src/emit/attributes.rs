//! The Rust attributes that the user wrote.

use super::rust::Lints;
use super::scope::Scope;
use super::{docs, parsed};
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::source::Preface;

/// The derives that need no import.
const STANDARD_DERIVES: [&str; 9] =
    ["Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];

/// Each with its name.
fn each(preface: &Preface) -> impl Iterator<Item = (String, TokenStream)> {
    preface.attributes.iter().map(|(text, _)| {
        let tokens = parsed(text);
        (tokens.clone().into_iter().next().map(|it| it.to_string()).unwrap_or_default(), tokens)
    })
}

fn chosen(preface: &Preface, is_wanted: impl Fn(&str) -> bool) -> TokenStream {
    let all = each(preface).filter(|(name, _)| is_wanted(name)).map(|(_, tokens)| tokens);
    quote!(#(#[#all])*)
}

pub fn has(preface: &Preface, wanted: &str) -> bool {
    each(preface).any(|(name, _)| name == wanted)
}

/// The doc comment and the attributes, for the item that the user sees.
pub fn all(preface: &Preface) -> TokenStream {
    docs::attributes(preface.doc.as_deref()).into_iter().chain(chosen(preface, |_| true)).collect()
}

/// For the generated code that belongs to the item, and so must come and go with it.
pub fn beside(preface: &Preface) -> TokenStream {
    let allow = has(preface, "deprecated").then(|| Lints::allowing("deprecated"));
    let conditions = chosen(preface, |name| name == "cfg");
    quote!(#conditions #allow)
}

/// For a function that has the item's code, but not its name.
pub fn on_code(preface: &Preface) -> TokenStream {
    chosen(preface, |name| matches!(name, "cfg" | "inline" | "cold" | "allow"))
}

/// Puts items under the attributes that are `beside` them.
pub fn grouped(beside: TokenStream, items: TokenStream) -> TokenStream {
    if beside.is_empty() || items.is_empty() {
        items
    } else {
        quote!(#beside const _: () = { #items };)
    }
}

/// Those of a type, without the derives of the traits that it has anyway.
pub fn of_type(scope: &Scope, preface: &Preface, has_anyway: &[&str]) -> TokenStream {
    let written = each(preface).filter_map(|(name, tokens)| {
        let list = tokens.clone().into_iter().nth(1).filter(|_| name == "derive");
        let Some(proc_macro2::TokenTree::Group(list)) = list else {
            return Some(quote!(#[#tokens]));
        };
        let text = list.stream().to_string();
        let paths = text.split(',').map(str::trim).filter(|path| {
            !path.is_empty()
                && !has_anyway.contains(&path.rsplit(':').next().unwrap_or(path).trim())
        });
        let paths = Vec::from_iter(paths.map(|path| {
            let is_imported = !path.contains(':') && !STANDARD_DERIVES.contains(&path);
            let outside = is_imported.then(|| scope.path_to_user());
            let path: TokenStream = path.parse().unwrap_or_default();
            quote!(#outside #path)
        }));
        (!paths.is_empty()).then(|| quote!(#[derive(#(#paths),*)]))
    });
    written.collect()
}
