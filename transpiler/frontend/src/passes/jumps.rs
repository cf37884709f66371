//! The exits that belong to one loop.

use super::values::retain_flagged;
use crate::ir::{Block, Exit, Loop, Var};

/// Visits each block that ends in a `Break` or a `Continue` of the loop with this body.
pub(super) fn each_jump(body: &mut Block, visit: &mut impl FnMut(&mut Block)) {
    each_branch(body, &mut |block| {
        if block.exit.is_jump() {
            visit(block);
        }
    });
}

/// Visits a block after those of the branches in it, at any depth but not inside a loop.
pub(super) fn each_branch(block: &mut Block, visit: &mut impl FnMut(&mut Block)) {
    for stmt in block.stmts.iter_mut().filter(|stmt| stmt.op.is_branch()) {
        stmt.op.blocks_mut().into_iter().for_each(|inner| each_branch(inner, visit));
    }
    visit(block);
}

/// Keeps the flagged carried values, and the flagged values of each `Break`.
pub(super) fn narrow_loop(
    inner: &mut Loop,
    args: &mut Vec<Var>,
    carried: &[bool],
    results: &[bool],
) {
    let mut initial = args.split_off(inner.source.operand_count());
    retain_flagged(&mut initial, carried);
    args.append(&mut initial);
    retain_flagged(&mut inner.carried, carried);
    each_jump(&mut inner.body, &mut |block| match &mut block.exit {
        Exit::Break(values) => retain_flagged(values, results),
        Exit::Continue(values) => retain_flagged(values, carried),
        _ => {}
    });
}
