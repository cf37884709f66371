//! Lints on branches, loops and closures.

use super::{Lints, is_constant};
use crate::emit::rust::{Access, Binary, Block, Expr, Kind, Local, Pattern, Unary};

impl Lints {
    pub(super) fn closure(&mut self, body: &Block) {
        let passes_on = body.tail.as_ref().is_some_and(|value| body.binds(value));
        self.allow_if(passes_on && !body.stmts.is_empty(), "clippy::manual_inspect");
        let Some(value) = body.only_value() else { return };
        let takes_item = value.args.first().is_some_and(|arg| body.binds(arg));
        let lint = match &value.kind {
            Kind::Local(..) if body.binds(value) => "clippy::map_identity clippy::map_clone",
            Kind::Tuple if !value.args.is_empty() && value.args.iter().all(Expr::is_place) => {
                "clippy::map_identity"
            }
            Kind::Struct(..) if value.args.iter().all(Expr::is_place) => "clippy::map_identity",
            Kind::Call(_) | Kind::Variant(..)
                if takes_item
                    && !value.coerces
                    && value.args.len() == 1
                    && matches!(body.pattern, Some(Pattern::Bind(_))) =>
            {
                "clippy::redundant_closure"
            }
            Kind::Method(name, _) if name == "clone" && takes_item => "clippy::map_clone",
            Kind::Binary(Binary::Eq, _) if value.args.iter().any(|it| is_item(body, it)) => {
                "clippy::manual_contains"
            }
            _ => return,
        };
        self.allow(lint);
    }

    pub(super) fn branch(&mut self, expr: &Expr) {
        let (first, second, next) = (&expr.blocks[0], &expr.blocks[1], else_if(expr));
        let other = next.map_or(second, |it| &it.blocks[0]);
        self.allow_if(
            are_alike(first, other) || may_compute_alike(first, other),
            "clippy::if_same_then_else",
        );
        let mut later = std::iter::successors(next, |it| else_if(it));
        let may_be_same = |a: &Expr, b: &Expr| {
            a.resembles(b, &|a, b| a == b, true) || is_constant(a) && is_constant(b)
        };
        self.allow_if(
            later.any(|it| may_be_same(&it.args[0], &expr.args[0])),
            "clippy::ifs_same_cond",
        );
        self.allow_if(returns_failure(first) && second.is_empty(), "clippy::question_mark");
        let gives_flag = |block: &Block| block.only_value().and_then(Expr::as_bool).is_some();
        self.allow_if(gives_flag(first) && gives_flag(second), "clippy::needless_bool");
        let sets_flag = |block| assigned(block).is_some_and(|it| it.as_bool().is_some());
        self.allow_if(sets_flag(first) && sets_flag(second), "clippy::needless_bool_assign");
        self.allow_if(clamps(expr) && next.is_some_and(clamps), "clippy::manual_clamp");
        let wraps_if_let = second.is_empty() && first.only_part().is_some_and(Expr::is_if_let);
        self.allow_if(wraps_if_let, "clippy::collapsible_if");
    }

    pub(super) fn arms(&mut self, subject: &Expr, arms: &[Block]) {
        self.patterns(arms);
        self.allow_if(arms.iter().any(returns_failure), "clippy::question_mark");
        let is_standard = arms.iter().any(has_standard_pattern);
        let has_value = |test: fn(&Block, &Expr) -> bool| {
            arms.iter().any(|arm| arm.tail.as_ref().is_some_and(|value| test(arm, value)))
        };
        let gives_none = is_standard
            && has_value(|_, value| head_of(value).is_some_and(|it| it.ends_with("None")));
        self.allow_if(gives_none, "clippy::manual_map clippy::manual_filter clippy::manual_ok_err");
        let unwraps = is_standard
            && has_value(Block::binds)
            && arms.iter().all(|it| it.only_value().is_some());
        self.allow_if(unwraps, "clippy::manual_unwrap_or clippy::manual_unwrap_or_default");
        let gives_subject = |arm: &Block| {
            repeats_pattern(arm) || arm.only_value().is_some_and(|it| it.same_as(subject))
        };
        self.allow_if(arms.iter().all(gives_subject), "clippy::needless_match");

        let is_test = arms.iter().all(|arm| arm.only_value().and_then(Expr::as_bool).is_some());
        let is_single = arms.len() == 2 && arms[1].is_empty();
        let binds = arms[0].pattern.as_ref().is_some_and(|it| !it.locals().is_empty());
        self.allow_if(is_test, "clippy::match_like_matches_macro");
        self.allow_if(
            is_standard && (is_test || is_single && !binds),
            "clippy::redundant_pattern_matching",
        );
        self.allow_if(is_single && arms[0].guard.is_some(), "clippy::single_match");

        let is_inner_test =
            |it: &Expr| it.is_lone_if() || matches!(it.kind, Kind::Match) && it.blocks.len() == 2;
        let nests = arms.iter().any(|arm| arm.only_part().is_some_and(is_inner_test));
        self.allow_if(nests, "clippy::collapsible_match");
        self.allow_if(nests && is_single, "clippy::collapsible_if");
    }

    pub(super) fn patterns(&mut self, arms: &[Block]) {
        let count = |test: fn(&Pattern) -> bool| {
            arms.iter().flat_map(|arm| &arm.pattern).filter(|it| it.contains(&test)).count()
        };
        let ranges =
            count(|it| matches!(it, Pattern::Range(range) if range.to_string().contains('=')));
        let joined = count(
            |it| matches!(it, Pattern::Or(parts) if parts.iter().any(|it| matches!(it, Pattern::Range(_)))),
        );
        self.allow_if(
            ranges > 1 || joined > 0,
            "overlapping_range_endpoints clippy::match_overlapping_arm",
        );
        self.allow_if(ranges > 0 && arms.len() <= 2, "clippy::manual_is_ascii_check");
        let is_number = |it: &Pattern| matches!(it, Pattern::Atom(text) | Pattern::Range(text) if text.to_string().ends_with(|c: char| c.is_ascii_digit()));
        let numbers =
            |it: &Pattern| matches!(it, Pattern::Or(parts) if parts.iter().all(is_number));
        self.allow_if(
            arms.iter().flat_map(|arm| &arm.pattern).any(|it| it.contains(&numbers)),
            "clippy::manual_range_patterns",
        );
        let could_be_pattern = |guard: &Expr| match &guard.kind {
            Kind::Method(name, _) => {
                ["is_empty", "starts_with", "ends_with"].iter().any(|it| name == it)
            }
            Kind::Binary(operator, _) => {
                *operator == Binary::Eq
                    && (!guard.args[0].is_unary(Unary::Deref)
                        || guard.args[1].as_number().is_some())
            }
            kind => matches!(kind, Kind::Matches),
        };
        let is_own = |arm: &Block| {
            arm.guard.as_ref().is_some_and(|it| {
                could_be_pattern(it) && !it.contains(&|it| it.is_unary(Unary::Unbox))
            })
        };
        self.allow_if(arms.iter().any(is_own), "clippy::redundant_guards");
    }

    pub(super) fn repetition(&mut self, expr: &Expr) {
        let body = &expr.blocks[0];
        match expr.kind {
            Kind::Loop => {
                self.allow_if(body.is_empty(), "clippy::empty_loop");
                let first = body
                    .stmts
                    .first()
                    .map(|it| if let Kind::Let(_) = it.kind { &it.args[0] } else { it });
                let leaves = |it: &Expr| {
                    matches!(it.kind, Kind::Match | Kind::LetElse(_))
                        && it.blocks.iter().any(Block::only_breaks)
                };
                self.allow_if(first.is_some_and(leaves), "clippy::while_let_loop");
            }
            Kind::For => {
                self.allow_if(
                    body.only_part().is_some_and(Expr::is_if_let),
                    "clippy::manual_flatten",
                );
                let finds = |it: &Expr| {
                    it.is_lone_if()
                        && it.blocks[0].only_part().is_some_and(|it| {
                            matches!(it.kind, Kind::Return)
                                && it
                                    .args
                                    .first()
                                    .and_then(head_of)
                                    .is_some_and(|it| it.ends_with("Some"))
                        })
                };
                self.allow_if(body.only_part().is_some_and(finds), "clippy::manual_find");
            }
            _ if body.pattern.is_some() => {
                let binds = body.pattern.as_ref().is_some_and(|it| !it.locals().is_empty());
                self.allow_if(
                    has_standard_pattern(body) && !binds,
                    "clippy::redundant_pattern_matching",
                );
            }
            _ => {
                let tested = expr.args[0].locals();
                let changes = |it: &Expr| match it.kind {
                    Kind::Local(local, Access::Change) => tested.contains(&local),
                    _ => false,
                };
                self.allow_if(!expr.contains(&changes), "clippy::while_immutable_condition");
            }
        }
    }
}

fn is_item(closure: &Block, value: &Expr) -> bool {
    closure.binds(value) || matches!(value.kind, Kind::Unary(_)) && closure.binds(&value.args[0])
}

fn else_if(branch: &Expr) -> Option<&Expr> {
    branch.blocks[1].only_part().filter(|it| matches!(it.kind, Kind::If))
}

/// The value, if the block is one assignment.
fn assigned(block: &Block) -> Option<&Expr> {
    block.only_part().filter(|it| matches!(it.kind, Kind::Assign)).map(|it| &it.args[1])
}

/// Whether a branch compares with a constant and then gives one.
fn clamps(branch: &Expr) -> bool {
    let (test, first) = (&branch.args[0], &branch.blocks[0]);
    matches!(test.kind, Kind::Binary(Binary::Lt | Binary::Le | Binary::Gt | Binary::Ge, _))
        && test.args.iter().any(is_constant)
        && assigned(first)
            .or(first.only_value())
            .is_some_and(|it| test.args.iter().any(|side| side.same_as(it)))
}

/// Whether two blocks differ only in the locals that they define.
fn are_alike(first: &Block, second: &Block) -> bool {
    let mut own: Vec<Local> = Vec::new();
    for block in [first, second].into_iter().filter(|_| first.resembles(second, &|_, _| true, true))
    {
        block.walk(&mut |expr| {
            own.extend(expr.blocks.iter().flat_map(|it| &it.pattern).flat_map(Pattern::locals));
            if let Kind::Let(pattern) | Kind::LetElse(pattern) = &expr.kind {
                own.extend(pattern.locals());
            }
        });
    }
    first.resembles(second, &|a, b| a == b || own.contains(&a) && own.contains(&b), true)
}

/// Clippy works out constant branches before it compares them.
fn may_compute_alike(first: &Block, second: &Block) -> bool {
    let Some((a, b)) = first.only_value().zip(second.only_value()) else { return false };
    let computes = |it: &Expr| matches!(it.kind, Kind::If | Kind::Binary(..) | Kind::Unary(_));
    let is_decided =
        |it: &Expr| is_constant(it) || matches!(it.kind, Kind::If) && is_constant(&it.args[0]);
    is_decided(a) && is_decided(b) && (a.contains(&computes) || b.contains(&computes))
}

/// The variant or the literal that a value starts with.
pub(super) fn head_of(value: &Expr) -> Option<String> {
    match &value.kind {
        Kind::Atom(head) | Kind::Variant(head, _) => Some(head.to_string()),
        Kind::Literal(literal) => Some(literal.bare.to_string()),
        _ => None,
    }
}

/// Whether a block only returns what may be a `None` or an `Err`.
pub(super) fn returns_failure(block: &Block) -> bool {
    let value = block
        .only_part()
        .filter(|it| matches!(it.kind, Kind::Return))
        .and_then(|it| it.args.first());
    value.is_some_and(|it| {
        it.is_place() || head_of(it).is_some_and(|it| it.ends_with("None") || it.ends_with("Err"))
    })
}

fn repeats_pattern(arm: &Block) -> bool {
    arm.only_value().is_some_and(|value| {
        value.as_local().is_some()
            || head_of(value) == arm.pattern_head()
                && value.args.iter().all(|it| arm.binds(it) || head_of(it).is_some())
    })
}

/// Whether an arm matches an `Option` or a `Result`.
pub(super) fn has_standard_pattern(arm: &Block) -> bool {
    let is_standard =
        |head: String| matches!(head.rsplit(' ').next(), Some("Some" | "None" | "Ok" | "Err"));
    arm.pattern_head().is_some_and(is_standard)
}
