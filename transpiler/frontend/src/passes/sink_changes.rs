//! Puts off changing a part until the result is needed.
//!
//! A part can only move out of its container once nothing reads that container any more. A change that
//! comes before such a read would copy the part; after it, the change is in place.

use super::values::{Buffers, changed_operands};
use super::{Effect, Effects};
use crate::collections::HashSet;
use crate::ir::{Block, Function, Op, Program, Stmt, Var};
use crate::words::Can;

/// How many changes may wait at a time, which keeps the pass linear.
const WAITING: usize = 16;

pub(super) fn run(program: &Program, effects: &Effects, function: &Function, body: &mut Block) {
    let (stored_in, mut buffers) = (super::values::stored_in(body), Buffers::new(program));
    // The parts that go back into a container, as they are fetched and after each change.
    let mut parts = HashSet::<Var>::default();
    body.walk_blocks_mut(&mut |block| {
        let mut waiting: Vec<Stmt> = Vec::new();
        for stmt in std::mem::take(&mut block.stmts) {
            let is_fetch = match stmt.op {
                _ if stmt.op.fetches_element() => stored_in.contains(&stmt.args[0]),
                Op::Get(_) => parts.contains(&stmt.args[0]),
                _ => false,
            };
            let changed = changed_operands(&stmt);
            let is_change = stmt.op.blocks().is_empty()
                && changed.first().is_some_and(|var| parts.contains(var))
                && stmt
                    .results
                    .first()
                    .is_some_and(|&var| function.ty(var) == function.ty(changed[0]));
            if (is_fetch || is_change) && buffers.are_in(function.ty(stmt.results[0])) {
                parts.insert(stmt.results[0]);
            }
            if is_change
                && waiting.len() < WAITING
                && effects.of_op(program, function, &stmt) == Effect::Total
            {
                waiting.push(stmt);
            } else {
                block.stmts.extend(take_due(&mut waiting, &stmt));
                block.stmts.push(stmt);
            }
        }
        block.stmts.append(&mut waiting);
    });
}

/// Takes the changes that have to come before `next`: those that it needs, and those that would keep
/// alive what it changes.
fn take_due(waiting: &mut Vec<Stmt>, next: &Stmt) -> Vec<Stmt> {
    let (mut needed, changed) = (next.args.clone(), changed_operands(next));
    let mut due = Vec::new();
    for index in (0..waiting.len()).rev() {
        let change = &waiting[index];
        if !next.op.blocks().is_empty()
            || next.op.can(Can::Stop)
            || change.results.iter().any(|var| needed.contains(var))
            || change.args.iter().any(|var| changed.contains(var))
        {
            needed.extend(&change.args);
            due.insert(0, waiting.remove(index));
        }
    }
    due
}
