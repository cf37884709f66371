//! The lints that a function must allow.
//!
//! Our own habits trip no lint. But SL's author may compare a value with itself or write out what
//! `Option::map` does, and that is no fault of the translation. Each test here is wider than the
//! lint that it stands for, since allowing too much does no harm.

use super::{Binary, Block, Expr, Kind, Operands, Pattern, Unary};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeSet;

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
    pub fn allow(&mut self, lint: &'static str) {
        self.0.insert(lint);
    }

    /// `lints` has a space between one name and the next.
    pub fn allow_if(&mut self, condition: bool, lints: &'static str) {
        self.0.extend(lints.split(' ').filter(|_| condition));
    }

    pub fn attribute(&self) -> Option<TokenStream> {
        let lints = self.0.iter().filter_map(|lint| lint.parse::<TokenStream>().ok());
        (!self.0.is_empty()).then(|| quote!(#[allow(#(#lints),*)]))
    }

    pub(super) fn inspect(&mut self, body: &Block) {
        body.walk(&mut |expr| match &expr.kind {
            Kind::Binary(op, _) if op.is_logical() => self.logic(expr),
            Kind::Binary(op, operands) => self.operator(*op, *operands, &expr.args),
            Kind::Unary(Unary::Not) => self.negation(&expr.args[0]),
            Kind::Method(name, _) => self.method(&name.to_string(), &expr.args),
            Kind::Closure(_) => self.closure(&expr.blocks[0]),
            Kind::Matches => self.allow_if(
                has_standard_pattern(&expr.blocks[0]),
                "clippy::redundant_pattern_matching",
            ),
            Kind::If => self.branch(expr),
            Kind::Match => self.arms(&expr.blocks),
            Kind::Loop | Kind::While | Kind::For => self.repetition(expr),
            _ => {}
        });
    }

    fn operator(&mut self, op: Binary, operands: Operands, sides: &[Expr]) {
        use Binary::*;
        let has = |test: &dyn Fn(f64) -> bool| sides.iter().filter_map(Expr::as_number).any(test);
        let is = |expr: &Expr, ops: &[Binary]| matches!(expr.kind, Kind::Binary(op, _) if ops.contains(&op));
        if op == Until {
            let is_plain = |side: &Expr| !side.contains(&|it| it.as_local().is_some());
            let in_order =
                sides[0].as_number().zip(sides[1].as_number()).is_some_and(|(a, b)| a < b);
            self.allow_if(
                operands != Operands::Other && sides.iter().all(is_plain) && !in_order,
                "clippy::reversed_empty_ranges",
            );
            return;
        }
        let is_fixed = |side: &Expr| !side.contains(&|it| it.as_local().is_some() || it.acts);
        let same = sides[0].same_as(&sides[1]) || sides.iter().all(is_fixed) && op.compares();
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
                Div => has(&|it| it == 1.0),
                _ => has(&|it| it == 0.0) || op == Rem && sides.iter().all(is_fixed),
            };
            self.allow_if(is_neutral, "clippy::identity_op");
            self.allow_if(matches!(op, BitAnd | Div) && has(&|it| it == 0.0), "clippy::erasing_op");
            self.allow_if(op == Rem && has(&|it| it == 1.0), "clippy::modulo_one");
            self.allow_if(sides.iter().all(|it| is(it, &[Shl, Shr])), "clippy::manual_rotate");
        }
    }

    fn logic(&mut self, expr: &Expr) {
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
        let mut repeats = terms.iter().any(|term| term.as_bool().is_some());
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

    fn negation(&mut self, operand: &Expr) {
        if let Kind::Binary(op, operands) = operand.kind {
            self.allow_if(op.compares() || op.is_logical(), "clippy::nonminimal_bool");
            let is_partial = op.compares() && operands == Operands::Floats;
            self.allow_if(is_partial, "clippy::neg_cmp_op_on_partial_ord");
        }
        let is_test =
            matches!(&operand.kind, Kind::Method(name, _) if name.to_string().starts_with("is_"));
        self.allow_if(is_test, "clippy::nonminimal_bool");
    }

    fn method(&mut self, name: &str, args: &[Expr]) {
        let follows = |names: &[&str]| matches!(&args[0].kind, Kind::Method(it, _) if names.iter().any(|name| it == name));
        self.allow_if(name == "count" && follows(&["map"]), "clippy::suspicious_map");
    }

    fn closure(&mut self, body: &Block) {
        let Some(value) = body.only_value() else { return };
        let bound = body.pattern.iter().flat_map(Pattern::locals).collect::<Vec<_>>();
        let is_item = |it: &Expr| it.as_local().is_some_and(|local| bound.contains(&local));
        let passes_on = matches!(value.kind, Kind::Call(_) | Kind::Variant(..))
            && value.args.len() == 1
            && is_item(&value.args[0]);
        self.allow_if(passes_on, "clippy::redundant_closure");
        let is_rebuilt = !value.contains(&|it| {
            !matches!(it.kind, Kind::Tuple | Kind::Struct(..) | Kind::Field(_)) && !is_item(it)
        });
        self.allow_if(is_rebuilt && !matches!(value.kind, Kind::Field(_)), "clippy::map_identity");
        let is_clone = matches!(&value.kind, Kind::Method(name, _) if name == "clone")
            && is_item(&value.args[0]);
        self.allow_if(is_clone || is_item(value), "clippy::map_clone");
        let is_search = matches!(value.kind, Kind::Binary(Binary::Eq, _))
            && value.args.iter().any(|it| it.locals() == bound && it.is_place());
        self.allow_if(
            is_search && value.args.iter().all(|it| !matches!(it.kind, Kind::Field(_))),
            "clippy::manual_contains",
        );
    }

    fn branch(&mut self, expr: &Expr) {
        let (condition, first, second) = (&expr.args[0], &expr.blocks[0], &expr.blocks[1]);
        let next = second.only_part().filter(|it| matches!(it.kind, Kind::If));
        let following = next.map_or(second, |next| &next.blocks[0]);
        // Locals that the two blocks define are later than any that the condition can know.
        let mut own = Vec::new();
        for block in
            [first, following].into_iter().filter(|_| first.stmts.len() == following.stmts.len())
        {
            block.walk(&mut |it| own.extend(bound_by(it)));
        }
        let same =
            first.resembles(following, &|a, b| a == b || own.contains(&a) && own.contains(&b));
        self.allow_if(same, "clippy::if_same_then_else");
        let mut later = std::iter::successors(next, |it| {
            it.blocks[1].only_part().filter(|it| matches!(it.kind, Kind::If))
        });
        self.allow_if(later.any(|it| it.args[0].same_as(condition)), "clippy::ifs_same_cond");
        let sets_flag = |block: &Block| {
            block
                .only_part()
                .is_some_and(|it| matches!(it.kind, Kind::Assign) && it.args[1].as_bool().is_some())
        };
        self.allow_if(sets_flag(first) && sets_flag(second), "clippy::needless_bool_assign");
        let bound_of = |it: &Expr| {
            matches!(it.kind, Kind::Binary(op, _) if op.compares())
                && it.args.iter().any(is_constant)
        };
        let gives_bound = |it: &Expr| {
            bound_of(&it.args[0])
                && it.blocks[0].only_part().is_some_and(|it| {
                    is_constant(it)
                        || it.args.last().is_some_and(is_constant)
                            && matches!(it.kind, Kind::Assign)
                })
        };
        self.allow_if(gives_bound(expr) && next.is_some_and(gives_bound), "clippy::manual_clamp");
        let is_if_let = second.is_empty() && first.only_part().is_some_and(super::print::is_if_let);
        self.allow_if(is_if_let, "clippy::collapsible_if");
    }

    fn arms(&mut self, arms: &[Block]) {
        let is_standard = arms.iter().any(has_standard_pattern);
        let values = || arms.iter().filter_map(|arm| Some((arm, arm.tail.as_ref()?)));
        let is_none = |it: &Expr| matches!(&it.kind, Kind::Literal(literal) if ends_in(&literal.bare, &["None"]));
        if is_standard && values().any(|(_, value)| is_none(value)) {
            self.allow_if(true, "clippy::manual_map clippy::manual_filter clippy::manual_ok_err");
        }
        let gives_binding = |(arm, value): (&Block, &Expr)| {
            let bound = arm.pattern.iter().flat_map(Pattern::locals).collect::<Vec<_>>();
            value.as_local().is_some_and(|local| bound.contains(&local))
        };
        if is_standard && values().any(gives_binding) {
            self.allow_if(true, "clippy::manual_unwrap_or clippy::manual_unwrap_or_default");
        }
        let rebuilds = |value: &Expr| {
            !value.contains(&|it| {
                !matches!(
                    it.kind,
                    Kind::Local(..)
                        | Kind::Variant(..)
                        | Kind::Atom(_)
                        | Kind::Literal(_)
                        | Kind::Tuple
                )
            })
        };
        let repeats = |(arm, value): (&Block, &Expr)| {
            rebuilds(value)
                && match (&arm.pattern, &value.kind) {
                    (
                        Some(Pattern::Atom(a) | Pattern::Tuple(a, _)),
                        Kind::Atom(b) | Kind::Variant(b, _),
                    ) => a.to_string() == b.to_string(),
                    (Some(Pattern::Atom(a)), Kind::Literal(b)) => {
                        a.to_string() == b.bare.to_string()
                    }
                    _ => value.as_local().is_some(),
                }
        };
        self.allow_if(
            values().count() == arms.len() && values().all(repeats),
            "clippy::needless_match",
        );
        let is_test = arms.iter().all(|arm| arm.only_value().and_then(Expr::as_bool).is_some());
        self.allow_if(is_test, "clippy::match_like_matches_macro");
        self.allow_if(is_test && is_standard, "clippy::redundant_pattern_matching");
        let is_single = arms.len() == 2 && arms[1].is_empty();
        let binds = arms[0].pattern.as_ref().is_some_and(|it| !it.locals().is_empty());
        self.allow_if(is_single && is_standard && !binds, "clippy::redundant_pattern_matching");
        self.allow_if(is_single && arms[0].guard.is_some(), "clippy::single_match");
        let is_lone_branch = |it: &Expr| {
            matches!(it.kind, Kind::If) && it.blocks[1].is_empty()
                || matches!(it.kind, Kind::Match) && it.blocks.len() == 2
        };
        let nests = arms.iter().any(|arm| arm.only_part().is_some_and(is_lone_branch));
        self.allow_if(nests, "clippy::collapsible_match");
        self.allow_if(nests && is_single, "clippy::collapsible_if");
    }

    fn repetition(&mut self, expr: &Expr) {
        let body = &expr.blocks[0];
        self.allow_if(!may_repeat(body), "clippy::never_loop");
        self.allow_if(matches!(expr.kind, Kind::Loop) && body.is_empty(), "clippy::empty_loop");
        let first = body
            .stmts
            .first()
            .map(|it| if matches!(it.kind, Kind::Let(_)) { &it.args[0] } else { it });
        let first_match = first.filter(|it| matches!(it.kind, Kind::Match) && it.blocks.len() == 2);
        let leaves = |arm: &Block| {
            arm.only_part().is_some_and(|it| matches!(it.kind, Kind::Break) && it.args.is_empty())
        };
        match expr.kind {
            Kind::Loop => self.allow_if(
                first_match.is_some_and(|it| it.blocks.iter().any(leaves)),
                "clippy::while_let_loop",
            ),
            Kind::For => self.allow_if(
                body.only_part().is_some_and(super::print::is_if_let),
                "clippy::manual_flatten",
            ),
            _ => {
                let tested = expr.args[0].locals();
                let changes = |it: &Expr| matches!(it.kind, Kind::Local(local, super::Access::Change) if tested.contains(&local));
                let is_fixed = !expr.contains(&changes) && !expr.args[0].contains(&|it| it.acts);
                self.allow_if(is_fixed, "clippy::while_immutable_condition");
            }
        }
    }
}

fn is_constant(expr: &Expr) -> bool {
    !expr.contains(&|it| it.as_local().is_some() || matches!(it.kind, Kind::Call(_)))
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

fn bound_by(expr: &Expr) -> Vec<super::Local> {
    match &expr.kind {
        Kind::Let(pattern) | Kind::LetSurely(pattern) => pattern.locals(),
        _ => expr
            .blocks
            .iter()
            .filter_map(|it| it.pattern.as_ref())
            .flat_map(Pattern::locals)
            .collect(),
    }
}

/// Whether a loop's body may get to its end or to a `continue`.
fn may_repeat(body: &Block) -> bool {
    let is_branch = |it: &Expr| matches!(it.kind, Kind::If | Kind::Match);
    let continues = |it: &Expr| it.contains(&|inner| matches!(inner.kind, Kind::Continue));
    match body.stmts.last().filter(|_| body.tail.is_none()) {
        _ if body
            .stmts
            .iter()
            .any(|it| (is_branch(it) || it.blocks.is_empty()) && continues(it)) =>
        {
            true
        }
        Some(last) if is_branch(last) => last.blocks.iter().any(may_repeat),
        Some(last) => !matches!(last.kind, Kind::Break) && !last.diverges,
        None => true,
    }
}

fn ends_in(path: &TokenStream, names: &[&str]) -> bool {
    path.clone().into_iter().last().is_some_and(|last| names.contains(&&*last.to_string()))
}

/// Whether an arm matches an `Option` or a `Result`.
fn has_standard_pattern(arm: &Block) -> bool {
    matches!(&arm.pattern, Some(Pattern::Tuple(path, _) | Pattern::Atom(path))
        if ends_in(path, &["Some", "None", "Ok", "Err"]))
}
