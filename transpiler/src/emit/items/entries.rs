//! The ways in: `main`, tests, and what stands around the module in a macro or a build script.

use super::{externs, functions};
use crate::emit::names::Item;
use crate::emit::rust::Lints;
use crate::emit::scope::Scope;
use crate::emit::spelling::ident;
use crate::emit::{Target, attributes, positions};
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::ir::{Head, Test, Ty};
use std::collections::{BTreeMap, BTreeSet};

pub fn main(scope: &Scope) -> TokenStream {
    let program = &scope.plan.program;
    match scope.target {
        Target::Binary => {
            let run = program.main.map(|id| scope.path(Item::Function(id))).into_iter();
            quote!(fn main() { #(rt::run(#run);)* })
        }
        Target::TestRunner => {
            let tests = program.tests.iter().map(|test| {
                let name = test.full_name(program);
                let at = program.sources.position(test.span);
                let code = scope.path(Item::Function(test.function));
                let expects_error = test.expects_error;
                quote! {
                    rt::Test {
                        name: #name, expects_error: #expects_error, at: #at, code: &self::#code
                    }
                }
            });
            quote! {
                fn main() {
                    let filter = ::std::env::args().nth(1).unwrap_or_default();
                    rt::set_args(::std::vec::Vec::new());
                    if !rt::run(|| rt::run_tests(&[#(#tests),*], &filter)) {
                        ::std::process::exit(1);
                    }
                }
            }
        }
        _ => TokenStream::new(),
    }
}

pub fn test(scope: &Scope, test: &Test) -> TokenStream {
    let name = scope.names.of(Item::Function(test.function));
    let functions::Definition { block, lints, .. } =
        functions::with_body(scope, test.function, None);
    let (lints, at) = (lints.attribute(), scope.plan.program.sources.position(test.span));
    let run = if test.expects_error { "test_error" } else { "test" };
    let (mark, listed, placed) =
        (positions::mark(&at), ident(run), ident(&format!("placed_{run}")));
    match scope.target {
        Target::TestRunner => quote!(#lints pub fn #name() #block),
        _ if scope.style.is_some() => {
            quote!(#[test] #lints fn #name() { #mark rt::#listed(|| #block); })
        }
        _ => quote!(#[test] #lints fn #name() { rt::#placed(|| #block, #at); }),
    }
}

/// The private module with these contents, and what leads into it.
pub fn nested(scope: &Scope, contents: TokenStream) -> TokenStream {
    let (name, externs) = (scope.target.private_module(), externs::implementation(scope));
    let mut lints = Lints::default();
    lints.allow_if(true, "dead_code");
    lints.allow_if(
        scope.plan.program.adts.iter().any(|it| it.rust_type.is_some()),
        "private_interfaces",
    );
    let allow = lints.attribute();
    let module = quote!(#allow mod #name { #contents } #externs);
    let access =
        if *scope.target == Target::Expression { call_of_main(scope) } else { exports(scope) };
    if *scope.target == Target::Expression {
        quote!({ #module #access })
    } else {
        quote!(#module #access)
    }
}

fn exports(scope: &Scope) -> TokenStream {
    let (program, names, module) =
        (&scope.plan.program, scope.names, scope.target.private_module());
    let main = program.main.map(|id| [Item::Function(id), Item::Wrapper(id)]);
    let is_main = |item: Item| main.is_some_and(|main| main.contains(&item));
    let is_listed =
        |item: &&Item| names.node_of(**item) == 0 && scope.is_exported(**item) && !is_main(**item);
    // By the attributes that they need.
    let mut lists = BTreeMap::<String, BTreeSet<_>>::new();
    for &item in scope.surface.items.iter().filter(is_listed) {
        let beside = attributes::beside(item.preface(program));
        lists.entry(beside.to_string()).or_default().insert(names.of(item));
    }
    let mut exports = TokenStream::new();
    for (beside, listed) in lists {
        let (beside, allow, listed) =
            (crate::emit::parsed(&beside), Lints::allowing("unused_imports"), listed.iter());
        exports.extend(quote!(#beside #allow pub use #module::{#(#listed),*};));
    }
    // Two programs side by side may both have these. With `*`, only a use of one is an error.
    if program.main.is_some()
        || names.nodes[0].children.iter().any(|&it| !names.nodes[it].holds_tests)
    {
        let allow =
            Lints::allowing("unused_imports ambiguous_glob_reexports hidden_glob_reexports");
        exports.extend(quote!(#allow pub use #module::*;));
    }
    exports
}

/// Passes each Rust variable so that it stays usable.
fn call_of_main(scope: &Scope) -> TokenStream {
    let Some(id) = scope.plan.program.main else { return TokenStream::new() };
    let (scope, function) = (scope.in_node(None), &scope.plan.program[id]);
    let args = function.params.iter().map(|&param| {
        let (name, ty) =
            (ident(function.var(param).name.as_deref().unwrap_or("_")), function.ty(param));
        match ty {
            Ty::Str | Ty::App(Head::Array, _) => quote!(&#name),
            _ if scope.plan.is_copy(function, ty) => quote!(#name),
            _ => quote!(::core::clone::Clone::clone(&#name)),
        }
    });
    let run = scope.path(if scope.names.has(Item::Wrapper(id)) {
        Item::Wrapper(id)
    } else {
        Item::Function(id)
    });
    quote!(#run(#(#args),*))
}
