//! The `use` lines at the top of a module: the runtime's names, and the items of other modules.

use super::scope::{STANDARD_NAMES, Scope};
use super::spelling::{ident, plain};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};

/// For a module and a name that it has taken from another, that other.
#[derive(Default)]
pub struct Imports(RefCell<BTreeMap<(usize, String), (usize, Ident)>>);

impl Scope<'_> {
    /// Whether a name of another module can stand bare in this one. The first to ask for it gets it.
    pub(super) fn imports(&self, here: usize, there: usize, name: &Ident) -> bool {
        let (own, text) = (&self.names.nodes[here], plain(name));
        let is_free = !own.types.has(&text)
            && !own.values.has(&text)
            && !STANDARD_NAMES.iter().any(|it| it.0 == text);
        // One `use` would bring both.
        let is_double =
            self.names.nodes[there].types.has(&text) && self.names.nodes[there].values.has(&text);
        is_free
            && !is_double
            && self.imports.0.borrow_mut().entry((here, text)).or_insert((there, name.clone())).0
                == there
    }

    /// Those for just the names that the tokens use.
    pub(super) fn import_lines(&self, here: usize, tokens: &TokenStream) -> TokenStream {
        let mut used = HashSet::new();
        find_names(tokens.clone(), &mut used);
        let mut by_module = BTreeMap::<usize, Vec<Ident>>::new();
        let all = self.imports.0.borrow();
        for ((_, text), (there, name)) in
            all.range((here, String::new())..(here + 1, String::new()))
        {
            by_module.entry(*there).or_default().extend(used.contains(text).then(|| name.clone()));
        }
        let is_imported = |name: &&str| used.contains(*name) && !self.names.is_defined(name);
        let own =
            STANDARD_NAMES.iter().filter(|(_, module)| *module == "rt").map(|(name, _)| *name);
        let own = own
            .filter(is_imported)
            .chain(used.contains("rt::").then_some("rt"))
            .map(ident)
            .collect();
        let runtime = self.crate_path("sl_runtime");
        let modules = by_module.into_iter().map(|(there, names)| (self.route(here, there), names));
        let line = |(path, names): (TokenStream, Vec<Ident>)| match &names[..] {
            [] => TokenStream::new(),
            [only] => quote!(use #path #only;),
            all => quote!(use #path {#(#all),*};),
        };
        let mut lines = Vec::from_iter(modules.chain([(quote!(#runtime::), own)]));
        lines.sort_by_key(|(path, _)| (path.to_string().starts_with("::"), path.to_string()));
        lines.into_iter().map(line).collect()
    }

    /// What stands before a name of one module in another.
    pub(super) fn route(&self, here: usize, there: usize) -> TokenStream {
        let [from, to] = [here, there].map(|it| &self.names.nodes[it].path);
        let common = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        let (up, down) = (from[common..].iter().map(|_| quote!(super)), &to[common..]);
        if self.style.is_some_and(|it| it.splits_modules)
            && from.len() > common
            && !self.names.nodes[here].holds_tests
        {
            return quote!(crate:: #(#to::)*);
        }
        quote!(#(#up::)* #(#down::)*)
    }
}

/// Collects the names that start a path and are no field, method or label, and `rt::`.
fn find_names(tokens: TokenStream, used: &mut HashSet<String>) {
    let tokens = Vec::from_iter(tokens);
    let is = |index: Option<usize>, wanted: char| matches!(index.and_then(|it| tokens.get(it)), Some(TokenTree::Punct(it)) if it.as_char() == wanted);
    for (at, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => find_names(group.stream(), used),
            TokenTree::Ident(name) => {
                let follows = |wanted| {
                    is(at.checked_sub(1), wanted)
                        && (wanted == '.') != is(at.checked_sub(2), wanted)
                };
                let (has_colon, has_two) = (is(Some(at + 1), ':'), is(Some(at + 2), ':'));
                if !follows(':') && !follows('.') && has_colon == (has_colon && has_two) {
                    used.insert(if name == "rt" && has_colon {
                        "rt::".into()
                    } else {
                        plain(name)
                    });
                }
            }
            _ => {}
        }
    }
}
