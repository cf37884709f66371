//! Typed blocks as Rust's closures. Both ways, a closure takes and gives Rust's own owned types.

use super::{Side, converts};
use crate::emit::scope::{Scope, returning};
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::ir::Ty;

fn sides(ty: &Ty) -> [&[Ty]; 2] {
    ty.block_sides().expect("it is a typed block")
}

/// `Fn(…) -> …`, with each type as `written` has it.
pub fn bound(scope: &Scope, ty: &Ty, written: impl Fn(&Ty) -> TokenStream) -> TokenStream {
    let [inputs, outputs] = sides(ty).map(|side| Vec::from_iter(side.iter().map(&written)));
    let (name, result) = (scope.standard("Fn"), returning(outputs));
    quote!(#name(#(#inputs),*) #result)
}

/// The `impl Fn` that SL code has for a block that isn't erased. An owner may have to clone it.
pub fn unerased_type(scope: &Scope, ty: &Ty, is_owned: bool) -> TokenStream {
    let (bound, clone) = (bound(scope, ty, |it| scope.ty(it)), scope.standard("Clone"));
    if is_owned { quote!(impl #bound + #clone) } else { quote!(impl #bound) }
}

pub fn dyn_type(scope: &Scope, ty: &Ty) -> TokenStream {
    let bound = bound(scope, ty, |it| scope.ty(it));
    quote!(dyn #bound)
}

/// The `impl Fn` that Rust code passes or gets.
pub fn rust_type(scope: &Scope, ty: &Ty) -> TokenStream {
    let bound = bound(scope, ty, |it| scope.rust_type(it, Side::ToRust));
    quote!(impl #bound)
}

/// Whether Rust's closure and SL's differ in their types.
pub fn differs(ty: &Ty) -> bool {
    ty.args().iter().any(converts)
}

pub fn erased(scope: &Scope, ty: &Ty, closure: TokenStream) -> TokenStream {
    let (head, inside) = (scope.head(ty), dyn_type(scope, ty));
    quote!(#head::<#inside>::new(::std::rc::Rc::new(#closure)))
}

/// A closure that calls `code` with converted values. `origin` says whose code that is: Rust's for
/// [`Side::FromRust`], and else SL's.
pub fn adapter(scope: &Scope, ty: &Ty, code: &TokenStream, origin: Side) -> TokenStream {
    let [inputs, outputs] = sides(ty);
    let names = (1..)
        .map(|it| scope.private_local(&format!("input{it}")))
        .filter(|it| *it != code.to_string());
    let names = Vec::from_iter(names.take(inputs.len()).map(|name| quote!(#name)));
    let is_rusts = origin == Side::FromRust;
    let types = inputs
        .iter()
        .map(|ty| if is_rusts { scope.ty(ty) } else { scope.rust_type(ty, Side::ToRust) });
    let inward = if is_rusts { Side::ToRust } else { Side::FromRust };
    let convert =
        |ty: &Ty, value, side| if converts(ty) { scope.convert(ty, value, side) } else { value };
    let args = inputs.iter().zip(&names).map(|(ty, name)| convert(ty, name.clone(), inward));
    let mut value = quote!(#code(#(#args),*));
    if outputs.iter().any(converts) {
        value = scope.map_results(outputs, value, |index, it| convert(&outputs[index], it, origin));
        value = quote!({ #value });
    }
    quote!(|#(#names: #types),*| #value)
}
