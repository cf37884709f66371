//! Free functions, and the wrappers through which Rust code calls them.

use super::{externs, style};
use crate::emit::boundary::Side;
use crate::emit::names::Item;
use crate::emit::rust::Lints;
use crate::emit::scope::{Scope, angled, returning};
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
    let slice = plan.slices.get(&id);
    let param = |(index, (pattern, ty)): (usize, (&TokenStream, &Ty))| {
        if slice.is_some_and(|slice| slice.param == index) {
            let element = scope.ty(&ty.args()[0]);
            return quote!(#pattern: &mut [#element]);
        }
        let (borrow, ty) = (plan.borrows(id, index).then(|| quote!(&)), scope.ty(ty));
        if receiver == Some(index) {
            quote!(#borrow #pattern self)
        } else {
            quote!(#pattern: #borrow #ty)
        }
    };
    let mut params: Vec<_> =
        code.params.iter().zip(inputs(function)).enumerate().map(param).collect();
    receiver.into_iter().for_each(|index| params[..=index].rotate_right(1));
    let outputs = function
        .outputs
        .iter()
        .enumerate()
        .filter(|(index, _)| slice.is_none_or(|it| it.result != *index));
    let result = returning(outputs.map(|(_, ty)| scope.ty(ty)).collect());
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
    let (mut params, mut args) = (Vec::new(), Vec::new());
    for (index, (name, ty)) in
        parameter_names(&scope, function).iter().zip(inputs(function)).enumerate()
    {
        let (value, ty) =
            (scope.convert(ty, quote!(#name), Side::FromRust), scope.rust_type(ty, Side::FromRust));
        params.push(quote!(#name: #ty));
        args.push(if plan.borrows(id, index) { quote!(&#value) } else { value });
    }
    let (inner, types) = (scope.names.of(Item::Function(id)), &scope.params);
    let types = (!types.is_empty()).then(|| quote!(::<#(#types),*>));
    let value =
        scope.convert_results(&function.outputs, quote!(#inner #types (#(#args),*)), Side::ToRust);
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
