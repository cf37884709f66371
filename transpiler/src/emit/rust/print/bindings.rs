//! Patterns, and the names of the locals that they bring into scope.

use super::Printer;
use crate::emit::rust::{Local, Pattern};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

impl Printer<'_> {
    /// Declares a parameter as `self`, and gives the `mut` that it needs.
    pub fn receiver(&mut self, local: Local) -> TokenStream {
        self.names[local.0] = Some(Ident::new("self", Span::call_site()));
        self.mutable[local.0].then(|| quote!(mut)).into_token_stream()
    }

    /// Brings a local into scope, as a pattern.
    pub fn declare(&mut self, local: Local) -> TokenStream {
        if !self.mentioned[local.0] {
            return quote!(_);
        }
        let names = &self.locals[local].names;
        let is_free = |name: &String| {
            // A letter that the user has given a meaning keeps it.
            let is_kept = |bearer: Local| {
                name.len() == 1 && self.locals[bearer].is_named && !self.locals[local].is_named
            };
            self.bearers
                .get(name)
                .is_none_or(|&bearer| self.unprinted[bearer.0] == 0 && !is_kept(bearer))
                && !(self.is_reserved)(name)
        };
        let mut number = self.numbers.get(names[0].as_str()).copied().unwrap_or(2);
        let name = names.iter().find(|it| is_free(it)).cloned().unwrap_or_else(|| {
            let separator = if names[0].ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
            // The lowest numbers are often free again, and the others are seldom worth a look.
            let mut all = (2..number.min(10))
                .chain(number..)
                .map(|it| (it, format!("{}{separator}{it}", names[0])));
            let (found, name) = all.find(|(_, name)| is_free(name)).unwrap_or_default();
            number = number.max(found + 1);
            name
        });
        self.numbers.insert(&names[0], number);
        self.hidden.push((name.clone(), self.bearers.insert(name.clone(), local)));
        let name = self.names[local.0].insert(Ident::new(&name, Span::call_site()));
        if self.mutable[local.0] { quote!(mut #name) } else { quote!(#name) }
    }

    pub(super) fn scoped(&mut self, print: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let outer = self.hidden.len();
        let tokens = print(self);
        for (name, bearer) in self.hidden.drain(outer..).rev() {
            match bearer {
                Some(bearer) => self.bearers.insert(name, bearer),
                None => self.bearers.remove(&name),
            };
        }
        tokens
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern) -> TokenStream {
        let is_idle = |this: &Self, it: &Pattern| match it {
            Pattern::Bind(local) | Pattern::BindRef(local) => !this.mentioned[local.0],
            _ => matches!(it, Pattern::Wildcard),
        };
        match pattern {
            Pattern::Bind(local) => self.declare(*local),
            Pattern::BindRef(local) if self.mentioned[local.0] => {
                let name = self.declare(*local);
                quote!(ref #name)
            }
            Pattern::Atom(tokens) | Pattern::Range(tokens) => tokens.clone(),
            Pattern::Or(parts) => {
                let parts = parts.iter().map(|part| self.pattern(part));
                quote!(#(#parts)|*)
            }
            Pattern::Slice(parts) => {
                let parts = parts.iter().map(|part| self.pattern(part));
                quote!([#(#parts),*])
            }
            Pattern::Deref(inner) if !is_idle(self, inner) => {
                let is_mut = matches!(**inner, Pattern::Bind(local) if self.mutable[local.0]);
                let inner = self.pattern(inner);
                if is_mut { quote!(&(#inner)) } else { quote!(&#inner) }
            }
            Pattern::Tuple(path, parts)
                if path.is_empty() && parts.iter().all(|it| is_idle(self, it)) =>
            {
                quote!(_)
            }
            Pattern::Tuple(path, parts) => {
                let parts = parts.iter().map(|part| self.pattern(part));
                quote!(#path(#(#parts),*))
            }
            Pattern::Struct(path, fields) => {
                let used: Vec<_> = fields.iter().filter(|(_, part)| !is_idle(self, part)).collect();
                let rest = (used.len() < fields.len()).then(|| quote!(..));
                let used = used.into_iter().map(|(name, part)| {
                    let part_tokens = self.pattern(part);
                    let is_short = matches!(part, Pattern::Bind(local) | Pattern::BindRef(local)
                        if self.names[local.0].as_ref() == Some(name));
                    if is_short { part_tokens } else { quote!(#name: #part_tokens) }
                });
                let parts = used.chain(rest);
                quote!(#path { #(#parts),* })
            }
            _ => quote!(_),
        }
    }
}
