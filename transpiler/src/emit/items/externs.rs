//! Rust functions as words.
//!
//! Where the output is a module among the user's own items, perhaps inside a function, no path
//! leads from it to their scope. So the module declares a trait, and that is implemented outside.
//! In that `impl`, the user's `Self` is out of reach. An expression makes a call that names it in a
//! closure, and binds that to a slot in the module while it runs.

use super::functions::inputs;
use super::style;
use crate::callee::{Callee, Form};
use crate::emit::Target;
use crate::emit::attributes;
use crate::emit::body::Code;
use crate::emit::boundary::Side;
use crate::emit::boundary::adapting::{Adapting, adapts};
use crate::emit::names::Item;
use crate::emit::rust::Lints;
use crate::emit::scope::{Scope, angled, extern_type_alias, returning, tuple};
use crate::emit::spelling::{ident, spelled};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use sl_frontend::ir::{AdtId, Body, FnId, Function, Ty};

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

fn callee(function: &Function) -> Callee {
    let Body::Extern(text, _) = &function.body else { unreachable!("only an extern has no code") };
    // Only a program that didn't come through the driver can have a bad one.
    Callee::parse(text).unwrap_or_else(|reason| Callee {
        tokens: quote!(compile_error!(#reason)),
        form: Form::Grouped,
        names_self: false,
    })
}

/// The thread-local that holds the closure, if it has one.
fn slot(scope: &Scope, id: FnId) -> Option<Ident> {
    (*scope.target == Target::Expression && callee(&scope.plan.program[id]).names_self)
        .then(|| format_ident!("__SL_EXTERN_{}", id.0))
}

/// The body of the function that stands for an `extern`.
pub fn call(scope: &Scope, id: FnId) -> Code {
    let function = &scope.plan.program[id];
    let names = scope.inputs(function.params.len());
    let steps = inputs(function).zip(&names).map(|(ty, name)| scope.lend(ty, name, Side::Extern));
    let value = if let Some(slot) = slot(scope, id) {
        let slot = scope.path_in(0, &slot);
        quote!(rt::bound_extern(&#slot)(#(#names),*))
    } else if scope.target.is_nested() {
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
        lints: if scope.target.is_nested() { Lints::default() } else { lints(function) },
    }
}

/// What the adapting of a call may trip.
fn lints(function: &Function) -> Lints {
    let mut lints = Lints::default();
    let is_adapted = inputs(function).chain(&function.outputs).any(adapts);
    lints
        .allow_if(is_adapted, "unreachable_code unused_variables clippy::diverging_sub_expression");
    lints.allow_if(
        inputs(function).any(|ty| ty.element() == Some(&Ty::I64)),
        "clippy::explicit_auto_deref",
    );
    lints
}

fn rust_call(scope: &Scope, function: &Function) -> TokenStream {
    let (Callee { tokens, form, .. }, names) =
        (callee(function), scope.inputs(function.params.len()));
    let adapting = Adapting { scope, at: scope.plan.program.sources.position(function.span) };
    // These need the types of their inputs at once.
    let opens_inputs = !matches!(form, Form::Closure | Form::Operator);
    adapting.call(
        &Vec::from_iter(names.iter().zip(inputs(function))),
        &function.outputs,
        opens_inputs,
        |args| match form {
            Form::Open | Form::Operator => quote!(#tokens(#(#args),*)),
            Form::Closure => closure_call(tokens, &names, args),
            Form::Block if args.is_empty() && function.outputs.is_empty() => {
                let runtime = scope.runtime();
                quote!(#runtime::Action::perform(#tokens))
            }
            Form::Block | Form::Grouped => quote!((#tokens)(#(#args),*)),
        },
    )
}

/// rustc infers a closure's inputs from a bound, but not from a call.
fn closure_call(closure: TokenStream, names: &[Ident], values: Vec<TokenStream>) -> TokenStream {
    let types: Vec<_> = (0..names.len()).map(|index| format_ident!("A{index}")).collect();
    let [args, arg_types] =
        [names, &types].map(|list| tuple(list.iter().map(|it| quote!(#it)).collect()));
    let values = tuple(values);
    let [call, f] = ["call", "closure"].map(|it| format_ident!("__sl_{it}"));
    quote!({
        fn #call<#(#types,)* R>(#args: #arg_types, #f: impl ::core::ops::FnOnce(#(#types),*) -> R) -> R {
            #f(#(#names),*)
        }
        #call(#values, #closure)
    })
}

/// The parameters, each with its type, and the result.
fn interface(scope: &Scope, function: &Function) -> (TokenStream, TokenStream) {
    let types = inputs(function).map(|ty| scope.rust_type(ty, Side::Extern));
    let names = scope.inputs(function.params.len());
    let result = returning(function.outputs.iter().map(|ty| scope.ty(ty)).collect());
    (quote!(#(#names: #types),*), result)
}

fn signature(scope: &Scope, id: FnId) -> TokenStream {
    let function = &scope.plan.program[id];
    let (name, generics) =
        (ident(&method_name(id, function)), angled(scope.generics(&function.type_params)));
    let (params, result) = interface(scope, function);
    quote!(fn #name #generics (#params) #result)
}

pub fn declarations(scope: &Scope) -> TokenStream {
    let (plan, mut lints) = (scope.plan, Lints::default());
    let declare = |id: FnId| {
        let function = &plan.program[id];
        style::signature(plan, inputs(function), &function.outputs, &mut lints);
        style::snake_case(&ident(&method_name(id, function)), &mut lints);
        let (beside, signature) = (
            attributes::beside(&function.preface),
            signature(&scope.with_type_params(&function.type_params), id),
        );
        quote!(#beside #signature)
    };
    let methods: Vec<TokenStream> =
        all(scope).filter(|&id| slot(scope, id).is_none()).map(declare).collect();
    let lints = lints.attribute();
    let items = quote! {
        #[doc(hidden)] #lints pub trait SlExterns { #(#methods;)* }
        #[doc(hidden)] pub struct SlHost;
    };
    let slots = all(scope).filter_map(|id| {
        let (slot, (params, result)) = (slot(scope, id)?, interface(scope, &plan.program[id]));
        Some(quote! {
            ::std::thread_local!(pub static #slot: rt::ExternSlot<fn(#params) #result> = const { rt::ExternSlot::new(::core::option::Option::None) });
        })
    });
    slots.chain((!methods.is_empty()).then_some(items)).chain(type_aliases(scope)).collect()
}

/// A module that sees the user's names, and only serves to name the Rust types of the `extern_type`s.
fn type_aliases(scope: &Scope) -> Option<TokenStream> {
    let adts = (0..).map(AdtId).zip(&scope.plan.program.adts);
    let aliases = Vec::from_iter(adts.filter_map(|(id, adt)| {
        let (name, text) = (extern_type_alias(id), &adt.rust_type.as_ref()?.0);
        let up = text.trim_start().starts_with("super::").then(|| quote!(super::super::));
        let ty = crate::emit::parsed(text);
        Some(quote!(pub type #name = #up #ty;))
    }));
    let allow = Lints::allowing("unused_imports");
    (scope.target.is_nested() && !aliases.is_empty()).then(
        || quote!(#[doc(hidden)] pub mod __sl_types { #allow use super::super::*; #(#aliases)* }),
    )
}

/// What stands in the user's scope.
pub fn implementation(scope: &Scope) -> TokenStream {
    let scope = scope.in_node(None);
    let (mut methods, mut bindings) = (Vec::new(), Vec::new());
    for id in all(&scope).filter(|id| scope.names.has(Item::Function(*id))) {
        let function = &scope.plan.program[id];
        let scope = scope.with_type_params(&function.type_params);
        let (value, lints) = (rust_call(&scope, function), lints(function).attribute());
        if let Some(slot) = slot(&scope, id) {
            let (name, (params, result)) =
                (ident(&method_name(id, function)), interface(&scope, function));
            let (runtime, slot) = (scope.runtime(), scope.path_in(0, &slot));
            bindings.push(
                quote!(#lints let #name = #runtime::bind_extern(&#slot, |#params| #result { #value });),
            );
        } else {
            let signature = signature(&scope, id);
            let beside = attributes::beside(&function.preface);
            methods.push(quote!(#beside #[inline] #lints #signature { #value }));
        }
    }
    let [host, externs] = ["SlHost", "SlExterns"].map(|it| scope.path_in(0, &ident(it)));
    let methods = (!methods.is_empty()).then(|| quote!(impl #externs for #host { #(#methods)* }));
    quote!(#methods #(#bindings)*)
}
