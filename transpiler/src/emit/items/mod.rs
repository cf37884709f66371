//! The items of the output, module by module.

mod constants;
mod derives;
mod entries;
mod externs;
mod functions;
mod needs;
pub mod style;
mod traits;
mod types;
mod wrappers;

pub use externs::method_name as extern_method_name;
pub use traits::receiver_index;

use super::names::Item;
use super::rust::Lints;
use super::scope::{STANDARD_NAMES, Scope};
use super::spelling::{ident, plain};
use super::{Target, attributes, depth, dynamic};
use needs::Needs;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use sl_frontend::ir::ImplId;
use std::collections::HashSet;

/// All that the target consists of.
pub fn write(scope: &Scope) -> TokenStream {
    let (program, names, needs) = (&scope.plan.program, scope.names, Needs::of(scope));
    let mut contents = vec![TokenStream::new(); names.nodes.len()];
    let (functions, others): (Vec<Item>, Vec<Item>) = scope
        .surface
        .items
        .iter()
        .partition(|it| matches!(it, Item::Function(_) | Item::Wrapper(_)));
    let mut add = |node: usize, write: &dyn Fn(&Scope) -> TokenStream| {
        contents[node].extend(write(&scope.in_node(Some(node))));
    };
    others.into_iter().for_each(|it| add(names.node_of(it), &|scope| item(scope, it, &needs)));
    for id in (0..program.impls.len() as u32).map(ImplId) {
        add(names.node_of_module(program[id].module), &|scope| traits::implementation(scope, id));
    }
    functions.into_iter().for_each(|it| add(names.node_of(it), &|scope| item(scope, it, &needs)));
    add(0, &|scope| {
        [externs::declarations, dynamic::items, entries::main]
            .map(|it| it(scope))
            .into_iter()
            .collect()
    });
    let root = module(scope, 0, &mut contents);
    match scope.target {
        Target::Items { .. } | Target::Expression => entries::nested(scope, root),
        _ => depth::recursion_limit(scope.plan).into_iter().chain(root).collect(),
    }
}

fn item(scope: &Scope, item: Item, needs: &Needs) -> TokenStream {
    match item {
        Item::Adt(id) => types::definition(scope, id, needs),
        Item::Trait(id) => traits::definition(scope, id),
        Item::Constant(id) => constants::definition(scope, id),
        Item::Wrapper(id) => wrappers::definition(scope, id),
        Item::Function(id) => match scope.names.test_of(id) {
            Some(index) => entries::test(scope, &scope.plan.program.tests[index]),
            None => functions::definition(scope, id),
        },
    }
}

fn module(scope: &Scope, index: usize, contents: &mut [TokenStream]) -> TokenStream {
    let node = &scope.names.nodes[index];
    let own = std::mem::take(&mut contents[index]);
    let mut tokens = imports(scope, &own);
    tokens.extend(own);
    for &child_index in &node.children {
        let child = &scope.names.nodes[child_index];
        let Some(name) = child.path.last() else { continue };
        let mut lints = Lints::default();
        style::snake_case(name, &mut lints);
        lints.allow_if(node.path.last() == Some(name), "clippy::module_inception");
        let doc = child.module.map(|id| attributes::all(&scope.plan.program[id].preface));
        let head = match (child.holds_tests, node.holds_tests) {
            (true, _) if *scope.target == Target::TestRunner => quote!(pub),
            (true, true) => quote!(),
            (true, false) => quote!(#[cfg(test)]),
            (false, _) => quote!(pub),
        };
        let (lints, inside) = (lints.attribute(), module(scope, child_index, contents));
        tokens.extend(quote!(#doc #lints #head mod #name { #inside }));
    }
    tokens
}

/// Imports just those of the runtime's names that the tokens use.
fn imports(scope: &Scope, tokens: &TokenStream) -> TokenStream {
    let mut used = HashSet::new();
    find_names(tokens.clone(), &mut used);
    let is_imported = |name: &&str| used.contains(*name) && !scope.names.is_defined(name);
    let own = STANDARD_NAMES.iter().filter(|(_, module)| *module == "rt").map(|(name, _)| *name);
    let (names, runtime) =
        (Vec::from_iter(own.filter(is_imported).map(ident)), scope.crate_path("sl_runtime"));
    match (used.contains("rt::"), names.is_empty()) {
        (false, true) => TokenStream::new(),
        (true, true) => quote!(use #runtime as rt;),
        (false, false) => quote!(use #runtime::{#(#names),*};),
        (true, false) => quote!(use #runtime::{self as rt, #(#names),*};),
    }
}

/// Collects the capitalised names that start a path, and `rt::`.
fn find_names(tokens: TokenStream, used: &mut HashSet<String>) {
    let (mut colons, mut after_rt) = (0, false);
    for token in tokens {
        match &token {
            TokenTree::Group(group) => find_names(group.stream(), used),
            TokenTree::Ident(name) if colons < 2 => {
                let name = plain(name);
                after_rt = name == "rt";
                used.extend(name.starts_with(|c: char| c.is_ascii_uppercase()).then_some(name));
            }
            TokenTree::Punct(punct) if punct.as_char() == ':' => {
                colons += 1;
                used.extend((after_rt && colons == 2).then(|| "rt::".into()));
                continue;
            }
            _ => after_rt = false,
        }
        colons = 0;
    }
}
