//! `Any`, and code that is checked at run time.

use super::body::Body;
use super::rust::Expr;
use super::scope::Scope;
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::ir::{Intrinsic, Stmt};

pub fn any_type(scope: &Scope) -> TokenStream {
    let frontend = scope.crate_path("sl_frontend");
    quote!(#frontend::dynamic::Any)
}

/// `Pack`, `Cast`, `Dynamic` or `Eval`: an expression with the results, from the owned operands.
pub fn operation(_: &mut Body, _: Intrinsic, _: &Stmt, operands: Vec<Expr>) -> Expr {
    Expr::call(
        quote!(compile_error!),
        [Expr::atom("this needs `--interpret`")].into_iter().chain(operands),
    )
}

/// What a dynamic program has at its root besides its own items.
pub fn items(_: &Scope) -> TokenStream {
    TokenStream::new()
}
