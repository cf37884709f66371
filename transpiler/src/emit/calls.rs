//! Calls of the runtime and of Rust's own methods, which no name of the user's may capture.

use super::rust::{Expr, Kind, Unary};
use super::scope::{Owner, Scope};
use super::spelling;
use proc_macro2::TokenStream;
use quote::quote;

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

    pub fn clone_of(&self, place: Expr) -> Expr {
        self.method(Owner::Clone, "clone", [reference(place)])
    }
}

pub fn reference(mut place: Expr) -> Expr {
    if place.is_unary(Unary::Deref) { place.args.remove(0) } else { place.unary(Unary::Ref) }
}
