//! Calls of the runtime and of Rust's own methods, which no name of the user's may capture.

use super::rust::{Expr, Kind, Site, Unary};
use super::scope::{Owner, Scope};
use super::spelling;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use sl_frontend::source::Span;

/// The functions that have no `checked_` twin, but a `placed_` one that takes the position.
const PLACED: [&str; 10] =
    ["at", "div", "fail", "parse", "pow", "rem", "shl", "shr", "slice", "substr"];

impl Scope<'_> {
    /// A method call, or the same by its path if a user's trait has a method of that name.
    pub fn method(&self, owner: Owner, name: &str, args: impl IntoIterator<Item = Expr>) -> Expr {
        self.generic_method(owner, name, None, args)
    }

    pub fn generic_method(
        &self,
        owner: Owner,
        name: &str,
        types: Option<TokenStream>,
        args: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        let method = spelling::ident(name);
        if !self.names.is_users_method(name) {
            return Expr::new(Kind::Method(method, types), args);
        }
        let (owner, types) = (self.owner(owner), types.into_iter());
        Expr::call(quote!(#owner::#method #(::<#types>)*), args)
    }

    /// A call of one of the runtime's functions.
    pub fn call_runtime(&self, name: &str, args: impl IntoIterator<Item = Expr>) -> Expr {
        let name = spelling::ident(name);
        Expr::call(quote!(rt::#name), args)
    }

    /// A call or an index whose failure names this place. In a file it finds that in the table at the end, and in
    /// Rust that nobody reads it is told.
    pub fn failing(&self, mut call: Expr, span: Span) -> Expr {
        let position = self.plan.program.sources.position(span);
        let is_listed = self.style.is_some();
        match &mut call.kind {
            _ if is_listed => {}
            Kind::Method(name, _) => *name = format_ident!("checked_{name}"),
            Kind::Call(path) | Kind::Stop(path) => {
                let mut tokens = Vec::from_iter(path.clone());
                let end = tokens
                    .iter()
                    .position(|it| it.to_string() == "<")
                    .map_or(tokens.len(), |it| it - 2);
                let name = tokens[end - 1].to_string();
                let is_placed =
                    end == 4 && tokens[0].to_string() == "rt" && PLACED.contains(&name.as_str());
                tokens[end - 1] =
                    format_ident!("{}_{name}", if is_placed { "placed" } else { "checked" }).into();
                *path = tokens.into_iter().collect();
                if is_placed {
                    call.args.push(Expr::atom(position));
                    return call;
                }
            }
            _ => return Expr { site: Some(Site { position, is_listed }), ..call },
        }
        if is_listed {
            return Expr { site: Some(Site { position, is_listed }), ..call };
        }
        self.call_runtime("or_fail", [call, Expr::atom(position)]).acting(true)
    }

    /// The position as a `&str`.
    pub fn position(&self, span: Span) -> Expr {
        match self.style {
            Some(_) => self.failing(self.call_runtime("here", []), span),
            None => Expr::atom(self.plan.program.sources.position(span)),
        }
    }

    pub fn clone_of(&self, place: Expr) -> Expr {
        self.method(Owner::Clone, "clone", [reference(place)])
    }
}

pub fn reference(mut place: Expr) -> Expr {
    if place.is_unary(Unary::Deref) { place.args.remove(0) } else { place.unary(Unary::Ref) }
}
