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
use super::scope::Scope;
use super::{Target, attributes, depth, docs, dynamic};
use needs::Needs;
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::ir::{AdtKind, ImplId};

/// Cargo or Windows gives these a meaning of its own.
const NO_FILE_NAMES: [&str; 7] = ["main", "lib", "bin", "aux", "con", "nul", "prn"];

/// The modules that lead to a file from the crate's root, and what is in it.
pub type File = (Vec<String>, TokenStream);

/// All that the target consists of. The root's file comes first.
pub fn write(scope: &Scope) -> Vec<File> {
    let (program, names, needs) = (&scope.plan.program, scope.names, Needs::of(scope));
    // Each goes where its definition stands. What the compiler has added follows the user's own.
    let mut written = vec![Vec::new(); names.nodes.len()];
    for &it in &scope.surface.items {
        let (node, preface) = (names.node_of(it), it.preface(program));
        let is_first = !matches!(it, Item::Function(id) if names.has(Item::Wrapper(id)) || scope.plan.parts.contains(&id));
        let comments =
            docs::comments(program, preface).filter(|_| is_first && scope.style.is_some());
        let tokens = item(&scope.in_node(Some(node)), it, &needs);
        let is_added = matches!(it, Item::Adt(id) if program[id].kind == AdtKind::Code);
        written[node]
            .push(((is_added, preface.start.is_none(), preface.start), quote!(#comments #tokens)));
    }
    for id in (0..program.impls.len() as u32).map(ImplId) {
        let node = names.node_of_module(program[id].module);
        let start = program[id].methods.iter().flatten().map(|&it| program[it].span).min();
        let start = start.or(program[id].target.adt_id().and_then(|it| program[it].preface.start));
        written[node].push((
            (false, start.is_none(), start),
            traits::implementation(&scope.in_node(Some(node)), id),
        ));
    }
    let entries = [externs::declarations, dynamic::items, entries::main].map(|it| it(scope));
    written[0].push(((false, true, None), entries.into_iter().collect()));
    let in_order = |mut items: Vec<(_, TokenStream)>| {
        items.sort_by_key(|(order, _)| *order);
        items.into_iter().map(|(_, tokens)| tokens).collect()
    };
    let (mut contents, mut files) = (Vec::from_iter(written.into_iter().map(in_order)), Vec::new());
    let root = module(
        scope,
        0,
        &mut contents,
        scope.style.is_some_and(|it| it.splits_modules).then_some(&mut files),
    );
    let root = match scope.target {
        Target::Items { .. } | Target::Expression => entries::nested(scope, root),
        _ => depth::recursion_limit(scope.plan).into_iter().chain(root).collect(),
    };
    [(Vec::new(), root)].into_iter().chain(files).collect()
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

/// With `files`, each module inside it goes there if its name can be that of a file on any system.
fn module(
    scope: &Scope,
    index: usize,
    contents: &mut [TokenStream],
    mut files: Option<&mut Vec<File>>,
) -> TokenStream {
    let node = &scope.names.nodes[index];
    let own = std::mem::take(&mut contents[index]);
    let (imports, mut declared, mut inline) =
        (scope.import_lines(index, &own), TokenStream::new(), TokenStream::new());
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
        let (lints, text) = (lints.attribute(), name.to_string());
        let is_file_name = text.bytes().all(|it| matches!(it, b'a'..=b'z' | b'0'..=b'9' | b'_'))
            && !NO_FILE_NAMES.contains(&text.as_str());
        if let Some(files) = files.as_deref_mut().filter(|_| is_file_name && !child.holds_tests) {
            let inside = module(scope, child_index, contents, Some(files));
            files.push((child.path.iter().map(ToString::to_string).collect(), inside));
            declared.extend(quote!(#doc #lints #head mod #name;));
        } else {
            let inside = module(scope, child_index, contents, None);
            inline.extend(quote!(#doc #lints #head mod #name { #inside }));
        }
    }
    quote!(#declared #imports #own #inline)
}
