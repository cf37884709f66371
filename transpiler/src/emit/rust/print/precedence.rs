//! Rust's operators, and how tightly they bind.

use crate::emit::rust::{Binary, Expr, Kind};
use proc_macro2::TokenStream;
use quote::quote;

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
#[rustfmt::skip]
pub(super) enum Level { Loose, Range, Or, And, Compare, Bits, Sum, Product, Cast, Prefix, Postfix }

pub(super) fn is_negative(expr: &Expr) -> bool {
    expr.as_number().is_some_and(f64::is_sign_negative)
}

pub(super) fn ends_in_cast(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Binary(..) => ends_in_cast(&expr.args[1]),
        _ => matches!(expr.kind, Kind::Cast(_)),
    }
}

pub(super) fn level(expr: &Expr) -> Level {
    match expr.kind {
        Kind::Literal(_) if is_negative(expr) => Level::Prefix,
        Kind::Unary(_) => Level::Prefix,
        Kind::Binary(op, _) => operator(op).0,
        Kind::Cast(_) => Level::Cast,
        Kind::Closure(_) | Kind::Break | Kind::Return | Kind::Assign | Kind::Store(_) => {
            Level::Loose
        }
        _ if expr.is_block_like() => Level::Loose,
        _ => Level::Postfix,
    }
}

pub(super) fn operator(op: Binary) -> (Level, TokenStream) {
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
