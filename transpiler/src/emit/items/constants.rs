//! Constants. One that needs the heap is a function, which builds it once for each thread.

use super::style;
use crate::emit::names::Item;
use crate::emit::rust::Lints;
use crate::emit::scope::Scope;
use crate::emit::{attributes, literals};
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::ir::ConstId;

pub fn definition(scope: &Scope, id: ConstId) -> TokenStream {
    let (constant, item, mut lints) =
        (&scope.plan.program[id], Item::Constant(id), Lints::default());
    let (name, ty) = (scope.names.of(item), scope.ty(&constant.ty));
    let value = literals::bare(scope, &constant.value, &constant.ty, &mut lints);
    style::types([&constant.ty], &mut lints);
    lints.allow_if(!scope.is_public(item) && !scope.target.is_nested(), "dead_code");
    let definition = if literals::is_constant(scope.plan, &constant.value, &constant.ty) {
        quote!(const #name: #ty = #value;)
    } else {
        style::snake_case(name, &mut lints);
        let clone = scope.standard("Clone");
        quote! {
            fn #name() -> #ty {
                fn build() -> #ty { #value }
                // The formatter drops an entry that has no semicolon.
                ::std::thread_local! { static VALUE: #ty = build(); }
                // While the thread ends, the value may be gone.
                VALUE.try_with(#clone::clone).unwrap_or_else(|_| build())
            }
        }
    };
    let (doc, lints, visibility) =
        (attributes::all(&constant.preface), lints.attribute(), scope.visibility(item));
    quote!(#doc #lints #visibility #definition)
}
