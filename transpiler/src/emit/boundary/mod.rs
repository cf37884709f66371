//! Where Rust code meets SL: strings and arrays as Rust's own types, and the conversions.

pub mod adapting;
pub mod closures;

use super::names::Item;
use super::scope::{Owner, Scope, tuple};
use super::spelling::ident;
use crate::plan::Plan;
use crate::plan::operands::boundary_depth;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use sl_frontend::ir::{AdtId, FnId, Head, Ty};

/// Whether it has strings or arrays that Rust code sees as its own types.
pub fn converts(ty: &Ty) -> bool {
    Side::ToRust.converts(ty)
}

/// Whether Rust code would see the runtime's types, or the outcome of borrow inference.
pub fn needs_wrapper(plan: &Plan, id: FnId) -> bool {
    let function = &plan.program[id];
    let differs = |(index, &param)| {
        let ty = function.ty(param);
        plan.borrows(id, index) || ty.is_block() || Side::FromRust.converts(ty)
    };
    function.params.iter().enumerate().any(differs)
        || function.outputs.iter().any(|ty| ty.is_block() || converts(ty))
        || !plan.lent(id).is_empty()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// What Rust code may give: whatever converts.
    FromRust,
    /// What it gets to keep: `String` and `Vec`.
    ToRust,
    /// What it gets to look at: `&str` and slices.
    Lent,
    /// The same for an `extern`, which also gets the value in a `Handle`.
    Extern,
}

impl Side {
    fn depth(self, ty: &Ty) -> usize {
        boundary_depth(ty, matches!(self, Side::FromRust | Side::Extern))
    }

    pub fn converts(self, ty: &Ty) -> bool {
        self.depth(ty) > 0
    }
}

impl Scope<'_> {
    pub fn rust_type(&self, ty: &Ty, side: Side) -> TokenStream {
        if !side.converts(ty) {
            return self.ty(ty);
        } else if let Some(id) = ty.extern_id() {
            let (into, handle, own) = (self.standard("Into"), self.ty(ty), self.extern_type(id));
            return if side == Side::Extern { quote!(&#own) } else { quote!(impl #into<#handle>) };
        }
        let args: Vec<TokenStream> =
            ty.args().iter().map(|arg| self.rust_type(arg, side)).collect();
        let [into, text, string, vec] =
            ["Into", "Str", "String", "Vec"].map(|it| self.standard(it));
        match (ty, ty.element().map(|_| &args[0]), side) {
            (Ty::Str, _, Side::FromRust) => quote!(impl #into<#text>),
            (Ty::Str, _, Side::ToRust) => string,
            (Ty::Str, _, Side::Lent | Side::Extern) => quote!(&str),
            (_, Some(item), Side::FromRust) => quote!(impl rt::Items<Item = #item>),
            (_, Some(item), Side::ToRust) => quote!(#vec<#item>),
            (_, Some(item), Side::Lent | Side::Extern) => quote!(&[#item]),
            _ => self.applied(ty, args),
        }
    }

    /// A name for a local that nothing in this scope can be confused with.
    pub fn private_local(&self, name: &str) -> Ident {
        match self.node {
            None => format_ident!("__sl_{name}"),
            Some(_) if self.names.is_defined(name) => self.private_local(&format!("{name}_")),
            Some(_) => ident(name),
        }
    }

    /// Names for a function's inputs.
    pub fn inputs(&self, count: usize) -> Vec<Ident> {
        let name = |index: usize| {
            (b'a'..=b'h').nth(index).map_or(format!("a{index}"), |it| char::from(it).into())
        };
        (0..count).map(|index| self.private_local(&name(index))).collect()
    }

    /// Converts the results of a call.
    pub fn convert_results(&self, outputs: &[Ty], call: TokenStream, side: Side) -> TokenStream {
        let has_parts = |ty: &Ty| ty.adt_id() == Some(AdtId::PAIR);
        match outputs {
            _ if !outputs.iter().any(|ty| side.converts(ty)) => call,
            [only] if !has_parts(only) => self.convert(only, call, side),
            _ => self.map_results(outputs, call, |index, name| {
                self.convert(&outputs[index], name, side)
            }),
        }
    }

    /// Statements that give each result of a call a name, and end with what `convert` makes of those.
    pub fn map_results(
        &self,
        outputs: &[Ty],
        call: TokenStream,
        convert: impl Fn(usize, TokenStream) -> TokenStream,
    ) -> TokenStream {
        let names = Vec::from_iter(self.inputs(outputs.len()).iter().map(|name| quote!(#name)));
        let values =
            tuple((0..).zip(&names).map(|(index, name)| convert(index, name.clone())).collect());
        let names = tuple(names);
        quote!(let #names = #call; #values)
    }

    /// Converts an owned value to Rust's types or from them. A pair must be a variable.
    pub fn convert(&self, ty: &Ty, value: TokenStream, side: Side) -> TokenStream {
        if let Some(function) = self.converter(ty, side) {
            return quote!(#function(#value));
        }
        let inner = |ty: &Ty| {
            let x = self.private_local("x");
            self.converter(ty, side).unwrap_or_else(|| {
                let value = self.convert(ty, quote!(#x), side);
                quote!(|#x| #value)
            })
        };
        match ty.element() {
            _ if !side.converts(ty) => value,
            _ if ty.extern_id().is_some() => self.handle(ty, "named", value),
            Some(element) if side == Side::FromRust => {
                let (runtime, convert) = (self.runtime(), inner(element));
                let function = ident(if self.is_recognised(element) {
                    "nested_from"
                } else {
                    "array_from_with"
                });
                quote!(#runtime::#function(#value, #convert))
            }
            Some(element) => self.collected(
                self.call(Owner::IntoIterator, "into_iter", value, None),
                inner(element),
            ),
            None if ty.adt_id() == Some(AdtId::PAIR) => {
                let parts = [quote!(#value.0), quote!(#value.1)].into_iter().zip(ty.args());
                tuple(parts.map(|(part, ty)| self.convert(ty, part, side)).collect())
            }
            None => self.mapped(ty, value, |ty| side.converts(ty), inner),
        }
    }

    /// A value of an `extern_type`, from one of the functions that make a `Handle`.
    fn handle(&self, ty: &Ty, function: &str, value: TokenStream) -> TokenStream {
        let (head, own) = (self.head(ty), ty.extern_id().map(|id| self.extern_type(id)));
        let (function, name) = (ident(function), self.plan.program.type_name(ty, &[]));
        quote!(#head::<#own>::#function(#value, #name))
    }

    /// Whether the runtime can tell that a value has this very type.
    fn is_recognised(&self, ty: &Ty) -> bool {
        !ty.mentions(&|part| match part {
            Ty::App(Head::Adt(id), _) => !id.is_standard() && !self.faces_rust(*id),
            Ty::App(Head::Ptr | Head::Extern(_) | Head::Block(_), _) => true,
            _ => matches!(part, Ty::Param(_) | Ty::Any | Ty::Unknown),
        })
    }

    /// Whether Rust code can have values of a type of the user's.
    pub fn faces_rust(&self, id: AdtId) -> bool {
        !self.target.is_executable() && self.is_public(Item::Adt(id))
    }

    /// The function that converts a value of this type by itself, if there is one.
    fn converter(&self, ty: &Ty, side: Side) -> Option<TokenStream> {
        let [into, text, string, array] =
            ["Into", "Str", "String", "Array"].map(|it| self.standard(it));
        let runtime = self.runtime();
        match (ty, side == Side::FromRust) {
            (Ty::Str, true) => Some(quote!(#into::<#text>::into)),
            (Ty::Str, false) => Some(quote!(#string::from)),
            _ if ty.element().is_none_or(|it| side.converts(it)) => None,
            (_, true) => Some(quote!(#runtime::array_from)),
            (_, false) => Some(quote!(#array::into_vec)),
        }
    }

    /// Statements that make `name`, a reference to a value, into what Rust code is lent. Nested
    /// slices need a vector to lie in for each level, so there is one step for each.
    pub fn lend(&self, ty: &Ty, name: &Ident, side: Side) -> TokenStream {
        let depth = side.depth(ty);
        let steps = (1..=depth).map(|step| {
            let (value, borrow) =
                (self.lend_step(ty, quote!(#name), step, side), (step < depth).then(|| quote!(&)));
            quote!(let #name = #borrow #value;)
        });
        steps.collect()
    }

    fn lend_step(&self, ty: &Ty, reference: TokenStream, step: usize, side: Side) -> TokenStream {
        let clone = self.standard("Clone");
        let inner = |ty: &Ty| match side.depth(ty) < step {
            true => quote!(#clone::clone),
            false => {
                let value = self.lend_step(ty, quote!(x), step, side);
                quote!(|x| #value)
            }
        };
        match (side.depth(ty), ty.element()) {
            (depth, _) if depth < step => quote!(#clone::clone(#reference)),
            (_, Some(element)) if side.depth(ty) > step => {
                self.collected(self.call(Owner::Slice, "iter", reference, None), inner(element))
            }
            _ if ty.adt_id() == Some(AdtId::PAIR) => {
                let (first, second) = (
                    self.lend_step(&ty.args()[0], quote!(x), step, side),
                    self.lend_step(&ty.args()[1], quote!(y), step, side),
                );
                quote!({ let (x, y) = #reference; (#first, #second) })
            }
            _ if ty.adt_id().is_some() => self.mapped(
                ty,
                self.call(Owner::Type(ty), "as_ref", reference, None),
                |_| true,
                inner,
            ),
            _ if ty.extern_id().is_some() => quote!(&**#reference),
            _ => quote!(&#reference[..]),
        }
    }

    /// An `Option` or a `Result` with a function applied to the chosen sides.
    fn mapped(
        &self,
        ty: &Ty,
        value: TokenStream,
        is_chosen: impl Fn(&Ty) -> bool,
        function: impl Fn(&Ty) -> TokenStream,
    ) -> TokenStream {
        let sides = ty.args().iter().zip(["map", "map_err"]).filter(|(side, _)| is_chosen(side));
        sides.fold(value, |value, (side, name)| {
            self.call(Owner::Type(ty), name, value, Some(function(side)))
        })
    }

    fn collected(&self, iterator: TokenStream, function: TokenStream) -> TokenStream {
        let (vec, items) =
            (self.standard("Vec"), self.call(Owner::Iterator, "map", iterator, Some(function)));
        // `Vec::from_iter` would need the prelude of edition 2021.
        self.call_as(Owner::Iterator, "collect", Some(quote!(::<#vec<_>>)), items, None)
    }

    fn call(
        &self,
        owner: Owner,
        name: &str,
        receiver: TokenStream,
        arg: Option<TokenStream>,
    ) -> TokenStream {
        self.call_as(owner, name, None, receiver, arg)
    }

    /// A method call, or the same by its path where another method of that name may be in scope.
    fn call_as(
        &self,
        owner: Owner,
        name: &str,
        types: Option<TokenStream>,
        receiver: TokenStream,
        arg: Option<TokenStream>,
    ) -> TokenStream {
        let (method, owner) = (ident(name), self.owner(owner));
        if self.node.is_some() && !self.names.is_users_method(name) {
            return quote!(#receiver.#method #types (#arg));
        }
        let args = std::iter::once(receiver).chain(arg);
        quote!(#owner::#method #types (#(#args),*))
    }
}
