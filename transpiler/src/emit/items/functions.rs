//! Free functions.

use super::{externs, style};
use crate::emit::boundary::closures;
use crate::emit::names::Item;
use crate::emit::rust::Lints;
use crate::emit::scope::{Scope, angled, returning};
use crate::emit::{attributes, body, docs};
use crate::plan::Plan;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use sl_frontend::ir::{Body, FnId, Function, FunctionKind, Head, Ty};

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

    if let FunctionKind::Block { inputs } = function.kind {
        return block_maker(scope, id, inputs, code);
    }
    let param = |(index, (pattern, ty)): (usize, (&TokenStream, &Ty))| {
        let lent = plan.lent_operand(id, index);
        let ty = if lent.is_some_and(|it| it.is_slice) || plan.views(id, index) {
            let element = scope.ty(&ty.args()[0]);
            quote!([#element])
        } else if plan.unerased.has_input(plan, id, index) {
            closures::unerased_type(scope, ty, !plan.borrows(id, index))
        } else {
            scope.ty(ty)
        };
        let lifetime = lifetime(plan, id).filter(|_| plan.getters.get(&id) == Some(&index));
        let borrow = if lent.is_some() {
            Some(quote!(&mut))
        } else {
            plan.borrows(id, index).then(|| quote!(&#lifetime))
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
    let output = |(index, ty)| match plan.unerased.has_output(plan, id, index) {
        true => closures::unerased_type(scope, ty, true),
        false if plan.getters.contains_key(&id) => {
            let (lifetime, ty) = (lifetime(plan, id), scope.ty(ty));
            quote!(&#lifetime #ty)
        }
        false => scope.ty(ty),
    };
    let result = returning(plan.returned(id, function.outputs.iter().enumerate().map(output)));
    Definition { params, result, block: code.block, lints: code.lints }
}

/// That of a getter's result, if Rust can't tell which parameter it borrows from.
fn lifetime(plan: &Plan, id: FnId) -> Option<TokenStream> {
    let references = (0..plan.program[id].params.len())
        .filter(|&it| plan.borrows(id, it) || plan.lent_operand(id, it).is_some());
    (plan.getters.contains_key(&id) && references.count() > 1).then(|| quote!('a))
}

/// A function that takes a typed block's captures, and gives the closure that owns them.
fn block_maker(scope: &Scope, id: FnId, count: usize, code: body::Code) -> Definition {
    let (plan, function) = (scope.plan, &scope.plan.program[id]);
    let types: Vec<&Ty> = inputs(function).collect();
    let (mut params, mut bindings) = (Vec::new(), Vec::new());
    for (index, pattern) in code.params.iter().enumerate().skip(count) {
        let name = pattern.clone().into_iter().last();
        let ty = match plan.unerased.has_input(plan, id, index) {
            true => closures::unerased_type(scope, types[index], true),
            false => scope.ty(types[index]),
        };
        params.push(quote!(#name: #ty));
        let (is_changed, borrow) =
            (pattern.clone().into_iter().count() > 1, plan.borrows(id, index).then(|| quote!(&)));
        if pattern.to_string() != "_" && (is_changed || borrow.is_some()) {
            bindings.push(quote!(let #pattern = #borrow #name;));
        }
    }
    let parts = types[..count].iter().copied().chain(&function.outputs).cloned();
    let ty =
        closures::unerased_type(scope, &Ty::App(Head::Block(count as u32), parts.collect()), true);
    let (patterns, types) = (&code.params[..count], types[..count].iter().map(|ty| scope.ty(ty)));
    let result = returning(function.outputs.iter().map(|ty| scope.ty(ty)).collect());
    let inside = code.block.into_iter().flat_map(|block| match block {
        TokenTree::Group(block) => block.stream(),
        other => other.into(),
    });
    let block = quote!({ move |#(#patterns: #types),*| #result { #(#bindings)* #(#inside)* } });
    let mut lints = code.lints;
    lints.allow_if(
        function.code().is_some_and(|it| {
            it.stmts.len() == 1
                && it.stmts[0].args.starts_with(&function.params[..count])
                && it.stmts[0].args.len() <= count + 1
        }),
        "clippy::redundant_closure",
    );
    Definition { params, result: quote!(-> #ty), block, lints }
}

pub fn definition(scope: &Scope, id: FnId) -> TokenStream {
    let scope = scope.with_type_params(&scope.plan.program[id].type_params);
    let mut definition = with_body(&scope, id, None);
    definition.lints.allow_if(!scope.surface.is_used(id) && !scope.target.is_nested(), "dead_code");
    item(&scope, Item::Function(id), id, definition)
}

pub fn item(scope: &Scope, item: Item, id: FnId, definition: Definition) -> TokenStream {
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
    let doc = match function.kind {
        _ if is_behind_wrapper => attributes::on_code(&function.preface),
        FunctionKind::Specialised(_) => docs::attributes(function.preface.doc.as_deref())
            .into_iter()
            .chain(attributes::on_code(&function.preface))
            .collect(),
        _ => attributes::all(&function.preface),
    };
    let inline = match item {
        _ if attributes::has(&function.preface, "inline") => TokenStream::new(),
        Item::Function(_) if plan.parts.contains(&id) => quote!(#[inline(never)]),
        Item::Function(_) if plan.inlined.contains(&id) => quote!(#[inline]),
        _ => TokenStream::new(),
    };
    let (lints, visibility) = (lints.attribute(), scope.visibility(item));
    let generics = lifetime(plan, id)
        .filter(|_| item == Item::Function(id))
        .into_iter()
        .chain(scope.generics(&function.type_params));
    let generics = angled(generics.collect());
    quote!(#doc #inline #lints #visibility fn #name #generics (#(#params),*) #result #block)
}
