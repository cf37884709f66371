//! Values that are known at compile time. Where Rust allows, they are static data and cost nothing.

use super::names::Item;
use super::parsed;
use super::rust::{self, Expr, Kind, Lints, float_lint};
use super::scope::{Scope, tuple};
use super::spelling::Namespace;
use crate::plan::Plan;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use sl_frontend::ir::{AdtKind, FloatTy, Literal, Ty, VarInfo};

/// A string's characters are counted when it is made. From this many bytes on, rustc must do that.
const SHORT_TEXT: usize = 40;
/// With more text than this in a constant, rustc complains that counting takes too long.
const CONSTANT_TEXT: usize = 100_000;
/// What lies deeper in a value is built by a function of its own.
const DEPTH: usize = 32;

/// Whether Rust can build the value at compile time.
pub fn is_constant(plan: &Plan, literal: &Literal, ty: &Ty) -> bool {
    text_size(plan, literal, ty, DEPTH).is_some_and(|size| size <= CONSTANT_TEXT)
}

fn text_size(plan: &Plan, literal: &Literal, ty: &Ty, depth: usize) -> Option<usize> {
    match literal {
        Literal::Str(text) => Some(text.len() + 1),
        Literal::Int(_) => (!ty.is_generic()).then_some(0),
        Literal::Map(entries) => entries.is_empty().then_some(0),
        Literal::Array(items) if ty.is_generic() && !items.is_empty() => None,
        Literal::Array(items) => {
            items.iter().map(|it| text_size(plan, it, ty.element()?, depth.checked_sub(1)?)).sum()
        }
        Literal::Data(variant, fields) => {
            let (id, types) = (ty.adt_id()?, plan.program.field_types(ty, *variant));
            let is_struct = plan.program[id].kind == AdtKind::Struct;
            let size = |(index, field)| {
                let is_shared = plan.layout.is_shared(id, if is_struct { index } else { *variant });
                text_size(plan, field, &types[index], depth.checked_sub(1).filter(|_| !is_shared)?)
            };
            fields.iter().enumerate().map(size).sum()
        }
        _ => Some(0),
    }
}

/// The value of a literal `Var`.
pub fn expression(scope: &Scope, info: &VarInfo, lints: &mut Lints) -> Expr {
    let Some(literal) = &info.literal else {
        unreachable!("a value is used before its definition")
    };
    let number = match literal {
        Literal::Int(value) if info.ty.is_number() => Some(*value as f64),
        Literal::Float(value) => Some(*value),
        _ => None,
    };
    // A `let` of it may show the type.
    super::items::style::types([&info.ty], lints);
    let constant = info.constant.filter(|id| scope.names.has(Item::Constant(*id)));
    let source = scope.plan.program.sources.text(info.span);
    let (bare, typed) = match constant {
        Some(id) if !is_constant(scope.plan, &scope.plan.program[id].value, &info.ty) => {
            return Expr::call(scope.path(Item::Constant(id)), []);
        }
        Some(id) => (scope.path(Item::Constant(id)), scope.path(Item::Constant(id))),
        None => {
            (bare(scope, literal, &info.ty, lints), written(scope, literal, &info.ty, true, lints))
        }
    };
    // Hexadecimal digits are there to show bits.
    let (bare, typed) = match (literal, &info.ty) {
        (Literal::Int(value @ 0..), Ty::Int(int))
            if constant.is_none() && source.starts_with("0x") =>
        {
            (parsed(&format!("{value:#X}")), parsed(&format!("{value:#X}_{}", int.name())))
        }
        _ => (bare, typed),
    };
    if number.is_none() && bare.to_string() == typed.to_string() {
        return Expr::atom(bare);
    }
    let literal =
        rust::Literal { bare, typed, ty: scope.ty(&info.ty), number, is_named: constant.is_some() };
    Expr::new(Kind::Literal(Box::new(literal)), [])
}

/// A literal for a place that fixes its type.
pub fn bare(scope: &Scope, literal: &Literal, ty: &Ty, lints: &mut Lints) -> TokenStream {
    written(scope, literal, ty, false, lints)
}

fn written(
    scope: &Scope,
    literal: &Literal,
    ty: &Ty,
    typed: bool,
    lints: &mut Lints,
) -> TokenStream {
    let taken = scope.node.map(|node| &scope.names.nodes[node].values);
    // A part may get a function of its own, which can't say `Self`.
    let scope = &Scope {
        own_type: scope.own_type.filter(|_| is_constant(scope.plan, literal, ty)),
        ..scope.clone()
    };
    let mut writer = Writer { scope, lints, taken, names: Namespace::default(), deep: Vec::new() };
    let value = writer.value(literal, ty, typed, 0);
    let mut parts = TokenStream::new();
    while let Some((name, literal, ty)) = writer.deep.pop() {
        let (value, ty) = (writer.value(literal, &ty, false, 0), scope.ty(&ty));
        parts.extend(quote!(#[inline(never)] fn #name() -> #ty { #value }));
    }
    if parts.is_empty() { value } else { quote!({ #parts #value }) }
}

struct Writer<'a> {
    scope: &'a Scope<'a>,
    lints: &'a mut Lints,
    taken: Option<&'a Namespace>,
    names: Namespace,
    /// The parts that still need their functions.
    deep: Vec<(proc_macro2::Ident, &'a Literal, Ty)>,
}

impl<'a> Writer<'a> {
    fn value(&mut self, literal: &'a Literal, ty: &Ty, typed: bool, depth: usize) -> TokenStream {
        let scope = self.scope;
        let head = || scope.head(ty);
        let suffix = || if typed { format!("_{}", head()) } else { String::new() };
        let types = || scope.turbofish(ty.args().iter().filter(|_| typed));
        match literal {
            Literal::Array(_) | Literal::Data(..) | Literal::Map(_)
                if depth > DEPTH && !ty.is_generic() =>
            {
                let mut names = std::iter::repeat_with(|| self.names.claim("part"));
                let name =
                    names.find(|name| self.taken.is_none_or(|it| !it.has(&name.to_string())));
                self.deep.extend(name.clone().map(|name| (name, literal, ty.clone())));
                quote!(#name())
            }
            Literal::Int(value) if ty.is_generic() => {
                let (value, ty) =
                    (parsed(&value.to_string()), scope.turbofish(typed.then_some(ty)));
                quote!(rt::from_literal #ty (#value))
            }
            Literal::Int(value) => parsed(&format!("{value}{}", suffix())),
            Literal::Float(value) if value.is_finite() => {
                float_lint(*value).into_iter().for_each(|lint| self.lints.allow(lint));
                let is_short = *ty == Ty::Float(FloatTy::F32);
                let digits =
                    if is_short { format!("{:?}", *value as f32) } else { format!("{value:?}") };
                parsed(&(digits + &suffix()))
            }
            Literal::Float(value) => {
                let name = if value.is_nan() {
                    "NAN"
                } else if *value > 0.0 {
                    "INFINITY"
                } else {
                    "NEG_INFINITY"
                };
                parsed(&format!("{}::{name}", head()))
            }
            Literal::Bool(value) => value.into_token_stream(),
            Literal::Char(value) => value.into_token_stream(),
            Literal::Ident(name) => {
                let (head, name) = (head(), &**name);
                quote!(#head(#name))
            }
            Literal::Str(text) => string(head(), text, depth),
            Literal::Array(items) if !items.is_empty() => {
                let (head, element) = (head(), &ty.args()[0]);
                let is_static = is_constant(scope.plan, literal, ty);
                let is_plain = element.is_number() || matches!(element, Ty::Bool | Ty::Char);
                let item =
                    |(index, item)| self.value(item, element, typed && index == 0, depth + 1);
                let items = items.iter().enumerate().map(item);
                match (is_static, is_plain) {
                    (true, true) => quote!(#head::constant(&[#(#items),*])),
                    (true, false) => quote!(#head::constant(const { &[#(#items),*] })),
                    (false, _) => quote!(#head::from([#(#items),*])),
                }
            }
            Literal::Map(entries) if !entries.is_empty() => {
                let (head, types) = (head(), types());
                let entries = entries.iter().map(|(key, value)| {
                    let key = self.value(key, &ty.args()[0], false, depth + 1);
                    let value = ty.args().get(1).map(|ty| self.value(value, ty, false, depth + 1));
                    tuple([key].into_iter().chain(value).collect())
                });
                quote!(#head #types ::from([#(#entries),*]))
            }
            Literal::Array(_) | Literal::Map(_) => {
                let (head, types) = (head(), types());
                quote!(#head #types ::new())
            }
            Literal::Data(variant, fields) => self.data(*variant, fields, ty, typed, depth),
        }
    }

    fn data(
        &mut self,
        variant: usize,
        fields: &'a [Literal],
        ty: &Ty,
        typed: bool,
        depth: usize,
    ) -> TokenStream {
        let (scope, Some(id)) = (self.scope, ty.adt_id()) else { return TokenStream::new() };
        let (path, types) =
            (scope.variant(ty, variant, typed), scope.plan.program.field_types(ty, variant));
        // Only a tuple has no path to put the types in.
        let values = fields
            .iter()
            .zip(&types)
            .map(|(it, ty)| self.value(it, ty, typed && path.is_empty(), depth + 1));
        let shared = |value: TokenStream, part: usize| {
            let pointer = scope.standard("Shared");
            if scope.plan.layout.is_shared(id, part) {
                quote!(#pointer::new(#value))
            } else {
                value
            }
        };
        match scope.field_names(id) {
            Some(names) => {
                let values = values.enumerate().map(|(index, value)| shared(value, index));
                quote!(#path { #(#names: #values),* })
            }
            None if fields.is_empty() => path,
            None if !path.is_empty() && scope.plan.layout.is_shared(id, variant) => {
                let payload = shared(tuple(values.collect()), variant);
                quote!(#path(#payload))
            }
            None => quote!(#path(#(#values),*)),
        }
    }
}

fn string(head: TokenStream, text: &str, depth: usize) -> TokenStream {
    match text.len() {
        0 => quote!(#head::new()),
        CONSTANT_TEXT.. => quote!(#head::from(#text)),
        SHORT_TEXT.. if depth == 0 => quote!(const { #head::literal(#text) }),
        _ => quote!(#head::literal(#text)),
    }
}
