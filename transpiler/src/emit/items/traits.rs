//! Traits and `impl`s.
//!
//! A library's trait shows Rust's own strings and arrays. Where that makes a difference, a method
//! has a hidden twin with the runtime's types, which SL calls and implements. Each of the two is
//! written in terms of the other, so Rust code needs to know only the visible one.

use super::functions::{self, Definition};
use super::style;
use crate::emit::attributes;
use crate::emit::boundary::{Side, converts};
use crate::emit::names::Item;
use crate::emit::rust::Lints;
use crate::emit::scope::{Scope, angled, returning};
use crate::emit::spelling::plain;
use crate::plan::operands::standard_method;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use sl_frontend::ir::{Bound, FnId, ImplId, TraitId, TraitMethod, Ty};

/// The input that is `self`.
pub fn receiver_index(inputs: &[Ty]) -> Option<usize> {
    inputs.iter().position(|ty| *ty == Ty::Param(0))
}

pub fn definition(scope: &Scope, id: TraitId) -> TokenStream {
    let (program, item) = (&scope.plan.program, Item::Trait(id));
    let (declared, name, mut lints) = (&program[id], scope.names.of(item), Lints::default());
    let scope = &scope.with_params(declared.params.iter().map(|it| &**it), true);
    style::camel_case(name, &mut lints);
    lints.allow_if(!scope.is_public(item) && !scope.target.is_nested(), "dead_code");
    for (method, name) in declared.methods.iter().zip(scope.names.members(item)) {
        style::snake_case(name, &mut lints);
        style::signature(scope.plan, method.inputs.iter(), &method.outputs, &mut lints);
        let (name, has_self) = (plain(name), receiver_index(&method.inputs).is_some());
        // A hidden twin's name goes on with an underscore.
        let stem = format!("{name}_");
        let promises = |prefixes: &[&str]| prefixes.iter().any(|it| stem.starts_with(it));
        let is_odd = promises(&["as_", "is_", "to_"])
            || promises(&[if has_self { "from_" } else { "into_" }]);
        lints.allow_if(is_odd || has_self && name == "new", "clippy::wrong_self_convention");
        lints.allow_if(name == "new", "clippy::new_ret_no_self");
        lints.allow_if(name == "len", "clippy::len_without_is_empty");
    }
    let methods = (0..declared.methods.len()).map(|index| declaration(scope, id, index));
    let (params, any_type, parents) =
        (&scope.params[1..], scope.bounds(&[]), scope.bounds(&declared.parents));
    let generics: Vec<TokenStream> = params.iter().map(|name| quote!(#name: #any_type)).collect();
    let (doc, lints, visibility) =
        (attributes::all(&declared.preface), lints.attribute(), scope.visibility(item));
    let own = angled(generics.clone());
    let mut tokens = quote!(#doc #lints #visibility trait #name #own: #parents { #(#methods)* });
    if declared.automatic && !program.impls.iter().any(|it| it.implemented.id == id) {
        let scope = scope
            .with_params(["Self"].into_iter().chain(declared.params.iter().map(|it| &**it)), false);
        let (any, params, parents) =
            (&scope.params[0], &scope.params[1..], scope.bounds(&declared.parents));
        let args = angled(params.to_vec());
        tokens
            .extend(quote!(impl<#any: #parents #(, #params: #any_type)*> #name #args for #any {}));
    }
    tokens
}

fn declaration(scope: &Scope, id: TraitId, index: usize) -> TokenStream {
    let (method, name) =
        (&scope.plan.program[id].methods[index], &scope.names.members(Item::Trait(id))[index]);
    let (doc, receiver) = (attributes::all(&method.preface), receiver_index(&method.inputs));
    let provided = |name: &Ident| {
        method.provided.map(|id| with_body(name, functions::with_body(scope, id, receiver)))
    };
    let Some(twins) = scope.names.twins(id, index) else {
        let signature = signature(scope, name, method, false);
        let item = provided(name).unwrap_or(quote!(#signature;));
        return quote!(#doc #item);
    };
    let (this, visible) = (trait_of_self(scope, id), signature(scope, name, method, true));
    let visible = match method.provided {
        Some(_) => to_hidden(scope, name, method, &this, &twins.provided),
        None => quote!(#visible;),
    };
    let (hidden, provided) = (
        to_visible(scope, &twins.hidden, method, &this, name),
        provided(&twins.provided).into_iter(),
    );
    quote!(#doc #visible #[doc(hidden)] #hidden #(#[doc(hidden)] #provided)*)
}

/// `<Self as Trait<…>>`, in a scope that has the trait's parameters.
fn trait_of_self(scope: &Scope, id: TraitId) -> TokenStream {
    let bound =
        scope.bound(&Bound { id, args: (1..scope.params.len() as u32).map(Ty::Param).collect() });
    quote!(<Self as #bound>)
}

/// The inputs with their names, the receiver first.
fn inputs<'m>(scope: &Scope, method: &'m TraitMethod) -> Vec<(Ident, &'m Ty)> {
    let mut inputs: Vec<_> =
        scope.inputs(method.inputs.len()).into_iter().zip(&method.inputs).collect();
    if let Some(receiver) = receiver_index(&method.inputs) {
        inputs[receiver].0 = crate::emit::spelling::ident("self");
        inputs[..=receiver].rotate_right(1);
    }
    inputs
}

fn signature(scope: &Scope, name: &Ident, method: &TraitMethod, is_for_rust: bool) -> TokenStream {
    let written =
        |ty: &Ty, side| if is_for_rust { scope.rust_type(ty, side) } else { scope.ty(ty) };
    let params = inputs(scope, method).into_iter().map(|(name, ty)| {
        let ty = written(ty, Side::Lent);
        if name == "self" { quote!(self) } else { quote!(#name: #ty) }
    });
    let result = returning(method.outputs.iter().map(|ty| written(ty, Side::ToRust)).collect());
    quote!(fn #name(#(#params),*) #result)
}

/// A visible method that calls a hidden one.
fn to_hidden(
    scope: &Scope,
    name: &Ident,
    method: &TraitMethod,
    this: &TokenStream,
    hidden: &Ident,
) -> TokenStream {
    let args = inputs(scope, method)
        .into_iter()
        .map(|(name, ty)| scope.convert(ty, quote!(#name), Side::FromRust));
    let value =
        scope.convert_results(&method.outputs, quote!(#this::#hidden(#(#args),*)), Side::ToRust);
    let signature = signature(scope, name, method, true);
    quote!(#signature { #value })
}

/// A hidden method that calls the visible one.
fn to_visible(
    scope: &Scope,
    name: &Ident,
    method: &TraitMethod,
    this: &TokenStream,
    visible: &Ident,
) -> TokenStream {
    let inputs = inputs(scope, method);
    let steps = inputs.iter().filter(|(_, ty)| converts(ty)).map(|(name, ty)| {
        let steps = scope.lend(ty, name, Side::Lent);
        quote!(let #name = &#name; #steps)
    });
    let args = inputs.iter().map(|(name, _)| name);
    let value =
        scope.convert_results(&method.outputs, quote!(#this::#visible(#(#args),*)), Side::FromRust);
    let signature = signature(scope, name, method, false);
    quote!(#signature { #(#steps)* #value })
}

fn with_body(name: &Ident, Definition { params, result, block, lints }: Definition) -> TokenStream {
    let lints = lints.attribute();
    quote!(#lints fn #name(#(#params),*) #result #block)
}

pub fn implementation(scope: &Scope, id: ImplId) -> TokenStream {
    let (plan, declared) = (scope.plan, &scope.plan.program[id]);
    let mut scope = scope.with_type_params(&declared.params);
    // A parameter that the type has lost in Rust can't be one of the `impl`.
    let shown: Vec<&Ty> = declared.implemented.args.iter().chain([&declared.target]).collect();
    let is_shown = |index: usize| shown.iter().any(|ty| plan.layout.shows_parameter(ty, index));
    for index in (0..declared.params.len()).filter(|index| !is_shown(*index)) {
        scope.params[index] = scope.ty(&Ty::Unknown);
    }
    let generics = scope.generics(&declared.params).into_iter().enumerate();
    let generics =
        angled(generics.filter(|(index, _)| is_shown(*index)).map(|(_, it)| it).collect());
    let Some(implemented) = scope.bound(&declared.implemented) else { return TokenStream::new() };
    let own_type = declared
        .target
        .adt_id()
        .filter(|_| declared.target.is_users() && declared.target.args().is_empty());
    let inside = Scope { own_type, ..scope.clone() };
    let methods = declared
        .methods
        .iter()
        .enumerate()
        .filter_map(|(index, it)| Some(method(&inside, id, index, (*it)?)));
    let target = scope.ty(&declared.target);
    let owners = declared.target.adt_id().map(|id| &plan.program[id].preface);
    let beside = owners
        .into_iter()
        .chain([&plan.program[declared.implemented.id].preface])
        .map(attributes::beside);
    quote!(#(#beside)* impl #generics #implemented for #target { #(#methods)* })
}

fn method(scope: &Scope, owner: ImplId, index: usize, id: FnId) -> TokenStream {
    let (program, bound) = (&scope.plan.program, &scope.plan.program[owner].implemented);
    if let Some(word) = standard_method(program, &program[id]) {
        let receiver = receiver_index(&program[bound.id].methods[index].inputs);
        let mut definition = functions::with_body(scope, id, receiver);
        definition.params.extend(word.operation().failing().map(|_| quote!(_: &str)));
        let (attributes, method) = (
            attributes::on_code(&program[id].preface),
            with_body(&crate::emit::spelling::ident(word.operation().function), definition),
        );
        return quote!(#attributes #method);
    }
    let declared = &program[bound.id].methods[index];
    let definition = functions::with_body(scope, id, receiver_index(&declared.inputs));
    let mut tokens = attributes::all(&program[id].preface);
    if let Some(twins) = scope.names.twins(bound.id, index) {
        let params =
            [quote!(Self)].into_iter().chain(bound.args.iter().map(|arg| scope.ty(arg))).collect();
        let (scope, name) =
            (Scope { params, ..scope.clone() }, &scope.names.members(Item::Trait(bound.id))[index]);
        tokens.extend(to_hidden(
            &scope,
            name,
            declared,
            &trait_of_self(&scope, bound.id),
            &twins.hidden,
        ));
    }
    tokens.extend(with_body(scope.names.inner_method(bound.id, index), definition));
    tokens
}
