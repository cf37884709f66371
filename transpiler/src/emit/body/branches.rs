//! `if` and `match`.

use super::transfer::Receiver;
use super::{Body, Yielded, patterns, transfer};
use crate::emit::rust::{Block, Expr, Kind, Local};
use crate::emit::scope::Owner;
use crate::plan::Mode;
use sl_frontend::ir::{self, AdtId, Arm, Exit, Literal, Pattern, Stmt, Var};

/// A branch whose yielded values have not been handed over yet.
type Open = (Block, Option<Yielded>);

pub fn if_else<'a>(cx: &mut Body<'a>, blocks: &'a [ir::Block; 2], stmt: &Stmt) {
    let condition = cx.read(stmt.args[0]);
    let first_inner = cx.storage.locals.next();
    let open = blocks.iter().map(|block| branch(cx, Block::default(), block, &[])).collect();
    join(cx, stmt, Expr::new(Kind::If, [condition]), open, first_inner);
}

pub fn match_arms<'a>(cx: &mut Body<'a>, arms: &'a [Arm], stmt: &Stmt) {
    if let Some(value) = option_method(cx, arms, stmt) {
        return cx.give(stmt, value);
    }
    let mut subject = patterns::subject(cx, stmt, &stmt.op.inner_values());
    let first_inner = cx.storage.locals.next();
    let mut heads: Vec<Block> = Vec::new();
    for (index, arm) in arms.iter().enumerate() {
        heads.push(patterns::arm_head(cx, &subject, &arm.pattern, index + 1 == arms.len()));
    }
    let fallback = patterns::fallback_arm(cx, stmt, arms, &heads);
    let value = patterns::scrutinee(cx, &mut subject, &mut heads);
    let mut open = Vec::new();
    for (head, arm) in heads.into_iter().zip(arms) {
        if subject.moves {
            cx.storage.note_move(stmt.args[0]);
        }
        open.push(branch(cx, head, &arm.body, &arm.pattern.bindings()));
    }
    open.extend(fallback.map(|arm| (arm, None)));
    join(cx, stmt, Expr::new(Kind::Match, [value]), open, first_inner);
}

/// A `match` that is just one of `Option`'s methods.
fn option_method(cx: &mut Body, arms: &[Arm], stmt: &Stmt) -> Option<Expr> {
    let (option, ty) = (stmt.args[0], cx.ty(stmt.args[0]));
    let value_of = |arm: &Arm| match (&arm.body.stmts[..], &arm.body.exit) {
        ([], Exit::Yield(values)) if values.len() == 1 => Some(values[0]),
        _ => None,
    };
    let (some, none) = match arms {
        _ if ty.adt_id() != Some(AdtId::OPTION) => return None,
        [none @ Arm { pattern: Pattern::Variant(1, _), .. }, some] | [some, none] => (some, none),
        _ => return None,
    };
    let (Pattern::Variant(0, fields), false) =
        (&some.pattern, matches!(none.pattern, Pattern::Bind(_)))
    else {
        return None;
    };
    let (present, absent) = (value_of(some)?, value_of(none)?);
    let answers = [present, absent].map(|var| cx.facts.function.var(var).literal.as_ref());
    let (name, args) = match (&fields[0], answers) {
        (Pattern::Bind(var), _) if *var == present && cx.mode(option) == Mode::Copy => {
            ("unwrap_or", vec![cx.read(option), cx.read(absent).known()])
        }
        (Pattern::Bind(var), [_, Some(literal)])
            if *var == present && cx.mode(present) == Mode::Owned && is_empty(literal) =>
        {
            let moves = cx.storage.operand_moves(stmt, |_| true)[0];
            ("unwrap_or_default", vec![cx.own(option, moves)])
        }
        (Pattern::Wildcard, [Some(Literal::Bool(a)), Some(Literal::Bool(b))]) if a != b => {
            (if *a { "is_some" } else { "is_none" }, vec![cx.borrow(option)])
        }
        _ => return None,
    };
    Some(cx.scope.method(Owner::Type(ty), name, args))
}

/// Writes a block after the statements that `head` has already.
fn branch<'a>(cx: &mut Body<'a>, mut head: Block, block: &'a ir::Block, bound: &[Var]) -> Open {
    std::mem::swap(&mut cx.out, &mut head.stmts);
    let yielded = super::write_block(cx, block, bound);
    std::mem::swap(&mut cx.out, &mut head.stmts);
    // What this branch has moved is still there in the next.
    cx.storage.next_step();
    (head, yielded)
}

fn join(cx: &mut Body, stmt: &Stmt, expr: Expr, open: Vec<Open>, first_inner: Local) {
    let mut receivers: Vec<Receiver> = Vec::new();
    for (index, &var) in stmt.results.iter().enumerate() {
        let values = open.iter().filter_map(|(_, yielded)| Some(yielded.as_ref()?[index]));
        let mut locals = values.filter_map(|value| cx.storage.variable_for(var, value));
        let is_free = |local: &Local| {
            *local < first_inner && !receivers.iter().any(|it| it.local == Some(*local))
        };
        receivers.push(Receiver { var, local: locals.find(is_free) });
    }
    let mut blocks = Vec::new();
    for (mut block, yielded) in open {
        std::mem::swap(&mut cx.out, &mut block.stmts);
        let pairs = yielded.into_iter().flatten().zip(receivers.iter().copied());
        block.tail = transfer::transfer(cx, pairs.collect());
        std::mem::swap(&mut cx.out, &mut block.stmts);
        blocks.push(block);
    }
    receive(cx, &receivers, expr.with_blocks(blocks));
}

/// Adds a branch or a loop, whose value is that of the receivers without a local.
pub fn receive(cx: &mut Body, receivers: &[Receiver], value: Expr) {
    for Receiver { var, local } in receivers {
        local.iter().for_each(|&local| cx.storage.house(*var, local));
    }
    let fresh: Vec<Var> =
        receivers.iter().filter(|it| it.local.is_none()).map(|it| it.var).collect();
    cx.define(&fresh, value, None);
}

fn is_empty(literal: &Literal) -> bool {
    match literal {
        Literal::Str(text) => text.is_empty(),
        Literal::Array(items) => items.is_empty(),
        Literal::Map(entries) => entries.is_empty(),
        _ => false,
    }
}
