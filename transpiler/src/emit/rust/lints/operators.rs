//! Lints on operators: those with a foregone outcome, and those that have a shorter form.

use super::{Lints, is_constant};
use crate::emit::rust::{Binary, Expr, Kind, Operands, Unary};

impl Lints {
    pub(super) fn operator(&mut self, op: Binary, operands: Operands, sides: &[Expr]) {
        use Binary::*;
        let has = |test: &dyn Fn(f64) -> bool| sides.iter().filter_map(Expr::as_number).any(test);
        let is = |expr: &Expr, ops: &[Binary]| match expr.kind {
            Kind::Binary(op, _) => ops.contains(&op),
            _ => false,
        };
        if op == Until {
            let is_ordered = number(&sides[0]).zip(number(&sides[1])).is_some_and(|(a, b)| a < b);
            let is_fixed = operands != Operands::Other && sides.iter().all(is_constant);
            self.allow_if(is_fixed && !is_ordered, "clippy::reversed_empty_ranges");
            return;
        }
        let is_opaque =
            |it: &Expr| matches!(it.kind, Kind::Local(..) | Kind::Call(_) | Kind::Method(..));
        let is_fixed = |side: &Expr| !side.contains(&is_opaque);
        let are_leaves = sides.iter().all(|side| side.args.is_empty());
        let are_equal = sides[0].as_number().is_some_and(|it| sides[1].as_number() == Some(it));
        let same =
            sides[0].same_as(&sides[1]) || are_equal || sides.iter().all(is_fixed) && !are_leaves;
        self.allow_if(same && !matches!(op, Add | Mul | Rem | Shl | Shr), "clippy::eq_op");
        let is_nan = |side: &Expr| side.as_number().is_some_and(f64::is_nan);
        self.allow_if(op.compares() && sides.iter().any(is_nan), "invalid_nan_comparisons");
        let Operands::Integers(lowest, highest) = operands else {
            self.allow_if(
                op == Div && sides[1].as_number() == Some(0.0),
                "clippy::zero_divided_by_zero",
            );
            self.allow_if(op == Mul && has(&|it| it == -1.0), "clippy::neg_multiply");
            let is_small =
                has(&|it| it > 0.0 && it < 1e-5) && sides.iter().any(|it| is(it, &[Sub]));
            self.allow_if(op.compares() && is_small, "clippy::float_equality_without_abs");
            return;
        };
        let is_extreme = has(&|it| it == lowest as f64 || it == highest as f64);
        if op.compares() {
            let lints = "unused_comparisons clippy::absurd_extreme_comparisons";
            self.allow_if(is_extreme && !matches!(op, Eq | Ne), lints);
            let is_masked = |it: &Expr| is(it, &[BitAnd, BitOr, BitXor]) && mask_decides(it, sides);
            self.allow_if(
                sides.iter().any(is_masked),
                "clippy::bad_bit_mask clippy::ineffective_bit_mask",
            );
            let is_remainder =
                lowest == 0 && has(&|it| it == 0.0) && sides.iter().any(|it| is(it, &[Rem]));
            self.allow_if(is_remainder, "unknown_lints clippy::manual_is_multiple_of");
        } else {
            let is_neutral = match op {
                BitAnd => has(&|it| it == -1.0 || lowest == 0 && it == highest as f64),
                Div | Mul => has(&|it| it == 1.0),
                _ => has(&|it| it == 0.0) || op == Rem && sides.iter().all(is_fixed),
            };
            self.allow_if(is_neutral, "clippy::identity_op");
            // Clippy works such a side out, and it may come to 0 or 1.
            let is_computed = |side: &Expr| is_fixed(side) && !side.args.is_empty();
            self.allow_if(sides.iter().any(is_computed), "clippy::identity_op clippy::erasing_op");
            self.allow_if(
                matches!(op, BitAnd | Div | Mul) && has(&|it| it == 0.0),
                "clippy::erasing_op",
            );
            self.allow_if(op == Rem && has(&|it| it.abs() == 1.0), "clippy::modulo_one");
            self.allow_if(op == Mul && has(&|it| it == -1.0), "clippy::neg_multiply");
            self.allow_if(sides.iter().all(|it| is(it, &[Shl, Shr])), "clippy::manual_rotate");
        }
    }

    pub(super) fn logic(&mut self, expr: &Expr) {
        fn collect<'a>(expr: &'a Expr, terms: &mut Vec<&'a Expr>) {
            match expr.kind {
                Kind::Binary(Binary::And | Binary::Or, _) | Kind::Unary(Unary::Not) => {
                    expr.args.iter().for_each(|arg| collect(arg, terms));
                }
                _ => terms.push(expr),
            }
        }
        let mut terms = Vec::new();
        collect(expr, &mut terms);
        let mut repeats = terms.iter().any(|term| term.as_bool().is_some())
            || terms.iter().filter(|term| is_constant(term)).count() > 1;
        for (index, a) in terms.iter().enumerate() {
            for b in &terms[..index] {
                repeats |= a.same_as(b);
                let (Kind::Binary(x, _), Kind::Binary(y, _)) = (&a.kind, &b.kind) else { continue };
                let in_both =
                    a.args.iter().filter(|it| b.args.iter().any(|other| it.same_as(other)));
                let in_both: Vec<&Expr> = in_both.collect();
                repeats |= in_both.len() == 2;
                let has_bound = |it: &Expr| it.args.iter().any(is_constant);
                if in_both.iter().any(|it| !is_constant(it)) && has_bound(a) && has_bound(b) {
                    let is_order = |op: &Binary| !matches!(op, Binary::Eq | Binary::Ne);
                    self.allow_if(is_order(x) && is_order(y), "clippy::manual_range_contains");
                    let lints = "clippy::impossible_comparisons clippy::redundant_comparisons";
                    self.allow_if((is_order(x) || is_order(y)) && !is_interval(a, b), lints);
                }
            }
        }
        let lints = "clippy::nonminimal_bool clippy::overly_complex_bool_expr";
        self.allow_if(repeats, lints);
        self.allow_if(repeats, "clippy::eq_op clippy::double_comparisons");
    }

    pub(super) fn negation(&mut self, operand: &Expr) {
        if let Kind::Binary(op, operands) = operand.kind {
            self.allow_if(
                op.compares() && operands != Operands::Floats || op.is_logical(),
                "clippy::nonminimal_bool",
            );
            let is_partial = op.compares() && operands == Operands::Floats;
            self.allow_if(is_partial, "clippy::neg_cmp_op_on_partial_ord");
        }
    }
}

/// The value of a range's bound, if it is plain to see.
fn number(bound: &Expr) -> Option<f64> {
    match &bound.kind {
        Kind::Binary(Binary::Add, _) => bound.args.iter().map(Expr::as_number).sum(),
        _ => bound.as_number(),
    }
}

/// Whether two comparisons of one value with numbers leave room between a lower and an upper bound.
fn is_interval(a: &Expr, b: &Expr) -> bool {
    let bound = |it: &Expr| match (&it.kind, &it.args[1].kind) {
        (Kind::Binary(op @ (Binary::Gt | Binary::Ge | Binary::Lt | Binary::Le), _), right) => {
            let value = match right {
                Kind::Atom(text) => {
                    text.to_string().chars().nth(1).map(|c| f64::from(u32::from(c)))
                }
                _ => it.args[1].as_number(),
            };
            Some((matches!(op, Binary::Gt | Binary::Ge), value?))
        }
        _ => None,
    };
    match (bound(a), bound(b)) {
        (Some((true, low)), Some((false, high))) | (Some((false, high)), Some((true, low))) => {
            low < high
        }
        _ => false,
    }
}

/// Whether a comparison of masked bits is anything but the usual `x & MASK == 0` or `== MASK`.
fn mask_decides(masked: &Expr, sides: &[Expr]) -> bool {
    let number = |exprs: &[Expr]| exprs.iter().find_map(Expr::as_number);
    let is_usual = matches!(masked.kind, Kind::Binary(Binary::BitAnd, _))
        && number(&masked.args)
            .zip(number(sides))
            .is_some_and(|(mask, value)| mask != 0.0 && (value == 0.0 || value == mask));
    masked.args.iter().any(is_constant) && sides.iter().any(is_constant) && !is_usual
}
