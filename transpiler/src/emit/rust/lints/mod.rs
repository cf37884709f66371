//! The lints that a function must allow.
//!
//! Our own habits trip no lint. But SL's author may compare a value with itself or write out what
//! `Option::map` does, and that is no fault of the translation. Each test here is wider than the
//! lint that it stands for. But a lint that can show a wrong translation is allowed only for what
//! the IR has, never for what the Rust has come to be.

mod control;
mod operators;
mod reasons;

use super::{Block, Expr, Kind, Operands, Unary};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Lints(BTreeSet<&'static str>);

/// The lint for a float that looks like a rounded mathematical constant.
pub fn float_lint(value: f64) -> Option<&'static str> {
    use std::f64::consts::*;
    let known = [E, FRAC_1_PI, FRAC_1_SQRT_2, FRAC_2_PI, FRAC_2_SQRT_PI, FRAC_PI_2, FRAC_PI_3];
    let more = [FRAC_PI_4, FRAC_PI_6, FRAC_PI_8, LN_2, LN_10, LOG2_10, LOG2_E, LOG10_2, LOG10_E];
    let mut all = known.into_iter().chain(more).chain([PI, SQRT_2, TAU]);
    all.any(|it| (value.abs() - it).abs() < 0.005).then_some("clippy::approx_constant")
}

impl Lints {
    /// The attributes that allow just these lints.
    pub fn allowing(lints: &'static str) -> Option<TokenStream> {
        let mut allowed = Lints::default();
        allowed.allow(lints);
        allowed.attribute()
    }

    /// `lints` has a space between one name and the next. Each needs a place in `REASONS`.
    pub fn allow(&mut self, lints: &'static str) {
        self.allow_if(true, lints);
    }

    pub fn allow_if(&mut self, condition: bool, lints: &'static str) {
        self.0.extend(lints.split(' ').filter(|_| condition));
    }

    /// An `allow` for each reason.
    pub fn attribute(&self) -> Option<TokenStream> {
        let mut by_reason = BTreeMap::<&str, Vec<TokenStream>>::new();
        for lint in &self.0 {
            by_reason.entry(reasons::of(lint)).or_default().extend(lint.parse().ok());
        }
        let allow = |(reason, lints): (&str, Vec<TokenStream>)| quote!(#[allow(#(#lints),*, reason = #reason)]);
        (!self.0.is_empty()).then(|| by_reason.into_iter().map(allow).collect())
    }

    pub(super) fn inspect(&mut self, body: &Block) {
        body.walk(&mut |expr| match &expr.kind {
            Kind::Binary(op, _) if op.is_logical() => self.logic(expr),
            Kind::Binary(op, operands) => self.operator(*op, *operands, &expr.args),
            Kind::Unary(Unary::Not) => self.negation(&expr.args[0]),
            Kind::Method(name, _) if name.to_string().starts_with("unwrap_or") => {
                let is_literal = matches!(expr.args[0].kind, Kind::Variant(..) | Kind::Literal(_));
                self.allow_if(is_literal, "clippy::unnecessary_literal_unwrap");
            }
            Kind::Method(name, _) if name == "count" => {
                let is_mapped =
                    matches!(&expr.args[0].kind, Kind::Method(name, _) if name == "map");
                self.allow_if(is_mapped, "clippy::suspicious_map");
            }
            Kind::Cast(_) => {
                let may_be_nan = |it: &Expr| {
                    matches!(it.kind, Kind::Binary(_, Operands::Floats))
                        || it.as_number().is_some_and(f64::is_nan)
                };
                self.allow_if(
                    may_be_nan(&expr.args[0]) && is_constant(&expr.args[0]),
                    "clippy::cast_nan_to_int",
                );
            }
            Kind::Closure(_) => self.closure(&expr.blocks[0]),
            Kind::Matches => {
                self.patterns(&expr.blocks);
                self.allow_if(
                    control::has_standard_pattern(&expr.blocks[0]),
                    "clippy::redundant_pattern_matching",
                );
            }
            Kind::Variant(..)
                if expr.args.first().is_some_and(|it| matches!(it.kind, Kind::Try)) =>
            {
                self.allow_if(
                    control::head_of(expr)
                        .is_some_and(|it| it.ends_with("Some") || it.ends_with("Ok")),
                    "clippy::needless_question_mark",
                );
            }
            Kind::LetElse(_) => self.allow_if(
                expr.blocks.iter().any(control::returns_failure),
                "clippy::question_mark",
            ),
            Kind::If => self.branch(expr),
            Kind::Match => self.arms(&expr.args[0], &expr.blocks),
            Kind::Loop | Kind::While | Kind::For => self.repetition(expr),
            _ => {}
        });
    }
}

/// Whether clippy can work out its value.
fn is_constant(expr: &Expr) -> bool {
    !expr.contains(&|it| {
        it.as_local().is_some()
            || matches!(it.kind, Kind::Call(_) | Kind::Stop(_) | Kind::Format(_))
    })
}
