//! Branches, loops and jumps.

use super::{Printer, fixes_type};
use crate::emit::rust::{Block, Expr, Kind};
use proc_macro2::TokenStream;
use quote::quote;

impl Printer<'_> {
    pub(super) fn control(&mut self, expr: &Expr, known: bool) -> TokenStream {
        let head = expr.args.first().map(|head| match expr.kind {
            Kind::Break | Kind::Return | Kind::Matches => self.free(head, false),
            _ => self.head(head),
        });
        // One branch that shows the type is enough.
        let known = known || expr.blocks.iter().filter_map(|it| it.tail.as_ref()).any(fixes_type);
        let first_value = expr.blocks.iter().position(|block| block.tail.is_some());
        let is_known = |index: usize| known || first_value != Some(index);
        let [first, rest @ ..] = &expr.blocks[..] else {
            return match expr.kind {
                Kind::Break => quote!(break #head),
                Kind::Return => quote!(return #head),
                _ => quote!(continue),
            };
        };
        match expr.kind {
            Kind::Block => self.block(first, known),
            Kind::If => {
                let first = self.block(first, is_known(0));
                let second = self.otherwise(&rest[0], is_known(1));
                quote!(if #head #first #second)
            }
            Kind::Match if expr.is_if_let() => {
                let first = self.scoped(|this| {
                    let (pattern, body) = (this.bound_by(first), this.block(first, false));
                    quote!(#pattern = #head #body)
                });
                quote!(if let #first)
            }
            Kind::Match => {
                let arms = expr.blocks.iter().enumerate();
                let arms = arms.map(|(index, arm)| self.scoped(|it| it.arm(arm, is_known(index))));
                quote!(match #head { #(#arms)* })
            }
            _ => self.scoped(|this| {
                let pattern = this.bound_by(first);
                let guard = first.guard.iter().map(|it| this.free(it, false)).collect::<Vec<_>>();
                let body = this.block(first, false);
                match expr.kind {
                    Kind::Matches => quote!(matches!(#head, #pattern #(if #guard)*)),
                    Kind::For => quote!(for #pattern in #head #body),
                    Kind::While if pattern.is_some() => quote!(while let #pattern = #head #body),
                    Kind::While => quote!(while #head #body),
                    _ => quote!(loop #body),
                }
            }),
        }
    }

    fn otherwise(&mut self, block: &Block, known: bool) -> TokenStream {
        let chains = |it: &&Expr| matches!(it.kind, Kind::If) || it.is_if_let();
        let body = match block.only_part().filter(chains) {
            _ if block.is_empty() => return TokenStream::new(),
            Some(next) => self.free(next, known),
            None => self.block(block, known),
        };
        quote!(else #body)
    }

    fn arm(&mut self, arm: &Block, known: bool) -> TokenStream {
        let pattern = self.bound_by(arm);
        let guard: Vec<_> = arm.guard.iter().map(|guard| self.free(guard, false)).collect();
        let body = match arm.only_part().filter(|it| !matches!(it.kind, Kind::Let(_))) {
            Some(value) => self.free(value, known),
            None => self.block(arm, known),
        };
        quote!(#pattern #(if #guard)* => #body,)
    }

    fn bound_by(&mut self, block: &Block) -> Option<TokenStream> {
        block.pattern.as_ref().map(|pattern| self.pattern(pattern))
    }
}
