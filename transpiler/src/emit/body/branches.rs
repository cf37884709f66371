//! `if` and `match`.

use super::arms::Case;
use super::transfer::Receiver;
use super::{Body, Yielded, arms, options, patterns, transfer};
use crate::emit::rust::{Block, Expr, Kind, Local};
use crate::plan::values::parts;
use sl_frontend::ir::{self, Arm, Stmt, Var};

/// A branch whose yielded values have not been handed over yet.
type Open = (Block, Option<Yielded>);

pub fn if_else<'a>(cx: &mut Body<'a>, blocks: &'a [ir::Block; 2], stmt: &Stmt) {
    let condition = cx.read(stmt.args[0]);
    let first_inner = cx.storage.locals.next();
    let open = blocks.iter().map(|block| branch(cx, Block::default(), block, &[])).collect();
    join(cx, stmt, Expr::new(Kind::If, [condition]), open, first_inner);
}

pub fn match_arms<'a>(cx: &mut Body<'a>, arms: &'a [Arm], stmt: &Stmt) {
    if let Some(value) = options::option_method(cx, arms, stmt) {
        return cx.give(stmt, value);
    }
    if options::question_mark(cx, arms, stmt) {
        return;
    }
    let mut subject = patterns::subject(cx, stmt, &parts(cx.facts.function, stmt));
    let first_inner = cx.storage.locals.next();
    let cases = arms::cases(arms);
    let head = |(index, case)| arms::head(cx, &subject, case, index + 1 == cases.len());
    let mut heads: Vec<Block> = cases.iter().enumerate().map(head).collect();
    let fallback = arms::fallback(cx, stmt, &cases, &heads);
    let value = arms::scrutinee(cx, &mut subject, &mut heads);
    let mut open = Vec::new();
    for (head, Case { arm, .. }) in heads.into_iter().zip(cases) {
        if subject.moves {
            cx.storage.note_move(stmt.args[0]);
        }
        open.push(branch(cx, head, &arm.body, &arm.pattern.bindings()));
    }
    open.extend(fallback.map(|arm| (arm, None)));
    join(cx, stmt, Expr::new(Kind::Match, [value]), open, first_inner);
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
