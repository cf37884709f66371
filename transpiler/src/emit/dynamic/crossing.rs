//! The `impl`s that take values of the user's types to the interpreter and back.

use super::{number, support};
use crate::emit::rust::Lints;
use crate::emit::scope::{Scope, angled, tuple};
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::ir::{AdtId, Head, Program, Ty};
use std::collections::{BTreeSet, HashSet};

/// Adds the user's types that a value of this type can hold.
pub(super) fn add_types(scope: &Scope, ty: &Ty, found: &mut BTreeSet<AdtId>) {
    scope.plan.layout.args(ty).for_each(|arg| add_types(scope, arg, found));
    if let Some(id) = ty.adt_id().filter(|&id| !id.is_standard() && found.insert(id)) {
        scope.plan.program[id].fields().for_each(|it| add_types(scope, &it.ty, found));
    }
}

/// Whether a map in this type has keys that hold the parameter.
fn is_in_keys(
    program: &Program,
    id: AdtId,
    param: usize,
    seen: &mut HashSet<(AdtId, usize)>,
) -> bool {
    let holds_it = |ty: &Ty| ty.mentions(&|part| *part == Ty::Param(param as u32));
    let mut types: Vec<&Ty> = program[id].fields().map(|field| &field.ty).collect();
    while let Some(ty) = types.pop() {
        for (index, _) in ty.args().iter().enumerate().filter(|(_, arg)| holds_it(arg)) {
            let is_key = match ty.adt_id() {
                Some(id) => seen.insert((id, index)) && is_in_keys(program, id, index, seen),
                None => index == 0 && matches!(ty, Ty::App(Head::Map | Head::Set, _)),
            };
            if is_key {
                return true;
            }
        }
        types.extend(ty.args());
    }
    false
}

pub(super) fn crossing_impl(scope: &Scope, id: AdtId) -> TokenStream {
    let (program, layout) = (&scope.plan.program, &scope.plan.layout);
    let (adt, scope) = (&program[id], &scope.with_type_params(&program[id].params));
    let [crossing, value, fields, foreign] =
        ["Crossing", "Value", "Fields", "foreign_variant"].map(|it| support(scope, it));
    let used = (0..adt.params.len()).filter(|&index| layout.uses_parameter(id, index));
    let generics = angled(Vec::from_iter(used.map(|index| {
        let (name, runtime) = (&scope.params[index], scope.runtime());
        let key =
            is_in_keys(program, id, index, &mut HashSet::new()).then(|| quote!(+ #runtime::Key));
        quote!(#name: #crossing #key)
    })));
    let ty = Ty::adt(id, (0..adt.params.len() as u32).map(Ty::Param));
    let (given, shared) = (&scope.inputs(1)[0], scope.standard("Shared"));
    let (mut to_values, mut from_values) = (Vec::new(), Vec::new());
    for (index, variant) in adt.variants.iter().enumerate() {
        let (path, tag) = (scope.variant(&ty, index, false), number(variant.tag));
        let names = scope.inputs(variant.fields.len());
        let taken = vec![quote!(#given.take()); names.len()];
        let mut data = quote!(#value::data(#tag, [#(#crossing::into_value(#names)),*]));
        let (pattern, made) = match scope.field_names(id) {
            Some(members) => {
                (quote!(#path { #(#members: #names),* }), quote!(#path { #(#members: #taken),* }))
            }
            None if names.is_empty() => (path.clone(), path),
            None if layout.is_shared(id, index) => {
                let (parts, taken) =
                    (tuple(names.iter().map(|it| quote!(#it)).collect()), tuple(taken));
                data = quote!({ let #parts = #shared::take(#given); #data });
                (quote!(#path(#given)), quote!(#path(#shared::new(#taken))))
            }
            None => (quote!(#path(#(#names),*)), quote!(#path(#(#taken),*))),
        };
        let rest = if names.is_empty() { quote!(_) } else { quote!(mut #given) };
        to_values.push(quote!(#pattern => #data));
        from_values.push(quote!((#tag, #rest) => #made));
    }
    let ty = scope.ty(&ty);
    let allow = Lints::allowing("non_shorthand_field_patterns clippy::match_single_binding");
    quote! {
        #allow
        impl #generics #crossing for #ty {
            fn into_value(self) -> #value {
                match self { #(#to_values,)* }
            }

            fn from_value(#given: #value) -> Self {
                match #fields::of(#given) { #(#from_values,)* _ => #foreign() }
            }
        }
    }
}
