//! Free functions, and the wrappers through which Rust code calls them.

use super::{externs, style};
use crate::emit::boundary::{Side, converts};
use crate::emit::names::Item;
use crate::emit::rust::Lints;
use crate::emit::scope::{Scope, angled, returning, tuple};
use crate::emit::spelling::{Namespace, is_barred_for_locals, snake_case};
use crate::emit::{body, docs};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use sl_frontend::ir::{Body, FnId, Function, Ty, Var};

/// What follows a function's name and type parameters.
pub struct Definition {
    /// The receiver comes first.
    pub params: Vec<TokenStream>,
    pub result: TokenStream,
    pub block: TokenStream,
    pub lints: Lints,
}

pub fn inputs(function: &Function) -> impl ExactSizeIterator<Item = &Ty> {
    function.params.iter().map(|&param| function.ty(param))
}

/// `receiver` is the parameter that is `self`.
pub fn with_body(scope: &Scope, id: FnId, receiver: Option<usize>) -> Definition {
    let (plan, function) = (scope.plan, &scope.plan.program[id]);
    let mut code = match &function.body {
        Body::Code(block) => body::write(scope, id, block, receiver),
        _ => externs::call(scope, id),
    };
    style::signature(plan, inputs(function), &function.outputs, &mut code.lints);

    let param = |(index, (pattern, ty)): (usize, (&TokenStream, &Ty))| {
        let lent = plan.lent_operand(id, index);
        let ty = if lent.is_some_and(|it| it.is_slice) || plan.views(id, index) {
            let element = scope.ty(&ty.args()[0]);
            quote!([#element])
        } else {
            scope.ty(ty)
        };
        let borrow = if lent.is_some() {
            Some(quote!(&mut))
        } else {
            plan.borrows(id, index).then(|| quote!(&))
        };
        if receiver == Some(index) {
            quote!(#borrow #pattern self)
        } else {
            quote!(#pattern: #borrow #ty)
        }
    };
    let mut params: Vec<_> =
        code.params.iter().zip(inputs(function)).enumerate().map(param).collect();
    receiver.into_iter().for_each(|index| params[..=index].rotate_right(1));
    let result = returning(plan.returned(id, function.outputs.iter().map(|ty| scope.ty(ty))));
    Definition { params, result, block: code.block, lints: code.lints }
}

pub fn definition(scope: &Scope, id: FnId) -> TokenStream {
    let scope = scope.with_type_params(&scope.plan.program[id].type_params);
    let mut definition = with_body(&scope, id, None);
    definition.lints.allow_if(!scope.surface.is_used(id) && !scope.target.is_nested(), "dead_code");
    item(&scope, Item::Function(id), id, definition)
}

pub fn wrapper(scope: &Scope, id: FnId) -> TokenStream {
    let (plan, function) = (scope.plan, &scope.plan.program[id]);
    let scope = scope.with_type_params(&function.type_params);
    let names = parameter_names(&scope, function);
    let (mut params, mut conversions, mut args) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (name, ty)) in names.iter().zip(inputs(function)).enumerate() {
        let (value, written) =
            (scope.convert(ty, quote!(#name), Side::FromRust), scope.rust_type(ty, Side::FromRust));
        let (lent, array) = (plan.lent_operand(id, index), scope.standard("Array"));
        let mutable = (lent.is_some() && !converts(ty)).then(|| quote!(mut));
        params.push(quote!(#mutable #name: #written));
        conversions
            .extend((lent.is_some() && converts(ty)).then(|| quote!(let mut #name = #value;)));
        args.push(match lent {
            Some(lent) if lent.is_slice => quote!(#array::make_mut(&mut #name)),
            Some(_) => quote!(&mut #name),
            None if plan.borrows(id, index) => quote!(&#value),
            None => value,
        });
    }
    let (inner, types) = (scope.names.of(Item::Function(id)), &scope.params);
    let types = (!types.is_empty()).then(|| quote!(::<#(#types),*>));
    let value = wrapper_results(&scope, id, &names, quote!(#inner #types (#(#args),*)));
    let value = quote!(#(#conversions)* #value);
    let result =
        returning(function.outputs.iter().map(|ty| scope.rust_type(ty, Side::ToRust)).collect());
    let mut lints = Lints::default();
    style::signature(plan, inputs(function), &function.outputs, &mut lints);
    item(
        &scope,
        Item::Wrapper(id),
        id,
        Definition { params, result, block: quote!({ #value }), lints },
    )
}

/// Makes the call, and gives its results as Rust's types, with the `inputs` that it changed among them.
fn wrapper_results(scope: &Scope, id: FnId, inputs: &[Ident], call: TokenStream) -> TokenStream {
    let (plan, outputs) = (scope.plan, &scope.plan.program[id].outputs);
    if plan.lent(id).is_empty() {
        return scope.convert_results(outputs, call, Side::ToRust);
    }
    let free = (1..)
        .map(|it| scope.private_local(&format!("result{it}")))
        .filter(|it| !inputs.contains(it));
    let mut names: Vec<Ident> = free.take(outputs.len()).collect();
    plan.lent(id).iter().for_each(|lent| names[lent.result] = inputs[lent.param].clone());
    let returned = plan.returned(id, names.iter().map(|name| quote!(#name)));
    let binding = (!returned.is_empty()).then(|| tuple(returned)).into_iter();
    let values =
        outputs.iter().zip(&names).map(|(ty, name)| scope.convert(ty, quote!(#name), Side::ToRust));
    let values = tuple(values.collect());
    quote!(#(let #binding =)* #call; #values)
}

/// The names that the source gives a function's inputs, as far as they can stand in a wrapper.
fn parameter_names(scope: &Scope, function: &Function) -> Vec<Ident> {
    let is_free = |name: &String| !scope.names.is_defined(name) && !is_barred_for_locals(name);
    let wanted = |(&param, letter): (&Var, Ident)| {
        let name = function.var(param).name.as_deref().map(|name| snake_case(name, "value"));
        name.filter(is_free).unwrap_or_else(|| letter.to_string())
    };
    let letters = scope.inputs(function.params.len());
    Namespace::default().claim_all(function.params.iter().zip(letters).map(wanted))
}

fn item(scope: &Scope, item: Item, id: FnId, definition: Definition) -> TokenStream {
    let Definition { params, result, block, mut lints } = definition;
    let (plan, function, name) = (scope.plan, &scope.plan.program[id], scope.names.of(item));
    style::snake_case(name, &mut lints);
    let is_shown = |index| {
        inputs(function).chain(&function.outputs).any(|ty| plan.layout.shows_parameter(ty, index))
    };
    lints.allow_if(
        !(0..function.type_params.len()).all(is_shown),
        "clippy::extra_unused_type_parameters",
    );
    let is_behind_wrapper = item == Item::Function(id) && scope.names.has(Item::Wrapper(id));
    let doc = docs::attributes(function.doc.as_deref().filter(|_| !is_behind_wrapper));
    let inline = match item {
        Item::Function(_) if plan.parts.contains(&id) => quote!(#[inline(never)]),
        Item::Function(_) if plan.inlined.contains(&id) => quote!(#[inline(always)]),
        _ => TokenStream::new(),
    };
    let (lints, visibility) = (lints.attribute(), scope.visibility(item));
    let generics = angled(scope.generics(&function.type_params));
    quote!(#doc #inline #lints #visibility fn #name #generics (#(#params),*) #result #block)
}
