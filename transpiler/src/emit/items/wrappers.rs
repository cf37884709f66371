//! The functions through which Rust code calls SL's, with its own types.

use super::functions::{self, Definition, inputs};
use super::style;
use crate::emit::boundary::{Side, closures};
use crate::emit::names::Item;
use crate::emit::rust::Lints;
use crate::emit::scope::{Scope, returning, tuple};
use crate::emit::spelling::{Namespace, is_barred_for_locals, snake_case};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use sl_frontend::ir::{FnId, Function, Ty, Var};

/// How one input gets from Rust's type to the function.
#[derive(Default)]
struct Passing {
    param: TokenStream,
    /// The runtime's function that borrows the value, for as long as a closure runs.
    loan: Option<TokenStream>,
    conversion: Option<TokenStream>,
    argument: TokenStream,
}

pub fn definition(scope: &Scope, id: FnId) -> TokenStream {
    let (plan, function) = (scope.plan, &scope.plan.program[id]);
    let scope = &scope.with_type_params(&function.type_params);
    let names = parameter_names(scope, function);
    let pass = |(index, (name, ty)): (usize, (&Ident, &Ty))| match ty.is_block() {
        true => pass_block(scope, id, index, name, ty),
        false => pass_value(scope, id, index, name, ty),
    };
    let passed: Vec<Passing> = names.iter().zip(inputs(function)).enumerate().map(pass).collect();
    let (inner, types) = (scope.names.of(Item::Function(id)), &scope.params);
    let types = (!types.is_empty()).then(|| quote!(::<#(#types),*>));
    let (args, conversions) =
        (passed.iter().map(|it| &it.argument), passed.iter().map(|it| &it.conversion));
    let (mut call, clone) = (quote!(#inner #types (#(#args),*)), scope.standard("Clone"));
    if plan.getters.contains_key(&id) {
        call = quote!(#clone::clone(#call));
    }
    let mut value = results(scope, id, &names, call);
    for (name, loan) in
        names.iter().zip(&passed).filter_map(|(name, it)| Some((name, it.loan.as_ref()?))).rev()
    {
        let has_statements = value
            .clone()
            .into_iter()
            .any(|it| matches!(it, TokenTree::Punct(it) if it.as_char() == ';'));
        let body = if has_statements { quote!({ #value }) } else { value };
        value = quote!(#loan(#name, |#name| #body));
    }
    let written = |ty: &Ty| match ty.is_block() {
        true => closures::rust_type(scope, ty),
        false => scope.rust_type(ty, Side::ToRust),
    };
    let mut lints = Lints::default();
    style::signature(plan, inputs(function), &function.outputs, &mut lints);
    let definition = Definition {
        block: quote!({ #(#conversions)* #value }),
        params: passed.into_iter().map(|it| it.param).collect(),
        result: returning(function.outputs.iter().map(written).collect()),
        lints,
    };
    functions::item(scope, Item::Wrapper(id), id, definition)
}

fn pass_value(scope: &Scope, id: FnId, index: usize, name: &Ident, ty: &Ty) -> Passing {
    let (plan, converts) = (scope.plan, Side::FromRust.converts(ty));
    let (lent, written) = (plan.lent_operand(id, index), scope.rust_type(ty, Side::FromRust));
    let mutable = (lent.is_some() && !converts).then(|| quote!(mut));
    let mut passing = Passing { param: quote!(#mutable #name: #written), ..Passing::default() };
    let mut value = scope.convert(ty, quote!(#name), Side::FromRust);
    let is_plain_array = ty.element().is_some_and(|element| !Side::FromRust.converts(element));
    if is_plain_array && plan.views(id, index) {
        return Passing { argument: quote!(rt::slice_of(&#name)), ..passing };
    }
    if (is_plain_array || *ty == Ty::Str)
        && !plan.changes(id, index)
        && plan.escapes.ends_with_call(&plan.program, id, index)
    {
        passing.loan =
            Some(if is_plain_array { quote!(rt::with_array) } else { quote!(rt::with_text) });
        value = quote!(#name);
    }
    passing.conversion = (lent.is_some() && converts).then(|| quote!(let mut #name = #value;));
    let array = scope.standard("Array");
    passing.argument = match lent {
        Some(lent) if lent.is_slice => quote!(#array::make_mut(&mut #name)),
        Some(_) => quote!(&mut #name),
        None if plan.borrows(id, index) => quote!(&#value),
        None => value,
    };
    passing
}

fn pass_block(scope: &Scope, id: FnId, index: usize, name: &Ident, ty: &Ty) -> Passing {
    let plan = scope.plan;
    let (written, adapter) = (
        closures::rust_type(scope, ty),
        closures::adapter(scope, ty, &quote!(#name), Side::FromRust),
    );
    let mut passing = Passing { param: quote!(#name: #written), ..Passing::default() };
    let borrow = plan.borrows(id, index).then(|| quote!(&));
    passing.argument = if !plan.unerased.has_input(plan, id, index) {
        passing.param.extend(quote!(+ 'static));
        let erased = closures::erased(
            scope,
            ty,
            if closures::differs(ty) { quote!(move #adapter) } else { quote!(#name) },
        );
        quote!(#borrow #erased)
    } else if plan.program[id].outputs.iter().any(Ty::is_block) {
        // It may live on in a result, and SL may clone it.
        passing.conversion = Some(quote!(let #name = ::std::sync::Arc::new(#name);));
        quote!(move #adapter)
    } else if closures::differs(ty) {
        quote!(#borrow #adapter)
    } else {
        quote!(&#name)
    };
    passing
}

/// Makes the call, and gives its results as Rust's types, with the `inputs` that it changed among them.
fn results(scope: &Scope, id: FnId, inputs: &[Ident], call: TokenStream) -> TokenStream {
    let (plan, outputs) = (scope.plan, &scope.plan.program[id].outputs);
    let is_ready =
        |index| plan.unerased.has_output(plan, id, index) && !closures::differs(&outputs[index]);
    let convert = |index: usize, value: TokenStream| match &outputs[index] {
        ty if !ty.is_block() => scope.convert(ty, value, Side::ToRust),
        _ if is_ready(index) => value,
        ty => {
            let adapter = closures::adapter(scope, ty, &value, Side::ToRust);
            quote!(move #adapter)
        }
    };
    if (0..outputs.len()).any(|index| outputs[index].is_block() && !is_ready(index)) {
        return scope.map_results(outputs, call, convert);
    } else if plan.lent(id).is_empty() {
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
        tuple((0..).zip(&names).map(|(index, name)| convert(index, quote!(#name))).collect());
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
