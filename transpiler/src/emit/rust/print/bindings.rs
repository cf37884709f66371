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
        let wanted = self.locals[local].name.as_str();
        let first = self.numbers.get(wanted).copied().unwrap_or(1);
        let spell = |number| match number {
            1 => wanted.into(),
            _ if wanted.ends_with(|c: char| c.is_ascii_digit()) => format!("{wanted}_{number}"),
            _ => format!("{wanted}{number}"),
        };
        let mut number = first;
        while self.taken.contains(&spell(number)) || (self.is_reserved)(&spell(number)) {
            number += 1;
        }
        let name = Ident::new(&spell(number), Span::call_site());
        self.numbers.insert(wanted, number + 1);
        self.taken.insert(spell(number));
        self.in_scope.push((local, spell(number), first));
        self.names[local.0] = Some(name.clone());
        if self.mutable[local.0] { quote!(mut #name) } else { quote!(#name) }
    }

    pub(super) fn scoped(&mut self, print: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let outer = self.in_scope.len();
        let tokens = print(self);
        for (local, name, number) in self.in_scope.drain(outer..).rev() {
            self.taken.remove(&name);
            self.numbers.insert(&self.locals[local].name, number);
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
