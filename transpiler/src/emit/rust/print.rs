//! The tree as tokens, with the parentheses, types of literals, names and `mut`s that it needs.

use super::{Access, Binary, Block, Expr, Holds, Kind, Local, Locals, Operands, Pattern, Unary};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use std::collections::{HashMap, HashSet};

pub struct Printer<'a> {
    locals: &'a Locals,
    /// Whether a name means something else, so that no local may have it.
    is_reserved: &'a dyn Fn(&str) -> bool,
    mentioned: Vec<bool>,
    mutable: Vec<bool>,
    names: Vec<Option<Ident>>,
    taken: HashSet<String>,
    /// For each wanted name, the next number to try after it.
    numbers: HashMap<&'a str, usize>,
    /// The locals in scope, each with the name that it got and what `numbers` had before.
    in_scope: Vec<(Local, String, usize)>,
}

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
#[rustfmt::skip]
enum Level { Loose, Range, Or, And, Compare, Bits, Sum, Product, Cast, Prefix, Postfix }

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
        let (mut mentioned, mut mutable) = (vec![false; count], vec![false; count]);
        body.walk(&mut |expr| {
            if let Kind::Local(local, access) = expr.kind {
                mentioned[local.0] = true;
                mutable[local.0] |= access == Access::Change && locals[local].holds != Holds::Slice;
            }
        });
        let (taken, numbers, in_scope) = Default::default();
        let names = vec![None; count];
        Printer { locals, is_reserved, mentioned, mutable, names, taken, numbers, in_scope }
    }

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
        let spell = |number| if number == 1 { wanted.into() } else { format!("{wanted}{number}") };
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

    fn scoped(&mut self, print: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let outer = self.in_scope.len();
        let tokens = print(self);
        for (local, name, number) in self.in_scope.drain(outer..).rev() {
            self.taken.remove(&name);
            self.numbers.insert(&self.locals[local].name, number);
        }
        tokens
    }

    /// A block in its braces. `known` says whether the type of its value is fixed from outside.
    pub fn block(&mut self, block: &Block, known: bool) -> TokenStream {
        self.scoped(|this| {
            let mut tokens = TokenStream::new();
            for stmt in &block.stmts {
                tokens.extend(this.free(stmt, false));
                if !is_block_like(stmt) {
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
            Kind::Local(local, _) => self.names[local.0].to_token_stream(),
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
            Kind::Call(path) => {
                let args = self.list(args, false);
                quote!(#path(#args))
            }
            Kind::Variant(bare, typed) => {
                let path = if context.known { bare } else { typed };
                let args = self.list(args, context.known);
                quote!(#path(#args))
            }
            Kind::Method(name, types) => {
                let receiver = self.operand(without_reference(&args[0]), Level::Postfix, open);
                let (types, args) = (types.iter(), self.list(&args[1..], false));
                quote!(#receiver.#name #(::<#types>)* (#args))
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
            Kind::LetSurely(pattern) => {
                let (value, pattern) = (self.head(&args[0]), self.pattern(pattern));
                quote!(let #pattern = #value else { unreachable!() })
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
            Unary::Deref | Unary::Unbox => quote!(*#value),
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
            (Kind::Literal(literal), Pattern::Bind(_)) => Some(&literal.ty),
            _ => None,
        };
        let value = self.free(value, ty.is_some());
        let (pattern, ty) = (self.pattern(pattern), ty.into_iter());
        quote!(let #pattern #(: #ty)* = #value)
    }

    fn assignment(&mut self, place: &Expr, value: &Expr) -> TokenStream {
        use Binary::*;
        let target = self.free(place, false);
        let compound = match value.kind {
            Kind::Binary(op, _) if op.compares() || op.is_logical() => None,
            Kind::Binary(op, _) if value.args[0].same_as(place) => Some((op, &value.args[1])),
            Kind::Binary(op @ (Add | Mul | BitAnd | BitOr | BitXor), _) => {
                value.args[1].same_as(place).then_some((op, &value.args[0]))
            }
            _ => None,
        };
        let symbol = compound.map_or(String::new(), |(op, _)| operator(op).1.to_string()) + "=";
        let symbol: TokenStream = symbol.parse().unwrap_or_default();
        let value = self.free(compound.map_or(value, |(_, operand)| operand), true);
        quote!(#target #symbol #value)
    }

    fn control(&mut self, expr: &Expr, known: bool) -> TokenStream {
        let head = expr.args.first().map(|head| match expr.kind {
            Kind::Break | Kind::Matches => self.free(head, false),
            _ => self.head(head),
        });
        // One branch that shows the type is enough.
        let known = known || expr.blocks.iter().filter_map(|it| it.tail.as_ref()).any(fixes_type);
        let first_value = expr.blocks.iter().position(|block| block.tail.is_some());
        let is_known = |index: usize| known || first_value != Some(index);
        let [first, rest @ ..] = &expr.blocks[..] else {
            return if matches!(expr.kind, Kind::Break) {
                quote!(break #head)
            } else {
                quote!(continue)
            };
        };
        match expr.kind {
            Kind::If => {
                let first = self.block(first, is_known(0));
                let second = self.otherwise(&rest[0], is_known(1));
                quote!(if #head #first #second)
            }
            Kind::Match if is_if_let(expr) => {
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
                    Kind::While => quote!(while #head #body),
                    _ => quote!(loop #body),
                }
            }),
        }
    }

    fn otherwise(&mut self, block: &Block, known: bool) -> TokenStream {
        let chains = |it: &&Expr| matches!(it.kind, Kind::If) || is_if_let(it);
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

    fn pattern(&mut self, pattern: &Pattern) -> TokenStream {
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
            Pattern::Atom(tokens) => tokens.clone(),
            Pattern::Deref(inner) if !is_idle(self, inner) => {
                let is_mut = matches!(**inner, Pattern::Bind(local) if self.mutable[local.0]);
                let inner = self.pattern(inner);
                if is_mut { quote!(&(#inner)) } else { quote!(&#inner) }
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
        Kind::Unary(Unary::Ref | Unary::RefMut | Unary::Deref) => &expr.args[0],
        _ => expr,
    }
}

fn is_block_like(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::If | Kind::Match | Kind::Loop | Kind::While | Kind::For)
}

pub(super) fn is_if_let(expr: &Expr) -> bool {
    matches!((&expr.kind, &expr.blocks[..]), (Kind::Match, [first, second])
        if second.is_empty() && first.guard.is_none())
}

fn is_negative(expr: &Expr) -> bool {
    expr.as_number().is_some_and(f64::is_sign_negative)
}

fn ends_in_cast(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Binary(..) => ends_in_cast(&expr.args[1]),
        _ => matches!(expr.kind, Kind::Cast(_)),
    }
}

/// Whether an expression shows its whole type even where its literals are printed without theirs.
fn fixes_type(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Literal(_) | Kind::Variant(..) | Kind::If | Kind::Match => false,
        Kind::Tuple | Kind::Array | Kind::Struct(..) | Kind::Unary(_) => {
            expr.args.iter().all(fixes_type)
        }
        _ => true,
    }
}

fn level(expr: &Expr) -> Level {
    match expr.kind {
        Kind::Literal(_) if is_negative(expr) => Level::Prefix,
        Kind::Unary(_) => Level::Prefix,
        Kind::Binary(op, _) => operator(op).0,
        Kind::Cast(_) => Level::Cast,
        Kind::Closure(_) | Kind::Break | Kind::Assign => Level::Loose,
        _ if is_block_like(expr) => Level::Loose,
        _ => Level::Postfix,
    }
}

fn operator(op: Binary) -> (Level, TokenStream) {
    match op {
        Binary::Mul => (Level::Product, quote!(*)),
        Binary::Div => (Level::Product, quote!(/)),
        Binary::Rem => (Level::Product, quote!(%)),
        Binary::Add => (Level::Sum, quote!(+)),
        Binary::Sub => (Level::Sum, quote!(-)),
        Binary::Shl => (Level::Bits, quote!(<<)),
        Binary::Shr => (Level::Bits, quote!(>>)),
        Binary::BitAnd => (Level::Bits, quote!(&)),
        Binary::BitXor => (Level::Bits, quote!(^)),
        Binary::BitOr => (Level::Bits, quote!(|)),
        Binary::Eq => (Level::Compare, quote!(==)),
        Binary::Ne => (Level::Compare, quote!(!=)),
        Binary::Lt => (Level::Compare, quote!(<)),
        Binary::Le => (Level::Compare, quote!(<=)),
        Binary::Gt => (Level::Compare, quote!(>)),
        Binary::Ge => (Level::Compare, quote!(>=)),
        Binary::And => (Level::And, quote!(&&)),
        Binary::Or => (Level::Or, quote!(||)),
        Binary::Until => (Level::Range, quote!(..)),
    }
}
