//! The tree as tokens, with the parentheses, types of literals, names and `mut`s that it needs.

mod bindings;
mod control;
mod precedence;

use super::{Access, Binary, Block, Expr, Kind, Local, Locals, Operands, Pattern, Sink, Unary};
use precedence::{Level, ends_in_cast, is_negative, level, operator};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use std::collections::HashMap;

pub struct Printer<'a> {
    locals: &'a Locals,
    /// Whether a name means something else, so that no local may have it.
    is_reserved: &'a dyn Fn(&str) -> bool,
    mentioned: Vec<bool>,
    mutable: Vec<bool>,
    names: Vec<Option<Ident>>,
    /// How many mentions of each local are still to come. Once there are none, another can hide it.
    unprinted: Vec<usize>,
    /// The local that each name means here.
    bearers: HashMap<String, Local>,
    /// The names in scope, each with what it meant before.
    hidden: Vec<(String, Option<Local>)>,
    /// For each wanted name, the next number to try after it.
    numbers: HashMap<&'a str, usize>,
}

#[derive(Clone, Copy, Default)]
struct Context {
    /// Whether the type is fixed from outside.
    known: bool,
    /// Whether a `{` would be taken for the start of a block.
    head: bool,
}

impl<'a> Printer<'a> {
    pub fn new(body: &Block, locals: &'a Locals, is_reserved: &'a dyn Fn(&str) -> bool) -> Self {
        let count = locals.count();
        let (mut unprinted, mut mutable) = (vec![0; count], vec![false; count]);
        body.walk(&mut |expr| {
            if let Kind::Local(local, access) = expr.kind {
                unprinted[local.0] += 1;
                mutable[local.0] |=
                    access == Access::Change && !locals[local].holds.is_mutable_reference();
            }
        });
        let (bearers, numbers, hidden) = Default::default();
        let mentioned = unprinted.iter().map(|it| *it > 0).collect();
        let names = vec![None; count];
        Printer {
            locals,
            is_reserved,
            mentioned,
            mutable,
            names,
            unprinted,
            bearers,
            hidden,
            numbers,
        }
    }

    /// A block in its braces. `known` says whether the type of its value is fixed from outside.
    pub fn block(&mut self, block: &Block, known: bool) -> TokenStream {
        self.scoped(|this| {
            let mut tokens = TokenStream::new();
            for stmt in &block.stmts {
                tokens.extend(this.free(stmt, false));
                if !stmt.is_block_like() {
                    tokens.extend(quote!(;));
                }
            }
            tokens.extend(block.tail.as_ref().map(|tail| this.free(tail, known)));
            quote!({ #tokens })
        })
    }

    /// An expression that stands between delimiters.
    fn free(&mut self, expr: &Expr, known: bool) -> TokenStream {
        self.operand(expr, Level::Loose, Context { known, head: false })
    }

    fn head(&mut self, expr: &Expr) -> TokenStream {
        self.operand(expr, Level::Loose, Context { known: false, head: true })
    }

    fn list(&mut self, exprs: &[Expr], known: bool) -> TokenStream {
        let exprs = exprs.iter().map(|expr| self.free(expr, known));
        quote!(#(#exprs),*)
    }

    fn operand(&mut self, expr: &Expr, least: Level, context: Context) -> TokenStream {
        let context = Context { known: context.known || expr.known, ..context };
        if level(expr) < least || context.head && matches!(expr.kind, Kind::Struct(..)) {
            let inner = self.expression(expr, Context { head: false, ..context });
            return quote!((#inner));
        }
        self.expression(expr, context)
    }

    fn expression(&mut self, expr: &Expr, context: Context) -> TokenStream {
        let (args, open) = (&expr.args, Context { known: false, ..context });
        match &expr.kind {
            Kind::Local(local, _) => {
                self.unprinted[local.0] -= 1;
                self.names[local.0].to_token_stream()
            }
            Kind::Atom(tokens) => tokens.clone(),
            Kind::Literal(literal) if context.known => literal.bare.clone(),
            Kind::Literal(literal) => literal.typed.clone(),
            Kind::Unary(operator) => self.unary(*operator, &args[0], context),
            Kind::Binary(operator, operands) => self.binary(*operator, *operands, args, context),
            Kind::Cast(ty) => {
                let value = self.operand(&args[0], Level::Cast, open);
                quote!(#value as #ty)
            }
            Kind::Field(name) => {
                let value = self.operand(without_reference(&args[0]), Level::Postfix, open);
                quote!(#value.#name)
            }
            Kind::Try => {
                let value = self.operand(&args[0], Level::Postfix, open);
                quote!(#value?)
            }
            Kind::Call(path) | Kind::Stop(path) => {
                let (mark, args) = (mark(expr), self.list(args, false));
                quote!(#mark #path(#args))
            }
            Kind::Index(at) => self.element(expr, at, &args[0], &args[1], open),
            Kind::Store(at) => self.store(expr, at),
            Kind::Format(sink) => {
                let (name, first) = match sink {
                    Sink::Text => (quote!(format), 1),
                    Sink::Append => (quote!(write), 2),
                    Sink::Print => (quote!(println), 1),
                };
                let head = self.list(&args[..first], false);
                let values = args[first..].iter().map(|it| self.free(without_reference(it), false));
                quote!(rt::#name!(#head #(, #values)*))
            }
            Kind::Apply => {
                let callee = without_reference(&args[0]);
                let (value, args) =
                    (self.operand(callee, Level::Postfix, open), self.list(&args[1..], false));
                // Without parentheses, a field would be taken for a method.
                if matches!(callee.kind, Kind::Field(_)) {
                    quote!((#value)(#args))
                } else {
                    quote!(#value(#args))
                }
            }
            Kind::Variant(bare, typed) => {
                let path = if context.known { bare } else { typed };
                let args = self.list(args, context.known);
                quote!(#path(#args))
            }
            Kind::Method(name, types) => {
                let receiver = self.operand(without_reference(&args[0]), Level::Postfix, open);
                let (types, args) =
                    (types.iter().filter(|_| !context.known), self.list(&args[1..], false));
                let mark = mark(expr);
                quote!(#receiver.#mark #name #(::<#types>)* (#args))
            }
            Kind::Tuple => {
                let values = self.list(args, context.known);
                quote!((#values))
            }
            Kind::Array => {
                let values = self.list(args, context.known);
                quote!([#values])
            }
            Kind::Struct(path, names) => {
                let fields = names.iter().zip(args).map(|(name, value)| {
                    let value = self.free(value, context.known);
                    field(name, value)
                });
                quote!(#path { #(#fields),* })
            }
            Kind::Closure(result) => self.scoped(|this| this.closure(&expr.blocks[0], result)),
            Kind::Let(pattern) => self.definition(pattern, &args[0]),
            Kind::LetElse(pattern) => {
                let otherwise = expr
                    .blocks
                    .first()
                    .map_or(quote!({ unreachable!() }), |it| self.block(it, false));
                let (value, pattern) = (self.head(&args[0]), self.pattern(pattern));
                quote!(let #pattern = #value else #otherwise)
            }
            Kind::Assign => self.assignment(&args[0], &args[1]),
            _ => self.control(expr, context.known),
        }
    }

    fn unary(&mut self, operator: Unary, value: &Expr, context: Context) -> TokenStream {
        let is_negative = value.is_unary(Unary::Neg) || is_negative(value);
        let doubled = operator == Unary::Neg && is_negative;
        let value =
            self.operand(value, if doubled { Level::Postfix } else { Level::Prefix }, context);
        match operator {
            Unary::Not => quote!(!#value),
            Unary::Neg => quote!(-#value),
            Unary::Ref => quote!(&#value),
            Unary::RefMut => quote!(&mut #value),
            Unary::Deref | Unary::DerefMut | Unary::Unbox => quote!(*#value),
        }
    }

    fn binary(&mut self, op: Binary, on: Operands, args: &[Expr], context: Context) -> TokenStream {
        let (own, symbol) = operator(op);
        let (left, right) = (&args[0], &args[1]);
        let repeats = matches!(left.kind, Kind::Binary(inner, _) if inner == op);
        let (mut left_level, right_level) = match own {
            Level::Bits if repeats => (Level::Bits, Level::Cast),
            Level::Bits => (Level::Cast, Level::Cast),
            Level::Or if repeats => (Level::Or, Level::Compare),
            Level::Or => (Level::Compare, Level::Compare),
            Level::And => (Level::And, Level::And),
            Level::Sum => (own, Level::Product),
            Level::Product => (own, Level::Cast),
            _ => (Level::Sum, Level::Sum),
        };
        // `x as u8 < y` would start a list of type arguments.
        if matches!(op, Binary::Lt | Binary::Shl) && ends_in_cast(left) {
            left_level = Level::Prefix;
        }
        let is_shift = matches!(op, Binary::Shl | Binary::Shr);
        let known = matches!(on, Operands::Integers(..) | Operands::Floats)
            && !is_shift
            && fixes_type(right);
        let left = self.operand(left, left_level, Context { known, ..context });
        let right = self.operand(right, right_level, Context { known: true, ..context });
        quote!(#left #symbol #right)
    }

    fn closure(&mut self, body: &Block, result: &Option<TokenStream>) -> TokenStream {
        let pattern = body.pattern.as_ref().map(|pattern| self.pattern(pattern));
        let arrow = result.iter();
        let body = match (body.only_value(), result) {
            (Some(value), None) => self.free(value, false),
            _ => self.block(body, result.is_some()),
        };
        quote!(|#pattern| #(-> #arrow)* #body)
    }

    fn definition(&mut self, pattern: &Pattern, value: &Expr) -> TokenStream {
        let ty = match (&value.kind, pattern) {
            (Kind::Literal(literal), Pattern::Bind(_)) if !literal.is_named => Some(&literal.ty),
            _ => None,
        };
        // `let x = x` would say nothing, so such a local keeps its name to itself.
        let copied = value.as_local().inspect(|it| self.unprinted[it.0] += 1);
        let value = self.free(value, ty.is_some());
        let (pattern, ty) = (self.pattern(pattern), ty.into_iter());
        copied.into_iter().for_each(|it| self.unprinted[it.0] -= 1);
        quote!(let #pattern #(: #ty)* = #value)
    }

    fn element(
        &mut self,
        access: &Expr,
        at: &TokenStream,
        array: &Expr,
        index: &Expr,
        context: Context,
    ) -> TokenStream {
        let (array, index) = (
            self.operand(without_reference(array), Level::Postfix, context),
            self.free(index, true),
        );
        match access.site.as_ref().filter(|it| !it.is_listed).map(|it| &it.position) {
            Some(position) => quote!(#array[#at::placed(#index, #position)]),
            None => {
                let mark = mark(access);
                quote!(#array[#mark #at(#index)])
            }
        }
    }

    fn store(&mut self, store: &Expr, at: &TokenStream) -> TokenStream {
        let [value, array, index] = &store.args[..] else {
            unreachable!("a store has three operands")
        };
        let is_quiet = |expr: &Expr| !expr.contains(&|it| it.acts);
        let is_element = |read: &Expr| {
            matches!(read.kind, Kind::Index(_))
                && without_reference(&read.args[0]).same_as(without_reference(array))
                && read.args[1].same_as(index)
        };
        // It is the read that would fail, and Rust works out the other operand before it.
        let compound = compound(value, &is_element)
            .filter(|(_, _, operand)| is_quiet(operand) && is_quiet(index));
        let value = self.free(compound.map_or(value, |it| it.2), true);
        let element =
            self.element(compound.map_or(store, |it| it.1), at, array, index, Context::default());
        compound
            .into_iter()
            .flat_map(|it| it.1.locals())
            .for_each(|local| self.unprinted[local.0] -= 1);
        let symbol = assigning(compound.map(|it| it.0));
        quote!(#element #symbol #value)
    }

    fn assignment(&mut self, place: &Expr, value: &Expr) -> TokenStream {
        let compound = compound(value, &|it| it.same_as(place) && !place.contains(&|it| it.acts));
        let (target, symbol) = (self.free(place, false), assigning(compound.map(|it| it.0)));
        compound
            .into_iter()
            .flat_map(|it| it.1.locals())
            .for_each(|local| self.unprinted[local.0] -= 1);
        let value = self.free(compound.map_or(value, |it| it.2), true);
        quote!(#target #symbol #value)
    }
}

/// The operator, the operand that is the assigned place, and the other one, if `+=` or its like can do it.
fn compound<'e>(
    value: &'e Expr,
    is_place: &dyn Fn(&Expr) -> bool,
) -> Option<(Binary, &'e Expr, &'e Expr)> {
    use Binary::*;
    let (Kind::Binary(op, _), [left, right]) = (&value.kind, &value.args[..]) else { return None };
    match op {
        _ if op.compares() || op.is_logical() => None,
        _ if is_place(left) => Some((*op, left, right)),
        Add | Mul | BitAnd | BitOr | BitXor => is_place(right).then_some((*op, right, left)),
        _ => None,
    }
}

fn assigning(op: Option<Binary>) -> TokenStream {
    (op.map_or(String::new(), |op| operator(op).1.to_string()) + "=").parse().unwrap_or_default()
}

/// What stands before the name at which Rust locates a call, for the table to find it by.
fn mark(expr: &Expr) -> Option<TokenStream> {
    expr.site
        .as_ref()
        .filter(|it| it.is_listed)
        .map(|it| crate::emit::positions::mark(&it.position))
}

fn field(name: &Ident, value: TokenStream) -> TokenStream {
    let mut tokens = value.clone().into_iter();
    match (tokens.next(), tokens.next()) {
        (Some(proc_macro2::TokenTree::Ident(only)), None) if only == *name => value,
        _ => quote!(#name: #value),
    }
}

/// What stands before a `.`, which takes and follows references by itself.
fn without_reference(expr: &Expr) -> &Expr {
    match expr.kind {
        Kind::Unary(Unary::Ref) if expr.args[0].is_unary(Unary::DerefMut) => &expr.args[0].args[0],
        Kind::Unary(Unary::Ref | Unary::RefMut | Unary::Deref | Unary::DerefMut) => &expr.args[0],
        _ => expr,
    }
}

/// Whether an expression shows its whole type even where its literals are printed without theirs.
fn fixes_type(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Literal(ref literal) => literal.is_named,
        Kind::Method(_, Some(_)) | Kind::Variant(..) | Kind::If | Kind::Match => false,
        Kind::Tuple | Kind::Array | Kind::Struct(..) | Kind::Unary(_) => {
            expr.args.iter().all(fixes_type)
        }
        _ => true,
    }
}
