//! Rust functions as words.
//!
//! Where the output is a module among the user's own items, perhaps inside a function, no path
//! leads from it to their scope. So the module declares a trait, and that is implemented outside.

use super::functions::inputs;
use super::style;
use crate::emit::body::Code;
use crate::emit::boundary::Side;
use crate::emit::names::Item;
use crate::emit::parsed;
use crate::emit::rust::Lints;
use crate::emit::scope::{Scope, angled, returning};
use crate::emit::spelling::{ident, spelled};
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::ir::{Body, FnId, Function};

pub fn method_name(id: FnId, function: &Function) -> String {
    format!("__sl_extern_{}_{}", id.0, spelled(&function.name))
}

fn all<'a>(scope: &Scope<'a>) -> impl Iterator<Item = FnId> + 'a {
    let (plan, is_nested) = (scope.plan, scope.target.is_nested());
    plan.functions
        .iter()
        .copied()
        .filter(move |&id| is_nested && matches!(plan.program[id].body, Body::Extern(..)))
}

/// The body of the function that stands for an `extern`.
pub fn call(scope: &Scope, id: FnId) -> Code {
    let function = &scope.plan.program[id];
    let names = scope.inputs(function.params.len());
    let steps = inputs(function).zip(&names).map(|(ty, name)| scope.lend(ty, name));
    let value = if scope.target.is_nested() {
        let [host, externs] = ["SlHost", "SlExterns"].map(|it| scope.path_in(0, &ident(it)));
        let (method, types) = (ident(&method_name(id, function)), &scope.params);
        let types = (!types.is_empty()).then(|| quote!(::<#(#types),*>));
        quote!(<#host as #externs>::#method #types (#(#names),*))
    } else {
        rust_call(scope, function)
    };
    let block = quote!({ #(#steps)* rt::flush(); #value });
    Code {
        params: names.iter().map(|name| quote!(#name)).collect(),
        block,
        lints: Lints::default(),
    }
}

fn rust_call(scope: &Scope, function: &Function) -> TokenStream {
    let Body::Extern(path, _) = &function.body else { unreachable!("only an extern has no code") };
    let (path, names) = (parsed(path), scope.inputs(function.params.len()));
    scope.convert_results(&function.outputs, quote!(#path(#(#names),*)), Side::FromRust)
}

fn signature(scope: &Scope, id: FnId) -> TokenStream {
    let function = &scope.plan.program[id];
    let (name, generics) =
        (ident(&method_name(id, function)), angled(scope.generics(&function.type_params)));
    let types = inputs(function).map(|ty| scope.rust_type(ty, Side::Lent));
    let (names, result) = (
        scope.inputs(function.params.len()),
        returning(function.outputs.iter().map(|ty| scope.ty(ty)).collect()),
    );
    quote!(fn #name #generics (#(#names: #types),*) #result)
}

pub fn declarations(scope: &Scope) -> TokenStream {
    let (plan, mut lints) = (scope.plan, Lints::default());
    let declare = |id: FnId| {
        let function = &plan.program[id];
        style::signature(plan, inputs(function), &function.outputs, &mut lints);
        style::snake_case(&ident(&method_name(id, function)), &mut lints);
        signature(&scope.with_type_params(&function.type_params), id)
    };
    let methods: Vec<TokenStream> = all(scope).map(declare).collect();
    let lints = lints.attribute();
    let items = quote! {
        #[doc(hidden)] #lints pub trait SlExterns { #(#methods;)* }
        #[doc(hidden)] pub struct SlHost;
    };
    if methods.is_empty() { TokenStream::new() } else { items }
}

/// What stands in the user's scope.
pub fn implementation(scope: &Scope) -> Option<TokenStream> {
    let scope = scope.in_node(None);
    let define = |id: FnId| {
        let function = &scope.plan.program[id];
        let scope = scope.with_type_params(&function.type_params);
        let (signature, value) = (signature(&scope, id), rust_call(&scope, function));
        quote!(#[inline] #signature { #value })
    };
    let methods: Vec<TokenStream> =
        all(&scope).filter(|id| scope.names.has(Item::Function(*id))).map(define).collect();
    let [host, externs] = ["SlHost", "SlExterns"].map(|it| scope.path_in(0, &ident(it)));
    (!methods.is_empty()).then(|| quote!(impl #externs for #host { #(#methods)* }))
}
