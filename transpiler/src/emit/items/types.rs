//! Structs and enums.

use super::needs::Needs;
use super::{derives, style};
use crate::emit::names::Item;
use crate::emit::rust::Lints;
use crate::emit::scope::{Scope, angled, tuple};
use crate::emit::{attributes, docs, parsed};
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::ir::{AdtId, AdtKind, Variant};

/// The type with its built-in behaviours.
pub fn definition(scope: &Scope, id: AdtId, needs: &Needs) -> TokenStream {
    let (adt, item, layout) = (&scope.plan.program[id], Item::Adt(id), &scope.plan.layout);
    let (scope, name, mut lints) =
        (&scope.with_type_params(&adt.params), scope.names.of(item), Lints::default());
    style::camel_case(name, &mut lints);
    lints.allow_if(!scope.is_public(item) && !scope.target.is_nested(), "dead_code");
    let used =
        scope.params.iter().enumerate().filter(|(index, _)| layout.uses_parameter(id, *index));
    let generics = angled(used.map(|(_, name)| name.clone()).collect());
    let (keyword, members) = match adt.kind {
        AdtKind::Struct => (quote!(struct), fields(scope, id, &mut lints)),
        _ => (quote!(enum), variants(scope, id, &mut lints)),
    };
    let is_wide =
        adt.kind == AdtKind::Enum && adt.variants.iter().any(|it| i32::try_from(it.tag).is_err());
    let repr = (is_wide && !attributes::has(&adt.preface, "repr")).then(|| quote!(#[repr(i64)]));
    let (derived, impls) = derives::of(scope, id, needs);
    let (doc, lints, visibility) =
        (docs::attributes(adt.preface.doc.as_deref()), lints.attribute(), scope.visibility(item));
    let marker = (needs.is_tested_for(id) || scope.faces_rust(id))
        .then(|| quote!(rt::sl_type!(#name #generics);));
    let impls = attributes::grouped(attributes::beside(&adt.preface), quote!(#impls #marker));
    let mut has_anyway = vec!["Clone", "Debug", "PartialEq"];
    has_anyway.extend(layout.derives_copy(id).then_some("Copy"));
    let own = attributes::of_type(scope, &adt.preface, &has_anyway);
    quote!(#doc #derived #own #repr #lints #visibility #keyword #name #generics { #(#members),* } #impls)
}

fn stored(scope: &Scope, id: AdtId, part: usize, ty: TokenStream) -> TokenStream {
    let shared = scope.standard("Shared");
    if scope.plan.layout.is_shared(id, part) { quote!(#shared<#ty>) } else { ty }
}

fn fields(scope: &Scope, id: AdtId, lints: &mut Lints) -> Vec<TokenStream> {
    let fields =
        scope.plan.program[id].variants[0].fields.iter().zip(scope.names.members(Item::Adt(id)));
    let declare = |(index, (field, name)): (usize, (&sl_frontend::ir::Field, _))| {
        style::snake_case(name, lints);
        style::types([&field.ty], lints);
        let ty = stored(scope, id, index, scope.ty(&field.ty));
        let attributes = attributes::all(&field.preface);
        quote!(#attributes pub #name: #ty)
    };
    fields.enumerate().map(declare).collect()
}

fn variants(scope: &Scope, id: AdtId, lints: &mut Lints) -> Vec<TokenStream> {
    let (adt, layout, names) =
        (&scope.plan.program[id], &scope.plan.layout, scope.names.members(Item::Adt(id)));
    style::variant_names(scope.names.of(Item::Adt(id)), names, lints);
    let has_values = adt.kind == AdtKind::Enum
        && adt.variants.iter().zip(0..).any(|(it, index)| it.tag != index);
    let declare = |(index, (variant, name)): (usize, (&Variant, _))| {
        let types = || variant.fields.iter().map(|field| &field.ty);
        style::camel_case(name, lints);
        style::types(types().chain(types().filter(|_| layout.is_shared(id, index))), lints);
        let is_large = !layout.is_shared(id, index)
            && types().map(|ty| layout.size(ty)).fold(0, usize::saturating_add) > 200;
        lints.allow_if(is_large, "clippy::large_enum_variant");
        let mut types: Vec<TokenStream> = types().map(|ty| scope.ty(ty)).collect();
        if layout.is_shared(id, index) {
            types = vec![stored(scope, id, index, tuple(types))];
        }
        let (fields, tag) =
            ((!types.is_empty()).then(|| quote!((#(#types),*))), parsed(&variant.tag.to_string()));
        let attributes = attributes::all(&variant.preface);
        if has_values {
            quote!(#attributes #name = #tag)
        } else {
            quote!(#attributes #name #fields)
        }
    };
    adt.variants.iter().zip(names).enumerate().map(declare).collect()
}
