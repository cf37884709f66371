//! The call of an `extern`, whose Rust types may differ from SL's in the ways that the runtime's
//! `adapting` allows.

use super::{Side, closures};
use crate::emit::scope::{Scope, tuple};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use sl_frontend::ir::{AdtId, Ty};

/// One `extern`, at the SL position `at`.
pub struct Adapting<'a> {
    pub scope: &'a Scope<'a>,
    pub at: String,
}

impl Adapting<'_> {
    /// The statements and the value that make the call and convert its results. `call` gets the arguments.
    /// Only with `opens_inputs` may an input be a `usize`.
    pub fn call(
        &self,
        inputs: &[(&Ident, &Ty)],
        outputs: &[Ty],
        opens_inputs: bool,
        call: impl FnOnce(Vec<TokenStream>) -> TokenStream,
    ) -> TokenStream {
        let (runtime, at, mut opened) = (self.scope.runtime(), &self.at, Vec::new());
        let argument = |&(name, ty): &(&Ident, &Ty)| {
            if ty.is_block() {
                let closure = closures::adapter(self.scope, ty, &quote!(#name), Side::ToRust);
                return quote!(move #closure);
            }
            let rust_type = self
                .scope
                .private_local(&format_ident!("type_of_{name}").to_string().replace("__sl_", ""));
            let value = match ty.args() {
                _ if !opens_inputs => return quote!(#name),
                [] if *ty == Ty::I64 => quote!(#rust_type.one(#name, #at)),
                [Ty::I64] if ty.element().is_some() => quote!(&*#rust_type.all(#name, #at)),
                [Ty::I64] if ty.adt_id() == Some(AdtId::OPTION) => {
                    quote!(#rust_type.maybe(#name, #at))
                }
                _ => return quote!(#name),
            };
            opened.push(rust_type);
            value
        };
        let call = call(inputs.iter().map(argument).collect());
        if opened.is_empty() && !outputs.iter().any(adapts) {
            return self.scope.convert_results(outputs, call, Side::FromRust);
        }
        let results = Vec::from_iter(
            (1..=outputs.len()).map(|it| self.scope.private_local(&format!("result{it}"))),
        );
        let results = Vec::from_iter(results.iter().map(|name| quote!(#name)));
        let values = outputs.iter().zip(&results).map(|(ty, name)| self.result(ty, name.clone()));
        let value = (!outputs.is_empty()).then(|| tuple(values.collect()));
        let results = tuple(results);
        quote! {
            #(let #opened = #runtime::IntInput::open();)*
            let #results = #call;
            #(#opened.settle();)*
            #value
        }
    }

    /// `value` is a variable. Methods are called by their paths, as its type may still be open.
    fn result(&self, ty: &Ty, value: TokenStream) -> TokenStream {
        let (scope, at) = (self.scope, &self.at);
        let (runtime, x, y) = (scope.runtime(), scope.private_local("x"), scope.private_local("y"));
        let given = |value: &TokenStream| quote!(#runtime::Given::new(#value));
        let part = |index: usize, name: &Ident| self.result(&ty.args()[index], quote!(#name));
        if !adapts(ty) {
            return scope.convert(ty, value, Side::FromRust);
        } else if ty.extern_id().is_some() {
            return scope.handle(ty, "made", value);
        }
        match (ty.adt_id(), ty.args()) {
            _ if ty.is_block() => {
                let closure = closures::adapter(scope, ty, &value, Side::FromRust);
                closures::erased(scope, ty, quote!(move #closure))
            }
            (Some(AdtId::PAIR), _) => {
                let (first, second) = (part(0, &x), part(1, &y));
                quote!({ let (#x, #y) = #value; (#first, #second) })
            }
            (Some(AdtId::OPTION), _) => {
                let (option, some) = (scope.head(ty), part(0, &x));
                quote!(#option::map(#value, |#x| #some))
            }
            (Some(_), [ok, error]) => {
                let (leaf, [ok_head, error_head]) =
                    (given(&quote!(#x)), [0, 1].map(|it| scope.variant(ty, it, false)));
                let ok = if *ok == Ty::Bool { quote!(#leaf.flag()) } else { part(0, &x) };
                let error = if *error == Ty::Str { quote!(#leaf.cause()) } else { part(1, &x) };
                quote!(match #value { #ok_head(#x) => #ok_head(#ok), #error_head(#x) => #error_head(#error) })
            }
            (_, [Ty::I64]) => {
                let array = given(&quote!(#runtime::array_from(#value)));
                quote!(#array.ints(#at))
            }
            (_, [_]) => {
                let element = part(0, &x);
                quote!(#runtime::array_from_with(#value, |#x| #element))
            }
            _ => {
                let number = given(&value);
                quote!(#number.int(#at))
            }
        }
    }
}

/// Whether an `extern` that gives this type takes more than a conversion.
pub fn adapts(ty: &Ty) -> bool {
    match (ty.adt_id(), ty.args()) {
        (Some(AdtId::RESULT), [Ty::Bool, _] | [_, Ty::Str]) => true,
        (Some(id), args) => id.is_standard() && args.iter().any(adapts),
        _ => {
            *ty == Ty::I64
                || ty.is_block()
                || ty.extern_id().is_some()
                || ty.element().is_some_and(adapts)
        }
    }
}
